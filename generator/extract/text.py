"""Turns a user's file into text, however it was saved."""

import re
import unicodedata
from pathlib import Path

from bs4.dammit import UnicodeDammit

from generator import limits
from generator.errors import error

STRUCK_OUT = "[struck out]"  # stands in place of words that no longer count
UNFINISHED_MERGE = (
    "holds git's conflict markers, so a merge is unfinished. Keep one version of the lines "
    "between <<<<<<< and >>>>>>>, and delete those two lines and the ======= between them."
)

# A line such as `<<<<<<< HEAD`. A row of = alone may be an underline, and so does not count.
_CONFLICT_MARKER = r"(?m)^(<{7}|>{7})(?![^ ,;\t\n])"

_PLAIN_FORMS = {
    " ": "\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f",
    "-": "\u2010\u2011",
    "": "\u00ad\u200b\u200e\u200f\u2060\ufeff",  # the soft hyphen, and others that show nothing
}
# Control characters, halves of characters, and the two codes that XML cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_IDLE_SPACE = re.compile(r" (?!(?<=\d )\d)")  # any but one between two digits


def read_bytes(path: Path, limit: int) -> bytes:
    """Returns a file's bytes, and refuses a file that has more than `limit` of them."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as failure:
        fix = "Check the name, and that no other program has it open."
        raise error(f"cannot be read: {failure.strerror}. {fix}", path) from None
    if len(data) > limit:
        raise error(f"is over the limit of {limit // limits.MB} MB. Make it smaller.", path)
    return data


def read_text(path: Path, limit: int = limits.TOML_BYTES) -> str:
    """Returns the text of a file that has at most `limit` bytes, and no merge left unfinished."""
    text = decode(read_bytes(path, limit), path)
    refuse_conflict_markers(text, path)
    return text


def refuse_conflict_markers(text: str, path: Path) -> None:
    """Refuses a file in which git has left two versions. Either might otherwise be printed."""
    if "<<<<<<<" not in text and ">>>>>>>" not in text:
        return
    marker = re.search(_CONFLICT_MARKER, text)
    if marker:
        raise error(UNFINISHED_MERGE, path, text.count("\n", 0, marker.start()) + 1)


def decode(data: bytes, path: Path) -> str:
    """Decodes UTF-8, UTF-16 or Windows-1252, and makes its line ends, spaces and hyphens plain."""
    text = UnicodeDammit(data, user_encodings=["utf-8", "cp1252"]).unicode_markup or ""
    if "\0" in text:
        raise error("is not a text file. Save it as UTF-8 text.", path)
    return ordinary(re.sub(r"\r\r?\n|\r", "\n", text))


def ordinary(text: str) -> str:
    """Replaces the special spaces and hyphens that Word brings, and joins accents to letters."""
    if text.isascii():
        return text
    for plain, lookalikes in _PLAIN_FORMS.items():
        for lookalike in lookalikes:
            text = text.replace(lookalike, plain)
    return unicodedata.normalize("NFC", text)


def one_line(text: str, limit: int = limits.TEXT) -> str:
    """Returns a user's text on one line, and raises ValueError if some format could not hold it."""
    if len(text) > limit:
        raise ValueError(f"has {len(text):,} characters. Shorten it to {limit:,}.")
    text = " ".join(ordinary(text).split())
    if not text:
        raise ValueError("is empty. Fill it in.")
    unprintable = _UNPRINTABLE.search(text)
    if unprintable:
        code = ord(unprintable[0])
        raise ValueError(f"holds the unprintable character U+{code:04X}. Delete it.")
    return text


def shortened(text: str, most: int = 200) -> str:
    """Return the text on one line, and short enough to be quoted in an answer."""
    text = "".join(filter(str.isprintable, " ".join(text.split())))
    if len(text) <= most:
        return text
    return text[: most - 3] + "..."


def squeezed(text: str) -> str:
    """Returns the text without its spacing, except for a space that parts two digits."""
    words = ordinary(text).split()
    if len(words) == 1:  # as most cells are
        return words[0]
    return _IDLE_SPACE.sub("", " ".join(words))


def not_read(what: str) -> str:
    """Returns what stands in a file's text for a part of it that was not read."""
    return f"[Not read: {shortened(what).replace('[', '(').replace(']', ')')}]"

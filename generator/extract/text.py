"""Turns a user's file into text, however it was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from generator import limits
from generator.errors import Problem, error, quoted

STRUCK_OUT = "[struck out]"  # stands in place of words that no longer count
UNFINISHED_MERGE = (
    "holds git's conflict markers, so a merge is unfinished. Keep one version of the lines "
    "between <<<<<<< and >>>>>>>, and delete those two lines and the ======= between them."
)

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),  # first, since it begins with the mark of UTF-16
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_WINDOWS = "cp1252"
_OLD_END_OF_FILE = "\x1a"

# The patterns that only unusual files need are kept as text, since compiling slows every start.
# Bytes that Windows-1252 would turn into nonsense.
_NOT_WESTERN = rb"""(?x)
    [\xc2\xc3\xcf][\x80-\xbf] | \xe2\x80    # UTF-8 in a file that is damaged elsewhere
    | ([\xa1-\xff]) (?!\1) [\xa1-\xff]{3}   # a word in another code page, such as a Cyrillic one
"""
# As Windows-1252, these are rare. As Mac Roman they are ® ° ™ • – “ ” ’ ß and accented letters.
_LIKELY_MAC = rb"[\xa8\xa1\xaa\xa5\xd0\xd2\xd3\xd5\x87\x88\x8a\x8e\x9a\x9f]|[a-z]\xa7"
# A line such as `<<<<<<< HEAD`. A row of = alone may be an underline, and so does not count.
_CONFLICT_MARKER = r"(?m)^(<{7}|>{7})(?![^ ,;\t\n])"
# A long run of characters that are neither ASCII nor letters, taken from its start.
_HEAP_OF_MARKS = r"(?<![^\w\x00-\x7f])[^\w\x00-\x7f]{64,}+"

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
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as failure:
        line = data.count(b"\n", 0, failure.start) + 1
        message = "is not UTF-8, UTF-16 or Windows-1252 text. Save it as UTF-8."
        raise error(message, path, line) from None
    if "\0" in text:
        raise error("is not a text file. Save it as UTF-8 text.", path)
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    return ordinary(text).rstrip(_OLD_END_OF_FILE)


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:1000]
    if start.count(0) > len(start) / 3:
        return _utf_16_byte_order(start)
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if not re.search(_NOT_WESTERN, data):
            return _WINDOWS
    return "utf-8"  # even if that fails, since the failure then names the line


def _utf_16_byte_order(start: bytes) -> str:
    """A Latin letter is two bytes, of which one is zero. Which one it is tells the order."""
    first_bytes, second_bytes = start[0::2], start[1::2]
    if second_bytes.count(0) > first_bytes.count(0):
        return "utf-16-le"
    return "utf-16-be"


def encoding_doubts(data: bytes, path: Path) -> list[Problem]:
    """Doubts a file that was read as Windows-1252, but seems to come from an old Mac.

    No file says which code page it is in, and Excel's "CSV (Macintosh)" has one of its own.
    """
    if _encoding(data) != _WINDOWS:
        return []
    found = re.search(_LIKELY_MAC, data)
    has_mac_line_ends = b"\r" in data and b"\n" not in data
    if not found and has_mac_line_ends:
        found = re.search(rb"[\x80-\xff]", data)
    if not found:
        return []
    as_read, on_a_mac = found[0].decode(_WINDOWS), found[0].decode("mac_roman")
    message = (
        f"is not UTF-8, so its encoding is a guess: {quoted(as_read)} would be {quoted(on_a_mac)} "
        "in a file from a Mac. Save it as CSV UTF-8."
    )
    line = len(data[: found.end()].splitlines())
    return [Problem(message, path, line)]


def ordinary(text: str) -> str:
    """Replaces the special spaces and hyphens that Word brings, and joins accents to letters."""
    if text.isascii():
        return text
    for plain, lookalikes in _PLAIN_FORMS.items():
        for lookalike in lookalikes:
            text = text.replace(lookalike, plain)
    return _composed(text)


def _composed(text: str) -> str:
    """Joins accents to their letters, but leaves alone a heap of them that no writing has.

    Python sorts the marks on one letter in a time that grows with the square of their number.
    """
    if unicodedata.is_normalized("NFC", text):
        return text
    pieces = []
    start = 0
    for heap in re.finditer(_HEAP_OF_MARKS, text):
        pieces += [unicodedata.normalize("NFC", text[start : heap.start()]), heap[0]]
        start = heap.end()
    pieces.append(unicodedata.normalize("NFC", text[start:]))
    return "".join(pieces)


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

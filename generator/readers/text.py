"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from generator import limits
from generator.errors import Problem, error, quoted

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
# Damaged UTF-8, or a word in another code page: Windows-1252 would turn either into nonsense.
_NOT_WESTERN = re.compile(rb"[\xc2\xc3\xcf][\x80-\xbf]|\xe2\x80|([\xa1-\xff])(?!\1)[\xa1-\xff]{3}")
# As Windows-1252, these are rare. As Mac Roman they are ® ° ™ • – “ ” ’ ß and accented letters.
_LIKELY_MAC = re.compile(rb"[\xa8\xa1\xaa\xa5\xd0\xd2\xd3\xd5\x87\x88\x8a\x8e\x9a\x9f]|[a-z]\xa7")
_LOOKALIKES = [
    (re.compile("[\u00a0\u2000-\u200a\u202f]"), " "),
    (re.compile("[\u2010\u2011]"), "-"),
    (re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]"), ""),
]
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def read_bytes(path: Path, limit: int) -> bytes:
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
    return decode(read_bytes(path, limit), path)


def decode(data: bytes, path: Path) -> str:
    """UTF-8, UTF-16 or Windows-1252, with plain line ends, spaces and hyphens."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as failure:
        line = data.count(b"\n", 0, failure.start) + 1
        raise error(
            "is not UTF-8, UTF-16 or Windows-1252 text. Save it as UTF-8.", path, line
        ) from None
    if "\0" in text:
        raise error("is not a text file. Save it as UTF-8 text.", path)
    return ordinary(re.sub("\r\r\n|\r\n?", "\n", text)).rstrip("\x1a")


def encoding_doubts(data: bytes, path: Path) -> list[Problem]:
    """No file says which code page it is in, and Excel's "CSV (Macintosh)" has its own."""
    if _encoding(data) != "cp1252":
        return []
    mac_line_ends = b"\r" in data and b"\n" not in data
    found = _LIKELY_MAC.search(data) or (mac_line_ends and re.search(rb"[\x80-\xff]", data))
    if not found:
        return []
    read, on_a_mac = (quoted(found[0].decode(page)) for page in ("cp1252", "mac_roman"))
    message = (
        f"is not UTF-8, so its encoding is a guess: {read} would be {on_a_mac} in a file from a "
        "Mac. Save it as CSV UTF-8."
    )
    return [Problem(message, path, len(data[: found.end()].splitlines()))]


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:1000]
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return "utf-8" if _NOT_WESTERN.search(data) else "cp1252"  # the first then fails, by line
    return "utf-8"


def ordinary(text: str) -> str:
    """Without the special spaces and hyphens that pasting from Word brings."""
    if text.isascii():
        return text
    for lookalike, replacement in _LOOKALIKES:
        text = lookalike.sub(replacement, text)
    return unicodedata.normalize("NFC", text)


def one_line(text: str, limit: int = limits.TEXT) -> str:
    """A user's text, fit for every format."""
    if len(text) > limit:
        raise ValueError(f"has {len(text):,} characters. Shorten it to {limit:,}.")
    text = " ".join(ordinary(text).split())
    if not text:
        raise ValueError("is empty. Fill it in.")
    if found := _UNPRINTABLE.search(text):
        raise ValueError(f"holds the unprintable character U+{ord(found[0]):04X}. Delete it.")
    return text

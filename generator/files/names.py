"""Ids and file names that are safe on every system."""

import re
import unicodedata

from generator import limits

CATALOG = "catalog"
_RESERVED = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])\s*(\..*)?", re.I)


def slug(text: str, length: int = 60) -> str:
    """In lower case with hyphens: `304/316L` as `304-316l`."""
    text = unicodedata.normalize("NFKD", text.replace("™", ""))
    letters = (c for c in text if not unicodedata.combining(c))
    words = "-".join(re.findall(r"[^\W_]+", "".join(letters).casefold()))
    return words.encode()[:length].decode(errors="ignore").rstrip("-")


def check_id(id: str) -> str:
    """An id is the stem of its output files, so it must be one plain file name."""
    if not re.fullmatch(r'\w[^<>:"/\\|?*\x00-\x1f\ud800-\udfff]*(?<![. ])', id):
        raise ValueError(
            f"the id {id[:60]!r} cannot be a file name. Use letters, digits and hyphens."
        )
    if len(id.encode()) > 100:
        raise ValueError(f"the id {id[:60]!r}... is too long. Keep it to 100 characters.")
    if _RESERVED.fullmatch(id) or id.casefold() == CATALOG:
        raise ValueError(f"the id {id!r} is a reserved file name. Choose another.")
    return id


def folded(name: str) -> str:
    """Names that fold alike are one file on Windows or macOS."""
    return unicodedata.normalize("NFC", name).casefold()


def same_name(one: str, other: str) -> bool:
    """Two materials' names, whatever their case, spacing and punctuation."""
    return slug(one, limits.HEADING) == slug(other, limits.HEADING)

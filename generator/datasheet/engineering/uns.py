"""What a UNS number looks like: a letter for the family of metals, and five digits."""

import re

# Any letter counts where a UNS number is expected, as under the key `uns` or in a sheet's head.
UNS_NUMBER = r"[A-Z]\d{5}"
# In a sentence only the system's own letters count, so that a part number is not taken for one.
CITED_UNS = re.compile(r"\b[ACDEFGHJKLMNPRSTWZ]\d{5}\b")

_AS_A_WORD = re.compile(rf"\b{UNS_NUMBER}\b", re.I)


def uns_numbers(text: str) -> list[str]:
    """Return each UNS number that stands in the text, in capitals and in order."""
    return [number.upper() for number in _AS_A_WORD.findall(text)]


def without_uns_numbers(text: str) -> str:
    """Return what is left of the text once its UNS numbers are taken out."""
    return _AS_A_WORD.sub("", text)

"""Finds what could be a claim of review in a disclaimer, which a draft must leave off."""

import re

DRAFT = "DRAFT"

_REVIEW_WORD = re.compile(
    r"\b(?:re-?view(?:ed)?|approv(?:ed|al)|checked|verified|validated|confirmed|vetted|audited"
    r"|certified|endorsed|stamped|sign(?:ed|-off))\b",
    re.IGNORECASE,
)
# An initial or a title, as in `Dr. J. Doe`, ends no sentence.
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\b[A-Z]\.)(?<!\b(?:No|Mr|Ms|Dr)\.)\s+(?![a-z\s])")


def sentences(text: str) -> list[str]:
    """Split a paragraph into its sentences."""
    return _SENTENCE_END.split(text)


def split_claim(disclaimer: str) -> tuple[str, str]:
    """Return the sentences that have a word such as "reviewed", and the other ones."""
    claim = [each for each in sentences(disclaimer) if _REVIEW_WORD.search(each)]
    rest = [each for each in sentences(disclaimer) if each not in claim]
    return " ".join(claim), " ".join(rest)

"""Words that say that a sheet is not to be relied on."""

import re
from collections.abc import Iterable, Iterator

_WORDS = (
    r"draft|prelim(?:inary)?|provisional|super[sc]eded|obsolete|void(?:ed)?|withdrawn|cancell?ed"
    r"|expired|outdated|out of date|archived|deprecated|un(?:approved|checked|reviewed)"
    r"|not (?:yet )?(?:approved|checked|reviewed|for \w+)|do not use|no longer valid"
    r"|for (?:review|comment|approval|reference only)|pending (?:review|approval)"
)
_SPACED_OUT = re.compile(r"\b(?:[A-Z] ){3,}[A-Z]\b")
MARK = re.compile(rf"(?<![^\W_])(?:{_WORDS})(?![^\W_])", re.I)
_ALONE = re.compile(rf"(?:\W*(?:{_WORDS}|copy|only|version))+\W*", re.I)
# In a sentence these words mostly have another subject: "the warranty is void if ...".
_STATE = r"(?!not for|do not use|for |not (?:approved|checked|reviewed) (?:for|at|above|with))"
_OF_THE_SHEET = re.compile(
    rf"^\W*{_STATE}(?:{_WORDS})\b(?! (?:if|where|when|bolts|nuts))"
    rf"|\b(?:this|these)(?: \w+)? (?:table|sheet|chart|document|revision|version|figures|values)"
    rf" (?:is|are|was|were|ha(?:s|ve) been)(?: an?| now| only)* {_STATE}(?:{_WORDS})\b"
    r"(?! (?:if|where|when|once|by any))",
    re.I,
)


def marks_in(labels: Iterable[str]) -> Iterator[str]:
    """In a sheet's heads and margins, any such word counts."""
    return (found[0] for label in labels for found in MARK.finditer(_closed_up(label)))


def is_only_a_mark(text: str) -> bool:
    text = _closed_up(text)
    return len(text) < 100 and bool(_ALONE.fullmatch(text) and MARK.search(text))


def marks_the_sheet(sentence: str) -> bool:
    return is_only_a_mark(sentence) or bool(_OF_THE_SHEET.search(sentence))


def without_mark(title: str) -> str:
    """`Waspaloy (draft)` as `Waspaloy`."""
    if is_only_a_mark(title):
        return ""
    ends = rf"^\W*(?:{_WORDS})[\s:\])–—-]+|(?:[\s:(\[–—-]+(?:{_WORDS}))+\W*$"
    return re.sub(ends, "", title, flags=re.I)


def _closed_up(text: str) -> str:
    return _SPACED_OUT.sub(lambda letters: letters[0].replace(" ", ""), " ".join(text.split()))

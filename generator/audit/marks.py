"""Words that say that a sheet is not to be relied on: draft, superseded, void and the like."""

import re

_LONGEST_MARK = 100  # characters

_WORDS = r"""(?:
    draft | prelim(?:inary)? | provisional | super[sc]eded | obsolete | void(?:ed)? | withdrawn
    | cancell?ed | expired | outdated | out\ of\ date | archived | deprecated
    | un(?:approved|checked|reviewed) | not\ (?:yet\ )?(?:approved|checked|reviewed|for\ \w+)
    | do\ not\ use | no\ longer\ valid | for\ (?:review|comment|approval|reference\ only)
    | pending\ (?:review|approval) )"""
_FLAGS = re.IGNORECASE | re.VERBOSE

# An underscore may stand beside a mark, as in the tab name `Waspaloy_draft`.
_MARK = re.compile(rf"(?<![^\W_]) {_WORDS} (?![^\W_])", _FLAGS)
_FILLER = re.compile(r"copy|only|version|\W", re.I)  # as in `DRAFT COPY ONLY`
_SPACED_OUT = re.compile(r"\b(?:[A-Z] ){3,}[A-Z]\b")  # as in `D R A F T`

# In a sentence these words mostly have another subject: "the warranty is void if ...".
_NO_ADVICE = r"""(?! not\ for | do\ not\ use | for[ ]
    | not\ (?:approved|checked|reviewed)\ (?:for|at|above|with) )"""
_SAID_OF_THE_SHEET = re.compile(
    rf"""
    ^\W* {_NO_ADVICE} {_WORDS} \b (?!\ (?:if|where|when|bolts|nuts))        # Superseded by ...
    | \b(?:this|these)(?:\ \w+)?\ (?:table|sheet|chart|document|revision|version|figures|values)
      \ (?:is|are|was|were|ha(?:s|ve)\ been) (?:\ an?|\ now|\ only){{0,3}}
      \ {_NO_ADVICE} {_WORDS} \b (?!\ (?:if|where|when|once|by\ any))       # This table is void
    | \b(?:found|proved)(?:\ it|\ them)?(?:\ to\ be)?\ (?:wrong|incorrect|inaccurate|in\ error)\W*$
    """,
    _FLAGS,
)
_AT_THE_START = re.compile(rf"^\W* {_WORDS} [\s:\])–—-]+", _FLAGS)
_AT_THE_END = re.compile(rf"(?: [\s:(\[–—-]{{1,6}} {_WORDS} ){{1,4}} \W*$", _FLAGS)


def marks_in(label: str) -> list[str]:
    """Return each mark in a sheet's heads, rows or margins, where any such word counts."""
    return _MARK.findall(_closed_up(label))


def is_only_a_mark(text: str) -> bool:
    """Whether the text is a mark and nothing more, as a stamp or a watermark is."""
    text = _closed_up(text)
    if len(text) >= _LONGEST_MARK or not _MARK.search(text):
        return False
    return not _FILLER.sub("", _MARK.sub("", text))


def marks_the_sheet(sentence: str) -> bool:
    """Whether a sentence says of the sheet itself that it is a draft, void or the like."""
    return is_only_a_mark(sentence) or bool(_SAID_OF_THE_SHEET.search(sentence))


def without_mark(title: str) -> str:
    """Return a title without a mark at either end: `Waspaloy (draft)` as `Waspaloy`."""
    if is_only_a_mark(title):
        return ""
    return _AT_THE_END.sub("", _AT_THE_START.sub("", title))


def _closed_up(text: str) -> str:
    return _SPACED_OUT.sub(lambda letters: letters[0].replace(" ", ""), " ".join(text.split()))

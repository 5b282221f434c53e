"""Finds a claim of review in an owner's own words.

The two tests err in opposite directions: a doubtful sentence is kept off a draft, and is no
ground for approving an imported sheet.
"""

import re

DRAFT = "DRAFT"

_SUBJECT = r"(tables?|sheets?|datasheets?|charts?|figures|values|numbers|torques|data|it|they)"
_CHECKED = (
    r"(re-?viewed|approved|checked|verified|validated|confirmed|vetted|audited|signed[ -]off)"
)
_HEDGE = r"(not|never|no|nobody|none|if|once|when|until|unless|assum\w+|\w+n['’]t)"

_SURE = re.compile(
    rf"(?!.*\b{_HEDGE}\b.*\b{_CHECKED})"
    rf"(((this|these|the|our)( \w+)? )?{_SUBJECT}( \w+){{0,2}} (was|were|is|are|ha(s|ve) been)"
    rf"( \w+ly)? {_CHECKED}"
    rf"|(an?|our|the)( \w+){{0,2}} engineers?( ha(s|ve))? {_CHECKED}"
    rf" (this|these|the)( \w+)? {_SUBJECT}"
    rf"|{_CHECKED}( and \w+)? by)\b",
    re.I,
)
_REVIEW = re.compile(rf"\b({_CHECKED}|certified|endorsed|stamped|review|approval|sign-off)\b", re.I)
_OF_THE_SHEET = re.compile(rf"\b({_SUBJECT}|by|engineer\w*|P\.?E)\b", re.I)
_REVIEWER = re.compile(r"review|engineer|\bP\.?E\b|signed", re.I)
_ADVICE_OR_DENIAL = re.compile(
    r"(\b(not|never|\w+n['’]t)( yet)?( been)?|\b(must|should|shall|will|to|please)( be)?"
    r"|\b(have|get) (it|(your|the|each)( \w+){1,2})|\b(seek|obtain|needs?|requires?)( \w+){0,2})"
    r"( \w+ly)? $",
    re.I,
)
_SENTENCE_END = re.compile(
    r"""(?<=[.!?])(?<!\b[A-Z]\.)(?<!\b(?:No|Mr|Ms|Dr)\.)\s+(?![a-z\s])|(?<=[.!?]["”)])\s+(?=[A-Z])"""
    r"|(?<=[a-z]{3}\.)(?=[A-Z][a-z]+ )|\s+(?=This (?:table|chart|sheet) )"
)
_CAVEAT = re.compile(
    r"(?:(?<=[,;])\s+|\s+(?=but ))(?=[^,;]*(?:liab|substitute|consult|warrant|responsib))", re.I
)


def sentences(text: str) -> list[str]:
    return _SENTENCE_END.split(text)


def claims_review(sentence: str) -> bool:
    """Plainly says that the sheet was reviewed."""
    return bool(_SURE.match(sentence[:400]))


def may_claim_review(sentence: str) -> bool:
    """Could be read so."""
    return bool(_OF_THE_SHEET.search(sentence)) and any(
        not _ADVICE_OR_DENIAL.search(sentence[max(0, word.start() - 80) : word.start()])
        for word in _REVIEW.finditer(sentence)
    )


def reads_as_claim(sentence: str) -> bool:
    """Plainly says so, or could be read so and speaks of a review or an engineer."""
    return claims_review(sentence) or bool(
        _REVIEWER.search(sentence) and may_claim_review(sentence)
    )


def split_claim(text: str) -> tuple[str, str]:
    """What claims a review, and the rest. A caveat that ends a claim's sentence is of the rest."""
    claim, rest = [], []
    for sentence in sentences(text):
        first, *caveat = _CAVEAT.split(sentence, maxsplit=1)
        if not may_claim_review(sentence):
            rest.append(sentence)
        elif caveat and may_claim_review(first) and not _REVIEW.search(caveat[0]):
            claim.append(first)
            rest += caveat
        else:
            claim.append(sentence)
    return (" ".join(claim), " ".join(rest)) if claim else ("", text)

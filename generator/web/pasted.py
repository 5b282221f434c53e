"""The sizes in lines pasted from an email, without what plainly is no part of a size."""

import re

from generator.model.sizes import split_sizes

_JOINING_WORD = re.compile(r"(?<!^\d)(?<![\s,;]\d) +(?:and|or|&) +", re.I)  # not 1 and 1/4
_PIECES = r"(?:pcs?|pieces|ea|each)\b\.?"
_AROUND_A_SIZE = [
    re.compile(each, re.I)
    for each in (
        r"^[-*•–]\s+|^and\s+|\.$",
        rf"^\(\d+\)|^\d+\s*{_PIECES}(\s+of\b)?|^\d+\s*[x×]\s+(?=M\d)",
        rf"\s\(?\d+\s*{_PIECES}\)?$|\(?\bqty\b[.:\s]*\d+\)?",
        r"(\s+(heavy|hex|head|socket|cap|machine|(bolt|screw|stud)s?))+$",
    )
]


def pasted_sizes(text: str) -> list[str]:
    items = split_sizes(_JOINING_WORD.sub(", ", text))
    for pattern in _AROUND_A_SIZE:
        items = [pattern.sub("", item).strip() for item in items]
    return list(filter(None, items))

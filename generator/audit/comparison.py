"""The one comparison: what a document shows, against what we would print, in order.

Spacing and line breaks are no difference, except that a space between two digits parts two numbers.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from difflib import SequenceMatcher
from itertools import islice, pairwise
from typing import NamedTuple

from generator.datasheet.approval.differences import CellChange, InputChange
from generator.extract.text import lines_of, shortened, squeezed

ADDED = "added"  # the key of text that stands where we print none

_FIGURE = re.compile(r"\d{1,3}(?:,?\d{3}){0,4}(?:\.\d{1,20})?")
_MOST_ADDED = 2_000  # words that are looked at, beyond as many as we print
_LONGEST_QUOTE = 600  # characters

Change = InputChange | CellChange  # from what is shown to what we print


class Part(NamedTuple):
    """A cell or a sentence that we print."""

    key: str  # what an answer calls it
    text: str
    figure_of: tuple[str, str] | None = None  # a figure's size and column
    is_switched: bool = False  # in a workbook, a formula gives it


class _Piece(NamedTuple):
    text: str
    source: int  # the index of its part, or of its cell


# The forms in which some parts may stand. An empty form means that they may be left out.
Forms = Sequence[Sequence[Part]]


def differences(
    expected: Iterable[Forms], text: str, may_lack_switched: bool = False
) -> list[Change]:
    """Return whatever is missing, added, moved or changed in the text."""
    whole = squeezed(text)
    parts = [part for forms in expected for part in _closest(forms, whole)]
    if _joined(parts) == whole:
        return []
    found: list[Change] = []
    for part, shown in _paired(parts, text):
        if shown or not (part.is_switched and may_lack_switched):
            found += change_of(part, shown)
    return found


def change_of(part: Part, shown: str) -> Iterator[Change]:
    """Yield the change of one cell or sentence, unless it is shown as we print it."""
    if squeezed(shown) == squeezed(part.text):
        return
    if part.figure_of and _FIGURE.fullmatch(shown) and _FIGURE.fullmatch(part.text):
        old, new = (Decimal(each.replace(",", "")) for each in (shown, part.text))
        if old != new:
            yield CellChange(*part.figure_of, old, new)
            return
    key = " ".join(part.figure_of) if part.figure_of else part.key
    yield InputChange(key, shortened(shown, _LONGEST_QUOTE) or None, part.text or None)


def _joined(parts: Sequence[Part]) -> str:
    return squeezed(" ".join(part.text for part in parts))


def _closest(forms: Forms, whole: str) -> Sequence[Part]:
    """Return the longest form that stands in the text, or else the one of which most does."""
    forms = list(dict.fromkeys(map(tuple, forms)))  # several wordings mostly give the same
    if len(forms) == 1:
        return forms[0]
    standing = [form for form in forms if _joined(form) in whole]
    if standing:
        return max(standing, key=lambda form: len(_joined(form)))
    return max(forms, key=lambda form: _likeness(form, whole))


def _likeness(form: Sequence[Part], whole: str) -> tuple[int, int]:
    """Count the pairs of neighbours that stand in the text in order, and then the single parts."""
    start = pairs = 0
    for pair in pairwise(form):
        found = whole.find(_joined(pair), start)
        if found >= 0:
            start, pairs = found, pairs + 1
    return pairs, sum(_joined([part]) in whole for part in form)


def _paired(parts: list[Part], text: str) -> Iterator[tuple[Part, str]]:
    """Yield each part with the text in its place, and an empty part for text between two.

    Both sides are cut into pieces: a cell that is one of the parts stays whole, and the rest is
    taken word by word.
    """
    cells = lines_of(text)
    whole = set(map(squeezed, cells)) & {squeezed(part.text) for part in parts if part.text}

    def cut(texts: Iterable[str]) -> Iterator[_Piece]:
        for index, each in enumerate(texts):
            for piece in [each] if squeezed(each) in whole else each.split():
                yield _Piece(" ".join(piece.split()), index)

    wanted = list(cut(part.text for part in parts))
    held = list(islice(cut(cells), len(wanted) + _MOST_ADDED))
    places = [-1, *(piece.source for piece in wanted), len(parts)]  # with one before and after
    shown = defaultdict(list)  # by the index of a part; a half lies between two parts
    ours, theirs = ([squeezed(piece.text) for piece in side] for side in (wanted, held))
    for _, first, end, start, stop in SequenceMatcher(
        None, ours, theirs, autojunk=False
    ).get_opcodes():
        before, after = places[first : first + 2]
        for at in range(start, stop):
            place = after - 0.5
            if first < end:
                place = places[min(first + 1 + at - start, end)]
            elif before == after or (start and held[at].source == held[start - 1].source):
                place = before
            shown[place].append(held[at].text)
    for place in sorted({*shown, *range(len(parts))}):
        part = Part(ADDED, "") if place % 1 else parts[int(place)]
        yield part, " ".join(shown[place])

"""The one comparison: what a document shows, against what we would print, in order.

Spacing and line breaks are no difference, except that a space between two digits parts two numbers.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from difflib import SequenceMatcher
from itertools import accumulate, islice, pairwise, zip_longest
from operator import itemgetter
from typing import NamedTuple

from generator.datasheet.approval.differences import CellChange, InputChange
from generator.extract.text import lines_of, shortened, squeezed

ADDED = "added"  # the key of text that stands where we print none

_FIGURE = re.compile(r"\d{1,3}(?:,?\d{3}){0,4}(?:\.\d{1,20})?")
_MOST_ADDED = 2_000  # words that are looked at, beyond as many as we print
_LONGEST_QUOTE = 600  # characters

Change = InputChange | CellChange  # from what is shown to what we print
OwnedChange = tuple[Change, str]  # with the owner of the part that it is in


class Part(NamedTuple):
    """A cell or a sentence that we print."""

    key: str  # what an answer calls it
    text: str
    figure_of: tuple[str, str] | None = None  # a figure's size and column
    is_switched: bool = False  # in a workbook, a formula gives it
    owner: str = ""  # in a table of several alloys, the sheet that it repeats something of


class _Piece(NamedTuple):
    text: str
    source: int  # the index of its part, or of its cell


# The forms in which some parts may stand. An empty form means that they may be left out.
Forms = Sequence[Sequence[Part]]


def by_cell(
    expected: Iterable[Forms], text: str, may_lack_switched: bool = False, is_crowded: bool = False
) -> Iterator[OwnedChange]:
    """Yield whatever is missing, added, moved or changed. In a crowded text, figures may touch."""
    whole = squeezed(text)
    parts = [part for forms in expected for part in _closest(forms, whole)]
    ours = joined(parts)
    if ours == whole or (is_crowded and ours.replace(" ", "") == whole.replace(" ", "")):
        return
    for part, shown in _paired(parts, text):
        may_be_lacking = part.is_switched and may_lack_switched and not shown
        if squeezed(shown) != squeezed(part.text) and not may_be_lacking:
            yield _change(part, shown), part.owner


def by_row(
    expected: Sequence[Forms], rows: list[str], may_be_sorted: bool, is_whole: bool
) -> Iterator[OwnedChange]:
    """Do the same for a table whose rows are known, which is quicker if it is long."""
    plain = {row: squeezed(row) for row in rows}
    standing = set(plain.values())
    wanted = [(_first_standing(forms, standing), forms) for forms in expected]
    wanted = [(text, forms) for text, forms in wanted if text and (is_whole or text in standing)]
    ours = [text for text, _ in wanted]
    if may_be_sorted:  # a row that we do not print stays behind its neighbour
        places = {text: at for at, text in enumerate(ours)}
        _, *ranks = accumulate(rows, lambda rank, row: places.get(plain[row], rank), initial=-1)
        rows = [row for _, row in sorted(zip(ranks, rows, strict=True), key=itemgetter(0))]
    matcher = SequenceMatcher(None, ours, [plain[row] for row in rows], autojunk=False)
    for _, first, end, start, stop in matcher.get_opcodes():
        if squeezed(" ".join(ours[first:end])) != squeezed(" ".join(rows[start:stop])):
            for pair, row in zip_longest(wanted[first:end], rows[start:stop]):
                forms = pair[1] if pair else [[]]
                if row:
                    yield from by_cell([forms], row)
                else:  # a row that is missing is one difference
                    text = " ".join(part.text for part in forms[0] if part.text)
                    yield InputChange("row", None, text), forms[0][0].owner


def _first_standing(forms: Forms, standing: set[str]) -> str:
    texts = list(map(joined, forms))
    return next(filter(standing.__contains__, texts), texts[0])


def _change(part: Part, shown: str) -> Change:
    if part.figure_of and _FIGURE.fullmatch(shown) and _FIGURE.fullmatch(part.text):
        old, new = (Decimal(each.replace(",", "")) for each in (shown, part.text))
        if old != new:
            return CellChange(*part.figure_of, old, new)
    key = " ".join(part.figure_of) if part.figure_of else part.key
    return InputChange(key, shortened(shown, _LONGEST_QUOTE) or None, part.text or None)


def joined(parts: Sequence[Part]) -> str:
    """Return the parts as one text, without the spacing that is no difference."""
    return squeezed(" ".join(part.text for part in parts))


def _closest(forms: Forms, whole: str) -> Sequence[Part]:
    """Return the longest form that stands in the text, or else the one of which most does."""
    forms = list(dict.fromkeys(map(tuple, forms)))  # several wordings mostly give the same
    if len(forms) == 1:
        return forms[0]
    standing = [form for form in forms if joined(form) in whole]
    if standing:
        return max(standing, key=lambda form: len(joined(form)))
    return max(forms, key=lambda form: _likeness(form, whole))


def _likeness(form: Sequence[Part], whole: str) -> tuple[int, int]:
    """Count the pairs of neighbours that stand in the text in order, and then the single parts."""
    start = pairs = 0
    for pair in pairwise(form):
        found = whole.find(joined(pair), start)
        if found >= 0:
            start, pairs = found, pairs + 1
    return pairs, sum(joined([part]) in whole for part in form)


def _paired(parts: list[Part], text: str) -> Iterator[tuple[Part, str]]:
    """Yield each part with the text in its place, and an empty part for text between two.

    Both sides are cut into pieces: a cell that is one of the parts stays whole, and the rest is
    taken word by word. With the parts `a` and `b c`, the text `a x b d` gives a, then x as added,
    and then `b d` in the place of `b c`.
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
        owners = [part.owner for part in parts[max(0, int(place)) : int(place + 1.5)]]
        added = Part(ADDED, "", owner=owners[0] if owners and all(owners) else "")
        yield added if place % 1 else parts[int(place)], " ".join(shown[place])

"""What differs between a held sheet and one revision.

A sheet of ours is compared with the one that we would print. Any other has a layout and words of
its own, so only its inputs, its figures, its approved sentences and its citations are checked.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap, zip_longest
from typing import NamedTuple

from generator.audit.comparison import Change
from generator.audit.expected import Expected
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.printed import HeldSheet, PrintedSheet
from generator.audit.recompute import converts_to
from generator.datasheet.approval.citations import foreign
from generator.datasheet.approval.claims import sentences, split_claim
from generator.datasheet.approval.differences import (
    CellChange,
    InputChange,
    PrintedCell,
    compare,
    compare_cells,
    input_changes,
)
from generator.datasheet.approval.record import Record, Revision
from generator.datasheet.engineering.material import Band, Material
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.uns import uns_numbers
from generator.datasheet.sheet.sheet import Sheet
from generator.extract.text import squeezed
from generator.files.names import same_name


class Mismatch(NamedTuple):
    """All that differs between a sheet and one revision."""

    revision: Revision
    inputs: list[InputChange]
    cells: list[CellChange]
    sizes: list[Thread]  # that the revision does not approve
    figures: Sequence[PrintedCell]  # the sheet's, where nothing differs
    ours: Sheet | None = None  # what the sheet was compared with, if it is one of ours

    @property
    def total(self) -> int:
        """How many things differ. With none, the sheet equals the revision."""
        return len(self.inputs) + len(self.cells) + len(self.sizes)


def mismatch(
    sheet: HeldSheet, record: Record, revision: Revision, phrasebook: Phrasebook | None
) -> Mismatch:
    """Compare the sheet with the revision. Without a phrasebook, its words are not compared."""
    if phrasebook and sheet.is_ours:
        expected = Expected(sheet, record, revision, phrasebook)
        found = [*expected.differences(), *(change for _, change in sheet.in_tables)]
        ours = expected.as_held
        figures = [] if sheet.is_a_row else list(_figures_of(ours))
        return _gathered(sheet, revision, found, figures)._replace(ours=ours)
    assert isinstance(sheet, PrintedSheet)  # as every sheet is that is not ours
    approved = revision.inputs
    found = [*_inputs(sheet, approved), *compare_cells(sheet.cells, approved, (), True).changes]
    if phrasebook:
        found += [*lacking_sentences(sheet, approved), *_foreign_citations(sheet, approved)]
    return _gathered(sheet, revision, found, sheet.cells)


def unapproved_sizes(sheet: HeldSheet, revision: Revision) -> list[Thread]:
    """Return the sizes that the revision lacks, or whose recorded figures have been edited."""
    sizes = [*sheet.sizes, *sheet.further_sizes]
    edited = {cell.size for cell in compare(revision, revision.inputs).cells} if sizes else set()
    return [size for size in sizes if size not in revision.figures or str(size) in edited]


def lacking_sentences(sheet: HeldSheet, approved: Material) -> Iterator[InputChange]:
    """Yield the definition's own approved sentences that do not stand on the sheet."""
    page = _gist(sheet.text)
    for key, paragraphs in approved.own_wording.items():
        own = [each for paragraph in paragraphs for each in sentences(paragraph)]
        lacking = [x for x in own if not all(_gist(piece) in page for piece in split_claim(x))]
        if lacking:
            yield InputChange(key, None, " ".join(lacking))


def _gist(text: str) -> str:
    """Return the words and numbers alone, as each format spells another's sheet otherwise."""
    return "".join(re.findall(r"[^\W_]|[-.](?=\d)", squeezed(text))).casefold()


def _gathered(
    sheet: HeldSheet, revision: Revision, found: Iterable[Change], figures: Sequence[PrintedCell]
) -> Mismatch:
    changes = dict.fromkeys(found)
    inputs = [each for each in changes if isinstance(each, InputChange)]
    cells = [each for each in changes if isinstance(each, CellChange)]
    return Mismatch(revision, inputs, cells, unapproved_sizes(sheet, revision), figures)


def _figures_of(sheet: Sheet) -> Iterator[PrintedCell]:
    for line in sheet.lines:
        for column, figure in zip(sheet.columns, line.figures, strict=True):
            condition = column.label if column.condition else ""
            yield PrintedCell(line.thread, column.key, condition, column.unit, figure.rounded)


def _inputs(sheet: PrintedSheet, approved: Material) -> Iterator[InputChange]:
    """Yield each input that is not the approved one, whatever its spelling and its digits."""
    printed = sheet.material
    bands = list(zip_longest(printed.yield_strength, approved.yield_strength))
    is_same = {
        "name": same_name(printed.name, approved.name),
        "uns": set(printed.uns) <= {*approved.uns, *uns_numbers(", ".join(approved.uns))},
        "yield_strength": all(starmap(_is_same_band, bands)),
        "k": _nut_factors(printed) == _nut_factors(approved),
    }
    for change in input_changes(printed, approved, with_wording=False):
        if not is_same.get(change.key.partition(".")[0], True):
            yield change
    for (_, second), band in zip(sheet.restated, approved.yield_strength, strict=False):
        if is_same["yield_strength"] and not converts_to(band.strength.written, second):
            yield InputChange("yield_strength", second, str(band.strength))


def _is_same_band(printed: Band | None, approved: Band | None) -> bool:
    if not printed or not approved or printed.up_to != approved.up_to:
        return False
    return converts_to(approved.strength.written, printed.strength.written)


def _nut_factors(material: Material) -> set[tuple[str, object]]:
    return {(each.name.casefold(), each.k) for each in material.conditions}


def _foreign_citations(sheet: PrintedSheet, approved: Material) -> Iterator[InputChange]:
    """Yield any other standard, UNS number or lubricant that a sentence cites as the bolt's."""
    own = _gist(" ".join(text for texts in approved.own_wording.values() for text in texts))
    cited = [name for x in sheet.sentences if _gist(x) not in own for name in foreign(x, approved)]
    if cited:
        yield InputChange("cited", ", ".join(cited), None)

"""Whether a sheet that someone holds can still be used.

`judge` decides, from top to bottom. FLAWS are about what was put onto or around the sheet, and
mismatch.py says whether the sheet itself equals a revision.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from generator.audit.comparison import ADDED
from generator.audit.expected import REASON, WORDS
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.marks import marks_the_sheet
from generator.audit.mismatch import Mismatch, lacking_sentences, mismatch, unapproved_sizes
from generator.audit.objections import Objection, ObjectionKind, objection
from generator.audit.passages import has_figure, has_number
from generator.audit.printed import HeldSheet
from generator.datasheet.approval.claims import DRAFT, sentences
from generator.datasheet.approval.differences import (
    CellChange,
    InputChange,
    changes_after,
    compare_cells,
)
from generator.datasheet.approval.record import Record, Revision
from generator.extract.additions import AdditionKind
from generator.extract.text import shortened

CURRENT = "current"
SUPERSEDED = "superseded"
UNDECIDED = "cannot be judged"  # the fault is with the records, and not with the sheet
NOT_APPROVED = "not approved"
STATUSES = CURRENT, SUPERSEDED, UNDECIDED, NOT_APPROVED  # from the best fit with a record


@dataclass(frozen=True)
class Verdict:
    """The answer for one sheet, and what it rests on."""

    status: str
    reasons: list[Objection] = field(default_factory=list)
    record: Record | None = None
    revision: int | None = None  # the one that the sheet equals
    inputs: list[InputChange] = field(default_factory=list)  # from the sheet's to the approved
    cells: list[CellChange] = field(default_factory=list)
    closest: Mismatch | None = None  # the revision that the sheet was compared with

    @property
    def later_revisions(self) -> list[Revision]:
        """The revisions that followed a superseded sheet's own, from the oldest."""
        if self.status != SUPERSEDED or not self.record or not self.revision:
            return []
        return [each for each in self.record.revisions if each.number > self.revision]


def marked(sheet: HeldSheet) -> Iterator[Objection]:
    """The sheet says that it is a draft, void or the like."""
    if sheet.marks:
        yield objection(ObjectionKind.MARKED, sheet.marks[0])


def typed_over(sheet: HeldSheet) -> Iterator[Objection]:
    """Someone has put text onto its face. A sticky note is no such thing."""
    for text in sheet.added(AdditionKind.TYPED):
        yield objection(ObjectionKind.TYPED_OVER, text)


def partly_unread(sheet: HeldSheet) -> Iterator[Objection]:
    """Something on its face could not be read, and so could say anything."""
    for what in sheet.added(AdditionKind.UNREAD):
        yield objection(ObjectionKind.PARTLY_UNREAD, what)


def stray_figures(sheet: HeldSheet) -> Iterator[Objection]:
    """A figure stands where none belongs. In the table, any number counts as one."""
    in_table = filter(has_number, sheet.added(AdditionKind.IN_TABLE))
    around = filter(has_figure, sheet.added(AdditionKind.ABOVE, AdditionKind.IN_MARGIN))
    for text in (*in_table, *around):
        yield objection(ObjectionKind.STRAY_FIGURE, shortened(text))


# What keeps a sheet from being current, whatever the records say.
FLAWS: tuple[Callable[[HeldSheet], Iterator[Objection]], ...] = (
    marked,
    typed_over,
    partly_unread,
    stray_figures,
)


def judge(
    sheet: HeldSheet,
    record: Record | None,
    phrasebook: Phrasebook | None,
    twins: Sequence[str] = (),
) -> Verdict:
    """Judge the sheet against its material's record. Without a phrasebook, no words count.

    `twins` are the ids of other approved materials with the same name and other figures.
    """
    flaws = [found for flaw in FLAWS for found in flaw(sheet)]
    if record is None:
        return _without_record(sheet, flaws)
    if is_newer_than(sheet, record) and not flaws:
        older = objection(ObjectionKind.RECORDS_ARE_OLDER, sheet.revision, record.current.number)
        return Verdict(UNDECIDED, [older], record)

    revisions = sorted(record.revisions, key=lambda x: (x.number != sheet.revision, -x.number))
    if sheet.is_ours and phrasebook and revisions[0].number == sheet.revision:
        del revisions[1:]  # it says which one it is
    mismatches = [mismatch(sheet, record, each, phrasebook) for each in revisions]
    closest = min(mismatches, key=lambda each: each.total)
    return replace(_verdict(sheet, record, closest, flaws, twins), closest=closest)


def _verdict(
    sheet: HeldSheet,
    record: Record,
    closest: Mismatch,
    flaws: list[Objection],
    twins: Sequence[str],
) -> Verdict:
    if closest.total:
        reasons = list(dict.fromkeys([*flaws, *_objections_to(closest, sheet)]))
        return Verdict(NOT_APPROVED, reasons, record, None, closest.inputs, closest.cells)

    since = changes_since(closest, sheet, record)
    if since.total and not is_draft(sheet):
        reasons = [each for each in flaws if each.kind is not ObjectionKind.MARKED]  # it may say so
        reasons += _about_sizes(ObjectionKind.SIZES_LAPSED, since)
        number = closest.revision.number
        return Verdict(SUPERSEDED, reasons, record, number, since.inputs, since.cells)
    if flaws:
        return Verdict(NOT_APPROVED, flaws, record)
    if twins:
        id = record.current.inputs.id
        reasons = [objection(ObjectionKind.CONTRADICTED, id, twin) for twin in twins]
        return Verdict(UNDECIDED, reasons, record)
    return Verdict(CURRENT, [], record, closest.revision.number)


def changes_since(equal: Mismatch, sheet: HeldSheet, record: Record) -> Mismatch:
    """Return what later revisions have changed of a sheet that equals an earlier one.

    Another method that gives the same figures changes nothing. A row of an index shows no
    figures, so there the method counts too.
    """
    revision, current = equal.revision, record.current
    if revision is current:
        return equal
    inputs = changes_after(revision, record)
    if not sheet.is_a_row and not revision.covers_wording:
        inputs += lacking_sentences(sheet, current.inputs)
    cells = compare_cells(equal.figures, current.inputs, allow_ties=not sheet.is_ours).changes
    if equal.figures and not cells and all(change.key == "method" for change in inputs):
        inputs = []
    return Mismatch(current, inputs, cells, unapproved_sizes(sheet, current), equal.figures)


def is_newer_than(sheet: HeldSheet, record: Record) -> bool:
    """Whether the sheet bears a revision that the record has not reached, and so cannot judge."""
    return sheet.is_ours and (sheet.revision or 0) > record.current.number


def is_draft(sheet: HeldSheet) -> bool:
    """Whether it is marked as a draft, which was never a revision and so is not superseded."""
    return any(DRAFT in mark.upper() for mark in sheet.marks)


def _without_record(sheet: HeldSheet, flaws: list[Objection]) -> Verdict:
    reasons = [*flaws, objection(ObjectionKind.NO_RECORD)]
    if sheet.is_ours and sheet.revision and not flaws:
        reasons.append(objection(ObjectionKind.RECORDS_MAY_BE_OLDER, sheet.revision))
    return Verdict(NOT_APPROVED, reasons)


def _objections_to(closest: Mismatch, sheet: HeldSheet) -> Iterator[Objection]:
    """Say what kind of differences these are. Some have a name of their own."""
    named = [_name_of(change, sheet) for change in closest.inputs]
    yield from filter(None, named)
    if not all(named) or closest.cells or closest.sizes:
        yield objection(ObjectionKind.EQUALS_NO_REVISION, closest.revision.number)
    yield from (objection(ObjectionKind.TABLE_DIFFERS, place) for place, _ in sheet.in_tables)
    if not all(named) and closest.total == sum(change.key in WORDS for change in closest.inputs):
        yield objection(ObjectionKind.ONLY_WORDS_DIFFER)
    yield from _about_sizes(ObjectionKind.SIZES_NOT_APPROVED, closest)


def _name_of(change: InputChange, sheet: HeldSheet) -> Objection | None:
    shown = change.old or ""
    for mark in filter(marks_the_sheet, sentences(shown)):
        return objection(ObjectionKind.MARKED, mark)
    if change.key == REASON and sheet.approval.reason:
        return objection(ObjectionKind.OTHER_REASON, shortened(sheet.approval.reason))
    if change.key == ADDED and has_number(shown):
        return objection(ObjectionKind.STRAY_FIGURE, shortened(shown))
    return None


def _about_sizes(kind: ObjectionKind, mismatch: Mismatch) -> list[Objection]:
    if not mismatch.sizes:
        return []
    return [objection(kind, ", ".join(map(str, mismatch.sizes)))]

"""Whether a sheet that someone holds can still be used.

`judge` decides, from top to bottom. It rests on two lists of rules: FLAWS, below, are about the
sheet by itself, and those in comparisons.py say whether it equals a revision.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from generator.audit.comparisons import OF_FIGURES, OF_WORDS, Comparison, Expectation, Pairing
from generator.audit.objections import Objection, ObjectionKind, objection
from generator.audit.passages import gist, has_figure, numbers_in
from generator.audit.printed import PrintedSheet
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.approval.differences import CellChange, InputChange, changes_after
from generator.datasheet.approval.record import Record, Revision
from generator.datasheet.approval.twins import contradicts
from generator.datasheet.engineering.threads import Thread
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

    @property
    def later_revisions(self) -> list[Revision]:
        """The revisions that followed a superseded sheet's own, from the oldest."""
        if self.status != SUPERSEDED or not self.record or not self.revision:
            return []
        return [each for each in self.record.revisions if each.number > self.revision]


class Mismatch(NamedTuple):
    """All that differs between a sheet and one revision."""

    revision: Revision
    inputs: list[InputChange]
    cells: list[CellChange]
    sizes: list[Thread]  # that the revision does not approve

    @property
    def total(self) -> int:
        """How many things differ. With none, the sheet equals the revision."""
        return len(self.inputs) + len(self.cells) + len(self.sizes)


def marked(sheet: PrintedSheet) -> Iterator[Objection]:
    """The sheet says that it is a draft, void or the like."""
    if sheet.marks:
        yield objection(ObjectionKind.MARKED, sheet.marks[0])


def typed_over(sheet: PrintedSheet) -> Iterator[Objection]:
    """Someone has put text onto its face. A sticky note is no such thing."""
    for text in sheet.added(AdditionKind.TYPED):
        yield objection(ObjectionKind.TYPED_OVER, text)


def partly_unread(sheet: PrintedSheet) -> Iterator[Objection]:
    """Something on its face could not be read, and so could say anything."""
    for what in sheet.added(AdditionKind.UNREAD):
        yield objection(ObjectionKind.PARTLY_UNREAD, what)


def stray_figures(sheet: PrintedSheet) -> Iterator[Objection]:
    """A figure stands where none belongs. In the table, any number counts as one."""
    in_table = filter(numbers_in, sheet.added(AdditionKind.IN_TABLE))
    around = filter(has_figure, sheet.added(AdditionKind.ABOVE, AdditionKind.IN_MARGIN))
    for text in (*in_table, *around):
        yield objection(ObjectionKind.STRAY_FIGURE, shortened(text))


# What keeps a sheet from being current, whatever the records say.
FLAWS: tuple[Callable[[PrintedSheet], Iterator[Objection]], ...] = (
    marked,
    typed_over,
    partly_unread,
    stray_figures,
)


def judge(
    sheet: PrintedSheet,
    record: Record | None,
    expectation: Expectation,
    namesakes: Sequence[Record] = (),
    rules: Sequence[Comparison] = (*OF_FIGURES, *OF_WORDS),
) -> Verdict:
    """Judge the sheet by what stands on its page, against its material's record.

    `namesakes` are the records of the project's other materials that have the same name.
    """
    flaws = flaws_of(sheet)
    if record is None:
        return _without_record(sheet, flaws)
    if is_newer_than(sheet, record) and not flaws:
        older = objection(ObjectionKind.RECORDS_ARE_OLDER, sheet.revision, record.current.number)
        return Verdict(UNDECIDED, [older], record)
    flaws += gives_another_reason(sheet, record)

    newest_first = reversed(record.revisions)
    mismatches = [_mismatch(sheet, record, each, expectation, rules) for each in newest_first]
    revision = revision_of_sheet(sheet, mismatches)
    if revision is None:
        return _equals_no_revision(record, mismatches, flaws)

    from_current = mismatches[0]
    changes = changes_after(revision, record)
    if from_current.total or supersede(changes, sheet):
        return _out_of_date(sheet, record, revision, changes, from_current)

    if flaws:
        return Verdict(NOT_APPROVED, flaws, record)
    twins = list(contradicted(record, namesakes))
    if twins:
        return Verdict(UNDECIDED, twins, record)
    return Verdict(CURRENT, [], record, revision.number)


def flaws_of(sheet: PrintedSheet) -> list[Objection]:
    """Apply each rule in FLAWS."""
    return [found for flaw in FLAWS for found in flaw(sheet)]


def revision_of_sheet(sheet: PrintedSheet, mismatches: list[Mismatch]) -> Revision | None:
    """Return the revision that the sheet equals, if any. `mismatches` run from the newest.

    Several revisions may look alike on the page. Then the sheet's own number tells which it is.
    """
    equal = [mismatch.revision for mismatch in mismatches if mismatch.total == 0]
    by_number = [revision for revision in equal if revision.number == sheet.revision]
    return next(iter(by_number or equal), None)


def gives_another_reason(sheet: PrintedSheet, record: Record) -> Iterator[Objection]:
    """The reason on the sheet is not the one in its revision, and so could say anything."""
    printed = sheet.approval.reason
    if not printed:
        return
    revision = record.numbered(sheet.revision or 0)
    recorded = (revision and revision.approval.reason) or ""
    if gist(printed.replace(" ", "")) != gist(recorded.replace(" ", "")):  # a line may end anywhere
        yield objection(ObjectionKind.OTHER_REASON, shortened(printed))


def is_newer_than(sheet: PrintedSheet, record: Record) -> bool:
    """Whether the sheet bears a revision that the record has not reached, and so cannot judge."""
    return sheet.is_ours and (sheet.revision or 0) > record.current.number


def supersede(changes: list[InputChange], sheet: PrintedSheet) -> bool:
    """Whether later changes of the inputs supersede a sheet whose figures are still right.

    Any does, except another method that gives the same figures. A row of an index shows no
    figures, so there the method counts too.
    """
    if sheet.is_index_row:
        return bool(changes)
    return any(change.key != "method" for change in changes)


def is_draft(sheet: PrintedSheet) -> bool:
    """Whether it is marked as a draft, which was never a revision and so is not superseded."""
    return any(DRAFT in mark.upper() for mark in sheet.marks)


def contradicted(record: Record, namesakes: Sequence[Record]) -> Iterator[Objection]:
    """Another approved material has this one's name and other figures, so either may be old."""
    for other in namesakes:
        if contradicts(record.current, other.current):
            ids = record.current.inputs.id, other.current.inputs.id
            yield objection(ObjectionKind.CONTRADICTED, *ids)


def _mismatch(
    sheet: PrintedSheet,
    record: Record,
    revision: Revision,
    expectation: Expectation,
    rules: Sequence[Comparison],
) -> Mismatch:
    """Compare the sheet with the revision, in whichever of its wordings is the closest."""
    by_wording = []
    for inputs in record.wordings_of(revision) if sheet.is_ours else [revision.inputs]:
        pair = Pairing(sheet, replace(revision, inputs=inputs), expectation)
        by_wording.append(dict.fromkeys(each for rule in rules for each in rule(pair)))
    found = min(by_wording, key=len)
    return Mismatch(
        revision,
        inputs=[each for each in found if isinstance(each, InputChange)],
        cells=[each for each in found if isinstance(each, CellChange)],
        sizes=[each for each in found if isinstance(each, Thread)],
    )


def _without_record(sheet: PrintedSheet, flaws: list[Objection]) -> Verdict:
    reasons = [*flaws, objection(ObjectionKind.NO_RECORD)]
    if sheet.is_ours and sheet.revision and not flaws:
        reasons.append(objection(ObjectionKind.RECORDS_MAY_BE_OLDER, sheet.revision))
    return Verdict(NOT_APPROVED, reasons)


def _equals_no_revision(
    record: Record, mismatches: list[Mismatch], flaws: list[Objection]
) -> Verdict:
    closest = min(mismatches, key=lambda mismatch: mismatch.total)
    reasons = [*flaws, objection(ObjectionKind.EQUALS_NO_REVISION, closest.revision.number)]
    reasons += _about_sizes(ObjectionKind.SIZES_NOT_APPROVED, closest)
    return Verdict(NOT_APPROVED, reasons, record, inputs=closest.inputs, cells=closest.cells)


def _out_of_date(
    sheet: PrintedSheet,
    record: Record,
    revision: Revision,
    changes: list[InputChange],
    from_current: Mismatch,
) -> Verdict:
    """Return the verdict on a sheet that equals a revision which no longer holds."""
    flaws = flaws_of(sheet)
    if is_draft(sheet):
        return Verdict(NOT_APPROVED, flaws, record)
    reasons = [each for each in flaws if each.kind is not ObjectionKind.MARKED]  # it may say so
    reasons += _about_sizes(ObjectionKind.SIZES_LAPSED, from_current)
    inputs = changes or from_current.inputs
    return Verdict(SUPERSEDED, reasons, record, revision.number, inputs, from_current.cells)


def _about_sizes(kind: ObjectionKind, mismatch: Mismatch) -> list[Objection]:
    if not mismatch.sizes:
        return []
    return [objection(kind, ", ".join(map(str, mismatch.sizes)))]

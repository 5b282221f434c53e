"""Whether a sheet that someone holds is still good.

Its figures are checked against each revision of its alloy's record. Then the whole file is built
again, and only the same text is `current`. Nothing here decides that a difference is harmless.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from pathlib import Path

from generator.audit.comparison import marks_in
from generator.audit.held import HeldFile, Part, read_held_file
from generator.audit.printed import Mismatch, PrintedSheet, mismatch, sheets_in
from generator.audit.rebuilding import Comparison, Reprint, compare, edition_of
from generator.catalog.catalog import index_row
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.approval.differences import CellChange, InputChange, changes_after
from generator.datasheet.approval.record import Record, Revision
from generator.datasheet.approval.records import read_record, records_in
from generator.datasheet.approval.status import Candidate
from generator.datasheet.approval.twins import refuse_twins
from generator.datasheet.engineering.units import Units
from generator.datasheet.plan import plan_valid, read_edition
from generator.datasheet.request import Request
from generator.datasheet.sheet import labels
from generator.errors import Problem, Problems, error
from generator.files.freshness import read_stamps
from generator.files.names import name_key
from generator.files.project import Project

CURRENT, SAME_FIGURES, SUPERSEDED = "current", "same figures", "superseded"
UNDECIDED, NOT_APPROVED = "cannot be judged", "not approved"

NO_SHEET = "has no sheet in our layout: a name, a Min Yield Strength, a row of units, then rows."
_DOCUMENTS = re.compile(r"\.(pdf|xls[xmb]?|ods|md|html?|txt|csv|docx?|eml|msg|png|jpe?g|tiff?)")


@dataclass
class Verdict:
    """The answer for one sheet, and what it rests on."""

    name: str
    place: str
    printed_revision: int | None
    status: str = NOT_APPROVED
    reasons: list[str] = field(default_factory=list)
    reprint: Reprint | None = None  # of the revision that has its figures, or else the current one
    revision: int | None = None  # the latest that has its figures
    inputs: list[InputChange] = field(default_factory=list)  # from the sheet's to the approved
    cells: list[CellChange] = field(default_factory=list)

    @property
    def record(self) -> Record | None:
        """The record of its alloy."""
        return self.reprint.candidate.record if self.reprint else None

    @property
    def caution(self) -> str | None:
        """The caution that its alloy has today."""
        return self.reprint.candidate.material.caution if self.reprint else None

    @property
    def later_revisions(self) -> list[Revision]:
        """The revisions since its own, from the oldest."""
        if not self.record or not self.revision:
            return []
        own = min(self.revision, self.printed_revision or self.revision)
        return [each for each in self.record.revisions if each.number > own]


@dataclass
class JudgedFile:
    """The answer for one file. One that could not be read has no verdicts."""

    path: Path
    verdicts: list[Verdict] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # the lines that differ
    customer: str | None = None
    is_the_very_file: bool = False


class Verifier:
    """Judges files for one project. Refusals and warnings gather in `problems`."""

    def __init__(self, project: Project, problems: Problems) -> None:
        self.project = project
        self.problems = problems
        self.passed_over: list[Problem] = []
        self._edition = read_edition(Request(project))

    def run(self, paths: Sequence[Path]) -> Iterator[JudgedFile]:
        """Judge each file, and each file in each folder."""
        for path in paths:
            files = list(_files_in(path)) if path.is_dir() else [path]
            judged = list(filter(None, (self._judged(file, file != path) for file in files)))
            if not judged:
                self.problems.found.append(Problem("holds no sheets. Name the files.", path))
            yield from judged

    def _judged(self, path: Path, in_folder: bool) -> JudgedFile | None:
        """In a folder, a file about something else is passed over."""
        file = JudgedFile(path)
        with self.problems.gather():
            if not in_folder or _DOCUMENTS.fullmatch(path.suffix.lower()):
                file = self._judge(path, read_held_file(path))
            if not file.verdicts and (not in_folder or read_stamps(path)):
                raise error(NO_SHEET, path)
            if not file.verdicts:
                self.passed_over.append(Problem("note: passed over, as it has no sheet.", path))
                return None
        return file

    def _judge(self, path: Path, held: HeldFile) -> JudgedFile:
        sheets = sheets_in(held.parts)
        verdicts = [self._by_figures(sheet) for sheet in sheets] or list(self._by_index(held))
        file = JudgedFile(path, verdicts)
        reprints = [each.reprint for each in verdicts if each.reprint]
        if reprints:
            edition = edition_of(held, self._edition)
            file.customer = edition.customer
            comparison = compare(held, reprints, edition)
            _judge_text(file, held, comparison)
            _judge_marks(verdicts, sheets, held.parts, comparison)
        for verdict in verdicts:
            self._judge_records(verdict)
        return file

    def _by_figures(self, sheet: PrintedSheet) -> Verdict:
        """Find the latest revision that has the sheet's figures."""
        name = next((x for x in sheet.names if name_key(x) in self._by_name), sheet.names[0])
        verdict = Verdict(name, sheet.parts[0].place, sheet.revision)
        for candidate, revision in self._revisions_named(verdict):
            reprint = Reprint(candidate, revision, sheet.sizes, sheet.first.units[0])
            if not _mismatch(sheet, revision):
                _take(verdict, reprint)
                break
            verdict.reprint = verdict.reprint or reprint
        if verdict.record and verdict.status != SAME_FIGURES:
            faults, inputs, verdict.cells = _mismatch(sheet, verdict.record.current)
            if verdict.status == NOT_APPROVED:
                verdict.reasons += ["its figures are those of no revision", *faults]
                verdict.inputs = inputs
        return verdict

    def _by_index(self, held: HeldFile) -> Iterator[Verdict]:
        """A Markdown catalog only links to its sheets, so each row of its index stands for one."""
        rows = [line.split("\t") for part in held.parts for line in part.lines]
        if list(labels.INDEX_HEADS) not in rows:
            return
        listed = rows[rows.index(list(labels.INDEX_HEADS)) + 1 :]
        for name, *cells in (row for row in listed if len(row) > 5):
            number = re.match(rf"{labels.REVISION} (\d{{1,6}})", cells[-1])
            verdict = Verdict(name, "", int(number[1]) if number else None)
            units = Units("si", "N-m") if "MPa" in cells[2] else Units()
            for candidate, revision in self._revisions_named(verdict):
                reprint = Reprint(candidate, revision, (), units)
                ours = index_row(reprint.planned(self._edition, "md").composed(), units)
                if tuple(cells[2:4]) == ours[2:4] and revision.number == verdict.printed_revision:
                    _take(verdict, reprint)
                    break
            if not verdict.reprint:
                verdict.reasons.append("its row is that of no revision")
            yield verdict

    def _revisions_named(self, verdict: Verdict) -> Iterator[tuple[Candidate, Revision]]:
        """Yield the revisions of each alloy that ever had the name, from the latest."""
        candidates = self._by_name.get(name_key(verdict.name), [])
        if not candidates:
            verdict.reasons.append("no alloy of this name has both a record and a valid definition")
        for one, other in combinations(candidates, 2):
            refuse_twins(one, other)
        for candidate in candidates:
            assert candidate.record
            if candidate.difference.changes_approved:
                doubt = f"awaits approval. See 'torquesheet diff {candidate.material.id}'."
                self.problems.warn(Problem(doubt, candidate.material.origin.file))
            yield from ((candidate, each) for each in reversed(candidate.record.revisions))

    def _judge_records(self, verdict: Verdict) -> None:
        """Records that may lack a later revision vouch for nothing."""
        record, printed = verdict.record, verdict.printed_revision or 0
        if self.project.packaged:
            match = f"revision {verdict.revision}" if verdict.revision else "no revision"
            why = f"there is no project; its figures match {match} of the packaged records"
        elif record and printed > record.current.number:
            why = f"it is revision {printed}, and the records end at {record.current.number}"
        else:
            return
        if not any(reason.startswith("it is marked") for reason in verdict.reasons):
            verdict.status = UNDECIDED
        verdict.reasons.insert(0, why)

    @cached_property
    def _by_name(self) -> dict[str, list[Candidate]]:
        """Each alloy that has a record and a definition, under every name that it ever had."""
        ids, ignored = set(), Problems()
        for path in records_in(self.project.materials):
            with self.problems.gather():
                read_record(path)
                ids.add(path.stem)
        by_name = defaultdict(list)
        for each in plan_valid(Request(self.project, sorted(ids)), ignored).candidates:
            if each.record and each.material.id in ids:
                for key in {name_key(revision.inputs.name) for revision in each.record.revisions}:
                    by_name[key].append(each)
        return by_name


def is_a_schedule(held: HeldFile) -> bool:
    """Whether the file begins with the table of an order."""
    return any(line.strip().startswith(labels.SCHEDULE_TITLE) for line in held.parts[0].lines)


def _mismatch(sheet: PrintedSheet, revision: Revision) -> Mismatch:
    found = mismatch(sheet, revision.inputs)
    unapproved = [str(size) for size in sheet.sizes if size not in revision.figures]
    if unapproved:
        found.faults.append(f"these sizes are not approved: {', '.join(unapproved)}")
    return found


def _take(verdict: Verdict, reprint: Reprint) -> None:
    """Note the revision whose figures the sheet has."""
    verdict.reprint, verdict.revision = reprint, reprint.revision.number
    assert verdict.record
    is_current = reprint.revision is verdict.record.current
    verdict.status = SAME_FIGURES if is_current else SUPERSEDED
    verdict.inputs = [] if is_current else changes_after(reprint.revision, verdict.record)


def _judge_text(file: JudgedFile, held: HeldFile, comparison: Comparison) -> None:
    """A sheet is current only if the whole file's text is ours, and all of its sheets hold."""
    if is_a_schedule(held):
        why_not = "it is in a schedule, whose first table was not compared"
    else:
        file.remarks, why_not = comparison.remarks, _why_not_current(file, held, comparison)
    file.is_the_very_file = comparison.is_the_very_file
    for verdict in file.verdicts:
        if verdict.status == SAME_FIGURES and why_not:
            verdict.reasons.append(why_not)
        elif verdict.status == SAME_FIGURES:
            verdict.status = CURRENT


def _why_not_current(file: JudgedFile, held: HeldFile, comparison: Comparison) -> str:
    if comparison.remarks:
        return "the file's text is not what we would print"
    if held.format is None:
        return "we write no such kind of file, so it was not all compared"
    if any(verdict.status != SAME_FIGURES for verdict in file.verdicts):
        return "another sheet in the file is not current"
    return ""


def _judge_marks(
    verdicts: list[Verdict], sheets: list[PrintedSheet], parts: list[Part], comparison: Comparison
) -> None:
    """A mark counts for the sheet that it stands on. On any other page, it counts for all."""

    def marks_on(some: list[Part]) -> list[str]:
        lines = (line for part in some for line in (*part.lines, *part.flow))
        return marks_in(comparison.ours.lacking(lines)) if comparison.remarks else []

    on_sheets = {id(part) for sheet in sheets for part in sheet.parts}
    own_marks = [marks_on(sheet.parts) for sheet in sheets] or [[] for _ in verdicts]
    elsewhere = marks_on([part for part in parts if id(part) not in on_sheets])
    if not sheets or any(DRAFT in marks for marks in own_marks):  # an index names its drafts
        elsewhere = [mark for mark in elsewhere if mark != DRAFT]
    for verdict, marks in zip(verdicts, own_marks, strict=True):
        if marks or elsewhere:
            verdict.status = NOT_APPROVED
            verdict.reasons.insert(0, f"it is marked {', '.join(marks or elsewhere)}")


def _files_in(folder: Path) -> Iterator[Path]:
    """Yield the files at any depth, except hidden ones and Excel's lock files."""
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        if not is_hidden and not path.is_dir():
            yield path

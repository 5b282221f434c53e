"""Judges the files that someone holds against a project's approved records.

Each file goes through these steps:

1. It is read into sheets, tables and other parts (audit/held/held_file.py).
2. The records that each sheet may belong to are looked up (audit/record_index.py).
3. The sheet is judged against each of them, and the best fit is its verdict (audit/verdicts.py).
4. The tables of a catalog or a schedule are compared with what its sheets give
   (audit/expected_tables.py), and each difference counts against the sheets that it concerns.
5. `JudgedFile.is_good` says whether the whole file passes. The command exits 1 unless all do.
"""

import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from generator import limits
from generator.audit.comparison import ADDED
from generator.audit.expected_tables import ExpectedTables
from generator.audit.held.held_file import NoSheet, one_file_stops_no_other, read_held_file
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_content import read_content
from generator.audit.printed import HeldFile, HeldSheet, OtherPart, PartKind
from generator.audit.recompute import audit
from generator.audit.record_index import RecordIndex
from generator.audit.verdicts import CURRENT, STATUSES, Verdict, judge
from generator.catalog.catalog import Chapter
from generator.datasheet.approval.differences import InputChange
from generator.datasheet.approval.record import Record
from generator.datasheet.approval.status import Candidate, Standing
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.table import compute
from generator.datasheet.plan import PACKAGED_NOTE, plan_valid, read_edition
from generator.datasheet.request import Request
from generator.datasheet.sheet.sheet import Sheet, compose
from generator.errors import Problem, Problems, error
from generator.extract.kinds import is_a_document
from generator.extract.text import shortened, squeezed
from generator.files.freshness import read_stamps
from generator.files.project import Project

_SHEET_SUFFIXES = ".pdf", ".xlsx", ".xlsm", ".xls", ".md", ".html", ".htm", ".txt", ".csv"
_NO_DEFINITION = "has no valid definition, so its material may have been renamed or withdrawn."


@dataclass
class JudgedSheet:
    """A sheet with its verdict."""

    sheet: HeldSheet
    verdict: Verdict
    caution: str | None = None  # the one that its definition has today
    cautions_in_tables: Sequence[str] = ()

    @property
    def id(self) -> str | None:
        """The id of the material that it was judged as, if there is one."""
        record = self.verdict.record
        return record.current.inputs.id if record else None

    @property
    def labels(self) -> tuple[str, str]:
        """Its name in a catalog: plain, and with the id that tells two of one name apart."""
        return self.sheet.name, f"{self.sheet.name} ({self.id})"

    @property
    def other_caution(self) -> str | None:
        """The caution that the sheet prints, unless that is today's. It could say anything."""
        if self.id is None:
            return None  # today's is not known
        for printed in (self.sheet.caution, *self.cautions_in_tables):
            if printed and squeezed(printed) != squeezed(self.caution or ""):
                return shortened(printed, limits.CAUTION)
        return None


@dataclass
class JudgedFile:
    """The answer for one file."""

    path: Path
    sheets: list[JudgedSheet] = field(default_factory=list)
    other_parts: list[OtherPart] = field(default_factory=list)
    is_refused: bool = False  # it, or one of its sheets, could not be read
    is_passed_over: bool = False  # it lies in a folder, and is about something else
    is_one_of_many: bool = False  # in a folder

    @property
    def unread_parts(self) -> list[OtherPart]:
        """The pages or tabs that could be sheets, and were not read."""
        return [part for part in self.other_parts if part.kind is PartKind.UNREAD]

    @property
    def is_good(self) -> bool:
        """Whether all of it was read, and each of its sheets is current."""
        all_current = all(each.verdict.status == CURRENT for each in self.sheets)
        return all_current and not self.is_refused and not self.unread_parts


class Verifier:
    """Judges files for one project. Refusals and warnings gather in `problems`."""

    def __init__(self, project: Project, problems: Problems) -> None:
        self.project = project
        self.problems = problems
        self.notes = [PACKAGED_NOTE] if project.packaged else []
        self.phrasebook = Phrasebook(read_edition(Request(project)))
        self._index = RecordIndex(project.materials, problems)

    def run(self, paths: Sequence[Path]) -> list[JudgedFile]:
        """Judge each file, and each file in each folder."""
        files = []
        for path in paths:
            if path.is_dir():
                with self.problems.gather():
                    files += self._judge_folder(path)
            else:
                files.append(self.judge_file(path))
        self._consult_definitions([sheet for file in files for sheet in file.sheets])
        return files

    def judge_file(self, path: Path, in_folder: bool = False) -> JudgedFile:
        """Judge each sheet in the file. In a folder, a file about something else is no mistake."""
        file = JudgedFile(path)
        refusals_before = len(self.problems.found)
        with self.problems.gather(), one_file_stops_no_other(path):
            try:
                file.is_passed_over = in_folder and not _could_hold_a_sheet(path)
                if not file.is_passed_over:
                    self._judge_sheets(file)
            except NoSheet:
                if not in_folder or read_stamps(path):  # we built it, so it has been edited
                    raise
                file.is_passed_over = True
        file.is_refused = len(self.problems.found) > refusals_before
        return file

    def _judge_folder(self, folder: Path) -> list[JudgedFile]:
        files = [self.judge_file(path, in_folder=True) for path in _files_in(folder)]
        for file in files:
            file.is_one_of_many = len(files) > 1
            if file.is_passed_over:
                note = "note: passed over, as it is no sheet that is read."
                self.notes.append(Problem(note, file.path))
        if all(file.is_passed_over for file in files):
            raise error("holds no sheets. Name the files, or the folder that has them.", folder)
        return files

    def _judge_sheets(self, file: JudgedFile) -> None:
        held = read_held_file(file.path, self.phrasebook, self.problems)
        stamped = {stamp.id for stamp in read_stamps(file.path)}
        file.other_parts = list(held.other_parts)
        file.sheets = [self._best_fit(sheet, stamped) for sheet in held.sheets]
        if held.tables and len(held.sheets) < len(held.printouts):
            why = "they are composed from the sheets, and one of those is not read"
            file.other_parts.append(OtherPart(PartKind.UNREAD, "its tables", why))
        elif held.tables:
            self._judge_tables(file, held)

    def _best_fit(self, sheet: HeldSheet, stamped: set[str]) -> JudgedSheet:
        """Judge the sheet against each record that it may belong to, and keep the best fit."""
        name, _, id = sheet.name.removesuffix(")").rpartition(" (")
        if sheet.is_a_row and id in self._index.paths:  # an index tells two of one name apart so
            sheet, stamped = replace(sheet, name=name), {id}
        records = self._index.for_sheet(sheet.name, sheet.uns, stamped)
        if not records:
            return JudgedSheet(sheet, judge(sheet, None, self.phrasebook))
        return min((self._judged(sheet, record) for record in records), key=_distance)

    def _judged(self, sheet: HeldSheet, record: Record) -> JudgedSheet:
        sheet = replace(sheet, definition=self._worded(record))
        twins = list(self._definitions(self._index.contradicting(record)))  # not the removed ones
        return JudgedSheet(sheet, judge(sheet, record, self.phrasebook, twins))

    def _judge_tables(self, file: JudgedFile, held: HeldFile) -> None:
        """A difference concerns the sheet whose cell it is in, or else every sheet."""
        sheets = dict(list(enumerate(file.sheets))[held.listed] or enumerate(file.sheets))
        cells = {cell for table in held.tables for row in table.rows for cell in row}
        whole = {number: each for number, each in sheets.items() if not each.sheet.is_a_row}
        chapters = {n: self._chapter(str(n), each, file.path, cells) for n, each in whole.items()}
        found = ExpectedTables(held.tables, list(chapters.values()), self.phrasebook).differences()
        repeated = {squeezed(each.sheet.caution) for each in file.sheets}
        known = {label for each in file.sheets for label in each.labels}
        for name, text in sorted(held.cautions):
            if name and name not in known:  # so it is no alloy's caution
                added = InputChange(ADDED, shortened(f"{name} – CAUTION: {text}"), None)
                found[""].append(("a caution", added))
        for number, each in sheets.items():
            own = found[""] + (found[str(number)] if _composed_for(each) else [])
            further = chapters[number].further_sizes if number in chapters else ()
            if each.verdict.record and (own or further):
                sheet = replace(each.sheet, in_tables=tuple(own), further_sizes=further)
                each = file.sheets[number] = self._judged(sheet, each.verdict.record)
            labels = "", *each.labels
            cautions = (text for name, text in held.cautions if name in labels)
            each.cautions_in_tables = sorted(x for x in cautions if squeezed(x) not in repeated)

    def _chapter(self, stem: str, judged: JudgedSheet, path: Path, cells: set[str]) -> Chapter:
        """A draft equals no revision, so what it shows stands in for it among the others."""
        sheet, closest = _composed_for(judged), judged.verdict.closest
        if sheet and closest:
            further = closest.revision.further_sizes if judged.sheet.revision else ()
            listed = (x for x in further if str(x) in cells and x not in judged.sheet.sizes)
            return Chapter(stem, sheet, tuple(listed))
        material = audit(read_content(judged.sheet, path, self.phrasebook)).material
        return Chapter(stem, compose(compute(material), Standing(), self.phrasebook.edition), ())

    def _worded(self, record: Record) -> Material | None:
        """Return today's definition, if the record has a revision that holds no sentences."""
        if record.revisions[0].covers_wording:
            return None
        found = self._definitions({record.current.inputs.id})
        return next((each.material for each in found.values()), None)

    def _definitions(self, ids: set[str]) -> dict[str, Candidate]:
        """Return those of the materials that have a valid definition today, by id."""
        if not ids:
            return {}
        found = plan_valid(Request(self.project, sorted(ids)), Problems()).candidates
        return {each.material.id: each for each in found if each.material.id in ids}

    def _consult_definitions(self, sheets: list[JudgedSheet]) -> None:
        """Give each sheet today's caution, and warn of what the records alone do not show."""
        definitions = self._definitions({each.id for each in sheets if each.id})
        for each in sheets:
            if each.id in definitions:
                each.caution = definitions[each.id].material.caution
        current = {each.id for each in sheets if each.id and each.verdict.status == CURRENT}
        for id in sorted(current):
            if id in definitions:
                self._warn_about(definitions[id])
            else:
                self.problems.warn(Problem(_NO_DEFINITION, self._index.paths[id]))

    def _warn_about(self, candidate: Candidate) -> None:
        """Warn of an edit, which supersedes no sheet."""
        material = candidate.material
        if candidate.record and candidate.difference.changes_approved:
            doubt = f"has a change that awaits approval. See 'torquesheet diff {material.id}'."
            self.problems.warn(Problem(doubt, material.origin.file))


def _files_in(folder: Path) -> Iterator[Path]:
    """Yield the files at any depth, except hidden ones and Excel's lock files."""
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        if not is_hidden and not path.is_dir():
            yield path


def _could_hold_a_sheet(path: Path) -> bool:
    """A scan or an email could, though it is not read. A release's bundle repeats its folder."""
    if path.suffix.lower() in _SHEET_SUFFIXES:
        return True
    if not path.is_file():
        return False
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        names = {name.rpartition("/")[2] for name in archive.namelist()}
        if "manifest.json" in names and path.with_name("manifest.json").exists():
            return False
    with suppress(OSError), path.open("rb") as file:
        return is_a_document(file.read(100_000))
    return True


def _composed_for(judged: JudgedSheet) -> Sheet | None:
    """Return the sheet that we would print for a held one, unless that is a draft."""
    closest = judged.verdict.closest
    return closest.ours if closest and not judged.sheet.is_draft else None


def _distance(judged: JudgedSheet) -> tuple[int, int]:
    """Order the verdicts of one sheet, from the record that it fits best."""
    verdict = judged.verdict
    return STATUSES.index(verdict.status), len(verdict.inputs) + len(verdict.cells)

"""A request becomes a plan, and a plan yields files.

Making a plan reads and checks all of a request's input, so that every mistake is known before
anything is written. What is left is to compose each document and to render it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from generator import limits
from generator.datasheet.approval.doubts import Doubt, doubts_about, notes_for
from generator.datasheet.approval.records import read_record, record_path
from generator.datasheet.approval.status import Candidate, Standing
from generator.datasheet.approval.twins import refuse_twins
from generator.datasheet.definitions.definitions import load_materials
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.validation import FontCheck
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.sizes import check_remarks
from generator.datasheet.engineering.table import Row, TorqueTable, shared_table
from generator.datasheet.formats import rendered
from generator.datasheet.request import Request, parse_option
from generator.datasheet.sheet.approved_wording import candidate_for
from generator.datasheet.sheet.brand_file import read_brand
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.prose import prose_warnings
from generator.datasheet.sheet.sheet import Sheet, compose
from generator.datasheet.sheet.templating import Wording
from generator.errors import Problem, Problems, TorquesheetError, error, quoted
from generator.extract.text import one_line
from generator.files.names import name_key
from generator.files.project import Project, record_in

if TYPE_CHECKING:
    from generator.datasheet.formats.pdf.fonts import Fonts

PACKAGED_NOTE = Problem(
    "note: using the packaged materials, as no project was found. Name yours with --project."
)


class NamedFile(NamedTuple):
    """A finished file that has not been written anywhere yet."""

    name: str
    data: bytes


@dataclass(frozen=True)
class PlannedDocument:
    """One document, with all that is needed to make its files, even in another process."""

    drawn_by: ClassVar[str]  # the package that has its renderers

    stem: str
    edition: Edition
    formats: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        """The name of its file in each format."""
        names = []
        for format in self.formats:
            if format == "xlsx" and self.edition.values_only:
                names.append(f"{self.stem}-values.xlsx")
            else:
                names.append(f"{self.stem}.{format}")
        return names

    def composed(self) -> object:
        """Decide every word and cell of the document."""
        raise NotImplementedError

    def files(self) -> Iterator[NamedFile]:
        """Compose the document once, and make its file in each format."""
        document = self.composed()
        for name, format in zip(self.names, self.formats, strict=True):
            yield NamedFile(name, rendered(document, self.drawn_by, format))


@dataclass(frozen=True)
class PlannedSheet(PlannedDocument):
    """One material's datasheet."""

    drawn_by = "generator.datasheet.formats"

    material: Material
    standing: Standing
    rows: tuple[Row, ...] | None = None  # where a program brings its own

    def composed(self) -> Sheet:
        """Decide every word and cell of the sheet."""
        table = TorqueTable(self.material, self.rows) if self.rows else shared_table(self.material)
        return compose(table, self.standing, self.edition)


@dataclass(frozen=True)
class Plan:
    """A request whose materials have been read, each beside its approved record."""

    request: Request
    candidates: list[Candidate]
    reading_warnings: list[Problem] = field(default_factory=list)  # about files, not figures
    reading_notes: list[Problem] = field(default_factory=list)  # how the materials were found
    collection: PlannedDocument | None = None  # one more document, which holds all of the sheets

    @cached_property
    def edition(self) -> Edition:
        """The brand and the wording. A command that prints no sheet never reads them."""
        return read_edition(self.request)

    @cached_property
    def sheets(self) -> list[PlannedSheet]:
        """The sheet of each material."""
        sheets = []
        for candidate in self.candidates:
            material = candidate.material
            stem = material.id + self.suffix([material])
            formats = self.request.formats
            sheets.append(PlannedSheet(stem, self.edition, formats, material, candidate.standing))
        return sheets

    @property
    def documents(self) -> list[PlannedDocument]:
        """All that is to be made. The collection comes first, as it takes longest."""
        if self.collection:
            return [self.collection, *self.sheets]
        return [*self.sheets]

    def files(self) -> Iterator[NamedFile]:
        """Make every file, one after another."""
        for document in self.documents:
            yield from document.files()

    def suffix(self, materials: list[Material]) -> str:
        """Return the end of a file's name that tells these sheets from the standard ones."""
        return self.request.options.suffix(materials, self.edition.customer)

    def only(self, query: str) -> Candidate:
        """Return the one material that the query names, for a command that takes no more."""
        count = len(self.candidates)
        if count > 1:
            ids = ", ".join(each.material.id for each in self.candidates[:10])
            raise error(f"{quoted(query)} holds {count} materials. Name one of them: {ids}.")
        return self.candidates[0]

    @cached_property
    def doubts(self) -> list[Doubt]:
        """What an engineer would doubt about the materials."""
        return [doubt for each in self.candidates for doubt in doubts_about(each.material)]

    @property
    def notes(self) -> list[Problem]:
        """What is worth saying, but never fails a strict run."""
        notes = list(self.reading_notes)
        for candidate in self.candidates:
            notes += notes_for(candidate.material)
        return list(dict.fromkeys(notes))

    @property
    def warnings(self) -> list[Problem]:
        """Every warning: about the files, about the figures, and about what the sheets say."""
        return list(dict.fromkeys([*self.material_warnings, *self.wording_warnings]))

    @property
    def material_warnings(self) -> list[Problem]:
        """The warnings that do not depend on the brand or the wording."""
        about_figures = [doubt.as_warning() for doubt in self.doubts]
        return list(dict.fromkeys([*self.reading_warnings, *about_figures]))

    @property
    def wording_warnings(self) -> list[Problem]:
        """What a sheet leaves off, and what it prints that may be false."""
        warnings = []
        for candidate in self.candidates:
            warnings += prose_warnings(candidate, self.edition)
        if "pdf" in self.request.formats:
            warnings += _pdf_fonts(self.request).warnings
        return warnings


def make_plan(request: Request) -> Plan:
    """Read all of the request's input, and raise every mistake of every file at once."""
    problems = Problems()
    plan = plan_valid(request, problems)
    if request.formats:
        with problems.gather():
            _ = plan.edition
    problems.raise_any()
    return plan


def plan_valid(request: Request, problems: Problems) -> Plan:
    """Plan the materials that have no mistake. The mistakes of the rest go into `problems`."""
    project = request.project
    materials = [each for each in request.materials if isinstance(each, Material)]
    queries = [each for each in request.materials if isinstance(each, str)]
    beside = request.beside
    if queries or not materials:
        loaded = load_materials(queries, project.materials, problems, font_check_for(request))
        materials += loaded.materials
        beside = loaded.read
    templates = project.templates
    candidates = []
    for material in materials:
        with problems.gather():
            record = read_record(record_path(material))
            candidate = candidate_for(request.options.applied_to(material), record, templates)
            _refuse_an_old_copy(candidate, project)
            if request.formats:
                _refuse_what_no_sheet_holds(candidate, request)
            candidates.append(candidate)
    with problems.gather():
        _refuse_twins(candidates, beside, project)
    is_packaged = any(project.is_packaged(material.origin.file) for material in materials)
    notes = [PACKAGED_NOTE] if is_packaged else []
    return Plan(request, candidates, list(dict.fromkeys(problems.warnings)), notes)


def _refuse_an_old_copy(candidate: Candidate, project: Project) -> None:
    """Refuse a copy of the materials folder whose own records are behind the project's."""
    material = candidate.material.as_defined
    in_project = record_in(project.own_materials.absolute(), material.id)
    if in_project == record_path(material) or not candidate.is_approved_as_defined:
        return
    record = read_record(in_project)
    if record and candidate_for(material, record, project.templates).difference.changes_approved:
        raise error(
            f"differs from revision {record.current.number}, which is current in the project. "
            "Use the project's definition, or name this copy's own project with --project.",
            material.origin.file,
        )


def _refuse_what_no_sheet_holds(candidate: Candidate, request: Request) -> None:
    """Refuse a size that is too long, and an approval that the PDF's fonts cannot print."""
    material, approval = candidate.material, candidate.standing.approval
    try:
        check_remarks(material.size_remarks)
    except ValueError as failure:
        raise TorquesheetError(material.origin.problem(("sizes",), str(failure))) from None
    try:
        font_check_for(request)(f"{approval.by or ''} {approval.reason or ''}")
    except ValueError as failure:
        raise error(str(failure), record_path(material)) from None


def _refuse_twins(candidates: list[Candidate], beside: Sequence[Entry], project: Project) -> None:
    """Compare each approved material with every other definition of its name that was read."""
    namesakes = defaultdict(list)
    for entry in beside:
        namesakes[name_key(entry.name)].append(entry)
    for candidate in candidates:
        material = candidate.material
        for entry in namesakes[name_key(material.name)] if candidate.record else []:
            other = valid_candidate(entry, project) if entry.id != material.id else None
            if other:
                refuse_twins(candidate, other)


def refuse_twins_among(entries: Sequence[Entry], project: Project) -> None:
    """Refuse any two of the definitions that are twins, whether or not they are asked for."""
    names = Counter(name_key(entry.name) for entry in entries)
    namesakes = [entry for entry in entries if names[name_key(entry.name)] > 1]
    candidates = [valid_candidate(entry, project) for entry in namesakes]
    _refuse_twins(list(filter(None, candidates)), namesakes, project)


def valid_candidate(entry: Entry, project: Project) -> Candidate | None:
    """Return the entry's material beside its record, or None if either is broken."""
    with suppress(TorquesheetError):
        material = entry.material()
        return candidate_for(material, read_record(record_path(material)), project.templates)
    return None


def read_edition(request: Request) -> Edition:
    """Read the brand and the wording, and check the texts that the request itself brings."""
    templates = request.project.templates
    font_check = font_check_for(request)
    customer = request.customer
    problems = Problems()
    with problems.gather():
        brand = read_brand(templates.path("brand.toml"), font_check)
    with problems.gather():
        Wording(templates, {})  # compiles it
    with problems.gather():
        if customer is not None:
            customer = parse_option("customer", one_line, customer, limits.HEADING)
            parse_option("customer", font_check, customer)
    for condition in request.options.conditions:
        with problems.gather():
            parse_option("k", font_check, condition.name)
    problems.raise_any()
    return Edition(brand, templates, customer, request.version, request.date, request.values_only)


def font_check_for(request: Request) -> FontCheck:
    """Return a check that refuses text which the request's files cannot print.

    Only a PDF is limited to the characters of its fonts.
    """
    if "pdf" not in request.formats:
        return _accept_any_text
    return _pdf_fonts(request).check


def _pdf_fonts(request: Request) -> "Fonts":
    from generator.datasheet.formats.pdf.fonts import load_fonts  # ReportLab is slow to import

    return load_fonts(request.project.templates)


def _accept_any_text(text: str) -> None:
    pass

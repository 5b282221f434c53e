"""Old sheets into a project: a definition each, and a revision only on an engineer's word."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from generator.audit.comparison import marks_in
from generator.audit.definition import definition_in, lines_not_kept
from generator.audit.held import HeldFile, read_held_file
from generator.audit.printed import Mismatch, PrintedSheet, mismatch, sheets_in
from generator.audit.rebuilding import edition_of
from generator.audit.recompute import best_method
from generator.audit.verify import NO_SHEET, is_a_schedule
from generator.datasheet.approval import records
from generator.datasheet.approval.citations import UNKNOWN_STANDARD
from generator.datasheet.approval.differences import Difference, InputChange, compare
from generator.datasheet.approval.doubts import strength_doubts
from generator.datasheet.approval.record import PUBLISHED, Approval, Record, Revision, revision_of
from generator.datasheet.approval.revisions import completed, revised
from generator.datasheet.approve import doubts_before_approval
from generator.datasheet.definitions.definitions import ids_in
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.folder import read_definitions
from generator.datasheet.definitions.packaged_cautions import with_packaged_caution
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.sizes import PUBLISHED_SIZES
from generator.datasheet.plan import Plan, read_edition
from generator.datasheet.request import Request
from generator.datasheet.scaffold import add_to_materials
from generator.datasheet.sheet.approved_wording import candidate_for, wording_to_approve
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.prose import compose_prose, miscitations, wording_for
from generator.errors import Origin, Problem, Problems, TorquesheetError, error, shown
from generator.extract.text import squeezed
from generator.files.names import folded, slug
from generator.files.project import SCHEMA_FILE, Project, record_for
from generator.files.toml_text import toml_pairs


@dataclass
class Imported:
    """What became of one sheet."""

    place: str
    sheet: PrintedSheet
    material: Material  # with the method that fits it best
    unexplained: list[str]  # what that method does not give
    why_draft: str = ""
    revision: int | None = None
    replaces: Difference | None = None  # from the definition that was there
    dropped: list[InputChange] = field(default_factory=list)  # in its keys that no review covers
    written: list[Path] = field(default_factory=list)

    @property
    def not_kept(self) -> list[str]:
        """The sheet's lines that have no place in a definition."""
        return lines_not_kept(self.sheet)


@dataclass
class Importer:
    """Imports files into one project. Refusals and warnings gather in `problems`."""

    project: Project
    by: Approval | None
    force: bool
    dry_run: bool
    problems: Problems = field(default_factory=Problems)
    _places: dict[str, str] = field(default_factory=dict)  # where each id came from

    def run(self, files: Sequence[Path]) -> Iterator[Imported]:
        """Import or refuse each sheet by itself."""
        for file in dict.fromkeys(files):
            with self.problems.gather():
                held = read_held_file(file)
                for sheet in self._sheets_in(held, file):
                    with self.problems.gather():
                        result = _audited(sheet, file, is_wrapped=held.format in ("pdf", None))
                        with self.problems.gather():
                            self._add(result, held)
                        yield result

    def _sheets_in(self, held: HeldFile, file: Path) -> list[PrintedSheet]:
        sheets = sheets_in(held.parts)
        if not sheets:
            raise error(f"{NO_SHEET} Write its definition with 'torquesheet new'.", file)
        used = {id(part) for sheet in sheets for part in sheet.parts}
        for part in (each for each in held.parts if id(each) not in used and each.lines):
            what = part.place or part.lines[0].strip()
            self.problems.warn(Problem(f"{what}: is no sheet in our layout, so is not read.", file))
        return sheets

    def _add(self, result: Imported, held: HeldFile) -> None:
        """Write the definition and any revision, unless this is a dry run."""
        id = result.material.id
        path = self._files_by_id.get(folded(id)) or self.project.own_materials / f"{id}.toml"
        record_file = record_for(path, path.stem if path.suffix == ".toml" else id)
        record, old = records.read_record(record_file), _defined_in(path)
        material = _with_unprinted_keys(result, path, old)
        material, new_record = self._with_record(result, material, record)
        self._warn(result, [doubt.as_warning() for doubt in strength_doubts(material)])
        if self.dry_run and not self.force:
            return
        self._refuse_a_second(result, path)
        self._refuse_an_excerpt(result, held, path, old)
        self._refuse_superseded_figures(result, record)
        for file in (path, record_file):
            if file.exists() and not self.force:
                raise error("exists already, so nothing was imported. Use --force.", file)
        if old:
            result.replaces = compare(revision_of(old, 0, Approval()), material)
            result.dropped = list(_unreviewed_changes(old, material))
        files = {path: _definition_toml(material).encode()}
        if new_record and new_record != record:
            files[record_file] = records.record_toml(new_record).encode()
        if not self.dry_run:
            with records.unchanged({record_file: record}):
                add_to_materials(self.project, files)
            result.written = list(files)

    def _with_record(
        self, result: Imported, material: Material, record: Record | None
    ) -> tuple[Material, Record | None]:
        """Return the definition and the record to write, and note whether it is a draft."""
        if record and _has_figures_of(result, record.current):
            material, record = self._as_recorded(result.sheet, material, record)
        candidate = candidate_for(material, record, self._edition.templates)
        if not candidate.approved:
            result.why_draft = self._why_a_draft(result, material, record)
        if not candidate.approved and not result.why_draft:
            assert self.by
            printed = wording_to_approve(material, record, self._edition)
            first = revision_of(material, result.sheet.revision or 1, self.by, printed=printed)
            unreviewed = candidate.has_unreviewed_wording
            if record:
                record = revised(record, material, printed, self.by, (), unreviewed)
            record = record or Record((first,))
        if record and not result.why_draft:
            result.revision = record.current.number
        return material, record

    def _as_recorded(
        self, sheet: PrintedSheet, material: Material, record: Record
    ) -> tuple[Material, Record]:
        """Give a sheet that has the current figures the record's own spelling of its inputs.

        A published sheet brings the owner's words to a revision that has none of its own yet.
        """
        current, known = record.current, record.current.inputs
        inputs = "name", "standard", "lubricant", "method", "yield_strength", "conditions"
        named = replace(material, **{key: getattr(known, key) for key in inputs})
        if _words(material, self._edition) == _words(known, self._edition):
            return named.worded_as(known), record
        has_words = current.printed or any(known.own_wording.values())
        is_marked = marks_in(line for part in sheet.parts for line in part.lines)
        if sheet.revision or is_marked or miscitations(named, self._edition):
            return material, record
        if current.approval.source == PUBLISHED and not has_words:
            return named, completed(record, named, wording_to_approve(named, record, self._edition))
        return named, record

    def _why_a_draft(self, result: Imported, material: Material, record: Record | None) -> str:
        """No sentence of a sheet approves it. Only an engineer does, and only without a doubt."""
        if result.unexplained:
            return "it does not add up"
        if material.standard == UNKNOWN_STANDARD:
            return "it names no standard"
        if not self.by:
            return "it is not the project's current revision, and --by names no engineer"
        candidate = candidate_for(with_packaged_caution(material), record, self._edition.templates)
        doubts = doubts_before_approval(Plan(Request(self.project), [candidate]))
        self._warn(result, doubts)
        return "it has doubts, about which 'torquesheet approve' will ask" if doubts else ""

    def _warn(self, result: Imported, warnings: list[Problem]) -> None:
        self.problems.warnings += [Problem(f"{result.place}: {each.message}") for each in warnings]

    def _refuse_a_second(self, result: Imported, path: Path) -> None:
        """Refuse a second sheet of one material, and one whose material is a row of a list."""
        id = result.material.id
        first = self._places.setdefault(id, result.place)
        if first != result.place:
            raise error(f"{result.place}: is the same material as {first}. Import one of them.")
        if path.suffix.lower() != ".toml":
            raise error(f"has a row for {id} already. Delete that row to import the sheet.", path)

    def _refuse_an_excerpt(
        self, result: Imported, held: HeldFile, path: Path, old: Material | None
    ) -> None:
        """A sheet for one customer, one order or some of the sizes replaces no definition."""
        has_fewer_sizes = old and set(result.material.sizes) < set(old.sizes)
        is_for_one_job = edition_of(held, self._edition).customer or is_a_schedule(held)
        if path.exists() and (has_fewer_sizes or is_for_one_job):
            fix = "Import the whole sheet, or edit the definition."
            raise error(f"{result.place}: is an excerpt, so it never replaces {shown(path)}. {fix}")

    def _refuse_superseded_figures(self, result: Imported, record: Record | None) -> None:
        if self.by or not record or not mismatch(result.sheet, record.current.inputs):
            return
        for revision in record.revisions:
            if not mismatch(result.sheet, revision.inputs):
                raise error(
                    f"{result.place}: has the figures of revision {revision.number}, which is "
                    "superseded. If an engineer wants them back, add --by with their name."
                )

    @cached_property
    def _edition(self) -> Edition:
        return read_edition(Request(self.project))

    @cached_property
    def _files_by_id(self) -> dict[str, Path]:
        """The file of each id before this run. `_places` keeps the ids that the run adds."""
        return ids_in(self.project.own_materials)


def _audited(sheet: PrintedSheet, file: Path, is_wrapped: bool) -> Imported:
    """Read a sheet's definition, and find the method that explains its cells."""
    within = sheet.parts[0].place
    place = ", ".join(filter(None, [shown(file), within]))
    try:
        keys = definition_in(sheet, is_wrapped)
    except ValueError as failure:
        raise error(f"{place}: {failure} Correct the file, or write the definition.") from None
    origin = Origin(file, cells={(): within} if within else {})
    material, left_over = best_method(
        sheet, Entry(slug(str(keys["name"])), keys, origin).material()
    )
    return Imported(place, sheet, material, list(_in_words(left_over)))


def _in_words(found: Mismatch) -> Iterator[str]:
    yield from found.faults
    yield from (f"{change.key}: printed as {change.old}" for change in found.inputs)
    for cell in found.cells:
        yield f"{cell.size} {cell.column}: printed {cell.old:,f}, computed {cell.new:,f}"


def _has_figures_of(result: Imported, revision: Revision) -> bool:
    return result.material.uns == revision.inputs.uns and not mismatch(
        result.sheet, revision.inputs
    )


def _words(material: Material, edition: Edition) -> str:
    """Return the sentences under an approved sheet's table."""
    prose = compose_prose(material, True, wording_for(material, edition))
    return squeezed(" ".join([*prose.assumptions, prose.claim, prose.disclaimer]))


def _with_unprinted_keys(found: Imported, path: Path, old: Material | None) -> Material:
    """Return the sheet as a material, with what the old definition has and no sheet can show."""
    material = replace(found.material, id=path.stem, origin=Origin(path))
    if old:
        material = replace(material, caution=old.caution or material.caution, aliases=old.aliases)
    if old and old.yield_strength == material.yield_strength:
        material = replace(
            material,
            tensile_strength=old.tensile_strength,
            yield_basis=old.yield_basis,
            source=old.source or material.source,
            open_question=old.open_question,
        )
    if found.unexplained:
        doubt = f"The imported sheet does not add up, as at {found.unexplained[0]}."
        material = replace(
            material, open_question=f"{material.open_question or ''} {doubt}".strip()
        )
    return material


def _definition_toml(material: Material) -> str:
    sizes = []
    if material.sizes != PUBLISHED_SIZES:
        sizes = list(map(str, material.sizes))
    data = records.inputs_data(material) | records.present(
        tensile_strength=records.bands_data(material.tensile_strength),
        sizes=sizes,
        **records.wording_data(material),
        caution=material.caution,
        yield_basis=material.yield_basis,
        aliases=list(material.aliases),
        source=material.source,
        open_question=material.open_question,
    )
    k = data.pop("k")
    return f"#:schema ./{SCHEMA_FILE}\nformat = 1\n{toml_pairs(data)}\n[k]\n{toml_pairs(k)}"


def _unreviewed_changes(old: Material, new: Material) -> Iterator[InputChange]:
    """Yield the changes of those keys that no review covers, and so no `Difference` has."""

    def texts(material: Material) -> dict[str, str | None]:
        return {
            "units": f"{material.units.system}, {material.units.torque_name}",
            "tensile_strength": ", ".join(map(str, material.tensile_strength)) or None,
            "yield_basis": material.yield_basis,
            "caution": material.caution,
            "source": material.source,
            "open_question": material.open_question,
        }

    after = texts(new)
    for key, before in texts(old).items():
        if before != after[key]:
            yield InputChange(key, before, after[key])


def _defined_in(path: Path) -> Material | None:
    """Return the material that the file defines, or None if it is missing or invalid."""
    with suppress(TorquesheetError):
        for entry in read_definitions(path).entries:
            return entry.material()
    return None

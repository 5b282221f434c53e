"""Old sheets into a project: a definition each, and a revision for those that can be trusted."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from generator.audit import import_rules
from generator.audit.held.held_file import one_file_stops_no_other, read_held_file
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_content import read_content
from generator.audit.import_rules import Arrival
from generator.audit.objections import Objection
from generator.audit.printed import OtherPart, PartKind, PrintedSheet
from generator.audit.recompute import Audit, audit
from generator.datasheet.approval import records
from generator.datasheet.approval.differences import Difference, InputChange, compare, input_changes
from generator.datasheet.approval.doubts import strength_doubts
from generator.datasheet.approval.record import Approval, Record, revision_of
from generator.datasheet.approval.revisions import completed, revised
from generator.datasheet.definitions.definitions import ids_in
from generator.datasheet.definitions.folder import read_definitions
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.sizes import PUBLISHED_SIZES
from generator.datasheet.plan import plan_valid, read_edition
from generator.datasheet.request import Request
from generator.datasheet.scaffold import add_to_materials
from generator.datasheet.sheet.approved_wording import candidate_for, wording_to_approve
from generator.errors import Origin, Problem, Problems, TorquesheetError, error, shown
from generator.extract.additions import AdditionKind
from generator.files.names import folded
from generator.files.project import SCHEMA_FILE, Project, record_for
from generator.files.toml_text import toml_pairs


@dataclass
class Imported:
    """What became of one sheet."""

    place: str
    audit: Audit
    why_draft: list[Objection]
    mended: list[InputChange] = field(default_factory=list)  # under --by, to cite its own alloy
    replaces: Difference | None = None  # from the definition that was there
    dropped: list[InputChange] = field(default_factory=list)  # in its keys that no review covers
    revision: int | None = None
    written: list[Path] = field(default_factory=list)

    @property
    def is_approved(self) -> bool:
        """Whether every cell is explained, and no rule makes the sheet a draft."""
        return not self.why_draft and not self.audit.unexplained


@dataclass
class Importer:
    """Imports files into one project. Refusals and warnings gather in `problems`."""

    project: Project
    by: Approval | None
    force: bool
    dry_run: bool
    problems: Problems = field(default_factory=Problems)
    other_parts: list[tuple[Path, OtherPart]] = field(default_factory=list)  # read, and no sheets
    _places: dict[str, str] = field(default_factory=dict)  # where each id came from

    def run(self, files: Sequence[Path]) -> Iterator[Imported]:
        """Import or refuse each sheet by itself."""
        phrasebook = Phrasebook(read_edition(Request(self.project)))
        for file in dict.fromkeys(files):
            sheets = []
            with self.problems.gather(), one_file_stops_no_other(file):
                held = read_held_file(file, phrasebook, self.problems)
                self._name_other_parts(file, held.other_parts)
                for each in held.sheets:
                    with self.problems.gather():
                        sheets.append(read_content(each, file, phrasebook))
            for sheet in sheets:
                with self.problems.gather():
                    yield self._import(sheet, file, phrasebook)

    def _name_other_parts(self, file: Path, parts: list[OtherPart]) -> None:
        for part in parts:
            if part.kind is PartKind.UNREAD:
                why = part.text.removeprefix("it ")
                self.problems.warn(Problem(f"{part.place}: {why}, so it is not read.", file))
            else:
                self.other_parts.append((file, part))

    def _import(self, sheet: PrintedSheet, file: Path, phrasebook: Phrasebook) -> Imported:
        found = audit(sheet)
        id, folder = found.material.id, self.project.own_materials
        path = self._files_by_id.get(folded(id)) or folder / f"{id}.toml"
        record = records.read_record(record_for(path, path.stem if path.suffix == ".toml" else id))
        arrival = Arrival(sheet, found.material, record, phrasebook)
        place = ", ".join(filter(None, [shown(file), sheet.printout.place]))
        result = Imported(place, found, import_rules.reasons_for_a_draft(arrival, bool(self.by)))
        if self.by and result.is_approved:
            mended = import_rules.citing_its_own_alloy(found.material)
            result.mended = input_changes(found.material, mended)
            result.audit = replace(found, material=mended)
        material = result.audit.material
        if self.force or not self.dry_run:
            with self.problems.gather():
                material = self._add(result, arrival, path)
        self._warn_about(replace(material, origin=found.material.origin))
        if result.written:
            self._defined[folded(material.id)] = material
        return result

    def _add(self, result: Imported, arrival: Arrival, path: Path) -> Material:
        """Write the definition and any revision, unless this is a dry run. Returns the former."""
        self._claim(result, path)
        old = _defined_in(path)
        material = _definition(result.audit, path, old)
        record_file = records.record_path(material)
        self._refuse_losses(result, arrival, path, old)
        self._refuse_to_overwrite(path, record_file)
        completing = import_rules.completing_the_published_revision(arrival, material)
        material = completing or _in_the_templates_words(material, arrival)
        if old:
            self._compare_with(old, material, result)
        files = {path: _definition_toml(material).encode()}
        if result.is_approved:
            record = self._revised(arrival, material, completes=completing is not None)
            files[record_file] = records.record_toml(record).encode()
            result.revision = record.current.number
        if not self.dry_run:
            with records.unchanged({record_file: arrival.record}):
                add_to_materials(self.project, files)
            result.written = list(files)
        return material

    def _refuse_to_overwrite(self, *files: Path) -> None:
        taken = [file for file in files if file.exists()]
        if taken and not self.force:
            fix = "exists already, so nothing was imported. Use --force to replace it."
            raise TorquesheetError(*(Problem(fix, file) for file in taken))

    def _compare_with(self, old: Material, new: Material, result: Imported) -> None:
        """Note all that changes in the definition, and a sheet's caution that is not kept."""
        result.replaces = compare(revision_of(old, 0, Approval()), new)
        result.dropped = list(_unreviewed_changes(old, new))
        printed = result.audit.material.caution
        if printed and printed != new.caution:
            doubt = f'its caution "{printed}" gives way to the definition\'s.'
            self.problems.warn(Problem(f"{result.place}: {doubt}"))

    def _claim(self, result: Imported, path: Path) -> None:
        """Refuse a second sheet of one material, and one whose material is a row of a list."""
        id = result.audit.material.id
        first = self._places.setdefault(id, result.place)
        if first != result.place:
            raise error(f"{result.place}: is the same material as {first}. Import one of them.")
        if path.suffix.lower() != ".toml":
            raise error(f"has a row for {id} already. Delete that row to import the sheet.", path)

    def _refuse_losses(
        self, result: Imported, arrival: Arrival, path: Path, old: Material | None
    ) -> None:
        """Refuse an excerpt in place of a definition, and old figures in place of new ones."""
        excerpt = _why_an_excerpt(arrival.sheet, old)
        if excerpt and path.exists():
            raise error(
                f"{result.place}: {excerpt}, so it never replaces {shown(path)}. "
                "Import the whole sheet, or edit the definition."
            )
        if not self.force or self.by:
            return
        for rule in import_rules.REVIVALS:
            for revival in rule(arrival):
                reason = revival.in_words().removeprefix("it ")
                fix = "If an engineer wants those figures back, add --by with their name."
                raise error(f"{result.place}: {reason}, so nothing was imported. {fix}")

    def _revised(self, arrival: Arrival, material: Material, completes: bool) -> Record:
        """A first record takes the number on the sheet, so that no two issues share one."""
        record, sheet, edition = arrival.record, arrival.sheet, arrival.phrasebook.edition
        approval = replace(self.by or sheet.approval, reason=sheet.approval.reason)
        printed = wording_to_approve(material, record, edition)
        if record is None:
            return Record((revision_of(material, sheet.revision or 1, approval, printed=printed),))
        if completes:
            return completed(record, material, printed)
        candidate = candidate_for(material, record, edition.templates)
        if candidate.approved and record.current.covers_wording and not self.by:
            return record  # nobody has reviewed anything anew
        unreviewed = candidate.has_unreviewed_wording
        return revised(record, material, printed, approval, has_unreviewed_wording=unreviewed)

    def _warn_about(self, material: Material) -> None:
        """Warn of a doubtful strength."""
        doubts = strength_doubts(material)
        self.problems.warnings += [replace(each.as_warning(), line=None) for each in doubts]

    @cached_property
    def _files_by_id(self) -> dict[str, Path]:
        """The file of each id before this run. `_places` keeps the ids that the run adds."""
        return ids_in(self.project.own_materials)

    @cached_property
    def _defined(self) -> dict[str, Material]:
        """The project's own materials by folded id. Each one that this run writes is added."""
        if self.project.packaged:
            return {}
        with suppress(TorquesheetError):
            candidates = plan_valid(Request(self.project), Problems()).candidates
            return {folded(each.material.id): each.material for each in candidates}
        return {}


def _why_an_excerpt(sheet: PrintedSheet, old: Material | None) -> str:
    """Say why the sheet is, or may be, one that was made for a single job. Empty if it is not."""
    if sheet.customer:
        return f"is an excerpt for {sheet.customer}"
    if sheet.printout.in_schedule:
        return "is an excerpt for an order"
    if old and set(sheet.material.sizes) < set(old.sizes):
        return "is an excerpt with only some of the sizes"
    unknown_bylines = sheet.added(AdditionKind.ABOVE)
    if sheet.is_ours and unknown_bylines:  # as when `prepared_for` has been reworded twice
        return f'says "{unknown_bylines[-1]}" above its name, as an excerpt for a customer may'
    return ""


def _definition(found: Audit, path: Path, old: Material | None) -> Material:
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


def _in_the_templates_words(material: Material, arrival: Arrival) -> Material:
    """An unchanged sheet of ours must not make the templates' sentences the definition's own."""
    is_ours = import_rules.bears_a_known_revision(arrival)
    if arrival.record and is_ours and not import_rules.differs_from_its_revision(arrival):
        return material.worded_as(arrival.record.current.inputs)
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

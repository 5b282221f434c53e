"""How approved records are stored: as TOML, and as copies in a release's manifest."""

import datetime
import json
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, replace
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import Field, PlainValidator

from generator import limits
from generator.datasheet.approval.record import Approval, Figures, PrintedWording, Record, Revision
from generator.datasheet.definitions.schema import Definition, Size
from generator.datasheet.definitions.toml import parse_toml
from generator.datasheet.definitions.validation import File, Text, TomlTable, validate
from generator.datasheet.engineering.columns import recorded_columns
from generator.datasheet.engineering.material import Band, Material
from generator.datasheet.engineering.quantities import parse_number
from generator.datasheet.engineering.sizes import parse_size
from generator.errors import Key, Origin, TorquesheetError, error
from generator.extract.text import read_text
from generator.files.locks import locked
from generator.files.project import APPROVED, record_for
from generator.files.toml_text import toml_pairs


class WordingTable(TomlTable):
    """The definition's own sentences, as a revision stores them."""

    assumptions: list[Text] = Field(default=[])
    notes: list[Text] = Field(default=[])
    disclaimer: Text | None = None


class PrintedTable(TomlTable):
    """The sentences as they were printed. A template's text has no limit of length."""

    company: str
    assumptions: list[str]
    disclaimer: str
    added_later: bool = False

    def wording(self) -> PrintedWording:
        """Return the sentences that the table holds."""
        return PrintedWording(tuple(self.assumptions), self.disclaimer, self.company)


class RevisionTable(TomlTable):
    """One revision, as it is stored."""

    revision: int = Field(1, ge=1)
    by: Text | None = None
    date: Text | datetime.date | None = None
    source: Text | None = None
    reason: Text | None = None
    further_sizes: list[Size] = Field([])
    inputs: Definition
    wording: WordingTable | None = None
    printed: PrintedTable | None = None
    figures: dict[str, list[Annotated[Decimal, PlainValidator(parse_number)]]]


class RecordFile(File, RevisionTable):
    """The current revision, then the earlier ones. docs/review.md says what each format added."""

    versions: ClassVar[tuple[str, ...]] = "1", "2", "3"

    earlier: list[RevisionTable] = Field([])


class ManifestFile(File, extra="ignore"):
    """The parts of a manifest that a later release reads."""

    version: Text
    materials: dict[str, dict[str, Any]]
    templates: dict[str, str] | None = None
    files: dict[str, str] | None = None


class Manifest(NamedTuple):
    """What a release held."""

    version: str
    materials: dict[str, Revision]  # as released; the number is 0 where the manifest has none
    templates: dict[str, str] | None  # their wording, where the manifest has it
    files: dict[str, str] | None = None  # the SHA-256 of each, by its name


def record_path(material: Material) -> Path:
    """Return where a material's record is."""
    return record_for(material.origin.file, material.id)


def records_in(materials: Path) -> list[Path]:
    """Return every record of a materials folder."""
    return sorted((materials / APPROVED).glob("[!.]*.toml"))


def read_record(path: Path) -> Record | None:
    """Return the record in a file, or None if there is no such file."""
    if not path.exists():
        return None
    return _parsed_record(read_text(path, limits.RECORD_SCALE * limits.TOML_BYTES), path)


@lru_cache(maxsize=16)
def _parsed_record(text: str, path: Path) -> Record:
    """This is kept by its text, so that the sales page follows every change but parses once."""
    data, origin = parse_toml(text, path, limits.RECORD_SCALE * limits.TOML_VALUES)
    return _record(path.stem, data, origin)


@contextmanager
def unchanged(records: Mapping[Path, Record | None]) -> Iterator[None]:
    """Keep other runs from these records during the block. Refuse if one has changed them."""
    with ExitStack() as locks:
        for materials in sorted({path.parents[1].resolve() for path in records}):
            locks.enter_context(locked(materials))
        for path, record in records.items():
            if read_record(path) != record:
                raise error(
                    "was changed by another run meanwhile, so nothing was written. "
                    f"See 'torquesheet diff {path.stem}', and try again.",
                    path,
                )
        yield


def read_manifest(path: Path) -> Manifest:
    """Read an earlier release's manifest from its file."""
    return parse_manifest(read_text(path, limits.UNPACKED_BYTES), path)


def parse_manifest(text: str, path: Path) -> Manifest:
    """Read a manifest from its text. The path is for messages."""
    fix = "Give the manifest.json of an earlier release."
    try:
        data = json.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as failure:
        raise error(f"is not valid JSON. {fix}", path, getattr(failure, "lineno", 1)) from None
    if not isinstance(data, dict) or not {"format", "version", "materials"} <= data.keys():
        raise error(f"is not a manifest. {fix}", path, 1)
    file = validate(ManifestFile, data, Origin(path))
    materials = {id: _released(id, entry, path) for id, entry in file.materials.items()}
    return Manifest(file.version, materials, file.templates, file.files)


def _released(id: str, entry: dict[str, Any], path: Path) -> Revision:
    """Read one material of a manifest, with the caution that its sheet carried."""
    known = {key: entry[key] for key in RevisionTable.model_fields if key in entry}
    revision = _record(id, known, Origin(path, cells={(): id})).current
    if entry.get("caution"):
        revision = replace(revision, inputs=replace(revision.inputs, caution=str(entry["caution"])))
    if "revision" not in entry:
        revision = replace(revision, number=0)
    return revision


def _record(id: str, data: dict[str, Any], origin: Origin) -> Record:
    _fill_in_implied_keys(data)
    file = validate(RecordFile, data, origin)
    earlier = [_revision(id, each, origin, ("earlier", n)) for n, each in enumerate(file.earlier)]
    earlier.sort(key=lambda revision: revision.number)
    _check_numbers([revision.number for revision in earlier], file.revision, origin)
    return Record((*earlier, _revision(id, file, origin, ())))


def _fill_in_implied_keys(data: dict[str, Any]) -> None:
    """A revision's sizes are those of its figures, and only format 1 lacks the wording."""
    tables = [data]
    if isinstance(data.get("earlier"), list):
        tables += data["earlier"]
    for table in tables:
        match table:
            case {"inputs": dict(inputs), "figures": dict(figures)}:
                inputs["sizes"] = list(figures)
    if str(data.get("format")) in ("2", "3"):
        data.setdefault("wording", {})


def _check_numbers(earlier: list[int], current: int, origin: Origin) -> None:
    """Refuse a record in which a number stands for two revisions, or the numbers go back."""
    for number, following in pairwise([*earlier, current]):
        if number < following:
            continue
        message = f"revision {number} is not before this one. Restore the record."
        if number < current:
            message = f"two earlier revisions have the number {number}. Restore the record."
        raise TorquesheetError(origin.problem(("revision",), message))


def _revision(id: str, table: RevisionTable, origin: Origin, place: Key) -> Revision:
    wording = table.wording or WordingTable()
    inputs = replace(
        table.inputs.material(id, origin),
        assumptions=tuple(wording.assumptions),
        notes=tuple(wording.notes),
        disclaimer=wording.disclaimer,
    )
    names = _figure_names(inputs)
    figures: Figures = {}
    for size, row in table.figures.items():
        if len(row) != len(names):
            message = f"{size} needs {len(names)} figures: {', '.join(names)}. Restore the record."
            raise TorquesheetError(origin.problem((*place, "figures", size), message))
        figures[parse_size(size)[0]] = tuple(row)
    further = (thread for size in table.further_sizes for thread in size.threads)
    return Revision(
        number=table.revision,
        approval=Approval(table.by, str(table.date or "") or None, table.source, table.reason),
        inputs=inputs,
        figures=figures,
        further_sizes=tuple(thread for thread in further if thread in figures),
        covers_wording=table.wording is not None,
        printed=table.printed.wording() if table.printed else None,
        printed_later=bool(table.printed and table.printed.added_later),
    )


def inputs_data(material: Material) -> dict[str, Any]:
    """Return what the figures follow from, under a definition's keys."""
    method = material.method
    area = {} if method.area == "published" else {"area": method.area}
    return present(
        name=material.name,
        uns=list(material.uns),
        standard=material.standard,
        yield_strength=bands_data(material.yield_strength),
        lubricant=material.lubricant,
        method=method.name or method.shares | area,
        units=material.units.system,
        torque_unit=material.units.torque_name,
        k={condition.name: condition.k for condition in material.conditions},
    )


def wording_data(material: Material) -> dict[str, Any]:
    """Return the definition's own sentences under their keys."""
    return present(
        notes=list(material.notes),
        assumptions=list(material.assumptions),
        disclaimer=material.disclaimer,
    )


def revision_data(revision: Revision) -> dict[str, Any]:
    """Return a revision as plain data, for a record and a manifest alike."""
    data: dict[str, Any] = {"revision": revision.number}
    data |= present(**asdict(revision.approval))
    data |= present(further_sizes=list(map(str, revision.further_sizes)))
    data["inputs"] = inputs_data(revision.inputs)
    if revision.covers_wording:
        data["wording"] = wording_data(revision.inputs)
    if revision.printed:
        assumptions, disclaimer, company = revision.printed
        data["printed"] = {
            "company": company,
            "assumptions": list(assumptions),
            "disclaimer": disclaimer,
            **({"added_later": True} if revision.printed_later else {}),
        }
    data["figures"] = {str(thread): list(row) for thread, row in revision.figures.items()}
    return data


def record_toml(record: Record) -> str:
    """Write a record with its current revision first, and then the earlier ones."""
    current, *earlier = reversed(record.revisions)
    text = "# Approved figures. Sheets are compared with these, and never built from them.\n"
    text += f"format = 3\n{_revision_toml(current, '')}"
    for revision in earlier:
        text += f"\n[[earlier]]\n{_revision_toml(revision, 'earlier.')}"
    return text


def _revision_toml(revision: Revision, parent: str) -> str:
    data = revision_data(revision)
    comments = {
        "inputs": "",
        "wording": "# The definition's own assumptions, notes and disclaimer, if it has any.\n",
        "printed": "# What the sheet printed, from the definition or from the templates.\n",
        "figures": f"# {', '.join(_figure_names(revision.inputs))}\n",
    }
    tables = ""
    for name, comment in comments.items():
        if name in data:
            tables += f"\n[{parent}{name}]\n{comment}{toml_pairs(data.pop(name))}"
    return toml_pairs(data) + tables


def _figure_names(material: Material) -> list[str]:
    return [column.name for column in recorded_columns(material)]


def bands_data(bands: tuple[Band, ...]) -> str | list[dict[str, str]]:
    """Return a strength as a definition writes it: one text, or a table for each band."""
    if len(bands) == 1 and bands[0].up_to is None:
        return str(bands[0].strength)
    tables = []
    for band in bands:
        up_to = band.up_to.label if band.up_to else None
        tables.append(present(up_to=up_to, value=str(band.strength)))
    return tables


def present(**data: object) -> dict[str, Any]:
    """Return the keys that have a value."""
    return {key: value for key, value in data.items() if value}

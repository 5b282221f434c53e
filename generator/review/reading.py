"""Approved records, and the copies of them in a release's manifest."""

import datetime
import json
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

from pydantic import PlainValidator

from generator import limits
from generator.errors import Origin, TorquesheetError, error
from generator.model.material import Material
from generator.model.quantities import parse_number
from generator.model.record import Approval, Figures, Record
from generator.model.sizes import parse_size
from generator.model.table import figure_names
from generator.readers.definitions import DRAFTS
from generator.readers.schema import Definition
from generator.readers.text import read_text
from generator.readers.toml import read_toml
from generator.readers.validation import File, Text, validate

APPROVED = "approved"


class RecordFile(File):
    by: Text | None = None
    date: Text | datetime.date | None = None
    source: Text | None = None
    inputs: Definition
    figures: dict[str, list[Annotated[Decimal, PlainValidator(parse_number)]]]


class ManifestFile(File, extra="ignore"):
    version: Text
    materials: dict[str, dict[str, Any]]


def record_path(material: Material) -> Path:
    """Beside the definition. drafts/ shares its parent's, so a definition can move up."""
    folder = material.origin.file.absolute().parent
    return (folder.parent if folder.name == DRAFTS else folder) / APPROVED / f"{material.id}.toml"


def read_record(material: Material) -> Record | None:
    path = record_path(material)
    return _record(material.id, *read_toml(path)) if path.exists() else None


def read_manifest(path: Path) -> tuple[str, dict[str, Record]]:
    """The version, and what was released of each material."""
    fix = "Give the manifest.json of an earlier release."
    try:
        data = json.loads(read_text(path, limits.UNPACKED_BYTES), parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as failure:
        raise error(f"is not valid JSON. {fix}", path, getattr(failure, "lineno", 1)) from None
    if not isinstance(data, dict) or not {"format", "version", "materials"} <= data.keys():
        raise error(f"is not a manifest. {fix}", path, 1)
    manifest = validate(ManifestFile, data, Origin(path))
    return manifest.version, {
        id: _record(
            id,
            {key: entry[key] for key in RecordFile.model_fields if key in entry},
            Origin(path, cells={(): id}),
        )
        for id, entry in manifest.materials.items()
    }


def _record(id: str, data: dict[str, Any], origin: Origin) -> Record:
    if isinstance(data.get("inputs"), dict) and isinstance(data.get("figures"), dict):
        data["inputs"]["sizes"] = list(data["figures"])
    file = validate(RecordFile, data, origin)
    inputs = file.inputs.material(id, origin)
    names = figure_names(inputs)
    figures: Figures = {}
    for size, row in file.figures.items():
        if len(row) != len(names):
            message = f"{size} needs {len(names)} figures: {', '.join(names)}. Restore the record."
            raise TorquesheetError(origin.problem(("figures", size), message))
        figures[parse_size(size)[0]] = tuple(row)
    return Record(inputs, figures, Approval(file.by, str(file.date or "") or None, file.source))

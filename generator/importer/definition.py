"""The definition and the record that an audited sheet becomes."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from generator.errors import Origin, Problem, TorquesheetError, error
from generator.files.names import folded
from generator.files.project import SCHEMA_FILE
from generator.files.toml_text import toml_pairs
from generator.importer.audit import Audit
from generator.model.material import Material
from generator.model.sizes import PUBLISHED_SIZES
from generator.readers.definitions import ids_in, read_definitions
from generator.review.reading import record_path
from generator.review.writing import bands_data, inputs_data, present, record_toml


def imported_files(audit: Audit, materials: Path, force: bool) -> dict[Path, bytes]:
    id = audit.material.id
    existing = ids_in(materials).get(folded(id))
    path = existing or materials / f"{id}.toml"
    if path.suffix.lower() != ".toml":
        raise error(f"has a row for {id} already. Delete that row to import the sheet.", path)
    material = replace(audit.material, origin=Origin(path))
    if existing:
        material = _with_doubts_of(path, material)
    if audit.unexplained:
        doubt = f"The imported sheet does not add up, as at {audit.unexplained[0]}."
        material = replace(
            material, open_question=f"{material.open_question or ''} {doubt}".strip()
        )
    files = {path: definition_toml(material).encode()}
    if audit.approves:
        files[record_path(material)] = record_toml(audit.record).encode()
    if not force and (taken := [file for file in files if file.exists()]):
        fix = "exists already, so nothing was imported. Use --force to replace it."
        raise TorquesheetError(*(Problem(fix, file) for file in taken))
    return files


def _with_doubts_of(path: Path, material: Material) -> Material:
    """What is never printed cannot be on the sheet, so it is kept while the yield is the same."""
    with suppress(TorquesheetError):
        for entry in read_definitions(path).entries:
            if (old := entry.material()).yield_strength == material.yield_strength:
                return replace(
                    material,
                    tensile_strength=old.tensile_strength,
                    source=old.source or material.source,
                    open_question=old.open_question or material.open_question,
                )
    return material


def definition_toml(material: Material) -> str:
    data = inputs_data(material) | present(
        tensile_strength=bands_data(material.tensile_strength),
        sizes=material.sizes != PUBLISHED_SIZES and list(map(str, material.sizes)),
        notes=list(material.notes),
        assumptions=list(material.assumptions),
        disclaimer=material.disclaimer,
        source=material.source,
        open_question=material.open_question,
    )
    k = data.pop("k")
    return f"#:schema ./{SCHEMA_FILE}\nformat = 1\n{toml_pairs(data)}\n[k]\n{toml_pairs(k)}"

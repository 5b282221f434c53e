"""Gives a project the cautions that it has missed, as no upgrade changes what `init` copied."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from generator.datasheet.definitions.folder import read_definitions
from generator.datasheet.engineering.material import Material, overlapping
from generator.files.names import folded
from generator.files.project import MATERIALS, PACKAGED, with_drafts


def with_packaged_caution(material: Material) -> Material:
    """A definition that shares a strength with the packaged one shares its caution too.

    An engineer who has written another caution or a `yield_basis` has dealt with the matter.
    """
    if material.caution or material.yield_basis:
        return material
    packaged = _packaged_with_a_caution(folded(material.id))
    if packaged is None:
        return material
    strengths = overlapping(material.yield_strength, packaged.yield_strength)
    if any(own == cautioned for own, cautioned in strengths):
        return replace(material, caution=packaged.caution, has_packaged_caution=True)
    return material


def _packaged_with_a_caution(id: str) -> Material | None:
    file = _packaged_files().get(id)
    if file is None or b"caution" not in file.read_bytes():  # far quicker than to parse it
        return None
    for entry in read_definitions(file).entries:
        if entry.data.get("caution"):
            return entry.material()
    return None


@cache
def _packaged_files() -> dict[str, Path]:
    """Return each packaged definition's file by its id."""
    folders = with_drafts(PACKAGED / MATERIALS)
    return {folded(file.stem): file for folder in folders for file in folder.glob("*.toml")}

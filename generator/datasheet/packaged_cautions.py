"""Finds the cautions that a project has missed, as no upgrade changes what `init` copied."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from generator.datasheet.definitions.folder import read_definitions
from generator.datasheet.engineering.material import Material, overlapping
from generator.errors import Problem
from generator.files.names import folded
from generator.files.project import MATERIALS, PACKAGED, with_drafts
from generator.files.toml_text import toml_value


def missed_caution(material: Material) -> Iterator[Problem]:
    """Warn of a definition that shares a strength with the packaged one, but not its caution.

    An engineer who has written another caution or a `yield_basis` has dealt with the matter.
    """
    if material.caution or material.yield_basis:
        return
    packaged = _packaged_with_a_caution(folded(material.id))
    if packaged is None:
        return
    for own, cautioned in overlapping(material.yield_strength, packaged.yield_strength):
        if own == cautioned:
            message = (
                f"the packaged {packaged.name} has a caution at {cautioned}, which your sheets "
                "do not print. Correct the yield, or add this beside it: "
                f"caution = {toml_value(packaged.caution)}"
            )
            yield material.origin.problem(("yield_strength",), message).as_warning()
            return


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

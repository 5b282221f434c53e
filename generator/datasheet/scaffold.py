"""The files that give a user a start."""

from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.datasheet.definitions.definitions import ids_in
from generator.datasheet.definitions.folder import definition_files
from generator.datasheet.definitions.matching import listed_matches
from generator.datasheet.definitions.projects import project_above
from generator.datasheet.engineering.reference import TRANSCRIBED, ListedGrade, Minimum
from generator.datasheet.request import parse_option
from generator.errors import error, shown
from generator.extract.text import one_line
from generator.files.names import check_id, folded, same_name, slug
from generator.files.output import write_files
from generator.files.project import (
    MATERIALS,
    PACKAGED,
    SCHEMA_FILE,
    TEMPLATES,
    Project,
    with_drafts,
)
from generator.files.toml_text import toml_value

_NEW = """\
#:schema ./{schema}
# Fill in the {to_fill}, then run: torquesheet check {id}
format = 1
name = {name}
{given}

{optional}

[k]  # the nut factor of each condition: one torque column each
# Dry = 0.20
# Lubricated = 0.13
"""
# A required key stays empty until it is filled in, as a made-up value could reach a sheet.
_REQUIRED = {
    "standard": 'standard = ""        # what sets the minimum strength, as in "ASTM B 637"',
    "yield_strength": 'yield_strength = ""  # with its unit: ksi, psi, MPa or N/mm²',
}
_OPTIONAL = {
    "uns": '"N07001"                  # or a list',
    "aliases": '["2.4654"]            # further names that find it',
    "tensile_strength": '"185 ksi"    # checked against the yield',
    "lubricant": '"machine oil"       # named in the assumptions',
    "sizes": '["UNC", "1/2-20", "M12"]',
    "method": '{ preload = "50%", area = "root" }',
    "notes": '["A further numbered assumption."]',
    "caution": '"What the reader must see. Printed in a box above the figures."',
    "source": '"Where the strength came from. Not printed."',
    "open_question": '"A doubt. Given as a warning, and not printed."',
}


class NewDefinition(NamedTuple):
    """What `new` has written."""

    path: Path
    filled: list[str]  # the keys that came from the reference table
    to_fill: str  # what the user must still give, as in `yield strength and K`


def init(folder: Path) -> tuple[int, int]:
    """Copy the packaged materials and templates. Return how many were written, and kept.

    A project that has a definition gets none of ours, which it may have withdrawn or corrected.
    """
    sources = [PACKAGED / MATERIALS / SCHEMA_FILE, *(PACKAGED / TEMPLATES).glob("*")]  # no fonts
    if not any(map(definition_files, with_drafts(folder / MATERIALS))):
        outer = project_above(folder)
        if outer:
            raise error(
                f"is inside the project {shown(outer)}, and would have none of its corrections. "
                "Work in that project, or choose a folder outside it.",
                folder.absolute(),
            )
        sources += (PACKAGED / MATERIALS).rglob("*")
    files = {folder / MATERIALS / ".gitignore": b".torquesheet-*.tmp\n"}  # as a killed run leaves
    for source in sorted(sources):
        if source.is_file() and not source.name.startswith((".", "~$")):
            files[folder / source.relative_to(PACKAGED)] = source.read_bytes()
    written = write_files({path: data for path, data in files.items() if not path.exists()})
    return len(written), len(files) - len(written)


def new_definition(project: Project, name: str) -> NewDefinition:
    """Write a definition with what the reference table knows of the alloy, and never a K."""
    name = parse_option("name", one_line, name, limits.HEADING)
    id = parse_option("name", check_id, slug(name))
    existing = ids_in(project.own_materials).get(folded(id))
    if existing:
        raise error(f"defines {id} already. Edit it, or choose another name.", existing)
    grades = _grades_called(name)
    known = _known_of(grades)
    text = _NEW.format(
        schema=SCHEMA_FILE,
        to_fill=_to_fill(known),
        id=id,
        name=toml_value(name),
        given="\n".join([*_given_lines(known), *_choices(grades)]),
        optional="\n".join(_optional_lines(known)),
    )
    path = project.own_materials / f"{id}.toml"
    add_to_materials(project, {path: text.encode()})
    return NewDefinition(path, list(known), _to_fill(known))


def add_to_materials(project: Project, files: dict[Path, bytes]) -> None:
    """Write the files, and the schema that a definition's first line names unless it is there."""
    schema = project.own_materials / SCHEMA_FILE
    if not schema.exists():
        files = files | {schema: (PACKAGED / MATERIALS / SCHEMA_FILE).read_bytes()}
    write_files(files)


def _to_fill(known: dict[str, object]) -> str:
    missing = [key.replace("_", " ") for key in _REQUIRED if key not in known]
    return f"{', '.join(missing)} and K" if missing else "K"


def _given_lines(known: dict[str, object]) -> list[str]:
    """Return a line for each key that is known, and an empty one for each other required key."""
    lines = [f"{key} = {toml_value(value)}" for key, value in known.items()]
    return lines + [line for key, line in _REQUIRED.items() if key not in known]


def _optional_lines(known: dict[str, object]) -> list[str]:
    return [f"# {key} = {example}" for key, example in _OPTIONAL.items() if key not in known]


def _grades_called(name: str) -> list[ListedGrade]:
    """Return the table's conditions of the one alloy that the name means, if it means one.

    A name with no number in it must be the alloy's whole name: `Nickel` is not Nickel 200.
    """
    grades = listed_matches(name)
    if not any(map(str.isdigit, name)):
        grades = [grade for grade in grades if same_name(grade.alloy, name)]
    if len({grade.alloy for grade in grades}) != 1:
        return []
    return grades


def _known_of(grades: list[ListedGrade]) -> dict[str, object]:
    """Return the keys that the table can fill. Among several conditions it chooses none."""
    if not grades:
        return {}
    grade = grades[0]
    known: dict[str, object] = {"uns": grade.uns[0] if len(grade.uns) == 1 else list(grade.uns)}
    if len(grades) > 1:
        return known
    if grade.standard:
        condition = f" ({grade.condition})" if grade.condition else ""
        known["standard"] = grade.standard + condition
    if grade.minimums:
        known["yield_strength"] = _bands(grade, [each.yield_ksi for each in grade.minimums])
        tensile_strengths = [each.tensile_ksi for each in grade.minimums if each.tensile_ksi]
        if len(tensile_strengths) == len(grade.minimums):
            known["tensile_strength"] = _bands(grade, tensile_strengths)
        known["source"] = f"{grade.minimums[0].source}; {TRANSCRIBED}"
    return known


def _bands(grade: ListedGrade, strengths_ksi: list[int]) -> object:
    """Return a strength as a definition writes it: one value for every size, or else its bands."""
    if grade.minimums[0].up_to is None:
        return f"{strengths_ksi[0]} ksi"
    bands = []
    for minimum, ksi in zip(grade.minimums, strengths_ksi, strict=True):
        limit = {"up_to": minimum.up_to.label} if minimum.up_to else {}
        bands.append(limit | {"value": f"{ksi} ksi"})
    return bands


def _choices(grades: list[ListedGrade]) -> list[str]:
    """List the table's conditions as comments, where the name has left several open."""
    if len(grades) < 2:
        return []
    lines = [f"# The reference table has these yields ({TRANSCRIBED}):"]
    for grade in grades:
        which = ", ".join(filter(None, [grade.standard, grade.condition]))
        strengths = ", ".join(map(_strength, grade.minimums))
        lines.append(f"#   {which}: {strengths}. Source: {grade.minimums[0].source}")
    return lines


def _strength(minimum: Minimum) -> str:
    if minimum.up_to:
        return f"{minimum.yield_ksi} ksi up to {minimum.up_to}"
    return f"{minimum.yield_ksi} ksi"

"""The materials that the user names, validated."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from generator import limits
from generator.errors import Problem, Problems, TorquesheetError, error, shown
from generator.files.names import folded
from generator.files.project import with_drafts
from generator.model.material import Material
from generator.readers.contents import read_definitions
from generator.readers.entry import TOO_MANY, Entry
from generator.readers.search import Search
from generator.readers.validation import FontCheck


def load_materials(
    queries: Sequence[str], folder: Path, problems: Problems, font_check: FontCheck | None = None
) -> list[Material]:
    """The valid materials among those named; with no name, among all in the folder."""
    entries = _chosen(queries, folder, problems)
    if len(entries) > limits.MATERIALS:
        raise error(f"the selection {TOO_MANY}")
    owners: dict[str, Entry] = {}
    for entry in sorted(entries, key=lambda entry: entry.optional):
        owners.setdefault(folded(entry.id), entry)
    materials = []
    for entry in entries:
        own = Problems()
        own.found += _collisions(entry, owners[folded(entry.id)])
        with own.gather():
            material = entry.material(font_check)
            if not (entry.optional and own.found):
                materials.append(material)
        problems.warn(*entry.doubts)
        if entry.optional:
            problems.warn(*map(_left_out, own.found))
        else:
            problems.found += own.found
    problems.warnings = list(dict.fromkeys(problems.warnings))
    return materials


def ids_in(folder: Path) -> dict[str, Path]:
    """The file that defines each id, folded, in a folder and its drafts."""
    ids: dict[str, Path] = {}
    optional: dict[str, Path] = {}
    for found in map(read_definitions, reversed(with_drafts(folder))):
        ids |= {folded(file.stem): file for file in found.unreadable}
        for entry in found.entries:
            (optional if entry.optional else ids)[folded(entry.id)] = entry.origin.file
    return optional | ids


def _chosen(queries: Sequence[str], folder: Path, problems: Problems) -> list[Entry]:
    """Each entry once, however often it is named."""
    search = Search(folder)
    chosen: dict[tuple[Path, str], Entry] = {}
    wanted: Sequence[str | None] = queries or [None]
    for query in wanted:
        with problems.gather():
            found = search.read(folder) if query is None else search.find(query)
            if not found.entries and not found.unreadable:
                fix = "Add one with 'torquesheet new NAME', or run 'torquesheet init'."
                empty = Problem(f"holds no definitions. {fix}", Path(query or folder))
                raise TorquesheetError(empty, *map(Problem.as_warning, found.all_doubts))
            problems.warn(*found.all_doubts)
            problems.found += found.mistakes
            for entry in found.entries:
                chosen[entry.origin.file.resolve(), entry.origin.cells.get((), "")] = entry
    return list(chosen.values())


def _collisions(entry: Entry, owner: Entry) -> Iterable[Problem]:
    if owner is not entry and entry.id:
        place = f"{shown(owner.origin.file)}:{owner.origin.lines.get((), 1)}"
        message = f"the id {entry.id!r} collides with {owner.id!r} at {place}. Rename one."
        yield entry.origin.problem(("id",), message)


def _left_out(mistake: Problem) -> Problem:
    return replace(mistake, message=f"{mistake.message} Until then, the row is left out.")

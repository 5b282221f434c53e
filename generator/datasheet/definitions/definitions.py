"""The materials that the user names: found among the project's files, and validated."""

import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.datasheet.definitions import matching
from generator.datasheet.definitions.entry import TOO_MANY, Entry
from generator.datasheet.definitions.folder import SUFFIXES, Definitions, read_definitions
from generator.datasheet.definitions.packaged_cautions import with_packaged_caution
from generator.datasheet.definitions.validation import FontCheck
from generator.datasheet.engineering.material import Material
from generator.errors import Problem, Problems, TorquesheetError, error, quoted, shown
from generator.files.names import folded
from generator.files.project import with_drafts

_MOST_LISTED = 20


class Loaded(NamedTuple):
    """The materials that were asked for, and every definition that was read to find them."""

    materials: list[Material]
    read: list[Entry]


def load_materials(
    queries: Sequence[str], folder: Path, problems: Problems, font_check: FontCheck | None = None
) -> Loaded:
    """Return the valid materials among those named, or with no name, among all in the folder.

    The mistakes of the others go into `problems`.
    """
    search = _Search(folder)
    entries = _chosen(queries, search, problems)
    if len(entries) > limits.MATERIALS:
        raise error(f"the selection {TOO_MANY}")
    owners: dict[str, Entry] = {}  # of each id
    for entry in entries:
        owners.setdefault(folded(entry.id), entry)
    materials = []
    for entry in entries:
        materials += _validated(entry, owners[folded(entry.id)], problems, font_check)
    problems.warnings = list(dict.fromkeys(problems.warnings))
    return Loaded(materials, [entry for each in search.found.values() for entry in each.entries])


def ids_in(folder: Path) -> dict[str, Path]:
    """Return the file that defines each id, folded, in a folder and its drafts."""
    ids: dict[str, Path] = {}
    for place in reversed(with_drafts(folder)):
        found = read_definitions(place)
        ids |= {folded(file.stem): file for file in found.unreadable}
        ids |= {folded(entry.id): entry.origin.file for entry in found.entries}
    return ids


def _chosen(queries: Sequence[str], search: "_Search", problems: Problems) -> list[Entry]:
    """Return each entry once, however often it is named."""
    chosen: dict[tuple[Path, str], Entry] = {}  # by its file and its row
    wanted: Sequence[str | None] = queries or [None]
    for query in wanted:
        with problems.gather():
            found = search.read(search.folder) if query is None else search.find(query)
            if not found.entries and not found.unreadable:
                fix = "Add one with 'torquesheet new NAME', or run 'torquesheet init'."
                empty = Problem(f"holds no definitions. {fix}", Path(query or search.folder))
                raise TorquesheetError(empty, *map(Problem.as_warning, found.all_doubts))
            problems.warn(*found.all_doubts)
            problems.found += found.mistakes
            for entry in found.entries:
                chosen[entry.origin.file.resolve(), entry.origin.cells.get((), "")] = entry
    return list(chosen.values())


def _validated(
    entry: Entry, owner: Entry, problems: Problems, font_check: FontCheck | None
) -> list[Material]:
    """Return the entry's material, or none. Its mistakes go into `problems`."""
    if owner is not entry and entry.id:
        place = f"{shown(owner.origin.file)}:{owner.origin.lines.get((), 1)}"
        message = f"the id {entry.id!r} collides with {owner.id!r} at {place}. Rename one."
        problems.found.append(entry.origin.problem(("id",), message))
    materials = []
    with problems.gather():
        materials.append(with_packaged_caution(entry.material(font_check)))
    return materials


class _Search:
    """Finds what one word of a command names. It reads each place once, and only if need be."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.places = with_drafts(folder)
        self.found: dict[Path, Definitions] = {}

    def read(self, place: Path) -> Definitions:
        """Return what a file or a folder defines."""
        if place not in self.found:
            self.found[place] = read_definitions(place)
        return self.found[place]

    def find(self, query: str) -> Definitions:
        """Try a file, then an id or a whole name, then a folder, and last some words of a name."""
        path = Path(query)
        if path.suffix.lower() in SUFFIXES and _exists(path):
            return self.read(path)
        for place in self.places:
            found = self._exactly(query, self.read(place))
            if found:
                return found
        for place in (path, self.folder.parent / path, self.folder / path):
            if query and _exists(place):
                return self.read(place)
        return self._loosely(query)

    def _exactly(self, query: str, found: Definitions) -> Definitions | None:
        wanted = folded(" ".join(query.split()))
        with_that_id = [entry for entry in found.entries if folded(entry.id) == wanted]
        broken = {
            file: why for file, why in found.unreadable.items() if folded(file.stem) == wanted
        }
        if with_that_id or broken:
            return Definitions(with_that_id, broken, _doubts_of(with_that_id, found))
        with_that_name = [entry for entry in found.entries if folded(entry.name) == wanted]
        if with_that_name:
            return self._only(with_that_name, f"several materials are named {quoted(query)}")
        return None

    def _loosely(self, query: str) -> Definitions:
        entries = matching.matches(self._index, query)
        if not entries:
            raise self._not_found(query)
        found = self._only(entries, f"several materials match {quoted(query)}")
        [entry] = entries
        others = matching.named(matching.other_grades(entry, query), entry)
        if others:
            raise error(
                f"{quoted(query)} could also mean {', '.join(others)}, for which we have no sheet. "
                f"If you mean {entry.name}, type {quoted(entry.name)}."
            )
        return found

    def _only(self, entries: list[Entry], several: str) -> Definitions:
        """Return the one entry. Several are an error, which begins with the given words."""
        failures = [self.read(e.origin.file.parent).unreadable.get(e.origin.file) for e in entries]
        mistakes = [mistake for each in failures if each for mistake in each.problems]
        if len(entries) > 1:
            raise TorquesheetError(Problem(f"{several}. Use an id: {_listed(entries)}."), *mistakes)
        if mistakes:
            raise TorquesheetError(*mistakes)
        [entry] = entries
        found = self.read(entry.origin.file.parent)
        return Definitions([entry], {}, _doubts_of(entries, found))

    def _not_found(self, query: str) -> TorquesheetError:
        meant = [repr(entry.id) for entry in matching.suggestions(self._index, query)]
        hint = "See 'torquesheet list'."
        if 0 < len(meant) <= 3:
            hint = f"Did you mean {' or '.join(meant)}?"
        searched = list(map(self.read, self.places))
        return TorquesheetError(
            Problem(f"no material, file or folder is called {quoted(query)}. {hint}"),
            *(mistake for found in searched for mistake in found.mistakes),
            *(doubt.as_warning() for found in searched for doubt in found.all_doubts),
        )

    @cached_property
    def _index(self) -> matching.Index:
        return matching.index_entries(*(self.read(place).findable for place in self.places))


def _doubts_of(entries: list[Entry], found: Definitions) -> dict[Path, list[Problem]]:
    return {entry.origin.file: found.doubts[entry.origin.file] for entry in entries}


def _listed(entries: list[Entry]) -> str:
    """List entries by id, and with the file where a draft shares its id."""
    first = entries[:_MOST_LISTED]
    ids = [entry.id for entry in first]
    names = []
    for entry in first:
        is_shared = ids.count(entry.id) > 1
        names.append(f"{entry.id} ({shown(entry.origin.file)})" if is_shared else entry.id)
    if len(entries) > len(first):
        names.append(f"and {len(entries) - len(first):,} more")
    return ", ".join(names)


def _exists(path: Path) -> bool:
    return os.path.lexists(path)  # unlike Path.exists, false for a name too long to be a path

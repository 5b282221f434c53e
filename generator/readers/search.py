"""What one word of a command names: a material, a file or a folder."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path

from generator.errors import Problem, TorquesheetError, quoted, shown
from generator.files.names import folded
from generator.files.project import with_drafts
from generator.readers.contents import Definitions, read_definitions
from generator.readers.entry import Entry
from generator.readers.folder import SUFFIXES
from generator.readers.matching import Index, index_entries, matches, suggestions

_MOST_LISTED = 20


class Search:
    """Reads and indexes each place once, and only if it is needed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.places = with_drafts(folder)
        self.read: Callable[[Path], Definitions] = cache(read_definitions)

    def find(self, query: str) -> Definitions:
        """A file; an id or a name, in the folder and then its drafts; a folder; a loose match."""
        path = Path(query)
        if path.suffix.lower() in SUFFIXES and _exists(path):
            return self.read(path)
        for place in self.places:
            if found := self._exactly(query, self.read(place)):
                return found
        for place in (path, self.folder.parent / path, self.folder / path):
            if query and _exists(place):
                return self.read(place)
        if entries := matches(self._index, query):
            return self._only(entries, f"several materials match {quoted(query)}")
        searched = list(map(self.read, self.places))
        raise TorquesheetError(
            Problem(f"no material, file or folder is called {quoted(query)}. {self._hint(query)}"),
            *(mistake for found in searched for mistake in found.mistakes),
            *(doubt.as_warning() for found in searched for doubt in found.all_doubts),
        )

    def _exactly(self, query: str, found: Definitions) -> Definitions | None:
        wanted = folded(" ".join(query.split()))
        certain = [entry for entry in found.entries if not entry.optional]
        entries = [entry for entry in certain if folded(entry.id) == wanted]
        broken = {file: e for file, e in found.unreadable.items() if folded(file.stem) == wanted}
        if entries or broken:
            return Definitions(entries, broken, _doubts_of(entries, found))
        entries = [entry for entry in certain if folded(entry.name) == wanted]
        return (
            self._only(entries, f"several materials are named {quoted(query)}") if entries else None
        )

    def _only(self, entries: list[Entry], several: str) -> Definitions:
        if len(entries) > 1:
            files = [entry.origin.file for entry in entries]
            broken = (self.read(file.parent).unreadable.get(file) for file in files)
            raise TorquesheetError(
                Problem(f"{several}. Use an id: {_listed(entries)}."),
                *(mistake for failure in broken if failure for mistake in failure.problems),
            )
        [entry] = entries
        found = self.read(entry.origin.file.parent)
        if failure := found.unreadable.get(entry.origin.file):
            raise failure
        return Definitions([replace(entry, optional=False)], {}, _doubts_of(entries, found))

    def _hint(self, query: str) -> str:
        meant = [repr(entry.id) for entry in suggestions(self._index, query)]
        return (
            f"Did you mean {' or '.join(meant)}?"
            if 0 < len(meant) <= 3
            else "See 'torquesheet list'."
        )

    @cached_property
    def _index(self) -> Index:
        return index_entries(*(self.read(place).findable for place in self.places))


def _doubts_of(entries: list[Entry], found: Definitions) -> dict[Path, list[Problem]]:
    return {entry.origin.file: found.doubts[entry.origin.file] for entry in entries}


def _listed(entries: list[Entry]) -> str:
    """By id; or by file, where a draft shares its id."""
    ids = [entry.id for entry in entries[:_MOST_LISTED]]
    names = [
        f"{id} ({shown(entry.origin.file)})" if ids.count(id) > 1 else id
        for id, entry in zip(ids, entries, strict=False)
    ]
    rest = len(entries) - len(ids)
    return ", ".join(names) + (f", and {rest:,} more" if rest else "")


def _exists(path: Path) -> bool:
    return os.path.lexists(path)  # unlike Path.exists, false for a name too long to be a path

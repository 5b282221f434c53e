"""Finds the materials that the user names."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from generator import limits
from generator.errors import (
    Problem,
    Problems,
    TorquesheetError,
    closest,
    did_you_mean,
    error,
    quoted,
    shown,
)
from generator.files.names import folded
from generator.model.material import Material
from generator.readers.entry import Entry
from generator.readers.spreadsheet import read_spreadsheet
from generator.readers.toml import read_toml
from generator.readers.validation import FontCheck

SUFFIXES = (".toml", ".csv", ".xlsx")
DRAFTS = "drafts"

_TOO_MANY = f"holds over {limits.MATERIALS:,} materials, which is the limit. Split it."


@dataclass(frozen=True)
class Definitions:
    """What some files hold, and the files that could not be read."""

    entries: list[Entry]
    unreadable: dict[Path, TorquesheetError]


def load_materials(
    queries: Sequence[str], folder: Path, problems: Problems, font_check: FontCheck | None = None
) -> list[Material]:
    """The valid materials among those named; with no name, among all in the folder."""
    read_at = cache(read_definitions)
    chosen: dict[tuple[Path, str], Entry] = {}
    wanted: Sequence[str | None] = queries or [None]
    for query in wanted:
        with problems.gather():
            found = _find(query, folder, read_at) if query is not None else read_at(folder)
            if not found.entries and not found.unreadable:
                fix = "Add one with 'torquesheet new NAME', or run 'torquesheet init'."
                raise error(f"holds no definitions. {fix}", Path(query or folder))
            problems.found += [p for failure in found.unreadable.values() for p in failure.problems]
            for entry in found.entries:
                chosen[entry.origin.file.resolve(), entry.origin.cells.get((), "")] = entry
    if len(chosen) > limits.MATERIALS:
        raise error(f"the selection {_TOO_MANY}")
    materials = []
    by_id: dict[str, Entry] = {}
    for entry in chosen.values():
        if (first := by_id.setdefault(folded(entry.id), entry)) is not entry and entry.id:
            place = f"{shown(first.origin.file)}:{first.origin.lines.get((), 1)}"
            message = f"the id {entry.id!r} collides with {first.id!r} at {place}. Rename one."
            problems.found.append(entry.origin.problem(("id",), message))
        with problems.gather():
            materials.append(entry.material(font_check))
    return materials


def read_definitions(path: Path) -> Definitions:
    """One file, or the definitions directly in a folder."""
    files = _files_in(path) if path.is_dir() else [path]
    if len(files) > limits.MATERIALS:
        raise error(_TOO_MANY, path)
    found = Definitions([], {})
    for file in files:
        try:
            found.entries.extend(_read(file))
        except TorquesheetError as failure:
            found.unreadable[file] = failure
        if len(found.entries) > limits.MATERIALS:
            raise error(_TOO_MANY, path)
    return found


def ids_in(folder: Path) -> dict[str, Path]:
    """The file that defines each id, folded, in a folder and its drafts."""
    ids: dict[str, Path] = {}
    for found in map(read_definitions, filter(Path.is_dir, [folder / DRAFTS, folder])):
        ids |= {folded(file.stem): file for file in found.unreadable}
        ids |= {folded(entry.id): entry.origin.file for entry in found.entries}
    return ids


def _files_in(folder: Path) -> list[Path]:
    try:
        files = [file for file in folder.iterdir() if _is_definition(file)]
    except OSError as failure:
        raise error(f"cannot be read: {failure.strerror}. Check its permissions.", folder) from None
    return sorted(files, key=lambda file: (folded(file.stem), file.name))


def _is_definition(file: Path) -> bool:
    if file.suffix.lower() not in SUFFIXES or file.name.startswith((".", "~$")) or file.is_dir():
        return False
    return not (file.exists() and getattr(file.stat(), "st_file_attributes", 0) & 2)  # hidden


def _read(file: Path) -> Iterable[Entry]:
    if file.suffix.lower() == ".toml":
        return [Entry(file.stem, *read_toml(file))]
    if file.suffix.lower() in SUFFIXES:
        return read_spreadsheet(file)
    fix = "Save it as .toml, .csv or .xlsx; for an old sheet, use 'torquesheet import'."
    raise error(f"is not a definition. {fix}", file)


def _find(query: str, folder: Path, read_at: Callable[[Path], Definitions]) -> Definitions:
    """A file; else an id or a name, in the folder and then in its drafts; else a folder."""
    path = Path(query)
    if path.suffix.lower() in SUFFIXES and _exists(path):
        return read_at(path)
    wanted = folded(" ".join(query.split()))
    searched = []
    for place in filter(Path.is_dir, [folder, folder / DRAFTS]):
        searched.append(found := read_at(place))
        entries = [entry for entry in found.entries if folded(entry.id) == wanted]
        broken = {file: e for file, e in found.unreadable.items() if folded(file.stem) == wanted}
        if entries or broken:
            return Definitions(entries, broken)
        entries = [entry for entry in found.entries if folded(entry.name) == wanted]
        if len(entries) > 1:
            ids = ", ".join(entry.id for entry in entries)
            raise error(f"several materials are named {quoted(query)}. Use an id: {ids}.")
        if entries:
            return Definitions(entries, {})
    for place in (path, folder.parent / path, folder / path):
        if query and _exists(place):
            return read_at(place)
    known = [name for found in searched for e in found.entries for name in (e.name, e.id) if name]
    hint = did_you_mean(query, known) if closest(query, known) else "See 'torquesheet list'."
    raise TorquesheetError(
        Problem(f"no material, file or folder is called {quoted(query)}. {hint}"),
        *(p for found in searched for e in found.unreadable.values() for p in e.problems),
    )


def _exists(path: Path) -> bool:
    return os.path.lexists(path)  # unlike Path.exists, false for a name too long to be a path

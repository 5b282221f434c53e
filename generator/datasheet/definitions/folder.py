"""What a file or a folder defines, and which of its files only look like definitions."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from generator import limits
from generator.datasheet.definitions.entry import TOO_MANY, Entry
from generator.datasheet.definitions.lists import is_private
from generator.datasheet.definitions.toml import read_toml
from generator.errors import Origin, Problem, TorquesheetError, error
from generator.extract.text import read_text
from generator.files.names import folded

SUFFIXES = (".toml", ".csv", ".xlsx")
# In a folder these are often an old copy of the list, whose figures must not come back.
ONLY_WHEN_NAMED = (".xlsm", ".xls", ".ods")

# One of our suffixes with more after it, as in `b.toml.txt`, or that of a similar format.
_LOOKALIKE = re.compile(r"\.(toml|csv|xlsx)\b|\.(tml|tsv|xls[bm]?|xlt[xm]?|f?ods|numbers)$", re.I)
_HIDDEN_ON_WINDOWS = 2  # a bit of a file's attributes


@dataclass(frozen=True)
class Definitions:
    """What some files hold, the files that could not be read, and the doubts about each file."""

    entries: list[Entry]
    unreadable: dict[Path, TorquesheetError]
    doubts: dict[Path, list[Problem]] = field(default_factory=dict)

    @cached_property
    def findable(self) -> list[Entry]:
        """The entries, and one for each unreadable file, so that no other is taken for it."""
        return self.entries + list(map(_stand_in, self.unreadable))

    @property
    def mistakes(self) -> list[Problem]:
        """Why each unreadable file could not be read."""
        return [problem for failure in self.unreadable.values() for problem in failure.problems]

    @property
    def all_doubts(self) -> list[Problem]:
        """The doubts about all of the files."""
        return [doubt for doubts in self.doubts.values() for doubt in doubts]


def read_definitions(path: Path) -> Definitions:
    """Read one file, or the definitions directly in a folder."""
    found = Definitions([], {})
    files = [path]
    if path.is_dir():
        files = definition_files(path)
        for file in _visible_files(path, _is_lookalike):
            found.doubts[file] = [Problem(f"is not read. {_how_to_use(file)}", file)]
    if len(files) > limits.MATERIALS:
        raise error(TOO_MANY, path)
    for file in files:
        try:
            entries, doubts = _read_file(file)
        except TorquesheetError as failure:
            found.unreadable[file] = failure
            continue
        found.entries.extend(entries)
        found.doubts[file] = doubts
        if len(found.entries) > limits.MATERIALS:
            raise error(TOO_MANY, path)
    return found


def definition_files(folder: Path) -> list[Path]:
    """Return the files directly in the folder that are read, in the order of reading."""
    return _visible_files(folder, lambda file: file.suffix.lower() in SUFFIXES)


def _read_file(file: Path) -> tuple[list[Entry], list[Problem]]:
    if file.suffix.lower() == ".toml":
        data, origin = read_toml(file)
        return [Entry(file.stem, data, origin)], []
    if file.suffix.lower() in (*SUFFIXES, *ONLY_WHEN_NAMED):
        from generator.datasheet.definitions.lists.list_file import read_list

        return read_list(file)
    fix = "Save it as .toml, .csv or .xlsx; for an old sheet, use 'torquesheet import'."
    raise error(f"is not a definition. {fix}", file)


def _stand_in(file: Path) -> Entry:
    text = ""
    with suppress(TorquesheetError):
        text = read_text(file) or file.stem
    return Entry(file.stem, {}, Origin(file), unreadable_text=text)


def _is_lookalike(file: Path) -> bool:
    """Whether the file seems meant as a definition, but is not read."""
    if file.suffix.lower() in SUFFIXES or is_private(file.name):
        return False
    return bool(_LOOKALIKE.search(file.name))


def _how_to_use(file: Path) -> str:
    to_use = "Save it with a name that ends in .toml, .csv or .xlsx."
    if file.suffix.lower() in ONLY_WHEN_NAMED:
        to_use = "Save it as .xlsx, or name it in the command."
    return f"{to_use} If it is not for the sheets, move it, or add (private) to its name."


def _visible_files(folder: Path, wanted: Callable[[Path], bool]) -> list[Path]:
    try:
        named = filter(wanted, folder.iterdir())
        files = [file for file in named if not file.is_dir() and not _is_hidden(file)]
    except OSError as failure:
        raise error(f"cannot be read: {failure.strerror}. Check its permissions.", folder) from None
    return sorted(files, key=lambda file: (folded(file.stem), file.name))


def _is_hidden(file: Path) -> bool:
    if file.name.startswith((".", "~$")):  # the second is Excel's lock file
        return True
    attributes = getattr(file.stat(), "st_file_attributes", 0) if file.exists() else 0
    return bool(attributes & _HIDDEN_ON_WINDOWS)

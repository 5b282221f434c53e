"""All the definitions of a project and its drafts, ready to be searched by any name."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.folder import Definitions, definition_files, read_definitions
from generator.datasheet.definitions.matching import Index, index_entries, matches
from generator.datasheet.definitions.packaged_cautions import with_packaged_caution
from generator.datasheet.engineering.material import Material
from generator.errors import Problem, Problems
from generator.files.names import folded
from generator.files.project import with_drafts

Signature = tuple[int, ...]  # changes when a file or a folder does


@dataclass(frozen=True)
class Stock:
    """The definitions as they were at one moment, each file with its signature then."""

    folders: dict[Path, Signature]
    files: dict[Path, tuple[Signature, Definitions]]

    @cached_property
    def index(self) -> Index:
        """What finds an entry by a name. A broken file stands in it too."""
        places: dict[Path, list[Entry]] = {folder: [] for folder in self.folders}
        for file, (_, found) in self.files.items():
            places[file.parent] += found.findable
        return index_entries(*places.values())

    @cached_property
    def lists(self) -> list[Path]:
        """The files that may each define any number of materials."""
        return [file for file in self.files if file.suffix.lower() != ".toml"]

    @property
    def mistakes(self) -> list[Problem]:
        """Why each unreadable file could not be read."""
        return [each for _, found in self.files.values() for each in found.mistakes]

    def with_id(self, id: str) -> list[Entry]:
        """Return the entries that have this id. More than one is a mistake."""
        return [entry for entry in matches(self.index, id) if folded(entry.id) == folded(id)]

    def material(self, entry: Entry) -> Material:
        """Return the entry's material, or raise the mistakes of its file."""
        problems = Problems()
        _, its_file = self.files[entry.origin.file]
        problems.found += its_file.mistakes
        if len(self.with_id(entry.id)) > 1:
            message = f"the id {entry.id!r} is defined twice. Rename one."
            problems.found.append(entry.origin.problem(("id",), message))
        problems.raise_any()
        return with_packaged_caution(entry.material())


def read_stock(materials: Path, earlier: Stock | None = None) -> Stock:
    """Read a materials folder. What has not changed since an earlier reading is not read again."""
    known = earlier.files if earlier else {}
    folders = folder_signatures(materials)
    files = {}
    for folder in folders:
        for file in definition_files(folder):
            now = signature(file)
            is_unchanged = file in known and known[file][0] == now
            files[file] = known[file] if is_unchanged else (now, read_definitions(file))
    if earlier and (folders, files) == (earlier.folders, known):
        return earlier  # with its index already made
    return Stock(folders, files)


def folder_signatures(materials: Path) -> dict[Path, Signature]:
    """Return the signature of the materials folder, and of its drafts."""
    return {folder: signature(folder) for folder in with_drafts(materials)}


def signature(path: Path) -> Signature:
    """Return what changes when the file does. A missing file has an empty signature."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino

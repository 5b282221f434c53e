"""Finds the project: as named, else upward from the current folder, as git does."""

import os
from pathlib import Path

from generator.datasheet.definitions.folder import read_definitions
from generator.datasheet.definitions.schema import REQUIRED
from generator.errors import TorquesheetError, error
from generator.files.project import (
    APPROVED,
    MATERIALS,
    SCHEMA_FILE,
    TEMPLATES,
    Project,
    with_drafts,
)

VARIABLE = "TORQUESHEET_PROJECT"


def find_project(named: Path | None = None, may_be_empty: bool = False) -> Project:
    """Return the project. Where its materials are is decided here, once for the whole run."""
    root = named or os.environ.get(VARIABLE)
    if root:
        return _named_project(Path(root), may_be_empty).settled()
    above = None if MATERIALS.is_dir() else project_above(Path.cwd())
    if above is None:
        return Project(Path(), TEMPLATES).settled()
    templates = TEMPLATES if TEMPLATES.is_dir() else above / TEMPLATES
    return Project(above, templates).settled()


def project_above(folder: Path) -> Path | None:
    """Return the nearest project that the folder lies within, if there is one."""
    for parent in folder.resolve().parents:
        if _is_ours(parent / MATERIALS):
            return parent
    return None


def _named_project(root: Path, may_be_empty: bool) -> Project:
    fix = "Name the folder that holds materials/."
    if not root.is_dir():
        raise error(f"is not a folder, so it cannot be the project. {fix}", root)
    is_empty = not (root / MATERIALS).is_dir() and not (root / TEMPLATES).is_dir()
    if is_empty and not may_be_empty:
        raise error(f"is not a project. {fix} Or run 'torquesheet init' there.", root)
    return Project(root, root / TEMPLATES)


def _is_ours(materials: Path) -> bool:
    """Many folders are called materials. Ours holds our schema, a record or a definition."""
    try:
        return materials.is_dir() and (_has_our_files(materials) or _has_a_definition(materials))
    except (OSError, TorquesheetError):
        return False


def _has_our_files(materials: Path) -> bool:
    files = [materials / SCHEMA_FILE, *(materials / APPROVED).glob("*.toml")]
    return any(file.is_file() and b"yield_strength" in file.read_bytes() for file in files)


def _has_a_definition(materials: Path) -> bool:
    for folder in with_drafts(materials):
        if any(entry.data.keys() >= set(REQUIRED) for entry in read_definitions(folder).entries):
            return True
    return False

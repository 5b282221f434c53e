"""Writes the record of an engineer's review."""

import datetime
from pathlib import Path

from generator.errors import error, shown
from generator.files.names import folded
from generator.files.output import write_files
from generator.files.project import is_packaged
from generator.model.material import Material
from generator.model.record import Approval, record_of
from generator.pipeline.options import parse_option
from generator.readers.definitions import ids_in
from generator.readers.text import one_line
from generator.review.reading import record_path
from generator.review.writing import record_toml


def approval_by(name: str) -> Approval:
    return Approval(parse_option("--by", one_line, name), datetime.date.today().isoformat())


def writable_record(material: Material) -> Path:
    """Where its record belongs, unless that place is not this definition's to write."""
    if is_packaged(path := record_path(material)):
        raise error(
            f"{material.id} is part of the installed package, which is never written to. "
            "Run 'torquesheet init' for a copy, and approve that."
        )
    rival = ids_in(path.parents[1]).get(folded(material.id))
    if rival and not rival.samefile(material.origin.file):
        raise error(f"has the same id, and {shown(path)} is its record. Rename one of them.", rival)
    return path


def approve(material: Material, approval: Approval, path: Path) -> None:
    write_files({path: record_toml(record_of(material, approval)).encode()})

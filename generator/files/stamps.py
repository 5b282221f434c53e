"""The id and revision in a finished file's metadata, found without parsing the file."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote
from zipfile import ZipFile

from generator import limits

_STAMP = re.compile(r"torquesheet:([\w%.~-]+):(?:revision-(\d{1,9})|draft):([0-9a-f]{8})")


class Stamp(NamedTuple):
    id: str
    revision: int | None  # none for a draft
    fingerprint: str  # of the definition, before any option

    def __str__(self) -> str:
        id = quote(self.id, safe="").replace("--", "-%2D")  # which may not stand in a comment
        issue = f"revision-{self.revision}" if self.revision else "draft"
        return f"torquesheet:{id}:{issue}:{self.fingerprint}"


def keywords(stamps: Iterable[Stamp]) -> str:
    return " ".join(map(str, stamps))


def read_stamps(path: Path) -> list[Stamp]:
    """None where the file is missing, damaged or not ours."""
    try:
        if path.suffix.lower() == ".xlsx":
            with ZipFile(path) as archive, archive.open("docProps/core.xml") as part:
                data = part.read(limits.SHEET_BYTES)
        else:
            with path.open("rb") as file:
                data = file.read(limits.UNPACKED_BYTES)
    except Exception:  # zipfile raises all kinds on a damaged file
        return []
    found = dict.fromkeys(_STAMP.findall(data.decode("latin-1")))
    return [Stamp(unquote(id), int(number or 0) or None, digest) for id, number, digest in found]

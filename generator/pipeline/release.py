"""The release bundle: approved sheets, a manifest, notes, checksums and one zip."""

import datetime
import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from generator.documents.edition import Edition
from generator.errors import Problem, TorquesheetError, error, quoted
from generator.files.archive import zipped
from generator.files.output import write_files
from generator.files.project import Project
from generator.model.record import record_of
from generator.pipeline.order import prepare
from generator.pipeline.release_notes import release_notes
from generator.pipeline.request import Request
from generator.renderers import FORMATS
from generator.review.reading import APPROVED, read_manifest
from generator.review.status import Candidate
from generator.review.writing import record_data
from generator.version import __version__

MANIFEST, CHECKSUMS, NOTES = "manifest.json", "SHA256SUMS", "RELEASE_NOTES.md"


@dataclass(frozen=True)
class Release:
    """What was written, and what was left out."""

    materials: list[str]
    files: list[str]
    drafts: list[str]
    elsewhere: list[str]  # approved, but not directly in materials/
    warnings: list[Problem]


def release(
    project: Project, version: str, date: datetime.date | None, folder: Path, previous: Path | None
) -> Release:
    date = date or _source_date()
    day = date.isoformat() if date else None
    order = prepare(
        Request(project, formats=tuple(FORMATS), catalog=True, version=version, date=day)
    )
    candidates = order.selection.candidates
    released = replace(order.selection, candidates=_releasable(candidates))
    files = dict(replace(order, selection=released).files())
    if previous:
        if any(name.lower() == NOTES.lower() for name in files):
            raise error(f"a material's sheet would replace {NOTES}. Rename the material.")
        materials = [each.material for each in released.candidates]
        files[NOTES] = release_notes(version, materials, *read_manifest(previous)).encode()
    files[MANIFEST] = _manifest(candidates, order.press.edition, files)
    bundled = {**files, CHECKSUMS: _checksums(files)}
    files[f"torque-tables-{version}.zip"] = zipped(sorted(bundled.items()))
    files[CHECKSUMS] = _checksums(files)
    write_files({folder / name: data for name, data in files.items()})
    recorded = {file.stem for file in (project.materials / APPROVED).glob("[!.]*.toml")}
    return Release(
        materials=[each.material.id for each in released.candidates],
        files=list(files),
        drafts=[each.material.id for each in candidates if not each.approved],
        elsewhere=sorted(recorded - {each.material.id for each in candidates}),
        warnings=[*released.warnings, *_strangers(folder, files)],
    )


def _strangers(folder: Path, files: Mapping[str, bytes]) -> list[Problem]:
    others = sorted(path.name for path in folder.glob("[!.]*") if path.name not in files)
    message = f"not part of this release: {', '.join(others)}"
    return [Problem(message, folder).as_warning()] if others else []


def _source_date() -> datetime.date | None:
    if not (seconds := os.environ.get("SOURCE_DATE_EPOCH")):
        return None
    try:
        return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC).date()
    except (ValueError, OverflowError, OSError):
        fix = "Set it to whole seconds since 1970, or unset it."
        raise error(f"SOURCE_DATE_EPOCH is {quoted(seconds)}. {fix}") from None


def _releasable(candidates: Sequence[Candidate]) -> list[Candidate]:
    lapsed = [
        Problem(
            f"{each.material.id} no longer matches its approved record. "
            f"See 'torquesheet diff {each.material.id}', then approve it or undo the change.",
            each.material.origin.file,
        )
        for each in candidates
        if each.record and not each.approved
    ]
    if lapsed:
        raise TorquesheetError(*lapsed)
    if not any(each.approved for each in candidates):
        raise error("no material is approved, so there is nothing to release. See 'approve'.")
    return [each for each in candidates if each.approved]


def _manifest(
    candidates: Sequence[Candidate], edition: Edition, files: Mapping[str, bytes]
) -> bytes:
    """Decimals are written as text, since a JSON number would lose the digits of 0.0580."""
    materials = {
        each.material.id: {"status": each.status}
        | record_data(record_of(each.material, each.record.approval))
        for each in candidates
        if each.record
    }
    manifest = {
        "format": 1,
        "version": edition.version,
        **({"date": edition.date} if edition.date else {}),
        "torquesheet": __version__,
        "materials": materials,
        "drafts_left_out": [each.material.id for each in candidates if not each.approved],
        "files": {name: hashlib.sha256(files[name]).hexdigest() for name in sorted(files)},
    }
    return (json.dumps(manifest, indent=2, ensure_ascii=False, default=str) + "\n").encode()


def _checksums(files: Mapping[str, bytes]) -> bytes:
    lines = (f"{hashlib.sha256(files[name]).hexdigest()}  {name}\n" for name in sorted(files))
    return "".join(lines).encode()

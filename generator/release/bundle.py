"""The release bundle: approved sheets, an index, a manifest, notes, checksums and one zip."""

import datetime
import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from generator.catalog.plan import with_catalog
from generator.datasheet.approval.record import Record, Revision, revision_of
from generator.datasheet.approval.records import (
    Manifest,
    parse_manifest,
    present,
    read_manifest,
    records_in,
    revision_data,
)
from generator.datasheet.approval.status import Candidate
from generator.datasheet.formats import FORMATS
from generator.datasheet.plan import Plan, make_plan
from generator.datasheet.request import Request
from generator.datasheet.sheet.templating import template_wording
from generator.errors import Problem, TorquesheetError, error, quoted
from generator.files.archive import zipped
from generator.files.names import folded
from generator.files.output import write_files
from generator.files.project import Project
from generator.release.history import refuse_a_used_version, refuse_rewritten_history
from generator.release.index import add_pages
from generator.release.notes import release_notes
from generator.version import __version__

MANIFEST, CHECKSUMS = "manifest.json", "SHA256SUMS"


@dataclass(frozen=True)
class Release:
    """What was written, and what was left out."""

    materials: list[str]
    files: list[str]
    drafts: list[str]
    elsewhere: list[str]  # approved, but not directly in materials/
    warnings: list[Problem]
    notes: list[Problem]


def release(
    project: Project, version: str, date: datetime.date | None, folder: Path, previous: Path | None
) -> Release:
    """Write the approved sheets and all that goes with them, or nothing if a check fails."""
    date = date or _source_date()
    day = date.isoformat() if date else None
    request = Request(project, formats=tuple(FORMATS), version=version, date=day)
    everything = make_plan(request)
    plan = with_catalog(replace(everything, candidates=_releasable(everything.candidates)))
    drafts = [each.material.id for each in everything.candidates if not each.approved]
    manifest = Manifest(version, _revisions(plan.candidates), template_wording(project.templates))
    before = _checked_against(previous, manifest, plan) if previous else None
    bundle = folder / f"torque-tables-{version}.zip"
    _check_against_the_folder(bundle, manifest, plan)

    files = dict(plan.files())
    notes = release_notes(manifest, before, _records(plan)) if before else None
    renamings = add_pages(files, plan, notes)
    files[MANIFEST] = _manifest_json(manifest, day, files)
    bundled = {**files, CHECKSUMS: _checksums(files)}
    # A web server gives this date to browsers, which keep a file for a tenth of its age.
    today = datetime.datetime.now(datetime.UTC).date()
    files[bundle.name] = zipped(sorted(bundled.items()), date or today)
    files[CHECKSUMS] = _checksums(files)
    withdrawn = _no_longer_released(folder, files)
    write_files({folder / name: data for name, data in files.items()}, withdrawn)
    return Release(
        materials=list(manifest.materials),
        files=list(files),
        drafts=drafts,
        elsewhere=_approved_elsewhere(everything),
        warnings=[*plan.warnings, *_strangers(folder, files)],
        notes=[*plan.notes, *renamings],
    )


def _source_date() -> datetime.date | None:
    """Return the date that a reproducible build gives in SOURCE_DATE_EPOCH, if it gives one."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH")
    if not seconds:
        return None
    try:
        return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC).date()
    except (ValueError, OverflowError, OSError):
        fix = "Set it to whole seconds since 1970, or unset it."
        raise error(f"SOURCE_DATE_EPOCH is {quoted(seconds)}. {fix}") from None


def _releasable(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Return the approved materials. One that was approved, but has changed, stops the release."""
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
    approved = [each for each in candidates if each.approved]
    if not approved:
        raise error("no material is approved, so there is nothing to release. See 'approve'.")
    return approved


def _revisions(candidates: Sequence[Candidate]) -> dict[str, Revision]:
    """Return what is released of each material, in the units and sizes that it is printed in."""
    revisions = {}
    for candidate in candidates:
        material, standing = candidate.material, candidate.standing
        if candidate.revision:
            # The same sentences may have moved between the definition and the templates.
            material = material.worded_as(candidate.revision.inputs)
        if standing.revision:
            revisions[material.id] = revision_of(
                material, standing.revision, standing.approval, standing.further_sizes
            )
    return revisions


def _checked_against(previous: Path, manifest: Manifest, plan: Plan) -> Manifest:
    """Read the previous release's manifest, and return it if this release may follow it."""
    before = read_manifest(previous)
    refuse_a_used_version(manifest, before, previous)
    refuse_rewritten_history(_records(plan), before, previous)
    return before


def _check_against_the_folder(bundle: Path, manifest: Manifest, plan: Plan) -> None:
    """Check this release against those that were written to the same folder."""
    last_path = bundle.with_name(MANIFEST)
    last = _manifest_at(last_path)
    if last:
        refuse_a_used_version(manifest, last, last_path)
    same_version = _manifest_of_bundle(bundle)
    if same_version:  # an earlier release is being made again, so its revisions may be old
        refuse_a_used_version(manifest, same_version, bundle)
    elif last:
        refuse_rewritten_history(_records(plan), last, last_path)


def _records(plan: Plan) -> list[Record]:
    return [each.record for each in plan.candidates if each.record]


def _approved_elsewhere(plan: Plan) -> list[str]:
    """Return the ids that have a record, but no definition directly in materials/."""
    recorded = {file.stem for file in records_in(plan.request.project.materials)}
    return sorted(recorded - {each.material.id for each in plan.candidates})


def _no_longer_released(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Return the files that the folder's earlier manifest lists, and that this release lacks.

    One that has changed since is no longer what the manifest lists, and is somebody's own.
    """
    earlier = _manifest_at(folder / MANIFEST)
    listed = (earlier and earlier.files) or {}
    kept = set(map(folded, files))
    paths = [path for path in sorted(folder.glob("*")) if path.name in listed]
    gone = [path for path in paths if folded(path.name) not in kept and not path.is_symlink()]
    return [
        path for path in gone if hashlib.sha256(path.read_bytes()).hexdigest() == listed[path.name]
    ]


def _strangers(folder: Path, files: Mapping[str, bytes]) -> list[Problem]:
    """Warn of whatever else stands in the folder."""
    others = sorted(path.name for path in folder.glob("[!.]*") if path.name not in files)
    if not others:
        return []
    return [Problem(f"not part of this release: {', '.join(others)}", folder).as_warning()]


def _manifest_at(path: Path) -> Manifest | None:
    with suppress(TorquesheetError):
        return read_manifest(path)
    return None


def _manifest_of_bundle(path: Path) -> Manifest | None:
    """A later release replaces the folder's manifest, but not an earlier one's zip."""
    with suppress(TorquesheetError, OSError, BadZipFile, KeyError), ZipFile(path) as archive:
        return parse_manifest(archive.read(MANIFEST).decode(errors="replace"), path)
    return None


def _manifest_json(manifest: Manifest, date: str | None, files: Mapping[str, bytes]) -> bytes:
    """Decimals are written as text, since a JSON number would lose the digits of 0.0580."""
    materials = {}
    for id, revision in manifest.materials.items():
        caution = present(caution=revision.inputs.caution)
        materials[id] = {"status": "approved"} | revision_data(revision) | caution
    data = {
        "format": 1,
        "version": manifest.version,
        **present(date=date),
        "torquesheet": __version__,
        "materials": materials,
        "templates": manifest.templates,
        "files": {name: hashlib.sha256(files[name]).hexdigest() for name in sorted(files)},
    }
    return (json.dumps(data, indent=2, ensure_ascii=False, default=str) + "\n").encode()


def _checksums(files: Mapping[str, bytes]) -> bytes:
    lines = (f"{hashlib.sha256(files[name]).hexdigest()}  {name}\n" for name in sorted(files))
    return "".join(lines).encode()

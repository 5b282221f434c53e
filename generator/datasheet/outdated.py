"""What earlier builds left in an output folder. Only a file's stamps are asked."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path

from generator.datasheet.approval.differences import fingerprint
from generator.datasheet.approval.revisions import still_holds
from generator.datasheet.approval.status import Candidate
from generator.datasheet.formats import FORMATS
from generator.datasheet.plan import Plan, plan_valid
from generator.datasheet.request import Request
from generator.errors import Problem, Problems, TorquesheetError
from generator.files.freshness import Stamp, read_stamps
from generator.files.names import folded

SUPERSEDED = "superseded"  # the folder, within an output folder, that outdated files go into


def refuse_a_step_back(plan: Plan, paths: Iterable[Path]) -> None:
    """Never replace a file by a lower revision, as a build from older records would."""
    latest = {each.material.id: _latest_revision(each) for each in plan.candidates}
    problems = []
    for path in paths:
        for id, revision, _ in read_stamps(path):
            if revision and revision > latest.get(id, revision):
                message = (
                    f"holds revision {revision} of {id}, which these materials do not have. "
                    "Name its project with --project, or choose another folder."
                )
                problems.append(Problem(message, path))
    if problems:
        raise TorquesheetError(*problems)


def demoted_files(plan: Plan, paths: Iterable[Path]) -> Iterator[Problem]:
    """Warn of each file in which a draft will replace an approved sheet."""
    drafts = {each.material.id for each in plan.candidates if not each.standing.revision}
    for path in paths if drafts else ():
        ids = [stamp.id for stamp in read_stamps(path) if stamp.revision and stamp.id in drafts]
        if ids:
            message = f"a draft replaces the approved sheet of {', '.join(ids)}."
            yield Problem(message, path).as_warning()


def outdated_files(plan: Plan, folder: Path, rebuilt: Sequence[Path]) -> dict[Path, str]:
    """Return each file that a revision or a caution has outdated, and why, but for the rebuilt."""
    stamps = {path: read_stamps(path) for path in _other_documents(folder, rebuilt)}
    candidates = _candidates(plan, {stamp.id for each in stamps.values() for stamp in each})

    @cache
    def why_outdated(stamp: Stamp) -> str:
        return _why_outdated(stamp, candidates[stamp.id]) if stamp.id in candidates else ""

    reasons = {path: next(filter(None, map(why_outdated, own)), "") for path, own in stamps.items()}
    return {path: reason for path, reason in reasons.items() if reason}


def places_for(paths: Iterable[Path]) -> dict[Path, Path]:
    """Return where each outdated file goes. One that stands there already is never replaced."""
    places: dict[Path, Path] = {}
    for path in paths:
        first = path.parent / SUPERSEDED / path.name
        numbered = (first.with_stem(f"{first.stem} ({number})") for number in count(2))
        place = first
        while place.exists() or place in places.values():
            place = next(numbered)
        places[path] = place
    return places


def _latest_revision(candidate: Candidate) -> int:
    return candidate.revision.number if candidate.revision else 0


def _other_documents(folder: Path, rebuilt: Iterable[Path]) -> Iterator[Path]:
    """Yield the folder's files in our formats that are neither hidden nor being built again."""
    names = {folded(path.name) for path in rebuilt}
    for path in sorted(folder.glob("[!.~]*")):
        is_a_document = path.suffix[1:].lower() in FORMATS and not path.is_symlink()
        if is_a_document and folded(path.name) not in names:
            yield path


def _candidates(plan: Plan, ids: set[str]) -> dict[str, Candidate]:
    """Return the plan's materials by id, and those of the others that have a valid definition."""
    known = {each.material.id: each for each in plan.candidates}
    others = sorted(ids - known.keys())
    if others:
        for each in plan_valid(Request(plan.request.project, others), Problems()).candidates:
            known.setdefault(each.material.id, each)
    return known


def _why_outdated(stamp: Stamp, candidate: Candidate) -> str:
    """A file holds if it shows today's definition or the approved one, under today's caution."""
    material, record = candidate.material.as_defined, candidate.record
    if (stamp.revision or 0) > _latest_revision(candidate):  # these records cannot judge it
        return ""
    if record and stamp.revision and not still_holds(record, stamp.revision):
        current = record.current.number
        return (
            f"it holds revision {stamp.revision} of {stamp.id}, and revision {current} is current"
        )
    holding = [material, *(record.wordings_of(record.current) if record else [])]
    if stamp.fingerprint in {fingerprint(replace(x, caution=material.caution)) for x in holding}:
        return ""
    return f"the {'caution' if stamp.revision else 'definition'} of {stamp.id} has changed since"

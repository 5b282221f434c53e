"""What earlier builds left in a folder. A file's stamps tell, so that few need be parsed."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from generator.datasheet.approval.differences import fingerprint
from generator.datasheet.approval.records import records_in
from generator.datasheet.approval.revisions import still_holds
from generator.datasheet.approval.status import Candidate
from generator.datasheet.build import Build
from generator.datasheet.engineering.material import Material
from generator.datasheet.formats import FORMATS
from generator.datasheet.plan import Plan, PlannedDocument, PlannedSheet, plan_valid
from generator.datasheet.request import Request
from generator.errors import Problem, Problems, TorquesheetError
from generator.files.freshness import Stamp, read_stamps
from generator.files.names import CATALOG, folded

if TYPE_CHECKING:
    from generator.audit.printed import HeldSheet

_MOST_REASONS = 5  # that are given for one file
_MOST_NAMED = 3  # files, in a warning that sums them up


def folder_warnings(build: Build) -> list[Problem]:
    """Return the warnings about the files that are in the folder before a build."""
    plan = build.plan
    found: list[Problem] = []
    if plan.collection:
        found += _demoted(build, plan.collection, plan.sheets)
    for sheet in plan.sheets:
        found += _demoted(build, sheet, [sheet])
    outdated = outdated_files(build)
    if plan.request.materials and len(outdated) > 1:  # they are beside this build's point
        outdated = [_summed_up(outdated, build.folder)]
    return [problem.as_warning() for problem in found + outdated]


def outdated_files(build: Build) -> list[Problem]:
    """Name the files that this build does not write, and that a correction has left behind."""
    plan = build.plan
    stamps = {path: read_stamps(path) for path in _other_documents(build.folder, build.paths)}
    if not stamps:
        return []
    candidates = _candidates(plan, {stamp.id for each in stamps.values() for stamp in each})
    recorded = {path.stem for path in records_in(plan.request.project.materials)}

    @cache
    def why_outdated(stamp: Stamp) -> str:
        if stamp.id in candidates:
            return _why_outdated(stamp, candidates[stamp.id])
        if stamp.revision and stamp.id in recorded:
            return f"{stamp.id} has no valid definition any more"
        return ""

    problems = []
    for path, own_stamps in stamps.items():
        reasons = list(filter(None, map(why_outdated, own_stamps)))
        if not own_stamps and path.name.startswith((CATALOG, *recorded)):
            reasons = [why for _, why in _judged(path, plan) if why]
        if reasons:
            why = "; ".join(reasons[:_MOST_REASONS])
            problems.append(Problem(f"is outdated: {why}. Build it again, or move it away.", path))
    return problems


def _summed_up(outdated: Sequence[Problem], folder: Path) -> Problem:
    """Return one problem that stands for those of several outdated files."""
    names = [problem.file.name for problem in outdated if problem.file]
    listed = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        listed += f" and {len(names) - _MOST_NAMED:,} more"
    fix = "Build them again, or move them away. With --check, this command names each and says why."
    return Problem(f"{len(names):,} other files are outdated: {listed}. {fix}", folder)


def _demoted(
    build: Build, document: PlannedDocument, sheets: list[PlannedSheet]
) -> Iterator[Problem]:
    """Name each of the document's files in which a draft will replace an approved sheet."""
    drafts = [sheet.material for sheet in sheets if not sheet.standing.revision]
    if not drafts:
        return
    for path in build.paths_of(document):
        ids = _approved_in(path, build.plan, drafts)
        if ids:
            yield Problem(f"a draft replaces the approved sheet of {', '.join(ids)}.", path)


def _approved_in(path: Path, plan: Plan, materials: Sequence[Material]) -> list[str]:
    """Return the ids of those of the materials that the file holds as approved."""
    if not path.is_file():
        return []
    stamps = read_stamps(path)
    if stamps:
        approved = {stamp.id for stamp in stamps if stamp.revision}
        return [each.id for each in materials if each.id in approved]
    names = {sheet.name for sheet, _ in _judged(path, plan) if not sheet.marks}
    return [each.id for each in materials if each.name in names]


def _other_documents(folder: Path, rebuilt: Iterable[Path]) -> Iterator[Path]:
    """Yield the folder's files in our formats that are neither hidden nor being built again."""
    names = {folded(path.name) for path in rebuilt}
    for path in sorted(folder.glob("[!.~]*")):
        if path.suffix[1:].lower() in FORMATS and folded(path.name) not in names:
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
    record = candidate.record
    if stamp.revision:
        held = f"it holds revision {stamp.revision} of {stamp.id}"
        if record is None:
            return f"{held}, and its record is gone"
        if not still_holds(record, stamp.revision):
            return f"{held}, and revision {record.current.number} is current"
    if stamp.fingerprint != fingerprint(candidate.material.as_defined):
        return f"the definition of {stamp.id} has changed since"
    return ""


def _judged(path: Path, plan: Plan) -> Iterator[tuple["HeldSheet", str]]:
    """Yield each sheet of a file from before there were stamps, and what supersedes its figures."""
    from generator.audit.held.sheet_content import read_content
    from generator.audit.verdicts import SUPERSEDED, judge
    from generator.audit.verify import Verifier

    verifier = Verifier(plan.request.project, Problems())
    for judged in verifier.judge_file(path).sheets:
        verdict, record, why = judged.verdict, judged.verdict.record, ""
        with suppress(TorquesheetError):  # a row of an index has none
            verdict = judge(read_content(judged.sheet, path, verifier.phrasebook), record, None)
        if record and verdict.status == SUPERSEDED:
            why = f"revision {record.current.number} of {judged.id} has superseded it"
        yield judged.sheet, why

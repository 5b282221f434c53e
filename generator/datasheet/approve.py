"""Records an engineer's review as a new revision."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from generator import limits
from generator.datasheet.approval.citations import UNKNOWN_STANDARD
from generator.datasheet.approval.record import Approval, Record
from generator.datasheet.approval.records import (
    read_record,
    record_path,
    record_toml,
    records_in,
    unchanged,
)
from generator.datasheet.approval.revisions import is_placeholder, revised
from generator.datasheet.approval.status import Candidate
from generator.datasheet.definitions.definitions import ids_in
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.sizes import Sizes, joined
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.plan import Plan, make_plan
from generator.datasheet.request import Options, Request, parse_option
from generator.datasheet.sheet.approved_wording import wording_to_approve
from generator.datasheet.sheet.prose import miscitations
from generator.errors import Problem, Problems, TorquesheetError, error, quoted, shown
from generator.extract.text import one_line
from generator.files.names import folded, same_name
from generator.files.output import write_files
from generator.files.project import Project


@dataclass(frozen=True)
class Approving:
    """What an approval will record, to be shown before it is written."""

    reviewed: Candidate  # with every size that the approval covers
    record: Record
    path: Path

    @property
    def adds_revision(self) -> bool:
        """Whether the record gets a new revision, which it does not if nothing has changed."""
        before = self.reviewed.revision
        return before is None or before.number != self.record.current.number

    @property
    def lapsed_sizes(self) -> list[Thread]:
        """Further sizes that were approved only for the figures that this replaces."""
        before = self.reviewed.revision.further_sizes if self.reviewed.revision else ()
        return [size for size in before if size not in self.record.current.figures]


def write_approvals(steps: Sequence[Approving]) -> None:
    """Write every record that changes, or none. None is written if another run came first."""
    changed = [step for step in steps if step.record != step.reviewed.record]
    with unchanged({step.path: step.reviewed.record for step in changed}):
        write_files({step.path: record_toml(step.record).encode() for step in changed})


def doubts_before_approval(plan: Plan) -> list[Problem]:
    """Return all that a person must accept before these materials are approved."""
    doubts = list(plan.material_warnings)
    for material in (candidate.material for candidate in plan.candidates):
        doubts += miscitations(material, plan.edition)
        if material.caution:
            fix = "If that no longer holds, delete or reword this line."
            message = f"its sheet will carry this caution: {material.caution} {fix}"
            doubts.append(material.origin.problem(("caution",), message).as_warning())
    return doubts


def approval_by(name: str, reason: str | None = None) -> Approval:
    """Return today's approval in this name, which must be a real one."""
    name = parse_option("--by", one_line, name, limits.HEADING)
    if is_placeholder(name):
        raise error(f"--by: {quoted(name)} is a placeholder. Give the reviewing engineer's name.")
    if reason is not None:
        reason = parse_option("--reason", one_line, reason, limits.REASON)
    return Approval(name, datetime.date.today().isoformat(), reason=reason)


def plan_of_named(project: Project, names: Sequence[str]) -> Plan:
    """Plan one material for each name. Nobody approves a whole folder or list by mistake."""
    problems = Problems()
    for name in names:
        with problems.gather():
            make_plan(Request(project, [name])).only(name)
    problems.raise_any()
    return make_plan(Request(project, names))


def approving_all(plan: Plan, by: Approval, sizes: Sizes | None) -> list[Approving]:
    """Prepare the approval of each material, or raise what is wrong with any of them."""
    problems = Problems()
    steps = []
    for candidate in plan.candidates:
        with problems.gather():
            steps.append(_approving(plan, candidate, by, sizes))
    problems.raise_any()
    return steps


def _approving(plan: Plan, candidate: Candidate, by: Approval, sizes: Sizes | None) -> Approving:
    """Prepare an approval, and refuse what no reviewed sheet may say."""
    material = candidate.material
    path = _writable_record(plan.request.project, material)
    if UNKNOWN_STANDARD in material.standard.lower():
        message = f"{quoted(UNKNOWN_STANDARD)} is a placeholder. Name the standard, then approve."
        raise TorquesheetError(material.origin.problem(("standard",), message))
    asked = [Sizes(material.sizes)]
    if sizes:
        asked.append(sizes)
    reviewed = Options(sizes=parse_option("--sizes", joined, asked)).applied_to(material)
    printed = wording_to_approve(material, candidate.record, plan.edition)
    unreviewed = candidate.has_unreviewed_wording
    record = parse_option(
        "--sizes", revised, candidate.record, material, printed, by, reviewed.sizes, unreviewed
    )
    return Approving(replace(candidate, material=reviewed), record, path)


def _writable_record(project: Project, material: Material) -> Path:
    """Return where the record belongs, unless that place is not this definition's to write."""
    path = record_path(material)
    if project.is_packaged(path):
        raise error(
            f"{material.id} is one of the packaged materials, which are never written to. "
            "Run 'torquesheet init' for a copy, and approve that."
        )
    materials_folder = path.parents[1]
    ids = ids_in(materials_folder)
    rival = ids.get(folded(material.id))
    if rival and not rival.samefile(material.origin.file):
        raise error(f"has the same id, and {shown(path)} is its record. Rename one of them.", rival)
    if not path.exists():
        orphans = [each for each in records_in(materials_folder) if folded(each.stem) not in ids]
        _refuse_a_record_left_behind(material, path, orphans)
    return path


def _refuse_a_record_left_behind(material: Material, path: Path, orphans: list[Path]) -> None:
    """Refuse to start a new record for a renamed definition whose old record is still there."""
    for orphan in orphans:
        record = read_record(orphan)
        if record and same_name(record.current.inputs.name, material.name):
            raise error(
                f"is the record of {material.name} under another id. Rename it to {path.name}, so "
                "that its revisions go on; else its sheets would still pass for current.",
                orphan,
            )

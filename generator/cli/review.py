"""torquesheet list, diff and approve"""

import sys
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import count, echo, echo_json, echo_table, report, warn
from generator.cli.show import echo_sheet
from generator.errors import Problem, error, shown
from generator.files.project import DRAFTS

if TYPE_CHECKING:
    from generator.datasheet.approval.differences import CellChange, InputChange
    from generator.datasheet.approval.record import Approval
    from generator.datasheet.approval.status import Candidate
    from generator.datasheet.approve import Approving


@click.command("list", epilog=parameters.examples("list", "list materials/drafts --json"))
@parameters.materials
@parameters.as_json
def list_materials(materials: tuple[str, ...], as_json: bool) -> None:
    """List the materials, and whether each is approved."""
    candidates = parameters.named_materials(materials).candidates
    if as_json:
        echo_json(list(map(_material_data, candidates)))
    else:
        heads = ["ID", "NAME", "UNS", "YIELD", "K", "STATUS"]
        echo_table([heads, *map(_material_row, candidates)], "<" * len(heads))


def _material_data(candidate: "Candidate") -> dict[str, object]:
    from generator.datasheet.approval.records import inputs_data

    material, revision = candidate.material, candidate.revision
    return {
        "id": material.id,
        "uns": [],  # the inputs leave the key out where there is none
        **inputs_data(material),
        "status": candidate.status,
        "revision": candidate.standing.revision,
        "approval": asdict(revision.approval) if revision else None,
        "caution": material.caution,
        "aliases": material.aliases,
    }


def _material_row(candidate: "Candidate") -> list[str]:
    material = candidate.material
    if candidate.approved:
        status = f"approved (revision {candidate.standing.revision})"
    elif candidate.record:
        status = f"draft ({why_draft(candidate)})"
    else:
        status = "draft"
    return [
        material.id,
        material.name,
        ", ".join(material.uns),
        " / ".join(str(band.strength) for band in material.yield_strength),
        " / ".join(str(condition.k) for condition in material.conditions),
        status,
    ]


def why_draft(candidate: "Candidate") -> str:
    """Put the first reason for which a sheet is a draft into a few words."""
    from generator.datasheet.approval.status import DraftCause

    reason = candidate.draft_reasons[0]
    if reason.cause is DraftCause.NEVER_APPROVED:
        return "never approved"
    if not candidate.difference.changes_approved:
        return f"sizes not approved: {', '.join(reason.names)}"
    changed = ", ".join(change.key for change in candidate.difference.inputs) or "figures"
    if reason.cause is DraftCause.DEFINITION_CHANGED:
        return f"changed since approval: {changed}"
    return f"not approved as requested: {changed}"


@click.command(epilog=parameters.examples("diff", "diff waspaloy --json"))
@parameters.materials
@parameters.as_json
def diff(materials: tuple[str, ...], as_json: bool) -> None:
    """Show what differs from the approved figures. Exits 1 if anything does."""
    candidates = parameters.named_materials(materials).candidates
    if as_json:
        echo_json(list(map(_difference_data, candidates)))
    else:
        for candidate in candidates:
            _echo_difference(candidate)
    if not all(candidate.approved for candidate in candidates):
        raise SystemExit(1)


def echo_changes(inputs: Sequence["InputChange"], cells: Sequence["CellChange"]) -> None:
    """Print each changed input on a line, and the changed cells as a table."""
    from generator.datasheet.approval.differences import CELL_HEADS

    for change in inputs:
        echo(f"  {change}")
    if cells:
        echo_table([CELL_HEADS, *(cell.columns() for cell in cells)], "<<>>>", indent="  ")
        echo(f"  {count(len(cells), 'cell')} changed.")


def _echo_difference(candidate: "Candidate", each_cell: bool = True) -> None:
    from generator.release.torque_effect import torque_effect

    id, revision, difference = candidate.material.id, candidate.revision, candidate.difference
    if revision is None:
        echo(f"{id}: no approved record, so every figure is new.")
        return
    verb = "differs from" if difference else "matches"
    which = ", ".join(filter(None, [f"revision {revision.number}", str(revision.approval)]))
    echo(f"{id}: {verb} the approved record ({which}).")
    if difference.added_sizes:
        echo(f"  sizes not approved: {', '.join(difference.added_sizes)}")
    if difference.dropped_sizes:
        echo(f"  approved sizes not on the sheet: {', '.join(difference.dropped_sizes)}")
    echo_changes(difference.inputs, difference.cells if each_cell else [])
    if difference.cells and not each_cell:
        effect = " ".join(torque_effect(revision, candidate.material))
        echo(f"  {effect} 'torquesheet diff {id}' shows each cell before an approval.")


def _difference_data(candidate: "Candidate") -> dict[str, object]:
    difference, revision = candidate.difference, candidate.revision
    return {
        "id": candidate.material.id,
        "status": candidate.status,
        "has_record": candidate.record is not None,
        "revision": revision.number if revision else None,
        **asdict(difference),
        "cells": [cell.data() for cell in difference.cells],
    }


@click.command(
    epilog=parameters.examples(
        'approve waspaloy --by "YOUR NAME" --reason "The yield was too high. Re-torque."',
        'approve waspaloy nitronic-60 --by "YOUR NAME" --sizes UNC,metric',
    )
)
@parameters.material
@parameters.materials
@click.option("--by", required=True, metavar="NAME", help="The engineer who reviewed it.")
@click.option("--reason", metavar="TEXT", help="Why this revision is made. The sheet prints it.")
@click.option("--sizes", metavar="LIST", help="Further sizes, beyond the standard sheet's.")
@click.option("--yes", is_flag=True, help="Approve in spite of every doubt.")
def approve(
    material: str,
    materials: tuple[str, ...],
    by: str,
    reason: str | None,
    sizes: str | None,
    yes: bool,
) -> None:
    """Record an engineer's review of each material as its next revision: of all, or of none."""
    from generator.datasheet.approve import (
        approval_by,
        approving_all,
        doubts_before_approval,
        plan_of_named,
        write_approvals,
    )
    from generator.datasheet.request import chosen_sizes

    approval = approval_by(by, reason)
    further_sizes = chosen_sizes("--sizes", sizes)
    plan = plan_of_named(parameters.project(), [material, *materials])
    steps = approving_all(plan, approval, further_sizes)
    with_every_size = replace(plan, candidates=[step.reviewed for step in steps])
    for step in steps:
        _echo_difference(step.reviewed, each_cell=False)
        if step.reviewed.difference.added_sizes:
            echo_sheet(step.reviewed, plan.edition)
    report(with_every_size.notes, [])
    stop_at_doubts(doubts_before_approval(with_every_size), yes)
    write_approvals(steps)
    for step in steps:
        _echo_approved(step, approval)


def stop_at_doubts(doubts: Sequence[Problem], yes: bool) -> None:
    """Go on past a doubt only on `--yes`, or an answer at a terminal. No terminal is no yes."""
    report([], doubts)
    if yes or not doubts:
        return
    is_at_a_terminal = sys.stdin and sys.stdin.isatty()
    if not is_at_a_terminal or not click.confirm("Approve all the same?", default=False, err=True):
        raise error("Nothing was approved. Settle each doubt above, or add --yes to accept it.")


def _echo_approved(step: "Approving", approval: "Approval") -> None:
    current = step.record.current
    if step.adds_revision:
        echo(f"Approved {approval}, as revision {current.number}: {shown(step.path)}")
    else:
        echo(f"Nothing has changed, so revision {current.number} stands: {shown(step.path)}")
    if approval.reason and approval.reason != current.approval.reason:
        warn(f"warning: {current.inputs.id} has no new revision, so the reason is not stored.")
    before = step.reviewed.record.current if step.reviewed.record else None
    if before is None or not before.covers_wording:
        for key, paragraphs in current.inputs.own_wording.items():
            if paragraphs:
                echo(f"  it covers the definition's own {key}: {' '.join(paragraphs)}")
    if before and not before.printed and current.printed:
        echo("  its record now covers the assumptions and the disclaimer, as they are printed:")
        for paragraph in (*current.printed.assumptions, current.printed.disclaimer):
            echo(f"    {paragraph}")
    file = step.reviewed.material.origin.file
    if file.parent.name == DRAFTS:
        echo(f"  Move {shown(file)} up a folder. Until then, list, build and release leave it out.")
    if step.lapsed_sizes:
        lapsed = ", ".join(map(str, step.lapsed_sizes))
        warn(f"warning: these sizes are drafts again, until approved with --sizes: {lapsed}")

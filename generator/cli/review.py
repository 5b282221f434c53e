"""torquesheet list, diff and approve"""

from dataclasses import asdict
from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import count, echo, echo_json, echo_table, report
from generator.cli.show import echo_sheet
from generator.errors import shown

if TYPE_CHECKING:
    from generator.review.status import Candidate


@click.command("list", epilog=parameters.examples("list", "list materials/drafts --json"))
@parameters.materials
@parameters.as_json
def list_materials(materials: tuple[str, ...], as_json: bool) -> None:
    """List the materials, and whether each is approved."""
    from generator.review.writing import inputs_data

    selection = parameters.selection(materials)
    report(selection.reading_warnings)
    candidates = selection.candidates
    if as_json:
        echo_json(
            [
                {"id": each.material.id, "uns": []}
                | inputs_data(each.material)
                | {"status": each.status, "approval": each.record and asdict(each.record.approval)}
                for each in candidates
            ]
        )
        return
    rows = [
        [
            (material := each.material).id,
            material.name,
            ", ".join(material.uns),
            " / ".join(str(band.strength) for band in material.yield_strength),
            " / ".join(str(condition.k) for condition in material.conditions),
            each.status + (f" ({each.why_draft})" if each.record and not each.approved else ""),
        ]
        for each in candidates
    ]
    echo_table([["ID", "NAME", "UNS", "YIELD", "K", "STATUS"], *rows], "<<<<<<")


@click.command(epilog=parameters.examples("diff", "diff waspaloy --json"))
@parameters.materials
@parameters.as_json
def diff(materials: tuple[str, ...], as_json: bool) -> None:
    """Show what differs from the approved figures. Exits 1 if anything does."""

    selection = parameters.selection(materials)
    report(selection.reading_warnings)
    candidates = selection.candidates
    if as_json:
        echo_json(list(map(_difference_data, candidates)))
    else:
        for candidate in candidates:
            _echo_difference(candidate)
    if not all(candidate.approved for candidate in candidates):
        raise SystemExit(1)


@click.command(epilog=parameters.examples('approve waspaloy --by "YOUR NAME"'))
@click.argument("material")
@click.option("--by", required=True, metavar="NAME", help="The engineer who reviewed it.")
def approve(material: str, by: str) -> None:
    """Record that an engineer has reviewed a material's figures."""
    from generator.pipeline.approve import approval_by, approve, writable_record

    approval = approval_by(by)
    selection = parameters.selection([material])
    candidate = selection.only(material)
    path = writable_record(candidate.material)
    report(selection.warnings)
    _echo_difference(candidate)
    if candidate.record is None:
        echo_sheet(candidate)
    approve(candidate.material, approval, path)
    echo(f"Approved {approval}: {shown(path)}")


def _echo_difference(candidate: "Candidate") -> None:
    from generator.review.differences import CELL_HEADS

    id = candidate.material.id
    if candidate.record is None:
        echo(f"{id}: no approved record, so every figure is new.")
        return
    difference = candidate.difference
    verb = "differs from" if difference else "matches"
    echo(f"{id}: {verb} the approved record ({candidate.record.approval}).")
    for change in difference.inputs:
        echo(f"  {change}")
    if difference.added_sizes:
        echo(f"  sizes not approved: {', '.join(difference.added_sizes)}")
    if difference.dropped_sizes:
        echo(f"  approved sizes not on the sheet: {', '.join(difference.dropped_sizes)}")
    if difference.cells:
        rows = [cell.columns() for cell in difference.cells]
        echo_table([CELL_HEADS, *rows], "<<>>>", indent="  ")
        echo(f"  {count(len(rows), 'cell')} changed.")


def _difference_data(candidate: "Candidate") -> dict[str, object]:
    difference = candidate.difference
    return {
        "id": candidate.material.id,
        "status": candidate.status,
        "has_record": candidate.record is not None,
        **asdict(difference),
        "cells": [asdict(cell) | {"percent": cell.percent} for cell in difference.cells],
    }

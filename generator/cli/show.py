"""torquesheet show"""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import click

from generator.cli import parameters
from generator.cli.console import echo, echo_json, echo_table, report

if TYPE_CHECKING:
    from generator.datasheet.approval.status import Candidate
    from generator.datasheet.sheet.edition import Edition


@click.command(
    epilog=parameters.examples(
        "show waspaloy",
        "show waspaloy 1/2-13",
        "show a286 M12 --units si",
        'show nitronic-60 1/2-13 --torque "50 ft-lbf"',
    )
)
@parameters.material
@click.argument("size", nargs=-1, metavar="[SIZE]")
@parameters.calculation
@click.option("--torque", metavar="TEXT", help='Give the clamp load at a torque: "50 ft-lbf".')
@parameters.as_json
def show(
    material: str, size: tuple[str, ...], torque: str | None, as_json: bool, **calculation: Any
) -> None:
    """Print a material's table, or work one size step by step."""
    from generator.datasheet.plan import make_plan
    from generator.datasheet.request import Request, chosen_sizes, chosen_torque
    from generator.datasheet.sheet.explain import overloads

    if torque is not None and not size:
        raise click.UsageError("--torque needs a SIZE, as in 1/2-13.")
    given_torque = chosen_torque("--torque", torque)
    sizes = chosen_sizes("SIZE", " ".join(size)) if size else None  # 1 1/4-7 needs no quotes
    options = parameters.options_from(sizes, **calculation)
    plan = make_plan(Request(parameters.project(), [material], options))
    candidate = plan.only(material)
    warnings = plan.material_warnings
    if given_torque:
        warnings += overloads(candidate.material, given_torque)
    report(plan.notes, warnings)
    if as_json:
        echo_json(_data(candidate, given_torque))
        return
    _echo_title(candidate)
    if sizes:
        _echo_worked(candidate, given_torque)
    else:
        echo_sheet(candidate, plan.edition)


def echo_sheet(candidate: "Candidate", edition: "Edition") -> None:
    """Print a sheet's inputs and its table."""
    from generator.datasheet.engineering.table import compute
    from generator.datasheet.sheet.sheet import compose

    sheet = compose(compute(candidate.material), candidate.standing, edition)
    for row in sheet.yields:
        echo(f"{row.label()}: {row.given.figure} {row.given.unit.symbol}")
    nut_factors = [f"{name} {k}" for name, k in sheet.nut_factors.items()]
    echo(f"K: {', '.join(nut_factors)}\n")
    heads = [head.removeprefix("Bolt Nominal ") for head in sheet.heads]  # a terminal is narrow
    rows = [heads, sheet.units, *(line.texts for line in sheet.lines)]
    echo_table(rows, "<" + ">" * (len(heads) - 1))
    echo(f"\n{sheet.note}")


def _echo_title(candidate: "Candidate") -> None:
    from generator.datasheet.sheet.labels import CAUTION_LABEL

    material = candidate.material
    revision = candidate.standing.revision
    status = f"approved, Revision {revision}" if revision else "DRAFT, not approved"
    echo(f"{material.name} ({material.standard}); method {material.method}; {status}")
    if material.caution:
        echo(f"\n{CAUTION_LABEL}: {material.caution}\n")


def _echo_worked(candidate: "Candidate", given_torque: Fraction | None) -> None:
    from generator.datasheet.engineering.table import compute
    from generator.datasheet.sheet.explain import worked, worked_backwards

    material = candidate.material
    for row in compute(material).rows:
        echo(f"\n{row.thread}")
        echo_table(worked(material, row), "<<", indent="  ")
        if given_torque:
            unit = material.units.torque
            heading = f"{row.thread} at {unit.show(given_torque)} {unit.symbol}"
            echo(f"\n{heading} (your torque, which no review covers)")
            echo_table(worked_backwards(material, row, given_torque), "<<", indent="  ")


def _data(candidate: "Candidate", given_torque: Fraction | None) -> dict[str, object]:
    from generator.datasheet.engineering.table import compute
    from generator.datasheet.sheet.explain import row_data

    material, units = candidate.material, candidate.material.units
    return {
        "id": material.id,
        "name": material.name,
        "status": candidate.status,
        "revision": candidate.standing.revision,
        "caution": material.caution,
        "method": str(material.method),
        "units": {
            "stress": units.stress.symbol,
            "area": units.area.symbol,
            "force": units.force.symbol,
        },
        "rows": [row_data(material, row, given_torque) for row in compute(material).rows],
    }

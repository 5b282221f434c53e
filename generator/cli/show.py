"""torquesheet show"""

from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import echo, echo_json, echo_table, report

if TYPE_CHECKING:
    from generator.review.status import Candidate


@click.command(
    epilog=parameters.examples("show waspaloy", "show waspaloy 1/2-13", "show a286 M12 --units si")
)
@click.argument("material")
@click.argument("size", nargs=-1, metavar="[SIZE]")
@parameters.calculation
@parameters.as_json
def show(material: str, size: tuple[str, ...], as_json: bool, **calculation: str | None) -> None:
    """Print a material's table, or work one size step by step."""
    from generator.documents.explain import worked
    from generator.model.table import compute
    from generator.pipeline.options import Options, chosen_sizes

    sizes = chosen_sizes("SIZE", " ".join(size) if size else None)  # 1 1/4-7 needs no quotes
    selection = parameters.selection([material], Options(sizes=sizes, **calculation))
    candidate = selection.only(material)
    report(selection.warnings)
    if as_json:
        echo_json(_data(candidate))
    elif not sizes:
        echo(_title(candidate))
        echo_sheet(candidate)
    else:
        echo(_title(candidate))
        for row in compute(candidate.material).rows:
            echo(f"\n{row.thread}")
            echo_table(worked(candidate.material, row), "<<", indent="  ")


def echo_sheet(candidate: "Candidate") -> None:
    from generator.documents.sheet import compose
    from generator.model.table import compute
    from generator.pipeline.request import Request, read_edition

    edition = read_edition(Request(parameters.project()))
    sheet = compose(compute(candidate.material), candidate.approved, edition)
    for row in sheet.yields:
        echo(f"{row.label()}: {row.given.figure} {row.given.unit.symbol}")
    echo("K: " + ", ".join(f"{name} {k}" for name, k in sheet.nut_factors.items()) + "\n")
    heads = [head.removeprefix("Bolt Nominal ") for head in sheet.heads]
    rows = [heads, sheet.units, *(line.texts for line in sheet.lines)]
    echo_table(rows, "<" + ">" * (len(heads) - 1))


def _title(candidate: "Candidate") -> str:
    material = candidate.material
    status = "approved" if candidate.approved else "DRAFT, not approved"
    return f"{material.name} ({material.standard}); method {material.method}; {status}"


def _data(candidate: "Candidate") -> dict[str, object]:
    from generator.documents.explain import row_data
    from generator.model.table import compute

    material, units = candidate.material, candidate.material.units
    return {
        "id": material.id,
        "name": material.name,
        "status": candidate.status,
        "method": str(material.method),
        "units": {kind: getattr(units, kind).symbol for kind in ("stress", "area", "force")},
        "rows": [row_data(material, row) for row in compute(material).rows],
    }

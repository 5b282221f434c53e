"""torquesheet check, build and release"""

import datetime
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from generator.cli import parameters
from generator.cli.console import count, echo, echo_json, progress, report
from generator.cli.review import why_draft
from generator.errors import WARNING, Problem, TorquesheetError, shown

if TYPE_CHECKING:
    from generator.datasheet.build import Build


@click.command(epilog=parameters.examples("check", "check materials/drafts --strict"))
@parameters.materials
@parameters.strict
@parameters.as_json
def check(materials: tuple[str, ...], strict: bool, as_json: bool) -> None:
    """Validate definitions and warn of doubts. Writes nothing."""
    from generator.catalog.plan import with_catalog
    from generator.datasheet.check import check

    found = check(parameters.project(), materials, with_catalog)
    mistakes, warnings = found.mistakes, found.warnings
    ids = [each.material.id for each in found.plan.candidates]
    report(found.notes, [])
    if as_json:
        failed = bool(mistakes or (strict and warnings))
        echo_json(
            {
                "ok": not failed,
                "materials": ids,
                "errors": list(map(_problem_data, mistakes)),
                "warnings": list(map(_problem_data, warnings)),
            }
        )
        raise SystemExit(1 if failed else 0)
    report([], warnings, strict and not mistakes)
    if mistakes:
        raise TorquesheetError(*mistakes)
    echo(f"{count(len(ids), 'material')} valid, {count(len(warnings), 'warning')}.")


def _problem_data(problem: Problem) -> dict[str, object]:
    return {
        "file": shown(problem.file) if problem.file else None,
        "line": problem.line,
        "message": problem.message.removeprefix(WARNING),
    }


@click.command(
    epilog=parameters.examples(
        "build",
        "build waspaloy -f pdf --units si",
        'build waspaloy --customer "Acme" --sizes 1/2-13,3/4-10',
        'build S21800 --k "Their paste=0.15" --preload 50%',
        "build --catalog --check",
    )
)
@parameters.materials
@parameters.output("output")
@parameters.formats
@parameters.calculation
@click.option("--sizes", metavar="LIST", help="Sizes and series, as in 1/2-13,M12,UNF.")
@parameters.customer
@click.option("--values-only", is_flag=True, help="Write workbooks with no formulas.")
@click.option("--catalog", is_flag=True, help="Add a catalog of the chosen materials.")
@click.option(
    "--check", is_flag=True, help="Write nothing; fail on a stale, missing or outdated file."
)
@parameters.strict
@click.option(
    "-j",
    "--jobs",
    "processes",
    type=click.IntRange(min=1),
    metavar="N",
    help="Processes to use.  [default: all cores, on a big batch]",
)
def build(
    materials: tuple[str, ...],
    folder: Path,
    formats: tuple[str, ...],
    sizes: str | None,
    customer: str | None,
    values_only: bool,
    catalog: bool,
    check: bool,
    strict: bool,
    processes: int | None,
    **calculation: Any,
) -> None:
    """Write each material's datasheets.

    An option that changes a sheet adds a suffix to its file name, so the standard sheet stays.
    """
    from generator.datasheet.build import Build
    from generator.datasheet.outdated import demoted_files
    from generator.datasheet.plan import make_plan
    from generator.datasheet.request import Request, chosen_sizes

    options = parameters.options_from(chosen_sizes("--sizes", sizes), **calculation)
    project = parameters.project()
    plan = make_plan(Request(project, materials, options, formats, customer, values_only))
    if catalog:
        from generator.catalog.plan import with_catalog

        plan = with_catalog(plan)
    run = Build(plan, folder, processes)
    if check:
        report(plan.notes, plan.warnings, strict)
        with progress(len(plan.documents)) as step:
            problems = run.check(step)
        if problems:
            raise TorquesheetError(*problems)
        echo(f"{count(len(run.paths), 'file')} in {shown(folder)}: up to date.")
    else:
        report(plan.notes, [*plan.warnings, *demoted_files(plan, run.paths)], strict)
        with progress(len(plan.documents)) as step:
            changed = run.write(step)
        _echo_built(run, len(changed))


def _echo_built(run: "Build", changed: int) -> None:
    from generator.datasheet.outdated import SUPERSEDED

    plan = run.plan
    if plan.collection:
        echo(", ".join(map(shown, run.paths_of(plan.collection))))
    for sheet, candidate in zip(plan.sheets, plan.candidates, strict=True):
        paths = ", ".join(map(shown, run.paths_of(sheet)))
        echo(paths if candidate.approved else f"{paths} (draft; {why_draft(candidate)})")
    echo(f"{count(changed, 'file')} written, {len(run.paths) - changed:,} unchanged.")
    if run.outdated:
        moved = count(len(run.outdated), "outdated file")
        echo(f"{moved} moved into {shown(run.folder / SUPERSEDED)}.")


def _version(_context: click.Context, _option: click.Parameter, text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._+-]{0,39}", text):
        raise click.BadParameter("use up to 40 letters, digits, dots and hyphens, as in 2026.1.")
    return text


@click.command(
    epilog=parameters.examples(
        "release --version 1.0", "release --version 1.1 --previous manifest.json"
    )
)
@click.option(
    "--version", required=True, callback=_version, metavar="V", help="Shown on each sheet."
)
@parameters.output("dist")
@click.option(
    "--previous",
    type=parameters.OnePath(),
    metavar="MANIFEST",
    help="An earlier manifest.json: adds notes on what has changed.",
)
@click.option(
    "--date",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="Dates the sheets and the zip.  [default: SOURCE_DATE_EPOCH, else the zip alone, today]",
)
def release(
    version: str, folder: Path, previous: Path | None, date: datetime.datetime | None
) -> None:
    """Write the bundle of approved sheets for a release."""
    from generator.release.bundle import release

    day = date.date() if date else None
    made = release(parameters.project(), version, day, folder, previous)
    report(made.notes, made.warnings)
    if made.drafts:
        echo(f"Drafts left out: {', '.join(made.drafts)}")
    if made.elsewhere:
        ids = ", ".join(made.elsewhere)
        echo(f"Approved, but left out as they are not directly in materials/: {ids}")
    materials = count(len(made.materials), "material")
    files = count(len(made.files), "file")
    echo(f"Release {version}: {materials}, {files} in {shown(folder)}.")

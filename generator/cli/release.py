"""torquesheet release"""

import datetime
import re
from pathlib import Path

import click

from generator.cli import parameters
from generator.cli.console import count, echo, report
from generator.cli.paths import OnePath
from generator.errors import shown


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
    type=OnePath(),
    metavar="MANIFEST",
    help="An earlier manifest.json: adds notes on what has changed.",
)
@click.option(
    "--date",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="Shown on each sheet.  [default: SOURCE_DATE_EPOCH, else none]",
)
def release(
    version: str, folder: Path, previous: Path | None, date: datetime.datetime | None
) -> None:
    """Write the bundle of approved sheets for a release."""
    from generator.pipeline.release import release

    made = release(parameters.project(), version, date.date() if date else None, folder, previous)
    report(made.notes, made.warnings)
    if made.drafts:
        echo(f"Drafts left out: {', '.join(made.drafts)}")
    if made.elsewhere:
        ids = ", ".join(made.elsewhere)
        echo(f"Approved, but left out as they are not directly in materials/: {ids}")
    materials, files = count(len(made.materials), "material"), count(len(made.files), "file")
    echo(f"Release {version}: {materials}, {files} in {shown(folder)}.")

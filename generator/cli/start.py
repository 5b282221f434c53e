"""torquesheet init and new"""

from pathlib import Path

import click

from generator.cli import parameters
from generator.cli.console import count, echo, warn
from generator.errors import shown


@click.command(epilog=parameters.examples("init", "init datasheets"))
@click.argument("folder", metavar="[DIR]", type=parameters.OnePath(), required=False)
@click.pass_obj
def init(project: Path | None, folder: Path | None) -> None:
    """Make an editable copy of the materials and templates. Files that exist are kept.

    A project that has a definition gets only the templates that it lacks.
    """
    from generator.datasheet.scaffold import init

    folder = folder or project or Path()
    written, kept = init(folder)
    places = f"{shown(folder / 'materials')} and {shown(folder / 'templates')}"
    echo(f"{count(written, 'file')} written to {places}, {kept} kept.")


@click.command(epilog=parameters.examples('new "Hastelloy C-276"'))
@click.argument("name")
def new(name: str) -> None:
    """Write a commented definition to fill in."""
    from generator.datasheet.scaffold import new_definition

    with parameters.project_to_add_to() as project:
        made = new_definition(project, name)
    if made.filled:
        keys = ", ".join(made.filled)
        warn(f"note: the reference table gave {keys}. It is model-transcribed, so check them.")
    echo(f"{shown(made.path)}: fill in its {made.to_fill}, then run 'torquesheet build'.")

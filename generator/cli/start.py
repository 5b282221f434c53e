"""torquesheet init and new"""

from pathlib import Path

import click

from generator.cli import parameters
from generator.cli.console import count, echo
from generator.errors import shown


@click.command(epilog=parameters.examples("init", "init datasheets"))
@click.argument("folder", metavar="[DIR]", type=click.Path(path_type=Path), default=".")
def init(folder: Path) -> None:
    """Make an editable copy of the materials and templates. Files that exist are kept."""
    from generator.pipeline.scaffold import init

    written, kept = init(folder)
    places = f"{shown(folder / 'materials')} and {shown(folder / 'templates')}"
    echo(f"{count(written, 'file')} written to {places}, {kept} kept.")


@click.command(epilog=parameters.examples('new "Hastelloy C-276"'))
@click.argument("name")
def new(name: str) -> None:
    """Write a commented definition to fill in."""
    from generator.pipeline.scaffold import new_definition

    with parameters.project_to_add_to() as project:
        path = new_definition(project, name)
    echo(
        f"{shown(path)}: fill in its standard, yield strength and K, then run 'torquesheet build'."
    )

"""torquesheet import"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import count, echo
from generator.errors import shown

if TYPE_CHECKING:
    from generator.importer.audit import Audit


@click.command(
    "import", epilog=parameters.examples("import old/inconel-600.pdf --dry-run", "import old/*.pdf")
)
@click.argument(
    "files", nargs=-1, required=True, metavar="FILE...", type=click.Path(path_type=Path)
)
@click.option("--force", is_flag=True, help="Replace a definition and a record that exist.")
@click.option("--dry-run", is_flag=True, help="Only audit; write nothing.")
def import_sheets(files: tuple[Path, ...], force: bool, dry_run: bool) -> None:
    """Audit old sheets and turn them into definitions. Reads PDF, Excel, Markdown and text."""
    from generator.pipeline.importing import import_sheets

    explained = True
    with parameters.project_to_add_to() as project:
        for file, result, written in import_sheets(project, files, force, dry_run):
            _echo_audit(file, result)
            explained &= not result.unexplained
            if written:
                echo(f"  wrote {', '.join(map(shown, written))}")
    if not explained:
        raise SystemExit(1)


def _echo_audit(file: Path, result: "Audit") -> None:
    material, figures = result.material, result.record.figures
    cells = count(sum(map(len, figures.values())), "cell")
    echo(f"{shown(file)}: {material.name}, {count(len(figures), 'row')}")
    if not material.assumptions:
        echo("  no assumptions were found, so a reprint has the standard ones")
    if result.unexplained:
        echo(f"  closest method: {material.method} ({result.finding})")
        echo(f"  no method explains {len(result.unexplained)} of {cells}, so nothing is approved:")
        echo("\n".join(f"    {cell}" for cell in result.unexplained))
        return
    echo(f"  all {cells} follow the method: {material.method} ({result.finding})")
    if result.approves:
        echo("  the sheet claims a review, so its figures count as approved")
    else:
        echo("  the sheet claims no review, so it is a draft")

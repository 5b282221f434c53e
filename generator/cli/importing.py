"""torquesheet import"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import count, echo, report
from generator.cli.review import echo_changes
from generator.errors import shown

if TYPE_CHECKING:
    from generator.audit.importing import Imported


@click.command(
    "import", epilog=parameters.examples("import old/inconel-600.pdf --dry-run", "import old/*.pdf")
)
@parameters.files
@click.option("--by", metavar="NAME", help="Approve what is imported, in this engineer's name.")
@click.option(
    "--force", is_flag=True, help="Replace a definition that exists, and show the change."
)
@click.option("--dry-run", is_flag=True, help="Only audit; write nothing.")
def import_sheets(files: tuple[Path, ...], by: str | None, force: bool, dry_run: bool) -> None:
    """Audit old sheets and turn them into definitions. Reads PDF, Excel, HTML and text."""
    from generator.audit.importing import Importer
    from generator.datasheet.approve import approval_by

    approval = None if by is None else approval_by(by)
    all_explained = True
    with parameters.project_to_add_to() as project:
        importer = Importer(project, approval, force, dry_run)
        for result in importer.run(files):
            _echo_audit(result)
            _echo_replacement(result)
            if result.unexplained:
                all_explained = False
    report([], list(dict.fromkeys(importer.problems.warnings)))
    importer.problems.raise_any()
    if not all_explained:
        raise SystemExit(1)


def _echo_audit(result: "Imported") -> None:
    """Say what was read, which method explains it, and whether it is approved."""
    material = result.material
    cells = count(len(list(result.sheet.cells(material))), "cell")
    echo(f"{result.place}: {material.name}, {count(len(material.sizes), 'row')}")
    if not material.assumptions:
        echo("  no assumptions were found, so a reprint has the standard ones")
    for line in result.not_kept:
        echo(f"  not kept: {line}")
    if result.unexplained:
        echo(f"  closest method: {material.method}")
        echo(f"  no method explains {len(result.unexplained)} of {cells}:")
        echo("\n".join(f"    {cell}" for cell in result.unexplained))
    else:
        echo(f"  all {cells} follow the method: {material.method}")
    if result.why_draft:
        echo(f"  a draft: {result.why_draft}")
    elif result.revision:
        echo(f"  {'' if result.written else 'it would be '}approved as revision {result.revision}")


def _echo_replacement(result: "Imported") -> None:
    """Say how the definition that was there changes, and which files were written."""
    replaced = result.replaces
    if replaced is not None:
        echo(
            "  it replaces a definition:"
            if replaced
            else "  it replaces a definition that says the same."
        )
        if replaced.added_sizes or replaced.dropped_sizes:
            old = ", ".join(replaced.dropped_sizes) or "none"
            new = ", ".join(replaced.added_sizes) or "none"
            echo(f"  sizes: {old} -> {new}")
        echo_changes([*replaced.inputs, *result.dropped], replaced.cells)
    if result.written:
        echo(f"  wrote {', '.join(map(shown, result.written))}")

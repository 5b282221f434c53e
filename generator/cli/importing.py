"""torquesheet import"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import count, echo, report
from generator.cli.review import echo_changes
from generator.errors import shown

if TYPE_CHECKING:
    from generator.importer.audit import Audit
    from generator.pipeline.importing import Imported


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
    from generator.pipeline.approve import approval_by
    from generator.pipeline.importing import Importer

    approval, explained = None if by is None else approval_by(by), True
    with parameters.project_to_add_to() as project:
        importer = Importer(project, approval, force, dry_run)
        for result in importer.run(files):
            _echo_audit(result.place, result.audit)
            _echo_outcome(result, by)
            explained &= not result.audit.unexplained
    report([], importer.problems.warnings)
    importer.problems.raise_any()
    if not explained:
        raise SystemExit(1)


def _echo_audit(place: str, audit: "Audit") -> None:
    material, figures = audit.material, audit.sheet.figures
    cells = count(sum(map(len, figures.values())), "cell")
    echo(f"{place}: {material.name}, {count(len(figures), 'row')}")
    if not material.assumptions:
        echo("  no assumptions were found, so a reprint has the standard ones")
    if audit.unexplained:
        echo(f"  closest method: {material.method} ({audit.finding})")
        echo(f"  no method explains {len(audit.unexplained)} of {cells}, so nothing is approved:")
        echo("\n".join(f"    {cell}" for cell in audit.unexplained))
    else:
        echo(f"  all {cells} follow the method: {material.method} ({audit.finding})")
    if audit.ties:
        echo(f"  {count(len(audit.ties), 'cell')} at an exact tie, where either neighbour counts:")
        echo("\n".join(f"    {cell}" for cell in audit.ties))


def _echo_outcome(result: "Imported", by: str | None) -> None:
    for reason in result.why_draft:
        echo(f"  {reason}, so it is a draft")
    if not result.why_draft and not result.audit.unexplained:
        ground = f"{by} has reviewed it" if by else "the sheet claims a review"
        echo(f"  {ground}, so its figures count as approved")
    if result.mended:
        echo("  its text cited another alloy, and now follows the head:")
        echo_changes(result.mended, [])
    if (replaced := result.replaces) is not None:
        echo(f"  it replaces a definition{':' if replaced else ' that says the same.'}")
        if replaced.added_sizes or replaced.dropped_sizes:
            old, new = (
                ", ".join(x) or "none" for x in (replaced.dropped_sizes, replaced.added_sizes)
            )
            echo(f"  sizes: {old} -> {new}")
        echo_changes([*replaced.inputs, *result.dropped], replaced.cells)
    if result.written:
        revision = f" (revision {result.revision})" if result.revision else ""
        echo(f"  wrote {', '.join(map(shown, result.written))}{revision}")

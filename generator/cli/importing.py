"""torquesheet import"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import count, echo, report
from generator.cli.review import echo_changes
from generator.cli.verify import part_in_words, remarks_on
from generator.errors import Problem, shown

if TYPE_CHECKING:
    from generator.audit.importing import Imported
    from generator.audit.recompute import Audit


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
            _echo_audit(result.place, result.audit)
            _echo_outcome(result, by)
            _echo_replacement(result)
            if result.audit.unexplained:
                all_explained = False
    notes = [Problem(f"note: {part_in_words(part)}", file) for file, part in importer.other_parts]
    report(notes, importer.problems.warnings)
    importer.problems.raise_any()
    if not all_explained:
        raise SystemExit(1)


def _echo_audit(place: str, audit: "Audit") -> None:
    """Say what was read, and which method explains it."""
    material = audit.material
    cells = count(len(audit.sheet.cells), "cell")
    echo(f"{place}: {material.name}, {count(len(material.sizes), 'row')}")
    if not material.assumptions:
        echo("  no assumptions were found, so a reprint has the standard ones")
    for remark in remarks_on(audit.sheet):
        echo(f"  {remark}, which is not kept")
    if audit.unexplained:
        echo(f"  closest method: {material.method} ({audit.summary})")
        echo(f"  no method explains {len(audit.unexplained)} of {cells}, so nothing is approved:")
        echo("\n".join(f"    {cell}" for cell in audit.unexplained))
    else:
        echo(f"  all {cells} follow the method: {material.method} ({audit.summary})")
    if audit.ties:
        echo(f"  {count(len(audit.ties), 'cell')} at an exact tie, where either neighbour counts:")
        echo("\n".join(f"    {cell}" for cell in audit.ties))


def _echo_outcome(result: "Imported", by: str | None) -> None:
    """Say why the sheet is a draft, or on whose word it is approved."""
    for reason in result.why_draft:
        echo(f"  {reason.in_words()}, so it is a draft")
    if result.is_approved:
        ground = f"{by} has reviewed it" if by else "the sheet claims a review"
        echo(f"  {ground}, so its figures count as approved")
    if result.mended:
        echo("  its text cited another alloy, and now follows the head:")
        echo_changes(result.mended, [])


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
        revision = f" (revision {result.revision})" if result.revision else ""
        echo(f"  wrote {', '.join(map(shown, result.written))}{revision}")

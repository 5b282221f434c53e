"""torquesheet verify"""

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import count, echo, echo_json, report
from generator.cli.review import echo_changes
from generator.errors import Problems, shown

if TYPE_CHECKING:
    from generator.audit.verify import JudgedFile, Verdict

_MOST_SHEETS_IN_FULL = 10


@click.command(epilog=parameters.examples("verify from-acme.pdf", "verify output --json"))
@parameters.files
@parameters.as_json
@click.option(
    "--details", is_flag=True, help="For a folder or a big catalog too, say what differs."
)
def verify(files: tuple[Path, ...], as_json: bool, details: bool) -> None:
    """Say whether each sheet in a file or folder is current. Exits 1 unless all are."""
    from generator.audit.verify import CURRENT, Verifier
    from generator.datasheet.plan import PACKAGED_NOTE

    project, problems = parameters.project(), Problems()
    verifier = Verifier(project, problems)
    judged = list(verifier.run(files))
    notes = [PACKAGED_NOTE] if project.packaged else []
    report([*notes, *verifier.passed_over], list(dict.fromkeys(problems.warnings)))
    if as_json:
        echo_json(
            [_data(file, each, project.packaged) for file in judged for each in file.verdicts]
        )
    else:
        _echo_answer(judged, named=files, details=details)
    problems.raise_any()
    if any(each.status != CURRENT for file in judged for each in file.verdicts):
        raise SystemExit(1)


def _echo_answer(files: list["JudgedFile"], named: tuple[Path, ...], details: bool) -> None:
    cautions: dict[str, str] = {}
    for file in files:
        if details or (file.path in named and len(file.verdicts) <= _MOST_SHEETS_IN_FULL):
            _echo_details(file)
        else:
            echo(f"{shown(file.path)}: {_summary(file)}")
            cautions |= {each.name: each.caution for each in file.verdicts if each.caution}
    for name, caution in cautions.items():
        echo(f"{name}: CAUTION: {caution}")


def _echo_details(file: "JudgedFile") -> None:
    from generator.audit.verify import CURRENT

    for verdict in file.verdicts:
        place = ", ".join(filter(None, [shown(file.path), verdict.place]))
        echo(f"{place}: {_headline(verdict)}")
        if verdict.caution:
            echo(f"  CAUTION: {verdict.caution}")
        for revision in verdict.later_revisions:
            if revision.approval.reason:
                echo(f"  reason for revision {revision.number}: {revision.approval.reason}")
        for reason in verdict.reasons:
            echo(f"  {reason}")
        echo_changes(verdict.inputs, verdict.cells)
    if file.customer:
        echo(f"  It was prepared for: {file.customer}")
    if file.verdicts and file.verdicts[0].status == CURRENT:
        very = "It is the very file that we would build."
        echo(f"  {very if file.is_the_very_file else 'Only its text was compared.'}")
    if file.remarks:
        echo("  Lines that differ (+ only in this file, - only in ours):")
        echo("\n".join(f"    {remark}" for remark in file.remarks))


def _headline(verdict: "Verdict") -> str:
    from generator.audit.verify import CURRENT, SAME_FIGURES, SUPERSEDED

    headline = f"{verdict.name}: {verdict.status}"
    if verdict.status == SUPERSEDED:
        return f"{headline} by revision {_current(verdict)} (it is revision {verdict.revision})"
    if verdict.status == SAME_FIGURES:
        return f"{headline} (as revision {verdict.revision} has)"
    if verdict.status == CURRENT:
        return f"{headline} (revision {verdict.revision})"
    return headline


def _summary(file: "JudgedFile") -> str:
    """Return a file's one line."""
    if not file.verdicts:
        return "not read"
    if len(file.verdicts) == 1:
        return _headline(file.verdicts[0])
    statuses = Counter(verdict.status for verdict in file.verdicts)
    counted = ", ".join(f"{number:,} {status}" for status, number in statuses.most_common())
    return f"{count(len(file.verdicts), 'sheet')}: {counted}"


def _current(verdict: "Verdict") -> int | None:
    return verdict.record.current.number if verdict.record else None


def _data(file: "JudgedFile", verdict: "Verdict", packaged: bool) -> dict[str, object]:
    later = verdict.later_revisions
    return {
        "file": shown(file.path),
        "name": verdict.name,
        "place": verdict.place,
        "status": verdict.status,
        "id": verdict.record.current.inputs.id if verdict.record else None,
        "revision": verdict.revision,
        "current_revision": _current(verdict),
        "printed_revision": verdict.printed_revision,
        "reasons": verdict.reasons,
        "later_revisions": [{"revision": each.number, **asdict(each.approval)} for each in later],
        "inputs": [asdict(change) for change in verdict.inputs],
        "cells": [cell.data() for cell in verdict.cells],
        "caution": verdict.caution,
        "remarks": file.remarks,
        "identical": file.is_the_very_file,
        "packaged_records": packaged,
    }

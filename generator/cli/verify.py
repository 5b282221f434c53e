"""torquesheet verify"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from generator.cli import parameters
from generator.cli.console import count, echo, echo_json, report
from generator.cli.review import echo_changes
from generator.errors import Problems, shown

if TYPE_CHECKING:
    from generator.audit.printed import HeldSheet, OtherPart
    from generator.audit.verify import JudgedFile, JudgedSheet

_BY_PACKAGED_RECORDS = ", going by the packaged records, which may be out of date"
_NOT_READ, _PASSED_OVER, _PARTLY_READ = "not read", "passed over", "not wholly read"
_MOST_NAMED = 3  # sheets in a file's line
_MOST_QUOTED = 10  # stray texts of one sheet


@click.command(epilog=parameters.examples("verify from-acme.pdf", "verify output --json"))
@parameters.files
@parameters.as_json
@click.option("--details", is_flag=True, help="For a folder too, say what differs in each sheet.")
def verify(files: tuple[Path, ...], as_json: bool, details: bool) -> None:
    """Say whether each sheet in a file or folder can still be used. Exits 1 unless all can."""
    from generator.audit.verify import Verifier

    project, problems = parameters.project(), Problems()
    verifier = Verifier(project, problems)
    judged = verifier.run(files)
    report(verifier.notes, problems.warnings)
    if as_json:
        echo_json([_data(file, each, project.packaged) for file in judged for each in file.sheets])
    else:
        _echo_answer(judged, details, _BY_PACKAGED_RECORDS if project.packaged else "")
    problems.raise_any()
    if not all(file.is_good for file in judged):
        raise SystemExit(1)


def part_in_words(part: "OtherPart") -> str:
    """Say what a page or a tab is that holds no sheet."""
    from generator.audit.printed import PartKind

    words = {
        PartKind.OTHER_TEXT: f'no torque sheet: it begins "{part.text}"',
        PartKind.BLANK: "no torque sheet: it is blank",
        PartKind.OF_A_CATALOG: f"a part of the catalog ({part.text}), which is not compared",
        PartKind.UNCOMPARED: f"not compared: {part.text}",
        PartKind.UNREAD: f"not read: {part.text}",
    }
    notes = "".join(f'; a note on it says "{note}"' for note in part.annotations)
    return f"{part.place}: {words[part.kind]}{notes}"


def remarks_on(sheet: "HeldSheet") -> Iterator[str]:
    """Quote the notes on a sheet, and the words on it that are no part of its layout."""
    from generator.extract.additions import AdditionKind
    from generator.extract.text import shortened

    for comment in sheet.added(AdditionKind.COMMENT):
        yield f'a note on it says "{comment}"'
    for text in sheet.added(AdditionKind.UNCOMPARED):
        yield f'a cell that was not compared holds a torque: "{shortened(text, 600)}"'
    others = sheet.added(AdditionKind.ABOVE, AdditionKind.IN_TABLE, AdditionKind.IN_MARGIN)
    others = [text for text in others if text not in sheet.marks]
    for text in others[:_MOST_QUOTED]:
        yield f'it also says "{shortened(text)}"'
    if len(others) > _MOST_QUOTED:
        yield f"it has {count(len(others) - _MOST_QUOTED, 'more such line')}"


def _echo_answer(files: list["JudgedFile"], details: bool, basis: str) -> None:
    """`basis` ends each verdict, where the records are not the project's own."""
    cautions: dict[str, str] = {}
    for file in files:
        if details or not file.is_one_of_many:
            _echo_details(file, basis)
        else:
            echo(f"{shown(file.path)}: {_summary(file)}")
            cautions |= {each.sheet.name: each.caution for each in file.sheets if each.caution}
    for name, caution in cautions.items():
        echo(f"{name}: CAUTION: {caution}")
    if any(file.is_one_of_many for file in files):
        outcomes = Counter(map(_outcome, files))
        echo(f"{count(len(files), 'file')}: {_counted(outcomes)}{basis}.")


def _echo_details(file: "JudgedFile", basis: str) -> None:
    for each in file.sheets:
        place = ", ".join(filter(None, [shown(file.path), each.sheet.printout.place]))
        echo(f"{place}: {_headline(each)}{basis}")
        if each.caution:
            echo(f"  CAUTION: {each.caution}")
        for line in _reasons_for_revisions(each):
            echo(f"  {line}")
        for line in (*(reason.in_words() for reason in each.verdict.reasons), *_remarks(each)):
            echo(f"  {line}")
        echo_changes(each.verdict.inputs, each.verdict.cells)
    for part in file.other_parts:
        echo(f"{shown(file.path)}, {part_in_words(part)}")


def _headline(judged: "JudgedSheet") -> str:
    from generator.audit.verdicts import CURRENT, SUPERSEDED

    verdict = judged.verdict
    headline = f"{judged.sheet.name}: {verdict.status}"
    now = _current_revision(judged)
    if verdict.status == SUPERSEDED:
        return f"{headline} by revision {now} (it is revision {verdict.revision})"
    if verdict.status != CURRENT:
        return headline
    if verdict.revision == now:
        return f"{headline} (revision {now})"
    return f"{headline} (revision {verdict.revision}; revision {now} has the same figures)"


def _reasons_for_revisions(judged: "JudgedSheet") -> Iterator[str]:
    for revision in judged.verdict.later_revisions:
        if revision.approval.reason:
            yield f"reason for revision {revision.number}: {revision.approval.reason}"


def _remarks(judged: "JudgedSheet") -> list[str]:
    remarks = list(remarks_on(judged.sheet))
    if judged.other_caution:
        remarks.insert(0, f'it prints a caution that is not today\'s: "{judged.other_caution}"')
    return remarks


def _summary(file: "JudgedFile") -> str:
    """Return a file's one line in the answer for a folder."""
    if not file.sheets:
        return _outcome(file)
    clauses = [_about_sheets(file.sheets)]
    if file.is_refused:
        clauses.append(f"a sheet is {_NOT_READ}")
    if file.unread_parts:
        places = [part.place for part in file.unread_parts]
        clauses.append(f"{_NOT_READ}: {_first_few(places)}")
    others = len(file.other_parts) - len(file.unread_parts)
    if others:
        clauses.append(f"{count(others, 'other part')} not compared")
    remarks = [remark for each in file.sheets for remark in _remarks(each)]
    clauses += remarks[:1]
    if len(remarks) > 1:
        clauses.append("see --details for more")
    return "; ".join(clauses)


def _about_sheets(sheets: list["JudgedSheet"]) -> str:
    from generator.audit.verdicts import CURRENT, UNDECIDED

    if len(sheets) == 1 and sheets[0].verdict.status == UNDECIDED:
        return f"{_headline(sheets[0])}: {sheets[0].verdict.reasons[0].in_words()}"
    if len(sheets) == 1:
        return "; ".join([_headline(sheets[0]), *_reasons_for_revisions(sheets[0])])
    statuses = Counter(each.verdict.status for each in sheets)
    summary = f"{count(len(sheets), 'sheet')}: {_counted(statuses)}"
    failing = [each.sheet.name for each in sheets if each.verdict.status != CURRENT]
    if failing:
        summary += f" (not current: {_first_few(failing)})"
    return summary


def _outcome(file: "JudgedFile") -> str:
    """Return the word under which a file is counted: that of its worst sheet."""
    from generator.audit.verdicts import CURRENT, STATUSES

    if file.is_passed_over:
        return _PASSED_OVER
    if not file.sheets:
        return _NOT_READ
    worst = max((each.verdict.status for each in file.sheets), key=STATUSES.index)
    if worst == CURRENT and not file.is_good:
        return _PARTLY_READ
    return worst


def _counted(words: Counter[str]) -> str:
    return ", ".join(f"{number:,} {word}" for word, number in words.most_common())


def _first_few(names: list[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMED])} and {len(names) - _MOST_NAMED} more"


def _current_revision(judged: "JudgedSheet") -> int | None:
    record = judged.verdict.record
    return record.current.number if record else None


def _data(file: "JudgedFile", judged: "JudgedSheet", packaged: bool) -> dict[str, object]:
    verdict, unread = judged.verdict, file.unread_parts
    return {
        "file": shown(file.path),
        "name": judged.sheet.name,
        "place": judged.sheet.printout.place,
        "status": verdict.status,
        "id": judged.id,
        "revision": verdict.revision,
        "current_revision": _current_revision(judged),
        "reasons": [reason.in_words() for reason in verdict.reasons],
        "inputs": [asdict(change) for change in verdict.inputs],
        "cells": [cell.data() for cell in verdict.cells],
        "reason_kinds": [reason.kind.name.lower() for reason in verdict.reasons],
        "later_revisions": [
            {"revision": each.number, **asdict(each.approval)} for each in verdict.later_revisions
        ],
        "printed_revision": judged.sheet.revision,
        "caution": judged.caution,
        "other_caution": judged.other_caution,
        "remarks": list(remarks_on(judged.sheet)),
        "not_read": [part_in_words(part) for part in unread],
        "other_parts": [part_in_words(part) for part in file.other_parts if part not in unread],
        "packaged_records": packaged,
    }

"""Reads a file into its sheets: which sheet each is, and what it shows."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from generator import limits
from generator.audit.held.file_kinds import extract, within_limit
from generator.audit.held.landmarks import (
    FIGURE,
    ROW_OF_FIGURES,
    SIZE,
    UNITS_ROW,
    YIELD_LABEL,
    flexible,
    split_caution,
    units_in,
    without_repeated_heads,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_content import origin_of, read_content
from generator.audit.held.sheet_head import (
    REASON,
    REVISION_NUMBER,
    SheetTop,
    above_yield,
    read_revision_line,
    read_top,
    read_uns,
)
from generator.audit.marks import is_only_a_mark, marks_in
from generator.audit.passages import has_figure, has_torque, statements
from generator.audit.printed import SOURCE, HeldFile, HeldSheet, PartKind, Printout
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.approval.record import Approval
from generator.datasheet.engineering.columns import columns_for
from generator.datasheet.engineering.method import PUBLISHED
from generator.datasheet.engineering.sizes import in_order, parse_size
from generator.datasheet.engineering.threads import Thread, plain
from generator.datasheet.engineering.units import Units
from generator.datasheet.sheet import labels
from generator.errors import Problem, Problems, TorquesheetError, error
from generator.extract.additions import Addition, AdditionKind
from generator.extract.display import FORMULA_TEXT
from generator.extract.markup import PICTURE
from generator.extract.text import lines_of, ordinary, read_bytes, shortened

_MOST_LINES = 20_000  # cells and lines of one sheet; 500 sizes with 8 conditions have 6,500
_BEFORE_THE_TORQUES = len(columns_for(PUBLISHED, Units()))  # figures in a row
_LINE = re.compile(r"[^\t\n]+")
# Our footer, as in `Nickel Systems · Waspaloy · Revision 1`. A draft's begins with its mark.
_FOOTER = r"[^\t\n·]{{0,200}} · {name}(?: · {revision} \d+)?\.?(?: Page \d+ of \d+)?"
# A workbook's footer has codes in place of the numbers of its pages.
_REVISION_OR_PAGE = re.compile(rf"{labels.REVISION} \d+|\bPage\s+of\b")
_REASON_STOOD_HERE = "\ue002"
_DECIMAL_POINT = re.compile(r"\d\.\d\d?(?!\S)")  # and no mark for thousands
_REVISION_IN_A_FOOTER = re.compile(f" · {REVISION_NUMBER.pattern}")
_PAGE_NUMBER = re.compile(r"(?<![^\t\n]) *Page \d+(?: of \d+)? *(?![^\t\n])")
_CELL = re.compile(r"(?:[^\t\n]|\n(?!\n))+")


class NoSheet(TorquesheetError):
    """A file that can be read, and is about something else."""


@contextmanager
def one_file_stops_no_other(path: Path) -> Iterator[None]:
    """Turn whatever goes wrong with a file into an error that names it."""
    try:
        yield
    except TorquesheetError:
        raise
    except Exception as failure:  # a damaged file can make a library raise anything
        what = shortened(f"{type(failure).__name__}: {failure}")
        raise error(f"is not read ({what}). Get another copy of it, and use that.", path) from None


def read_held_file(path: Path, phrasebook: Phrasebook, problems: Problems) -> HeldFile:
    """Read the file. Each sheet is read or refused by itself, and the refusals go into `problems`.

    Raises NoSheet if the file was read, and has no sheet in it.
    """
    found = extract(read_bytes(path, limits.SHEET_BYTES), path, phrasebook)
    if not found.printouts and not found.sheets:
        raise _no_sheet(path, found)
    for printout in found.printouts:
        with problems.gather():
            found.sheets.append(_read_sheet(printout, path, phrasebook))
    for index, sheet in enumerate(found.sheets):
        additions = tuple(dict.fromkeys([*sheet.additions, *found.additions]))
        found.sheets[index] = replace(sheet, additions=additions, marks=_marks(sheet, additions))
    return found


def read_own_page(data: bytes, path: Path, phrasebook: Phrasebook) -> HeldSheet | None:
    """Read a page that we have just rendered, unless its template has left it unreadable."""
    with suppress(TorquesheetError):
        for printout in extract(data, path, phrasebook).printouts:
            return _read_sheet(printout, path, phrasebook)
    return None


def _no_sheet(path: Path, found: HeldFile) -> TorquesheetError:
    """Only a file that has no torques, and nothing unread, is about something else."""
    if found.tables or any(part.kind is PartKind.OF_A_CATALOG for part in found.other_parts):
        what = "is a part of a catalog or a schedule, without the sheets that it rests on"
        return error(f"{what}. Use the whole file.", path)
    unread = [part for part in found.other_parts if part.kind is PartKind.UNREAD]
    if unread:
        why = f"{unread[0].place} is not read: {unread[0].text}"
        return error(f"holds no sheet that can be seen; {why}.", path)
    label = labels.YIELD_LABEL.partition(" (")[0]
    return NoSheet(Problem(f"is not a torque sheet: it has no {label!r} label.", path))


def _one_gap(run: re.Match[str]) -> str:
    """Shorten white space to what it stands for: a new paragraph, line or cell, or a space."""
    if "\n" in run[0]:
        return "\n" * min(2, run[0].count("\n"))
    return "\t" if "\t" in run[0] else " "


def _read_sheet(printout: Printout, path: Path, phrasebook: Phrasebook) -> HeldSheet:
    """Only a sheet that is not ours must be understood in every part to be judged."""
    within_limit(printout.text, path)
    try:
        sheet = _identified(printout, phrasebook)
    except ValueError as failure:
        problem = origin_of(printout, path).problem((), str(failure))
        raise TorquesheetError(replace(problem, line=None)) from None
    return sheet if sheet.is_ours else read_content(sheet, path, phrasebook)


def _identified(printout: Printout, phrasebook: Phrasebook) -> HeldSheet:
    """Read which material, revision, sizes, units and customer the sheet is for."""
    if printout.mistake:
        raise ValueError(printout.mistake)
    reason, caution, whole = _set_aside(printout.text, phrasebook)
    notices = [DRAFT] if phrasebook.draft_notice.search(whole) else []
    for edited in islice(phrasebook.edit_notice.finditer(whole), 1):
        notices += marks_in(edited[0])[:1] or [shortened(edited[0])]
    lines = map(read_revision_line, lines_of(whole))
    number, approval = next(filter(None, lines), (None, Approval(source=SOURCE)))
    in_footer = _REVISION_IN_A_FOOTER.search("\n".join(printout.margins))
    number = number or (int(in_footer["number"]) if in_footer else None)
    text = _without_notices(whole, phrasebook)
    top = read_top(above_yield(text), phrasebook)
    text = _without_footers(text, top.name)
    mentioned = REVISION_NUMBER.search("\n".join(top.labels))
    units_row = UNITS_ROW.search(text)
    body = text[units_row.end() if units_row else len(above_yield(text)) :]
    seen, stamps = _seen(printout, top.name, phrasebook)
    return HeldSheet(
        printout=printout,
        name=top.name,
        uns=tuple(read_uns(text[: units_row.start() if units_row else None])),
        revision=number or (int(mentioned["number"]) if mentioned else None),
        approval=replace(approval, reason=" ".join(reason["reason"].split()) if reason else None),
        sizes=in_order(_sizes(body, units_row)),
        units=units_in(units_row)[0] if units_row else None,
        customer=top.customer,
        caution=caution,
        is_ours=bool(number or phrasebook.has_our_words(whole)),
        is_draft=DRAFT in notices,
        has_decimal_commas=not _DECIMAL_POINT.search(body.partition(labels.EQUATIONS_LABEL)[0]),
        seen=seen,
        text=text,
        marks=(*marks_in(" ".join([*top.labels, printout.tab_title])), *notices, *stamps),
        additions=tuple(_additions(printout, top, phrasebook)),
    )


def _set_aside(text: str, phrasebook: Phrasebook) -> tuple[re.Match[str] | None, str, str]:
    """Return the reason and the caution, which may say anything, and the rest as on one page."""
    text = re.sub(r"\s{2,}", _one_gap, ordinary(text).replace(PICTURE, ""))
    if len(lines_of(text)) > _MOST_LINES:
        raise ValueError("is not a torque sheet: it is far too long. Give one sheet a file.")
    reason = REASON.search(text)
    caution, text = split_caution(text.replace(reason[0], _REASON_STOOD_HERE) if reason else text)
    first = UNITS_ROW.search(text)
    assumptions = first and phrasebook.assumptions.search(text, first.end())
    second = assumptions and UNITS_ROW.search(text, assumptions.end())
    if second and ROW_OF_FIGURES.search(text, second.end()):
        raise ValueError("holds several sheets. Give each a file, a tab or a page of its own.")
    text = _PAGE_NUMBER.sub("", phrasebook.pointer.sub("\n\n", text))
    return reason, caution, without_repeated_heads(text)


def _without_notices(text: str, phrasebook: Phrasebook) -> str:
    """Take out what says whether the sheet is approved, which is no part of a definition."""
    for notice in (phrasebook.draft_notice, phrasebook.edit_notice):
        text = notice.sub("\n\n", text)
    text = re.sub(f"[{_REASON_STOOD_HERE}{FORMULA_TEXT}]", "\n\n", text)
    return _LINE.sub(lambda line: "\n\n" if read_revision_line(line[0].strip()) else line[0], text)


def _seen(printout: Printout, name: str, phrasebook: Phrasebook) -> tuple[str, list[str]]:
    """Return what a reader sees from the end of the letterhead on, and the marks in it apart."""
    reason, _, text = _set_aside(printout.seen or printout.text, phrasebook)
    text = phrasebook.edit_notice.sub(FORMULA_TEXT, text)  # it took the place of other words
    top = above_yield(text)
    starts = [len(top)]
    own_lines = rf"^[ \t]*{REVISION_NUMBER.pattern}", phrasebook.hint.pattern, flexible(name)
    for pattern in (*own_lines, FORMULA_TEXT):
        starts += [found.start() for found in re.finditer(pattern, top, re.M)][-1:]
    text = _without_footers(text[top.rfind("\n", 0, min(starts) + 1) + 1 :], name)
    marks = [cell.strip() for cell in _CELL.findall(text) if is_only_a_mark(cell)]
    text = _CELL.sub(lambda cell: "" if is_only_a_mark(cell[0]) else cell[0], text)
    return text.replace(_REASON_STOOD_HERE, reason[0] if reason else "") or " ", marks


def _sizes(text: str, units_row: re.Match[str] | None) -> Iterator[tuple[Thread, ...]]:
    """Yield the size of each row of ours, even if it lacks figures. All of those have decimals."""
    most = _BEFORE_THE_TORQUES + len(units_in(units_row)) if units_row else ""
    mark, figure = labels.UNAPPROVED_MARK, r"\s+\d[\d,.]*[.,]\d+(?!\S)"
    row = re.compile(rf"(?<!\S)({SIZE})(?:\s+{mark})?\s+({FIGURE})(?:{figure}){{2,{most}}}")
    for diameter, pitch in row.findall(text.partition(labels.EQUATIONS_LABEL)[0]):
        with suppress(ValueError):
            yield parse_size(f"{plain(diameter)}-{pitch}")[:1]


def _additions(printout: Printout, top: SheetTop, phrasebook: Phrasebook) -> Iterator[Addition]:
    """Yield what stands over, above and around the sheet. A picture above its yield is a logo."""
    yield from printout.additions
    if has_torque(top.customer):
        yield Addition(AdditionKind.UNCOMPARED, top.customer)
    label = YIELD_LABEL.search(printout.text)
    if printout.text.count(PICTURE) > bool(label and PICTURE in printout.text[: label.start()]):
        yield Addition(AdditionKind.UNREAD, "a picture")
    for line in lines_of(_without_footers("\n".join(top.left_over), top.name)):
        yield Addition(AdditionKind.ABOVE, line)
    for line in _in_margins(printout, top.name, phrasebook):
        yield Addition(AdditionKind.IN_MARGIN, line)


def _marks(sheet: HeldSheet, additions: tuple[Addition, ...]) -> tuple[str, ...]:
    """Any such word in an addition is a mark, except in a comment or in a customer's own words."""
    no_marks = AdditionKind.COMMENT, AdditionKind.UNREAD, AdditionKind.UNCOMPARED
    added = " ".join(each.text for each in additions if each.kind not in no_marks)
    return tuple(dict.fromkeys([*sheet.marks, *marks_in(added)]))


def _without_footers(text: str, name: str) -> str:
    """Take out our footer, which stands among the rows of a page whose margins are not known."""
    footer = re.compile(_FOOTER.format(name=flexible(name), revision=labels.REVISION))
    return _LINE.sub(lambda line: "" if footer.fullmatch(line[0].strip()) else line[0], text)


def _in_margins(printout: Printout, name: str, phrasebook: Phrasebook) -> Iterator[str]:
    """Yield what the margins say beside our own words, and what a printer adds."""
    text = "\n".join(map(ordinary, printout.margins))
    names = name, phrasebook.brand.heading, phrasebook.brand.company
    named = re.compile("|".join(rf"(?<!\w){flexible(each)}(?!\w)" for each in names))
    own_words = phrasebook.pointer, phrasebook.notes, phrasebook.advice, _REVISION_OR_PAGE
    for ours in (*own_words, named, phrasebook.title):
        text = ours.sub(" ", text)
    for line in lines_of(text):
        has_words = any(map(str.isalpha, statements(line)))
        if has_words or has_figure(line):
            yield " ".join(line.strip(" ·:").split())

"""Reads a file into its sheets, its other figures, and the parts of it that are neither."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.audit.held import catalogs
from generator.audit.held.file_kinds import extract, within_limit
from generator.audit.held.landmarks import (
    PAGE_NUMBER,
    TORQUE_UNIT,
    UNITS_ROW,
    YIELD_LABEL,
    ColumnLayout,
    Extraction,
    Printout,
    flexible,
    layout_of,
    lines_of,
    split_caution,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_body import (
    SheetFoot,
    SheetRows,
    check_decimal_marks,
    read_equations,
    read_foot,
    read_rows,
)
from generator.audit.held.sheet_head import (
    SheetInputs,
    SheetTop,
    read_inputs,
    read_revision_line,
    read_top,
    revision_number_in,
    split_at_yield,
    split_reason,
)
from generator.audit.marks import marks_in, marks_the_sheet
from generator.audit.passages import gist, has_figure, statements
from generator.audit.printed import SOURCE, HeldFile, PartKind, PrintedClaim, PrintedSheet
from generator.datasheet.approval.citations import UNKNOWN_STANDARD
from generator.datasheet.approval.claims import (
    DRAFT,
    claims_review,
    may_claim_review,
    may_take_back_a_claim,
    sentences,
)
from generator.datasheet.approval.differences import PrintedCell
from generator.datasheet.approval.record import Approval
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.columns import TORQUE, Column
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.units import TORQUE_UNITS
from generator.datasheet.sheet import labels
from generator.errors import Origin, Problem, Problems, TorquesheetError, error
from generator.extract.additions import Addition, AdditionKind
from generator.extract.markup import PICTURE, without_markup
from generator.extract.text import ordinary, read_bytes, read_text, shortened
from generator.files.names import slug

_MOST_LINES = 20_000  # cells and lines of one sheet; 500 sizes with 8 conditions have 6,500
_LINE = re.compile(r"[^\t\n]+")
_TABLE_ROW = re.compile(r"^\|.*", re.M)  # in Markdown
# Our footer, as in `Nickel Systems · Waspaloy · Revision 1`. A draft's begins with its mark.
_FOOTER = r"[^\t\n·]{{0,200}} · {name}(?: · {revision} \d+)?\.?(?: Page \d+ of \d+)?"
# A workbook's footer has codes in place of the numbers of its pages.
_REVISION_OR_PAGE = re.compile(rf"{labels.REVISION} \d+|\bPage\s+of\b")


class NoSheet(TorquesheetError):
    """A file that can be read, and is about something else."""


@dataclass
class _Notices:
    """What we print around a sheet's own content, once it has been taken out of the text."""

    caution: str = ""
    revision: int | None = None
    approval: Approval = field(default_factory=lambda: Approval(source=SOURCE))
    marks: list[str] = field(default_factory=list)
    pictures: int = 0  # beside a logo

    @property
    def are_ours(self) -> bool:
        """Whether the sheet has our line of revision, or our notice of a draft or an edit."""
        return bool(self.revision or self.marks)


class _SheetParts(NamedTuple):
    """A sheet's parts, from top to bottom."""

    top: SheetTop
    from_yield: str  # the text from the first yield row to the units row
    inputs: SheetInputs
    layout: ColumnLayout
    torque_unit: str
    rows: SheetRows
    foot: SheetFoot


def read_held_file(path: Path, phrasebook: Phrasebook, problems: Problems) -> HeldFile:
    """Read the file. Each sheet is read or refused by itself, and the refusals go into `problems`.

    Raises NoSheet if the file was read, and has no sheet in it.
    """
    if path.suffix.lower() == ".md":
        source = read_text(path, limits.SHEET_BYTES)
        index = list(catalogs.index_rows(source, path))
        if index:
            prose = within_limit(_TABLE_ROW.sub("", source), path)
            beside = catalogs.beside_the_index(without_markup(prose), phrasebook)
            return HeldFile(index, beside.loose, beside.other_parts)
    found = extract(read_bytes(path, limits.SHEET_BYTES), path, phrasebook)
    if not found.printouts:
        raise _no_sheet(path, found)
    sheets = []
    for printout in found.printouts:
        origin = Origin(path, cells={(): printout.place} if printout.place else {})
        with problems.gather():
            text = re.sub(r"\s{2,}", _one_gap, ordinary(within_limit(printout.text, path)))
            try:
                sheets.append(_read_sheet(replace(printout, text=text), origin, phrasebook))
            except ValueError as failure:
                problem = replace(origin.problem((), str(failure)), line=None)
                raise TorquesheetError(problem) from None
    return HeldFile(sheets, found.loose, found.other_parts)


def _no_sheet(path: Path, found: Extraction) -> TorquesheetError:
    """Only a file that has no torques, and nothing unread, is about something else."""
    if found.loose or any(part.kind is PartKind.OF_A_CATALOG for part in found.other_parts):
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


def _read_sheet(printout: Printout, origin: Origin, phrasebook: Phrasebook) -> PrintedSheet:
    """Raises ValueError for a part that cannot be found or read."""
    if printout.mistake:
        raise ValueError(printout.mistake)
    text, notices = _take_notices(printout.text, phrasebook)
    units_row = _units_row(text, phrasebook)
    try:
        parts = _find_parts(text, units_row, notices, phrasebook)
    except ValueError as failure:
        raise ValueError(f"{failure} Correct the file, or write the definition by hand.") from None
    top, inputs, rows, foot = parts.top, parts.inputs, parts.rows, parts.foot
    material = _material(parts, notices.caution, origin, phrasebook)
    additions = _additions(parts, printout, notices.pictures, phrasebook)
    marks = [*_marks(parts, additions, printout.tab_title, phrasebook), *notices.marks]
    return PrintedSheet(
        material=material,
        place=printout.place,
        cells=tuple(_cells(rows, parts.layout.columns, material)),
        text=text,
        listed_uns=inputs.listed_uns,
        restated=tuple(inputs.restated),
        band_ranges=(*inputs.band_ranges, *rows.band_ranges),
        under_table=foot.under_table,
        equations=read_equations(parts.from_yield, foot.under_table),
        sentences=tuple(foot.sentences),
        claim=_claim(foot, printout, phrasebook),
        marks=tuple(dict.fromkeys(marks)),
        additions=tuple(dict.fromkeys(additions)),
        revision=notices.revision or revision_number_in("\n".join(top.labels)),
        approval=notices.approval,
        is_ours=notices.are_ours,
        customer=top.customer,
        in_schedule=printout.in_schedule,
    )


def _find_parts(
    text: str, units_row: re.Match[str], notices: _Notices, phrasebook: Phrasebook
) -> _SheetParts:
    """Cut the text at the yield, the units row and the end of the rows, and read each piece."""
    layout = layout_of(units_row)
    torque_units = list(map(_torque_unit_name, TORQUE_UNIT.findall(units_row["torques"])))
    if len(set(torque_units)) > 1:
        raise ValueError("its torque columns are in different units.")
    head = text[: units_row.start()]
    above, from_yield = split_at_yield(head)
    top = read_top(above, phrasebook)
    inputs = read_inputs(above, from_yield, len(torque_units))
    body = _without_footers(text[units_row.end() :], top.name)
    table = phrasebook.end_of_rows.split(body, maxsplit=1)[0]
    below = body[len(table) :]
    rows = read_rows(table, head, below, len(layout.columns) + len(torque_units))
    if notices.are_ours:
        check_decimal_marks(from_yield, table)
    foot = read_foot(below, phrasebook)
    return _SheetParts(top, from_yield, inputs, layout, torque_units[0], rows, foot)


def _material(parts: _SheetParts, caution: str, origin: Origin, phrasebook: Phrasebook) -> Material:
    """Validate what was read as if it were a definition."""
    data = {
        **parts.inputs.definition,
        "name": parts.top.name,
        "standard": parts.foot.standard(parts.inputs.definition["uns"]) or UNKNOWN_STANDARD,
        "lubricant": parts.foot.lubricant(),
        "sizes": list(map(str, parts.rows.figures)),
        "units": parts.layout.system,
        "torque_unit": parts.torque_unit,
        "assumptions": parts.foot.assumptions,
        "disclaimer": _disclaimer(parts.foot, phrasebook),
        "caution": caution,
        "source": SOURCE,
    }
    given = {key: value for key, value in data.items() if value}
    return Entry(slug(parts.top.name), given, origin).material()


def _additions(
    parts: _SheetParts, printout: Printout, pictures: int, phrasebook: Phrasebook
) -> list[Addition]:
    """Return all that stands on the sheet, and is none of its parts."""
    name = parts.top.name
    left_over = {
        AdditionKind.ABOVE: lines_of(_without_footers("\n".join(parts.top.left_over), name)),
        AdditionKind.IN_TABLE: [*parts.inputs.left_over, *parts.rows.left_over],
        AdditionKind.IN_MARGIN: list(_in_margins(printout, name, phrasebook)),
    }
    additions = list(printout.additions)
    if pictures:
        additions.append(Addition(AdditionKind.UNREAD, "a picture"))
    for kind, texts in left_over.items():
        additions += [Addition(kind, text) for text in texts]
    return additions


def _marks(
    parts: _SheetParts, additions: list[Addition], tab_title: str, phrasebook: Phrasebook
) -> Iterator[str]:
    """Any such word is a mark, except in a comment, and in a sentence about something else."""
    no_marks = AdditionKind.COMMENT, AdditionKind.UNREAD
    texts = [
        " ".join(parts.top.labels),
        parts.from_yield,
        " ".join(each.text for each in additions if each.kind not in no_marks),
        phrasebook.notes.sub("\n", parts.foot.under_table),
        tab_title,
    ]
    for text in texts:
        yield from marks_in(text)
    yield from filter(marks_the_sheet, parts.foot.sentences)


def _take_notices(text: str, phrasebook: Phrasebook) -> tuple[str, _Notices]:
    """Return the text without the caution, the pictures and our notices, and what those said."""
    if len(lines_of(text)) > _MOST_LINES:
        raise ValueError("is not a torque sheet: it is far too long. Give one sheet a file.")
    notices = _Notices()
    reason, text = split_reason(text)
    label = YIELD_LABEL.search(text)
    has_logo = bool(label and PICTURE in text[: label.start()])
    notices.pictures = text.count(PICTURE) - has_logo
    notices.caution, text = split_caution(text.replace(PICTURE, ""))
    if phrasebook.draft_notice.search(text):
        notices.marks.append(DRAFT)
    for edited in phrasebook.edit_notice.findall(text)[:1]:
        notices.marks += marks_in(edited)[:1] or [shortened(edited)]
    for notice in (phrasebook.draft_notice, phrasebook.edit_notice, phrasebook.pointer):
        text = notice.sub("\n\n", text)

    def without_notice(line: re.Match[str]) -> str:
        words = line[0].strip()
        revision = read_revision_line(words)
        if revision and notices.revision in (None, revision[0]):
            notices.revision, notices.approval = revision
            return "\n\n"
        is_page_number = words.startswith("Page") and PAGE_NUMBER.fullmatch(words)
        return "" if is_page_number or phrasebook.is_of_a_template(words) else line[0]

    text = _LINE.sub(without_notice, text)
    notices.approval = replace(notices.approval, reason=reason)
    return text, notices


def _units_row(text: str, phrasebook: Phrasebook) -> re.Match[str]:
    units = UNITS_ROW.search(text)
    if not units:
        fix = "If it is a torque sheet, import the PDF or workbook itself."
        raise ValueError(f"has no units row (in², lbf, lbf, ft-lbf) above rows of figures. {fix}")
    assumptions = phrasebook.assumptions.search(text, units.end())
    if assumptions and UNITS_ROW.search(text, assumptions.end()):
        raise ValueError("holds several sheets. Give each a file, a tab or a page of its own.")
    return units


def _torque_unit_name(spelling: str) -> str:
    """Return the name that a definition has for the unit."""
    return next(n for n, unit in TORQUE_UNITS.items() if re.fullmatch(unit.pattern, spelling, re.I))


def _without_footers(text: str, name: str) -> str:
    """Take out our footer, which stands among the rows of a page whose margins are not known."""
    footer = re.compile(_FOOTER.format(name=flexible(name), revision=labels.REVISION))
    return _LINE.sub(lambda line: "" if footer.fullmatch(line[0].strip()) else line[0], text)


def _in_margins(printout: Printout, name: str, phrasebook: Phrasebook) -> Iterator[str]:
    """Yield what the margins say beside our own words, and what a printer adds."""
    text = "\n".join(map(ordinary, printout.margins))
    for ours in (phrasebook.pointer, phrasebook.notes, _REVISION_OR_PAGE):
        text = ours.sub(" ", text)
    for title in (name, *phrasebook.titles):
        text = re.sub(flexible(title), " ", text)
    for line in lines_of(text):
        has_words = any(map(str.isalpha, statements(line)))
        if has_words or has_figure(line):
            yield " ".join(line.strip(" ·:").split())


def _disclaimer(foot: SheetFoot, phrasebook: Phrasebook) -> str:
    """Return the disclaimer for a definition, without the sentences that a reprint must not have.

    Those are its marks, and a claim that is known only as the `review_claim` block. Nothing in a
    definition would show that to be a claim, so it would be printed on drafts too.
    """
    hidden_claim = [each for each in _known_claim(foot, phrasebook) if not may_claim_review(each)]
    kept = [each for each in foot.disclaimer if each not in hidden_claim]
    return " ".join(each for each in kept if not marks_the_sheet(each))


def _known_claim(foot: SheetFoot, phrasebook: Phrasebook) -> list[str]:
    """Return the sentences of the `review_claim` block, if the disclaimer has it."""
    found = phrasebook.review_claim.search("\n".join(foot.disclaimer))
    return sentences(" ".join(found[0].split())) if found else []


def _claim(foot: SheetFoot, printout: Printout, phrasebook: Phrasebook) -> PrintedClaim:
    known = _known_claim(foot, phrasebook)
    understood = [each for each in foot.disclaimer if each in known or claims_review(each)]
    others = [each for each in foot.disclaimer if each not in understood]
    unclear = [each for each in others if may_claim_review(each)]
    if understood:
        unclear += filter(may_take_back_a_claim, others)
    switched = gist("\n".join(printout.switched))
    follows_edits = all(gist(sentence) in switched for sentence in understood)
    return PrintedClaim(
        understood=tuple(understood),
        unclear=tuple(map(shortened, unclear)),
        outlives_edits=printout.live and not follows_edits,
    )


def _cells(
    rows: SheetRows, columns: tuple[Column, ...], material: Material
) -> Iterator[PrintedCell]:
    """Give each figure its column. `columns` are those before the torques."""
    heads = [(column.key, "", column.unit) for column in columns]
    heads += [(TORQUE, each.name, material.units.torque) for each in material.conditions]
    for thread, figures in rows.figures.items():
        for (key, condition, unit), figure in zip(heads, figures, strict=True):
            yield PrintedCell(thread, key, condition, unit, figure)

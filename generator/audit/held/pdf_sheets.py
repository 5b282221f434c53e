"""Accounts for every page and annotation of a PDF: as a part of a sheet, or as something else."""

import re
from dataclasses import replace
from functools import partial, reduce
from itertools import accumulate, takewhile
from pathlib import Path

from generator.audit.held.landmarks import (
    DISCLAIMER_START,
    PAGE_NUMBER,
    ROW_OF_FIGURES,
    UNITS_ROW,
    WHOLE_YIELD_LABEL,
    YIELD_LABEL,
    begins_a_sheet,
    other_part,
    scan_error,
    split_caution,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.schedules import add_schedule, is_a_schedule
from generator.audit.held.sheet_head import read_revision_line
from generator.audit.held.tables import add_table, has_index_heads
from generator.audit.marks import is_only_a_mark
from generator.audit.passages import statements
from generator.audit.printed import HeldFile, HeldTable, OtherPart, PartKind, Printout
from generator.datasheet.approval.claims import DRAFT, opens_as_claim
from generator.datasheet.sheet import labels
from generator.extract.additions import Addition, AdditionKind
from generator.extract.pdf import PdfPage, read_pdf
from generator.extract.pdf_layout import Hints, PageText
from generator.extract.text import cells_of, lines_of, shortened, squeezed

# The start of a page that goes on with a sheet's text: a numbered assumption, or the disclaimer.
_MORE_PROSE = re.compile(rf"\(\d{{1,3}}\)\s|{DISCLAIMER_START.pattern}")
_COMPARED_ROW = re.compile(r"\d[-x][\d.]{1,5}\t\d")  # a size and a torque, as in the comparison
_NEXT_ITEM = re.compile(r"(\d{1,3})\.\s")


# What a browser, a spreadsheet or we put at a page's edge.
_RUNNING_TEXT = re.compile(
    r"""https?:// | file:/// | about:blank | \S\.(?:xls[xm]?|html?|pdf)\b
    | \b\d{1,4}[/.-]\d\d?[/.-]\d{2,4}\b | \ ·\  | All\ rights\ reserved""",
    re.VERBOSE,
)


def extract_pdf(data: bytes, path: Path, phrasebook: Phrasebook) -> HeldFile:
    """Return the PDF's sheets, and name each of its other pages."""
    hints = Hints(partial(_is_running_row, phrasebook=phrasebook), WHOLE_YIELD_LABEL.match)
    pages, attachments = read_pdf(data, path, hints, "is far too long for torque sheets. Split it.")
    if not any(page.content.text.strip() or page.content.draws_too_much for page in pages):
        raise scan_error(path)
    found = _sorted_out(pages, phrasebook)
    for name in attachments:
        place = f"attachment {shortened(name)!r}"
        found.other_parts.append(OtherPart(PartKind.UNREAD, place, "save it, and use that"))
    if len(found.printouts) == 1 and not found.other_parts:
        found.printouts[0] = replace(found.printouts[0], place="")
    return found


def _sorted_out(pages: list[PdfPage], phrasebook: Phrasebook) -> HeldFile:
    """A page has the tables before the sheets, goes on with a sheet, begins one, or is neither."""
    found = HeldFile()
    sheets = found.printouts
    of_a_schedule: list[PdfPage] = []
    front_pages: list[PdfPage] = []  # of a catalog
    sheets_before = 0  # those pages, in a packet
    in_printed_tabs = False  # since the last sheet, a page has had a catalog workbook's tables
    for page in pages:
        if _is_of_a_schedule(page.content):
            of_a_schedule.append(page)
        elif _is_a_front_page(page.content, bool(front_pages), phrasebook):
            front_pages.append(page)
            sheets_before = len(sheets)
        elif sheets and not in_printed_tabs and _continues(sheets[-1], page.content, phrasebook):
            sheets[-1] = _with_page(sheets[-1], page)
        elif begins_a_sheet(page.content.text):
            sheets.append(_with_page(Printout("", page.place), page))
            in_printed_tabs = False
        else:
            found.other_parts.append(_other_page(page, in_printed_tabs, phrasebook))
            in_printed_tabs |= found.other_parts[-1].kind is PartKind.OF_A_CATALOG
    if of_a_schedule:
        as_drawn = "\t".join(page.content.as_drawn for page in of_a_schedule)
        add_schedule(found, reduce(_with_page, of_a_schedule, Printout("")), phrasebook, as_drawn)
    if front_pages:
        _add_front_pages(found, front_pages, sheets_before, phrasebook)
    return found


def _is_a_front_page(page: PageText, follows_one: bool, phrasebook: Phrasebook) -> bool:
    """Whether it has the contents of a PDF catalog, or the chart that follows them."""
    cells = cells_of(page.as_drawn)
    titles = [cell.rpartition(": ")[2] for cell in cells if phrasebook.title.fullmatch(cell)]
    if labels.CONTENTS in titles or (has_index_heads(page.text) and labels.PAGE in cells):
        return True
    footers = (each.rpartition(" · ")[2] for each in (*page.margins, *cells[:1]))
    has_its_footer = any(map(phrasebook.title.fullmatch, footers))
    return follows_one and has_its_footer and not begins_a_sheet(page.text)


def _add_front_pages(
    found: HeldFile, pages: list[PdfPage], first: int, phrasebook: Phrasebook
) -> None:
    """Take the cells as they were drawn. The numbers in the contents are the last of each page."""
    cells, numbers = [], []
    for _, content, _ in pages:
        # In a crowded chart our own figures lie over each other. They are compared like the rest.
        content.laid_over = [text for text in content.laid_over if text not in content.as_drawn]
        own = cells_of(content.as_drawn)
        if PAGE_NUMBER.fullmatch("".join(own[1:2])):  # another program has kept no footer apart
            del own[:2]
        count = len(list(takewhile(str.isdecimal, reversed(own))))
        cells += own[: len(own) - count]
        numbers += own[len(own) - count :]
    sheet_count = max(1, len(numbers) - 1)  # one of the numbers is the chart's
    found.listed = slice(first, first + sheet_count)
    lengths = (sheet.pages for sheet in found.printouts[found.listed])
    charts = (n for n, page in enumerate(pages, 1) if f": {labels.COMPARISON}" in page.content.text)
    starts = next(charts, len(pages)), *accumulate(lengths, initial=len(pages) + 1)
    rows = [[cell] for cell in cells + numbers]
    place = "the contents or the chart"
    table = HeldTable(labels.CONTENTS, place, rows, page_numbers=starts, sheet_count=sheet_count)
    add_table(found, table, reduce(_with_page, pages, Printout("")), phrasebook)


def _is_of_a_schedule(page: PageText) -> bool:
    """Whether it is one of the pages that stand before a schedule's sheets."""
    has_its_footer = any(f" · {labels.SCHEDULE_TITLE}" in margin for margin in page.margins)
    return has_its_footer or is_a_schedule(page.text)


def _continues(sheet: Printout, page: PageText, phrasebook: Phrasebook) -> bool:
    """Whether the page goes on with the sheet. Our footer names a sheet on each of its pages."""
    heads, body = _parted(sheet.text)
    has_all_rows = bool(phrasebook.end_of_rows.search(body))
    if not begins_a_sheet(page.text):
        shares_a_footer = any(" · " in each and each in sheet.margins for each in page.margins)
        return shares_a_footer or _reads_on(body, page.text, has_all_rows, phrasebook)
    own_heads, own_body = _parted(page.text)
    has_its_heads = bool(heads) and squeezed(own_heads) == squeezed(heads)
    return has_its_heads and not (has_all_rows and ROW_OF_FIGURES.search(own_body))


def _parted(text: str) -> tuple[str, str]:
    """Return what stands from the yield to the units row, and what follows that."""
    _, text = split_caution(text)
    label = YIELD_LABEL.search(text)
    units = label and UNITS_ROW.search(text, label.end())
    if not label or not units:
        return "", text
    return text[label.start() : units.end()], text[units.end() :]


def _reads_on(body: str, text: str, has_all_rows: bool, phrasebook: Phrasebook) -> bool:
    """Whether a page with no heads has what the sheet still lacks: rows, or its last sentences."""
    if not has_all_rows and (ROW_OF_FIGURES.search(text) or phrasebook.end_of_rows.search(text)):
        return True
    if not phrasebook.assumptions.search(body):
        return bool(phrasebook.assumptions.search(text))
    start = " ".join(text[:400].split())
    item = _NEXT_ITEM.match(start)
    if item:
        return f"{int(item[1]) - 1}. " in body
    ends_mid_sentence = start[:1].islower() and not body.rstrip().endswith(".")
    is_claim = opens_as_claim(start) or phrasebook.review_claim.match(start)
    return bool(ends_mid_sentence or is_claim or _MORE_PROSE.match(start))


def _with_page(sheet: Printout, page: PdfPage) -> Printout:
    """Return the sheet with one more page."""
    margins = [*sheet.margins, *page.content.margins]
    additions = [*sheet.additions, *page.additions]
    for text in page.content.laid_over:
        says_nothing = not statements(text).strip()  # such as a packet's page number
        if says_nothing or is_only_a_mark(text):
            margins.append(text)
        else:
            additions.append(Addition(AdditionKind.TYPED, shortened(text)))
    margins = list(dict.fromkeys(PAGE_NUMBER.sub("", each).strip() for each in margins))
    text = f"{sheet.text}\n\n{page.content.text}"
    return Printout(text, sheet.place, tuple(margins), tuple(additions), sheet.pages + 1)


def _other_page(page: PdfPage, in_printed_tabs: bool, phrasebook: Phrasebook) -> OtherPart:
    """The tables of a catalog's workbook are not compared once printed, but must bear no mark."""
    content = page.content
    text = "\n\n".join([content.text, *content.laid_over, *content.margins])
    if page.why_unread:
        return OtherPart(PartKind.UNREAD, page.place, page.why_unread)
    part = other_part(page.place, text)
    titles = [each[0] for each in phrasebook.title.finditer(text) if ": " in each[0]]
    if titles or (in_printed_tabs and _COMPARED_ROW.search(text) and not UNITS_ROW.search(text)):
        what = titles[0].rpartition(": ")[2] if titles else "continued"
        part = OtherPart(PartKind.OF_A_CATALOG, page.place, what)
        typed = [each.text for each in page.annotations if each.kind is AdditionKind.TYPED]
        marks = [line for line in lines_of(text) if is_only_a_mark(line) and DRAFT not in line]
        for said in [*typed, *marks][:1]:
            why = f'it says "{shortened(said)}", which we never print'
            part = OtherPart(PartKind.UNREAD, page.place, why)
    return part._replace(annotations=tuple(each.text for each in page.annotations))


def _is_running_row(text: str, phrasebook: Phrasebook) -> bool:
    if ROW_OF_FIGURES.search(text):  # whose 3/4 is no page number
        return False
    if phrasebook.pointer.search(text) or any(map(PAGE_NUMBER.search, text.split("\t"))):
        return True
    is_prose = len(text.split()) > 6 and text.endswith(".")
    lines = text.split("\n")
    is_byline = any(phrasebook.is_byline(line) or read_revision_line(line) for line in lines)
    if is_prose or is_byline or len(lines) > 2:
        return False
    return bool(_RUNNING_TEXT.search(text))

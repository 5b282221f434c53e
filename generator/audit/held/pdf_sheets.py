"""Accounts for every page and annotation of a PDF: as a part of a sheet, or as something else."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from generator.audit.held import catalogs
from generator.audit.held.landmarks import (
    DISCLAIMER_START,
    PAGE_NUMBER,
    ROW_OF_FIGURES,
    UNITS_ROW,
    WHOLE_YIELD_LABEL,
    YIELD_LABEL,
    Extraction,
    Printout,
    begins_a_sheet,
    lines_of,
    other_part,
    scan_error,
    split_caution,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.schedules import add_schedule, is_a_schedule
from generator.audit.held.sheet_head import read_revision_line
from generator.audit.marks import is_only_a_mark
from generator.audit.passages import gist, statements
from generator.audit.printed import OtherPart, PartKind
from generator.datasheet.approval.claims import opens_as_claim
from generator.datasheet.sheet import labels
from generator.extract.additions import Addition, AdditionKind
from generator.extract.pdf import PdfPage, read_pdf
from generator.extract.pdf_layout import Hints, PageText
from generator.extract.text import shortened

_LONGEST_TOP = 10_000  # characters above the yield, of a sheet that has several pages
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


def extract_pdf(data: bytes, path: Path, phrasebook: Phrasebook) -> Extraction:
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


def _sorted_out(pages: list[PdfPage], phrasebook: Phrasebook) -> Extraction:
    """A page is of a schedule's tables, goes on with the last sheet, begins one, or is neither."""
    found = Extraction()
    sheets = found.printouts
    of_a_schedule = []
    in_catalog = False  # since the last sheet, there has been one of a catalog's own pages
    for page in pages:
        if _is_of_a_schedule(page.content):
            of_a_schedule.append(page)
            continue
        more = None
        if sheets and not in_catalog:
            more = _continuation(sheets[-1], page.content, phrasebook)
        if more:
            sheets[-1] = _with_page(sheets[-1], page, more)
        elif begins_a_sheet(page.content.text):
            sheets.append(_with_page(Printout("", page.place), page, Printout(page.content.text)))
            in_catalog = False
        else:
            part = _other_page(page, in_catalog, phrasebook)
            found.other_parts.append(part)
            if part.kind is PartKind.OF_A_CATALOG:
                in_catalog = True
                found.other_parts += _put_onto_a_catalog(page)
    if of_a_schedule:
        _add_schedule_pages(found, of_a_schedule, phrasebook)
    return found


def _add_schedule_pages(found: Extraction, pages: list[PdfPage], phrasebook: Phrasebook) -> None:
    tables = Printout("")
    for page in pages:
        tables = _with_page(tables, page, Printout(page.content.text))
    as_drawn = "\t".join(page.content.as_drawn for page in pages)
    add_schedule(found, tables, phrasebook, other_order=as_drawn)


def _is_of_a_schedule(page: PageText) -> bool:
    """Whether it is one of the pages that stand before a schedule's sheets."""
    has_its_footer = any(f" · {labels.SCHEDULE_TITLE}" in margin for margin in page.margins)
    return has_its_footer or is_a_schedule(page.text)


def _continuation(sheet: Printout, page: PageText, phrasebook: Phrasebook) -> Printout | None:
    """Return what the page adds to the sheet, or None if it is no part of that sheet."""
    so_far = split_caution(sheet.text)[1]
    _, heads, body = _parted(so_far)
    has_all_rows = bool(phrasebook.end_of_rows.search(body))
    if not begins_a_sheet(page.text):
        if _shares_a_footer(sheet, page) or _reads_on(body, page.text, has_all_rows, phrasebook):
            return Printout(page.text)
        return None
    caution, text = split_caution(page.text)
    top, own_heads, own_body = _parted(text)
    if not heads or gist(own_heads) != gist(heads):
        return None
    if has_all_rows and ROW_OF_FIGURES.search(own_body):
        return None
    return Printout(own_body, additions=tuple(_not_repeated([*lines_of(top), caution], sheet)))


def _not_repeated(lines: list[str], sheet: Printout) -> Iterator[Addition]:
    """Yield the lines at the top of a further page that the sheet's earlier pages do not have."""
    known = gist(sheet.text[:_LONGEST_TOP])
    for line in lines:
        if gist(line) not in known:
            yield Addition(AdditionKind.ABOVE, line)


def _parted(text: str) -> tuple[str, str, str]:
    """Return what stands above the yield, from there to the units row, and below that row."""
    label = YIELD_LABEL.search(text)
    units = label and UNITS_ROW.search(text, label.end())
    if not label or not units:
        return "", "", text
    return text[: label.start()], text[label.start() : units.end()], text[units.end() :]


def _shares_a_footer(sheet: Printout, page: PageText) -> bool:
    """Our footer names the sheet, with dots between its parts, on each of its pages."""
    return any(" · " in margin and margin in sheet.margins for margin in page.margins)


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


def _with_page(sheet: Printout, page: PdfPage, own: Printout) -> Printout:
    """Return the sheet with one more page. `own` is that page's text without its repeated heads."""
    content = page.content
    margins = [*sheet.margins, *content.margins]
    additions = [*sheet.additions, *own.additions, *page.annotations]
    for text in content.laid_over:
        says_nothing = not statements(text).strip()  # such as a packet's page number
        if says_nothing or is_only_a_mark(text):
            margins.append(text)
        else:
            additions.append(Addition(AdditionKind.TYPED, shortened(text)))
    if content.covered:
        what = f'something that is painted over "{shortened(content.covered, 40)}"'
        additions.append(Addition(AdditionKind.UNREAD, what))
    if content.has_large_picture:
        additions.append(Addition(AdditionKind.UNREAD, "a picture"))
    margins = list(dict.fromkeys(PAGE_NUMBER.sub("", each).strip() for each in margins))
    text = f"{sheet.text}\n\n{own.text}"
    return Printout(text, sheet.place, tuple(margins), tuple(additions))


def _other_page(page: PdfPage, in_catalog: bool, phrasebook: Phrasebook) -> OtherPart:
    content = page.content
    text = "\n\n".join([content.text, *content.laid_over, *content.margins])
    why_unread = _why_unread(page, text)
    if why_unread:
        return OtherPart(PartKind.UNREAD, page.place, why_unread)
    part = other_part(page.place, text)
    title = phrasebook.catalog_title.search(text)
    if title:
        part = OtherPart(PartKind.OF_A_CATALOG, page.place, title["part"])
    elif in_catalog and _COMPARED_ROW.search(text) and not UNITS_ROW.search(text):
        part = OtherPart(PartKind.OF_A_CATALOG, page.place, "continued")
    return part._replace(annotations=tuple(each.text for each in page.annotations))


def _put_onto_a_catalog(page: PdfPage) -> list[OtherPart]:
    """Name what was typed or stamped onto a catalog's own page. It may concern every sheet."""
    content = page.content
    typed = [each.text for each in page.annotations if each.kind is AdditionKind.TYPED]
    stamps = catalogs.stamps_in([*lines_of(content.text), *content.laid_over, *content.margins])
    return [catalogs.with_added_text(page.place, text) for text in (*typed, *stamps)]


def _why_unread(page: PdfPage, text: str) -> str:
    """Say why a page that begins no sheet could be one all the same, if it could."""
    content = page.content
    if content.draws_too_much:
        return "it draws far more than a sheet does"
    if content.has_large_picture:
        return "it is a scan or a picture"
    if not content.text.strip() and not content.is_blank:
        return "it has no text, only a drawing"
    characters = "".join(text.split())
    if sum(map(str.isprintable, characters)) < 0.8 * len(characters):
        return "its text cannot be made out"
    unread = [each.text for each in page.annotations if each.kind is AdditionKind.UNREAD]
    if unread:
        return f"it has {unread[0]}"
    return ""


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

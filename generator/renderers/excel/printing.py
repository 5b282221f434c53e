"""How a tab prints."""

from math import fsum

from generator.renderers.excel.tab import Tab

LONGEST_MARGIN_TEXT = 190  # Excel takes 255 characters for a whole footer, with its codes
_PAPER = {"Letter": (1, 612, 792), "A4": (9, 595, 842)}  # Excel's code, and the size in points
_SIDE, _BOTTOM = 0.5, 0.75  # inches


def set_print(
    tab: Tab, one_page: bool, landscape: bool = False, heads: str = "", footer: str = ""
) -> None:
    """One page wide. `heads` are the rows that each page repeats."""
    ws, brand = tab.ws, tab.edition.brand
    ws.sheet_properties.pageSetUpPr.fitToPage = True
    ws.page_setup.fitToWidth, ws.page_setup.fitToHeight = 1, int(one_page)
    ws.page_setup.orientation = "landscape" if landscape else "portrait"
    ws.page_setup.paperSize = _PAPER[brand.page_size][0]
    margins = ws.page_margins
    margins.left = margins.right = margins.top = _SIDE
    margins.bottom, margins.footer = _BOTTOM, 0.35
    ws.print_options.horizontalCentered = True
    ws.oddFooter.right.text = "Page &P of &N"
    ws.oddFooter.left.text = margin_text(footer or brand.company)
    ws.oddFooter.left.size = ws.oddFooter.right.size = 8
    if heads:
        ws.print_title_rows = heads


def set_page_title(tab: Tab, title: str) -> None:
    tab.ws.page_margins.top, tab.ws.page_margins.header = 0.75, 0.4
    header = tab.ws.oddHeader.left
    header.text, header.font, header.size = margin_text(title), "Arial,Bold", 12


def page_height(tab: Tab, landscape: bool) -> float:
    """The rows' height that surely fits on a page, once the tab is shrunk to the page's width."""
    width, height = sorted(_PAPER[tab.edition.brand.page_size][1:], reverse=landscape)
    scale = min(1, 1.04 * (width - 2 * 72 * _SIDE) / fsum(tab.widths))  # widths vary by system
    return 0.97 * (height - 72 * (_SIDE + _BOTTOM)) / scale


def margin_text(text: str) -> str:
    """Cut in the middle, so that a draft mark and a revision stay. An & would begin a code."""
    keep, short = LONGEST_MARGIN_TEXT // 2, text
    while len(short) + short.count("&") > LONGEST_MARGIN_TEXT:
        keep -= 1
        short = f"{text[:keep]}…{text[-keep:]}"
    return short.replace("&", "&&")

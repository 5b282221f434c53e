"""The first tab of a schedule: the torques for each ordered item, and the items that have none.

Each row repeats its item's cells, so that it stands alone when it is copied. The figures are plain
values, which an edit on an alloy's tab does not change.
"""

from math import fsum

from generator.datasheet.formats.excel.book import TITLE_BAR_HEIGHT, Book, BookTab
from generator.datasheet.formats.excel.cell_content import (
    AS_TEXT,
    figure_format,
    figure_look,
    striped_look,
)
from generator.datasheet.formats.excel.sheet_tab import write_sheet
from generator.datasheet.sheet import labels
from generator.orders.schedule.schedule import Schedule, ScheduledItem, WrenchSetting

# The widths and the looks of the columns of text: an item's five, and the condition.
_TEXT_WIDTHS = 36, 196, 104, 72, 68, 160
_TEXT_LOOKS = "size", "text", "text", "size", "pitch", "text"
_STATUS = labels.ITEM_HEADS.index(labels.STATUS)
_K_WIDTH, _TORQUE_WIDTH, _PASS_WIDTH = 48, 80, 76
_ROW_HEIGHT = 18


def render(schedule: Schedule) -> bytes:
    """Return a workbook with an order's torques on its first tab, and then a tab for each sheet."""
    with Book(schedule.edition, schedule.title, schedule.stamps) as book:
        _write_tables(book.add_tab(schedule.title), schedule)
        for sheet in schedule.sheets:
            write_sheet(book.add_tab(sheet.name), sheet)
        return book.to_bytes()


def _write_tables(tab: BookTab, schedule: Schedule) -> None:
    """Fill an empty tab with the schedule's own tables and notes, and set how it prints."""
    pass_widths = [_PASS_WIDTH] * len(schedule.pass_heads)
    tab.set_widths([*_TEXT_WIDTHS, _K_WIDTH, _TORQUE_WIDTH, *pass_widths])
    tab.add_heading(schedule.byline)
    _add_title_bar(tab, schedule.title, schedule.mark)
    # A unit gets a line of its own, so that a narrow head does not break at the hyphen in it.
    heads = [head.replace(" (", "\n(") for head in schedule.heads]
    tab.add_texts(heads, ["head"] * len(heads))
    tab.freeze()
    repeated_rows = f"1:{tab.row - 1}"
    _add_covered(tab, schedule)
    if schedule.not_covered:
        tab.add_row(14)
        _add_title_bar(tab, schedule.not_covered_heading)
        _add_not_covered(tab, schedule)
    tab.add_row(8)
    for note in schedule.notes:
        tab.add_banner(note, "prose")
    if not schedule.edition.values_only:
        tab.add_banner(schedule.wording.sentence("lookup_found"), "aside")
    tab.set_print(one_page=False, landscape=True, heads=repeated_rows, footer=schedule.footer)


def _add_title_bar(tab: BookTab, title: str, mark: str = "") -> None:
    row = tab.add_row(TITLE_BAR_HEIGHT)
    width = len(tab.widths)
    if mark:
        tab.put(row, 0, title, "title", span=(1, width - 2))
        tab.put(row, width - 2, mark, "mark", span=(1, 2))
    else:
        tab.put(row, 0, title, "title", span=(1, width))


def _add_covered(tab: BookTab, schedule: Schedule) -> None:
    """Add each item. A printed page breaks before an item, so that its caution stays with it."""
    page_room = tab.page_height(landscape=True) - tab.filled()
    used = 0.0
    for index, item in enumerate(schedule.covered):
        shaded = index % 2 == 1
        cautions = schedule.boxes(item)
        row_heights = [_row_height(tab, item, setting) for setting in item.settings]
        height = fsum(row_heights) + fsum(tab.caution_height(str(each)) for each in cautions)
        if item.note:
            height += tab.height(item.note, "remark", 0, len(tab.widths))
        if used and used + height > page_room:
            tab.break_page()
            used = 0
        used += height

        for caution in cautions:
            tab.add_caution(caution)
        for setting, row_height in zip(item.settings, row_heights, strict=True):
            _put_setting(tab, tab.add_row(row_height), item, setting, shaded)
        tab.add_banner(item.note, striped_look("remark", shaded))


def _row_height(tab: BookTab, item: ScheduledItem, setting: WrenchSetting) -> float:
    cells = enumerate(zip([*item.cells, setting.label], _TEXT_LOOKS, strict=True))
    heights = [tab.height(text, look, column) for column, (text, look) in cells if look == "text"]
    return max(_ROW_HEIGHT, *heights)


def _put_setting(
    tab: BookTab, row: int, item: ScheduledItem, setting: WrenchSetting, shaded: bool
) -> None:
    looks = list(_TEXT_LOOKS)
    if not item.revision:
        looks[_STATUS] = "size"  # DRAFT is in bold
    for column, (text, look) in enumerate(zip([*item.cells, setting.label], looks, strict=True)):
        _put_text(tab, row, column, text, striped_look(look, shaded))
    for column, figure in enumerate(setting.figures, len(looks)):
        look = figure_look("torque" if figure is setting.torque else "figure", column)
        tab.put(row, column, figure.value, striped_look(look, shaded), figure_format(figure))


def _add_not_covered(tab: BookTab, schedule: Schedule) -> None:
    """Add each item that has no torque. A reason that is too long for one row takes several."""
    why_column = len(labels.NOT_COVERED_HEADS) - 1
    why_span = len(tab.widths) - why_column
    row = tab.add_row(_ROW_HEIGHT)
    for column, head in enumerate(labels.NOT_COVERED_HEADS):
        tab.put(row, column, head, "head", span=(1, why_span if column == why_column else 1))
    for item in schedule.not_covered:
        text_height = tab.height(item.text, "text", 1)
        for why in tab.parts(item.remarks, "text", why_column, why_span):
            why_height = tab.height(why, "text", why_column, why_span)
            row = tab.add_row(max(_ROW_HEIGHT, text_height, why_height))
            _put_text(tab, row, 0, item.number, "size")
            _put_text(tab, row, 1, item.text, "text")
            tab.put(row, why_column, why, "text", span=(1, why_span))


def _put_text(tab: BookTab, row: int, column: int, text: str, look: str) -> None:
    """Fill a cell with text. Excel may show a long one as ### under the format for text."""
    tab.put(row, column, text, look, AS_TEXT if len(text) <= 255 else "")

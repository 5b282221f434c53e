"""The catalog's flat table of all rows, and the look-up whose drop-downs find one of them."""

from typing import NamedTuple

from generator import limits
from generator.catalog.catalog import Catalog, Item
from generator.catalog.rows import FlatRow, flat_heads, flat_rows, lookup_answers, lookup_lists
from generator.datasheet.engineering.figures import Figure
from generator.datasheet.engineering.units import Unit
from generator.datasheet.formats.excel.book import TITLE_BAR_HEIGHT, BookTab, fits_a_margin
from generator.datasheet.formats.excel.cell_content import (
    AS_TEXT,
    Formula,
    address,
    figure_format,
    figure_look,
    literal,
)
from generator.datasheet.formats.typeset import estimated_width
from generator.datasheet.sheet import labels
from generator.errors import error

# Of the flat table's columns, in points.
_WRAPS_FROM, _WIDEST = 130, 260
_HEADS_HEIGHT = 66  # which leaves room for the filter's buttons below a head
_LIST_WIDTHS = {"choice": 150, "alloy": 150, "size": 90, "condition": 110}  # the others are wide
_K_FORMAT = "0.00####"


class FlatTable(NamedTuple):
    """What the look-up needs to know of the table of all rows."""

    ranges: dict[str, str]  # each column's cells from row 2 down, by its key
    first_row: FlatRow  # which the look-up opens with; empty if every alloy has a caution


class ListedTexts(NamedTuple):
    """A list that a drop-down offers, or that an answer is taken from."""

    cells: str  # a range that begins in row 2
    texts: list[str]


# All rows


def write_all_rows(tab: BookTab, catalog: Catalog) -> FlatTable:
    """Fill an empty tab with a row for every alloy, size and condition, to be filtered or sorted.

    A sort moves neither a row's height nor its borders, so those are the same in every row.
    """
    count = sum(len(item.rows) * len(item.sheet.nut_factors) for item in catalog.items)
    if count >= limits.EXCEL_ROWS:
        raise error("the catalog has more rows than Excel holds. Choose fewer materials.")
    heads = flat_heads(catalog)
    texts = _flat_texts(catalog, list(heads))
    tab.set_widths([_flat_width(heads[key], texts[key]) for key in heads])
    tab.add_texts(list(heads.values()), ["head"] * len(heads), least=_HEADS_HEIGHT)
    tab.freeze(columns=1)
    height = _flat_height(tab, list(texts.values()))
    first_row: FlatRow = {}
    for item in catalog.items:
        for row in flat_rows(catalog, item):
            first_row = first_row or row
            _put_flat_row(tab, tab.add_row(height), {key: row[key] for key in heads})
        tab.flush()
    for item in catalog.items:
        if item.caution:
            _put_caution(tab, tab.add_row(height), item)
    last = tab.row - 1
    ranges = {key: tab.range(2, column, last, column) for column, key in enumerate(heads)}
    _add_notes_and_set_print(tab, catalog)
    _let_sort(tab, last, catalog.wording.sentence("all_rows_typed"))
    return FlatTable(ranges, first_row)


def _flat_texts(catalog: Catalog, keys: list[str]) -> dict[str, set[str]]:
    """Return the texts of each column. The rows are not kept, as a large catalog has too many."""
    texts = {key: {""} for key in keys}
    for item in catalog.items:
        for row in flat_rows(catalog, item):
            for key in keys:
                texts[key].add(str(row[key]))
    texts["alloy"] = {item.label for item in catalog.items}
    return texts


def _flat_width(head: str, texts: set[str]) -> float:
    """Return a tight width, as the table is shrunk to one page across. A long text wraps."""
    for_head = max(estimated_width(word, 9, bold=True) for word in head.split()) + 8
    in_one_line = max(estimated_width(text, 10) for text in texts) / 0.97 + 12
    wrapped = min(_WIDEST, max(_WRAPS_FROM, in_one_line / 2 + 24))
    return max(for_head, min(in_one_line, wrapped))


def _flat_height(tab: BookTab, columns: list[set[str]]) -> float:
    """Return the height that holds any of the rows, given the texts of each column."""
    return max(
        tab.height(text, "text", column) for column, texts in enumerate(columns) for text in texts
    )


def _put_caution(tab: BookTab, row: int, item: Item) -> None:
    """The caution runs on across the empty cells, as Excel sorts no table with a merged one."""
    tab.put(row, 0, item.label, "text", AS_TEXT)
    tab.put(row, 1, item.caution, "caution line")


def _put_flat_row(tab: BookTab, row: int, contents: FlatRow) -> None:
    for column, content in enumerate(contents.values()):
        if isinstance(content, Figure):
            look = figure_look("figure", column)
            tab.put(row, column, content.value, look, figure_format(content))
        else:
            tab.put(row, column, content, "text", AS_TEXT)


def _add_notes_and_set_print(tab: BookTab, catalog: Catalog) -> None:
    """Put the notes below the table or in the page's margins, so that the heads stay in row 1."""
    tab.add_row(14)  # an empty row, at which a filter stops
    advice = catalog.wording.sentence("catalog_caution")
    footer = advice
    if not fits_a_margin(advice):
        tab.add_banner(advice, "aside")
        footer = ""
    tab.set_print(one_page=False, landscape=True, heads="1:1", footer=footer)
    tab.set_page_title(f"{catalog.edition.brand.heading} · {catalog.title}: {tab.title}")
    tab.worksheet.print_area = f"A1:{address(tab.row - 1, len(tab.widths) - 1)}"


def _let_sort(tab: BookTab, last_row: int, refusal: str) -> None:
    """Leave the tab unprotected, as Excel sorts no locked cell, but refuse whatever is typed."""
    table = f"A1:{address(last_row, len(tab.widths) - 1)}"
    tab.worksheet.auto_filter.ref = table
    tab.worksheet.protection.sheet = False
    tab.validate(table, refusal, type="custom", formula1="FALSE")


# The lists behind the drop-downs


def write_lists(tab: BookTab, catalog: Catalog) -> dict[str, ListedTexts]:
    """Fill an empty tab with the look-up's lists, where sorting the rows cannot reach them."""
    lists = {}
    for column, (key, (head, *texts)) in enumerate(lookup_lists(catalog).items()):
        tab.set_widths([*tab.widths, _LIST_WIDTHS.get(key, _WIDEST)])
        tab.put(1, column, head, "head")
        for row, text in enumerate(texts, 2):
            tab.put(row, column, text, "listed", AS_TEXT)
        lists[key] = ListedTexts(tab.range(2, column, len(texts) + 1, column), texts)
    tab.set_print(one_page=False, heads="1:1")
    tab.set_page_title(f"{catalog.edition.brand.heading} · {catalog.title}: {tab.title}")
    last_choice = len(lists["choice"].texts) + 1
    tab.worksheet.print_area = f"A1:{address(last_choice, 1)}"  # the names and numbers
    return lists


# The look-up


def write_lookup(
    tab: BookTab, catalog: Catalog, table: FlatTable, lists: dict[str, ListedTexts]
) -> None:
    """Fill an empty tab with three drop-downs, and the figures of the row that they choose."""
    sentence = catalog.wording.sentence
    tab.set_widths([132, 240, 50])
    tab.add_heading(catalog.byline)
    tab.add_banner(tab.title, "title", least=TITLE_BAR_HEIGHT)
    tab.add_banner(sentence("lookup_hint"), "byline")

    def add_drop_down(label: str, offered: ListedTexts, first: object) -> str:
        row = tab.add_row(tab.height(max(offered.texts, key=len), "choice", 1, 2) + 6)
        tab.put(row, 0, label, "label")
        tab.put(row, 1, str(first), "choice", AS_TEXT, span=(1, 2))
        tab.validate(
            address(row, 1), sentence("lookup_choose"), type="list", formula1=offered.cells
        )
        return address(row, 1, fixed=True)

    first = table.first_row
    opening = {key: first.get(key, lists[key].texts[0]) for key in ("alloy", "size", "condition")}
    choice = add_drop_down(labels.ALLOY_OR_UNS, lists["choice"], opening["alloy"])
    size = add_drop_down(labels.SIZE, lists["size"], opening["size"])
    condition = add_drop_down(labels.CONDITION, lists["condition"], opening["condition"])
    row_in_lists = _row_where({lists["choice"].cells: choice})
    opened = lists["choice"].texts.index(str(opening["alloy"]))

    def listed(key: str) -> Formula:
        return Formula(_pick(lists[key].cells, row_in_lists), lists[key].texts[opened])

    if_found = sentence("lookup_found")
    notice_row = tab.reserve([if_found, *set(lists["notice"].texts)], "strong notice")
    alloy = address(tab.row, 1, fixed=True)  # the first answer: the name that was chosen or meant
    wanted = {"alloy": alloy, "size": size, "condition": condition}
    row_in_table = _row_where({table.ranges[key]: cell for key, cell in wanted.items()})
    why_not = _pick(lists["notice"].cells, row_in_lists, sentence("lookup_missing"))
    notice = f"IF({row_in_table}>0,{literal(if_found)},{why_not})"
    stored_notice = if_found if first else listed("notice").result
    tab.put(notice_row, 0, Formula(notice, stored_notice), "byline", span=(1, len(tab.widths)))
    tab.turn_red(notice_row, unless=if_found)

    _add_listed_answer(tab, labels.ALLOY, lists["alloy"], listed("alloy"))
    for key, label, unit in lookup_answers(catalog):
        stored = first.get(key, labels.NOTHING)
        if unit:
            formula = Formula(_as_printed(table.ranges[key], row_in_table, unit), str(stored))
        else:
            result = stored.value if isinstance(stored, Figure) else str(stored)
            formula = Formula(_pick(table.ranges[key], row_in_table), result)
        _add_answer(tab, label, unit, formula)
    _add_listed_answer(tab, labels.REVISION, lists["revision"], listed("revision"))
    _add_listed_answer(tab, labels.IF_LUBRICATED, lists["lubricant"], listed("lubricant"))
    tab.add_row(6)
    tab.add_banner(sentence("catalog_caution"), "aside")
    tab.set_print(one_page=True)


def _row_where(wanted: dict[str, str]) -> str:
    """Return a formula for the row in which each range holds what its cell does, or else 0.

    Comparing with = takes no text for a wildcard or a date, as MATCH and COUNTIFS would.
    """
    tests = "*".join(f"({cells}={cell})" for cells, cell in wanted.items())
    any_range = next(iter(wanted))
    return f"SUMPRODUCT({tests}*ROW({any_range}))"


def _pick(cells: str, row: str, otherwise: str = labels.NOTHING) -> str:
    """Return a formula for the cell in that row of a range that begins in row 2."""
    return f"IF({row}>0,INDEX({cells},{row}-1),{literal(otherwise)})"


def _add_answer(tab: BookTab, label: str, unit: Unit | None, formula: Formula) -> None:
    row = tab.add_row(23)
    tab.put(row, 0, label, "label")
    if unit:
        tab.put(row, 1, formula, "answer")
        tab.put(row, 2, unit.symbol, "unit")
    else:
        tab.put(row, 1, formula, "answer", _K_FORMAT)
        tab.put(row, 2, "", "unit")


def _add_listed_answer(tab: BookTab, label: str, listed: ListedTexts, formula: Formula) -> None:
    row = tab.add_row(max(23, tab.height(max(listed.texts, key=len), "text", 1, 2)))
    tab.put(row, 0, label, "label")
    tab.put(row, 1, formula, "text", span=(1, 2))


def _as_printed(cells: str, row: str, unit: Unit) -> str:
    """Return a formula for a figure as text, with the digits that Unit.show gives it on a sheet.

    A cell has one number format, and Google Sheets cannot change that by a conditional format.
    """
    figure = f"INDEX({cells},{row}-1)"
    decimals = f"MAX({unit.decimals},{unit.significant - 1}-INT(LOG10({figure})))"
    return f"IF({row}>0,FIXED({figure},{decimals}),{literal(labels.NOTHING)})"

"""A spreadsheet as its reader sees it: each cell as its number format displays it."""

import re
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from generator.extract.spreadsheet import CellValue, Number, SpreadsheetTab, Unusable

FORMULA_TEXT = "\ue001"  # stands where the usual text of a formula is not to be had

# The codes in a header or footer that set its font or stand for a value: &"Arial", &12 or &P.
_MARGIN_CODE = re.compile(r'&(?:"[^"&]*"|K[0-9A-F+-]{6}|\d+|[A-Z])')
# A format is made of literal text, of codes that show nothing, and of one picture of the number.
_FORMAT_PART = re.compile(
    r""" "(?P<quoted>[^"]*)" | \\(?P<escaped>.) | \[\$(?P<currency>[^\]-]*)[^\]]*\] | \[[^\]]*\]
    | [_*]. | (?P<fraction>(?:[#0?]+(?:\\?[ ]|"[ ]"))?[#0?]+/(?P<denominator>[#?]+|\d+))
    | (?P<digits>General|@|(?=\.?[#0?])[#0?,]*(?:\.[#0?]*)?,*(?:E[+-]0+)?) | (?P<other>.)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*', re.DOTALL)
_CONDITION = re.compile(r"\[(?P<sign>[<>=]{1,2})(?P<bound>-?\d{1,15}(?:\.\d{1,15})?)\]")


def displayed(cell: CellValue, text_format: str = "") -> str:
    """Return a cell as a spreadsheet program shows it, on one line. A number has its own format."""
    if isinstance(cell, Unusable):
        return cell.shown
    if not isinstance(cell, Number):
        return " ".join((_as_text(cell, text_format) if text_format else cell).split())
    if not cell.value.is_finite() or abs(cell.value.adjusted()) > 15:
        return str(cell)
    parts = list(_FORMAT_PART.finditer(_section_for(cell)))
    value = abs(cell.value) * 100 ** sum(part["other"] == "%" for part in parts[:20])
    shown = "".join(_shown(part, value) for part in parts)
    return " ".join(f"{'-' if cell.value < 0 else ''}{shown}".split())


def _sections(format: str) -> Iterator[str]:
    start = 0
    while start <= len(format):
        found = _SECTION.match(format, start)
        assert found  # an empty section matches
        yield found[0]
        start = found.end() + 1


def _as_text(text: str, format: str) -> str:
    """A format's last section is for text, if it is the fourth or has `@`, which is the text."""
    *others, last = _sections(format)
    parts = list(_FORMAT_PART.finditer(last))
    if len(others) < 3 and not any(part["digits"] == "@" for part in parts):
        return text
    return "".join(text if part["digits"] else _shown(part, Decimal()) for part in parts)


def _section_for(number: Number) -> str:
    """Return the first section of the format whose condition the number meets, if it has one."""
    for section in _sections(number.format or "General"):
        condition = _CONDITION.search(section)
        if not condition:
            return section
        difference = number.value.compare(Decimal(condition["bound"]))
        if "<=>"[int(difference) + 1] in condition["sign"]:
            return section
    return "General"


def _shown(part: re.Match[str], value: Decimal) -> str:
    if part["fraction"]:
        return _as_fraction(Fraction(value), part["denominator"], has_whole=" " in part[0])
    if part["digits"]:
        return _as_digits(value, part["digits"])
    return part["quoted"] or part["escaped"] or part["currency"] or part["other"] or ""


def _as_fraction(value: Fraction, denominator: str, has_whole: bool) -> str:
    if denominator.isdecimal() and int(denominator):
        bottom = int(denominator)
    else:
        bottom = value.limit_denominator(max(1, 10 ** len(denominator) - 1)).denominator
    top = round(value * bottom)
    if not has_whole:
        return f"{top}/{bottom}"
    whole, top = divmod(top, bottom)
    return f"{whole or ''} {top}/{bottom}" if top else str(whole)


def _as_digits(value: Decimal, picture: str) -> str:
    if picture.lower() in ("general", "@"):
        return f"{_rounded(value, 9).normalize():f}"
    if "e" in picture.lower():
        return f"{value:E}"
    value /= 1000 ** (len(picture) - len(picture.rstrip(",")))  # each last comma takes three digits
    whole, _, decimals = picture.rstrip(",").partition(".")
    rounded = _rounded(_rounded(value, 9), min(len(decimals), 9))
    needed = max(0, -int(rounded.normalize().as_tuple().exponent))
    places = max(needed, decimals.count("0"))
    width = whole.count("0") + (places and places + 1)
    return f"{rounded:0{max(1, width)}{',' if ',' in whole else ''}.{places}f}"


def _rounded(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(10) ** -places, ROUND_HALF_UP, Context(prec=80))


def displayed_rows(tab: SpreadsheetTab, with_hidden: bool = False) -> dict[int, dict[int, str]]:
    """Return the text of each cell that a reader sees, by row and then by column.

    In an .xls file, LibreOffice stores 0 in place of the text that a formula gives.
    """
    rows = {}
    for number, row in tab.rows:
        if with_hidden or number not in tab.hidden_rows:
            columns = sorted(row if with_hidden else row.keys() - tab.hidden_columns)
            is_lost = len(row) == 1 and tab.gives_zero(number, *row)
            texts = {x: displayed(row[x], tab.text_formats.get((number, x), "")) for x in columns}
            texts = dict.fromkeys(columns, FORMULA_TEXT) if is_lost else texts
            rows[number] = {column: text for column, text in texts.items() if text}
    return rows


def displayed_margins(tab: SpreadsheetTab) -> tuple[str, ...]:
    """Return the page's headers and footers without their codes."""
    margins = (_MARGIN_CODE.sub(" ", each.replace("&&", "\0")) for each in tab.margins)
    return tuple(each.replace("\0", "&") for each in margins)


def struck_rows(tab: SpreadsheetTab) -> Iterator[int]:
    """Yield the number of each row that has a line through any of its cells."""
    for row, cells in tab.runs.items():
        if any(lettering.struck for runs in cells.values() for _, lettering in runs):
            yield row

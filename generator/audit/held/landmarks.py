"""A sheet as plain text, and the labels by which its parts are found there.

The patterns are made from the labels, columns and units that sheets are written with. They also
allow for how old sheets, and the tools that extract their text, spell the same things.
"""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from generator.audit.printed import LooseFigures, OtherPart, PartKind
from generator.datasheet.engineering.columns import SIZE_COLUMNS, Column, columns_for
from generator.datasheet.engineering.method import PUBLISHED
from generator.datasheet.engineering.units import SYSTEMS, TORQUE_UNITS, Units
from generator.datasheet.sheet import labels
from generator.errors import TorquesheetError, error
from generator.extract.additions import Addition
from generator.extract.text import shortened

DISCLAIMER_START = re.compile(r"This (?:table|chart|sheet) ")


@dataclass(frozen=True)
class Printout:
    """The text of one sheet, as it was found in a file."""

    text: str  # a tab between cells, and a blank line between rows or paragraphs
    place: str = ""  # the tab or the page, where the file has several
    margins: tuple[str, ...] = ()  # headers, footers and watermarks
    additions: tuple[Addition, ...] = ()
    live: bool = False  # its figures follow its inputs by formulas
    switched: tuple[str, ...] = ()  # texts that a formula withdraws when something changes
    tab_title: str = ""
    in_schedule: bool = False
    mistake: str = ""  # why its figures cannot be read


@dataclass
class Extraction:
    """All that a file holds, with its sheets still as text."""

    printouts: list[Printout] = field(default_factory=list)
    loose: list[LooseFigures] = field(default_factory=list)
    other_parts: list[OtherPart] = field(default_factory=list)


def flexible(label: str) -> str:
    """Return a pattern for the label with any white space between its words."""
    return r"\s+".join(map(re.escape, label.split()))


def _yield_patterns() -> tuple[str, str]:
    """Return a pattern for the yield's label, and one for the symbol in brackets after it."""
    least, quantity, strength, symbol = labels.YIELD_LABEL.split()
    letter, subscript = list(symbol.strip("()"))
    label = rf"{least}(?:imum|\.)?\s+{quantity}(?:\s+{strength})?"
    return label, rf"\(\s*[{letter}s]\s*_?\s*{subscript}\s*\)"


_YIELD_WORDS, YIELD_SYMBOL = _yield_patterns()
YIELD_LABEL = re.compile(_YIELD_WORDS, re.I)
# The label at the start of a row, and not in a sentence: its symbol or another cell follows.
_YIELD_ROW = rf"^[ \t]*(?i:{_YIELD_WORDS})(?:\s*{YIELD_SYMBOL}|[^\t\n]{{0,40}}\t)"
WHOLE_YIELD_LABEL = re.compile(rf"^[ \t]*{_YIELD_WORDS}\s*{YIELD_SYMBOL}", re.M)
# Old sheets also say `K factor` and `K-values`.
K_LABEL = re.compile(r"\b{}[\s-]*(?:{}|factor)s?\b".format(*labels.K_LABEL.split()), re.I)

_CAUTION_START = re.compile(rf"^[> \t]*{labels.CAUTION_LABEL}:\s*", re.M)
_CAUTION_END = re.compile(rf"\t|\n[ \t]*\n|{_YIELD_ROW}", re.M)
# A caution that stands away from its sheet, and so names its alloy.
NAMED_CAUTION = re.compile(rf"(?:> )?(?P<alloy>.{{1,400}}?) – {labels.CAUTION_LABEL}: (?P<text>.+)")
PAGE_NUMBER = re.compile(r"\bPage\s+\d+(?:\s+of\s+\d+)?\b|^\d+\s*(?:of|/)\s*\d+$")

# A diameter as a row begins with it: M12, #10, 1 1/4, 1¼ or 0.5, perhaps with an inch mark.
_FRACTION = r"(?:\d(?:\s+|-))?\d{1,3}\s*[/⁄]\s*\d{1,3}|(?:\d\s*)?[¼½¾⅛⅜⅝⅞]"
SIZE = rf'(?:M\d+(?:[.,]\d+)?|#\d+|{_FRACTION}|\d(?:[.,]\d+)?)"?'
FIGURE = r"\d[\d,.]{0,20}"
ROW_OF_FIGURES = re.compile(rf"(?<!\S){SIZE}(?:\s+{FIGURE}){{5}}")
# A size in one cell and a figure in the next, as in a catalog's comparison: `1/2-13  36.7`.
_SIZE_AND_FIGURE = re.compile(r"\d[-x][\d.]{1,5}[ ]*\t[ ]*\d[\d,]{0,10}\.\d")

# The diameters that a band holds for, as in `over 3/4 in up to 1 1/2 in`.
_LIMIT = r"M\s?\d[\d.]{0,8}|\#\d{1,2}|(?:\d\s+)?\d[\d./]{0,8}\s+in\b"
BAND_RANGE = re.compile(
    rf"""\b(?=\w)
    (?: {flexible(labels.OVER)} \s+ (?P<over>{_LIMIT}) \s* )?
    (?: {flexible(labels.UP_TO)} \s+ (?P<up_to>{_LIMIT}) )?
    (?(over)|(?(up_to)|(?!)))  # one of the two at least
    """,
    re.VERBOSE | re.IGNORECASE,
)

TORQUE_UNIT = re.compile(rf"(?:{'|'.join(u.pattern for u in TORQUE_UNITS.values())})(?!\w)", re.I)


class ColumnLayout(NamedTuple):
    """One way in which a sheet's columns before the torques may stand."""

    system: str
    columns: tuple[Column, ...]


def _layouts() -> list[ColumnLayout]:
    """Each system with all of today's columns, and with only those that every release prints."""
    layouts = []
    for system in SYSTEMS:
        columns = columns_for(PUBLISHED, Units(system))
        recorded = tuple(column for column in columns if column.recorded)
        layouts.append(ColumnLayout(system, columns))
        if recorded != columns:
            layouts.append(ColumnLayout(system, recorded))
    return layouts


def _units_row() -> re.Pattern[str]:
    """Return the pattern of a row such as `in  #/in  in²  lbf  lbf  ft-lbf  ft-lbf`."""
    gap = r"[\s()\[\]]{1,8}"
    size_words = sorted({word for each in SIZE_COLUMNS for word in each.unit_symbol.split()})
    size_unit = "|".join(re.escape(word).replace("/", r"\s?/\s?") for word in size_words)
    layouts = "|".join(
        f"(?P<layout{index}>{''.join(column.unit.pattern + gap for column in layout.columns)})"
        for index, layout in enumerate(_LAYOUTS)
    )
    torques = rf"(?P<torques>{TORQUE_UNIT.pattern}(?:{gap}{TORQUE_UNIT.pattern}){{0,19}})[)\]]?"
    return re.compile(rf"[(\[]?(?<!\w)(?:(?:{size_unit}){gap}){{0,6}}(?:{layouts}){torques}", re.I)


_LAYOUTS = _layouts()
UNITS_ROW = _units_row()


def layout_of(units_row: re.Match[str]) -> ColumnLayout:
    """Return the columns that a match of UNITS_ROW stands for."""
    return next(each for index, each in enumerate(_LAYOUTS) if units_row[f"layout{index}"])


def keys_by_column_head() -> dict[str, str]:
    """Return every head that a column before the torques can have, with that column's key."""
    methods = PUBLISHED, replace(PUBLISHED.with_preload(PUBLISHED.clamp), area="root")
    columns = [column for method in methods for column in columns_for(method, Units())]
    return {each.label: each.key for each in columns} | {x.label: x.key for x in SIZE_COLUMNS}


def split_caution(text: str) -> tuple[str, str]:
    """Return a sheet's caution, and the sheet's text without it or its repeats.

    A caution begins a line above the yield row, and ends with its paragraph or its cell. So it
    may say anything, and yet cannot take in what stands below it.
    """
    start = _CAUTION_START.search(text)
    if not start:
        return "", text
    above = text[: start.start()]
    if UNITS_ROW.search(above) or re.search(_YIELD_ROW, above, re.M):
        return "", text
    end = _CAUTION_END.search(text, start.end())
    if not end:
        return "", text
    caution = text[start.end() : end.start()]
    return " ".join(caution.split()), text.replace(start[0] + caution.rstrip(), "\n")


def begins_a_sheet(text: str) -> bool:
    """Whether a page or a tab has the top of a sheet, even of one that cannot be read."""
    _, text = split_caution(text)
    label = YIELD_LABEL.search(text)
    return bool(label and (UNITS_ROW.search(text, label.end()) or WHOLE_YIELD_LABEL.search(text)))


def other_part(place: str, text: str) -> OtherPart:
    """Name a page or a tab that begins no sheet. One with a table of torques counts as not read."""
    lines = lines_of(text)
    if not lines:
        return OtherPart(PartKind.BLANK, place)
    rows = len(ROW_OF_FIGURES.findall(text)) + len(_SIZE_AND_FIGURE.findall(text))
    if (rows >= 3 and TORQUE_UNIT.search(text)) or UNITS_ROW.search(text):
        return OtherPart(PartKind.UNREAD, place, "it has torques that belong to no sheet")
    return OtherPart(PartKind.OTHER_TEXT, place, shortened(lines[0], 60))


def scan_error(path: Path) -> TorquesheetError:
    """Return the error for a file that is only pictures."""
    return error("has no text, so it is a scan or a picture. Run OCR on it, and import that.", path)


def lines_of(text: str) -> list[str]:
    """Return each line of each cell that is not empty."""
    return [line.strip() for line in re.split("[\t\n]", text) if line.strip()]


def cells_of(text: str) -> list[str]:
    """Return each cell or paragraph that is not empty, with its wrapped lines joined."""
    unwrapped = re.sub(r"(?<=\w-)\n(?=\w)", "", text)  # a line may end at the hyphen in ft-lbf
    cells = re.split(r"\t|\n[ ]*\n", unwrapped)
    return [" ".join(cell.split()) for cell in cells if cell.strip()]

"""A sheet as plain text, and the labels by which its parts are found there.

The patterns are made from the labels, columns and units that sheets are written with. They also
allow for how old sheets, and the tools that extract their text, spell the same things.
"""

import re
from pathlib import Path

from generator.audit.printed import OtherPart, PartKind
from generator.datasheet.engineering.columns import SIZE_COLUMNS, columns_for
from generator.datasheet.engineering.method import PUBLISHED
from generator.datasheet.engineering.units import SYSTEMS, TORQUE_UNITS, Units
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.labels import SEE_CAUTION
from generator.errors import TorquesheetError, error
from generator.extract.text import lines_of, shortened, squeezed

EMPTY = "(empty)"  # stands in a table for an empty cell, whose column matters
PASS_HEAD = re.compile(rf"{labels.PASS} \d: (?P<share>\d{{1,3}}(?:\.\d{{1,4}})?)% \(\S+\)")
DISCLAIMER_START = re.compile(r"This (?:table|chart|sheet) ")


def flexible(label: str) -> str:
    """Return a pattern for the label with any white space between its words."""
    return r"\s+".join(map(re.escape, label.split()))


_YIELD_WORDS = r"Min(?:imum|\.)?\s+Yield(?:\s+Strength)?"
YIELD_SYMBOL = r"\(\s*[σs]\s*_?\s*y\s*\)"
YIELD_LABEL = re.compile(_YIELD_WORDS, re.I)
# The label at the start of a row, and not in a sentence: its symbol or another cell follows.
_YIELD_ROW = rf"^[ \t]*(?i:{_YIELD_WORDS})(?:\s*{YIELD_SYMBOL}|[^\t\n]{{0,40}}\t)"
WHOLE_YIELD_LABEL = re.compile(rf"^[ \t]*{_YIELD_WORDS}\s*{YIELD_SYMBOL}", re.M)
# Old sheets also say `K factor` and `K-values`.
K_LABEL = re.compile(r"\b{}[\s-]*(?:{}|factor)s?\b".format(*labels.K_LABEL.split()), re.I)

_CAUTION_START = re.compile(rf"^[> \t]*{labels.CAUTION_LABEL}:\s*", re.M)
_CAUTION_END = re.compile(rf"\t|\n[ \t]*\n|{_YIELD_ROW}", re.M)
# A caution that stands away from its sheet, and so mostly names its alloy.
NAMED_CAUTION = re.compile(
    rf"(?:> )?(?:(?P<alloy>.{{1,400}}?) – )?{labels.CAUTION_LABEL}: (?P<text>.+)"
)
PAGE_NUMBER = re.compile(r"\bPage\s+\d+(?:\s+of\s+\d+)?\b|^\d+\s*(?:of|/)\s*\d+$")

# A diameter as a row begins with it: M12, #10, 1 1/4, 1¼ or 0.5, perhaps with an inch mark.
_FRACTION = r"(?:\d(?:\s+|-))?\d{1,3}\s*[/⁄]\s*\d{1,3}|(?:\d\s*)?[¼½¾⅛⅜⅝⅞]"
SIZE = rf'(?:M\d+(?:[.,]\d+)?|#\d+|{_FRACTION}|\d(?:[.,]\d+)?)"?'
FIGURE = r"\d[\d,.]{0,20}"
THREAD = re.compile(rf"{SIZE}[-x]{FIGURE}")  # in one cell, as in 1/2-13
DECIMAL_COMMA = str.maketrans(",.", ".,")  # turns 1,234.5 into 1.234,5, and back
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


def _units_row() -> re.Pattern[str]:
    """Return the pattern of a row such as `in  #/in  in²  lbf  lbf  ft-lbf  ft-lbf`."""
    gap = r"[\s()\[\]]{1,8}"
    size_words = sorted({word for each in SIZE_COLUMNS for word in each.unit_symbol.split()})
    size_unit = "|".join(re.escape(word).replace("/", r"\s?/\s?") for word in size_words)
    systems = []
    for system in SYSTEMS:
        units = [column.unit.pattern + gap for column in columns_for(PUBLISHED, Units(system))]
        systems.append(f"(?P<{system}>{''.join(units)})")
    loads = "|".join(systems)
    torques = rf"(?P<torques>{TORQUE_UNIT.pattern}(?:{gap}{TORQUE_UNIT.pattern}){{0,19}})[)\]]?"
    return re.compile(rf"[(\[]?(?<!\w)(?:(?:{size_unit}){gap}){{0,6}}(?:{loads}){torques}", re.I)


UNITS_ROW = _units_row()


def units_in(units_row: re.Match[str]) -> list[Units]:
    """Return the units that a match of UNITS_ROW gives, once for each torque column."""
    return [
        Units(next(filter(units_row.group, SYSTEMS)), name)
        for spelling in TORQUE_UNIT.findall(units_row["torques"])
        for name, unit in TORQUE_UNITS.items()
        if re.fullmatch(unit.pattern, spelling, re.I)
    ]


def without_repeated_heads(text: str) -> str:
    """Take out each later units row, with the lines above it that repeat the first page's."""
    first = UNITS_ROW.search(text)
    if not first:
        return text
    head = [squeezed(line) for line in text[: first.start()].split("\n") if line.strip()]
    pages = re.split(flexible(first[0]), text[first.end() :])
    for index, page in enumerate(pages[:-1]):
        lines, unmatched = page.split("\n"), reversed(head)  # each search goes on from the last
        while lines and (not lines[-1].strip() or squeezed(lines[-1]) in unmatched):
            lines.pop()
        pages[index] = "\n".join(lines)
    return text[: first.end()] + "\n\n".join(pages)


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


def without_pointer(cell: str) -> str:
    """Return a cell without its pointer to a caution, as a caution may differ."""
    return cell.replace(f", {SEE_CAUTION}", "").removesuffix(SEE_CAUTION)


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

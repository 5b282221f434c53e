"""One cell of a list: what a person sees in it, and the value that its key would have in TOML.

A cell that cannot be read raises ValueError, to which the caller adds the cell's place.
"""

import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from generator import limits
from generator.datasheet.definitions.lists.column_heads import LATER_KEYS, STRENGTHS, ListColumn
from generator.datasheet.definitions.toml import parse_toml
from generator.datasheet.engineering.figures import decimals_of
from generator.datasheet.engineering.quantities import split_unit
from generator.datasheet.engineering.sizes import split_sizes
from generator.datasheet.engineering.units import STRESS_UNITS
from generator.errors import TorquesheetError, quoted
from generator.extract.spreadsheet import CellValue, Level, Number, TextRun, Unusable
from generator.extract.text import ordinary

_SHIFTED_DIGITS = {
    Level.RAISED: str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"),
    Level.LOWERED: str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
}
# Text that says the same on one level. Here ^ stands before what is raised, _ what is lowered.
_SAME_ON_ONE_LEVEL = re.compile(
    r"""
    .*
    (   (mm|\bin|\bm) \^ [23]           # N/mm², in³
    |   \^ (TM|st|nd|rd|th|\W*+)        # a trade mark, 1st, ®
    |   [^\W\d] _ \w++                  # MoS₂
    )
    \W*+
    """,
    re.DOTALL | re.VERBOSE,
)
# A raised or lowered digit that would join a figure on one level: 30¹, 0.²2.
_SHIFTED_DIGIT_IN_FIGURE = re.compile(r"\d[.,]?[⁰¹²³⁴-⁹₀-₉]|[⁰¹²³⁴-⁹₀-₉]\d")
_DITTO = re.compile(r"""["“”„〃]{1,2}|''|-\s*+["”]\s*+-|ditto|do\.|(same )?as above""", re.I)
_NOTHING = re.compile("[-–—]{1,3}|n/a", re.I)
_NO_TEXT = re.compile(rf"{_NOTHING.pattern}|none|no", re.I)

# In a number format: quoted text, an escaped character, spacing, and the parts after the first.
_FORMAT_DECORATION = re.compile(r'"[^"]*"|[\\_].|\s|;.*')
_FORMAT_OF_FIXED_DECIMALS = re.compile(r"[#,]*0(?:\.(?P<decimals>[0#]+))?")  # 0.00 or #,##0
_UNIT_IN_FORMAT = re.compile("ksi|psi|MPa|N/mm[²2]", re.I)

_WITH_DECIMAL_COMMA = re.compile(r"[\d. ]*,\d+")  # 0,18 or 1.103,5
_WITH_THOUSANDS_COMMA = re.compile(r"[1-9]\d{0,2}(,\d{3})+")  # 160,000
_THOUSANDS_OR_DECIMALS = re.compile(r"(?P<whole>[1-9]\d{0,2})[.,](?P<rest>\d{3})")  # 1,103
_SIZE_WITH_DECIMAL_COMMA = re.compile(r"0,\d+(-\d+)?")  # 0,5-13 is one size, and not two
_WERKSTOFF_WITH_COMMA = re.compile(r"(?<![\w.-])([1-3]),(\d{4})\b(?![.-])")  # 1,4462 is one alias

_ONE_A_LINE = "notes", "assumptions"
_MAY_HOLD_TOML = *STRENGTHS, "method", "sizes", "uns", "aliases"


def is_struck(runs: Sequence[TextRun]) -> bool:
    """Whether a cell's text is struck out from end to end."""
    return bool(runs) and all(lettering.struck for text, lettering in runs if text.strip())


def could_mislead(runs: Sequence[TextRun]) -> bool:
    """Whether a cell's bare text says something else than its lettering shows."""
    return _is_partly_struck(runs) or _with_shifted_digits(runs) is not None


def as_seen(
    cell: CellValue, runs: Sequence[TextRun], column: ListColumn
) -> tuple[CellValue, list[str]]:
    """Returns the cell as a person sees it, and the doubts that its formatting raises.

    A figure that would be false without its formatting is refused.
    """
    doubts = []
    if _is_partly_struck(runs):
        if _holds_figures(column):
            raise ValueError(f"{quoted(cell)} has struck-out characters. Type the value alone.")
        doubts.append(f"{quoted(cell)} is read with its struck-out characters. Delete them.")
    if isinstance(cell, Number) and column.is_numeric and _hides_decimals(cell):
        doubts.append(f"reads as {cell}, but is shown rounded. Round it, or show every decimal.")
    if not isinstance(cell, str):
        return cell, doubts
    shifted = _with_shifted_digits(runs)
    if shifted:
        cell = _reading_of_shifted(cell, shifted, column)
        doubts.append(f"has raised or lowered characters, and reads as {quoted(cell)}. Retype it.")
    if _DITTO.fullmatch(cell):
        doubts.append(f"{quoted(cell)} is read as it stands, not as the cell above. Write it out.")
    return cell, doubts


def _holds_figures(column: ListColumn) -> bool:
    return column.is_numeric or column.kind in ("sizes", "method")


def _is_partly_struck(runs: Sequence[TextRun]) -> bool:
    return any(lettering.struck and text.strip() for text, lettering in runs)


def _with_shifted_digits(runs: Sequence[TextRun]) -> str | None:
    """The text with its digits raised and lowered, or None if it says the same on one level."""
    pieces = []
    before = ""  # the last few characters, which tell mm² from 30²
    misleads = False
    filled = (run for run in runs if run[0])
    for level, group in groupby(filled, key=lambda run: run[1].level):
        text = "".join(stretch for stretch, _ in group)
        sign = "^" if level is Level.RAISED else "_"
        if level is Level.NORMAL or _SAME_ON_ONE_LEVEL.fullmatch(f"{before}{sign}{text[:40]}"):
            pieces.append(text)
        else:
            pieces.append(text.translate(_SHIFTED_DIGITS[level]))
            misleads = True
        before = (before + text)[-4:]
    if not misleads:
        return None
    return ordinary("".join(pieces)).strip()


def _reading_of_shifted(level: str, shifted: str, column: ListColumn) -> str:
    """Chooses between a text on one level and its shifted digits, which only prose keeps."""
    if _holds_figures(column) and _SHIFTED_DIGIT_IN_FIGURE.search(shifted):
        raise ValueError(
            f"{quoted(shifted)} has a raised or lowered digit, and would read as {quoted(level)}. "
            "Type the value alone, and put a footnote in the Notes column."
        )
    if _holds_figures(column) or column.kind in ("id", "format"):
        return level
    return shifted


def _hides_decimals(number: Number) -> bool:
    """Whether a number's format shows fewer decimals than the number has."""
    fixed = _FORMAT_OF_FIXED_DECIMALS.fullmatch(_FORMAT_DECORATION.sub("", number.format))
    if not fixed or not number.value.is_finite():
        return False
    return decimals_of(number.value) > len(fixed["decimals"] or "")


def has_decimal_comma(cell: CellValue) -> bool:
    """Whether a cell holds a figure whose comma cannot be one between thousands."""
    if not isinstance(cell, str) or "," not in cell:
        return False
    digits, _ = split_unit(cell[:40])
    if _WITH_THOUSANDS_COMMA.fullmatch(digits):
        return False
    return bool(_WITH_DECIMAL_COMMA.fullmatch(digits))


def is_left_out(cell: CellValue, column: ListColumn) -> bool:
    """Whether a cell says that there is no value, as a dash or `n/a` does.

    A dash must not be printed as a caution, nor answer a doubt as the yield's basis.
    """
    if not isinstance(cell, str):
        return False
    if column.kind in LATER_KEYS:
        return bool(_NO_TEXT.fullmatch(cell))
    return column.is_numeric and bool(_NOTHING.fullmatch(cell))


def cell_value(cell: CellValue, column: ListColumn, decimal_commas: bool) -> object:
    """Returns the value that the column's key would have in a TOML definition.

    `decimal_commas` says that other figures of the list are written with a decimal comma.
    """
    if isinstance(cell, Unusable):
        raise ValueError(cell.value)
    key, text = column.kind, str(cell)
    if key in _ONE_A_LINE:
        return [line for line in text.splitlines() if line.strip()]
    if len(text) > limits.TEXT:
        raise ValueError(f"has {len(text):,} characters. Shorten it to {limits.TEXT:,}.")
    if holds_toml(cell, column):
        return _toml_in_cell(key, text)
    if key in STRENGTHS:
        return _strength(cell, column.unit, decimal_commas)
    if key == "sizes":
        return _sizes(text)
    if key == "aliases":
        return _aliases(text)
    return text


def holds_toml(cell: CellValue, column: ListColumn) -> bool:
    """Whether a cell is written as a TOML list or table, as bands are."""
    return column.kind in _MAY_HOLD_TOML and isinstance(cell, str) and cell.startswith(("[", "{"))


def _toml_in_cell(key: str, text: str) -> object:
    try:
        data, _ = parse_toml(f"{key} = {text}", Path())
    except TorquesheetError as failure:
        raise ValueError(failure.problems[0].message) from None
    return data[key]


def _sizes(text: str) -> list[str]:
    if _SIZE_WITH_DECIMAL_COMMA.fullmatch(text):
        return [text]
    return split_sizes(text)


def _aliases(text: str) -> list[str]:
    text = _WERKSTOFF_WITH_COMMA.sub(r"\1.\2", text)
    aliases = (alias.strip() for alias in re.split("[,;\n]", text))
    return [alias for alias in aliases if alias]


def _strength(cell: str | Number, head_unit: str, decimal_commas: bool) -> str:
    """A strength with its unit, which may stand in the cell, in its number format or its head."""
    text = str(cell)
    if isinstance(cell, Number):
        shown_unit = _UNIT_IN_FORMAT.search(cell.format.replace("\\", ""))
        if shown_unit:
            text += f" {shown_unit[0]}"
    digits, unit = split_unit(" ".join(text[: limits.LABEL].split()))
    if decimal_commas and isinstance(cell, str):
        _refuse_ambiguous(text, digits)
    if not unit:
        return f"{text} {head_unit}".strip()
    own_unit = STRESS_UNITS.get(unit.lower())
    if own_unit and head_unit and own_unit != STRESS_UNITS[head_unit.lower()]:
        raise ValueError(f"{quoted(text)} is under a head that says {head_unit}. Make them agree.")
    return text


def _refuse_ambiguous(text: str, digits: str) -> None:
    match = _THOUSANDS_OR_DECIMALS.fullmatch(digits)
    if match:
        as_thousands = match["whole"] + match["rest"]
        raise ValueError(
            f"{quoted(text)} is ambiguous: this file has decimal commas, so it could be "
            f"{as_thousands} or a little over {match['whole']}. Write {as_thousands} with no "
            "separator, or use two or four decimals."
        )

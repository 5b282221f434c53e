"""One cell of a list, and the value that its key would have in TOML.

A cell that cannot be read raises ValueError, to which the caller adds the cell's place.
"""

import re
from decimal import Decimal
from pathlib import Path

from generator import limits
from generator.datasheet.definitions.lists.column_heads import LATER_KEYS, STRENGTHS, ListColumn
from generator.datasheet.definitions.toml import parse_toml
from generator.datasheet.engineering.quantities import split_unit
from generator.datasheet.engineering.sizes import split_sizes
from generator.datasheet.engineering.units import STRESS_UNITS
from generator.errors import TorquesheetError, quoted
from generator.extract.tabs import Cell, Unusable

_DITTO = re.compile(r"""["“”„〃]{1,2}|''|-\s*+["”]\s*+-|ditto|do\.|(same )?as above""", re.I)
_NOTHING = re.compile("[-–—]{1,3}|n/a", re.I)
_NO_TEXT = re.compile(rf"{_NOTHING.pattern}|none|no", re.I)
_SHOWN_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?")
_UNIT_IN_FORMAT = re.compile("ksi|psi|MPa|N/mm[²2]", re.I)

_WITH_DECIMAL_COMMA = re.compile(r"[\d. ]*,\d+")  # 0,18 or 1.103,5
_WITH_THOUSANDS_COMMA = re.compile(r"[1-9]\d{0,2}(,\d{3})+")  # 160,000
_THOUSANDS_OR_DECIMALS = re.compile(r"(?P<whole>[1-9]\d{0,2})[.,](?P<rest>\d{3})")  # 1,103
_SIZE_WITH_DECIMAL_COMMA = re.compile(r"0,\d+(-\d+)?")  # 0,5-13 is one size, and not two
_WERKSTOFF_WITH_COMMA = re.compile(r"(?<![\w.-])([1-3]),(\d{4})\b(?![.-])")  # 1,4462 is one alias

_ONE_A_LINE = "notes", "assumptions"
_MAY_HOLD_TOML = *STRENGTHS, "method", "sizes", "uns", "aliases"


def refuse_a_doubtful_cell(cell: Cell, is_a_figure: bool, shows_formatting: bool) -> None:
    """Refuse a cell that could be read as something else than a person sees in it."""
    if isinstance(cell.value, Unusable):
        raise ValueError(cell.value.value)
    said = quoted(cell)
    if cell.is_struck:
        raise ValueError(f"{said} is struck out, in whole or in part. Delete what no longer holds.")
    if cell.has_raised_digit:
        fix = "Type the value alone, and put a footnote in the Notes column."
        raise ValueError(f"{said} has a raised or lowered digit. {fix}")
    if isinstance(cell.value, str) and _DITTO.fullmatch(cell.value):
        raise ValueError(f"{said} stands for the cell above. Write the value out.")
    if isinstance(cell.value, str) and is_a_figure and not shows_formatting:
        fix = "Type it as a number, or save the list from Excel as .xlsx."
        raise ValueError(f"{said} is a text, whose formatting this kind of file hides. {fix}")
    if isinstance(cell.value, Decimal) and is_a_figure and _is_shown_otherwise(cell):
        fix = "Round it, or show every decimal."
        raise ValueError(f"holds {cell.value}, but shows {said}. {fix}")


def has_decimal_comma(cell: Cell) -> bool:
    """Whether a cell holds a figure whose comma cannot be one between thousands."""
    if not isinstance(cell.value, str) or "," not in cell.value:
        return False
    digits, _ = split_unit(cell.value[:40])
    if _WITH_THOUSANDS_COMMA.fullmatch(digits):
        return False
    return bool(_WITH_DECIMAL_COMMA.fullmatch(digits))


def is_left_out(cell: Cell, column: ListColumn) -> bool:
    """Whether a cell says that there is no value, as a dash or `n/a` does.

    A dash must not be printed as a caution, nor answer a doubt as the yield's basis.
    """
    if not isinstance(cell.value, str):
        return False
    if column.kind in LATER_KEYS:
        return bool(_NO_TEXT.fullmatch(cell.value))
    return column.is_numeric and bool(_NOTHING.fullmatch(cell.value))


def cell_value(cell: Cell, column: ListColumn, decimal_commas: bool) -> object:
    """Returns the value that the column's key would have in a TOML definition.

    `decimal_commas` says that other figures of the list are written with a decimal comma.
    """
    key, text = column.kind, _in_full(cell)
    if key in _ONE_A_LINE:
        return [line for line in text.splitlines() if line.strip()]
    if len(text) > limits.TEXT:
        raise ValueError(f"has {len(text):,} characters. Shorten it to {limits.TEXT:,}.")
    if key in _MAY_HOLD_TOML and text.startswith(("[", "{")):
        return _toml_in_cell(key, text)
    if key in STRENGTHS:
        return _strength(cell, column.unit, decimal_commas)
    if key == "sizes":
        return _sizes(text)
    if key == "aliases":
        return _aliases(text)
    return text


def _in_full(cell: Cell) -> str:
    """A number has every digit, and the trailing zeros that its format shows."""
    if not isinstance(cell.value, Decimal):
        return str(cell.value)
    shown = _shown_number(cell)
    return f"{shown if shown == cell.value else cell.value:f}"


def _shown_number(cell: Cell) -> Decimal | None:
    digits = _SHOWN_NUMBER.search(str(cell))
    return Decimal(digits[0].replace(",", "")) if digits else None


def _is_shown_otherwise(cell: Cell) -> bool:
    assert isinstance(cell.value, Decimal)
    return _shown_number(cell) != abs(cell.value) * (100 if cell.format.endswith("%") else 1)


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


def _strength(cell: Cell, head_unit: str, decimal_commas: bool) -> str:
    """A strength with its unit, which may stand in the cell, in its number format or its head."""
    text = _in_full(cell)
    shown_unit = _UNIT_IN_FORMAT.search(cell.format.replace("\\", ""))
    if shown_unit and isinstance(cell.value, Decimal):
        text += f" {shown_unit[0]}"
    digits, unit = split_unit(" ".join(text[: limits.LABEL].split()))
    if decimal_commas and isinstance(cell.value, str):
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

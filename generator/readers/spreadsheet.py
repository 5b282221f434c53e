"""Definitions from a .csv or .xlsx file: one material a row."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from generator import limits
from generator.errors import Key, Origin, Problem, TorquesheetError, closest, error, quoted
from generator.files.names import slug
from generator.model.quantities import STRESS_UNITS, split_unit
from generator.model.sizes import split_sizes
from generator.readers.cells import TITLE_ROWS, Cell, Number, Row, Rows, Unusable, csv_table
from generator.readers.columns import (
    REQUIRED,
    STRENGTHS,
    Column,
    column_letter,
    is_head,
    parse_column,
)
from generator.readers.entry import Entry
from generator.readers.text import read_bytes
from generator.readers.toml import parse_toml
from generator.readers.workbook import workbook_tabs

_UNIT_IN_FORMAT = re.compile("ksi|psi|MPa|N/mm[²2]", re.I)
_THREE_DIGITS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMA = re.compile(r"[\d. ]*,\d+")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")


def read_spreadsheet(path: Path) -> list[Entry]:
    if path.suffix.lower() == ".csv":
        tabs = {"": csv_table(path, is_head)}
    else:
        tabs = workbook_tabs(read_bytes(path, limits.SHEET_BYTES), path, repeat_merged=True)
    entries: list[Entry] = []
    for title, rows in tabs.items():
        top = next((i for i, row in enumerate(rows[:TITLE_ROWS]) if is_head(row)), None)
        if top is not None:
            tab = f"tab {title!r}, " if len(tabs) > 1 else ""
            entries += _entries(rows[top], rows[top + 1 :], path, tab)
    if not entries:
        raise error(
            "holds no materials. It needs a row of heads such as Name, Standard, "
            "Yield Strength (ksi), K Dry, then one material a row.",
            path,
            1,
        )
    return entries


def _entries(head: Row, rows: Rows, path: Path, tab: str) -> Iterator[Entry]:
    columns = _columns(head, path, tab)
    numeric = [n for n, column in columns.items() if column.key[0] in ("k", *STRENGTHS)]
    decimal_commas = any(_has_decimal_comma(cells.get(n)) for _, cells in rows for n in numeric)
    places = {
        n: f"column {column_letter(n)} ({' '.join(str(head[1][n]).split())})" for n in columns
    }
    for number, cells in rows:
        here = f"{tab}row {number}"
        where: dict[Key, str] = {c.key: f"{here}, {places[n]}" for n, c in columns.items()}
        origin = Origin(path, {(): number}, where | {(): here})
        data: dict[str, Any] = {"k": {}}
        problems: dict[Key, Problem] = {}
        for n, cell in cells.items():
            if n not in columns:
                message = (
                    f"{here}, column {column_letter(n)}: has a value but no head. Add a head; "
                    "or if a comma has split a cell, put that cell in quotes."
                )
                problems.setdefault((), Problem(message, path, number))
                continue
            key = columns[n].key
            try:
                value = _value(cell, columns[n], decimal_commas, path)
            except ValueError as failure:
                problems[key] = origin.problem(key, str(failure))
            else:
                (data["k"] if key[0] == "k" else data)[str(key[-1])] = value
        if not data["k"] and (lost := [key for key in problems if key[0] == "k"]):
            problems["k",] = problems.pop(lost[0])  # so that it is not also reported as missing
        id = data.pop("id", None) or slug(data.get("name", ""))
        yield Entry(id, data, origin, problems)


def _columns(head: Row, path: Path, tab: str) -> dict[int, Column]:
    number, cells = head
    shouting = all(re.sub(r"\(.*", "", str(cell)[:200]).isupper() for cell in cells.values())
    columns: dict[int, Column] = {}
    messages, meant = [], set()
    for n, cell in cells.items():
        try:
            column = parse_column(str(cell), shouting)
            if any(str(column.key).lower() == str(other.key).lower() for other in columns.values()):
                raise ValueError(f"{quoted(cell)} is there twice. Keep one.")
            columns[n] = column
        except ValueError as failure:
            messages.append(f"{tab}row {number}, column {column_letter(n)}: {failure}")
            meant.add(closest(str(cell), REQUIRED))
    meant |= {str(column.key[0]) for column in columns.values()}
    for key in REQUIRED:
        if key not in meant:
            name = "K Dry" if key == "k" else key
            messages.append(f"{tab}row {number}: a column such as {name!r} is missing. Add it.")
    if messages:
        raise TorquesheetError(*(Problem(message, path, number) for message in messages))
    return columns


def _has_decimal_comma(cell: Cell | None) -> bool:
    digits = split_unit(cell[:40])[0] if isinstance(cell, str) else ""
    return bool(_DECIMAL_COMMA.fullmatch(digits)) and not _THOUSANDS.fullmatch(digits)


def _value(cell: Cell, column: Column, decimal_commas: bool, path: Path) -> object:
    """The cell as the same key would hold it in TOML."""
    if isinstance(cell, Unusable):
        raise ValueError(cell.value)
    key, text = column.key[0], str(cell)
    if key in ("notes", "assumptions"):
        return [line for line in text.splitlines() if line.strip()]
    if len(text) > limits.TEXT:
        raise ValueError(f"has {len(text):,} characters. Shorten it to {limits.TEXT:,}.")
    if key in (*STRENGTHS, "method", "sizes", "uns") and text[0] in "[{":
        try:
            return parse_toml(f"cell = {text}", path)[0]["cell"]
        except TorquesheetError as failure:
            raise ValueError(failure.problems[0].message) from None
    if key in STRENGTHS:
        number_format = cell.format.replace("\\", "") if isinstance(cell, Number) else ""
        if unit := _UNIT_IN_FORMAT.search(number_format):
            text += f" {unit[0]}"
        return _strength(text, column.unit, decimal_commas and isinstance(cell, str))
    if key == "sizes":
        if re.fullmatch(r"0,\d+(-\d+)?", text):  # a decimal comma, not a list
            return [text]
        return split_sizes(text)
    return text


def _strength(text: str, head_unit: str, decimal_commas: bool) -> str:
    digits, unit = split_unit(" ".join(text[: limits.LABEL].split()))
    if decimal_commas and _THREE_DIGITS.fullmatch(digits):
        whole, decimals = re.split("[.,]", digits)
        raise ValueError(
            f"{quoted(text)} is ambiguous: this file has decimal commas, so it could be "
            f"{whole}{decimals} or a little over {whole}. Write {whole}{decimals} with no "
            "separator, or use two or four decimals."
        )
    if unit and head_unit and STRESS_UNITS.get(unit.lower()) != STRESS_UNITS[head_unit.lower()]:
        raise ValueError(f"{quoted(text)} is under a head that says {head_unit}. Make them agree.")
    return text if unit else f"{text} {head_unit}".strip()

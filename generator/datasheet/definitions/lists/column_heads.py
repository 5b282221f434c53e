"""A list's row of heads: where it stands, and which key of a definition each column gives."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from generator import limits
from generator.datasheet.definitions.lists import is_private
from generator.datasheet.definitions.schema import REQUIRED, Definition
from generator.datasheet.engineering.units import STRESS_UNITS
from generator.errors import Key, closest, quoted
from generator.extract.tabs import Row, column_letter

FilledRow = tuple[int, Row]  # with its number

STRENGTHS = "yield_strength", "tensile_strength"

# Stored lists may have columns of their own that come close to these, such as `Caption` or
# `Alias`. They must still open, so such a head is only warned of.
LATER_KEYS = "caution", "yield_basis", "aliases"

_USUAL_CONDITIONS = "Dry", "Lubricated"
_TITLE_ROWS = 50  # the heads stand within this many filled rows of the top
_LONGEST_HEAD = 200  # characters; no pattern looks at more

# These tables are looked up by a head's letters alone: `Min. yield` as `minyield`.
_KEYS = {key.replace("_", ""): key for key in ["id", *Definition.model_fields] if key != "k"}
_TRADE_HEADS = {
    "name": "alloy material alloyname materialname",
    "standard": "spec specification",
    "uns": "unsno unsnumber",
    "yield_strength": "yield ys minyield minimumyield minyieldstrength minimumyieldstrength",
    "tensile_strength": "tensile uts mintensile mintensilestrength ultimatetensilestrength",
}
_TRADE_KEYS = {head: key for key, heads in _TRADE_HEADS.items() for head in heads.split()}
_LATER_SPELLINGS = {letters: key for letters, key in _KEYS.items() if key in LATER_KEYS}
# A head that comes close to one of these is a mistake.
_SPELLINGS = {letters: key for letters, key in _KEYS.items() if key not in LATER_KEYS}
_SPELLINGS |= _TRADE_KEYS | {"kdry": "K Dry", "klubricated": "K Lubricated"}
del _SPELLINGS["format"]  # nobody misspells it, and a list may well have a column `Form`

_K_THEN_CONDITION = re.compile(
    r"""
    k (?: [ _-]++ (?:value|factor) \b )?                    # K, K value or K-factor
    (?: [ _.:-]++ | (?=\() | (?=dry$|lubricated$) )         # K Dry, K(Dry) or KDry
    (?P<condition> .+ )
    """,
    re.IGNORECASE | re.VERBOSE,
)
_WORD_FOR_K = r"(?: k (?: [ _-]++ (?:value|factor) )? | nut [ _-] factor )"
_TRADE_K = re.compile(
    rf"""
    (?P<before> dry|lubricated ) [ _-]++ {_WORD_FOR_K}      # Dry K factor
    | {_WORD_FOR_K} [ _(-]++ (?P<after> dry|lubricated ) \)?    # Nut factor (dry)
    """,
    re.IGNORECASE | re.VERBOSE,
)
_NEARLY_K = re.compile(
    rf"""
    (?: (?P<before> .*? [^ _(-] ) [ _(-]++ )? {_WORD_FOR_K} \)?     # PTFE K, or K alone
    | {_WORD_FOR_K} [ _(-]++ (?P<after> .+? ) \)?           # Nut factor (PTFE)
    """,
    re.IGNORECASE | re.VERBOSE,
)
# `Yield Strength (ksi)`, `tensile_strength in MPa`. Whatever follows is taken for a unit.
_STRENGTH_WITH_UNIT = re.compile(
    r"(?P<head>.*strength)[\s_,(\[]++(?:in )?(?P<unit>[^)\]]++)[)\]]?", re.IGNORECASE
)
# `Yield (ksi)`, `UTS, MPa`. Only a known unit counts, since `Tensile test date` is no strength.
_SHORT_STRENGTH_WITH_UNIT = re.compile(
    r"(?P<head>.*yield|.*tensile|ys|uts)[\s_,(\[]++(?:in )?(?P<unit>ksi|psi|mpa|n/mm.{1,2})[)\]]?",
    re.IGNORECASE,
)
# Words by which a head such as `K tolerance` says something about K, and names no condition.
_ABOUT_K = re.compile(r"\b(tol(erance)?|dev(iation)?|scatter|spread|range|error)\b|±", re.I)
# In a row of units: what stands under a head that has none, and how a unit may be set off.
_NO_UNIT = re.compile(r"[-–—/1]{0,3}|n/a|none|text|units?:?|unitless|dimensionless", re.I)
_AROUND_A_UNIT = "()[] "
_ONLY_STRENGTHS = "A row of units gives only those of the strengths, so clear this cell."


class ListColumn(NamedTuple):
    """What a column's head says of the cells under it."""

    key: Key  # such as ("name",) or ("k", "Dry")
    unit: str = ""  # of a strength, where the head gives one
    trade_head: bool = False  # headed `Spec`, say, and not by its key

    @property
    def kind(self) -> str:
        """The definition's key, which is "k" for every condition."""
        return str(self.key[0])

    @property
    def is_numeric(self) -> bool:
        """Whether its cells hold a strength or a nut factor."""
        return self.kind == "k" or self.kind in STRENGTHS


@dataclass
class HeadRow:
    """A list's row of heads. Each of its mistakes and doubts begins with the row and column."""

    row: int
    texts: dict[int, str]  # every head, by its column's number
    columns: dict[int, ListColumn] = field(default_factory=dict)  # the columns that are read
    kinds_meant: set[str] = field(default_factory=set)  # the keys that are there, even misspelt
    mistakes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    units_row: int | None = None  # the row under the heads, if it gives their units

    @property
    def complete(self) -> bool:
        """Whether every key that a definition needs has a head, even a misspelt one."""
        return self.kinds_meant.issuperset(REQUIRED)

    def place(self, row: int, column: int) -> str:
        """Names a cell for a message, as in `row 3, column D (K Dry)`."""
        return f"row {row}, {self.column_name(column)}"

    def column_name(self, column: int) -> str:
        """Names a column for a message, as in `column D (K Dry)`."""
        return f"column {column_letter(column)} ({self.texts[column][:_LONGEST_HEAD]})"


def find_heads(rows: Iterable[FilledRow]) -> HeadRow | None:
    """Reads the first of the top rows that is most like a row of heads, and the units under it."""
    top_rows = list(islice(rows, _TITLE_ROWS))
    likenesses = {}
    for index, row in enumerate(top_rows):
        likeness = _likeness_to_heads(row)
        if likeness is not None:
            likenesses[index] = likeness
    if not likenesses:
        return None
    best = max(likenesses, key=lambda index: likenesses[index])
    heads = _read_heads(top_rows[best])
    rows_below = top_rows[best + 1 :]
    if rows_below and _is_row_of_units(heads, rows_below[0]):
        _read_units(heads, rows_below[0])
    return heads


def _likeness_to_heads(row: FilledRow) -> tuple[int, bool] | None:
    """Ranks a row by how many required keys it names, and then by whether it uses our own heads.

    A row is no candidate unless it has two known heads, or a K among several cells.
    """
    _, cells = row
    columns = (_column_of(str(cell)) for cell in islice(cells.values(), limits.COLUMNS))
    known = [column for column in columns if column]
    kinds = {column.kind for column in known}
    has_k_among_several = "k" in kinds and len(cells) >= 4
    if len(known) < 2 and not has_k_among_several:
        return None
    has_only_our_heads = not any(column.trade_head for column in known)
    return len(kinds.intersection(REQUIRED)), has_only_our_heads


def _read_heads(row: FilledRow) -> HeadRow:
    number, cells = row
    texts = {position: " ".join(str(cell).split()) for position, cell in cells.items()}
    heads = HeadRow(number, texts)
    if len(texts) > limits.COLUMNS:
        heads.mistakes.append(f"row {number}: has over {limits.COLUMNS} heads. Remove some.")
        return heads
    for position, column in _public_columns(texts).items():
        place = f"row {number}, column {column_letter(position)}"
        try:
            if column:
                _add_column(heads, position, column)
            else:
                heads.doubts.append(f"{place}: {_pass_over_column(heads, position)}")
        except ValueError as failure:
            heads.mistakes.append(f"{place}: {failure}")
    for key in REQUIRED:
        if key not in heads.kinds_meant:
            example = "K Dry" if key == "k" else key
            heads.mistakes.append(f"row {number}: a column such as {example!r} is missing. Add it.")
    return heads


def _public_columns(texts: dict[int, str]) -> dict[int, ListColumn | None]:
    """What each head means that is not marked as private. None stands for the user's own column.

    Beside `Name`, a `Material` is the user's own. Two columns of one figure stay a mistake.
    """
    public = {position: text for position, text in texts.items() if not is_private(text)}
    all_capitals = all(text.partition("(")[0].isupper() for text in public.values())
    columns = {position: _column_of(text, all_capitals) for position, text in public.items()}
    texts_headed_by_key = set()
    for column in columns.values():
        if column and not column.trade_head and not column.is_numeric:
            texts_headed_by_key.add(column.key)
    for position, column in columns.items():
        if column and column.trade_head and column.key in texts_headed_by_key:
            columns[position] = None
    return columns


def _add_column(heads: HeadRow, position: int, column: ListColumn) -> None:
    """Adds a column to those that are read."""
    text = heads.texts[position]
    heads.kinds_meant.add(column.kind)
    if column.kind == "k":
        _check_spelling(text, condition=str(column.key[1]))
    _check_unit(column.unit)
    if any(_same_key(column, other) for other in heads.columns.values()):
        raise ValueError(f"{quoted(text)} is there twice. Keep one.")
    if column.kind == "k" and _ABOUT_K.search(text[:_LONGEST_HEAD]):
        fix = "Add (private) to its head, or give the condition another name."
        raise ValueError(f"{quoted(text)} seems to name no condition. {fix}")
    heads.columns[position] = column


def _pass_over_column(heads: HeadRow, position: int) -> str:
    """Returns the warning for a column of the user's own. A head close to ours is a mistake."""
    text = heads.texts[position]
    meant = _head_meant_by(text)
    meant_column = _column_of(meant or "")
    if meant_column:
        heads.kinds_meant.add(meant_column.kind)
    is_second_of_its_key = _column_of(text) is not None  # `Material` beside `Name`
    if meant and not is_second_of_its_key:
        raise _misspelt(text, meant)
    warning = f"the column {quoted(text)} is not read. If that is right, add (private) to its head."
    later_key = _closest_spelling(text, _LATER_SPELLINGS)
    if later_key:
        warning += f" If it is meant as {later_key!r}, give it that head."
    return warning


def _is_row_of_units(heads: HeadRow, row: FilledRow) -> bool:
    """Whether a row has a bare unit or a dash under a strength, and neither a name nor a K."""
    _, cells = row
    units = _units_in(heads, row)
    if any(heads.columns[position].kind in ("name", "k") for position in units):
        return False
    strengths = {position for position, column in heads.columns.items() if column.kind in STRENGTHS}
    if not units:
        return not strengths.isdisjoint(cells)
    return any(units.get(position, "").lower() in STRESS_UNITS for position in strengths)


def _units_in(heads: HeadRow, row: FilledRow) -> dict[int, str]:
    """What a row says under each head that is read, without brackets and without the dashes."""
    _, cells = row
    units = {}
    for position, cell in cells.items():
        text = " ".join(str(cell).split())
        unit = text.strip(_AROUND_A_UNIT).removeprefix("in ")
        is_merged_head = text == heads.texts.get(position)
        if position in heads.columns and not is_merged_head and not _NO_UNIT.fullmatch(unit):
            units[position] = unit
    return units


def _read_units(heads: HeadRow, row: FilledRow) -> None:
    """Gives each strength its unit. Whatever else the row says is named as not read."""
    number, cells = row
    heads.units_row = number
    for position, unit in _units_in(heads, row).items():
        column, place = heads.columns[position], heads.place(number, position)
        if column.kind not in STRENGTHS:
            heads.doubts.append(f"{place}: {quoted(unit)} is not read. {_ONLY_STRENGTHS}")
            continue
        try:
            heads.columns[position] = _with_unit(column, unit)
        except ValueError as failure:
            heads.mistakes.append(f"{place}: {failure}")
    for position in sorted(cells.keys() - heads.texts.keys()):
        place = f"row {number}, column {column_letter(position)}"
        heads.mistakes.append(f"{place}: has a unit but no head. Put it under its head.")


def _with_unit(column: ListColumn, unit: str) -> ListColumn:
    _check_unit(unit)
    if column.unit and STRESS_UNITS[column.unit.lower()] != STRESS_UNITS[unit.lower()]:
        raise ValueError(
            f"{quoted(unit)} is under a head that says {column.unit}. Make them agree."
        )
    return column._replace(unit=unit)


def _column_of(head: str, all_capitals: bool = False) -> ListColumn | None:
    """What one head means, or None if it is not a head of ours.

    `all_capitals` says that every head is in capitals, so that they are not a condition's own.
    """
    head = _tidied(head)
    match = _K_THEN_CONDITION.fullmatch(head)
    if match:
        return ListColumn(("k", _condition_name(match["condition"], all_capitals)))
    match = _TRADE_K.fullmatch(head)
    if match:
        condition = match["before"] or match["after"]
        return ListColumn(("k", condition.capitalize()), trade_head=True)
    unit = ""
    match = _STRENGTH_WITH_UNIT.fullmatch(head) or _SHORT_STRENGTH_WITH_UNIT.fullmatch(head)
    if match:
        head, unit = match["head"], match["unit"].strip()
    letters = _letters(head)
    if letters in _KEYS:
        return ListColumn((_KEYS[letters],), unit)
    if letters in _TRADE_KEYS:
        return ListColumn((_TRADE_KEYS[letters],), unit, trade_head=True)
    return None


def _condition_name(written: str, all_capitals: bool) -> str:
    """A condition as the sheet prints it: `(dry)` becomes `Dry`, while `PTFE` stays as it is."""
    if written.startswith("(") and written.endswith(")"):
        written = written[1:-1]
    name = written.replace("_", " ").strip()
    if all_capitals or name.islower() or name.capitalize() in _USUAL_CONDITIONS:
        return name.capitalize()
    return name


def _head_meant_by(head: str) -> str | None:
    """The head of ours that an unknown one comes close to, if any."""
    match = _NEARLY_K.fullmatch(_tidied(head))
    if match:
        return f"K {match['before'] or match['after'] or 'Dry'}"
    return _closest_spelling(head, _SPELLINGS)


def _closest_spelling(head: str, spellings: dict[str, str]) -> str | None:
    before_brackets = re.split(r"[(\[]", _tidied(head))[0]
    close = get_close_matches(_letters(before_brackets), spellings, n=1, cutoff=0.75)
    return spellings[close[0]] if close else None


def _check_spelling(head: str, condition: str) -> None:
    """Any name is a condition, unless it is one slip of the pen away from a usual one."""
    if not condition.isalpha() or condition[0] not in "DL":
        return
    usual = closest(condition, _USUAL_CONDITIONS)
    if usual and usual != condition and abs(len(usual) - len(condition)) <= 1:
        raise _misspelt(head, f"K {usual}")


def _check_unit(unit: str) -> None:
    if unit and unit.lower() not in STRESS_UNITS:
        raise ValueError(f"unknown unit {quoted(unit)}. Use ksi, psi, MPa or N/mm².")


def _misspelt(head: str, meant: str) -> ValueError:
    return ValueError(
        f"unknown column {quoted(head)}. Did you mean {meant!r}? "
        "If it is not for the sheets, add (private) to its head."
    )


def _same_key(one: ListColumn, other: ListColumn) -> bool:
    return one.kind == other.kind and str(one.key[-1]).lower() == str(other.key[-1]).lower()


def _tidied(head: str) -> str:
    return " ".join(head[:_LONGEST_HEAD].split())


def _letters(head: str) -> str:
    return re.sub(r"[\s_.-]+", "", head.lower())

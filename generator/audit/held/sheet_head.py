"""Reads what stands above a sheet's units row: its bylines, name, strengths and K values.

Every word there is accounted for. What is none of these is returned as left over.
"""

import re
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from generator import limits
from generator.audit.held.landmarks import (
    BAND_RANGE,
    DECIMAL_COMMA,
    K_LABEL,
    WHOLE_YIELD_LABEL,
    YIELD_LABEL,
    YIELD_SYMBOL,
    flexible,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.marks import is_only_a_mark, without_mark
from generator.audit.printed import SOURCE
from generator.datasheet.approval.record import Approval
from generator.datasheet.engineering.columns import SIZE_COLUMNS, columns_for
from generator.datasheet.engineering.method import PUBLISHED
from generator.datasheet.engineering.units import STRESS_UNITS, Units
from generator.datasheet.engineering.uns import UNS_NUMBER
from generator.datasheet.sheet import labels
from generator.extract.text import cells_of, lines_of

_LONGEST_HEAD = 20_000  # characters, from the yield to the units row
_YIELD_WORDS = labels.YIELD_LABEL.partition(" (")[0]

_STRESS_UNIT = "|".join(unit.pattern for unit in dict.fromkeys(STRESS_UNITS.values()))
# As in `Min Yield Strength (σy) up to 3/4 in  95.0 KSI  95,000 PSI`.
_YIELD_ROW = re.compile(
    rf"""
    {YIELD_LABEL.pattern}
    (?P<between> (?:(?!{YIELD_LABEL.pattern}).){{0,100}}? )
    (?<![\d.,/+−-]) (?P<amount>\d[\d,.]{{0,20}}) \s* (?P<unit>{_STRESS_UNIT}) (?!\w)
    (?: \s+ (?P<second>\d[\d,.]{{0,20}} \s* (?:{_STRESS_UNIT})) (?!\w) )?
    """,
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_PART_OF_THE_LABEL = re.compile(rf"{YIELD_SYMBOL}|\(?0[.,]2\s?%\s+(?:offset|proof)\)?", re.I)

_TORQUE_TITLE = flexible(labels.TORQUE_TITLE)
_TITLE_CELL = re.compile(
    rf"\b{labels.UNS}\s(?P<listed>(?:[^\t\n]|\n(?!\n)){{1,1500}}?)\s+{_TORQUE_TITLE}"
)
# A UNS number with the endings of further ones, as in `S31600/03`.
_UNS_WITH_ENDINGS = re.compile(rf"\b({UNS_NUMBER})\b((?: ?/ ?\d{{2,5}}\b){{0,12}})")
_NUT_FACTOR = re.compile(r"(?<!\S)0?[.,]\d+(?!\S)")

REVISION_NUMBER = re.compile(rf"\b{labels.REVISION} (?P<number>[1-9]\d{{0,5}})\b")
_REVISION_LINE = re.compile(
    rf"{REVISION_NUMBER.pattern}"
    rf"(?:, {labels.APPROVED}(?: (?P<date>\d{{4}}-\d\d-\d\d))?(?: {labels.BY} (?P<by>.+?))?)?"
    rf"(?:; {labels.REPLACES} \d+)?"
)
# A reason may be wrapped over lines, and may hold any words, figures and quotation marks.
REASON = re.compile(
    rf"{flexible(labels.REASON)}:\s+“(?P<reason>(?:(?!\n\n).){{1,{2 * limits.REASON}}})”[ \t]*$",
    re.DOTALL | re.MULTILINE,
)
_ANY_HEADING = re.compile(r"Torque\s+Tables?")  # as the published sheets end theirs
_CONTACT = re.compile(r"\w@\w|www\.|https?://|\d{3}[-. ]\d{4}\b")
_OTHER_BYLINE = re.compile(rf"(?:{labels.REVISION}|Page) ")


def _column_patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Return a pattern for a column's whole head, and one for any word or symbol of a head."""
    methods = PUBLISHED, replace(PUBLISHED.with_preload(PUBLISHED.clamp), area="root")
    figures = [each.label for method in methods for each in columns_for(method, Units())]
    heads = sorted([*figures, *(each.label for each in SIZE_COLUMNS)], key=len, reverse=True)
    names = [head.partition(" (")[0] for head in heads]
    symbols = {head.partition(" (")[2].rstrip(")") for head in heads} - {""}
    words = sorted({word for name in names for word in name.split() if not word.islower()})
    word = rf"\b(?:{'|'.join(words)})\b(?:\s+or\b)?"
    symbol = rf"\(\s*(?:{'|'.join(map(flexible, sorted(symbols)))})\s*\)"
    return re.compile("|".join(map(flexible, heads))), re.compile(f"{word}|{symbol}")


_COLUMN_HEAD, _COLUMN_WORD = _column_patterns()


class SheetTop(NamedTuple):
    """What stands above the yield."""

    name: str
    customer: str
    labels: list[str]  # each line that could bear a mark
    left_over: list[str]


class SheetInputs(NamedTuple):
    """What stands from the yield down to the units row."""

    definition: dict[str, Any]  # under a definition's keys
    restated: list[tuple[str, str]]  # each yield, and the same as printed in a second unit
    left_over: list[str]


def read_revision_line(line: str) -> tuple[int, Approval] | None:
    """Return the number and the approval, if this is our line for an approved sheet."""
    found = _REVISION_LINE.fullmatch(line[: 2 * limits.HEADING])
    if not found:
        return None
    return int(found["number"]), Approval(found["by"], found["date"], SOURCE)


def above_yield(text: str) -> str:
    """Return what stands above the first yield row, or above its label if that row is damaged."""
    first = _YIELD_ROW.search(text) or YIELD_LABEL.search(text)
    label = WHOLE_YIELD_LABEL.search(text)
    return text[: min((each.start() for each in (first, label) if each), default=0)]


def read_top(text: str, phrasebook: Phrasebook) -> SheetTop:
    """The name is the last paragraph that is nothing else. It may be split over cells or lines."""
    lines = lines_of(text)
    *others, last = _unknown_paragraphs(text, phrasebook) or [[]]
    return SheetTop(
        name=_name(last),
        customer=next(filter(None, map(phrasebook.customer_in, lines)), ""),
        labels=[line for line in lines if not phrasebook.is_byline(line)],
        left_over=[x for x in chain.from_iterable(others) if not phrasebook.is_of_a_template(x)],
    )


def stray_lines(letterhead: str, phrasebook: Phrasebook) -> list[str]:
    """Return the marks above a title, and the lines that are neither a byline nor any brand's."""
    for known in filter(None, [phrasebook.brand.heading, phrasebook.brand.contact]):
        letterhead = letterhead.replace(known, "\n")  # a printed page may join them into one cell
    lines = chain.from_iterable(_unknown_paragraphs(letterhead, phrasebook))
    unknown = [line for line in lines if not phrasebook.is_of_a_template(line)]
    return [*filter(is_only_a_mark, lines_of(letterhead)), *unknown]


def _unknown_paragraphs(text: str, phrasebook: Phrasebook) -> list[list[str]]:
    paragraphs: list[list[str]] = []
    for paragraph in re.split(r"\n\s*\n", text):
        paragraphs.append([])
        for line in lines_of(paragraph):
            is_byline = phrasebook.is_byline(line)
            *heading, line = _ANY_HEADING.split(line, maxsplit=1)
            if is_byline or heading:
                paragraphs.append([])
            if not is_byline and _could_be_a_name(line.strip(), phrasebook):
                paragraphs[-1].append(line.strip())
    return list(filter(None, paragraphs))


def read_inputs(top: str, text: str, conditions: int) -> SheetInputs:
    """Read the yields, the UNS numbers and so many K values. Raises ValueError if it cannot."""
    if len(text) > _LONGEST_HEAD:
        raise ValueError("too much stands between its yield and its units row.")
    rows = list(_YIELD_ROW.finditer(text))
    if not rows:
        raise ValueError(f"no number and unit follow {_YIELD_WORDS!r}.")
    rest = _YIELD_ROW.sub(_without_yield, text)
    uns = read_uns(rest) or read_uns(top.partition(labels.UNS)[2])
    rest = re.sub(_TORQUE_TITLE, "\t", _TITLE_CELL.sub("\t", rest))
    nut_factors = _nut_factors(rest, conditions)
    marks = DECIMAL_COMMA if "," in "".join(nut_factors.values()) else {}
    bands = []
    restated = []
    for row in rows:
        strength = f"{row['amount'].translate(marks)} {row['unit']}"
        diameters = BAND_RANGE.search(row["between"])
        bands.append({"value": strength})
        if diameters and diameters["up_to"]:
            bands[-1]["up_to"] = " ".join(diameters["up_to"].split())
        if row["second"]:
            restated.append((strength, " ".join(row["second"].translate(marks).split())))
    definition = {"uns": uns, "yield_strength": bands, "k": nut_factors}
    return SheetInputs(definition, restated, _left_over(rest, nut_factors))


def _name(lines: list[str]) -> str:
    if not lines:
        raise ValueError(f"no material name stands above {_YIELD_WORDS!r}.")
    if sum(map(len, lines)) > 2 * limits.HEADING:
        raise ValueError(f"what stands above {_YIELD_WORDS!r} is too long for a material's name.")
    return " ".join(map(without_mark, lines))


def _could_be_a_name(line: str, phrasebook: Phrasebook) -> bool:
    """It is neither a mark nor a part of the letterhead, nor the title of the torque columns."""
    words = set(line.casefold().split())
    if words <= set(phrasebook.brand.company.casefold().split()) or is_only_a_mark(line):
        return False
    if _CONTACT.search(line) or _OTHER_BYLINE.match(line):
        return False
    title_words = {labels.UNS.casefold(), *labels.TORQUE_TITLE.casefold().split()}
    is_title = line.startswith(labels.UNS) or line.endswith(labels.TORQUE_TITLE)
    others = set(re.findall(r"\w+", _UNS_WITH_ENDINGS.sub("", line).casefold())) - title_words
    return not is_title or bool(others)


def _without_yield(row: re.Match[str]) -> str:
    """Return what stands in a yield row that is no part of it."""
    between = BAND_RANGE.sub("\t", _PART_OF_THE_LABEL.sub("\t", row["between"]), count=1)
    return f"\t{between}\t"


def read_uns(text: str) -> list[str]:
    """Return those that the title lists, else the text's. `S31600/03` is S31600 and S31603."""
    title = _TITLE_CELL.search(text)
    listed = " ".join(title["listed"].split()) if title else ""
    entries = [entry.strip() for entry in listed.split(",")]
    if listed and not all(map(_UNS_WITH_ENDINGS.search, entries)):
        return entries  # a definition may list what is no UNS number
    numbers = []
    for first, endings in _UNS_WITH_ENDINGS.findall(listed or text):
        numbers.append(first)
        numbers += [first[: -len(ending)] + ending for ending in re.findall(r"\d+", endings)]
    return list(dict.fromkeys(numbers))


def _nut_factors(text: str, count: int) -> dict[str, str]:
    """The values follow the K label. The conditions' names are the heads of the torque columns."""
    label = K_LABEL.search(text)
    block = text[label.end() :] if label else ""
    values = _NUT_FACTOR.findall(block)
    if len(values) != count:
        raise ValueError(f"{count} torque columns need {count} K values; found {len(values)}.")
    *before_values, heads = _NUT_FACTOR.split(block)
    beside_values = []  # the name that stands just before each value, where one does
    for before in before_values:
        beside_values += lines_of(_COLUMN_WORD.sub("\t", before))[-1:]
    after_other_heads = _COLUMN_HEAD.split(heads)[-1]
    words = _COLUMN_WORD.sub("\t", heads)
    readings = cells_of(after_other_heads), lines_of(after_other_heads), lines_of(words)
    for names in (*readings, words.split(), beside_values):
        has_other_head = not all(_COLUMN_WORD.sub("", name).strip() for name in names)
        if len(set(names)) == len(names) == count and not has_other_head:
            # The K values may be listed in another order than the columns.
            in_order_of_values = beside_values if set(beside_values) == set(names) else names
            by_name = dict(zip(in_order_of_values, values, strict=True))
            return {name: by_name[name] for name in names}
    raise ValueError(f"the names of its {count} torque columns cannot be told apart.")


def _left_over(text: str, nut_factors: dict[str, str]) -> list[str]:
    names = sorted(nut_factors, key=len, reverse=True)
    text = re.sub("|".join(rf"(?<!\S){flexible(name)}(?!\S)" for name in names), "\t", text)
    text = K_LABEL.sub("\t", text)
    for value in nut_factors.values():
        text = re.sub(rf"(?<!\S){re.escape(value)}(?!\S)", "\t", text, count=1)
    for known in (_COLUMN_WORD, _UNS_WITH_ENDINGS, re.compile(rf"\b{labels.UNS}\b")):
        text = known.sub("\t", text)
    return [line for line in lines_of(text) if any(map(str.isalnum, line))]

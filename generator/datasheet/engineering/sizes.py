"""Bolt sizes and series as people write them, on a drawing or on an order."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from generator import limits
from generator.datasheet.engineering.handbook import (
    CONSTANT_PITCHES,
    HANDBOOK_AREAS,
    SERIES,
    in_series,
    is_of_series,
    is_possible,
    is_standard,
    usual_threads,
)
from generator.datasheet.engineering.threads import (
    DECIMAL,
    FRACTION,
    INCH_MARK,
    Diameter,
    Thread,
    inch_diameter,
    numbered_diameter,
    parse_diameter,
    plain,
)
from generator.datasheet.engineering.units import INCH, MM
from generator.errors import closest, quoted

SERIES_NAMES = ("UNC", "UNF", "8UN", "metric", "metric-fine")
LONGEST = 6  # inches; the standard assumptions hold for shorter bolts
_LONGEST_LIST = 20_000  # characters, which is ample for the most sizes that a sheet holds

# These patterns are for text that `plain` has returned.
_AMOUNT = rf"(?:\d\d?[ -])?\d\d?/\d\d?|{DECIMAL}"  # 3-1/2 or 60
LENGTH = rf"(?:{_AMOUNT})(?: ?mm|{INCH_MARK})(?: ?(?:long|lg\.?))?"
_METRIC_CLASS = r"(?:[ -](?:[3-8][egh]){1,2})?"  # of tolerance: -6g
_METRIC = re.compile(
    rf"(?P<diameter>m ?{DECIMAL})"  # m16
    rf"(?:(?P<joint>[x-])(?P<pitch>{DECIMAL}))?{_METRIC_CLASS}"  # x2-6g
    rf"(?:x(?P<length>{LENGTH}))?{_METRIC_CLASS}"  # x60
)
_INCH = re.compile(
    rf"(?P<diameter># ?\d\d?|{FRACTION}|{DECIMAL}){INCH_MARK}"  # 3/4"
    rf"(?:(?P<joint>[x-])(?P<pitch>4[ -]1/2|{DECIMAL})(?P<tpi> ?tpi)?)?"  # -10
    r"(?:[ -]?(?P<series>8?un[rj]?(?:c|f|ef|s)?))?"  # unc
    r"(?:[ -](?:class )?[123][ab])?"  # -2a, the class of fit
    rf"(?:x(?P<length>{LENGTH}))?"  # x3-1/2"
)
_OLD_SERIES_NAME = re.compile(r"(?<![a-z])(n[cf])(?=\b|x)")  # NC and NF are now UNC and UNF
_MONTH = "(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(
    rf"(\d+[-./ ]+)?{_MONTH}([-./ ]+\d+)*"  # 2-jan
    r"|\d\d?(?P<mark>[/.])\d\d?(?P=mark)\d{2,4}"  # 1/2/2026
    r"|\d{4}-\d\d-\d\d.*"  # 2026-01-02
)
# A comma is a decimal one where what follows it is no size of its own.
_DECIMAL_COMMAS = [
    re.compile(r"([xX×] ?\d),(?=(?:5|[27]5)\s*(?:[,;\nxX×]|-\d[egh]|$))"),  # M12x1,25
    re.compile(r"([xX×] ?0),(?=\d)"),  # M4x0,7
    re.compile(r"((?<![^\s,;])[mM] ?[1-4]),(?=[2568]\s*(?:[,;\nxX×]|$))"),  # M2,5
    re.compile(r"((?:^|[,;\n])[^\S\n]*\d),(?=(?:5|[27]5|\d{3,4})(?![\d/]|-4[04]))"),  # 1,5-6
]


class Remark(NamedTuple):
    """What the writer of a size should be told about how it was read."""

    text: str
    refuses: bool = False  # no sheet is made for such a size, though its definition still opens


@dataclass(frozen=True)
class Sizes:
    """Some threads, and the remarks on the text that they were read from."""

    threads: tuple[Thread, ...]
    remarks: tuple[Remark, ...] = ()


class _Designation(NamedTuple):
    """The parts of one size as it was written. A part that was left out is empty."""

    diameter: str
    joint: str  # between the diameter and the pitch
    pitch: str
    length: str
    series: str = ""
    tpi: str = ""


def check_remarks(remarks: Iterable[Remark]) -> None:
    """Refuse a size that a sheet's torque would not hold for, or that is probably not meant."""
    for remark in remarks:
        if remark.refuses:
            raise ValueError(remark.text)


def check_list_length(text: str) -> None:
    """Refuse a list of sizes that is too long, before any pattern runs on it."""
    if len(text) > _LONGEST_LIST:
        raise ValueError(f"has {len(text):,} characters. Shorten it to {_LONGEST_LIST:,}.")


def split_sizes(text: str) -> list[str]:
    """Return the items of a list. The commas of `M12x1,25` and `1,5-6` are decimal commas."""
    check_list_length(text)
    for decimal_comma in _DECIMAL_COMMAS:
        text = decimal_comma.sub(r"\1.", text)
    return [item.strip() for item in re.split("[,;\n]", text) if item.strip()]


def in_order(groups: Iterable[Iterable[Thread]]) -> tuple[Thread, ...]:
    """Return the threads of one sheet, each once and in the order of its rows."""
    threads = {thread for group in groups for thread in group}
    if not threads:
        raise ValueError("no size is listed. Name at least one, as in '1/2-13' or 'UNC'.")
    if len(threads) > limits.SIZES:
        raise ValueError(f"a sheet holds {limits.SIZES} sizes at most. Split the list.")
    return tuple(sorted(threads, key=lambda thread: thread.order))


def joined(items: Iterable[Sizes]) -> Sizes:
    """Join several readings into the sizes of one sheet."""
    items = list(items)
    remarks = dict.fromkeys(remark for item in items for remark in item.remarks)
    return Sizes(in_order(item.threads for item in items), tuple(remarks))


def read_sizes(sizes: str | Iterable[str]) -> Sizes:
    """Read a list of sizes and series, given as one text or item by item."""
    items = split_sizes(sizes) if isinstance(sizes, str) else sizes
    return joined(map(read_size, items))


def parse_sizes(sizes: str | Iterable[str]) -> tuple[Thread, ...]:
    """Return the threads of a list, without the remarks."""
    return read_sizes(sizes).threads


def parse_size(text: str) -> tuple[Thread, ...]:
    """Return the threads of one item, without the remarks."""
    return read_size(text).threads


@lru_cache(maxsize=2048)
def read_size(text: str) -> Sizes:
    """Read one thread, a series, or the standard threads of a bare diameter."""
    check_list_length(text)
    written = _OLD_SERIES_NAME.sub(r"u\1", plain(text))
    for name in SERIES_NAMES:
        if re.sub("[ _-]", "", written) == name.lower().replace("-", ""):
            return Sizes(tuple(SERIES[name]))
    if _DATE.fullmatch(written):
        raise ValueError(
            f"{quoted(text)} is a date, which Excel makes of a size such as 1/2. "
            "Format the cell as Text and type the size again."
        )
    match = _METRIC.fullmatch(written) or _INCH.fullmatch(written)
    if match:
        return _designated(text, _Designation(**match.groupdict("")))
    fix = f"Write it as in '1/2-13', '#10-32', 'M12', or name a series: {', '.join(SERIES_NAMES)}."
    series = closest(text, SERIES_NAMES)
    if series:
        fix = f"Did you mean {series!r}?"
    raise ValueError(f"{quoted(text)} is not a size. {fix}")


def parse_length(text: str, diameter: Diameter) -> Fraction:
    """Return a bolt's length in inches. With no unit, it is in that of the diameter."""
    amount = re.match(_AMOUNT, text)
    divides_by_zero = re.search(r"/0+\b", text)
    if not amount or divides_by_zero:
        raise ValueError(f"{quoted(text)} is not a length. Write it as in '3 1/2' or '60 mm'.")
    unit = diameter.unit
    if "mm" in text:
        unit = MM
    elif '"' in text or "in" in text:
        unit = INCH
    return sum(map(Fraction, re.split("[ -]", amount[0]))) * unit.size


def is_plausible(text: str, diameter: Diameter) -> bool:
    """Whether the text could be a bolt's length.

    That is from half a diameter up to a foot, or to 16 diameters for the studs of big flanges.
    """
    inches = parse_length(text, diameter)
    return diameter.inches / 2 <= inches <= max(Fraction(12), 16 * diameter.inches)


def _designated(text: str, parts: _Designation) -> Sizes:
    """Return the threads that a designation stands for, and the remarks on reading it."""
    if not parts.pitch:
        return _by_diameter(text, parts, parse_diameter(parts.diameter))
    thread = _thread(parts.diameter, parts.pitch)
    remarks = []
    if _may_be_a_length(parts, thread.diameter):
        if not is_standard(thread):
            return _by_diameter(text, parts._replace(length=parts.pitch), thread.diameter)
        remarks.append(Remark(f"{quoted(text)} is read as the thread {thread}, not as a length."))
    _check_thread(thread, _plain_series(parts))
    remarks += _rounded_root(text, parts)
    if not parts.series:
        remarks += _after_a_quantity(text, thread)
    remarks += _too_long(text, parts, thread.diameter)
    return Sizes((thread,), tuple(remarks))


def _by_diameter(text: str, parts: _Designation, diameter: Diameter) -> Sizes:
    """Return the standard threads of a designation that gives no pitch."""
    threads = _standard_threads(diameter, _plain_series(parts))
    remarks = []
    if parts.length:
        if parts.diameter.isdigit() and parse_length(parts.length, diameter) < diameter.inches:
            raise ValueError(f"{quoted(text)} seems to start with a quantity. Give the size alone.")
        names = " and ".join(map(str, threads))
        said = f"is read as a diameter and a length, which gives {names}."
        remarks.append(Remark(f"{quoted(text)} {said}"))
    remarks += _rounded_root(text, parts)
    remarks += _too_long(text, parts, diameter)
    return Sizes(threads, tuple(remarks))


def _may_be_a_length(parts: _Designation, diameter: Diameter) -> bool:
    """Whether the number after the x could be a length, as in `3/4 x 8` or `M12x50`."""
    is_surely_a_pitch = parts.joint != "x" or parts.length or parts.series or parts.tpi
    return not is_surely_a_pitch and is_plausible(parts.pitch, diameter)


def _plain_series(parts: _Designation) -> str:
    """Return the series without the R or J of a rounded root: UNJF as UNF."""
    return re.sub("[RJ]", "", parts.series.upper())


def _rounded_root(text: str, parts: _Designation) -> list[Remark]:
    series = parts.series.upper()
    if series == _plain_series(parts):
        return []
    return [
        Remark(f"{quoted(text)} has a rounded root ({series}); the plain thread's area is used.")
    ]


def _too_long(text: str, parts: _Designation, diameter: Diameter) -> list[Remark]:
    if not parts.length or parse_length(parts.length, diameter) < LONGEST:
        return []
    doubt = f"is {LONGEST} in or longer, and a sheet holds only for bolts under {LONGEST} inches."
    return [Remark(f"{quoted(text)} {doubt} Leave it out, or ask an engineer.", refuses=True)]


def _after_a_quantity(text: str, thread: Thread) -> list[Remark]:
    """`2 3/4-10` is more likely two bolts of 3/4-10."""
    whole, part = divmod(thread.diameter.value, 1)
    if thread.metric or not whole or is_standard(thread):
        return []
    smaller = Thread(inch_diameter(part), thread.pitch)
    if not is_standard(smaller):
        return []
    if thread.pitch in CONSTANT_PITCHES:
        doubt = f"is read as a {thread.diameter} bolt. If {whole} is a quantity, write {smaller}."
        return [Remark(f"{quoted(text)} {doubt}")]
    doubt = f"seems to start with a quantity. Write {smaller} alone, or else {thread} UN."
    return [Remark(f"{quoted(text)} {doubt}", refuses=True)]


def _thread(diameter: str, pitch: str) -> Thread:
    value = Fraction("4.5" if "/" in pitch else pitch)  # no other pitch is written as a fraction
    if diameter.isdigit():
        screw = Thread(numbered_diameter(int(diameter)), value)
        if screw in HANDBOOK_AREAS:  # a numbered screw without its #, as in 10-32
            return screw
    return Thread(parse_diameter(diameter), value)


def _check_thread(thread: Thread, series: str) -> None:
    """Refuse a thread that cannot exist, or that is not in the series written after it."""
    if not is_possible(thread):
        raise ValueError(f"{thread} is an impossible thread. {usual_threads(thread.diameter)}")
    if series in SERIES_NAMES and not is_of_series(thread, series):
        usual = usual_threads(thread.diameter)
        raise ValueError(f"{thread} is not in the {series} series. {usual}")


def _standard_threads(diameter: Diameter, series: str) -> tuple[Thread, ...]:
    names = [series]
    if diameter.metric:
        names = ["metric"]
    elif series in ("", "UN"):
        names = ["UNC", "UNF"]
    threads = [thread for name in names for thread in in_series(name)]
    found = tuple(thread for thread in threads if thread.diameter == diameter)
    if not found:
        raise ValueError(
            f"no {' or '.join(names)} thread is listed for {diameter}. {usual_threads(diameter)}"
        )
    return found


PUBLISHED_SIZES = parse_sizes("1/4, 5/16, 3/8, 7/16, 1/2, 9/16, 5/8, 3/4, 7/8, 1, 1 1/4, 1 1/2")

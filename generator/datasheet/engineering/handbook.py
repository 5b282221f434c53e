"""The standard threads and their listed areas, and which others are unusual or impossible."""

import csv
from fractions import Fraction
from pathlib import Path

from generator.datasheet.engineering.threads import Diameter, Thread, parse_diameter
from generator.datasheet.engineering.units import SQUARE_INCH, SQUARE_MM


def _read() -> tuple[dict[str, list[Thread]], dict[Thread, Fraction]]:
    """Return the threads of each series in handbook.csv, and each listed area in in²."""
    series: dict[str, list[Thread]] = {}
    areas = {}
    lines = Path(__file__).with_name("handbook.csv").read_text(encoding="utf-8").splitlines()
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        thread = Thread(parse_diameter(row["diameter"]), Fraction(row["pitch"]))
        series.setdefault(row["series"], []).append(thread)
        if row["area"]:
            unit = SQUARE_MM if thread.metric else SQUARE_INCH
            areas[thread] = Fraction(row["area"]) * unit.size
    return series, areas


SERIES, HANDBOOK_AREAS = _read()
CONSTANT_PITCHES = 4, 6, 8, 12, 16, 18, 20, 28, 32  # of the UN series and of UNEF above 1 in
_STANDARD = {thread: None for series in SERIES.values() for thread in series}


def is_standard(thread: Thread) -> bool:
    """Whether any series of the handbook has this thread."""
    return thread in _STANDARD


def in_series(name: str) -> list[Thread]:
    """Return a series' threads, with the standard ones that a sheet of the series leaves out."""
    return [*SERIES.get(name, ()), *SERIES.get(f"further-{name}", ())]


def is_of_series(thread: Thread, name: str) -> bool:
    """Whether the thread belongs to the series of this name."""
    is_old_fine = name == "UNF" and thread in SERIES["UNS"]  # the trade still calls 1-14 UNF
    return thread in in_series(name) or is_old_fine


def is_possible(thread: Thread) -> bool:
    """Whether some standard comes near it. If none does, its pitch is mostly a bolt's length."""
    d, pitch = thread.diameter.value, thread.pitch
    if thread.metric:
        coarsest = min(Fraction(8), d / 4)
        finest = max(Fraction(1, 5), d / 100)
        return finest <= pitch <= coarsest
    most_an_inch = 32 if d >= 1 else 80
    threads_a_diameter = d * pitch
    is_whole_or_half = pitch.denominator <= 2
    return is_whole_or_half and 4 <= pitch <= most_an_inch and 4 < threads_a_diameter <= 100


def is_unusual(thread: Thread) -> bool:
    """Whether a possible thread is more likely a slip: too coarse, or of an odd size or pitch."""
    if is_standard(thread):
        return False
    listed = [each for each in HANDBOOK_AREAS if each.metric == thread.metric]
    if _is_coarser_than_coarse(thread, listed):
        return True
    if thread.metric:
        return False
    has_odd_diameter = "." in thread.diameter.label
    return has_odd_diameter or thread.pitch not in {each.pitch for each in listed}


def usual_threads(diameter: Diameter) -> str:
    """Return a sentence that suggests the standard threads of this diameter."""
    usual = [str(thread) for thread in _STANDARD if thread.diameter == diameter]
    if usual:
        return f"Did you mean {' or '.join(usual)}?"
    return "Give the diameter and its pitch, as in '1 5/8-8', '#10-32' or 'M42x4.5'."


def _is_coarser_than_coarse(thread: Thread, listed: list[Thread]) -> bool:
    of_its_diameter = [each.order for each in listed if each.diameter == thread.diameter]
    return bool(of_its_diameter) and thread.order < min(of_its_diameter)

"""The reference table: the minimum strengths that public copies of the standards give.

The table only raises doubts and helps to start a definition. No figure on a sheet comes from it.
"""

import csv
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from generator.datasheet.engineering.grades import grades_in, standards_in
from generator.datasheet.engineering.threads import Diameter, inch_diameter

TRANSCRIBED = "model-transcribed, and not checked against the standard itself"


class Minimum(NamedTuple):
    """One row of the table: the least strengths, up to and including a diameter."""

    up_to: Diameter | None
    yield_ksi: int
    tensile_ksi: int | None  # None if it was not seen
    source: str


class ListedGrade(NamedTuple):
    """An alloy in one condition, to one standard. A text is empty where the table has none."""

    alloy: str
    uns: tuple[str, ...]
    standard: str
    condition: str
    minimums: tuple[Minimum, ...]  # from the small diameters up; none if they were not seen

    @property
    def name(self) -> str:
        """The alloy and its condition, as in `17-4 PH H1150`."""
        return f"{self.alloy} {self.condition}".strip()

    def minimum_at(self, diameter: Diameter) -> Minimum | None:
        """Return the row that holds for this diameter, if the table reaches that far."""
        for minimum in self.minimums:
            if minimum.up_to is None or diameter.inches <= minimum.up_to.inches:
                return minimum
        return None


@cache
def listed_grades() -> tuple[ListedGrade, ...]:
    """Return the whole table."""
    text = Path(__file__).with_name("minimum_strengths.csv").read_text(encoding="utf-8")
    rows = csv.DictReader(line for line in text.splitlines() if not line.startswith("#"))
    grades = []
    for (alloy, uns, standard, condition), bands in groupby(rows, _grade_of):
        minimums = tuple(_minimum(row) for row in bands if row["yield_ksi"])
        grades.append(ListedGrade(alloy, tuple(uns.split()), standard, condition, minimums))
    return tuple(grades)


def grades_of(uns: Iterable[str]) -> list[ListedGrade]:
    """Return what the table lists for any of these UNS numbers."""
    numbers = set(uns)
    if not numbers:
        return []
    return [grade for grade in listed_grades() if not numbers.isdisjoint(grade.uns)]


def narrowed(grades: Sequence[ListedGrade], text: str) -> list[ListedGrade]:
    """Keep the grades whose standard, and then whose condition, the text names.

    A text that names none of their standards or conditions leaves them all.
    """
    standards = standards_in(text)
    to_that_standard = [each for each in grades if standards & standards_in(each.standard)]
    grades = to_that_standard or grades
    named = grades_in(text)
    agreement = {each: len(named & grades_in(each.condition)) for each in grades}
    best = max(agreement.values(), default=0)
    return [each for each in grades if agreement[each] == best]


def _grade_of(row: dict[str, str]) -> tuple[str, str, str, str]:
    return row["name"], row["uns"], row["standard"], row["condition"]


def _minimum(row: dict[str, str]) -> Minimum:
    up_to = inch_diameter(Fraction(row["up_to_in"])) if row["up_to_in"] else None
    tensile_ksi = int(row["tensile_ksi"]) if row["tensile_ksi"] else None
    return Minimum(up_to, int(row["yield_ksi"]), tensile_ksi, row["source"])

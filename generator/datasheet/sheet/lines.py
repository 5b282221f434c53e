"""A sheet's rows, and the equations and the notes that stand under them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from generator.datasheet.engineering.columns import AREA, PROOF, Column
from generator.datasheet.engineering.equations import Equation
from generator.datasheet.engineering.figures import Figure, in_full, percent
from generator.datasheet.engineering.material import Band, Material, band_index
from generator.datasheet.engineering.method import QUARTER_INCH
from generator.datasheet.engineering.table import TorqueTable
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.labels import UNAPPROVED_MARK
from generator.datasheet.sheet.templating import Wording


@dataclass(frozen=True)
class Line:
    """One size, as a sheet prints it."""

    thread: Thread
    figures: tuple[Figure, ...]  # one for each column of figures
    steps: tuple[Equation, ...]  # the equation of each of those figures
    listed_area: bool  # whether the area comes from a handbook
    band: int  # the index of the strength that holds for it
    section: str  # the heading that it stands under, in a table that has several
    mark: str  # beside the size, where only some sizes make the sheet a draft

    @cached_property
    def texts(self) -> list[str]:
        """Each of its cells as text, from the diameter to the last torque."""
        size = f"{self.thread.diameter.label} {self.mark}".rstrip()
        pitch = str(in_full(self.thread.pitch))
        return [size, pitch, *map(str, self.figures)]


def band_range(bands: tuple[Band, ...], index: int) -> str:
    """Return the diameters that a band holds for, as in `over 3/4 in up to 1 in`."""
    ends = []
    if index > 0:
        ends.append(f"{labels.OVER} {bands[index - 1].up_to}")
    if bands[index].up_to:
        ends.append(f"{labels.UP_TO} {bands[index].up_to}")
    return " ".join(ends)


def compose_lines(
    table: TorqueTable, columns: tuple[Column, ...], unapproved: frozenset[Thread]
) -> tuple[Line, ...]:
    """Return a line for each row. The sizes that are `unapproved` get a mark."""
    material = table.material
    method = material.method
    is_mixed = len({row.thread.metric for row in table.rows}) > 1
    # Sizes of one kind and one proof share have the same equations, so few need writing.
    steps: dict[tuple[bool, Fraction], tuple[Equation, ...]] = {}
    lines = []
    for row in table.rows:
        thread = row.thread
        kind = thread.metric, method.proof_share(thread)
        if kind not in steps:
            steps[kind] = tuple(each.equation(method, material.units, thread) for each in columns)
        band = band_index(material.yield_strength, thread)
        line = Line(
            thread=thread,
            figures=tuple(column.figure(row) for column in columns),
            steps=steps[kind],
            listed_area=method.listed_area(thread) is not None,
            band=band,
            section=_section(thread, is_mixed, material.yield_strength, band),
            mark=UNAPPROVED_MARK if unapproved and thread in unapproved else "",
        )
        lines.append(line)
    return tuple(lines)


def _section(thread: Thread, is_mixed: bool, bands: tuple[Band, ...], band: int) -> str:
    """Return the heading that a size stands under. A plain table has none."""
    parts = []
    if is_mixed:
        parts.append(labels.METRIC_THREADS if thread.metric else labels.INCH_THREADS)
    if len(bands) > 1:
        parts.append(f"{labels.DIAMETERS} {band_range(bands, band)}")
    return ": ".join(parts)


def equation_texts(
    material: Material, columns: tuple[Column, ...], lines: tuple[Line, ...], wording: Wording
) -> tuple[tuple[str, ...], ...]:
    """Return the lines of text under each column. The torque columns share theirs.

    Only the equations that some row of this sheet follows are printed.
    """
    used = list(dict.fromkeys(line.steps for line in lines))
    texts: dict[str, tuple[str, ...]] = {}
    for index, column in enumerate(columns):
        equations = tuple(dict.fromkeys(str(steps[index]) for steps in used))
        if column.key == AREA and any(line.listed_area for line in lines):
            equations += (wording.sentence("handbook_pointer"),)
        if column.key == PROOF and len(equations) > 1:
            smallest = min(lines, key=lambda line: line.thread.diameter.inches)
            shares = f"{_small_sizes(lines)}, {percent(material.method.proof)} above"
            equations = str(smallest.steps[index]), shares
        texts[column.key] = equations
    return tuple(texts.values())


def clamp_note(table: TorqueTable, lines: tuple[Line, ...], wording: Wording) -> str:
    """Return the sentence that says what share of yield the clamp load is."""
    shares = sorted({row.share_of_yield for row in table.rows})
    low, high = _percent(shares[0]), _percent(shares[-1])
    stress = table.material.method.bolt_stress
    if stress:
        share = low if low == high else f"{low} to {high}"
        return wording.sentence("bolt_stress", stress=str(stress), share=share)
    exception = "" if low == high else f"{low} {_small_sizes(lines)}"
    return wording.sentence("clamp_share", share=high, exception=exception)


def mark_legend(lines: tuple[Line, ...], wording: Wording) -> str:
    """Return what the mark beside a size means, or nothing if no size has one."""
    if not any(line.mark for line in lines):
        return ""
    return f"{UNAPPROVED_MARK} {wording.sentence('unapproved_sizes')}"


def table_note(lines: tuple[Line, ...], wording: Wording) -> str:
    """Return the small print under the table: its marks, its areas and its rounding."""
    sentences = [mark_legend(lines, wording)]
    computed = [str(line.thread) for line in lines if not line.listed_area]
    if len(computed) < len(lines):
        sentences.append(wording.sentence("handbook_areas", computed=computed))
    if any(line.thread.diameter.numbered for line in lines):
        sentences.append(wording.sentence("numbered_screws"))
    sentences.append(wording.sentence("rounding"))
    return " ".join(filter(None, sentences))


def _percent(share: Fraction) -> str:
    """Write a share in full if it has at most four decimals as a percentage, else with one."""
    if 10**6 % share.denominator == 0:
        return percent(share)
    return f"{Figure(share * 100, 1)}%"


def _small_sizes(lines: tuple[Line, ...]) -> str:
    """Name the sizes that the published method gives a lower proof share."""
    all_metric = all(line.thread.metric for line in lines)
    limit = "6.35 mm" if all_metric else f"{QUARTER_INCH} in"
    smallest = min(line.thread.diameter.inches for line in lines)
    if smallest == QUARTER_INCH:
        return f"at {limit}"
    return f"up to {limit}"

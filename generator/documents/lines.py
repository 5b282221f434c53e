"""A sheet's rows, and the equations and the note that stand under them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from generator.documents.templating import Wording
from generator.model.equations import Equations, equations
from generator.model.figures import Figure, in_full, percent
from generator.model.material import Band, Material, band_index
from generator.model.method import QUARTER_INCH
from generator.model.table import TorqueTable
from generator.model.threads import Thread

UNAPPROVED_MARK = "†"


@dataclass(frozen=True)
class Line:
    """One size."""

    thread: Thread
    figures: tuple[Figure, ...]  # area, proof load, clamp load, each torque
    equations: Equations
    listed_area: bool
    band: int
    section: str  # the heading that it stands under, in a table that has several
    mark: str  # beside the size, where only some sizes make the sheet a draft

    @cached_property
    def texts(self) -> list[str]:
        size = f"{self.thread.diameter.label} {self.mark}".rstrip()
        return [size, *map(str, (in_full(self.thread.pitch), *self.figures))]


def band_range(bands: tuple[Band, ...], index: int) -> str:
    over, up_to = bands[index - 1].up_to if index else None, bands[index].up_to
    return " ".join(f"{word} {end}" for word, end in [("over", over), ("up to", up_to)] if end)


def compose_lines(table: TorqueTable, unapproved: frozenset[Thread]) -> tuple[Line, ...]:
    material, bands = table.material, table.material.yield_strength
    mixed = len({row.thread.metric for row in table.rows}) > 1
    lines = []
    for row in table.rows:
        band = band_index(bands, row.thread)
        section = []
        if mixed:
            section.append("Metric threads" if row.thread.metric else "Inch threads")
        if len(bands) > 1:
            section.append(f"Diameters {band_range(bands, band)}")
        lines.append(
            Line(
                row.thread,
                row.figures(material.units),
                equations(material.method, row.thread, material.units),
                listed_area=material.method.listed_area(row.thread) is not None,
                band=band,
                section=": ".join(section),
                mark=UNAPPROVED_MARK if unapproved and row.thread in unapproved else "",
            )
        )
    return tuple(lines)


def equation_texts(
    material: Material, lines: tuple[Line, ...], wording: Wording
) -> tuple[tuple[str, ...], ...]:
    """Only the equations that some row of this sheet follows."""
    used = dict.fromkeys(line.equations for line in lines)
    area, proof, clamp, torque = (
        tuple(dict.fromkeys(str(getattr(each, step)) for each in used))
        for step in ("area", "proof", "clamp", "torque")
    )
    if any(line.listed_area for line in lines):
        area += (wording.sentence("handbook_pointer"),)
    if len(proof) > 1:
        smallest = min(lines, key=lambda line: line.thread.diameter.inches)
        above = percent(material.method.proof)
        proof = (str(smallest.equations.proof), f"{_small_sizes(lines)}, {above} above")
    return area, proof, clamp, torque


def clamp_note(table: TorqueTable, lines: tuple[Line, ...], wording: Wording) -> str:
    """What share of yield the clamp load is."""
    stress = table.material.method.bolt_stress
    shares = sorted({row.share_of_yield for row in table.rows})
    low, high = _percent(shares[0]), _percent(shares[-1])
    if stress:
        share = low if low == high else f"{low} to {high}"
        return wording.sentence("bolt_stress", stress=str(stress), share=share)
    exception = "" if low == high else f"{low} {_small_sizes(lines)}"
    return wording.sentence("clamp_share", share=high, exception=exception)


def mark_legend(lines: tuple[Line, ...], wording: Wording) -> str:
    if not any(line.mark for line in lines):
        return ""
    return f"{UNAPPROVED_MARK} {wording.sentence('unapproved_sizes')}"


def table_note(lines: tuple[Line, ...], wording: Wording) -> str:
    computed = [str(line.thread) for line in lines if not line.listed_area]
    sentences = [mark_legend(lines, wording)]
    if len(computed) < len(lines):
        sentences.append(wording.sentence("handbook_areas", computed=computed))
    if any(line.thread.diameter.numbered for line in lines):
        sentences.append(wording.sentence("numbered_screws"))
    return " ".join(filter(None, [*sentences, wording.sentence("rounding")]))


def _percent(share: Fraction) -> str:
    exact = 10**6 % share.denominator == 0
    return percent(share) if exact else f"{Figure(share * 100, 1)}%"


def _small_sizes(lines: tuple[Line, ...]) -> str:
    """Those that the published method gives a lower proof share."""
    smallest = min(line.thread.diameter.inches for line in lines)
    limit = "6.35 mm" if all(line.thread.metric for line in lines) else f"{QUARTER_INCH} in"
    return f"{'at' if smallest == QUARTER_INCH else 'up to'} {limit}"

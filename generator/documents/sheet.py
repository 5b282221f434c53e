"""The whole page, decided once. Renderers only lay it out, so they cannot disagree."""

from dataclasses import dataclass
from fractions import Fraction

from generator.documents.edition import Edition
from generator.documents.templating import Wording
from generator.model.equations import Equations, equations
from generator.model.figures import Figure, in_full, percent
from generator.model.material import Band, Material, band_index
from generator.model.method import QUARTER_INCH
from generator.model.table import TorqueTable
from generator.model.threads import Thread
from generator.model.units import KSI, MPA, PSI, Unit
from generator.review.claims import DRAFT, claims_review, split_claim

K_LABEL = "K value"
EQUATIONS_LABEL = "Equations"

_THREAD_HEADS = {  # by whether a sheet has inch threads, metric threads or both
    (False,): [("Bolt Nominal Diameter (D)", "in"), ("Threads", "#/in")],
    (True,): [("Bolt Nominal Diameter (d)", "mm"), ("Pitch (P)", "mm")],
    (False, True): [
        ("Bolt Nominal Diameter (D or d)", "in or mm"),
        ("Threads or Pitch (P)", "#/in or mm"),
    ],
}


@dataclass(frozen=True)
class Stress:
    figure: Figure
    unit: Unit

    @property
    def symbol(self) -> str:
        return self.unit.symbol if self.unit is MPA else self.unit.symbol.upper()


@dataclass(frozen=True)
class YieldRow:
    diameters: str  # empty where one strength holds for all
    given: Stress  # the workbook's input
    converted: Stress

    def label(self, gap: str = " ") -> str:
        return f"Min Yield Strength (σy){gap}{self.diameters}".strip()


@dataclass(frozen=True)
class Line:
    """One size."""

    thread: Thread
    figures: tuple[Figure, ...]  # area, proof load, clamp load, each torque
    equations: Equations
    listed_area: bool
    band: int
    band_heading: str  # where a band begins, else empty

    @property
    def texts(self) -> list[str]:
        return [self.thread.diameter.label, *map(str, (in_full(self.thread.pitch), *self.figures))]


@dataclass(frozen=True)
class Sheet:
    edition: Edition
    wording: Wording
    name: str
    byline: tuple[str, ...]
    mark: str  # DRAFT, or empty
    yields: tuple[YieldRow, ...]
    torque_title: str
    nut_factors: dict[str, Figure]
    heads: tuple[str, ...]
    units: tuple[str, ...]
    lines: tuple[Line, ...]
    equations: tuple[tuple[str, ...], ...]  # the lines under area, proof, clamp and torque
    note: str
    assumptions_heading: str
    assumptions: tuple[str, ...]
    claim: str  # that an engineer reviewed it, or that it is a draft
    disclaimer: str


def compose(table: TorqueTable, approved: bool, edition: Edition) -> Sheet:
    material, units = table.material, table.material.units
    wording = edition.wording(
        name=material.name,
        uns=material.uns,
        standard=material.standard,
        lubricant=material.lubricant or "",
    )
    lines = _lines(table)
    columns = [
        *_THREAD_HEADS[tuple(sorted({line.thread.metric for line in lines}))],
        ("Stress Area (A)", units.area.symbol),
        ("Proof Load", units.force.symbol),
        ("Clamping Load", units.force.symbol),
        *((condition.name, units.torque.symbol) for condition in material.conditions),
    ]
    assumptions, claim, disclaimer = _prose(material, wording)
    uns = ", ".join(material.uns)
    return Sheet(
        edition=edition,
        wording=wording,
        name=material.name,
        byline=edition.byline(wording),
        mark="" if approved else DRAFT,
        yields=_yields(material),
        torque_title=f"UNS {uns} Fastener Torque" if uns else "Fastener Torque",
        nut_factors={each.name: each.figure for each in material.conditions},
        heads=tuple(head for head, _ in columns),
        units=tuple(unit for _, unit in columns),
        lines=lines,
        equations=_equations(material, lines, wording),
        note=_note(lines, wording),
        assumptions_heading=wording.sentence("assumptions_heading"),
        assumptions=assumptions,
        claim=claim if approved else f"{DRAFT}: {wording.sentence('draft')}",
        disclaimer=disclaimer,
    )


def stress(psi: Fraction, unit: Unit) -> Stress:
    """With every digit that was given, unless a conversion has made them endless."""
    return Stress(in_full(psi / unit.size, unit.decimals, at_most=3), unit)


def _prose(material: Material, wording: Wording) -> tuple[tuple[str, ...], str, str]:
    """The assumptions, the review claim and the disclaimer, wherever the claim was written."""
    numbered = (*(material.assumptions or wording.paragraphs("assumptions")), *material.notes)
    parts = [split_claim(each, claims_review) for each in numbered]
    own, disclaimer = split_claim(material.disclaimer or wording.sentence("disclaimer"))
    claims = [
        "" if material.disclaimer else wording.sentence("review_claim"),
        *(c for c, _ in parts),
        own,
    ]
    return tuple(rest for _, rest in parts if rest), " ".join(filter(None, claims)), disclaimer


def _band_range(bands: tuple[Band, ...], index: int) -> str:
    over, up_to = bands[index - 1].up_to if index else None, bands[index].up_to
    return " ".join(f"{word} {end}" for word, end in [("over", over), ("up to", up_to)] if end)


def _yields(material: Material) -> tuple[YieldRow, ...]:
    bands, unit = material.yield_strength, material.units.stress
    return tuple(
        YieldRow(
            _band_range(bands, index),
            stress(band.strength.psi, unit),
            stress(band.strength.psi, PSI if unit is KSI else KSI),
        )
        for index, band in enumerate(bands)
    )


def _lines(table: TorqueTable) -> tuple[Line, ...]:
    material, bands = table.material, table.material.yield_strength
    lines: list[Line] = []
    for row in table.rows:
        band = band_index(bands, row.thread)
        begins = len(bands) > 1 and (not lines or lines[-1].band != band)
        lines.append(
            Line(
                row.thread,
                row.figures(material.units),
                equations(material.method, row.thread, material.units),
                listed_area=material.method.listed_area(row.thread) is not None,
                band=band,
                band_heading=f"Diameters {_band_range(bands, band)}" if begins else "",
            )
        )
    return tuple(lines)


def _equations(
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
        reach = "at" if smallest.thread.diameter.inches == QUARTER_INCH else "up to"
        above = percent(material.method.proof)
        limit = "6.35 mm" if all(line.thread.metric for line in lines) else f"{QUARTER_INCH} in"
        proof = (str(smallest.equations.proof), f"{reach} {limit}, {above} above")
    return area, proof, clamp, torque


def _note(lines: tuple[Line, ...], wording: Wording) -> str:
    computed = [str(line.thread) for line in lines if not line.listed_area]
    sentences = [
        len(computed) < len(lines) and wording.sentence("handbook_areas", computed=computed),
        any(line.thread.diameter.numbered for line in lines)
        and wording.sentence("numbered_screws"),
        wording.sentence("rounding"),
    ]
    return " ".join(sentence for sentence in sentences if sentence)

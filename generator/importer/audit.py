"""Recomputes an old sheet, to find which method it really follows."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from statistics import median_low
from typing import Literal

from generator.importer.sheet import PublishedSheet
from generator.model.figures import percent, round_half_up, rounds_to
from generator.model.material import Band, Material
from generator.model.method import METHODS, Method
from generator.model.quantities import STRESS_UNITS, parse_number, parse_strength, split_unit
from generator.model.record import Approval, Record
from generator.model.table import compute
from generator.model.units import MPA
from generator.review.differences import compare

_AREA_RULES: tuple[Literal["handbook", "formula"], ...] = "handbook", "formula"


@dataclass(frozen=True)
class Audit:
    sheet: PublishedSheet
    record: Record  # the sheet's figures, and its inputs with the method that fits best
    unexplained: list[str]

    @property
    def material(self) -> Material:
        return self.record.inputs

    @property
    def approves(self) -> bool:
        return self.sheet.claims_review and not self.unexplained

    @property
    def finding(self) -> str:
        """As in `prints 90%; 22 rows use 92%`."""
        printed = self.sheet.proof_shares
        used = Counter(map(self.material.method.proof_share, self.material.sizes))
        others = {share: rows for share, rows in used.items() if share not in printed}
        says = f"prints {' and '.join(map(percent, printed)) or 'no proof share'}"
        does = (
            f"{rows} {'row uses' if rows == 1 else 'rows use'} {percent(share)}"
            for share, rows in (others or used).items()
        )
        clamp, printed_clamp = self.material.method.clamp, self.sheet.clamp_share
        wrong_clamp = printed_clamp and printed_clamp != clamp
        aside = f"; prints a clamp of {percent(printed_clamp or clamp)} but uses {percent(clamp)}"
        return f"{says}; {', '.join(does)}{aside if wrong_clamp else ''}"


def audit(sheet: PublishedSheet) -> Audit:
    trials = []
    wrong_yields = list(_restated_wrongly(sheet))
    yields = [sheet.material.yield_strength] if wrong_yields else dict.fromkeys(_yields(sheet))
    for bands, method in product(yields, dict.fromkeys(_methods(sheet))):
        material = replace(sheet.material, yield_strength=bands, method=method)
        record = Record(material, sheet.figures, Approval(source=material.source))
        trials.append((compare(record, material).cells, record))
    cells, record = min(trials, key=lambda trial: len(trial[0]))
    unexplained = [f"{c.size} {c.column}: printed {c.old:,f}, computed {c.new:,f}" for c in cells]
    return Audit(sheet, record, [*wrong_yields, *unexplained])


def _yields(sheet: PublishedSheet) -> Iterator[tuple[Band, ...]]:
    """The first figure of the yield row may be a rounded conversion: of the second, or of MPa."""
    yield (bands := sheet.material.yield_strength)
    with suppress(ValueError):
        seconds = [parse_strength(second) for _, second in sheet.restated]
        in_mpa = [parse_strength(f"{MPA.show(second.psi)} MPa") for second in seconds]
        for strengths in (seconds, in_mpa):
            yield tuple(Band(b.up_to, each) for b, each in zip(bands, strengths, strict=True))


def _methods(sheet: PublishedSheet) -> Iterator[Method]:
    """The named ones first, then those with the shares that are printed or that the loads imply."""
    yield from METHODS.values()
    units = sheet.material.units
    loads = [
        (row.yield_strength * row.stress_area / units.force.size, *map(Fraction, printed[1:3]))
        for row, printed in zip(compute(sheet.material).rows, sheet.figures.values(), strict=True)
    ]
    implied_proof = median_low(proof / full for full, proof, _ in loads)
    implied_clamp = median_low(clamp / (proof or 1) for _, proof, clamp in loads)
    proofs = [*sheet.proof_shares, Fraction(round_half_up(implied_proof, 2))]
    clamps = [sheet.clamp_share or Fraction(0), Fraction(round_half_up(implied_clamp, 2))]
    for proof, clamp, area in product(proofs, clamps, _AREA_RULES):
        if Fraction(1, 100) <= min(proof, clamp) and max(proof, clamp) <= 1:
            yield Method(proof, clamp, area)


def _restated_wrongly(sheet: PublishedSheet) -> Iterator[str]:
    for texts in sheet.restated:
        try:
            (first, unit), (second, second_unit) = (
                (parse_number(digits), STRESS_UNITS[symbol.lower()])
                for digits, symbol in map(split_unit, texts)
            )
            ratio = unit.size / second_unit.size
            agree = rounds_to(Fraction(first) * ratio, second)
            agree = agree or rounds_to(Fraction(second) / ratio, first)
        except ValueError:
            agree = False
        if not agree:
            yield f"yield strength: printed as both {' and '.join(texts)}"

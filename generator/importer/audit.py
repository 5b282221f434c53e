"""Recomputes an old sheet, to find which method it really follows."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from statistics import median_low

from generator.importer.cells import cells_of, compare_cells
from generator.importer.sheet import PrintedSheet
from generator.model.figures import percent, round_half_up, rounds_to
from generator.model.material import Band, Material, check_preload
from generator.model.method import METHODS, PUBLISHED, AreaRule, Method
from generator.model.quantities import STRESS_UNITS, parse_number, parse_strength, split_unit
from generator.model.table import compute
from generator.model.units import MPA

_AREA_RULES: tuple[AreaRule, ...] = "handbook", "formula", "root", "published"


@dataclass(frozen=True)
class Audit:
    sheet: PrintedSheet
    material: Material  # with the method that fits best
    unexplained: list[str]
    ties: list[str]  # exactly halfway, and printed low, as a spreadsheet's binary arithmetic may

    @property
    def finding(self) -> str:
        """As in `prints 90%; 22 rows use 92%`."""
        if self.material.method.preload:
            return "a preload, with no proof load"
        printed = self.sheet.equations.proof_shares
        used = Counter(map(self.material.method.proof_share, self.material.sizes))
        others = {share: rows for share, rows in used.items() if share not in printed}
        says = f"prints {' and '.join(map(percent, printed)) or 'no proof share'}"
        does = (
            f"{rows} {'row uses' if rows == 1 else 'rows use'} {percent(share)}"
            for share, rows in (others or used).items()
        )
        clamp, printed_clamp = self.material.method.clamp, self.sheet.equations.clamp_share
        wrong_clamp = printed_clamp and printed_clamp != clamp
        aside = f"; prints a clamp of {percent(printed_clamp or clamp)} but uses {percent(clamp)}"
        return f"{says}; {', '.join(does)}{aside if wrong_clamp else ''}"


def audit(sheet: PrintedSheet) -> Audit:
    trials, cells = [], list(cells_of(sheet))
    wrong_yields = list(_restated_wrongly(sheet))
    yields = [sheet.material.yield_strength] if wrong_yields else dict.fromkeys(_yields(sheet))
    for bands, method in product(yields, dict.fromkeys(_methods(sheet))):
        material = replace(sheet.material, yield_strength=bands, method=method)
        trials.append((compare_cells(cells, material), material))
        if not trials[-1][0].changes:
            break
    found, material = min(trials, key=lambda trial: len(trial[0].changes))
    unexplained, ties = (
        [f"{c.size} {c.column}: printed {c.old:,f}, computed {c.new:,f}" for c in changes]
        for changes in (found.changes, found.ties)
    )
    return Audit(sheet, material, [*wrong_yields, *unexplained], ties)


def _yields(sheet: PrintedSheet) -> Iterator[tuple[Band, ...]]:
    """The first figure of the yield row may be a rounded conversion: of the second, or of MPa."""
    yield (bands := sheet.material.yield_strength)
    with suppress(ValueError):
        seconds = [parse_strength(second) for _, second in sheet.restated]
        in_mpa = [parse_strength(f"{MPA.show(second.psi)} MPa") for second in seconds]
        for strengths in (seconds, in_mpa):
            yield tuple(Band(b.up_to, each) for b, each in zip(bands, strengths, strict=True))


def _methods(sheet: PrintedSheet) -> Iterator[Method]:
    """The named ones first, then those with the shares that are printed or that the loads imply."""
    printed, material = sheet.equations, sheet.material
    loads = [
        (
            row.yield_strength * row.stress_area / material.units.force.size,
            *map(Fraction, shown[1:3]),
        )
        for row, shown in zip(compute(material).rows, sheet.figures.values(), strict=True)
    ]
    implied_proof = median_low(proof / full for full, proof, _ in loads)
    implied_clamp = median_low(clamp / (proof or 1) for _, proof, clamp in loads)
    proofs = _shares(*printed.proof_shares, Fraction(round_half_up(implied_proof, 2)))
    clamps = _shares(printed.clamp_share, Fraction(round_half_up(implied_clamp, 2)))
    with_each_area = [replace(PUBLISHED, area=area) for area in (PUBLISHED.area, *_AREA_RULES)]
    if printed.has_preload:
        with suppress(ValueError):
            stressed = PUBLISHED.with_preload(stress := parse_strength(printed.bolt_stress))
            check_preload(stressed, material.yield_strength, material.sizes)
            yield from (method.with_preload(stress) for method in with_each_area)
        yield from (method.with_preload(share) for share, method in product(clamps, with_each_area))
    yield from METHODS.values()
    yield from (Method(*each) for each in product(proofs, clamps, _AREA_RULES))
    yield from with_each_area


def _shares(*shares: Fraction | None) -> list[Fraction]:
    return [share for share in shares if share and Fraction(1, 100) <= share <= 1]


def _restated_wrongly(sheet: PrintedSheet) -> Iterator[str]:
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

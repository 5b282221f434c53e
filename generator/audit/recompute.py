"""Recomputes an old sheet, to find which method it really follows."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from statistics import median_low

from generator.audit.printed import PrintedSheet
from generator.datasheet.approval.differences import (
    CellChange,
    CellComparison,
    PrintedCell,
    compare_cells,
)
from generator.datasheet.engineering.columns import CLAMP, PROOF
from generator.datasheet.engineering.figures import percent, round_half_up, rounds_to
from generator.datasheet.engineering.material import Band, Material, check_preload
from generator.datasheet.engineering.method import METHODS, PUBLISHED, AreaRule, Method
from generator.datasheet.engineering.quantities import parse_number, parse_strength, split_unit
from generator.datasheet.engineering.table import compute
from generator.datasheet.engineering.units import MPA, STRESS_UNITS

_AREA_RULES: tuple[AreaRule, ...] = "handbook", "formula", "root", "published"
# A long sheet is tried in full only with the methods that best fit a sample of its cells.
_SAMPLED_CELLS, _MOST_FULL_TRIALS = 200, 6


@dataclass(frozen=True)
class Audit:
    """A sheet, the method that fits it best, and the cells that this method does not give."""

    sheet: PrintedSheet
    material: Material  # with that method
    unexplained: list[str]
    ties: list[str]  # exactly halfway, and printed low, as a spreadsheet's binary arithmetic may

    @property
    def summary(self) -> str:
        """What the sheet says and what it does, as in `prints 90%; 22 rows use 92%`."""
        method, equations = self.material.method, self.sheet.equations
        if method.preload:
            return "a preload, with no proof load"
        printed = " and ".join(map(percent, equations.proof_shares)) or "no proof share"
        used = Counter(map(method.proof_share, self.material.sizes))
        unprinted = {share: n for share, n in used.items() if share not in equations.proof_shares}
        uses = [_rows_using(share, rows) for share, rows in (unprinted or used).items()]
        summary = f"prints {printed}; {', '.join(uses)}"
        if equations.clamp_share and equations.clamp_share != method.clamp:
            says, does = percent(equations.clamp_share), percent(method.clamp)
            summary += f"; prints a clamp of {says} but uses {does}"
        return summary


def audit(sheet: PrintedSheet) -> Audit:
    """Try each method that the sheet may follow, and keep the one that explains most cells."""
    wrong_yields = list(_restated_wrongly(sheet))
    yields = [sheet.material.yield_strength]
    if not wrong_yields:
        yields += _unrounded_yields(sheet)
    methods = dict.fromkeys(_methods(sheet))
    materials = [
        replace(sheet.material, yield_strength=bands, method=method)
        for bands, method in product(dict.fromkeys(yields), methods)
    ]
    trials: list[tuple[CellComparison, Material]] = []
    for material in _likeliest(materials, sheet.cells):
        comparison = compare_cells(sheet.cells, material, allow_ties=True)
        trials.append((comparison, material))
        if not comparison.changes:
            break
    best, material = min(trials, key=lambda trial: len(trial[0].changes))
    unexplained = [*wrong_yields, *map(_described, best.changes)]
    return Audit(sheet, material, unexplained, list(map(_described, best.ties)))


def _likeliest(materials: list[Material], cells: tuple[PrintedCell, ...]) -> list[Material]:
    """Return those that are worth a full trial: all of them, unless the sheet is long."""
    if len(cells) <= _SAMPLED_CELLS:
        return materials
    sizes = set(materials[0].sizes[:: len(cells) // _SAMPLED_CELLS])
    sample = [cell for cell in cells if cell.thread in sizes]

    def misfits(material: Material) -> int:
        return len(compare_cells(sample, material, allow_ties=True).changes)

    return sorted(materials, key=misfits)[:_MOST_FULL_TRIALS]


def _unrounded_yields(sheet: PrintedSheet) -> Iterator[tuple[Band, ...]]:
    """The first figure of a yield row may be a rounded conversion: of the second, or of MPa."""
    limits = [band.up_to for band in sheet.material.yield_strength]
    if len(sheet.restated) != len(limits):
        return
    with suppress(ValueError):
        seconds = [parse_strength(second) for _, second in sheet.restated]
        in_mpa = [parse_strength(f"{MPA.show(each.psi)} {MPA.symbol}") for each in seconds]
        yield tuple(map(Band, limits, seconds))
        yield tuple(map(Band, limits, in_mpa))


def _methods(sheet: PrintedSheet) -> Iterator[Method]:
    """Yield the named methods, and those with the shares that are printed or implied."""
    printed, material = sheet.equations, sheet.material
    implied_proof, implied_clamp = _implied_shares(sheet)
    proofs = _possible(*printed.proof_shares, implied_proof)
    clamps = _possible(printed.clamp_share, implied_clamp)
    with_each_area = [replace(PUBLISHED, area=area) for area in (PUBLISHED.area, *_AREA_RULES)]
    if printed.has_preload:
        with suppress(ValueError):
            stress = parse_strength(printed.bolt_stress)
            check_preload(PUBLISHED.with_preload(stress), material.yield_strength, material.sizes)
            yield from (method.with_preload(stress) for method in with_each_area)
        yield from (method.with_preload(share) for share, method in product(clamps, with_each_area))
    yield from METHODS.values()
    yield from (Method(*each) for each in product(proofs, clamps, _AREA_RULES))
    yield from with_each_area


def _implied_shares(sheet: PrintedSheet) -> tuple[Fraction, Fraction]:
    """Return the proof share and the clamp share that most rows have, in whole percent."""
    loads = {
        (cell.thread, cell.key): Fraction(cell.figure) * cell.unit.size for cell in sheet.cells
    }
    proof_shares = []
    clamp_shares = []
    for row in compute(sheet.material).rows:
        proof, clamp = loads[row.thread, PROOF], loads[row.thread, CLAMP]
        proof_shares.append(proof / (row.yield_strength * row.stress_area))
        clamp_shares.append(clamp / (proof or 1))
    proof_share = round_half_up(median_low(proof_shares), 2)
    clamp_share = round_half_up(median_low(clamp_shares), 2)
    return Fraction(proof_share), Fraction(clamp_share)


def _possible(*shares: Fraction | None) -> list[Fraction]:
    return [share for share in shares if share and Fraction(1, 100) <= share <= 1]


def _restated_wrongly(sheet: PrintedSheet) -> Iterator[str]:
    """Name each yield row of which neither figure is a rounded conversion of the other."""
    for first, second in sheet.restated:
        if not converts_to(first, second) and not converts_to(second, first):
            yield f"yield strength: printed as both {first} and {second}"


def converts_to(strength: str, other: str) -> bool:
    """Whether a text such as `160.0 KSI` gives the other one, at that one's digits."""
    digits, symbol = split_unit(strength)
    other_digits, other_symbol = split_unit(other)
    try:
        ratio = STRESS_UNITS[symbol.lower()].size / STRESS_UNITS[other_symbol.lower()].size
        return rounds_to(Fraction(parse_number(digits)) * ratio, parse_number(other_digits))
    except (KeyError, ValueError):
        return False


def _rows_using(share: Fraction, rows: int) -> str:
    if rows == 1:
        return f"1 row uses {percent(share)}"
    return f"{rows} rows use {percent(share)}"


def _described(cell: CellChange) -> str:
    return f"{cell.size} {cell.column}: printed {cell.old:,f}, computed {cell.new:,f}"

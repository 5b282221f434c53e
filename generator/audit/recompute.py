"""Recomputes an old sheet, to find which method it really follows."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product
from statistics import median_low

from generator.audit.printed import Mismatch, PrintedSheet, mismatch
from generator.datasheet.engineering.columns import AREA, CLAMP, PROOF
from generator.datasheet.engineering.figures import round_half_up
from generator.datasheet.engineering.material import Material, check_preload
from generator.datasheet.engineering.method import METHODS, PUBLISHED, AreaRule, Method
from generator.datasheet.engineering.quantities import parse_strength
from generator.datasheet.engineering.table import compute

_AREA_RULES: tuple[AreaRule, ...] = "handbook", "formula", "root", "published"
_BOLT_STRESS = re.compile(r"bolt stress of (\S+ \w+)")


def best_method(sheet: PrintedSheet, material: Material) -> tuple[Material, Mismatch]:
    """Return the material with the method that explains most cells, and what it leaves over."""
    trials = []
    for method in dict.fromkeys(_methods(sheet, material)):
        tried = replace(material, method=method)
        trials.append((tried, mismatch(sheet, tried)))
        if not trials[-1][1].cells:
            break
    return min(trials, key=lambda trial: len(trial[1].cells))


def _methods(sheet: PrintedSheet, material: Material) -> Iterator[Method]:
    """Yield the named methods, and those with the shares that the rows imply."""
    proofs, clamps = _implied_shares(sheet, material)
    with_each_area = [replace(PUBLISHED, area=area) for area in (PUBLISHED.area, *_AREA_RULES)]
    if "Proof" not in " ".join(sheet.first.k_block):  # then it has a preload
        for stress in _BOLT_STRESS.findall(" ".join(sheet.tables[-1].body)):
            with suppress(ValueError):
                methods = [each.with_preload(parse_strength(stress)) for each in with_each_area]
                check_preload(methods[0], material.yield_strength, material.sizes)
                yield from methods
        yield from (each.with_preload(share) for share, each in product(clamps, with_each_area))
    yield from METHODS.values()
    yield from (Method(*each) for each in product(proofs, clamps, _AREA_RULES))
    yield from with_each_area


def _implied_shares(sheet: PrintedSheet, material: Material) -> list[list[Fraction]]:
    """Return the proof share and the clamp share of most rows, each to two and three decimals."""
    cells = sheet.cells(material)
    loads = {(cell.thread, cell.key): Fraction(cell.figure) * cell.unit.size for cell in cells}
    proof_shares, clamp_shares = [], []
    for row in compute(material).rows:
        area = loads[row.thread, AREA] or row.stress_area
        proof, clamp = loads[row.thread, PROOF], loads[row.thread, CLAMP]
        proof_shares.append(proof / (row.yield_strength * area))
        clamp_shares.append(clamp / (proof or 1))
    implied = []
    for shares in (proof_shares, clamp_shares):
        rounded = [Fraction(round_half_up(median_low(shares), places)) for places in (2, 3)]
        implied.append([share for share in rounded if Fraction(1, 100) <= share <= 1])
    return implied

"""The steps of table.compute_row in writing: for print, for a spreadsheet, or with numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from generator.model.figures import in_full, percent
from generator.model.method import Method
from generator.model.quantities import Strength
from generator.model.threads import INCH_DEPTH, METRIC_DEPTH, ROOT_DEPTH, Thread
from generator.model.units import (
    FOOT,
    FT_LBF,
    IN_LBF,
    INCH,
    KN,
    LBF,
    MM,
    MPA,
    NEWTON,
    NEWTON_METRE,
    PSI,
    SQUARE_INCH,
    SQUARE_MM,
    Unit,
    Units,
)

_SYMBOLS = {
    "yield": "σy",
    "area": "A",
    "proof": "Proof Load",
    "yield_load": "Yield Load",
    "clamp": "Clamp Load",
    "k": "k",
}
_FACTORS_OF = {FT_LBF: (FOOT, LBF), IN_LBF: (INCH, LBF), NEWTON_METRE: (MM, KN)}


@dataclass(frozen=True)
class Equation:
    """A product of named quantities, then the factors that convert its unit."""

    product: str
    metric: bool = False
    printed_factors: str = ""
    formula_factors: str = ""
    formula_product: str = ""  # where a printed quantity has its unit in it

    def __str__(self) -> str:
        thread = {"d": "d", "pitch": "P"} if self.metric else {"d": "D", "pitch": "n"}
        return self.with_values(_SYMBOLS | thread)

    def with_values(self, values: Mapping[str, str]) -> str:
        return f"= {self.product.format_map(values)}{self.printed_factors}"

    def formula(self, cells: Mapping[str, str]) -> str:
        product = (
            (self.formula_product or self.product)
            .replace(" ", "")
            .replace("π", "PI()")
            .replace("²", "^2")
        )
        return product.format_map(cells) + self.formula_factors


class Equations(NamedTuple):
    area: Equation
    proof: Equation
    clamp: Equation
    torque: Equation


def equations(method: Method, thread: Thread, units: Units) -> Equations:
    written = str(method.bolt_stress)  # 30 ksi equals 30000 psi, but may print otherwise
    return _equations(method, method.proof_share(thread), thread.metric, units, written)


@lru_cache(maxsize=256)
def _equations(method: Method, proof: Fraction, metric: bool, units: Units, _: str) -> Equations:
    depth = ROOT_DEPTH if method.area == "root" else METRIC_DEPTH if metric else INCH_DEPTH
    groove = f"{depth} * {{pitch}}" if metric else f"{depth} / {{pitch}}"
    length, square = (MM, SQUARE_MM) if metric else (INCH, SQUARE_INCH)
    to_force = NEWTON if units.force is KN else LBF, units.force
    arm, force = _FACTORS_OF[units.torque]
    share = "" if method.preload else f" * {percent(proof)}"
    if method.bolt_stress:
        clamp = _stress_by_area(method.bolt_stress, to_force)
    else:
        load = "{yield_load}" if method.preload else "{proof}"
        clamp = Equation(f"{load} * {percent(method.clamp)}")
    return Equations(
        area=_converted(f"π / 4 * ({{d}} - {groove})²", metric, (square, units.area)),
        proof=_converted(f"{{yield}} * {{area}}{share}", False, to_force),
        clamp=clamp,
        torque=_converted("{k} * {d} * {clamp}", metric, (length, arm), (units.force, force)),
    )


def _stress_by_area(stress: Strength, to_force: tuple[Unit, Unit]) -> Equation:
    """In the unit that loads come from, unless the stress has no exact decimal there."""
    unit = MPA if to_force[0] is NEWTON else PSI
    amount = in_full(stress.psi / unit.size, at_most=6)
    equation = _converted(f"{amount} {unit.symbol} * {{area}}", False, to_force)
    if amount.rounded != amount.value:
        equation = replace(equation, product=f"{stress} * {{area}}", printed_factors="")
    return replace(equation, formula_product=f"{float(amount.value):.15g} * {{area}}")


def _converted(product: str, metric: bool, *conversions: tuple[Unit, Unit]) -> Equation:
    """Each factor is written the way up that has an exact decimal."""
    printed = formula = ""
    for source, target in conversions:
        if source is target:
            continue
        ratio = source.size / target.size
        divisor = in_full(1 / ratio)
        if divisor.rounded == divisor.value:
            printed += f" * (1{target.symbol}/{divisor.rounded:f}{source.symbol})"
            formula += f"/{divisor.rounded:f}"
        else:
            printed += f" * ({in_full(ratio).rounded:f}{target.symbol}/1{source.symbol})"
            formula += f"*{in_full(ratio).rounded:f}"
    return Equation(product, metric, printed, formula)

"""The steps of table.compute_row in writing: for print, for a spreadsheet, or with numbers.

An equation names its quantities in braces: `{d}` and `{pitch}` of the thread, `{yield}`, `{k}`,
and the key of any column to its left, such as `{area}`.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from generator.datasheet.engineering.figures import in_full, percent
from generator.datasheet.engineering.method import Method
from generator.datasheet.engineering.quantities import Strength
from generator.datasheet.engineering.threads import INCH_DEPTH, METRIC_DEPTH, ROOT_DEPTH, Thread
from generator.datasheet.engineering.units import (
    INCH,
    KN,
    LBF,
    MM,
    MPA,
    NEWTON,
    PSI,
    SQUARE_INCH,
    SQUARE_MM,
    Unit,
    Units,
)

_SYMBOLS = {"yield": "σy", "area": "A", "proof": "Proof Load", "clamp": "Clamp Load", "k": "k"}
_INCH_SYMBOLS = {"d": "D", "pitch": "n"}
_METRIC_SYMBOLS = {"d": "d", "pitch": "P"}

Conversion = tuple[Unit, Unit]  # from the first unit to the second


class Equation(NamedTuple):
    """A product of named quantities, then the factors that convert its unit."""

    product: str
    metric: bool = False
    printed_factors: str = ""
    formula_factors: str = ""
    formula_product: str = ""  # where a printed quantity has its unit in it
    own_symbols: tuple[tuple[str, str], ...] = ()  # where a quantity has another name than usual

    def __str__(self) -> str:
        thread_symbols = _METRIC_SYMBOLS if self.metric else _INCH_SYMBOLS
        return self.with_values(_SYMBOLS | thread_symbols | dict(self.own_symbols))

    def with_values(self, values: Mapping[str, str]) -> str:
        """Write the equation for print, with these texts in place of its quantities."""
        return f"= {self.product.format_map(values)}{self.printed_factors}"

    def formula(self, cells: Mapping[str, str]) -> str:
        """Write the equation for a spreadsheet, with these cells in place of its quantities."""
        product = self.formula_product or self.product
        product = product.replace(" ", "").replace("π", "PI()").replace("²", "^2")
        return product.format_map(cells) + self.formula_factors


def area_equation(method: Method, units: Units, thread: Thread) -> Equation:
    """Return the equation of the stress area, or of the root area where the method asks for it."""
    if method.area == "root":
        depth = ROOT_DEPTH
    elif thread.metric:
        depth = METRIC_DEPTH
    else:
        depth = INCH_DEPTH
    if thread.metric:
        product = f"π / 4 * ({{d}} - {depth} * {{pitch}})²"
        return converted(product, (SQUARE_MM, units.area), metric=True)
    return converted(f"π / 4 * ({{d}} - {depth} / {{pitch}})²", (SQUARE_INCH, units.area))


def proof_equation(method: Method, units: Units, thread: Thread) -> Equation:
    """Return the equation of the proof load, or of the yield load where a preload is given."""
    product = "{yield} * {area}"
    if not method.preload:
        product += f" * {percent(method.proof_share(thread))}"
    return converted(product, _to_force(units))


def clamp_equation(method: Method, units: Units, thread: Thread) -> Equation:
    """Return the equation of the clamp load."""
    if method.bolt_stress:
        return _stress_by_area(method.bolt_stress, units)
    product = f"{{proof}} * {percent(method.clamp)}"
    if method.preload:
        return Equation(product, own_symbols=(("proof", "Yield Load"),))
    return Equation(product)


def torque_equation(method: Method, units: Units, thread: Thread) -> Equation:
    """Return the equation that every torque column follows, each with its own K."""
    arm, force = units.torque.factors
    length = MM if thread.metric else INCH
    product = "{k} * {d} * {clamp}"
    return converted(product, (length, arm), (units.force, force), metric=thread.metric)


def converted(product: str, *conversions: Conversion, metric: bool = False) -> Equation:
    """Return the product with a factor for each conversion that it needs.

    Each factor is written the way up that has an exact decimal: `(1ft/12in)`, not `0.0833...`.
    """
    printed = formula = ""
    for source, target in conversions:
        if source is target:
            continue
        ratio: Fraction = source.size / target.size
        divisor = in_full(1 / ratio)
        if divisor.is_exact:
            printed += f" * (1{target.symbol}/{divisor.rounded:f}{source.symbol})"
            formula += f"/{divisor.rounded:f}"
        else:
            factor = in_full(ratio).rounded
            printed += f" * ({factor:f}{target.symbol}/1{source.symbol})"
            formula += f"*{factor:f}"
    return Equation(product, metric, printed, formula)


def _to_force(units: Units) -> Conversion:
    """A stress times an area gives newtons in SI, where a sheet shows kN."""
    if units.force is KN:
        return NEWTON, KN
    return LBF, LBF


def _stress_by_area(stress: Strength, units: Units) -> Equation:
    """Print the stress in the unit that loads come from, unless it has no exact decimal there."""
    unit = MPA if units.force is KN else PSI
    amount = in_full(stress.psi / unit.size, at_most=6)
    equation = converted(f"{amount} {unit.symbol} * {{area}}", _to_force(units))
    if not amount.is_exact:
        equation = equation._replace(product=f"{stress} * {{area}}", printed_factors="")
    return equation._replace(formula_product=f"{float(amount.value):.15g} * {{area}}")

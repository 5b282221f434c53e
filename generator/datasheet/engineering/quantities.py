"""Numbers, strengths, shares and nut factors as people write them."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from generator.datasheet.engineering.figures import decimals_of
from generator.datasheet.engineering.units import (
    KSI,
    MPA,
    PSI,
    STRESS_UNITS,
    TORQUE_UNITS,
    parse_torque_unit,
)
from generator.errors import quoted

WEAKEST_PSI, STRONGEST_PSI = 2_000, 500_000

_NUMBER_FORMS = [  # each with its thousands mark
    (re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?"), ","),  # 160,000.5
    (re.compile(r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?"), " "),  # 160 000,5
    (re.compile(r"[1-9]\d{0,2}('\d{3})+([.,]\d+)?"), "'"),  # 160'000.5
    (re.compile(r"[1-9]\d{0,2}(\.\d{3})+,\d+"), "."),  # 160.000,5
    (re.compile(r"(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d{1,2})?"), " "),  # 0,22 or 1.6e5
]
# Whatever ends in a digit or a point, and then a unit such as ksi, N/mm² or %.
_AMOUNT_AND_UNIT = re.compile(r"(.*?[\d.]) ?((?:[a-z][a-z/]*(?:²|\^?2)?)|%)?", re.I)


@dataclass(frozen=True)
class Strength:
    """A stress. Two are equal when they are the same in psi."""

    psi: Fraction
    written: str = field(compare=False)

    def __str__(self) -> str:
        return self.written


def split_unit(text: str) -> tuple[str, str]:
    """Part an amount from its unit: `160ksi` gives `160` and `ksi`."""
    match = _AMOUNT_AND_UNIT.fullmatch(text)
    if match is None:
        return text, ""
    return match[1], match[2] or ""


def parse_number(value: object) -> Decimal:
    """Read a number. A comma before just three digits marks thousands; any other is decimal."""
    text = str(value).strip().lower().removeprefix("+")
    if text.startswith(("-", "−")):
        raise ValueError(f"{quoted(value)} is negative. Write a number above zero.")
    if len(text) <= 30 and text.isascii():
        for form, thousands in _NUMBER_FORMS:
            if form.fullmatch(text):
                return Decimal(text.replace(thousands, "").replace(",", "."))
    raise ValueError(f"{quoted(value)} is not a usable number. Write plain digits, as in 0.22.")


def parse_strength(text: str) -> Strength:
    """Read a strength with its unit, and refuse one that no bolt has."""
    digits, symbol = split_unit(text)
    try:
        amount = parse_number(digits)
    except ValueError:
        raise ValueError(
            f"{quoted(text)} is not a strength. Write a number and its unit, as in '160 ksi'."
        ) from None
    likely = _likely_units(amount)
    if not symbol:
        example = f"{digits} {likely[0] if likely else KSI.symbol}"
        raise ValueError(f"{quoted(text)} has no unit. Add ksi, psi or MPa, as in '{example}'.")
    unit = STRESS_UNITS.get(symbol.lower())
    if unit is None:
        raise ValueError(f"unknown unit {quoted(symbol)}. Use ksi, psi, MPa or N/mm².")
    psi = Fraction(amount) * unit.size
    if not WEAKEST_PSI <= psi <= STRONGEST_PSI:
        fix = "Check the number and its unit."
        if likely:
            fix = f"Did you mean {digits} {' or '.join(likely)}?"
        raise ValueError(
            f"{quoted(text)} is outside {WEAKEST_PSI // 1000} to {STRONGEST_PSI // 1000} ksi, "
            f"so no bolt has it. {fix}"
        )
    return Strength(psi, f"{amount:f} {unit.symbol}")


def _likely_units(amount: Decimal) -> list[str]:
    """Return the symbols of the units in which this amount would be a bolt's strength."""
    return [
        unit.symbol
        for unit in (KSI, MPA, PSI)
        if WEAKEST_PSI <= Fraction(amount) * unit.size <= STRONGEST_PSI
    ]


def parse_nut_factor(value: object) -> Decimal:
    """Read a K, and keep the digits that were given, or at least two."""
    k = parse_number(value)
    if not 0 < k < 1:
        fix = f"Did you mean {k / 100:f}?" if 5 <= k <= 50 else "Most are from 0.10 to 0.30."
        raise ValueError(f"a K of {value} is impossible: K is above 0 and below 1. {fix}")
    if decimals_of(k) > 6:
        raise ValueError(f"a K of {value} has more than six decimals. Round it.")
    return Decimal(f"{k:.{max(2, decimals_of(k))}f}")


def parse_torque(text: str) -> Fraction:
    """Read a torque with its unit, as in `50 ft-lbf`, and return it in ft-lbf."""
    unit_name = text.lstrip("+-0123456789.,' ")
    digits = text.removesuffix(unit_name)
    if not digits or not unit_name:
        raise ValueError(f"{quoted(text)} is not a torque. Give its unit too, as in '50 ft-lbf'.")
    amount = parse_number(digits)
    if not amount:
        raise ValueError(f"{quoted(text)} is no torque at all. Write a number above zero.")
    return Fraction(amount) * TORQUE_UNITS[parse_torque_unit(unit_name)].size


def parse_share(text: str) -> Fraction:
    """Read a percentage as a share of one."""
    digits, sign = split_unit(text)
    if sign != "%":
        raise ValueError(f"{quoted(text)} is not a percentage. Write it as in '75%'.")
    amount = parse_number(digits)
    if not 1 <= amount <= 100 or decimals_of(amount) > 4:
        raise ValueError(f"{quoted(text)} is impossible. Use 1% to 100%, to four decimals at most.")
    return Fraction(amount) / 100

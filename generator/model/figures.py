"""Exact numbers, and the one place where they are rounded."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction


def round_half_up(value: Fraction, decimals: int) -> Decimal:
    digits = (2 * value.numerator * 10**decimals + value.denominator) // (2 * value.denominator)
    return Decimal(f"{digits}e-{decimals}")


def rounds_to(value: Fraction, printed: Decimal) -> bool:
    """Whether the value gives the printed figure, at the digits that were printed."""
    return round_half_up(value, decimals_of(printed)) == printed


def is_tie_below(value: Fraction, printed: Decimal) -> bool:
    """Whether the value is exactly halfway, and was printed as its lower neighbour."""
    return value - Fraction(printed) == Fraction(1, 2 * 10 ** decimals_of(printed))


def decimals_of(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


@dataclass(frozen=True)
class Figure:
    """An exact value, and the decimals that it is shown with."""

    value: Fraction
    decimals: int

    @property
    def rounded(self) -> Decimal:
        return round_half_up(self.value, self.decimals)

    def __str__(self) -> str:
        return f"{self.rounded:,f}"


def figure(value: Fraction, decimals: int, significant: int = 2) -> Figure:
    """The value with more decimals where a small one would otherwise lose its digits."""
    while 0 < value.numerator * 10**decimals < value.denominator * 10 ** (significant - 1):
        decimals += 1
    return Figure(value, decimals)


def in_full(value: Fraction, at_least: int = 0, at_most: int = 16) -> Figure:
    """The value with all its decimals, or with `at_least` if it has more than `at_most`."""
    fitting = (n for n in range(at_least, at_most + 1) if 10**n % value.denominator == 0)
    return Figure(value, next(fitting, at_least))


def percent(share: Fraction) -> str:
    return f"{in_full(share * 100)}%"

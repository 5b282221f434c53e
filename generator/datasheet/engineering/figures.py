"""Exact numbers, and the one place where they are rounded."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction


def round_half_up(value: Fraction, decimals: int) -> Decimal:
    """Round as a person does: an exact half goes up. Whole numbers keep it exact and quick."""
    twice_scaled = 2 * value.numerator * 10**decimals
    digits = (twice_scaled + value.denominator) // (2 * value.denominator)
    return Decimal(f"{digits}e-{decimals}")


def rounds_to(value: Fraction, printed: Decimal) -> bool:
    """Whether the value gives the printed figure, at the digits that were printed."""
    return round_half_up(value, decimals_of(printed)) == printed


def is_tie_below(value: Fraction, printed: Decimal) -> bool:
    """Whether the value is exactly halfway, and was printed as its lower neighbour."""
    half_a_digit = Fraction(1, 2 * 10 ** decimals_of(printed))
    return value - Fraction(printed) == half_a_digit


def decimals_of(number: Decimal) -> int:
    """Return how many digits were written after the number's point."""
    return max(0, -int(number.as_tuple().exponent))


@dataclass(frozen=True)
class Figure:
    """An exact value, and the decimals that it is shown with."""

    value: Fraction
    decimals: int

    @property
    def rounded(self) -> Decimal:
        """The value as it is shown."""
        return round_half_up(self.value, self.decimals)

    @property
    def is_exact(self) -> bool:
        """Whether its decimals show the whole value."""
        return self.rounded == self.value

    def __str__(self) -> str:
        return f"{self.rounded:,f}"


def figure(value: Fraction, decimals: int, significant: int = 2) -> Figure:
    """Return the value with more decimals where a small one would otherwise lose its digits."""
    least_shown = value.denominator * 10 ** (significant - 1)
    while 0 < value.numerator * 10**decimals < least_shown:
        decimals += 1
    return Figure(value, decimals)


def in_full(value: Fraction, at_least: int = 0, at_most: int = 16) -> Figure:
    """Return the value with all its decimals, or with `at_least` if it has more than `at_most`."""
    for decimals in range(at_least, at_most + 1):
        if 10**decimals % value.denominator == 0:
            return Figure(value, decimals)
    return Figure(value, at_least)


def percent(share: Fraction) -> str:
    """Write a share with all its digits: 3/4 as `75%`."""
    return f"{in_full(share * 100)}%"

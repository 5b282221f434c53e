"""Units and their exact factors. The calculation runs in inches, psi, lbf and ft-lbf."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from generator.datasheet.engineering.figures import Figure, figure
from generator.errors import did_you_mean, quoted

# What may stand between the parts of a torque unit: `ft-lbf`, `ft lbf`, `N·m`, `N.m` or `Nm`.
_JOINT = r"\s{0,3}[-·.–]?\s{0,3}"


@dataclass(frozen=True, eq=False)
class Unit:
    """A unit: its size, how its figures are rounded, and how it is printed and read."""

    symbol: str
    size: Fraction  # in the calculation's unit
    decimals: int = 1
    significant: int = 2  # a small figure gets more decimals until it has so many digits
    other_spellings: tuple[str, ...] = ()  # that we read, but never print
    factors: tuple["Unit", ...] = ()  # of a torque unit: its lever arm and its force

    def show(self, value: Fraction) -> Figure:
        """Convert a value from the calculation's unit, and choose its decimals."""
        if self.size != 1:
            value /= self.size
        return figure(value, self.decimals, self.significant)

    @property
    def spellings(self) -> tuple[str, ...]:
        """Every spelling that is read as this unit."""
        return self.symbol, *self.other_spellings

    @property
    def pattern(self) -> str:
        """A regular expression for any of its spellings, to be matched without regard to case."""
        longest_first = sorted(self.spellings, key=len, reverse=True)
        return f"(?:{'|'.join(map(_spelling_pattern, longest_first))})"


def _spelling_pattern(spelling: str) -> str:
    parts = map(re.escape, re.split("[-·]", spelling))
    return _JOINT.join(parts).replace("²", r"\s{0,3}\^?\s{0,3}[2²]")


def _torque_unit(
    symbol: str, arm: Unit, force: Unit, *other_spellings: str, significant: int = 2
) -> Unit:
    size = arm.size * force.size / FOOT.size
    return Unit(symbol, size, 1, significant, other_spellings, (arm, force))


INCH = Unit("in", Fraction(1))
FOOT = Unit("ft", Fraction(12))
MM = Unit("mm", 1 / Fraction("25.4"))
METRE = Unit("m", 1000 * MM.size)

LBF = Unit("lbf", Fraction(1), other_spellings=("lbs", "lb"))
NEWTON = Unit("N", 1 / Fraction("4.4482216152605"))
KN = Unit("kN", 1000 * NEWTON.size, decimals=2, significant=3)

SQUARE_INCH = Unit("in²", Fraction(1), decimals=4, significant=3)
SQUARE_MM = Unit("mm²", MM.size**2, significant=3)

PSI = Unit("psi", Fraction(1), decimals=0)
KSI = Unit("ksi", Fraction(1000))
MPA = Unit("MPa", NEWTON.size / SQUARE_MM.size, other_spellings=("N/mm²", "N/mm2", "N/mm^2"))

# By the name that options and definitions use. An entry here is all that a new torque unit needs.
TORQUE_UNITS = {
    "ft-lbf": _torque_unit("ft-lbf", FOOT, LBF, "ft-lbs", "ft-lb"),
    "in-lbf": _torque_unit("in-lbf", INCH, LBF, "in-lbs", "in-lb"),
    "N-m": _torque_unit("N·m", MM, KN),
    "kgf-m": _torque_unit(
        "kgf-m", METRE, Unit("kgf", Fraction("9.80665") * NEWTON.size), "kg-m", significant=3
    ),
}
# By each spelling, in lower case.
STRESS_UNITS = {spelling.lower(): unit for unit in (KSI, PSI, MPA) for spelling in unit.spellings}


class UnitSystem(NamedTuple):
    """The units that go together on a sheet."""

    stress: Unit
    area: Unit
    force: Unit
    torque_name: str  # of the torque unit that is usual in this system


SYSTEMS = {
    "us": UnitSystem(KSI, SQUARE_INCH, LBF, "ft-lbf"),
    "si": UnitSystem(MPA, SQUARE_MM, KN, "N-m"),
}


@dataclass(frozen=True)
class Units:
    """The units that a sheet is shown in, by the names that options and definitions use."""

    system: str = "us"
    torque_name: str = "ft-lbf"

    @property
    def stress(self) -> Unit:
        """The unit of the yield strength."""
        return SYSTEMS[self.system].stress

    @property
    def area(self) -> Unit:
        """The unit of the stress area."""
        return SYSTEMS[self.system].area

    @property
    def force(self) -> Unit:
        """The unit of the loads."""
        return SYSTEMS[self.system].force

    @property
    def torque(self) -> Unit:
        """The unit of the torques."""
        return TORQUE_UNITS[self.torque_name]

    def changed(self, system: str | None, torque_name: str | None) -> "Units":
        """Return these units as two options change them.

        Another system brings its own torque unit, unless one is named too.
        """
        system = parse_system(system) if system else self.system
        if torque_name:
            return Units(system, parse_torque_unit(torque_name))
        if system == self.system:
            return self
        return Units(system, SYSTEMS[system].torque_name)


def parse_system(text: str) -> str:
    """Return the name of the system of units that the text means."""
    if text.lower() not in SYSTEMS:
        raise ValueError(f"unknown units {quoted(text)}. {did_you_mean(text, SYSTEMS)}")
    return text.lower()


def parse_torque_unit(text: str) -> str:
    """Return the name of the torque unit that the text means.

    Case and punctuation do not matter, nor which part comes first: `lb ft` is `ft-lbf`.
    """
    letters = "".join(filter(str.isalpha, text.lower()))
    for name, unit in TORQUE_UNITS.items():
        for spelling in unit.spellings:
            first, second = re.split("[-·]", spelling.lower())
            reads_reversed = first != "n"  # mN is a millinewton
            if letters == first + second or (reads_reversed and letters == second + first):
                return name
    raise ValueError(f"unknown torque unit {quoted(text)}. {did_you_mean(text, TORQUE_UNITS)}")

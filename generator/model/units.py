"""Units and their exact factors. The calculation runs in inches, psi, lbf and ft-lbf."""

from dataclasses import dataclass
from fractions import Fraction

from generator.errors import did_you_mean, quoted
from generator.model.figures import Figure, figure


@dataclass(frozen=True, eq=False)
class Unit:
    symbol: str
    size: Fraction  # in the calculation's unit
    decimals: int = 1
    significant: int = 2

    def show(self, value: Fraction) -> Figure:
        return figure(
            value if self.size == 1 else value / self.size, self.decimals, self.significant
        )


INCH = Unit("in", Fraction(1))
FOOT = Unit("ft", Fraction(12))
MM = Unit("mm", 1 / Fraction("25.4"))

LBF = Unit("lbf", Fraction(1))
NEWTON = Unit("N", 1 / Fraction("4.4482216152605"))
KN = Unit("kN", 1000 * NEWTON.size, decimals=2, significant=3)

SQUARE_INCH = Unit("in²", Fraction(1), decimals=4, significant=3)
SQUARE_MM = Unit("mm²", MM.size**2, significant=3)

PSI = Unit("psi", Fraction(1), decimals=0)
KSI = Unit("ksi", Fraction(1000))
MPA = Unit("MPa", NEWTON.size / SQUARE_MM.size)

FT_LBF = Unit("ft-lbf", Fraction(1))
IN_LBF = Unit("in-lbf", Fraction(1, 12))
NEWTON_METRE = Unit("N·m", MM.size * KN.size / 12)

TORQUE_UNITS = {"ft-lbf": FT_LBF, "in-lbf": IN_LBF, "N-m": NEWTON_METRE}
SYSTEMS = {"us": (KSI, SQUARE_INCH, LBF, "ft-lbf"), "si": (MPA, SQUARE_MM, KN, "N-m")}


@dataclass(frozen=True)
class Units:
    """The units that a sheet is shown in, by the names that options and definitions use."""

    system: str = "us"
    torque_name: str = "ft-lbf"

    @property
    def stress(self) -> Unit:
        return SYSTEMS[self.system][0]

    @property
    def area(self) -> Unit:
        return SYSTEMS[self.system][1]

    @property
    def force(self) -> Unit:
        return SYSTEMS[self.system][2]

    @property
    def torque(self) -> Unit:
        return TORQUE_UNITS[self.torque_name]

    def changed(self, system: str | None, torque_name: str | None) -> "Units":
        """Another system brings its own torque unit, unless one is named too."""
        system = parse_system(system) if system else self.system
        usual = self.torque_name if system == self.system else SYSTEMS[system][3]
        return Units(system, parse_torque_unit(torque_name) if torque_name else usual)


def parse_system(text: str) -> str:
    if text.lower() not in SYSTEMS:
        raise ValueError(f"unknown units {quoted(text)}. {did_you_mean(text, SYSTEMS)}")
    return text.lower()


def parse_torque_unit(text: str) -> str:
    def letters(name: str) -> str:
        return "".join(filter(str.isalpha, name.lower()))

    for name in TORQUE_UNITS:
        if letters(name) == letters(text):
            return name
    raise ValueError(f"unknown torque unit {quoted(text)}. {did_you_mean(text, TORQUE_UNITS)}")

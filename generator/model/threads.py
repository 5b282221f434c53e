"""Screw threads and their stress areas."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from generator.model.figures import in_full
from generator.model.units import INCH, MM, SQUARE_MM, Unit

PI = Fraction("3.14159265358979323846264338327950288")
# What the thread takes off the diameter, in pitches.
INCH_DEPTH, METRIC_DEPTH, ROOT_DEPTH = "0.9743", "0.9382", "1.3"


@dataclass(frozen=True)
class Diameter:
    """A nominal diameter: `1 1/4`, `#10` or `M12`."""

    inches: Fraction
    label: str = field(compare=False)
    metric: bool = False

    @property
    def unit(self) -> Unit:
        return MM if self.metric else INCH

    @property
    def value(self) -> Fraction:
        """In its own unit."""
        return self.inches / self.unit.size

    @property
    def numbered(self) -> bool:
        return self.label.startswith("#")

    def __str__(self) -> str:
        return self.label if self.metric or self.numbered else f"{self.label} in"


@dataclass(frozen=True)
class Thread:
    """A bolt size. `str()` gives its designation: `1/2-13`, `M12x1.75`."""

    diameter: Diameter
    pitch: Fraction  # threads an inch, or millimetres a thread

    @property
    def metric(self) -> bool:
        return self.diameter.metric

    @cached_property
    def formula_area(self) -> Fraction:
        """The tensile stress area, in in²."""
        return self._area(Fraction(METRIC_DEPTH if self.metric else INCH_DEPTH))

    @cached_property
    def root_area(self) -> Fraction:
        """In in²."""
        return self._area(Fraction(ROOT_DEPTH))

    def _area(self, depth: Fraction) -> Fraction:
        d = self.diameter.value
        if self.metric:
            return PI / 4 * (d - depth * self.pitch) ** 2 * SQUARE_MM.size
        return PI / 4 * (d - depth / self.pitch) ** 2

    @cached_property
    def order(self) -> tuple[bool, Fraction, Fraction]:
        """Inch before metric, small before large, coarse before fine."""
        return self.metric, self.diameter.inches, -self.pitch if self.metric else self.pitch

    def __str__(self) -> str:
        return f"{self.diameter.label}{'x' if self.metric else '-'}{in_full(self.pitch)}"


def inch_diameter(inches: Fraction) -> Diameter:
    if 64 % inches.denominator:
        return Diameter(inches, str(in_full(inches)))
    return Diameter(inches, " ".join(str(part) for part in divmod(inches, 1) if part))


def numbered_diameter(number: int) -> Diameter:
    return Diameter(Fraction("0.060") + Fraction("0.013") * number, f"#{number}")


def metric_diameter(mm: Fraction) -> Diameter:
    return Diameter(mm * MM.size, f"M{in_full(mm)}", metric=True)

"""Screw threads, their stress areas, and nominal diameters as people write them."""

import re
import unicodedata
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache

from generator.datasheet.engineering.figures import in_full
from generator.datasheet.engineering.units import INCH, MM, SQUARE_MM, Unit
from generator.errors import quoted

PI = Fraction("3.14159265358979323846264338327950288")
# What the thread takes off the diameter, in pitches.
INCH_DEPTH, METRIC_DEPTH, ROOT_DEPTH = "0.9743", "0.9382", "1.3"
SMALLEST, LARGEST = Fraction(1, 26), Fraction(6)  # inches; M1 is just above the smallest

# These patterns are for text that `plain` has returned.
DECIMAL = r"(?:\d{1,3}(?:\.\d{1,6})?|\.\d{1,6})"  # 12, 1.25 or .375
FRACTION = r"(?:\d[ -])?\d{1,2}/\d{1,2}"  # 3/4, 1 1/4 or 1-1/4
INCH_MARK = r'(?: ?(?:"|inch|in\.?))?'  # which may be left out

_SCREW_0, _SCREW_STEP = Fraction("0.060"), Fraction("0.013")  # inches, of numbered screws
_USUAL_SCREWS = 0, 1, 2, 3, 4, 5, 6, 8, 10, 12
_LARGEST_SCREW = 14
_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-") | dict.fromkeys("″“”", '"') | {"⁄": "/", "×": "x", ",": "."}
)
_FOOTNOTE = "(?<![⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]++(?![/⁄])"  # raised digits that are no fraction's top
_BEFORE_A_FRACTION_SIGN = "(?=[¼½¾⅛⅜⅝⅞])"


@dataclass(frozen=True)
class Diameter:
    """A nominal diameter: `1 1/4`, `#10` or `M12`."""

    inches: Fraction
    label: str = field(compare=False)
    metric: bool = False

    @property
    def unit(self) -> Unit:
        """The unit that it is designated in."""
        return MM if self.metric else INCH

    @cached_property
    def value(self) -> Fraction:
        """The diameter in its own unit."""
        return self.inches / self.unit.size

    @property
    def numbered(self) -> bool:
        """Whether it is a numbered screw, such as #10."""
        return self.label.startswith("#")

    def __str__(self) -> str:
        if self.metric or self.numbered:
            return self.label
        return f"{self.label} in"


@dataclass(frozen=True)
class Thread:
    """A bolt size. `str()` gives its designation: `1/2-13`, `M12x1.75`."""

    diameter: Diameter
    pitch: Fraction  # threads an inch, or millimetres a thread

    def __hash__(self) -> int:
        """Sizes are the keys of many tables, and a Fraction's own hash is slow."""
        return hash((self.diameter.inches.as_integer_ratio(), self.pitch.as_integer_ratio()))

    @property
    def metric(self) -> bool:
        """Whether it is a metric thread, whose pitch is a length."""
        return self.diameter.metric

    @cached_property
    def formula_area(self) -> Fraction:
        """The tensile stress area by its equation, in in²."""
        depth = METRIC_DEPTH if self.metric else INCH_DEPTH
        return self._area(Fraction(depth))

    @cached_property
    def root_area(self) -> Fraction:
        """The area at the thread's root, in in²."""
        return self._area(Fraction(ROOT_DEPTH))

    def _area(self, depth: Fraction) -> Fraction:
        d = self.diameter.value
        if self.metric:
            return PI / 4 * (d - depth * self.pitch) ** 2 * SQUARE_MM.size
        return PI / 4 * (d - depth / self.pitch) ** 2

    @cached_property
    def order(self) -> tuple[bool, Fraction, Fraction]:
        """A key that sorts inch before metric, small before large, and coarse before fine."""
        fineness = -self.pitch if self.metric else self.pitch
        return self.metric, self.diameter.inches, fineness

    def __str__(self) -> str:
        joint = "x" if self.metric else "-"
        return f"{self.diameter.label}{joint}{in_full(self.pitch)}"


def inch_diameter(inches: Fraction) -> Diameter:
    """Return the diameter, labelled as a fraction if it is a number of 64ths."""
    if 64 % inches.denominator != 0:
        return Diameter(inches, str(in_full(inches)))
    whole, part = divmod(inches, 1)
    return Diameter(inches, " ".join(str(each) for each in (whole, part) if each))


def numbered_diameter(number: int) -> Diameter:
    """Return the diameter of a numbered screw."""
    return Diameter(_SCREW_0 + _SCREW_STEP * number, f"#{number}")


def metric_diameter(mm: Fraction) -> Diameter:
    """Return the diameter of a metric bolt."""
    return Diameter(mm * MM.size, f"M{in_full(mm)}", metric=True)


def plain(text: str) -> str:
    """Return a size in lower case, with plain signs and no spare space: `1½″ – 6` as `1 1/2"-6`."""
    text = re.sub(_FOOTNOTE, r"^\g<0>", text)  # so that it does not turn into a digit below
    text = text.translate(_PLAIN_SIGNS).replace("''", '"')
    text = re.sub(_BEFORE_A_FRACTION_SIGN, " ", text)  # else 1½ would become 11/2
    text = unicodedata.normalize("NFKC", text).translate(_PLAIN_SIGNS)
    text = " ".join(text.lower().split())
    text = re.sub(r"^no\.? ?", "#", text)
    return re.sub(r" ?([-/x]) ?", r"\1", text)


@lru_cache(maxsize=256)
def parse_diameter(text: str) -> Diameter:
    """Read a diameter, as in `3/4`, `0.75 in`, `#10`, `M16` or `16 mm`."""
    written = plain(text)
    numbered = re.fullmatch(r"# ?(\d{1,2})", written)
    if numbered:
        if int(numbered[1]) > _LARGEST_SCREW:
            raise ValueError(
                f"there is no screw {quoted(text)}. Numbered screws end at #{_LARGEST_SCREW}."
            )
        return numbered_diameter(int(numbered[1]))
    diameter = _measured_diameter(written)
    if diameter is None:
        raise ValueError(f"{quoted(text)} is not a diameter. Write it as in '3/4', '#10' or 'M16'.")
    if not SMALLEST <= diameter.inches <= LARGEST:
        raise ValueError(
            f"{diameter} is outside the diameters of bolts, M1 to 6 in. "
            "Numbered screws start with #, and metric ones with M."
        )
    return diameter


def _measured_diameter(written: str) -> Diameter | None:
    metric = re.fullmatch(rf"m ?({DECIMAL})|({DECIMAL}) ?mm", written)
    if metric:
        return metric_diameter(Fraction(metric[1] or metric[2]))
    inch = re.fullmatch(rf"({FRACTION}|{DECIMAL}){INCH_MARK}", written)
    if inch is None:
        return None
    if "/" in inch[1]:
        return _fractional_inches(inch[1])
    return _decimal_inches(Fraction(inch[1]))


def _decimal_inches(inches: Fraction) -> Diameter:
    """A decimal may be the diameter of a numbered screw: 0.190 is #10."""
    number = (inches - _SCREW_0) / _SCREW_STEP
    if number in _USUAL_SCREWS:
        return numbered_diameter(int(number))
    return inch_diameter(inches)


def _fractional_inches(written: str) -> Diameter:
    *whole, top, bottom = map(int, re.split("[ /-]", written))
    if not 0 < top < bottom or 64 % bottom != 0:
        raise ValueError(
            f"{quoted(written)} is not an inch size. Use halves to 64ths, as in '1 1/4'."
        )
    return inch_diameter(sum(whole) + Fraction(top, bottom))

"""A validated material definition."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction

from generator.datasheet.engineering.figures import Figure, decimals_of
from generator.datasheet.engineering.method import Method
from generator.datasheet.engineering.quantities import Strength
from generator.datasheet.engineering.sizes import Remark
from generator.datasheet.engineering.threads import LARGEST, Diameter, Thread
from generator.datasheet.engineering.units import Units
from generator.errors import Origin

# Preload scatter at a set torque: NASA-STD-5020B, Table 3.
DRY_SCATTER, LUBRICATED_SCATTER = Fraction("0.35"), Fraction("0.25")

# What in a condition's name says that the threads are dry, and what that they are not.
_DRY = re.compile(
    r"\bdry\b(?![ -](film|lub|moly))"  # Dry, but not Dry film
    r"|\b(un|de|non?|not|without)[ -]?(lub|oil|greas|wax|anti)"  # Unlubricated, Degreased
    r"|[ -]free\b|(oil|grease)less",  # Oil-free
    re.I,
)
_LUBRICATED = re.compile(r"lub|\boil|greas|se[ie]z|moly|mos2|wax|ptfe|paste|graphite", re.I)


@dataclass(frozen=True)
class Band:
    """A strength, from the band before up to and including a diameter."""

    up_to: Diameter | None
    strength: Strength

    def __str__(self) -> str:
        if self.up_to:
            return f"{self.strength} up to {self.up_to}"
        return str(self.strength)


@dataclass(frozen=True)
class Condition:
    """A state of the threads, and its nut factor K."""

    name: str
    k: Decimal

    @property
    def figure(self) -> Figure:
        """K, with the digits that were given."""
        return Figure(Fraction(self.k), decimals_of(self.k))

    @property
    def dry(self) -> bool:
        """Whether its name says that the threads are dry."""
        return bool(_DRY.search(self.name))

    @property
    def lubricated(self) -> bool:
        """Whether its name says that there is a lubricant. A name may say neither."""
        return not self.dry and bool(_LUBRICATED.search(self.name))

    @property
    def scatter(self) -> Fraction:
        """How far a set torque may miss its preload. It is the wider, dry scatter if in doubt."""
        return LUBRICATED_SCATTER if self.lubricated else DRY_SCATTER


@dataclass(frozen=True)
class Material:
    """One alloy, as its definition gives it. docs/definitions.md explains each field."""

    id: str
    name: str
    uns: tuple[str, ...]
    standard: str
    yield_strength: tuple[Band, ...]
    tensile_strength: tuple[Band, ...]
    conditions: tuple[Condition, ...]
    lubricant: str | None
    sizes: tuple[Thread, ...]
    method: Method
    units: Units
    notes: tuple[str, ...]
    assumptions: tuple[str, ...]
    disclaimer: str | None
    source: str | None
    open_question: str | None
    origin: Origin = field(compare=False, repr=False)
    varied_from: "Material | None" = field(default=None, compare=False, repr=False)
    size_remarks: tuple[Remark, ...] = field(default=(), compare=False, repr=False)
    caution: str | None = None
    yield_basis: str | None = None
    aliases: tuple[str, ...] = ()
    has_packaged_caution: bool = field(default=False, compare=False, repr=False)

    @property
    def has_requested_k(self) -> bool:
        """Whether a request has put other conditions in place of the definition's."""
        return self.conditions != self.as_defined.conditions

    @property
    def own_wording(self) -> dict[str, tuple[str, ...]]:
        """The paragraphs that the definition brings itself, by key."""
        disclaimer = (self.disclaimer,) if self.disclaimer else ()
        return {"assumptions": self.assumptions, "notes": self.notes, "disclaimer": disclaimer}

    def worded_as(self, other: "Material") -> "Material":
        """Return this material with the other's assumptions, notes and disclaimer."""
        return replace(
            self, assumptions=other.assumptions, notes=other.notes, disclaimer=other.disclaimer
        )

    @property
    def as_defined(self) -> "Material":
        """The material without the options of a request."""
        return self.varied_from or self

    def has_strength_for(self, thread: Thread) -> bool:
        """Whether some band of the yield strength reaches this size."""
        largest = self.yield_strength[-1].up_to
        return largest is None or thread.diameter.inches <= largest.inches


def band_index(bands: Iterable[Band], thread: Thread) -> int:
    """Return the index of the band that holds the thread. Strength is never extrapolated."""
    last = None
    for index, band in enumerate(bands):
        if band.up_to is None or thread.diameter.inches <= band.up_to.inches:
            return index
        last = band.up_to
    raise ValueError(
        f"{thread} is above the last strength band, which ends at {last}. "
        "Leave the size out, or add a band for it to yield_strength."
    )


def check_preload(method: Method, bands: tuple[Band, ...], sizes: Iterable[Thread]) -> None:
    """Refuse a bolt stress that is above the yield strength of any of the sizes."""
    stress = method.bolt_stress
    if stress is None:
        return
    for size in sizes:
        strength = bands[band_index(bands, size)].strength
        if stress.psi > strength.psi:
            raise ValueError(
                f"a preload of {stress} is above the yield strength of {size}, {strength}. "
                "Use a lower one."
            )


def overlapping(
    first: tuple[Band, ...], second: tuple[Band, ...]
) -> list[tuple[Strength, Strength]]:
    """Return the pairs of strengths, one from each list, that hold at some diameter together."""
    pairs = []
    for low, high, one in _spans(first):
        for other_low, other_high, other in _spans(second):
            if max(low, other_low) < min(high, other_high):
                pairs.append((one, other))
    return pairs


def _spans(bands: tuple[Band, ...]) -> Iterator[tuple[Fraction, Fraction, Strength]]:
    """Yield the diameters in inches between which each band holds, and its strength."""
    low = Fraction(0)
    for band in bands:
        high = band.up_to.inches if band.up_to else 2 * LARGEST
        yield low, high, band.strength
        low = high

"""The rules that turn a strength into a clamp load."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from generator.datasheet.engineering.figures import percent
from generator.datasheet.engineering.handbook import HANDBOOK_AREAS
from generator.datasheet.engineering.quantities import (
    Strength,
    parse_number,
    parse_share,
    parse_strength,
    split_unit,
)
from generator.datasheet.engineering.sizes import parse_size
from generator.datasheet.engineering.threads import Thread
from generator.errors import did_you_mean, quoted

QUARTER_INCH = Fraction(1, 4)

AreaRule = Literal["published", "handbook", "formula", "root"]
Preload = Fraction | Strength  # a share of yield, or a bolt stress

_OF_YIELD = r"(?i)(?<=%) ?(of )?(the )?yield( strength)?$"  # which may follow a percentage
_LISTED_AREAS = {
    "handbook": HANDBOOK_AREAS,
    # The published sheets print 1.5800 for this size, where handbooks have 1.581.
    "published": HANDBOOK_AREAS | {parse_size("1 1/2-12")[0]: Fraction("1.58")},
}


@dataclass(frozen=True)
class Method:
    """Which area a calculation uses, and which shares of the yield load it takes."""

    proof: Fraction  # share of the yield load
    clamp: Fraction  # share of the proof load
    area: AreaRule
    small_proof: Fraction | None = None  # where it differs up to 1/4 in
    preload: Preload | None = None  # sets the clamp load, with no proof load between

    def with_preload(self, preload: Preload) -> "Method":
        """Return this method with a set preload. Its proof load is then the whole yield load."""
        share = preload if isinstance(preload, Fraction) else Fraction(1)
        return Method(Fraction(1), share, self.area, preload=preload)

    @property
    def bolt_stress(self) -> Strength | None:
        """The preload, if it is given as a stress and not as a share of yield."""
        return self.preload if isinstance(self.preload, Strength) else None

    def proof_share(self, thread: Thread) -> Fraction:
        """Return the share of the yield load that is this size's proof load."""
        if self.small_proof and thread.diameter.inches <= QUARTER_INCH:
            return self.small_proof
        return self.proof

    def listed_area(self, thread: Thread) -> Fraction | None:
        """Return the size's area in in² from the handbook, or None where an equation serves."""
        return _LISTED_AREAS.get(self.area, {}).get(thread)

    def area_of(self, thread: Thread) -> Fraction:
        """Return the area in in² that this size's loads are computed from."""
        if self.area == "root":
            return thread.root_area
        return self.listed_area(thread) or thread.formula_area

    @property
    def name(self) -> str | None:
        """Its name, if it is one of the named methods."""
        for name, method in METHODS.items():
            if method == self:
                return name
        return None

    @property
    def shares(self) -> dict[str, str]:
        """Its shares under a definition's keys. The published shares need none."""
        if isinstance(self.preload, Strength):
            return {"preload": str(self.preload)}
        if self.preload:
            return {"preload": percent(self.preload)}
        if self.small_proof:
            return {}
        return {"proof": percent(self.proof), "clamp": percent(self.clamp)}

    def __str__(self) -> str:
        if self.name:
            return self.name
        shares = [f"{key} {share}" for key, share in self.shares.items()]
        return f"{', '.join(shares) or 'published shares'}, {self.area} areas"


PUBLISHED = Method(Fraction("0.92"), Fraction("0.75"), "published", small_proof=Fraction("0.90"))
STATED = Method(Fraction("0.90"), Fraction("0.75"), "formula")
METHODS = {"published": PUBLISHED, "stated": STATED}


def parse_method(text: str) -> Method:
    """Return the method of this name."""
    if text.lower() not in METHODS:
        raise ValueError(f"unknown method {quoted(text)}. {did_you_mean(text, METHODS)}")
    return METHODS[text.lower()]


def parse_preload(text: str) -> Preload:
    """Read a share of yield, as in `50%` or `50% of yield`, or a stress, as in `30 ksi`."""
    text = re.sub(_OF_YIELD, "", text)
    digits, unit = split_unit(text)
    if not unit:
        raise ValueError(
            f"{quoted(text)} is not a preload. Give a share of yield, as in '50%', "
            "or a bolt stress, as in '30 ksi'."
        )
    if unit != "%":
        return parse_strength(text)
    if parse_number(digits) > 100:
        raise ValueError(f"a preload of {text} is above yield. Use 100% at most.")
    return parse_share(text)

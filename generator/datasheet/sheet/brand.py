"""How the company's documents look."""

from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class Logo:
    """The company's logo, in the one form that every format prints."""

    image: bytes = field(repr=False)  # an upright PNG in 8-bit sRGB, with or without alpha
    aspect: float  # width over height

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        """Return the largest width and height that the logo can have within a box."""
        fitting = min(height, width / self.aspect)
        return fitting * self.aspect, fitting


class Brand(NamedTuple):
    """The company's name, heading, logo, paper and colours."""

    company: str
    heading: str
    contact: str | None
    logo: Logo | None
    page_size: str  # Letter or A4
    primary: str  # colours as RRGGBB
    tint: str

"""How the company's documents look."""

from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class Logo:
    image: bytes = field(repr=False)  # an upright PNG in 8-bit sRGB, with or without alpha
    aspect: float  # width over height

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        fitting = min(height, width / self.aspect)
        return fitting * self.aspect, fitting


class Brand(NamedTuple):
    company: str
    heading: str
    contact: str | None
    logo: Logo | None
    page_size: str  # Letter or A4
    primary: str  # colours as RRGGBB
    tint: str

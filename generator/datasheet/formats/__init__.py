"""Renderers turn a decided document into the bytes of a file, by layout alone.

A format's library is imported only when that format is wanted. Lengths are added with math.fsum,
because the built-in sum rounds differently from Python 3.12 on, which would change a file's bytes.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Protocol, cast

if TYPE_CHECKING:
    from generator.catalog.catalog import Catalog
    from generator.datasheet.sheet.sheet import Sheet
    from generator.orders.schedule.schedule import Schedule

FORMATS = {"pdf": "pdf", "xlsx": "excel", "md": "markdown", "html": "html"}  # extension: module
DEFAULT_FORMATS = "pdf", "xlsx", "md"


class Renderer(Protocol):
    """The functions that each format's module provides."""

    def render_sheet(self, sheet: "Sheet") -> bytes:
        """Return the file of one material's datasheet."""

    def render_catalog(self, catalog: "Catalog") -> bytes:
        """Return the file that indexes several sheets."""

    def render_schedule(self, schedule: "Schedule") -> bytes:
        """Return the file with the torques for a customer's order, followed by their sheets."""


def renderer(format: str) -> Renderer:
    """Import and return the module that writes files with this extension."""
    return cast(Renderer, import_module(f"{__name__}.{FORMATS[format]}"))

"""Sheet to bytes. A format's library is imported only when that format is wanted.

Lengths are added with math.fsum: the built-in sum rounds differently from Python 3.12 on, which
would change a file's bytes.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Protocol, cast

if TYPE_CHECKING:
    from generator.documents.catalog import Catalog
    from generator.documents.sheet import Sheet

FORMATS = {"pdf": "pdf", "xlsx": "excel", "md": "markdown", "html": "html"}  # extension: module
DEFAULT_FORMATS = "pdf", "xlsx", "md"


class Renderer(Protocol):
    def render_sheet(self, sheet: "Sheet") -> bytes: ...

    def render_catalog(self, catalog: "Catalog") -> bytes: ...


def renderer(format: str) -> Renderer:
    return cast(Renderer, import_module(f"{__name__}.{FORMATS[format]}"))

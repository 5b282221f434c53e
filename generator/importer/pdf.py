"""A PDF's text in reading order, with a tab or a blank line between cells."""

import io
import re
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING

from generator import limits
from generator.errors import TorquesheetError, error

if TYPE_CHECKING:
    from pypdf import PageObject

_MOST_PAGES = 100
_MOST_DRAWING = 2 * limits.MB


def pdf_text(data: bytes, path: Path) -> str:
    from pypdf import PdfReader

    try:
        reader = PdfReader(io.BytesIO(data))
        pages = reader.pages
        sizes = (len(drawn.get_data()) for page in pages if (drawn := page.get_contents()))
        if len(pages) > _MOST_PAGES or any(size > _MOST_DRAWING for size in accumulate(sizes)):
            raise error("is not a torque sheet: it is far too long. Give one sheet a file.", path)
        ours = reader.metadata and reader.metadata.creator == "torquesheet"
        return "\n".join(map(_as_drawn if ours else _as_placed, pages))
    except TorquesheetError:
        raise
    except Exception:  # pypdf raises all kinds on a damaged file
        raise error("is not a readable PDF. Save it again, without a password.", path) from None


def _as_placed(page: "PageObject") -> str:
    """By position, since a spreadsheet program draws its cells in any order."""
    text = page.extract_text(extraction_mode="layout") if "/Contents" in page else ""
    text = text if text.strip() else page.extract_text()  # layout mode does not look into forms
    return re.sub(" {2,}", "\t", re.sub(r"(?m)(^.{0,200}  )?\bPage +\d+( +of +\d+)? *$", "", text))


def _as_drawn(page: "PageObject") -> str:
    """Our own PDFs draw one text object a cell, in reading order, so wrapped cells stay whole."""
    parts: list[str] = []
    in_footer = False

    def operator(name: bytes, *_: object) -> None:
        nonlocal in_footer
        if name in (b"BMC", b"EMC"):
            in_footer = name == b"BMC"
        elif name == b"ET":
            parts.append("\0")

    def text(shown: str, *_: object) -> None:
        parts.append("" if in_footer else shown)

    page.extract_text(visitor_operand_after=operator, visitor_text=text)
    return "\n\n".join(" ".join(cell.split()) for cell in "".join(parts).split("\0"))

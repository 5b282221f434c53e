"""The text of each page of a PDF, and what else stands on it."""

import hashlib
import io
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pypdf import PageObject, PdfReader
from pypdf.errors import LimitReachedError

from generator import limits
from generator.errors import TorquesheetError, error
from generator.extract.text import ordinary, shortened

logging.getLogger("pypdf").addHandler(logging.NullHandler())  # its remarks are not for users

_SILENT_ANNOTATIONS = {"/Link", "/Popup"}
_TOO_MUCH = "draws far more than a page of text does. Split it, or copy its text."


class PdfPage(NamedTuple):
    """What one page holds."""

    laid_out: str  # each line as it stands on the page
    in_order: str  # as it was written, so that a wrapped cell stays in one piece
    pictures: list[str]  # a digest of each
    notes: list[str]  # the words of each comment, stamp and field, or else its kind


class Pdf(NamedTuple):
    """The pages of a PDF, and the names of the files that are attached to it."""

    pages: list[PdfPage]
    attachments: list[str]


def read_pdf(data: bytes, path: Path) -> Pdf:
    """Return what a PDF holds. One that is damaged, locked, scanned or too long is an error."""
    try:
        reader = PdfReader(io.BytesIO(data))
        _check_limits(reader, path)
        pdf = Pdf([_page(page) for page in reader.pages], list(reader.attachments))
    except TorquesheetError:
        raise
    except LimitReachedError:
        raise error(_TOO_MUCH, path) from None
    except Exception:  # pypdf raises all kinds on a damaged file
        raise error("is not a readable PDF. Save it again, without a password.", path) from None
    if not any(page.laid_out.strip() for page in pdf.pages):
        raise error("is a scan or a picture, or its text cannot be read. Ask for the text.", path)
    return pdf


def _check_limits(reader: PdfReader, path: Path) -> None:
    is_ours = reader.metadata is not None and reader.metadata.creator == "torquesheet"
    most = limits.PAGES_OF_OURS if is_ours else limits.PAGES
    if len(reader.pages) > most:
        raise error(f"has over {most:,} pages, which is the limit. Split it.", path)
    for page in reader.pages:
        drawing = page.get_contents()  # which pypdf makes false even where it draws something
        if drawing is not None and len(drawing.get_data()) > limits.PAGE_BYTES:
            raise error(_TOO_MUCH, path)


def _page(page: PageObject) -> PdfPage:
    laid_out = ""
    if page.get_contents() is not None:
        laid_out = page.extract_text(extraction_mode="layout", layout_mode_strip_rotated=False)
    pictures = [hashlib.sha256(each.data or b"").hexdigest()[:8] for each in page.images]
    return PdfPage(ordinary(laid_out), ordinary(page.extract_text()), pictures, list(_notes(page)))


def _notes(page: PageObject) -> Iterator[str]:
    if list(page.cropbox) != list(page.mediabox):
        yield "the page is cropped"
    for reference in page.annotations or ():
        note = reference.get_object()
        if note.get("/Subtype") not in _SILENT_ANNOTATIONS:
            key = next(key for key in ("/Contents", "/V", "/Name", "/Subtype") if note.get(key))
            yield shortened(str(note[key]).removeprefix("/"))

"""The embedded fonts, and which characters they can print."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from generator.errors import error
from generator.files.project import Templates


@dataclass(frozen=True)
class Fonts:
    regular: TTFont
    bold: TTFont
    italic: TTFont
    characters: frozenset[str]

    def check(self, text: str) -> None:
        """ReportLab would drop a missing character without a word."""
        if not self.characters.issuperset(text):
            lacking = dict.fromkeys(c for c in text if c not in self.characters)
            names = ", ".join(
                f"{c!r} (U+{ord(c):04X} {unicodedata.name(c, 'unnamed')})"
                for c in list(lacking)[:5]
            )
            raise ValueError(f"the PDF font cannot print {names}. Write it another way.")


def load_fonts(templates: Templates) -> Fonts:
    faces = "Regular", "Bold", "Italic"
    return _load(*(templates.path(f"fonts/LiberationSans-{face}.ttf") for face in faces))


@cache
def _load(*paths: Path) -> Fonts:
    regular, bold, italic = fonts = [_font(path) for path in paths]
    shared = set.intersection(*(set(font.face.charToGlyph) for font in fonts))
    # Right-to-left letters have glyphs, but would be drawn backwards.
    characters = (c for c in map(chr, shared) if unicodedata.bidirectional(c) not in ("R", "AL"))
    return Fonts(regular, bold, italic, frozenset(characters))


def _font(path: Path) -> TTFont:
    try:
        font = TTFont(str(path), str(path), asciiReadable=False, shapable=False)
    except Exception:  # ReportLab raises all kinds on a damaged file
        raise error("is not a TrueType font. Delete it to use the standard one.", path) from None
    registerFont(font)
    return font

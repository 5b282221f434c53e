"""The PDF's fonts: which characters they can print, and their names in ReportLab."""

import hashlib
import io
import threading
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import groupby
from math import fsum
from pathlib import Path
from typing import Any, NamedTuple

from reportlab.pdfbase.pdfmetrics import registerFont, registerFontFamily, stringWidth
from reportlab.pdfbase.ttfonts import TTFont

from generator.errors import Problem, error
from generator.files.project import Templates

_STANDARD = [f"fonts/LiberationSans-{face}.ttf" for face in ("Regular", "Bold", "Italic")]
_FONT_SUFFIXES = ".ttf", ".ttc", ".otf"
_REGISTERING = threading.Lock()

# The blocks of Unicode whose characters change their shape or their order with their neighbours.
_SHAPED = [
    (0x0900, 0x109F),  # the scripts of India and Sri Lanka, Thai, Lao, Tibetan and Myanmar
    (0x1100, 0x11FF),  # parts of Korean syllables that did not compose
    (0x1700, 0x18AF),  # the scripts of the Philippines, Khmer and Mongolian
    (0x1900, 0x1C4F),  # Limbu to Lepcha, with Tai Tham and Balinese
    (0xA800, 0xAAFF),  # Syloti Nagri to Tai Viet, with Javanese and Cham
    (0xABC0, 0xABFF),  # Meetei Mayek
    (0xD7B0, 0xD7FF),  # further parts of Korean syllables
    (0x11000, 0x11FFF),  # Brahmi and its further descendants
    (0x1F1E6, 0x1F1FF),  # the letters that pair up into flags
    (0x1F3FB, 0x1F3FF),  # the skin tones of emoji
]


class _FontFile(NamedTuple):
    path: Path
    changed: int  # the time, so that a cache notices a replaced file

    @property
    def is_bold(self) -> bool:
        """Whether its file's name says that it is bold."""
        return "bold" in self.path.name.lower()


class Face(NamedTuple):
    """One TrueType font."""

    name: str  # under which ReportLab knows it
    characters: frozenset[str]  # that it has a glyph for


class FontStack:
    """A face, and the further ones that fill in for the characters that it lacks."""

    def __init__(self, standard: _FontFile, further: Iterable[_FontFile]) -> None:
        face = _read_face(standard)
        if not face:
            raise error("is not a TrueType font. Delete it to use the standard one.", standard.path)
        self.face, self.name = face, face.name
        # Those of the same weight are tried first.
        self._further = sorted(further, key=lambda file: file.is_bold != standard.is_bold)

    def face_for(self, character: str) -> Face | None:
        """Return the first face that has a glyph for the character, or None if none has."""
        if character in self.face.characters:
            return self.face
        for file in self._further:
            face = _read_face(file)
            if face and character in face.characters:
                return face
        return None

    def name_for(self, character: str) -> str:
        """Return the name of the font that prints the character."""
        return (self.face_for(character) or self.face).name

    def width(self, text: str, size: float) -> float:
        """Return how wide the text is on one line."""
        runs = groupby(text, self.name_for)
        return fsum(stringWidth("".join(run), name, size) for name, run in runs)


class Fonts:
    """A project's regular, bold and italic font. Text must be printable in all three."""

    def __init__(self, standard: tuple[_FontFile, ...], further: tuple[_FontFile, ...]) -> None:
        self._standard, self._further = standard, further
        self._printable: set[str] = set()  # grows as characters are met
        self.regular, self.bold, self.italic = (FontStack(file, further) for file in standard)

    @property
    def warnings(self) -> list[Problem]:
        """A warning for each variable font, of which only the default weight can be printed."""
        message = (
            "is a variable font, so the PDF has only its default weight, which may be very thin. "
            "Use its static Regular and Bold files instead."
        )
        variable = filter(_is_variable, [*self._standard, *self._further])
        return [Problem(message, file.path).as_warning() for file in variable]

    def lacking(self, text: str) -> list[str]:
        """Return the characters of the text that have no glyph, or that would be drawn wrongly."""
        if self._printable.issuperset(text):
            return []
        lacking = []
        stacks = self.regular, self.bold, self.italic
        for character in dict.fromkeys(text):
            has_glyph = all(stack.face_for(character) for stack in stacks)
            if has_glyph and not _is_drawn_wrongly(character):
                self._printable.add(character)
            else:
                lacking.append(character)
        return lacking

    def can_print(self, text: str) -> bool:
        """Whether every character of the text would be drawn as it should be."""
        return not self.lacking(text)

    def check(self, text: str) -> None:
        """Raise a ValueError that names the fix, if the text cannot be printed."""
        if not self.can_print(text):
            raise ValueError(self.complaint(text))

    def complaint(self, text: str) -> str:
        """Say which characters of a text cannot be printed, and name the fix."""
        lacking = self.lacking(text)
        names = ", ".join(map(_described, lacking[:5]))
        fix = "Write it another way"
        if not any(map(_is_drawn_wrongly, lacking)):
            fix += ", or put a TrueType font that has it in templates/fonts/"
            unusable = [file.path.name for file in self._further if not _read_face(file)]
            if unusable:
                fix += f" ({', '.join(unusable)}: not TrueType, or not free to embed)"
        return f"the PDF font cannot print {names}. {fix}."


def load_fonts(templates: Templates) -> Fonts:
    """Return the standard fonts, backed by any further ones in the project's templates/fonts/."""
    standard = list(map(templates.path, _STANDARD))
    further = []
    for name, path in templates.own.items():
        if name.startswith("fonts/") and name.endswith(_FONT_SUFFIXES) and path not in standard:
            further.append(path)
    return _cached_fonts(tuple(map(_font_file, standard)), tuple(map(_font_file, further)))


_cached_fonts = lru_cache(maxsize=4)(Fonts)


def _font_file(path: Path) -> _FontFile:
    return _FontFile(path, path.stat().st_mtime_ns if path.exists() else 0)


@lru_cache(maxsize=32)
def _read_face(file: _FontFile) -> Face | None:
    try:
        with _REGISTERING:
            return _registered(file.path.read_bytes())
    except Exception:  # ReportLab raises all kinds on a damaged file
        return None


@cache
def _registered(data: bytes) -> Face:
    """Register a font once in a process, under a name of ours that its content decides.

    ReportLab takes two fonts whose faces have one name for the same, so the face is renamed too.
    """
    digest = hashlib.sha256(data).hexdigest()[:12]
    name = f"torquesheet-{digest}"
    font: Any = TTFont(name, io.BytesIO(data))
    font.face.name += f"-{digest}".encode()
    registerFont(font)
    registerFontFamily(name)
    glyphs = font.face.charToGlyph.items()
    return Face(name, frozenset(chr(code) for code, glyph in glyphs if glyph))


@lru_cache(maxsize=32)
def _is_variable(file: _FontFile) -> bool:
    """Whether a font has a table of variations. Only its list of tables is read, for speed."""
    try:
        with file.path.open("rb") as font:
            if font.read(4) == b"ttcf":  # a collection, of which the first font is used
                font.seek(12)
                font.seek(int.from_bytes(font.read(4)) + 4)
            table_count = int.from_bytes(font.read(2))
            font.read(6)
            table_names = [font.read(16)[:4] for _ in range(table_count)]
    except OSError:
        return False
    return b"fvar" in table_names


def _is_drawn_wrongly(character: str) -> bool:
    """Whether a character would come out wrong among others, even if it has a glyph.

    ReportLab draws glyphs one by one, from left to right. It cannot reorder or join letters, nor
    place a mark on a letter. Users' text is composed first, so é is one character and no mark.
    """
    category = unicodedata.category(character)
    is_right_to_left = unicodedata.bidirectional(character) in ("R", "AL")
    is_mark_or_joiner = category in ("Mn", "Mc", "Me", "Cf")
    if is_right_to_left or is_mark_or_joiner:
        return True
    stands_alone = category in ("Nd", "Sc")  # digits and currency signs, such as the baht's
    return not stands_alone and any(first <= ord(character) <= last for first, last in _SHAPED)


def _described(character: str) -> str:
    return f"{character!r} (U+{ord(character):04X} {unicodedata.name(character, 'unnamed')})"

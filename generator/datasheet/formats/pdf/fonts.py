"""The PDF's fonts: which characters they can print, and how the used ones are embedded."""

import hashlib
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from math import fsum
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

from generator.datasheet.formats.pdf.reportlab_internals import Face, PdfFile, escaped, stream
from generator.errors import Problem, error
from generator.files.project import Templates

_STANDARD = [f"fonts/LiberationSans-{face}.ttf" for face in ("Regular", "Bold", "Italic")]
_FONT_SUFFIXES = ".ttf", ".ttc", ".otf"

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

# A subset has 256 codes. ASCII keeps its own, and other characters get the rest.
_ASCII_CODES, _OTHER_CODES = 128, 128
_FIRST_PRINTABLE_CODE = 32
_UNUSED = "\0"


class _FontFile(NamedTuple):
    path: Path
    changed: int  # the time, so that a cache notices a replaced file

    @property
    def is_bold(self) -> bool:
        """Whether its file's name says that it is bold."""
        return "bold" in self.path.name.lower()


class FontStack:
    """A face, and the further ones that fill in for the characters that it lacks."""

    def __init__(self, standard: _FontFile, further: Iterable[_FontFile]) -> None:
        face = _read_face(standard)
        if not face:
            raise error("is not a TrueType font. Delete it to use the standard one.", standard.path)
        self.face = face
        # Those of the same weight are tried first.
        self._further = sorted(further, key=lambda file: file.is_bold != standard.is_bold)
        self.has_all_ascii = all(chr(code) in face.widths for code in range(32, 127))

    def face_for(self, character: str) -> Face | None:
        """Return the first face that has a glyph for the character, or None if none has."""
        if character in self.face.widths:
            return self.face
        for file in self._further:
            face = _read_face(file)
            if face and character in face.widths:
                return face
        return None

    def width(self, text: str) -> float:
        """Return the text's width in thousandths of the type size."""
        try:
            return fsum(map(self.face.widths.__getitem__, text))
        except KeyError:
            return fsum(map(self._character_width, text))

    def _character_width(self, character: str) -> float:
        face = self.face_for(character)
        return face.widths[character] if face else 0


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
        lacking = self.lacking(text)
        if not lacking:
            return
        names = ", ".join(map(_described, lacking[:5]))
        fix = "Write it another way"
        if not any(map(_is_drawn_wrongly, lacking)):
            fix += ", or put a TrueType font that has it in templates/fonts/"
            unusable = [file.path.name for file in self._further if not _read_face(file)]
            if unusable:
                fix += f" ({', '.join(unusable)}: not TrueType, or not free to embed)"
        raise ValueError(f"the PDF font cannot print {names}. {fix}.")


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
        return Face(file.path.read_bytes())
    except Exception:  # ReportLab raises all kinds on a damaged file
        return None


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

    We draw one glyph after another, from left to right. That cannot reorder or join letters, nor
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


class _Glyph(NamedTuple):
    subset: str  # its name in a page's resources, as in F1
    code: str


class Subsets:
    """The parts of the fonts that a document uses, and the codes that its text is written in."""

    def __init__(self, texts: Iterable[tuple[FontStack, str]]) -> None:
        self._subsets: dict[str, tuple[Face, str]] = {}  # by name, with characters in code order
        self._glyphs: dict[tuple[Face, str], _Glyph] = {}  # by face and character
        self._ascii_subsets: dict[Face, str] = {}
        for face, characters in _characters_by_face(texts).items():
            for subset in _in_code_order(characters):
                name = f"F{len(self._subsets) + 1}"
                self._subsets[name] = face, subset
                self._ascii_subsets.setdefault(face, name)
                for code, character in enumerate(subset):
                    if character != _UNUSED:
                        self._glyphs[face, character] = _Glyph(name, chr(code))

    def encoded(self, font: FontStack, text: str) -> list[tuple[str, str]]:
        """Return the text in runs, each with its subset's name and the contents of a PDF string."""
        if text.isascii() and font.has_all_ascii:
            return [(self._ascii_subsets[font.face], escaped(text))]
        glyphs = [self._glyphs[font.face_for(each) or font.face, each] for each in text]
        runs = []
        for name, run in groupby(glyphs, lambda glyph: glyph.subset):
            codes = "".join(glyph.code for glyph in run)
            runs.append((name, escaped(codes)))
        return runs

    def write(self, file: PdfFile) -> str:
        """Embed each subset in the file, and return the entries of a page's font resources."""
        entries = []
        for name, (face, subset) in self._subsets.items():
            entries.append(f"/{name} {_embed(file, face, subset)}")
        return "".join(entries)


def _characters_by_face(texts: Iterable[tuple[FontStack, str]]) -> dict[Face, set[str]]:
    by_font: dict[FontStack, set[str]] = {}
    for font, text in texts:
        by_font.setdefault(font, set()).update(text)
    by_face: dict[Face, set[str]] = {font.face: set() for font in by_font}
    for font, characters in by_font.items():
        for character in sorted(characters):
            face = font.face_for(character) or font.face
            by_face.setdefault(face, set()).add(character)
    return by_face


def _in_code_order(characters: set[str]) -> list[str]:
    """Divide a face's characters into subsets, in each of which a position is a code."""
    ascii_part = [_UNUSED] * _ASCII_CODES
    others = ""
    for character in sorted(characters):
        if character.isascii():
            ascii_part[ord(character)] = character
        else:
            others += character
    subsets = ["".join(ascii_part) + others[:_OTHER_CODES]]
    for start in range(_OTHER_CODES, len(others), _OTHER_CODES):
        subsets.append(_UNUSED * _ASCII_CODES + others[start : start + _OTHER_CODES])
    return subsets


class _EmbeddedFont(NamedTuple):
    name: str
    widths: str
    program: bytes
    to_unicode: bytes


def _embed(file: PdfFile, face: Face, subset: str) -> str:
    font = _embedded_font(face, subset)
    descriptor = file.add(
        f"<</Type/FontDescriptor/FontName/{font.name}/Flags 4{face.metrics}"
        f"/FontFile2 {file.add(font.program)}>>"
    )
    return file.add(
        f"<</Type/Font/Subtype/TrueType/BaseFont/{font.name}"
        f"/FirstChar {_FIRST_PRINTABLE_CODE}/LastChar {len(subset) - 1}/Widths[{font.widths}]"
        f"/FontDescriptor {descriptor}/ToUnicode {file.add(font.to_unicode)}>>"
    )


@lru_cache(maxsize=48)
def _embedded_font(face: Face, subset: str) -> _EmbeddedFont:
    """Return a subset's parts. They are cached, as most sheets use the same characters."""
    digest = hashlib.sha256(subset.encode()).digest()
    prefix = "".join(ascii_uppercase[byte % 26] for byte in digest[:6])  # a subset's name needs one
    widths = [face.widths.get(each, face.missing_width) for each in subset[_FIRST_PRINTABLE_CODE:]]
    program = face.subset(subset)
    return _EmbeddedFont(
        name=f"{prefix}+{face.name}",
        widths=" ".join(f"{width:.5g}" for width in widths),
        program=stream(program, f"/Length1 {len(program)}"),
        to_unicode=stream(_to_unicode(subset).encode()),
    )


def _to_unicode(subset: str) -> str:
    """Return the table from codes back to characters, by which text is copied and read aloud."""
    pairs = []
    for code, character in enumerate(subset):
        if character != _UNUSED:
            pairs.append(f"<{code:02X}> <{character.encode('utf-16-be').hex().upper()}>")
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange\n<00> <FF>\nendcodespacerange",
    ]
    for start in range(0, len(pairs), 100):  # a block holds 100 at most
        block = pairs[start : start + 100]
        lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
    lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
    return "\n".join(lines)

"""The fonts, and which characters they can print."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from math import fsum
from pathlib import Path

from generator.errors import error
from generator.files.project import Templates
from generator.renderers.pdf.internals import Face

_STANDARD = [f"fonts/LiberationSans-{face}.ttf" for face in ("Regular", "Bold", "Italic")]
_FONT_SUFFIXES = ".ttf", ".ttc", ".otf"

FontFile = tuple[Path, int]  # with the time that it last changed


class Font:
    """A face, and the further ones that fill in for the characters that it lacks."""

    def __init__(self, face: Face, further: list[FontFile]) -> None:
        self.face, self._further = face, further
        self.is_whole_for_ascii = all(chr(code) in face.widths for code in range(32, 127))

    def face_for(self, character: str) -> Face | None:
        if character in self.face.widths:
            return self.face
        faces = filter(None, map(_face, self._further))
        return next((face for face in faces if character in face.widths), None)

    def width(self, text: str) -> float:
        """In thousandths of the type size."""
        try:
            return fsum(map(self.face.widths.__getitem__, text))
        except KeyError:
            return fsum((self.face_for(c) or self.face).widths.get(c, 0) for c in text)


class Fonts:
    def __init__(self, standard: tuple[FontFile, ...], further: tuple[FontFile, ...]) -> None:
        self._further = further
        self._printable: set[str] = set()  # grows as characters are met
        self.regular, self.bold, self.italic = (
            Font(_standard_face(file), sorted(further, key=lambda x: _is_bold(x) != _is_bold(file)))
            for file in standard
        )

    def lacking(self, text: str) -> Iterator[str]:
        """Right-to-left letters may have glyphs, but would be drawn backwards."""
        for c in () if self._printable.issuperset(text) else dict.fromkeys(text):
            has_glyph = all(font.face_for(c) for font in (self.regular, self.bold, self.italic))
            if has_glyph and not _right_to_left(c):
                self._printable.add(c)
            else:
                yield c

    def can_print(self, text: str) -> bool:
        return not any(self.lacking(text))

    def check(self, text: str) -> None:
        if not (lacking := list(self.lacking(text))):
            return
        names = (f"{c!r} (U+{ord(c):04X} {unicodedata.name(c, 'unnamed')})" for c in lacking[:5])
        fix = "Write it another way"
        if not any(map(_right_to_left, lacking)):
            fix += ", or put a TrueType font that has it in templates/fonts/"
            if unusable := [file[0].name for file in self._further if not _face(file)]:
                fix += f" ({', '.join(unusable)}: not TrueType, or not free to embed)"
        raise ValueError(f"the PDF font cannot print {', '.join(names)}. {fix}.")


def load_fonts(templates: Templates) -> Fonts:
    standard = list(map(templates.path, _STANDARD))
    further = [
        path
        for name, path in templates.own.items()
        if name.startswith("fonts/") and name.endswith(_FONT_SUFFIXES) and path not in standard
    ]
    return _fonts(tuple(map(_dated, standard)), tuple(map(_dated, further)))


_fonts = lru_cache(maxsize=4)(Fonts)


def _dated(path: Path) -> FontFile:
    return path, path.stat().st_mtime_ns if path.exists() else 0


@lru_cache(maxsize=32)
def _face(file: FontFile) -> Face | None:
    try:
        return Face(file[0].read_bytes())
    except Exception:  # ReportLab raises all kinds on a damaged file
        return None


def _standard_face(file: FontFile) -> Face:
    if face := _face(file):
        return face
    raise error("is not a TrueType font. Delete it to use the standard one.", file[0])


def _is_bold(file: FontFile) -> bool:
    return "bold" in file[0].name.lower()


def _right_to_left(character: str) -> bool:
    return unicodedata.bidirectional(character) in ("R", "AL")

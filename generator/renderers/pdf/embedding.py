"""The parts of the fonts that a document uses, and the codes that its text is written in."""

import hashlib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby

from generator.renderers.pdf.fonts import Font
from generator.renderers.pdf.internals import Face, PdfFile, escaped, stream

_ASCII, _MORE = 128, 128  # ASCII keeps its codes; a subset has so many for other characters
_UNUSED = "\0"


class Subsets:
    def __init__(self, texts: Iterable[tuple[Font, str]]) -> None:
        by_font: dict[Font, set[str]] = {}
        for font, text in texts:
            by_font.setdefault(font, set()).update(text)
        by_face: dict[Face, set[str]] = {font.face: set() for font in by_font}
        for font, characters in by_font.items():
            for each in sorted(characters):
                by_face.setdefault(font.face_for(each) or font.face, set()).add(each)
        self._subsets: dict[str, tuple[Face, str]] = {}  # by name in a page's resources
        self._codes: dict[tuple[Face, str], tuple[str, str]] = {}  # a character's subset and code
        self._first: dict[Face, str] = {}
        for face, characters in by_face.items():
            for subset in _in_code_order(characters):
                self._subsets[name := f"F{len(self._subsets) + 1}"] = face, subset
                self._first.setdefault(face, name)
                self._codes |= {(face, c): (name, chr(code)) for code, c in enumerate(subset)}

    def encoded(self, font: Font, text: str) -> list[tuple[str, str]]:
        """Runs of a subset's name and a string's contents."""
        if text.isascii() and font.is_whole_for_ascii:
            return [(self._first[font.face], escaped(text))]
        codes = (self._codes[font.face_for(c) or font.face, c] for c in text)
        runs = groupby(codes, lambda code: code[0])
        return [(name, escaped("".join(code for _, code in run))) for name, run in runs]

    def write(self, file: PdfFile) -> str:
        """Returns the entries of a page's font resources."""
        return "".join(f"/{name} {_write(file, *each)}" for name, each in self._subsets.items())


def _in_code_order(characters: set[str]) -> Iterator[str]:
    first = "".join(c if c in characters else _UNUSED for c in map(chr, range(_ASCII)))
    more = "".join(sorted(c for c in characters if not c.isascii()))
    yield first + more[:_MORE]
    for start in range(_MORE, len(more), _MORE):
        yield _UNUSED * _ASCII + more[start : start + _MORE]


def _write(file: PdfFile, face: Face, subset: str) -> str:
    name, widths, program, to_unicode = _parts(face, subset)
    descriptor = file.add(
        f"<</Type/FontDescriptor/FontName/{name}/Flags 4{face.metrics}"
        f"/FontFile2 {file.add(program)}>>"
    )
    return file.add(
        f"<</Type/Font/Subtype/TrueType/BaseFont/{name}/FirstChar 32/LastChar {len(subset) - 1}"
        f"/Widths[{widths}]/FontDescriptor {descriptor}/ToUnicode {file.add(to_unicode)}>>"
    )


@lru_cache(maxsize=48)
def _parts(face: Face, subset: str) -> tuple[str, str, bytes, bytes]:
    """Sheets mostly use the same characters, so these are worth keeping."""
    tag = "".join(
        chr(ord("A") + byte % 26) for byte in hashlib.sha256(subset.encode()).digest()[:6]
    )
    widths = " ".join(f"{face.widths.get(c, face.missing_width):.5g}" for c in subset[32:])
    program = face.subset(subset)
    pairs = [
        f"<{code:02X}> <{c.encode('utf-16-be').hex().upper()}>"
        for code, c in enumerate(subset)
        if c != _UNUSED
    ]
    blocks = [pairs[start : start + 100] for start in range(0, len(pairs), 100)]
    to_unicode = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange\n<00> <FF>\nendcodespacerange",
        *("\n".join([f"{len(block)} beginbfchar", *block, "endbfchar"]) for block in blocks),
        "endcmap CMapName currentdict /CMap defineresource pop end end",
    ]
    return (
        f"{tag}+{face.name}",
        widths,
        stream(program, f"/Length1 {len(program)}"),
        stream("\n".join(to_unicode).encode()),
    )

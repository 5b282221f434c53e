"""How text is measured and wrapped, and the colours that the formats share.

Lengths are in points, and colours are written as RRGGBB.
"""

from collections.abc import Callable
from functools import lru_cache
from math import fsum
from unicodedata import east_asian_width

NBSP = "\u00a0"
SUBSCRIPTED = "σy"  # its second letter is printed as a subscript
INK, GREY, RULE, WHITE = "111111", "505050", "9AA3AB", "FFFFFF"
LOGO_BOX = 104, 34  # the most that a logo may be wide and high

Measure = Callable[[str], float]  # gives the width of a text

# Arial's characters in classes of like width, as a share of the type size.
_WIDTH_CLASSES = {
    0.23: "ijl'|",
    0.28: f" {NBSP}.,:;!/ftI[]",
    0.35: 'r()-"*²·',
    0.50: "cksvxyzJ",
    0.56: "abdeghnopquL0123456789#$?_",
    0.88: "mwM%",
    1.00: "W@—",
}
_WIDTHS = {each: width for width, characters in _WIDTH_CLASSES.items() for each in characters}
_BOLD_WIDENING = 1.08


@lru_cache(maxsize=4096)
def estimated_width(text: str, size: float, bold: bool = False) -> float:
    """Return about how wide the text is in Arial, without loading a font."""
    width = fsum(_WIDTHS.get(each) or _unlisted_width(each) for each in text) * size
    if bold:
        return width * _BOLD_WIDENING
    return width


def _unlisted_width(character: str) -> float:
    if east_asian_width(character) in ("W", "F"):  # wide and full-width, as in Japanese
        return 1.0
    return 0.72


def wrap(text: str, width: float, measure: Measure) -> list[str]:
    """Break text into lines at spaces and line ends, and inside a word only if it is too wide."""
    lines = []
    space = measure(" ")
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in paragraph.split(" "):
            needed = measure(word)
            if line and used + space + needed <= width:
                line, used = f"{line} {word}", used + space + needed
                continue
            if line:
                lines.append(line)
            line, used = word, needed
            if needed > width:
                *full_lines, line = _broken_word(word, width, measure)
                lines += full_lines
                used = fsum(map(measure, line))
        lines.append(line)
    return lines


def _broken_word(word: str, width: float, measure: Measure) -> list[str]:
    parts = []
    part, used = "", 0.0
    for character in word:
        needed = measure(character)
        if part and used + needed > width:
            parts.append(part)
            part, used = "", 0.0
        part += character
        used += needed
    return [*parts, part]


def without_middle(text: str, keep: int) -> str:
    """Return so many characters from each end of the text, with an ellipsis between them."""
    return f"{text[:keep].rstrip()}…{text[-keep:].lstrip()}"


def numbered(number: int, assumption: str) -> str:
    """Return an assumption after its number, which no line break can part from the first word."""
    return f"({number}){NBSP}{assumption}"


def run_in(assumptions: tuple[str, ...]) -> str:
    """Return the numbered assumptions as one paragraph."""
    return " ".join(numbered(number, text) for number, text in enumerate(assumptions, 1))


def pixels(points: float) -> int:
    """Return a picture's side in whole pixels, at 96 to the inch."""
    return max(1, round(points * 4 / 3))


def ink_on(background: str) -> str:
    """Return black or white, whichever is easier to read on the background."""
    red, green, blue = bytes.fromhex(background)
    brightness = 0.299 * red + 0.587 * green + 0.114 * blue
    if brightness > 150:
        return INK
    return WHITE


def on_paper(colour: str) -> str:
    """Return the colour, or black if it is too pale to read as text on white."""
    if ink_on(colour) == WHITE:
        return colour
    return INK


def stripe(tint: str) -> str:
    """Return the colour of a shaded row: half as strong as the tint, or an eighth of a dark one."""
    dilution = 2 if ink_on(tint) == INK else 8
    parts = [255 - (255 - part) // dilution for part in bytes.fromhex(tint)]
    return bytes(parts).hex().upper()

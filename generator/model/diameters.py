"""Nominal diameters as people write them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from generator.errors import quoted
from generator.model.threads import Diameter, inch_diameter, metric_diameter, numbered_diameter

DECIMAL = r"(?:\d{1,3}(?:\.\d{1,6})?|\.\d{1,6})"
FRACTION = r"(?:\d[ -])?\d{1,2}/\d{1,2}"
INCH_MARK = r'(?: ?(?:"|inch|in\.?))?'
SMALLEST, LARGEST = Fraction(1, 26), Fraction(6)  # inches; M1 is just above the smallest

_PLAIN = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-") | dict.fromkeys("″“”", '"') | {"⁄": "/", "×": "x", ",": "."}
)


def plain(text: str) -> str:
    """`1½″ – 6` as `1 1/2"-6`, in lower case."""
    text = re.sub("(?<![⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]++(?![/⁄])", r"^\g<0>", text)  # a footnote is no digit
    text = re.sub("(?=[¼½¾⅛⅜⅝⅞])", " ", text.translate(_PLAIN).replace("''", '"'))
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN).lower().split())
    return re.sub(r" ?([-/x]) ?", r"\1", re.sub(r"^no\.? ?", "#", text))


@lru_cache(maxsize=256)
def parse_diameter(text: str) -> Diameter:
    written = plain(text)
    if match := re.fullmatch(r"# ?(\d{1,2})", written):
        if int(match[1]) > 14:
            raise ValueError(f"there is no screw {quoted(text)}. Numbered screws end at #14.")
        return numbered_diameter(int(match[1]))
    if match := re.fullmatch(rf"m ?({DECIMAL})|({DECIMAL}) ?mm", written):
        diameter = metric_diameter(Fraction(match[1] or match[2]))
    elif match := re.fullmatch(rf"({FRACTION}|{DECIMAL}){INCH_MARK}", written):
        diameter = _inch(match[1])
    else:
        raise ValueError(f"{quoted(text)} is not a diameter. Write it as in '3/4', '#10' or 'M16'.")
    if not SMALLEST <= diameter.inches <= LARGEST:
        raise ValueError(
            f"{diameter} is outside the diameters of bolts, M1 to 6 in. "
            "Numbered screws start with #, and metric ones with M."
        )
    return diameter


def _inch(written: str) -> Diameter:
    if "/" not in written:
        inches = Fraction(written)
        number = (inches - Fraction("0.060")) / Fraction("0.013")
        if number in (0, 1, 2, 3, 4, 5, 6, 8, 10, 12):
            return numbered_diameter(int(number))
        return inch_diameter(inches)
    *whole, top, bottom = map(int, re.split("[ /-]", written))
    if not 0 < top < bottom or 64 % bottom:
        raise ValueError(
            f"{quoted(written)} is not an inch size. Use halves to 64ths, as in '1 1/4'."
        )
    return inch_diameter(sum(whole) + Fraction(top, bottom))

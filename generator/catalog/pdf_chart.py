"""The drawings of the catalog's comparison: one axis of torques, and a row for each alloy."""

from math import log10
from typing import Any

from reportlab.graphics.shapes import Circle, Drawing, Line, Polygon, Shape, String
from reportlab.platypus import Flowable

from generator.catalog.catalog import Catalog, Item
from generator.datasheet.formats.pdf.flowables import Typesetter, colour
from generator.datasheet.formats.pdf.tagging import TaggedFigure
from generator.datasheet.formats.typeset import GREY, INK, WHITE, ink_on

ROW_HEIGHT = 26

_AXIS_HEIGHT = 48
_MARGIN = 26  # at each end of the axis, for a figure that stands there
_SIZE = 8.5  # of the type
_GRID = "DADADA"
# Each size's marker: the corners of its outline, or none for a dot, and the colour inside it.
_SQUARE = (-1, -1), (1, -1), (1, 1), (-1, 1)
_TRIANGLE = (-1.25, -1), (1.25, -1), (0, 1.3)
_DIAMOND = (-1.3, 0), (0, -1.3), (1.3, 0), (0, 1.3)
_MARKERS: list[tuple[tuple[tuple[float, float], ...], str]] = [
    ((), INK),
    (_SQUARE, WHITE),
    (_TRIANGLE, INK),
    (_DIAMOND, WHITE),
    (_SQUARE, INK),
]
_MARKER_RADIUS = 2.4


class Chart:
    """A logarithmic axis that spans whole decades, and is the same on every page."""

    def __init__(self, catalog: Catalog, typesetter: Typesetter, width: float) -> None:
        self._catalog, self._width = catalog, width
        self._font = typesetter.fonts.regular
        self._on_tint = ink_on(typesetter.brand.tint)

    def axis(self) -> Flowable:
        """Return the head of the chart: what each marker stands for, and the axis."""
        catalog, drawing = self._catalog, self._drawing(_AXIS_HEIGHT)
        title = catalog.wording.sentence("comparison_axis", unit=catalog.units.torque.symbol)
        x: float = _MARGIN
        for index, size in enumerate(catalog.samples):
            drawing.add(_marker(index, x, 39))
            drawing.add(self._text(str(size), x + 7, 36, self._on_tint))
            x += self._font.width(str(size), _SIZE) + 26
        drawing.add(self._text(title, self._width / 2, 21, self._on_tint, "middle"))
        for power, number in catalog.axis_numbers.items():
            drawing.add(self._text(number, self._x_of(10**power), 8, self._on_tint, "middle"))
            drawing.add(self._upright(10**power, 5, self._on_tint))
            for step in range(2, 10) if power < catalog.decades[1] else ():
                drawing.add(self._upright(step * 10**power, 2.5, self._on_tint))
        return TaggedFigure(drawing, f"{title}, for {', '.join(map(str, catalog.samples))}")

    def row(self, item: Item) -> Flowable:
        """Return an alloy's torques. Each figure stands above its marker, and clear of the last."""
        catalog, drawing = self._catalog, self._drawing(ROW_HEIGHT)
        for power in catalog.axis_numbers:
            drawing.add(self._upright(10**power, ROW_HEIGHT, _GRID))
        free, in_words = 0.0, []
        for index, (size, torque) in enumerate(
            zip(catalog.samples, catalog.charted(item), strict=True)
        ):
            if torque:
                x = self._x_of(float(torque.value))
                start = max(free, x - self._font.width(str(torque), _SIZE) / 2)
                free = start + self._font.width(f"{torque} ", _SIZE)
                drawing.add(_marker(index, x, 7))
                drawing.add(self._text(str(torque), start, 14, INK))
                in_words.append(f"{torque} for {size}")
        gap = catalog.wording.sentence("comparison_gap")
        if not in_words:
            drawing.add(self._text(gap, _MARGIN + 4, 10, GREY))
        return TaggedFigure(drawing, ", ".join(in_words) or gap)

    def _drawing(self, height: float) -> Drawing:
        return Drawing(self._width, height, initialFontName=self._font.name)

    def _x_of(self, torque: float) -> float:
        low, high = self._catalog.decades
        return round(
            _MARGIN + (self._width - 2 * _MARGIN) * (log10(torque) - low) / (high - low), 2
        )

    def _upright(self, torque: float, height: float, ink: str) -> Line:
        x = self._x_of(torque)
        return Line(x, 0, x, height, strokeColor=colour(ink), strokeWidth=0.4)

    def _text(self, text: str, x: float, y: float, ink: str, anchor: Any = "start") -> String:
        """A drawing's text has one font, so it is the first that has its rarest character."""
        font = self._font.name_for(max(text, default=" "))
        look: dict[str, Any] = {"fontName": font, "fontSize": _SIZE, "fillColor": colour(ink)}
        return String(x, y, text, textAnchor=anchor, **look)


def _marker(index: int, x: float, y: float) -> Shape:
    corners, inside = _MARKERS[index]
    look: dict[str, Any] = {
        "fillColor": colour(inside),
        "strokeColor": colour(INK),
        "strokeWidth": 0.8,
    }
    if not corners:
        return Circle(x, y, _MARKER_RADIUS, **look)
    points = []
    for right, up in corners:
        points += [x + _MARKER_RADIUS * right, y + _MARKER_RADIUS * up]
    return Polygon(points, **look)

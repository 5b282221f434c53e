"""Follows a PDF page's drawing, to find each piece of text and what is painted around it.

pypdf gives a page's text only as one string. That tells neither where a cell ends nor whether one
text lies over another, and its work cannot be limited. So its operators are followed here.
"""

import math
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader, mult
from pypdf.generic import ContentStream
from pypdf.generic._font import Font

Matrix = list[float]

_IDENTITY = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0]
_DEEPEST_FORM = 16
_INVISIBLE = 3  # the rendering mode of the text that OCR lays over a scan
_FILLS = {b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*"}
_ENDS_OF_A_PATH = _FILLS | {b"S", b"s", b"n"}
# The operators that set one number of the text's state.
_SETTINGS = {
    b"Tc": "letter_gap",
    b"Tw": "word_gap",
    b"TL": "leading",
    b"Tz": "width",
    b"Tr": "mode",
}


class TooMuchDrawing(Exception):
    """A PDF draws more than its budget."""


@dataclass
class DrawingBudget:
    """How much more work a file may cause, counted in bytes of drawing."""

    left: int

    def spend(self, work: int) -> None:
        """Raise TooMuchDrawing once nothing is left."""
        self.left -= work
        if self.left < 0:
            raise TooMuchDrawing


class Box(NamedTuple):
    """A rectangle on a page, in points from its lower left corner."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def area(self) -> float:
        """In square points."""
        return (self.right - self.left) * (self.top - self.bottom)

    def holds(self, x: float, y: float) -> bool:
        """Whether the point lies in it."""
        return self.left <= x <= self.right and self.bottom <= y <= self.top


class DrawnText(NamedTuple):
    """A piece of text on one baseline."""

    text: str
    x: float
    y: float
    length: float  # along the baseline
    size: float
    angle: int  # of the baseline, in degrees
    text_object: int  # its number on the page
    tag: str  # of the marked content around it, such as /P or /Artifact; empty for none
    is_visible: bool


class Patch(NamedTuple):
    """A picture or a filled rectangle, which hides what was drawn there before."""

    box: Box
    is_picture: bool
    texts_before: int  # how many pieces of text had been drawn by then


@dataclass
class PageDrawing:
    """All that a page shows."""

    paper: Box
    texts: list[DrawnText] = field(default_factory=list)
    patches: list[Patch] = field(default_factory=list)
    is_blank: bool = True
    is_ours: bool = False  # we open each tag inside a text object, where others open it outside


@dataclass
class _State:
    """The part of the graphics state that places text."""

    matrix: Matrix
    font: Font | None = None
    size: float = 0
    letter_gap: float = 0
    word_gap: float = 0
    leading: float = 0
    width: float = 100  # percent
    mode: float = 0


class DrawingReader:
    """Reads the pages of one file, within one budget."""

    def __init__(self, reader: PdfReader, budget: DrawingBudget) -> None:
        self._reader = reader
        self._budget = budget
        self._fonts: dict[int, Font] = {}

    def read(self, page: PageObject) -> PageDrawing:
        """Return what the page shows. Text outside its visible part is left out."""
        left, bottom, right, top = map(float, page.cropbox)
        paper = Box(min(left, right), min(bottom, top), max(left, right), max(bottom, top))
        self._drawing = PageDrawing(paper)
        self._state = _State(_IDENTITY)
        self._saved: list[_State] = []
        self._tags: list[str] = []
        self._rectangles: list[Box] = []
        self._text_objects = 0
        self._in_text = False
        self._line = self._pen = _IDENTITY
        if "/Contents" in page:
            self._follow(page["/Contents"], page.get("/Resources", {}), depth=0)
        return self._drawing

    def _follow(self, stream: Any, resources: Any, depth: int) -> None:
        content = ContentStream(stream, self._reader, "bytes")
        self._budget.spend(100 + len(content.get_data()))
        if depth > _DEEPEST_FORM:
            raise TooMuchDrawing
        for operands, operator in content.operations:
            if operator == b"Do":
                self._draw_object(resources["/XObject"][operands[0]], resources, depth)
            elif operator == b"Tf":
                self._state.font = self._font(resources["/Font"][operands[0]])
                self._state.size = float(operands[1])
            elif operator[:1] in b"T'\"":
                self._on_text(operator, operands)
            else:
                self._on_structure(operator, operands)
                self._on_graphics(operator, operands)

    def _on_structure(self, operator: bytes, operands: Any) -> None:
        if operator == b"BT":
            self._text_objects += 1
            self._in_text = True
            self._line = self._pen = _IDENTITY
        elif operator == b"ET":
            self._in_text = False
        elif operator in (b"BMC", b"BDC"):
            self._tags.append(str(operands[0]))
            if self._in_text and operands[0] == "/TH":
                self._drawing.is_ours = True
        elif operator == b"EMC" and self._tags:
            self._tags.pop()

    def _on_graphics(self, operator: bytes, operands: Any) -> None:
        if operator == b"q":
            self._saved.append(replace(self._state))
        elif operator == b"Q" and self._saved:
            self._state = self._saved.pop()
        elif operator == b"cm":
            self._state.matrix = mult(list(map(float, operands)), self._state.matrix)
        elif operator == b"re":
            self._rectangles.append(self._placed(*map(float, operands)))
        elif operator == b"INLINE IMAGE":
            self._paint(self._placed(0, 0, 1, 1), is_picture=True)
        elif operator in _ENDS_OF_A_PATH:
            self._end_path(operator)

    def _end_path(self, operator: bytes) -> None:
        if operator != b"n":
            self._drawing.is_blank = False
        is_a_frame = operator.endswith(b"*") and len(self._rectangles) > 1
        if operator in _FILLS and not is_a_frame:
            for box in self._rectangles:
                self._paint(box, is_picture=False)
        self._rectangles = []

    def _on_text(self, operator: bytes, operands: Any) -> None:
        state = self._state
        if operator in _SETTINGS:
            setattr(state, _SETTINGS[operator], float(operands[0]))
        elif operator == b"Tm":
            self._line = self._pen = list(map(float, operands))
        elif operator in (b"Td", b"TD"):
            self._new_line(float(operands[0]), float(operands[1]))
            if operator == b"TD":
                state.leading = -float(operands[1])
        elif operator == b"TJ":
            self._show(operands[0])
        elif operator == b"Tj":
            self._show(operands)
        elif operator in (b"T*", b"'", b'"'):
            self._new_line(0, -state.leading)
            self._show(operands[-1:])

    def _new_line(self, x: float, y: float) -> None:
        self._line = self._pen = mult([1, 0, 0, 1, x, y], self._line)

    def _show(self, parts: Any) -> None:
        """A number among the parts moves the pen. Only a wide move begins a new piece of text."""
        state, font = self._state, self._state.font
        if font is None:
            return
        text, length = "", 0.0
        for part in parts:
            if isinstance(part, bytes):
                codes = font.decode(part)
                text += "".join(font.get_unicode_characters(codes))
                gaps = {"character_spacing": state.letter_gap, "word_spacing": state.word_gap}
                length += font.get_advance(codes, font_size=state.size, **gaps) / 1000
            elif abs(float(part)) < 120:  # thousandths of the type size
                length -= float(part) * state.size / 1000
            else:
                self._write(text, length)
                self._write("", -float(part) * state.size / 1000)
                text, length = "", 0.0
        self._write(text, length)

    def _write(self, text: str, length: float) -> None:
        state = self._state
        length *= state.width / 100
        a, b, c, d, x, y = mult(self._pen, state.matrix)
        self._pen = mult([1, 0, 0, 1, length, 0], self._pen)
        if not text or not self._drawing.paper.holds(x, y):
            return
        self._budget.spend(20)
        drawn = DrawnText(
            text=text,
            x=x,
            y=y,
            length=length * math.hypot(a, b),
            size=abs(state.size) * math.hypot(c, d),
            angle=round(math.degrees(math.atan2(b, a))) % 360,
            text_object=self._text_objects,
            tag=self._tags[-1] if self._tags else "",
            is_visible=state.mode != _INVISIBLE,
        )
        self._drawing.texts.append(drawn)

    def _draw_object(self, drawn: Any, resources: Any, depth: int) -> None:
        if drawn["/Subtype"] != "/Form":
            self._paint(self._placed(0, 0, 1, 1), is_picture=True)
            return
        outer = self._state
        matrix = mult(list(map(float, drawn.get("/Matrix", _IDENTITY))), outer.matrix)
        self._state = replace(outer, matrix=matrix)
        self._follow(drawn, drawn.get("/Resources", resources), depth + 1)
        self._state = outer

    def _paint(self, box: Box, is_picture: bool) -> None:
        self._drawing.is_blank = False
        self._drawing.patches.append(Patch(box, is_picture, len(self._drawing.texts)))

    def _placed(self, x: float, y: float, width: float, height: float) -> Box:
        """Return where a rectangle of the current coordinates lies on the page."""
        a, b, c, d, e, f = self._state.matrix
        corners = [(x, y), (x + width, y), (x, y + height), (x + width, y + height)]
        xs = [a * right + c * up + e for right, up in corners]
        ys = [b * right + d * up + f for right, up in corners]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def _font(self, resource: Any) -> Font:
        if id(resource) not in self._fonts:
            font = Font.from_font_resource(resource)
            self._budget.spend(500 + 4 * (len(font.character_map) + len(font.character_widths)))
            self._fonts[id(resource)] = font
        return self._fonts[id(resource)]

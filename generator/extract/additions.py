"""What someone has put onto a document, and is no part of its own text."""

from enum import Enum, auto
from typing import NamedTuple


class AdditionKind(Enum):
    """Where something was found that is no part of a sheet's own layout."""

    TYPED = auto()  # on its face: a text box, a stamp, or text that is drawn over other text
    UNREAD = auto()  # on its face, and no text: a picture or a drawing
    COMMENT = auto()  # a sticky note, or a comment on a cell
    IN_TABLE = auto()  # among its inputs, heads and rows
    ABOVE = auto()  # above its name
    UNCOMPARED = auto()  # in a cell that may say anything
    IN_MARGIN = auto()  # in a page's header or footer


class Addition(NamedTuple):
    """Something on a sheet that is no part of its layout."""

    kind: AdditionKind
    text: str  # its words; for what is unread, what it is

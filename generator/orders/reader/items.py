"""What reading an order gives: its items, each either understood or with a question."""

from enum import Enum
from typing import NamedTuple

from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Thread


class QuestionKind(Enum):
    """What a question is about."""

    ALLOY = "alloy"  # it is missing, ambiguous or not ours, or its grade or condition is
    SIZE = "size"  # the same of the diameter or the pitch
    ASSUMPTIONS = "assumptions"  # the item lies outside what the sheets assume
    NOT_UNDERSTOOD = "not understood"


class Choice(NamedTuple):
    """An answer that one click can give, by rewriting the item's line of the order."""

    label: str
    line: int  # counted from 1, as the order's text is parted by line feeds
    new_text: str  # that whole line, with the answer added to the customer's own words


class Question(NamedTuple):
    """What must be settled before an item gets a torque, in words for the customer."""

    kind: QuestionKind
    text: str
    choices: tuple[Choice, ...] = ()


class OrderItem(NamedTuple):
    """One thing that a customer has ordered, and how it was read."""

    text: str  # the customer's own words, on one line
    line: int  # where they begin in the order, counted from 1
    material: Material | None = None
    size: Thread | None = None
    quantity: int | None = None
    lengths: tuple[str, ...] = ()  # each as in `3 1/2 in` or `60 mm`
    takes_torque: bool = True  # a washer does not
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()  # what was assumed, in full sentences

    @property
    def is_answered(self) -> bool:
        """Whether the item gets a torque: its alloy and size are known, and nothing is in doubt."""
        return bool(self.takes_torque and self.material and self.size and not self.questions)

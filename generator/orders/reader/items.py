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


class Question(NamedTuple):
    """What must be settled before an item gets a torque, in words for the customer."""

    kind: QuestionKind
    text: str
    choices: tuple[str, ...] = ()  # the alloys or the threads that would settle it

    def bracket(self, choice: str) -> str:
        """Return what to add to the item's own words, to answer with this choice."""
        return f"[{'alloy' if self.kind is QuestionKind.ALLOY else 'thread'}: {choice}]"


class Correction(NamedTuple):
    """What a person has changed of an item. An empty value leaves what was read."""

    alloy: str = ""
    size: str = ""
    quantity: int | None = None
    removed: bool = False


class OrderItem(NamedTuple):
    """One thing that a customer has ordered, and how it was read."""

    text: str  # the customer's own words, on one line and without any price
    line: int  # where they begin in the order, counted from 1; 0 if a person has added it
    key: str  # changes when those words do, and differs between the items of an order
    material: Material | None = None
    size: Thread | None = None
    quantity: int | None = None
    lengths: tuple[str, ...] = ()  # each as in `3 1/2 in` or `60 mm`
    takes_torque: bool = True  # a washer does not
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()  # what was assumed, in full sentences
    unread: tuple[str, ...] = ()  # the passages that were not understood and could concern it
    number: str | None = None  # the customer's own, for the line
    part: str | None = None  # the same for the part
    correction: Correction = Correction()

    @property
    def is_answered(self) -> bool:
        """Whether the item gets a torque: its alloy and size are known, and nothing is in doubt."""
        return bool(self.takes_torque and self.material and self.size and not self.questions)

"""The table of items, which is the order: what a row asks for, and what we make of it."""

from typing import NamedTuple

from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Thread
from generator.orders.words.vocabulary import Topic


class Term(NamedTuple):
    """Some of an item's own words that call for a question or a note, such as `PTFE`."""

    topic: Topic
    words: str = ""  # none where the product calls for it, as a washer does
    applies: bool = True  # until a person says that it does not


class Row(NamedTuple):
    """One row of the table, as a text has proposed it or as a person has typed it."""

    alloy: str = ""
    size: str = ""
    length: str = ""
    quantity: str = ""
    number: str = ""  # the customer's own, for the line
    part: str = ""  # the same for the part
    terms: tuple[Term, ...] = ()


class Question(NamedTuple):
    """What must be settled before an item gets a torque, in words for the customer."""

    field: str  # of the row: alloy, size, length, quantity or terms
    text: str
    choices: tuple[str, ...] = ()  # the alloys or the threads that would settle it
    term: Term | None = None  # that has raised it

    def bracket(self, choice: str) -> str:
        """Return what to add to the item's own words, to answer with this choice."""
        return f"[{'alloy' if self.field == 'alloy' else 'thread'}: {choice}]"


class Item(NamedTuple):
    """A row with as much of it as is certain, and the questions about the rest."""

    row: Row
    material: Material | None = None
    alloy: str = ""  # the material's name, or else those words for it that the trade knows
    thread: Thread | None = None
    size: str = ""  # the thread, or else as much of it as was given
    lengths: tuple[str, ...] = ()  # each as in `3 1/2 in` or `60 mm`
    quantity: int | None = None
    takes_torque: bool = True  # a washer does not
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()  # what was assumed, in full sentences

    @property
    def is_answered(self) -> bool:
        """Whether the item gets a torque: its alloy and size are known, and nothing is in doubt."""
        return bool(self.takes_torque and self.material and self.thread and not self.questions)

    @property
    def description(self) -> str:
        """The item in our words, as in `50 pcs, 1/2-13 x 2 in, Nitronic 60, part HB-12`."""
        pieces = "pc" if self.quantity == 1 else "pcs"
        parts = [
            "" if self.quantity is None else f"{self.quantity:,} {pieces}",
            " x ".join(filter(None, [self.size, " / ".join(self.lengths)])),
            self.alloy,
            self.row.part and f"part {self.row.part}",
        ]
        return ", ".join(filter(None, parts)) or "no size or alloy"

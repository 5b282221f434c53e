"""The questions that an item can raise, in words that a salesperson can pass on as they stand."""

from collections.abc import Iterable, Sequence

from generator.datasheet.engineering.sizes import LONGEST
from generator.orders.reader.items import Question, QuestionKind
from generator.orders.reader.vocabulary import Concern

_LONGEST_QUOTATION = 80


_ENGINEER = "An engineer will then give the torque."
_ABOUT_CONCERNS = {
    Concern.FLANGE: (
        "Is this for a flange or a gasketed joint ({})? The gasket then sets the load, so could "
        f"you give us the flange's size and class, and the gasket? {_ENGINEER}"
    ),
    Concern.TEMPERATURE: (
        "Our torques hold at room temperature, and the order mentions {}. "
        f"What temperature will the joint see in service? {_ENGINEER}"
    ),
    Concern.LONG: (
        f"Our torques cover bolts under {LONGEST} inches, and the order gives a length of {{}}. "
        "Is that right? If so, an engineer will give the torque."
    ),
    Concern.TAPPED_HOLE: (
        "Our torques assume a nut of the same alloy, and the order mentions {}. If this goes into "
        f"a tapped hole, what is its material, and how deep is its thread? {_ENGINEER}"
    ),
    Concern.PIPE_THREAD: (
        "The order mentions {}, but a pipe thread is not tightened like a bolt, and we have no "
        "torque for it. Did you mean a bolt's thread?"
    ),
    Concern.THREAD_FORM: (
        "Our torques are for right-hand unified and metric threads, and the order mentions {}. "
        f"Could you confirm the thread? {_ENGINEER}"
    ),
    Concern.COATING: (
        "A coating changes the friction, and so the torque, and the order mentions {}. "
        f"Which coating will the threads have? {_ENGINEER}"
    ),
    Concern.LOCKING: (
        "Our torques assume a plain, free-running nut, and the order mentions {}. "
        f"Which locking part or compound will be used? {_ENGINEER}"
    ),
    Concern.PRODUCT: (
        "Our torques are for an ordinary bolt with a washer and a nut, and the order mentions {}. "
        f"How will this part be used? {_ENGINEER}"
    ),
    Concern.STRENGTH: (
        "The order mentions {}, while our torques rest on the alloy's standard minimum strength. "
        f"Is a particular strength, load or pressure required? {_ENGINEER}"
    ),
    Concern.VIBRATION: (
        "Our torques are for a static load, and the order mentions {}. "
        f"What loads will the joint see? {_ENGINEER}"
    ),
    Concern.LOST_VALUE: (
        "A cell of this row shows the spreadsheet error {} in place of its value. "
        "Could you send the row again?"
    ),
}
IN_PLACE_OF = "The answer in brackets is taken in place of {}."  # a note
ABOUT_OTHER_NUTS = Question(
    QuestionKind.ASSUMPTIONS,
    "Our torques assume that bolt and nut are of one alloy, but this order's nuts and bolts of "
    "this size differ. Will they be used together?",
)


def about_concern(concern: Concern, words: str) -> Question:
    """Return the question for an item that lies outside what the sheets assume."""
    is_lost = concern is Concern.LOST_VALUE
    kind = QuestionKind.NOT_UNDERSTOOD if is_lost else QuestionKind.ASSUMPTIONS
    return Question(kind, _ABOUT_CONCERNS[concern].format(cited(words)))


def about_strays(words: Sequence[str]) -> Question:
    """Return the question for numbers that have no place in the item."""
    text = f"What is meant by {listed(map(cited, words[:4]), 'and')} in this item?"
    return Question(QuestionKind.NOT_UNDERSTOOD, text)


def about_nuts(nuts: str, bolts: str) -> Question:
    """Return the question for nuts or washers of another alloy than their bolts."""
    return Question(
        QuestionKind.ASSUMPTIONS,
        "Our torques assume that bolt, nut and washer are of one alloy. "
        f"Will {cited(nuts)} nuts or washers be used with {bolts} bolts? {_ENGINEER}",
    )


def cited(words: str) -> str:
    """Return the customer's words in quotation marks, cut short if they are many."""
    words = " ".join(words[: 4 * _LONGEST_QUOTATION].split())
    if len(words) > _LONGEST_QUOTATION:
        words = words[: _LONGEST_QUOTATION - 3] + "..."
    return f"“{words}”"


def listed(names: Iterable[str], joint: str = "or") -> str:
    """Return the names as in `a, b or c`."""
    *others, last = names
    return f"{', '.join(others)} {joint} {last}" if others else last

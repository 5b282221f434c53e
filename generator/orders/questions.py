"""The question or the note for each term, in words that a salesperson can pass on as they stand."""

from collections.abc import Iterable

from generator.datasheet.engineering.sizes import LONGEST
from generator.orders.words.vocabulary import Topic

_LONGEST_QUOTATION = 80
_ENGINEER = "An engineer will then give the torque."

# The braces stand for the term itself.
QUESTIONS = {
    Topic.FLANGE: (
        "Is this for a flange or a gasketed joint ({})? The gasket then sets the load, so could "
        f"you give us the flange's size and class, and the gasket? {_ENGINEER}"
    ),
    Topic.TEMPERATURE: (
        "Our torques hold at room temperature, and the order mentions {}. "
        f"What temperature will the joint see in service? {_ENGINEER}"
    ),
    Topic.LONG: (
        f"Our torques cover bolts under {LONGEST} inches, and the order gives a length of {{}}. "
        "Is that right? If so, an engineer will give the torque."
    ),
    Topic.TAPPED_HOLE: (
        "Our torques assume a nut of the same alloy, and the order mentions {}. If this goes into "
        f"a tapped hole, what is its material, and how deep is its thread? {_ENGINEER}"
    ),
    Topic.PIPE_THREAD: (
        "The order mentions {}, but a pipe thread is not tightened like a bolt, and we have no "
        "torque for it. Did you mean a bolt's thread?"
    ),
    Topic.THREAD_FORM: (
        "Our torques are for right-hand unified and metric threads, and the order mentions {}. "
        f"Could you confirm the thread? {_ENGINEER}"
    ),
    Topic.COATING: (
        "A coating changes the friction, and so the torque, and the order mentions {}. "
        f"Which coating will the threads have? {_ENGINEER}"
    ),
    Topic.LOCKING: (
        "Our torques assume a plain, free-running nut, and the order mentions {}. "
        f"Which locking part or compound will be used? {_ENGINEER}"
    ),
    Topic.PRODUCT: (
        "Our torques are for an ordinary bolt with a washer and a nut, and the order mentions {}. "
        f"How will this part be used? {_ENGINEER}"
    ),
    Topic.STRENGTH: (
        "The order mentions {}, while our torques rest on the alloy's standard minimum strength. "
        f"Is a particular strength, load or pressure required? {_ENGINEER}"
    ),
    Topic.VIBRATION: (
        "Our torques are for a static load, and the order mentions {}. "
        f"What loads will the joint see? {_ENGINEER}"
    ),
    Topic.OTHER_NUTS: (
        "Our torques assume that bolt, nut and washer are of one alloy. "
        f"Will the nuts or washers be {{}}? {_ENGINEER}"
    ),
    Topic.LOST_VALUE: (
        "A cell of this row shows the spreadsheet error {} in place of its value. "
        "Could you send the row again?"
    ),
}
NOTES = {
    Topic.UNTIGHTENED: (
        "Washers, pins, bar stock and the like are not tightened, so they have no torque."
    ),
    Topic.NUTS_ALONE: "The torque holds for these nuts on a bolt of the same alloy and grade.",
    Topic.ROD: (
        f"The torque holds for lengths of rod under {LONGEST} inches, with nuts of its alloy."
    ),
    Topic.REDUCED_HEAD: "The torque is for a full-strength head; a flat or low head may bear less.",
    Topic.LUBRICANT: "The order mentions {}; each torque holds only for the lubricant beside it.",
}


def cited(words: str) -> str:
    """Return a term in quotation marks, cut short if they are many."""
    words = " ".join(words[: 4 * _LONGEST_QUOTATION].split())
    if len(words) > _LONGEST_QUOTATION:
        words = words[: _LONGEST_QUOTATION - 3] + "..."
    return f"“{words}”"


def listed(names: Iterable[str], joint: str = "or") -> str:
    """Return the names as in `a, b or c`."""
    *others, last = names
    return f"{', '.join(others)} {joint} {last}" if others else last

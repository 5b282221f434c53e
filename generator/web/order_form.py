"""What the form for an order shows for its table of items."""

from dataclasses import dataclass, field

from generator.datasheet.definitions.stock import Stock
from generator.datasheet.engineering.sizes import PUBLISHED_SIZES
from generator.errors import TorquesheetError
from generator.orders.alloys import label_of
from generator.orders.items import Item, Question, Term
from generator.orders.ordering import OrderPlan
from generator.orders.questions import cited
from generator.orders.schedule.schedule import ScheduledItem
from generator.orders.words.vocabulary import Topic
from generator.web import phrases
from generator.web.live import LiveProject
from generator.web.order_text import term_data
from generator.web.query import ORDER_FIELDS, Mistakes, Query, order_in_format, planned_order
from generator.web.sheet_form import STANDARD_SIZES, nut_factors_in

Button = dict[str, object]  # its label, and the cells that it sets in its row
_MOST_BUTTONS = 8  # with more choices, the drafts are left to the cell's own list
_DOES_NOT_APPLY = "Does not apply"


@dataclass
class OrderAnswer:
    """Everything that the form shows, as the page's script receives it."""

    items: list[dict[str, object]] = field(default_factory=list)  # one for each row
    choices: dict[str, list[str]] = field(default_factory=dict)  # the alloys and sizes to tick
    mistakes: dict[str, str] = field(default_factory=dict)  # by field
    broken: list[str] = field(default_factory=list)  # the project's files, for an engineer
    status: str = ""
    settled: bool = False  # whether nothing is unchecked, open, doubted or a draft
    doubts: list[str] = field(default_factory=list)  # about the alloys
    reply: str = ""  # the open questions, ready to be sent to the customer
    formats: list[str] = field(default_factory=list)  # in which the schedule can be had
    query: dict[str, list[str]] = field(default_factory=dict)  # for a download, less its rows


def answer_order_form(live: LiveProject, form: Query) -> OrderAnswer:
    """Give each row of the table its torques or its questions."""
    answer = OrderAnswer()
    stock = live.stock()
    broken = stock.mistakes
    choices = _choices(live, stock)
    query = {name: list(form.get(name, ())) for name in ORDER_FIELDS}
    query["k"] += nut_factors_in(form)
    try:
        plan, is_checked = planned_order(live.project, stock, query)
        answer = _answer(live, plan, set(choices["draft_alloys"]))
        answer.status = _status(plan, is_checked)
    except Mistakes as found:
        answer.mistakes = phrases.by_field(found)
    except TorquesheetError as failure:
        broken = [*failure.problems, *broken]
    answer.choices = choices
    answer.broken = phrases.broken_files(live, broken)
    answer.query = {name: texts for name, texts in query.items() if name != "rows"}
    return answer


def _choices(live: LiveProject, stock: Stock) -> dict[str, list[str]]:
    approved = live.approved_among(stock.index.entries)
    labels = {entry.id: label_of(stock.index, entry) for entry in stock.index.entries}
    return {
        "alloys": [label for id, label in labels.items() if id in approved],
        "draft_alloys": [label for id, label in labels.items() if id not in approved],
        "sizes": list(map(str, PUBLISHED_SIZES)),
        "other_sizes": [str(size) for size in STANDARD_SIZES if size not in PUBLISHED_SIZES],
    }


def _answer(live: LiveProject, plan: OrderPlan, draft_alloys: set[str]) -> OrderAnswer:
    answer = OrderAnswer(reply=_reply(plan.scheduled))
    doubted = set()
    for candidate in plan.sheets_plan.candidates:
        doubts = phrases.doubts_of(live, plan.sheets_plan, candidate)
        if doubts:
            doubted.add(candidate.material.id)
        if not candidate.approved:
            doubts.insert(0, f"Its sheet is a draft: {phrases.why_draft(candidate)}.")
        answer.doubts += [f"{candidate.material.name}: {doubt}" for doubt in doubts]
    looks = [_look(scheduled, doubted) for scheduled in plan.scheduled]
    for scheduled, look in zip(plan.scheduled, looks, strict=True):
        answer.items.append(_item(scheduled, look, draft_alloys))
    answer.settled = set(looks) - {"plain"} == {"good"}
    if plan.sheets_plan.candidates:
        _offer_formats(answer, plan)
    return answer


def _offer_formats(answer: OrderAnswer, plan: OrderPlan) -> None:
    answer.formats.append("xlsx")
    try:
        order_in_format(plan, "pdf")
    except Mistakes as found:
        answer.mistakes = phrases.no_pdf(found)
    else:
        answer.formats.append("pdf")


def _look(scheduled: ScheduledItem, doubted_ids: set[str]) -> str:
    """Return the item's style on the page. Only an approved one with nothing to add is green."""
    item = scheduled.item
    if item.questions:
        return "question"
    if not scheduled.settings or not item.material:
        return "plain"
    is_doubted = item.material.id in doubted_ids
    return "good" if scheduled.revision and not is_doubted else "doubt"


def _item(scheduled: ScheduledItem, look: str, draft_alloys: set[str]) -> dict[str, object]:
    """Give every figure as text, so that the page has nothing to compute."""
    item = scheduled.item
    torques = [
        {
            "condition": setting.label,
            "torque": f"{setting.torque} {setting.unit.symbol}",
            "passes": " / ".join(map(str, setting.passes)),
        }
        for setting in scheduled.settings
    ]
    questions = [
        {"text": question.text, "buttons": _answers_to(question, item, draft_alloys)}
        for question in item.questions
    ]
    return {
        "look": look,
        "status": scheduled.status,
        "torques": torques,
        "questions": questions,
        "notes": item.notes,
        "buttons": _second_thoughts(item),
    }


def _answers_to(question: Question, item: Item, draft_alloys: set[str]) -> list[Button]:
    """Return a button for each choice, or the one that says that the question does not apply."""
    if question.term:
        return [_switching(_DOES_NOT_APPLY, question.term, item)]
    if question.field == "length":
        size = str(item.thread or item.row.size)  # which may have held the length
        return [{"label": _DOES_NOT_APPLY, "sets": {"size": size, "length": ""}}]
    kept = {"length": ", ".join(item.lengths)} if item.lengths else {}
    return [
        {
            "label": f"{choice} (draft)" if choice in draft_alloys else choice,
            "sets": kept | {question.field: choice},
        }
        for choice in question.choices
        if len(question.choices) <= _MOST_BUTTONS or choice not in draft_alloys
    ]


def _second_thoughts(item: Item) -> list[Button]:
    """Return the buttons that ask about a term again, or give a torque to a supposed washer."""
    buttons = []
    for term in item.row.terms:
        if term.topic is Topic.UNTIGHTENED:
            label = "This is a bolt" if term.applies else "This takes no torque"
            buttons.append(_switching(label, term, item))
        elif not term.applies:
            buttons.append(_switching(f"Ask about {cited(term.words)} again", term, item))
    return buttons


def _switching(label: str, term: Term, item: Item) -> Button:
    """Return the button that makes a term apply if it does not, and the other way round."""
    switched = term._replace(applies=not term.applies)
    terms = [switched if each == term else each for each in item.row.terms]
    return {"label": label, "sets": {"terms": list(map(term_data, terms))}}


def _status(plan: OrderPlan, is_checked: bool) -> str:
    if not plan.items:
        return ""
    if not is_checked:
        items = _counted(len(plan.items), "item", "items")
        return f"{items}, with no torque until you have compared the table with the order."
    total = len(plan.items)
    answered = [each for each in plan.scheduled if each.settings]
    drafts = len([each for each in answered if not each.revision])
    sentences = [f"{len(answered):,} of {_counted(total, 'item', 'items')} answered."]
    if plan.open_questions:
        have = _counted(plan.open_questions, "has", "have")
        sentences.append(f"{have} a question for the customer.")
    if drafts:
        are_drafts = _counted(drafts, "is a draft", "are drafts")
        sentences.append(f"{are_drafts}: ask an engineer before you send it.")
    return " ".join(sentences)


def _counted(number: int, singular: str, plural: str) -> str:
    return f"{number:,} {singular if number == 1 else plural}"


def _reply(items: list[ScheduledItem]) -> str:
    """Write the open questions as the body of an email."""
    paragraphs = []
    for each in items:
        if each.item.questions:
            questions = [question.text for question in each.item.questions]
            paragraphs.append("\n".join([f"Item {each.number}: {each.text}", *questions]))
    if not paragraphs:
        return ""
    opening = "Thank you for your order. Before we can give a torque for these items, we must ask:"
    return "\n\n".join([opening, *paragraphs]) + "\n"

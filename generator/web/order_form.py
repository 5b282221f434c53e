"""What the form for an order shows for what has been pasted so far."""

from dataclasses import dataclass, field

from generator.datasheet.definitions.stock import Stock
from generator.errors import TorquesheetError
from generator.orders.ordering import OrderPlan, doubt_about
from generator.orders.reader.alloys import label_of
from generator.orders.reader.items import QuestionKind
from generator.orders.schedule.schedule import ScheduledItem, quotations
from generator.web import phrases
from generator.web.live import LiveProject
from generator.web.query import (
    ORDER_FIELDS,
    Mistakes,
    PlannedOrder,
    Query,
    order_in_format,
    planned_order,
)
from generator.web.sheet_form import nut_factors_in


@dataclass
class OrderAnswer:
    """Everything that the form shows, as the page's script receives it."""

    items: list[dict[str, object]] = field(default_factory=list)
    alloys: list[dict[str, str]] = field(default_factory=list)  # that an item can be given
    unread: list[str] = field(default_factory=list)  # every passage, checked or not
    mistakes: dict[str, str] = field(default_factory=dict)  # by field
    broken: list[str] = field(default_factory=list)  # the project's files, for an engineer
    status: str = ""
    settled: bool = False  # whether nothing is open, unread, doubted, cautioned or a draft
    doubts: list[str] = field(default_factory=list)  # about the alloys and the passes
    reply: str = ""  # the open questions, ready to be sent to the customer
    formats: list[str] = field(default_factory=list)  # in which the schedule can be had
    query: dict[str, list[str]] = field(default_factory=dict)  # for a download, less its text


def answer_order_form(live: LiveProject, form: Query) -> OrderAnswer:
    """Read the order, and give each item its torques or its questions."""
    answer = OrderAnswer()
    stock = live.stock()
    broken = stock.mistakes
    query = {name: list(form.get(name, ())) for name in ORDER_FIELDS}
    query["k"] += nut_factors_in(form)
    try:
        answer = _answer(live, stock, planned_order(live.project, stock, query))
    except Mistakes as found:
        answer.mistakes = phrases.by_field(found)
    except TorquesheetError as failure:
        broken = [*failure.problems, *broken]
    answer.broken = phrases.broken_files(live, broken)
    answer.query = {name: texts for name, texts in query.items() if name != "text"}
    return answer


def _answer(live: LiveProject, stock: Stock, order: PlannedOrder) -> OrderAnswer:
    plan = order.plan
    answer = OrderAnswer(status=_status(plan), reply=_reply(plan.scheduled))
    doubted = set()
    for candidate in plan.sheets_plan.candidates:
        doubts = phrases.doubts_of(live, plan.sheets_plan, candidate)
        if doubts:
            doubted.add(candidate.material.id)
        if not candidate.approved:
            doubts.insert(0, f"Its sheet is a draft: {phrases.why_draft(candidate)}.")
        answer.doubts += [f"{candidate.material.name}: {doubt}" for doubt in doubts]
    if doubt_about(plan.passes):
        answer.doubts.append(f"Tightening passes: {doubt_about(plan.passes)}")
    answer.alloys = _alloys(live, stock)
    labels = {each["value"]: each["label"] for each in answer.alloys}
    values = {each["id"]: each["value"] for each in answer.alloys}
    kept = {each.item.key: each for each in plan.scheduled}
    looks = set()
    for item in order.items:
        scheduled = kept.get(item.key) or ScheduledItem("", item)
        look = _look(scheduled, doubted)
        looks.add(look)
        answer.items.append(_item(scheduled, look, labels, values))
    passages = (each for item in order.items if item.key in kept for each in item.unread)
    answer.unread = [quotations([each]) for each in dict.fromkeys(passages)]
    answer.settled = looks - {"plain", "removed"} == {"good"} and not doubt_about(plan.passes)
    if plan.sheets_plan.candidates:
        _offer_formats(answer, plan)
    return answer


def _alloys(live: LiveProject, stock: Stock) -> list[dict[str, str]]:
    """List the approved alloys first, and say of each other one that it is a draft."""
    approved = live.approved_among(stock.index.entries)
    alloys = []
    for entry in sorted(stock.index.entries, key=lambda each: each.id not in approved):
        value = label_of(stock.index, entry)
        label = value if entry.id in approved else f"{value} (draft)"
        alloys.append({"id": entry.id, "value": value, "label": label})
    return alloys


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
    if item.correction.removed:
        return "removed"
    if item.questions:
        return "question"
    if not scheduled.settings or not item.material:
        return "plain"
    is_doubted = item.unread or scheduled.caution or item.material.id in doubted_ids
    return "good" if scheduled.revision and not is_doubted else "doubt"


def _item(
    scheduled: ScheduledItem, look: str, labels: dict[str, str], values: dict[str, str]
) -> dict[str, object]:
    """Give every figure as text, so that the page has nothing to compute.

    `values` has each alloy's value on the page by its id, and `labels` its label by that value.
    """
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
        {
            "text": question.text,
            "field": "alloy" if question.kind is QuestionKind.ALLOY else "size",
            "choices": [
                {"value": each, "label": labels.get(each, each)} for each in question.choices
            ],
        }
        for question in item.questions
    ]
    return {
        "key": item.key,
        "number": scheduled.number,
        "text": scheduled.text,
        "look": look,
        "alloy": values.get(item.material.id, "") if item.material else "",
        "size": scheduled.size or item.correction.size,
        "quantity": "" if item.quantity is None else str(item.quantity),
        "lengths": f"{', '.join(item.lengths)} long" if item.lengths else "",
        "corrected": [name for name, value in item.correction._asdict().items() if value],
        "status": scheduled.status,
        "caution": scheduled.caution,
        "torques": torques,
        "questions": questions,
        "notes": item.notes,
        "unread": _unread(scheduled),
    }


def _unread(scheduled: ScheduledItem) -> str:
    """The words that several items share are listed once, above them all."""
    own = quotations(scheduled.own_unread)
    if len(scheduled.own_unread) == len(scheduled.item.unread):
        return own
    return f"{own}, and words listed above" if own else "words listed above"


def _status(plan: OrderPlan) -> str:
    if not plan.items:
        return ""
    total = len(plan.items)
    answered = [each for each in plan.scheduled if each.settings]
    drafts = len([each for each in answered if not each.revision])
    sentences = [f"{len(answered):,} of {_counted(total, 'item', 'items')} answered."]
    if plan.open_questions:
        have = _counted(plan.open_questions, "has", "have")
        sentences.append(f"{have} a question for the customer.")
    unread = len([each for each in answered if each.item.unread])
    if unread:
        sentences.append(f"{_counted(unread, 'has', 'have')} words that were not read.")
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

"""What the form for an order shows for what has been pasted so far."""

from dataclasses import dataclass, field

from generator.errors import TorquesheetError
from generator.orders.ordering import OrderPlan
from generator.orders.schedule.schedule import ScheduledItem
from generator.web import phrases
from generator.web.live import LiveProject
from generator.web.query import ORDER_FIELDS, Mistakes, Query, order_in_format, order_plan
from generator.web.sheet_form import nut_factors_in


@dataclass
class OrderAnswer:
    """Everything that the form shows, as the page's script receives it."""

    items: list[dict[str, object]] = field(default_factory=list)
    mistakes: dict[str, str] = field(default_factory=dict)  # by field
    broken: list[str] = field(default_factory=list)  # the project's files, for an engineer
    status: str = ""
    settled: bool = False  # whether nothing is open, doubted, cautioned or a draft
    doubts: list[str] = field(default_factory=list)  # about the alloys, each with its name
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
        answer = _answer(live, order_plan(live.project, stock, query))
    except Mistakes as found:
        answer.mistakes = phrases.by_field(found)
    except TorquesheetError as failure:
        broken = [*failure.problems, *broken]
    answer.broken = phrases.broken_files(live, broken)
    answer.query = {name: texts for name, texts in query.items() if name != "text"}
    return answer


def _answer(live: LiveProject, plan: OrderPlan) -> OrderAnswer:
    answer = OrderAnswer(status=_status(plan), reply=_reply(plan.scheduled))
    doubted = set()
    for candidate in plan.sheets_plan.candidates:
        doubts = phrases.doubts_of(live, plan.sheets_plan, candidate)
        if doubts:
            doubted.add(candidate.material.id)
        if not candidate.approved:
            doubts.insert(0, f"Its sheet is a draft: {phrases.why_draft(candidate)}.")
        answer.doubts += [f"{candidate.material.name}: {doubt}" for doubt in doubts]
    looks = [_look(each, doubted) for each in plan.scheduled]
    answer.items = list(map(_item, plan.scheduled, looks))
    answer.settled = "good" in looks and "doubt" not in looks and "question" not in looks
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
    if scheduled.revision and not scheduled.caution and item.material.id not in doubted_ids:
        return "good"
    return "doubt"


def _item(scheduled: ScheduledItem, look: str) -> dict[str, object]:
    """Give every figure as text, so that the page has nothing to compute."""
    item = scheduled.item
    quantity = f"quantity {item.quantity:,}" if item.quantity else ""
    lengths = f"{', '.join(item.lengths)} long" if item.lengths else ""
    torques = [
        {
            "condition": setting.label,
            "torque": f"{setting.torque} {setting.unit.symbol}",
            "passes": " / ".join(map(str, setting.passes)),
        }
        for setting in scheduled.settings
    ]
    questions = [
        {"text": question.text, "choices": [choice._asdict() for choice in question.choices]}
        for question in item.questions
    ]
    return {
        "number": scheduled.number,
        "text": scheduled.text,
        "look": look,
        "reading": " · ".join(filter(None, [scheduled.alloy, scheduled.size, lengths, quantity])),
        "status": scheduled.status,
        "caution": scheduled.caution,
        "torques": torques,
        "questions": questions,
        "notes": item.notes,
    }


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

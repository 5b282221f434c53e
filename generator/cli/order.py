"""torquesheet order"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from generator import limits
from generator.cli import parameters
from generator.cli.console import count, echo, echo_json, report
from generator.errors import error, shown

if TYPE_CHECKING:
    from generator.orders.ordering import OrderPlan
    from generator.orders.reader.proposal import Proposal
    from generator.orders.schedule.schedule import ScheduledItem

_STANDARD_INPUT = Path("-")
_MOST_PASSAGES = 50  # of unread text, for each item in the JSON
_UNCHECKED = (
    "gets no torque until it is checked. Compare the items with the order. "
    "If they agree, add --checked. If not, correct the text, or the table on the sales page."
)


@click.command(
    epilog=parameters.examples(
        "order email.eml",
        'order po.pdf --reference "PO 4471" --checked',
        'order parts.csv --customer "Acme" --passes 30,70,100 -f pdf',
        "order - --json",
    )
)
@click.argument("file", type=parameters.OnePath())
@parameters.output("output")
@parameters.formats
@parameters.customer
@parameters.torque_unit
@parameters.k
@parameters.preload
@click.option("--passes", metavar="LIST", help="Add each tightening pass, as in 30,70,100.")
@click.option("--reference", metavar="TEXT", help="Print the customer's order number, or the job.")
@click.option("--checked", is_flag=True, help="You have compared the items with the order.")
@parameters.as_json
def order(
    file: Path,
    folder: Path,
    formats: tuple[str, ...],
    customer: str | None,
    passes: str | None,
    reference: str | None,
    checked: bool,
    as_json: bool,
    **calculation: Any,
) -> None:
    """Read a customer's order, and write its torque schedule.

    FILE is a text, a workbook, a PDF, an HTML page or an .eml. With -, it is read from stdin.
    Only a plain parts list needs no --checked. Exits 1 if the order is unchecked, or a question
    is open.
    """
    from generator.datasheet.definitions.stock import read_stock
    from generator.datasheet.plan import refuse_twins_among
    from generator.datasheet.request import Request, parse_option
    from generator.extract.text import one_line
    from generator.orders import ordering

    options = parameters.options_from(None, **calculation)
    shares = ordering.chosen_passes("--passes", passes)
    job = parse_option("--reference", one_line, reference, limits.LABEL) if reference else ""
    project = parameters.project()
    stream = sys.stdin.buffer if file == _STANDARD_INPUT else None
    stock = read_stock(project.materials)
    refuse_twins_among(stock.index.entries, project)
    read, warnings = ordering.read_order_file(file, stream, stock)
    wanted = () if as_json else formats
    request = Request(project, (), options, wanted, customer, beside=stock.index.entries)
    is_checked = checked or not read.needs_check
    plan = ordering.plan_order(request, read.items, shares, job, is_checked)
    report(plan.sheets_plan.notes, warnings + plan.sheets_plan.warnings)
    if as_json:
        unread = [] if is_checked else _first_passages(read.proposal.unread)
        pairs = zip(plan.scheduled, read.proposal.rows, strict=True)
        echo_json([ordering.item_data(each, source, unread) for each, source in pairs])
    else:
        for each, source in zip(plan.scheduled, read.proposal.rows, strict=True):
            _echo_item(each, source.text)
        if is_checked:
            _write_schedule(plan, folder)
        else:
            _echo_the_rest(read.proposal)
    if not read.items:
        raise error("holds no item. An item has a size and an alloy, as in '1/2-13 2205'.", file)
    if not is_checked:
        raise error(_UNCHECKED, file)
    if plan.open_questions:
        raise SystemExit(1)


def _first_passages(unread: list[str]) -> list[str]:
    """Each item repeats them, so a long text must not multiply."""
    from generator.extract.text import shortened

    passages = [shortened(passage) for passage in unread[:_MOST_PASSAGES]]
    if len(unread) > _MOST_PASSAGES:
        passages.append("(and more: read the whole order)")
    return passages


def _echo_item(each: "ScheduledItem", written: str) -> None:
    from generator.datasheet.sheet.labels import NOTE_LABEL

    echo(f"{each.number}. {written}")
    echo(f"   Read as: {', '.join(filter(None, [each.text, each.status]))}")
    for setting in each.settings:
        passes = f" (passes: {' / '.join(map(str, setting.passes))})" if setting.passes else ""
        echo(f"   {setting.torque} {setting.unit.symbol}  {setting.label}{passes}")
    for question in each.item.questions:
        echo(f"   Question: {question.text}")
        for choice in question.choices:
            echo(f"     for {choice}, add to the item: {question.bracket(choice)}")
    for note in each.item.notes:
        echo(f"   {NOTE_LABEL}: {note}")


def _echo_the_rest(proposal: "Proposal") -> None:
    from generator.orders.schedule.schedule import printable

    if proposal.unread:
        echo("\nThe rest of the text, which has no place in an item:")
    for passage in proposal.unread:
        echo(f"   {printable(passage)}")
    if proposal.excluded_terms:
        terms = printable(", ".join(proposal.excluded_terms))
        echo(f"\nThe order mentions what our sheets exclude: {terms}")


def _write_schedule(plan: "OrderPlan", folder: Path) -> None:
    from generator.orders.ordering import write_schedule

    paths = write_schedule(plan, folder)
    answered = sum(item.is_answered for item in plan.items)
    items = count(len(plan.items), "item")
    echo(f"\n{items}: {answered:,} answered, {plan.open_questions:,} with a question.")
    echo(", ".join(map(shown, paths)) or "No item has a torque, so no schedule was written.")

"""torquesheet order"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from generator import limits
from generator.cli import parameters
from generator.cli.console import count, echo, echo_json, report
from generator.errors import Problem, error, shown

if TYPE_CHECKING:
    from generator.orders.ordering import OrderPlan
    from generator.orders.schedule.schedule import ScheduledItem

_STANDARD_INPUT = Path("-")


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
@click.option("--checked", is_flag=True, help="You have read the words that were not understood.")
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
    """Read a customer's order, and write its torque schedule. Exits 1 if a question is open.

    FILE is a text, a workbook, a PDF, an HTML page or an .eml. With -, it is read from stdin.
    """
    from generator.datasheet.request import Request, parse_option
    from generator.extract.text import one_line
    from generator.orders import ordering

    options = parameters.options_from(None, **calculation)
    shares = ordering.chosen_passes("--passes", passes)
    job = parse_option("--reference", one_line, reference, limits.LABEL) if reference else ""
    project = parameters.project()
    stream = sys.stdin.buffer if file == _STANDARD_INPUT else None
    items, warnings = ordering.read_order_file(file, stream, project)
    if ordering.doubt_about(shares):
        warnings.append(Problem(f"--passes: {ordering.doubt_about(shares)}").as_warning())
    request = Request(project, (), options, () if as_json else formats, customer)
    plan = ordering.plan_order(request, ordering.checked(items) if checked else items, shares, job)
    report(plan.sheets_plan.notes, warnings + plan.sheets_plan.warnings)
    if as_json:
        echo_json([ordering.item_data(each) for each in plan.scheduled])
    else:
        for each in plan.scheduled:
            _echo_item(each)
        _write_schedule(plan, folder)
    if not items:
        raise error("holds no item. An item has a size and an alloy, as in '1/2-13 2205'.", file)
    if plan.open_questions:
        raise SystemExit(1)


def _echo_item(each: "ScheduledItem") -> None:
    from generator.datasheet.sheet.labels import CAUTION_LABEL, NOT_READ, NOTE_LABEL
    from generator.orders.schedule.schedule import quotations

    echo(f"{each.number}. {each.text}")
    reading = ", ".join(filter(None, [each.alloy, each.size, each.status]))
    if reading:
        echo(f"   Read as: {reading}")
    if each.caution:
        echo(f"   {CAUTION_LABEL}: {each.caution}")
    for setting in each.settings:
        passes = f" (passes: {' / '.join(map(str, setting.passes))})" if setting.passes else ""
        echo(f"   {setting.torque} {setting.unit.symbol}  {setting.label}{passes}")
    for question in each.item.questions:
        echo(f"   Question: {question.text}")
        for choice in question.choices:
            echo(f"     for {choice}, add to the item: {question.bracket(choice)}")
    for note in each.item.notes:
        echo(f"   {NOTE_LABEL}: {note}")
    if each.item.unread:
        echo(f"   {NOT_READ}: {quotations(each.item.unread)}")


def _write_schedule(plan: "OrderPlan", folder: Path) -> None:
    from generator.orders.ordering import write_schedule

    paths = write_schedule(plan, folder)
    answered = sum(item.is_answered for item in plan.items)
    items = count(len(plan.items), "item")
    echo(f"\n{items}: {answered:,} answered, {plan.open_questions:,} with a question.")
    if any(item.unread for item in plan.items):
        echo("The schedule prints what was not read. If that changes nothing, add --checked.")
    echo(", ".join(map(shown, paths)) or "No item has a torque, so no schedule was written.")

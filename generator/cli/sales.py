"""torquesheet order and serve"""

import gc
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from generator.cli import parameters
from generator.cli.console import count, echo, echo_json, report, warn
from generator.errors import error, shown

if TYPE_CHECKING:
    from generator.orders.ordering import OrderPlan
    from generator.orders.schedule.schedule import ScheduledItem

_STANDARD_INPUT = Path("-")


@click.command(
    epilog=parameters.examples(
        "order email.txt",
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
@parameters.as_json
def order(
    file: Path,
    folder: Path,
    formats: tuple[str, ...],
    customer: str | None,
    passes: str | None,
    as_json: bool,
    **calculation: Any,
) -> None:
    """Read a customer's order, and write its torque schedule. Exits 1 if a question is open.

    FILE holds text, an email's text, or rows from a spreadsheet. With -, they are read from stdin.
    """
    from generator.datasheet.request import Request
    from generator.orders.ordering import chosen_passes, item_data, plan_order, read_order_file

    options = parameters.options_from(None, **calculation)
    shares = chosen_passes("--passes", passes)
    project = parameters.project()
    stream = sys.stdin.buffer if file == _STANDARD_INPUT else None
    items, reading_warnings = read_order_file(file, stream, project)
    request = Request(project, (), options, () if as_json else formats, customer)
    plan = plan_order(request, items, shares)
    report(plan.sheets_plan.notes, reading_warnings + plan.sheets_plan.warnings)
    if as_json:
        echo_json([item_data(each) for each in plan.scheduled])
    else:
        for each in plan.scheduled:
            _echo_item(each)
        _write_schedule(plan, folder)
    if not items:
        raise error("holds no item. An item has a size and an alloy, as in '1/2-13 2205'.", file)
    if plan.open_questions:
        raise SystemExit(1)


def _echo_item(each: "ScheduledItem") -> None:
    from generator.datasheet.sheet.labels import CAUTION_LABEL, NOTE_LABEL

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
            echo(f"     for {choice.label}, make line {choice.line}: {choice.new_text[-200:]}")
    for note in each.item.notes:
        echo(f"   {NOTE_LABEL}: {note}")


def _write_schedule(plan: "OrderPlan", folder: Path) -> None:
    from generator.orders.ordering import write_schedule

    paths = write_schedule(plan, folder)
    answered = sum(item.is_answered for item in plan.items)
    items = count(len(plan.items), "item")
    echo(f"\n{items}: {answered:,} answered, {plan.open_questions:,} with a question.")
    echo(", ".join(map(shown, paths)) or "No item has a torque, so no schedule was written.")


@click.command(epilog=parameters.examples("serve --open", "serve --host 0.0.0.0 --port 8080"))
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535), metavar="N")
@click.option("--open", "open_page", is_flag=True, help="Open the page in a browser.")
def serve(host: str, port: int, open_page: bool) -> None:
    """Run the sales page, which only reads the project. Ctrl-C stops it."""
    from generator.datasheet.plan import PACKAGED_NOTE
    from generator.web.server import Server

    gc.set_threshold(700)  # Python's own: unlike a build, this runs for months
    project = parameters.project()
    server = Server(project, host, port)
    if project.packaged:
        warn(PACKAGED_NOTE)
    if not server.is_local:
        warn("There is no login: whoever can reach this address can read every sheet and draft.")
    echo(f"Serving {server.address} (Ctrl-C stops it)")
    if open_page:
        import webbrowser

        webbrowser.open(server.address)
    server.run()

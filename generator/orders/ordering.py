"""From a customer's order to a torque schedule."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import BinaryIO, NamedTuple

from generator import limits
from generator.datasheet.approval.status import Candidate
from generator.datasheet.build import refuse_the_materials_folder
from generator.datasheet.definitions.stock import Stock
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.quantities import parse_share
from generator.datasheet.engineering.sizes import Sizes, in_order
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.outdated import refuse_a_step_back
from generator.datasheet.plan import (
    PACKAGED_NOTE,
    Plan,
    PlannedDocument,
    PlannedSheet,
    make_plan,
    read_edition,
)
from generator.datasheet.request import Options, Request, digest, parse_option
from generator.errors import Problem, error, quoted
from generator.extract.text import one_line, read_bytes
from generator.files.names import slug
from generator.files.output import write_files
from generator.orders.alloys import AlloyFinder
from generator.orders.items import Item
from generator.orders.opening import OpenedOrder, open_order
from generator.orders.reader.proposal import Proposal, ProposedRow, propose
from generator.orders.schedule.schedule import (
    Passes,
    Schedule,
    ScheduledItem,
    compose_schedule,
    printable,
    wrench_settings,
)
from generator.orders.settling import settled

MOST_PASSES = 6


@dataclass(frozen=True)
class PlannedSchedule(PlannedDocument):
    """The table of an order's items, and the sheet of each of its alloys."""

    drawn_by = "generator.orders.schedule"

    items: tuple[ScheduledItem, ...]
    sheets: tuple[PlannedSheet, ...]
    passes: Passes
    reference: str

    def composed(self) -> Schedule:
        """Decide every word and cell of the schedule."""
        sheets = [sheet.composed() for sheet in self.sheets]
        return compose_schedule(self.items, sheets, self.passes, self.edition, self.reference)


@dataclass(frozen=True)
class OrderPlan:
    """An order's items beside the plan of their alloys' sheets, with just the ordered sizes."""

    items: Sequence[Item]
    sheets_plan: Plan
    passes: Passes
    reference: str

    @cached_property
    def scheduled(self) -> list[ScheduledItem]:
        """Every item in the order given, with the torques of those that are answered."""
        scheduled = []
        for number, item in zip(_numbers(self.items), self.items, strict=True):
            each = ScheduledItem(number, item)
            candidate = self._candidates.get(item.material.id) if item.material else None
            if candidate and item.thread and item.is_answered:
                settings = wrench_settings(candidate.material, item.thread, self.passes)
                revision = candidate.revision_that_approves(item.thread)
                each = each._replace(revision=revision, settings=settings)
            scheduled.append(each)
        return scheduled

    @property
    def open_questions(self) -> int:
        """How many items have a question."""
        return sum(1 for item in self.items if item.questions)

    def schedule(self) -> PlannedSchedule | None:
        """Return the schedule, or None if no item has a torque to put in it."""
        plan = self.sheets_plan
        if not plan.candidates:
            return None
        items, sheets = tuple(self.scheduled), tuple(plan.sheets)
        document = self._stem(), plan.edition, plan.request.formats
        return PlannedSchedule(*document, items, sheets, self.passes, self.reference)

    @cached_property
    def _candidates(self) -> dict[str, Candidate]:
        return {each.material.id: each for each in self.sheets_plan.candidates}

    def _stem(self) -> str:
        """Name the files after the customer, with a digest that keeps two orders apart."""
        plan = self.sheets_plan
        customer = plan.edition.customer or ""
        asked = [customer, str(self.passes), *(sheet.stem for sheet in plan.sheets)]
        asked += [f"{each.text} {each.remarks}" for each in self.scheduled]
        asked += filter(None, [self.reference, *(item.row.number for item in self.items)])
        name = slug(customer, 40)
        return "-".join(filter(None, ["schedule", name and f"for-{name}", digest(*asked)]))


class ReadOrder(NamedTuple):
    """The items that a text proposes."""

    proposal: Proposal
    items: list[Item]
    needs_check: bool


def read_order(order: OpenedOrder, stock: Stock) -> ReadOrder:
    """Read the items of an order. Raise ValueError if it is too large."""
    finder = AlloyFinder(stock.index, stock.material)
    proposal = propose(order.text, finder)
    items = [settled(each.row, finder) for each in proposal.rows]
    return ReadOrder(proposal, items, proposal.needs_check(order.is_a_document))


def read_order_file(
    path: Path, stream: BinaryIO | None, stock: Stock
) -> tuple[ReadOrder, list[Problem]]:
    """Read the order in a file, or in a stream that stands for it.

    The warnings that come with it name what was not read, and the project's broken files.
    """
    data = stream.read(limits.SHEET_BYTES + 1) if stream else read_bytes(path, limits.SHEET_BYTES)
    opened = open_order(data, path)
    try:
        order = read_order(opened, stock)
    except ValueError as failure:
        raise error(str(failure), path) from None
    doubts = [Problem(f"not read: {each}", path) for each in opened.not_read]
    return order, [doubt.as_warning() for doubt in [*doubts, *stock.mistakes]]


def plan_order(
    request: Request, items: Sequence[Item], passes: Passes, reference: str, is_checked: bool
) -> OrderPlan:
    """Plan the sheet of each alloy that an answered item has. The request gives the options.

    No item gets a torque unless the order is checked, or needs no check.
    """
    materials = _with_ordered_sizes(items) if is_checked else []
    if not materials:
        read_edition(request)  # a mistake in an option is one even with nothing to print
        notes = [PACKAGED_NOTE] if request.project.packaged else []
        return OrderPlan(items, Plan(request, [], reading_notes=notes), passes, reference)
    options = request.options
    if not options.torque_unit:  # one table must not mix units
        [(usual, _)] = Counter(each.units.torque_name for each in materials).most_common(1)
        options = options._replace(torque_unit=usual)
    plan = make_plan(replace(request, materials=materials, options=options))
    return OrderPlan(items, plan, passes, reference)


def write_schedule(plan: OrderPlan, folder: Path) -> list[Path]:
    """Write the schedule in each format, and return its paths. With no torque there is none."""
    schedule = plan.schedule()
    if schedule is None:
        return []
    refuse_the_materials_folder(plan.sheets_plan, folder)
    files = {folder / name: data for name, data in schedule.files()}
    refuse_a_step_back(plan.sheets_plan, files)
    write_files(files)
    return list(files)


def item_data(
    scheduled: ScheduledItem, source: ProposedRow, unread: Sequence[str]
) -> dict[str, object]:
    """Return an item for JSON, with its figures as they are displayed."""
    item = scheduled.item
    return {
        "text": source.text,
        "line": source.line,
        "item": item.row.number or None,
        "part": item.row.part or None,
        "id": item.material.id if item.material else None,
        "name": scheduled.alloy or None,
        "size": scheduled.size or None,
        "quantity": item.quantity,
        "lengths": item.lengths,
        "caution": item.material.caution if item.material else None,
        **_torque_data(scheduled),
        "questions": [question.text for question in item.questions],
        "notes": item.notes,
        "unread": unread,
    }


def chosen_passes(option: str, text: str | None) -> Passes:
    """Read the passes that an option lists. There are none if the option was not given."""
    if text is None:
        return ()
    return parse_option(option, parse_passes, text)


def parse_passes(text: str) -> Passes:
    """Read the percentages of the tightening passes, as in `30,70,100`."""
    words = re.findall(r"[^\s,;/]+", one_line(text, limits.LABEL))
    if not 1 <= len(words) <= MOST_PASSES:
        raise ValueError(f"give 1 to {MOST_PASSES} percentages, as in 30,70,100.")
    passes = tuple(parse_share(f"{word.removesuffix('%')}%") for word in words)
    if list(passes) != sorted(passes):
        raise ValueError(f"{quoted(text)} goes down. List the passes from low to high.")
    if passes[-1] != 1:
        raise ValueError(f"{quoted(text)} leaves the bolts short of their torque. End with 100.")
    return passes


def _numbers(items: Sequence[Item]) -> Iterator[str]:
    """Yield the customer's numbers. Among those, an item that has none is +1, +2 and so on."""
    sign = "+" if any(item.row.number for item in items) else ""
    ours = count(1)
    for item in items:
        yield printable(item.row.number) or f"{sign}{next(ours)}"


def _torque_data(scheduled: ScheduledItem) -> dict[str, object]:
    """Return the keys that are empty or null while an item has no torque."""
    torques, lubricants, passes = {}, {}, {}
    status = unit = None
    for setting in scheduled.settings:
        status = "approved" if scheduled.revision else "draft"
        unit = setting.unit.symbol
        torques[setting.condition] = setting.torque.rounded
        if setting.lubricant:
            lubricants[setting.condition] = setting.lubricant
        if setting.passes:
            passes[setting.condition] = [figure.rounded for figure in setting.passes]
    return {
        "status": status,
        "revision": scheduled.revision,
        "unit": unit,
        "torques": torques,
        "lubricants": lubricants,
        "passes": passes,
    }


def _with_ordered_sizes(items: Sequence[Item]) -> list[Material]:
    """Return each answered item's material once, in the order given, with just its sizes."""
    materials: dict[str, Material] = {}
    sizes: dict[str, list[Thread]] = {}
    for item in items:
        if item.material and item.thread and item.is_answered:
            materials.setdefault(item.material.id, item.material)
            sizes.setdefault(item.material.id, []).append(item.thread)
    sized = []
    for id, material in materials.items():
        threads = parse_option(material.name, in_order, [sizes[id]])
        sized.append(Options(sizes=Sizes(threads)).applied_to(material))
    return sized

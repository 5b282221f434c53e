"""From a customer's order to a torque schedule."""

from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

from generator import limits
from generator.datasheet.approval.status import Candidate
from generator.datasheet.build import refuse_the_materials_folder
from generator.datasheet.definitions.stock import read_stock
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.quantities import parse_share
from generator.datasheet.engineering.sizes import Sizes, in_order
from generator.datasheet.engineering.threads import Thread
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
from generator.extract.text import decode, encoding_doubts, one_line
from generator.files.names import slug
from generator.files.output import write_files
from generator.files.project import Project
from generator.orders.reader.items import OrderItem
from generator.orders.reader.reading import read_order
from generator.orders.schedule.schedule import (
    Passes,
    Schedule,
    ScheduledItem,
    compose_schedule,
    wrench_settings,
)

MOST_PASSES = 6
_MOST_BYTES_READ = 4 * limits.ORDER_BYTES + 4  # UTF-32 takes four times as many as UTF-8
_DOCUMENTS = b"%PDF-", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how PDF and Office files begin


@dataclass(frozen=True)
class PlannedSchedule(PlannedDocument):
    """The table of an order's items, and the sheet of each of its alloys."""

    drawn_by = "generator.orders.schedule"

    items: tuple[ScheduledItem, ...]
    sheets: tuple[PlannedSheet, ...]
    passes: Passes

    def composed(self) -> Schedule:
        """Decide every word and cell of the schedule."""
        sheets = [sheet.composed() for sheet in self.sheets]
        return compose_schedule(self.items, sheets, self.passes, self.edition)


@dataclass(frozen=True)
class OrderPlan:
    """An order's items beside the plan of their alloys' sheets, with just the ordered sizes."""

    items: Sequence[OrderItem]
    sheets_plan: Plan
    passes: Passes

    @cached_property
    def scheduled(self) -> list[ScheduledItem]:
        """Every item in the order given, with the torques of those that are answered."""
        scheduled = []
        for number, item in enumerate(self.items, 1):
            candidate = self.candidate_for(item)
            if candidate and item.size:
                settings = wrench_settings(candidate.material, item.size, self.passes)
                revision = candidate.revision_that_approves(item.size)
                scheduled.append(ScheduledItem(number, item, revision, settings))
            else:
                scheduled.append(ScheduledItem(number, item))
        return scheduled

    def candidate_for(self, item: OrderItem) -> Candidate | None:
        """Return the material that gives the item its torques, or None if it gets none."""
        if item.material and item.is_answered:
            return self._candidates[item.material.id]
        return None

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
        formats = plan.request.formats
        return PlannedSchedule(self._stem(), plan.edition, formats, items, sheets, self.passes)

    @cached_property
    def _candidates(self) -> dict[str, Candidate]:
        return {each.material.id: each for each in self.sheets_plan.candidates}

    def _stem(self) -> str:
        """Name the files after the customer, with a digest that keeps two orders apart."""
        plan = self.sheets_plan
        customer = plan.edition.customer or ""
        asked = [customer, str(self.passes), *(sheet.stem for sheet in plan.sheets)]
        asked += [f"{each.item.text} {each.alloy} {each.remarks}" for each in self.scheduled]
        name = slug(customer, 40)
        return "-".join(filter(None, ["schedule", name and f"for-{name}", digest(*asked)]))


def read_order_file(
    path: Path, stream: BinaryIO | None, project: Project
) -> tuple[list[OrderItem], list[Problem]]:
    """Read the items of the order in a file, or in a stream that stands for it.

    The warnings that come with them are about the encoding, and the project's broken files.
    """
    data = _bytes_of(path, stream)
    if data.startswith(_DOCUMENTS):
        raise error("is not text. Copy its text or rows into a text file, or save it as CSV.", path)
    stock = read_stock(project.materials)
    try:
        items = read_order(decode(data, path), stock.index, stock.material)
    except ValueError as failure:
        raise error(str(failure), path) from None
    doubts = [*encoding_doubts(data, path), *stock.mistakes]
    return items, [doubt.as_warning() for doubt in doubts]


def plan_order(request: Request, items: Sequence[OrderItem], passes: Passes) -> OrderPlan:
    """Plan the sheet of each alloy that an answered item has. The request gives the options."""
    materials = _with_ordered_sizes(items)
    if not materials:
        read_edition(request)  # a mistake in an option is one even with nothing to print
        notes = [PACKAGED_NOTE] if request.project.packaged else []
        return OrderPlan(items, Plan(request, [], reading_notes=notes), passes)
    options = request.options
    if not options.torque_unit:  # one table must not mix units
        [(usual, _)] = Counter(each.units.torque_name for each in materials).most_common(1)
        options = options._replace(torque_unit=usual)
    plan = make_plan(replace(request, materials=materials, options=options))
    return OrderPlan(items, plan, passes)


def write_schedule(plan: OrderPlan, folder: Path) -> list[Path]:
    """Write the schedule in each format, and return its paths. With no torque there is none."""
    schedule = plan.schedule()
    if schedule is None:
        return []
    refuse_the_materials_folder(plan.sheets_plan, folder)
    files = {folder / name: data for name, data in schedule.files()}
    write_files(files)
    return list(files)


def item_data(scheduled: ScheduledItem) -> dict[str, object]:
    """Return an item for JSON, with its figures as they are displayed."""
    item = scheduled.item
    return {
        "text": item.text,
        "line": item.line,
        "id": item.material.id if item.material else None,
        "name": scheduled.alloy or None,
        "size": scheduled.size or None,
        "quantity": item.quantity,
        "lengths": item.lengths,
        "caution": scheduled.caution or None,
        **_torque_data(scheduled),
        "questions": [question.text for question in item.questions],
        "notes": item.notes,
    }


def chosen_passes(option: str, text: str | None) -> Passes:
    """Read the passes that an option lists. There are none if the option was not given."""
    if text is None:
        return ()
    return parse_option(option, parse_passes, text)


def parse_passes(text: str) -> Passes:
    """Read the percentages of the tightening passes, as in `30,70,100`."""
    words = one_line(text, limits.LABEL).replace(",", " ").replace(";", " ").split()
    if not 1 <= len(words) <= MOST_PASSES:
        raise ValueError(f"give 1 to {MOST_PASSES} percentages, as in 30,70,100.")
    passes = tuple(parse_share(f"{word.removesuffix('%')}%") for word in words)
    if list(passes) != sorted(passes):
        raise ValueError(f"{quoted(text)} goes down. List the passes from low to high.")
    return passes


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


def _bytes_of(path: Path, stream: BinaryIO | None) -> bytes:
    """Read no more than could be an order in any encoding, however much there is."""
    try:
        with nullcontext(stream) if stream else path.open("rb") as source:
            data = source.read(_MOST_BYTES_READ + 1)
    except OSError as failure:
        raise error(f"cannot be read: {failure.strerror}. Check the name.", path) from None
    if len(data) > _MOST_BYTES_READ:
        most = f"{limits.ORDER_BYTES // 1000} kB"
        raise error(f"is over the limit of {most} for an order. Split it.", path)
    return data


def _with_ordered_sizes(items: Sequence[OrderItem]) -> list[Material]:
    """Return each answered item's material once, in the order given, with just its sizes."""
    materials: dict[str, Material] = {}
    sizes: dict[str, list[Thread]] = {}
    for item in items:
        if item.material and item.size and item.is_answered:
            materials.setdefault(item.material.id, item.material)
            sizes.setdefault(item.material.id, []).append(item.size)
    sized = []
    for id, material in materials.items():
        threads = parse_option(material.name, in_order, [sizes[id]])
        sized.append(Options(sizes=Sizes(threads)).applied_to(material))
    return sized

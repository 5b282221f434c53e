"""Schedules of items that are given as already read, so that no order's wording is involved."""

from fractions import Fraction

from generator import compute_table, load_material
from generator.datasheet.approval.status import Standing
from generator.datasheet.definitions.projects import find_project
from generator.datasheet.engineering.sizes import parse_size
from generator.datasheet.formats import rendered
from generator.datasheet.plan import read_edition
from generator.datasheet.request import Request
from generator.datasheet.sheet.sheet import compose
from generator.orders.items import Item, Question, Row
from generator.orders.schedule.schedule import ScheduledItem, compose_schedule, wrench_settings
from tests.running import write

PASSES = Fraction("0.3"), Fraction("0.7"), Fraction(1)
ORDER = [  # the customer's part number, then the alloy, the size and any note; or else the question
    ("HB-1", "nitronic-60", "1/2-13"),
    ("ST-2", "waspaloy", "3/4-10", "The coarse pitch is assumed."),
    ("HB-3", "Which condition of 17-4 PH is it?"),
    ("HB-4", "a286", "1-8"),
]


def schedule_file(format, order=ORDER, passes=(), customer=None, name="schedule"):
    """Only the published alloys count as approved."""
    edition = read_edition(Request(find_project(), customer=customer))
    revisions = {"nitronic-60": 1, "waspaloy": 1}
    materials, sizes, items = {}, {}, []
    for number, (part, *reading) in enumerate(order, 1):
        if len(reading) == 1:
            item = Item(Row(part=part), questions=(Question("alloy", reading[0]),))
            items.append(ScheduledItem(str(number), item))
            continue
        id, size, *notes = reading
        if id not in materials:
            materials[id] = load_material(id)
        sizes.setdefault(id, set()).add(size)
        [thread] = parse_size(size)
        item = Item(
            Row(part=part), materials[id], materials[id].name, thread, size, notes=tuple(notes)
        )
        settings = wrench_settings(materials[id], thread, passes)
        items.append(ScheduledItem(str(number), item, revisions.get(id), settings))
    sheets = [
        compose(compute_table(each, sizes=sorted(sizes[id])), Standing(revisions.get(id)), edition)
        for id, each in materials.items()
    ]
    schedule = compose_schedule(items, sheets, passes, edition)
    return write(f"output/{name}.{format}", rendered(schedule, "generator.orders.schedule", format))

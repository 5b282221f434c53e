"""Reading orders, and a schedule from the running page against the command."""

import contextlib
import statistics
import time
from itertools import cycle, islice
from urllib.parse import urlencode

from generator.datasheet.definitions.stock import read_stock
from generator.datasheet.engineering.sizes import PUBLISHED_SIZES
from generator.files.project import PACKAGED
from generator.orders.opening import OpenedOrder
from generator.orders.ordering import read_order
from tests.benchmark.commands import TORQUESHEET, ratio, side_by_side
from tests.benchmark.server import download
from tests.web.serving import serving

ALLOYS = "Nitronic 60", "2205 duplex", "Alloy 330"


def order(count):
    """No two lines are alike, and the sizes and alloys take turns."""
    pairs = islice(zip(cycle(PUBLISHED_SIZES[:19]), cycle(ALLOYS)), count)
    lines = (f"{n} pcs {size} x 3 hex bolts, {alloy}" for n, (size, alloy) in enumerate(pairs, 1))
    return "\n".join(lines)


def reading_time(text, stock):
    start = time.process_time()
    items = read_order(OpenedOrder(text), stock).items
    seconds = time.process_time() - start
    if len(items) != text.count("\n") + 1 or not all(item.is_answered for item in items):
        raise SystemExit("The benchmark's order was not read in full.")
    return seconds


def measure(folder):
    stock = read_stock(PACKAGED / "materials")
    texts = order(2000), order(200)
    rounds = [[reading_time(text, stock) for text in texts] for _ in range(22)][1:]
    many, few = ([statistics.median(each)] for each in zip(*rounds, strict=True))
    yield ratio("reading an order of 2,000 items / of 200", many, few, 11)

    (folder / "order.txt").write_text(order(20))
    with contextlib.chdir(folder), serving() as (address, _):
        queries = [urlencode({"text": order(20), "customer": f"Plant {n}"}) for n in range(41)]
        served = statistics.median([download(address, f"/order.pdf?{q}") for q in queries][1:])
    command = [*TORQUESHEET, "order", "order.txt", "-o", "out", "-f", "pdf", "--customer", "Plant"]
    [cold] = side_by_side(folder, 9, command)
    yield ratio("a 20-item, 3-alloy schedule, served / cold", [served], cold, 0.3)

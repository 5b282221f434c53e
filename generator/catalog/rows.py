"""What the look-up and the table of all rows hold. The renderers lay it out."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from generator.catalog.catalog import Catalog, Item
from generator.datasheet.engineering.columns import CLAMP, Column, columns_for
from generator.datasheet.engineering.figures import Figure
from generator.datasheet.engineering.units import TORQUE_UNITS, Unit
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.sheet import Sheet, stress

# One alloy, size and condition. Its keys are "alloy", "size" and so on, the key of each column of
# figures, and the name of each torque unit.
FlatRow = dict[str, str | Figure]


def flat_heads(catalog: Catalog) -> dict[str, str]:
    """Return the heads of the table of all rows, by their keys."""
    heads = {
        "alloy": labels.ALLOY,
        "uns": labels.UNS,
        "size": labels.SIZE,
        "condition": labels.CONDITION,
        "k": labels.K,
        "yield": f"{labels.MIN_YIELD} ({catalog.units.stress.symbol})",
    }
    columns_by_alloy = [_shared_columns(catalog, item) for item in catalog.items]
    for columns in zip(*columns_by_alloy, strict=True):
        # The sheets' heads differ where some have a preload or root areas. A letter in brackets,
        # as in `Stress Area (A)`, serves only a sheet's equations.
        names = dict.fromkeys(column.label.partition(" (")[0] for column in columns)
        heads[columns[0].key] = f"{' or '.join(names)} ({columns[0].unit.symbol})"
    for name, unit in TORQUE_UNITS.items():
        heads[name] = f"{labels.TORQUE} ({unit.symbol})"
    heads["status"] = labels.STATUS
    heads["revision"] = labels.REVISION
    return heads


def flat_rows(catalog: Catalog, item: Item) -> Iterator[FlatRow]:
    """Yield an alloy's row for each size and condition."""
    columns = _shared_columns(catalog, item)
    of_alloy: FlatRow = {
        "alloy": item.label,
        "uns": ", ".join(item.material.uns),
        "status": item.status,
        "revision": item.sheet.revision,
    }
    for row in item.rows:
        of_size: FlatRow = {column.key: column.figure(row) for column in columns}
        of_size["size"] = str(row.thread)
        of_size["yield"] = stress(row.yield_strength, catalog.units.stress).figure
        for condition, torque in row.torques.items():
            of_condition: FlatRow = {name: unit.show(torque) for name, unit in TORQUE_UNITS.items()}
            of_condition["condition"] = condition
            of_condition["k"] = item.sheet.nut_factors[condition]
            yield of_alloy | of_size | of_condition


def _shared_columns(catalog: Catalog, item: Item) -> tuple[Column, ...]:
    """Return an alloy's columns that hold for all its conditions, in the catalog's units."""
    return columns_for(item.material.method, catalog.units)


def lookup_lists(catalog: Catalog) -> dict[str, list[str]]:
    """Return each list that a drop-down offers or an answer is taken from, with its head first."""
    choices, items = zip(*_choices(catalog), strict=True)
    lubricants = [item.material.lubricant or labels.NOT_STATED for item in items]
    missing = catalog.wording.sentence("lookup_missing")
    return {
        "choice": [labels.CHOICE_LIST, *choices],
        "alloy": ["Stands for", *(item.label for item in items)],
        "lubricant": [labels.LUBRICANT, *lubricants],
        "revision": [labels.REVISION, *(item.sheet.revision_line or "none" for item in items)],
        "size": [f"{labels.LOOKUP}: size", *map(str, catalog.lookup_sizes)],
        "condition": [f"{labels.LOOKUP}: condition", *_condition_names(catalog)],
        "notice": [labels.NOTICE_LIST, *(item.caution or missing for item in items)],
    }


def _choices(catalog: Catalog) -> list[tuple[str, Item]]:
    """Return each name, then each UNS number. A number that alloys share gets a name beside it."""
    choices = [(item.label, item) for item in catalog.items]
    names = {item.label.lower() for item in catalog.items}
    numbers = []
    for item in catalog.items:
        numbers += [(uns, item) for uns in dict.fromkeys(item.material.uns)]
    counts = Counter(uns.lower() for uns, _ in numbers)
    for uns, item in sorted(numbers, key=lambda pair: pair[0]):
        if counts[uns.lower()] == 1 and uns.lower() not in names:
            choices.append((uns, item))
        else:
            choices.append((f"{uns}: {item.label}", item))
    return choices


def _condition_names(catalog: Catalog) -> list[str]:
    """Return each condition once. Excel compares without regard to case, and so does this."""
    names = {}
    for item in catalog.items:
        names.update({name.lower(): name for name in item.sheet.nut_factors})
    return list(names.values())


def lookup_answers(catalog: Catalog) -> Iterator[tuple[str, str, Unit | None]]:
    """Yield the key, the label and the unit of each answer that comes from the flat table."""
    for column in _shared_columns(catalog, catalog.items[0]):
        if column.key == CLAMP:
            yield column.key, column.label, column.unit
    for name, unit in TORQUE_UNITS.items():
        yield name, labels.TORQUE, unit
    yield "k", labels.K_LABEL, None
    yield "status", labels.STATUS, None


def lookup_data(item: Item) -> dict[str, Any]:
    """Return all that a page's look-up shows of an alloy, as text, so that it computes nothing."""
    sheet = item.sheet
    clamp = clamp_column(sheet)
    sizes: list[dict[str, object]] = []
    for row in item.rows:
        torques = {}
        for unit in TORQUE_UNITS.values():
            torques[unit.symbol] = [str(unit.show(torque)) for torque in row.torques.values()]
        clamp_load = f"{clamp.figure(row)} {clamp.unit.symbol}"
        sizes.append({"size": str(row.thread), "clamp": clamp_load, "torques": torques})
    conditions = [[name, str(k)] for name, k in sheet.nut_factors.items()]
    if item.caution:  # in the table's own shape, so that any copy of the template shows it
        conditions = [[item.caution, labels.NOTHING]]
        torques = {unit.symbol: [labels.NOTHING] for unit in TORQUE_UNITS.values()}
        no_figures = {"clamp": labels.NOTHING, "torques": torques}
        sizes = [{"size": str(size), **no_figures} for size in item.material.sizes]
    return {
        "label": item.marked,
        "caution": item.caution,
        "uns": ", ".join(item.material.uns),
        "draft": bool(sheet.mark),
        "standing": sheet.revision_line or sheet.prose.claim,
        "lubricant": item.material.lubricant or labels.NOT_STATED,
        "conditions": conditions,
        "sizes": sizes,
        "assumptions": sheet.prose.assumptions,
    }


def clamp_column(sheet: Sheet) -> Column:
    """Return the column of the one load that a look-up shows."""
    return next(column for column in sheet.columns if column.key == CLAMP)

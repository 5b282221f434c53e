"""Every alloy, size and condition as one flat table."""

from collections.abc import Iterator
from dataclasses import dataclass

from generator import limits
from generator.documents.catalog import Catalog
from generator.documents.sheet import stress
from generator.errors import error
from generator.model.figures import Figure
from generator.model.units import TORQUE_UNITS
from generator.renderers.excel.styles import figure_format, figure_look
from generator.renderers.excel.tab import Tab, address
from generator.renderers.typeset import estimated_width

Entry = dict[str, str | Figure]  # by column: "alloy", "size", ..., and each torque unit's name


@dataclass(frozen=True)
class AllRows:
    ranges: dict[str, str]  # by column
    first: Entry
    top: int  # the row of `first`


def write_all_rows(tab: Tab, catalog: Catalog) -> AllRows:
    units = catalog.units
    if (
        sum(len(i.table.rows) * len(i.sheet.nut_factors) for i in catalog.items)
        >= limits.EXCEL_ROWS
    ):
        raise error("the catalogue has more rows than Excel holds. Choose fewer materials.")
    heads = {
        "alloy": "Alloy",
        "uns": "UNS",
        "size": "Size",
        "condition": "Condition",
        "k": "K",
        "yield": f"Min Yield ({units.stress.symbol})",
        "area": f"Stress Area ({units.area.symbol})",
        "proof": f"Proof Load ({units.force.symbol})",
        "clamp": f"Clamping Load ({units.force.symbol})",
        **{name: f"Torque ({unit.symbol})" for name, unit in TORQUE_UNITS.items()},
        "status": "Status",
    }
    entries = list(_entries(catalog))
    texts = [{str(entry[key]) for entry in entries} for key in heads]
    tab.set_widths([max(76, min(260, 24 + max(estimated_width(t, 10) for t in c))) for c in texts])
    heights: dict[tuple[int, object], float] = {
        (column, text): tab.height(text, "text", column)
        for column, key in enumerate(heads)
        if isinstance(entries[0][key], str)
        for text in texts[column]
    }
    tab.text_row(list(heads.values()), ["head"] * len(heads), least=42)
    for entry in entries:
        row = tab.next_row(max(heights.get(cell, 0) for cell in enumerate(entry.values())))
        for column, content in enumerate(entry.values()):
            if isinstance(content, Figure):
                tab.put(
                    row,
                    column,
                    content.value,
                    figure_look("figure", column),
                    figure_format(content),
                )
            else:
                tab.put(row, column, content, "text", "@")
    last = tab.row - 1
    tab.ws.freeze_panes = "B2"
    tab.ws.auto_filter.ref = f"A1:{address(last, len(heads) - 1)}"
    tab.ws.protection.autoFilter = False  # False allows it
    tab.set_print(one_page=False, landscape=True, heads="1:1")
    ranges = {key: tab.range(2, column, last, column) for column, key in enumerate(heads)}
    return AllRows(ranges, entries[0], top=2)


def _entries(catalog: Catalog) -> Iterator[Entry]:
    units = catalog.units
    for item in catalog.items:
        for row in item.table.rows:
            area, proof, clamp, *_ = row.figures(units)
            for condition, torque in row.torques.items():
                yield {
                    "alloy": item.label,
                    "uns": ", ".join(item.table.material.uns),
                    "size": str(row.thread),
                    "condition": condition,
                    "k": item.sheet.nut_factors[condition],
                    "yield": stress(row.yield_strength, units.stress).figure,
                    "area": area,
                    "proof": proof,
                    "clamp": clamp,
                    **{name: unit.show(torque) for name, unit in TORQUE_UNITS.items()},
                    "status": item.status,
                }

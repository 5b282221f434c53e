"""Three drop-downs that find one row of the flat table."""

from fractions import Fraction

from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from generator.documents.catalog import Catalog
from generator.model.figures import Figure
from generator.model.units import TORQUE_UNITS, Unit
from generator.renderers.excel.all_rows import AllRows
from generator.renderers.excel.styles import figure_format
from generator.renderers.excel.tab import Formula, Tab, address

_CHOICES = "alloy", "size", "condition"
_NOTHING = '"–"'


def write_lookup(tab: Tab, catalog: Catalog, table: AllRows, choices: tuple[str, str, str]) -> None:
    """`choices` are the ranges that list the alloys, the sizes and the conditions."""
    wording, force = catalog.wording, catalog.units.force
    tab.set_widths([112, 240 if catalog.edition.brand.logo else 170, 50])
    tab.heading(catalog.byline)
    tab.banner(tab.ws.title, "title", least=27)
    tab.banner(wording.sentence("lookup_hint"), "byline")
    longest = {
        "alloy": max((item.label for item in catalog.items), key=len),
        "condition": max((n for item in catalog.items for n in item.sheet.nut_factors), key=len),
    }
    matches = []
    for key, listed in zip(_CHOICES, choices, strict=True):
        row = tab.next_row(tab.height(longest.get(key, ""), "choice", 1, 2) + 6)
        tab.put(row, 0, key.title(), "label")
        # As text, or Excel would take a chosen 1-8 for a date.
        cell = tab.put(row, 1, str(table.first[key]), "choice", "@", span=(1, 2))
        tab.validate(
            cell.coordinate, wording.sentence("lookup_choose"), type="list", formula1=listed
        )
        matches.append(f"({table.ranges[key]}={address(row, 1, fixed=True)})")

    answers: list[tuple[str, str, Unit | None]] = [
        ("clamp", "Clamping Load", force),
        *((name, "Torque", unit) for name, unit in TORQUE_UNITS.items()),
        ("k", "K value", None),
        ("status", "Status", None),
    ]
    found = address(tab.row + len(answers) + 1, 1, fixed=True)
    tab.switch(
        f"ISNUMBER({found})",
        wording.sentence("lookup_found"),
        wording.sentence("lookup_missing"),
        "byline",
    )
    for key, label, unit in answers:
        row, first = tab.next_row(23), table.first[key]
        pick = f"INDEX({table.ranges[key]},{found}-{table.top - 1})"
        result = first.value if isinstance(first, Figure) else first
        formula = Formula(f"IF(ISNUMBER({found}),{pick},{_NOTHING})", result)
        tab.put(row, 0, label, "label")
        cell = tab.put(row, 1, formula, "answer", "0.00####" if key == "k" else "")
        tab.put(row, 2, unit.symbol if unit else "", "unit")
        if unit:
            cell.number_format = figure_format(Figure(Fraction(0), unit.decimals))
            _keep_digits(tab, cell.coordinate, unit)

    # Comparing with = takes no text for a wildcard or a date, as MATCH and COUNTIFS would.
    match = "*".join(matches)
    number = f"SUMPRODUCT({match}*ROW({table.ranges['alloy']}))"
    row = tab.next_row(16)
    tab.put(row, 0, "Source: All rows, row", "note")
    tab.put(row, 1, Formula(f"IF({number}>0,{number},{_NOTHING})", Fraction(table.top)), "note")
    tab.banner(wording.sentence("catalog_caution"), "aside")
    tab.set_print(one_page=True)


def _keep_digits(tab: Tab, cell: str, unit: Unit) -> None:
    """More decimals for small figures, as Unit.show gives."""
    for extra in (4, 3, 2, 1):
        decimals = unit.decimals + extra
        below = 10.0 ** (unit.significant - decimals)
        format = NumberFormat(200 + decimals, figure_format(Figure(Fraction(0), decimals)))
        rule = Rule(
            "cellIs",
            operator="lessThan",
            formula=[f"{below:f}"],
            dxf=DifferentialStyle(numFmt=format),
            stopIfTrue=True,
        )
        tab.ws.conditional_formatting.add(cell, rule)

"""Several sheets as one catalog, decided once for all formats."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from math import ceil
from typing import NamedTuple

from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.engineering.figures import Figure
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.table import Row, compute_row
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import Units
from generator.datasheet.formats.cautions import sheet_caution
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.labels import SEE_CAUTION
from generator.datasheet.sheet.sheet import Sheet, stress
from generator.datasheet.sheet.templating import Wording
from generator.files.freshness import Stamp

MOST_SAMPLES = 5
_MOST_ACROSS = 6  # alloys on a page of the workbook's comparison


class Chapter(NamedTuple):
    """What a catalog is given of each material."""

    stem: str
    sheet: Sheet
    further_sizes: tuple[Thread, ...]


class Item(NamedTuple):
    """One material in a catalog. With a caution, it has no figure outside its own sheet."""

    label: str  # the name; with the id where two names are alike
    stem: str  # of the sheet's own files
    sheet: Sheet
    rows: tuple[Row, ...]  # to look up: the sheet's, and those of further approved sizes
    status: str
    index_row: tuple[str, ...]
    compared: str  # the condition that `torques` are for
    torques: dict[Thread, Figure]

    @property
    def material(self) -> Material:
        """The material that its sheet is of."""
        return self.sheet.table.material

    @property
    def marked(self) -> str:
        """Its label, with the draft mark if it has one."""
        return f"{self.label} ({self.sheet.mark})" if self.sheet.mark else self.label

    @property
    def under_name(self) -> str:
        """The condition that it is compared in, and its revision, for the head of a column."""
        return f"{self.compared}\n{self.sheet.revision}".strip()

    @property
    def caution(self) -> str:
        """What stands in place of its figures, with its label, or nothing."""
        return str(sheet_caution(self.sheet) or "")

    @property
    def contents_row(self) -> tuple[str, ...]:
        """Its row of the index with a line for each band and K, and without who approved it."""
        return *(cell.replace("; ", "\n") for cell in self.index_row[:-1]), self.sheet.revision


@dataclass(frozen=True)
class Catalog:
    """Every word and cell of a catalog: its index, its comparison and its sheets."""

    edition: Edition
    wording: Wording
    title: str
    byline: tuple[str, ...]
    units: Units
    items: tuple[Item, ...]
    sizes: tuple[Thread, ...]  # of any compared item
    samples: tuple[Thread, ...]  # the few that a chart shows

    @property
    def stamps(self) -> list[Stamp]:
        """The stamp of each of its sheets."""
        return [item.sheet.stamp for item in self.items]

    @cached_property
    def compared(self) -> list[Item]:
        """The alloys that have figures to compare."""
        return [item for item in self.items if not item.caution]

    @property
    def cautions(self) -> list[str]:
        """What a comparison says in place of the other alloys' figures."""
        return [f"{item.marked} – {item.caution}" for item in self.items if item.caution]

    @cached_property
    def lookup_sizes(self) -> list[Thread]:
        """Every size that a look-up offers for some material."""
        sizes = {row.thread for item in self.items for row in item.rows}.union(self.sizes)
        return sorted(sizes, key=lambda size: size.order)

    @cached_property
    def decades(self) -> tuple[int, int]:
        """The powers of ten between which a chart's torques lie."""
        powers = []
        for item in self.items:
            powers += [torque.rounded.adjusted() for torque in self.charted(item) if torque]
        return min(powers), max(powers) + 1

    @property
    def axis_numbers(self) -> dict[int, str]:
        """The text at each power of ten on a chart's axis."""
        low, high = self.decades
        return {power: f"{Decimal(10) ** power:,f}" for power in range(low, high + 1)}

    @property
    def by_torque(self) -> list[Item]:
        """The alloys in the order of a chart's rows, from the highest torques."""

        def torques(item: Item) -> list[float]:
            return [float(torque.value) if torque else 0 for torque in self.charted(item)]

        return sorted(self.compared, key=torques, reverse=True)

    @property
    def side_by_side(self) -> list[list[Item]]:
        """The compared alloys in even groups, each of which fits across a page."""
        count = len(self.compared)
        if not count:
            return []
        across = ceil(count / ceil(count / _MOST_ACROSS))
        return [self.compared[start : start + across] for start in range(0, count, across)]

    def charted(self, item: Item) -> list[Figure | None]:
        """Return an alloy's torque for each size in a chart, or None where it lacks the size."""
        return [item.torques.get(size) for size in self.samples]


def compose_catalog(sheets: Sequence[Chapter], edition: Edition) -> Catalog:
    """Decide the catalog of these sheets, in the units that most of them have."""
    materials = [each.sheet.table.material for each in sheets]
    [(units, _)] = Counter(material.units for material in materials).most_common(1)
    names = Counter(material.name.casefold() for material in materials)
    compared = [material for material in materials if not material.caution] or materials
    sizes = Counter(size for material in compared for size in material.sizes)
    items = []
    for chapter in sheets:
        name_is_shared = names[chapter.sheet.name.casefold()] > 1
        items.append(_item(chapter, units, name_is_shared))
    wording = edition.wording()
    return Catalog(
        edition=edition,
        wording=wording,
        title=wording.sentence("catalog_title"),
        byline=edition.byline(wording),
        units=units,
        items=tuple(items),
        sizes=tuple(sorted(sizes, key=lambda size: size.order)),
        samples=_samples(sizes),
    )


def _item(chapter: Chapter, units: Units, name_shared: bool) -> Item:
    sheet, table = chapter.sheet, chapter.sheet.table
    material = table.material
    rows = [*table.rows, *(compute_row(material, size) for size in chapter.further_sizes)]
    first = material.conditions[0]
    torques = {row.thread: units.torque.show(row.torques[first.name]) for row in table.rows}
    if material.caution:
        rows, torques = [], {}
    label = f"{material.name} ({material.id})" if name_shared else material.name
    return Item(
        label=label,
        stem=chapter.stem,
        sheet=sheet,
        rows=tuple(sorted(rows, key=lambda row: row.thread.order)),
        status=_status(sheet),
        index_row=(label, *index_row(sheet, units)),
        compared=compared_condition(sheet),
        torques=torques,
    )


def index_row(sheet: Sheet, units: Units) -> tuple[str, ...]:
    """Return what follows an alloy's name in the index."""
    material = sheet.table.material
    yields = "; ".join(_yields(material, units))
    nut_factors = "; ".join(f"{each.name} {each.k}" for each in material.conditions)
    uns = ", ".join(material.uns)
    status = f"{_status(sheet)}, {SEE_CAUTION}" if sheet.caution else _status(sheet)
    return uns, material.standard, yields, nut_factors, status, sheet.revision_line


def compared_condition(sheet: Sheet) -> str:
    """Return the condition in which an alloy is compared with the others, and its K."""
    first = sheet.table.material.conditions[0]
    return f"{first.name}, K {first.k}"


def _status(sheet: Sheet) -> str:
    return DRAFT if sheet.mark else "Approved"


def _yields(material: Material, units: Units) -> Iterator[str]:
    for band in material.yield_strength:
        strength = f"{stress(band.strength.psi, units.stress).figure} {units.stress.symbol}"
        if band.up_to:
            yield f"{strength} up to {band.up_to}"
        elif len(material.yield_strength) > 1:
            yield f"{strength} above"
        else:
            yield strength


def _samples(sizes: Counter[Thread]) -> tuple[Thread, ...]:
    """Choose sizes that most alloys have, each twice the last or more, so marks stay apart."""
    most = max(sizes.values())
    common = [size for size, count in sizes.items() if 2 * count > most]
    samples: list[Thread] = []
    for size in sorted(common, key=lambda size: (size.diameter.inches, size.order)):
        if not samples or size.diameter.inches >= 2 * samples[-1].diameter.inches:
            samples.append(size)
    return tuple(samples[-MOST_SAMPLES:])

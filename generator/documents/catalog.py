"""Several sheets as one catalogue, decided once for all formats."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from generator.documents.edition import Edition
from generator.documents.sheet import Sheet, stress
from generator.documents.templating import Wording
from generator.model.figures import Figure
from generator.model.material import Material
from generator.model.table import TorqueTable
from generator.model.threads import Thread
from generator.model.units import Units
from generator.review.claims import DRAFT

INDEX_HEADS = ("Alloy", "UNS", "Standard", "Min Yield", "K", "Status")
COMPARISON = "Comparison"
MOST_SAMPLES = 5


@dataclass(frozen=True)
class Item:
    label: str  # the name; with the id where two names are alike
    stem: str  # of the sheet's own files
    table: TorqueTable
    sheet: Sheet
    status: str
    index_row: tuple[str, ...]
    compared: str  # the condition that `torques` are for
    torques: dict[Thread, Figure]

    @property
    def marked(self) -> str:
        return f"{self.label} ({self.sheet.mark})" if self.sheet.mark else self.label


@dataclass(frozen=True)
class Catalog:
    edition: Edition
    wording: Wording
    title: str
    byline: tuple[str, ...]
    units: Units
    items: tuple[Item, ...]
    sizes: tuple[Thread, ...]  # of any item
    samples: tuple[Thread, ...]  # the few that a chart shows

    @cached_property
    def decades(self) -> tuple[int, int]:
        """The powers of ten between which a chart's torques lie."""
        torques = (item.torques.get(size) for item in self.items for size in self.samples)
        powers = [torque.rounded.adjusted() for torque in torques if torque]
        return min(powers), max(powers) + 1


def compose_catalog(sheets: Sequence[tuple[str, TorqueTable, Sheet]], edition: Edition) -> Catalog:
    """From each sheet, with its file stem and its table."""
    materials = [table.material for _, table, _ in sheets]
    [(units, _)] = Counter(material.units for material in materials).most_common(1)
    names = Counter(material.name.casefold() for material in materials)
    sizes = Counter(size for material in materials for size in material.sizes)
    wording = edition.wording()
    return Catalog(
        edition=edition,
        wording=wording,
        title=wording.sentence("catalog_title"),
        byline=edition.byline(wording),
        units=units,
        items=tuple(_item(*each, units, names[each[2].name.casefold()] > 1) for each in sheets),
        sizes=tuple(sorted(sizes, key=lambda size: size.order)),
        samples=_samples(sizes),
    )


def _item(stem: str, table: TorqueTable, sheet: Sheet, units: Units, name_shared: bool) -> Item:
    material = table.material
    label = f"{material.name} ({material.id})" if name_shared else material.name
    status = DRAFT if sheet.mark else "Approved"
    yields = "; ".join(_yields(material, units))
    nut_factors = "; ".join(f"{each.name} {each.k}" for each in material.conditions)
    first = material.conditions[0]
    return Item(
        label=label,
        stem=stem,
        table=table,
        sheet=sheet,
        status=status,
        index_row=(label, ", ".join(material.uns), material.standard, yields, nut_factors, status),
        compared=f"{first.name}, K {first.k}",
        torques={row.thread: units.torque.show(row.torques[first.name]) for row in table.rows},
    )


def _yields(material: Material, units: Units) -> Iterator[str]:
    for band in material.yield_strength:
        strength = f"{stress(band.strength.psi, units.stress).figure} {units.stress.symbol}"
        if band.up_to:
            yield f"{strength} up to {band.up_to}"
        else:
            yield f"{strength} above" if len(material.yield_strength) > 1 else strength


def _samples(sizes: Counter[Thread]) -> tuple[Thread, ...]:
    """Sizes that most alloys have, each at least twice the last, so that their marks stay apart."""
    most = max(sizes.values())
    common = [size for size, count in sizes.items() if 2 * count > most]
    samples: list[Thread] = []
    for size in sorted(common, key=lambda size: (size.diameter.inches, size.order)):
        if not samples or size.diameter.inches >= 2 * samples[-1].diameter.inches:
            samples.append(size)
    return tuple(samples[-MOST_SAMPLES:])

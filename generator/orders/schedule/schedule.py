"""A customer's order as a torque schedule, decided once for all formats."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.engineering.figures import Figure, percent
from generator.datasheet.engineering.material import Condition, Material
from generator.datasheet.engineering.table import compute_row
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import Unit
from generator.datasheet.formats.cautions import CautionBox
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.sheet import Sheet
from generator.datasheet.sheet.templating import Wording
from generator.extract.text import shortened
from generator.files.freshness import Stamp
from generator.orders.items import Item

Passes = tuple[Fraction, ...]  # each tightening pass, as a share of the full torque


# Control characters, which no format can hold, and those that turn the text after them around.
_UNPRINTABLE = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"


class WrenchSetting(NamedTuple):
    """The torque for one item in one condition."""

    condition: str
    lubricant: str  # what the figure holds for, or empty where the condition says it all
    k: Figure
    unit: Unit
    torque: Figure
    passes: tuple[Figure, ...]

    @property
    def label(self) -> str:
        """The condition with its lubricant, as in `Lubricated: machine oil`."""
        if self.lubricant:
            return f"{self.condition}: {self.lubricant}"
        return self.condition

    @property
    def figures(self) -> tuple[Figure, ...]:
        """Its figures in the order of the heads: K, the full torque, and then each pass."""
        return self.k, self.torque, *self.passes


class ScheduledItem(NamedTuple):
    """One item of the order, with its torques if it has any."""

    number: str  # the customer's own, or else its place in the order
    item: Item
    revision: int | None = None  # that approves its figures; none for a draft
    settings: tuple[WrenchSetting, ...] = ()

    @property
    def text(self) -> str:
        """The item in our words. Nothing else of the order reaches a schedule."""
        return printable(self.item.description)

    @property
    def alloy(self) -> str:
        """The name of the alloy that it was read as, or nothing."""
        return self.item.material.name if self.item.material else ""

    @property
    def size(self) -> str:
        """The thread that it was read as, or nothing."""
        return str(self.item.thread or "")

    @property
    def status(self) -> str:
        """Its revision or the draft mark. An item with no torque has neither."""
        if not self.settings:
            return ""
        return f"{labels.REVISION} {self.revision}" if self.revision else DRAFT

    @property
    def remarks(self) -> str:
        """Its questions and what was assumed about it, as one paragraph."""
        questions = [question.text for question in self.item.questions]
        return printable(" ".join([*questions, *self.item.notes]))

    @property
    def cells(self) -> tuple[str, ...]:
        """What stands under labels.ITEM_HEADS, beside each of its torques."""
        return self.number, self.text, self.alloy, self.size, self.status

    @property
    def note(self) -> str:
        """The paragraph under its torques, with its label, or nothing."""
        if not self.remarks:
            return ""
        return f"{labels.NOTE_LABEL}: {self.remarks}"


class Schedule(NamedTuple):
    """Every word and cell of a schedule: a table of the items, then each alloy's sheet."""

    edition: Edition
    wording: Wording
    title: str
    byline: tuple[str, ...]
    mark: str  # DRAFT where every item is one, else empty; each item has its own status
    draft_text: str  # in the box above an item that is a draft
    unit: Unit  # of every torque
    heads: tuple[str, ...]  # of the first table: those of an item, then those of a setting
    covered: tuple[ScheduledItem, ...]
    not_covered_heading: str
    not_covered: tuple[ScheduledItem, ...]  # under labels.NOT_COVERED_HEADS
    notes: tuple[str, ...]  # the paragraphs under those two tables
    sheets: tuple[Sheet, ...]

    @property
    def pass_heads(self) -> tuple[str, ...]:
        """The last of its heads: one for each tightening pass."""
        pass_count = len(self.covered[0].settings[0].passes)
        return self.heads[len(self.heads) - pass_count :]

    def boxes(self, *items: ScheduledItem) -> list[CautionBox]:
        """Return the box that stands above a draft's torques, once for each alloy."""
        alloys = dict.fromkeys(item.alloy for item in items if not item.revision)
        return [CautionBox(f"{alloy} – {DRAFT}:", self.draft_text) for alloy in alloys]

    @property
    def stamps(self) -> list[Stamp]:
        """The stamp of each of its sheets."""
        return [sheet.stamp for sheet in self.sheets]

    @property
    def footer(self) -> str:
        """The line at the foot of each printed page of the first tables."""
        return " · ".join(filter(None, [self.mark, self.edition.brand.company, self.title]))


def wrench_settings(material: Material, size: Thread, passes: Passes) -> tuple[WrenchSetting, ...]:
    """Compute a size's torque in each condition. A pass is a share of the unrounded torque."""
    torques = compute_row(material, size).torques
    unit = material.units.torque
    settings = []
    for condition in material.conditions:
        torque = torques[condition.name]
        setting = WrenchSetting(
            condition=condition.name,
            lubricant=_lubricant_of(condition, material),
            k=condition.figure,
            unit=unit,
            torque=unit.show(torque),
            passes=tuple(unit.show(torque * share) for share in passes),
        )
        settings.append(setting)
    return tuple(settings)


def compose_schedule(
    items: Sequence[ScheduledItem],
    sheets: Sequence[Sheet],
    passes: Passes,
    edition: Edition,
    reference: str = "",
) -> Schedule:
    """Decide the schedule of these items. All of their sheets must have one torque unit."""
    wording = edition.wording()
    unit = sheets[0].table.material.units.torque
    covered = tuple(item for item in items if item.settings)
    drafts = [item for item in covered if not item.revision]
    notes = []
    if passes:
        notes.append(wording.sentence("schedule_passes"))
    notes.append(wording.sentence("schedule_assumptions"))
    return Schedule(
        edition=edition,
        wording=wording,
        title=labels.SCHEDULE_TITLE,
        byline=(*edition.byline(wording), *_of_this_job(sheets, reference, wording)),
        mark=DRAFT if len(drafts) == len(covered) else "",
        draft_text=wording.sentence("schedule_draft"),
        unit=unit,
        heads=(*labels.ITEM_HEADS, *labels.SETTING_HEADS, *figure_heads(unit, passes)),
        covered=covered,
        not_covered_heading=labels.NOT_COVERED,
        not_covered=tuple(item for item in items if not item.settings),
        notes=tuple(notes),
        sheets=tuple(sheets),
    )


def figure_heads(unit: Unit, passes: Passes) -> list[str]:
    """Return the heads of the full torque and of each pass."""
    names = [f"{labels.PASS} {number}: {percent(share)}" for number, share in enumerate(passes, 1)]
    return [f"{name} ({unit.symbol})" for name in (labels.TORQUE, *names)]


def _of_this_job(sheets: Sequence[Sheet], reference: str, wording: Wording) -> Iterator[str]:
    """Yield the lines that identify the job, and that state what the customer chose for it."""
    if reference:
        yield wording.sentence("schedule_reference", reference=reference)
    materials = [sheet.table.material for sheet in sheets]
    for material in [each for each in materials if each.method != each.as_defined.method][:1]:
        preload = material.method.bolt_stress or f"{percent(material.method.clamp)} of yield"
        yield wording.sentence("schedule_preload", preload=preload)
    for material in [each for each in materials if each.has_requested_k][:1]:
        values = [f"{shortened(each.name, 40)} {each.figure}" for each in material.conditions]
        yield wording.sentence("schedule_k", k=", ".join(values))


def printable(text: str) -> str:
    """Return a customer's text on one line, with a visible sign for each unprintable character."""
    return re.sub(_UNPRINTABLE, "\ufffd", " ".join(text.split()))


def _lubricant_of(condition: Condition, material: Material) -> str:
    """Name the definition's lubricant only beside a condition that surely means it."""
    names_no_product = condition.name.casefold() in ("lubricated", "lubed", "lube")
    if names_no_product:
        return material.lubricant or labels.NO_LUBRICANT_STATED
    lubricated = [each for each in material.conditions if each.lubricated]
    if lubricated == [condition]:
        return material.lubricant or ""
    return ""

"""The whole page, decided once. Renderers only lay it out, so they cannot disagree."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.approval.differences import fingerprint
from generator.datasheet.approval.status import Standing
from generator.datasheet.engineering.columns import Column, SizeColumn, columns_of, size_columns
from generator.datasheet.engineering.figures import Figure, in_full
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.table import TorqueTable
from generator.datasheet.engineering.units import KSI, MPA, PSI, Unit
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.lines import (
    Line,
    band_range,
    clamp_note,
    compose_lines,
    equation_texts,
    mark_legend,
    table_note,
)
from generator.datasheet.sheet.prose import Prose, compose_prose, wording_for
from generator.datasheet.sheet.templating import Wording
from generator.files.freshness import Stamp


class Stress(NamedTuple):
    """A strength as a sheet prints it."""

    figure: Figure
    unit: Unit

    @property
    def symbol(self) -> str:
        """The unit as the published sheets have it, where KSI and PSI are in capitals."""
        if self.unit is MPA:
            return self.unit.symbol
        return self.unit.symbol.upper()


class YieldRow(NamedTuple):
    """The row that gives one band's yield strength, in two units."""

    diameters: str  # empty where one strength holds for all
    given: Stress  # the workbook's input
    converted: Stress

    def label(self, gap: str = " ") -> str:
        """Return the row's head. `gap` stands before its diameters."""
        return f"{labels.YIELD_LABEL}{gap}{self.diameters}".strip()

    @property
    def texts(self) -> list[str]:
        """Each of its five cells as text."""
        texts = [self.label()]
        for each in (self.given, self.converted):
            texts += [str(each.figure), each.symbol]
        return texts


class Sheet(NamedTuple):
    """Every word and cell of one material's datasheet."""

    edition: Edition
    wording: Wording
    table: TorqueTable
    stamp: Stamp
    name: str
    byline: tuple[str, ...]  # it ends with `review_lines`
    mark: str  # DRAFT, or empty
    caution: str  # what the reader must see, without its label; empty where there is none
    revision: str  # as in `Revision 2`; empty on a draft
    revision_line: str  # with the approval, and what it replaces
    reason_line: str  # why the revision was made; empty where no reason was given
    yields: tuple[YieldRow, ...]
    torque_title: str
    nut_factors: dict[str, Figure]
    size_columns: tuple[SizeColumn, ...]
    columns: tuple[Column, ...]  # of figures; the torques come last
    heads: tuple[str, ...]  # of both kinds of column
    units: tuple[str, ...]  # under those heads
    lines: tuple[Line, ...]
    equations: tuple[tuple[str, ...], ...]  # under each column; the torques share the last
    clamp_note: str
    table_note: str
    assumptions_heading: str
    prose: Prose

    @property
    def note(self) -> str:
        """Both notes under the table, as one paragraph."""
        return f"{self.clamp_note} {self.table_note}".strip()

    @property
    def review_lines(self) -> tuple[str, ...]:
        """The lines that tell of the revision. A draft has none."""
        return tuple(filter(None, [self.revision_line, self.reason_line]))

    @property
    def footer(self) -> str:
        """The line at the foot of every printed page."""
        parts = [self.mark, self.edition.brand.company, self.name, self.revision]
        return " · ".join(filter(None, parts))

    def pointer(self, where: str = "at the end of the table") -> str:
        """Tell the reader of a page of rows where the assumptions are, and what a mark means."""
        pointer = self.wording.sentence("assumptions_pointer", where=where)
        return f"{pointer} {mark_legend(self.lines, self.wording)}".strip()

    def sections(self) -> Iterator[tuple[str, list[Line]]]:
        """Yield each heading with the lines under it. A table of one section has no heading."""
        for heading, lines in groupby(self.lines, lambda line: line.section):
            yield heading, list(lines)


def compose(table: TorqueTable, standing: Standing, edition: Edition) -> Sheet:
    """Decide a table's sheet. It claims a review only if its standing has a revision."""
    material = table.material
    wording = wording_for(material, edition)
    columns = columns_of(material)
    lines = compose_lines(table, columns, standing.unapproved_sizes)
    sizes = size_columns(line.thread for line in lines)
    is_approved = bool(standing.revision)
    byline = edition.byline(wording)
    revision = revision_line = reason_line = ""
    if is_approved:
        revision = f"{labels.REVISION} {standing.revision}"
        revision_line = revision + _approval(standing)
        byline += (revision_line,)
        if standing.approval.reason:
            reason_line = f"{labels.REASON}: “{standing.approval.reason}”"
            byline += (reason_line,)
    return Sheet(
        edition=edition,
        wording=wording,
        table=table,
        stamp=Stamp(material.id, standing.revision, fingerprint(material.as_defined)),
        name=material.name,
        byline=byline,
        mark="" if is_approved else DRAFT,
        caution=material.caution or "",
        revision=revision,
        revision_line=revision_line,
        reason_line=reason_line,
        yields=_yields(material),
        torque_title=_torque_title(material),
        nut_factors={each.name: each.figure for each in material.conditions},
        size_columns=sizes,
        columns=columns,
        heads=(*(each.label for each in sizes), *(each.label for each in columns)),
        units=(*(each.unit_symbol for each in sizes), *(each.unit.symbol for each in columns)),
        lines=lines,
        equations=equation_texts(material, columns, lines, wording),
        clamp_note=clamp_note(table, lines, wording),
        table_note=table_note(lines, wording),
        assumptions_heading=wording.sentence("assumptions_heading"),
        prose=compose_prose(material, is_approved, wording),
    )


def stress(psi: Fraction, unit: Unit) -> Stress:
    """Show a strength with every digit that was given, unless converting it makes them endless."""
    return Stress(in_full(psi / unit.size, unit.decimals, at_most=3), unit)


def _approval(standing: Standing) -> str:
    """Return what follows the revision's number: when and by whom, and what it replaces."""
    approval = standing.approval
    words = []
    if approval.date:
        words.append(approval.date)
    if approval.by:
        words.append(f"{labels.BY} {approval.by}")
    text = ""
    if words:
        text += f", {labels.APPROVED} {' '.join(words)}"
    if standing.revision and standing.revision > 1:
        text += f"; {labels.REPLACES} {standing.revision - 1}"
    return text


def _torque_title(material: Material) -> str:
    if material.uns:
        return f"UNS {', '.join(material.uns)} {labels.TORQUE_TITLE}"
    return labels.TORQUE_TITLE


def _yields(material: Material) -> tuple[YieldRow, ...]:
    bands = material.yield_strength
    unit = material.units.stress
    second_unit = PSI if unit is KSI else KSI
    rows = []
    for index, band in enumerate(bands):
        psi = band.strength.psi
        rows.append(YieldRow(band_range(bands, index), stress(psi, unit), stress(psi, second_unit)))
    return tuple(rows)

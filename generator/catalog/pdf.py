"""The catalog's pages: the contents, the comparison chart, and then each sheet."""

from collections.abc import Sequence
from functools import partial

from reportlab.platypus import CondPageBreak, Flowable, Spacer, Table

from generator.catalog.catalog import Catalog, Item
from generator.catalog.pdf_chart import ROW_HEIGHT, Chart
from generator.datasheet.formats.pdf.document import Paper, Part, to_pdf
from generator.datasheet.formats.pdf.flowables import (
    ALL,
    Anchor,
    LongTable,
    Look,
    Rows,
    Typesetter,
    colour,
    padding,
)
from generator.datasheet.formats.pdf.sheet import sheet_part
from generator.datasheet.formats.pdf.tagging import TaggedCanvas
from generator.datasheet.formats.typeset import INK, RULE, ink_on, stripe
from generator.datasheet.sheet import labels
from generator.extract.text import shortened

# The columns of the contents, each with its share of the page's width.
_SHARES = {
    labels.ALLOY: 0.17,
    labels.UNS: 0.09,
    labels.STANDARD: 0.15,
    labels.MIN_YIELD: 0.13,
    labels.K: 0.16,
    labels.STATUS: 0.14,
    labels.REVISION: 0.1,
    labels.PAGE: 0.06,
}
_CHART_SHARES = 0.18, 0.14, 0.68  # the alloy, its condition, and its torques
_PAD = 4
_LONGEST_CELL = 300  # characters; the sheet itself has the whole text
_MOST_ROWS_ON_A_PAGE = 36
_ABOVE_THE_CHART = 130  # the height of its title, its sentence and its axis

_Entry = tuple[str, tuple[str, ...]]  # of the contents: the key of an anchor, and a row's texts


def render(catalog: Catalog) -> bytes:
    """Return the contents, the comparison and every sheet as one file."""
    parts = [_Front(catalog).part]
    for number, item in enumerate(catalog.items):
        parts.append(partial(sheet_part, item.sheet, Anchor(_key(number), item.label)))
    return to_pdf(parts, catalog.edition, catalog.title, catalog.stamps)


def _key(number: int) -> str:
    return f"sheet {number}"


class _Front:
    """The pages before the sheets."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._paper = Paper(catalog.edition)
        self._typesetter = Typesetter(catalog.edition)

    def part(self) -> Part:
        """Return the contents, and under them the comparison if it fits, or else on new pages."""
        catalog, paper, paragraph = self._catalog, self._paper, self._typesetter.paragraph
        entries: list[_Entry] = [(labels.COMPARISON, (labels.COMPARISON, *[""] * 6))]
        entries += [(_key(number), item.contents_row) for number, item in enumerate(catalog.items)]
        advice = catalog.wording.sentence("catalog_caution")
        chart_height = _ABOVE_THE_CHART + ROW_HEIGHT * len(catalog.compared)
        story = [
            Anchor(labels.CONTENTS, labels.CONTENTS),
            self._title_bar(labels.CONTENTS),
            LongTable(entries, self._contents, _MOST_ROWS_ON_A_PAGE),
            paragraph(advice, Look(8.5, "italic", above=8)),
            CondPageBreak(min(chart_height, paper.height * 0.7)),
            Spacer(0, 14),
            Anchor(labels.COMPARISON, labels.COMPARISON),
            self._title_bar(labels.COMPARISON),
            *self._comparison(),
            *(paragraph(caution, Look(9, "bold", above=10)) for caution in catalog.cautions),
        ]
        footer = f"{catalog.edition.brand.company} · {catalog.title}"
        return Part(paper, footer, self._typesetter.heading(catalog.byline, paper.width), story)

    def _title_bar(self, title: str) -> Table:
        return self._typesetter.title_bar(f"{self._catalog.title}: {title}", "", self._paper.width)

    def _contents(self, entries: Sequence[_Entry]) -> tuple[Table, list[int]]:
        paragraph, rows = self._typesetter.paragraph, self._under_heads(list(_SHARES))
        for key, (name, *texts) in entries:
            head = paragraph(shortened(name, _LONGEST_CELL), Look(8.5, "bold", kind="row head"))
            cells = [paragraph(text[:_LONGEST_CELL], Look(8.5)) for text in texts]
            rows.add([head, *cells, _PageLink(key, name, self._typesetter, self._paper.width)])
            rows.end_block()
        rows.style.append(("LINEBELOW", (0, 1), (-1, -1), 0.4, colour(RULE)))
        widths = self._paper.stretched(list(_SHARES.values()))
        return self._typesetter.table(rows.cells, widths, rows.style), rows.block_ends

    def _comparison(self) -> list[Flowable]:
        catalog = self._catalog
        if not catalog.compared:
            return []
        about = catalog.wording.sentence("comparison", unit=catalog.units.torque.symbol)
        table = LongTable(catalog.by_torque, self._chart, _MOST_ROWS_ON_A_PAGE)
        return [self._typesetter.paragraph(about, Look(9, above=6)), Spacer(0, 6), table]

    def _chart(self, items: Sequence[Item]) -> tuple[Table, list[int]]:
        """It has a row for each alloy and a shape for each size, so it needs no colour."""
        typesetter, widths = self._typesetter, self._paper.stretched(_CHART_SHARES)
        chart = Chart(self._catalog, typesetter, widths[-1])
        rows = self._under_heads([labels.ALLOY, labels.CONDITION])
        rows.cells[0].append(chart.axis())
        for index, item in enumerate(items):
            name = typesetter.paragraph(item.marked, Look(9, "bold", kind="row head"))
            row = rows.add([name, typesetter.paragraph(item.compared, Look(8.5)), chart.row(item)])
            if index % 2:
                shade = colour(stripe(typesetter.brand.tint))
                rows.style.append(("BACKGROUND", (0, row), (-1, row), shade))
            rows.end_block()
        rows.style += [*padding((-1, 0), (-1, -1), 0, 0), ("BOX", *ALL, 0.8, colour(INK))]
        return typesetter.table(rows.cells, widths, rows.style), rows.block_ends

    def _under_heads(self, heads: list[str]) -> Rows:
        tint = self._typesetter.brand.tint
        look = Look(8.5, "bold", ink_on(tint), kind="column head")
        rows = Rows(
            style=[*padding(*ALL, _PAD, _PAD), ("BACKGROUND", (0, 0), (-1, 0), colour(tint))]
        )
        rows.add([self._typesetter.paragraph(head, look) for head in heads])
        return rows


class _PageLink(Flowable):
    """A page's number in the contents. It makes its whole row lead to that page."""

    canv: TaggedCanvas

    def __init__(self, key: str, name: str, typesetter: Typesetter, row_width: float) -> None:
        super().__init__()
        self._key, self._name, self._row_width = key, name, row_width
        self._font = typesetter.fonts.bold.name
        self.width, self.height = row_width * _SHARES[labels.PAGE] - 2 * _PAD, 10

    def draw(self) -> None:
        """Draw the link now, and the number once it is known."""
        area = self.width - self._row_width + _PAD, -_PAD, self.width + _PAD, self.height + _PAD
        with self.canv.tagged("Link"):
            self.canv.link(self._key, area, f"The page of {self._name}")
            self.canv.later(partial(self._draw_number, self.canv))

    def _draw_number(self, canvas: TaggedCanvas) -> None:
        canvas.setFont(self._font, 8.5)
        canvas.setFillColor(colour(INK))
        canvas.drawRightString(self.width, 2, str(canvas.page_of[self._key]))

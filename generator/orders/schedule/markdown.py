"""A schedule in Markdown."""

from collections.abc import Sequence

from generator.datasheet.formats import markdown
from generator.datasheet.formats.markdown import MarkdownTable, RawMarkdown, fill, padded_to
from generator.datasheet.sheet import labels
from generator.orders.schedule.schedule import Schedule

_WIDEST = 60  # characters in a column


def render(schedule: Schedule) -> bytes:
    """Return an order's torques, laid out by schedule.md.j2, and under them each sheet in full."""
    not_covered = None
    if schedule.not_covered:
        rows = [(item.number, item.text, item.remarks) for item in schedule.not_covered]
        not_covered = MarkdownTable([labels.NOT_COVERED_HEADS, *rows], "><<", widest=_WIDEST)
    values = {
        "byline": schedule.byline,
        "title": schedule.title,
        "mark": schedule.mark,
        "covered": _covered_table(schedule),
        "not_covered_heading": schedule.not_covered_heading,
        "not_covered": not_covered,
        "notes": schedule.notes,
    }
    page = fill("schedule.md.j2", schedule.edition, values, schedule.boxes(*schedule.covered))
    return b"\n---\n\n".join([f"{page}\n".encode(), *map(markdown.render, schedule.sheets)])


def _covered_table(schedule: Schedule) -> MarkdownTable:
    """Return a row for each item and condition."""
    width = len(schedule.heads)
    rows: list[Sequence[str]] = [schedule.heads]
    for item in schedule.covered:
        *cells, status = item.cells
        if not item.revision:
            status = RawMarkdown(f"**{status}**")
        for setting in item.settings:
            torque = RawMarkdown(f"**{setting.torque}**")
            passes = map(str, setting.passes)
            rows.append([*cells, status, setting.label, str(setting.k), torque, *passes])
        if item.note:
            rows.append(padded_to([item.number, item.note], width))
    text_columns = schedule.heads.index(labels.K)
    align = ">".ljust(text_columns, "<").ljust(width, ">")
    return MarkdownTable(rows, align, widest=_WIDEST)

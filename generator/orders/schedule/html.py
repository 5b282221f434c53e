"""A schedule as one HTML page."""

from markupsafe import Markup

from generator.datasheet.formats.cautions import CautionBox, without_comments
from generator.datasheet.formats.html import embedded, fill, stamped, style_of
from generator.datasheet.formats.html_cautions import above_tables, named_boxes
from generator.datasheet.sheet import labels
from generator.orders.schedule.schedule import Schedule


def render(schedule: Schedule) -> bytes:
    """Return an order's torques and its sheets as one page, laid out by schedule.html.j2."""
    values = {
        "title": schedule.title,
        "byline": schedule.byline,
        "mark": schedule.mark,
        "footer": schedule.footer,
        "style": style_of(schedule.sheets[0]),
        "labels": labels,
        "heads": schedule.heads,
        "pass_heads": schedule.pass_heads,
        "unit": schedule.unit.symbol,
        "covered": [(item, named_boxes(schedule.boxes(item))) for item in schedule.covered],
        "not_covered_heading": schedule.not_covered_heading,
        "not_covered": schedule.not_covered,
        "notes": schedule.notes,
        "sheets": list(map(embedded, schedule.sheets)),
    }
    page = fill("schedule.html.j2", schedule.edition, values)
    page = _with_cautions(page, schedule.boxes(*schedule.covered))
    return stamped(page, schedule.stamps)


def _with_cautions(page: Markup, cautions: list[CautionBox]) -> Markup:
    """Return a schedule's page, and above its tables any draft's box that the template left out."""
    visible = without_comments(str(page))
    left_out = [caution for caution in cautions if named_boxes([caution]) not in visible]
    return above_tables(page, named_boxes(left_out))

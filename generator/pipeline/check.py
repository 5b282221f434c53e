"""Validates a project without writing anything."""

from dataclasses import replace

from generator.errors import Problem, Problems
from generator.files.project import Project
from generator.pipeline.jobs import Press
from generator.pipeline.order import Order
from generator.pipeline.request import Request, Selection, read_edition, select_valid
from generator.renderers import FORMATS


def check(project: Project, materials: tuple[str, ...]) -> tuple[Selection, list[Problem]]:
    """The valid materials, and every mistake."""
    request = Request(
        project,
        materials,
        formats=tuple(FORMATS),
        customer="Customer",
        catalog=True,
        version="1",
        date="2000-01-01",
    )
    problems, selection = Problems(), Selection([], [])
    with problems.gather():
        selection = select_valid(request, problems)
        press = Press(read_edition(request), request.formats)
        if selection.candidates:
            _try_templates(Order(request, Selection(selection.candidates[:1], []), press))
    return selection, list(dict.fromkeys(problems.found))


def _try_templates(order: Order) -> None:
    """Some faults show only when a template runs, so this makes every kind of document."""
    [sheet] = order.sheets
    for job in (*order.jobs, replace(sheet, approved=not sheet.approved)):
        list(order.press.files(job))

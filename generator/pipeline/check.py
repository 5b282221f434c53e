"""Validates a project without writing anything."""

from dataclasses import dataclass, replace

from generator.errors import Problem, Problems
from generator.files.project import Project
from generator.pipeline.jobs import Press
from generator.pipeline.order import Order
from generator.pipeline.request import Request, Selection, read_edition, select_valid
from generator.renderers import FORMATS
from generator.review.status import Standing


@dataclass(frozen=True)
class Findings:
    selection: Selection  # of the valid materials
    mistakes: list[Problem]
    warnings: list[Problem]


def check(project: Project, materials: tuple[str, ...]) -> Findings:
    request = Request(
        project,
        materials,
        formats=tuple(FORMATS),
        customer="Customer",
        catalog=True,
        version="1",
        date="2000-01-01",
    )
    problems, selection, warnings = Problems(), Selection([], []), []
    with problems.gather():
        selection = select_valid(request, problems)
        warnings = selection.warnings
        order = Order(request, selection, Press(read_edition(request), request.formats))
        warnings = order.warnings
        if selection.candidates:
            _try_templates(replace(order, selection=Selection(selection.candidates[:1], [])))
    return Findings(selection, list(dict.fromkeys(problems.found)), warnings)


def _try_templates(order: Order) -> None:
    """Some faults show only when a template runs, so this makes every kind of document."""
    [sheet] = order.sheets
    other = Standing() if sheet.standing.revision else Standing(revision=1)
    for job in (*order.jobs, replace(sheet, standing=other)):
        list(order.press.files(job))

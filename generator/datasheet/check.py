"""Validates a project without writing anything."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from generator.datasheet.approval.status import Standing
from generator.datasheet.formats import FORMATS
from generator.datasheet.plan import Plan, plan_valid
from generator.datasheet.request import Request
from generator.errors import Problem, Problems
from generator.files.project import Project


@dataclass(frozen=True)
class Findings:
    """What `check` has found."""

    plan: Plan  # of the valid materials
    mistakes: list[Problem]
    warnings: list[Problem]
    notes: list[Problem]  # these never fail a strict run


def check(
    project: Project, materials: tuple[str, ...], widened: Callable[[Plan], Plan]
) -> Findings:
    """Read the materials, the brand and the templates as the widest possible request would.

    `widened` adds any further documents to a plan, so that their templates are tried too.
    """
    request = Request(
        project,
        materials,
        formats=tuple(FORMATS),
        customer="Customer",
        version="1",
        date="2000-01-01",
    )
    problems = Problems()
    plan = Plan(request, [])
    warnings = []
    with problems.gather():
        plan = plan_valid(request, problems)
        warnings = plan.material_warnings  # these stand even if the brand or the wording is broken
        _ = plan.edition
        warnings = plan.warnings
        if plan.candidates:
            _try_templates(widened(Plan(request, plan.candidates[:1])))
    return Findings(plan, list(dict.fromkeys(problems.found)), warnings, plan.notes)


def _try_templates(plan: Plan) -> None:
    """Some faults show only when a template runs, so this makes every kind of document."""
    [sheet] = plan.sheets
    other_standing = Standing() if sheet.standing.revision else Standing(revision=1)
    for document in (*plan.documents, replace(sheet, standing=other_standing)):
        list(document.files())

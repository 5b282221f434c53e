"""The Python interface. The package exports these."""

import logging
import os
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Literal

from generator.datasheet.approval.status import Standing
from generator.datasheet.definitions.projects import find_project
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.table import TorqueTable, compute, shared_table
from generator.datasheet.formats import FORMATS
from generator.datasheet.plan import make_plan
from generator.datasheet.request import (
    NutFactors,
    Options,
    Request,
    chosen_conditions,
    chosen_preload,
    chosen_sizes,
)
from generator.errors import Problem, did_you_mean, error, quoted


def load_material(material: str | os.PathLike[str]) -> Material:
    """Read one material by id, name or file. Raises TorquesheetError with every mistake in it."""
    query = os.fspath(material)
    plan = make_plan(Request(find_project(), [query]))
    for remark in (*plan.notes, *plan.reading_warnings):
        _log_once(remark)
    return plan.only(query).material


def compute_table(
    material: Material,
    *,
    method: Literal["published", "stated"] | None = None,
    sizes: str | Iterable[str] | None = None,
    k: NutFactors | None = None,
    preload: str | None = None,
) -> TorqueTable:
    """Compute each row exactly, in psi, in², lbf and ft-lbf. Defaults are the definition's."""
    chosen = chosen_sizes("sizes", sizes)
    options = Options(
        method=method,
        sizes=chosen,
        conditions=chosen_conditions("k", k),
        preload=chosen_preload("preload", preload),
    )
    if chosen:
        for remark in chosen.remarks:
            _log_once(Problem(remark.text))
    return compute(options.applied_to(material))


def render(
    table: TorqueTable,
    format: Literal["pdf", "xlsx", "md", "html"],
    *,
    units: Literal["us", "si"] | None = None,
    torque_unit: str | None = None,
    customer: str | None = None,
    values_only: bool = False,
) -> bytes:
    """Return the datasheet that `torquesheet build` writes: a draft unless it is as approved."""
    if format not in FORMATS:
        raise error(f"unknown format {quoted(format)}. {did_you_mean(format, FORMATS)}")
    options = Options(units=units, torque_unit=torque_unit)
    plan = make_plan(
        Request(find_project(), [table.material], options, (format,), customer, values_only)
    )
    for warning in plan.wording_warnings:
        _log_once(warning)
    [sheet] = plan.sheets
    # A program may have changed the rows, and then no review covers them.
    if table.rows != shared_table(sheet.material).rows:
        sheet = replace(sheet, rows=table.rows, standing=Standing())
    [file] = sheet.files()
    return file.data


@lru_cache(maxsize=1024)
def _log_once(remark: Problem) -> None:
    """Log a remark, which goes to stderr unless the program has set up logging."""
    logging.getLogger("generator").warning("%s", remark)

"""The Python interface. The package exports these."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from generator.errors import did_you_mean, error, quoted
from generator.files.project import Project
from generator.model.material import Material
from generator.model.table import TorqueTable, compute
from generator.pipeline.options import Options, chosen_sizes
from generator.pipeline.order import prepare
from generator.pipeline.request import Request, select
from generator.renderers import FORMATS


def load_material(material: str | os.PathLike[str]) -> Material:
    """Read one material by id, name or file. Raises TorquesheetError with every mistake in it."""
    query = os.fspath(material)
    return select(Request(Project.find(), [query])).only(query).material


def compute_table(
    material: Material,
    *,
    method: Literal["published", "stated"] | None = None,
    sizes: str | Iterable[str] | None = None,
) -> TorqueTable:
    """Compute each row exactly, in psi, in², lbf and ft-lbf. Defaults are the definition's."""
    return compute(Options(method, chosen_sizes("sizes", sizes)).applied_to(material))


def render(
    table: TorqueTable,
    format: Literal["pdf", "xlsx", "md"],
    *,
    units: Literal["us", "si"] | None = None,
    torque_unit: Literal["ft-lbf", "in-lbf", "N-m"] | None = None,
    customer: str | None = None,
    values_only: bool = False,
) -> bytes:
    """The datasheet that `torquesheet build` writes: a draft unless it equals its record."""
    if format not in FORMATS:
        raise error(f"unknown format {quoted(format)}. {did_you_mean(format, FORMATS)}")
    options = Options(units=units, torque_unit=torque_unit)
    order = prepare(
        Request(Project.find(), table.material, options, (format,), customer, values_only)
    )
    [job] = order.sheets
    untouched = table.rows == compute(job.material).rows
    job = replace(job, rows=table.rows, approved=job.approved and untouched)
    [(_, data)] = order.press.files(job)
    return data

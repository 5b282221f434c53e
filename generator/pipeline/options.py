"""The options that change a sheet, and the file names that keep such sheets apart."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

from generator.errors import TorquesheetError, error
from generator.files.names import slug
from generator.model.material import Material, band_index
from generator.model.method import parse_method
from generator.model.sizes import parse_sizes
from generator.model.threads import Thread

T = TypeVar("T")


@dataclass(frozen=True)
class Options:
    """Each stands in for the definition's key of the same name."""

    method: str | None = None
    sizes: tuple[Thread, ...] = ()
    units: str | None = None
    torque_unit: str | None = None

    def applied_to(self, material: Material) -> Material:
        try:
            for size in self.sizes:
                band_index(material.yield_strength, size)
        except ValueError as failure:
            problem = material.origin.problem(("yield_strength",), str(failure))
            raise TorquesheetError(problem) from None
        return replace(
            material,
            varied_from=material.as_defined,
            method=parse_option("method", parse_method, self.method)
            if self.method
            else material.method,
            sizes=self.sizes or material.sizes,
            units=parse_option(
                "units", lambda: material.units.changed(self.units, self.torque_unit)
            ),
        )


def parse_option(option: str, parse: Callable[..., T], *values: object) -> T:
    """Runs a parser of the model on an option's value."""
    try:
        return parse(*values)
    except ValueError as failure:
        raise error(f"{option}: {failure}") from None


def chosen_sizes(option: str, sizes: str | Iterable[str] | None) -> tuple[Thread, ...]:
    return () if sizes is None else parse_option(option, parse_sizes, sizes)


def suffix(materials: Iterable[Material], customer: str | None) -> str:
    """What tells a file from the standard one."""
    method = system = torque = sizes = ""
    for changed in materials:
        standard, units = changed.as_defined, changed.units
        if changed.method != standard.method:
            method = str(changed.method)
        if units.system != standard.units.system:
            system = units.system
        if units != standard.units.changed(units.system, None):
            torque = slug(units.torque_name)
        if changed.sizes != standard.sizes:
            sizes = ",".join(map(str, changed.sizes))
    parts = [method, system, torque]
    if customer or sizes:
        # Slugs lose detail ("A&B" and "A.B."), so a digest keeps such files apart.
        digest = hashlib.sha256(f"{customer or ''}\n{sizes}".encode()).hexdigest()[:8]
        parts += ["for", slug(customer, 40), digest] if customer else ["sizes", digest]
    return "".join(f"-{part}" for part in parts if part)

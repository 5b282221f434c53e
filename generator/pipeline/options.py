"""The options that change a sheet, and the file names that keep such sheets apart."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from generator import limits
from generator.errors import TorquesheetError, error, quoted
from generator.files.names import slug
from generator.model.figures import percent
from generator.model.material import Condition, Material, band_index, check_preload
from generator.model.method import Method, Preload, parse_method, parse_preload
from generator.model.quantities import parse_nut_factor
from generator.model.sizes import Sizes, read_sizes
from generator.readers.text import one_line

T = TypeVar("T")
NutFactors = Mapping[str, float | str | Decimal] | Iterable[str]  # by name, or each as NAME=0.15


class Options(NamedTuple):
    """Each stands in for a key of the definition."""

    method: str | None = None
    sizes: Sizes | None = None
    units: str | None = None
    torque_unit: str | None = None
    conditions: tuple[Condition, ...] = ()
    preload: Preload | None = None

    def applied_to(self, material: Material) -> Material:
        sizes = self.sizes or Sizes(material.sizes, material.size_remarks)
        method, bands = self._named_method(material), material.yield_strength
        if self.preload:
            method = method.with_preload(self.preload)
        try:
            for size in self.sizes.threads if self.sizes else ():
                band_index(bands, size)
            check_preload(method, bands, sizes.threads)
        except ValueError as failure:
            problem = material.origin.problem(("yield_strength",), str(failure))
            raise TorquesheetError(problem) from None
        conditions = self.conditions or material.conditions
        same_k = conditions == material.conditions
        return replace(
            material,
            varied_from=material.as_defined,
            method=method,
            sizes=sizes.threads,
            size_remarks=sizes.remarks,
            units=parse_option("units", material.units.changed, self.units, self.torque_unit),
            conditions=material.conditions if same_k else conditions,
            lubricant=material.lubricant if same_k else None,
        )

    def suffix(self, materials: Iterable[Material], customer: str | None) -> str:
        """What tells the file of these materials from the standard one."""
        method = preload = k = system = torque = sizes = ""
        for changed in materials:
            defined, units = changed.as_defined, changed.units
            if (named := self._named_method(defined)) != defined.method:
                method = str(named)
            if self.preload and changed.method != named:
                preload = f"preload-{_preload_slug(self.preload)}"
            if changed.has_requested_k:
                k = "k-" + _digest(*(f"{each.name}={each.k}" for each in changed.conditions))
            if units.system != defined.units.system:
                system = units.system
            if units != defined.units.changed(units.system, None):
                torque = slug(units.torque_name)
            if changed.sizes != defined.sizes:
                sizes = ",".join(map(str, changed.sizes))
        parts = [method, preload, k, system, torque]
        if customer or sizes:
            digest = _digest(customer or "", sizes)
            parts += ["for", slug(customer, 40), digest] if customer else ["sizes", digest]
        return "".join(f"-{part}" for part in parts if part)

    def _named_method(self, material: Material) -> Method:
        return parse_option("method", parse_method, self.method) if self.method else material.method


def parse_option(option: str, parse: Callable[..., T], *values: object) -> T:
    """Runs a parser of the model on an option's value."""
    try:
        return parse(*values)
    except ValueError as failure:
        raise error(f"{option}: {failure}") from None


def chosen_sizes(option: str, sizes: str | Iterable[str] | None) -> Sizes | None:
    return None if sizes is None else parse_option(option, read_sizes, sizes)


def chosen_preload(option: str, text: str | None) -> Preload | None:
    if text is None:
        return None
    return parse_option(option, lambda: parse_preload(one_line(str(text), limits.LABEL)))


def chosen_conditions(option: str, given: NutFactors | None) -> tuple[Condition, ...]:
    if isinstance(given, Mapping):
        given = [f"{name}={k}" for name, k in given.items()]
    return parse_option(
        option, parse_conditions, [given] if isinstance(given, str) else [*(given or ())]
    )


def parse_conditions(texts: Sequence[str]) -> tuple[Condition, ...]:
    if len(texts) > limits.CONDITIONS:
        raise ValueError(f"a sheet holds {limits.CONDITIONS} conditions at most. Leave some out.")
    conditions: dict[str, Condition] = {}
    for text in texts:
        name, _, k = text.rpartition("=")
        if not name.strip() or not k.strip():
            raise ValueError(f"{quoted(text)} needs a name and a K, as in 'Their paste=0.15'.")
        name = one_line(name, limits.LABEL)
        if name.casefold() in conditions:
            raise ValueError(f"{quoted(name)} is given twice. Keep one.")
        conditions[name.casefold()] = Condition(name, parse_nut_factor(k.strip()))
    return tuple(conditions.values())


def _preload_slug(preload: Preload) -> str:
    return slug(
        percent(preload).replace("%", "pct") if isinstance(preload, Fraction) else str(preload)
    )


def _digest(*texts: str) -> str:
    """Slugs lose detail ("A&B" and "A.B."), so a digest keeps such files apart."""
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:8]

"""What is asked for: which materials, with which options, as which files."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from generator import limits
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.figures import percent
from generator.datasheet.engineering.material import Condition, Material, band_index, check_preload
from generator.datasheet.engineering.method import Method, Preload, parse_method, parse_preload
from generator.datasheet.engineering.quantities import parse_nut_factor, parse_torque
from generator.datasheet.engineering.sizes import Sizes, check_remarks, read_sizes
from generator.errors import TorquesheetError, error, quoted
from generator.extract.text import one_line
from generator.files.names import slug
from generator.files.project import Project

T = TypeVar("T")
NutFactors = Mapping[str, float | str | Decimal] | Iterable[str]  # by name, or each as NAME=0.15


class Options(NamedTuple):
    """The options that change a sheet. Each stands in for a key of the definition."""

    method: str | None = None
    sizes: Sizes | None = None
    units: str | None = None
    torque_unit: str | None = None
    conditions: tuple[Condition, ...] = ()
    preload: Preload | None = None

    def applied_to(self, material: Material) -> Material:
        """Return the material as these options change it. It remembers how it was defined."""
        sizes = self.sizes or Sizes(material.sizes, material.size_remarks)
        method = self._named_method(material)
        if self.preload:
            method = method.with_preload(self.preload)
        self._check_strength(material, method, sizes)
        changed = replace(
            material,
            varied_from=material.as_defined,
            method=method,
            sizes=sizes.threads,
            size_remarks=sizes.remarks,
            units=parse_option("units", material.units.changed, self.units, self.torque_unit),
        )
        if self.conditions and self.conditions != material.conditions:
            # The definition's lubricant has nothing to do with a customer's own K.
            return replace(changed, conditions=self.conditions, lubricant=None)
        return changed

    def suffix(self, materials: Iterable[Material], customer: str | None) -> str:
        """Return the end of the file name that tells these sheets from the standard ones."""
        parts = dict.fromkeys(["method", "preload", "k", "system", "torque", "sizes"], "")
        for material in materials:
            parts |= self._changes_to(material)
        sizes = parts.pop("sizes")
        words = list(parts.values())
        if customer:
            words += ["for", slug(customer, 40), digest(customer, sizes)]
        elif sizes:
            words += ["sizes", digest("", sizes)]
        return "".join(f"-{word}" for word in words if word)

    def _changes_to(self, changed: Material) -> dict[str, str]:
        """Name each option that has made a difference to this material."""
        defined = changed.as_defined
        named_method = self._named_method(defined)
        changes = {}
        if named_method != defined.method:
            changes["method"] = str(named_method)
        if self.preload and changed.method != named_method:
            changes["preload"] = f"preload-{_preload_slug(self.preload)}"
        if changed.has_requested_k:
            nut_factors = [f"{each.name}={each.k}" for each in changed.conditions]
            changes["k"] = f"k-{digest(*nut_factors)}"
        if changed.units.system != defined.units.system:
            changes["system"] = changed.units.system
        if changed.units != defined.units.changed(changed.units.system, None):
            changes["torque"] = slug(changed.units.torque_name)
        if changed.sizes != defined.sizes:
            changes["sizes"] = ",".join(map(str, changed.sizes))
        return changes

    def _named_method(self, material: Material) -> Method:
        if self.method:
            return parse_option("method", parse_method, self.method)
        return material.method

    def _check_strength(self, material: Material, method: Method, sizes: Sizes) -> None:
        """Refuse a size that has no strength, and a preload that is above it."""
        try:
            if self.sizes:
                for size in sizes.threads:
                    band_index(material.yield_strength, size)
            check_preload(method, material.yield_strength, sizes.threads)
        except ValueError as failure:
            problem = material.origin.problem(("yield_strength",), str(failure))
            raise TorquesheetError(problem) from None


@dataclass(frozen=True)
class Request:
    """Whoever asks, a command, a program or the sales page, asks with one of these."""

    project: Project
    materials: Sequence[str | Material] = ()  # ids, names, files and folders; none for all
    options: Options = field(default_factory=Options)
    formats: tuple[str, ...] = ()
    customer: str | None = None
    values_only: bool = False
    version: str | None = None  # of a release
    date: str | None = None
    beside: Sequence[Entry] = ()  # the project's definitions, where the asker has read them


def parse_option(option: str, parse: Callable[..., T], *values: object) -> T:
    """Run a parser of the model on an option's value, and name the option if it fails."""
    try:
        return parse(*values)
    except ValueError as failure:
        raise error(f"{option}: {failure}") from None


def chosen_sizes(option: str, sizes: str | Iterable[str] | None) -> Sizes | None:
    """Read the sizes that an option lists. Return None if the option was not given."""
    if sizes is None:
        return None
    chosen = parse_option(option, read_sizes, sizes)
    parse_option(option, check_remarks, chosen.remarks)
    return chosen


def chosen_preload(option: str, text: str | None) -> Preload | None:
    """Read the preload that an option gives. Return None if the option was not given."""
    if text is None:
        return None
    line = parse_option(option, one_line, str(text), limits.LABEL)
    return parse_option(option, parse_preload, line)


def chosen_torque(option: str, text: str | None) -> Fraction | None:
    """Read the torque that an option gives, in ft-lbf. Return None if it was not given."""
    if text is None:
        return None
    line = parse_option(option, one_line, text, limits.LABEL)
    return parse_option(option, parse_torque, line)


def chosen_conditions(option: str, given: NutFactors | None) -> tuple[Condition, ...]:
    """Read a customer's own conditions, whether they come as a mapping or as texts."""
    if isinstance(given, Mapping):
        texts = [f"{name}={k}" for name, k in given.items()]
    elif isinstance(given, str):
        texts = [given]
    else:
        texts = list(given or ())
    return parse_option(option, parse_conditions, texts)


def parse_conditions(texts: Sequence[str]) -> tuple[Condition, ...]:
    """Read conditions that are each written as in `Their paste=0.15`."""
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


def digest(*texts: str) -> str:
    """Return eight characters that keep apart the files of texts with one slug: A&B and A.B."""
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:8]


def _preload_slug(preload: Preload) -> str:
    if isinstance(preload, Fraction):
        return slug(percent(preload).replace("%", "pct"))
    return slug(str(preload))

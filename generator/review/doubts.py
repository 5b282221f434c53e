"""Doubts that an engineer would raise about a valid definition."""

from collections.abc import Iterator
from decimal import Decimal

from generator.errors import Key, Problem
from generator.model.figures import percent, round_half_up
from generator.model.material import Material, overlapping
from generator.model.sizes import is_unusual, usual_threads

USUAL_K = Decimal("0.05"), Decimal("0.5")


def warnings_for(material: Material) -> list[Problem]:
    doubts = [*_strength(material), *_nut_factors(material), *_preload(material), *_sizes(material)]
    if material.open_question:
        doubts.append((("open_question",), f"open question: {material.open_question}"))
    return [material.origin.problem(key, message).as_warning() for key, message in doubts]


def _strength(material: Material) -> Iterator[tuple[Key, str]]:
    for yields, breaks in overlapping(material.yield_strength, material.tensile_strength):
        if yields == breaks:
            fix = "Check that the tensile figure was not copied for both."
            yield ("yield_strength",), f"the yield equals the tensile strength, {breaks}. {fix}"


def _nut_factors(material: Material) -> Iterator[tuple[Key, str]]:
    low, high = USUAL_K
    dry = max((c for c in material.conditions if c.dry), key=lambda c: c.k, default=None)
    for each in material.conditions:
        key, stated = ("k", each.name), f"K for {each.name}, {each.k},"
        if not low <= each.k <= high:
            yield key, f"{stated} is outside the usual {low} to {high}. Check its source."
        if dry and each.lubricated and each.k > dry.k:
            yield key, f"{stated} is above K for {dry.name}, {dry.k}. Are they swapped?"


def _sizes(material: Material) -> Iterator[tuple[Key, str]]:
    for thread in filter(is_unusual, material.sizes):
        yield ("sizes",), f"{thread} is an unusual thread. {usual_threads(thread.diameter)}"


def _preload(material: Material) -> Iterator[tuple[Key, str]]:
    method = material.method
    share = max(map(method.proof_share, material.sizes)) * method.clamp
    for each in material.conditions:
        if (top := share * (1 + each.scatter)) > 1:
            yield (
                ("method",),
                f"{each.name}: at the top of normal torque scatter (+{percent(each.scatter)}) "
                f"the preload is {round_half_up(top * 100, 1)}% of yield. Lower the clamp share.",
            )

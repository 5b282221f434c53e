"""Two materials that stand for one alloy, but disagree.

A backup copy or a retitled import makes such a twin. It keeps the old figures after the original
has been corrected, and nothing in the twin's own record says that they are out of date.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, islice

from generator.datasheet.approval.doubts import Doubt, DoubtKind, rounding_of
from generator.datasheet.approval.record import Revision
from generator.datasheet.approval.status import Candidate
from generator.datasheet.engineering.grades import grades_in, standards_in
from generator.datasheet.engineering.material import Material, overlapping
from generator.datasheet.engineering.table import compute_row
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import Units
from generator.datasheet.engineering.uns import uns_numbers
from generator.errors import shown
from generator.files.names import same_name, slug

MOST_COMPARED = 20  # materials with one name or UNS number, so that a long list stays quick


def contradicts(one: Revision, other: Revision) -> bool:
    """Whether two revisions have one name, but other figures for the same size and condition."""
    if not same_name(one.inputs.name, other.inputs.name):
        return False
    for size in one.figures.keys() & other.figures.keys():
        ours, theirs = _torques(one.inputs, size), _torques(other.inputs, size)
        if any(ours[name] != theirs[name] for name in ours.keys() & theirs.keys()):
            return True
    return False


def contradictions(revisions: Iterable[Revision]) -> Iterator[tuple[Revision, Revision]]:
    """Yield each pair of revisions that contradict each other."""
    by_name = defaultdict(list)
    for revision in revisions:
        by_name[slug(revision.inputs.name)].append(revision)
    for namesakes in by_name.values():
        for one, other in combinations(namesakes, 2):
            if contradicts(one, other):
                yield one, other


def may_be_twins(one: Material, other: Material) -> bool:
    """Whether two materials have one UNS number and one standard, but not one strength.

    They are no twins if each of their names gives a grade or a condition, and not the same one.
    """
    if _numbers(one).isdisjoint(_numbers(other)):
        return False
    if _standards(one).isdisjoint(_standards(other)):
        return False
    grades, other_grades = _grades(one), _grades(other)
    if grades - other_grades and other_grades - grades:
        return False
    for ours, theirs in overlapping(one.yield_strength, other.yield_strength):
        if abs(ours.psi - theirs.psi) >= max(rounding_of(ours), rounding_of(theirs)):
            return True
    return False


def twin_doubt(material: Material, twin: Material) -> Doubt:
    """Return the doubt that a material's twin raises."""
    finding = (
        f"{material.id} ({_strengths(material)}) and {twin.id} ({_strengths(twin)}, in "
        f"{shown(twin.origin.file)}) have the same UNS number and standard, but not one strength."
    )
    fix = "Remove the one that is an old copy, or give each its grade or condition in its name."
    return Doubt(DoubtKind.TWIN, material, ("yield_strength",), finding, fix)


def doubt_between(one: Candidate, other: Candidate) -> Doubt | None:
    """Return the doubt that another material raises about this one, if it raises any."""
    material, twin = one.material.as_defined, other.material.as_defined
    if may_be_twins(material, twin):
        return twin_doubt(material, twin)
    if one.revision and other.revision and contradicts(one.revision, other.revision):
        return contradiction(material, twin)
    return None


def contradiction(material: Material, twin: Material) -> Doubt:
    """Return the doubt about two approved materials that contradict each other."""
    finding = (
        f"{material.id} and {twin.id} are both approved as {material.name}, "
        "with other figures for the same size and condition."
    )
    fix = "Move the old one and its record out of materials/, or give each a name of its own."
    return Doubt(DoubtKind.TWIN, material, ("name",), finding, fix)


def twin_doubts(candidates: Iterable[Candidate]) -> Iterator[Doubt]:
    """Doubt each material that may be the twin of an earlier one."""
    earlier: dict[str, list[Candidate]] = defaultdict(list)  # by name, and by each UNS number
    for candidate in candidates:
        keys = [slug(candidate.material.name), *sorted(_numbers(candidate.material))]
        others = [other for key in keys for other in earlier[key][-MOST_COMPARED:]]
        doubts = (doubt_between(candidate, other) for other in others)
        yield from islice(filter(None, doubts), 1)
        for key in keys:
            earlier[key].append(candidate)


def _torques(material: Material, size: Thread) -> dict[str, str]:
    """Return each condition's torque as a sheet in the usual unit prints it."""
    torques = compute_row(material, size).torques
    return {name.casefold(): str(Units().torque.show(each)) for name, each in torques.items()}


def _numbers(material: Material) -> set[str]:
    return set(uns_numbers(" ".join(material.uns)))


def _standards(material: Material) -> set[str]:
    """Return its ASTM standards, or any other standard's text without spacing or remarks."""
    without_remark = material.standard.partition("(")[0]
    return standards_in(material.standard) or {slug(without_remark).replace("-", "")}


def _grades(material: Material) -> set[str]:
    return grades_in(f"{material.name}; {material.standard}")


def _strengths(material: Material) -> str:
    return " / ".join(str(band.strength) for band in material.yield_strength)

"""Doubts that an engineer would raise about a valid definition."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from generator.datasheet.approval.citations import UNKNOWN_STANDARD
from generator.datasheet.engineering.figures import percent, round_half_up
from generator.datasheet.engineering.handbook import is_unusual, usual_threads
from generator.datasheet.engineering.material import Material, band_index, overlapping
from generator.datasheet.engineering.quantities import Strength
from generator.datasheet.engineering.reference import (
    TRANSCRIBED,
    ListedGrade,
    Minimum,
    grades_of,
    narrowed,
)
from generator.datasheet.engineering.table import compute_row
from generator.datasheet.engineering.threads import Diameter
from generator.datasheet.engineering.units import KSI, MPA
from generator.datasheet.engineering.uns import uns_numbers
from generator.errors import Key, Problem

USUAL_K = Decimal("0.05"), Decimal("0.5")

ListedRow = tuple[ListedGrade, Minimum]  # a row of the reference table


class DoubtKind(Enum):
    """What a doubt is about."""

    YIELD_ABOVE_REFERENCE = auto()
    YIELD_EQUALS_TENSILE = auto()
    NUT_FACTOR = auto()
    PRELOAD = auto()
    SIZE = auto()
    STANDARD = auto()
    OPEN_QUESTION = auto()


class Doubt(NamedTuple):
    """Something that may be wrong with a material, though nothing in it is invalid."""

    kind: DoubtKind
    material: Material
    key: Key  # of the definition
    finding: str  # what was found, with its figures
    fix: str = ""  # for whoever can edit the definition

    def as_problem(self) -> Problem:
        """Put the doubt into words for a command, at its place in the definition."""
        message = f"{self.finding} {self.fix}".strip()
        if self.kind is DoubtKind.OPEN_QUESTION:
            message = f"open question: {message}"
        return _placed(self.material, self.key, message)

    def as_warning(self) -> Problem:
        """Return the same for a command that the doubt does not stop."""
        return self.as_problem().as_warning()


def doubts_about(material: Material) -> list[Doubt]:
    """Return every doubt that the material raises by itself."""
    return [
        *strength_doubts(material),
        *_yield_equals_tensile(material),
        *_unusual_nut_factors(material),
        *_preload_past_yield(material),
        *_unusual_sizes(material),
        *_placeholder_standard(material),
        *_open_question(material),
    ]


def notes_for(material: Material) -> list[Problem]:
    """Say how the material's sizes were read, and where a caution that it lacks comes from."""
    remarks = [remark for remark in material.size_remarks if not remark.refuses]
    notes = [_placed(material, ("sizes",), f"note: {remark.text}") for remark in remarks]
    if material.has_packaged_caution:
        note = (
            f"note: at this yield, {material.name} carries the packaged definition's caution. "
            "To end that, correct the yield, or say under yield_basis why it holds."
        )
        notes.append(_placed(material, ("yield_strength",), note))
    return notes


def strength_doubts(material: Material) -> list[Doubt]:
    """Doubt each yield that is above every minimum that the reference table lists for it.

    The yield is compared at each diameter of the sheet, and a band is doubted once.
    """
    if material.yield_basis:
        return []
    listed = [each for each in grades_of(uns_numbers(" ".join(material.uns))) if each.minimums]
    grades = narrowed(listed, f"{material.name}; {material.standard}")
    if not grades:
        return []
    doubts: dict[int, Doubt] = {}
    for size in material.sizes:
        band = band_index(material.yield_strength, size)
        strength = material.yield_strength[band].strength
        rows = _rows_at(grades, size.diameter)
        highest_ksi = max(minimum.yield_ksi for _, minimum in rows)
        if band not in doubts and _is_above(strength, highest_ksi):
            doubts[band] = _strength_doubt(material, strength, size.diameter, rows)
    return list(doubts.values())


def _rounding_of(strength: Strength) -> Fraction:
    """Return how far, in psi, converting and rounding may have moved a strength.

    Standards give whole ksi, and their metric editions round that to 5 or 10 MPa.
    """
    if strength.written.endswith(MPA.symbol):
        return 5 * MPA.size
    return KSI.size / 2


def _is_above(strength: Strength, ksi: int) -> bool:
    return strength.psi >= ksi * KSI.size + _rounding_of(strength)


def _rows_at(grades: Sequence[ListedGrade], diameter: Diameter) -> list[ListedRow]:
    """Return the rows that hold for a diameter.

    Beyond the table's largest sizes its last rows serve, as a thicker bar is never stronger.
    """
    rows = []
    for grade in grades:
        minimum = grade.minimum_at(diameter)
        if minimum:
            rows.append((grade, minimum))
    return rows or [(grade, grade.minimums[-1]) for grade in grades]


def _strength_doubt(
    material: Material, strength: Strength, diameter: Diameter, rows: list[ListedRow]
) -> Doubt:
    highest = max(rows, key=lambda row: row[1].yield_ksi)
    where = f" at {diameter}" if highest[1].up_to else ""
    finding = (
        f"a yield of {strength}{where} is above the reference table's minimum: "
        f"{_quoted_row(highest)}."
    )
    for row in (highest, *rows):
        tensile_ksi = row[1].tensile_ksi
        if tensile_ksi and abs(strength.psi - tensile_ksi * KSI.size) < _rounding_of(strength):
            of_another_row = "" if row == highest else f" from {row[0].name}"
            finding += f" The tensile strength seems to have been copied{of_another_row}."
            break
    fix = "Correct the yield, or say under yield_basis why it is higher."
    return Doubt(DoubtKind.YIELD_ABOVE_REFERENCE, material, ("yield_strength",), finding, fix)


def _quoted_row(row: ListedRow) -> str:
    grade, minimum = row
    up_to = f"up to {minimum.up_to}" if minimum.up_to else ""
    which = ", ".join(filter(None, [grade.standard, grade.condition, up_to]))
    strengths = f"{minimum.yield_ksi} ksi yield"
    if minimum.tensile_ksi:
        strengths += f" and {minimum.tensile_ksi} ksi ultimate"
    return f"{grade.alloy} ({which}) has {strengths} (source: {minimum.source}; {TRANSCRIBED})"


def _yield_equals_tensile(material: Material) -> Iterator[Doubt]:
    for yields, breaks in overlapping(material.yield_strength, material.tensile_strength):
        if yields == breaks:
            finding = f"the yield equals the tensile strength, {breaks}."
            fix = "Check that the tensile figure was not copied for both."
            yield Doubt(DoubtKind.YIELD_EQUALS_TENSILE, material, ("yield_strength",), finding, fix)


def _unusual_nut_factors(material: Material) -> Iterator[Doubt]:
    low, high = USUAL_K
    dry_conditions = [each for each in material.conditions if each.dry]
    dry = max(dry_conditions, key=lambda each: each.k, default=None)
    for each in material.conditions:
        key = "k", each.name
        stated = f"K for {each.name}, {each.k},"
        if not low <= each.k <= high:
            finding = f"{stated} is outside the usual {low} to {high}. Check its source."
            yield Doubt(DoubtKind.NUT_FACTOR, material, key, finding)
        if dry and each.lubricated and each.k > dry.k:
            finding = f"{stated} is above K for {dry.name}, {dry.k}. Are they swapped?"
            yield Doubt(DoubtKind.NUT_FACTOR, material, key, finding)


def _preload_past_yield(material: Material) -> Iterator[Doubt]:
    method = material.method
    if method.bolt_stress:
        share = max(compute_row(material, size).share_of_yield for size in material.sizes)
    else:
        share = max(map(method.proof_share, material.sizes)) * method.clamp
    fix = "Lower the preload." if method.preload else "Lower the clamp share."
    for each in material.conditions:
        top = share * (1 + each.scatter)
        if top > 1:
            finding = (
                f"{each.name}: at the top of normal torque scatter (+{percent(each.scatter)}) "
                f"the preload is {round_half_up(top * 100, 1)}% of yield. {fix}"
            )
            yield Doubt(DoubtKind.PRELOAD, material, ("method",), finding)


def _unusual_sizes(material: Material) -> Iterator[Doubt]:
    for thread in filter(is_unusual, material.sizes):
        finding = f"{thread} is an unusual thread. {usual_threads(thread.diameter)}"
        yield Doubt(DoubtKind.SIZE, material, ("sizes",), finding)
    for remark in material.size_remarks:
        if remark.refuses:
            yield Doubt(DoubtKind.SIZE, material, ("sizes",), remark.text)


def _placeholder_standard(material: Material) -> Iterator[Doubt]:
    if material.standard == UNKNOWN_STANDARD:
        finding = "the standard is a placeholder."
        yield Doubt(DoubtKind.STANDARD, material, ("standard",), finding, "Name the real one.")


def _open_question(material: Material) -> Iterator[Doubt]:
    if material.open_question:
        key, fix = ("open_question",), "Once that is settled, delete this line."
        yield Doubt(DoubtKind.OPEN_QUESTION, material, key, material.open_question, fix)


def _placed(material: Material, key: Key, message: str) -> Problem:
    """Point at the key in the definition, unless its value came with the request."""
    defined = material.as_defined
    sizes = material.sizes, material.size_remarks
    came_with_the_request = {
        "k": material.has_requested_k,
        "method": material.method != defined.method,
        "sizes": sizes != (defined.sizes, defined.size_remarks),
    }
    if came_with_the_request.get(str(key[0])):
        return Problem(message)
    return material.origin.problem(key, message)

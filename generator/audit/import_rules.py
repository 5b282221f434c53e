"""The rules by which an imported sheet is a draft. It counts as approved only if none applies.

An engineer who has reviewed the sheet can overrule those in DOUBTS, with --by. Nobody can overrule
those in OBSTACLES. Both lists stand below the rules.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from generator.audit.held.phrasebook import Phrasebook
from generator.audit.marks import marks_in
from generator.audit.mismatch import mismatch
from generator.audit.objections import Objection, ObjectionKind, objection
from generator.audit.printed import PrintedSheet
from generator.audit.verdicts import (
    SUPERSEDED,
    Verdict,
    judge,
    partly_unread,
    stray_figures,
    typed_over,
)
from generator.datasheet.approval.citations import UNKNOWN_STANDARD, foreign
from generator.datasheet.approval.claims import sentences
from generator.datasheet.approval.differences import WORDING, compare
from generator.datasheet.approval.record import PUBLISHED, Record
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.uns import CITED_UNS
from generator.datasheet.sheet.approved_wording import candidate_for
from generator.extract.additions import AdditionKind


class Arrival(NamedTuple):
    """A sheet that is being imported, beside what the project knows of its material."""

    sheet: PrintedSheet
    material: Material  # as the sheet gives it, with the method that fits it best
    record: Record | None
    phrasebook: Phrasebook


ImportRule = Callable[[Arrival], Iterator[Objection]]


def bears_a_mark(arrival: Arrival) -> Iterator[Objection]:
    """The sheet says that it is a draft, void or the like."""
    marks = arrival.sheet.marks
    if marks:
        yield objection(ObjectionKind.SHEET_IS_MARKED, ", ".join(map(repr, marks[:3])))


def lacks_a_plain_claim(arrival: Arrival) -> Iterator[Objection]:
    """It claims no review, or says something of a review that is not understood."""
    claim = arrival.sheet.claim
    if claim.unclear:
        yield objection(ObjectionKind.UNCLEAR_CLAIM, claim.unclear[0])
    elif not claim.understood and not arrival.sheet.marks:  # a mark says more
        yield objection(ObjectionKind.NO_CLAIM)


def claim_outlives_edits(arrival: Arrival) -> Iterator[Objection]:
    """Its inputs may have been changed since the review, and its claim would not show that."""
    if arrival.sheet.claims_review and arrival.sheet.claim.outlives_edits:
        yield objection(ObjectionKind.CLAIM_OUTLIVES_EDITS)


def has_additions(arrival: Arrival) -> Iterator[Objection]:
    """Something was put onto it that its claim of review may not cover."""
    for flaw in (typed_over, partly_unread, stray_figures):
        yield from flaw(arrival.sheet)


def has_a_doubting_comment(arrival: Arrival) -> Iterator[Objection]:
    """A comment on it speaks of a draft or of being superseded, and no record can settle that."""
    for comment in arrival.sheet.added(AdditionKind.COMMENT):
        if marks_in(comment):
            yield objection(ObjectionKind.DOUBTING_COMMENT, comment)


def cites_another_alloy(arrival: Arrival) -> Iterator[Objection]:
    """Its text cites another UNS number than its head, as when it was copied from another sheet."""
    others = _other_alloys(arrival.material)
    if others:
        own = ", ".join(arrival.material.uns)
        yield objection(ObjectionKind.CITES_ANOTHER_ALLOY, ", ".join(others), own)


def revives_old_figures(arrival: Arrival) -> Iterator[Objection]:
    """Its figures are those of a superseded revision, whatever its sentences now say."""
    record = arrival.record
    if record is None:
        return
    for phrasebook in (arrival.phrasebook, None):
        verdict = judge(_unmarked(arrival.sheet), record, phrasebook)
        if verdict.status == SUPERSEDED and _differs_beyond_wording(verdict):
            numbers = verdict.revision, record.current.number
            yield objection(ObjectionKind.SUPERSEDED_FIGURES, *numbers)
            return


def may_revive_old_figures(arrival: Arrival) -> Iterator[Objection]:
    """It differs from a record of format 1, which has forgotten what its engineer replaced."""
    if arrival.record is None or not arrival.sheet.claims_review:
        return
    first = arrival.record.revisions[0]
    if first.covers_wording or not first.approval.by:
        return
    verdict = judge(_unmarked(arrival.sheet), arrival.record, None)
    if verdict.status != SUPERSEDED and _differs_beyond_wording(verdict):
        yield objection(ObjectionKind.REPLACED_FIGURES, first.approval.by)


def is_not_its_revision(arrival: Arrival) -> Iterator[Objection]:
    """It bears the number of a revision in the project, but is not the current one unchanged."""
    if not arrival.record or not bears_a_known_revision(arrival):
        return
    reprinted = arrival.material.worded_as(arrival.record.current.inputs)
    candidate = candidate_for(reprinted, arrival.record, arrival.phrasebook.edition.templates)
    if differs_from_its_revision(arrival) or not candidate.approved:
        yield objection(ObjectionKind.NOT_AS_APPROVED, arrival.sheet.revision)


def names_no_standard(arrival: Arrival) -> Iterator[Objection]:
    """It does not say where its strength comes from."""
    if arrival.material.standard == UNKNOWN_STANDARD:
        yield objection(ObjectionKind.NO_STANDARD)


def cites_another_standard(arrival: Arrival) -> Iterator[Objection]:
    """Its text cites two standards or two lubricants, and nobody can tell which is meant."""
    cited = [each for each in _foreign_citations(arrival.material) if not CITED_UNS.fullmatch(each)]
    if cited:
        yield objection(ObjectionKind.CITES_ANOTHER_STANDARD, ", ".join(cited))


# These also stop --force, which would otherwise put the old figures in place of the new.
REVIVALS: tuple[ImportRule, ...] = (revives_old_figures, may_revive_old_figures)
DOUBTS: tuple[ImportRule, ...] = (
    bears_a_mark,
    lacks_a_plain_claim,
    claim_outlives_edits,
    has_additions,
    has_a_doubting_comment,
    cites_another_alloy,
    *REVIVALS,
    is_not_its_revision,
)
OBSTACLES: tuple[ImportRule, ...] = (names_no_standard, cites_another_standard)


def reasons_for_a_draft(arrival: Arrival, reviewed: bool) -> list[Objection]:
    """Apply the rules. `reviewed` says that an engineer vouches for the sheet."""
    rules = OBSTACLES if reviewed else DOUBTS + OBSTACLES
    return [found for rule in rules for found in rule(arrival)]


def bears_a_known_revision(arrival: Arrival) -> bool:
    """Whether the sheet's number is one that the project's record has reached."""
    number, record = arrival.sheet.revision, arrival.record
    return bool(number and record and number <= record.current.number)


def completing_the_published_revision(arrival: Arrival, material: Material) -> Material | None:
    """Return the material as the record names it, if the sheet brings only the words that it lacks.

    A published sheet may spell its standard or its lubricant in another way than the record does.
    """
    if arrival.record is None or arrival.sheet.is_ours:
        return None
    current = arrival.record.current
    known = current.inputs
    if current.approval.source != PUBLISHED or current.printed or any(known.own_wording.values()):
        return None
    named = replace(material, name=known.name, standard=known.standard, lubricant=known.lubricant)
    if compare(current, named.worded_as(known)) or _foreign_citations(named):
        return None
    return named


def differs_from_its_revision(arrival: Arrival) -> bool:
    """Whether the sheet is not what we print for the revision whose number it bears."""
    record = arrival.record
    if not record:
        return False
    revision = record.numbered(arrival.sheet.revision or 0) or record.current
    found = mismatch(arrival.sheet, record, revision, arrival.phrasebook)
    return bool(found.total) or not arrival.sheet.is_ours


def citing_its_own_alloy(material: Material) -> Material:
    """Return the material with the head's UNS number in place of any other that its text cites."""
    assumptions, disclaimer = material.assumptions, material.disclaimer
    for other in _other_alloys(material):
        assumptions = tuple(each.replace(other, material.uns[0]) for each in assumptions)
        disclaimer = disclaimer and disclaimer.replace(other, material.uns[0])
    return replace(material, assumptions=assumptions, disclaimer=disclaimer)


def _unmarked(sheet: PrintedSheet) -> PrintedSheet:
    return replace(sheet, marks=(), additions=())


def _differs_beyond_wording(verdict: Verdict) -> bool:
    return bool(verdict.cells) or any(change.key not in WORDING for change in verdict.inputs)


def _other_alloys(material: Material) -> list[str]:
    return [each for each in _foreign_citations(material) if CITED_UNS.fullmatch(each)]


def _foreign_citations(material: Material) -> list[str]:
    cited: list[str] = []
    for paragraphs in material.own_wording.values():
        for paragraph in paragraphs:
            for sentence in sentences(paragraph):
                cited += foreign(sentence, material)
    return list(dict.fromkeys(cited))

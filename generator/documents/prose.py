"""A sheet's assumptions, review claim and disclaimer, and what is doubtful in them."""

from collections.abc import Iterator
from typing import NamedTuple

from generator.documents.edition import Edition
from generator.documents.templating import WORDING, Wording
from generator.errors import Problem
from generator.model.material import Material
from generator.review.citations import foreign, lubricant_in
from generator.review.claims import DRAFT, reads_as_claim, sentences, split_claim
from generator.review.status import Candidate


class Prose(NamedTuple):
    assumptions: tuple[str, ...]
    assumptions_for_another_k: tuple[str, ...]  # as many, naming no lubricant
    claim: str  # that an engineer reviewed it, or that it is a draft
    disclaimer: str


def wording_for(material: Material, edition: Edition) -> Wording:
    return edition.wording(
        name=material.name,
        uns=material.uns,
        standard=material.standard,
        lubricant=material.lubricant or "",
        requested_k=material.has_requested_k,
    )


def compose_prose(material: Material, approved: bool, wording: Wording) -> Prose:
    numbered = _numbered(material, wording)
    unnamed = tuple(
        " ".join(each for each in sentences(text) if not lubricant_in(each))
        or wording.sentence("requested_k")
        for text in _numbered(material, wording, lubricant="", requested_k=True)
    )
    own_claim, disclaimer = split_claim(material.disclaimer or wording.sentence("disclaimer"))
    standard_claim = "" if material.disclaimer else wording.sentence("review_claim")
    claim = f"{standard_claim} {own_claim}".strip()
    return Prose(
        assumptions=unnamed if material.has_requested_k else numbered,
        assumptions_for_another_k=unnamed,
        claim=claim if approved else f"{DRAFT}: {wording.sentence('draft')}",
        disclaimer=disclaimer,
    )


def miscitations(candidate: Candidate, edition: Edition) -> list[Problem]:
    """Sentences that cite another standard, UNS number or lubricant than the definition does."""
    material = candidate.material.as_defined
    earlier = [each.inputs for each in candidate.record.revisions] if candidate.record else []
    fix = "Mend the sentence or the key, or say which other part it is about."
    return [
        _at(key, f'"{sentence}" cites {cited}, unlike {material.id}. {fix}', material, edition)
        for key, sentence in _sentences(material, edition)
        if (cited := ", ".join(foreign(sentence, material, earlier)))
    ]


def prose_warnings(candidate: Candidate, edition: Edition) -> list[Problem]:
    """What the sheet leaves off, and what it prints that may be false."""
    doubts = miscitations(candidate, edition)
    material = candidate.material
    for key, sentence in () if candidate.approved else _sentences(material, edition):
        if key != "disclaimer" and material.has_requested_k and lubricant_in(sentence):
            doubt = f'"{sentence}" names another lubricant, so it is left off this sheet.'
        elif key != "disclaimer" and reads_as_claim(sentence):
            doubt = f'"{sentence}" is printed, but reads as a review claim on a draft.'
        elif key == "disclaimer" and (claim := split_claim(sentence)[0]):
            doubt = f'"{claim}" reads as a review claim, so it is left off a draft.'
        else:
            continue
        doubts.append(_at(key, doubt, material, edition))
    return [doubt.as_warning() for doubt in doubts]


def _numbered(material: Material, wording: Wording, **values: object) -> tuple[str, ...]:
    return (*(material.assumptions or wording.paragraphs("assumptions", **values)), *material.notes)


def _sentences(material: Material, edition: Edition) -> Iterator[tuple[str, str]]:
    """Each with its key. What the definition lacks comes from the template's block of that name."""
    wording = wording_for(material, edition)
    for key, own in material.own_wording.items():
        for paragraph in own or ([] if key == "notes" else wording.paragraphs(key)):
            yield from ((key, sentence) for sentence in sentences(paragraph))


def _at(key: str, message: str, material: Material, edition: Edition) -> Problem:
    if material.own_wording[key]:
        return material.origin.problem((key,), f"{key}: {message}")
    return Problem(f"block {key}: {message}", edition.templates.path(WORDING))

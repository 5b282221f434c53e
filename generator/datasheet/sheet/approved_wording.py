"""The sentences that an approval covers: the assumptions and the disclaimer, as they are printed.

The templates fill in the company's name and some of the inputs. To see whether the wording itself
has changed, it is printed again with the name and the inputs that were approved.
"""

from dataclasses import replace
from pathlib import Path

from generator.datasheet.approval.claims import sentences
from generator.datasheet.approval.record import PrintedWording, Record, Revision
from generator.datasheet.approval.status import Candidate
from generator.datasheet.engineering.material import Material
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.prose import claim_and_disclaimer, names_in_wording
from generator.datasheet.sheet.templating import WORDING, Wording
from generator.files.project import Templates

_FIRST_WORDING = Templates({WORDING: Path(__file__).with_name("first_wording.j2")})
_ANY_COMPANY = "the company"


def candidate_for(material: Material, record: Record | None, templates: Templates) -> Candidate:
    """Return the material beside its record, with today's wording beside the approved one."""
    if record is None:
        return Candidate(material, record=None, revision=None, printed=None)
    revision = with_its_wording(record.current)
    assert revision.printed
    today = _printed(revision.inputs.worded_as(material), templates, revision.printed.company)
    if sorted(sentences(today.disclaimer)) == sorted(sentences(revision.printed.disclaimer)):
        today = today._replace(disclaimer=revision.printed.disclaimer)  # a claim is printed first
    return Candidate(material, record, revision, today)


def with_its_wording(revision: Revision, company: str = _ANY_COMPANY) -> Revision:
    """A revision that holds no wording covers the words that torquesheet first came with."""
    if revision.printed:
        return revision
    printed = _printed(revision.inputs, _FIRST_WORDING, company)
    return replace(revision, printed=printed, covers_wording=True)


def wording_to_approve(
    material: Material, record: Record | None, edition: Edition
) -> PrintedWording:
    """Return what an approval of the material stores. A new company name alone changes nothing."""
    approved = record.current.printed if record else None
    if approved and approved == _printed(material, edition.templates, approved.company):
        return approved
    return _printed(material, edition.templates, edition.brand.company)


def _printed(material: Material, templates: Templates, company: str) -> PrintedWording:
    wording = Wording(templates, {"company": company, **names_in_wording(material)})
    assumptions = material.assumptions or tuple(wording.paragraphs("assumptions"))
    disclaimer = " ".join(filter(None, claim_and_disclaimer(material, wording)))
    return PrintedWording(assumptions, disclaimer, company)

"""The sentences that an approval covers: the assumptions and the disclaimer, as they are printed.

The templates fill in the company's name and some of the inputs. To see whether the wording itself
has changed, it is printed again with the name and the inputs that were approved.
"""

from generator.datasheet.approval.record import PrintedWording, Record
from generator.datasheet.approval.status import Candidate
from generator.datasheet.engineering.material import Material
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.prose import claim_and_disclaimer, names_in_wording
from generator.datasheet.sheet.templating import Wording, released_wordings
from generator.files.project import Templates


def candidate_for(material: Material, record: Record | None, templates: Templates) -> Candidate:
    """Return the material beside its record. Only a record that holds wording needs templates."""
    if record is None or record.current.printed is None:
        return Candidate(material, record, printed=None)
    reworded = record.current.inputs.worded_as(material)
    return Candidate(
        material, record, _printed(reworded, templates, record.current.printed.company)
    )


def wording_to_approve(
    material: Material, record: Record | None, edition: Edition
) -> PrintedWording:
    """Return what an approval of the material stores. A new company name alone changes nothing."""
    approved = record.current.printed if record else None
    if approved and approved == _printed(material, edition.templates, approved.company):
        return approved
    return _printed(material, edition.templates, edition.brand.company)


def has_unreviewed_wording(candidate: Candidate, edition: Edition) -> bool:
    """Whether the sheet has words that its older record does not hold, and no release shipped."""
    revision, company = candidate.revision, edition.brand.company
    if revision is None or revision.printed:
        return False
    if candidate.material.notes != revision.inputs.notes:
        return True
    today = _printed(revision.inputs.worded_as(candidate.material), edition.templates, company)
    for templates in released_wordings():
        # A copy that lacks the block would borrow the packaged one, which a checkout may edit.
        is_whole = Wording(templates, {}).has_own("assumptions")
        if is_whole and today == _printed(revision.inputs, templates, company):
            return False
    return True


def _printed(material: Material, templates: Templates, company: str) -> PrintedWording:
    wording = Wording(templates, {"company": company, **names_in_wording(material)})
    assumptions = material.assumptions or tuple(wording.paragraphs("assumptions"))
    disclaimer = " ".join(filter(None, claim_and_disclaimer(material, wording)))
    return PrintedWording(assumptions, disclaimer, company)

"""A sheet's sentences beside those that were approved, whatever its line breaks and markup."""

import re
from collections.abc import Iterator

from generator.documents.edition import Edition
from generator.documents.prose import compose_prose, wording_for
from generator.importer.sheet import PrintedSheet
from generator.model.material import Material
from generator.model.record import Revision
from generator.review.citations import foreign
from generator.review.claims import sentences
from generator.review.differences import InputChange


def wording_changes(sheet: PrintedSheet, revision: Revision) -> Iterator[InputChange]:
    """The revision's own sentences that the sheet lacks, and what else the sheet cites."""
    if not sheet.figures:  # a row of an index has no wording
        return
    page, own = _letters(sheet.printout.text), revision.inputs.own_wording
    for key, paragraphs in own.items():
        said = (each for paragraph in paragraphs for each in sentences(paragraph))
        if lacking := [each for each in said if not _is_in(each, page)]:
            yield InputChange(key, None, " ".join(lacking))
    approved = _letters(" ".join(text for paragraphs in own.values() for text in paragraphs))
    others = (each for each in sheet.prose.sentences if _letters(each) not in approved)
    if cited := [name for each in others for name in foreign(each, revision.inputs)]:
        yield InputChange("cited", ", ".join(cited), None)


def rewordings(sheet: PrintedSheet, material: Material, edition: Edition) -> list[str]:
    """How its sentences differ from those that we print for the material, templates included."""
    prose = compose_prose(material, True, wording_for(material, edition))
    ours = [each for text in (*prose.assumptions, prose.disclaimer) for each in sentences(text)]
    page, our_page = _letters(sheet.printout.text), _letters(" ".join([*ours, prose.claim]))
    return [
        *(f'has "{each}"' for each in sheet.prose.sentences if not _is_in(each, our_page)),
        *(f'lacks "{each}"' for each in ours if not _is_in(each, page)),
    ]


def _is_in(sentence: str, page: str) -> bool:
    """A claim's sentence may have been parted from the caveat that ends it."""
    return all(_letters(part) in page for part in re.split(r"[,;]| but ", sentence))


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).casefold()

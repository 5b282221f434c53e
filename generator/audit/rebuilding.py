"""Builds a held document again: for its sizes, units, customer and release, from a revision."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from generator.audit.comparison import Text, differing_lines
from generator.audit.held import HeldFile, held_file
from generator.catalog.plan import PlannedCatalog
from generator.datasheet.approval.record import Revision
from generator.datasheet.approval.status import Candidate, Standing
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import Units
from generator.datasheet.plan import PlannedDocument, PlannedSheet
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.approved_wording import with_its_wording
from generator.datasheet.sheet.edition import Edition
from generator.extract.text import shortened

_BLANK, _OTHER_BLANK = "\ue000", "\ue001"  # stand where a wording's block is given a value


class Reprint(NamedTuple):
    """What a held sheet is built again from."""

    candidate: Candidate
    revision: Revision
    sizes: tuple[Thread, ...]  # none for the definition's
    units: Units | None

    def planned(self, edition: Edition, format: str) -> PlannedSheet:
        """Return the sheet in the words that were approved, under today's caution."""
        candidate, revision = self.candidate, self.revision
        defined, standing = candidate.material, candidate.standing
        if standing.revision != revision.number:
            printed = with_its_wording(revision, edition.brand.company).printed
            assert printed
            defined = replace(
                revision.inputs,
                caution=defined.caution,
                assumptions=printed.assumptions,
                disclaimer=printed.disclaimer,
            )
            standing = Standing(revision.number, revision.approval)
        sizes = tuple(filter(defined.has_strength_for, self.sizes)) or defined.sizes
        if sizes != defined.sizes:
            standing = replace(standing, further_sizes=())
        units = self.units or defined.units
        material = replace(defined, sizes=sizes, units=units, varied_from=defined)
        return PlannedSheet(material.id, edition, (format,), material, standing)


class Comparison(NamedTuple):
    """A held file beside the one that we would build."""

    ours: Text
    remarks: list[str]  # none if the texts are the same
    is_the_very_file: bool


def compare(held: HeldFile, reprints: Sequence[Reprint], edition: Edition) -> Comparison:
    """Compare the file with each document of ours that it may be, and return the closest."""
    comparisons = []
    for document in _documents(held, reprints, edition):
        sheet = document.composed() if isinstance(document, PlannedSheet) else None
        [(name, data)] = document.files()
        is_the_very_file = data == held.data
        ours = Text(held if is_the_very_file else held_file(data, Path(name)), sheet)
        comparison = Comparison(ours, differing_lines(Text(held, sheet), ours), is_the_very_file)
        if not comparison.remarks:
            return comparison
        comparisons.append(comparison)
    return min(comparisons, key=lambda comparison: len(comparison.remarks))


def edition_of(held: HeldFile, edition: Edition) -> Edition:
    """Return the edition for the customer and the release that the file names."""
    wording = edition.wording()
    top = "\n".join(" ".join(line.split()) for line in held.parts[0].lines[:60])
    dated = wording.sentence("release", version=_BLANK, date=_OTHER_BLANK)
    undated = wording.sentence("release", version=_BLANK, date=None)
    release = _find(dated, r"(\S+)", top) or _find(undated, r"(\S+)", top)
    version, date = (*release.groups(), None)[:2] if release else (None, None)
    # A name that fills its line may be wrapped, and run on to the line that follows on our sheets.
    prepared = wording.sentence("prepared_for", customer=_BLANK)
    following = [f"{labels.REVISION} \\d", re.escape(wording.sentence("catalog_title"))]
    following += [re.escape(release[0])] if release else []
    wrapped = _find(prepared, rf"((?:.{{60,}}\n){{1,6}}?.+)(?=\n(?:{'|'.join(following)}))", top)
    customer = wrapped or _find(prepared, "(.+)", top)
    name = shortened(customer[1], 500) if customer else None
    return edition._replace(customer=name, version=version, date=date)


def _find(sentence: str, value: str, text: str) -> re.Match[str] | None:
    if _BLANK not in sentence:
        return None
    pattern = re.escape(sentence).replace(_BLANK, value).replace(_OTHER_BLANK, r"([\d-]{10})")
    return re.search(f"^{pattern}$", text, re.MULTILINE)


def _documents(
    held: HeldFile, reprints: Sequence[Reprint], edition: Edition
) -> Iterator[PlannedDocument]:
    """A kind of file that we do not write is compared with our Markdown."""
    format = held.format or "md"
    editions = [edition, edition._replace(values_only=True)] if format == "xlsx" else [edition]
    for each in editions:
        sheets = tuple(reprint.planned(each, format) for reprint in reprints)
        if len(sheets) == 1:
            yield sheets[0]
        if len(sheets) > 1 or len(held.parts) > 1 or not reprints[0].sizes:
            yield PlannedCatalog("catalog", each, (format,), sheets)

"""What a held sheet of ours should say: the Sheet that `build` composes, as parts in order.

Only these things may differ from what we print today:

- the brand, the caution and the release's line
- the layout of an earlier release or of the owner's page template
- the wording of an earlier release, unless the record says how the sheet was worded
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path

from generator.audit.comparison import Change, Forms, Part, by_cell
from generator.audit.expected_tables import index_parts
from generator.audit.held.held_file import read_own_page
from generator.audit.held.landmarks import DECIMAL_COMMA
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_body import read_equations
from generator.audit.printed import HeldSheet
from generator.catalog.catalog import index_row
from generator.datasheet.approval.claims import may_claim_review, sentences, split_claim
from generator.datasheet.approval.record import Approval, PrintedWording, Record, Revision
from generator.datasheet.approval.revisions import is_placeholder
from generator.datasheet.approval.status import Standing
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.quantities import parse_strength
from generator.datasheet.engineering.table import compute
from generator.datasheet.engineering.units import SYSTEMS, Units
from generator.datasheet.formats import html, markdown
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.lines import Line
from generator.datasheet.sheet.sheet import Sheet, compose
from generator.extract.display import FORMULA_TEXT
from generator.extract.text import squeezed

REASON = "reason"
WORDS = "hint", "table_note", "assumptions", "notes", "disclaimer"  # the keys of the wording

_PAGE_RENDERERS = {"sheet.md.j2": markdown.render, "sheet.html.j2": html.render}


class Expected:
    """The sheet that we would print for a held one, from one revision."""

    def __init__(
        self, held: HeldSheet, record: Record, revision: Revision, phrasebook: Phrasebook
    ) -> None:
        self._held, self._record, self._revision = held, record, revision
        self._phrasebook = phrasebook
        self._material = _as_requested(revision, held)
        self._sheet = next(self._composed(self._material))  # in the project's own wording
        self._closest = [self._sheet]

    @property
    def as_held(self) -> Sheet:
        """Our sheet with the held one's assumptions and revision, once the two are compared."""
        sheet, seen = self._closest[0], squeezed(self._held.seen)
        forms = self._assumptions(self._closest)
        assumptions = max(forms, key=lambda x: (all(squeezed(y) in seen for y in x), len(x)))
        sheet = sheet._replace(prose=sheet.prose._replace(assumptions=assumptions))
        return sheet if self._held.revision else sheet._replace(revision="", revision_line="")

    def differences(self) -> list[Change]:
        """Compare the held sheet with ours, in whichever layout is the closest."""
        found = self._compared(self._held)
        for name, render in _PAGE_RENDERERS.items():
            if found and name in self._phrasebook.own_templates:
                page = read_own_page(render(self._sheet), Path(name), self._phrasebook)
                by_the_template = self._compared(page) if page else []
                found = [change for change in found if change not in by_the_template]
        return found

    def _assumptions(self, sheets: Sequence[Sheet]) -> list[tuple[str, ...]]:
        """Return the numbered paragraphs, in each wording that the sheet may have."""
        notes = self._material.notes
        worded = [(*each.assumptions, *notes) for each in self._recorded()]
        return worded + [each.prose.assumptions for each in self._unrecorded(sheets)]

    def _compared(self, held: HeldSheet) -> list[Change]:
        closest = None
        for sheets in self._candidates():
            text = held.seen.replace(FORMULA_TEXT, "")
            for is_first_release in (False, True) if held.revision is None else (False,):
                expected = self._parts(sheets, is_first_release)
                found = [change for change, _ in by_cell(expected, text, FORMULA_TEXT in held.seen)]
                if closest is None or len(found) < len(closest):
                    closest, self._closest = found, sheets
            if not closest:
                break
        return closest or []

    def _candidates(self) -> Iterator[list[Sheet]]:
        """Yield the sheets to try. The project's own wording comes first alone, to save time.

        A request may list the approved conditions in another order.
        """
        yield [self._sheet]
        yield list(self._composed(self._material))
        material, head = self._material, self._held.seen.partition(labels.K_LABEL)[2]
        conditions = tuple(sorted(material.conditions, key=lambda each: head.find(each.name)))
        if conditions != material.conditions:
            reordered = replace(material, conditions=conditions)
            requested = replace(reordered, varied_from=material)
            yield [*self._composed(reordered), *self._composed(requested)]

    def _composed(self, material: Material) -> Iterator[Sheet]:
        """Yield the sheet in the project's wording, and then in each other that it may have."""
        held, revision = self._held, self._revision
        standing = Standing(revision.number, self._approval())
        if held.is_draft:
            unapproved = set(material.sizes) - revision.figures.keys()
            is_marked = labels.UNAPPROVED_MARK in held.seen
            standing = Standing(unapproved_sizes=frozenset(unapproved if is_marked else ()))
        table = compute(material)
        wordings = self._record.wordings_of(revision)
        if held.definition and not revision.covers_wording:
            wordings.append(held.definition)
        editions = self._phrasebook.editions_for(held.seen)
        for wording, edition in product(wordings, editions):
            yield compose(replace(table, material=material.worded_as(wording)), standing, edition)

    def _approval(self) -> Approval:
        """Return the revision's approval, or the sheet's if it has been credited anew since."""
        shown, revision = self._held.approval, self._revision
        recorded = revision.approval
        if shown.by:
            was_its_own = is_placeholder(shown.by) or f"{shown.by} (wording:" in (recorded.by or "")
        else:
            is_shown = not shown.date and FORMULA_TEXT not in self._held.seen
            was_its_own = is_shown and (revision.printed_later or not revision.printed)
        return replace(recorded, by=shown.by, date=shown.date) if was_its_own else recorded

    def _recorded(self) -> list[PrintedWording]:
        """Return the record's own sentences, with the company's name as the sheet has it."""
        printed = self._revision.printed
        if not printed or self._held.is_draft:
            return []
        company = self._sheet.edition.brand.company
        *assumptions, disclaimer = (
            text.replace(printed.company, company)
            for text in (*printed.assumptions, printed.disclaimer)
        )
        return [PrintedWording(tuple(assumptions), disclaimer, company), printed]

    def _unrecorded(self, sheets: Sequence[Sheet]) -> Sequence[Sheet]:
        """Return the sheets whose sentences count beside the record's."""
        if self._recorded() and not self._revision.printed_later:
            return [each for each in sheets if each.table.material.has_requested_k]
        return sheets

    def _parts(self, sheets: list[Sheet], is_first_release: bool) -> Iterator[Forms]:
        """The first release printed no revision, no clamp note and no kind of thread."""
        sheet, held = sheets[0], self._held
        if held.is_a_row:
            yield _index_rows(sheet, is_first_release)
            return
        if not is_first_release:
            yield [[_switched("revision", sheet.revision_line)]]
            reason = [_switched(REASON, sheet.reason_line)]
            fits_any_font = (self._revision.approval.reason or "").isascii()
            yield [reason] if fits_any_font else [reason, []]  # a PDF may have left it out
        hints = [[_switched("hint", each.wording.sentence("inputs_hint"))] for each in sheets]
        yield hints if held.printout.live else [*hints, []]
        yield [[Part("name", sheet.name)]]
        for forms in (*_head(sheet), *_rows(sheet, is_first_release)):
            yield _with_decimal_commas(forms) if held.has_decimal_commas else forms
        yield [_equations(each, gap) for gap in (" = ", " or = ") for each in sheets]
        follows_yield = bool(self._material.method.bolt_stress)
        if not is_first_release:
            yield [[Part("equations", each.clamp_note, None, follows_yield)] for each in sheets]
        yield [[Part("table_note", each.table_note, None, follows_yield)] for each in sheets]
        yield [[Part("assumptions", each.assumptions_heading)] for each in sheets]
        numberings = product(self._assumptions(sheets), ("({})", "{}."))  # a browser has the second
        yield [_numbered(texts, number, self._material.notes) for texts, number in numberings]
        endings = [each.disclaimer for each in self._recorded()]
        endings += [f"{x.prose.claim} {x.prose.disclaimer}" for x in self._unrecorded(sheets)]
        yield [_disclaimer(ending.strip(), sheet.prose.claim) for ending in endings]


def _as_requested(revision: Revision, held: HeldSheet) -> Material:
    """Return the approved material with the sheet's own sizes and units."""
    approved = revision.inputs
    sizes = tuple(filter(approved.has_strength_for, held.sizes))
    standard = tuple(size for size in approved.sizes if size not in revision.further_sizes)
    material = replace(approved, sizes=sizes or standard, units=held.units or approved.units)
    material = replace(material, caution=held.caution)
    with suppress(ValueError):  # a note gives a bolt stress as the request wrote it
        under_table = held.seen.partition(labels.EQUATIONS_LABEL)[2].partition(" of yield")[0]
        stress = parse_strength(read_equations("", under_table).bolt_stress)
        if stress == approved.method.bolt_stress:
            return replace(material, method=approved.method.with_preload(stress))
    return material


def _index_rows(sheet: Sheet, is_first_release: bool) -> Forms:
    """A row of a Markdown index stands for a sheet. It follows the one head that may be lacking."""
    names = sheet.name, f"{sheet.name} ({sheet.table.material.id})"
    rows = [index_parts([name, *index_row(sheet, Units(x))]) for name in names for x in SYSTEMS]
    return [
        row[:-1] if is_first_release else [Part("heads", labels.REVISION), *row] for row in rows
    ]


def _head(sheet: Sheet) -> Iterator[Forms]:
    """Yield the yield strengths, the K block with the heads, and the units."""
    yields = []
    for row in sheet.yields:
        strengths = [f"{each.figure} {each.symbol}" for each in (row.given, row.converted)]
        yields.append([Part("yield_strength", text) for text in (row.label(), *strengths)])
    title, heads = [Part("uns", sheet.torque_title)], [Part("heads", head) for head in sheet.heads]
    first_torque = len(heads) - len(sheet.nut_factors)
    listed = [[Part("heads", n), Part(f"k.{n}", str(k))] for n, k in sheet.nut_factors.items()]
    label, bare = [Part("heads", labels.K_LABEL)], [k for _, k in listed]
    blocks = [x for ks in (listed, [bare]) for x in _beside([label, *ks], heads[:first_torque])]
    published = [[*top, *block] for top, block in product(_beside(yields, title), blocks)]
    across = _beside([*yields, label, *listed], title)  # as releases 1.1 and 1.2 had the K block
    yield [*published, *([*top, *heads[:first_torque]] for top in across)]
    yield [heads[first_torque:]]
    yield [[Part("units", unit) for unit in sheet.units]]


def _beside(rows: list[list[Part]], merged: list[Part]) -> Forms:
    """Cells that are merged over several rows may be read before, between or after those."""
    orders = ([*rows[:at], merged, *rows[at:]] for at in range(len(rows), -1, -1))
    return [[part for row in order for part in row] for order in orders]


def _rows(sheet: Sheet, is_first_release: bool) -> Iterator[Forms]:
    """A section's heading stands above its first row, and again above that of a further page."""
    last_heading = ""
    for line in sheet.lines:
        heading, row = line.section, _row(sheet, line)
        if is_first_release:
            heading = "".join(heading.partition(labels.DIAMETERS)[1:])
        headed = [Part("heads", heading), *row]
        yield [row, headed] if heading and heading == last_heading else [headed]
        last_heading = heading


def _row(sheet: Sheet, line: Line) -> list[Part]:
    size = str(line.thread)
    diameter, pitch, *figures = line.texts
    row = [Part(f"{size} diameter", diameter), Part(f"{size} thread", pitch)]
    for column, figure in zip(sheet.columns, figures, strict=True):
        row.append(Part(column.name, figure, (size, column.name)))
    return row


def _with_decimal_commas(forms: Forms) -> Forms:
    """Return the forms as a spreadsheet prints them in a country that writes 0,5."""

    def local(part: Part) -> Part:
        is_a_number = re.fullmatch(r"M?[\d.,]+(?: \w+)?", part.text)
        return part._replace(text=part.text.translate(DECIMAL_COMMA)) if is_a_number else part

    return [list(map(local, form)) for form in forms]


def _equations(sheet: Sheet, gap: str) -> list[Part]:
    texts = [labels.EQUATIONS_LABEL, *(" ".join(x).replace(" = ", gap) for x in sheet.equations)]
    return [Part("equations", text) for text in texts]


def _numbered(paragraphs: tuple[str, ...], number: str, notes: tuple[str, ...]) -> list[Part]:
    return [
        _switched("notes" if text in notes else "assumptions", f"{number.format(count)} {text}")
        for count, text in enumerate(paragraphs, 1)
    ]


def _disclaimer(text: str, claim: str) -> list[Part]:
    pieces = [piece for sentence in sentences(text) for piece in split_claim(sentence) if piece]
    return [Part("disclaimer", x, is_switched=x in claim or may_claim_review(x)) for x in pieces]


def _switched(key: str, text: str) -> Part:
    return Part(key, text, is_switched=True)

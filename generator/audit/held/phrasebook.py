"""The sentences of our own that a sheet may hold: in the project's wording, and in each release's.

An owner may reword any block of wording.j2. So the reader spells none of them. It prints each
block with a stand-in for every value, and makes a pattern of the result.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from generator.audit.held.landmarks import DISCLAIMER_START, flexible, lines_of
from generator.audit.printed import ExpectedText, PrintedSheet
from generator.datasheet.approval.claims import DRAFT, sentences
from generator.datasheet.approval.status import Standing
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.quantities import parse_strength
from generator.datasheet.engineering.table import compute
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.sheet import Sheet, compose
from generator.datasheet.sheet.templating import released_wordings
from generator.extract.markup import page_text, without_markup
from generator.extract.text import read_text
from generator.orders.schedule.schedule import wrench_settings

_ANY = "\ue000"  # stands in for a value while a block is printed
_ANY_VALUES = {"name": _ANY, "uns": [_ANY], "standard": _ANY, "lubricant": _ANY}
_LONGEST_LINE = 1_000  # characters of a line that is compared with a phrase
_NOTHING = "(?!)"

# The notes under the table that are the same on every sheet.
_NOTES = "unapproved_sizes", "handbook_areas", "handbook_pointer", "numbered_screws", "rounding"
_PAGE_TEMPLATES = "sheet.md.j2", "sheet.html.j2", "catalog.md.j2", "catalog.html.j2"
_JINJA_VALUE = re.compile(r"\{\{.*?\}\}", re.S)
_JINJA_STATEMENT = re.compile(r"\{%.*?%\}|\{#.*?#\}", re.S)

# Where the assumptions begin on a sheet that is not ours, or whose heading we no longer know.
_ANY_HEADING = r"\b(?:Assumptions|Notes)\s*:?\s*(?=\(?1[.)])|\bAssumptions\s*:"
_FIRST_ASSUMPTION = r"^[ \t]*(?=\(1\)\s)"


class Phrasebook:
    """Finds our own sentences in a sheet's text, and knows what we would print for a revision."""

    def __init__(self, edition: Edition) -> None:
        self.brand = edition.brand
        self._editions = [edition]
        self._editions += [edition._replace(templates=each) for each in released_wordings()]
        self._wordings = [each.wording(**_ANY_VALUES, requested_k=False) for each in self._editions]

    def customer_in(self, line: str) -> str:
        """Return the customer, if the line says whom the sheet was prepared for."""
        found = self._prepared_for.fullmatch(line[:_LONGEST_LINE])
        if not found:
            return ""
        return next(filter(None, found.groups()), line)

    def is_byline(self, line: str) -> bool:
        """Whether the line is one that we print above a sheet's name, and so can be no mark."""
        if line in (self.brand.heading, self.brand.contact) or self.customer_in(line):
            return True
        return bool(self._other_bylines.fullmatch(line[:_LONGEST_LINE]))

    def is_of_a_schedule(self, cell: str) -> bool:
        """Whether the cell has only what we print above or below a schedule's tables."""
        if len(cell) > 3 * _LONGEST_LINE:
            return False
        rest = self._schedule_notes.sub("", self.pointer.sub("", cell)).strip()
        for known in (self.brand.heading, self.brand.contact or ""):
            rest = rest.removeprefix(known).strip()  # a printed page may join them into one cell
        return not rest or self.is_byline(rest)

    def is_of_an_index(self, paragraph: str) -> bool:
        """Whether we print this paragraph above or below a catalog's index."""
        if self.is_byline(paragraph) or self.is_of_a_template(paragraph):
            return True
        is_title = self.catalog_title.fullmatch(paragraph[:_LONGEST_LINE])
        return bool(is_title) or paragraph in self._index_notes

    def is_of_a_template(self, line: str) -> bool:
        """Whether the owner's Markdown or HTML template prints this line on every sheet."""
        return bool(self._template_lines.fullmatch(line[:_LONGEST_LINE]))

    @cached_property
    def assumptions(self) -> re.Pattern[str]:
        """Finds where the assumptions begin. A match holds their heading, if they have one."""
        headings = self._pattern(self._printed("assumptions_heading"))
        own_heading = rf"(?<!\S)(?:{headings})\s*(?=\(?1[.)])"
        return re.compile(f"{own_heading}|(?i:{_ANY_HEADING})|{_FIRST_ASSUMPTION}", re.M)

    @cached_property
    def end_of_rows(self) -> re.Pattern[str]:
        """Finds what first follows the rows: an equation, the assumptions or a disclaimer."""
        equations = rf"\b{labels.EQUATIONS_LABEL}\b|(?<!\S)=\s"
        return re.compile(
            f"{equations}|{self.assumptions.pattern}|{DISCLAIMER_START.pattern}", re.M
        )

    @cached_property
    def review_claim(self) -> re.Pattern[str]:
        """Finds the `review_claim` block, where it is no part of a longer sentence."""
        claims = self._pattern(self._printed("review_claim"))
        return re.compile(rf"(?:^[ \t]*|(?<=[.!?]\s))(?:{claims})(?:(?<=[.!])(?!\S)|[ \t]*$)", re.M)

    @cached_property
    def draft_notice(self) -> re.Pattern[str]:
        """Finds the `draft` block, with the word before it."""
        return re.compile(rf"{DRAFT}:\s+(?:{self._pattern(self._printed('draft'))})")

    @cached_property
    def edit_notice(self) -> re.Pattern[str]:
        """Finds the notice that replaces a workbook's claim once a cell has been edited."""
        return re.compile(self._pattern(self._printed("inputs_changed")))

    @cached_property
    def pointer(self) -> re.Pattern[str]:
        """Finds the sentence that tells a page of rows where the assumptions are."""
        printed = self._printed("assumptions_pointer", where=_ANY)
        return re.compile(self._pattern(printed, value=r"[\w' ]{1,40}"))

    @cached_property
    def notes(self) -> re.Pattern[str]:
        """Finds the notes that we print under a table."""
        printed = [text for block in _NOTES for text in self._printed(block, computed=[])]
        shares = {"share": _ANY, "stress": _ANY}
        printed += self._printed("clamp_share", **shares, exception=_ANY)
        printed += self._printed("clamp_share", **shares, exception="")
        printed += self._printed("bolt_stress", **shares)
        return re.compile(self._pattern(printed, value=r"\d[\w%./, ]{0,40}?"))

    @cached_property
    def catalog_title(self) -> re.Pattern[str]:
        """Finds the title of a catalog's own page, such as `Catalog: Index`, and names the part."""
        titles = self._pattern(self._printed("catalog_title"))
        return re.compile(rf"(?<!\S)(?:{titles}): (?P<part>\w[\w -]{{0,20}}?) *$", re.M)

    @cached_property
    def titles(self) -> list[str]:
        """The heading, the company and a catalog's title, which a page's margin may repeat."""
        return [
            self.brand.heading,
            self.brand.company,
            *filter(None, self._printed("catalog_title")),
        ]

    def expected(self, sheet: PrintedSheet, approved: Material) -> Iterator[ExpectedText]:
        """Yield what we would print below the rows for the sheet's sizes and units.

        The first is in today's wording, and the others are in that of each release.
        """
        approved_sizes = set(approved.sizes)
        sizes = [size for size in sheet.material.sizes if size in approved_sizes]
        material = replace(
            approved, sizes=tuple(sizes) or approved.sizes, units=sheet.material.units
        )
        with suppress(ValueError):  # a note gives a bolt stress as the request wrote it
            stress = parse_strength(sheet.equations.bolt_stress)
            if stress == approved.method.bolt_stress:
                material = replace(material, method=approved.method.with_preload(stress))
        table = compute(material)
        settings = wrench_settings(material, material.sizes[0], passes=())
        printed_keys = {cell.key for cell in sheet.cells}
        for edition in self._editions:
            ours = compose(table, Standing(revision=1), edition)
            equations = "\n".join(_equations_of(ours, printed_keys))
            prose = ours.prose
            optional = prose.claim, ours.wording.sentence("review_claim")
            yield ExpectedText(
                under_table=(equations, ours.clamp_note, ours.table_note),
                sentences=_sentences_of(*prose.assumptions, prose.disclaimer),
                optional=_sentences_of(*optional, *prose.assumptions_for_another_k),
                conditions={each.label: each.condition for each in settings},
            )

    @cached_property
    def _prepared_for(self) -> re.Pattern[str]:
        return re.compile(self._pattern(self._printed("prepared_for", customer=_ANY), "(.+)"))

    @cached_property
    def _other_bylines(self) -> re.Pattern[str]:
        printed = self._printed("release", version=_ANY, date=_ANY)
        printed += self._printed("release", version=_ANY, date=None)
        printed += self._printed("inputs_hint")
        return re.compile(self._pattern(printed, value=r"\S+"))

    @cached_property
    def _index_notes(self) -> set[str]:
        return {*self._printed("catalog_title"), *self._printed("catalog_caution")}

    @cached_property
    def _schedule_notes(self) -> re.Pattern[str]:
        printed = [f"{DRAFT}: {text}" for text in self._printed("schedule_draft")]
        for block in ("schedule_passes", "schedule_assumptions", "lookup_found"):
            printed += self._printed(block)
        for name in ("reference", "preload", "k"):
            printed += self._printed(f"schedule_{name}", **{name: _ANY})
        return re.compile(self._pattern(printed, value=".+"))

    @cached_property
    def _template_lines(self) -> re.Pattern[str]:
        return re.compile(self._pattern(list(self._lines_with_numbers())))

    def _lines_with_numbers(self) -> Iterator[str]:
        """Only these need to be known, as a number that is not known keeps a sheet from passing."""
        for name in _PAGE_TEMPLATES:
            source = read_text(self._editions[0].templates.path(name))
            source = _JINJA_VALUE.sub(_ANY, _JINJA_STATEMENT.sub("", source))
            text = page_text(source) if ".html" in name else without_markup(source)
            for line in lines_of(text):
                if any(map(str.isdigit, line)) and any(map(str.isalpha, line)):
                    yield re.sub(r"^\(\d+\) ", "", line)

    def _printed(self, block: str, **values: object) -> list[str]:
        """Return the block as each wording prints it."""
        return [wording.sentence(block, **values) for wording in self._wordings]

    @staticmethod
    def _pattern(printed: list[str], value: str = r"[^\t\n]{1,400}?") -> str:
        """Return a pattern for any of the texts that have words. Another would match anything."""
        texts = [text for text in dict.fromkeys(printed) if any(map(str.isalpha, text))]
        texts.sort(key=len, reverse=True)
        return "|".join(flexible(text).replace(_ANY, value) for text in texts) or _NOTHING


def _equations_of(sheet: Sheet, keys: set[str]) -> Iterator[str]:
    """Yield the lines under those columns. An older sheet lacks a column that was added since."""
    all_keys = dict.fromkeys(column.key for column in sheet.columns)
    for key, lines in zip(all_keys, sheet.equations, strict=True):
        if key in keys:
            yield from lines


def _sentences_of(*paragraphs: str) -> tuple[str, ...]:
    return tuple(each for paragraph in paragraphs if paragraph for each in sentences(paragraph))

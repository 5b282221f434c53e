"""The sentences of our own that a sheet may hold: in the project's wording, and in each release's.

An owner may reword any block of wording.j2. So the reader spells none of them. It prints each
block with a stand-in for every value, and makes a pattern of the result.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from generator.audit.comparison import Forms, Part
from generator.audit.held.landmarks import DISCLAIMER_START, flexible
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.templating import released_wordings
from generator.extract.markup import page_text, without_markup
from generator.extract.text import lines_of, read_text
from generator.files.project import Templates

_ANY = "\ue000"  # stands in for a value while a block is printed
_ANY_VALUES = {"name": _ANY, "uns": [_ANY], "standard": _ANY, "lubricant": _ANY}
_LONGEST_LINE = 1_000  # characters of a line that is compared with a phrase

# The notes under the table that are the same on every sheet.
_NOTES = "unapproved_sizes", "handbook_areas", "handbook_pointer", "numbered_screws", "rounding"
_PAGE_TEMPLATES = [f"{a}.{b}.j2" for a in ("sheet", "catalog", "schedule") for b in ("md", "html")]
_JINJA_VALUE = re.compile(r"\{\{.*?\}\}", re.S)
_JINJA_STATEMENT = re.compile(r"\{%.*?%\}|\{#.*?#\}", re.S)

# Where the assumptions begin on a sheet that is not ours, or whose heading we no longer know.
_ANY_HEADING = r"\b(?:Assumptions|Notes)\s*:?\s*(?=\(?1[.)])|\bAssumptions\s*:"
_FIRST_ASSUMPTION = r"^[ \t]*(?=\(1\)\s)"
_EQUATIONS = rf"\b{labels.EQUATIONS_LABEL}\b|(?<!\S)=\s"
_ALONE = r"(?:^[ \t]*|(?<=[.!?]\s))(?:%s)(?:(?<=[.!])(?!\S)|[ \t]*$)"  # in no longer sentence
_PART = f"(?:{'|'.join(labels.CATALOG_PARTS)})"


class Phrasebook:
    """Finds our own sentences in a document's text. Each pattern is named for what it finds."""

    def __init__(self, edition: Edition) -> None:
        self.edition, self.brand = edition, edition.brand
        self._editions = [edition, *(edition._replace(templates=x) for x in released_wordings())]
        self._wordings = [each.wording(**_ANY_VALUES, requested_k=False) for each in self._editions]
        printed = self._printed
        own, packaged = edition.templates.path, Templates({}).path
        self.own_templates = [
            name for name in _PAGE_TEMPLATES if read_text(own(name)) != read_text(packaged(name))
        ]
        self._template_lines = _any_of(_fixed_lines(map(own, self.own_templates)))

        # Above a sheet's name.
        self._prepared_for = _any_of(printed("prepared_for", customer=_ANY), "(.+)")
        releases = [x for day in (_ANY, None) for x in printed("release", version=_ANY, date=day)]
        self._other_bylines = _any_of([*releases, *printed("inputs_hint")], r"\S+")
        self.hint = _any_of(printed("inputs_hint"))
        self.edit_notice = _any_of(printed("inputs_changed"))

        # Below its rows.
        notes = [text for block in _NOTES for text in printed(block, computed=[])]
        for exception in (_ANY, ""):
            notes += printed("clamp_share", share=_ANY, exception=exception)
        notes += printed("bolt_stress", share=_ANY, stress=_ANY)
        self.notes = _any_of(notes, r"\d[\w%./, ]{0,40}?")
        self.pointer = _any_of(printed("assumptions_pointer", where=_ANY), r"[\w' ]{1,40}")
        heading = rf"(?<!\S)(?:{_any_of(printed('assumptions_heading')).pattern})\s*(?=\(?1[.)])"
        self.assumptions = re.compile(f"{heading}|(?i:{_ANY_HEADING})|{_FIRST_ASSUMPTION}", re.M)
        ends = _EQUATIONS, self.assumptions.pattern, DISCLAIMER_START.pattern
        self.end_of_rows = re.compile("|".join(ends), re.M)
        self.draft_notice = _any_of(f"{DRAFT}: {text}" for text in printed("draft"))
        self.review_claim = re.compile(_ALONE % _any_of(printed("review_claim")).pattern, re.M)
        claims = [text for text in printed("review_claim", company=_ANY) if _ANY in text]
        self._company_in_a_claim = _any_of(claims, r"((?s:.{1,200}?))")

        # In a catalog, and in a schedule.
        self.catalog_titles = printed("catalog_title")
        titles = [f"{title}{part}" for title in self.catalog_titles for part in ("", f": {_ANY}")]
        self.title = _any_of([*titles, labels.LOOKUP, labels.SCHEDULE_TITLE], _PART)
        self.advice = _any_of(printed("catalog_caution"))
        quoting = []
        for name in ("reference", "preload", "k"):
            quoting += printed(f"schedule_{name}", **{name: _ANY})
        self.quote_of_an_order = _any_of(quoting, ".{1,20000}")
        notices = [f"{DRAFT}: {text}" for text in printed("schedule_draft")]
        notices += [f"{_ANY} – {text}" for text in notices] + printed(
            "schedule_stand_in", sign=_ANY
        )
        self.schedule_notice = _any_of(notices, r"^.{1,400}?")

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

    def is_of_a_template(self, line: str) -> bool:
        """Whether the owner's Markdown or HTML template has this line of its own."""
        return bool(self._template_lines.fullmatch(line[:_LONGEST_LINE]))

    def has_our_words(self, text: str) -> bool:
        """Whether the text has one of the notes or notices that only our sheets print."""
        return any(each.search(text) for each in (self.notes, self.draft_notice, self.hint))

    def forms(self, block: str, **values: object) -> Forms:
        """Return a block as a part to compare, in each wording."""
        key = "units" if "unit" in values else "notes"  # a wrong unit is more than a wrong word
        return [[Part(key, text)] for text in self._printed(block, **values)]

    def editions_for(self, text: str) -> list[Edition]:
        """Return an edition for each wording, under the company's name that the text repeats."""
        claim = self._company_in_a_claim.search(text)
        company = " ".join(next(filter(None, claim.groups()), "").split()) if claim else ""
        if not company or " ".join(text.split()).count(company) < 2:
            return self._editions
        brand = self.brand._replace(company=company)
        return [edition._replace(brand=brand) for edition in self._editions]

    def _printed(self, block: str, **values: object) -> list[str]:
        """Return the block as each wording prints it."""
        return [wording.sentence(block, **values) for wording in self._wordings]


def _any_of(printed: Iterable[str], value: str = r"[^\t\n]{1,400}?") -> re.Pattern[str]:
    """Return a pattern for any of the texts that have words. Another would match anything."""
    texts = [text for text in dict.fromkeys(printed) if any(map(str.isalpha, text))]
    texts.sort(key=len, reverse=True)
    return re.compile("|".join(flexible(text).replace(_ANY, value) for text in texts) or "(?!)")


def _fixed_lines(templates: Iterable[Path]) -> Iterator[str]:
    for path in templates:
        source = _JINJA_VALUE.sub(_ANY, _JINJA_STATEMENT.sub("", read_text(path)))
        text = page_text(source) if ".html" in path.name else without_markup(source)
        yield from (re.sub(r"^\(\d+\) ", "", line) for line in lines_of(text))

"""Reads what stands below a sheet's units row: its rows, its equations and its sentences."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from generator.audit.held.landmarks import (
    BAND_RANGE,
    DECIMAL_COMMA,
    DISCLAIMER_START,
    FIGURE,
    SIZE,
    flexible,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.marks import marks_the_sheet
from generator.audit.printed import PrintedEquations
from generator.datasheet.approval.citations import NAMED_LUBRICANT, STANDARD, lubricant_in
from generator.datasheet.approval.claims import opens_as_claim, sentences
from generator.datasheet.approval.record import Figures
from generator.datasheet.engineering.columns import PROOF, columns_for
from generator.datasheet.engineering.method import PUBLISHED
from generator.datasheet.engineering.sizes import parse_size
from generator.datasheet.engineering.threads import plain
from generator.datasheet.engineering.units import STRESS_UNITS, Units
from generator.datasheet.sheet import labels
from generator.errors import quoted
from generator.extract.text import lines_of

_MOST_SENTENCES = 2_000

_KINDS_OF_THREAD = f"{flexible(labels.INCH_THREADS)}|{flexible(labels.METRIC_THREADS)}"
_SECTION_HEADING = re.compile(
    rf"(?:{_KINDS_OF_THREAD}):? | {labels.DIAMETERS}\s+{BAND_RANGE.pattern}", re.VERBOSE
)
# What is left of a row that has lost a figure, or has a spreadsheet's error in place of one.
_PART_OF_A_ROW = re.compile(
    rf"(?<!\S)(?:{SIZE}\s+\d\S{{0,30}}(?=\s)"  # a size and a pitch
    r"|\d[\d,]{0,20}[.,]\d{1,20}\s+(?:\S{1,30}\s+)?\d"  # two figures
    r"|#{1,30}[A-Z#]|\[(?:error|date)\]).{0,60}",
    re.DOTALL,
)
_NUMBER = re.compile(r"(?:\d+|\d{1,3}(?:,\d{3})+)(?:\.\d+)?")
_AREA_WITH_A_DECIMAL_COMMA = re.compile(r"\d+,\d{4,}|0,\d+|\d+,\d\d?")

# The heads of the proof load's column, without a preload and with one.
_PROOF_LOAD, _YIELD_LOAD = (
    flexible(column.label)
    for method in (PUBLISHED, PUBLISHED.with_preload(PUBLISHED.clamp))
    for column in columns_for(method, Units())
    if column.key == PROOF
)
_PERCENT = r"(\d{1,3}(?:\.\d{1,4})?)\s*%"
# As in `σy * A * 90%`, perhaps followed by `at 1/4 in, 92% above`.
_PROOF_SHARES = re.compile(
    rf"\bA\s*[*×x]\s*{_PERCENT}"
    rf"(?:[^=]{{0,25}}?(?:at|{flexible(labels.UP_TO)})\s+[\d./]+\s+\w+,\s*{_PERCENT})?"
)
_CLAMP_SHARE = re.compile(rf"(?:{_PROOF_LOAD}|{_YIELD_LOAD})\s*[*×x]\s*{_PERCENT}", re.I)
_STRESS = re.compile(
    rf"(?<![\d,.])\d[\d,.]{{0,20}}\s*(?:{'|'.join(u.pattern for u in STRESS_UNITS.values())})(?!\w)"
)

_DISCLAIMING = re.compile(r"substitute|liabilit|consult|^This (?:table|chart|sheet)", re.I)
_WRAPPED_AT_A_HYPHEN = re.compile(r"(?<=\w-)\n(?=[a-z])")
# The phrases that name a sheet's standard, from the surest: the published sheets', and then ours.
_NAMED_STANDARD = (
    re.compile(
        r"based on (?:the )?(?P<standard>.{1,400}?) minimum (?:standard|requirement|value)s?"
        r"(?: for (?P<alloys>.*))?",
        re.I,
    ),
    re.compile(r"is the minimum in (?P<standard>.{1,400}), at 0\.2%"),
    re.compile(f"(?P<standard>{STANDARD.pattern})"),
)


class SheetFoot(NamedTuple):
    """What follows the rows."""

    under_table: str  # the equations and their notes
    assumptions: list[str]
    disclaimer: list[str]  # its sentences

    @property
    def sentences(self) -> list[str]:
        """Those of the assumptions, and then those of the disclaimer."""
        numbered = [each for assumption in self.assumptions for each in sentences(assumption)]
        return [*numbered, *self.disclaimer]

    def standard(self, uns: list[str]) -> str | None:
        """Return the standard that the assumptions name, and for which alloys if not for all."""
        found = _first_match(_NAMED_STANDARD, self.assumptions)
        if not found:
            return None
        cited = [number for number in uns if number in (found.groupdict().get("alloys") or "")]
        if 0 < len(cited) < len(uns):
            return f"{found['standard']} (for {', '.join(cited)})"
        return found["standard"]

    def lubricant(self) -> str | None:
        """Return the lubricant that the assumptions name."""
        said = [each for text in self.assumptions for each in sentences(text) if lubricant_in(each)]
        found = _first_match(NAMED_LUBRICANT, said)
        return found[1] if found else None


def read_rows(table: str, foot: str, figures_a_row: int) -> tuple[Figures, list[str]]:
    """Return the rows, and the words between them. Raises ValueError for a damaged row."""
    row = re.compile(rf"(?<!\S)({SIZE})\s+({FIGURE})((?:\s+{FIGURE}){{{figures_a_row}}})(?!\S)")
    late = row.search(foot)
    if late:
        raise ValueError(f"the row near {_near(late)} stands below the equations or assumptions.")
    table = _unmerged(table.replace(labels.UNAPPROVED_MARK, " "), figures_a_row)
    table = _SECTION_HEADING.sub("\t", table) + " "
    between_rows = row.sub("\0", table).split("\0")
    for text in between_rows:
        stray = _PART_OF_A_ROW.search(text)
        if stray:
            raise ValueError(f"the row near {_near(stray)} lacks a figure.")
    left_over = [line for line in lines_of("\n".join(between_rows)) if any(map(str.isalnum, line))]
    return _figures(row.findall(table)), left_over


def read_foot(foot: str, phrasebook: Phrasebook) -> SheetFoot:
    """Read what follows the rows. The disclaimer may stand before the assumptions."""
    foot = phrasebook.review_claim.sub("\n\n\\g<0>\n\n", _WRAPPED_AT_A_HYPHEN.sub("", foot))
    heading = phrasebook.assumptions.search(foot)
    under_table, numbered = (
        (foot[: heading.start()], foot[heading.end() :]) if heading else (foot, "")
    )
    disclaimer = []
    early = DISCLAIMER_START.search(under_table)
    if early:
        disclaimer = sentences(" ".join(under_table[early.start() :].split()))
        under_table = under_table[: early.start()]
    *items, last = _numbered_items(numbered)
    last, rest = _split_off_disclaimer(last)
    assumptions = [" ".join(item.split()) for item in [*items, last] if item.strip()]
    found = SheetFoot(under_table, assumptions, [*disclaimer, *rest])
    if len(found.sentences) > _MOST_SENTENCES:
        raise ValueError(f"it has over {_MOST_SENTENCES:,} sentences, which no sheet has.")
    return found


def read_equations(head: str, under_table: str) -> PrintedEquations:
    """Read the shares that the equations give, and the bolt stress of a sheet with a preload."""
    proof = _PROOF_SHARES.search(under_table)
    clamp = _CLAMP_SHARE.search(under_table)
    stresses = _STRESS.findall(under_table)
    has_proof_load = re.search(_PROOF_LOAD, head)
    has_preload = not has_proof_load and bool(
        stresses or re.search(_YIELD_LOAD, head + under_table)
    )
    return PrintedEquations(
        proof_shares=tuple(Fraction(x) / 100 for x in (proof.groups() if proof else ()) if x),
        clamp_share=Fraction(clamp[1]) / 100 if clamp else None,
        has_preload=has_preload,
        bolt_stress=" ".join(stresses[-1].split()) if has_preload and stresses else "",
    )


def _unmerged(table: str, figures_a_row: int) -> str:
    """Where every diameter is merged over two rows, return the table with it in both of them."""
    figures = rf"(?:{FIGURE}(?:\s+|$)){{{figures_a_row + 1}}}"
    line_of_the_table = re.compile(rf"\s*(?:(?P<size>{SIZE})(?:\s+|$))??(?P<row>{figures})?")
    sizes: list[str] = []
    rows: list[str] = []
    others = []
    for line in table.split("\n"):
        found = line_of_the_table.fullmatch(line)
        if not found:
            others.append(line)
            continue
        sizes += filter(None, [found["size"]])
        rows += filter(None, [found["row"]])
    if not rows or len(rows) != 2 * len(sizes):
        return table
    return "\n".join([*(f"{sizes[n // 2]}\t{row}" for n, row in enumerate(rows)), *others])


def _figures(rows: list[tuple[str, str, str]]) -> Figures:
    found = {}
    for size, pitch, figures in rows:
        thread = parse_size(f"{plain(size)}-{pitch}")[0]  # after an x, a pitch could be a length
        if thread in found:
            raise ValueError(f"{thread} has two rows. Give one sheet a file.")
        found[thread] = tuple(_numbers(figures.split()))
    if not found:
        raise ValueError("no rows of figures follow the units row.")
    return dict(sorted(found.items(), key=lambda item: item[0].order))


def _numbers(cells: list[str]) -> Iterator[Decimal]:
    """The first cell is an area, which has decimals and so shows which mark the row uses."""
    has_decimal_comma = _AREA_WITH_A_DECIMAL_COMMA.fullmatch(cells[0])
    for cell in cells:
        digits = cell.translate(DECIMAL_COMMA) if has_decimal_comma else cell
        if not _NUMBER.fullmatch(digits):
            raise ValueError(f"the cell {quoted(cell)} is not a number.")
        yield Decimal(digits.replace(",", ""))


def _near(found: re.Match[str]) -> str:
    return quoted(" ".join(found[0].split()))


def _numbered_items(text: str) -> list[str]:
    """Split the text at (1), (2) and so on, or at 1. and 2., where they come in that order."""
    marker = r"\((\d{1,4})\)" if text.lstrip().startswith("(1)") else r"(\d{1,4})[.)](?=\s)"
    items: list[str] = []
    start = 0
    for found in re.finditer(rf"(?<![^\s.]){marker}", text):
        if int(found[1]) == len(items) + 1:
            items.append(text[start : found.start()])
            start = found.end()
    return [*items, text[start:]]


def _split_off_disclaimer(text: str) -> tuple[str, list[str]]:
    """Return the last assumption, and the sentences of the disclaimer that follows it.

    That starts at a new paragraph, or with the first sentence that reads like a disclaimer.
    """
    paragraphs = re.split(r"(?<=[.!?])[ ]*(?:\t|\n\s*\n)", text.strip())
    if len(paragraphs) == 1:
        paragraphs = re.split(r"\t(?=[A-Z])|\n\s*\n", text.strip(), maxsplit=1)
    first, *others = (sentences(" ".join(each.split())) for each in paragraphs)
    start = 1
    while start < len(first) and not _begins_a_disclaimer(first[start]):
        start += 1
    disclaimer = [each for paragraph in (first[start:], *others) for each in paragraph if each]
    return " ".join(first[:start]), disclaimer


def _begins_a_disclaimer(sentence: str) -> bool:
    return (
        bool(_DISCLAIMING.search(sentence)) or opens_as_claim(sentence) or marks_the_sheet(sentence)
    )


def _first_match(patterns: Sequence[re.Pattern[str]], texts: list[str]) -> re.Match[str] | None:
    for pattern in patterns:
        for text in texts:
            found = pattern.search(text)
            if found:
                return found
    return None

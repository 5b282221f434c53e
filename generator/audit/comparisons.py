"""The rules by which a held sheet equals a revision. They are listed at the end of this file.

Each rule yields what differs: an input, a figure, or a size that the revision does not approve.
A sheet equals the revision only if no rule yields anything.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from generator.audit.passages import SearchableText, equation_numbers, gist, letters, numbers_in
from generator.audit.printed import BandRange, ExpectedText, PrintedSetting, PrintedSheet
from generator.datasheet.approval.citations import foreign
from generator.datasheet.approval.claims import DRAFT, sentences, split_claim
from generator.datasheet.approval.differences import (
    CellChange,
    InputChange,
    PrintedCell,
    compare,
    compare_cells,
    input_changes,
)
from generator.datasheet.approval.record import Revision
from generator.datasheet.engineering.columns import TORQUE
from generator.datasheet.engineering.figures import percent, rounds_to
from generator.datasheet.engineering.material import Material, band_index
from generator.datasheet.engineering.quantities import Strength, parse_number, split_unit
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import STRESS_UNITS
from generator.datasheet.engineering.uns import uns_numbers
from generator.files.names import same_name

# Gives what we would print below the rows of this sheet for those inputs: first in today's
# wording, and then in that of each release.
Expectation = Callable[[PrintedSheet, Material], Iterator[ExpectedText]]


@dataclass(frozen=True)
class Pairing:
    """A held sheet beside one revision."""

    sheet: PrintedSheet
    revision: Revision
    expectation: Expectation

    @property
    def approved(self) -> Material:
        """The inputs that the revision approves."""
        return self.revision.inputs

    @cached_property
    def expected(self) -> Sequence[ExpectedText]:
        """What the sheet should say below its rows, in each wording that is known."""
        return list(self.expectation(self.sheet, self.approved))

    @property
    def expected_today(self) -> ExpectedText:
        """What the sheet should say below its rows, in the project's own wording."""
        return self.expected[0]

    @cached_property
    def cells(self) -> list[PrintedCell]:
        """The sheet's figures, and those of its alloy that stand elsewhere in the file."""
        return [*self.sheet.cells, *(cell for each in self.sheet.loose for cell in each.cells)]

    @cached_property
    def sizes(self) -> list[Thread]:
        """The sizes of those figures, and of its rows in a schedule."""
        sizes = [*(cell.thread for cell in self.cells), *(each.size for each in self.settings)]
        return list(dict.fromkeys(sizes))

    @cached_property
    def settings(self) -> list[PrintedSetting]:
        """The alloy's rows in the schedule that the sheet is a part of."""
        return [setting for each in self.sheet.loose for setting in each.settings]

    @cached_property
    def known_sentences(self) -> list[str]:
        """Every sentence that the revision's sheet may have, in any wording that is known."""
        if self.sheet.is_index_row:
            return []
        known = [each for text in self.expected for each in (*text.sentences, *text.optional)]
        printed = self.revision.printed
        if printed:
            for paragraph in (*printed.assumptions, printed.disclaimer):
                known += sentences(paragraph)
        return known

    @cached_property
    def unknown_sentences(self) -> list[str]:
        """The sheet's other sentences. A record of format 1 holds none, so it cannot tell."""
        if not self.revision.covers_wording:
            return []
        known = SearchableText("\n".join(self.known_sentences))
        elsewhere = [each for loose in self.sheet.loose for each in loose.sentences]
        return [each for each in (*self.sheet.sentences, *elsewhere) if not known.holds(each)]

    @cached_property
    def _changed_inputs(self) -> list[InputChange]:
        return input_changes(self.sheet.material, self.approved, with_wording=False)

    def changes_of(self, key: str) -> list[InputChange]:
        """Return the change of an input, from printed to approved. `k` stands for every K."""
        return [each for each in self._changed_inputs if each.key.partition(".")[0] == key]


Discrepancy = InputChange | CellChange | Thread
Comparison = Callable[[Pairing], Iterator[Discrepancy]]


def same_material_name(pair: Pairing) -> Iterator[Discrepancy]:
    """The name is the approved one. On a sheet of ours, so is each sign and point in it."""
    printed, approved = pair.sheet.material.name, pair.approved.name
    same_numbers = gist(printed) == gist(approved) or not pair.sheet.is_ours
    if not (same_name(printed, approved) and same_numbers):
        yield from pair.changes_of("name")


def same_uns_numbers(pair: Pairing) -> Iterator[Discrepancy]:
    """Every UNS number on the sheet is approved. A sheet of ours lists exactly those."""
    sheet, approved = pair.sheet, ", ".join(pair.approved.uns)
    if sheet.is_ours and sheet.listed_uns:
        if gist(sheet.listed_uns) != gist(approved):
            yield InputChange("uns", sheet.listed_uns, approved or None)
    elif not set(sheet.material.uns) <= {*pair.approved.uns, *uns_numbers(approved)}:
        yield from pair.changes_of("uns")


def same_yield(pair: Pairing) -> Iterator[Discrepancy]:
    """The sheet has the approved bands, with their limits and, at its digits, their strengths."""
    printed, approved = pair.sheet.material.yield_strength, pair.approved.yield_strength
    same_limits = [band.up_to for band in printed] == [band.up_to for band in approved]
    same_strengths = all(
        _shows(shown.strength.written, band.strength)
        for shown, band in zip(printed, approved, strict=False)
    )
    if not (same_limits and same_strengths):
        yield from pair.changes_of("yield_strength")


def same_yield_in_its_second_unit(pair: Pairing) -> Iterator[Discrepancy]:
    """Where the first figure of a yield row is the approved strength, the second is so too."""
    for first, second in pair.sheet.restated:
        meant = [b.strength for b in pair.approved.yield_strength if _shows(first, b.strength)]
        if meant and not any(_shows(second, strength) for strength in meant):
            yield InputChange("yield_strength", second, str(meant[0]))


def same_band_ranges(pair: Pairing) -> Iterator[Discrepancy]:
    """Each range of diameters that the sheet spells out, as in a heading, is an approved band's."""
    if list(same_yield(pair)):
        return  # which has said so already
    limits = [band.up_to for band in pair.approved.yield_strength]
    approved = list(map(BandRange, [None, *limits], limits))
    for printed in pair.sheet.band_ranges:
        if printed not in approved:
            ends = " to ".join(str(end) for end in printed if end)
            yield InputChange("band", ends, ", ".join(str(end) for end in limits if end) or None)


def same_nut_factors(pair: Pairing) -> Iterator[Discrepancy]:
    """The sheet has the approved conditions and no others, each with its K."""
    printed = {(each.name.casefold(), each.k) for each in pair.sheet.material.conditions}
    approved = {(each.name.casefold(), each.k) for each in pair.approved.conditions}
    if printed != approved:
        yield from pair.changes_of("k")


def same_standard_in_an_index(pair: Pairing) -> Iterator[Discrepancy]:
    """A row of an index names the approved standard. A sheet names it only in a sentence."""
    printed, approved = pair.sheet.material.standard, pair.approved.standard
    if pair.sheet.is_index_row and gist(printed) != gist(approved):
        yield from pair.changes_of("standard")


def same_inputs_outside_the_sheet(pair: Pairing) -> Iterator[Discrepancy]:
    """Each K and yield that a catalog repeats beside the alloy's figures is the approved one."""
    nut_factors = {each.name: each.k for each in pair.approved.conditions}
    bands = pair.approved.yield_strength
    for loose in pair.sheet.loose:
        for name, k in sorted(loose.nut_factors):
            if nut_factors.get(name) != k:
                yield InputChange(f"k.{name}", str(k), str(nut_factors.get(name, "")) or None)
        for cell in loose.strengths:
            if cell.thread not in pair.revision.figures:
                continue
            strength = bands[band_index(bands, cell.thread)].strength
            if not rounds_to(strength.psi / cell.unit.size, cell.figure):
                yield InputChange(
                    "yield_strength", f"{cell.figure} {cell.unit.symbol}", str(strength)
                )


def same_figures(pair: Pairing) -> Iterator[Discrepancy]:
    """Each figure is what the approved inputs give. Only others' sheets may round a half down."""
    yield from compare_cells(pair.cells, pair.approved, allow_ties=not pair.sheet.is_ours).changes


def same_status_in_a_schedule(pair: Pairing) -> Iterator[Discrepancy]:
    """Each of the alloy's rows in a schedule names the revision that its sheet bears."""
    for setting in pair.settings:
        if setting.revision is None or setting.revision != pair.sheet.revision:
            on_its_sheet = str(pair.sheet.revision) if pair.sheet.revision else None
            yield InputChange("status", str(setting.revision or DRAFT), on_its_sheet)


def same_settings_in_a_schedule(pair: Pairing) -> Iterator[Discrepancy]:
    """Each such row has an approved condition with its lubricant, and its K, torque and passes."""
    if not pair.settings:
        return
    conditions = {gist(label): name for label, name in pair.expected_today.conditions.items()}
    nut_factors = {each.name: each.k for each in pair.approved.conditions}
    for setting in pair.settings:
        name = conditions.get(gist(setting.label))
        if name is None:
            yield InputChange("condition", setting.label, "; ".join(pair.expected_today.conditions))
            continue
        if setting.k != nut_factors[name]:
            yield InputChange(f"k.{name}", str(setting.k), str(nut_factors[name]))
        yield from _changed_torques(setting, name, pair.approved)


def approved_sizes(pair: Pairing) -> Iterator[Discrepancy]:
    """Each size is one that the revision approves."""
    yield from (size for size in pair.sizes if size not in pair.revision.figures)


def unedited_record(pair: Pairing) -> Iterator[Discrepancy]:
    """The record's own figures for each size follow from its inputs, as they did when approved."""
    if not pair.sizes:
        return
    edited = {change.size for change in compare(pair.revision, pair.approved).cells}
    yield from (size for size in pair.sizes if str(size) in edited)


def approved_sentences(pair: Pairing) -> Iterator[Discrepancy]:
    """Each sentence that the revision approves stands on the sheet, with exactly its numbers."""
    own_wording = pair.approved.own_wording
    if pair.sheet.is_index_row or not any(own_wording.values()):
        return
    page = SearchableText(pair.sheet.text)
    for key, paragraphs in own_wording.items():
        approved = [each for paragraph in paragraphs for each in sentences(paragraph)]
        lacking = [each for each in approved if not _stands_in(page, each)]
        if lacking:
            yield InputChange(key, None, " ".join(lacking))


def no_foreign_citation(pair: Pairing) -> Iterator[Discrepancy]:
    """No further sentence cites another standard, UNS number or lubricant as the bolt's."""
    own_wording = pair.approved.own_wording.values()
    approved = SearchableText("\n".join(text for paragraphs in own_wording for text in paragraphs))
    cited: list[str] = []
    for sentence in pair.sheet.sentences:
        if not approved.holds(sentence):
            cited += foreign(sentence, pair.approved)
    if cited:
        yield InputChange("cited", ", ".join(cited), None)


def unchanged_numbers_in_sentences(pair: Pairing) -> Iterator[Discrepancy]:
    """A sentence that has the words of one of ours has exactly its numbers too."""
    by_letters = {letters(each): each for each in reversed(pair.known_sentences)}
    for sentence in pair.unknown_sentences:
        original = by_letters.get(letters(sentence))
        if original and gist(original) != gist(sentence):
            yield InputChange("sentence", sentence, original)


def no_new_numbers_in_sentences(pair: Pairing) -> Iterator[Discrepancy]:
    """A sentence in other words has only such numbers as the approved sheet has.

    The templates' words may have changed since the sheet was built, but their numbers may not.
    """
    if not pair.unknown_sentences:
        return
    inputs = [pair.approved.name, pair.approved.standard, pair.approved.lubricant or ""]
    approved = numbers_in("\n".join([*pair.known_sentences, *inputs]))
    known_words = set(map(letters, pair.known_sentences))
    for sentence in pair.unknown_sentences:
        if letters(sentence) not in known_words and not numbers_in(sentence) <= approved:
            yield InputChange("sentence", sentence, None)


def same_equations(pair: Pairing) -> Iterator[Discrepancy]:
    """On a sheet of ours, the equations and their notes have exactly the numbers that we print.

    A template may leave out all the equations, or a whole note. Others' sheets are not held to
    this, as the published ones print 90% where they use 92%.
    """
    if pair.sheet.is_index_row or not pair.sheet.is_ours:
        return
    printed = equation_numbers(pair.sheet.under_table)
    for text in pair.expected:
        for count in range(len(text.under_table) + 1):
            for parts in combinations(text.under_table, count):
                if equation_numbers("\n".join(parts)) == printed:
                    return
    today = equation_numbers("\n".join(pair.expected_today.under_table))
    yield InputChange("equations", _listed(printed - today), _listed(today - printed))


# The rules about the inputs and the figures, and then those about the words.
OF_FIGURES: tuple[Comparison, ...] = (
    same_material_name,
    same_uns_numbers,
    same_yield,
    same_yield_in_its_second_unit,
    same_band_ranges,
    same_nut_factors,
    same_standard_in_an_index,
    same_inputs_outside_the_sheet,
    same_figures,
    same_status_in_a_schedule,
    same_settings_in_a_schedule,
    approved_sizes,
    unedited_record,
)
OF_WORDS: tuple[Comparison, ...] = (
    approved_sentences,
    no_foreign_citation,
    unchanged_numbers_in_sentences,
    no_new_numbers_in_sentences,
    same_equations,
)


def rewordings(sheet: PrintedSheet, today: ExpectedText) -> tuple[list[str], list[str]]:
    """Return the sentences that the sheet has and today's lacks, and those that it lacks itself.

    These decide no verdict, as the templates may have changed since the sheet was built.
    """
    ours = SearchableText("\n".join([*today.sentences, *today.optional]))
    page = SearchableText(sheet.text)
    further = [each for each in sheet.sentences if not _stands_in(ours, each)]
    lacking = [each for each in today.sentences if not _stands_in(page, each)]
    return further, lacking


def _changed_torques(
    setting: PrintedSetting, condition: str, approved: Material
) -> Iterator[CellChange]:
    """A pass of 50% shows the full torque as a unit of twice the size would."""
    for share, figure in ((Fraction(1), setting.torque), *setting.passes):
        unit = replace(setting.unit, size=setting.unit.size / share)
        cell = PrintedCell(setting.size, TORQUE, condition, unit, figure)
        for change in compare_cells([cell], approved).changes:
            if share == 1:
                yield change
            else:
                yield replace(change, column=f"{change.column}, pass of {percent(share)}")


def _shows(printed: str, strength: Strength) -> bool:
    """Whether a text such as `160.0 KSI` is that strength, at the digits that were printed."""
    digits, symbol = split_unit(printed)
    try:
        return rounds_to(strength.psi / STRESS_UNITS[symbol.lower()].size, parse_number(digits))
    except (KeyError, ValueError):
        return False


def _stands_in(page: SearchableText, sentence: str) -> bool:
    """We print a claim apart from the caveat that ends its sentence, so each may stand alone."""
    return page.holds(sentence) or all(map(page.holds, split_claim(sentence)))


def _listed(numbers: Counter[str]) -> str | None:
    return ", ".join(numbers.elements()) or None

"""Reads a sheet's inputs, figures and sentences: to import it, or to judge one that is not ours."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from generator.audit.held.landmarks import UNITS_ROW, units_in
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_body import SheetFoot, read_equations, read_foot, read_rows
from generator.audit.held.sheet_head import above_yield, read_inputs
from generator.audit.marks import marks_in, marks_the_sheet
from generator.audit.printed import SOURCE, HeldSheet, PrintedClaim, PrintedSheet, Printout
from generator.datasheet.approval.citations import UNKNOWN_STANDARD
from generator.datasheet.approval.claims import (
    claims_review,
    may_claim_review,
    may_take_back_a_claim,
    sentences,
)
from generator.datasheet.approval.differences import PrintedCell
from generator.datasheet.approval.record import Figures
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.columns import TORQUE, Column, columns_for
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.method import PUBLISHED
from generator.errors import Origin, TorquesheetError, error
from generator.extract.additions import Addition, AdditionKind
from generator.extract.text import shortened, squeezed
from generator.files.names import slug


def read_content(held: HeldSheet, path: Path, phrasebook: Phrasebook) -> PrintedSheet:
    """Return the sheet with all that it says. Raises an error for a part that cannot be read."""
    if isinstance(held, PrintedSheet):
        return held
    if held.is_a_row:
        raise error("is a catalog's index, which has no figures. Import the sheets.", path)
    origin = origin_of(held.printout, path)
    try:
        return _read(held, origin, phrasebook)
    except ValueError as failure:
        fix = "Correct the file, or write the definition by hand."
        raise TorquesheetError(replace(origin.problem((), f"{failure} {fix}"), line=None)) from None


def origin_of(printout: Printout, path: Path) -> Origin:
    """Return the place that an error about the sheet names."""
    return Origin(path, cells={(): printout.place} if printout.place else {})


def _read(held: HeldSheet, origin: Origin, phrasebook: Phrasebook) -> PrintedSheet:
    """Cut the text at the yield, the units row and the end of the rows, and read each piece."""
    units_row = UNITS_ROW.search(held.text)
    if not units_row:
        raise ValueError("has no units row (in², lbf, lbf, ft-lbf) above rows of figures.")
    units = units_in(units_row)
    columns = columns_for(PUBLISHED, units[0])
    if len(set(units)) > 1:
        raise ValueError("its torque columns are in different units.")
    head, body = held.text[: units_row.start()], held.text[units_row.end() :]
    above = above_yield(head)
    from_yield = head[len(above) :]
    inputs = read_inputs(above, from_yield, len(units))
    table = phrasebook.end_of_rows.split(body, maxsplit=1)[0]
    below = body[len(table) :]
    rows, between_rows = read_rows(table, below, len(columns) + len(units))
    own_lines = [x for x in below.split("\n") if not phrasebook.is_of_a_template(x.strip())]
    foot = read_foot("\n".join(own_lines), phrasebook)
    definition = {
        **inputs.definition,
        "name": held.name,
        "standard": foot.standard(inputs.definition["uns"]) or UNKNOWN_STANDARD,
        "lubricant": foot.lubricant(),
        "sizes": list(map(str, rows)),
        "units": units[0].system,
        "torque_unit": units[0].torque_name,
        "assumptions": foot.assumptions,
        "disclaimer": _disclaimer(foot, phrasebook),
        "caution": held.caution,
        "source": SOURCE,
    }
    given = {key: value for key, value in definition.items() if value}
    material = Entry(slug(held.name), given, origin).material()
    left_over = [*inputs.left_over, *between_rows]
    labelled = [from_yield, *left_over, phrasebook.notes.sub("\n", foot.under_table)]
    marks = [*held.marks, *marks_in(" ".join(labelled)), *filter(marks_the_sheet, foot.sentences)]
    additions = [*held.additions, *(Addition(AdditionKind.IN_TABLE, text) for text in left_over)]
    read = replace(
        held,
        uns=material.uns,
        sizes=material.sizes,
        marks=tuple(dict.fromkeys(marks)),
        additions=tuple(dict.fromkeys(additions)),
    )
    return PrintedSheet(
        **vars(read),
        material=material,
        cells=tuple(_cells(rows, columns, material)),
        restated=tuple(inputs.restated),
        equations=read_equations(from_yield, foot.under_table),
        sentences=tuple(foot.sentences),
        claim=_claim(foot, held.printout, phrasebook),
    )


def _disclaimer(foot: SheetFoot, phrasebook: Phrasebook) -> str:
    """Return the disclaimer for a definition, without the sentences that a reprint must not have.

    Those are its marks, and a claim that is known only as the `review_claim` block. Nothing in a
    definition would show that to be a claim, so it would be printed on drafts too.
    """
    hidden_claim = [each for each in _known_claim(foot, phrasebook) if not may_claim_review(each)]
    kept = [each for each in foot.disclaimer if each not in hidden_claim]
    return " ".join(each for each in kept if not marks_the_sheet(each))


def _known_claim(foot: SheetFoot, phrasebook: Phrasebook) -> list[str]:
    """Return the sentences of the `review_claim` block, if the disclaimer has it."""
    found = phrasebook.review_claim.search("\n".join(foot.disclaimer))
    return sentences(" ".join(found[0].split())) if found else []


def _claim(foot: SheetFoot, printout: Printout, phrasebook: Phrasebook) -> PrintedClaim:
    known = _known_claim(foot, phrasebook)
    understood = [each for each in foot.disclaimer if each in known or claims_review(each)]
    others = [each for each in foot.disclaimer if each not in understood]
    unclear = [each for each in others if may_claim_review(each)]
    if understood:
        unclear += filter(may_take_back_a_claim, others)
    switched = squeezed("\n".join(printout.switched))
    follows_edits = all(squeezed(sentence) in switched for sentence in understood)
    return PrintedClaim(
        understood=tuple(understood),
        unclear=tuple(map(shortened, unclear)),
        outlives_edits=printout.live and not follows_edits,
    )


def _cells(rows: Figures, columns: tuple[Column, ...], material: Material) -> Iterator[PrintedCell]:
    """Give each figure its column. `columns` are those before the torques."""
    heads = [(column.key, "", column.unit) for column in columns]
    heads += [(TORQUE, each.name, material.units.torque) for each in material.conditions]
    for thread, figures in rows.items():
        for (key, condition, unit), figure in zip(heads, figures, strict=True):
            yield PrintedCell(thread, key, condition, unit, figure)

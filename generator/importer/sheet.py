"""Finds the parts of a sheet by their labels."""

import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from generator.errors import Origin, error
from generator.files.names import slug
from generator.importer.extract import sheet_text
from generator.importer.head import YIELD_LABEL, read_head
from generator.importer.prose import ASSUMPTIONS, read_prose
from generator.importer.rows import TORQUE_UNIT, UNITS_ROW, read_rows
from generator.model.material import Material
from generator.model.record import Figures
from generator.readers.entry import Entry
from generator.review.claims import DRAFT

_END_OF_ROWS = re.compile(
    rf"\bEquations\b|(?<!\S)=\s|(?i:{ASSUMPTIONS.pattern})|This (?:table|chart|sheet) "
)
_PERCENT = r"(\d{1,3}(?:\.\d{1,4})?)\s*%"
_PROOF = re.compile(
    rf"\bA\s*[*×x]\s*{_PERCENT}(?:[^=]{{0,25}}?(?:at|up to) (?:1/4 in|6.35 mm),\s*{_PERCENT})?"
)
_CLAMP = re.compile(rf"Proof\s*Load\s*[*×x]\s*{_PERCENT}", re.I)


@dataclass(frozen=True)
class PublishedSheet:
    material: Material  # with the default method: which one it follows is for the audit
    figures: Figures
    restated: list[tuple[str, str]]  # each yield, and the same as printed in a second unit
    proof_shares: tuple[Fraction, ...]  # what the equations say, where they can be read
    clamp_share: Fraction | None
    claims_review: bool


def read_published(path: Path) -> PublishedSheet:
    text = sheet_text(path)
    units = UNITS_ROW.search(text)
    if not YIELD_LABEL.search(text):
        raise error("is not a torque sheet: it has no 'Min Yield Strength' label.", path)
    if not units:
        fix = "If it is a torque sheet, import the PDF or workbook itself."
        raise error(f"has no units row (in², lbf, lbf, ft-lbf) above rows of figures. {fix}", path)
    torque_units = re.findall(TORQUE_UNIT, units["torques"], re.I)
    above, body = text[: units.start()], text[units.end() :]
    table = _END_OF_ROWS.split(body, maxsplit=1)[0]
    foot = body[len(table) :]
    if UNITS_ROW.search(foot) and len(ASSUMPTIONS.findall(foot)) > 1:
        raise error("holds several sheets. Give one sheet a file.", path)
    try:
        head = read_head(above, len(torque_units))
        figures = read_rows(table, foot, 3 + len(torque_units))
        if len({unit[0].lower() for unit in torque_units}) > 1:
            raise ValueError("its torque columns are in different units.")
    except ValueError as failure:
        raise error(f"{failure} Correct the file, or write the definition by hand.", path) from None
    prose = read_prose(foot)
    standard = prose.standard(head.definition["uns"])
    data = head.definition | {
        "standard": standard or "a standard that the sheet does not name",
        "open_question": None if standard else "The imported sheet names no standard. Add it.",
        "lubricant": prose.lubricant(),
        "sizes": list(map(str, figures)),
        "units": "us" if units["area"].lower() == "in" else "si",
        "torque_unit": {"f": "ft-lbf", "i": "in-lbf", "n": "N-m"}[torque_units[0][0].lower()],
        "assumptions": prose.assumptions,
        "disclaimer": prose.disclaimer,
        "source": "the published sheet",
    }
    entry = Entry(slug(head.definition["name"]), {k: v for k, v in data.items() if v}, Origin(path))
    proof, clamp = _PROOF.search(foot), _CLAMP.search(foot)
    return PublishedSheet(
        material=entry.material(),
        figures=figures,
        restated=head.restated,
        proof_shares=tuple(Fraction(x) / 100 for x in (proof.groups() if proof else ()) if x),
        clamp_share=Fraction(clamp[1]) / 100 if clamp else None,
        claims_review=prose.claims_review and DRAFT not in above,
    )

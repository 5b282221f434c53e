"""Reads a definition out of a sheet in the company's layout."""

import re
from collections import Counter
from decimal import Decimal
from itertools import pairwise

from generator.audit.printed import PrintedSheet, Table, is_a_row
from generator.datasheet.approval.citations import STANDARD, UNKNOWN_STANDARD, lubricant_in
from generator.datasheet.approval.claims import sentences
from generator.datasheet.engineering.uns import uns_numbers
from generator.datasheet.sheet import labels
from generator.errors import quoted

SOURCE = "an imported sheet"

_OTHER_HEADS = re.compile(
    r"Bolt Nominal|Diameter|\([DdP or]+\)|Threads( or)?|(or )?Pitch"
    r"|(Stress|Root)?\s*Area \(A\)"
    rf"|(Proof|Yield|Clamping)\s+Load|{labels.K_LABEL}|(UNS .*)?{labels.TORQUE_TITLE}"
)
# What a wrapped head, or the wrapped label of a yield, leaves on the lines of the K values.
_WRAPPED = {"over", "up", "to", "in", "mm", "Load", "Proof", "Yield", "Clamping", "Stress", "Pitch"}
_LETTERHEAD = re.compile(r"^\[tab]|Torque Tables$|Revision \d+$|Page \S+ of \S+$|^Yellow cells")
_UP_TO = re.compile(rf"{labels.UP_TO} (#\d+|M[\d.]+|[\d./ ]+(?:in|mm))")
# The phrases that name a sheet's standard: the published sheets', ours, and any designation.
_NAMED_STANDARD = (
    re.compile(r"based on (?:the )?(.{1,400}?) minimum standard"),
    re.compile(r"is the minimum in (.{1,400}), at 0\.2%"),
    re.compile(f"({STANDARD.pattern})"),
)
_BEGINS_A_DISCLAIMER = re.compile(r"^This table|review|substitute|liabilit|consult|^DRAFT", re.I)
_FURNITURE = re.compile(r"\s*\[[a-z ]+[],]|.*Page \d+ of \d+$")  # a comment, a margin, a footer


def definition_in(sheet: PrintedSheet, is_wrapped: bool) -> dict[str, object]:
    """Return the keys of the sheet's definition. Raise ValueError if a part cannot be read.

    `is_wrapped` says that a paragraph may run over several lines, as in a PDF.
    """
    damaged = [line for line, size, _ in sheet.rows if size is None]
    if damaged:
        raise ValueError(f"the row {quoted(' '.join(damaged[0].split()))} cannot be read.")
    if not sheet.rows or len(sheet.sizes) < len(sheet.rows):
        raise ValueError("it has no rows, or has two for one size.")
    table = sheet.first
    assumptions, disclaimer = _prose(sheet, is_wrapped)
    uns = list(dict.fromkeys(uns_numbers(" ".join(table.head))))
    lubricants = (lubricant_in(each) for text in assumptions for each in sentences(text))
    caution = " ".join(table.above).partition(f"{labels.CAUTION_LABEL}:")[2]
    keys = {
        "name": _name(sheet),
        "uns": uns,
        "standard": _standard(assumptions, uns),
        "yield_strength": _bands(table),
        "k": _nut_factors(table),
        "lubricant": next(filter(None, lubricants), None),
        "sizes": list(map(str, sheet.sizes)),
        "units": table.units[0].system,
        "torque_unit": table.units[0].torque_name,
        "assumptions": assumptions,
        "disclaimer": disclaimer,
        "caution": " ".join(caution.split()),
        "source": SOURCE,
    }
    return {key: value for key, value in keys.items() if value}


def lines_not_kept(sheet: PrintedSheet) -> list[str]:
    """Return the comments and margins, and what stands above the name, but for the usual."""
    bracketed = [line for part in sheet.parts for line in part.lines if line.startswith("[")]
    lines = [*(x for x in sheet.first.title_lines if x not in _name(sheet)), *bracketed]
    return [line for line in dict.fromkeys(lines) if not _LETTERHEAD.search(line)]


def _name(sheet: PrintedSheet) -> str:
    """A long name is wrapped, so on our own pages it must be the one that the footer has."""
    footer = next((x for x in sheet.parts[0].lines if re.search(r" · .*Page \d+ of", x)), None)
    for name in sheet.names:
        if footer is None or re.search(rf"· {re.escape(name)} *(·|Page)", " ".join(footer.split())):
            return name
    raise ValueError("its name is unclear, as the footer has another or a shortened one.")


def _bands(table: Table) -> list[dict[str, str]]:
    """Of a strength in two units, the one with fewer digits is the one that was given."""
    count = len(re.findall("Yield Strength", " ".join(table.head), re.I))
    strengths = table.strengths
    if len(strengths) not in (count, 2 * count):
        raise ValueError("no number and unit follow its Min Yield Strength.")
    times = len(strengths) // count
    bands = []
    for start in range(0, len(strengths), times):
        given = min(strengths[start : start + times], key=lambda each: _digits(each[0]))
        bands.append({"value": " ".join(given)})
    for band, limit in zip(bands, _UP_TO.findall("\n".join(table.head)), strict=False):
        band["up_to"] = limit
    return bands


def _digits(number: str) -> int:
    return len(Decimal(number.replace(",", "")).normalize().as_tuple().digits)


def _nut_factors(table: Table) -> dict[str, str]:
    """The conditions' names are the last heads. Each may also stand once beside its K."""
    values, count = table.nut_factors, len(table.units)
    start = next((n for n, line in enumerate(table.k_block) if labels.K_LABEL in line), 0)
    block = [_OTHER_HEADS.sub("\t", line) for line in table.k_block[start:]]
    heads = [line for line in block if set(line.split()) - set(values) - _WRAPPED]
    cells = [cell for cell in re.split(r"\t| {2,}", heads[-1] if heads else "") if cell.strip()]
    names = [name.strip() for name in (cells if len(cells) == count else " ".join(cells).split())]
    words, in_names = Counter(" ".join(block).split()), Counter(" ".join(names).split())
    other_words = words.keys() - in_names.keys() - set(values) - _WRAPPED
    is_complete = {words[word] / times for word, times in in_names.items()} in ({1}, {2})
    if not len(set(names)) == len(values) == count or not is_complete or _has_letters(other_words):
        raise ValueError(f"the names and K values of its {count} torque columns are unclear.")
    return dict(zip(names, values, strict=True))


def _has_letters(words: set[str]) -> bool:
    return any(re.search("[A-Za-z]{2}", word) for word in words)


def _standard(assumptions: list[str], uns: list[str]) -> str:
    """Return the standard that the assumptions name, and for which alloys if not for all."""
    for pattern in _NAMED_STANDARD:
        for text in assumptions:
            found = pattern.search(text)
            if found:
                cited = [number for number in uns if number in text]
                for_some = 0 < len(cited) < len(uns)
                return f"{found[1]} (for {', '.join(cited)})" if for_some else found[1]
    return UNKNOWN_STANDARD


def _prose(sheet: PrintedSheet, is_wrapped: bool) -> tuple[list[str], str]:
    """Return the assumptions, and the disclaimer without a mark such as a draft's."""
    repeated = {" ".join(line.split()) for line in [*sheet.first.above, *sheet.first.head]}
    lines = [" ".join(line.split()) for part in sheet.parts for line in part.lines]
    lines = [x for x in lines if x not in repeated and not _FURNITURE.match(x) and not is_a_row(x)]
    text = re.sub(r"(?<=\w-)\n(?=[a-z])", "", "\n".join(lines).partition("Assumptions:")[2])
    items: list[str] = []
    start = 0
    for marker in re.finditer(r"(?<!\S)\((\d+)\)|^(\d+)\.(?= )", text, re.MULTILINE):
        if int(marker[1] or marker[2]) == len(items) + 1:
            items.append(text[start : marker.start()])
            start = marker.end()
    indent = " " * (start - text.rfind("\n", 0, start))  # the last one may begin within a line
    own_lines, later = _first_paragraph((indent + text[start:]).split("\n"), text, is_wrapped)
    last, *rest = sentences(" ".join(own_lines).strip())
    while rest and not _BEGINS_A_DISCLAIMER.search(rest[0]):
        last += f" {rest.pop(0)}"
    rest += filter(None, sentences(" ".join(later)))
    assumptions = [" ".join(item.split()) for item in [*items, last] if item.strip()]
    return assumptions, " ".join(each for each in rest if not each.startswith("DRAFT:"))


def _first_paragraph(lines: list[str], text: str, is_wrapped: bool) -> tuple[list[str], list[str]]:
    """Return the lines of the first paragraph, and the others. Only a full line is wrapped."""
    full = 0.8 * max(map(len, text.split("\n")))
    count = 1
    for line, following in pairwise(lines):
        begins_anew = following[:1].isupper() and _BEGINS_A_DISCLAIMER.search(following)
        if not is_wrapped or len(line) < full or begins_anew:
            break
        count += 1
    return lines[:count], lines[count:]

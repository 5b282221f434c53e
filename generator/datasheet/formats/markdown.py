"""GitHub-flavoured Markdown, aligned so that it also reads well as plain text."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from generator.datasheet.formats.cautions import CautionBox, sheet_caution, without_comments
from generator.datasheet.sheet import labels, templating
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.sheet import Sheet
from generator.files.freshness import Stamp, keywords

# What Markdown would take for markup. Each part takes time in step with the text's length.
_SPECIAL = re.compile(
    r"""
      [\\`_\[\]<>|~$]             # special wherever it stands
    | (?<![ ])\* | \*(?![ ])      # a star, unless it is a times sign between spaces
    | &(?=\#?\w+;)                # an entity: &amp;
    | (?<!\#)\#++$               # the hashes that may close a heading
    | :(?=[\w+-]+:)               # an emoji: :smile:
    | ^[-+\#](?=[-+\#]*(?:[ ]|$)) # the start of a list, a rule or a heading
    | ^\d+[.)](?=[ ]|$)           # the start of a numbered list: 1.
    """,
    re.VERBOSE,
)

# The title of a sheet or a catalog, with any draft mark under it: `## Waspaloy`, then `**DRAFT**`.
_TITLE = r"(?m)^## .*\n(\n\*\*[A-Z]+\*\*\n)?"
_TABLE_ROW = r"(?m)^ *\|"


class RawMarkdown(str):
    """Markdown that is not to be escaped again."""


class MarkdownTable(NamedTuple):
    """The cells of a table, not yet escaped. The first row holds the heads."""

    rows: Sequence[Sequence[str]]
    align: str  # `<` or `>` for each column
    loose: Sequence[Sequence[str]] = ()  # last rows, too long to set the columns' widths
    widest: int | None = None  # a longer cell sticks out, and does not widen its column


def escape(value: object) -> str:
    """Return the value as Markdown that shows it as plain text."""
    if isinstance(value, RawMarkdown):
        return value
    return _SPECIAL.sub(_with_backslash, str(value))


def _with_backslash(special: re.Match[str]) -> str:
    """Escape each hash of a run of them, and the last character of any other match."""
    text = special[0]
    if text.startswith("#"):
        return "\\#" * len(text)
    return f"{text[:-1]}\\{text[-1]}"


def table(source: MarkdownTable) -> RawMarkdown:
    """Return the table in Markdown, with its cells escaped and padded so that they line up."""
    heads, *body = [list(map(escape, row)) for row in source.rows]
    loose = [list(map(escape, row)) for row in source.loose]
    widths = [max(3, *map(len, column)) for column in zip(heads, *body, strict=True)]
    if source.widest:
        widths = [min(width, source.widest) for width in widths]
    rule = []
    for side, width in zip(source.align, widths, strict=True):
        end = ":" if side == ">" else "-"
        rule.append(end.rjust(width, "-"))
    lines = []
    for row in [heads, rule, *body, *loose]:
        cells = zip(row, source.align, widths, strict=True)
        padded = [f"{cell:{side}{width}}" for cell, side, width in cells]
        lines.append(f"| {' | '.join(padded)} |")
    return RawMarkdown("\n".join(lines))


_ENVIRONMENT = templating.sandbox()
_ENVIRONMENT.finalize = escape
_ENVIRONMENT.filters["table"] = table


def render(sheet: Sheet) -> bytes:
    """Return one material's datasheet, laid out by sheet.md.j2."""
    return stamped(_sheet_page(sheet), [sheet.stamp])


def padded_to(cells: list[str], count: int) -> list[str]:
    """Return the cells of a row, with empty ones up to that count."""
    return cells + [""] * (count - len(cells))


def _sheet_page(sheet: Sheet) -> str:
    """Return a sheet's page. Its draft mark or revision ends it, if the template has neither."""
    conditions = [[name, str(k)] for name, k in sheet.nut_factors.items()]
    values = {
        "byline": sheet.byline,
        "name": sheet.name,
        "mark": sheet.mark,
        "revision": sheet.revision,
        "strengths": MarkdownTable([row.texts for row in sheet.yields], "<><><"),
        "torque_title": sheet.torque_title,
        "conditions": MarkdownTable([["", labels.K_LABEL], *conditions], "<>"),
        "grid": _grid(sheet),
        "note": sheet.note,
        "assumptions_heading": sheet.assumptions_heading,
        "assumptions": sheet.prose.assumptions,
        "claim": sheet.prose.claim,
        "disclaimer": sheet.prose.disclaimer,
    }
    caution = sheet_caution(sheet)
    page = fill("sheet.md.j2", sheet.edition, values, [caution] if caution else [])
    for standing in map(escape, sheet.review_lines or [sheet.mark]):
        if standing not in without_comments(page):
            page += f"\n\n**{standing}**"
    return page


def _grid(sheet: Sheet) -> MarkdownTable:
    width = len(sheet.heads)
    rows: list[Sequence[str]] = [sheet.heads, sheet.units]
    for heading, lines in sheet.sections():
        if heading:
            rows.append(padded_to([RawMarkdown(f"**{escape(heading)}**")], width))
        rows += [line.texts for line in lines]
    equations = padded_to([labels.EQUATIONS_LABEL], len(sheet.size_columns))
    equations += [" ".join(lines).replace(" = ", " or = ") for lines in sheet.equations]
    align = "<".ljust(width, ">")
    return MarkdownTable(rows, align, loose=[padded_to(equations, width)])


def fill(
    name: str, edition: Edition, values: Mapping[str, object], cautions: list[CautionBox]
) -> str:
    """Fill in the template of that name, and see that the cautions stand above its figures."""
    template = templating.load(_ENVIRONMENT, edition.templates.path(name))
    quotes = RawMarkdown("\n\n".join(map(_block_quote, cautions)))
    brand = edition.brand
    common = {"company": brand.company, "heading": brand.heading, "caution_box": quotes}
    page = templating.render(template, {**common, **values})
    return _with_cautions(page, quotes).rstrip("\n")


def _block_quote(caution: CautionBox) -> str:
    return f"> **{escape(caution.label)}** {escape(caution.text)}"


def _with_cautions(page: str, quotes: str) -> str:
    """Return the page with the cautions above its figures, even if its template has left them out.

    They go under the title, or first on the page if no title stands above the tables.
    """
    if not quotes:
        return page
    above_tables = re.split(_TABLE_ROW, without_comments(page), maxsplit=1)[0]
    if f"\n{quotes}\n" in f"\n{above_tables}":
        return page
    title = re.search(_TITLE, above_tables)
    if not title:
        return f"{quotes}\n\n{page}"
    above, below = page[: title.end()], page[title.end() :].lstrip("\n")
    return f"{above}\n{quotes}\n\n{below}"


def stamped(page: str, stamps: list[Stamp]) -> bytes:
    """Return the page as a file, with the stamps in a comment at its end."""
    return f"{page}\n\n<!-- {keywords(stamps)} -->\n".encode()

"""Change any one cell or sentence of a document, and it is never current, and never a traceback."""

import html
import json
import random
import re
from itertools import cycle, islice
from pathlib import Path

import openpyxl
import pytest

from generator.datasheet.formats.pdf.page import Page
from tests.reading import cells_where
from tests.running import BANDED, FORMATS, define, run, write

SEED, TRIES = 1, 16
CELL_IN = {
    "md": r"(?m)(?<=\| )(?!\[)[^|\n]*[^|\s:-](?= *\|)|^[*(]*\w.*",
    "html": r"(?<=>)[^<>]*\w[^<>]*(?=</(?:t[dh]|li|p|h[23])>)",
}
# The brand, the customer's own words, and what a workbook says only while it has formulas.
MAY_DIFFER = re.compile(r"Torque Tables|1/2-13 x 2|^ *[12]$|^Yellow cells|^Figures as issued")


def changed(text, chance):
    """Return the text deleted, with a word added or dropped, or with one character changed."""
    words = text.split()
    at = chance.choice([n for n, each in enumerate(text) if each.isalnum()])
    other = str((int(text[at]) + 1) % 10) if text[at].isdecimal() else "xy"[text[at] == "x"]
    choices = ["", f"{text} not", f"-{text}", text[:at] + other + text[at + 1 :]]
    return chance.choice([*choices, " ".join(words[1:]), " ".join(words[:-1])])


def changed_pages(path, chance):
    source = path.read_text("utf-8")
    start = source.index("<main") if path.suffix == ".html" else source.index("\n")
    cells = re.compile(CELL_IN[path.suffix[1:]]).finditer(source, start)
    hidden = [
        found.span() for found in re.finditer(r'(?s)<section id="lookup".*?</section>', source)
    ]
    cells = [
        cell
        for cell in cells
        if not MAY_DIFFER.search(cell[0]) and not any(a < cell.start() < b for a, b in hidden)
    ]
    for cell in chance.choices(cells, k=TRIES):
        new = html.escape(changed(html.unescape(cell[0]), chance), quote=False)
        yield (
            f"{cell[0]!r} to {new!r}",
            (source[: cell.start()] + new + source[cell.end() :]).encode(),
        )


def changed_workbooks(path, chance):
    book = openpyxl.load_workbook(path, data_only=True)
    for tab in islice(cycle(book), TRIES):
        cell = chance.choice(
            cells_where(tab, lambda x: x.value and not MAY_DIFFER.search(str(x.value)))
        )
        old, kind, shows_itself = cell.value, cell.data_type, "#" not in cell.number_format[1:2]
        if isinstance(old, str):
            cell.value = changed(old, chance)
        else:
            cell.value = chance.choice([None, old * 2, -old] if shows_itself else [None])
        cell.data_type = "s" if isinstance(cell.value, str) else "n"  # an equation is no formula
        book.save("changed.xlsx")
        yield f"{cell} from {old!r} to {cell.value!r}", Path("changed.xlsx").read_bytes()
        cell.value, cell.data_type = old, kind


def changed_pdfs(command, chance, monkeypatch):
    """A PDF's text cannot be edited in its file, so one cell is changed as it is drawn."""
    write_cell, drawn, edit = Page.write, [], {}

    def write_edited(page, tag, lines, *others, **keys):
        if "--catalog" in command and not page.footer.endswith("Catalog"):
            return write_cell(page, tag, lines, *others, **keys)  # its sheets are tried alone
        drawn.append(" ".join(lines))
        return write_cell(page, tag, edit.get(len(drawn), lines), *others, **keys)

    def built():
        drawn.clear()
        run(*command, "-f", "pdf", "-o", "pdf")
        return max(Path("pdf").glob("[!o]*")).read_bytes()

    monkeypatch.setattr(Page, "write", write_edited)
    built()
    in_margin = re.compile(rf"{MAY_DIFFER.pattern}| · |^Page |^$")
    cells = [(n, text) for n, text in enumerate(drawn, 1) if not in_margin.search(text)]
    for number, text in chance.choices(cells, k=TRIES // 2):
        edit.clear()
        edit[number] = [changed(text, chance)]
        yield f"{text!r} to {edit[number]}", built()


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("document", ["sheet", "schedule", "catalog"])
def test_a_changed_document_is_never_current(document, format, monkeypatch):
    define(
        name="Alloy 17-4",
        uns=["S31600", "S31603"],
        yield_strength=BANDED,
        sizes=["#10-32", "1/2-13", "1 1/4-7", "M12"],
        notes=["Engage 1.5 diameters, down to -40 F."],
    )
    run("approve", "alloy", "--by", "Test", "--reason", "A new alloy.", "--yes")
    run("approve", define("other", name="Other Alloy", sizes=["1/2-13"]), "--by", "Test", "--yes")
    order = write("order.txt", "5 pcs 1/2-13 x 2 Alloy 17-4\n5 pcs 1/2-13 x 2 Other Alloy")
    command = {
        "sheet": ["build", "alloy"],
        "catalog": ["build", "--catalog"],
        "schedule": ["order", order, "--passes", "50,100"],
    }[document]
    run(*command, "-f", format)
    run("verify", "output")
    path, chance = max(Path("output").glob("[!o]*")), random.Random(SEED)
    if format == "pdf":
        copies = changed_pdfs(command, chance, monkeypatch)
    else:
        copies = (changed_workbooks if format == "xlsx" else changed_pages)(path, chance)
    changes = {}
    for number, (change, data) in enumerate(copies):
        changes[Path(write(f"held/{number}.{format}", data)).name] = change
    said = run("verify", "held", "--json", code=1)
    verdicts = json.loads(said.stdout)
    assert "is not read (" not in said.stderr  # which is what would have been a traceback
    judged = {Path(each["file"]).name for each in verdicts}
    assert len(judged) > len(changes) / 2  # the others are refused
    failed = {Path(x["file"]).name for x in verdicts if x["status"] != "current" or x["not_read"]}
    failed |= {name for name in judged if f"held/{name}:" in said.stderr}
    assert [changes[name] for name in judged - failed] == []

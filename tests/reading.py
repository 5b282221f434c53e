"""Reads finished files back, with none of the product's own readers."""

import csv
import io
import re
import zipfile
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path

import openpyxl
import pypdfium2
from markdown_it import MarkdownIt
from pypdf import PdfReader

PUBLISHED = ["17-4-ph-h900", "2205-duplex", "330-stainless", "nitronic-60", "waspaloy"]
CLAIM = "An engineer has reviewed"
_ROW = re.compile(
    r"(M[\d.]+|#\d+|\d(?: \d+/\d+)?|\d+/\d+)(?: †)? +([\d.]+)((?: +[\d,]+\.\d+){4,}) *"
)


def reference(name):
    lines = (Path(__file__).parent / "data" / f"{name}.csv").read_text("utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def published(id):
    return [list(row.values()) for row in reference(f"published/{id}")]


def displayed(value, number_format):
    """A cell as Excel shows it, without thousands marks."""
    if isinstance(value, str):
        return value
    if number_format.endswith('" †"'):
        return displayed(value, number_format.removesuffix('" †"')) + " †"
    if "/" in number_format:
        return " ".join(str(part) for part in divmod(Fraction(value), 1) if part)
    if number_format.startswith('"#'):
        return number_format.strip('"')
    decimals = re.search(r"\.(0*)|$", number_format)[1] or ""
    rounded = Decimal(f"{value:.15g}").quantize(Decimal(f"1.{decimals}"), ROUND_HALF_UP)
    exact = "##" in number_format[-2:] and len(str(value)) > len(str(rounded))
    return "M" * number_format.startswith('"M') + str(value if exact else rounded)


def first_tab(path, data_only=False):
    """Only its cells, which is much quicker to have than the whole workbook."""
    data = io.BytesIO(Path(path).read_bytes())
    tab = openpyxl.load_workbook(data, read_only=True, data_only=data_only).active
    tab.reset_dimensions()
    return tab


def is_filled(cell):
    return cell.value is not None


def tab_lines(tab):
    return [
        [displayed(cell.value, cell.number_format) for cell in row if is_filled(cell)]
        for row in tab.iter_rows()
    ]


def markdown_lines(path):
    lines, in_row = [], False
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    for token in parser.parse(Path(path).read_text("utf-8")):
        if token.type in ("tr_open", "tr_close"):
            in_row = token.type == "tr_open"
            lines += [[]] * in_row
        elif token.type == "inline":
            kept = (t for t in token.children if t.type in ("text", "softbreak"))
            text = "".join(t.content if t.type == "text" else " " for t in kept)
            lines[-1:] = [[*lines[-1], text]] if in_row else [*lines[-1:], [text]]
    return lines


class _Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.text, self.unseen, self.item = "", False, 0

    def handle_starttag(self, tag, attrs):
        self.unseen = tag in ("style", "script", "title", "label") or (
            self.unseen and tag == "input"
        )
        self.item = 0 if tag == "ol" else self.item + (tag == "li")
        self.text += {"td": " ", "th": " ", "p": "\n", "li": f"({self.item}) "}.get(tag, "")

    def handle_data(self, data):
        self.text += "" if self.unseen else data


def html_lines(path):
    page = _Page()
    page.feed(Path(path).read_text("utf-8"))
    return [line.strip() for line in page.text.split("\n")]


def _page_texts(data):
    with pypdfium2.PdfDocument(data) as document:
        texts = [page.get_textpage().get_text_range() for page in document]
    return [text.replace("\ufffe", "-\r\n") for text in texts]  # its sign for a hyphen at a break


def pages_of(pdf):
    """The text of each page of a file or of bytes, on one line."""
    data = pdf if isinstance(pdf, bytes) else Path(pdf).read_bytes()
    return [" ".join(text.split()) for text in _page_texts(data)]


def lines_of(path):
    path = Path(path)
    if path.suffix == ".pdf":
        lines = (line for page in _page_texts(path.read_bytes()) for line in page.split("\r\n"))
        return [" ".join(line.split()) for line in lines]
    if path.suffix == ".html":
        return html_lines(path)
    if path.suffix == ".xlsx":
        return list(map(" ".join, tab_lines(first_tab(path, data_only=True))))
    return list(map(" ".join, markdown_lines(path)))


def stored_text(path):
    """A long file's text among its markup, which is much quicker to have than its lines."""
    if Path(path).suffix == ".pdf":
        drawings = (page.get_contents().get_data() for page in PdfReader(path).pages)
        return b"".join(drawings).decode("latin-1")
    if Path(path).suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            return "".join(book.read(name).decode() for name in book.namelist())
    return Path(path).read_text("utf-8")


def text_of(path):
    return " ".join(" ".join(lines_of(path)).split())


def figure_rows(lines):
    found = filter(None, map(_ROW.fullmatch, lines))
    return [[row[1], row[2], *row[3].replace(",", "").split()] for row in found]


def rows_of(path):
    return figure_rows(lines_of(path))


def cells_where(tab, test):
    return [cell for row in tab.iter_rows() for cell in row if test(cell)]


def input_cells(tab):
    return cells_where(tab, lambda cell: is_filled(cell) and not cell.protection.locked)

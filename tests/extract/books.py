"""Makes workbooks, as Excel and LibreOffice write them."""

import io
import zipfile
from copy import copy

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from generator.datasheet.definitions.definitions import load_materials
from generator.errors import Problems
from tests.running import write

HEADS = ["Name", "Standard", "Yield Strength (ksi)", "K Dry", "K Lubricated"]
ROWS = [
    ["One", "Spec A", 50, 0.18, 0.13],
    ["Two", "Spec B", 65, 0.2, 0.15],
    ["Three", "Spec C", 30, 0.22, 0.16],
]
RAISED, LOWERED = {"vertAlign": "superscript"}, {"vertAlign": "subscript"}
STRUCK = {"strike": True}


def book(*rows):
    workbook = openpyxl.Workbook()
    for row in rows or [HEADS, *ROWS]:
        workbook.active.append(row)
    return workbook


def add_tab(workbook, title, *rows):
    tab = workbook.create_sheet(title)
    for row in rows:
        tab.append(row)
    return tab


def saved(workbook, path="materials/list.xlsx"):
    workbook.save(path := write(path, b""))
    return path


def rich(*parts):
    """Each part is a text, or a text and its font."""
    return CellRichText(
        [p if isinstance(p, str) else TextBlock(InlineFont(**p[1]), p[0]) for p in parts]
    )


def strike(*cells):
    for cell in cells:
        font = copy(cell.font)
        font.strike = True
        cell.font = font


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: change(archive.read(name).decode()) for name in archive.namelist()}
    return write(path, zipped(parts))


def loaded(path):
    """Each material's yield and K values by its name, the warnings, and the mistakes."""
    problems = Problems()
    figures = {
        each.name: (
            each.yield_strength[0].strength.psi / 1000,
            {condition.name: float(condition.k) for condition in each.conditions},
        )
        for each in load_materials([str(path)], path.parent, problems).materials
    }
    return figures, *([p.message for p in found] for found in (problems.warnings, problems.found))


CLEAN = {name: (ksi, {"Dry": dry, "Lubricated": wet}) for name, _, ksi, dry, wet in ROWS}

"""Saves a workbook with its formulas' results stored, and the same bytes every time."""

import html
import io
import re
from collections.abc import Mapping
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from generator.files.archive import zipped

Results = Mapping[str, float | str]  # by cell

_FORMULA = re.compile(r'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)<v(?: ?/|></v)>')
_DATES = re.compile(r"<dcterms:(\w+)[^>]*>[^<]*</dcterms:\1>")


class _InMemoryWriter(ExcelWriter):
    """openpyxl passes each tab through a temporary file, which a killed process leaves behind."""

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        writer: Any = WorksheetWriter(ws, out=io.BytesIO())
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], writer.read())  # type: ignore[attr-defined]
        self.manifest.append(ws)


def save(workbook: Workbook, results: Mapping[str, Results]) -> bytes:
    """`results` holds, for each tab's title, what its formulas give."""
    buffer = io.BytesIO()
    _InMemoryWriter(workbook, ZipFile(buffer, "w")).save()
    by_part = {tab.path[1:]: results[tab.title] for tab in workbook.worksheets}
    with ZipFile(buffer) as parts:
        return zipped(
            (name, _finished(name, parts.read(name), by_part.get(name)))
            for name in sorted(parts.namelist())
        )


def _finished(name: str, data: bytes, results: Results | None) -> bytes:
    if name == "docProps/core.xml":
        return _DATES.sub("", data.decode()).encode()
    if results:
        return _FORMULA.sub(
            lambda cell: _with_result(cell, results[cell[1]]), data.decode()
        ).encode()
    return data


def _with_result(cell: re.Match[str], result: float | str) -> str:
    kind, stored = (
        (' t="str"', html.escape(result)) if isinstance(result, str) else ("", repr(result))
    )
    return f'<c r="{cell[1]}"{cell[2]}{kind}>{cell[3]}<v>{stored}</v>'

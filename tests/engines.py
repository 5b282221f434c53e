"""Real spreadsheet engines. Each changes some cells, recalculates, and gives the lines shown."""

import shutil
import subprocess
from pathlib import Path

import ironcalc
import openpyxl
import pytest

from tests.reading import displayed, tab_lines
from tests.running import outside, write

_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def convert(path, extension):
    """With LibreOffice, which is told not to trust stored results."""
    outside(shutil.which("soffice"), "LibreOffice")
    write("profile/user/registrymodifications.xcu", _ALWAYS_RECALCULATE)
    profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
    line = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", "lo", path]
    subprocess.run(line, check=True, capture_output=True, timeout=180)
    return Path("lo", Path(path).stem + f".{extension}")


def libreoffice(path, changes):
    if changes:
        workbook = openpyxl.load_workbook(path)
        for cell, value in changes.items():
            workbook.active[cell] = value
        workbook.save(path := "changed.xlsx")
    formats = openpyxl.load_workbook(path).active
    results = openpyxl.load_workbook(convert(path, "xlsx"), data_only=True).active
    for row in results.iter_rows():
        for cell in row:
            cell.number_format = formats[cell.coordinate].number_format
    return list(map(" ".join, tab_lines(results)))


def iron(path, changes):
    tab = openpyxl.load_workbook(path).active
    model = ironcalc.load_from_xlsx(str(path))
    for cell, value in changes.items():
        update = (
            model.update_cell_with_text if isinstance(value, str) else model.update_cell_with_number
        )
        update(0, tab[cell].row, tab[cell].column, value)
    model.evaluate()
    return [
        " ".join(
            displayed(model.get_cell_value(0, cell.row, cell.column), cell.number_format)
            for cell in row
            if cell.value is not None
        )
        for row in tab.iter_rows()
    ]


engines = pytest.mark.parametrize("engine", [iron, libreoffice])

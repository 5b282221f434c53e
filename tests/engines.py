"""Real spreadsheet engines. Each changes some cells, recalculates, and gives the lines shown."""

import atexit
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from functools import cache, partial
from pathlib import Path

import ironcalc
import openpyxl
import pytest
from openpyxl.utils import coordinate_to_tuple

from tests.reading import cells_where, displayed, first_tab, is_filled
from tests.running import outside, write

_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


@cache
def _office():
    """The command for LibreOffice. On Linux one copy stays open, and does each command's work."""
    outside(shutil.which("soffice"), "LibreOffice")
    profile = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    write(profile / "user/registrymodifications.xcu", _ALWAYS_RECALCULATE)
    command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    if sys.platform == "linux":
        _keep_open(command, profile)
    return command


def _keep_open(command, profile):
    """It would end after its first job if it had no document. Its lock file shows that it has one.

    That is no workbook, as a job that arrives while a workbook is loading hangs for good.
    """
    write(profile / "open.csv", "1\n")
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    line = [*command, "--norestore", "--infilter=CSV:44", profile / "open.csv"]
    office = subprocess.Popen(line, cwd=profile, start_new_session=True, **quiet)
    atexit.register(os.killpg, office.pid, signal.SIGKILL)
    deadline = time.monotonic() + 120
    while not (profile / ".~lock.open.csv#").exists():
        assert time.monotonic() < deadline, "LibreOffice did not start"
        time.sleep(0.05)


def convert(path, extension):
    """With LibreOffice, which is told not to trust stored results."""
    converted = Path("lo", Path(path).stem + f".{extension}")
    converted.unlink(missing_ok=True)
    job = ["--convert-to", extension, "--outdir", Path("lo").absolute(), Path(path).absolute()]
    subprocess.run([*_office(), *job], check=True, capture_output=True, timeout=180)
    assert converted.exists()
    return converted


def libreoffice(path, changes):
    original = first_tab(path)
    if changes:
        workbook = openpyxl.load_workbook(path)
        for cell, value in changes.items():
            workbook.active[cell] = value
        workbook.save(path := "changed.xlsx")
    filled = cells_where(first_tab(convert(path, "xlsx"), data_only=True), is_filled)
    results = {(cell.row, cell.column): cell.value for cell in filled}
    return _lines(original, lambda row, column: results.get((row, column), ""))


def iron(path, changes):
    model = ironcalc.load_from_xlsx(str(path))
    for cell, value in changes.items():
        update = (
            model.update_cell_with_text if isinstance(value, str) else model.update_cell_with_number
        )
        update(0, *coordinate_to_tuple(cell), value)
    model.evaluate()
    return _lines(first_tab(path), partial(model.get_cell_value, 0))


def _lines(tab, result_at):
    """Each result in the number format that we gave its cell."""
    rows = (filter(is_filled, row) for row in tab.iter_rows())
    return [
        " ".join(displayed(result_at(x.row, x.column), x.number_format) for x in row)
        for row in rows
    ]


engines = pytest.mark.parametrize("engine", [iron, libreoffice])

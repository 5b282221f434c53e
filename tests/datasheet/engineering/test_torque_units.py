"""A torque unit is one entry in datasheet/engineering/units.py, and then works everywhere."""

from pathlib import Path

import pytest

from generator.datasheet.definitions.projects import find_project
from generator.web.app import create_app
from tests.engines import engines
from tests.reading import figure_rows, rows_of, text_of
from tests.running import FORMATS, run, run_json

IN_KGF_M = "nitronic-60", "--torque-unit", "kgf-m", "--sizes", "1/2-13,1-8"
# 36.716625 ft-lbf is 49.78106 N·m, and that divided by 9.80665 is 5.0763.
TORQUES = [["5.08", "3.67"], ["43.4", "31.3"]]


def built(format, *options):
    run("build", *IN_KGF_M, "-f", format, *options)
    [path] = Path("output").iterdir()
    return path


@pytest.mark.parametrize("system", ["us", "si"])
@pytest.mark.parametrize("format", FORMATS)
def test_kgf_m_is_printed_verified_and_imported(small_project, format, system):
    path = built(format, "--units", system)
    assert [row[-2:] for row in rows_of(path)] == TORQUES
    assert "kgf-m" in text_of(path)
    assert run_json("verify", path)[0]["status"] == "current"
    Path("other").mkdir()
    run("--project", "other", "import", path)
    assert run_json("--project", "other", "list", "nitronic-60")[0]["torque_unit"] == "kgf-m"


@engines
@pytest.mark.parametrize("system", ["us", "si"])
def test_a_workbooks_formulas_give_kgf_m(engine, system):
    rows = figure_rows(engine(built("xlsx", "--units", system), {}))
    assert [row[-2:] for row in rows] == TORQUES


def test_the_page_offers_kgf_m():
    client = create_app(find_project(), lambda host: True).test_client()
    assert '<option value="kgf-m">' in client.get("/").text
    assert "5.08" in client.get("/sheet/nitronic-60.md?torque_unit=kgf-m").text

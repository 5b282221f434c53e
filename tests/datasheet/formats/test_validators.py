"""Each kind of document before the strictest outside checkers that run here."""

import json
import re
import shutil
from itertools import product
from pathlib import Path

import page
from PIL import Image

from tests.orders.schedules import ORDER, PASSES, schedule_file
from tests.running import AWKWARD, BANDED, EIGHT, ROOT, define, many, outside, run, spawn, write


def every_kind(format):
    run("init")
    run("approve", "waspaloy", "--by", "Tëst", "--sizes", "UNC", "--yes")
    define(
        "wide",
        k=EIGHT,
        name=AWKWARD,
        notes=["Long. " * 800] * 3,
        yield_strength=BANDED,
        caution=AWKWARD,
    )
    define("root", method='{ preload = "30 ksi", area = "root" }', k="Only = 0.1")
    for arguments in [
        ["waspaloy", "wide", "root", "b8m class 2", "--catalog"],
        [
            "waspaloy",
            "--sizes",
            "UNC,UNF,metric",
            "--customer",
            "Ångström & Söhne",
            "--units",
            "si",
        ],
        ["waspaloy", "--sizes", "1-8", "--catalog"],
        ["nitronic-60", "--values-only", "--catalog", "--torque-unit", "in-lbf"],
    ]:
        run("build", "-f", format, *arguments)
    schedule_file(format, [(AWKWARD + "株", "wide", "1-8", "A note."), *ORDER * 20], PASSES)
    for mode, name in [("RGBA", "logo.png"), ("CMYK", "logo.jpg")]:
        Image.new(mode, (90, 30), (10, 120, 130, 99)).save(f"templates/{name}")
        write("templates/brand.toml", f'logo = "{name}"\npage_size = "A4"')
        options = "--sizes", "1-8", "--catalog", "-f", format
        run("build", "waspaloy", *options, "-o", f"output/{mode}")
    # Enough alloys for several pages of the contents and of the comparison.
    run("build", many(70 if format == "pdf" else 7), "--catalog", "-f", format, "-o", "many")
    return [*Path("output").rglob(f"*.{format}"), Path(f"many/catalog.{format}")]


def test_every_pdf_is_accessible_and_archival():
    paths = every_kind("pdf")
    assert len(paths) == 16
    for path, profile in product(paths, ["ua1", "2a"]):
        report = page.validate_pdf(str(path), profile=profile)
        assert report.is_compliant, (path, profile, report.failures)


def test_every_workbook_fits_microsofts_schema():
    validator = ROOT / ".venv/node_modules/.bin/ooxml-validator"
    outside(validator.exists() and shutil.which("node"), "The Open XML validator (make validator)")
    # It takes a second for each file. A catalog holds the same tabs as its sheets' own workbooks.
    kept = re.compile(r"catalog|schedule|waspaloy-si-")
    paths = [path for path in every_kind("xlsx") if kept.match(path.name)]
    errors = {
        str(path): json.loads(spawn(path, command=[validator]).stdout)["errors"] for path in paths
    }
    assert len(errors) == 8
    assert {name: found for name, found in errors.items() if found} == {}

import os
import re
import sys
import zipfile
import zlib
from pathlib import Path

import pytest

from tests.reading import CLAIM, PUBLISHED, published, rows_of, text_of
from tests.running import (
    ALL,
    DEFAULT_FORMATS,
    ROOT,
    define,
    edit,
    refused,
    run,
    snapshot,
    spawn,
    write,
)


def test_fifteen_files_and_only_waspaloy_is_warned_of():
    doubt, question = run("build").stderr.splitlines()
    assert re.search("waspaloy.toml:7: warning: .*160 ksi.*110 ksi", doubt)
    assert re.search("waspaloy.toml:10: warning: open question", question)
    assert sorted(snapshot("output")) == sorted(
        f"{id}.{f}" for id in PUBLISHED for f in DEFAULT_FORMATS
    )


def test_strict_writes_nothing():
    assert "--strict" in refused("build", "--strict")
    assert not snapshot()


def test_the_committed_output_is_fresh(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert "24 files" in run("build", "--catalog", "--check", *ALL).stdout


def test_same_bytes_whatever_the_clock_zone_locale_or_folder():
    run("build", "--catalog", "-o", "here", *ALL)
    run("init", "é there")
    elsewhere = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONHASHSEED": "7"}
    environment = os.environ | elsewhere | {"SOURCE_DATE_EPOCH": "86400"}
    assert spawn("build", "--catalog", *ALL, cwd="é there", env=environment).returncode == 0
    assert snapshot("here") == snapshot("é there/output")
    with zipfile.ZipFile("here/waspaloy.xlsx") as book:
        assert not re.search(rb"\d{4}-\d\d-\d\dT", book.read("docProps/core.xml"))
        assert {part.date_time[0] for part in book.infolist()} == {1980}


def test_an_option_that_changes_a_sheet_changes_its_name():
    for options in [
        [],
        ["--method", "published", "--units", "us", "--torque-unit", "ft-lbf"],
        ["--method", "stated"],
        ["--units", "si"],
        ["--units", "si", "--torque-unit", "ft-lbf"],
        ["--torque-unit", "N·m"],
        ["--sizes", "1/2"],
        ["--sizes", "3/4"],
    ]:
        run("build", "waspaloy", "-f", "md", *options)
    names = sorted(re.sub("[0-9a-f]{8}", "*", name)[8:-3] for name in snapshot("output"))
    assert names == ["", "-n-m", "-si", "-si-ft-lbf", "-sizes-*", "-sizes-*", "-stated"]


def test_a_sheet_for_one_customer():
    run("build", "waspaloy", "--customer", "Acme", "--sizes", "1/2-13,3/4-10")
    paths = list(Path("output").glob("waspaloy-for-acme-*"))
    assert len(paths) == 3
    for path in paths:
        assert rows_of(path) == [published("waspaloy")[row] for row in (8, 14)]
        assert re.search(f"Prepared for Acme.*{CLAIM}", text_of(path))


def test_customers_never_share_a_file_name():
    customers = ["Acme", "ACME", "A/B", "A:B", "../..", "CON", "株式会社", "x" * 300]
    for customer in customers:
        run("build", "waspaloy", "-f", "md", "--customer", customer)
    names = {name.lower() for name in snapshot("output")}
    assert len(names) == len(customers)
    assert all(re.fullmatch(r"waspaloy-for-[\w-]{8,60}\.md", name) for name in names)


def test_a_variant_never_takes_the_name_of_another_materials_sheet():
    define("alloy"), define("alloy-si")
    assert "would replace" in refused("build", "alloy", "--units", "si")


def test_output_never_replaces_a_definition():
    from tests.datasheet.definitions.test_spreadsheet import HEADS, ROW, workbook

    path = workbook(HEADS, ROW, path="waspaloy.xlsx")
    assert "would replace a definition" in refused("build", path, "-o", ".")


def test_workbooks_are_not_written_among_the_definitions(project):
    assert "would be read as a definition" in refused("build", "-o", "materials")


def test_bad_options():
    assert "above the last strength band" in refused("build", "titanium-grade-2", "--sizes", "2")
    assert "--sizes: 1/2-2 is an impossible" in refused("build", "--sizes", "1/2-2")
    assert "customer: the PDF font cannot print '株'" in refused("build", "--customer", "株")
    assert "Did you mean 'xlsx'" in run("build", "-f", "xls", code=2).stderr


def test_check_names_each_stale_or_missing_file_and_writes_nothing(project):
    run("build")
    edit("materials/nitronic-60.toml", "0.18", "0.19")
    Path("output/waspaloy.md").unlink()
    write("output/waspaloy.pdf", "damaged")
    before = snapshot()
    named = re.findall(r"output/(\S+): is (\w+)", refused("build", "--check"))
    stale = [(f"nitronic-60.{format}", "stale") for format in sorted(DEFAULT_FORMATS)]
    assert named == [*stale, ("waspaloy.md", "missing"), ("waspaloy.pdf", "stale")]
    assert snapshot() == before


def test_line_ends_alone_are_not_stale():
    run("build", "waspaloy", "-f", "md,html")
    for path in Path("output").iterdir():
        write(path, path.read_bytes().replace(b"\n", b"\r\n"))
    assert "up to date" in run("build", "waspaloy", "-f", "md,html", "--check").stdout


def test_another_zlib_is_not_stale(monkeypatch):
    run("build", "waspaloy", "--catalog", "-o", "usual")
    compress, compressor = zlib.compress, zlib.compressobj
    with monkeypatch.context() as other:
        other.setattr(zlib, "compress", lambda data, *_: compress(data, 1))
        other.setattr(zlib, "compressobj", lambda _, *rest: compressor(1, *rest))
        run("build", "waspaloy", "--catalog")
    usual = snapshot("usual")
    assert sum(data != usual[name] for name, data in snapshot("output").items()) == 4
    run("build", "waspaloy", "--catalog", "--check")


@pytest.mark.parametrize(
    ("arguments", "libraries"),
    [
        (["--help"], []),
        (["build", "--help"], []),
        (["build", "-f", "md"], ["pydantic"]),
        (["build", "-f", "pdf"], ["pydantic", "reportlab"]),
        (["build", "-f", "xlsx"], ["openpyxl", "pydantic"]),
    ],
)
def test_a_library_is_imported_only_when_wanted(arguments, libraries):
    trace = spawn(
        *arguments, command=[sys.executable, "-X", "importtime", "-m", "generator"]
    ).stderr
    assert [
        x for x in ("flask", "openpyxl", "pydantic", "pypdf", "reportlab") if f" {x}" in trace
    ] == libraries


def test_a_plain_build_loads_the_pipeline_alone():
    script = "import sys, generator.cli as c; c.main(standalone_mode=False); print(*sys.modules)"
    loaded = spawn("build", command=[sys.executable, "-c", script]).stdout.split()
    assert "generator.datasheet.build" in loaded
    others = r"generator\.(orders|web|catalog|release|audit\.(?!leftovers))"
    assert [name for name in loaded if re.match(others, name)] == []

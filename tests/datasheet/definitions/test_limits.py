import io
import sys
import zipfile
from functools import cache

import pytest

from generator import limits
from tests.engines import convert
from tests.extract.books import CLEAN, HEADS, ROWS, add_tab, book, loaded, rewritten, saved
from tests.running import define, many, refused, run, spawn, write

MB = 1024 * 1024


@cache
def bomb():
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(MB))
    return buffer.getvalue()


def cap_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2048 * MB, 2048 * MB))


CASES = {
    "big": (lambda: write("a.toml", "#" * (MB + 1)), "limit of 1 MB"),
    "deep": (lambda: write("a.toml", "a = " + "[" * 500_000), "nested over 16"),
    "dotted": (lambda: write("a.toml", "a." * 400_000 + "a = 1"), "nested over 16"),
    "keys": (lambda: write("a.toml", "".join(f"k{n}=1\n" for n in range(90_000))), "20,000"),
    "digits": (lambda: write("a.toml", "a = " + "9" * 900_000), "too long"),
    "csv": (lambda: write("a.csv", "," * (20 * MB + 1)), "limit of 20 MB"),
    "unpacked": (lambda: write("a.xlsx", bomb()), "limit of 200 MB"),
    "materials": (lambda: many(10_001), "over 10,000"),
    "rows": (lambda: many(500_000), "over 10,000"),
    "columns": (lambda: write("a.csv", "name,standard\n" + "a," * 3_000_000), "beyond column"),
    "sizes": (lambda: define(sizes=[f"M{20 + n / 100}x1" for n in range(501)]), "500 sizes"),
    "text": (lambda: define(notes=["x" * 5001]), "Shorten it to 5,000"),
}


def test_over_a_limit_is_refused_in_little_memory():
    paths = []
    for name, (make, _) in CASES.items():
        made = make()
        paths.append(made.rename(name + made.suffix))
    result = spawn("build", *paths, preexec_fn=cap_memory if sys.platform == "linux" else None)
    assert result.returncode == 1
    lines = result.stderr.splitlines()
    for path, (_, said), line in zip(paths, CASES.values(), lines, strict=True):
        assert line.startswith(str(path)) and said in line


def test_import_has_the_same_limits():
    write("a.txt", "x" * (20 * MB + 1)), write("b.xlsx", bomb())
    said = refused("import", "a.txt", "b.xlsx")
    assert "a.txt: is over the limit of 20 MB" in said
    assert "b.xlsx: unpacks to over the limit of 200 MB" in said


@pytest.fixture
def small_allowance(monkeypatch):
    """Room for about a thousand cells, so that a test needs no large file."""
    monkeypatch.setattr(limits, "UNPACKED_BYTES", MB)


def long_list(rows):
    return [HEADS, *([f"Alloy {n}", "Spec", 50, 0.2, 0.1] for n in range(rows))]


@pytest.mark.parametrize("format", ["xlsx", "xls", "ods", "csv"])
def test_every_format_counts_its_cells_toward_the_limit(format, monkeypatch):
    path = saved(book(*long_list(500)), "a.xlsx")
    if format != "xlsx":
        path = convert(path, format)
    assert len(loaded(path)[0]) == 500
    monkeypatch.setattr(limits, "UNPACKED_BYTES", MB)
    assert "holds too much: reading its cells would pass the limit" in refused("list", path)


def test_a_text_counts_in_every_row_that_it_is_merged_into(small_allowance):
    workbook = book(*long_list(40))
    workbook.active["F1"], workbook.active["F2"] = "Notes", "word " * 6000
    assert "holds too much" not in refused("list", saved(workbook))
    workbook.active.merge_cells("F2:F41")
    assert "holds too much" in refused("list", saved(workbook))


def test_a_long_tab_that_is_no_list_does_not_keep_the_list_from_opening(monkeypatch):
    workbook = book(HEADS, *ROWS)
    add_tab(
        workbook, "Stock (private)", ["Name", "Count"], *([f"Bolt {n}", n] for n in range(9000))
    )
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 6 * MB)
    assert loaded(saved(workbook)) == (CLEAN, [], [])


def test_a_catalog_of_ours_may_hold_more_than_another_workbook(project, small_allowance):
    run("build", "--catalog", "-f", "xlsx")
    assert "holds too much" in refused("list", "output/catalog.xlsx")
    assert "current" in run("verify", "output/catalog.xlsx").stdout


def test_entities_that_could_unfold_without_end_are_refused():
    def declare(xml):
        return xml.replace("<worksheet", '<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet')

    assert "is not a readable workbook" in refused("list", rewritten(saved(book()), declare))

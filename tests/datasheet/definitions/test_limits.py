import io
import sys
import zipfile
from functools import cache

import pytest
from pypdf import PdfWriter

from generator import limits
from tests.engines import convert
from tests.extract.books import HEADS, book, loaded, saved
from tests.running import define, many, refused, spawn, write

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


def with_far_cell(format):
    workbook = book()
    workbook.active["Z1048576"] = "stray"
    path = saved(workbook, "a.xlsx")
    return convert(path, format).rename(f"a.{format}")


CASES = {
    "far": (lambda: with_far_cell("xlsx"), "2,000,000 cells"),
    "far-ods": (lambda: with_far_cell("ods"), "2,000,000 cells"),
    "big": (lambda: write("a.toml", "#" * (MB + 1)), "limit of 1 MB"),
    "deep": (lambda: write("a.toml", "a = " + "[" * 500_000), "nested over 16"),
    "dotted": (lambda: write("a.toml", "a." * 400_000 + "a = 1"), "nested over 16"),
    "keys": (lambda: write("a.toml", "".join(f"k{n}=1\n" for n in range(90_000))), "20,000"),
    "digits": (lambda: write("a.toml", "a = " + "9" * 900_000), "too long"),
    "csv": (lambda: write("a.csv", "," * (20 * MB + 1)), "limit of 20 MB"),
    "unpacked": (lambda: write("a.xlsx", bomb()), "limit of 200 MB"),
    "materials": (lambda: many(10_001), "over 10,000"),
    "rows": (lambda: many(500_000), "2,000,000 cells"),
    "columns": (lambda: write("a.csv", "name,standard\n" + "a," * 3_000_000), "2,000,000 cells"),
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


def long_list(rows):
    return [HEADS, *([f"Alloy {n}", "Spec", 50, 0.2, 0.1] for n in range(rows))]


@pytest.mark.parametrize("format", ["xlsx", "xls", "ods", "csv"])
def test_every_format_counts_its_cells_toward_the_limit(format, monkeypatch):
    path = saved(book(*long_list(500)), "a.xlsx")
    if format != "xlsx":
        path = convert(path, format)
    assert len(loaded(path)[0]) == 500
    monkeypatch.setattr(limits, "CELLS", 2_000)
    assert "2,000 cells, which is the limit" in refused("list", path)


def test_a_pdf_may_have_only_so_many_pages():
    writer = PdfWriter()
    for _ in range(101):
        writer.add_blank_page(100, 100)
    writer.write("long.pdf")
    assert "has over 100 pages" in refused("order", "long.pdf")

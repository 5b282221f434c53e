import datetime
import re
import shutil
import tomllib
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from tests.reading import text_of
from tests.running import (
    ALL,
    FORMATS,
    ROOT,
    as_format_1,
    correct_waspaloy,
    define,
    edit,
    refused,
    run,
    run_json,
    snapshot,
    status,
    write,
)

pytestmark = pytest.mark.usefixtures("small_project")
RECORD = Path("materials/approved/waspaloy.toml")


def record():
    return tomllib.loads(RECORD.read_text("utf-8"))


def test_every_revision_is_kept():
    first = record()
    correct_waspaloy(120), correct_waspaloy(115)
    revisions = [record(), *record()["earlier"]]
    found = [(each["revision"], each["inputs"]["yield_strength"]) for each in revisions]
    assert found == [(3, "115 ksi"), (2, "120 ksi"), (1, "160 ksi")]
    assert revisions[2] | {"format": 2} == first
    assert run_json("list", "waspaloy")[0]["revision"] == 3


def test_approving_what_has_not_changed_adds_no_revision():
    run("approve", "waspaloy", "--by", "Test", "--yes")  # which makes the record cover its wording
    edit("materials/waspaloy.toml", "format = 1", 'units = "si"\nsizes = ["1/2"]')
    before = snapshot()
    assert "revision 1 stands" in run("approve", "waspaloy", "--by", "Test", "--yes").stdout
    assert snapshot() == before


@pytest.mark.parametrize("name", ["YOUR NAME", "your name", "<Your-Name>", "NAME", "..."])
def test_a_placeholder_is_no_reviewer(name):
    assert "placeholder" in refused("approve", "a286", "--by", name)
    assert status("a286") == "draft"


@pytest.mark.parametrize("old_templates", [False, True])
def test_every_document_says_which_revision_it_is(old_templates):
    if old_templates:
        shutil.rmtree("templates")
        shutil.copytree(ROOT / "tests/data/format-1/templates", "templates")
    correct_waspaloy()
    run("build", "waspaloy", "--catalog", "--customer", "Acme", *ALL)
    line = (
        rf"Revision 2, approved {datetime.date.today():%Y}-\d\d-\d\d by Test; replaces revision 1"
    )
    paths = list(Path("output").iterdir())
    assert len(paths) == 2 * len(FORMATS)
    assert [path for path in paths if not re.search(line, text_of(path))] == []


def test_a_template_cannot_leave_out_the_revision_or_the_draft_mark():
    write("templates/sheet.md.j2", "{{ name }}"), write("templates/sheet.html.j2", "{{ name }}")
    run("build", "nitronic-60", "a286", "-f", "md,html")
    for format in ("md", "html"):
        assert text_of(f"output/nitronic-60.{format}") == "Nitronic 60 Revision 1"
        assert text_of(f"output/a286.{format}") == "A286 DRAFT"


@pytest.mark.parametrize(
    ("format", "unseen"),
    [
        ("html", '<style>@page { @bottom-left { content: "{{ mark }}" } }</style>'),
        ("html", "<title>{{ mark }}</title>"),
        ("html", "<!-- {{ mark }} -->"),
        ("md", "<!-- {{ mark }} -->"),
    ],
)
def test_a_draft_mark_that_no_reader_sees_counts_as_left_out(format, unseen):
    write(f"templates/sheet.{format}.j2", unseen + "{{ name }}")
    run("build", "a286", "-f", format)
    shown = {"html": "<strong>DRAFT</strong>", "md": "**DRAFT**"}[format]
    assert shown in Path(f"output/a286.{format}").read_text(encoding="utf-8")


def test_each_printed_page_carries_the_number():
    run("approve", "waspaloy", "--by", "Test", "--sizes", "UNC,UNF,metric", "--yes")
    run("build", "waspaloy", "--sizes", "UNC,UNF,metric")
    pages = PdfReader(next(Path("output").glob("*.pdf"))).pages
    assert ["Waspaloy · Revision 2" in page.extract_text() for page in pages] == [True] * 3
    tab = openpyxl.load_workbook(next(Path("output").glob("*.xlsx"))).active
    assert tab.oddFooter.left.text.endswith("Revision 2")


def test_further_sizes_last_until_the_figures_change():
    def built(sizes):
        return run("build", "waspaloy", "-f", "md", "--sizes", sizes).stdout

    run("approve", "waspaloy", "--by", "Test", "--sizes", "UNC", "--yes")
    run("approve", "waspaloy", "--by", "Test", "--sizes", "M12", "--yes")
    run("approve", "waspaloy", "--by", "Test", "--yes")
    assert record()["revision"] == 3
    assert "draft" not in built("1 1/8-7,M12")
    assert len(run_json("show", "waspaloy")["rows"]) == 24
    edit("materials/waspaloy.toml", "160 ksi", "115 ksi")
    said = run("approve", "waspaloy", "--by", "Test", "--yes").stderr
    assert re.search("drafts again.*1 1/8-7.*M12", said)
    assert "sizes not approved: 1 1/8-7" in built("1 1/8-7")


def test_an_approved_definition_makes_the_customers_options_no_draft():
    options = "--k", "Their paste=0.15", "--preload", "50%"
    asked = run_json("show", "waspaloy", *options)
    edit("materials/waspaloy.toml", "format = 1", 'method = { preload = "50%" }')
    edit("materials/waspaloy.toml", "Dry = 0.22\nLubricated = 0.13", '"Their paste" = 0.15')
    run("approve", "waspaloy", "--by", "Test", "--yes")
    assert (asked["status"], asked["revision"]) == ("draft", None)
    assert run_json("show", "waspaloy", *options) == asked | {"status": "approved", "revision": 2}


def test_a_name_that_the_pdf_cannot_print_is_never_left_out():
    run("approve", define(), "--by", "山田")
    assert "templates/fonts/" in run("build", "alloy", code=1).stderr
    run("build", "alloy", "-f", "md")
    assert "by 山田" in text_of("output/alloy.md")


def test_a_record_may_grow_past_the_limits_of_a_definition():
    sizes = [f"M{20 + n / 100:.2f}x1" for n in range(500)]
    for ksi in (90, 91):
        run("approve", define(sizes=sizes, yield_strength=f"{ksi} ksi"), "--by", "Test", "--yes")
    record = Path("materials/approved/alloy.toml")
    current, earlier = record.read_text("utf-8").split("[[earlier]]\nrevision = 1")
    history = (f"[[earlier]]\nrevision = {number}{earlier}" for number in range(1, 8))
    write(record, current.replace("revision = 2", "revision = 8") + "".join(history))
    assert run_json("list", "alloy")[0]["revision"] == 8


@pytest.mark.parametrize(
    ("before", "notes", "after"),
    [
        ("First", [], "First$"),
        ("First", ["Valid for reused bolts."], r"First \(wording: by Second, 2"),
        ("YOUR NAME", [], "Second$"),
    ],
)
def test_wording_is_not_put_under_the_name_on_a_format_1_record(before, notes, after):
    run("approve", define(), "--by", "First", "--yes")
    edit(path := "materials/approved/alloy.toml", "First", before)
    as_format_1(path)
    run("approve", define(notes=notes), "--by", "Second", "--yes")
    [listed] = run_json("list", "alloy")
    assert listed["revision"] == 1
    assert re.match(after, listed["approval"]["by"])


def test_a_renamed_definition_takes_its_record_along():
    run("build", "waspaloy", "-f", "md")
    Path("materials/waspaloy.toml").rename("materials/b637.toml")
    edit("materials/b637.toml", '"160 ksi', '"115 ksi')
    assert "not approved" in run("verify", "output", code=1).stdout
    assert "Rename it to b637.toml" in refused("approve", "b637", "--by", "Test")
    RECORD.rename(RECORD.with_stem("b637"))
    run("approve", "b637", "--by", "Test", "--yes")
    assert "superseded by revision 2" in run("verify", "output", code=1).stdout

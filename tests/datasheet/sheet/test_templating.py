"""brand.toml and the Jinja templates, as the owner edits them."""

from pathlib import Path

import openpyxl
import pytest
from PIL import Image
from pypdf import PdfReader

from tests.reading import CLAIM, text_of
from tests.running import ALL, FORMATS, edit, refused, run, snapshot, write


@pytest.mark.parametrize("logo", ["logo.png", "logo.JPG"])
def test_the_brand_reaches_pdf_and_excel(logo):
    Image.new("RGB", (90, 30), "teal").save(write(f"templates/{logo}", b""))
    brand = f'company = "Bolt & Co"\ncontact = "555 0100"\nlogo = "{logo}"\n'
    write("templates/BRAND.TOML", f'{brand}[colours]\nprimary = "#ff0000"'.encode("utf-16"))
    run("build", "waspaloy", "--catalog", *ALL)
    for name in ("waspaloy", "catalog"):
        for format in FORMATS:
            assert "Bolt & Co Torque Tables 555 0100" in text_of(f"output/{name}.{format}")
        page = PdfReader(f"output/{name}.pdf").pages[0]
        assert len(page.images) == 1
        assert b"1 0 0 rg" in page.get_contents().get_data()
        tab = openpyxl.load_workbook(f"output/{name}.xlsx").active
        assert len(tab._images) == 1
        assert tab["B1"].font.color.rgb == "FFFF0000"


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('logo = "gone.png"', "logo: templates/gone.png cannot be read"),
        ('logo = "brand.toml"', "logo: templates/brand.toml is not a PNG or JPEG"),
        ('paper = "A4"', "unknown key 'paper'"),
        ('colours.tint = "pale"', "colours.tint: 'pale' is not a color"),
        ("format = 2", "format 2"),
    ],
)
def test_a_bad_brand_file_is_named_with_its_line(line, said):
    write("templates/brand.toml", f"# ours\n{line}")
    assert f"templates/brand.toml:2: {said}" in refused("build")


@pytest.mark.parametrize(
    ("file", "text", "said"),
    [
        (
            "wording.j2",
            "{% block disclaimer %}\n{{ compnay }}{% endblock %}",
            "Did you mean 'company'",
        ),
        ("wording.j2", "{% block disclaimer %}\n{% if %}{% endblock %}", "Expected an expression"),
        ("wording.j2", "{% block disclaimer %}\n{{ name.__class__.x }}{% endblock %}", "unsafe"),
        ("wording.j2", "{% block disclaimer %}\n合{% endblock %}", "cannot print '合'"),
        ("wording.j2", "\n{% block disclamer %}{% endblock %}", "Did you mean 'disclaimer'"),
        ("wording.j2", "\nA stray sentence.", "outside every block"),
        ("wording.j2", "\n{# format = 2 #}", "format 2"),
        ("sheet.md.j2", "# {{ name }}\n{{ open_question }}", "'open_question' is undefined"),
        ("sheet.html.j2", "<h1>{{ name }}</h1>\n{{ source }}", "'source' is undefined"),
        ("catalog.html.j2", "<h1>{{ title }}</h1>\n{% for %}", "Expected an expression"),
        ("catalog.md.j2", "# {{ title }}\n{{ 1 / 0 }}", "division by zero"),
    ],
)
def test_a_broken_template_is_named_with_its_line(file, text, said):
    write(f"templates/{file}", text)
    before = snapshot()
    for command in (["build", "nitronic-60", "--catalog", *ALL], ["check", "nitronic-60"]):
        message = refused(*command)
        assert message.startswith(f"templates/{file}:2: ")
        assert said in message
    assert snapshot() == before
    assert not Path("output").exists()


def test_a_wording_file_needs_only_the_blocks_that_it_changes():
    text = "{% block disclaimer %}\r\nÀ vos\u00a0risques.\r\n{% endblock %}"
    write("templates/wording.j2", text.encode("cp1252"))
    run("build", "waspaloy", "-f", "md")
    assert text_of("output/waspaloy.md").endswith("not been approved. À vos risques.")


def test_a_claim_written_into_the_template_still_leaves_a_draft(project):
    edit(
        "templates/wording.j2", "This table does not", "It was checked by our engineer. It does not"
    )
    run("build", "a286", "-f", "md")
    assert not any(x in text_of("output/a286.md") for x in (CLAIM, "checked by"))

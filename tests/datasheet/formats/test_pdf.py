import re
import shutil
import struct
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import page as page_validation
import pytest
from pypdf import PdfReader

from generator import compute_table, load_material, render
from generator.datasheet.formats.pdf.fonts import load_fonts
from generator.files.project import Templates
from tests.reading import PUBLISHED, rows_of, text_of
from tests.running import EIGHT, ROOT, define, edit, outside, refused, run, run_json, spawn, write


def pdf(id="alloy", *arguments):
    run("build", id, "-f", "pdf", *arguments)
    return PdfReader(f"output/{id}.pdf")


@pytest.mark.parametrize("id", PUBLISHED)
def test_one_letter_page_with_embedded_fonts(id):
    document = pdf(id)
    [page] = document.pages
    assert page.mediabox == [0, 0, 612, 792]
    fonts = page["/Resources"]["/Font"]
    assert ["/FontFile2" in fonts[name]["/FontDescriptor"] for name in fonts] == [True] * 3
    assert document.metadata.author == "Nickel Systems"
    assert document.metadata.title.startswith("Nickel Systems Torque Tables: ")
    assert document.metadata.creation_date is None
    assert not page.images
    assert Path(f"output/{id}.pdf").stat().st_size < 100_000


def test_a4(project):
    edit("templates/brand.toml", '"Letter"', '"a4"')
    [page] = pdf("waspaloy").pages
    assert round(page.mediabox.height) == 842


def test_a_long_table_repeats_its_heads_and_numbers_its_pages():
    bands = '[{ up_to = "2", value = "95 ksi" }, { value = "50 ksi" }]'
    define(sizes=["UNC", "UNF", "8UN", "metric"], yield_strength=bands)
    pages = [page.extract_text() for page in pdf().pages]
    assert (count := len(pages)) > 2
    for number, text in enumerate(pages, 1):
        assert all(x in text for x in ["Proof Load", "DRAFT", f"Page {number} of {count}"])
        assert re.search("ft-lbf\n(Inch|Metric) threads: Diameters", text)
        assert (f"the assumptions on page {count}" in text) == (number < count)
    assert len(rows_of("output/alloy.pdf")) == 93


def test_a_wide_table_turns_the_page():
    define(k=EIGHT)
    [page] = pdf().pages
    assert page.mediabox == [0, 0, 792, 612]


def structure(document):
    """Each tag's kind with its text or its children, as a screen reader meets them."""
    texts = {}
    for page in document.pages:
        content = page.get_contents().get_data().decode("latin-1")
        for number, marked in re.findall(r"/MCID (\d+)>>BDC(.*?)EMC", content, re.S):
            strings = re.findall(r"\(((?:\\.|[^\\)])*)\) Tj", marked)
            texts[page.indirect_reference.idnum, int(number)] = "".join(strings).replace("\\", "")

    def read(tag):
        page = "/Pg" in tag and tag.raw_get("/Pg").idnum
        own = "".join(texts[page, kid] for kid in tag["/K"] if isinstance(kid, int))
        kids = [kid.get_object() for kid in tag["/K"] if not isinstance(kid, int)]
        return tag["/S"][1:], tag.get("/Alt") or own or [read(kid) for kid in kids if "/S" in kid]

    return read(document.root_object["/StructTreeRoot"]["/K"][0].get_object())[1]


def test_a_sheet_is_tagged_as_it_reads():
    tags = structure(pdf("waspaloy"))
    assert " ".join(kind for kind, _ in tags) == "H1 P H2 P Table Table P P H3 P P P"
    assert tags[3][1].startswith("CAUTION: ")
    rows = [cells for _, cells in tags[5][1]]
    assert rows[3] == [("TH", "Dry"), ("TH", "Lubricated")]
    assert (rows[5][0], rows[5][-1], len(rows)) == (("TH", "1/4"), ("TD", "9.3"), 30)
    assert "Threads are fully engaged." in tags[9][1]
    assert "Page 1" not in str(tags)


def test_the_catalogs_links_and_chart_are_told_in_words():
    run("build", "--catalog", "-f", "pdf")
    tags = str(structure(PdfReader("output/catalog.pdf")))
    assert re.search(r"'Waspaloy'.*\('Link', '6'\)", tags)
    assert re.search(r"'Nitronic 60'.*'Dry, K 0.18'.*'Figure', '4.0 for 1/4-20", tags)


def test_a_further_font_fills_in_for_missing_characters():
    customer = "株式会社 Acme " + "".join(map(chr, range(0x4E00, 0x4E90)))  # over one subset
    assert "templates/fonts/" in refused("build", "waspaloy", "--customer", customer)
    font = Path("/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf")
    outside(font.exists(), "Droid Sans Fallback")
    write("templates/fonts/damaged.otf", "no font")
    shutil.copy(font, "templates/fonts")
    run("build", "waspaloy", "-f", "pdf", "--customer", customer)
    [path] = Path("output").iterdir()
    assert customer.replace(" ", "") in text_of(path).replace(" ", "")
    assert page_validation.validate_pdf(str(path), profile="2a").is_compliant


def test_threads_give_the_same_bytes():
    table, customers = compute_table(load_material("waspaloy")), [chr(0x410 + n) for n in range(24)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            together = list(pool.map(lambda name: render(table, "pdf", customer=name), customers))
    finally:
        sys.setswitchinterval(interval)
    for name, data in list(zip(customers, together, strict=True))[::8]:
        assert (
            spawn("build", "waspaloy", "-f", "pdf", "--customer", name, "-o", name).returncode == 0
        )
        assert [path.read_bytes() for path in Path(name).iterdir()] == [data]


def test_rendering_changes_no_setting_of_reportlab():
    program = """
from reportlab import rl_config
from reportlab.pdfbase import pdfdoc, ttfonts
state = lambda: [dict(vars(each)) for each in (rl_config, ttfonts.TTFont, pdfdoc.PDFStream)]
before = state()
import generator
generator.render(generator.compute_table(generator.load_material("waspaloy")), "pdf")
print(state() == before)
"""
    assert spawn(command=[sys.executable, "-c", program]).stdout == "True\n"


def test_the_footer_is_an_artifact_of_its_own_kind():
    drawing = pdf("waspaloy").pages[0].get_contents().get_data()
    footer = re.search(rb"/Artifact<<(.*?)>>BDC(.*?)EMC", drawing, re.S)
    assert footer[1] == b"/Type/Pagination/Subtype/Footer"
    assert b"(Page 1 of 1)" in footer[2]


def font_with(characters, variable=False):
    """Liberation Sans, changed so that it has a glyph for just these characters.

    To pass for a variable font, its table `gasp`, which no reader here needs, is renamed `fvar`.
    """
    font = bytearray((ROOT / "templates/fonts/LiberationSans-Regular.ttf").read_bytes())
    codes = sorted(set(map(ord, characters)))
    groups = b"".join(struct.pack(">3L", code, code, 50) for code in codes)
    cmap = struct.pack(">4HL2H3L", 0, 1, 3, 10, 12, 12, 0, 16 + len(groups), 0, len(codes)) + groups
    struct.pack_into(">2L", font, font.index(b"cmap") + 8, len(font), len(cmap))
    if variable:
        font[font.index(b"gasp") : font.index(b"gasp") + 4] = b"fvar"
    return bytes(font + cmap)


@pytest.mark.parametrize(
    "name",
    ["भारत", "कमल", "ไทย", "ខមរ", "Acme q\u0303", "\u1100\u1100", "שלום"],
    ids=["Hindi", "Hindi without marks", "Thai", "Khmer", "mark", "Korean parts", "Hebrew"],
)
def test_text_that_would_be_drawn_wrongly_is_refused_though_a_font_has_it(name):
    write("templates/fonts/further.ttf", font_with(name + "株฿"))
    run("build", "waspaloy", "-f", "pdf", "--customer", "株 ฿ Cafe\u0301")
    message = refused("build", "waspaloy", "-f", "pdf", "--customer", name)
    assert re.search(r"the PDF font cannot print .*U\+.*Write it another way\.$", message)
    run("build", "waspaloy", "-f", "md", "--customer", name)


def test_a_joiner_is_refused_though_the_font_has_it():
    fonts = load_fonts(Templates.in_folder(Path("templates")))
    assert fonts.regular.face_for("\u200d")
    assert not fonts.can_print("a\u200db")


def test_a_variable_font_gets_a_warning():
    write("templates/fonts/static.ttf", font_with("株"))
    write("templates/fonts/damaged.ttf", "no font")
    write("templates/fonts/variable.ttf", font_with("株", variable=True))
    [warning] = run_json("check", "nitronic-60")["warnings"]
    assert warning["file"].endswith("variable.ttf")
    assert "is a variable font" in warning["message"]


def test_a_drawing_whose_last_byte_is_a_carriage_return_is_still_archival():
    table = compute_table(load_material("nitronic-60"), sizes="1/2-13")
    # The last byte is a sum of the drawing's bytes, and each of these names adds one more to it.
    names = ("B" * count + "A" * (256 - count) for count in range(256))
    files = (render(table, "pdf", customer=name) for name in names)
    data = next(each for each in files if re.search(rb"\r\r?\nendstream", each))
    assert page_validation.validate_pdf(str(write("a.pdf", data)), profile="2a").is_compliant

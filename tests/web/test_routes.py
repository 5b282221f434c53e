import re
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import quote

import pytest

from generator.datasheet.definitions.projects import find_project
from generator.web.app import create_app
from tests.running import FORMATS, correct_waspaloy, define, edit, refused, run, snapshot, write
from tests.web.serving import fetch, serving


def answer(client, **form):
    return client.get("/answer", query_string=form).json


@pytest.mark.parametrize("format", FORMATS)
def test_a_download_is_the_file_that_build_writes(client, format):
    asked = {"customer": "Müller & Co", "sizes": "1/2,M12", "units": "si", "preload": "50%"}
    options = [part for name, value in asked.items() for part in (f"--{name}", value)]
    run(
        "build", "waspaloy", "-f", format, *options, "--k", "A=0.2", "--k", "B=0.1", "--values-only"
    )
    [(name, data)] = snapshot("output").items()
    query = asked | {"k": ["A=0.2", "B=0.1"], "values_only": 1, "torque_unit": ""}
    reply = client.get(f"/sheet/waspaloy.{format}", query_string=query)
    assert reply.data == data
    assert quote(name) in reply.headers["Content-Disposition"]


@pytest.mark.parametrize(
    ("address", "code", "said"),
    [
        ("waspaloy.pdf?sizes=1/2-2", 400, "sizes: 1/2-2 is an impossible"),
        ("titanium-grade-2.pdf?sizes=2", 400, "sizes: we have no strength"),
        ("waspaloy.pdf?preload=200ksi", 400, "preload: a preload of 200 ksi is above"),
        ("waspaloy.pdf?k=0.15&units=cgs", 400, "units: unknown units"),
        ("waspaloy.pdf?customer=株", 400, "customer: the PDF font cannot print"),
        ("waspaloy.md?customer=" + "x" * 401, 400, "customer: has 401 characters"),
        ("waspaloy.md?customer=a%00b", 400, "customer: holds the unprintable"),
        ("waspaloy.md?values_only=maybe", 400, "values_only: "),
        ("waspaloy.md?size=1/2", 400, "size: is not part of a request"),
        ("waspaloy.docx", 404, "no such format"),
        ("N07001.pdf", 404, "No material has the id"),
        ("waspaloy.toml.pdf", 404, "No material has the id"),
        ("drafts.pdf", 404, "No material has the id"),
        ("..%2Fmaterials%2Fwaspaloy.toml.pdf", 404, "not found"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_is_named(client, address, code, said):
    reply = client.get(f"/sheet/{address}")
    assert (reply.status_code, reply.mimetype) == (code, "text/plain")
    assert said in reply.text


def test_it_only_reads_and_allows_nothing_from_outside(client):
    before = snapshot()
    for path in ("/", "/page.js", "/page.css", "/answer?alloy=waspaloy", "/sheet/waspaloy.html"):
        policy = client.get(path).headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'")
        assert not re.search(r"unsafe|\*|http", policy)
        assert [client.open(path, method=m).status_code for m in ("POST", "PUT", "DELETE")] == [
            405
        ] * 3
    assert snapshot() == before


def test_a_sheet_holds_no_internal_note_and_no_markup_of_the_customers(client):
    page = client.get("/sheet/waspaloy.html?customer=<script>x</script>").text
    assert "&lt;script&gt;" in page
    assert not re.search("<script|Check ASTM", page)
    assert "Check ASTM" in answer(client, alloy="waspaloy")["cautions"][-1]


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("materials/waspaloy.toml", "0.22", "0.2.2", r"materials.waspaloy.toml:14: not valid"),
        ("materials/waspaloy.toml", '"160 ksi"', '"160"', r"materials.waspaloy.toml:7: yield"),
        (
            "materials/approved/waspaloy.toml",
            "4579.2, ",
            "",
            r"materials.approved.waspaloy.toml:22",
        ),
        ("templates/sheet.html.j2", "{{ name }}", "{{ nmae }}", r"templates.sheet.html.j2:\d+: "),
        ("templates/brand.toml", "# logo", "logo", r"templates.brand.toml:6: logo: templates.logo"),
    ],
)
def test_a_broken_file_is_named_and_leaves_no_figures_on_offer(
    client, monkeypatch, file, old, new, said
):
    assert answer(client, alloy="waspaloy")["links"]
    edit(file, old, new)
    monkeypatch.chdir("quotes")
    reply, state = client.get("/sheet/waspaloy.html"), answer(client, alloy="waspaloy")
    assert (reply.status_code, state["links"], client.get("/").status_code) == (409, {}, 200)
    assert re.match(said, reply.text)
    assert re.match(said, state["broken"][0])
    assert bool(answer(client, alloy="nitronic 60")["links"]) == file.startswith("materials")


def test_a_download_follows_every_change_of_the_project(client):
    def sheet(id):
        reply = client.get(f"/sheet/{id}.md")
        return reply.text if reply.status_code == 200 else reply.status_code

    assert "Revision 1" in sheet("waspaloy")
    correct_waspaloy()
    assert "Revision 2" in sheet("waspaloy")
    assert "DRAFT" in sheet("a286")
    define("a286", name="Moved up")
    assert "Moved up" in sheet("a286")
    write("materials/list.csv", "name,standard,yield (ksi),k dry\nWaspaloy,X,90,0.2")
    Path("materials/330-stainless.toml").unlink()
    assert (sheet("waspaloy"), sheet("330-stainless")) == (409, 404)


def test_the_answer_offers_approved_alloys_first_and_never_chooses_among_several(client):
    assert [each["approved"] for each in answer(client)["alloys"]] == [True] * 5 + [False] * 17
    several = answer(client, alloy="inconel")
    assert (len(several["alloys"]), several["links"]) == (3, {})
    assert answer(client, alloy="waspalloy")["alloys"] == [{"label": "Waspaloy", "approved": True}]
    assert "no sheet for" in answer(client, alloy="2507 duplex")["mistakes"]["alloy"]


@pytest.mark.parametrize(
    ("form", "why"),
    [
        ({"alloy": "718"}, "no engineer has approved this alloy"),
        ({"alloy": "S21800", "size": ["1/2-13", "M12x1.75"]}, "not approved: M12x1.75"),
        ({"alloy": "S21800", "k_name": "Wax", "k_value": "0,1"}, "the customer's own K"),
        ({"alloy": "S21800", "preload": "50% of yield"}, "the customer's own preload"),
    ],
)
def test_the_answer_says_why_a_sheet_is_a_draft(client, form, why):
    assert re.search(f"is a draft: .*{why}", answer(client, **form)["status"])


@pytest.mark.parametrize(
    ("typed", "ours", "other"),
    [("17-4", "17-4 PH H900", "H1150"), ("Monel", "Monel K-500", "Monel 400")],
)
def test_the_answer_asks_where_a_name_could_mean_another_grade(client, typed, ours, other):
    asked = answer(client, alloy=typed)
    assert (asked["links"], [each["label"] for each in asked["alloys"]]) == ({}, [ours])
    assert other in asked["mistakes"]["alloy"]
    assert answer(client, alloy=ours)["links"]


def test_a_name_that_only_the_pdf_lacks_still_gives_a_workbook(client):
    state = answer(client, alloy="waspaloy", customer="株")
    assert (set(state["links"]), list(state["mistakes"])) == ({"html", "xlsx"}, ["customer"])


def test_a_real_server_checks_the_host_and_gives_many_downloads_the_same_bytes():
    run("build", "waspaloy", "-f", "pdf,xlsx")
    with serving() as (address, _), ThreadPoolExecutor(8) as pool:
        names = list(snapshot("output")) * 12
        files = pool.map(lambda name: (name, fetch(address, f"/sheet/{name}")[2]), names)
        assert set(files) == set(snapshot("output").items())
        hosts = "localhost:1", "[::1]", "shop.example", "localhost.example"
        assert [fetch(address, "/", Host=host)[0] for host in hosts] == [200, 200, 400, 400]


def test_another_host_is_said_to_have_no_login(project):
    with serving("--host", "0.0.0.0") as (address, server):
        assert "no login" in server.stderr.readline()
        hosts = socket.gethostname(), "shop.example"
        assert [fetch(address, "/", Host=host)[0] for host in hosts] == [200, 400]


def test_no_figure_is_served_while_the_materials_are_away(client):
    correct_waspaloy()
    paths = "/sheet/waspaloy.md", "/answer?alloy=waspaloy", "/order.md?text=1/2-13+Waspaloy"
    edit("materials/waspaloy.toml", "caution =", "# caution =")
    Path("materials").rename("away")
    assert [client.get(path).status_code for path in paths] == [503] * 3
    assert client.post("/items").status_code == 503
    assert client.get("/").status_code == 200
    Path("away").rename("materials")
    assert all("Revision 2" in client.get(path).text for path in paths)


def test_the_packaged_figures_give_way_to_a_project_for_good():
    client = create_app(find_project(), lambda host: True).test_client()
    assert "figures that came with torquesheet" in client.get("/").text
    run("init")
    correct_waspaloy()
    assert "Revision 2" in client.get("/sheet/waspaloy.md").text
    Path("materials").rename("away")
    assert client.get("/sheet/waspaloy.md").status_code == 503


def test_a_refused_method_is_told_the_allowed_ones(client):
    assert "GET" in client.post("/sheet/waspaloy.pdf").headers["Allow"]
    assert "POST" in client.put("/order.pdf").headers["Allow"]


def test_the_answer_doubts_a_strength(client):
    assert "110 ksi yield" in answer(client, alloy="waspaloy")["cautions"][1]
    assert answer(client, alloy="nitronic-60")["cautions"] == []


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "in use" in refused("serve", "--port", taken.getsockname()[1])


@pytest.mark.parametrize(
    ("pasted", "sizes"),
    {
        "1/2-13 or 1/2-20": "1/2",
        "1/2-13, 5/8-11, and M16.": "1/2-13,5/8-11,M16",
        "- 100 pcs 1/2-13 x 2\n(4) 5/8 NC x 3 hex bolts\n4x M16": "1/2-13,5/8-11,M16",
        "1/2-13 x 2, qty 100; 3/4-10 x 3 studs (8 ea) ": "1/2-13,3/4-10",
        "5/8-11 & 3/4-10": "5/8-11,3/4-10",
        "1/2-13 x 1, 1-1/4, 1-1/2": "1/2-13",
        "1\t1/2-20 x 1-1/2": "1/2-20",
        "1 and 1/4": None,
        "1/2" + " " * 30_000 + "x": None,
    }.items(),
    ids=lambda value: str(value)[:30],
)
def test_sizes_as_an_email_has_them(client, pasted, sizes):
    def sheet(sizes):
        return client.get("/sheet/waspaloy.md", query_string={"sizes": sizes})

    assert sheet(pasted).status_code == (200 if sizes else 400)
    assert not sizes or sheet(pasted).text == sheet(sizes).text

"""The `order` command. How an order is read, and how a schedule looks, are tested elsewhere."""

import json
import shutil
from pathlib import Path

import pytest

from tests.orders.files import PO, as_email, as_pdf, as_workbook
from tests.reading import text_of
from tests.running import (
    ALL,
    DEFAULT_FORMATS,
    FORMATS,
    ROOT,
    correct_waspaloy,
    define,
    refused,
    run,
    run_json,
    snapshot,
    spawn,
    write,
)

NITRONIC = "50 pcs 1/2-13 x 2 Nitronic 60"
UNCLEAR = "5/8-11 x 2 17-4 PH"


def order(*lines):
    return write("order.txt", "\n".join(lines))


def test_json_gives_the_published_torques_and_writes_nothing():
    [item] = run_json("order", order(NITRONIC), "--passes", "30,70,100")
    expected = {
        "text": NITRONIC,
        "id": "nitronic-60",
        "size": "1/2-13",
        "torques": {"Dry": 36.7, "Lubricated": 26.5},
        "passes": {"Dry": [11.0, 25.7, 36.7], "Lubricated": [8.0, 18.6, 26.5]},
        "questions": [],
        "notes": [],
        "unread": [],
        "item": None,
        "part": None,
        "unit": "ft-lbf",
        "status": "approved",
        "revision": 1,
        "lubricants": {"Lubricated": "molybdenum disulfide anti-seize"},
    }
    assert {key: item[key] for key in expected} == expected
    assert list(snapshot()) == ["order.txt"]


def test_an_open_question_gives_no_torque_and_exits_1_but_the_schedule_is_written():
    answered, asked = run_json("order", order(NITRONIC, UNCLEAR), code=1)
    assert (answered["passes"], asked["torques"], asked["status"]) == ({}, {}, None)
    said = run("order", "order.txt", code=1).stdout
    assert "36.7 ft-lbf  Dry" in said
    assert asked["questions"][0] in said
    assert sorted(name.rpartition(".")[2] for name in snapshot("output")) == sorted(DEFAULT_FORMATS)


@pytest.mark.parametrize(
    ("line", "code"), [(UNCLEAR, 1), ("Dear Sir,", 1), ("100 flat washers 1/2 2205", 0)]
)
def test_with_nothing_to_answer_no_file_is_written(line, code):
    run("order", order(line), code=code)
    assert not Path("output").exists()


def test_each_size_has_its_own_status_and_a_cautioned_alloy_no_torque():
    items = run_json("order", order("1/2-13 2205", "M16 x 60 2205", "1/2-13 Waspaloy"), code=1)
    assert [(each["status"], each["revision"]) for each in items[:2]] == [
        ("approved", 1),
        ("draft", None),
    ]
    assert not items[2]["torques"]
    assert "carries this caution" in str(items[2]["questions"])
    assert "110 ksi" in items[2]["caution"]


@pytest.mark.parametrize(
    ("options", "torques", "status"),
    [
        (["--torque-unit", "N-m"], {"Dry": 49.8, "Lubricated": 36.0}, "approved"),
        (["--k", "Paste=0.09"], {"Paste": 18.4}, "draft"),
        (["--preload", "50%"], {"Dry": 26.6, "Lubricated": 19.2}, "draft"),
    ],
)
def test_options_change_the_torques(options, torques, status):
    [item] = run_json("order", order(NITRONIC), *options)
    assert (item["torques"], item["status"]) == (torques, status)


def test_one_schedule_has_one_unit_and_names_a_lubricant_only_where_it_holds():
    define("a", name="Zeron 100", units="si", lubricant="moly paste", k="Moly = 0.1\nOiled = 0.15")
    define("b", name="Ferralium 255")
    items = run_json("order", order("1/2-13 Zeron 100", "1/2-13 Ferralium 255"))
    assert {each["unit"] for each in items} == {"N·m"}
    assert [each["lubricants"] for each in items] == [{}, {"Lubricated": "lubricant not stated"}]


def test_the_same_order_gives_the_same_files_and_another_order_gives_others():
    run("order", order(NITRONIC), *ALL, "--customer", "Acme")
    first = snapshot("output")
    write("order.txt", f"{NITRONIC}\r\n".encode("utf-16"))
    run("order", "order.txt", *ALL, "--customer", "Acme", "-o", "again")
    assert snapshot("again") == first
    assert all(name.startswith("schedule-for-acme-") for name in first)
    for other in (["--passes", "50,100"], ["--torque-unit", "in-lbf"], ["--k", "A=0.1"]):
        run("order", "order.txt", *ALL, "--customer", "Acme", *other)
    run("order", order("51 pcs 1/2-13 x 2 Nitronic 60"), *ALL, "--customer", "Acme")
    assert len(snapshot("output")) == 5 * len(first)


def test_no_torque_comes_before_the_check():
    path = order(f"{NITRONIC} with Molyshield", "3/4-10 2205", "They run at 900 °F.")
    said = run("order", path, code=1)
    assert "Read as: 50 pcs, 1/2-13 x 2 in, Nitronic 60" in said.stdout
    assert "   Molyshield\n   They run at 900 °F." in said.stdout
    assert "what our sheets exclude: 900 °F" in said.stdout
    assert ("ft-lbf" in said.stdout, "add --checked" in said.stderr) == (False, True)
    assert not Path("output").exists()
    [before, _], [after, _] = run_json("order", path, code=1), run_json("order", path, "--checked")
    assert before.keys() == after.keys()
    assert (before["torques"], before["unread"]) == ({}, ["Molyshield", "They run at 900 °F."])
    assert (after["torques"]["Dry"], after["unread"]) == (36.7, [])


@pytest.mark.parametrize(
    "name", ["po.pdf", "po.xlsx", "po.html", "po.eml", "page.txt"], ids=lambda name: name
)
def test_a_document_needs_the_check_even_if_all_of_its_text_is_read(name):
    content = {
        "po.pdf": as_pdf([[NITRONIC]]),
        "po.xlsx": as_workbook([[NITRONIC]]),
        "po.eml": as_email(NITRONIC),
    }
    path = write(name, content.get(name, f"<p>{NITRONIC}</p>"))
    [item] = run_json("order", path, code=1)
    assert (item["id"], item["torques"]) == ("nitronic-60", {})
    assert run_json("order", path, "--checked")[0]["torques"]["Dry"] == 36.7


def test_the_json_repeats_only_so_much_unread_text():
    [item] = run_json("order", order(NITRONIC, *["Hello " * 100] * 80), code=1)
    assert (len(item["unread"]), len(item["unread"][0])) == (51, 200)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    "text",
    [
        f"{NITRONIC} (margin 35%, they pay late)\n{UNCLEAR}, margin 35%\nThey pay late.",
        "Size,Alloy,Finish,Margin per line,Price per part\n1/2-13,2205,,35%,7.77\n"
        "1-8,they pay late,margin,35%,7.77",
    ],
    ids=["prose", "columns"],
)
def test_a_schedule_prints_nothing_of_the_order_but_its_items(text, format):
    run("order", order(text), "-f", format, "--checked", code=1)
    printed = text_of(*Path("output").iterdir()).lower()
    assert "not covered" in printed
    assert not [words for words in ("margin", "35%", "pay late", "7.77") if words in printed]


def test_the_templates_that_1_3_copied_still_make_a_schedule():
    shutil.copytree(ROOT / "tests/data/released-templates/b66d1e2", "templates")
    run("order", order(NITRONIC, UNCLEAR), *ALL, code=1)
    for path in Path("output").iterdir():
        assert "50 pcs, 1/2-13 x 2 in, Nitronic 60" in text_of(path)
    assert len(snapshot("output")) == len(FORMATS)


@pytest.mark.parametrize("format", FORMATS)
def test_a_schedule_speaks_the_customers_language(format):
    options = "--reference", "PO =4471", "--preload", "50%", "--k", "Paste=0.09", "--checked"
    run("order", write("po.pdf", as_pdf(PO)), "-f", format, *options)
    text = text_of(*Path("output").iterdir())
    chosen = "Preload chosen by the customer: 50% of yield K chosen by the customer: Paste 0.09"
    assert text.index(f"Reference: PO =4471 {chosen}") < text.index("As ordered")
    assert "20 12 pcs, 3/4-10 x 4 in, 2205 Duplex, part AB-4402 2205 Duplex" in text
    assert not any(price in text for row in PO[1:] for price in row[-2:])


def test_an_attachment_that_was_not_read_is_named():
    path = write("mail.eml", as_email(NITRONIC, scan_png=b"\x89PNG"))
    said = run("order", path, "--checked", "--json").stderr
    assert "mail.eml: warning: not read: scan.png is a scan" in said


def test_passes_must_end_at_the_full_torque():
    assert "End with 100" in run("order", order(NITRONIC), "--passes", "30,70", code=1).stderr


def test_an_order_on_stdin():
    done = spawn("order", "-", "--json", input=NITRONIC)
    assert json.loads(done.stdout)[0]["id"] == "nitronic-60"


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        ("x" * 200_001, [], "200 kB"),
        ("x" * 2_000_000, [], "200 kB"),
        ("1/2-13 2205\n" * 2001, [], "2,000"),
        (b"%PDF-1.7", [], "is not a readable PDF"),
        (NITRONIC, ["--passes", "70,30"], "--passes: "),
        (NITRONIC, ["--passes", "50,110"], "--passes: "),
        (NITRONIC, ["--passes", ","], "--passes: "),
    ],
    ids=lambda value: str(value)[:20].encode("ascii", "replace").decode(),
)
def test_bad_input_is_named_and_nothing_is_written(content, options, said):
    assert said in refused("order", write("order.txt", content), *options)
    assert not Path("output").exists()


def test_a_schedule_counts_as_outdated_after_a_correction(settled_waspaloy):
    run("order", order("1/2-13 Waspaloy"), "-f", "md")
    [path] = Path("output").iterdir()
    assert "143.6" in text_of(path)
    correct_waspaloy(110)
    run("build", "waspaloy", "-f", "md")
    assert (path.exists(), Path("output/superseded", path.name).exists()) == (False, True)


def test_an_alloy_that_a_broken_file_may_hold_is_not_said_to_have_no_sheet():
    run("init")
    with Path("materials/waspaloy.toml").open("a") as file:
        file.write("[[[")
    ours, other = run_json("order", order("1/2-13 N07001", "1/2-13 S32750"), code=1)
    assert "needs a correction by our engineer" in ours["questions"][0]
    assert "We have no sheet" in other["questions"][0]

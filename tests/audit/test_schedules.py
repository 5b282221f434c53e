"""A schedule that comes back: its tables are compared too, but for the words of the order."""

import re
from pathlib import Path

import openpyxl
import pytest

from tests.engines import convert
from tests.reading import cells_where
from tests.running import ALL, FORMATS, correct_waspaloy, edit, refused, run, run_json, write

pytestmark = pytest.mark.usefixtures("small_project")

ORDER = "50 pcs 1/2-13 x 2 Nitronic 60 void draft\n8 ea 3/4 x 4 Waspaloy studs\n"
NOT_COMPARED = (
    "the schedule: not compared: the customer's own words, and our notes and questions about them"
)
QUESTION = "Min Yield Strength (σy) 55.0 KSI in² lbf lbf ft-lbf | 4 x 1/4-20 Nitronic 60\n"


def schedule(format, order=ORDER, *options, code=0):
    options = "--checked", "--passes", "30,100", *options
    run("order", write("order.txt", order), "-f", format, *options, code=code)
    return next(Path("output").iterdir())


def statuses(file, code=1):
    return {each["name"]: each["status"] for each in run_json("verify", file, code=code)}


@pytest.mark.parametrize("order", [ORDER, ORDER * 30], ids=["short", "long"])
def test_an_untouched_schedule_is_current_whatever_the_customer_wrote(order):
    schedule(ALL[1], order + QUESTION, "--customer", "Void Pumps", "--torque-unit", "N-m", code=1)
    found = run_json("verify", "output")
    told = [(x["status"], x["remarks"], x["other_parts"], x["other_caution"]) for x in found]
    assert told == [("current", [], [NOT_COMPARED], None)] * 2 * len(FORMATS)


@pytest.mark.parametrize("format", FORMATS)
def test_a_draft_item_and_a_correction_concern_only_their_alloys(format):
    path = schedule(format, f"{ORDER}20 x 1-8 A286 hex bolts")
    correct_waspaloy(110)
    expected = {"Nitronic 60": "current", "Waspaloy": "superseded", "A286": "not approved"}
    assert statuses(path) == expected
    assert f"{path.name}: warning: is outdated" in run("build", "-f", "md").stderr


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('>36.7</td><td class="pass"', '>37.7</td><td class="pass"'),
        (">11.0<", ">12.0<"),
        (">11.0<", "><"),
        ('"K">0.18', '"K">0.19'),
        (">1/2-13<", ">1/2-20<"),
        (">1/2-13<", ">M12x1.75<"),
        ('alloy">Waspaloy', 'alloy">Nitronic 60'),
        ('status">Revision 1', 'status">Revision 2'),
        ('status">Revision 1', 'status">DRAFT'),
        ("Lubricated: molybdenum disulfide anti-seize", "Lubricated: wax"),
        ("Lubricated: molybdenum disulfide anti-seize", "Lubricated"),
        ("<span>(ft-lbf)", "<span>(in-lbf)"),
        ("Pass 1: 30% <", "Pass 1: 40% <"),
        ("<h2>Torque Schedule</h2>", "<h2>Torque Schedule</h2><p>VOID</p>"),
    ],
)
def test_an_edit_of_the_first_table(old, new):
    edit(path := schedule("html"), old, new)
    assert statuses(path)["Nitronic 60"] == "not approved"


def test_a_row_whose_alloy_has_no_sheet():
    edit(path := schedule("md"), "| Waspaloy  ", "| Inconel 718")
    assert "added: 2 Inconel 718 3/4-10" in run("verify", path, code=1).stdout


def test_a_caution_in_the_first_table_that_is_not_todays():
    edit(path := schedule("md"), "– CAUTION:** The 160", "– CAUTION:** Void. The 160")
    assert "not today's: \"Void. The 160" in run("verify", path).stdout


def test_a_workbook_that_was_printed_or_edited():
    path = schedule("xlsx", ORDER, "--customer", "Acme")
    assert set(statuses(convert(path, "pdf"), code=0).values()) == {"current"}
    book = openpyxl.load_workbook(convert(path, "xlsx"), data_only=True)
    cells_where(book.worksheets[0], lambda cell: cell.value == 0.18)[0].offset(0, 1).value = 40
    book.save("held.xlsx")
    assert statuses("held.xlsx") == {"Nitronic 60": "not approved", "Waspaloy": "current"}


def test_a_page_with_a_signed_revision_that_a_browser_has_printed(browser):
    correct_waspaloy(110)
    with browser.new_page() as tab:
        tab.goto(schedule("html").absolute().as_uri())
        tab.pdf(path="held.pdf", display_header_footer=True)
    found = run_json("verify", "held.pdf")
    assert [(each["printed_revision"], each["remarks"]) for each in found] == [(1, []), (2, [])]


def test_a_schedules_sheets_are_excerpts():
    assert "is an excerpt for an order" in refused("import", schedule("pdf"), "--force")


@pytest.mark.parametrize("start", ["# ", "| Item"])
def test_a_first_table_without_its_sheets_is_not_passed_over_in_a_folder(start):
    text = schedule("md").read_text("utf-8")
    write("output/table.md", text[text.index(start) : text.index("\n---\n")])
    assert "table.md: not read" in run("verify", "output", code=1).stdout


def test_a_torque_that_was_typed_into_a_cell_that_is_not_compared():
    book = openpyxl.load_workbook(schedule("xlsx", ORDER + QUESTION, code=1), data_only=True)
    [head] = cells_where(book.worksheets[0], lambda cell: cell.value == "Why there is no torque")
    head.offset(1, 0).value = "Use 120 ft-lbf dry"
    book.save("held.xlsx")
    said = run("verify", "held.xlsx").stdout
    assert 'a cell that was not compared holds a torque: "Use 120 ft-lbf dry"' in said
    assert NOT_COMPARED in said


@pytest.mark.parametrize("contact", ["sales@example.com", "12 Mill Road"])
def test_the_contact_may_have_changed(contact):
    brand = Path("templates/brand.toml").read_text("utf-8")
    write("templates/brand.toml", f'contact = "{contact}, 555-010-1234"\n{brand}')
    schedule(ALL[1], ORDER * 30, "--reference", "PO 12.5")
    write("templates/brand.toml", f'contact = "Ask at the desk"\n{brand}')
    assert set(statuses("output", code=0).values()) == {"current"}


@pytest.mark.parametrize(
    ("pattern", "new"),
    [
        (r"\| +1 \|.*Lubricated.*\n", ""),
        (r"(\| +1 \|.*Dry.*\n)(.*\n)", r"\2\1"),
        (r"(\| +1 \|.*Dry.*\n)(.*\n)", ""),
        (r"(Each pass is.*\n)", r"\1\n\1"),
        (r"## Torque Schedule", "## Bolting Plan"),
        (r"Each pass is.*\n", ""),
        (r"Check that each item.*\n", ""),
        (r"(?=Each pass is)", "Oil every thread.\n\n"),
    ],
)
def test_what_is_missing_or_added_around_the_rows(pattern, new):
    path = schedule("md")
    write(path, re.sub(pattern, new, path.read_text("utf-8"), count=1))
    assert statuses(path)["Nitronic 60"] == "not approved"


def edited_workbook(path, change, tab=None):
    book = openpyxl.load_workbook(path, data_only=True)
    change(book[tab] if tab else book.worksheets[0])
    book.save("held.xlsx")
    return run_json("verify", "held.xlsx", code=1)[0]


def hide_the_last_column(tab):
    dimensions = tab.column_dimensions[openpyxl.utils.get_column_letter(tab.max_column)]
    dimensions.min = dimensions.max = tab.max_column
    dimensions.hidden = True


def test_a_hidden_pass_is_missing():
    [change] = edited_workbook(schedule("xlsx"), hide_the_last_column)["inputs"]
    assert change["old"] is None and change["new"].startswith("Pass 2: 100%")


def test_a_head_of_the_catalog_that_repeats_another():
    def relabel(tab):
        cells_where(tab, lambda cell: cell.value == "Torque (ft-lbf)")[0].value = "Torque (N·m)"

    run("build", "nitronic-60", "--catalog", "-f", "xlsx")
    [change] = edited_workbook("output/catalog.xlsx", relabel, "All rows")["inputs"]
    assert change["old"] == "Torque (N·m)"


def test_a_row_that_was_given_to_another_item_is_named_with_its_table():
    path = schedule("md")
    write(path, path.read_text("utf-8").replace("|    1 |", "|    2 |", 1))
    found = run_json("verify", path, code=1)[0]
    assert "the schedule does not agree with that revision" in found["reasons"]


@pytest.mark.parametrize(
    "words",
    [
        "120 foot pounds",
        "160 newton metres",
        "tighten to 120",
        "torque nuts 120",
        "Torque Value 120",
    ],
)
def test_a_torque_in_the_customers_name_is_quoted(words):
    said = run("verify", schedule("md", ORDER, "--customer", f"Acme, {words}")).stdout
    assert f'holds a torque: "Acme, {words}"' in said


def test_a_customer_that_is_named_after_torque_is_not_quoted():
    said = run("verify", schedule("md", ORDER, "--customer", "Torque Systems 2000")).stdout
    assert "holds a torque" not in said


def test_a_heading_that_has_lost_its_items_without_a_torque():
    path = schedule("md", ORDER + "4 x 5/8-11 17-4", code=1)
    write(path, re.sub(r"\| +3 \|.*\n", "", path.read_text("utf-8")))
    assert "added: Not covered" in run("verify", path, code=1).stdout


def test_a_printed_line_of_the_order_whose_end_is_a_number_on_a_line_of_its_own(browser):
    order = "Item\tPart\tDescription\tQty\n"
    order += "".join(f"{n}\tPN-{'7' * n}\t1/2-13 x 2 Nitronic 60\t262\n" for n in range(1, 13))
    with browser.new_page() as tab:
        tab.goto(schedule("html", order).absolute().as_uri())
        tab.pdf(path="held.pdf")
    assert statuses("held.pdf", code=0) == {"Nitronic 60": "current"}

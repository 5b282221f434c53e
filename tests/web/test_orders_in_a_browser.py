"""The form for an order in real Chromium."""

import re
from pathlib import Path

import pytest

from tests.browsing import DESK, PHONE, violations
from tests.orders.files import PO, as_html, as_pdf, as_workbook
from tests.reading import text_of
from tests.running import run, snapshot, write

ORDER = "Hello,\n50 pcs 1/2-13 x 2 Nitronic 60 <&>\n5/8-11 x 2 17-4 PH\n3/4-10 x 4 Waspaloy"
UNREAD = "12 pcs 3/4-10 x 3 studs 2205 with Molyshield"


@pytest.fixture
def box(page, address):
    page.goto(address)
    return page.get_by_label("Or paste the order")


def item(page, index=0):
    return page.locator(".item").nth(index)


def cell(page, name, row=1):
    return page.get_by_label(f"{name} of row {row}", exact=True)


def tick(page):
    return page.get_by_label("The table agrees with the order")


def customer(page):
    return page.get_by_label("Customer").locator("visible=true")


def click(page, name):
    page.get_by_role("button", name=name).click()


def downloaded(page, label="Download Excel"):
    with page.expect_download() as download:
        click(page, label)
    path = Path("downloads", download.value.suggested_filename)
    download.value.save_as(path)
    return path


def paste(page, box, **kinds):
    """Paste as the keyboard does, with these kinds of text on the clipboard."""
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate(
        """(kinds) => navigator.clipboard.write([new ClipboardItem(Object.fromEntries(
            Object.entries(kinds).map(([kind, text]) =>
                [`text/${kind}`, new Blob([text], {type: `text/${kind}`})])))])""",
        kinds,
    )
    box.press("Control+a")
    box.press("Control+v")


def test_ticked_alloys_and_sizes_make_a_workbook_with_no_text(page, expect, box):
    for name in ("330 Stainless", "1/2-13", "3/4-10", "2205 Duplex", "3/8-16", "1-8"):
        page.get_by_role("checkbox", name=name, exact=True).check()
    page.get_by_role("checkbox", name="1-8", exact=True).uncheck()
    expect(page.get_by_role("status")).to_have_text("6 of 6 items answered.")
    expect(tick(page)).to_be_hidden()
    printed = re.findall(r"\d (\S+), (2205|330)", text_of(downloaded(page)))
    sizes = "3/8-16", "1/2-13", "3/4-10"
    assert list(dict.fromkeys(printed)) == [
        (size, alloy) for alloy in ("2205", "330") for size in sizes
    ]


def test_from_a_pasted_order_to_the_files_that_the_command_writes(page, expect, box):
    box.fill(ORDER)
    customer(page).fill("Acme")
    page.get_by_label("Reference").fill("PO 7")
    page.get_by_label("Passes").fill("50/100")
    tick(page).check()
    expect(page.locator("#marks")).to_have_text(ORDER)
    expect(item(page)).to_contain_text("18.4 / 36.7")
    expect(item(page, 2)).to_contain_text("carries this caution")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    click(page, "Copy the questions")
    expect(page.locator("#copied")).to_contain_text("Copied")
    assert "Item 2: 5/8-11 x 2 in, 17-4 PH" in page.evaluate("navigator.clipboard.readText()")
    downloads = []
    page.on("download", downloads.append)
    page.evaluate(
        "document.querySelectorAll('button[data-format]').forEach((each) => each.click())"
    )
    while len(downloads) < 2:
        page.wait_for_event("download")
    for each in downloads:
        each.save_as(f"downloads/{each.suggested_filename}")
    options = "--customer", "Acme", "--passes", "50,100", "--reference", "PO 7"
    run("order", write("order.txt", ORDER), "-f", "pdf,xlsx", "--checked", *options, code=1)
    assert snapshot("downloads") == snapshot("output")
    Path("materials").rename("away")
    expect(page.get_by_role("status")).to_contain_text("cannot be reached")
    expect(page.locator(".torques")).to_have_count(0)
    assert box.input_value() == ORDER


def test_torques_and_downloads_follow_the_tick_which_goes_when_the_text_changes(page, expect, box):
    box.fill(f"{UNREAD}\nThey run at 900 °F.")
    expect(page.get_by_role("status")).to_contain_text("no torque until")
    expect(page.locator("#marks .read")).to_have_text("12 pcs 3/4-10 x 3 studs 2205 with")
    expect(page.locator("#marks .term")).to_have_text("900 °F")
    expect(page.locator(".torques")).to_have_count(0)
    expect(page.get_by_role("button", name="Download PDF")).to_be_disabled()
    tick(page).check()
    expect(item(page)).to_have_class("item good")
    assert "Molyshield" not in text_of(downloaded(page))
    box.press_sequentially("2")
    expect(tick(page)).not_to_be_checked()
    expect(page.locator(".torques")).to_have_count(0)


def test_what_a_person_has_set_stays_until_the_text_is_read_again(page, expect, box):
    box.fill("1 1/4 x 5 studs, 2205")
    click(page, "1 1/4-7")
    expect(item(page)).to_contain_text("814.9")
    box.press_sequentially("\nAlso 3/4-10 2205", delay=30)
    expect(page.locator("#text-is-newer")).to_be_visible()
    expect(page.get_by_role("status")).to_contain_text("1 item, with no torque until")
    expect(cell(page, "Size")).to_have_value("1 1/4-7")
    click(page, "Read the text again")
    expect(page.locator(".item")).to_have_count(2)
    expect(cell(page, "Size")).to_have_value("1 1/4")


def test_a_question_may_not_apply_and_one_alloy_goes_to_the_rows_that_lack_one(page, expect, box):
    box.fill("1/2-13 x 2 PTFE coated\n3/4-10 x 3 2205\n3/8-16 x 1")
    page.get_by_label("An alloy for the rows").click()
    page.keyboard.type("330", delay=200)
    click(page, "Give it to the rows")
    click(page, "Does not apply")
    expect(page.get_by_role("status")).to_have_text("3 of 3 items answered.")
    assert [cell(page, "Alloy", row).input_value() for row in (1, 2, 3)] == [
        "330",
        "2205 Duplex",
        "330",
    ]
    click(page, "Ask about “PTFE” again")
    expect(item(page)).to_contain_text("Which coating")


def test_rows_are_changed_removed_and_added_and_survive_a_reload(page, expect, box):
    box.fill("50 pcs 1/2-13 x 2 Nitronic 60\n3/4-10 x 4 2205")
    customer(page).fill("Acme")
    cell(page, "Quantity").fill("1,000")
    page.keyboard.press("Tab")
    expect(cell(page, "Size")).to_be_focused()
    cell(page, "Alloy").fill("Inconel 625")
    click(page, "Remove row 2")
    click(page, "Add a row")
    page.keyboard.type("3/4-10 x 8")
    cell(page, "Alloy", 2).fill("330")
    expect(item(page, 1)).to_contain_text("a length of 8 in")
    cell(page, "Size", 2).fill("3/4-10")
    page.reload()  # with the cursor still in the cell
    expect(item(page, 1)).to_contain_text("95.1")
    text = text_of(downloaded(page))
    assert "1,000 pcs, 1/2-13 x 2 in, Inconel 625" in text
    assert ("Prepared for Acme" in text, "2205" in text) == (True, False)


def test_the_order_and_a_sheet_each_keep_their_own_customer_and_k(page, expect, box, address):
    box.fill("1/2-13 2205")
    customer(page).fill("Acme")
    page.locator("#order summary").click()
    page.locator("#order [name=k_name]").fill("Paste")
    page.locator("#order [name=k_value]").fill("0.1")
    page.goto(f"{address}?alloy=waspaloy&customer=Other")
    expect(customer(page)).to_have_value("Other")
    expect(page.locator("#request [name=k_name]")).to_have_value("")
    click(page, "An order")
    expect(customer(page)).to_have_value("Acme")
    expect(page.locator("#order summary")).to_have_text("Their own K or preload: Paste, 0.1")
    expect(item(page)).to_contain_text("DRAFT")
    click(page, "New order")
    expect(page.locator(".item")).to_have_count(0)
    assert box.input_value() + customer(page).input_value() == ""


def test_a_failed_download_is_told_in_place(page, expect, box):
    box.fill(UNREAD)
    tick(page).check()
    page.route("**/order.pdf", lambda route: route.abort())
    click(page, "Download PDF")
    expect(page.locator("#order-download")).to_contain_text("The download failed")
    assert box.input_value() == UNREAD


def test_no_torque_stays_beside_new_text_while_the_server_is_slow(page, expect, box):
    box.fill("1/2-13 Nitronic 60")
    expect(page.get_by_text("36.7 ft-lbf")).to_be_visible()
    page.route("**/proposal", lambda route: None)
    box.fill("3/4-10 2205")
    assert page.get_by_text("36.7 ft-lbf").is_hidden()
    expect(page.get_by_role("status")).to_contain_text("no torque until")
    assert page.get_by_text("36.7 ft-lbf").is_hidden()
    assert "good" not in page.locator("#order-status").get_attribute("class")


def test_a_copied_table_keeps_its_cells(page, expect, box):
    rows = [["Qty", "Size", "Pitch", "Material"], ["24", "M16", "1.5", "Nitronic 60"]]
    paste(page, box, html=as_html(rows), plain="\n\n".join(rows[0] + rows[1]))
    expect(cell(page, "Size")).to_have_value("M16x1.5")
    expect(tick(page)).to_be_visible()


def test_a_documents_text_that_is_brought_back_by_undo_still_needs_the_check(page, expect, box):
    page.locator("#order-file").set_input_files(write("po.html", "<p>1/2-13 2205</p>"))
    expect(tick(page)).to_be_visible()
    click(page, "New order")
    box.press("Control+z")
    expect(page.get_by_role("status")).to_contain_text("1 item, with no torque until")


def test_on_a_phone_a_paste_brings_the_result_into_view(page, expect, box):
    page.set_viewport_size(PHONE)
    paste(page, box, plain="Hello,\n" * 60 + "1/2-13 2205")
    expect(cell(page, "Size")).to_be_in_viewport()


def test_a_file_is_opened_by_the_button_or_a_drop_and_begins_a_new_order(page, expect, box):
    with page.expect_file_chooser() as chooser:
        click(page, "Open a file")
    chooser.value.set_files(write("po.pdf", as_pdf(PO)))
    expect(cell(page, "Item", 3)).to_have_value("30")
    customer(page).fill("Acme")
    tick(page).check()
    text = box.input_value()
    drop = """([bytes, name]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        dispatchEvent(new DragEvent("drop", {dataTransfer}));
    }"""
    page.evaluate(drop, [list(b"\x89PNG"), "scan.png"])
    expect(page.locator("#opened")).to_contain_text("scan.png is a scan or a picture")
    assert box.input_value() == text
    page.locator("#order-file").set_input_files(write("big.pdf", bytes(25 * 2**20)))
    expect(page.locator("#opened")).to_contain_text("big.pdf is over the limit of 20 MB")
    page.evaluate(drop, [list(as_workbook(PO[:2])), "po.xlsx"])
    expect(page.locator(".item")).to_have_count(1)
    expect(customer(page)).to_have_value("")
    expect(tick(page)).not_to_be_checked()


@pytest.mark.parametrize("size", [DESK, PHONE], ids=["desk", "phone"])
def test_the_keyboard_goes_from_a_text_to_its_schedule(page, expect, box, size):
    def press(control, key):
        for _ in range(60):
            if control.evaluate("control => control === document.activeElement"):
                return page.keyboard.press(key)
            page.keyboard.press("Tab")
        pytest.fail("Tab does not reach it")

    page.set_viewport_size(size)
    box.fill(f"5/8-11 x 2 17-4 PH\n{UNREAD}")
    press(page.get_by_role("button", name="17-4 PH H900"), "Enter")
    press(tick(page), "Space")
    expect(page.get_by_role("status")).to_have_text("2 of 2 items answered.")
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == size["width"]
    with page.expect_download():
        press(page.get_by_role("button", name="Download PDF"), "Enter")

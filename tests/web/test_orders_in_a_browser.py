"""The form for an order in real Chromium."""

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
    return page.get_by_label("Order", exact=True)


def item(page, index=0):
    return page.locator(".item").nth(index)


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


def test_from_a_pasted_order_to_the_files_that_the_command_writes(page, expect, box):
    box.fill(ORDER)
    page.get_by_label("Customer").fill("Acme")
    page.get_by_label("Reference").fill("PO 7")
    page.get_by_label("Tightening passes").fill("50/100")
    expect(item(page)).to_contain_text("Nitronic 60 <&>")
    expect(item(page)).to_contain_text("18.4 / 36.7")
    expect(item(page, 2)).to_contain_text("CAUTION")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    click(page, "Copy the questions")
    expect(page.locator("#copied")).to_contain_text("Copied")
    assert "Item 2: 5/8-11 x 2 17-4 PH" in page.evaluate("navigator.clipboard.readText()")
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
    run("order", write("order.txt", ORDER), "-f", "pdf,xlsx", *options, code=1)
    assert snapshot("downloads") == snapshot("output")
    Path("materials").rename("away")
    click(page, "Download PDF")
    expect(page.get_by_role("status")).to_contain_text("cannot be reached")
    expect(page.locator(".item")).to_have_count(0)
    assert box.input_value() == ORDER


def test_unread_words_are_never_green_until_checked_and_a_check_lapses(page, expect, box):
    box.fill(UNREAD)
    expect(item(page)).to_contain_text("Not read: “with Molyshield”")
    expect(item(page)).to_have_class("item doubt")
    assert "Not read" in text_of(downloaded(page))
    page.get_by_label("I have checked them").check()
    expect(item(page)).to_have_class("item good")
    assert "Not read" not in text_of(downloaded(page))
    box.press_sequentially("2")
    expect(page.get_by_label("I have checked them")).not_to_be_checked()
    expect(item(page)).to_have_class("item doubt")


def test_a_choice_is_shown_as_theirs_can_be_taken_back_and_lapses(page, expect, box):
    box.fill("1 1/4 x 5 studs, 2205")
    click(page, "1 1/4-7")
    expect(item(page)).to_contain_text("814.9")
    expect(item(page)).to_contain_text("Set by you")
    click(page, "Take back your size")
    expect(item(page)).to_contain_text("Which thread")
    click(page, "1 1/4-7")
    expect(item(page)).to_contain_text("814.9")
    box.fill("3/4 x 5 studs, 2205")
    expect(item(page)).to_contain_text("168.5")
    expect(item(page)).not_to_contain_text("Set by you")


def test_items_are_changed_removed_and_added_and_survive_a_reload(page, expect, box):
    box.fill("50 pcs 1/2-13 x 2 Nitronic 60\n3/4-10 x 4 2205")
    page.get_by_label("Customer").fill("Acme")
    page.get_by_label("Quantity of item 1").fill("60")
    page.get_by_label("Size of item 1").fill("5/8-11")
    page.get_by_label("Alloy of item 1").select_option(label="Inconel 625 (draft)")
    page.get_by_label("Alloy of item 1").focus()
    expect(item(page)).to_contain_text("DRAFT")
    click(page, "Remove item 2")
    click(page, "Add an item")
    expect(page.get_by_label("Alloy of item 2")).to_be_focused()
    page.get_by_label("Alloy of item 2").select_option("330 Stainless")
    page.get_by_label("Size of item 2", exact=True).fill("3/4-10")
    page.keyboard.press("Enter")
    expect(item(page, 2)).to_contain_text("95.1")
    page.reload()
    expect(item(page, 2)).to_contain_text("95.1")
    text = text_of(downloaded(page))
    assert "Inconel 625 5/8-11 DRAFT" in text
    assert "has set the alloy, the size and a quantity of 60." in text
    assert "Prepared for Acme" in text
    assert "2205" not in text
    box.fill("1/4-20 x 1 2205")  # another order
    expect(page.locator(".item")).to_have_count(1)


def test_going_back_loses_nothing_and_one_button_starts_a_new_order(page, expect, box, address):
    box.fill(UNREAD)
    page.get_by_text("Their own K or preload").click()
    page.get_by_label("Preload").fill("50%")
    page.get_by_text("Their own K or preload").click()
    page.goto(f"{address}page.css")
    page.go_back()
    expect(item(page)).to_contain_text("DRAFT")
    expect(page.locator("#own summary")).to_have_text("Their own K or preload: 50%")
    click(page, "New order")
    expect(page.locator(".item")).to_have_count(0)
    assert box.input_value() + page.locator("#preload").input_value() == ""


def test_a_click_on_download_ends_a_correction_and_gives_the_corrected_file(page, expect, box):
    box.fill("50 pcs 1/2-13 x 2 Nitronic 60")
    page.get_by_label("Size of item 1").fill("5/8-11")
    assert "Nitronic 60 5/8-11" in text_of(downloaded(page))


def test_a_failed_download_is_told_in_place(page, expect, box):
    box.fill(UNREAD)
    page.route("**/order.pdf", lambda route: route.abort())
    click(page, "Download PDF")
    expect(page.locator("#order-download")).to_contain_text("The download failed")
    assert box.input_value() == UNREAD


def test_no_torque_stays_beside_new_text_while_the_server_is_slow(page, expect, box):
    box.fill("1/2-13 Nitronic 60")
    expect(page.get_by_text("36.7 ft-lbf")).to_be_visible()
    page.route("**/reading", lambda route: None)
    box.fill("3/4-10 2205")
    assert page.get_by_text("36.7 ft-lbf").is_hidden()
    assert "good" not in page.locator("#order-status").get_attribute("class")


def test_undo_never_mixes_two_orders(page, expect, box):
    paste(page, box, plain="1/2-13 Nitronic 60")
    paste(page, box, plain="1 1/4 x 5 studs, 2205")
    click(page, "1 1/4-7")
    expect(item(page)).to_contain_text("814.9")
    box.press("Control+z")
    expect(box).to_have_value("1/2-13 Nitronic 60")


def test_a_copied_table_keeps_its_cells(page, expect, box):
    rows = [["Qty", "Size", "Pitch", "Material"], ["24", "M16", "1.5", "Nitronic 60"]]
    paste(page, box, html=as_html(rows), plain="\n\n".join(rows[0] + rows[1]))
    expect(page.get_by_label("Size of item 1")).to_have_value("M16x1.5")


def test_a_file_is_opened_by_the_button_or_by_a_drop(page, expect, box):
    with page.expect_file_chooser() as chooser:
        click(page, "Open a file")
    chooser.value.set_files(write("po.pdf", as_pdf(PO)))
    expect(page.locator(".item th")).to_have_text(["10", "20", "30"])
    text = box.input_value()
    drop = """([bytes, name]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        dispatchEvent(new DragEvent("drop", {dataTransfer}));
    }"""
    page.evaluate(drop, [list(b"\x89PNG"), "scan.png"])
    expect(page.locator("#opened")).to_contain_text("scan.png is a scan or a picture")
    assert box.input_value() == text
    page.evaluate(drop, [list(as_workbook(PO[:2])), "po.xlsx"])
    expect(page.locator(".item th")).to_have_text(["10"])
    box.press("Control+z")
    expect(box).to_have_value(text)


@pytest.mark.parametrize("size", [DESK, PHONE], ids=["desk", "phone"])
def test_the_keyboard_goes_from_question_to_question_on_an_accessible_page(page, expect, box, size):
    page.set_viewport_size(size)
    page.keyboard.insert_text(f"5/8-11 x 2 17-4 PH\n{UNREAD}\n1 1/4 x 5 Waspaloy")
    expect(page.locator(".item")).to_have_count(3)
    choice = page.get_by_role("button", name="17-4 PH H900")
    for _ in range(30):
        page.keyboard.press("Tab")
        if choice.evaluate("button => button === document.activeElement"):
            break
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="1 1/4-7")).to_be_focused()
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == size["width"]
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Download PDF")).to_be_focused()
    with page.expect_download():
        page.keyboard.press("Enter")

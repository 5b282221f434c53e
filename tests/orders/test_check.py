"""Whatever has no place in an item is unread, and no torque comes before its check."""

import pytest

from tests.orders.ordering import DATA, only_item, outcome, outcomes, proposal, read

BOLT = "50 pcs 1/2-13 x 2 hex bolts, Nitronic 60"
STUD = "12 pcs 3/4-10 x 3 studs, 2205"
HARD = (DATA / "hard.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(
    "text",
    [
        f"{BOLT}\n{STUD}",
        f"1. {BOLT}\n2. {STUD}\n3. 100 flat washers 1/2 2205",
        "All in 2205:\n- 1/2-13 x 2\n- 3/4-10 x 3",
        "sep=,\nQty,Size,Material,Unit price\n5,1/2-13,2205,$4.25\n,,,",
        "Qty Size Length Material\n50 1/2-13 2 Nitronic 60",
        "| Qty | Size | Alloy |\n|---|---|---|\n| 5 | 1/2-13 x 2 | 2205 |",
        "Size: 1/2-13\nMaterial: 2205\nQty: 5",
        "LN 1   QTY 100 EA\n  SCREW, CAP\n  .250-28 UNF X 1.000 LG\n  MATL: A286",
    ],
)
def test_a_plain_parts_list_needs_a_check_only_in_a_document(text):
    assert proposal(text).unread == []
    assert not proposal(text).needs_check(is_a_document=False)
    assert proposal(text).needs_check(is_a_document=True)


@pytest.mark.parametrize(
    ("text", "unread"),
    [
        (f"{BOLT}\nThanks,\nPurchasing\n\nSorry, 5/8.", ["Thanks", "Purchasing", "Sorry, 5/8."]),
        (f"{BOLT} - sorry, that should be 5/8", ["sorry, that should be 5/8"]),
        ("50 pcs 1/2-13 x 2 2205 5/8", ["5/8"]),
        (f"{BOLT}\n5/8*", ["5/8*"]),
        (f"{BOLT}\n{STUD}\nCancel item 2.", ["Cancel item 2."]),
        (f"{BOLT} with Molyshield", ["Molyshield"]),
        (f"{BOLT} ≠ 潤滑", ["≠ 潤滑"]),
        (f"{BOLT} @ $4.25", ["@ $4.25"]),
        (f"{BOLT}, 20 pcs", ["20 pcs"]),
        (f"{BOLT}, P/N HB-375-PTFE", ["P/N HB-375-PTFE"]),
        ("2205:\nMP35N 1/2-13 x 2", ["MP35N"]),
        ("1/2-13,2205,10000", ["10000"]),
        ("2 x 50 pcs 1/2-13 2205", ["2"]),
        ("Qty,Size,Alloy,Margin per line\n10,1/2-13,2205,35%", ["Margin per line", "35%"]),
        ("Name,Head size,Alloy,Qty\nhex bolt,3/4,2205,1", ["Head size", "3/4"]),
        (f"~~{BOLT}~~", ["~~", "~~"]),
        (f"> {BOLT}", [">"]),
        (f"Waspaloy:\n{BOLT}", ["Waspaloy:"]),
        ("2205, PTFE coated:\n1/2-13 x 2", ["PTFE coated"]),
        ("Size,Material,Amount\n1/2-13,2205,50", ["50"]),
        ("Size\tMaterial\tDipped?\n1/2-13\t2205\tyes", ["Dipped?", "yes"]),
        ("Size,Material,Price\n1/2-13,2205,ask Pat", ["ask Pat"]),
    ],
)
def test_what_has_no_place_in_an_item_is_unread_and_needs_the_check(text, unread):
    assert proposal(text).unread == unread
    assert proposal(text).needs_check(is_a_document=False)


@pytest.mark.parametrize("line", [line for line in HARD if not line.startswith("//")])
def test_no_torque_that_other_words_change_is_given_without_a_check(line):
    text = line.replace("¶", "\n").replace("⇥", "\t")
    assert proposal(text).unread or not read(text)[0].is_answered


@pytest.mark.parametrize(
    "sentence",
    [
        "Vendor: Nickel Systems",
        "Please insert our PO number on the packing slip.",
        "Ship on a wood pallet",
        "Please lock in the price",
        "I know nickel has gone up",
        "They quoted us 3.90",
        "We use Loctite anti-seize",
        "All are PTFE coated, for 900 °F, in Waspaloy.",
    ],
)
@pytest.mark.parametrize("layout", ["{0}\n{1}", "{1}\n{0}", "{0}. {1}"])
def test_no_other_sentence_changes_blocks_or_questions_an_item(layout, sentence):
    assert only_item(layout.format(BOLT, sentence)) == only_item(BOLT)


def test_a_correction_on_the_items_line_is_no_second_length():
    assert only_item(f"{BOLT} - sorry, that should be 5/8").lengths == ("2 in",)


def test_excluded_terms_are_found_wherever_they_stand_and_only_whole():
    text = f"Wood pallet; insert the PO and lock it in.\n{BOLT}, lock nuts\nFor 900 °F."
    assert proposal(text).excluded_terms == ["lock nuts", "900 °F"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2205\n1/2-13\nWaspaloy:\n3/4-10", ["2205-duplex 1/2-13", "waspaloy 3/4-10"]),
        ("2205\n1/2-13\nWaspaloy\n3/4-10", ["2205-duplex 1/2-13", "ask"]),
        ("2205:\n1/2-13 Waspaloy\n3/4-10", ["waspaloy 1/2-13", "2205-duplex 3/4-10"]),
        ("2205 and Waspaloy:\n1/2-13", ["ask"]),
        ("Not 2205:\n1/2-13", ["ask"]),
        ("Nickel Systems, Suite 330\n1/2-13", ["ask"]),
    ],
)
def test_a_heading_names_one_alloy_and_ends_in_a_colon_or_stands_first(text, expected):
    assert outcomes(text) == expected


def test_the_lines_that_are_indented_under_a_numbered_one_are_its_item():
    item = only_item("LN 1   QTY 100 EA\n  SCREW, CAP\n  .250-28 UNF X 1.000 LG\n  MATL: A286")
    assert (outcome(item), item.row.number, item.quantity) == ("a286 1/4-28", "1", 100)

"""Every word of an order is understood, or beside the point, or else unread."""

import pytest

from generator.datasheet.definitions.entry import Entry
from generator.orders.reader.items import Correction
from generator.orders.reader.reading import read_order
from tests.orders.ordering import DATA, only_item, outcome, read, shipped

FIRST, SECOND = "50 pcs 1/2-13 x 2 hex bolts, 2205", "12 pcs 3/4-10 x 3 studs, Nitronic 60"


def unread(*lines):
    return [item.unread for item in read("\n".join(lines))]


def corrected(text, corrections):
    return read_order(text, shipped(), Entry.material, corrections)


@pytest.mark.parametrize(
    "line",
    [
        "Hi Pat,",
        "Could you please quote the following?",
        "PO 88-1412, due 3/4/27. Terms: Net 30, FOB origin.",
        "Gulf Pump & Valve Inc., 2205 Industrial Blvd, Houston TX 77041",
        "Total: $3,889.00",
        "Thanks,\nJo Carpenter\nAcme Steel\n(330) 555-0718",
        "This email is confidential, and only for its addressee.",
        "Subject: RFQ for 2205 bolts",
        "With kind regards\nAnn Miller\nTri-State Bolt Co.",
        "P/N HB-2205-04",
    ],
)
def test_what_is_beside_the_point_marks_nothing(line):
    assert unread(FIRST, "", line) == [()]


@pytest.mark.parametrize("words", ["with Molyshield", "≠", "潤滑", "but doubled", "at 50%"])
def test_unread_words_on_an_items_line_belong_to_that_item(words):
    assert unread(FIRST, f"{SECOND} {words}") == [(), (words,)]
    assert only_item(f"{SECOND} {words}").is_answered


@pytest.mark.parametrize(
    "sentence",
    [
        "They sit next to the smelter.",
        "They should be 8.",
        "Please cancel the first.",
        "Customer: wants them dipped",
        "Dipped by another company.",
        "2 coats, please",
        "Please use the size in the attached list.",
        "That was sent in error.",
    ],
)
def test_any_other_sentence_belongs_to_every_item(sentence):
    assert unread(FIRST, SECOND, "", sentence) == [(sentence,)] * 2


def test_a_heading_or_a_sentence_that_cites_one_item_belongs_to_just_those():
    assert unread(FIRST, "For the smelter:", SECOND) == [(), ("For the smelter:",)]
    assert unread(f"1. {FIRST}", f"2. {SECOND}", "Item 1 is dipped.") == [
        ("Item 1 is dipped.",),
        (),
    ]


@pytest.mark.parametrize("words", ["On second thought, {}", "{} instead", "Oops: {}"])
def test_an_items_words_that_open_its_line_or_point_away_reach_the_others(words):
    assert all(unread(FIRST, words.format(SECOND)))


def test_a_cell_under_an_unknown_head_is_unread_with_that_head():
    assert unread("Size\tMaterial\tDipped?", "1/2-13\t2205\tyes") == [("Dipped?: yes",)]


def test_an_item_lists_only_so_many_passages_and_says_that_there_are_more():
    [passages] = unread(FIRST, *(f"We like {'z' * n}." for n in range(1, 80)))
    assert (len(passages), passages[-1]) == (51, "(and more: read the whole order)")


@pytest.mark.parametrize(
    "line",
    [
        "{} @ $4.25 ea",
        "{} 4.25 212.50",
        "{}, 1,776.00",
        "{} at 4.25/ea with Molyshield",
        "{}\nWe paid 4.25 last time.",
        "Description\tNet price\n{}\t425",
    ],
)
def test_no_price_stays_in_an_item(line):
    item = only_item(line.format(FIRST))
    assert item.is_answered
    assert not any(price in str(item._replace(material=None, key="")) for price in ("25", "776"))


def test_a_correction_settles_its_question_and_lapses_with_its_items_words():
    text = f"1 1/4 x 5 studs 17-4\n{SECOND}"
    corrections = {read(text)[0].key: Correction("17-4 PH H900", "1 1/4-7", 8)}
    first, second = corrected(f"Hello,\n{text}", corrections)
    assert (outcome(first), first.quantity, second.quantity) == ("17-4-ph-h900 1 1/4-7", 8, 12)
    assert outcome(corrected(text.replace("x 5", "x 4"), corrections)[0]) == "ask"


def test_a_correction_never_moves_to_an_item_that_reads_alike():
    corrections = {read(f"{FIRST}\n{FIRST}")[0].key: Correction(size="5/8-11")}
    assert [str(each.size) for each in corrected(f"{FIRST}\n{FIRST}", corrections)] == [
        "5/8-11",
        "1/2-13",
    ]
    assert [str(each.size) for each in corrected(FIRST, corrections)] == ["1/2-13"]


def test_neither_a_corrected_nor_an_added_item_escapes_the_orders_other_questions():
    text = f"{FIRST}\nAll for 900 °F."
    chosen = Correction("Waspaloy", "1/2-13")
    items = corrected(text, {read(text)[0].key: chosen, "added-1": chosen})
    assert ["900 °F" in item.questions[0].text for item in items] == [True, True]


@pytest.mark.parametrize(
    "more",
    ["Thanks\nJo\nXYLAN COATED", "20 nylocks", "2 coats Xylan", "5/8*", f"{SECOND} (both dipped)"],
)
def test_what_may_be_a_signature_or_an_item_may_be_a_remark_too(more):
    assert unread(FIRST, more)[0]


def test_a_head_that_we_know_only_in_part_leaves_its_cells_unread():
    assert unread("Qty\tWrench size\tMaterial", "4\t9/16\t2205") == [("wrench size: 9/16",)]


HARD = (DATA / "hard.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("line", [line for line in HARD if not line.startswith("//")])
def test_no_torque_that_other_words_change_is_given_in_silence(line):
    first, *_ = read(line.replace("¶", "\n").replace("⇥", "\t"))
    assert first.unread or not first.is_answered


def test_the_lines_that_are_indented_under_a_numbered_one_are_its_item():
    item = only_item("LN 1   QTY 100 EA\n  SCREW, CAP\n  .250-28 UNF X 1.000 LG\n  MATL: A286")
    assert (outcome(item), item.number, item.quantity, item.unread) == ("a286 1/4-28", "1", 100, ())


def test_a_number_without_a_place_is_unread_once_and_in_its_order():
    assert unread("Size\tMaterial\tMax", "1/2-13\t2205\t120") == [("Max: 120",)]
    assert unread(f"{FIRST} 85 zorbs") == [("85 zorbs",)]


@pytest.mark.parametrize(
    ("line", "remark", "choices"),
    [
        ("1/2-13 x 2 2205", "Sorry, that should be 5/8.", {"1/2-13", "5/8-11", "5/8-18"}),
        ("1 1/4 x 5 2205", "Sorry, that should be 3/4.", {"1 1/4-7", "3/4-10"}),
        ("1 1/4 x 5 2205 [thread: 1 1/4-7]", "Sorry, that should be 3/4.", {"3/4-10"}),
        ("1 1/4 x 5 2205 [thread: 1 1/4-7]", "All fine thread", {"1 1/4-7", "1 1/4-12"}),
        ("1/2-13 2205", "Sorry, make that Waspaloy.", {"2205 Duplex", "Waspaloy"}),
        ("1/2-13 17-4 PH", "Sorry, make that Waspaloy.", {"17-4 PH H900", "Waspaloy"}),
        ("1/2-13 17-4 PH [alloy: 17-4 PH H900]", "Sorry, make that Waspaloy.", {"Waspaloy"}),
    ],
)
def test_another_size_or_alloy_is_offered_whatever_the_line_leaves_open(line, remark, choices):
    item = only_item(f"10 pcs {line}\n{remark}")
    assert choices <= set(item.questions[-1].choices)


@pytest.mark.parametrize(
    ("bracket", "remark", "right"),
    [
        ("thread: 1/2-13", "Sorry, that should be 5/8.", "2205-duplex 1/2-13"),
        ("thread: 5/8-11", "Sorry, that should be 5/8.", "2205-duplex 5/8-11"),
        ("thread: 3/4-10", "Sorry, that should be 5/8.", "ask"),
        ("alloy: 2205 Duplex", "Sorry, make that Waspaloy.", "2205-duplex 1/2-13"),
        ("alloy: Waspaloy", "Sorry, make that Waspaloy.", "waspaloy 1/2-13"),
        ("alloy: Nitronic 60", "Sorry, make that Waspaloy.", "ask"),
    ],
)
def test_a_bracket_may_take_either_side_of_a_dispute(bracket, remark, right):
    assert outcome(only_item(f"{FIRST} [{bracket}]\n{remark}")) == right


@pytest.mark.parametrize("remark", ["All fine thread", "Make that 3/4.", "Or rather Waspaloy."])
def test_a_correction_lapses_when_a_remark_on_the_size_or_the_alloy_is_added(remark):
    text = "10 pcs 1 1/4 x 5 2205"
    corrections = {only_item(text).key: Correction("2205 Duplex", "1 1/4-7")}
    [item] = corrected(f"{text}\n{remark}", corrections)
    assert item.correction == Correction()


def test_an_added_item_marks_no_other():
    items = corrected(FIRST, {"added-1": Correction("Nitronic 60", "3/8-16")})
    assert [(item.is_answered, item.unread) for item in items] == [(True, ())] * 2


def test_a_price_goes_with_its_unit_and_leaves_a_gap_in_a_sentence():
    for price in ("at $4.25 each", "4,25 EUR/Stk", "85 cents each"):
        assert only_item(f"{FIRST} {price}").text == FIRST
    assert unread(FIRST, "The budget is $900 for the smelter.") == [
        ("The budget is … for the smelter.",)
    ]


@pytest.mark.parametrize(
    ("bracket", "replaced"), [("thread: 5/8-11", "1/2-13"), ("alloy: Waspaloy", "2205 Duplex")]
)
def test_a_bracket_that_takes_the_other_side_is_noted(bracket, replaced):
    item, *_ = read(f"{FIRST} [{bracket}]\nOr rather {bracket.split()[1]}.")
    assert item.notes == (f"The answer in brackets is taken in place of {replaced}.",)

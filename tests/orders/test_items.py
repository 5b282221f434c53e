"""What an item holds beside its alloy and size: its words, questions, choices and notes."""

import pytest

from generator import limits
from tests.orders.ordering import only_item, outcomes, project_of, proposal, read

ALLOY, SIZE, LENGTH, TERMS = "alloy", "size", "length", "terms"


@pytest.mark.parametrize(
    ("text", "quantity", "lengths"),
    [
        ('(24) 5/8"-11 x 3-1/2" studs with two heavy hex nuts each, alloy 330', 24, ["3 1/2 in"]),
        ("M16 x 60 DIN 933, 1.4462, 40 Stk", 40, ["60 mm"]),
        ("2205: 1/2-13 x 1, 1-1/4, 1-1/2", None, ["1 in", "1 1/4 in", "1 1/2 in"]),
        ("1\t1/2-20 x 1-1/2\tS21800", 1, ["1 1/2 in"]),
        ("2 3/4-10 x 4 Waspaloy", 2, ["4 in"]),
        ("2 dozen 1/2-13 x 2 2205", 24, ["2 in"]),
        ("twenty-four 1/2-13 x 2 2205", 24, ["2 in"]),
        ("330 pcs 3/8-24 Nitronic 60", 330, []),
        ('3) 1"-8 x 4-1/2 A193 B8M Cl.2', None, ["4 1/2 in"]),
        ("1,000 pcs 1/4-20 x 25mm 2205", 1000, ["25 mm"]),
        ("25.000 EA 1/2-13 x 2 Waspaloy", 25, ["2 in"]),
        ("1'200 pcs 1/2-13 x 2 2205", 1200, ["2 in"]),
        ("1/2-13 x 2 stud 2205 with nuts qty 100", 100, ["2 in"]),
        ("1.000 Stk M12 x 40 1.4462", 1000, ["40 mm"]),
        ("Item,Qty,Size,Length,Material\n7,50,M12,40,2205", 50, ["40 mm"]),
    ],
)
def test_quantity_and_lengths(text, quantity, lengths):
    item = only_item(text)
    assert (item.quantity, list(item.lengths)) == (quantity, lengths)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("3/4 x 3 duplex 2205", "the coarse thread 3/4-10 is assumed"),
        ("100 flat washers 1/2 2205", "no torque"),
        ("1/2-13 nuts 2205", "on a bolt of the same alloy"),
        ("1/2-13 threaded rod 2205", "under 6 inches"),
        ("1/2-13 flat head screw 2205", "may bear less"),
        ("1/2-20 UNJF A286", "rounded"),
        (".312-18 A286", "0.312 is read as 5/16 in"),
        ("1/2-13 A182 F51", "cites A182"),
        ("1/2-13 2205, we use nickel anti-seize", "only for the lubricant beside it"),
    ],
)
def test_what_is_assumed_is_a_note(text, said):
    item = only_item(text)
    assert said in " ".join(item.notes)
    assert not item.questions


def test_an_item_that_says_everything_has_no_note():
    assert only_item("50 pcs 1/2-13 x 2 hex cap screw, Nitronic 60, A276").notes == ()


@pytest.mark.parametrize(
    ("text", "kind", "said", "material", "size"),
    [
        ("5/8-11 x 2 17-4 PH", ALLOY, "H1150 (105 ksi)", None, "5/8-11"),
        ("1/2-13 Monel 400", ALLOY, "no sheet for “Monel 400”", None, "1/2-13"),
        ("1/2-13 316 SS", ALLOY, "Which grade or class", None, "1/2-13"),
        ("7/8-9 x 3 heavy hex", ALLOY, "Which alloy", None, "7/8-9"),
        ("1/2-13 2205 or Waspaloy", ALLOY, "more than one alloy", None, "1/2-13"),
        ("1 1/4 x 5 stud 2205", SIZE, "1 1/4-7, 1 1/4-8", "2205-duplex", None),
        ("1/2-12 Nitronic 60", SIZE, "unusual thread. Was 1/2-13", "nitronic-60", None),
        ("Alloy 330 hex bolts, 200 pcs", SIZE, "Which size", "330-stainless", None),
        ("Size,Alloy\n2-Jan,2205", SIZE, "Excel", "2205-duplex", None),
        ("2-8 x 5 Monel K-500", SIZE, "above 1 1/2 in", "monel-k-500", "2-8"),
        ("M20 x 200 2205", LENGTH, "under 6 inches", "2205-duplex", "M20x2.5"),
        ("1/2-13 Waspaloy at 1200 °F", TERMS, "room temperature", "waspaloy", "1/2-13"),
        ("1/4-20 Waspaloy into tapped holes", TERMS, "same alloy", "waspaloy", "1/4-20"),
        ("2205 plug, 3/4 NPT", TERMS, "pipe thread", "2205-duplex", None),
    ],
)
def test_a_question_keeps_what_is_certain(text, kind, said, material, size):
    item = only_item(text)
    assert any(each.field == kind and said in each.text for each in item.questions)
    assert (item.material and item.material.id) == material
    assert (item.thread and str(item.thread)) == size


@pytest.mark.parametrize(
    "alloy",
    ["17-4 H1150", "Monel 400", "super duplex", "Nitronic 50", "Ti Gr 5", "316L", "Inconel 601"],
)
def test_no_near_grade_is_offered_for_one_that_we_lack(alloy):
    (question,) = only_item(f"1/2-13 {alloy}").questions
    assert question.choices == ()


def test_a_bracket_answers_for_the_item_that_it_ends():
    text = "> 5/8-11 x 2 17-4 PH [alloy: 17-4 PH H900]; 1 1/4 x 5 stud 2205"
    assert outcomes(text) == ["17-4-ph-h900 5/8-11", "ask"]


@pytest.mark.parametrize(
    ("text", "number", "part"),
    [
        ("3) 1/2-13 2205", "3", ""),
        ("Item 12: 1/2-13 2205, P/N Ab-12", "12", "Ab-12"),
        ("0010 100234567 1/2-13 2205 50 EA", "0010", "100234567"),
        ("1\t1/4\t2205", "", ""),
        ("Pos,Qty,Size,Alloy\n7,1,1/4,2205", "7", ""),
    ],
)
def test_an_item_has_the_customers_numbers(text, number, part):
    row = only_item(text).row
    assert (row.number, row.part) == (number, part)


def test_long_lines_of_a_list_are_not_joined():
    line = "{} pcs heavy hex head bolts for the discharge manifold, {} x 3, Nitronic 60"
    lines = map(line.format, [10, 20, 30], ["1/4-20", "1/2-13", "3/4-10"])
    assert [item.quantity for item in read("\n".join(lines))] == [10, 20, 30]


@pytest.mark.parametrize(
    "text",
    [
        "1 1/4 x 5 17-4",
        'Size,Alloy,Price\n1 1/4,17-4,"1,20"',
        "|Size|Alloy|\n|1 1/4|17-4|",
        "Size: 1 1/4\nMaterial: 17-4",
    ],
)
def test_two_questions_take_two_brackets(text):
    for open_questions in (2, 1):
        questions = only_item(text).questions
        assert len(questions) == open_questions
        text += f" {questions[0].bracket(questions[0].choices[0])}"
    assert outcomes(text) == ["17-4-ph-h900 1 1/4-7"]


def test_an_answer_settles_no_other_question():
    (question,) = only_item("1/2-13 x 8 17-4 [alloy: 17-4 PH H900]").questions
    assert question.field == LENGTH


def test_an_item_has_its_own_words_and_line():
    text = "Hi Pat,\n\n1) 1/2-13 x 2 hex bolt\n   2205, 50 pcs\n2) M12 Waspaloy; M16 Waspaloy\n"
    assert [(each.line, each.text) for each in proposal(text).rows] == [
        (3, "1/2-13 x 2 hex bolt 2205, 50 pcs"),
        (5, "M12 Waspaloy"),
        (5, "M16 Waspaloy"),
    ]


def test_a_project_has_its_own_alloys_and_no_others():
    index = project_of(
        b7={"name": "A193 B7"},
        zorb={"name": "Zorbium 9", "aliases": ["ZB-9", "House Special"]},
        zinc={"name": "Grade 8 zinc plated"},
        strong={"name": "Class 10.9"},
    )
    text = """1/2-13 x 2 ASTM A193 Gr. B7
        1/2-13 x 2 zorbium 9
        1/2-13 x 2 ZB9
        1/2-13 x 2 house special
        1/2-13 x 2 Grade 8, zinc plated
        1/2-13 x 2 Grade 8 zinc plated
        M12 x 40 class 10.9
        1/2-13 x 2 Zorbium 7
        1/2-13 x 2 B7M
        1/2-13 x 2 Nitronic 60"""
    answered = ["b7 1/2-13", *["zorb 1/2-13"] * 3, "ask", "zinc 1/2-13", "strong M12x1.75"]
    assert outcomes(text, index) == [*answered, "ask", "ask", "ask"]


def test_two_definitions_with_one_name_are_told_apart_by_their_ids():
    index = project_of(zorb={"name": "Zorbium 9"}, backup={"name": "Zorbium 9"})
    assert "zorb or backup" in only_item("1/2-13 Zorbium 9", index).questions[0].text


def test_a_broken_definition_is_a_question_without_a_path():
    index = project_of(zorb={"name": "Zorbium 9", "yield_strength": "lots"})
    item = only_item("1/2-13 Zorbium 9", index)
    assert item.material is None
    assert "Zorbium 9" in item.questions[0].text and "/" not in item.questions[0].text


@pytest.mark.parametrize("text", ["x" * 200_001, "é" * 100_001])
def test_an_order_over_200_kb_is_refused(text):
    with pytest.raises(ValueError, match="200 kB"):
        read(text)


@pytest.mark.parametrize("line", ["1/2-13 2205\n", "M8, ", "5 pcs Waspaloy bolts\n"])
def test_each_kind_of_item_counts_toward_the_limit(line, monkeypatch):
    monkeypatch.setattr(limits, "ORDER_ITEMS", 50)
    assert len(read(line * 50)) == 50
    with pytest.raises(ValueError, match="50 items"):
        read(line * 51)


def test_an_order_holds_2000_items():
    assert len(read("1/2-13 2205\n" * 2000)) == 2000


FINE_BOLT = {
    "Qty": "10",
    "Size": "1/2",
    "Thread": "20",
    "Length": "2",
    "Material": "Nitronic 60",
    "Grade": "",
    "Notes": "",
    "Temp": "",
    "Finish": "",
    "Nut": "",
    "Price": "3.50",
}


def table_with(head, value):
    """Return three rows of one bolt, of which the second has this value under this head."""
    rows = FINE_BOLT, FINE_BOLT.values(), (FINE_BOLT | {head: value}).values(), FINE_BOLT.values()
    return "\n".join("\t".join(row) for row in rows)


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!"])
@pytest.mark.parametrize("head", [head for head in FINE_BOLT if head not in ("Qty", "Price")])
def test_a_spreadsheet_error_is_named_in_a_question_for_its_row_alone(head, error):
    before, broken, after = read(table_with(head, error))
    assert before.is_answered
    assert after.is_answered
    assert any(f"error “{error}”" in question.text for question in broken.questions)


@pytest.mark.parametrize("head", ["Qty", "Price"])
def test_a_spreadsheet_error_that_cannot_change_the_torque_is_no_question(head):
    assert outcomes(table_with(head, "#DIV/0!")) == ["nitronic-60 1/2-20"] * 3


@pytest.mark.parametrize("zero", ["00", "\N{ARABIC-INDIC DIGIT ZERO}"])
def test_a_fraction_over_zero_reads_alike_however_the_zero_is_written(zero):
    assert outcomes(f"1/2-13 x 1/{zero} 2205") == outcomes("1/2-13 x 1/0 2205")

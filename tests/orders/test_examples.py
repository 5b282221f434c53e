"""Orders in many styles, each with its right reading."""

from collections import Counter
from functools import cache

import pytest

from generator.orders.items import Term
from generator.orders.settling import settled
from generator.orders.words.vocabulary import Topic
from tests.orders import ordering
from tests.orders.ordering import examples, orders_in, outcome, proposal, shipped

read = cache(ordering.read)  # several tests look at each order


def outcomes(text):
    return list(map(outcome, read(text)))


UNSEEN, VARIED = orders_in("unseen.jsonl"), orders_in("varied.jsonl")


def labelled(order, *expectations):
    items = [item for item in order["items"] if item["expect"] in expectations]
    return [f"{item.get('id')} {item.get('size')}" for item in items]


def answered(order):
    return [outcome(item) for item in read(order["text"]) if item.is_answered]


def test_each_example_is_read_as_labelled():
    for text, expected in examples():
        assert outcomes(text) == expected, text


def is_right(order):
    """Nuts get the torque of their bolt, with a note, though some labels say `none` for them."""
    items = [item for item in read(order["text"]) if item.is_answered]
    nuts = [outcome(item) for item in items if Term(Topic.NUTS_ALONE) in item.row.terms]
    allowed = labelled(order, "answer", "either")
    allowed += [each for each in labelled(order, "none") if each in nuts]
    return Counter(map(outcome, items)) <= Counter(allowed)


def needs_check(order):
    return proposal(order["text"]).needs_check(is_a_document=False)


def share_answered(orders):
    wanted = [Counter(labelled(order, "answer")) for order in orders]
    found = [each & Counter(answered(order)) for each, order in zip(wanted, orders, strict=True)]
    return sum(map(Counter.total, found)) / sum(map(Counter.total, wanted))


def test_no_order_written_without_the_grammar_gets_a_wrong_torque_unchecked():
    for order in UNSEEN + VARIED:
        assert needs_check(order) or is_right(order), order["text"]


def test_nine_in_ten_ordinary_items_are_answered_in_the_most_varied_styles():
    assert min(share_answered(UNSEEN), share_answered(VARIED)) >= 0.9


def test_every_choice_settles_its_question():
    items = [item for text, _ in examples() for item in read(text)]
    questions = [(item, each) for item in items for each in item.questions if each.choices]
    for item, question in questions:
        choice = question.choices[0]
        after = settled(item.row._replace(**{question.field: choice}), shipped())
        assert choice in (after.alloy, after.size), item.row
    assert len(questions) > 60


def test_a_choice_written_in_brackets_at_the_end_of_a_line_settles_it_too():
    tried = 0
    for text in [
        text
        for text, expected in examples()
        if len(expected) == 1 and not any(mark in text for mark in (". ", "\n", "["))
    ]:
        for question in [each for each in read(text)[0].questions if each.choices]:
            [item] = read(f"{text} {question.bracket(question.choices[0])}")
            assert question.choices[0] in (
                item.material and item.material.name,
                str(item.thread),
            ), text
            tried += 1
    assert tried > 30


def test_questions_and_notes_are_full_sentences():
    for text, _ in examples():
        for item in read(text):
            for question in item.questions:
                assert "?" in question.text and question.text.endswith(("?", ".")), text
            assert all(note.endswith(".") for note in item.notes), text


def held_out(name):
    return orders_in(f"held-out/{name}.jsonl")


def test_unchecked_no_hard_email_gets_a_wrong_torque():
    for order in held_out("hard"):
        assert needs_check(order) or is_right(order), order["text"]


@pytest.mark.parametrize("name", ["plain", "ordinary"])
def test_checked_nine_in_ten_held_out_items_are_right_and_none_is_wrong(name):
    assert [order["text"] for order in held_out(name) if not is_right(order)] == []
    assert share_answered(held_out(name)) >= 0.9


def test_nine_in_ten_plain_part_lines_need_no_check():
    assert sum(map(needs_check, held_out("plain"))) <= 0.1 * len(held_out("plain"))

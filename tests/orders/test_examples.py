"""Orders in many styles, each with its right reading."""

import json
from collections import Counter
from functools import cache

import pytest

from tests.orders import ordering
from tests.orders.ordering import DATA, chosen, examples, outcome

read = cache(ordering.read)  # several tests look at each order


def outcomes(text):
    return list(map(outcome, read(text)))


def orders_in(name):
    return list(map(json.loads, (DATA / name).read_text(encoding="utf-8").splitlines()))


UNSEEN, VARIED = orders_in("unseen.jsonl"), orders_in("varied.jsonl")


def labelled(order, *expectations):
    items = [item for item in order["items"] if item["expect"] in expectations]
    return [f"{item['id']} {item['size']}" for item in items]


def answered(order):
    return [each for each in outcomes(order["text"]) if each not in ("ask", "none")]


def test_each_example_is_read_as_labelled():
    for text, expected in examples():
        assert outcomes(text) == [each.removesuffix(" unread") for each in expected], text
        pairs = zip(read(text), expected, strict=True)
        assert all(item.unread for item, each in pairs if "unread" in each), text


def test_no_order_written_without_the_grammar_gets_a_wrong_torque():
    for order in UNSEEN + VARIED:
        text = order["text"]
        assert Counter(answered(order)) <= Counter(labelled(order, "answer", "either")), text
        assert len(read(text)) >= sum(each["expect"] != "none" for each in order["items"]), text


def test_each_item_is_listed_and_each_ordinary_one_is_answered():
    for order in UNSEEN:
        ordinary = labelled(order, "answer")
        assert [each for each in answered(order) if each in ordinary] == ordinary, order["text"]
        assert len(read(order["text"])) >= len(order["items"]), order["text"]


def test_nine_in_ten_ordinary_items_are_answered_in_the_most_varied_styles():
    ordinary = [Counter(labelled(order, "answer")) for order in VARIED]
    missed = [each - Counter(answered(order)) for each, order in zip(ordinary, VARIED, strict=True)]
    assert sum(map(Counter.total, missed)) <= 0.1 * sum(map(Counter.total, ordinary))


def test_every_choice_settles_its_question_for_its_item_alone():
    tried = 0
    for text in [text for text, _ in examples()] + [order["text"] for order in UNSEEN]:
        before = read(text)
        for position, item in enumerate(before):
            for question in [each for each in item.questions if each.choices][:1]:
                after = chosen(text, position)
                settled = after.pop(position)
                name = settled.material.name if settled.material else None
                assert question.choices[0] in (name, str(settled.size)), text
                assert question not in settled.questions, text
                assert after == before[:position] + before[position + 1 :], text
                tried += 1
    assert tried > 100


def test_a_choice_written_in_brackets_at_the_end_of_a_line_settles_it_too():
    tried = 0
    for text in [
        text
        for text, expected in examples()
        if ". " not in text and "\n" not in text and len(expected) == 1
    ]:
        for question in [each for each in read(text)[0].questions if each.choices]:
            [item] = read(f"{text} {question.bracket(question.choices[0])}")
            assert question.choices[0] in (item.material and item.material.name, str(item.size)), (
                text
            )
            tried += 1
    assert tried > 30


def test_questions_and_notes_are_full_sentences():
    for text, _ in examples():
        for item in read(text):
            for question in item.questions:
                assert "?" in question.text and question.text.endswith(("?", ".")), text
            assert all(note.endswith(".") for note in item.notes), text


def held_out(name):
    return [(order, read(order["text"])) for order in orders_in(f"held-out/{name}.jsonl")]


@pytest.mark.parametrize("name", ["hard", "plain", "ordinary"])
def test_no_held_out_order_gets_a_wrong_torque_in_silence(name):
    for order, items in held_out(name):
        silent = [outcome(item) for item in items if item.is_answered and not item.unread]
        assert Counter(silent) <= Counter(labelled(order, "answer", "either")), order["text"]


@pytest.mark.parametrize("name", ["plain", "ordinary"])
def test_nine_in_ten_held_out_items_are_answered(name):
    ordinary = missed = 0
    for order, items in held_out(name):
        wanted = Counter(labelled(order, "answer"))
        ordinary += wanted.total()
        missed += (wanted - Counter(map(outcome, items))).total()
    assert missed <= 0.1 * ordinary


def test_nine_in_ten_plain_part_lines_have_no_unread_word():
    marked = [any(item.unread for item in items) for _, items in held_out("plain")]
    assert sum(marked) <= 0.1 * len(marked)

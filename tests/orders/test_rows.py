"""A row of the table, as a person types it."""

import pytest

from generator.orders.items import Row, Term
from generator.orders.settling import settled
from generator.orders.words.vocabulary import Topic
from tests.orders.ordering import outcome, shipped


def item(**cells):
    return settled(Row(**{"alloy": "2205", "size": "1/2-13"} | cells), shipped())


@pytest.mark.parametrize(
    ("cells", "described"),
    [
        ({}, "1/2-13, 2205 Duplex"),
        ({"quantity": "1,000", "part": "HB-12"}, "1,000 pcs, 1/2-13, 2205 Duplex, part HB-12"),
        ({"alloy": "330", "size": " m12 x 50 "}, "M12x1.75 x 50 mm, 330 Stainless"),
        ({"size": "1/2 UNF", "length": '1-1/2", 2'}, "1/2-20 x 1 1/2 in / 2 in, 2205 Duplex"),
        ({"size": "#10", "quantity": "1"}, "1 pc, #10-24, 2205 Duplex"),
    ],
)
def test_a_row_is_described_in_our_words(cells, described):
    assert item(**cells).is_answered
    assert item(**cells).description == described


@pytest.mark.parametrize(
    ("cells", "field", "said"),
    [
        ({"size": "5/8-11 x 8"}, "length", "a length of 8 in"),
        ({"length": "160 mm"}, "length", "a length of 160 mm"),
        ({"length": "long"}, "length", "could not read"),
        ({"quantity": "some"}, "quantity", "could not read"),
        ({"size": ""}, "size", "Which size"),
        ({"size": "1/2-13 5/8-11"}, "size", "more than one size"),
        ({"size": "1/2-13 LH"}, "size", "could not read"),
        ({"alloy": ""}, "alloy", "Which alloy"),
        ({"alloy": "2205 PTFE coated"}, "alloy", "mentions “PTFE”"),
    ],
)
def test_a_cell_that_is_not_certain_is_asked_about(cells, field, said):
    [question] = item(**cells).questions
    assert (question.field, said in question.text) == (field, True)


def test_a_term_asks_until_a_person_says_that_it_does_not_apply():
    coating = Term(Topic.COATING, "PTFE")
    assert outcome(item(terms=(coating,))) == "ask"
    assert outcome(item(terms=(coating._replace(applies=False),))) == "2205-duplex 1/2-13"


def test_words_that_we_do_not_know_reach_neither_a_description_nor_a_question():
    unknown = item(alloy="they pay late", size="margin 35%", length="rival")
    said = " ".join([unknown.description, *(question.text for question in unknown.questions)])
    assert not any(word in said for word in ("late", "margin", "rival"))

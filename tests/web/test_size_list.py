"""The page's box of sizes, with lines pasted from an email."""

import pytest

from generator.datasheet.engineering.sizes import read_sizes
from generator.web.size_list import listed_sizes


@pytest.mark.parametrize(
    "text",
    [
        "1/2, M12, UNF",
        "1/2-13,3/4-10",
        "1 1/4-7; 1-1/2\n#10-32",
        "1/4 x 20, 1/2",
        "M12x1,25, M16",
        "1/2-13 x 8",
        "3/4 x 3",
        "1/2-20 UNJF",
        "1 1/2-20",
        "metric fine",
        "No. 10-32",
        "1, 1 1/4",
    ],
)
def test_a_plain_list_keeps_its_meaning_and_its_remarks(text):
    assert listed_sizes(text).threads == read_sizes(text).threads
    assert set(listed_sizes(text).remarks) >= set(read_sizes(text).remarks)


@pytest.mark.parametrize(
    ("text", "sizes"),
    {
        "1/2-13 x 1, 1-1/4, 1-1/2": "1/2-13",
        '1/2-13 x 1", 1 1/4" and 2", 5/8-11 x 2': "1/2-13, 5/8-11",
        "1/2-13 x 1 hex bolts, 1-1/4": "1/2-13",
        "M12 x 40, 50, 60": "M12",
        "1/2-13 x 2\n3/4": "1/2-13, 3/4",
        "1\t1/2-20 x 1-1/2": "1/2-20",
        "2 3/4-10 x 4": "3/4-10",
        "50 1/2-13 x 2, 3": "1/2-13",
        "12 M16": "M16",
        "1/2-13 5/8-11": "1/2-13,5/8-11",
        "1/2-13 x 2\tM16": "1/2-13,M16",
        "1/2-13 or 1/2-20": "1/2",
        "1/2-13, 5/8-11, and M16.": "1/2-13,5/8-11,M16",
        "- 100 pcs 1/2-13 x 2\n(4) 5/8 NC x 3 hex bolts\n4x M16": "1/2-13,5/8-11,M16",
        "1/2-13 x 2, qty 100; 3/4-10 x 3 studs (8 ea) ": "1/2-13,3/4-10",
        "10 pieces of 5/8-11 & 3/4-10": "5/8-11,3/4-10",
    }.items(),
)
def test_quantities_lengths_and_product_words_are_no_sizes(text, sizes):
    assert listed_sizes(text).threads == read_sizes(sizes).threads


def test_a_long_length_in_a_list_is_refused():
    assert [remark.refuses for remark in listed_sizes("1/2-13 x 2, 8").remarks] == [False, True]


@pytest.mark.parametrize(
    ("text", "named"),
    {
        "1 and 1/4": "1 and 1/4",
        "1/2-13 Monel": "Monel",
        "1/2-13, banana": "banana",
        "1/2-13 LH": "LH",
        "1/2-13 set screws": "set",
        "2-Jan": "is a date",
        "UNK": "UNK",
        "50 pcs": "no size",
        "1/2-13 " + "x" * 500: "characters",
        "," * 20_001: "20,000",
    }.items(),
    ids=lambda value: value[:20],
)
def test_what_is_not_understood_is_named(text, named):
    with pytest.raises(ValueError, match=named):
        listed_sizes(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("3/4-10 x 3, 1/2, 5/8", ["'1/2' is read as another length", "'5/8' is read as another"]),
        ("3/8-16 x 1,\r\n1-1/4, \n1-1/2", ["'1-1/4' is read as another", "'1-1/2' is read as an"]),
        ("3/8-16 x 1\n1-1/4", ["'1-1/4' is read as a diameter: 1 1/4-7 and 1 1/4-12."]),
    ],
)
def test_each_number_that_could_be_a_length_or_a_diameter_is_remarked_on(text, said):
    remarks = [remark.text for remark in listed_sizes(text).remarks]
    assert [remark[: len(words)] for remark, words in zip(remarks, said, strict=True)] == said

"""Orders generated from known items: none may be lost, or answered as another."""

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.orders.ordering import examples, outcomes, read

OURS = {
    "nitronic-60": ["Nitronic 60", "NITRONIC-60", "UNS S21800", "Alloy 218"],
    "2205-duplex": ["2205", "duplex 2205", "1.4462", "F51", "S31803"],
    "17-4-ph-h900": ["17-4 PH H900", "17-4PH H-900", "630 H900"],
    "330-stainless": ["alloy 330", "RA330", "330 SS"],
    "waspaloy": ["Waspaloy", "N07001"],
    "alloy-20": ["Alloy 20", "Carpenter 20"],
    "titanium-grade-2": ["Ti Gr 2", "titanium grade 2"],
    "316-stainless-b8m-class-1": ["B8M class 1", "A193 B8M Cl.1"],
    "inconel-625": ["Inconel 625", "Alloy 625"],
}
NOT_OURS = ["17-4 H1150", "Monel 400", "2507", "super duplex", "316L", "Nitronic 50", "B7", "brass"]
SIZES = {
    "1/4-20": ["1/4-20 x 1", '¼"-20 × ¾"', ".250-20UNC-2A X 1.00", "1/4 x 1"],
    "1/2-20": ["1/2-20 x 1-1/2", "1/2 UNF x 2", "1/2 x 20 x 2"],
    "3/4-10": ["3/4-10X3", '3/4" - 10 x 2 1/2"', "3/4-10"],
    "1-8": ['1"-8 x 4', "1-8 x 4-1/2"],
    "1 1/4-7": ["1 1/4-7 x 5", '1-1/4"-7 UNC x 5"', "1¼-7 x 4"],
    "#10-32": ["#10-32 x 1/2", "10-32 x 3/4"],
    "M12x1.25": ["M12x1.25x40", "M12 x 1,25 x 40"],
    "M16x2": ["M16 x 60", "M16x2x60"],
}
PHRASINGS = [
    "{count} pcs {size} hex bolts, {alloy}",
    "({count}) {size} studs in {alloy}",
    "{alloy} {size} HHCS qty {count}",
    "{size} {alloy}, {count} pieces",
    "{count} ea. {alloy} screws {size}",
]
SPOILERS = ["for 900 °F", "PTFE coated", "left-hand", "into tapped holes", "with B7 nuts"]


def spellings(table):
    return st.sampled_from([(known, each) for known, many in table.items() for each in many])


ITEMS = st.lists(
    st.fixed_dictionaries(
        {
            "alloy": spellings(OURS) | spellings({None: NOT_OURS}),
            "size": spellings(SIZES),
            "count": st.sampled_from([1, 2, 8, 20, 60, 100, 316, 330, 625, 2205]),
            "phrasing": st.sampled_from(PHRASINGS),
        }
    ),
    min_size=1,
    max_size=6,
)


def phrase(item, phrasing=None):
    words = {"count": item["count"], "size": item["size"][1], "alloy": item["alloy"][1]}
    return (phrasing or item["phrasing"]).format(**words)


def expected(items):
    return [
        f"{each['alloy'][0]} {each['size'][0]}" if each["alloy"][0] else "ask" for each in items
    ]


def in_an_email(lines):
    return "\n".join(["Hi Pat,", "", "PO 88-1412, due 3/4/27:", *lines, "", "Thanks,", "Jo"])


@given(ITEMS, st.sampled_from(["", "- ", "> ", "3. "]), st.sampled_from(["", "All in A286:"]))
def test_a_list_is_answered_item_for_item_whatever_its_heading(items, bullet, heading):
    lines = [bullet + phrase(item) for item in items]
    assert outcomes(in_an_email([heading, *lines])) == expected(items)


@settings(max_examples=200)
@given(ITEMS, st.sampled_from([", ", "; ", " and ", ". ", " / "]))
def test_no_item_of_a_sentence_is_lost_or_answered_as_another(items, joint):
    found = outcomes(joint.join(map(phrase, items)))
    assert all(each in (known, "ask") for each, known in zip(found, expected(items), strict=True))


@given(ITEMS, st.permutations(["Qty", "Size", "Material", "Price"]), st.sampled_from("\t,;|"))
def test_a_table_is_read_by_its_heads(items, heads, delimiter):
    def row(item):
        size = item["size"][1].replace('"', '""')
        cells = {"Qty": item["count"], "Size": f'"{size}"', "Material": item["alloy"][1]}
        return delimiter.join(str(cells.get(head, "6.25")) for head in heads)

    text = "\n".join([delimiter.join(heads), *map(row, items)])
    assert outcomes(text) == expected(items)
    assert [item.quantity for item in read(text)] == [item["count"] for item in items]


@given(ITEMS, st.sampled_from(["{}:", "Material: {}:", "The following in {} please:"]))
def test_each_heading_gives_its_own_items_their_alloy(items, heading):
    lines = []
    for item in items:
        lines += [heading.format(item["alloy"][1]), phrase(item, "{count} pcs {size}")]
    assert outcomes(in_an_email(lines)) == expected(items)


@given(ITEMS, st.sampled_from(SPOILERS))
def test_a_term_questions_the_item_on_whose_line_it_stands_and_no_other(items, spoiler):
    lines = list(map(phrase, items))
    lines[0] += f", {spoiler}"
    assert outcomes(in_an_email(lines)) == ["ask", *expected(items)[1:]]


WORDS = sorted({word for text, _ in examples() for word in text.split(" ")})


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=14), st.sampled_from(" \n\t,")
)
def test_any_text_gives_items_that_are_answered_asked_about_or_untightened(words, joint):
    for item in read(joint.join(words)):
        assert item.is_answered or item.questions or not item.takes_torque

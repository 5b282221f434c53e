"""What holds for PDF, Excel, Markdown and HTML alike, read back from the finished files."""

import json
import re
from pathlib import Path

import pytest

from tests.reading import CLAIM, PUBLISHED, published, rows_of, text_of
from tests.running import AWKWARD, BANDED, EIGHT, FORMATS, define, edit, run

pytestmark = pytest.mark.parametrize("format", FORMATS)


def built(format, *arguments):
    run("build", *arguments, "-f", format, "-o", "built")
    [path] = Path("built").iterdir()
    return path.replace(path.name)


@pytest.mark.parametrize("id", PUBLISHED)
def test_published_figures(format, id):
    assert rows_of(built(format, id)) == published(id)


def test_published_layout(format):
    text = text_of(built(format, "waspaloy"))
    in_order = [
        "Nickel Systems Torque Tables",
        "Revision 1 ",
        "Waspaloy",
        r"Min Yield Strength \(σy\) 160.0 KSI 160,?000 PSI",
        "UNS N07001 Fastener Torque",
        "K value Dry 0.22 Lubricated 0.13",
        "in #/in in² lbf lbf ft-lbf ft-lbf",
        "Equations",
        re.escape("= π / 4 * (D - 0.9743 / n)²"),
        re.escape("= σy * A * 90% at 1/4 in, 92% above = Proof Load * 75%"),
        re.escape("= k * D * Clamp Load * (1ft/12in)"),
        "69% of yield, and 67.5% at 1/4 in",
        "handbook values",
        r"Assumptions: \(1\).*N07001.*ASTM B 637.*0.2% offset",
        r"\(6\).*molybdenum disulfide and nickel anti-seize",
        r"\(8\).*under 6 inches",
        CLAIM,
        "no liability",
    ]
    assert re.search(".*".join(in_order), text)
    assert not re.search("DRAFT|115 ksi|the published sheet", text)


def test_a_sheet_prints_only_equations_that_it_follows(format):
    stated = text_of(built(format, "waspaloy", "--method", "stated"))
    assert "A * 90%" in stated
    assert not re.search("92%|handbook", stated)
    large = text_of(built(format, "waspaloy", "--sizes", "1/2"))
    assert "A * 92%" in large
    assert "90%" not in large


def test_si_units(format):
    path = built(format, "waspaloy", "--units", "si", "--sizes", "1/2-13")
    assert rows_of(path) == [["1/2", "13", "91.5", "92.91", "69.68", "194.7", "115.0"]]
    assert re.search("103.2 MPa.*mm² kN kN N·m N·m.*25.4mm/1in", text_of(path))
    assert CLAIM in text_of(path)


def test_metric_threads_have_their_own_heads_and_equation(format):
    path = built(format, "waspaloy", "--sizes", "M12,M12x1.25", "--torque-unit", "in-lbf")
    assert rows_of(path)[0] == ["M12", "1.75", "0.1307", "19233.9", "14425.4", "1499.3", "886.0"]
    text = text_of(path)
    assert all(x in text for x in ["Pitch (P)", "(d - 0.9382 * P)²", "gives those of M12x1.25"])
    assert "0.9743" not in text


def test_bands_are_listed_and_marked(format):
    define(yield_strength=BANDED)
    text = text_of(built(format))
    assert re.search("up to 3/4 in 95.0 KSI.*over 3/4 in up to 1 1/2 in 50.0 KSI", text)
    assert re.search(
        r"3/4 16 [\d,. ]+Diameters over 3/4 in up to 1 1/2 in 7/8 9 0.4620 21,?252", text
    )


@pytest.mark.parametrize(("k", "count"), [("Only = 0.109", 1), (EIGHT, 8)])
def test_one_to_eight_conditions(format, k, count):
    define(k=k)
    path = built(format)
    assert {len(row) for row in rows_of(path)} == {5 + count}
    assert "0.109" in text_of(path)


def test_users_text_stays_text(format):
    k = f'"=1+1" = 0.2\n{json.dumps("A|B")} = 0.1'
    define(name="=1+1", standard=AWKWARD, notes=[AWKWARD], disclaimer=f"# {AWKWARD}", k=k)
    text = text_of(built(format, "--customer", AWKWARD))
    assert text.count(AWKWARD) == 4
    assert text.count("=1+1") >= 3
    assert text.count("A|B") == 6


def test_the_owner_edits_each_sentence_once(format, project):
    edit("templates/wording.j2", "Threads are fully engaged.", "Nuts run <all> the way & more.")
    assert "(4) Nuts run <all> the way & more. (5)" in text_of(built(format, "waspaloy"))


def test_the_longest_texts_lose_no_word(format):
    words = [f"w{number}" for number in range(4000)]
    notes = [" ".join(words[start : start + 800]) for start in range(0, 4000, 800)]
    k = "\n".join(f'"{n} {"long name " * 11}" = 0.2' for n in range(8))
    define(name="N" * 400, notes=notes, k=k)
    path = built(format, "--customer", "Customer " * 44)
    assert re.findall(r"\bw\d+", text_of(path)) == words
    assert len(rows_of(path)) == 24


def test_the_customers_own_k(format):
    path = built(format, "waspaloy", "--k", "Their paste=0.15", "--sizes", "1-8")
    assert rows_of(path) == [["1", "8", "0.6060", "89203.2", "66902.4", "836.3"]]
    assert re.search("DRAFT.*Their paste.*as given for this job", text := text_of(path))
    assert not re.search("molybdenum|Revision", text)


@pytest.mark.parametrize(
    ("preload", "clamp", "equation", "note"),
    [
        ("50%", "48480.0", "= Yield Load * 50%", "is 50% of yield."),
        ("30 ksi", "18180.0", "= 30,000 psi * A", "30 ksi, 18.75% of yield."),
    ],
)
def test_the_customers_own_preload(format, preload, clamp, equation, note):
    path = built(format, "waspaloy", "--preload", preload, "--sizes", "1-8")
    assert rows_of(path)[0][3:5] == ["96960.0", clamp]
    text = text_of(path)
    assert all(x in text for x in ["DRAFT", "Yield Load Clamping", f"= σy * A {equation}", note])
    assert "Proof" not in text


def test_root_area(format):
    define(method='{ area = "root" }', sizes=["1-8", "M12"])
    text = text_of(built(format))
    assert re.search(r"Root Area.* 0\.5509 .*\(D - 1.3 / n\)².*\(d - 1.3 \* P\)²", text)
    assert not re.search("Stress Area|handbook", text)


def test_a_divider_before_metric_and_a_mark_on_the_sizes_that_make_a_draft(format):
    text = text_of(built(format, "waspaloy", "--sizes", "1-8,4-4,M3"))
    assert re.search("Inch threads 1 8 .* 4 † 4 .*Metric threads M3 † 0.5.*† marks the sizes", text)
    assert "†" not in text_of(built(format, "waspaloy", "--sizes", "1-8,M3", "--preload", "50%"))

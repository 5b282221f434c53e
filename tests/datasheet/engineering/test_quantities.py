from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator.datasheet.engineering.material import Condition
from generator.datasheet.engineering.quantities import parse_nut_factor, parse_strength


@pytest.mark.parametrize("text", ["160ksi", "160 KSI", "160,000 psi", "160 000 psi", "160,0 ksi"])
def test_one_strength_in_many_spellings(text):
    assert parse_strength(text).psi == 160_000


@pytest.mark.parametrize("text", ["1103 MPa", "1,103 mpa", "1103 N/mm²", "1.103,0 N/mm2"])
def test_megapascals(text):
    assert parse_strength(text).psi == pytest.approx(159_976.6, abs=0.1)


@pytest.mark.parametrize(
    ("text", "said"),
    {
        "160": "no unit",
        "160 psi": "Did you mean 160 ksi",
        "160000 ksi": "Did you mean 160000 psi",
        "1103 ksi": "Did you mean 1103 MPa",
        "160 kg": "unknown unit",
        "nan ksi": "not a strength",
        "-160 ksi": "not a strength",
        "1e999999999 ksi": "not a strength",
    }.items(),
)
def test_bad_strengths_say_why(text, said):
    with pytest.raises(ValueError, match=said):
        parse_strength(text)


@pytest.mark.parametrize("k", ["22", "0", "1", "-0.2", "nan", "inf", "1e999999999", "1e-99", True])
def test_impossible_k(k):
    with pytest.raises(ValueError):
        parse_nut_factor(k)


def test_k_keeps_its_digits():
    assert [str(parse_nut_factor(k)) for k in ("0.109", "0,2", "0.200")] == [
        "0.109",
        "0.20",
        "0.200",
    ]


@given(st.integers(2_000, 500_000), st.sampled_from(["", " "]), st.sampled_from([",", " ", ""]))
def test_a_strength_is_read_exactly_in_either_unit(psi, gap, mark):
    assert parse_strength(f"{psi:,}{gap}psi".replace(",", mark)).psi == psi
    assert parse_strength(f"{Decimal(psi) / 1000}{gap}KSI").psi == psi


@given(st.from_regex(r"[-+\d., e]{1,9}(ksi|psi|MPa)?", fullmatch=True) | st.text())
def test_any_text_is_refused_or_is_a_plausible_strength(text):
    with suppress(ValueError):
        assert 2_000 <= parse_strength(text).psi <= 500_000


@pytest.mark.parametrize(
    ("name", "percent"),
    [
        ("Dry", 35),
        ("Unlubricated", 35),
        ("Zinc", 35),
        ("Degreased", 35),
        ("Oil-free", 35),
        ("Oiled", 25),
        ("Dry film lubricant", 25),
    ],
)
def test_scatter_follows_the_name(name, percent):
    assert Condition(name, Decimal("0.2")).scatter * 100 == percent

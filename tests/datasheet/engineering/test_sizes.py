from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator.datasheet.engineering.handbook import SERIES
from generator.datasheet.engineering.sizes import parse_size, parse_sizes, read_sizes


@pytest.mark.parametrize(
    ("written", "meant"),
    {
        "1/2-13": "1/2-13",
        "1 1/4-7": "1 1/4-7",
        '1-1/4"-7 UNC': "1 1/4-7",
        "½-13": "1/2-13",
        "1½″ – 6": "1 1/2-6",
        "#10-32": "#10-32",
        "10-32": "#10-32",
        "No. 4-40": "#4-40",
        "0.5-13": "1/2-13",
        ".190-32 UNF-2A": "#10-32",
        "1-8": "1-8",
        "4-4": "4-4",
        "2-4 1/2": "2-4.5",
        "1-14 UNF": "1-14",
        "1/2 UNF": "1/2-20",
        "M12": "M12x1.75",
        "m12 × 1,25": "M12x1.25",
        "M42x4.5": "M42x4.5",
        "1/2": "1/2-13, 1/2-20",
        '3/4"-10 UNC-2A x 3-1/2"': "3/4-10",
        "M16x2x60": "M16x2",
        "M16 x 1.5-6g x 60 mm": "M16x1.5",
        "M12x50": "M12x1.75",
        "M20x2": "M20x2",
        "3/4 x 8": "3/4-10, 3/4-16",
        "3/4 x 8 TPI": "3/4-8",
        "3/4 x 10": "3/4-10",
        "1/2 x 28": "1/2-28",
        "1/2 UNC x 2 1/2 long": "1/2-13",
        '1 x 8"': "1-8, 1-12",
        "1 x 8": "1-8",
        "10 x 32": "#10-32",
        "1/4-28 UNJF-3A": "1/4-28",
        "1/2 UNRC": "1/2-13",
        "M1.6, M2,5, M42, M68": "M1.6x0.35, M2.5x0.45, M42x4.5, M68x6",
        "2 1/8-8 8UN, 2 3/8 8UN": "2 1/8-8, 2 3/8-8",
        "1,5-6": "1 1/2-6",
        "1,5/8-11": "5/8-11, 1-8, 1-12",
        "1-1/4": "1 1/4-7, 1 1/4-12",
        "M12x1,5,M8; 3/4-10, 1/2-13,0.5-13": "1/2-13, 3/4-10, M8x1.25, M12x1.5",
    }.items(),
)
def test_sizes_as_people_write_them(written, meant):
    assert ", ".join(map(str, parse_sizes(written))) == meant


@pytest.mark.parametrize(
    ("series", "first", "last"),
    [
        ("UNC", "#1-64", "4-4"),
        ("unf", "#0-80", "1 1/2-12"),
        ("8UN", "1-8", "4-8"),
        ("metric", "M3x0.5", "M39x4"),
        ("Metric Fine", "M8x1", "M39x3"),
    ],
)
def test_each_series_runs_its_length(series, first, last):
    threads = parse_sizes(series)
    assert (str(threads[0]), str(threads[-1])) == (first, last)


@pytest.mark.parametrize(
    ("written", "said"),
    {
        "1/4-2": "impossible",
        "1/2-0": "impossible",
        "1/2-130": "Did you mean 1/2-13 or 1/2-20",
        "M12-50": "impossible",
        "1/2-2⁰": "not a size",
        "1/2-13 x 1/0": "not a length",
        "1 1/16-8 8UN": "not in the 8UN",
        "4-36": "impossible",
        "4 x 3/4": "quantity",
        "0-13": "outside",
        "M0": "outside",
        "1/0-13": "not an inch size",
        "11/4-7": "not an inch size",
        "#99-32": "no screw",
        "1/2-20 UNC": "not in the UNC series",
        "M13": "no metric thread",
        "Jan-13": "date",
        "1/2/2013": "date",
        "metrik": "Did you mean 'metric'",
        "": "no size",
    }.items(),
)
def test_impossible_sizes_are_refused(written, said):
    with pytest.raises(ValueError, match=said):
        parse_sizes(written)


def test_a_named_series_keeps_its_rows():
    counts = [len(parse_sizes(name)) for name in ("UNC", "UNF", "8UN", "metric", "metric-fine")]
    assert counts == [33, 24, 17, 20, 16]


@pytest.mark.parametrize(
    ("written", "said", "refuses"),
    [
        ("1 x 8", "read as the thread 1-8, not as a length", [False]),
        ("3/4 x 8", "under 6 inches", [False, True]),
        ("1/2-13 x 6", "under 6 inches", [True]),
        ("M16x2x153", "under 6 inches", [True]),
        ("M16x2x152", "", []),
        ("1/2-13 x 5-7/8", "", []),
        ("1/2-13 UNR", "the plain thread's area is used", [False]),
        ("1/2 x 13", "", []),
        ("2 3/4-10 x 3", "Write 3/4-10 alone", [True]),
        ("1 1/2-20", "If 1 is a quantity", [False]),
        ("1 1/2-20 UN", "", []),
        ("1 1/4-7 NC", "", []),
    ],
)
def test_how_a_size_was_read_is_said(written, said, refuses):
    remarks = read_sizes(written).remarks
    assert [remark.refuses for remark in remarks] == refuses
    assert said in " ".join(remark.text for remark in remarks)


def test_every_standard_size_reads_back_from_its_name():
    for thread in (thread for series in SERIES.values() for thread in series):
        assert parse_size(str(thread)) == (thread,)


@given(
    st.from_regex(r'[M#]?\d{1,2}([ -]?\d?[/.]\d\d?)?"?[-x]\d{1,2}(\.\d)?', fullmatch=True)
    | st.text()
)
def test_any_text_is_refused_or_is_a_real_thread(text):
    threads = ()
    with suppress(ValueError):
        threads = parse_size(text)
    for thread in threads:
        assert 0.4 < thread.formula_area / thread.diameter.inches**2 < 0.786
        assert parse_size(str(thread)) == (thread,)

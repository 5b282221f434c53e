import math
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator import compute_table, load_material
from generator.datasheet.engineering.columns import columns_of
from generator.datasheet.engineering.figures import figure, round_half_up
from generator.datasheet.engineering.handbook import SERIES
from generator.datasheet.engineering.material import Band, Condition
from generator.datasheet.engineering.quantities import parse_strength
from generator.datasheet.engineering.sizes import parse_size
from generator.datasheet.engineering.table import compute_row
from generator.datasheet.engineering.units import KN, MPA, SQUARE_MM, TORQUE_UNITS
from tests.reading import reference
from tests.running import ROOT, define

CHART_METHOD = '{ proof = "100%", clamp = "75%", area = "formula" }'
WASPALOY = load_material(ROOT / "materials/waspaloy.toml")
threads = st.sampled_from([thread for series in SERIES.values() for thread in series])


def figures_of(row, material):
    return [column.figure(row) for column in columns_of(material)]


def within_rounding(value, printed):
    """Half a printed digit, and the 2.3 parts per million by which 0.7854 exceeds π/4."""
    return abs(value - int(printed)) <= 0.5 + 2.4e-6 * value


def test_every_cell_of_the_b7_chart():
    k = "a = 0.12\nb = 0.15\nc = 0.20"
    material = load_material(define(yield_strength="105 ksi", method=CHART_METHOD, k=k))
    matched = 0
    for line in reference("chart-a193-b7"):
        size, tpi, *printed = line.values()
        [row] = compute_table(material, sizes=f"{size}-{tpi}").rows
        ours = [row.proof_load, row.clamp_load, *row.torques.values()]
        matched += sum(map(within_rounding, ours, printed))
    assert matched == 160


def test_every_cell_of_the_j429_chart_but_its_misprint():
    strengths = {"5": '[{ up_to = "1", value = "85 ksi" }, { value = "74 ksi" }]', "8": "120 ksi"}
    misses, cells = [], 0
    for line in reference("chart-sae-j429"):
        k = "t_k015 = 0.15\nt_k020 = 0.20"
        path = define(yield_strength=strengths[line["grade"]], method=CHART_METHOD, k=k)
        [row] = compute_table(load_material(path), sizes=f"{line['size']}-{line['tpi']}").rows
        scale = 12 if line["unit"] == "in-lbf" else 1
        ours = {"clamp_lbf": row.clamp_load} | {n: t * scale for n, t in row.torques.items()}
        cells += sum(bool(line[name]) for name in ours)
        misses += [line[n] for n in ours if line[n] and not within_rounding(ours[n], line[n])]
    assert (cells, misses) == (132, ["1768"])


def test_every_cell_of_the_hytorc_chart():
    """It takes 0.785 for π/4, and prints whole numbers."""
    strengths = '[{ up_to = "2 1/2", value = "105 ksi" }, { value = "95 ksi" }]'
    material = load_material(define(yield_strength=strengths, method="stated"))
    cells = 0
    for line in reference("chart-hytorc-b7"):
        k = {name: name[1:] for name in line if name[0] == "k"}
        [row] = compute_table(material, sizes=line["size"], k=k, preload="50%").rows
        theirs = 0.785 / (math.pi / 4)
        assert row.yield_strength == int(line["yield_psi"])
        assert row.stress_area * theirs == pytest.approx(float(line["area"]), abs=0.0005)
        for name, value in ({"load": row.clamp_load} | row.torques).items():
            assert value * theirs == pytest.approx(int(line[name]), abs=0.5001)
            cells += 1
    assert cells == 16 * 9


def test_root_areas():
    material = load_material(define(method='{ preload = "30 ksi", area = "root" }'))
    half, one, metric = compute_table(material, sizes="1/2-13, 1-8, M12").rows
    assert [round(float(row.stress_area), 3) for row in (half, one)] == [0.126, 0.551]
    assert metric.stress_area * 645.16 == pytest.approx(math.pi / 4 * (12 - 1.3 * 1.75) ** 2)
    assert (one.proof_load, one.clamp_load) == (100_000 * one.stress_area, 30_000 * one.stress_area)


def test_inch_areas_are_the_handbooks():
    material = load_material(define(method='{ proof = "90%", clamp = "75%", area = "handbook" }'))
    for line in reference("stress-areas-inch"):
        [row] = compute_table(material, sizes=f"{line['size']}-{line['tpi']}").rows
        assert row.thread.diameter.inches == Fraction(line["d_in"])
        assert row.thread in SERIES[line["series"]]
        assert figures_of(row, material)[0].rounded == Decimal(line["area_in2"])
        assert row.thread.formula_area == pytest.approx(float(line["area_in2"]), rel=0.004)


def test_metric_areas_are_the_handbooks_and_the_formula_rounds_to_them():
    rows = compute_table(WASPALOY, sizes="metric").rows
    for row, line in zip(rows, reference("stress-areas-metric"), strict=True):
        assert str(row.thread) == f"M{line['d_mm']}x{line['pitch_mm']}"
        assert row.stress_area * Fraction("645.16") == Fraction(line["area_mm2"])
        assert float(f"{float(row.thread.formula_area) * 645.16:.3g}") == float(line["area_mm2"])


def test_stated_method_follows_the_printed_equations():
    [row] = compute_table(WASPALOY, method="stated", sizes="3/4-10").rows
    area = math.pi / 4 * (0.75 - 0.9743 / 10) ** 2
    assert row.torques["Dry"] == pytest.approx(0.22 * 0.75 * 160e3 * area * 0.9 * 0.75 / 12, 1e-12)


def test_formula_serves_where_no_area_is_listed():
    [row] = compute_table(WASPALOY, sizes="M12x1.25").rows
    assert row.stress_area * 645.16 == pytest.approx(math.pi / 4 * (12 - 0.9382 * 1.25) ** 2)


def test_conversion_factors_are_exact():
    assert 1 / TORQUE_UNITS["N-m"].size == Fraction("1.3558179483314004")
    assert 1 / KN.size == Fraction("0.0044482216152605")
    assert 1 / SQUARE_MM.size == Fraction("645.16")
    assert 1000 / MPA.size == pytest.approx(6.894757293168361, rel=1e-15)


def test_a_band_includes_its_upper_diameter():
    rows = compute_table(load_material("316-stainless-b8m-class-2"), sizes="3/4-10,7/8-9,M20").rows
    assert [row.yield_strength for row in rows] == [95_000, 80_000, 80_000]


@given(threads, st.integers(5, 300), st.integers(50, 500))
def test_torque_is_k_times_diameter_times_the_share_of_yield(thread, ksi, thousandths):
    material = replace(
        WASPALOY,
        yield_strength=(Band(None, parse_strength(f"{ksi} ksi")),),
        conditions=(Condition("Any", Decimal(thousandths) / 1000),),
    )
    row, inches = compute_row(material, thread), thread.diameter.inches
    share = Fraction("0.675") if inches <= 0.25 else Fraction("0.69")
    assert row.clamp_load == 1000 * ksi * row.stress_area * share
    assert row.torques["Any"] * 12_000 == thousandths * inches * row.clamp_load
    assert 0.55 < row.stress_area / (math.pi / 4 * inches**2) < 1


@given(st.decimals("0", "1e7", places=3), st.integers(0, 2))
def test_rounding_is_half_up(number, decimals):
    expected = number.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)
    assert str(round_half_up(Fraction(number), decimals)) == str(expected)


@given(st.fractions(Fraction(1, 10**6), 10))
def test_a_figure_keeps_two_significant_digits(value):
    assert len(str(figure(value, 1)).replace(".", "").lstrip("0")) >= 2


def test_a_number_4_screw_does_not_read_zero():
    material = load_material("330-stainless")
    row = compute_row(material, *parse_size("#4-40"))
    assert list(map(str, figures_of(row, material))) == [
        "0.00604",
        "163.1",
        "122.3",
        "0.25",
        "0.15",
    ]

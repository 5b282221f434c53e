import csv
import datetime
import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator import TorquesheetError, load_material
from tests.reading import published, rows_of
from tests.running import BANDED, define, refused, run, run_json, write

HEADS = ["Name", "UNS", "Standard", "Yield Strength (ksi)", "K Dry", "K Lubricated"]
ROW = ["Waspaloy", "N07001", "ASTM B 637", 160, 0.22, 0.13]


def workbook(*rows, path="materials/list.xlsx"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(write(path, b""))
    return path


def as_csv(*rows, separator=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        as_csv(HEADS, ROW),
        as_csv(HEADS, ROW, separator="\t").encode("utf-16"),
        as_csv(HEADS, ROW, separator=";").replace("0.", "0,").encode("cp1252"),
        "\ufeffsep=;\n" + as_csv(HEADS, ROW, separator=";"),
        as_csv(["Our alloys; 2026"], [], ["", *HEADS, ""], [""] * 8, ["", *ROW, ""]),
        as_csv([head.upper() for head in HEADS], ROW),
        'name , uns,standard,YieldStrength,k_dry,k_lubricated\rWaspaloy,N07001,ASTM\u00a0B 637, "160,000\u00a0psi" ,.22,0.13',  # noqa: E501
    ],
)
def test_csv_as_people_save_it(content):
    not_listed = dict.fromkeys(["lubricant", "source", "open_question"])
    expected = replace(load_material("waspaloy"), aliases=(), **not_listed)
    assert load_material(write("list.CSV", content)) == expected


@pytest.mark.parametrize("row", [ROW, list(map(str, ROW))])
def test_a_workbook_row_gives_the_published_sheet(row):
    workbook(["Alloys"], [], [None, *HEADS], [None, *row])
    run("build", "-f", "md")
    assert rows_of("output/waspaloy.md") == published("waspaloy")


def test_every_key_can_be_a_column():
    keys = {"yield_strength": BANDED, "sizes": "1/2-13, M12", "units": "si", "method": "stated"}
    expected = load_material(define(**keys, notes=["One, two.", "Three."], k="PTFE = 0.109"))
    heads = ["name", "standard", *keys, "notes", "k_PTFE", "k_unused", "format"]
    row = ["Alloy", "ASTM X1", *keys.values(), "One, two.\nThree.", 0.109, None, 1]
    assert load_material(workbook(heads, row)) == expected


@pytest.mark.parametrize(
    ("column", "value", "said"),
    [
        (3, "=80*2", "column D (Yield Strength (ksi)): this formula has no stored result"),
        (3, "1103 MPa", "column D (Yield Strength (ksi)): '1103 MPa' is under a head that says"),
        (3, None, "column D (Yield Strength (ksi)): 'yield_strength' is missing"),
        (4, 22, "column E (K Dry): k.Dry: a K of 22"),
        (5, "#N/A", "column F (K Lubricated): this cell holds an Excel error"),
        (6, datetime.date(2013, 1, 2), "column G (Sizes): Excel has turned this into a date"),
        (6, "02-Jan", "column G (Sizes): sizes: '02-Jan' is a date"),
        (7, "stray", "column H: has a value but no head"),
    ],
)
def test_a_bad_cell_is_named_once_by_file_row_and_column(column, value, said):
    row = [*ROW, None, None]
    row[column] = value
    workbook([*HEADS, "Sizes"], [], row)
    [line] = refused("check").splitlines()
    assert line.startswith(f"materials/list.xlsx:3: row 3, {said}")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name;standard;yield strength;k dry\nA;B;1,103 MPa;0,2", "'1,103 MPa' is ambiguous"),
        ("name;standard;yield strength (psi);k dry\nA;B;95.000;0,2", "'95.000' is ambiguous"),
        ("name,standard,yield strength,k dry\nA,B,160,0.2", "has no unit"),
        ("name,standard,yeild strength,k dry\nA,B,160 ksi,0.2", "column C: unknown column"),
        ("name,standard,yield strength,k dry,K DRY\nA,B,90 ksi,0.2,0.3", "there twice"),
        ("name,standard,yield strength\nA,B,160 ksi", "'K Dry' is missing"),
        ("name,standard,yield strength,k dry\nA b,B,9 ksi,0.2\na-B,B,9 ksi,0.2", "collides"),
        ('name,standard,yield strength,k dry\n"A,B,9 ksi,0.2\nC,B,9 ksi,0.2', "not valid CSV"),
        ("name,standard,yield strength,k dry,K Lubricatd\nA,B,9 ksi,0.2,0.1", "'K Lubricated'?"),
        ("name,standard,yield strength,k dry\nA,#N/A,9 ksi,0.2", "an Excel error"),
        ("just,some\nother,table", "holds no materials"),
    ],
)
def test_the_ambiguous_is_never_guessed(text, said):
    write("materials/list.csv", text)
    [line] = refused("check").splitlines()
    assert said in line


def test_cells_read_as_they_are_shown():
    path = workbook(["name", "standard", "yield strength", "k dry"], [1.431, "B", 205, 0.2], ["C"])
    book = openpyxl.load_workbook(path)
    book.active["A2"].number_format, book.active["C2"].number_format = "0.0000", '0" MPa"'
    for column in "BCD":
        book.active.merge_cells(f"{column}2:{column}3")
    book.save(path)
    found = [(each["name"], each["yield_strength"], each["k"]) for each in run_json("list")]
    assert found == [(name, "205 MPa", {"Dry": 0.2}) for name in ("1.4310", "C")]


def test_a_damaged_workbook_is_named():
    write("materials/list.xlsx", "not a zip")
    assert "list.xlsx: is not a readable workbook" in refused("list")


def test_thousands_are_plain_in_a_file_with_decimal_points():
    write("materials/list.csv", "name;standard;yield strength;k dry\nA;B;1,103 MPa;0.2")
    assert run_json("list")[0]["yield_strength"] == "1103 MPa"


@given(
    st.from_regex(r"X[\w,;\"é<|=]{1,12}", fullmatch=True).filter(lambda name: name.isascii()),
    st.decimals("5", "300", places=1),
    st.decimals("0.05", "0.5", places=3),
    st.sampled_from(",;\t"),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.permutations(range(4)),
)
def test_any_dialect_gives_the_same_values(name, ksi, k, separator, mark, encoding, order):
    heads = ["name", "standard", "yield strength (ksi)", "k dry"]
    row = [name, "Norme é", *(str(number).replace(".", mark) for number in (ksi, k))]
    text = as_csv(*([cells[i] for i in order] for cells in (heads, row)), separator=separator)
    material = load_material(write("list.csv", text.encode(encoding)))
    assert (material.name, material.standard, material.conditions[0].k) == (name, "Norme é", k)
    assert material.yield_strength[0].strength.psi == Decimal(1000) * ksi


@given(st.lists(st.text(max_size=12), min_size=3, max_size=3))
def test_any_cells_give_a_material_or_a_placed_message(cells):
    heads = ["name", "standard", "k dry", "sizes", "yield strength (ksi)", "method"]
    try:
        assert load_material(write("list.csv", as_csv(heads, ["A", "B", 0.2, *cells]))).name == "A"
    except TorquesheetError as failure:
        assert all(problem.file.name == "list.csv" for problem in failure.problems)


def test_a_caution_a_yield_basis_and_aliases_can_be_columns():
    heads = [*HEADS, "Caution", "Yield basis", "Aliases"]
    row = [*ROW, "Ask first, always.", "by mill certificate", "Alloy 685; 2,4654\nW-1, 2.4654"]
    material = load_material(workbook(heads, row))
    assert (material.caution, material.yield_basis) == ("Ask first, always.", "by mill certificate")
    assert material.aliases == ("Alloy 685", "2.4654", "W-1", "2.4654")
    assert run_json("list", "alloy 685")[0]["id"] == "waspaloy"


@pytest.mark.parametrize("nothing", ["-", "n/a", "None"])
def test_a_dash_is_no_caution_and_no_basis_for_a_yield(nothing):
    heads = [*HEADS, "Caution", "Yield basis", "Aliases"]
    material = load_material(workbook(heads, [*ROW[:3], 110, *ROW[4:], nothing, nothing, nothing]))
    assert (material.caution, material.yield_basis, material.aliases) == (None, None, ())

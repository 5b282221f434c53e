"""However a list is damaged, the result is the clean one, a warning or an error."""

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.extract.books import HEADS, LOWERED, RAISED, STRUCK, add_tab, book, loaded, rich, saved
from tests.running import write

K = st.integers(8, 35).map(lambda hundredths: hundredths / 100)
FIGURES = st.lists(st.tuples(st.integers(20, 49), K, K), min_size=3, max_size=5)
PLACES = st.tuples(st.integers(1, 2), st.integers(0, 4))  # a row with one below it, and a column


def lose_a_field(rows, row, column):
    del rows[row][column]


def gain_a_field(rows, row, column):
    rows[row].insert(column, "")


def ditto_marks(rows, row, column):
    rows[row][column : column + 1] = rows[row + 1][column : column + 1] = ['"']


def quote_closed_by_an_inch_mark(rows, row, column):
    for line, form in [(rows[row], '"{}'), (rows[row + 1], '{}"')]:
        line[column : column + 1] = map(form.format, line[column : column + 1])


def heads_sorted_down(rows, row, column):
    rows.insert(row, rows.pop(0))


def decimal_comma(rows, row, column):
    rows[row][column] = str(rows[row][column]).replace(".", ",")


def footnote(tab, row, column):
    cell = tab.cell(row + 1, column + 1)
    cell.value = rich(str(cell.value), ("1", RAISED if row % 2 else LOWERED))


def correction(tab, row, column):
    cell = tab.cell(row + 1, column + 1)
    cell.value = rich(("1", STRUCK), str(cell.value))


def merge_across(tab, row, column):
    left = min(column, 3) + 1
    tab.merge_cells(start_row=row + 1, end_row=row + 1, start_column=left, end_column=left + 1)


def reworded_head(tab, row, column):
    tab.cell(1, column + 1).value = ["Grade", "Norm", "Rp0.2", "Unoiled", "Oiled"][column]


def row_on_another_tab(tab, row, column):
    add_tab(tab.parent, "More", HEADS[:column], [cell.value for cell in tab[row + 1]])
    tab.delete_rows(row + 1)


def listed(figures):
    rows = [[f"Alloy {n}", "Spec", *each] for n, each in enumerate(figures)]
    clean = {name: (ksi, {"Dry": dry, "Lubricated": wet}) for name, _, ksi, dry, wet in rows}
    return [list(HEADS), *rows], clean


def assert_clean_or_said(path, clean):
    figures, warnings, mistakes = loaded(path)
    assert figures == clean or warnings or mistakes


@settings(max_examples=200)
@given(
    FIGURES,
    st.sampled_from(
        [
            lose_a_field,
            gain_a_field,
            ditto_marks,
            quote_closed_by_an_inch_mark,
            heads_sorted_down,
            decimal_comma,
        ]
    ),
    PLACES,
    st.sampled_from(",;\t"),
)
def test_a_damaged_csv_never_gives_other_figures_in_silence(figures, damage, place, separator):
    def written():
        return write("list.csv", "\n".join(separator.join(map(str, row)) for row in rows))

    rows, clean = listed(figures)
    assert loaded(written()) == (clean, [], [])
    damage(rows, *place)
    assert_clean_or_said(written(), clean)


@settings(max_examples=80)
@given(
    FIGURES,
    st.sampled_from([footnote, correction, merge_across, reworded_head, row_on_another_tab]),
    PLACES,
)
def test_a_damaged_workbook_never_gives_other_figures_in_silence(figures, damage, place):
    rows, clean = listed(figures)
    workbook = book(*rows)
    damage(workbook.active, *place)
    assert_clean_or_said(saved(workbook), clean)

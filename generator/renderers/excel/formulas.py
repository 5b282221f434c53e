"""A live sheet's formulas: its figures, and the tests that tell whether it has been edited."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import fsum
from typing import NamedTuple

from generator.documents.lines import Line
from generator.model.figures import Figure, in_full, round_half_up
from generator.renderers.excel.cells import Formula, Value, address, literal

_WEIGHT = 0.7  # a row counts as its number to this power, so that no two edits cancel out


class Inputs(NamedTuple):
    """The cells that formulas read, each with the value that it was built with."""

    yields: dict[str, Figure]
    converted: dict[str, Figure]  # each yield in its second unit
    stresses: list[str]  # each yield in the unit that loads come from: psi or MPa
    nut_factors: dict[str, Figure]
    titles: dict[str, str]


def line_formulas(line: Line, row: int, inputs: Inputs) -> Sequence[Value]:
    area, proof, clamp, *torques = line.figures
    steps = line.equations
    names = "d", "pitch", "area", "proof", "clamp"
    cells = {name: address(row, column) for column, name in enumerate(names)}
    cells |= {"yield": inputs.stresses[line.band], "yield_load": cells["proof"]}
    return [
        area.value if line.listed_area else Formula(steps.area.formula(cells), area.value),
        rounded(steps.proof.formula(cells), proof),
        rounded(steps.clamp.formula(cells), clamp),
        *(
            rounded(steps.torque.formula(cells | {"k": k}), torque)
            for k, torque in zip(inputs.nut_factors, torques, strict=True)
        ),
    ]


def rounded(formula: str, result: Figure) -> Formula:
    """Nine decimals clear the binary noise that would show a tie such as 1602.45 rounded down."""
    return Formula(f"ROUND({formula},9)", Fraction(round_half_up(result.value, 9)))


def same(cells: Mapping[str, Figure]) -> str:
    """A test that each cell still holds its figure."""
    return f"IFERROR(AND({','.join(_same_figures(cells))}),FALSE)"


def untouched(inputs: Inputs, lines: Mapping[int, Line]) -> str:
    """A test that every input, size and figure is as built. `lines` are by row.

    Each column is held to a weighted sum, so the workbook needs no hidden copy of itself.
    """
    tests = list(_same_figures(inputs.yields | inputs.converted | inputs.nut_factors))
    tests += (f"{cell}={literal(text)}" for cell, text in inputs.titles.items())
    rows = [
        (in_full(line.thread.diameter.value, 4), in_full(line.thread.pitch, 2), *line.figures)
        for line in lines.values()
    ]
    for column, figures in enumerate(zip(*rows, strict=True)):
        cells = (
            f"{address(min(lines), column, fixed=True)}:{address(max(lines), column, fixed=True)}"
        )
        total = fsum(
            float(each.value) * row**_WEIGHT for row, each in zip(lines, figures, strict=True)
        )
        digit = 10 ** -max(each.decimals for each in figures)
        tests.append(f"ABS(SUMPRODUCT({cells},ROW({cells})^{_WEIGHT})-{total:.13g})<{digit:f}")
    return f"IFERROR(AND({','.join(tests)}),FALSE)"


def _same_figures(cells: Mapping[str, Figure]) -> Iterator[str]:
    return (f"ABS({cell}-{float(each.value):.15g})<0.00000001" for cell, each in cells.items())

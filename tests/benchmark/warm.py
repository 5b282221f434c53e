"""One sheet in a warm process, as CPU time, beside other libraries on a plainer table."""

import io
import itertools
import statistics
import time

import typst
import xlsxwriter

from generator import compute_table, load_material, render
from tests.benchmark.commands import ratio
from tests.reading import published, reference

ROWS = [list(reference("published/waspaloy")[0]), *published("waspaloy")]
RUNS = itertools.count()  # in each document, so that none can be reused


def typst_source():
    run = next(RUNS)
    cells = (f'"{cell}{run if n > 2 else ""}"' for row in ROWS for n, cell in enumerate(row))
    return (
        '#set page("us-letter", margin: 40pt)\n#set text(size: 9pt)\n= Torque Tables\n'
        f"#table(columns: (1fr,) * 7, {','.join(cells)})\n"
        f"{'Some assumption, long enough. ' * 28}\n_A disclaimer._"
    ).encode()


def plain_grid():
    with xlsxwriter.Workbook(io.BytesIO(), {"in_memory": True}) as book:
        tab = book.add_worksheet()
        looks = [book.add_format({"border": 1, "num_format": "0." + "0" * n}) for n in range(1, 15)]
        for number, row in enumerate(ROWS + ROWS[:12]):
            for column, cell in enumerate(row):
                look = looks[column + 7 * (number % 2)]
                if column > 2:
                    tab.write_formula(number, column, f"=ROUND(A{number + 1}*2,9)", look, 1.5)
                else:
                    tab.write(number, column, cell, look)


def cpu_time(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(folder):
    (first := folder / "sheet.typ").write_bytes(typst_source())
    compiler = typst.Compiler(str(first), ignore_system_fonts=True)
    table = compute_table(load_material("waspaloy"))
    works = [
        lambda: render(table, "pdf", customer=f"Plant {next(RUNS)}"),
        lambda: compiler.compile(typst_source()),
        lambda: render(table, "xlsx", customer=f"Plant {next(RUNS)}"),
        plain_grid,
    ]
    rounds = [list(map(cpu_time, works)) for _ in range(41)][1:]
    pdf, by_typst, workbook, grid = ([statistics.median(x)] for x in zip(*rounds, strict=True))
    yield ratio("one PDF, warm / typst", pdf, by_typst, 8)
    yield ratio("one workbook, warm / XlsxWriter", workbook, grid, 12)

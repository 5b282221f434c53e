"""Sheets that someone holds: ours, edited, and an old one in the owner's layout."""

import shutil
from pathlib import Path

import openpyxl

from tests.reading import published
from tests.running import run, run_json

ASSUMPTIONS = [
    "Strength is based on ASTM A276 minimum standard for S32205, when cold.",
    "Bolt & nut are new.",
    "K is a usual figure. Machine oil was considered for lubrication. It varies.",
]
DISCLAIMER = "This table was checked by an engineer. No liability."
PROSE = "Assumptions: " + " ".join(f"({n}) {text}" for n, text in enumerate(ASSUMPTIONS, 1))
ROWS = [[*row[:3], *(f"{float(x):,.1f}" for x in row[3:])] for row in published("2205-duplex")]
HEADS = ["Bolt Nominal Diameter (D)", "Threads", "Stress Area (A)", "Proof Load", "Clamping Load"]
YIELD = ["65.0", "KSI", "65,000", "PSI", "UNS S31803 / S32205 Fastener Torque"]
GAP = [""] * 5
GRID = [
    ["2205 Duplex"],
    ["Min Yield Strength (σ_y)", *YIELD],
    [*HEADS, "K value"],
    [*GAP, "Dry", "0.18"],
    [*GAP, "Lubricated", "0.16"],
    [*GAP, "Dry", "Lubricated"],
    ["in", "#/in", "in ²", "lbf", "lbf", "ft-lbf", "ft-lbf"],
    *ROWS,
]


def page(table):
    return f"Nickel Systems Torque Tables\n\n{table}\n\nEquations\n\n{PROSE} *{DISCLAIMER}*"


def piped(rows):
    lines = [f"| {' | '.join([*row, *[''] * (7 - len(row))])} |" for row in rows]
    return "\n".join([lines[0], "|---" * 7 + "|", *lines[1:]])


TABBED = page("\n".join(map("\t".join, GRID)))
OLD_TEXTS = {
    "tabbed": TABBED,
    "piped": page(piped(GRID)),
    "merged K": page(piped([*GRID[:3], [*GAP, "Dry Lubricated", "0.18 0.16"], *GRID[5:]])),
    "spaced": TABBED.replace("\t", " "),
}


def old_workbook(*names):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name in names:
        tab = book.create_sheet(name)
        for row in [[name], *GRID[1:7]]:
            tab.append(row)
        for size, *figures in ROWS:
            tab.append([size, *(float(each.replace(",", "")) for each in figures)])
        tab.append([f"{PROSE} {DISCLAIMER}"])
    book.save("old.xlsx")
    return "old.xlsx"


def sent(format, *options, id="nitronic-60"):
    """Builds a sheet, and moves it out of the output folder."""
    run("build", id, "-f", format, "-o", "sending", *options)
    [path] = Path("sending").iterdir()
    return Path(shutil.move(path, f"sent.{format}"))


def verdict(path, status):
    [found] = run_json("verify", path, code=int(status != "current"))
    assert found["status"] == status, found
    return found

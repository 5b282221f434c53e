"""An old sheet in our own words, with the published figures."""

import zipfile

import openpyxl

from generator.files.archive import zipped
from tests.reading import published
from tests.running import write

ASSUMPTIONS = [
    "Strength is based on ASTM A276 minimum standard for S32205, when cold.",
    "Bolt & nut are new.",
    "K is a usual figure. Machine oil was considered for lubrication. It varies.",
]
CLAIM = "An engineer has checked these numbers."
PROSE = "Assumptions: " + " ".join(f"({n}) {text}" for n, text in enumerate(ASSUMPTIONS, 1))
ROWS = [[*row[:3], *(f"{float(x):,.1f}" for x in row[3:])] for row in published("2205-duplex")]
HEADS = ["Bolt Nominal Diameter (D)", "Threads", "Stress Area (A)", "Proof Load", "Clamping Load"]
YIELD = ["65.0", "KSI", "65,000", "PSI", "UNS S31803 / S32205 Fastener Torque"]
UNITS = ["in", "#/in", "in ²", "lbf", "lbf", "ft-lbf", "ft-lbf"]
GAP = [""] * 5
GRID = [
    ["2205 Duplex"],
    ["Min Yield Strength (σ_y)", *YIELD],
    [*HEADS, "K value"],
    [*GAP, "Dry", "0.18"],
    [*GAP, "Lubricated", "0.16"],
    [*GAP, "Dry", "Lubricated"],
    UNITS,
    *ROWS,
]


def page(table, equations="Equations = σy * A * 90% = Proof Load * 75%", italic=""):
    heading = "\n\nNICKEL\n\nNickel Systems Torque Tables"
    return f"{heading}\n\n{table}\n{equations}\n\n{PROSE} {italic}{CLAIM} No liability.{italic}"


def piped(rows):
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([lines[0], "|---|--|:-:|", *lines[1:]])


TABBED = page(
    "\n".join(map("\t".join, GRID)),
    "\nEquations\n\n$$= \\sigma_y * A * 90\\%$$\n\n$$= \\text{Proof Load} * 75\\%$$",
    italic="*",
)


def old_tab(tab, name="2205 Duplex", prose=f"{PROSE} {CLAIM}"):
    for row in [[name], *GRID[1:7]]:
        tab.append(row)
    for size, *figures in ROWS:
        tab.append([size, *(float(each.replace(",", "")) for each in figures)])
    tab.append([prose])
    return tab


def old_workbook(**parts):
    book = openpyxl.Workbook()
    old_tab(book.active, **parts)
    return book


BOX = """<wsDr xmlns="http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"
 xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"><twoCellAnchor>
<from><col>0</col><colOff>0</colOff><row>{row}</row><rowOff>0</rowOff></from>
<to><col>7</col><colOff>0</colOff><row>40</row><rowOff>0</rowOff></to>
<sp><nvSpPr><cNvPr id="2" name="Box"/><cNvSpPr txBox="1"/></nvSpPr>
<spPr><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></spPr><txBody><a:bodyPr/>{text}</txBody></sp>
<clientData/></twoCellAnchor></wsDr>"""
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def with_text_box(book, *paragraphs, row=32):
    book.save("old.xlsx")
    with zipfile.ZipFile("old.xlsx") as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    texts = (each.replace("&", "&amp;") for each in paragraphs)
    parts["xl/drawings/drawing1.xml"] = BOX.format(
        row=row, text="".join(f"<a:p><a:r><a:t>{x}</a:t></a:r></a:p>" for x in texts)
    )
    parts["xl/worksheets/_rels/sheet1.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="d" Type="{RELATION}/drawing" Target="../drawings/drawing1.xml"/>'
        "</Relationships>"
    )
    drawing = f'<drawing xmlns:r="{RELATION}" r:id="d"/></worksheet>'
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(
        "</worksheet>", drawing
    )
    return write("old.xlsx", zipped((name, text.encode()) for name, text in parts.items()))

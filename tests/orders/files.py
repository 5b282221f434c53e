"""One purchase order, as each kind of file that a customer might send."""

import io
from email.message import EmailMessage

import openpyxl
from reportlab.platypus import SimpleDocTemplate, Table

PO = [
    ["Line", "Part No.", "Description", "Qty", "Unit Price", "Amount"],
    ["10", "AB-4401", "HEX BOLT 1/2-13 X 2\nNITRONIC 60", "48", "12.40", "595.20"],
    ["20", "AB-4402", "STUD 3/4-10 X 4 DUPLEX 2205\nW/ 2 NUTS", "12", "148.00", "1,776.00"],
    ["30", "AB-4403", "FLAT WASHER 5/8 330 SS", "24", "2.15", "51.60"],
]


def as_pdf(rows):
    file = io.BytesIO()
    SimpleDocTemplate(file).build([Table(rows, style=[("VALIGN", (0, 0), (-1, -1), "TOP")])])
    return file.getvalue()


def as_workbook(rows, edit=lambda tab: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(file)
    return file.getvalue()


def as_html(rows):
    """As Outlook writes a table, with a paragraph in each cell."""
    cells = ("".join(f"<td><p>{cell}<o:p></o:p></p></td>" for cell in row) for row in rows)
    table = "".join(f"<tr>{row}</tr>" for row in cells).replace("\n", "<br>")
    return f"<p>Please quote:</p><table>{table}</table><p>Thanks</p>"


def as_copied_rows(rows):
    """As a spreadsheet copies them, with quotes around a cell of several lines."""
    return "\n".join("\t".join(f'"{c}"' if "\n" in c else c for c in row) for row in rows)


def as_copied_pdf(rows):
    """As a PDF viewer copies them, with nothing but spaces between the cells."""
    lines = [" ".join(rows[0])]
    for line, part, words, quantity, *prices in rows[1:]:
        gap = "\n" if "\n" in words else " "
        lines.append(f"{line} {part} {words}{gap}{quantity} EA {' '.join(prices)}")
    return "\n".join(lines)


def as_email(body, html=None, **attachments):
    """Each attachment's name has an underscore for its dot."""
    message = EmailMessage()
    message["From"], message["Subject"] = "buyer@example.com", "PO 4500018832"
    message.set_content(body, cte="quoted-printable")
    if html:
        message.add_alternative(html, subtype="html")
    for name, data in attachments.items():
        message.add_attachment(data, "application", "octet-stream", filename=name.replace("_", "."))
    return bytes(message)

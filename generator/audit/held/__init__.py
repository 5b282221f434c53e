"""Reads a finished file back into sheets, and says what it could not read. It judges nothing.

Start at held_file.py. It has the file turned into plain text (file_kinds.py, with markup.py,
pdf_sheets.py and workbooks.py), and then finds each sheet's parts in that text (sheet_head.py and
sheet_body.py) by our labels (landmarks.py) and our wording (phrasebook.py). The figures that
stand outside a sheet are read in catalogs.py and schedules.py.
"""

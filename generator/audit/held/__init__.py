"""Reads a finished file back into sheets, and says what it could not read.

Start at held_file.py. It has the file turned into plain text (file_kinds.py, with pdf_sheets.py and
workbooks.py), and tells which sheet each is by our labels (landmarks.py) and our wording
(phrasebook.py). The tables outside a sheet are read in tables.py and schedules.py. An import, and
a sheet that is not ours, also need sheet_content.py, which reads every input, figure and sentence.
"""

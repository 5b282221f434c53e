"""Proposes the rows of the table of items from a text. It interprets no prose.

`layout` cuts the text into stretches, such as a line or a table's row, and `sentences` cuts each
into one phrase for each size. `grammar` gives a phrase's tokens their roles, `mentions` joins the
lines of each item, and `proposal` makes the rows and says what is left unread.
"""

"""Alloy lists: spreadsheets that define one material a row.

A list is read as a person sees it. Where that is in doubt, a message names the cell.
"""


def is_private(name: str) -> bool:
    """Whether a column, a tab or a file is marked to be passed over with no warning."""
    return "(private)" in name.casefold()

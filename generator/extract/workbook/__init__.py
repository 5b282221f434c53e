"""The tabs of a workbook, in whichever format its content shows it to be.

The XML formats are streamed here, because no library tells raised, struck, hidden and merged
cells without holding a whole tab in memory, or refusing a file over one odd style.
"""

from pathlib import Path

from generator.errors import TorquesheetError, error
from generator.extract.spreadsheet import Allowance, DamagedWorkbook, SpreadsheetTab, TabTest

OFFICE_97 = b"\xd0\xcf\x11\xe0"  # how an .xls file begins
# A catalog of ours is as large as its project, so its allowance grows with the size of its file.
_CATALOG_GROWTH = 200
_UNREADABLE = "is not a readable workbook. Save it from Excel as .xlsx, without a password."


def read_tabs(
    data: bytes, path: Path, as_printed: bool = False, is_worth_reading: TabTest | None = None
) -> list[SpreadsheetTab]:
    """Returns every tab with its formatting.

    `as_printed` adds what an Excel tab holds beside its cells: headers and footers, text boxes,
    pictures and comments. A tab whose top rows fail `is_worth_reading` may be read no further.
    """
    try:
        return _read_tabs(data, Allowance(path), as_printed, is_worth_reading)
    except TorquesheetError:
        raise
    except DamagedWorkbook as failure:
        fix = "Use an earlier copy, or have Excel repair it and check every tab."
        raise error(f"is damaged: {failure}. {fix}", path) from None
    except Exception:  # a damaged file fails in all kinds of ways, in zipfile, expat and xlrd
        raise error(_UNREADABLE, path) from None


def _read_tabs(
    data: bytes, allowance: Allowance, as_printed: bool, is_worth_reading: TabTest | None
) -> list[SpreadsheetTab]:
    """Imports only the reader that the file needs, since their libraries are slow to load."""
    if data.startswith(OFFICE_97):
        from generator.extract.workbook.xls import xls_tabs

        return xls_tabs(data, allowance, as_printed)

    from generator.extract.workbook.parts import ZippedParts

    parts = ZippedParts(data, allowance)
    if as_printed and parts.is_ours():
        allowance.remaining = max(allowance.remaining, _CATALOG_GROWTH * len(data))
    if parts.has("content.xml"):
        from generator.extract.workbook.ods import ods_tabs

        return ods_tabs(parts)

    from generator.extract.workbook.xlsx import xlsx_tabs

    return xlsx_tabs(parts, as_printed, is_worth_reading)

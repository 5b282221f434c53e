"""Zip files whose bytes depend on their contents and one date alone."""

import datetime
import io
from collections.abc import Iterable
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

_FIRST_DAY, _LAST_DAY = datetime.date(1980, 1, 1), datetime.date(2107, 12, 31)  # of the format
_UNIX = 3  # as the system that made the file, wherever it is made
_PLAIN_FILE = 0o100644 << 16  # its type and permissions, where a zip entry keeps them


def zipped(files: Iterable[tuple[str, bytes]], day: datetime.date = _FIRST_DAY) -> bytes:
    """Returns a zip of the named files, dated that day, with nothing in it of the machine."""
    day = min(max(day, _FIRST_DAY), _LAST_DAY)
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, data in files:
            entry = ZipInfo(name, (day.year, day.month, day.day, 0, 0, 0))
            entry.create_system = _UNIX
            entry.external_attr = _PLAIN_FILE
            archive.writestr(entry, data, ZIP_DEFLATED)
    return buffer.getvalue()

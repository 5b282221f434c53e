"""Whether a file on disk says the same as a new build, whatever its compression or line ends."""

import io
from pathlib import Path
from xml.etree.ElementTree import canonicalize
from zipfile import ZipFile


def is_stale(path: Path, data: bytes) -> bool:
    try:
        old = path.read_bytes()
        return old != data and _content(old, path.suffix) != _content(data, path.suffix)
    except Exception:  # missing, or so damaged that its reader fails
        return True


def _content(data: bytes, suffix: str) -> object:
    if suffix == ".xlsx":
        with ZipFile(io.BytesIO(data)) as archive:
            return {name: _xml(name, archive.read(name)) for name in archive.namelist()}
    return _pdf_objects(data) if suffix == ".pdf" else data.replace(b"\r\n", b"\n")


def _xml(name: str, data: bytes) -> object:
    return canonicalize(data) if name.endswith((".xml", ".rels")) else data


def _pdf_objects(data: bytes) -> object:
    from pypdf import PdfReader
    from pypdf.generic import DictionaryObject, IndirectObject, StreamObject

    def plain(value: object) -> object:
        if isinstance(value, IndirectObject):
            return "object", value.idnum
        if isinstance(value, DictionaryObject):
            entries = {key: plain(each) for key, each in value.items() if key != "/Length"}
            return entries, isinstance(value, StreamObject) and value.get_data()
        return list(map(plain, value)) if isinstance(value, list) else value

    reader = PdfReader(io.BytesIO(data), strict=True)
    return plain(reader.trailer), {n: plain(reader.get_object(n)) for n in reader.xref[0]}

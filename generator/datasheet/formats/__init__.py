"""Turns a decided sheet into the bytes of a file, by layout alone.

Other documents are drawn with the same tools for pages, books and tables. Lengths are added with
math.fsum, because the built-in sum rounds differently from Python 3.12 on, which would change a
file's bytes.
"""

from importlib import import_module

FORMATS = {"pdf": "pdf", "xlsx": "excel", "md": "markdown", "html": "html"}  # extension: module
DEFAULT_FORMATS = "pdf", "xlsx", "md"


def rendered(document: object, package: str, format: str) -> bytes:
    """Return the document's file. The package has a module with `render` for each format.

    That module is imported only now, since a format's library is slow to load.
    """
    data: bytes = import_module(f"{package}.{FORMATS[format]}").render(document)
    return data

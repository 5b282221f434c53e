"""The XML in a workbook, streamed, and without the namespaces by which its dialects differ."""

from collections.abc import Container, Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

_MOST_HELD = 200_000  # elements in memory at once: far more than any real cell or style has


def elements(archive: ZipFile, part: str, whole: Container[str]) -> Iterator[Element]:
    """In order. Those named in `whole` come with their content; the others only as they open."""
    parents: list[Element] = []
    gathering: Element | None = None
    held = 0
    with archive.open(part) as source:
        for event, element in iterparse(source, ("start", "end")):
            if event == "start":
                element.tag = _local(element.tag)
                parents.append(element)
                if gathering is not None:
                    held += 1
                elif element.tag in whole:
                    gathering, held = element, 0
                else:
                    yield element
                if held + len(parents) > _MOST_HELD:
                    raise ValueError(f"{part} is nested like no workbook")
                continue
            parents.pop()
            if gathering is not None and element is gathering:
                yield element
                gathering = None
            if gathering is None and parents:
                del parents[-1][:]


def attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name.rpartition("}")[2]

"""index.html: the page that links the files of a release, so that it can go onto a website."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import quote

from generator.datasheet.formats import html, html_cautions
from generator.datasheet.plan import Plan, PlannedDocument
from generator.errors import Problem
from generator.files.names import folded, name_key

INDEX = "index.html"
_FORMAT_NAMES = {"pdf": "PDF", "xlsx": "Excel", "html": "Web page", "md": "Markdown"}


class Link(NamedTuple):
    """A link to one file of a document."""

    format: str  # as a reader calls it
    address: str


def add_index(files: dict[str, bytes], plan: Plan, notes: str | None) -> list[Problem]:
    """Add the index to a release's files, and return a note if a sheet had to make way for it.

    `notes` is the file of the release notes, if there are any.
    """
    renamed = {name: _free_name(name, files) for name in files if folded(name) == INDEX}
    for name, new_name in renamed.items():
        files[new_name] = files.pop(name)
    files[INDEX] = _page(plan, notes, renamed)
    return [
        Problem(f"note: the sheet {name} is released as {new_name}, to make way for the index.")
        for name, new_name in renamed.items()
    ]


def _free_name(name: str, names: Iterable[str]) -> str:
    taken = set(map(folded, names))
    path = PurePath(name)
    while folded(path.name) in taken:
        path = path.with_stem(f"{path.stem}-sheet")
    return path.name


def _page(plan: Plan, notes: str | None, renamed: Mapping[str, str]) -> bytes:
    namesakes = Counter(name_key(each.material.name) for each in plan.sheets)
    alloys = []
    for planned in sorted(plan.sheets, key=lambda each: name_key(each.material.name)):
        material, sheet = planned.material, planned.composed()
        is_shared = namesakes[name_key(material.name)] > 1
        alloys.append(
            {
                "name": f"{material.name} ({material.id})" if is_shared else material.name,
                "uns": ", ".join(material.uns),
                "standard": material.standard,
                "revision": sheet.revision,
                "caution_box": html_cautions.sheet_box(sheet),
                "links": _links(planned, renamed),
            }
        )
    wording = plan.edition.wording()
    values = {
        "version": plan.edition.version,
        "byline": plan.edition.byline(wording),
        "alloys": alloys,
        "catalog_title": wording.sentence("catalog_title"),
        "catalog_links": _links(plan.collection, renamed) if plan.collection else [],
        "notes": notes,
    }
    return html.render_like(plan.sheets[0].composed(), f"{INDEX}.j2", values)


def _links(document: PlannedDocument, renamed: Mapping[str, str]) -> list[Link]:
    names = dict(zip(document.formats, document.names, strict=True))
    links = []
    for format, label in _FORMAT_NAMES.items():
        name = names[format]
        links.append(Link(label, quote(renamed.get(name, name))))
    return links

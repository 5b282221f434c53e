"""The pages that let a release go onto a website: its index, and its notes."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import quote

from markdown_it import MarkdownIt
from markupsafe import Markup

from generator.datasheet.approval.record import Record, Revision
from generator.datasheet.formats import html, html_cautions
from generator.datasheet.plan import Plan, PlannedDocument
from generator.errors import Problem
from generator.files.names import folded, name_key
from generator.release.torque_effect import changes_a_torque, torque_effect

INDEX, NOTES_PAGE, NOTES = "index.html", "release-notes.html", "RELEASE_NOTES.md"
_FORMAT_NAMES = {"pdf": "PDF", "xlsx": "Excel", "html": "Web page", "md": "Markdown"}


class Link(NamedTuple):
    """A link to one file of a document."""

    format: str  # as a reader calls it
    address: str


def add_pages(files: dict[str, bytes], plan: Plan, notes: str | None) -> list[Problem]:
    """Add the index and any notes to a release's files. Name each sheet that had to make way."""
    ours = set(map(folded, [INDEX, NOTES_PAGE, NOTES]))
    renamed = {name: _free_name(name, files) for name in files if folded(name) in ours}
    for name, new_name in renamed.items():
        files[new_name] = files.pop(name)
    if notes:
        files[NOTES] = notes.encode()
        files[NOTES_PAGE] = _notes_page(plan, notes)
    files[INDEX] = _index(plan, files, renamed)
    return [
        Problem(f"note: the sheet {name} is released as {new_name}, as the release needs its name.")
        for name, new_name in renamed.items()
    ]


def _free_name(name: str, names: Iterable[str]) -> str:
    taken = set(map(folded, names))
    path = PurePath(name)
    while folded(path.name) in taken:
        path = path.with_stem(f"{path.stem}-sheet")
    return path.name


def _notes_page(plan: Plan, notes: str) -> bytes:
    body = MarkdownIt("commonmark", {"html": False}).enable("table").render(notes)
    values = {"version": plan.edition.version, "notes": Markup(body)}
    return html.render_like(plan.sheets[0].composed(), "notes.html.j2", values)


def _index(plan: Plan, files: Mapping[str, bytes], renamed: Mapping[str, str]) -> bytes:
    records = {each.material.id: each.record for each in plan.candidates if each.record}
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
                "revisions": list(_revisions(records[material.id])),
                "caution_box": html_cautions.sheet_box(sheet),
                "links": _links(planned, files, renamed),
            }
        )
    wording = plan.edition.wording()
    values = {
        "version": plan.edition.version,
        "byline": plan.edition.byline(wording),
        "alloys": alloys,
        "catalog_title": wording.sentence("catalog_title"),
        "catalog_links": _links(plan.collection, files, renamed) if plan.collection else [],
        "notes": _address(NOTES_PAGE, files) if NOTES_PAGE in files else None,
    }
    return html.render_like(plan.sheets[0].composed(), f"{INDEX}.j2", values)


def _revisions(record: Record) -> Iterator[dict[str, object]]:
    """Yield what the holder of each revision should know, from the newest."""
    for revision in reversed(record.revisions):
        approval = revision.approval
        yield {
            "number": revision.number,
            "date": approval.date or approval.source or "",
            "verdict": _verdict(revision, record.current),
            "reason": approval.reason or "",
        }


def _verdict(revision: Revision, current: Revision) -> str:
    if revision is current:
        return "Current."
    if changes_a_torque(revision, current.inputs):
        effect = " ".join(torque_effect(revision, current.inputs))
        return f"Superseded: do not use it. In revision {current.number}: {effect}"
    return f"Replaced by revision {current.number}, which has the same torques."


def _links(
    document: PlannedDocument, files: Mapping[str, bytes], renamed: Mapping[str, str]
) -> list[Link]:
    names = dict(zip(document.formats, document.names, strict=True))
    links = []
    for format, label in _FORMAT_NAMES.items():
        name = names[format]
        links.append(Link(label, _address(renamed.get(name, name), files)))
    return links


def _address(name: str, files: Mapping[str, bytes]) -> str:
    """The address changes with the file's content, so that no browser shows one that it kept."""
    return f"{quote(name)}?v={hashlib.sha256(files[name]).hexdigest()[:12]}"

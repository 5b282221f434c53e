"""The project as it is now, for a server that outlives any one state of its files."""

import os
import re
import threading
from collections.abc import Iterable
from dataclasses import replace

from generator.datasheet.approval.doubts import Doubt
from generator.datasheet.approval.records import read_record, record_path
from generator.datasheet.approval.status import Candidate
from generator.datasheet.approval.twins import MOST_COMPARED, doubt_between
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.matching import relatives
from generator.datasheet.definitions.stock import (
    Signature,
    Stock,
    folder_signatures,
    read_stock,
    signature,
)
from generator.datasheet.engineering.material import Material
from generator.datasheet.sheet.approved_wording import candidate_for
from generator.datasheet.sheet.templating import WORDING
from generator.errors import Problem, TorquesheetError, shown
from generator.files.project import PACKAGED, Project, Templates, record_in

_WORD_START = r"(?<![^\s'\"(])"
# The folders of a path that begins at a root, a drive or `..`: `/srv/share/` of `/srv/share/a.png`.
_OUTSIDE_FOLDERS = re.compile(rf"{_WORD_START}(?:[A-Za-z]:|\.\.|\\)?[\\/](?:[^\\/:\n]+[\\/])+")


class LiveProject:
    """Follows a project's files, and reads again only those that have changed."""

    def __init__(self, project: Project) -> None:
        # A relative path would follow the folder that the server started in, if that is renamed.
        root, templates = project.root.absolute(), project.own_templates.absolute()
        self._project = project._replace(root=root, own_templates=templates).settled()
        self._lock = threading.Lock()
        self._stock = Stock({}, {})
        self._approved: dict[str, tuple[Entry, Signature, bool]] = {}

    @property
    def project(self) -> Project:
        """The project. Once it has had materials of its own, the packaged ones never serve."""
        self._project = self._project.settled()
        return self._project

    @property
    def has_lost_its_materials(self) -> bool:
        """Whether the materials folder has gone away, as a network share may."""
        return not os.path.isdir(self.project.materials)  # noqa: PTH112 - false for any error

    def stock(self) -> Stock:
        """Return the definitions as they are at this moment."""
        with self._lock:
            self._stock = read_stock(self.project.materials, self._stock)
            return self._stock

    def material(self, id: str) -> Material | None:
        """Return the material with this id. It looks at no other files, so many are no slower."""
        stock = self._stock
        entries = stock.with_id(id)
        if not entries or self._has_changed(stock, entries):
            stock = self.stock()
            entries = stock.with_id(id)
        return stock.material(entries[0]) if entries else None

    def approved_among(self, entries: Iterable[Entry]) -> set[str]:
        """Return the ids of the entries whose standard sheet is approved. A broken one is not."""
        templates = self.project.templates
        return {entry.id for entry in entries if self._is_approved(entry, templates)}

    def twin_doubts(self, candidate: Candidate) -> list[Doubt]:
        """Return the doubts that the project's other materials raise about this one."""
        material = candidate.material.as_defined
        as_defined = replace(candidate, material=material)
        templates = self.project.templates
        doubts = []
        for entry in relatives(self._stock.index, material)[:MOST_COMPARED]:
            other = _candidate(entry, templates)
            doubt = doubt_between(as_defined, other) if other else None
            if doubt:
                doubts.append(doubt)
        return doubts

    def public(self, problem: Problem) -> str:
        """Word a problem for a browser, which is told of no path outside the project."""
        folders = self.project.own_templates.parent, self.project.root, PACKAGED
        roots = {str(each.absolute()) for each in folders} | set(map(shown, folders))
        text = str(problem)
        for root in sorted(roots - {"."}, key=len, reverse=True):
            text = re.sub(_WORD_START + re.escape(root + os.sep), "", text)
        return _OUTSIDE_FOLDERS.sub("", text)

    def _is_approved(self, entry: Entry, templates: Templates) -> bool:
        """The answer is kept until the definition, the record or the wording changes."""
        record = signature(record_in(self.project.materials, entry.id))
        files_now = record + signature(templates.path(WORDING))
        if entry.id in self._approved:
            entry_then, files_then, approved = self._approved[entry.id]
            if entry_then is entry and files_then == files_now:
                return approved
        candidate = _candidate(entry, templates) if record else None
        approved = bool(candidate and candidate.approved)
        self._approved[entry.id] = entry, files_now, approved
        return approved

    def _has_changed(self, stock: Stock, entries: list[Entry]) -> bool:
        """Whether any file that could define these entries' id has changed, come or gone."""
        if stock.folders != folder_signatures(self.project.materials):
            return True
        files = [*stock.lists, *(entry.origin.file for entry in entries)]
        return any(stock.files[file][0] != signature(file) for file in files)


def _candidate(entry: Entry, templates: Templates) -> Candidate | None:
    """Return the entry's material beside its record, or None if either is broken."""
    try:
        material = entry.material()
        return candidate_for(material, read_record(record_path(material)), templates)
    except TorquesheetError:
        return None

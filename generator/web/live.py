"""The project as it is now, for a server that outlives any one state of its files."""

import os
import re
import threading
from collections.abc import Iterable

from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.stock import Signature, Stock, read_stock, signature
from generator.datasheet.plan import valid_candidate
from generator.datasheet.sheet.templating import WORDING
from generator.errors import Problem, shown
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

    def approved_among(self, entries: Iterable[Entry]) -> set[str]:
        """Return the ids of the entries whose standard sheet is approved. A broken one is not."""
        templates = self.project.templates
        return {entry.id for entry in entries if self._is_approved(entry, templates)}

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
        candidate = valid_candidate(entry, self.project) if record else None
        approved = bool(candidate and candidate.approved)
        self._approved[entry.id] = entry, files_now, approved
        return approved

"""Messages for a browser, which is told of no path outside the project."""

import os
import re

from generator.errors import Problem, shown
from generator.files.project import PACKAGED, Project

_ABSOLUTE = re.compile(r"(?<![^\s'\"(])(?:[A-Za-z]:|\.\.|\\)?[\\/](?:[^\\/:\n]+[\\/])+")


def public(problem: Problem, project: Project) -> str:
    """As in `materials/a286.toml:4: ...`."""
    folders = project.own_templates.parent, project.root, PACKAGED
    roots = {str(each) for folder in folders for each in (folder.absolute(), shown(folder))} - {"."}
    text = str(problem)
    for root in sorted(roots, key=len, reverse=True):
        text = re.sub(rf"(?<![^\s'\"(]){re.escape(root + os.sep)}", "", text)
    return _ABSOLUTE.sub("", text)

"""Old sheets into a project."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from generator.errors import Problems, error, shown
from generator.files.project import Project
from generator.importer.audit import Audit, audit
from generator.importer.definition import imported_files
from generator.importer.sheet import read_published
from generator.pipeline.scaffold import add_to_materials


def import_sheets(
    project: Project, files: Sequence[Path], force: bool, dry_run: bool
) -> Iterator[tuple[Path, Audit, list[Path]]]:
    """Each file's audit, and what was written for it. Every refusal is raised at the end."""
    problems = Problems()
    sources: dict[str, Path] = {}
    for file in files:
        with problems.gather():
            result, written = audit(read_published(file)), []
            with problems.gather():
                if not dry_run:
                    if (first := sources.setdefault(result.material.id, file)) != file:
                        fix = "Import one of them."
                        raise error(f"is the same material as {shown(first)}. {fix}", file)
                    made = imported_files(result, project.own_materials, force)
                    add_to_materials(project, made)
                    written = list(made)
            yield file, result, written
    problems.raise_any()

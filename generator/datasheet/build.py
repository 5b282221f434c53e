"""Writes a plan's files into a folder, or compares them with those that are there."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

from generator.datasheet.definitions.definitions import ids_in
from generator.datasheet.outdated import SUPERSEDED, outdated_files, places_for, refuse_a_step_back
from generator.datasheet.plan import Plan, PlannedDocument
from generator.errors import Problem, error
from generator.files.freshness import is_stale
from generator.files.names import CATALOG, folded
from generator.files.output import batch_for
from generator.files.workers import results_of

Progress = Callable[[], None]  # called once for each document that is done
Differs = Callable[[Path, bytes], bool]  # whether these bytes would change that file


class Build:
    """A plan, and the folder that its files belong in."""

    def __init__(self, plan: Plan, folder: Path, processes: int | None = None) -> None:
        self.plan = plan
        self.folder = folder
        self.processes = processes
        self.paths = [path for document in plan.documents for path in self.paths_of(document)]
        refuse_the_materials_folder(plan, folder)
        self._refuse_clashes()
        refuse_a_step_back(plan, self.paths)
        self.outdated = outdated_files(plan, folder, self.paths)

    def paths_of(self, document: PlannedDocument) -> list[Path]:
        """Return where each of the document's files goes."""
        return [self.folder / name for name in document.names]

    def write(self, progress: Progress) -> list[Path]:
        """Write the files and move the outdated ones, all or none. Return those that changed."""
        places = places_for(self.outdated)
        with batch_for([*self.paths, *places.values()], removed=list(places)) as batch:
            for path, place in places.items():
                batch.stage(place, path.read_bytes())
            return self._run(batch.stage, progress)

    def check(self, progress: Progress) -> list[Problem]:
        """Return a problem for each file that a build would change."""
        problems = []
        for path in sorted(self._run(is_stale, progress)):
            state = "stale" if path.exists() else "missing"
            problems.append(Problem(f"is {state}. Run the same command without --check.", path))
        for path, reason in self.outdated.items():
            fix = f"Without --check, it is moved into {SUPERSEDED}/."
            problems.append(Problem(f"is outdated: {reason}. {fix}", path))
        return problems

    def _run(self, differs: Differs, progress: Progress) -> list[Path]:
        work = partial(_differing_files, self.folder, differs)
        found = []
        with closing(results_of(work, self.plan.documents, self.processes)) as results:
            for paths in results:
                found += paths
                progress()
        return found

    def _refuse_clashes(self) -> None:
        taken = self._names_of_definitions() | self._names_of_other_sheets()
        for path in self.paths:
            if folded(path.name) in taken:
                fix = "Choose another folder, or rename the material."
                raise error(f"would replace a definition or another sheet. {fix}", path)
            taken.add(folded(path.name))

    def _names_of_definitions(self) -> set[str]:
        """Return the names of the plan's definitions that stand in the folder itself."""
        folder = self.folder.resolve()
        files = {sheet.material.origin.file for sheet in self.plan.sheets}
        return {folded(file.name) for file in files if file.parent.resolve() == folder}

    def _names_of_other_sheets(self) -> set[str]:
        """`alloy` with `--units si` must not take the files of a material called `alloy-si`."""
        request = self.plan.request
        plain_stems = {CATALOG, *(sheet.material.id for sheet in self.plan.sheets)}
        suffixed_stems = {path.stem for path in self.paths} - plain_stems
        if not suffixed_stems:
            return set()
        ids = ids_in(request.project.materials).keys() & set(map(folded, suffixed_stems))
        return {f"{id}.{format}" for id in ids for format in request.formats}


def refuse_the_materials_folder(plan: Plan, folder: Path) -> None:
    """Refuse to write a workbook where it would be taken for a list of materials."""
    request = plan.request
    if "xlsx" in request.formats and folder.resolve() == request.project.materials.resolve():
        message = "a workbook written here would be read as a definition."
        raise error(f"{message} Choose another folder.", folder)


def _differing_files(folder: Path, differs: Differs, document: PlannedDocument) -> list[Path]:
    return [folder / name for name, data in document.files() if differs(folder / name, data)]

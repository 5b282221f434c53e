"""An order's files into a folder, or compared with those that are there."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from generator.errors import Problem, TorquesheetError, error
from generator.files.freshness import is_stale
from generator.files.names import CATALOG, folded
from generator.files.output import batch_for
from generator.files.workers import results_of
from generator.pipeline.jobs import CatalogJob, Job, Press
from generator.pipeline.leftovers import approved_in, outdated_files
from generator.pipeline.order import Order
from generator.readers.definitions import ids_in

Progress = Callable[[], None]
Differs = Callable[[Path, bytes], bool]


class Build:
    def __init__(self, order: Order, folder: Path, processes: int | None = None) -> None:
        self.order, self.folder, self.processes = order, folder, processes
        self.paths = [path for job in order.jobs for path in self.paths_of(job)]
        self._refuse_clashes()

    def paths_of(self, job: Job) -> list[Path]:
        return [self.folder / name for name in self.order.press.names(job)]

    def write(self, progress: Progress) -> list[Path]:
        """Returns the files that changed."""
        with batch_for(self.paths) as batch:
            return self._run(batch.stage, progress)

    def check(self, progress: Progress) -> None:
        """Raises a problem for each file that a build would change."""
        fix = "Run the same command without --check."
        problems = [
            Problem(f"is {'stale' if path.exists() else 'missing'}. {fix}", path)
            for path in sorted(self._run(is_stale, progress))
        ]
        if problems := problems + self._outdated():
            raise TorquesheetError(*problems)

    def warnings(self) -> list[Problem]:
        """About the files that are in the folder before a build."""
        return [each.as_warning() for each in (*self._demoted(), *self._outdated())]

    def _demoted(self) -> Iterator[Problem]:
        for job in self.order.jobs:
            sheets = job.sheets if isinstance(job, CatalogJob) else [job]
            drafts = [each.material for each in sheets if not each.standing.revision]
            for path in self.paths_of(job) if drafts else ():
                if ids := approved_in(path, drafts):
                    yield Problem(f"a draft replaces the approved sheet of {', '.join(ids)}.", path)

    def _outdated(self) -> list[Problem]:
        return outdated_files(self.order, self.folder, self.paths)

    def _run(self, differs: Differs, progress: Progress) -> list[Path]:
        work = partial(_differing, self.order.press, self.folder, differs)
        found = []
        with closing(results_of(work, self.order.jobs, self.processes)) as results:
            for paths in results:
                found += paths
                progress()
        return found

    def _refuse_clashes(self) -> None:
        request, folder = self.order.request, self.folder.resolve()
        materials = [job.material for job in self.order.sheets]
        if "xlsx" in request.formats and folder == request.project.materials.resolve():
            message = "a workbook written here would be read as a definition."
            raise error(f"{message} Choose another folder.", self.folder)
        definitions = {each.origin.file for each in materials}
        taken = {folded(file.name) for file in definitions if file.parent.resolve() == folder}
        variants = {path.stem for path in self.paths} - {CATALOG, *(each.id for each in materials)}
        if variants:  # alloy with --units si must not take the files of a material alloy-si
            others = ids_in(request.project.materials).keys() & set(map(folded, variants))
            taken |= {f"{id}.{format}" for id in others for format in request.formats}
        for path in self.paths:
            if folded(path.name) in taken:
                fix = "Choose another folder, or rename the material."
                raise error(f"would replace a definition or another sheet. {fix}", path)
            taken.add(folded(path.name))


def _differing(press: Press, folder: Path, differs: Differs, job: Job) -> list[Path]:
    return [folder / name for name, data in press.files(job) if differs(folder / name, data)]

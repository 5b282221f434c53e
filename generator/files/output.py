"""The only code that writes files. It writes all of a run's files, or none.

Each file is first staged: written under a temporary name beside its target. Only when all are
staged are they renamed into place, and if one rename fails, the earlier ones are undone.
"""

import errno
import hashlib
import os
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from generator.errors import Problem, TorquesheetError, error
from generator.files.workers import interrupts_held

_FIXES = {
    errno.ENOSPC: "Free some space on the disk.",
    errno.EDQUOT: "Free some space on the disk.",
    errno.EFBIG: "Free some space on the disk.",
    errno.EACCES: "Close it if Excel or a viewer has it open, and check that it is not read-only.",
    errno.EISDIR: "Move the folder of that name away.",
}


class Batch(NamedTuple):
    """The files of one run. It holds no state, so that each worker process can have a copy."""

    token: str  # keeps this run's temporary files apart from another's

    def stage(self, path: Path, data: bytes) -> bool:
        """Stages a file, unless it has these bytes already. Returns whether it will change."""
        with _writing(path):
            exists = path.exists()
            if exists:
                if path.stat().st_size == len(data) and path.read_bytes() == data:
                    return False
                path.open("r+b").close()  # fails now, before anything is replaced, if it is locked
            staged = self._beside(path, "new")
            with staged.open("xb") as file:
                if exists:
                    _copy_permissions(path, staged)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        return True

    def commit(self, paths: Sequence[Path], removed: Sequence[Path]) -> None:
        """Renames what was staged into place, and the removed away. A failure undoes it all."""
        replaced: list[Path] = []
        try:
            for path in paths:
                if self._rename_into_place(path):
                    replaced.append(path)
            for path in removed:
                with _writing(path):
                    path.replace(self._beside(path, "old"))
                replaced.append(path)
        except TorquesheetError as failure:
            problems = list(failure.problems)
            for path in reversed(replaced):
                if not self._undo(path):
                    message = "was written, and could not be put back. Run the command again."
                    problems.append(Problem(message, path))
            raise TorquesheetError(*problems) from None

    def clear(self, paths: Sequence[Path]) -> None:
        """Deletes the temporary files that are left beside these paths."""
        for path in paths:
            for kind in ("new", "old"):
                with suppress(OSError):
                    self._beside(path, kind).unlink()

    def _rename_into_place(self, path: Path) -> bool:
        """Renames one file into place, and keeps the old one. Returns whether it was staged."""
        with _writing(path):
            staged = self._beside(path, "new")
            if not staged.exists():
                return False
            target = _target(path)
            if target.exists():
                _keep_a_copy(target, self._beside(path, "old"))
            staged.replace(target)
        return True

    def _undo(self, path: Path) -> bool:
        """Puts back what stood at a path before. Returns whether that worked."""
        try:
            old = self._beside(path, "old")
            if old.exists():
                old.replace(_target(path))
            else:
                _target(path).unlink()
        except OSError:
            return False
        return True

    def _beside(self, path: Path, kind: str) -> Path:
        """The temporary name of a path's new or old file, which is short however long that is."""
        name = hashlib.sha256(os.fsencode(path)).hexdigest()[:16]
        return _target(path).with_name(f".torquesheet-{self.token}-{name}-{kind}.tmp")


@contextmanager
def batch_for(paths: Sequence[Path], removed: Sequence[Path] = ()) -> Iterator[Batch]:
    """Gives a batch for the paths, and commits it if the block ends well. Else nothing changes."""
    batch = Batch(os.urandom(4).hex())
    folders_made: list[Path] = []
    try:
        for folder in dict.fromkeys(path.parent for path in paths):
            with _writing(folder):
                folders_made += _missing_folders(folder)
                folder.mkdir(parents=True, exist_ok=True)
        yield batch
        with interrupts_held():
            batch.commit(paths, removed)
            batch.clear([*paths, *removed])
    except BaseException:
        with interrupts_held():
            batch.clear(paths)
            for folder in reversed(folders_made):
                with suppress(OSError):
                    folder.rmdir()
        raise


def write_files(files: Mapping[Path, bytes], removed: Sequence[Path] = ()) -> list[Path]:
    """Writes all of the files or none, and returns the paths of those that changed."""
    with batch_for(list(files), removed) as batch:
        return [path for path, data in files.items() if batch.stage(path, data)]


def _missing_folders(folder: Path) -> list[Path]:
    """The folders that must be made on the way to this one, from the outermost in."""
    way = [*reversed(folder.parents), folder]
    return [step for step in way if not step.exists()]


def _target(path: Path) -> Path:
    """The file to replace. A symbolic link stays, and the file that it names is written."""
    if path.is_symlink():
        return Path(os.path.realpath(path))
    return path


def _copy_permissions(source: Path, copy: Path) -> None:
    """Copies what it may, since some drives have no permissions and only root gives files away."""
    if sys.platform == "win32":  # a drive that hides dot files would store that with the mode
        return
    status = source.stat()
    for owner in (status.st_uid, -1):  # -1 leaves the owner, so that the group may still change
        with suppress(OSError):
            os.chown(copy, owner, status.st_gid)
    with suppress(OSError):
        shutil.copymode(source, copy)


def _keep_a_copy(path: Path, copy: Path) -> None:
    """Links the file, or copies it on Windows, which could not delete a link to a file in use."""
    if sys.platform != "win32":
        with suppress(OSError):
            copy.hardlink_to(path)
            return
    shutil.copyfile(path, copy)
    _copy_permissions(path, copy)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    """Turns a failure of the system in the block into a message about this path."""
    try:
        yield
    except OSError as failure:
        fix = _FIXES.get(failure.errno or 0, "Choose a folder that can be written to.")
        raise error(f"cannot be written: {failure.strerror}. {fix}", path) from None

"""The only code that writes files: all of a run's files, or none."""

import errno
import hashlib
import os
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import product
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
    """Stages files beside their targets. Worker processes may hold a copy."""

    token: str

    def stage(self, path: Path, data: bytes) -> bool:
        """Whether the file will change."""
        with _writing(path):
            if exists := path.exists():
                if path.stat().st_size == len(data) and path.read_bytes() == data:
                    return False
                path.open("r+b").close()  # fails now, before anything is replaced, if it is locked
            with (staged := self._beside(path, "new")).open("xb") as file:
                if exists:
                    _copy_permissions(path, staged)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        return True

    def commit(self, paths: Sequence[Path]) -> None:
        """Renames what was staged into place. If one rename fails, the others are undone."""
        done: list[Path] = []
        try:
            for path in paths:
                with _writing(path):
                    if (staged := self._beside(path, "new")).exists():
                        if (target := _target(path)).exists():
                            _keep_a_copy(target, self._beside(path, "old"))
                        staged.replace(target)
                        done.append(path)
        except TorquesheetError as failure:
            stuck = [path for path in reversed(done) if not self._undo(path)]
            message = "was written, and could not be put back. Run the command again."
            undone = (Problem(message, path) for path in stuck)
            raise TorquesheetError(*failure.problems, *undone) from None

    def clear(self, paths: Sequence[Path]) -> None:
        for path, kind in product(paths, ("new", "old")):
            with suppress(OSError):
                self._beside(path, kind).unlink()

    def _undo(self, path: Path) -> bool:
        try:
            if (old := self._beside(path, "old")).exists():
                old.replace(_target(path))
            else:
                _target(path).unlink()
        except OSError:
            return False
        return True

    def _beside(self, path: Path, kind: str) -> Path:
        name = hashlib.sha256(os.fsencode(path)).hexdigest()[:16]
        return _target(path).with_name(f".torquesheet-{self.token}-{name}-{kind}.tmp")


@contextmanager
def batch_for(paths: Sequence[Path]) -> Iterator[Batch]:
    """Commits what was staged, if the block ends well. Otherwise nothing changes."""
    batch = Batch(os.urandom(4).hex())
    made: list[Path] = []
    try:
        for folder in dict.fromkeys(path.parent for path in paths):
            with _writing(folder):
                made += reversed([each for each in (folder, *folder.parents) if not each.exists()])
                folder.mkdir(parents=True, exist_ok=True)
        yield batch
        with interrupts_held():
            batch.commit(paths)
            batch.clear(paths)
    except BaseException:
        with interrupts_held():
            batch.clear(paths)
            for folder in reversed(made):
                with suppress(OSError):
                    folder.rmdir()
        raise


def write_files(files: Mapping[Path, bytes]) -> list[Path]:
    """Returns those that changed."""
    with batch_for(list(files)) as batch:
        return [path for path, data in files.items() if batch.stage(path, data)]


def _target(path: Path) -> Path:
    """A symbolic link stays, and the file that it names is written."""
    return Path(os.path.realpath(path)) if path.is_symlink() else path


def _copy_permissions(source: Path, copy: Path) -> None:
    """As far as we may: some drives have none, and only root can give a file away."""
    if sys.platform == "win32":  # a drive that hides dot files would store that with the mode
        return
    status = source.stat()
    for owner in (status.st_uid, -1):
        with suppress(OSError):
            os.chown(copy, owner, status.st_gid)
    with suppress(OSError):
        shutil.copymode(source, copy)


def _keep_a_copy(path: Path, copy: Path) -> None:
    """Windows could not delete a second link to a file that another program holds."""
    if sys.platform != "win32":
        with suppress(OSError):
            copy.hardlink_to(path)
            return
    shutil.copyfile(path, copy)
    _copy_permissions(path, copy)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as failure:
        fix = _FIXES.get(failure.errno or 0, "Choose a folder that can be written to.")
        raise error(f"cannot be written: {failure.strerror}. {fix}", path) from None

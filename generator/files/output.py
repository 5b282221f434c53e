"""The only code that writes files: all of a run's files, or none."""

import errno
import hashlib
import os
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from generator.errors import error
from generator.files.workers import interrupts_held

_FIXES = {
    errno.ENOSPC: "Free some space on the disk.",
    errno.EDQUOT: "Free some space on the disk.",
    errno.EFBIG: "Free some space on the disk.",
    errno.EACCES: "Close it if Excel or a viewer has it open, and check that it is not read-only.",
    errno.EISDIR: "Move the folder of that name away.",
}


@dataclass(frozen=True)
class Batch:
    """Stages files beside their targets. Worker processes may hold a copy."""

    token: str

    def stage(self, path: Path, data: bytes) -> bool:
        """Whether the file will change."""
        with _writing(path):
            if path.exists():
                if path.stat().st_size == len(data) and path.read_bytes() == data:
                    return False
                path.open("r+b").close()  # fails now, before anything is replaced, if it is locked
            with self.staged(path).open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        return True

    def staged(self, path: Path) -> Path:
        name = hashlib.sha256(os.fsencode(path.name)).hexdigest()[:16]
        return path.with_name(f".torquesheet-{self.token}-{name}.tmp")


@contextmanager
def batch_for(paths: Sequence[Path]) -> Iterator[Batch]:
    """Renames what was staged into place, if the block ends well. Otherwise nothing changes."""
    batch = Batch(uuid.uuid4().hex[:8])
    made: list[Path] = []
    try:
        for folder in dict.fromkeys(path.parent for path in paths):
            with _writing(folder):
                made += reversed([each for each in (folder, *folder.parents) if not each.exists()])
                folder.mkdir(parents=True, exist_ok=True)
        yield batch
        with interrupts_held():
            for path in paths:
                with _writing(path):
                    if (staged := batch.staged(path)).exists():
                        staged.replace(path)
    except BaseException:
        with interrupts_held():
            for path in paths:
                with suppress(OSError):
                    batch.staged(path).unlink()
            for folder in reversed(made):
                with suppress(OSError):
                    folder.rmdir()
        raise


def write_files(files: Mapping[Path, bytes]) -> list[Path]:
    """Returns those that changed."""
    with batch_for(list(files)) as batch:
        return [path for path, data in files.items() if batch.stage(path, data)]


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as failure:
        fix = _FIXES.get(failure.errno or 0, "Choose a folder that can be written to.")
        raise error(f"cannot be written: {failure.strerror}. {fix}", path) from None

"""Lets one run at a time write to a folder.

The system releases a lock when its process ends, however that happens, so none is ever stale.
"""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from generator.errors import error

_PATIENCE, _PAUSE = 10, 0.05  # seconds


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder's lock for a short block, once any other run has released it."""
    deadline = time.monotonic() + _PATIENCE
    with ExitStack() as held:
        # Where a drive has no locks the run goes on. If it cannot be written, the write says so.
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            while not _take(folder, held):
                if time.monotonic() > deadline:
                    raise error("another run is writing here. Try again when it has ended.", folder)
                time.sleep(_PAUSE)
        yield


if sys.platform == "win32":

    def _take(folder: Path, held: ExitStack) -> bool:
        """Lock a byte of a file that Windows deletes when the last run closes it."""
        import msvcrt

        flags = os.O_CREAT | os.O_RDWR | os.O_TEMPORARY
        with ExitStack() as attempt:
            try:
                descriptor = os.open(folder / ".torquesheet-lock.tmp", flags)
            except PermissionError:  # so it is while the file is being deleted
                time.sleep(_PAUSE)
                descriptor = os.open(folder / ".torquesheet-lock.tmp", flags)
            attempt.callback(os.close, descriptor)
            try:
                msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            except OSError as failure:
                if failure.errno == errno.EINVAL:  # the drive has no locks
                    raise
                return False
            held.push(attempt.pop_all())
        return True

else:

    def _take(folder: Path, held: ExitStack) -> bool:
        """Lock the folder itself, so that no file is needed."""
        import fcntl

        with ExitStack() as attempt:
            descriptor = os.open(folder, os.O_RDONLY)
            attempt.callback(os.close, descriptor)
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return False
            held.push(attempt.pop_all())
        return True

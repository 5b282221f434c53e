"""Lets one run at a time write to a folder.

The system releases a lock when its process ends, however that happens, so none is ever stale.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from generator.errors import error

_LOCK_FILE = ".torquesheet-lock.tmp"  # hidden, so it is never read as a definition
_PATIENCE = 10  # seconds


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder's lock for a short block, once any other run has released it."""
    from filelock import FileLock, Timeout

    path = folder / _LOCK_FILE
    # Every user of a shared folder must be able to open the file. A soft lock could go stale.
    lock = FileLock(path, timeout=_PATIENCE, mode=0o666, fallback_to_soft=False)
    with ExitStack() as held:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            held.enter_context(lock)
        except Timeout:
            raise error(
                "another run is writing here. Try again when it has ended.", folder
            ) from None
        except OSError:
            pass  # A drive may have no locks. If it cannot be written, the write says so.
        held.callback(_delete, path)
        yield


def _delete(path: Path) -> None:
    """Delete the file before its lock is released, so that a run which waits makes a new one."""
    with suppress(OSError):  # Windows refuses, and there filelock deletes it on release
        path.unlink()

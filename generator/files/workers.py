"""Spreads work over processes, and stops them cleanly."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from generator.errors import error

T = TypeVar("T")
R = TypeVar("R")

_ENDINGS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGBREAK")]
_INTERRUPTS = {signal.SIGINT, *_ENDINGS}
_WORTH_A_PROCESS = 8  # items
_MOST_PROCESSES = 61  # the limit on Windows


def results_of(
    work: Callable[[T], R], items: Sequence[T], jobs: int | None
) -> Generator[R, None, None]:
    """In order. Close the generator to be sure that every process has ended."""
    count = min(jobs or min(_cores(), len(items) // _WORTH_A_PROCESS), len(items), _MOST_PROCESSES)
    if count < 2:
        yield from map(work, items)
        return
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_start_worker)
    try:
        with interrupts_held():  # workers start here, and must not hear Ctrl-C while they do
            results = pool.map(work, items, chunksize=max(1, min(4, len(items) // count // 4)))
        yield from results
    except BrokenProcessPool:
        raise error(
            "a worker process was killed, so nothing was written. If memory is short, try -j 1."
        ) from None
    finally:
        with interrupts_held():
            pool.shutdown(cancel_futures=True)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Ctrl-C takes effect after the block."""
    if sys.platform == "win32":
        with _interrupts_noted():
            yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _INTERRUPTS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _interrupts_noted() -> Iterator[None]:
    """Windows cannot block a signal, so a handler notes it, and it is raised again afterwards."""
    noted: list[int] = []
    in_main = threading.current_thread() is threading.main_thread()  # no other is interrupted
    signals = _INTERRUPTS if in_main else ()
    before = {each: signal.signal(each, lambda number, _: noted.append(number)) for each in signals}
    try:
        yield
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)
        if noted:
            signal.raise_signal(noted[0])


def end_as_on_ctrl_c() -> None:
    """So that `kill` and a closed terminal also clean up. `nohup` still holds."""
    if threading.current_thread() is threading.main_thread():
        for ending in _ENDINGS:
            if signal.getsignal(ending) == signal.SIG_DFL:
                signal.signal(ending, signal.default_int_handler)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _start_worker() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    import multiprocessing

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for ending in _ENDINGS:
        if signal.getsignal(ending) is signal.default_int_handler:
            signal.signal(ending, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _INTERRUPTS)
    threading.Thread(target=follow_parent, daemon=True).start()

"""Spreads work over processes, and stops them cleanly."""

import os
import signal
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from generator.errors import error

T = TypeVar("T")
R = TypeVar("R")

_ENDINGS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGBREAK")]
_INTERRUPTS = {signal.SIGINT, *_ENDINGS}
_ITEMS_WORTH_A_PROCESS = 8
_MOST_PROCESSES = 61  # the limit on Windows


def results_of(
    work: Callable[[T], R], items: Sequence[T], jobs: int | None
) -> Generator[R, None, None]:
    """Yields the result of `work` for each item, in order, using up to `jobs` processes.

    Close the generator to be sure that every process has ended.
    """
    count = _process_count(len(items), jobs)
    if count < 2:
        yield from map(work, items)
        return
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_start_worker)
    try:
        with interrupts_held():  # workers start here, and a half-started pool cannot be shut down
            results = pool.map(work, items)
        yield from results
    except BrokenProcessPool:
        raise error(
            "a worker process was killed, so nothing was written. If memory is short, try -j 1."
        ) from None
    finally:
        with interrupts_held():
            pool.shutdown(cancel_futures=True)


def _process_count(item_count: int, jobs: int | None) -> int:
    """As many as were asked for, or else as many as the cores and the amount of work warrant."""
    wanted = jobs or min(os.cpu_count() or 1, item_count // _ITEMS_WORTH_A_PROCESS)
    return min(wanted, item_count, _MOST_PROCESSES)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Holds back Ctrl-C and `kill` while the block runs. They take effect after it."""
    noted: list[int] = []

    def note(number: int, _frame: object) -> None:
        noted.append(number)

    before = {}
    if _in_main_thread():  # no other thread is interrupted
        before = {interrupt: signal.signal(interrupt, note) for interrupt in _INTERRUPTS}
    try:
        yield
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)
        if noted:
            signal.raise_signal(noted[0])


def end_as_on_ctrl_c() -> None:
    """Makes `kill` and a closed terminal clean up as Ctrl-C does, unless `nohup` ignores them."""
    if _in_main_thread():
        for ending in _ENDINGS:
            if signal.getsignal(ending) == signal.SIG_DFL:
                signal.signal(ending, signal.default_int_handler)


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _start_worker() -> None:
    """A worker leaves Ctrl-C to its parent. It must obey `kill`, by which a broken pool ends it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

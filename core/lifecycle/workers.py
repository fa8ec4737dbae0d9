"""Independent pieces of work, done here or handed to an executor, and a pool of processes for them."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ProcessPoolExecutor, wait
from contextlib import contextmanager
from ctypes import Array, c_double
from functools import partial
from multiprocessing.synchronize import Event
from typing import TypeVar

from reachbay.core.running import OnProgress, Progress, Stop, check

T = TypeVar("T")

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.5
_MOST_WORKERS = 8
_MOST_REPORTING = 1024
"""Pieces after so many are small parts of the whole, and report only their end."""

_pool_closing = threading.Event()
"""Set in a process of ``worker_pool`` when its work is no longer wanted."""

_pool_fractions: "Array[c_double] | None" = None
"""In a process of ``worker_pool``, where its pieces write how far they are."""


class _Pool(ProcessPoolExecutor):
    """``fractions`` is memory that it shares with its processes, a number for each piece."""

    def __init__(self, workers: int) -> None:
        context = multiprocessing.get_context("spawn")
        self.closing = context.Event()
        self.fractions = context.RawArray(c_double, _MOST_REPORTING)
        super().__init__(workers, context, _start_worker, (self.closing, self.fractions))


def gather(
    pieces: Sequence[Callable[[Stop, OnProgress], T]],
    executor: Executor | None,
    stop: Stop,
    on_fraction: Callable[[int, float], None],
) -> list[T]:
    """The pieces' results in order. ``on_fraction`` gets a piece's index and how far it is, at last 1.

    An executor other than ``worker_pool`` can tell only of a piece's end. If several pieces fail, the error
    is that of the first in order, as it is with no executor.
    """
    if executor is not None:
        return _handed_out(pieces, executor, stop, on_fraction)
    results = []
    for index, piece in enumerate(pieces):
        check(stop)
        results.append(piece(stop, partial(_report, on_fraction, index)))
        on_fraction(index, 1)
    return results


def _handed_out(
    pieces: Sequence[Callable[[Stop, OnProgress], T]],
    executor: Executor,
    stop: Stop,
    on_fraction: Callable[[int, float], None],
) -> list[T]:
    told = [0.0] * _MOST_REPORTING
    shared = executor.fractions if isinstance(executor, _Pool) else told
    shared[:] = told
    futures = {
        executor.submit(piece, _is_unwanted, partial(_report, _share, index)): index
        for index, piece in enumerate(pieces)
    }
    try:
        waiting = set(futures)
        while waiting:
            check(stop)
            done, waiting = wait(waiting, _POLL_SECONDS, FIRST_COMPLETED)
            for index, fraction in enumerate(shared[:]):
                if fraction > told[index]:
                    told[index] = fraction
                    on_fraction(index, fraction)
            for future in done:
                if future.exception():
                    waiting = {earlier for earlier in waiting if futures[earlier] < futures[future]}
                on_fraction(futures[future], 1)
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()


def _report(on_fraction: Callable[[int, float], None], index: int, progress: Progress) -> None:
    on_fraction(index, progress.fraction or 0)


def _share(index: int, fraction: float) -> None:
    if _pool_fractions is not None and index < _MOST_REPORTING:
        _pool_fractions[index] = fraction


def _is_unwanted() -> bool:
    return _pool_closing.is_set()


@contextmanager
def worker_pool(workers: int | None = None) -> Iterator[Executor]:
    """Worker processes, by default one a core and at most 8. They end with the block, or with this process.

    They are spawned, so a script that uses them needs the ``if __name__ == "__main__"`` guard.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = _Pool(workers or min(cores, _MOST_WORKERS))
    try:
        yield pool
    finally:
        pool.closing.set()
        pool.shutdown(cancel_futures=True)


def _start_worker(closing: Event, fractions: "Array[c_double]") -> None:
    global _pool_fractions  # shared memory can reach a process only as it starts
    _pool_fractions = fractions
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # the solver's stray lines must not get into JSON output
    threading.Thread(target=_watch_parent, args=(closing,), daemon=True).start()


def _watch_parent(closing: Event) -> None:
    """Work that is unwanted gets a moment to notice. A solver that cannot is ended with the process."""
    parent = multiprocessing.parent_process()
    while parent is not None and parent.is_alive() and not closing.is_set():
        parent.join(_POLL_SECONDS)
    _pool_closing.set()
    time.sleep(_GRACE_SECONDS)
    os._exit(1)

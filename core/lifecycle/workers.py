"""Independent pieces of work, done here or handed to an executor, and a pool of processes for them."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ProcessPoolExecutor, wait
from contextlib import contextmanager
from multiprocessing.synchronize import Event
from typing import TypeVar

from reachbay.core.running import Stop, check

T = TypeVar("T")

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.5
_MOST_WORKERS = 8

_pool_closing = threading.Event()
"""Set in a process of ``worker_pool`` when its work is no longer wanted."""


def gather(
    pieces: Sequence[Callable[[Stop], T]],
    executor: Executor | None,
    stop: Stop,
    on_done: Callable[[int], None],
) -> list[T]:
    """The pieces' results in order. ``on_done`` gets the index of each as it ends.

    If several fail, the error is that of the first in order, as it is with no executor.
    """
    if executor is None:
        results = []
        for index, piece in enumerate(pieces):
            check(stop)
            results.append(piece(stop))
            on_done(index)
        return results
    futures = {executor.submit(piece, _is_unwanted): index for index, piece in enumerate(pieces)}
    try:
        waiting = set(futures)
        while waiting:
            check(stop)
            done, waiting = wait(waiting, _POLL_SECONDS, FIRST_COMPLETED)
            for future in done:
                if future.exception():
                    waiting = {earlier for earlier in waiting if futures[earlier] < futures[future]}
                on_done(futures[future])
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()


def _is_unwanted() -> bool:
    return _pool_closing.is_set()


@contextmanager
def worker_pool(workers: int | None = None) -> Iterator[Executor]:
    """Worker processes, by default one a core and at most 8. They end with the block, or with this process.

    They are spawned, so a script that uses them needs the ``if __name__ == "__main__"`` guard.
    """
    context = multiprocessing.get_context("spawn")
    closing = context.Event()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ProcessPoolExecutor(workers or min(cores, _MOST_WORKERS), context, _start_worker, (closing,))
    try:
        yield pool
    finally:
        closing.set()
        pool.shutdown(cancel_futures=True)


def _start_worker(closing: Event) -> None:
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

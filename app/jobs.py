"""The one way to run core work in a thread: progress, cancel and errors."""

import gc
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from reachbay.core.errors import InputError
from reachbay.core.running import OnProgress, Progress, Stop, Stopped

T = TypeVar("T")
Work = Callable[[Stop, OnProgress], T]

_POLL_MS = 40


class Job(QObject):
    """One piece of work. Its signals arrive in the window's thread, and none after ``cancel``."""

    progressed = Signal(object)
    """Every Progress that the work reported since the last time, as a list."""
    succeeded = Signal(object)
    failed = Signal(str)
    """The work refused its input, with this message."""
    ended = Signal()
    """Comes last, however it ended."""

    def __init__(self, name: str, work: Work[Any], asked: bool) -> None:
        super().__init__()
        self.name, self.asked = name, asked
        self.progress = Progress(None)
        self.cancelled = False
        self._started = time.monotonic()
        self._stop = threading.Event()
        self._reports: list[Progress] = []
        self._result: object = None
        self._error: Exception | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), name=f"reachbay: {name}")

    def stop(self) -> None:
        """Ask the work to end early. What it returns still arrives."""
        self._stop.set()

    def cancel(self) -> None:
        """Stop it and drop its result."""
        self.cancelled = True
        self.stop()

    @property
    def status(self) -> str:
        """What it is doing, and the time left once that can be told."""
        if self._stop.is_set():
            return "Stopping…"
        text, fraction = self.progress.text or f"{self.name}…", self.progress.fraction
        elapsed = time.monotonic() - self._started
        if not fraction or elapsed < 1:
            return text
        left = max(elapsed * (1 - fraction) / fraction, 1)
        return f"{text} ({f'{left:.0f} s' if left < 100 else f'{left / 60:.0f} min'} left)"

    def _run(self, work: Work[Any]) -> None:
        try:
            self._result = work(self._stop.is_set, self._reports.append)
        except Exception as error:
            self._error = error

    def _relay_progress(self) -> None:
        reports = self._reports[:]
        del self._reports[: len(reports)]
        if reports and not self.cancelled:
            self.progress = reports[-1]
            self.progressed.emit(reports)

    def _deliver(self) -> None:
        if not self.cancelled:
            if self._error is None:
                self.succeeded.emit(self._result)
            elif isinstance(self._error, InputError):
                self.failed.emit(str(self._error))
            self.ended.emit()
        if self._error is not None and not isinstance(self._error, InputError | Stopped):
            raise self._error


class Jobs(QObject):
    """The running jobs. Workers touch no Qt object: a timer fetches what they leave."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.closed = False
        self._jobs: list[Job] = []
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def running(self) -> list[Job]:
        return [job for job in self._jobs if job.name and not job.cancelled]

    def start(self, name: str, work: Work[Any], asked: bool = True) -> Job:
        """Work that was not ``asked`` for is dropped without a question on quitting. With no name, it is not
        even listed as ``running``."""
        job = Job(name, work, asked)
        self._jobs.append(job)
        gc.disable()  # a collection in a worker could destroy Qt objects there; _poll collects instead
        job._thread.start()
        self._timer.start()
        self.changed.emit()
        return job

    def cancel_all(self) -> None:
        for job in self._jobs:
            job.cancel()
        self.changed.emit()

    def shut_down(self) -> None:
        """Cancel everything and wait, since the process must not end under a running worker."""
        self.closed = True
        self.cancel_all()
        for job in self._jobs:
            job._thread.join()
        self._jobs.clear()
        self._rest()

    def _poll(self) -> None:
        _collect_young_garbage()
        try:
            for job in self._jobs[:]:
                alive = job._thread.is_alive()
                job._relay_progress()
                if not alive and job in self._jobs:
                    self._jobs.remove(job)
                    job._deliver()
        finally:
            if not self._jobs:
                self._rest()
            self.changed.emit()

    def _rest(self) -> None:
        self._timer.stop()
        gc.enable()


def _collect_young_garbage() -> None:
    counts, thresholds = gc.get_count(), gc.get_threshold()
    if counts[0] > thresholds[0]:
        gc.collect(1 if counts[1] > thresholds[1] else 0)

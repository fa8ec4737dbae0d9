"""What a solver works within and reports to: the limits, the Stop, and the best layout so far."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from time import perf_counter
from typing import TypeVar

import numpy as np

from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.running import OnProgress, Progress, Stop

T = TypeVar("T")

SAME = 1e-9
"""Points that differ by less are equal."""
EVALUATIONS_PER_SECOND = 1_000_000
"""Assumed; it only serves to plan the work for a time limit, and the reverse."""
_QUIET_SECONDS = 0.1
_GRACE = 0.25
"""Seconds that may pass after a Stop, to tidy and plan the result."""
_MOST_FINALISTS = 64


class Limits:
    """A clock and a count of evaluations, either of which may have a limit, and the user's Stop."""

    def __init__(self, seconds: float | None, evaluations: int | None, stop: Stop) -> None:
        self.seconds = seconds or math.inf
        self.evaluations = evaluations or math.inf
        self.spent = 0
        self.reserve = 0.0
        self.earlier = 0.0
        """For a part: the seconds that passed before it."""
        self.stopped_at: float | None = None
        self._stop = stop
        self._started = perf_counter()

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._started

    @property
    def expected_evaluations(self) -> float:
        return min(self.evaluations, self.seconds * EVALUATIONS_PER_SECOND)

    @contextmanager
    def part(self, share: float) -> Iterator["Limits"]:
        """Limits of their own, for this share of what is left."""
        part = Limits(None, None, self.stopped)
        part.seconds = max(share * (self.seconds - self.elapsed), 1e-9)
        part.evaluations = max(share * (self.evaluations - self.spent), 1)
        part.earlier = self.earlier + self.elapsed
        yield part
        self.spent += part.spent

    def stopped(self) -> bool:
        if self.stopped_at is None and self._stop():
            self.stopped_at = self.elapsed
        return self.stopped_at is not None

    def long_stopped(self) -> bool:
        """Whether even the work that closes a run must end."""
        return self.stopped() and self.elapsed > (self.stopped_at or 0) + _GRACE

    def overdue(self, grace: float = 0.0) -> bool:
        """Whether the work that closes a run has used up its reserve, and so many seconds more."""
        return self.long_stopped() or self.elapsed > self.seconds + self.reserve + grace

    def set_aside(self, seconds: float) -> None:
        """Keep time for the work that closes a run, though not more than a quarter."""
        whole = self.seconds + self.reserve
        self.reserve = max(self.reserve, min(seconds, whole / 4))
        self.seconds = whole - self.reserve

    def interrupted(self) -> bool:
        """Whether to end even work that is not counted in evaluations."""
        return self.stopped() or self.elapsed >= self.seconds

    def fraction(self) -> float:
        """How much is used up; 1 when it is time to end.

        With both limits, the clock has a say only in its second half, so that a run which ends by its
        evaluations in good time repeats exactly.
        """
        if self.interrupted():
            return 1.0
        by_clock = self.elapsed / self.seconds
        if self.evaluations == math.inf:
            return by_clock
        return min(1.0, max(self.spent / self.evaluations, 2 * by_clock - 1))


def loaded(load: Callable[[], T], given_up: Stop) -> T | None:
    """Import a library, which takes a second or two, without keeping a Stop waiting. None if given up."""
    thread = ThreadPoolExecutor(1)
    loading = thread.submit(load)
    thread.shutdown(wait=False)
    while wait([loading], _QUIET_SECONDS / 2).not_done:
        if given_up():
            return None
    return loading.result()


class Run:
    """Keeps the best legal layout. ``score`` turns points into the system's score."""

    def __init__(
        self,
        limits: Limits,
        rng: np.random.Generator,
        start: Placement,
        points: float,
        score: Callable[[float], float],
        on_progress: OnProgress,
    ) -> None:
        self.limits, self.rng, self.score = limits, rng, score
        self.best, self.points = start, points
        self.bound: float | None = None
        """In points: no layout has more."""
        self.history = [(limits.earlier + limits.elapsed, score(points))]
        self.finalists: deque[Placement] = deque(maxlen=_MOST_FINALISTS)
        """Good legal layouts that the solver came by, the latest and best first."""
        self._on_progress = on_progress
        self._reported = -math.inf

    @property
    def proven(self) -> bool:
        return self.bound is not None and not self.improves(self.bound)

    def improves(self, points: float) -> bool:
        return bool(points > self.points + SAME)

    def offer(self, layout: Placement, points: float) -> None:
        if self.improves(points):
            self.best, self.points = layout, float(points)
            self.finalists.appendleft(layout)
            self.history.append((self.limits.earlier + self.limits.elapsed, self.score(self.points)))

    def bound_by(self, points: float) -> None:
        """Take note of a proof that no layout has more points, unless it is the best so far."""
        self.bound = points if self.bound is None else min(self.bound, points)

    def report(self, doing: str, fraction: float | None = None) -> None:
        """Tell the caller, unless that was done a moment ago."""
        now = self.limits.elapsed
        if now - self._reported >= _QUIET_SECONDS:
            self._reported, best = now, self.score(self.points)
            text = f"{doing}: best {best:.3f}"
            if self.bound is not None:
                text += f", at most {self.score(self.bound):.3f} possible"
            self._on_progress(Progress(max(self.limits.fraction(), fraction or 0), text, best))

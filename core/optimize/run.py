"""What a solver works within and reports to: the limits, the Stop, and the best layout so far."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from time import perf_counter
from typing import TypeVar

import numpy as np

from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.running import OnProgress, Progress, Stop

T = TypeVar("T")

SAME = 1e-9
"""Points that differ by less are equal."""
EVALUATIONS_PER_SECOND = 1_500_000
"""Assumed; it only serves to plan the work for a time limit, and the reverse."""
_QUIET_SECONDS = 0.1


class Limits:
    """A clock and a count of evaluations, either of which may have a limit, and the user's Stop."""

    def __init__(self, seconds: float | None, evaluations: int | None, stop: Stop) -> None:
        self.seconds = seconds or math.inf
        self.evaluations = evaluations or math.inf
        self.spent = 0
        self.stopped_at: float | None = None
        self._stop = stop
        self._started = perf_counter()

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._started

    @property
    def expected_evaluations(self) -> float:
        return min(self.evaluations, self.seconds * EVALUATIONS_PER_SECOND)

    def stopped(self) -> bool:
        if self.stopped_at is None and self._stop():
            self.stopped_at = self.elapsed
        return self.stopped_at is not None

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
        self.history = [(limits.elapsed, score(points))]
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
            self.history.append((self.limits.elapsed, self.score(self.points)))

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

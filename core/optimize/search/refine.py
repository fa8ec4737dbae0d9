"""The second stage of ``search`` in a small bay: solve exactly in the neighbourhood of the best layout.

Annealing settles where there are many good layouts; the best often sits in a narrow spot that needs several
components to give way at once. So a few neighbours get their whole freedom, all others a few centimetres,
and CP-SAT looks for anything better. More are freed while it can finish, and fewer when it cannot.
"""

import math
from concurrent.futures import FIRST_COMPLETED, wait
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import TICKS_PER_CM, gaps
from reachbay.core.optimize.exact.cpsat import (
    EVALUATIONS_PER_EFFORT,
    POLL_SECONDS,
    Improvement,
    Solving,
    is_complete,
)
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Run
from reachbay.core.optimize.search.moves import neighbourhood

_FIRST_FREED = {3: 4.0, 8: 2.0}
"""By how far the others may move, in cm."""
_FIRST_EFFORT = 0.2
"""In CP-SAT's deterministic seconds. It grows with every attempt that gains nothing."""
_EFFORT_GROWTH = 1.04
_BUILDING_EFFORT = 0.02


class _Attempt(NamedTuple):
    improvement: Improvement
    solving: Solving
    leeway: int
    whole: bool
    points_before: float


def refine(problem: LayoutProblem, run: Run, until: float) -> None:
    """Two attempts run side by side, unless the run must repeat exactly."""
    refiner, attempts = _Refiner(problem, run), list[_Attempt]()
    repeatable = run.limits.evaluations < math.inf
    try:
        while not run.proven and run.limits.fraction() < until:
            if len(attempts) < (1 if repeatable else 2) and (attempt := refiner.begin(until)):
                attempts.append(attempt)
            wait([attempt.solving.future for attempt in attempts], POLL_SECONDS, FIRST_COMPLETED)
            for attempt in attempts[:]:
                if attempt.solving.future.done():
                    attempts.remove(attempt)
                    refiner.end(attempt)
                elif not repeatable:
                    attempt.improvement.collect(attempt.solving)
            run.report("Refining")
    finally:
        for attempt in attempts:
            refiner.end(attempt)


class _Refiner:
    def __init__(self, problem: LayoutProblem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._freed, self._effort = dict(_FIRST_FREED), _FIRST_EFFORT

    def begin(self, until: float) -> _Attempt | None:
        problem, run, limits = self._problem, self._run, self._run.limits
        freedom, leeway = problem.freedom, int(run.rng.choice(list(self._freed)))
        low, high = (corner[[group[0] for group in freedom.groups]] for corner in freedom.corners(run.best))
        centre = int(run.rng.integers(len(low)))
        freed = neighbourhood(gaps(low, high, low, high)[centre], centre, int(self._freed[leeway]), run.rng)
        held = np.ones(problem.count, bool)
        for index in freed:
            held[freedom.groups[index]] = False
        steps = max(1, leeway * TICKS_PER_CM // freedom.step)
        improvement = Improvement(replace(problem, freedom=freedom.around(run.best, held, steps)), run)
        if limits.interrupted():
            return None
        layouts, model = improvement.layouts, improvement.layouts.model
        model.cp.add_bool_and([model.turns[i][run.best.turns[i]] for i in np.flatnonzero(held)])
        whole = len(freed) == len(freedom.groups)
        effort = min(self._effort, (until * limits.evaluations - limits.spent) / EVALUATIONS_PER_EFFORT)
        parameters = f"num_workers: 1 max_deterministic_time: {effort} random_seed: {run.rng.integers(2**31)}"
        solving = Solving(layouts, parameters + " optimize_with_core: true" * whole)
        solving.start()
        return _Attempt(improvement, solving, leeway, whole, run.points)

    def end(self, attempt: _Attempt) -> None:
        run, solving = self._run, attempt.solving
        solving.end()
        attempt.improvement.collect(solving)
        run.limits.spent += int(
            (solving.solver.deterministic_time + _BUILDING_EFFORT) * EVALUATIONS_PER_EFFORT
        )
        if attempt.whole and is_complete(solving):
            run.bound_by(run.points)
        freed = self._freed[attempt.leeway] + (0.5 if is_complete(solving) else -0.5)
        if solving.solver.deterministic_time < self._effort / 10:
            freed += 1
        self._freed[attempt.leeway] = min(max(freed, 1), len(self._problem.freedom.groups))
        if run.points == attempt.points_before:
            self._effort *= _EFFORT_GROWTH

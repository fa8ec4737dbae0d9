"""The stages by which one run finds the best layout for each of its goals."""

import math
from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from reachbay.core.model.optimizer import Goal
from reachbay.core.optimize.goals.front import Candidate, Front
from reachbay.core.optimize.goals.steering import Steering
from reachbay.core.optimize.goals.walk import most_promising, walk
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Limits, Run
from reachbay.core.optimize.search.annealing import anneal, anneal_and_polish
from reachbay.core.optimize.tidy import tidy
from reachbay.core.running import OnProgress, Progress

# These figures are tuned on the example bays.
_FIRST_PRESSURE: dict[Goal, float] = {"balanced": 0.15, "repair": 8.0}
_PRESSURE_RANGE = (0.05, 60.0)
_PRESSURE_STEP = 2.5
_SOLVING = 0.62
_MOST_JUDGED = 16
_WORTH_A_ROUND = 200_000
"""Evaluations for each component."""
_DOING: dict[Goal, str] = {
    "score": "Looking for faster repair at the same score",
    "balanced": "Looking for the best score with repair no slower",
    "repair": "Looking for the fastest repair",
}


Solver = Callable[[LayoutProblem, Run], None]


class Pursuit:
    """``explore`` is the solver that the steered problems are given to."""

    def __init__(
        self,
        problem: LayoutProblem,
        front: Front,
        limits: Limits,
        rng: np.random.Generator,
        on_progress: OnProgress,
        explore: Solver = anneal,
    ) -> None:
        self._problem, self._front, self._limits, self._rng = problem, front, limits, rng
        self._on_progress, self._solver = on_progress, explore
        self._steering = Steering(problem, front.candidates[0].project)
        self._pressures, self._fruitful = dict(_FIRST_PRESSURE), dict(_FIRST_PRESSURE)
        self._thesis, self._reported = explore is not anneal, -1.0
        self.history: dict[Goal, list[tuple[float, float]]] = {}
        """For each goal, the seconds and the score at each change of its best layout."""

    def pursue(self, goals: Collection[Goal]) -> None:
        """Share out what is left of the limits."""
        self.history = {goal: [] for goal in goals}
        left = (1 - self._limits.fraction()) * self._limits.expected_evaluations / min(len(goals), 2)
        rounds = int(np.clip(0.32 * left / (_WORTH_A_ROUND * self._problem.count), 2, 5))
        plans: dict[Goal, list[tuple[float, Callable[[Goal, Limits], None]]]] = {
            "repair": [
                (0.28, self._hasten),
                *[(0.3 / rounds, self._explore)] * rounds,
                *[(0.12, self._keep_routes)] * 3,
            ],
            "balanced": [
                *[(0.32 / rounds, self._explore)] * rounds,
                (0.35, self._polish),
                *[(0.11, self._keep_routes)] * 3,
            ],
            "score": [(0.1, self._walk)],
        }
        stages = [(share, work, goal) for goal in plans if goal in goals for share, work in plans[goal]]
        for number, (share, work, goal) in enumerate(stages):
            if self._limits.fraction() < 1:
                with self._limits.part(share / sum(later[0] for later in stages[number:])) as limits:
                    work(goal, limits)

    def _hasten(self, goal: Goal, limits: Limits) -> None:
        """With no thought of the score, which makes a much easier problem."""
        solver = self._solver if self._thesis else partial(anneal_and_polish, share=0.35)
        self._solve(goal, self._steering.problem(math.inf), solver, self._front.best(goal), limits, 0.75)

    def _explore(self, goal: Goal, limits: Limits) -> None:
        """Solve afresh under the goal's pressure; what the planner says of it sets the next pressure."""
        before, pressure = self._front.best(goal), self._pressures[goal]
        found = self._solve(goal, self._steering.problem(pressure), self._solver, before, limits, _SOLVING)
        if self._front.best(goal) is not before:
            self._fruitful[goal] = pressure
        fast_enough = any(c.balanced if goal == "balanced" else c.slowness <= before.slowness for c in found)
        step = _PRESSURE_STEP ** self._rng.uniform(0.6, 1.2)
        self._pressures[goal] = float(
            np.clip(pressure / step if fast_enough else pressure * step, *_PRESSURE_RANGE)
        )

    def _polish(self, goal: Goal, limits: Limits) -> None:
        """From the most promising layout, which may be a little too slow."""
        start = most_promising(self._front.candidates, goal, self._steering.score_unit)
        solver = self._solver if self._thesis else partial(anneal_and_polish, share=0)
        self._solve(goal, self._steering.problem(self._fruitful[goal]), solver, start, limits, 0.8)

    def _keep_routes(self, goal: Goal, limits: Limits) -> None:
        """Raise the score of the best layout while its ways out stay open."""
        best, pressure = (
            self._front.best(goal),
            _PRESSURE_RANGE[1] if goal == "repair" else self._fruitful[goal],
        )
        self._solve(goal, self._steering.taught(pressure, best), self._solver, best, limits, 0.55)

    def _walk(self, goal: Goal, limits: Limits, since: int = 0) -> None:
        walk(self._front, self._steering, goal, limits, self._rng, partial(self._report, goal), since)

    def _solve(
        self,
        goal: Goal,
        problem: LayoutProblem,
        solver: Solver,
        start: Candidate,
        limits: Limits,
        share: float,
    ) -> list[Candidate]:
        """Solve for that share of the limits, have the best layouts judged, and walk on from them."""
        known, points = len(self._front.candidates), float(Population(problem, start.layout).points[0])
        with limits.part(share) as solving:
            run = Run(solving, self._rng, start.layout, points, float, lambda _: self._report(goal))
            solver(problem, run)
        with limits.part(0.35) as judging:
            self._judge(goal, [run.best, *run.finalists], judging)
        with limits.part(1) as walking:
            self._walk(goal, walking, known if self._front.candidates[known:] else 0)
        return self._front.candidates[known:]

    def _judge(self, goal: Goal, layouts: list[Placement], limits: Limits) -> list[Candidate]:
        """The first is judged even if that overruns the stage."""
        judged: list[Candidate] = []
        for layout in layouts:
            best = self._front.best(goal)
            if judged and (limits.fraction() >= 1 or len(judged) == _MOST_JUDGED):
                break
            hopeless = (
                judged and goal == "balanced" and best.balanced and self._front.score(layout) < best.score
            )
            if not hopeless and (candidate := self._front.judge(layout, limits, self._limits.interrupted)):
                judged.append(candidate)
            self._report(goal)
        return judged

    def _report(self, goal: Goal) -> None:
        now = self._limits.elapsed
        for each, history in self.history.items():
            if [score := self._front.best(each).score] != [last for _, last in history[-1:]]:
                history.append((now, score))
        if now - self._reported >= 0.1:
            self._reported, best = now, self._front.best(goal)
            minutes = "" if best.repair.minutes is None else f" at {best.repair.minutes:.1f} min"
            highest = max(self._front.best(each).score for each in self.history)
            self._on_progress(
                Progress(self._limits.fraction(), f"{_DOING[goal]}: {best.score:.3f}{minutes}", highest)
            )

    def tidied(self, goals: Collection[Goal]) -> dict[Goal, Candidate]:
        """Tidying for one goal may turn up a better layout for another, which is then tidied in turn."""
        found: dict[Goal, Candidate] = {}
        while stale := [g for g in goals if g not in found or self._front.best(g).rank(g) < found[g].rank(g)]:
            found |= {goal: self._tidied(goal) for goal in stale}
        return found

    def _tidied(self, goal: Goal) -> Candidate:
        """The goal's best layout, without the moves that gain nothing for that goal."""
        best = self._front.best(goal)

        def loses_nothing(layout: Placement) -> bool:
            nonlocal best
            candidate = self._front.judge(layout, self._limits, self._limits.long_stopped)
            if candidate is None or candidate.rank(goal) > best.rank(goal):
                return False
            best = candidate
            return True

        if not loses_nothing(tidy(self._problem, best.layout, self._limits)):
            tidy(self._problem, best.layout, self._limits, loses_nothing)
        return best

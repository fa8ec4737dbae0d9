"""The stages by which one run finds the best layout for each of its goals."""

from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

import numpy as np

from reachbay.core.model.optimizer import Goal
from reachbay.core.optimize.goals.front import Candidate, Front
from reachbay.core.optimize.goals.steering import Steering
from reachbay.core.optimize.goals.walk import walk
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Limits, Run
from reachbay.core.optimize.search.annealing import anneal, polish
from reachbay.core.optimize.tidy import tidy
from reachbay.core.running import OnProgress, Progress

# These figures are tuned on the example bays.
_FIRST_PRESSURE: dict[Goal, float] = {"balanced": 0.5, "repair": 12.0}
_PRESSURE_RANGE = (0.05, 60.0)
_PRESSURE_STEP = 2.5
_SHARES = {"explore": 0.6, "polish": 0.17, "walk": 0.23}
_EXPLORING = 0.8
"""Of an exploring stage; the rest is for the planner."""
_MOST_JUDGED = 16
_WORTH_A_ROUND = 110_000
"""Evaluations for each component."""
_DOING: dict[Goal, str] = {
    "score": "Looking for faster repair at the same score",
    "balanced": "Looking for the best score with repair no slower",
    "repair": "Looking for the fastest repair",
}


class Stage(NamedTuple):
    share: float
    work: Callable[[Limits], None]


class Pursuit:
    """``explore`` is the solver that the steered problems are given to."""

    def __init__(
        self,
        problem: LayoutProblem,
        front: Front,
        limits: Limits,
        rng: np.random.Generator,
        on_progress: OnProgress,
        explore: Callable[[LayoutProblem, Run], None] = anneal,
    ) -> None:
        self._problem, self._front, self._limits, self._rng = problem, front, limits, rng
        self._on_progress, self._solver = on_progress, explore
        self._steering = Steering(problem, front.candidates[0].project)
        self._pressures, self._fruitful = dict(_FIRST_PRESSURE), dict(_FIRST_PRESSURE)
        self._reported = -1.0
        self.history: dict[Goal, list[tuple[float, float]]] = {}
        """For each goal, the seconds and the score at each change of its best layout."""

    def pursue(self, goals: Collection[Goal]) -> None:
        """Share out what is left of the limits."""
        steered = [goal for goal in _FIRST_PRESSURE if goal in goals]
        left = (1 - self._limits.fraction()) * self._limits.expected_evaluations / max(len(steered), 1)
        rounds = int(np.clip(_SHARES["explore"] * left / (_WORTH_A_ROUND * self._problem.count), 2, 6))
        stages = [Stage(_SHARES["explore"] / rounds, partial(self._explore, g)) for g in steered * rounds]
        stages += [
            Stage(_SHARES["polish"], partial(self._polish, goal))
            for goal in steered
            if self._solver is anneal
        ]
        stages += [Stage(_SHARES["walk"] / (1 if g in steered else 4), partial(self._walk, g)) for g in goals]
        self.history = {goal: [] for goal in goals}
        for number, stage in enumerate(stages):
            if self._limits.fraction() < 1:
                with self._limits.part(stage.share / sum(later.share for later in stages[number:])) as limits:
                    stage.work(limits)

    def _explore(self, goal: Goal, limits: Limits) -> None:
        """Solve afresh under the goal's pressure; what the planner says of it sets the next pressure."""
        before, pressure = self._front.best(goal), self._pressures[goal]
        with limits.part(_EXPLORING) as solving:
            problem, run = self._run(goal, pressure, solving)
            self._solver(problem, run)
        judged = self._judge(goal, [run.best, *run.finalists], limits)
        if self._front.best(goal) is not before:
            self._fruitful[goal] = pressure
        fast_enough = any(c.balanced if goal == "balanced" else c.slowness == before.slowness for c in judged)
        step = _PRESSURE_STEP ** self._rng.uniform(0.6, 1.2)
        self._pressures[goal] = float(
            np.clip(pressure / step if fast_enough else pressure * step, *_PRESSURE_RANGE)
        )

    def _polish(self, goal: Goal, limits: Limits) -> None:
        with limits.part(_EXPLORING) as solving:
            problem, run = self._run(goal, self._fruitful[goal], solving)
            polish(problem, run)
        self._judge(goal, list(run.finalists), limits)

    def _walk(self, goal: Goal, limits: Limits) -> None:
        walk(self._front, self._steering, goal, limits, self._rng, partial(self._report, goal))

    def _run(self, goal: Goal, pressure: float, limits: Limits) -> tuple[LayoutProblem, Run]:
        problem, start = self._steering.problem(pressure), self._front.best(goal).layout
        points = float(Population(problem, start).points[0])
        return problem, Run(limits, self._rng, start, points, float, lambda _: self._report(goal))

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

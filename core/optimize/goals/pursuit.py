"""The stages by which one run finds the best layout for each of its goals."""

import math
from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from reachbay.core.model.optimizer import GOALS, Goal
from reachbay.core.optimize.goals.front import ONE_REMOVAL, Candidate, Front
from reachbay.core.optimize.goals.steering import Steering
from reachbay.core.optimize.goals.walk import walk
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Limits, Run
from reachbay.core.optimize.search.annealing import anneal_and_polish, annealing_share
from reachbay.core.optimize.tidy import tidy
from reachbay.core.running import OnProgress, Progress

# These figures are tuned on the example bays.
_FIRST_PRESSURE: dict[Goal, float] = {"balanced": 0.3, "repair": 8.0}
_LEAST_PRESSURE, _MOST_PRESSURE = 0.05, 60.0
_PRESSURE_STEPS: dict[Goal, float] = {"balanced": 2.2, "repair": 5}
_WEIGHTS: dict[Goal, float] = {"score": 1, "balanced": 2, "repair": 1}
"""Where goals share a run, the one that the window proposes gets most of it."""
_LEAST_ANNEALING = 0.25
_WORTH_A_ROUND = 200_000
"""Evaluations for each component."""
_MOST_JUDGED = 16
_DOING: dict[Goal, str] = {
    "score": "Looking for faster repair at the same score",
    "balanced": "Looking for the best score with repair no slower",
    "repair": "Looking for the fastest repair",
}


Solver = Callable[[LayoutProblem, Run], None]
Stage = tuple[float, Callable[[Goal, Limits], None]]
"""A share of the limits, and the work."""


class Pursuit:
    """Each stage gives a steered problem to a solver, has the planner judge its best layouts, and walks on.

    ``only_solver``, if given, is used in place of annealing and refining.
    """

    def __init__(
        self,
        problem: LayoutProblem,
        front: Front,
        limits: Limits,
        rng: np.random.Generator,
        on_progress: OnProgress,
        only_solver: Solver | None = None,
    ) -> None:
        self._problem, self._front, self._limits, self._rng = problem, front, limits, rng
        self._on_progress, self._only_solver = on_progress, only_solver
        self._steering, self._pressures, self._reported = Steering(problem), dict(_FIRST_PRESSURE), -1.0
        self.history: dict[Goal, list[tuple[float, float]]] = {}
        """For each goal, the seconds and the score at each change of its best layout."""

    def pursue(self, goals: Collection[Goal]) -> None:
        """Share out what is left of the limits."""
        self.history = {goal: [] for goal in goals}
        left = (1 - self._limits.fraction()) * self._limits.expected_evaluations / min(len(goals), 2)
        stages = [
            (share * _WEIGHTS[goal], work, goal)
            for goal in reversed(GOALS)
            if goal in goals
            for share, work in self._stages(goal, left)
        ]
        for number, (share, work, goal) in enumerate(stages):
            if self._limits.fraction() < 1:
                with self._limits.part(share / sum(later[0] for later in stages[number:])) as limits:
                    work(goal, limits)

    def _stages(self, goal: Goal, evaluations: float) -> list[Stage]:
        annealing = max(annealing_share(self._problem, evaluations), _LEAST_ANNEALING)
        rounds = int(np.clip(annealing * evaluations / (_WORTH_A_ROUND * self._problem.count), 2, 5))
        explore: list[Stage] = [(annealing / rounds, self._explore)] * rounds
        if goal == "repair":
            return [
                (0.22, self._hasten),
                *explore,
                (0.6 - 0.6 * annealing, self._refine),
                (0.2, self._keep_routes),
            ]
        if goal == "balanced":
            aspire = 0.75 - 0.9 * annealing, self._aspire
            return [*explore, aspire, (0.14, self._refine), (0.1, self._keep_routes)]
        return [(0.1, self._walk)]

    def _hasten(self, goal: Goal, limits: Limits) -> None:
        """With no thought of the score, which makes a much easier problem."""
        best = self._front.best(goal)
        self._solve(goal, self._steering.problem(math.inf, best), best, limits, annealing=0.35)

    def _explore(self, goal: Goal, limits: Limits) -> None:
        problem = self._steering.problem(self._pressures[goal], self._promising(goal))
        self._solve(goal, problem, self._front.best(goal), limits, annealing=1, share=0.62)
        self._adapt_pressure(goal)

    def _refine(self, goal: Goal, limits: Limits) -> None:
        """From the most promising layout, which may be a little too slow."""
        start = self._promising(goal)
        self._solve(goal, self._steering.problem(self._pressures[goal], start), start, limits)
        self._adapt_pressure(goal)

    def _aspire(self, goal: Goal, limits: Limits) -> None:
        """Refine under little pressure: a layout of the highest score can often be mended at a small cost."""
        pressure = min(self._pressures[goal], _FIRST_PRESSURE[goal])
        problem = self._steering.problem(pressure, self._front.best("score"))
        highest = sorted(self._front.candidates, key=lambda candidate: -candidate.score)[:_MOST_JUDGED]
        start = max([*highest, self._front.best(goal)], key=lambda c: Population(problem, c.layout).points[0])
        self._solve(goal, problem, start, limits, share=0.88)

    def _keep_routes(self, goal: Goal, limits: Limits) -> None:
        """Raise the score of the best layout while its ways out stay open."""
        best, pressure = self._front.best(goal), _MOST_PRESSURE if goal == "repair" else self._pressures[goal]
        self._solve(goal, self._steering.taught(pressure, best), best, limits)

    def _walk(self, goal: Goal, limits: Limits, since: int = 0) -> None:
        walk(self._front, self._steering, goal, limits, self._rng, partial(self._report, goal), since)

    def _promising(self, goal: Goal) -> Candidate:
        return self._front.most_promising(goal, self._pressures[goal] * self._steering.score_unit)

    def _adapt_pressure(self, goal: Goal) -> None:
        """Towards a little more than makes the goal's best layout a match for that of the highest score."""
        best, highest, now = self._front.best(goal), self._front.best("score"), self._pressures[goal]
        slower = highest.delay - best.delay + ONE_REMOVAL * highest.shut_in / self._problem.count
        step = _PRESSURE_STEPS[goal]
        gain = (highest.score - best.score) / self._steering.score_unit
        wanted = np.clip(1.7 * gain / slower if slower > 0 else 0, now / step, now * step)
        self._pressures[goal] = float(np.clip(wanted, _LEAST_PRESSURE, _MOST_PRESSURE))

    def _solve(
        self,
        goal: Goal,
        problem: LayoutProblem,
        start: Candidate,
        limits: Limits,
        annealing: float = 0,
        share: float = 0.8,
    ) -> None:
        """The solver gets that ``share`` of the limits, and anneals afresh for that part of it."""
        known, points = len(self._front.candidates), float(Population(problem, start.layout).points[0])
        with limits.part(share) as solving:
            run = Run(solving, self._rng, start.layout, points, float, lambda _: self._report(goal))
            (self._only_solver or partial(anneal_and_polish, share=annealing))(problem, run)
        with limits.part(0.35) as judging:
            self._judge(goal, [run.best, *run.finalists], judging)
        with limits.part(1) as walking:
            self._walk(goal, walking, known if self._front.candidates[known:] else 0)

    def _judge(self, goal: Goal, layouts: list[Placement], limits: Limits) -> None:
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
            candidate = self._front.judge(layout, self._limits, self._limits.overdue)
            if candidate is None or candidate.rank(goal) > best.rank(goal):
                return False
            best = candidate
            return True

        if not loses_nothing(tidy(self._problem, best.layout, self._limits)):
            tidy(self._problem, best.layout, self._limits, loses_nothing)
        return best

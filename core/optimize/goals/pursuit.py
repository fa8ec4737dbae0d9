"""The stages by which one run finds the best layout for each of its goals."""

import math
from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from reachbay.core.model.optimizer import Goal
from reachbay.core.optimize.goals.front import Candidate, Front
from reachbay.core.optimize.goals.steering import ONE_REMOVAL, Steering
from reachbay.core.optimize.goals.walk import most_promising, walk
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Limits, Run
from reachbay.core.optimize.search.annealing import anneal, anneal_and_polish, annealing_share
from reachbay.core.optimize.tidy import tidy
from reachbay.core.running import OnProgress, Progress

# These figures are tuned on the example bays.
_FIRST_PRESSURE: dict[Goal, float] = {"balanced": 0.3, "repair": 8.0}
_PRESSURE_RANGE = (0.05, 60.0)
_STEP, _MARGIN = 2.2, 1.7
_LEAST_ANNEALING = 0.25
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
        self._steering = Steering(problem)
        self._pressures = dict(_FIRST_PRESSURE)
        self._polisher = partial(anneal_and_polish, share=0) if explore is anneal else explore
        self._thesis, self._reported = explore is not anneal, -1.0
        self.history: dict[Goal, list[tuple[float, float]]] = {}
        """For each goal, the seconds and the score at each change of its best layout."""

    def pursue(self, goals: Collection[Goal]) -> None:
        """Share out what is left of the limits."""
        self.history = {goal: [] for goal in goals}
        left = (1 - self._limits.fraction()) * self._limits.expected_evaluations / min(len(goals), 2)
        annealing = max(annealing_share(self._problem, left), _LEAST_ANNEALING)
        rounds = int(np.clip(annealing * left / (_WORTH_A_ROUND * self._problem.count), 2, 5))
        explore, refine, keep = self._explore, self._refine, self._keep_routes
        plans: dict[Goal, list[tuple[float, Callable[[Goal, Limits], None]]]] = {
            "repair": [
                (0.25, self._hasten),
                *[(0.25 / rounds, explore)] * rounds,
                (0.2, refine),
                (0.1, keep),
                (0.2, keep),
            ],
            "balanced": [
                *[(annealing / rounds, explore)] * rounds,
                (0.75 - annealing * 0.9, self._aspire),
                (0.14, refine),
                (0.1, keep),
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
        self._solve(
            goal,
            self._steering.problem(math.inf, self._front.best(goal)),
            solver,
            self._front.best(goal),
            limits,
            0.75,
        )

    def _explore(self, goal: Goal, limits: Limits) -> None:
        self._steer(goal, self._solver, self._front.best(goal), limits, _SOLVING)

    def _aspire(self, goal: Goal, limits: Limits) -> None:
        """Refine under little pressure: a layout of the highest score can often be mended at a small cost."""
        pressure = min(self._pressures[goal], _FIRST_PRESSURE[goal])
        problem = self._steering.problem(pressure, self._front.best("score"))
        highest = sorted(self._front.candidates, key=lambda candidate: -candidate.score)[:_MOST_JUDGED]
        start = max([*highest, self._front.best(goal)], key=lambda c: Population(problem, c.layout).points[0])
        self._solve(goal, problem, self._polisher, start, limits, 0.88)

    def _refine(self, goal: Goal, limits: Limits) -> None:
        """From the most promising layout, which may be a little too slow."""
        start = self._promising(goal)
        self._steer(goal, self._polisher, start, limits, 0.85)

    def _steer(self, goal: Goal, solver: Solver, start: Candidate, limits: Limits, share: float) -> None:
        """Solve under the goal's pressure. The next makes the best so far a match for the highest score."""
        pressure = self._pressures[goal]
        self._solve(
            goal, self._steering.problem(pressure, self._promising(goal)), solver, start, limits, share
        )
        best, highest = self._front.best(goal), self._front.best("score")
        slower = highest.delay - best.delay + ONE_REMOVAL * highest.shut_in / self._problem.count
        wanted = (
            _MARGIN * (highest.score - best.score) / self._steering.score_unit / slower if slower > 0 else 0
        )
        self._pressures[goal] = float(
            np.clip(np.clip(wanted, pressure / _STEP, pressure * _STEP), *_PRESSURE_RANGE)
        )

    def _keep_routes(self, goal: Goal, limits: Limits) -> None:
        """Raise the score of the best layout while its ways out stay open."""
        best, pressure = (
            self._front.best(goal),
            _PRESSURE_RANGE[1] if goal == "repair" else self._pressures[goal],
        )
        self._solve(goal, self._steering.taught(pressure, best), self._polisher, best, limits, 0.75)

    def _promising(self, goal: Goal) -> Candidate:
        return most_promising(self._front.candidates, goal, self._steering.score_unit)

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
    ) -> None:
        """Solve for that share of the limits, have the best layouts judged, and walk on."""
        known, points = len(self._front.candidates), float(Population(problem, start.layout).points[0])
        with limits.part(share) as solving:
            run = Run(solving, self._rng, start.layout, points, float, lambda _: self._report(goal))
            solver(problem, run)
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
            candidate = self._front.judge(layout, self._limits, self._limits.long_stopped)
            if candidate is None or candidate.rank(goal) > best.rank(goal):
                return False
            best = candidate
            return True

        if not loses_nothing(tidy(self._problem, best.layout, self._limits)):
            tidy(self._problem, best.layout, self._limits, loses_nothing)
        return best

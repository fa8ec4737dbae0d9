"""One way in for all solvers: repair the start if need be, solve, undo what gains nothing, and score."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from reachbay.core.access.assessment import system_score
from reachbay.core.access.removal.survey import PlannedRepair, planned_repair
from reachbay.core.model.optimizer import GOALS, Goal, OptimizerSettings, Solver
from reachbay.core.model.problems import blocking_problems, find_problems
from reachbay.core.model.project import Project
from reachbay.core.optimize.goals.front import Front, planning_cost
from reachbay.core.optimize.goals.pursuit import Pursuit
from reachbay.core.optimize.problem.freedom import with_overrides
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem, problem_of
from reachbay.core.optimize.repair import legal_start
from reachbay.core.optimize.run import SAME, Limits, Run, loaded
from reachbay.core.optimize.search.annealing import search
from reachbay.core.optimize.tidy import tidy
from reachbay.core.running import OnProgress, Progress, Stop, Stopped, never, unreported

DEFAULT_SECONDS: dict[Solver, float | None] = {"search": 10.0, "exact": 60.0, "surrogate": None}
_LONGER_FOR_ALL_GOALS = 2
_GRACE_FOR_PLANS = 3.0
"""Seconds by which the plans behind the reported repair times may overrun the limit."""
_SCORE_SHARE_OF_ALL = 0.27
_SCORE_SHARE_ALONE = 0.94
"""The rest is for faster repair at the same score."""


@dataclass(frozen=True)
class Optimization:
    """``project`` is ``start`` with its components in their new poses.

    ``before`` is None if the start broke a rule, other than the optimizer's least gap.
    ``bound`` is a score that no layout on the position step's
    grid can beat, if one was proven. ``history`` holds (seconds, best score) at each improvement.
    A plan is None if its layout cannot be scored, or if the limit or a Stop left no time for it.
    """

    start: Project
    project: Project
    before: float | None
    after: float
    bound: float | None
    optimal: bool
    seconds: float
    evaluations: int
    seed: int
    stopped: bool
    history: tuple[tuple[float, float], ...]
    goal: Goal = "score"
    planned_before: PlannedRepair | None = None
    planned_after: PlannedRepair | None = None

    @property
    def repair_before(self) -> float | None:
        """In minutes. None if it was not planned, or if some component has no way out."""
        return self.planned_before.minutes if self.planned_before else None

    @property
    def repair_after(self) -> float | None:
        return self.planned_after.minutes if self.planned_after else None


def optimize(
    project: Project, stop: Stop = never, seed: int | None = None, on_progress: OnProgress = unreported
) -> Optimization:
    """Find a better legal layout, by the project's method and its ``optimizer`` settings.

    A Stop keeps the best layout so far, and raises Stopped only if there is no legal one yet. Raises
    InputError, naming the components, if the rules cannot be met.
    """
    goal = project.optimizer.goal
    return _Solving(project, (goal,), stop, seed, on_progress).results()[goal]


def optimize_goals(
    project: Project, stop: Stop = never, seed: int | None = None, on_progress: OnProgress = unreported
) -> dict[Goal, Optimization]:
    """As ``optimize``, for all three goals in one run, whose limits they share."""
    return _Solving(project, tuple(GOALS), stop, seed, on_progress).results()


def time_limit(settings: OptimizerSettings, goals: int = 1) -> float | None:
    if settings.seconds is not None or settings.evaluations is not None:
        return settings.seconds
    seconds = DEFAULT_SECONDS[settings.solver]
    return seconds and seconds * (_LONGER_FOR_ALL_GOALS if goals > 1 else 1)


class _Solving:
    def __init__(
        self, project: Project, goals: tuple[Goal, ...], stop: Stop, seed: int | None, on_progress: OnProgress
    ) -> None:
        settings = project.optimizer
        self._project, self._goals, self._on_progress = project, goals, on_progress
        self._solver = loaded(lambda: _import_solver(settings.solver), stop)
        self._limits = Limits(time_limit(settings, len(goals)), settings.evaluations, stop)
        self._seed = settings.seed if seed is None else seed
        self._rng, self._problem = np.random.default_rng(self._seed), problem_of(project)
        self._first = legal_start(self._problem, self._limits, self._rng, on_progress)
        self._first_score = system_score(self._problem.posed(self._first.layout()))
        self._before = None if find_problems(with_overrides(project)) else system_score(project)
        self._best_so_far = self._first_score
        self._plans: list[tuple[Project, PlannedRepair | None]] = []

    def results(self) -> dict[Goal, Optimization]:
        problem, limits, alone = self._problem, self._limits, self._goals == ("score",)
        limits.set_aside(_closing_seconds(problem.count) * len(self._goals))
        thesis = self._project.optimizer.solver == "surrogate"
        affordable = (1 - _SCORE_SHARE_ALONE) * limits.expected_evaluations >= 2 * planning_cost(problem)
        ties = alone and affordable and not thesis
        front = None if alone else self._front()
        share = _SCORE_SHARE_ALONE if ties else 1 if alone else _SCORE_SHARE_OF_ALL * ("score" in self._goals)
        run = self._best_score(share)
        if ties and limits.fraction() < 1:
            front = self._front()
        if front is not None and front.judge(run.best, limits, self._too_late):
            pursuit = Pursuit(
                problem, front, limits, self._rng, self._on_progress, self._solver if thesis else None
            )
            pursuit.pursue(self._goals)
            found = pursuit.tidied(self._goals)
            results = {
                g: self._result(g, run, c.project, pursuit.history[g], c.repair) for g, c in found.items()
            }
        else:
            layouts = {goal: run.best if goal == "score" else self._first.layout() for goal in self._goals}
            results = {goal: self._result(goal, run, problem.posed(one), []) for goal, one in layouts.items()}
        return {goal: replace(result, seconds=limits.elapsed) for goal, result in results.items()}

    def _best_score(self, share: float) -> Run:
        """By the chosen solver, with no thought of repair."""
        layout, points, count = self._first.layout(), float(self._first.points[0]), self._problem.count

        def report(progress: Progress) -> None:
            self._on_progress(
                progress._replace(fraction=max(self._limits.fraction(), share * (progress.fraction or 0)))
            )

        with self._limits.part(share or 1) as limits:
            run = Run(
                limits, self._rng, layout, points, lambda p: self._first_score + (p - points) / count, report
            )
            if share and self._solver:
                self._solver(self._problem, run)
        tidied = tidy(self._problem, run.best, self._limits) if share else layout
        run.offer(tidied, Population(self._problem, tidied).points[0])
        run.best, self._best_so_far = tidied, run.score(run.points)
        return run

    def _front(self) -> Front | None:
        """With the legal start in it; None if there was no time to plan that."""
        limits, first, began = self._limits, self._first.layout(), self._limits.elapsed
        at_start, repaired = self._planned(self._project), self._planned(self._problem.posed(first))
        limits.set_aside(2 * (limits.elapsed - began) * len(self._goals))
        if repaired is None:
            return None
        front = Front(self._problem, at_start, limits.evaluations)
        front.add(first, repaired)
        return front

    def _too_late(self) -> bool:
        return self._limits.overdue(_GRACE_FOR_PLANS)

    def _planned(self, project: Project) -> PlannedRepair | None:
        for planned, repair in self._plans:
            if planned.components == project.components:
                return repair
        repair = None
        if not blocking_problems(project) and not self._too_late():
            self._on_progress(Progress(self._limits.fraction(), "Planning the removals", self._best_so_far))
            with suppress(Stopped):
                repair = planned_repair(project, self._too_late, neat=False)
        self._plans.append((project, repair))
        return repair

    def _result(
        self,
        goal: Goal,
        run: Run,
        project: Project,
        history: list[tuple[float, float]],
        quick: PlannedRepair | None = None,
    ) -> Optimization:
        after, limits = system_score(project), self._limits
        optimal = run.proven and after >= run.score(run.points) - SAME
        steps = run.history if goal == "score" else run.history[:1]
        for seconds, score in [*history, (limits.elapsed, after)]:
            if abs(score - steps[-1][1]) > 1e-8 and (goal != "score" or score > steps[-1][1]):
                steps = [*steps, (seconds, score)]
        return Optimization(
            start=self._project,
            project=project,
            before=self._before,
            after=after,
            bound=None if run.bound is None else after if optimal else max(after, run.score(run.bound)),
            optimal=optimal,
            seconds=limits.elapsed,
            evaluations=limits.spent,
            seed=self._seed,
            stopped=limits.stopped_at is not None,
            history=tuple(steps),
            goal=goal,
            planned_before=self._planned(self._project),
            planned_after=self._planned(project) or quick,
        )


def _import_solver(name: Solver) -> Callable[[LayoutProblem, Run], None]:
    """Loading a solver's library is part of starting the program, and so not on the clock."""
    if name == "search":
        return search
    if name == "exact":
        from reachbay.core.optimize.exact.solver import exact

        return partial(exact, search=search)
    from reachbay.core.optimize.surrogate import surrogate

    return surrogate


def _closing_seconds(count: int) -> float:
    """An estimate of the time to tidy, score and plan a result, which the solver must leave."""
    return 0.02 + 0.012 * count

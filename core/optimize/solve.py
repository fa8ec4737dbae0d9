"""One way in for all solvers: repair the start if need be, solve, undo what gains nothing, and score."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from reachbay.core.access.assessment import system_score
from reachbay.core.model.optimizer import OptimizerSettings, Solver
from reachbay.core.model.problems import find_problems
from reachbay.core.model.project import Project
from reachbay.core.optimize.problem.freedom import with_overrides
from reachbay.core.optimize.problem.statement import LayoutProblem, problem_of
from reachbay.core.optimize.repair import legal_start
from reachbay.core.optimize.run import Limits, Run, loaded
from reachbay.core.optimize.search.annealing import search
from reachbay.core.optimize.tidy import tidy
from reachbay.core.running import OnProgress, Stop, never, unreported

DEFAULT_SECONDS: dict[Solver, float | None] = {"search": 10.0, "exact": 60.0, "surrogate": None}


@dataclass(frozen=True)
class Optimization:
    """``project`` is ``start`` with its components in their new poses.

    ``before`` is None if the start broke a rule. ``bound`` is a score that no layout on the position step's
    grid can beat, if one was proven. ``history`` holds (seconds, best score) at each improvement.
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


def optimize(
    project: Project, stop: Stop = never, seed: int | None = None, on_progress: OnProgress = unreported
) -> Optimization:
    """Find a better legal layout, by the project's method and its ``optimizer`` settings.

    A Stop keeps the best layout so far, and raises Stopped only if there is no legal one yet. Raises
    InputError, naming the components, if the rules cannot be met.
    """
    settings = project.optimizer
    solver = loaded(lambda: _import_solver(settings.solver), stop) or search
    limits = Limits(time_limit(settings), settings.evaluations, stop)
    seed = settings.seed if seed is None else seed
    rng = np.random.default_rng(seed)
    problem = problem_of(project)
    first = legal_start(problem, limits, rng, on_progress)
    layout, points = first.layout(), float(first.points[0])
    first_score = system_score(problem.posed(layout))
    before = None if find_problems(with_overrides(project)) else first_score
    run = Run(limits, rng, layout, points, lambda p: first_score + (p - points) / problem.count, on_progress)

    limits.seconds -= min(limits.seconds / 2, _closing_seconds(problem.count))
    solver(problem, run)
    tidy(problem, run)

    result = problem.posed(run.best)
    after = system_score(result)
    if before is not None and after <= before:  # equal but for rounding, so the moves gain nothing
        result, after = project, before
    bound = None if run.bound is None else after if run.proven else run.score(run.bound)
    return Optimization(
        start=project,
        project=result,
        before=before,
        after=after,
        bound=bound,
        optimal=run.proven,
        seconds=limits.elapsed,
        evaluations=limits.spent,
        seed=seed,
        stopped=limits.stopped_at is not None,
        history=tuple(run.history),
    )


def time_limit(settings: OptimizerSettings) -> float | None:
    unlimited = settings.seconds is None and settings.evaluations is None
    return DEFAULT_SECONDS[settings.solver] if unlimited else settings.seconds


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
    """An estimate of the time to tidy and score the result, which the solver must leave."""
    return 0.02 + 0.003 * count

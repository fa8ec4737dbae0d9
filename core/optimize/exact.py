"""The ``exact`` solver: OR-Tools CP-SAT, started from what ``search`` finds. It proves an upper bound."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction

from ortools.sat.python import cp_model

from reachbay.core.optimize.constraints import LegalLayouts
from reachbay.core.optimize.freedom import Layout
from reachbay.core.optimize.population import Population
from reachbay.core.optimize.problem import LayoutProblem
from reachbay.core.optimize.rewards import Rewards
from reachbay.core.optimize.run import EVALUATIONS_PER_SECOND, Limits, Run
from reachbay.core.optimize.search import search

MOST_MODELLED = 150
"""With more components, CP-SAT neither finds nor proves anything in useful time, and is slow to stop."""
_WARM_START = {"ortmann": 30_000, "procedure3": 3_000}
"""Evaluations for the search, to be multiplied by the square of the number of components."""
_FINEST_SCALE = 10**9
_POLL_SECONDS = 0.02
_REPAIR_EFFORT = 10.0
"""In CP-SAT's deterministic seconds."""


def exact(problem: LayoutProblem, run: Run) -> None:
    """Improve the run's best layout and lower its bound, until they meet or the limits are reached."""
    run.bound = problem.objective.ceiling() if problem.freedom.groups else run.points
    if problem.count > MOST_MODELLED:
        search(problem, run)
        return
    layouts = LegalLayouts(problem)
    rewards = Rewards(layouts)
    for index in range(problem.count):
        if run.limits.interrupted() or run.proven:
            return
        rewards.add_component(index)
    layouts.model.add_bool_and([claim for _, claim in layouts.rules()])
    run.bound = min(run.bound, rewards.sure + sum(points for points, _ in rewards.claims))
    wanted = _WARM_START[problem.project.settings.method] * problem.count**2 / run.limits.expected_evaluations
    search(problem, run, until=run.limits.fraction() + min(wanted, 0.6) * (1 - run.limits.fraction()))
    if not run.proven and not run.limits.interrupted():
        _prove(layouts, rewards, run)


def _prove(layouts: LegalLayouts, rewards: Rewards, run: Run) -> None:
    points, claims = zip(*rewards.claims, strict=True)
    scale, whole_points = _whole_numbers(points)
    total = cp_model.LinearExpr.weighted_sum(claims, whole_points)
    layouts.model.maximize(total)
    layouts.model.add(total >= math.floor((run.points - rewards.sure) * scale + 1e-6))
    layouts.hint(run.best)
    solver, found, bounds = _solver(run), _Solutions(layouts), deque[float]()
    solver.best_bound_callback = bounds.append

    def is_over() -> bool:
        while found.waiting:
            layout = found.waiting.popleft()
            run.offer(layout, Population(layouts.problem, layout).points[0])
        while bounds:
            run.bound = min(run.bound or math.inf, rewards.sure + bounds.popleft() / scale)
        run.report("Proving")
        return run.proven or run.limits.interrupted()

    status = _solve(solver, layouts.model, is_over, found)
    is_over()
    if status == cp_model.OPTIMAL:
        run.bound = run.points


def _solver(run: Run) -> cp_model.CpSolver:
    """Linear relaxation does not pay on this model. One worker raises the score; one lowers the bound by cores."""
    solver, limits = cp_model.CpSolver(), run.limits
    parameters = solver.parameters
    parameters.random_seed = int(run.rng.integers(2**31))
    parameters.linearization_level = 0
    parameters.absolute_gap_limit = 0
    if limits.evaluations == math.inf:
        parameters.merge_text_format('num_workers: 2 num_full_subsolvers: 2 subsolvers: ["core", "no_lp"]')
    else:  # only a single worker on its own clock repeats exactly
        parameters.num_workers, parameters.optimize_with_core = 1, True
        parameters.max_deterministic_time = max(limits.evaluations - limits.spent, 0) / EVALUATIONS_PER_SECOND
    return solver


def _whole_numbers(points: Sequence[float]) -> tuple[float, list[int]]:
    """A scale that makes the points whole numbers. If none does they are rounded up, which keeps bounds true."""
    greatest = max(points)
    scale = math.lcm(*(Fraction(own / greatest).limit_denominator(10**6).denominator for own in set(points)))
    factor = min(scale, _FINEST_SCALE) / greatest
    if all(math.isclose(own * factor, round(own * factor), rel_tol=1e-12) for own in points):
        return factor, [round(own * factor) for own in points]
    factor = _FINEST_SCALE / greatest
    return factor, [math.ceil(own * factor) for own in points]


class _Solutions(cp_model.CpSolverSolutionCallback):
    """Hands CP-SAT's solutions from its threads to the caller's."""

    def __init__(self, layouts: LegalLayouts) -> None:
        super().__init__()
        self._layouts = layouts
        self.waiting: deque[Layout] = deque()

    def on_solution_callback(self) -> None:
        self.waiting.append(self._layouts.layout(self))


def _solve(
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    is_over: Callable[[], bool],
    solutions: _Solutions | None = None,
) -> cp_model.CpSolverStatus:
    """CP-SAT ignores a stop that comes before it has begun, so the stop is sent until it has ended."""
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(solver.solve, model, solutions)
        try:
            while not solving.done() and not is_over():
                wait([solving], _POLL_SECONDS)
        finally:
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
    return solving.result()


def legal_or_conflict(problem: LayoutProblem, limits: Limits) -> Layout | list[int]:
    """A legal layout; else components whose rules provably cannot all be met; else an empty list."""
    if problem.count > MOST_MODELLED:
        return []
    layouts, about = LegalLayouts(problem), {}
    for components, claim in layouts.rules():
        if claim is False:
            return list(components)
        if limits.interrupted():
            return []
        if claim is not True:
            about[claim.index] = components
            layouts.model.add_assumption(claim)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 0
    solver.parameters.max_deterministic_time = _REPAIR_EFFORT
    status = _solve(solver, layouts.model, limits.interrupted)
    if status == cp_model.INFEASIBLE:
        return sorted({index for key in solver.sufficient_assumptions_for_infeasibility() for index in about[key]})
    return layouts.layout(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else []

"""The ``exact`` solver: CP-SAT on the whole bay, started from what ``search`` finds. It proves a bound."""

import math
from collections.abc import Callable

from ortools.sat.python import cp_model

from reachbay.core.access.assessment import method_of
from reachbay.core.errors import InputError, short_list
from reachbay.core.optimize.exact.constraints import LegalLayouts
from reachbay.core.optimize.exact.cpsat import EVALUATIONS_PER_EFFORT, Improvement, Solving, is_complete
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Limits, Run

MOST_MODELLED = 120
"""With more components, CP-SAT neither finds nor proves anything in useful time, and is slow to stop."""
_LONGEST_WARM_START = 0.6
_REPAIR_EFFORT = 10.0
"""In CP-SAT's deterministic seconds."""


def exact(problem: LayoutProblem, run: Run, search: Callable[[LayoutProblem, Run, float], None]) -> None:
    """Improve the run's best layout and lower its bound, until they meet or the limits are reached."""
    if inexact := problem.objective.inexact:
        raise InputError(f"The exact solver has no form of the criterion {short_list(inexact)}; use search.")
    limits = run.limits
    run.bound_by(problem.objective.ceiling if problem.freedom.groups else run.points)
    if problem.count > MOST_MODELLED:
        search(problem, run, 1.0)
        return
    wanted = method_of(problem.project).warm_start * problem.count**3 / limits.expected_evaluations
    search(problem, run, limits.fraction() + min(wanted, _LONGEST_WARM_START) * (1 - limits.fraction()))
    if not run.proven:
        _prove(problem, run)


def _prove(problem: LayoutProblem, run: Run) -> None:
    limits, improvement = run.limits, Improvement(problem, run)
    if limits.interrupted():
        return
    improvement.layouts.hint(run.best)
    solving = Solving(improvement.layouts, f"random_seed: {run.rng.integers(2**31)} {_workers(limits)}")

    def is_over() -> bool:
        improvement.collect(solving)
        while solving.bounds:
            run.bound_by(improvement.points(solving.bounds.popleft()))
        run.report("Proving")
        return limits.interrupted()

    solving.solve_unless(is_over)
    is_over()
    if is_complete(solving):
        run.bound_by(run.points)


def _workers(limits: Limits) -> str:
    """One lowers the bound and one raises the score. Only a single worker repeats exactly."""
    if limits.evaluations == math.inf:
        return 'num_workers: 2 num_full_subsolvers: 2 subsolvers: ["core", "no_lp"]'
    effort = max(limits.evaluations - limits.spent, 0) / EVALUATIONS_PER_EFFORT
    return f"num_workers: 1 optimize_with_core: true max_deterministic_time: {effort}"


def legal_or_conflict(problem: LayoutProblem, limits: Limits) -> Placement | list[int]:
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
            layouts.model.cp.add_assumption(claim)
    solving = Solving(layouts, f"num_workers: 1 max_deterministic_time: {_REPAIR_EFFORT}")
    solving.solve_unless(limits.interrupted)
    if solving.future.result() == cp_model.INFEASIBLE:
        core = solving.solver.sufficient_assumptions_for_infeasibility()
        return sorted({index for key in core for index in about[key]})
    return solving.solutions[0] if solving.solutions else []

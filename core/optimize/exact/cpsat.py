"""Running OR-Tools CP-SAT on a layout problem, in a thread, so that the caller can report and stop it."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from fractions import Fraction

from ortools.sat.python import cp_model

from reachbay.core.optimize.exact.constraints import LegalLayouts
from reachbay.core.optimize.exact.rewards import Rewards
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import EVALUATIONS_PER_SECOND, Run

EVALUATIONS_PER_EFFORT = 3 * EVALUATIONS_PER_SECOND
"""What one of CP-SAT's deterministic seconds counts as. Assumed, so that both take about as long."""
POLL_SECONDS = 0.02
_FINEST_SCALE = 10**9


class Solving(cp_model.CpSolverSolutionCallback):
    """One solve, in a thread from ``start`` to ``end``. Its solutions and bounds queue up for the caller."""

    future: Future[cp_model.CpSolverStatus]

    def __init__(self, layouts: LegalLayouts, parameters: str) -> None:
        super().__init__()
        self._layouts, self._thread = layouts, ThreadPoolExecutor(1, "reachbay: CP-SAT")
        self.solutions: deque[Placement] = deque()
        self.bounds: deque[float] = deque()
        self.solver = cp_model.CpSolver()
        self.solver.best_bound_callback = self.bounds.append
        # A linear relaxation does not pay on this model.
        common = "linearization_level: 0 absolute_gap_limit: 0 catch_sigint_signal: false"
        # In OR-Tools 9.15, presolve can ignore a stop for minutes, and has given false proofs.
        common += " cp_model_presolve: false cp_model_probing_level: 0"
        self.solver.parameters.merge_text_format(f"{common} {parameters}")

    def start(self) -> None:
        self.future = self._thread.submit(self.solver.solve, self._layouts.model.cp, self)

    def end(self) -> None:
        """CP-SAT ignores a stop that comes before it has begun, so the stop is sent until it has ended."""
        while not self.future.done():
            self.solver.stop_search()
            wait([self.future], POLL_SECONDS)
        self._thread.shutdown()

    def solve_unless(self, is_over: Callable[[], bool]) -> None:
        self.start()
        try:
            while not self.future.done() and not is_over():
                wait([self.future], POLL_SECONDS)
        finally:
            self.end()

    def on_solution_callback(self) -> None:
        self.solutions.append(self._layouts.layout(self))


class Improvement:
    """The model of the layouts that beat a run's best, with the most points as its aim."""

    def __init__(self, problem: LayoutProblem, run: Run) -> None:
        """If the run is interrupted meanwhile, the model is left unfinished and must not be solved."""
        self._problem, self._run = problem, run
        self.layouts = LegalLayouts(problem)
        rewards, model = Rewards(self.layouts.model, problem.objective), self.layouts.model.cp
        for index in range(problem.count):
            if run.limits.interrupted():
                return
            rewards.add_component(index)
        model.add_bool_and([claim for _, claim in self.layouts.rules()])
        self._sure = rewards.sure
        self._scale, whole_points = _whole_numbers([points for points, _ in rewards.claims])
        total = cp_model.LinearExpr.weighted_sum([claim for _, claim in rewards.claims], whole_points)
        model.maximize(total)
        model.add(total > math.floor((run.points - self._sure) * self._scale + 1e-6))

    def collect(self, solving: Solving) -> None:
        """Offer the run what has been found. A solution may have more points than it claims."""
        while solving.solutions:
            layout = solving.solutions.popleft()
            self._run.offer(layout, Population(self._problem, layout).points[0])

    def points(self, objective: float) -> float:
        return self._sure + objective / self._scale


def is_complete(solving: Solving) -> bool:
    """Whether an ended solve proved that there is nothing better than what it found, if it found any."""
    return solving.future.result() in (cp_model.OPTIMAL, cp_model.INFEASIBLE)


def _whole_numbers(points: Sequence[float]) -> tuple[float, list[int]]:
    """A scale that makes the points whole. If none does they are rounded up, which keeps bounds true."""
    greatest = max(points, default=1.0)
    scale = math.lcm(*(Fraction(one / greatest).limit_denominator(10**6).denominator for one in set(points)))
    factor = min(scale, _FINEST_SCALE) / greatest
    if all(math.isclose(one * factor, round(one * factor), rel_tol=1e-12) for one in points):
        return factor, [round(one * factor) for one in points]
    factor = _FINEST_SCALE / greatest
    return factor, [math.ceil(one * factor) for one in points]

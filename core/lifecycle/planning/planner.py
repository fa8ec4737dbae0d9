"""Plans a fleet's jobs period by period: at least cost while the allowance lasts, and else by packing."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence

from reachbay.core.lifecycle.planning.bookings import Bookings
from reachbay.core.lifecycle.planning.bound import least_paid
from reachbay.core.lifecycle.planning.diagnosis import no_plan
from reachbay.core.lifecycle.planning.packing import pack
from reachbay.core.lifecycle.planning.period import Allowance, Period, Solution, period_of
from reachbay.core.lifecycle.planning.problem import Execution, Plan, PlanningProblem
from reachbay.core.lifecycle.planning.program import solve_program, whole_solution
from reachbay.core.lifecycle.planning.search import search
from reachbay.core.lifecycle.planning.windows import NEVER, Standing, first_standings
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported

_ATTEMPTS = 4

Solver = Callable[[Period, Allowance], Solution | None]


def solve_period(period: Period, allowance: Allowance) -> Solution | None:
    return search(period, allowance) or solve_program(period, allowance)


def plan(
    problem: PlanningProblem,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
    solve: Solver = solve_period,
) -> Plan:
    """Raises InputError, naming the task and the limit that binds, if it finds no plan."""
    standings = first_standings(problem)
    planner = _Planner(problem, standings, solve, stop)
    days: list[int] = problem.days.tolist()
    first_days = range(0, days[-1] + 1, problem.period)
    for first_day in first_days:
        check(stop)
        on_progress(Progress(first_day / (days[-1] + 1), "Planning"))
        offsets = 0, problem.period, problem.period + problem.buffer
        if not planner.add_period(*(bisect_left(days, first_day + offset) for offset in offsets)):
            return _priced(problem, standings, _packed_at_once(problem, standings, stop), len(first_days))
    return _priced(problem, standings, planner.executions, planner.unproven)


class _Planner:
    def __init__(
        self, problem: PlanningProblem, standings: Iterable[Standing], solve: Solver, stop: Stop
    ) -> None:
        self._problem, self._solve, self._stop = problem, solve, stop
        self._standings = {(standing.aircraft, standing.job): standing for standing in standings}
        self._bookings, self._allowance = Bookings(problem), Allowance()
        self.executions: list[Execution] = []
        self.unproven = 0

    def add_period(self, start: int, end: int, horizon: int) -> bool:
        """False if no way was found. Packing may miss one that the integer program finds."""
        due = [standing for standing in self._standings.values() if standing.window.latest < horizon]
        if not due or start == end:
            return True
        if self._allowance.left > 0:
            period = period_of(self._problem, due, start, end, horizon)
            self._allowance.left -= sum(1 + len(demand.repeats) for demand in period.demands) / 2
            if self._adopt(period, self._solve(period, self._allowance)):
                return True
        packed = pack(due, self._bookings, end, self._stop)
        if packed.stuck:
            period = period_of(self._problem, due, start, end, end)
            return self._adopt(period, whole_solution(period, cheapest=False))
        self.unproven += 1
        for done in packed.executions:
            self._do(done.aircraft, done.job, done.opportunity, done.site, done.man_hours)
        return True

    def _adopt(self, period: Period, solution: Solution | None) -> bool:
        if solution is None:
            return False
        self.unproven += not solution.proven
        for opportunity, index, site in sorted(solution.choices):
            demand = period.demands[index]
            self._do(demand.aircraft, demand.job, opportunity, site, demand.man_hours)
        return True

    def _do(self, aircraft: int, job: int, opportunity: int, site: int, man_hours: float) -> None:
        execution, self._standings[aircraft, job] = self._standings[aircraft, job].done(
            opportunity, site, man_hours
        )
        self._bookings.book(aircraft, opportunity, site, man_hours)
        self.executions.append(execution)


def _packed_at_once(problem: PlanningProblem, standings: Sequence[Standing], stop: Stop) -> list[Execution]:
    """For when earlier periods have taken the room that a later one needs.

    The most frequent jobs get their places for the whole life first. One that is stuck goes first next time.
    """
    ranks = {standing.limits: standing.limits.days for standing in standings}
    failures = []
    for attempt in range(_ATTEMPTS):
        packed = pack(standings, Bookings(problem), NEVER, stop, lambda standing: ranks[standing.limits])
        if packed.stuck is None:
            return packed.executions
        ranks[packed.stuck.limits] = -attempt
        failures.append(no_plan(packed.stuck, packed.bookings))
    raise failures[0]


def _priced(
    problem: PlanningProblem, standings: Sequence[Standing], executions: list[Execution], unproven: int
) -> Plan:
    paid = Bookings(problem, executions).fixed_cost + sum(
        done.man_hours * problem.labour_rate + problem.fleet[done.aircraft].jobs[done.job].material
        for done in executions
    )
    least = least_paid(problem, standings)
    return Plan(
        sorted(executions, key=lambda done: done.opportunity),
        paid + sum(done.wasted_life for done in executions),
        unproven,
        max(paid / least - 1, 0.0) if least else 0.0,
    )

"""Plans a fleet's jobs period by period, each period at least cost."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

from reachbay.core.lifecycle.planning.diagnosis import no_plan
from reachbay.core.lifecycle.planning.period import Demand, Period, Solution, objective
from reachbay.core.lifecycle.planning.problem import Execution, Plan, PlanningProblem
from reachbay.core.lifecycle.planning.program import solve_program
from reachbay.core.lifecycle.planning.search import search
from reachbay.core.lifecycle.planning.windows import NEVER, Limits, Logbook, Window
from reachbay.core.model.lifecycle.programme import Usage
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported


def solve_period(period: Period) -> Solution | None:
    return search(period) or solve_program(period)


@dataclass(slots=True)
class _Standing:
    """Where one job stands between periods."""

    limits: Limits
    last: Usage
    window: Window


def plan(
    problem: PlanningProblem,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
    solve: Callable[[Period], Solution | None] = solve_period,
) -> Plan:
    """Raises InputError, naming the task and the limit that binds, for a period that has no plan."""
    standings = {}
    for number, aircraft in enumerate(problem.fleet):
        logbook = Logbook(problem, aircraft)
        for index, job in enumerate(aircraft.jobs):
            limits = Limits(logbook, job)
            standings[number, index] = _Standing(limits, job.last, limits.window(job.last, 0))
    days: list[int] = problem.days.tolist()
    executions: list[Execution] = []
    cost, unproven = 0.0, 0
    for first_day in range(0, days[-1] + 1, problem.period):
        check(stop)
        on_progress(Progress(first_day / (days[-1] + 1), "Planning"))
        period = _period(problem, standings, days, first_day)
        if not period.demands:
            continue
        solution = solve(period)
        if solution is None:
            raise no_plan(period)
        cost += objective(period, solution.choices)
        unproven += not solution.proven
        for opportunity, index, site in sorted(solution.choices):
            demand = period.demands[index]
            executions.append(_execute(standings[demand.aircraft, demand.job], demand, opportunity, site))
    return Plan(executions, cost, unproven)


def _period(
    problem: PlanningProblem, standings: dict[tuple[int, int], _Standing], days: list[int], first_day: int
) -> Period:
    start, end, horizon = (
        bisect_left(days, first_day + offset)
        for offset in (0, problem.period, problem.period + problem.buffer)
    )

    def in_period(limits: Limits, window: Window) -> Window | None:
        """None if it can wait. A job due in the buffer waits only if this period has no place for it."""
        earliest, latest = max(window.earliest, start), min(window.latest, limits.access.previous[end - 1])
        if window.latest < end or (window.latest < horizon and earliest <= latest):
            return Window(earliest, latest)
        return None

    demands = []
    for (number, index), standing in standings.items():
        limits, job = standing.limits, standing.limits.job
        if standing.window.latest >= horizon or not (window := in_period(limits, standing.window)):
            continue
        repeats = {}
        for opportunity in range(window.earliest, end if job.recurs else 0):
            if not (repeat := in_period(limits, limits.window_after(opportunity))):
                break
            repeats[opportunity] = repeat
        man_hours = job.man_hours * (float(problem.fleet[number].effort[start]) if job.recurs else 1)
        cost = man_hours * problem.labour_rate + job.material
        demands.append(Demand(number, index, limits, standing.last, man_hours, cost, window, repeats))
    return Period(first_day, days[end - 1], end, demands, problem.sites, problem.event_cost)


def _execute(standing: _Standing, demand: Demand, opportunity: int, site: int) -> Execution:
    limits, due = standing.limits, standing.window.latest
    wasted = demand.cost * (1 - limits.used_share(standing.last, opportunity))
    standing.last = limits.logbook.usage_at(opportunity)
    standing.window = limits.window_after(opportunity) if limits.job.recurs else Window(NEVER, NEVER)
    return Execution(demand.aircraft, demand.job, opportunity, site, due, demand.man_hours, wasted)

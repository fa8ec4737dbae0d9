"""Why a period has no plan: the task, and the limit that binds."""

import math
from bisect import bisect_left
from dataclasses import replace

from reachbay.core.errors import Fault, InputError
from reachbay.core.lifecycle.planning.period import Demand, Period
from reachbay.core.lifecycle.planning.program import solve_program
from reachbay.core.lifecycle.planning.windows import Limits
from reachbay.core.lifecycle.schedule import SLACK


def no_plan(period: Period) -> InputError:
    """Blames the first job, in order of due date, that cannot be added to those before it."""
    demands = sorted(period.demands, key=lambda demand: demand.window.latest)

    def fails(last: int) -> bool:
        return not _has_plan(replace(period, demands=demands[: last + 1]))

    last = bisect_left(range(len(demands) - 1), True, key=fails)
    culprit = demands[last]
    logbook = culprit.limits.logbook
    owner = f" of {logbook.aircraft.name}" if len(logbook.problem.fleet) > 1 else ""
    limit = _binding_limit(replace(period, demands=demands[: last + 1]), culprit)
    cause = f"'{culprit.limits.job.name}'{owner} cannot be planned: {limit}"
    return InputError([Fault(f"Days {period.first_day + 1} to {period.last_day + 1}", cause)])


def _has_plan(period: Period) -> bool:
    return solve_program(period, cheapest=False) is not None


def _binding_limit(period: Period, culprit: Demand) -> str:
    more_hands = [replace(site, man_hours=math.inf) for site in period.sites]
    more_room = [replace(site, slots=len(period.demands)) for site in more_hands]
    capable = [site for site in period.sites if culprit.limits.job.work in site.work]
    if not _has_plan(replace(period, sites=more_hands, demands=[culprit])):
        return _own_limit(culprit)
    if _has_plan(replace(period, sites=more_hands)):
        hours = ", ".join(f"{site.name} {site.man_hours:g} MH" for site in capable)
        return f"its {culprit.man_hours:.4g} MH do not fit the man-hour capacity that is left ({hours})"
    if _has_plan(replace(period, sites=more_room)):
        slots = ", ".join(f"{site.name} has {site.slots}" for site in capable)
        return f"no aircraft slot is free before it is due ({slots})"
    return "the aircraft is needed at another location whenever this task could be done"


def _own_limit(demand: Demand) -> str:
    """For a job that has no plan even alone: the first limit without which it is never stuck."""
    logbook, job = demand.limits.logbook, demand.limits.job
    if not any(job.work in site.work for site in logbook.problem.sites):
        return "no location is capable of it"

    def is_stuck(limits: Limits) -> bool:
        done = bisect_left(logbook.clocks[2], demand.last[2] + SLACK)
        return limits.window(demand.last, 0).latest < done or any(
            limits.window_after(opportunity).latest <= opportunity for opportunity in demand.repeats
        )

    if not is_stuck(demand.limits):
        return (
            f"no suitable ground time comes between the least share used, {logbook.problem.least_used:g} of "
            "its interval, and its due date"
        )
    if not is_stuck(Limits(logbook, job._replace(duration=0.0))):
        return f"no ground time before it is due lasts the {job.duration:.4g} h that it needs"
    return "no location that is capable of it is open during a ground time before it is due"

"""A sum of money that no plan can beat."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from reachbay.core.lifecycle.planning.problem import PlanningProblem
from reachbay.core.lifecycle.planning.windows import NEVER, Standing
from reachbay.core.lifecycle.schedule.timetable import SLACK

Span = tuple[int, int]


def least_paid(problem: PlanningProblem, standings: Sequence[Standing]) -> float:
    """For work and events, from the jobs' first standings.

    Do a job as late as can be, every time, as if it were alone: any plan has to do it once in each of the
    spans between those dates. There must be events in all these spans, and enough for the man-hours.
    """
    alike = defaultdict(list)
    for standing in standings:
        job = standing.limits.job
        alike[
            standing.aircraft, standing.window.latest, job.interval, job.recurs, id(standing.limits.access)
        ].append(standing)
    work, spans, loads = 0.0, defaultdict(set), defaultdict[int, float](float)
    for (aircraft, *_), group in alike.items():
        found, efforts = _spans(group[0]), problem.fleet[aircraft].effort
        effort = (
            sum(float(efforts[after + 1 : due + 1].min()) for after, due in found)
            if group[0].limits.job.recurs
            else len(found)
        )
        spans[aircraft].update(found)
        for job in (standing.limits.job for standing in group):
            loads[aircraft] += effort * job.man_hours
            work += effort * job.man_hours * problem.labour_rate + len(found) * job.material
    capacity = max((site.man_hours for site in problem.sites), default=math.inf)
    events = sum(
        max(_fewest_events(spans[a]), math.ceil(load / capacity - SLACK)) for a, load in loads.items()
    )
    return work + events * problem.event_cost


def _spans(standing: Standing) -> list[Span]:
    """Each from after one opportunity up to another."""
    dates, due = [-1], standing.window.latest
    while dates[-1] < due < NEVER:
        dates.append(due)
        due = standing.limits.window_after(due).latest if standing.limits.job.recurs else NEVER
    return list(pairwise(dates))


def _fewest_events(spans: set[Span]) -> int:
    count, last = 0, -1
    for after, due in sorted(spans, key=lambda span: span[1]):
        if last <= after:
            count, last = count + 1, due
    return count

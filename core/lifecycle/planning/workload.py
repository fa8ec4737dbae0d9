"""Turns the inputs and a schedule into the planner's problem.

The planner's costs are in money of the material price year.
"""

from collections.abc import Sequence

import numpy as np

from reachbay.core.lifecycle.planning.problem import Aircraft, Job, PlanningProblem, Site
from reachbay.core.lifecycle.schedule import SLACK, Schedule
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import ESCALATED_GROUPS, REDUNDANT_GROUPS


def routine_jobs(inputs: LifecycleInputs, redundancy: float, escalation: float) -> list[Job]:
    """The programme's tasks after task redundancy (P_TR) and interval escalation (P_IE)."""
    jobs = []
    for task in inputs.active_tasks:
        kept = 1 - redundancy if task.task_group in REDUNDANT_GROUPS else 1
        stretch = 1 + escalation if task.task_group in ESCALATED_GROUPS else 1
        hours, cycles, days = (limit * stretch for limit in task.interval)
        if kept:
            size = task.man_hours * kept, task.material * kept, task.ground_time * kept
            jobs.append(Job(task.name, str(task.task_group), *size, (hours, cycles, days)))
    return jobs


def maturity(inputs: LifecycleInputs, days: Floats | Ints) -> Floats:
    """The factor on scheduled man-hours at these ages: straight between the points, level beyond them."""
    points = sorted((point.age, point.factor) for point in inputs.maturity) or [(0.0, 1.0)]
    return np.asarray(np.interp(days / 365.25, *np.array(points).T))


def planning_problem(
    inputs: LifecycleInputs, fleet: Sequence[Schedule], jobs: Sequence[Job]
) -> PlanningProblem:
    """Every night is an opportunity, and so is every turnaround if some location works by day."""
    calendar, landings = fleet[0].calendar, fleet[0].rotation.arrival
    if not any(location.open_by_day for location in inputs.locations):
        landings = landings[-1:]
    days = np.repeat(np.arange(calendar.days), len(landings))
    hour = np.tile(landings, calendar.days)
    sites = [
        Site(
            location.name,
            calendar.falls_on(location.open_days)[days] & (location.open_by_day | (hour == landings[-1])),
            frozenset(location.work),
            location.man_hours,
            location.slots,
            location.fixed_cost,
        )
        for location in inputs.locations
    ]
    programme, prices = inputs.programme, inputs.prices
    return PlanningProblem(
        fleet=[
            _aircraft(inputs, f"aircraft {number}", schedule, days, hour, jobs)
            for number, schedule in enumerate(fleet, start=1)
        ],
        sites=sites,
        days=days,
        period=programme.period,
        buffer=programme.buffer,
        least_used=programme.least_used,
        event_cost=programme.event_cost,
        labour_rate=prices.labour_rate
        * (1 + prices.inflation) ** (prices.material_year - prices.labour_year),
    )


def _aircraft(
    inputs: LifecycleInputs, name: str, schedule: Schedule, days: Ints, hour: Floats, jobs: Sequence[Job]
) -> Aircraft:
    start = 24 * days + hour
    cycles = np.searchsorted(schedule.departure, start - SLACK)
    hours = np.concatenate([[0.0], schedule.hours])[cycles]
    # Nights fall on whole days of age, so that an interval in days does not drift.
    age = np.maximum(days + 1 - schedule.first_day + (hour - schedule.rotation.arrival[-1]) / 24, 0)
    ground = np.append(schedule.departure, np.inf)[cycles] - start
    ground[days < schedule.first_day] = -1
    return Aircraft(name, np.array([hours, cycles, age]), ground, maturity(inputs, age), jobs)

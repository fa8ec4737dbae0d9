"""Turns the inputs and a schedule into the planner's problem.

The planner's costs are in money of the material price year.
"""

from collections.abc import Sequence

import numpy as np

from reachbay.core.lifecycle.planning.problem import Aircraft, PlanningProblem, Site
from reachbay.core.lifecycle.schedule import Schedule
from reachbay.core.lifecycle.schedule.jobs import maturity
from reachbay.core.lifecycle.schedule.timetable import SLACK, GroundTimes
from reachbay.core.model.lifecycle import LifecycleInputs


def planning_problem(inputs: LifecycleInputs, fleet: Sequence[Schedule]) -> PlanningProblem:
    """Every night is an opportunity, and so is every turnaround if some location works by day."""
    timetable = fleet[0].timetable
    times = timetable.ground_times(any(location.open_by_day for location in inputs.locations))
    sites = [
        Site(
            location.name,
            timetable.is_open(location, times),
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
            _aircraft(inputs, f"aircraft {number}", schedule, times)
            for number, schedule in enumerate(fleet, start=1)
        ],
        sites=sites,
        days=times.day,
        period=programme.period,
        buffer=programme.buffer,
        least_used=programme.least_used,
        event_cost=programme.event_cost,
        labour_rate=prices.labour_rate
        * (1 + prices.inflation) ** (prices.material_year - prices.labour_year),
    )


def _aircraft(inputs: LifecycleInputs, name: str, schedule: Schedule, times: GroundTimes) -> Aircraft:
    cycles = np.searchsorted(schedule.departure, times.start - SLACK)
    hours = np.concatenate([[0.0], schedule.hours])[cycles]
    # Nights fall on whole days of age, so that an interval in days does not drift.
    age = times.day + 1 - schedule.first_day + (times.hour - schedule.rotation.evening) / 24
    age = np.clip(age, 0, max(schedule.end_day - schedule.first_day, 0))
    ground = np.append(schedule.departure, np.inf)[cycles] - times.start
    ground[times.day < schedule.first_day] = -1
    period = inputs.programme.period
    effort = maturity(inputs, np.maximum(times.day // period * period + 1 - schedule.first_day, 0))
    return Aircraft(name, np.array([hours, cycles, age]), ground, effort, schedule.jobs)

"""The scheduled side of a life, year by year: checks, hangar work and planned tasks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reachbay.core.lifecycle.planning.problem import Execution, PlanningProblem
from reachbay.core.lifecycle.schedule import Schedule
from reachbay.core.lifecycle.schedule.groundings import included
from reachbay.core.lifecycle.schedule.jobs import Job, maturity
from reachbay.core.lifecycle.schedule.timetable import SLACK
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs


class CheckWork(NamedTuple):
    """By year. ``line_man_hours`` are apart from the other checks' ``man_hours``."""

    man_hours: Floats
    line_man_hours: Floats
    material: Floats


class CheckProgramme:
    """The checks and the hangar tasks of one schedule."""

    def __init__(self, inputs: LifecycleInputs, schedule: Schedule, redundancy: float) -> None:
        calendar, checks = schedule.calendar, inputs.active_checks
        self._days = np.minimum(calendar.year_starts[1:], schedule.end_day)
        self._effort = maturity(inputs, (calendar.year_starts[:-1] + calendar.year_starts[1:]) / 2)
        self._intervals = np.array([check.interval for check in checks]).reshape(-1, 3, 1)
        self._grounded = {
            index: self._by_year(schedule, [g.day for g in schedule.groundings if g.check is check])
            for index, check in enumerate(checks)
            if check.downtime
        }
        # Checks with downtime were replaced when the schedule was laid out.
        self._larger = {
            index: larger
            for index, check in enumerate(checks)
            if not check.downtime
            and (
                larger := [
                    place for place, other in enumerate(checks) if check.name in included(other, checks)
                ]
            )
        }
        task_based = inputs.programme.kind == "tasks"
        labour = np.array([check.labour(task_based) * check.kept_share(redundancy) for check in checks])
        line = np.array([check.kind == "line" for check in checks], dtype=bool)
        self._sizes = np.array([labour * ~line, labour * line, [check.material for check in checks]])
        days, jobs = [work.day for work in schedule.hangar_work], [work.job for work in schedule.hangar_work]
        self._hangar_hours = self._by_year(schedule, days, np.array([job.man_hours for job in jobs]))
        self._hangar_material = self._by_year(schedule, days, np.array([job.material for job in jobs]))

    @staticmethod
    def _by_year(schedule: Schedule, days: list[int], amounts: Floats | None = None) -> Floats:
        return schedule.calendar.by_year(schedule.calendar.year_of(np.array(days, dtype=np.int64)), amounts)

    def work(self, hours: Floats, flights: Floats) -> CheckWork:
        """With this flying in each year. A check with no downtime is done just when it is due."""
        usage = np.array([hours.cumsum(), flights.cumsum(), self._days])
        due = np.diff(np.floor((usage / self._intervals).max(axis=1) + SLACK), prepend=0)
        for index, count in self._grounded.items():
            due[index] = count
        counts = due.copy()
        for index, larger in self._larger.items():
            counts[index] = np.maximum(due[index] - due[larger].max(axis=0), 0)
        man_hours, line_man_hours, material = self._sizes @ counts
        return CheckWork(
            (man_hours + self._hangar_hours) * self._effort,
            line_man_hours * self._effort,
            material + self._hangar_material,
        )


class Placement(NamedTuple):
    """Work in columns: the ``opportunity`` and the ``site`` of each piece, and what it takes."""

    opportunity: Ints
    site: Ints
    man_hours: Floats
    material: Floats


def placement_of(jobs: Sequence[Job], executions: Sequence[Execution]) -> Placement:
    rows = [(done.opportunity, done.site, done.man_hours, jobs[done.job].material) for done in executions]
    opportunity, site, man_hours, material = np.array(rows).reshape(-1, 4).T
    return Placement(opportunity.astype(np.int64), site.astype(np.int64), man_hours, material)


def fixed_costs(problem: PlanningProblem, placement: Placement) -> tuple[Ints, Floats]:
    """The day of each of one aircraft's events, and its cost. A site is paid at its period's first event."""
    sites = np.full(len(problem.days), -1)
    at_site = placement.site >= 0
    sites[placement.opportunity[at_site]] = placement.site[at_site]
    days, sites = problem.days[sites >= 0], sites[sites >= 0]
    costs = np.full(len(days), problem.event_cost, dtype=float)
    if any(site.cost for site in problem.sites):
        _, first = np.unique(days // problem.period * len(problem.sites) + sites, return_index=True)
        costs[first] += np.array([site.cost for site in problem.sites])[sites[first]]
    return days, costs

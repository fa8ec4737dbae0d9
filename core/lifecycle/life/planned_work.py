"""The scheduled side of a life: checks, planned tasks, and the repairs of predicted failures."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reachbay.core.lifecycle.life.failures import Events
from reachbay.core.lifecycle.planning.insertion import Bookings, Repair
from reachbay.core.lifecycle.planning.planner import plan
from reachbay.core.lifecycle.planning.problem import Execution, Job, Plan, PlanningProblem
from reachbay.core.lifecycle.planning.windows import Logbook
from reachbay.core.lifecycle.planning.workload import maturity
from reachbay.core.lifecycle.schedule import SLACK, Schedule, included
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import REPAIRS, Check
from reachbay.core.running import Stop


class CheckWork(NamedTuple):
    """By year. ``line_man_hours`` are apart from the other checks' ``man_hours``."""

    man_hours: Floats
    line_man_hours: Floats
    material: Floats


def check_work(
    inputs: LifecycleInputs, schedule: Schedule, redundancy: float, hours: Floats, flights: Floats
) -> CheckWork:
    """The checks of a life with this flying in each year."""
    calendar = schedule.calendar
    work = CheckWork(*np.zeros((3, calendar.years)))
    effort = maturity(inputs, (calendar.year_starts[:-1] + calendar.year_starts[1:]) / 2)
    usage = np.array([hours.cumsum(), flights.cumsum(), calendar.year_starts[1:]])
    checks = inputs.active_checks
    counts = {check.name: _times_done(check, schedule, usage) for check in checks}
    for check in checks:
        count = counts[check.name]
        if not check.downtime:  # those with downtime were replaced when the schedule was laid out
            larger = [counts[other.name] for other in checks if check.name in included(other, checks)]
            count = np.maximum(count - np.max(larger, axis=0), 0) if larger else count
        by_groups = sum(check.group_man_hours) if inputs.programme.kind == "tasks" else 0
        man_hours = work.line_man_hours if check.kind == "line" else work.man_hours
        man_hours += count * effort * (by_groups or check.man_hours) * check.kept_share(redundancy)
        work.material[:] += count * check.material
    return work


def _times_done(check: Check, schedule: Schedule, usage: Floats) -> Floats:
    """By year. A check with no downtime is done just when it is due, so it follows the real flying."""
    calendar = schedule.calendar
    if check.downtime:
        days = [grounding.day for grounding in schedule.groundings if grounding.check is check]
        return calendar.by_year(calendar.year_of(np.array(days, dtype=np.int64)))
    intervals = (usage / np.array(check.interval)[:, None]).max(axis=0)
    return np.asarray(np.diff(np.floor(intervals + SLACK), prepend=0))


class Placement(NamedTuple):
    """Work in columns: the ``opportunity`` and the ``site`` of each piece, and what it takes."""

    opportunity: Ints
    site: Ints
    man_hours: Floats
    material: Floats


class Forecast(NamedTuple):
    """The predicted failures that some ground time could prevent: their index in the events, and more."""

    events: Ints
    repairs: Sequence[Repair]


class RepairShop:
    """Turns one aircraft's predicted failures into planned work."""

    def __init__(self, inputs: LifecycleInputs, problem: PlanningProblem) -> None:
        self._subsystems = inputs.subsystems
        self.logbook = Logbook(problem, problem.fleet[0])
        self.man_hours: Floats = np.array([subsystem.man_hours for subsystem in inputs.subsystems])
        self.material: Floats = np.array([subsystem.material for subsystem in inputs.subsystems])
        self._access = {
            index: self.logbook.access(REPAIRS, subsystem.repair_time)
            for index, subsystem in enumerate(inputs.subsystems)
            if subsystem.monitored
        }

    def forecast(self, events: Events, predicted: Ints) -> Forecast:
        """Each is due at its failure, and its full interval is the lifetime that was drawn for it."""
        problem, clock = self.logbook.problem, self.logbook.aircraft.usage[0]
        due, lifetime, owner = (
            events.hours[predicted],
            events.lifetime[predicted],
            events.subsystem[predicted],
        )
        earliest = np.searchsorted(clock, due - (1 - problem.least_used) * lifetime - SLACK)
        overdue = np.searchsorted(clock, due + SLACK, side="right")
        man_hours = self.man_hours[owner]
        waste = (man_hours * problem.labour_rate + self.material[owner]) / lifetime
        columns = (column.tolist() for column in (predicted, owner, earliest, overdue, man_hours, waste))
        kept, repairs = [], []
        for event, subsystem, first, after, size, rate in zip(*columns, strict=True):
            access = self._access[subsystem]
            if after and access.previous[after - 1] >= first:
                kept.append(event)
                repairs.append(Repair(first, access.previous[after - 1], access, size, rate))
        return Forecast(np.array(kept, dtype=np.int64), repairs)

    def jobs(self, events: Events, indices: Ints) -> list[Job]:
        """These predicted failures as the planner takes them."""
        jobs = []
        for index in indices.tolist():
            subsystem, lifetime = self._subsystems[events.subsystem[index]], float(events.lifetime[index])
            size = subsystem.man_hours, subsystem.material, subsystem.repair_time
            fitted = float(events.hours[index]) - lifetime, 0.0, 0.0
            jobs.append(Job(subsystem.name, REPAIRS, *size, (lifetime, math.inf, math.inf), fitted, False))
        return jobs


class TaskPlan:
    """A plan of one aircraft's ``jobs``, ready to be booked and to take predicted failures."""

    def __init__(self, shop: RepairShop, jobs: Sequence[Job], planned: Plan) -> None:
        self._shop = shop
        self.jobs = jobs
        self.plan = planned
        self._bookings = Bookings(shop.logbook, planned.executions)
        rows = [
            (done.opportunity, done.site, done.man_hours, jobs[done.job].material)
            for done in planned.executions
        ]
        opportunity, site, man_hours, material = np.array(rows).reshape(-1, 4).T
        self.placement = Placement(opportunity.astype(np.int64), site.astype(np.int64), man_hours, material)

    def inserted(self, events: Events, forecast: Forecast) -> tuple[Placement, Ints]:
        """The tasks and then the repairs that found room, and the events of those repairs."""
        opportunity, site = (
            np.array(column, dtype=np.int64) for column in self._bookings.with_repairs(forecast.repairs)
        )
        placed = opportunity >= 0
        owner = events.subsystem[forecast.events[placed]]
        repairs = opportunity[placed], site[placed], self._shop.man_hours[owner], self._shop.material[owner]
        return Placement._make(
            map(np.concatenate, zip(self.placement, repairs, strict=True))
        ), forecast.events[placed]

    def replanned(self, events: Events, forecast: Forecast, stop: Stop) -> "TaskPlan":
        """The tasks and the repairs planned together."""
        jobs = [*self.jobs, *self._shop.jobs(events, forecast.events)]
        return TaskPlan(self._shop, jobs, plan(with_jobs(self._shop.logbook.problem, jobs), stop))

    def itemized(self, events: Events, forecast: Forecast) -> tuple[list[Job], list[Execution]]:
        """What ``inserted`` gives, as jobs and their executions."""
        jobs = [*self.jobs, *self._shop.jobs(events, forecast.events)]
        hours, executions = self._shop.logbook.clocks[0], list(self.plan.executions)
        placed = zip(
            forecast.repairs,
            events.hours[forecast.events].tolist(),
            *self._bookings.with_repairs(forecast.repairs),
            strict=True,
        )
        for job, (repair, due, opportunity, site) in enumerate(placed, start=len(self.jobs)):
            if opportunity >= 0:
                wasted = repair.waste_per_hour * (due - hours[opportunity])
                executions.append(
                    Execution(0, job, opportunity, site, repair.latest, repair.man_hours, wasted)
                )
        return jobs, sorted(executions, key=lambda execution: execution.opportunity)


def with_jobs(problem: PlanningProblem, jobs: Sequence[Job]) -> PlanningProblem:
    return replace(problem, fleet=[replace(aircraft, jobs=jobs) for aircraft in problem.fleet])


def fixed_costs(problem: PlanningProblem, placement: Placement) -> tuple[Ints, Floats]:
    """The day of each of one aircraft's events, and its cost. A site is paid at its period's first event."""
    sites = np.full(len(problem.days), -1)
    sites[placement.opportunity] = placement.site
    days, sites = problem.days[sites >= 0], sites[sites >= 0]
    costs = np.full(len(days), problem.event_cost, dtype=float)
    if any(site.cost for site in problem.sites):
        _, first = np.unique(days // problem.period * len(problem.sites) + sites, return_index=True)
        costs[first] += np.array([site.cost for site in problem.sites])[sites[first]]
    return days, costs

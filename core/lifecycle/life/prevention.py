"""Fits predicted failures into a finished plan of one aircraft's tasks, within capacity.

This is far quicker than planning both together, and lets many lives share one plan of the tasks. A unit that
is replaced early starts its next life early, so each repair moves the failures that follow it.
"""

import math
from bisect import bisect_left, bisect_right
from heapq import heapify, heapreplace
from typing import NamedTuple

import numpy as np

from reachbay.core.lifecycle.life.failures import Events
from reachbay.core.lifecycle.planning.bookings import Bookings
from reachbay.core.lifecycle.planning.problem import PlanningProblem
from reachbay.core.lifecycle.planning.windows import Logbook
from reachbay.core.lifecycle.schedule.jobs import Job, Workplaces
from reachbay.core.lifecycle.schedule.timetable import SLACK
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import REPAIRS

IN_CHECK, GROUNDED = -2, -3
"""In place of a site, for a repair that no location's ground time can hold."""


class _Repair(NamedTuple):
    """A subsystem's, with the ``sites`` and ``previous`` of its access.

    One that no location's ground time can hold needs no site, and has the opportunities from which it may
    ``otherwise`` ground the aircraft.
    """

    sites: list[tuple[int, ...]]
    previous: list[int]
    man_hours: float
    otherwise: list[int] | None


class Forecast(NamedTuple):
    """The predicted failures, unit by unit, and the index of each unit's first.

    Each is its index in the events, its hours, its notice, the life that an hour of earliness wastes, its
    subsystem, and the hours of its unit's next, if any.
    """

    failures: list[tuple[int, float, float, float, int, float]]
    firsts: list[int]


class Repairs(NamedTuple):
    """The failures that were prevented, by their index in the ``events``, with the life left ``unused``."""

    events: Ints
    opportunity: Ints
    site: Ints
    due: Ints
    unused: Floats


class RepairShop:
    """Turns one aircraft's predicted failures before ``horizon`` flight hours into planned work."""

    def __init__(self, inputs: LifecycleInputs, problem: PlanningProblem, horizon: float) -> None:
        self._subsystems, self._horizon = inputs.subsystems, horizon
        self._logbook = logbook = Logbook(problem, problem.fleet[0])
        self.man_hours: Floats = np.array([subsystem.man_hours for subsystem in inputs.subsystems])
        self.material: Floats = np.array([subsystem.material for subsystem in inputs.subsystems])
        self.costs = self.man_hours * problem.labour_rate + self.material
        workplaces = Workplaces(inputs)
        self._repairs = {}
        for index, part in enumerate(inputs.subsystems):
            if part.monitored:
                access = logbook.access(REPAIRS, part.repair_time)
                fits = workplaces.downtime(REPAIRS, part.repair_time, part.man_hours) is None
                otherwise = None if fits else logbook.access(REPAIRS, 0.0).previous
                self._repairs[index] = _Repair(access.sites, access.previous, part.man_hours, otherwise)

    def forecast(self, events: Events, predicted: Ints) -> Forecast:
        """Each is due at its failure, and its full interval is the lifetime that was drawn for it."""
        owner, unit = events.subsystem[predicted], events.first[predicted]
        waste = self.costs[owner] / events.lifetime[predicted]
        following = np.where(np.diff(unit, append=-1) == 0, np.roll(events.hours[predicted], -1), math.inf)
        columns = predicted, events.hours[predicted], events.notice[predicted], waste, owner, following
        failures = list(zip(*(column.tolist() for column in columns), strict=True))
        return Forecast(failures, np.flatnonzero(np.diff(unit, prepend=-1)).tolist())

    def prevent(self, forecast: Forecast, tasks: Bookings) -> Repairs:
        """In order of time, each failure takes the place that adds least. With none, it happens after all."""
        failures, hours, repairs = forecast.failures, self._logbook.clocks[0], self._repairs
        bookings, horizon = tasks.copy(), self._horizon
        cheapest, book = bookings.cheapest, bookings.book
        coming = [*((failures[index][1], index, 0.0) for index in forecast.firsts), (math.inf, 0, 0.0)]
        heapify(coming)
        places: list[int] = []
        unused: list[float] = []
        while True:
            due, index, gained = coming[0]
            if due >= horizon:
                break
            event, _, notice, waste, owner, following = failures[index]
            suitable, previous, man_hours, otherwise = repairs[owner]
            last = bisect_right(hours, due + SLACK) - 1
            earliest = bisect_left(hours, due - notice - SLACK)
            if last >= earliest:
                latest = previous[last]
                if otherwise is None:
                    opportunity, site = cheapest(0, earliest, latest, suitable, man_hours, hours, waste)
                    if site >= 0:
                        book(0, opportunity, site, man_hours)
                else:
                    opportunity, site = (
                        (latest, IN_CHECK) if latest >= earliest else (otherwise[last], GROUNDED)
                    )
                if opportunity >= earliest:
                    left = due - hours[opportunity]
                    gained += left
                    unused.append(left)
                    places += event, opportunity, site, latest
            heapreplace(coming, (following - gained, index + 1, gained))
        events, opportunities, sites, dues = np.fromiter(places, np.int64, len(places)).reshape(-1, 4).T
        return Repairs(events, opportunities, sites, dues, np.fromiter(unused, float, len(unused)))

    def jobs(self, events: Events, repairs: Repairs) -> list[Job]:
        """These prevented failures as the planner takes them."""
        jobs = []
        failing = self._logbook.aircraft.usage[0][repairs.opportunity] + repairs.unused
        for index, due in zip(repairs.events.tolist(), failing.tolist(), strict=True):
            part, lifetime = self._subsystems[events.subsystem[index]], float(events.lifetime[index])
            size, life = (part.man_hours, part.material, part.repair_time), (lifetime, math.inf, math.inf)
            fitted, known = (due - lifetime, 0.0, 0.0), due - float(events.notice[index])
            jobs.append(Job(part.name, REPAIRS, *size, life, fitted, False, known_from=known))
        return jobs

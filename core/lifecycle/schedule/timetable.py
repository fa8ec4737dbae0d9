"""The flights that the routes ask for, and the ground times between them, before any maintenance.

Time is in hours from the end of the first night's curfew, so day ``d`` starts flying at ``24 d``.
"""

import math
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.operation import WEEK, Operation, Route, Weekday, departures
from reachbay.core.model.lifecycle.programme import Location, Usage

SLACK = 1e-7
"""Rounding allowed when hours, man-hours or costs are compared."""


class Calendar:
    """The days of a life, counted from 0."""

    def __init__(self, operation: Operation) -> None:
        self.first_date = date(operation.entry_year, 1, 1)
        self.years = operation.years
        new_years = (date(operation.entry_year + year, 1, 1) for year in range(self.years + 1))
        self.year_starts: Ints = np.array([(day - self.first_date).days for day in new_years])
        self.days = int(self.year_starts[-1])

    def year_of(self, days: Ints) -> Ints:
        return np.searchsorted(self.year_starts, days, side="right") - 1

    def falls_on(self, weekdays: Sequence[Weekday]) -> Bools:
        """For each day, whether it is one of these."""
        wanted = np.array([day in weekdays for day in WEEK])
        return wanted[(np.arange(self.days) + self.first_date.weekday()) % 7]

    def by_year(self, years: Ints, amounts: Floats | None = None) -> Floats:
        """The sum of the amounts in each year, or without amounts the count."""
        return np.bincount(years, amounts, minlength=self.years).astype(float)


class Rotation(NamedTuple):
    """The routes flown once, which takes ``days``. By flight, with times from the rotation's start.

    ``tickets`` is what a flight earns. A ``night`` follows the last one, and any that the curfew holds up.
    """

    days: int
    departure: Floats
    arrival: Floats
    turnaround: Floats
    flight_time: Floats
    fuel: Floats
    tickets: Floats
    night: Bools

    @property
    def evening(self) -> float:
        """The last landing, in hours from the start of the last day."""
        return float(self.arrival[-1]) - 24 * (self.days - 1)


def rotation(inputs: LifecycleInputs) -> Rotation:
    flights, curfew = inputs.daily_flights, inputs.operation.curfew
    block, turnaround, flight_time, fuel, tickets = np.array(
        [(r.block_time, r.turnaround, r.flight_time, r.block_fuel, _tickets(inputs, r)) for r in flights]
    ).T
    leaving = np.array(departures(flights, curfew))
    departure, arrival = leaving.round(9), (leaving + block).round(9)
    night = np.append((departure[1:] // 24 > arrival[:-1] // 24) & (curfew > 0), True)
    days = math.ceil((arrival[-1] + max(turnaround[-1], curfew)) / 24 - SLACK)
    return Rotation(max(days, 1), departure, arrival, turnaround, flight_time, fuel, tickets, night)


def _tickets(inputs: LifecycleInputs, route: Route) -> float:
    operation, prices = inputs.operation, inputs.prices
    economy = prices.economy_ticket if route.economy_ticket is None else route.economy_ticket
    business = prices.business_ticket if route.business_ticket is None else route.business_ticket
    return (operation.economy_seats * economy + operation.business_seats * business) * operation.load_factor


class GroundTimes(NamedTuple):
    """In order of time: the ``day`` and the ``hour`` at which each starts, and whether it is a ``night``."""

    day: Ints
    hour: Floats
    night: Bools

    @property
    def start(self) -> Floats:
        return 24 * self.day + self.hour


class Timetable:
    """A rotation starts on each operating day on which the aircraft is back: those in ``starts``."""

    def __init__(self, inputs: LifecycleInputs) -> None:
        self.calendar, self.rotation = Calendar(inputs.operation), rotation(inputs)
        operating = np.flatnonzero(self.calendar.falls_on(inputs.operation.operating_days))
        self.starts: list[int] = []
        back, length = 0, self.rotation.days
        for day in operating[operating <= self.calendar.days - length].tolist():
            if day >= back:
                self.starts.append(day)
                back = day + length

    @cached_property
    def usage(self) -> Usage:
        """Of the whole life, if nothing took a flight away."""
        count, legs = len(self.starts), self.rotation
        return count * float(legs.flight_time.sum()), count * len(legs.departure), self.calendar.days

    def days_to(self, limits: Usage) -> float:
        """Until the first of these limits, at mean utilization."""
        return self.calendar.days * min(limit / used for limit, used in zip(limits, self.usage, strict=True))

    def ground_times(self, by_day: bool) -> GroundTimes:
        """The nights, and ``by_day`` the turnarounds too. An idle day has those of a rotation's last."""
        legs, starts = self.rotation, np.array(self.starts)
        offsets = np.append(np.minimum(legs.arrival[:-1] // 24, legs.days - 1), legs.days - 1).astype(
            np.int64
        )
        day_of_rotation = np.full(self.calendar.days, legs.days - 1)
        for offset in range(legs.days - 1):
            day_of_rotation[starts + offset] = offset
        day, leg = np.nonzero((day_of_rotation[:, None] == offsets) & (legs.night | by_day))
        return GroundTimes(day, (legs.arrival - 24 * offsets)[leg], legs.night[leg])

    def is_open(self, location: Location, times: GroundTimes) -> Bools:
        return self.calendar.falls_on(location.open_days)[times.day] & (times.night | location.open_by_day)

    def ground_times_at(self, location: Location) -> tuple[Floats, Floats]:
        """The start and the length of those between two flights that start while the location is open."""
        times = self.ground_times(location.open_by_day)
        leaving = (24 * np.array(self.starts)[:, None] + self.rotation.departure).ravel()
        following = np.searchsorted(leaving, times.start - SLACK)
        usable = self.is_open(location, times) & (following > 0) & (following < len(leaving))
        return times.start[usable], leaving[following[usable]] - times.start[usable]

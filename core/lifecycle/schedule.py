"""Every flight of the aircraft's life, and the checks that take some of them away.

Time is in hours from the end of the first night's curfew, so day ``d`` starts flying at ``24 d``.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.operation import WEEK, Operation, Weekday
from reachbay.core.model.lifecycle.programme import Check, Usage

SLACK = 1e-7
"""Rounding allowed when hours, man-hours or costs are compared."""

_MERGED_WITHIN = 0.1
"""A check is brought forward to replace another if it is due within this share of the other's interval."""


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
    """The flights of one operating day."""

    departure: Floats
    arrival: Floats
    turnaround: Floats
    flight_time: Floats
    fuel: Floats


class Grounding(NamedTuple):
    """A check that starts after the last landing of ``day``."""

    check: Check
    day: int
    downtime: float


@dataclass(frozen=True)
class Schedule:
    """The planned flights: those of the timetable that no check takes.

    Each has its ``day``, its ``leg`` of the rotation, its ``year``, and the flight ``hours`` at its end.
    Due dates and failures follow these hours, unmoved by cancellations.
    """

    calendar: Calendar
    rotation: Rotation
    first_day: int
    timetabled: int
    groundings: Sequence[Grounding]
    day: Ints
    leg: Ints
    year: Ints
    hours: Floats

    @property
    def departure(self) -> Floats:
        return 24 * self.day + self.rotation.departure[self.leg]

    @property
    def total_hours(self) -> float:
        return float(self.hours[-1]) if len(self.hours) else 0.0


def rotation(inputs: LifecycleInputs) -> Rotation:
    block, turnaround, flight_time, fuel = np.array(
        [
            (route.block_time, route.turnaround, route.flight_time, route.block_fuel)
            for route in inputs.daily_flights
        ]
    ).T
    arrival = np.cumsum(block + turnaround) - turnaround
    return Rotation((arrival - block).round(9), arrival.round(9), turnaround, flight_time, fuel)


def lay_out(inputs: LifecycleInputs, redundancy: float = 0.0, first_day: int = 0) -> Schedule:
    """The schedule of an aircraft delivered on ``first_day``, with checks shortened by task redundancy."""
    calendar, legs = Calendar(inputs.operation), rotation(inputs)
    operating = calendar.falls_on(inputs.operation.operating_days)
    operating[:first_day] = False
    checks = [check for check in inputs.active_checks if check.downtime]
    groundings, first_legs = _ground_for_checks(checks, redundancy, legs, operating.tolist(), first_day)
    day, leg = np.nonzero(np.arange(len(legs.departure)) >= np.array(first_legs)[:, None])
    # Summing whole counts of each leg keeps rounding from adding up over the life.
    hours = sum(
        (np.cumsum(leg == index) * time for index, time in enumerate(legs.flight_time)), np.zeros(len(leg))
    )
    timetabled = int(operating.sum()) * len(legs.departure)
    return Schedule(calendar, legs, first_day, timetabled, groundings, day, leg, calendar.year_of(day), hours)


def _ground_for_checks(
    checks: Sequence[Check], redundancy: float, legs: Rotation, operating: list[bool], first_day: int
) -> tuple[list[Grounding], list[int]]:
    """Walk through the life, starting each check on the last evening before it is due.

    Returns the groundings, and each day's first leg that is flown. Checks that overlap run side by side.
    """
    departures, count, evening = legs.departure.tolist(), len(legs.departure), float(legs.arrival[-1])
    hours_from = [*accumulate(legs.flight_time[::-1].tolist(), initial=0.0)][::-1]
    due = {check.name: check.interval for check in checks}
    groundings: list[Grounding] = []
    first_legs = [count] * min(first_day, len(operating))
    usage: Usage = (0.0, 0.0, 0.0)
    released, next_due = 0.0, _earliest(due)

    def fly(day: int) -> tuple[int, Usage]:
        first = bisect_left(departures, released - 24 * day - SLACK) if operating[day] else count
        return first, (usage[0] + hours_from[first], usage[1] + count - first, usage[2] + 1)

    for day in range(first_day, len(operating)):
        first, tonight = fly(day)
        if _passes(tonight, next_due):
            for check in _checks_to_start(checks, due, usage, tonight):
                groundings.append(Grounding(check, day - 1, check.downtime * check.kept_share(redundancy)))
                released = max(released, 24 * (day - 1) + evening + groundings[-1].downtime)
            next_due = _earliest(due)
            first, tonight = fly(day)
        first_legs.append(first)
        usage = tonight
    return groundings, first_legs


def _checks_to_start(checks: Sequence[Check], due: dict[str, Usage], now: Usage, then: Usage) -> list[Check]:
    """Those that cannot wait until ``then``, with replacements made. Moves their ``due`` on."""
    starting = [check for check in checks if _passes(then, due[check.name])]
    for check in starting:
        margin = tuple(_MERGED_WITHIN * limit if limit < math.inf else 0.0 for limit in check.interval)
        starting += [
            larger
            for larger in checks
            if larger not in starting
            and check.name in included(larger, checks)
            and _passes(_sum(then, margin), due[larger.name])
        ]
    covered = {name for check in starting for name in included(check, checks)}
    for check in checks:
        if check in starting or check.name in covered:
            due[check.name] = _sum(now, check.interval)
    return [check for check in starting if check.name not in covered]


def included(check: Check, checks: Sequence[Check]) -> list[str]:
    """The names of the checks that this one replaces, directly or through others."""
    replaces = {other.name: other.replaces for other in checks}
    names: list[str] = []
    name = check.replaces
    while name is not None and name not in names:
        names.append(name)
        name = replaces.get(name)
    return names


def _passes(usage: Usage, limit: Usage) -> bool:
    return usage[0] > limit[0] + SLACK or usage[1] > limit[1] + SLACK or usage[2] > limit[2] + SLACK


def _sum(first: Sequence[float], second: Sequence[float]) -> Usage:
    return first[0] + second[0], first[1] + second[1], first[2] + second[2]


def _earliest(due: dict[str, Usage]) -> Usage:
    hours, cycles, days = (
        min((limit[clock] for limit in due.values()), default=math.inf) for clock in range(3)
    )
    return hours, cycles, days

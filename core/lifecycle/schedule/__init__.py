"""Every flight of the aircraft's life, less those that checks and long tasks take away."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reachbay.core.lifecycle.schedule.groundings import Grounding, Groundings, HangarWork
from reachbay.core.lifecycle.schedule.jobs import Job, programme_jobs
from reachbay.core.lifecycle.schedule.timetable import Calendar, Rotation, Timetable
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs


@dataclass(frozen=True)
class Schedule:
    """The planned flights: those of the timetable that no grounding takes.

    Each has the ``day`` on which its rotation starts, its ``leg`` of that, its ``year``, and the flight
    ``hours`` at its end. Due dates and failures follow these hours, unmoved by cancellations. The aircraft
    serves from ``first_day`` until ``end_day``, and ``jobs`` are the tasks that are left for the planner.
    """

    timetable: Timetable
    first_day: int
    end_day: int
    groundings: Sequence[Grounding]
    hangar_work: Sequence[HangarWork]
    jobs: Sequence[Job]
    day: Ints
    leg: Ints
    year: Ints
    hours: Floats

    @property
    def calendar(self) -> Calendar:
        return self.timetable.calendar

    @property
    def rotation(self) -> Rotation:
        return self.timetable.rotation

    @property
    def timetabled(self) -> int:
        return int(self.timetable.usage[1])

    @property
    def departure(self) -> Floats:
        return 24 * self.day + self.rotation.departure[self.leg]

    @property
    def total_hours(self) -> float:
        return float(self.hours[-1]) if len(self.hours) else 0.0


def lay_out(
    inputs: LifecycleInputs,
    redundancy: float = 0.0,
    escalation: float = 0.0,
    first_day: int = 0,
    retiring: bool = True,
) -> Schedule:
    """Of an aircraft delivered on ``first_day``, whose life ends with the calendar if ``retiring``."""
    timetable, jobs = Timetable(inputs), programme_jobs(inputs, redundancy, escalation)
    legs, checks = timetable.rotation, [check for check in inputs.active_checks if check.downtime]
    found = Groundings(
        timetable, checks, jobs.hangar, redundancy, inputs.programme.least_used, first_day, retiring
    )
    day, leg = np.nonzero(np.arange(len(legs.departure)) >= np.array(found.first_legs)[:, None])
    # Summing whole counts of each leg keeps rounding from adding up over the life.
    hours = sum(
        (np.cumsum(leg == index) * time for index, time in enumerate(legs.flight_time)), np.zeros(len(leg))
    )
    work, year = (found.checks, found.hangar_work, jobs.routine), timetable.calendar.year_of(day)
    return Schedule(timetable, first_day, found.end_day, *work, day, leg, year, hours)

"""When and where one job may be done."""

import math
from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from reachbay.core.lifecycle.planning.problem import Aircraft, Execution, PlanningProblem
from reachbay.core.lifecycle.schedule.jobs import Job
from reachbay.core.lifecycle.schedule.timetable import SLACK
from reachbay.core.model.lifecycle.programme import Usage

NEVER = 2**62
"""The due date of a job that outlasts the aircraft."""


class Window(NamedTuple):
    """The first opportunity that is not too early, and the last suitable one that is not too late."""

    earliest: int
    latest: int


class Access(NamedTuple):
    """By opportunity: the sites that can do a job then, and the last opportunity up to it that has any.

    ``pattern`` is the same for jobs that suit the same opportunities.
    """

    sites: list[tuple[int, ...]]
    previous: list[int]
    pattern: bytes


class Logbook:
    """One aircraft's usage and ground times, arranged for quick look-up."""

    def __init__(self, problem: PlanningProblem, aircraft: Aircraft) -> None:
        self.problem = problem
        self.aircraft = aircraft
        self.clocks: list[list[float]] = aircraft.usage.tolist()
        self._lengths: list[float] = np.unique(aircraft.ground.round(9)).tolist()
        self.windows: dict[object, dict[int, Window]] = {}
        """Those found so far, shared by the jobs that have the same limits and access."""
        self._access: dict[tuple[tuple[int, ...], int], Access] = {}

    def usage_at(self, opportunity: int) -> Usage:
        hours, cycles, days = self.clocks
        return hours[opportunity], cycles[opportunity], days[opportunity]

    def access(self, work: str, duration: float) -> Access:
        """Jobs that fit the same sites and ground times share one answer."""
        capable = tuple(index for index, site in enumerate(self.problem.sites) if work in site.work)
        key = capable, bisect_left(self._lengths, duration - SLACK)
        if key not in self._access:
            self._access[key] = self._find_access(capable, duration)
        return self._access[key]

    def _find_access(self, capable: tuple[int, ...], duration: float) -> Access:
        masks = np.zeros(len(self.aircraft.ground), dtype=np.int64)
        for index in capable:
            masks |= self.problem.sites[index].open.astype(np.int64) << index
        masks[self.aircraft.ground < duration - SLACK] = 0
        sites = {mask: tuple(i for i in capable if mask >> i & 1) for mask in np.unique(masks).tolist()}
        previous = np.maximum.accumulate(np.where(masks > 0, np.arange(len(masks)), -1))
        return Access([sites[mask] for mask in masks.tolist()], previous.tolist(), (masks > 0).tobytes())


class Limits:
    """One job's limits on one aircraft.

    All of them decide when it is due. Wasted life is measured on the leading one, which comes first at the
    aircraft's mean utilization.
    """

    def __init__(self, logbook: Logbook, job: Job) -> None:
        self.logbook = logbook
        self.job = job
        self.access = logbook.access(job.work, job.duration)
        self._limited = [
            (index, clock, limit)
            for index, (clock, limit) in enumerate(zip(logbook.clocks, job.interval, strict=True))
            if limit < math.inf
        ]
        self._leading = max(self._limited, key=lambda entry: entry[1][-1] / entry[2])
        self._after = logbook.windows.setdefault((job.interval, id(self.access)), {})

    @property
    def days(self) -> float:
        """The interval in days, at the aircraft's mean utilization."""
        _, clock, limit = self._leading
        return limit * self.logbook.clocks[2][-1] / clock[-1] if clock[-1] else math.inf

    def man_hours(self, opportunity: int) -> float:
        return self.job.man_hours * (
            float(self.logbook.aircraft.effort[opportunity]) if self.job.recurs else 1
        )

    def cost(self, man_hours: float) -> float:
        return man_hours * self.logbook.problem.labour_rate + self.job.material

    def start(self) -> tuple[Usage, Window]:
        """The usage that the first interval counts from, and the first window.

        With a threshold, that interval is the one that ends there.
        """
        job, logbook = self.job, self.logbook
        known = bisect_left(logbook.clocks[0], job.known_from - SLACK)
        if job.threshold is None:
            return job.last, self.window(job.last, known)
        first = Limits(logbook, job._replace(interval=job.threshold)).window(job.last, known)
        if not 0 <= first.latest < NEVER:
            return job.last, first
        hours, cycles, days = (
            used - limit if limit < math.inf else used
            for used, limit in zip(logbook.usage_at(first.latest), job.interval, strict=True)
        )
        last = hours, cycles, days
        return last, Window(self.window(last, first.earliest).earliest, first.latest)

    def window(self, last: Usage, first: int) -> Window:
        """Of the execution that follows one at the usage ``last``, from the opportunity ``first`` on."""
        share = self.logbook.problem.least_used
        earliest = overdue = count = len(self.access.previous)
        for index, clock, limit in self._limited:
            earliest = bisect_left(clock, last[index] + share * limit - SLACK, 0, earliest)
            overdue = bisect_right(clock, last[index] + limit + SLACK, 0, overdue)
        if overdue == count:
            return Window(max(earliest, first), NEVER)
        return Window(max(earliest, first), self.access.previous[overdue - 1] if overdue else -1)

    def window_after(self, opportunity: int) -> Window:
        if (window := self._after.get(opportunity)) is None:
            window = self._after[opportunity] = self.window(
                self.logbook.usage_at(opportunity), opportunity + 1
            )
        return window

    def used_share(self, last: Usage, opportunity: int) -> float:
        index, clock, limit = self._leading
        return (clock[opportunity] - last[index]) / limit


class Standing(NamedTuple):
    """Where one job of one aircraft stands: the usage when it was ``last`` done, and its next window."""

    aircraft: int
    job: int
    limits: Limits
    last: Usage
    window: Window

    def done(self, opportunity: int, site: int, man_hours: float) -> tuple[Execution, "Standing"]:
        aircraft, job, limits, last, (_, due) = self
        wasted = limits.cost(man_hours) * (1 - limits.used_share(last, opportunity))
        window = limits.window_after(opportunity) if limits.job.recurs else Window(NEVER, NEVER)
        return (
            Execution(aircraft, job, opportunity, site, due, man_hours, wasted),
            Standing(aircraft, job, limits, limits.logbook.usage_at(opportunity), window),
        )


def first_standings(problem: PlanningProblem) -> list[Standing]:
    standings = []
    for number, aircraft in enumerate(problem.fleet):
        logbook = Logbook(problem, aircraft)
        for index, job in enumerate(aircraft.jobs):
            limits = Limits(logbook, job)
            standings.append(Standing(number, index, limits, *limits.start()))
    return standings

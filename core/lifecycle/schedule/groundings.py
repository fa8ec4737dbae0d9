"""When checks and long tasks keep the aircraft on the ground."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from reachbay.core.lifecycle.schedule.jobs import Job
from reachbay.core.lifecycle.schedule.timetable import SLACK, Timetable
from reachbay.core.model.lifecycle.programme import Check, Usage

HANGAR = "Hangar"

_MERGED_WITHIN = 0.1
"""A check is brought forward to replace another if it is due within this share of the other's interval."""


class Grounding(NamedTuple):
    """A check that starts after the last landing of ``day``."""

    check: Check
    day: int
    downtime: float


class HangarWork(NamedTuple):
    """A job done from the last landing of ``day``, at ``place``: in a check, or in a grounding for it."""

    job: Job
    day: int
    due_day: int
    place: str
    used_share: float


class _Stay(NamedTuple):
    place: str
    day: int
    hours: float
    usage: Usage


class Groundings:
    """Walks through the life, and starts each check on the last evening before it is due.

    Checks that overlap run side by side. ``first_legs`` holds, by day, the first leg that is flown of the
    rotation that starts then. An aircraft that is ``retiring`` at the calendar's end is not grounded for
    longer than it would fly afterwards: it leaves service when that work falls due, on ``end_day``.
    """

    def __init__(
        self,
        timetable: Timetable,
        checks: Sequence[Check],
        jobs: Sequence[Job],
        redundancy: float,
        least_used: float,
        first_day: int,
        retiring: bool,
    ) -> None:
        self._legs = legs = timetable.rotation
        self._departures: list[float] = legs.departure.tolist()
        self._hours_from = [*accumulate(legs.flight_time[::-1].tolist(), initial=0.0)][::-1]
        self._starts = set(timetable.starts)
        self._checks, self._redundancy, self._least_used = checks, redundancy, least_used
        self._life = timetable.calendar.days if retiring else math.inf
        self._checks_due = {check.name: check.interval for check in checks}
        self._jobs_due = {job: (job.last, job.threshold or job.interval) for job in jobs}
        self._stays: list[_Stay] = []
        self._usage: Usage = (0.0, 0.0, 0.0)
        self._released = 0.0
        self.checks: list[Grounding] = []
        self.hangar_work: list[HangarWork] = []
        self.first_legs = [len(self._departures)] * timetable.calendar.days
        self.end_day = self._walk(first_day, timetable.calendar.days)

    def _walk(self, day: int, days: int) -> int:
        next_due = self._next_due()
        while day < days:
            first, then = self._fly(day)
            if _passes(then, next_due):
                if not (self._start_checks(day, then) and self._do_jobs(day)):
                    return day
                next_due = self._next_due()
                first, then = self._fly(day)
            self.first_legs[day] = first
            day += round(then[2] - self._usage[2])
            self._usage = then
        return days

    def _fly(self, day: int) -> tuple[int, Usage]:
        """The first leg that can be flown, and the usage after this rotation or idle day."""
        hours, cycles, age = self._usage
        count = len(self._departures)
        if day not in self._starts:
            return count, (hours, cycles, age + 1)
        first = bisect_left(self._departures, self._released - 24 * day - SLACK)
        return first, (hours + self._hours_from[first], cycles + count - first, age + self._legs.days)

    def _next_due(self) -> Usage:
        limits = [*self._checks_due.values(), *(_sum(*due) for due in self._jobs_due.values())]
        hours, cycles, days = (
            min((limit[clock] for limit in limits), default=math.inf) for clock in range(3)
        )
        return hours, cycles, days

    def _is_too_late(self, day: int, downtime: float) -> bool:
        return 24 * (self._life - day) < 2 * downtime

    def _ground(self, place: str, day: int, hours: float) -> _Stay:
        self._released = max(self._released, 24 * (day - 1) + self._legs.evening + hours)
        self._stays.append(_Stay(place, day - 1, hours, self._usage))
        return self._stays[-1]

    def _start_checks(self, day: int, then: Usage) -> bool:
        """False if the aircraft retires instead. The full downtime decides, so that all settings agree."""
        starting = _checks_to_start(self._checks, self._checks_due, self._usage, then)
        if any(self._is_too_late(day, check.downtime) for check in starting):
            return False
        for check in starting:
            stay = self._ground(
                f"{check.name} check", day, check.downtime * check.kept_share(self._redundancy)
            )
            self.checks.append(Grounding(check, stay.day, stay.hours))
        return True

    def _do_jobs(self, day: int) -> bool:
        """A job that falls due goes back into the last stay that could have held it, or else gets one."""
        for job in sorted(self._jobs_due, key=lambda job: -job.duration):
            last, limits = self._jobs_due[job]
            then = self._fly(day)[1]
            if not _passes(then, _sum(last, limits)):
                continue
            stay = next((stay for stay in reversed(self._stays) if stay.hours >= job.duration - SLACK), None)
            if (
                stay is None
                or _used_share(stay.usage, last, limits) < self._least_used - SLACK
                or _passes(then, _sum(stay.usage, job.interval))
            ):
                if self._is_too_late(day, job.duration):
                    return False
                stay = self._ground(HANGAR, day, job.duration)
            used = _used_share(stay.usage, last, limits)
            self.hangar_work.append(HangarWork(job, stay.day, day - 1, stay.place, used))
            self._jobs_due[job] = stay.usage, job.interval
        return True


def _used_share(usage: Usage, last: Usage, limits: Usage) -> float:
    return max((now - then) / limit for now, then, limit in zip(usage, last, limits, strict=True))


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

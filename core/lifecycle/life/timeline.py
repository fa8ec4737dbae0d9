"""A plan in days and names: each task's due date, and the maintenance event that it was packed into."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from reachbay.core.lifecycle.planning.problem import Execution, PlanningProblem
from reachbay.core.lifecycle.schedule.groundings import HangarWork
from reachbay.core.lifecycle.schedule.timetable import Calendar


class Entry(NamedTuple):
    """``event`` counts the maintenance events, and the days count the life, all from 1."""

    event: int
    aircraft: int
    task: str
    predicted: bool
    day: int
    due_day: int
    location: str
    man_hours: float
    wasted_life: float


class Timeline(NamedTuple):
    first_date: date
    days: int
    aircraft: int
    entries: Sequence[Entry]
    unproven_periods: int = 0
    plan_gap: float = 0.0
    retired_early: int = 0
    """In days, rather than go into a last check."""

    @property
    def all_in_service(self) -> int:
        """The day by which every aircraft has had its first event."""
        return max({entry.aircraft: entry.day for entry in reversed(self.entries)}.values(), default=1)


def timeline(
    calendar: Calendar,
    problem: PlanningProblem,
    executions: Sequence[Execution],
    hangar_work: Sequence[Sequence[HangarWork]],
) -> Timeline:
    """``hangar_work`` is by aircraft."""
    days: list[int] = problem.days.tolist()
    rows = []
    for aircraft, index, opportunity, site, due, man_hours, wasted in executions:
        job, place = problem.fleet[aircraft].jobs[index], problem.sites[site].name
        rows.append((days[opportunity], opportunity, aircraft, job, days[due], place, man_hours, wasted))
    for aircraft, works in enumerate(hangar_work):
        for job, day, due_day, place, used_share in works:
            effort = problem.fleet[aircraft].effort[bisect_left(days, day)] if job.recurs else 1
            man_hours = float(job.man_hours * effort)
            wasted = (man_hours * problem.labour_rate + job.material) * (1 - used_share)
            rows.append((day, len(days), aircraft, job, due_day, place, man_hours, wasted))
    rows.sort(key=lambda row: row[:2])
    events: dict[tuple[int, int, int], int] = {}
    entries = []
    for day, opportunity, aircraft, job, due_day, *rest in rows:
        event = events.setdefault((day, opportunity, aircraft), len(events) + 1)
        entries.append(
            Entry._make((event, aircraft + 1, job.name, not job.recurs, day + 1, due_day + 1, *rest))
        )
    return Timeline(calendar.first_date, calendar.days, len(problem.fleet), entries)

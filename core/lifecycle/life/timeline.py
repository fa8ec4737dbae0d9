"""A plan in days and names: each task's due date, and the maintenance event that it was packed into."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from reachbay.core.lifecycle.planning.problem import Execution, Job, PlanningProblem
from reachbay.core.lifecycle.schedule import Calendar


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

    @property
    def all_in_service(self) -> int:
        """The day by which every aircraft has had its first event."""
        return max({entry.aircraft: entry.day for entry in reversed(self.entries)}.values(), default=1)


def timeline(
    calendar: Calendar, problem: PlanningProblem, jobs: Sequence[Job], executions: Sequence[Execution]
) -> Timeline:
    days: list[int] = (problem.days + 1).tolist()
    events: dict[tuple[int, int], int] = {}
    entries = [
        Entry(
            event=events.setdefault((done.opportunity, done.aircraft), len(events) + 1),
            aircraft=done.aircraft + 1,
            task=jobs[done.job].name,
            predicted=not jobs[done.job].recurs,
            day=days[done.opportunity],
            due_day=days[done.due],
            location=problem.sites[done.site].name,
            man_hours=done.man_hours,
            wasted_life=done.wasted_life,
        )
        for done in executions
    ]
    return Timeline(calendar.first_date, calendar.days, len(problem.fleet), entries)

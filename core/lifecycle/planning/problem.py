"""What the planner is asked, and what it answers.

Opportunities are ground times, numbered in order of time and shared by the fleet.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from reachbay.core.lifecycle.schedule.jobs import Job
from reachbay.core.model.geometry import Bools, Floats, Ints


@dataclass(frozen=True)
class Aircraft:
    """By opportunity: ``usage`` so far (a row each for hours, cycles and days), ``ground`` time in hours
    until the next departure, and the maturity factor ``effort`` on the man-hours of recurring jobs.
    """

    name: str
    usage: Floats
    ground: Floats
    effort: Floats
    jobs: Sequence[Job]


@dataclass(frozen=True)
class Site:
    """A location. ``man_hours`` and ``slots`` hold for each opportunity, ``cost`` for each period of use."""

    name: str
    open: Bools
    work: frozenset[str]
    man_hours: float
    slots: int
    cost: float


@dataclass(frozen=True)
class PlanningProblem:
    """``days`` gives each opportunity's day; ``period`` and ``buffer`` are in days too."""

    fleet: Sequence[Aircraft]
    sites: Sequence[Site]
    days: Ints
    period: int
    buffer: int
    least_used: float
    event_cost: float
    labour_rate: float

    def with_jobs(self, jobs: Sequence[Job]) -> "PlanningProblem":
        return replace(self, fleet=[replace(aircraft, jobs=jobs) for aircraft in self.fleet])


class Execution(NamedTuple):
    """One job done once. ``due`` is the last opportunity that would have served."""

    aircraft: int
    job: int
    opportunity: int
    site: int
    due: int
    man_hours: float
    wasted_life: float


class Plan(NamedTuple):
    """``cost`` is what was minimized. ``unproven`` counts the periods too hard to prove optimal.

    The money paid for the plan is at most the share ``gap`` more than that for the cheapest of all.
    """

    executions: Sequence[Execution]
    cost: float
    unproven: int = 0
    gap: float = 0.0

"""What the planner is asked, and what it answers.

Opportunities are ground times, numbered in order of time and shared by the fleet.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle.programme import Usage


class Job(NamedTuple):
    """A task, or with ``recurs`` false a predicted failure. ``last`` is the usage when it was last done."""

    name: str
    work: str
    man_hours: float
    material: float
    duration: float
    interval: Usage
    last: Usage = (0.0, 0.0, 0.0)
    recurs: bool = True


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
    """``cost`` is what was minimized. ``unproven`` counts the periods too hard to prove optimal."""

    executions: Sequence[Execution]
    cost: float
    unproven: int = 0

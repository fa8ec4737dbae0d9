"""One planning period: the jobs that fall due in it, and what a choice of opportunities costs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reachbay.core.lifecycle.planning.problem import PlanningProblem, Site
from reachbay.core.lifecycle.planning.windows import Limits, Standing, Window
from reachbay.core.model.lifecycle.programme import Usage


@dataclass(frozen=True, slots=True)
class Demand:
    """A job that must be done in this period, first within ``window``.

    Doing it at an opportunity in ``repeats`` makes it due once more, within the window given there. Later
    opportunities finish it for the period.
    """

    aircraft: int
    job: int
    limits: Limits
    last: Usage
    man_hours: float
    cost: float
    window: Window
    repeats: Mapping[int, Window]

    def price(self, opportunity: int) -> float:
        """What an execution adds to the objective.

        Each costs ``cost × (2 − share of the interval used)``, with its wasted life. The shares of a chain
        of executions add up to the usage between its ends, so all of them are credited to the last one,
        and no price depends on another choice.
        """
        if opportunity in self.repeats:
            return 2 * self.cost
        return self.cost * (2 - self.limits.used_share(self.last, opportunity))

    def sites(self, opportunity: int) -> tuple[int, ...]:
        return self.limits.access.sites[opportunity]


@dataclass(frozen=True)
class Period:
    """The jobs that must be done in it."""

    demands: Sequence[Demand]
    sites: Sequence[Site]
    event_cost: float


def period_of(
    problem: PlanningProblem, standings: Iterable[Standing], start: int, end: int, horizon: int
) -> Period:
    """Of the opportunities from ``start`` to before ``end``, with a buffer to before ``horizon``."""

    def in_period(limits: Limits, window: Window) -> Window | None:
        """None if it can wait. A job due in the buffer waits only if this period has no place for it."""
        earliest, latest = max(window.earliest, start), min(window.latest, limits.access.previous[end - 1])
        if window.latest < end or (window.latest < horizon and earliest <= latest):
            return Window(earliest, latest)
        return None

    demands = []
    for aircraft, job, limits, last, whole in standings:
        if not (window := in_period(limits, whole)):
            continue
        repeats = {}
        for opportunity in range(window.earliest, end if limits.job.recurs else 0):
            if not (repeat := in_period(limits, limits.window_after(opportunity))):
                break
            repeats[opportunity] = repeat
        man_hours = limits.man_hours(start)
        demands.append(
            Demand(aircraft, job, limits, last, man_hours, limits.cost(man_hours), window, repeats)
        )
    return Period(demands, problem.sites, problem.event_cost)


class Choice(NamedTuple):
    """A demand, by its index in the period, met at an opportunity and a site."""

    opportunity: int
    demand: int
    site: int


class Solution(NamedTuple):
    choices: Sequence[Choice]
    proven: bool = True


def objective(period: Period, choices: Sequence[Choice]) -> float:
    """Task cost, wasted life, and the fixed costs of events and sites."""
    events = {(period.demands[choice.demand].aircraft, choice.opportunity) for choice in choices}
    return (
        sum(period.demands[choice.demand].price(choice.opportunity) for choice in choices)
        + period.event_cost * len(events)
        + sum(period.sites[site].cost for site in sorted({choice.site for choice in choices}))
    )


def by_aircraft(period: Period) -> list[list[int]]:
    """The indices of each aircraft's demands."""
    groups = defaultdict(list)
    for index, demand in enumerate(period.demands):
        groups[demand.aircraft].append(index)
    return list(groups.values())


@dataclass
class Allowance:
    """The effort that exact methods may still spend on one plan, in about ten microseconds each.

    It is counted and not timed, so that a plan is the same on every machine.
    """

    left: float = 600_000

    def take(self, effort: float) -> bool:
        """Whether there was that much."""
        enough = effort <= self.left
        self.left -= effort * enough
        return enough

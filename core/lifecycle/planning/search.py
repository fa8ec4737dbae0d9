"""The quick way to a period's optimum: solve an easier problem exactly, and keep the answer if it is legal.

The easier problem has no capacities, lets any opportunity serve, and lets a job repeat as early as it
likes. There, doing a job later never costs more. So some best plan holds each event on the earliest due date
that is left, and the jobs that join it are those due next: only their number has to be searched.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reachbay.core.lifecycle.planning.period import Choice, Period, Solution, by_aircraft
from reachbay.core.lifecycle.planning.problem import SLACK

_MOST_STATES = 20_000
"""Beyond this the integer program is quicker."""

Pending = tuple[tuple[int, int], ...]
"""The open demands as (due, index), in order."""


class Event(NamedTuple):
    opportunity: int
    demands: list[int]


def search(period: Period) -> Solution | None:
    """An optimal solution, or None if this method cannot give one."""
    events: list[Event] = []
    for demands in by_aircraft(period):
        own = _best_events(period, demands)
        if own is None or _repeats_too_early(period, own):
            return None
        events += own
    for sites in _cheapest_sites(period):
        choices = _placed(period, events, sites)
        if choices is not None:
            return Solution(choices)
    return None


def _best_events(period: Period, demands: Sequence[int]) -> list[Event] | None:
    """Dynamic programming over the vector of due dates, in order of time."""
    start = tuple(sorted((period.demands[index].window.latest, index) for index in demands))
    best: dict[Pending, tuple[float, Pending, int]] = {start: (0.0, (), 0)}
    waiting = defaultdict(list, {start[0][0]: [start]})
    while waiting:
        if len(best) > _MOST_STATES:
            return None
        for pending in waiting.pop(min(waiting)):
            spent = best[pending][0]
            for joined, cost, rest in _next_events(period, pending):
                if rest not in best:
                    if rest:
                        waiting[rest[0][0]].append(rest)
                elif spent + cost >= best[rest][0] - SLACK:
                    continue
                best[rest] = spent + cost, pending, joined
    if () not in best:
        return None
    events, pending = [], ()
    while pending != start:
        _, pending, joined = best[pending]
        events.append(Event(pending[0][0], [index for _, index in pending[:joined]]))
    return events[::-1]


def _next_events(period: Period, pending: Pending) -> Iterator[tuple[int, float, Pending]]:
    """For an event on the first due date: how many demands join it, its cost, and what is left."""
    now = pending[0][0]
    cost, forgone = period.event_cost, 0.0
    again: list[tuple[int, int]] = []
    for joined, (due, index) in enumerate(pending, start=1):
        demand = period.demands[index]
        repeat = demand.repeats.get(now)
        if now < demand.window.earliest or (repeat and repeat.latest <= now):
            return
        price = demand.price(now)
        cost += price
        if repeat:
            again.append((repeat.latest, index))
        else:
            forgone += price - demand.price(due)
        if joined < len(pending) and pending[joined][0] == due:
            continue
        if forgone > period.event_cost:  # the jobs due on this date are worth an event of their own
            return
        rest = tuple(sorted([*again, *pending[joined:]])) if again else pending[joined:]
        yield joined, cost, rest
        if again and joined < len(pending) and min(again)[0] <= pending[joined][0]:
            return  # a repeat brings another event in time for all the others
        forgone = 0.0


def _repeats_too_early(period: Period, events: Sequence[Event]) -> bool:
    earliest: dict[int, int] = {}
    for opportunity, demands in events:
        for index in demands:
            if opportunity < earliest.get(index, 0):
                return True
            if repeat := period.demands[index].repeats.get(opportunity):
                earliest[index] = repeat.earliest
    return False


def _cheapest_sites(period: Period) -> list[list[int]]:
    """The sets of sites whose fixed cost no plan can beat."""
    least = min((site.cost for site in period.sites), default=0.0)
    cheapest = [index for index, site in enumerate(period.sites) if site.cost == least]
    return [[index] for index in cheapest] if least else [cheapest]


def _placed(period: Period, events: Sequence[Event], sites: Sequence[int]) -> list[Choice] | None:
    """Each event at the first of these sites that can take it."""
    load: dict[tuple[int, int], float] = defaultdict(float)
    visitors: Counter[tuple[int, int]] = Counter()
    choices = []
    for opportunity, demands in events:
        man_hours = sum(period.demands[index].man_hours for index in demands)
        for site in sites:
            place = opportunity, site
            if (
                all(site in period.demands[index].sites(opportunity) for index in demands)
                and load[place] + man_hours <= period.sites[site].man_hours + SLACK
                and visitors[place] < period.sites[site].slots
            ):
                break
        else:
            return None
        load[place] += man_hours
        visitors[place] += 1
        choices += [Choice(opportunity, index, site) for index in demands]
    return choices

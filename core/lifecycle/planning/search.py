"""The quick way to a period's optimum: solve an easier problem exactly, and keep the answer if it is legal.

The easier problem has no capacities, and lets a job repeat as early as it likes. There, doing a job later
never costs more. So some best plan holds its next event as close to the earliest due date as the jobs in it
allow, and among jobs that suit the same opportunities, those due next are the ones that join it. Only their
number has to be searched.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import chain, product
from typing import NamedTuple

from reachbay.core.lifecycle.planning.period import Allowance, Choice, Demand, Period, Solution, by_aircraft
from reachbay.core.lifecycle.schedule.timetable import SLACK

_MOST_EFFORT = 40_000
"""For one aircraft and period, as an ``Allowance`` counts it."""

Due = tuple[int, int]
"""A due date, and the index of its demand."""
Queue = tuple[Due, ...]
"""Open demands that suit the same opportunities, in order."""
State = tuple[Queue, ...]
Joining = tuple[int, float, Queue]
"""How many of a queue join an event, their regret, and what is left of the queue."""


class Event(NamedTuple):
    opportunity: int
    demands: list[int]


def search(period: Period, allowance: Allowance) -> Solution | None:
    """The optimum, or None if this method cannot give it with the effort that is allowed."""
    events: list[Event] = []
    for demands in by_aircraft(period):
        found = _Search(period, demands).best_events(allowance)
        if found is None or _repeats_too_early(period, found):
            return None
        events += found
    for sites in _cheapest_sites(period):
        choices = _placed(period, events, sites)
        if choices is not None:
            return Solution(choices)
    return None


class _Search:
    """A best-first search (A*) over the vector of one aircraft's due dates.

    Costs are counted as regret: the excess over doing each job alone and as late as possible. A state still
    needs at least as many events as its most frequent job.
    """

    def __init__(self, period: Period, demands: Sequence[int]) -> None:
        self._period = period
        queues = defaultdict(list)
        for index in demands:
            demand = period.demands[index]
            queues[demand.limits.access.pattern].append((demand.window.latest, index))
        self._start: State = tuple(tuple(sorted(queue)) for queue in queues.values())
        self._examples = [period.demands[queue[0][1]] for queue in self._start]
        self._first = min(period.demands[index].window.earliest for index in demands)
        self._openings: dict[int, list[tuple[int, set[int]]]] = {}
        self._price_alone: dict[Due, float] = {}
        self._events_alone: dict[Due, int] = {}
        for index in demands:
            self._plan_alone(index)

    def _plan_alone(self, index: int) -> None:
        demand = self._period.demands[index]
        for due in sorted(
            {window.latest for window in (demand.window, *demand.repeats.values())}, reverse=True
        ):
            after = demand.repeats[due].latest if due in demand.repeats else -1
            self._price_alone[due, index] = demand.price(due) + self._price_alone.get((after, index), 0)
            self._events_alone[due, index] = 1 + self._events_alone.get((after, index), 0)

    def best_events(self, allowance: Allowance) -> list[Event] | None:
        event_cost, events_alone = self._period.event_cost, self._events_alone.__getitem__
        best: dict[State, tuple[float, State, int, Sequence[int]]] = {self._start: (0.0, (), 0, ())}
        waiting, least_left = [(0.0, 0.0, self._start)], max(allowance.left - _MOST_EFFORT, 0)
        step = 0.5 + len(self._start) / 5 + sum(map(len, self._start)) / 40
        while waiting:
            _, spent, state = heappop(waiting)
            if not any(state):
                return self._traced(best, state)
            if spent > best[state][0]:
                continue
            for opportunity, joinings in self._next_events(
                state, min(queue[0][0] for queue in state if queue)
            ):
                allowance.left -= step
                if allowance.left < least_left:
                    return None
                counts, regrets, rest = zip(*joinings, strict=True)
                known, cost = best.get(rest), spent + event_cost + sum(regrets)
                if known is None or cost < known[0] - SLACK:
                    best[rest] = cost, state, opportunity, counts
                    events_left = max(map(events_alone, chain(*rest)), default=0)
                    heappush(waiting, (cost + event_cost * events_left, cost, rest))
        return None

    def _traced(
        self, best: dict[State, tuple[float, State, int, Sequence[int]]], state: State
    ) -> list[Event]:
        events: dict[int, list[int]] = defaultdict(list)
        while state != self._start:
            _, state, opportunity, counts = best[state]
            for queue, count in zip(state, counts, strict=True):
                events[opportunity] += [index for _, index in queue[:count]]
        return [Event(*event) for event in sorted(events.items())]

    def _next_events(self, state: State, due: int) -> Iterator[tuple[int, Sequence[Joining]]]:
        if due not in self._openings:
            self._openings[due] = self._openings_up_to(due)
        for opportunity, suited in self._openings[due]:
            options = [
                self._joinings(queue, opportunity) if queue and number in suited else [(0, 0.0, queue)]
                for number, queue in enumerate(state)
            ]
            for joinings in product(*options):
                yield opportunity, joinings

    def _openings_up_to(self, due: int) -> list[tuple[int, set[int]]]:
        """The opportunities that no later one can stand in for, and the queues that each suits."""
        found: list[tuple[int, set[int]]] = []
        for opportunity in range(due, self._first - 1, -1):
            suited = {number for number, demand in enumerate(self._examples) if demand.sites(opportunity)}
            if suited and not any(suited <= later for _, later in found):
                found.append((opportunity, suited))
            if len(suited) == len(self._examples):
                break
        return found

    def _joinings(self, queue: Queue, now: int) -> Iterator[Joining]:
        """The sensible ways for a queue to join an event."""
        if queue[0][0] > now:
            yield 0, 0.0, queue
        regret = before_this_date = 0.0
        again: list[Due] = []
        for joined, (due, index) in enumerate(queue, start=1):
            demand = self._period.demands[index]
            repeat = demand.repeats.get(now)
            if now < demand.window.earliest or (repeat and repeat.latest <= due):
                return
            regret += demand.price(now) - self._price_alone[due, index]
            if repeat:
                again.append((repeat.latest, index))
                regret += self._price_alone[again[-1]]
            if joined < len(queue) and queue[joined][0] == due:
                continue
            if not again and regret - before_this_date > self._period.event_cost + SLACK:
                return  # the jobs due on this date are worth an event of their own
            yield joined, regret, tuple(sorted([*again, *queue[joined:]])) if again else queue[joined:]
            if again and joined < len(queue) and min(again)[0] <= queue[joined][0]:
                return  # a repeat brings another event in time for all the others
            before_this_date = regret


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
    """Sets of sites whose fixed cost no plan can beat: the free and the needed ones, and at most one more."""

    def capable(demand: Demand) -> set[int]:
        return {index for index, site in enumerate(period.sites) if demand.limits.job.work in site.work}

    costs = {index: site.cost for index, site in enumerate(period.sites) if site.cost}
    needs = [capable(demand) for demand in period.demands] if costs else []
    certain = {index for index in range(len(period.sites)) if index not in costs or {index} in needs}
    unmet = next((sites for sites in needs if not sites & certain), None)
    if not unmet:
        return [sorted(certain)]
    least = min(costs[index] for index in unmet)
    return [sorted({index, *certain}) for index in sorted(unmet) if costs[index] == least]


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

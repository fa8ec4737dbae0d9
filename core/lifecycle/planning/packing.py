"""The quick way to a plan that keeps every limit, for periods that are too full or too large to prove.

Jobs are taken in order of due date, and each goes where it adds least. Its whole window is open to it, so
work for which its period has no room is pulled forward into earlier ones.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from reachbay.core.lifecycle.planning.bookings import NOWHERE, Bookings
from reachbay.core.lifecycle.planning.problem import Execution
from reachbay.core.lifecycle.planning.windows import Standing
from reachbay.core.running import Stop, check


class Packed(NamedTuple):
    """The work that was placed and the bookings with it. If a job is ``stuck``, the packing ended there."""

    executions: list[Execution]
    bookings: Bookings
    stuck: Standing | None = None


class _Waiting(NamedTuple):
    """In the order of packing: of jobs due together, those with the least choice and the largest first."""

    rank: float
    due: int
    aircraft: int
    lateness: int
    smallness: float
    job: int
    standing: Standing


def pack(
    standings: Iterable[Standing],
    bookings: Bookings,
    end: int,
    stop: Stop,
    rank: Callable[[Standing], float] = lambda _: 0,
) -> Packed:
    """All that falls due before the opportunity ``end``. Jobs of lower ``rank`` are wholly placed first."""

    def queued(standing: Standing) -> _Waiting:
        aircraft, job, limits, _, (earliest, due) = standing
        return _Waiting(rank(standing), due, aircraft, -earliest, -limits.man_hours(due), job, standing)

    packed = Packed([], bookings.copy())
    capacity = max((site.man_hours for site in bookings.problem.sites), default=0)
    sunk: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    waiting = [queued(standing) for standing in standings if standing.window.latest < end]
    heapify(waiting)
    while waiting:
        check(stop)
        together = [heappop(waiting)]
        while waiting and waiting[0][:3] == together[0][:3]:
            together.append(heappop(waiting))
        sizes = [-entry.smallness for entry in together]
        wastes = [e.standing.limits.cost(-e.smallness) / e.standing.limits.days for e in together]
        load, waste_of_all = sum(sizes), sum(wastes)
        for (_, due, aircraft, *_, standing), man_hours, waste in zip(together, sizes, wastes, strict=True):
            # An event that this job opens serves the others that are due with it, as far as they fit.
            at_stake = max(waste, waste_of_all * capacity / max(load, capacity, 1e-9))
            days, suitable = standing.limits.logbook.clocks[2], standing.limits.access.sites
            place = packed.bookings.cheapest(
                aircraft, *standing.window, suitable, man_hours, days, at_stake, sunk[aircraft]
            )
            if place == NOWHERE:
                return packed._replace(stuck=standing)
            packed.bookings.book(aircraft, *place, man_hours)
            sunk[aircraft][place[0]] += waste * (days[due] - days[place[0]])
            load, waste_of_all = load - man_hours, waste_of_all - waste
            execution, following = standing.done(*place, man_hours)
            packed.executions.append(execution)
            if following.window.latest < end:
                heappush(waiting, queued(following))
    return packed

"""The events of a plan so far, and the cheapest place for one more piece of work."""

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from typing import Self

from reachbay.core.lifecycle.planning.problem import Execution, PlanningProblem
from reachbay.core.lifecycle.schedule.timetable import SLACK

NOWHERE = -1, -1


class Bookings:
    """By opportunity: the site that each aircraft visits, and each site's man-hours and visitors."""

    def __init__(self, problem: PlanningProblem, executions: Iterable[Execution] = ()) -> None:
        count = len(problem.days)
        self.problem = problem
        self._periods: list[int] = (problem.days // problem.period).tolist()
        self._visits = [bytearray(count) for _ in problem.fleet]
        self._whereabouts = [bytearray(count) for _ in problem.fleet]
        self.room = [[site.man_hours + SLACK] * count for site in problem.sites]
        self.visitors = [bytearray(count) for _ in problem.sites]
        self._paid: set[tuple[int, int]] = set()
        for done in executions:
            self.book(done.aircraft, done.opportunity, done.site, done.man_hours)

    def copy(self) -> Self:
        twin = copy(self)
        twin._visits, twin._whereabouts, twin.visitors = (
            [row.copy() for row in rows] for rows in (self._visits, self._whereabouts, self.visitors)
        )
        twin.room, twin._paid = [row.copy() for row in self.room], self._paid.copy()
        return twin

    @property
    def fixed_cost(self) -> float:
        """Of all events, and of each site for each period of use."""
        events = sum(visits.count(1) for visits in self._visits)
        return events * self.problem.event_cost + sum(self.problem.sites[site].cost for _, site in self._paid)

    def site_of(self, aircraft: int, opportunity: int) -> int | None:
        return self._whereabouts[aircraft][opportunity] if self._visits[aircraft][opportunity] else None

    def book(self, aircraft: int, opportunity: int, site: int, man_hours: float) -> None:
        self.room[site][opportunity] -= man_hours
        if not self._visits[aircraft][opportunity]:
            self._visits[aircraft][opportunity] = 1
            self._whereabouts[aircraft][opportunity] = site
            self.visitors[site][opportunity] += 1
            self._paid.add((self._periods[opportunity], site))

    def cheapest(
        self,
        aircraft: int,
        earliest: int,
        latest: int,
        suitable: Sequence[Sequence[int]],
        man_hours: float,
        clock: Sequence[float],
        waste: float,
        sunk: Mapping[int, float] | None = None,
    ) -> tuple[int, int]:
        """The opportunity and the site that add least, or NOWHERE: an event that has room, or a new one.

        Each unit of ``clock`` before the latest opportunity costs ``waste``. An event is also charged what
        others have ``sunk`` by joining it early, so that many small jobs open one together in the end.
        """
        visits, whereabouts, room = self._visits[aircraft], self._whereabouts[aircraft], self.room
        joined = visits.rfind(1, earliest, latest + 1) if latest >= 0 else -1
        while joined >= 0 and not (
            whereabouts[joined] in suitable[joined] and man_hours <= room[whereabouts[joined]][joined]
        ):
            joined = visits.rfind(1, earliest, joined)
        best, least, event_cost = NOWHERE, math.inf, self.problem.event_cost
        if joined >= 0:
            best, least = (joined, whereabouts[joined]), waste * (clock[latest] - clock[joined])
            if sunk:
                least += sunk.get(joined, 0)
            if least <= event_cost:
                return best
            earliest = joined + 1
        for opportunity in range(latest, earliest - 1, -1):
            cost = event_cost + waste * (clock[latest] - clock[opportunity])
            if cost >= least:
                break
            for index in () if visits[opportunity] else suitable[opportunity]:
                site = self.problem.sites[index]
                rent = site.cost if site.cost and (self._periods[opportunity], index) not in self._paid else 0
                if (
                    cost + rent < least
                    and man_hours <= room[index][opportunity]
                    and self.visitors[index][opportunity] < site.slots
                ):
                    best, least = (opportunity, index), cost + rent
        return best

"""Fits predicted failures into a finished plan of one aircraft's tasks, within capacity.

This is far quicker than planning both together, and lets many lives share one plan of the tasks.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reachbay.core.lifecycle.planning.problem import Execution, PlanningProblem
from reachbay.core.lifecycle.planning.windows import Access, Logbook
from reachbay.core.lifecycle.schedule import SLACK


class Repair(NamedTuple):
    """A predicted failure, with its window and the life that each flight hour of earliness wastes."""

    earliest: int
    latest: int
    access: Access
    man_hours: float
    waste_per_hour: float


class Bookings:
    """A plan's events, by opportunity: their site (−1 for none) and their man-hours."""

    def __init__(self, logbook: Logbook, executions: Iterable[Execution]) -> None:
        self._problem: PlanningProblem = logbook.problem
        self._hours = logbook.clocks[0]
        self._periods: list[int] = (self._problem.days // self._problem.period).tolist()
        self._sites = [-1] * len(self._periods)
        self._loads = [0.0] * len(self._periods)
        for execution in executions:
            self._sites[execution.opportunity] = execution.site
            self._loads[execution.opportunity] += execution.man_hours
        self._paid = {
            (period, site) for period, site in zip(self._periods, self._sites, strict=True) if site >= 0
        }

    def with_repairs(self, repairs: Sequence[Repair]) -> tuple[list[int], list[int]]:
        """The opportunity and the site that each repair gets, in turn, or −1 if there is no room for it.

        Each takes the place that adds least: an event that is planned already, or a new one.
        """
        sites, loads, paid, hours = self._sites.copy(), self._loads.copy(), self._paid.copy(), self._hours
        room = [site.man_hours + SLACK for site in self._problem.sites]
        rent = [site.cost for site in self._problem.sites]
        event_cost, periods = self._problem.event_cost, self._periods
        opportunities, places = [], []
        for earliest, latest, (suitable, _, _), man_hours, waste_per_hour in repairs:
            least, best, best_site = math.inf, -1, -1
            for opportunity in range(latest, earliest - 1, -1):
                waste = waste_per_hour * (hours[latest] - hours[opportunity])
                if waste >= least:
                    break
                site = sites[opportunity]
                if site >= 0:
                    if site in suitable[opportunity] and loads[opportunity] + man_hours <= room[site]:
                        best, best_site = opportunity, site
                        break
                elif waste + event_cost < least:
                    for site in suitable[opportunity]:
                        cost = (
                            waste + event_cost + (0 if (periods[opportunity], site) in paid else rent[site])
                        )
                        if cost < least and man_hours <= room[site]:
                            least, best, best_site = cost, opportunity, site
            if best >= 0:
                sites[best] = best_site
                loads[best] += man_hours
                paid.add((periods[best], best_site))
            opportunities.append(best)
            places.append(best_site)
        return opportunities, places

"""A period as a mixed-integer linear program, which holds every limit."""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from reachbay.core.lifecycle.planning.period import Allowance, Choice, Demand, Period, Solution

_MOST_NODES = 50
_MOST_RELAXED, _MOST_WHOLE, _MOST_FOR_ANY = 1200, 120, 4000
"""The choices in the largest period that is tried with fractions, for its optimum, and for any plan."""

Terms = Iterable[tuple[int, float]]
Visit = tuple[int, int, int]
"""An aircraft, an opportunity and a site."""


class _Program:
    """Binary variables and linear constraints, gathered for SciPy."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self._entries: list[tuple[int, int, float]] = []
        self._bounds: list[tuple[float, float]] = []

    def variable(self, cost: float) -> int:
        self.costs.append(cost)
        return len(self.costs) - 1

    def require(self, terms: Terms, low: float = -math.inf, high: float = math.inf) -> None:
        row = len(self._bounds)
        self._entries += [(row, variable, weight) for variable, weight in terms]
        self._bounds.append((low, high))

    def solve(self, whole: bool, cheapest: bool = True) -> tuple[set[int], bool] | None:
        """The variables that are 1, and whether that is proven best; None if no solution was found.

        Unless they must be ``whole``, fractions are allowed while solving, which is far quicker.
        """
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csc_array

        if not self._entries:
            return None
        rows, columns, weights = zip(*self._entries, strict=True)
        matrix = csc_array((weights, (rows, columns)), shape=(len(self._bounds), len(self.costs)))
        found = milp(
            np.array(self.costs) * cheapest,
            constraints=LinearConstraint(matrix, *np.array(self._bounds).T),
            integrality=np.full(len(self.costs), int(whole)),
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0, "node_limit": _MOST_NODES, "presolve": whole},
        )
        if found.x is None or np.abs(found.x - found.x.round()).max() > 1e-6:
            return None
        return set(np.flatnonzero(found.x > 0.5).tolist()), cheapest and found.success


def solve_program(period: Period, allowance: Allowance) -> Solution | None:
    """The optimum, if it is quick to find: the period is small, or its best plan with fractions has none."""
    size = _size(period)
    if size > _MOST_RELAXED or not allowance.take(300 + 4 * size):
        return None
    program, choices = _formulated(period)
    solved = program.solve(whole=False)
    if solved is None and size <= _MOST_WHOLE and allowance.take(4000):
        solved = program.solve(whole=True)
    return _solution(solved, choices)


def whole_solution(period: Period, cheapest: bool) -> Solution | None:
    """With no regard to an allowance. Any plan will do unless the ``cheapest`` is asked for."""
    if _size(period) > _MOST_FOR_ANY:
        return None
    program, choices = _formulated(period)
    return _solution(program.solve(whole=True, cheapest=cheapest), choices)


def _size(period: Period) -> int:
    return len(period.sites) * sum(
        _last_chance(demand) + 1 - demand.window.earliest for demand in period.demands
    )


def _formulated(period: Period) -> tuple[_Program, dict[int, Choice]]:
    program = _Program()
    choices: dict[int, Choice] = {}
    work: dict[Visit, list[tuple[int, float]]] = defaultdict(list)
    for index, demand in enumerate(period.demands):
        options = defaultdict(list)
        for opportunity in range(demand.window.earliest, _last_chance(demand) + 1):
            for site in demand.sites(opportunity):
                variable = program.variable(demand.price(opportunity))
                choices[variable] = Choice(opportunity, index, site)
                options[opportunity].append(variable)
                work[demand.aircraft, opportunity, site].append((variable, demand.man_hours))
        _require_intervals(program, demand, options)
    _require_capacities(program, period, work)
    return program, choices


def _solution(solved: tuple[set[int], bool] | None, choices: dict[int, Choice]) -> Solution | None:
    if solved is None:
        return None
    chosen, proven = solved
    return Solution([choice for variable, choice in choices.items() if variable in chosen], proven)


def _last_chance(demand: Demand) -> int:
    return max(window.latest for window in (demand.window, *demand.repeats.values()))


def _require_intervals(program: _Program, demand: Demand, options: dict[int, list[int]]) -> None:
    """No gap between executions is too long or too short, and exactly one of them is the last."""

    def within(first: int, last: int) -> Terms:
        return [(variable, 1.0) for at in range(first, last + 1) for variable in options.get(at, ())]

    program.require(within(demand.window.earliest + len(demand.repeats), _last_chance(demand)), 1, 1)
    if demand.repeats:
        program.require(within(*demand.window), low=1)
    for opportunity, repeat in demand.repeats.items():
        program.require(within(opportunity + 1, repeat.latest), low=1)
        program.require(within(opportunity, repeat.earliest - 1), high=1)


def _require_capacities(
    program: _Program, period: Period, work: dict[Visit, list[tuple[int, float]]]
) -> None:
    """Work needs an event, and an event its site. An aircraft is at one site at a time."""
    used = [program.variable(site.cost) for site in period.sites]
    whereabouts: dict[tuple[int, int], list[int]] = defaultdict(list)
    visits: dict[tuple[int, int], list[tuple[int, list[tuple[int, float]]]]] = defaultdict(list)
    for (aircraft, opportunity, site), jobs in work.items():
        event = program.variable(period.event_cost)
        whereabouts[aircraft, opportunity].append(event)
        visits[opportunity, site].append((event, jobs))
        for variable, _ in jobs:
            program.require([(variable, 1), (event, -1)], high=0)
        if period.sites[site].cost:
            program.require([(event, 1), (used[site], -1)], high=0)
        if sum(man_hours for _, man_hours in jobs) > period.sites[site].man_hours:
            program.require([*jobs, (event, -period.sites[site].man_hours)], high=0)
    for events in whereabouts.values():
        if len(events) > 1:
            program.require([(event, 1) for event in events], high=1)
    for (_, site), visitors in visits.items():
        if len(visitors) > 1:
            program.require([(event, 1) for event, _ in visitors], high=period.sites[site].slots)
            program.require([job for _, jobs in visitors for job in jobs], high=period.sites[site].man_hours)

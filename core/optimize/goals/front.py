"""The layouts that the removal planner has judged, and which of them is best for each goal."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from reachbay.core.access.allocation import failure_shares
from reachbay.core.access.assessment import system_score
from reachbay.core.access.removal.survey import PlannedRepair, planned_repair
from reachbay.core.model.optimizer import Goal
from reachbay.core.model.project import Project
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Limits
from reachbay.core.running import Stop, Stopped

_EVALUATIONS_PER_PLAN = 1_500
"""What planning one component's removal counts as. Assumed, so that both take about as long."""
_FEWEST_PLANS = 60
"""What even the smallest limit on evaluations would pay for."""
ONE_REMOVAL = 0.3
"""Roughly what one removal adds to the logarithm of a component's time."""
_EACH_REMOVAL = 0.002
"""Beyond a few removals the time rises no more, but one fewer is still a step towards mending."""
_DIGITS = 9


class Candidate(NamedTuple):
    """Figures are rounded, so that those which differ only by floating-point noise are equal."""

    layout: Placement
    project: Project
    score: float
    repair: PlannedRepair
    shut_in: int
    """How many components have lost the way out that they had at the start."""
    minutes: float
    """The planned repair time, over the components that have a way out."""
    delay: float
    """The logarithm of the factor by which repair is slower than at the start."""

    @property
    def slowness(self) -> tuple[int, int, float]:
        return self.shut_in, len(self.repair.no_way_out), self.minutes

    @property
    def balanced(self) -> bool:
        return not self.shut_in and self.delay <= 0

    def rank(self, goal: Goal) -> tuple[float, ...]:
        """The least is the best."""
        if goal == "repair":
            return *self.slowness, -self.score
        excess = (self.shut_in, max(self.delay, 0)) if goal == "balanced" else ()
        return *excess, -self.score, *self.slowness


def planning_cost(problem: LayoutProblem) -> int:
    """In evaluations."""
    return _EVALUATIONS_PER_PLAN * problem.count


class Front:
    def __init__(self, problem: LayoutProblem, at_start: PlannedRepair | None, evaluations: float) -> None:
        """Without ``at_start``, the first candidate stands for it. ``evaluations`` is the limit."""
        project = problem.project
        self._problem, self._at_start = problem, at_start
        self._shares = dict(
            zip((c.id for c in project.components), failure_shares(project).tolist(), strict=True)
        )
        self._cost = min(planning_cost(problem), evaluations / _FEWEST_PLANS)
        self._known: dict[bytes, Candidate] = {}

    @property
    def candidates(self) -> list[Candidate]:
        return list(self._known.values())

    def best(self, goal: Goal) -> Candidate:
        """Of equals, the one that was judged first."""
        return min(self._known.values(), key=lambda candidate: candidate.rank(goal))

    def most_promising(self, goal: Goal, penalty: float, since: int = 0) -> Candidate:
        """Of the candidates from ``since`` on, and of equals the latest.

        One that is too slow for the goal may be worth mending: a factor of e in time costs it ``penalty``.
        """
        latest_first = self.candidates[since:][::-1]
        if goal == "score":
            return min(latest_first, key=lambda candidate: candidate.rank(goal))
        allowed = self.best(goal).delay if goal == "repair" else 0.0

        def excess(candidate: Candidate) -> float:
            slower = max(candidate.delay - allowed, 0) + ONE_REMOVAL * candidate.shut_in
            return slower and slower + _EACH_REMOVAL * candidate.repair.removals

        return min(latest_first, key=lambda c: (penalty * excess(c) - c.score, c.delay))

    def score(self, layout: Placement) -> float:
        return round(system_score(self._problem.posed(layout)), _DIGITS)

    def judge(self, layout: Placement, limits: Limits, give_up: Stop | None = None) -> Candidate | None:
        """By the planner's quick form, whose times the full form can only shorten. None if time ran out."""
        if _key(layout) not in self._known:
            limits.spent += int(min(self._cost, max(limits.evaluations - limits.spent, 0)))
            try:
                repair = planned_repair(
                    self._problem.posed(layout), give_up or limits.interrupted, quick=True
                )
            except Stopped:
                return None
            self.add(layout, repair)
        return self._known[_key(layout)]

    def add(self, layout: Placement, repair: PlannedRepair) -> None:
        self._at_start = start = self._at_start or repair
        common = [key for key in start.times if key in repair.times]
        before, after = (self._mean(times.times, common) for times in (start, repair))
        self._known[_key(layout)] = Candidate(
            layout,
            self._problem.posed(layout),
            self.score(layout),
            repair,
            shut_in=len(start.times) - len(common),
            minutes=round(self._mean(repair.times, list(repair.times)), _DIGITS),
            delay=round(math.log(after / before), 12) if before else 0.0,
        )

    def _mean(self, times: Mapping[str, float], keys: list[str]) -> float:
        return math.fsum(self._shares[key] * times[key] for key in keys)


def _key(layout: Placement) -> bytes:
    return layout.steps.tobytes() + layout.turns.tobytes()

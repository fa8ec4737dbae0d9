"""A cheap stand-in for the planned repair time, which the solvers can weigh against the score.

It is Procedure III's time with the published corridors in place of the planner's routes, weighted by failure
rate. A free corridor means a free way out; a blocked one often, but not always, means a removal.
"""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from reachbay.core.access.allocation import failure_shares
from reachbay.core.access.assessment import method_of
from reachbay.core.access.bands import Bands, up_to
from reachbay.core.access.criteria.blockers import (
    Blockage,
    Corridors,
    passage_limits,
    passages,
)
from reachbay.core.access.criteria.fit import STRAIGHT, fit
from reachbay.core.access.measures import measure_assessed, openings_in_use
from reachbay.core.access.procedure3 import INTERNAL_ACCESS, PROCEDURE3, decades_per_point
from reachbay.core.access.scoring.boxes import Array, Boxes
from reachbay.core.access.scoring.criterion import Solitary
from reachbay.core.model.geometry import Floats, Ints, gaps
from reachbay.core.optimize.goals.front import ONE_REMOVAL, Candidate
from reachbay.core.optimize.goals.routes import Routes
from reachbay.core.optimize.problem.objective import Term, objective_of, terms_of
from reachbay.core.optimize.problem.statement import LayoutProblem

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim

_TRUST_IF_TURNED = 0.5
"""A component that must be turned often slips past what stands in its passage."""
_FIRM = 3.0
"""What standing in a route costs: far more than any one step in a score gains."""


class _Passages(Corridors):
    swept = staticmethod(passages)


class _Removals(Blockage):
    """Stands for the logarithm of the time, in twentieths, by the number of blockers.

    With the default steps, Procedure III's time rises by about 0.3 for each of the first three and then no
    more. This curve is smoother, since the planner may need fewer than the corridor holds.
    """

    label, usual_step = "Removals", 4
    bands = Bands(tuple(up_to(count, -rise) for count, rise in enumerate((0, 6, 11, 15, 18, 20))), -21)


class _RemovalsIfTurned(_Removals):
    """The planner turns what does not pass straight, so that too gains from a free passage."""

    tracker = _Passages


class _Clear(Solitary):
    """Whether a component, or with ``sweeping`` its passage, is clear of some fixed boxes."""

    label, bands = "Clear of fixed boxes", Bands((up_to(0, 1),), 0)

    def __init__(self, low: Ints, high: Ints, sweeping: bool) -> None:
        self._low, self._high, self.sees_opening = low, high, sweeping

    def measure(self, boxes: Boxes) -> Array:
        zone = passages(boxes)[:2] if self.sees_opening else (boxes.low, boxes.high)
        start, end = (corner.reshape(3, -1).T for corner in zone)
        near = gaps(start.min(axis=0)[None], end.max(axis=0)[None], self._low, self._high)[0] < 0
        inside = (gaps(start, end, self._low[near], self._high[near]) < 0).any(axis=1)
        return np.asarray(inside.reshape(boxes.low.shape[1:]), np.int8)

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        starts, ends = [model.low[index]], [model.high[index]]
        if self.sees_opening:
            sizes = model.sizes[:, index]
            first, last = passage_limits(boxes.posed(np.full(sizes.shape[1], index), 0 * sizes, sizes))
            starts.append([model.by_turn(index, limit // model.unit) for limit in first])
            ends.append([model.by_turn(index, limit // model.unit) for limit in last])

        def clear(low: list[int], high: list[int]) -> "Claim":
            beyond = ([start[a] - model.in_units(high[a]) for start in starts] for a in range(3))
            short = ([-end[a] + low[a] // model.unit for end in ends] for a in range(3))
            return model.any_of(model.not_negative(*spans) for spans in (*beyond, *short))

        return [model.all_of(map(clear, self._low.tolist(), self._high.tolist()))]


class Steering:
    """A ``pressure`` of 1 gives a tenth of the method's scale for each factor of e in repair time."""

    def __init__(self, problem: LayoutProblem) -> None:
        project, sizes = problem.project, problem.freedom.size
        self._problem, method = problem, method_of(project)
        self.score_unit = float(method.worths(project).sum()) * method.scale[1] / 10
        views = [Boxes.installed(project, opening).widened() for opening in openings_in_use(project)]
        askew = np.array([fit(view.posed(view.index, 0 * sizes, sizes)) != STRAIGHT for view in views])
        self._trust = np.where(askew.all(axis=(0, 2)), _TRUST_IF_TURNED, 1.0)
        self._removals = _RemovalsIfTurned() if askew.any() else _Removals()

    def stakes(self, near: Candidate) -> Floats:
        """For each component: the points, at a pressure of 1, that a factor of e in its time is worth."""
        project, times = near.project, near.repair.times
        longest = max(times.values(), default=1.0)
        minutes = failure_shares(project) * [
            times.get(component.id, longest) for component in project.components
        ]
        return np.asarray(self.score_unit * len(minutes) * minutes / minutes.sum())

    def problem(self, pressure: float, near: Candidate) -> LayoutProblem:
        """Under an infinite pressure the score does not count."""
        scoring = pressure < math.inf
        return self._with(self._terms(self.stakes(near) * (pressure if scoring else 1)), scoring)

    def taught(self, pressure: float, candidate: Candidate) -> LayoutProblem:
        """Components that come out more easily than their corridors say stay put, with clear routes."""
        routes, held, terms = Routes(candidate), np.zeros(self._problem.count, bool), []
        stakes, scores = (
            pressure * self.stakes(candidate),
            PROCEDURE3.score(measure_assessed(candidate.project)),
        )
        for index, (plan, blockers) in enumerate(
            zip(candidate.repair.plans.values(), scores.blockers, strict=True)
        ):
            if plan.removable and len(plan.removed_first) < len(blockers):
                low, high, movers = routes.of(index)
                worth = np.where(np.isin(np.arange(len(held)), movers), 0, _FIRM * self.score_unit)
                terms.append(Term(_Clear(low, high, sweeping=False), _Clear.bands, worth, firm=True))
                held[index] = True
        terms += [replace(term, firm=True) for term in self._terms(stakes * ~held)]
        problem = self._with(terms, scoring=True)
        return replace(problem, freedom=problem.freedom.holding(candidate.layout, held))

    def _terms(self, stakes: Floats) -> list[Term]:
        """The published rule does not see keep-out boxes, but they can shut a component in."""
        access = math.log(10) * decades_per_point(INTERNAL_ACCESS)
        terms = [
            Term(INTERNAL_ACCESS, INTERNAL_ACCESS.bands, access * stakes),
            Term(self._removals, self._removals.bands, self._trust * stakes / 20),
        ]
        if self._problem.project.space.keep_outs:
            terms.append(
                Term(_Clear(*self._problem.keep_outs, sweeping=True), _Clear.bands, 2 * ONE_REMOVAL * stakes)
            )
        return terms

    def _with(self, terms: list[Term], scoring: bool) -> LayoutProblem:
        problem = self._problem
        terms = [*terms_of(problem.project) * scoring, *(term for term in terms if term.worth.any())]
        return replace(problem, objective=objective_of(problem.project, problem.freedom.size, terms))

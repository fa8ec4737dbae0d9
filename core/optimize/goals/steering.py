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
from reachbay.core.access.criteria.blockers import Corridors, HandbookPackaging, Steps, passages
from reachbay.core.access.criteria.fit import STRAIGHT, fit
from reachbay.core.access.measures import measure, openings_in_use
from reachbay.core.access.procedure3 import INTERNAL_ACCESS, decades_per_point, times_with
from reachbay.core.access.scoring.boxes import Array, Boxes, of_project
from reachbay.core.access.scoring.criterion import Question, Solitary
from reachbay.core.model.geometry import Floats, Ints, corners, gaps
from reachbay.core.model.project import Project
from reachbay.core.optimize.problem.objective import Term, objective_of
from reachbay.core.optimize.problem.statement import LayoutProblem

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim

ONE_REMOVAL = 0.3
"""Roughly what one removal adds to the logarithm of a component's time."""


class _Passages(Corridors):
    swept = staticmethod(passages)


class _TurningPackaging(HandbookPackaging):
    """The planner turns what does not pass straight, so that too gains from a free passage."""

    tracker = _Passages


class _TurningSteps(Steps):
    tracker = _Passages


@of_project
def _keep_outs(project: Project) -> tuple[Ints, Ints]:
    return corners(project.space.keep_outs)


class _BehindKeepOut(Solitary):
    """The published rule does not see keep-out boxes, but they can shut a component in."""

    label, bands = "Behind a keep-out box", Bands((up_to(0, 1),), 0)

    def measure(self, boxes: Boxes) -> Array:
        start, end = (corner.reshape(3, -1).T for corner in passages(boxes)[:2])
        low, high = _keep_outs(boxes)
        near = gaps(start.min(axis=0)[None], end.max(axis=0)[None], low, high)[0] < 0
        behind = (gaps(start, end, low[near], high[near]) < 0).any(axis=1)
        return np.asarray(behind.reshape(boxes.low.shape[1:]), np.int8)

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        """A passage reaches from its component at least to ``first`` and ``last``."""
        sizes = model.sizes[:, index]
        turns = np.full(sizes.shape[1], index)
        first = passages(boxes.posed(turns, boxes.space - sizes, boxes.space + 0 * sizes))[0] // model.unit
        last = passages(boxes.posed(turns, 0 * sizes, sizes))[1] // model.unit

        def clear(low: list[int], high: list[int]) -> "Claim":
            ways = []
            for axis in range(3):
                starts = model.low[index][axis], model.by_turn(index, first[axis])
                ends = model.high[index][axis], model.by_turn(index, last[axis])
                ways.append(model.not_negative(*(start - model.in_units(high[axis]) for start in starts)))
                ways.append(model.not_negative(*(-end + low[axis] // model.unit for end in ends)))
            return model.any_of(ways)

        return [model.all_of(map(clear, *(corner.tolist() for corner in _keep_outs(boxes))))]


class Steering:
    """A ``pressure`` of 1 gives a tenth of the method's scale for each factor of e in repair time."""

    def __init__(self, problem: LayoutProblem, legal: Project) -> None:
        self._problem, count, method = problem, problem.count, method_of(legal)
        self.score_unit = float(method.worths(legal).sum()) * method.scale[1] / 10
        minutes = failure_shares(legal) * times_with(
            measure(legal, legal.opening), np.zeros((count, count), bool)
        )
        self.stakes: Floats = self.score_unit * count * minutes / minutes.sum()
        """For each component: the points, at a pressure of 1, that a factor of e in its time is worth."""
        sizes = problem.freedom.size
        views = (Boxes.installed(legal, opening).widened() for opening in openings_in_use(legal))
        turning = any((fit(view.posed(view.index, 0 * sizes, sizes)) != STRAIGHT).any() for view in views)
        blockage = (_TurningPackaging(), _TurningSteps()) if turning else (HandbookPackaging(), Steps())
        self._questions: tuple[Question, ...] = (INTERNAL_ACCESS, *blockage)

    def problem(self, pressure: float) -> LayoutProblem:
        problem, stakes = self._problem, pressure * self.stakes
        terms = [Term(q, q.bands, math.log(10) * decades_per_point(q) * stakes) for q in self._questions]
        if problem.project.space.keep_outs:
            terms.append(Term(_BehindKeepOut(), _BehindKeepOut.bands, 2 * ONE_REMOVAL * stakes))
        return replace(problem, objective=objective_of(problem.project, problem.freedom.size, terms))

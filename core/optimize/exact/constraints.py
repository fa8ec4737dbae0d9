"""The legal layouts as a CP-SAT model: a variable for each step and turn, and the rules between boxes."""

from collections.abc import Iterator

import numpy as np
from ortools.sat.python import cp_model

from reachbay.core.access.scoring.box_model import BoxModel, Claim, Span
from reachbay.core.model.geometry import Ints, gaps
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.statement import LayoutProblem


class LegalLayouts:
    """The model's unit is the greatest that all lengths are multiples of."""

    def __init__(self, problem: LayoutProblem) -> None:
        self.problem, freedom, objective = problem, problem.freedom, problem.objective
        holes = [part.boxes.hole for part in (objective, *objective.rivals)]
        lengths = (freedom.step, freedom.base, freedom.size, objective.boxes.space, holes)
        unit = int(np.gcd.reduce(np.concatenate([np.ravel(part) for part in lengths])))
        self.model = model = BoxModel(unit, freedom.size, freedom.turn_counts, freedom.envelopes())
        self._steps = [[Span.of(step) for step in steps] for steps in freedom.start().steps.T.tolist()]
        for group in freedom.groups:
            self._let_move(group)
        every, axes = range(problem.count), range(3)
        model.low = [[self._corner(i, a, freedom.base) for a in axes] for i in every]
        model.high = [[self._corner(i, a, freedom.base + freedom.size) for a in axes] for i in every]

    def rules(self) -> Iterator[tuple[tuple[int, ...], Claim]]:
        """Each rule that a layout could break: the components it is about, and the claim that it holds."""
        problem, model, (low, high) = self.problem, self.model, self.model.envelopes
        for i, j in np.argwhere(np.triu(gaps(low, high, low, high) < problem.least_gaps, 1)).tolist():
            least = model.in_units(problem.least_gaps[i, j])
            ways = (
                model.not_negative(model.gap(*way) - least) if least else model.before(*way)
                for way in model.sides(i, j)
            )
            yield (i, j), model.any_of(ways)
        for i, box in np.argwhere(gaps(low, high, *problem.keep_outs) < 0).tolist():
            begin, end = (corner[box].tolist() for corner in problem.keep_outs)
            spans = [-model.high[i][a] + begin[a] // model.unit for a in range(3)]
            spans += [model.low[i][a] - model.in_units(end[a]) for a in range(3)]
            yield (i,), model.any_of(map(model.not_negative, spans))

    def hint(self, layout: Placement) -> None:
        for group in self.problem.freedom.groups:
            for span, step in zip(self._steps[group[0]], layout.steps[:, group[0]].tolist(), strict=True):
                if isinstance(span.value, cp_model.IntVar):
                    self.model.cp.add_hint(span.value, step)
        for claims, turn in zip(self.model.turns, layout.turns.tolist(), strict=True):
            if len(claims) > 1:
                self.model.cp.add_hint(claims[turn], True)

    def layout(self, solution: cp_model.CpSolver | cp_model.CpSolverSolutionCallback) -> Placement:
        steps = [[solution.value(span.value) for span in spans] for spans in self._steps]
        turns = [
            [solution.boolean_value(claim) for claim in claims].index(True) for claims in self.model.turns
        ]
        return Placement(np.array(steps).T, np.array(turns))

    def _let_move(self, group: Ints) -> None:
        freedom = self.problem.freedom
        for axis in range(3):
            first, last = freedom.first[axis], freedom.last[axis]
            steps = self.model.variable(
                int(first[group].min(axis=1).max()), int(last[group].max(axis=1).min())
            )
            for index in group.tolist():
                self._steps[index][axis] = steps
                if len(self.model.turns[index]) > 1:
                    self.model.cp.add(steps.value >= self.model.by_turn(index, first[index]).value)
                    self.model.cp.add(steps.value <= self.model.by_turn(index, last[index]).value)

    def _corner(self, index: int, axis: int, at_rest: Ints) -> Span:
        freedom, by_turn = self.problem.freedom, at_rest[axis, index]
        corner = self.model.by_turn(index, by_turn // self.model.unit) + self._steps[index][axis] * (
            freedom.step // self.model.unit
        )
        if len(self.model.turns[index]) == 1:
            return corner
        least, most = (by_turn + freedom.step * steps[axis, index] for steps in (freedom.first, freedom.last))
        named = self.model.variable(int(least.min()) // self.model.unit, int(most.max()) // self.model.unit)
        self.model.cp.add(named.value == corner.value)
        return named

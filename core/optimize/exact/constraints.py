"""The legal layouts as a CP-SAT model: a variable for each step and turn, and the rules between boxes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from ortools.sat.python import cp_model

from reachbay.core.model.geometry import Ints, gaps
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.statement import LayoutProblem

Claim = cp_model.IntVar | bool
"""True only if what it claims holds. A plain bool where the ranges already decide it."""


@dataclass(frozen=True)
class Span:
    """A linear expression and its range, so that most comparisons between far boxes need no variable."""

    value: cp_model.LinearExpr | int
    least: int
    most: int

    @classmethod
    def of(cls, term: Self | int) -> Self:
        return term if not isinstance(term, int) else cls(term, term, term)

    def __add__(self, other: "Span | int") -> "Span":
        other = Span.of(other)
        return Span(self.value + other.value, self.least + other.least, self.most + other.most)

    def __mul__(self, factor: int) -> "Span":
        return Span(self.value * factor, *sorted((self.least * factor, self.most * factor)))

    def __neg__(self) -> "Span":
        return self * -1

    def __sub__(self, other: "Span | int") -> "Span":
        return self + -other


class LegalLayouts:
    """Lengths are in ``unit`` ticks, the greatest that all of them are multiples of."""

    def __init__(self, problem: LayoutProblem) -> None:
        self.problem, self.model = problem, cp_model.CpModel()
        freedom = problem.freedom
        lengths = (freedom.step, freedom.base, freedom.size, problem.space, problem.opening)
        self.unit = int(np.gcd.reduce(np.concatenate([np.ravel(part) for part in lengths])))
        self.turns: list[list[Claim]] = [self._one_of(count) for count in freedom.turn_counts.tolist()]
        self._steps = [[Span.of(step) for step in own] for own in freedom.start().steps.T.tolist()]
        for group in freedom.groups:
            self._let_move(group)
        every, axes = range(problem.count), range(3)
        self.size = [[self.by_turn(i, freedom.size[a, i] // self.unit) for a in axes] for i in every]
        self.low = [[self._corner(i, a, freedom.base) for a in axes] for i in every]
        self.high = [[self._corner(i, a, freedom.base + freedom.size) for a in axes] for i in every]
        self._before: dict[tuple[int, int, int], Claim] = {}

    def variable(self, least: int, most: int) -> Span:
        return Span.of(least) if least == most else Span(self.model.new_int_var(least, most, ""), least, most)

    def by_turn(self, index: int, values: Ints | Sequence[int]) -> Span:
        """The value that goes with a component's turn."""
        own = [int(value) for value in values[: len(self.turns[index])]]
        if min(own) == max(own):
            return Span.of(own[0])
        return Span(cp_model.LinearExpr.weighted_sum(self.turns[index], own), min(own), max(own))

    def not_negative(self, *spans: Span) -> Claim:
        """The claim that each of them is at least 0."""
        if any(span.most < 0 for span in spans):
            return False
        undecided = [span for span in spans if span.least < 0]
        if not undecided:
            return True
        claim = self.model.new_bool_var("")
        for span in undecided:
            self.model.add(span.value >= 0).only_enforce_if(claim)
        if len(undecided) == 1:
            self.model.add(undecided[0].value < 0).only_enforce_if(~claim)
        return claim

    def all_of(self, claims: Iterable[Claim]) -> Claim:
        undecided = [claim for claim in claims if claim is not True]
        if any(claim is False for claim in undecided):
            return False
        if len(undecided) < 2:
            return undecided[0] if undecided else True
        both = self.model.new_bool_var("")
        self.model.add_bool_and(undecided).only_enforce_if(both)
        return both

    def any_of(self, claims: Iterable[Claim]) -> Claim:
        undecided = [claim for claim in claims if claim is not False]
        if any(claim is True for claim in undecided):
            return True
        if len(undecided) < 2:
            return undecided[0] if undecided else False
        either = self.model.new_bool_var("")
        self.model.add_bool_or(undecided).only_enforce_if(either)
        return either

    def before(self, first: int, second: int, axis: int) -> Claim:
        """That the first component ends where the second begins along the axis, or sooner."""
        if (first, second, axis) not in self._before:
            self._before[first, second, axis] = self.not_negative(self.gap(first, second, axis))
        return self._before[first, second, axis]

    def gap(self, first: int, second: int, axis: int) -> Span:
        return self.low[second][axis] - self.high[first][axis]

    def in_units(self, ticks: int | np.integer) -> int:
        """The fewest units that are at least that long."""
        return -(-int(ticks) // self.unit)

    def rules(self) -> Iterator[tuple[tuple[int, ...], Claim]]:
        """Each rule that a layout could break: the components it is about, and the claim that it holds."""
        problem = self.problem
        low, high = problem.freedom.envelopes()
        for i, j in np.argwhere(np.triu(gaps(low, high, low, high) < problem.least_gaps, 1)).tolist():
            least = self.in_units(problem.least_gaps[i, j])
            ways = (
                self.not_negative(self.gap(*way) - least) if least else self.before(*way)
                for way in sides(i, j)
            )
            yield (i, j), self.any_of(ways)
        for i, box in np.argwhere(gaps(low, high, *problem.keep_outs) < 0).tolist():
            begin, end = (corner[box].tolist() for corner in problem.keep_outs)
            spans = [-self.high[i][a] + begin[a] // self.unit for a in range(3)]
            spans += [self.low[i][a] - self.in_units(end[a]) for a in range(3)]
            yield (i,), self.any_of(map(self.not_negative, spans))

    def hint(self, layout: Placement) -> None:
        for group in self.problem.freedom.groups:
            for span, step in zip(self._steps[group[0]], layout.steps[:, group[0]].tolist(), strict=True):
                if isinstance(span.value, cp_model.IntVar):
                    self.model.add_hint(span.value, step)
        for claims, turn in zip(self.turns, layout.turns.tolist(), strict=True):
            if len(claims) > 1:
                self.model.add_hint(claims[turn], True)

    def layout(self, solution: cp_model.CpSolver | cp_model.CpSolverSolutionCallback) -> Placement:
        steps = [[solution.value(span.value) for span in own] for own in self._steps]
        turns = [[solution.boolean_value(claim) for claim in own].index(True) for own in self.turns]
        return Placement(np.array(steps).T, np.array(turns))

    def _one_of(self, count: int) -> list[Claim]:
        if count == 1:
            return [True]
        claims: list[Claim] = [self.model.new_bool_var("") for _ in range(count)]
        self.model.add_exactly_one(claims)
        return claims

    def _let_move(self, group: Ints) -> None:
        freedom = self.problem.freedom
        for axis in range(3):
            first, last = freedom.first[axis], freedom.last[axis]
            steps = self.variable(int(first[group].min(axis=1).max()), int(last[group].max(axis=1).min()))
            for index in group.tolist():
                self._steps[index][axis] = steps
                if len(self.turns[index]) > 1:
                    self.model.add(steps.value >= self.by_turn(index, first[index]).value)
                    self.model.add(steps.value <= self.by_turn(index, last[index]).value)

    def _corner(self, index: int, axis: int, at_rest: Ints) -> Span:
        freedom, own = self.problem.freedom, at_rest[axis, index]
        corner = self.by_turn(index, own // self.unit) + self._steps[index][axis] * (
            freedom.step // self.unit
        )
        if len(self.turns[index]) == 1:
            return corner
        least, most = (own + freedom.step * steps[axis, index] for steps in (freedom.first, freedom.last))
        named = self.variable(int(least.min()) // self.unit, int(most.max()) // self.unit)
        self.model.add(named.value == corner.value)
        return named


def sides(i: int, j: int) -> list[tuple[int, int, int]]:
    """The six ways in which two components can be apart, as (first, second, axis)."""
    return [(first, second, axis) for axis in range(3) for first, second in ((i, j), (j, i))]

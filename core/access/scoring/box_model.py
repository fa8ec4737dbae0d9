"""What a criterion's exact form works on: the components' boxes as CP-SAT variables, and claims about them.

OR-Tools is slow to load, so criteria import this module for its types alone.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeVar

import numpy as np
from ortools.sat.python import cp_model

from reachbay.core.access.scoring.boxes import Array
from reachbay.core.model.geometry import Ints

T = TypeVar("T")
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


class BoxModel:
    """Lengths are in ``unit`` ticks. ``low`` and ``high``, by component and axis, are set by its maker."""

    def __init__(self, unit: int, sizes: Ints, turn_counts: Ints, envelopes: tuple[Ints, Ints]) -> None:
        """``sizes`` is by axis, component and turn, and ``envelopes`` hold all poses; both are in ticks."""
        self.cp, self.unit, self.sizes, self.envelopes = cp_model.CpModel(), unit, sizes, envelopes
        self.turns = [self.one_of(count) for count in turn_counts.tolist()]
        self.size = [[self.by_turn(i, row) for row in sizes[:, i] // unit] for i in range(len(self.turns))]
        self.low: list[list[Span]] = []
        self.high: list[list[Span]] = []
        self._made: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        """Variables that several components or criteria share."""
        if key not in self._made:
            self._made[key] = make()
        made: T = self._made[key]
        return made

    def point(self, corner: Array) -> list[int]:
        """A corner of the space or the opening, in units."""
        return [length // self.unit for length in corner.ravel().tolist()]

    def variable(self, least: int, most: int) -> Span:
        return Span.of(least) if least == most else Span(self.cp.new_int_var(least, most, ""), least, most)

    def by_turn(self, index: int, values: Ints | Sequence[int]) -> Span:
        """The value that goes with a component's turn."""
        options = [int(value) for value in values[: len(self.turns[index])]]
        if min(options) == max(options):
            return Span.of(options[0])
        return Span(cp_model.LinearExpr.weighted_sum(self.turns[index], options), min(options), max(options))

    def not_negative(self, *spans: Span) -> Claim:
        """The claim that each of them is at least 0."""
        if any(span.most < 0 for span in spans):
            return False
        undecided = [span for span in spans if span.least < 0]
        if not undecided:
            return True
        claim = self.cp.new_bool_var("")
        for span in undecided:
            self.cp.add(span.value >= 0).only_enforce_if(claim)
        if len(undecided) == 1:
            self.cp.add(undecided[0].value < 0).only_enforce_if(~claim)
        return claim

    def all_of(self, claims: Iterable[Claim]) -> Claim:
        undecided = [claim for claim in claims if claim is not True]
        if any(claim is False for claim in undecided):
            return False
        if len(undecided) < 2:
            return undecided[0] if undecided else True
        both = self.cp.new_bool_var("")
        self.cp.add_bool_and(undecided).only_enforce_if(both)
        return both

    def any_of(self, claims: Iterable[Claim]) -> Claim:
        undecided = [claim for claim in claims if claim is not False]
        if any(claim is True for claim in undecided):
            return True
        if len(undecided) < 2:
            return undecided[0] if undecided else False
        either = self.cp.new_bool_var("")
        self.cp.add_bool_or(undecided).only_enforce_if(either)
        return either

    def one_of(self, count: int) -> list[Claim]:
        if count == 1:
            return [True]
        claims: list[Claim] = [self.cp.new_bool_var("") for _ in range(count)]
        self.cp.add_exactly_one(claims)
        return claims

    def one_among(self, values: Sequence[int]) -> Span:
        """Of rising values."""
        domain, least, most = cp_model.Domain.from_values(values), values[0], values[-1]
        return (
            Span(self.cp.new_int_var_from_domain(domain, ""), least, most) if values[1:] else Span.of(least)
        )

    def unless(self, claim: Claim) -> Span:
        """0 if the claim is made, else 1."""
        return Span.of(1 - claim) if isinstance(claim, bool) else Span(1 - claim, 0, 1)

    def at_least(self, span: Span, edges: Iterable[int]) -> list[Claim]:
        return [self.not_negative(span - edge) for edge in edges]

    def under(self, span: Span, edges: Iterable[int]) -> list[Claim]:
        return [self.not_negative(-span + (edge - 1)) for edge in edges]

    def sides(self, i: int, j: int) -> list[tuple[int, int, int]]:
        """The six ways in which two components can be apart, as (first, second, axis)."""
        return [(first, second, axis) for axis in range(3) for first, second in ((i, j), (j, i))]

    def before(self, first: int, second: int, axis: int) -> Claim:
        """That the first component ends where the second begins along the axis, or sooner."""
        return self.once((first, second, axis), lambda: self.not_negative(self.gap(first, second, axis)))

    def gap(self, first: int, second: int, axis: int) -> Span:
        return self.low[second][axis] - self.high[first][axis]

    def in_units(self, ticks: int | np.integer) -> int:
        """The fewest units that are at least that long."""
        return -(-int(ticks) // self.unit)

    def total(self, terms: Iterable[Span | int]) -> Span:
        return sum(map(Span.of, terms), Span.of(0))

    def twice_centre(self, index: int, axis: int) -> Span:
        return self.low[index][axis] + self.high[index][axis]

    def greatest(self, *terms: Span | int) -> Span:
        spans = [Span.of(term) for term in terms]
        least, most = max(span.least for span in spans), max(span.most for span in spans)
        rivals = [span for span in spans if span.most >= least]
        if least == most or len(rivals) == 1:
            return Span.of(least) if least == most else rivals[0]
        greatest = self.variable(least, most)
        self.cp.add_max_equality(greatest.value, [span.value for span in rivals])
        return greatest

    def least(self, *spans: Span | int) -> Span:
        return -self.greatest(*(-span for span in spans))

    def magnitude(self, span: Span) -> Span:
        return self.greatest(span, -span, 0)

    def product(self, a: Span, b: Span) -> Span:
        """Of two that are not negative."""
        if a.least == a.most or b.least == b.most:
            return b * a.least if a.least == a.most else a * b.least
        product = self.variable(a.least * b.least, a.most * b.most)
        self.cp.add_multiplication_equality(product.value, [a.value, b.value])
        return product

"""The objective in CP-SAT's terms: points for each claim to be on the better side of a band's edge.

Edges and points come from the scorer's tables. Each table must only rise or only fall.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from reachbay.core.access.measures import FREE_SIDE_GAP
from reachbay.core.model.geometry import TICKS_PER_CM, gaps
from reachbay.core.optimize.exact.constraints import Claim, LegalLayouts, Span, sides
from reachbay.core.optimize.problem.objective import Burden, Scale


class Rewards:
    """A layout's points are ``sure`` plus those of the ``claims`` that it can make."""

    def __init__(self, layouts: LegalLayouts) -> None:
        self._layouts, self._model, self._problem = layouts, layouts.model, layouts.problem
        self._objective = self._problem.objective
        self.sure = 0.0
        self.claims: list[tuple[float, Claim]] = []
        self._space, self._hole_low, self._hole_high = (
            (corner // layouts.unit).tolist() for corner in (self._problem.space, *self._problem.opening)
        )
        self._envelopes = self._problem.freedom.envelopes()
        self._rooms: list[Span] = []
        self._lengths: dict[tuple[int, int], Span] = {}
        if scale := self._objective.occupied_volume:
            self._occupied_volume(scale)

    def add_component(self, index: int) -> None:
        """Call for each component, in list order."""
        objective, weight = self._objective, float(self._objective.weights[index])
        by_turn = objective.by_turn[index, : len(self._layouts.turns[index])]
        self.sure += weight * by_turn.min()
        for points, claim in zip(by_turn - by_turn.min(), self._layouts.turns[index], strict=True):
            self._reward(weight * points, claim)
        self._free_sides(index, weight)
        if objective.visual:
            self._visual(index, objective.visual, weight)
        if objective.clearance:
            self._clearance(index, objective.clearance, weight)
        if objective.distance:
            self._distance(index, objective.distance, weight)
        if objective.connection_length:
            self._connection_length(index, objective.connection_length, weight)
        if objective.burdens:
            self._blockers(index, objective.burdens, weight)

    def _reward(self, points: float, claim: Claim) -> None:
        if claim is True:
            self.sure += points
        elif claim is not False and points:
            self.claims.append((points, claim))

    def _ladder(self, points: Sequence[float], claims: Sequence[Claim]) -> None:
        """The first points are sure; each claim, harder than the one before, leads to the next."""
        self.sure += points[0]
        for (lower, higher), claim in zip(pairwise(points), claims, strict=True):
            assert higher >= lower
            self._reward(higher - lower, claim)
        for easier, harder in pairwise(claims):
            if not isinstance(easier, bool) and not isinstance(harder, bool):
                self._model.add_implication(harder, easier)

    def _falling(self, scale: Scale, weight: float, value: Span, edges: Iterable[int]) -> None:
        """For a table whose score falls as the value reaches each edge."""
        claims = [self._layouts.not_negative(-value + (edge - 1)) for edge in edges]
        self._ladder((weight * scale.by_band[::-1]).tolist(), claims[::-1])

    def _free_sides(self, index: int, weight: float) -> None:
        """For each level of points, every case with fewer must be outdone in one of its entries."""
        layouts, table = self._layouts, self._objective.by_free_sides
        low, high = layouts.low[index], layouts.high[index]
        past_start = [high[a] - self._hole_low[a] - 1 for a in self._problem.lateral]
        short_of_end = [-low[a] + self._hole_high[a] - 1 for a in self._problem.lateral]
        inside = [low[a] - self._hole_low[a] for a in self._problem.lateral]
        inside += [-high[a] + self._hole_high[a] for a in self._problem.lateral]
        more_than = [[layouts.not_negative(*past_start, *short_of_end), layouts.not_negative(*inside), False]]
        gap = layouts.in_units(FREE_SIDE_GAP * TICKS_PER_CM)
        for axis in range(3):
            free = [layouts.not_negative(span - gap) for span in (low[axis], -high[axis] + self._space[axis])]
            more_than.append([layouts.any_of(free), layouts.all_of(free), False])
        levels = np.unique(table)
        claims = []
        for level in levels[1:]:
            worse = np.argwhere(table < level)
            hardest = worse[(worse[:, None] <= worse).all(axis=2).sum(axis=1) == 1].tolist()
            outdone = (
                layouts.any_of(more[n] for more, n in zip(more_than, case, strict=True)) for case in hardest
            )
            claims.append(layouts.all_of(outdone))
        self._ladder((weight * levels).tolist(), claims)

    def _visual(self, index: int, scale: Scale, weight: float) -> None:
        layouts, seen = self._layouts, []
        for a in self._problem.lateral:
            size, begin, end = layouts.size[index][a], self._hole_low[a], self._hole_high[a]
            overlap = self._least(
                size, Span.of(end - begin), layouts.high[index][a] - begin, -layouts.low[index][a] + end
            )
            seen.append(self._greatest(overlap, Span.of(0)))
        area = self._product(*seen)
        sizes = self._problem.freedom.size[list(self._problem.lateral), index] // layouts.unit
        edges = zip(
            *(scale.least_integers(footprint, 100) for footprint in sizes.prod(axis=0).tolist()), strict=True
        )
        claims = [layouts.not_negative(area - layouts.by_turn(index, by_turn)) for by_turn in edges]
        self._ladder((weight * scale.by_band).tolist(), claims)

    def _distance(self, index: int, scale: Scale, weight: float) -> None:
        squares = Span.of(0)
        for axis in range(3):
            ends = {self._hole_low[axis], self._hole_high[axis]}
            nearest = self._least(
                *(self._magnitude(self._twice_centre(index, axis) - 2 * end) for end in ends)
            )
            squares += self._product(nearest, nearest)
        self._falling(
            scale, weight, squares, scale.least_integers((2 * TICKS_PER_CM) ** 2, self._layouts.unit**2, 2)
        )

    def _connection_length(self, index: int, scale: Scale, weight: float) -> None:
        total = Span.of(0)
        for other in np.flatnonzero(self._problem.connected[index]).tolist():
            pair = min(index, other), max(index, other)
            if pair not in self._lengths:
                apart = (self._twice_centre(index, a) - self._twice_centre(other, a) for a in range(3))
                self._lengths[pair] = sum(map(self._magnitude, apart), Span.of(0))
            total += self._lengths[pair]
        full, parts = float(self._problem.full_lengths[index]).as_integer_ratio()
        self._falling(scale, weight, total, scale.least_integers(full, 100 * parts * self._layouts.unit))

    def _occupied_volume(self, scale: Scale) -> None:
        layouts, volume = self._layouts, Span.of(1)
        for axis in range(3):
            extent = self._greatest(*(high[axis] for high in layouts.high))
            extent -= self._least(*(low[axis] for low in layouts.low))
            widest = max(size[axis].least for size in layouts.size)
            volume = self._product(volume, self._greatest(extent, Span.of(widest)))
        edges = scale.least_integers(self._problem.volume, 100 * layouts.unit**3)
        self._falling(scale, self._problem.count, volume, edges)

    def _clearance(self, index: int, scale: Scale, weight: float) -> None:
        """Each pair of boxes is apart in one of six ways by the clearance that either of them claims."""
        layouts = self._layouts
        edges = [layouts.in_units(edge) for edge in scale.least_integers(TICKS_PER_CM)]
        to_walls = [
            *layouts.low[index],
            *(-high + side for high, side in zip(layouts.high[index], self._space, strict=True)),
        ]
        possible = [edge for edge in edges if edge <= min(span.most for span in to_walls)]
        room = Span.of(0)
        if possible:
            room = Span(
                self._model.new_int_var_from_domain(cp_model.Domain.from_values([0, *possible]), ""),
                0,
                possible[-1],
            )
            for span in to_walls:
                self._model.add(span.value >= room.value)
        self._rooms.append(room)
        self._ladder((weight * scale.by_band).tolist(), [layouts.not_negative(room - edge) for edge in edges])
        low, high = self._envelopes
        nearest = gaps(low[[index]], high[[index]], low[:index], high[:index])[0]
        for other, other_room in enumerate(self._rooms[:index]):
            if (
                nearest[other] < max(room.most, other_room.most) * layouts.unit
                and room.most + other_room.most
            ):
                wider = self._greatest(room, other_room)
                ways = []
                for way in sides(index, other):
                    ways.append(layouts.not_negative(layouts.gap(*way) - wider))
                    self._model.add_implication(ways[-1], layouts.before(*way))
                self._model.add_bool_or(ways)

    def _blockers(self, index: int, burdens: Sequence[Burden], weight: float) -> None:
        problem, layouts = self._problem, self._layouts
        straight = self._objective.straight[index, : len(layouts.turns[index])]
        askew = [claim for claim, fits in zip(layouts.turns[index], straight, strict=True) if not fits]
        start, end = (limit[:, index] for limit in problem.corridor_limits)
        low, high = self._envelopes
        reach = np.minimum(low[index], start.min(axis=1)), np.maximum(high[index], end.max(axis=1))
        in_reach = gaps(reach[0][None], reach[1][None], low, high)[0] < 0
        in_reach[index] = False
        in_the_way = {}
        for other in np.flatnonzero(in_reach & straight.any()).tolist():
            ways = list(askew)
            for axis in range(3):
                first, last = (layouts.by_turn(index, limit[axis] // layouts.unit) for limit in (start, end))
                below, above = first - layouts.high[other][axis], layouts.low[other][axis] - last
                ways.append(layouts.all_of([layouts.before(other, index, axis), layouts.not_negative(below)]))
                ways.append(layouts.all_of([layouts.before(index, other, axis), layouts.not_negative(above)]))
            clear = layouts.any_of(ways)
            in_the_way[other] = Span.of(1 - clear) if isinstance(clear, bool) else Span(1 - clear, 0, 1)
        for burden in burdens:
            loads = (blocks * int(burden.loads[other]) for other, blocks in in_the_way.items())
            carried = sum(loads, Span.of(int(burden.base[index])))
            self._falling(burden.scale, weight, carried, burden.scale.least_integers(1))

    def _twice_centre(self, index: int, axis: int) -> Span:
        return self._layouts.low[index][axis] + self._layouts.high[index][axis]

    def _greatest(self, *spans: Span) -> Span:
        least, most = max(span.least for span in spans), max(span.most for span in spans)
        rivals = [span for span in spans if span.most >= least]
        if least == most or len(rivals) == 1:
            return Span.of(least) if least == most else rivals[0]
        greatest = self._layouts.variable(least, most)
        self._model.add_max_equality(greatest.value, [span.value for span in rivals])
        return greatest

    def _least(self, *spans: Span) -> Span:
        return -self._greatest(*(-span for span in spans))

    def _magnitude(self, span: Span) -> Span:
        return self._greatest(span, -span, Span.of(0))

    def _product(self, a: Span, b: Span) -> Span:
        """Of two that are not negative."""
        if a.least == a.most or b.least == b.most:
            return b * a.least if a.least == a.most else a * b.least
        product = self._layouts.variable(a.least * b.least, a.most * b.most)
        self._model.add_multiplication_equality(product.value, [a.value, b.value])
        return product

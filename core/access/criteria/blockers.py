"""The components in the corridor through which one comes out, by the published rule."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from reachbay.core.access.answered import answered
from reachbay.core.access.bands import Bands, below, up_to
from reachbay.core.access.criteria.fit import STRAIGHT, Fit, fit
from reachbay.core.access.scoring.boxes import Array, Boxes, of_project, remembered
from reachbay.core.access.scoring.criterion import Criterion, Question, with_unit
from reachbay.core.access.scoring.move import Move, Pairs
from reachbay.core.model.geometry import (
    WALLS,
    Bools,
    Ints,
    centimetres,
    gaps,
    lateral_axes,
    normal_axis,
)
from reachbay.core.model.project import Project
from reachbay.core.results.sketch import Shape

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim, Span

_NAMED_AT_MOST = 4
_LATERAL = {face: (np.arange(3) != normal_axis(face)).astype(np.int32) for face in WALLS}


@remembered
def passages(boxes: Boxes) -> tuple[Array, Array, Bools]:
    """The box that each component sweeps, sideways to the opening and then out, and whether it is askew.

    One that does not pass the opening straight is askew.
    """
    across = (boxes.size.T * _LATERAL[boxes.face]).T
    start, end = (
        np.minimum(boxes.low, boxes.hole_high - across),
        np.maximum(boxes.high, boxes.hole_low + across),
    )
    return start, end, (across > boxes.hole_high - boxes.hole_low).any(axis=0)


@remembered
def corridors(boxes: Boxes) -> tuple[Array, Array, Bools]:
    """The passages by the published rule, which has an askew component sweep the whole space."""
    start, end, askew = passages(boxes)
    return (
        (np.where(askew, 0, start), np.where(askew, boxes.space, end), askew)
        if askew.any()
        else passages(boxes)
    )


@remembered
def blocked_by(boxes: Boxes) -> Bools:
    """Row i marks the blockers of component i."""
    start, end, _ = corridors(boxes)
    blocked = _overlap(start[..., None], end[..., None], boxes.low[:, None], boxes.high[:, None])
    np.fill_diagonal(blocked, False)
    return blocked


@remembered
def blockers(boxes: Boxes) -> list[tuple[str, ...]]:
    """The ids of each component's blockers."""
    ids = np.array([component.id for component in boxes.project.components], dtype=object)
    return [tuple(ids[row].tolist()) for row in blocked_by(boxes)]


def _overlap(low: Array, high: Array, other_low: Array, other_high: Array) -> Bools:
    return np.asarray(((other_low < high) & (other_high > low)).all(axis=0))


class Corridors:
    """Every corridor in every layout, and who is in it."""

    swept: Callable[[Boxes], tuple[Array, Array, Bools]] = staticmethod(corridors)

    def __init__(self, boxes: Boxes) -> None:
        self._pairs, self._ends = (
            Pairs(len(boxes.index), np.float32),
            np.zeros((2, 3, 1, len(boxes.index)), np.int32),
        )

    def near(self, moving: Boxes, earlier: Array) -> Bools:
        start, end, _ = self.swept(moving)
        start, end = start.min((1, 2), keepdims=True), end.max((1, 2), keepdims=True)
        return np.asarray((_overlap(start, end, *earlier) | _overlap(*moving.hull, *self._ends)).any(axis=0))

    def follow(self, move: Move) -> None:
        count, moving, around = len(move.members), move.moving, move.around
        self._moving = self.swept(moving)[:2]
        start, end = self._moving[0][:, :, None], self._moving[1][:, :, None]
        self._blocked = _overlap(start, end, around.low[:, None], around.high[:, None])
        self._blocked[move.diagonal] = False
        start, end = self._ends.take(move.rows, 3).swapaxes(2, 3).repeat(move.candidates, 3)[:, :, None]
        self._blocking = _overlap(start, end, moving.low[:, :, None], moving.high[:, :, None])
        self._blocking[:, :count] = False
        self._resting = self._pairs.without(move.members, move.rows, 0)

    def carried(self, move: Move, loads: Array) -> Ints:
        """The sum of the loads of each row's blockers."""
        count = len(move.members)
        carried = move.each(self._resting @ loads)
        carried += np.dot(loads[move.members], self._blocking.reshape(count, -1)).reshape(carried.shape)
        carried[:count] = loads[move.rows] @ self._blocked
        return carried.astype(np.intp)

    def accept(self, move: Move, picks: Ints) -> None:
        self._pairs.store(move.members, move.rows, picks, self._blocked, self._blocking)
        for kept, tried in zip(self._ends, self._moving, strict=True):
            kept[..., move.members] = tried.take(picks, 2).swapaxes(1, 2)

    def keep(self, layouts: Ints) -> None:
        self._pairs.keep(layouts)
        self._ends = self._ends.take(layouts, 2)


@of_project
def _ones(project: Project) -> Ints:
    return np.ones(len(project.components), np.int64)


class Blockage(Criterion):
    """Measures the sum of the loads of a component's blockers, from a base."""

    unit, reach = "blockers", 0
    tracker: type[Corridors] = Corridors

    def loads(self, boxes: Boxes) -> Ints:
        return _ones(boxes)

    def base(self, boxes: Boxes) -> Array | int:
        return 0

    def measure(self, boxes: Boxes) -> Ints:
        return np.asarray(self.base(boxes) + blocked_by(boxes) @ self.loads(boxes))

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        others = blockers(boxes)[index]
        amount = with_unit(len(others), "blockers")
        if fit(boxes)[index] != STRAIGHT:
            return f"{amount} (all others, since it does not pass the opening straight)"
        names = ", ".join(boxes.project.component(key).label for key in others[:_NAMED_AT_MOST])
        return f"{amount} ({names}{', …' * (len(others) > _NAMED_AT_MOST)})" if others else amount

    def involved(self, boxes: Boxes, index: int) -> tuple[str, ...]:
        return blockers(boxes)[index]

    def sketch(self, boxes: Boxes, index: int) -> list[Shape]:
        start, end, askew = corridors(boxes)
        if askew[index]:
            return Fit().sketch(boxes, index)
        return [
            Shape("box", centimetres(start[:, index]), centimetres(end[:, index]), "note", "removal corridor")
        ]

    def moved(self, move: Move) -> Array:
        loads = self.loads(move.moving).astype(np.float32)
        return move.tracked(self.tracker).carried(move, loads) + self.base(move.around)

    def at_openings(self, boxes: Boxes, first: Ints, second: Ints) -> Array:
        """A corridor's extent along one axis depends on the opening's place along that axis alone."""

        def across(axis: int, varied: Boxes) -> Array:
            start, end = (corner[axis, ..., None] for corner in corridors(varied)[:2])
            return np.asarray((start < boxes.high[axis]) & (end > boxes.low[axis]), np.float32)

        (a, b), others = lateral_axes(boxes.face), 1 - np.eye(len(boxes.index), dtype=np.float32)
        loads = across(normal_axis(boxes.face), boxes) * others * self.loads(boxes).astype(np.float32)
        along_first = across(a, boxes.opening_at(first, 0)) * loads[:, None]
        carried = along_first @ across(b, boxes.opening_at(0, second)).swapaxes(1, 2)
        return np.asarray(carried + self.base(boxes.widened(2)))

    def best(self, boxes: Boxes, bands: Bands) -> Ints:
        return bands.score(self._least(boxes))

    def _least(self, boxes: Boxes) -> Ints:
        """The measure that no layout spares a box of this size."""
        loads = self.loads(boxes)
        return np.asarray(self.base(boxes) + self._all_in_the_way(boxes) * (loads.sum() - loads[boxes.index]))

    def _all_in_the_way(self, boxes: Boxes) -> Bools:
        start, end, askew = self.tracker.swept(boxes)
        return np.asarray(askew & ((start == 0) & (end == boxes.space)).all(axis=0))

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        sizes, loads = model.sizes[:, index], self.loads(boxes).tolist()
        at_origin = boxes.posed(np.full(sizes.shape[1], index), 0 * sizes, sizes)
        in_the_way = model.once(
            (self.tracker.swept, boxes, index),
            lambda: _in_the_way(model, at_origin, self._all_in_the_way(at_origin), index),
        )
        carried = model.total(blocks * loads[other] for other, blocks in in_the_way.items())
        return model.under(carried + model.by_turn(index, self._least(at_origin)), bands.least_integers(1))


def passage_limits(at_origin: Boxes) -> tuple[Array, Array]:
    """Wherever such a box is, its passage reaches down to the first at least, and up to the second."""
    at_far_end = at_origin.posed(at_origin.index, at_origin.space - at_origin.size, at_origin.space)
    return passages(at_far_end)[0], passages(at_origin)[1]


def _in_the_way(model: "BoxModel", at_origin: Boxes, askew: Bools, index: int) -> "dict[int, Span]":
    """1 or 0 for each component that could be in the corridor; 0 for all while this one is askew."""
    if askew.all():
        return {}
    start, end = passage_limits(at_origin)
    low, high = model.envelopes
    reach = (
        np.minimum(low[index], start[:, ~askew].min(axis=1)),
        np.maximum(high[index], end[:, ~askew].max(axis=1)),
    )
    turned_askew = [claim for claim, is_askew in zip(model.turns[index], askew, strict=False) if is_askew]
    found = {}
    for other in np.flatnonzero(gaps(reach[0][None], reach[1][None], low, high)[0] < 0).tolist():
        if other != index:
            ways = list(turned_askew)
            for axis in range(3):
                first, last = (model.by_turn(index, limit[axis] // model.unit) for limit in (start, end))
                under, over = first - model.high[other][axis], model.low[other][axis] - last
                ways.append(model.all_of([model.before(other, index, axis), model.not_negative(under)]))
                ways.append(model.all_of([model.before(index, other, axis), model.not_negative(over)]))
            found[other] = model.unless(model.any_of(ways))
    return found


class Packaging(Blockage):
    key, checklist, label = "packaging", "accessibility", "Packaging"
    help, bands = "How many other components block its way out.", Bands.falling(*range(9))


class HandbookPackaging(Question, Blockage):
    key, label, help = "A5", "Packaging", "4 with no blocker, 2 with one, else 0."
    bands = Bands((up_to(0, 4), up_to(1, 2)), 0)

    def base(self, boxes: Boxes) -> Array | int:
        """An askew component scores 0, even where there are not two others."""
        return 2 * corridors(boxes)[2] if len(boxes.project.components) < 3 else 0

    def needs(self, boxes: Boxes, index: int) -> str | None:
        return None if fit(boxes)[index] == STRAIGHT else "passing the opening straight scores up to 4"


@of_project
def _removal_steps(project: Project) -> Ints:
    return np.array([answers.removal_steps for answers in answered(project)])


class Steps(Question, Blockage):
    key, label, unit = "steps", "Steps", "steps"
    help = "From its own removal steps and its blockers'. Counts for C3 to C6 and C8 to C10."
    bands = Bands((below(4, 4), below(7, 3), below(10, 2), below(13, 1)), 0)
    questions = ("C3", "C4", "C5", "C6", "C8", "C9", "C10")

    def loads(self, boxes: Boxes) -> Ints:
        return _removal_steps(boxes)

    def base(self, boxes: Boxes) -> Array:
        return self.loads(boxes)[boxes.index]

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        count = len(blockers(boxes)[index])
        return f"{amount}, with those of {with_unit(count, 'blockers')}" if count else amount

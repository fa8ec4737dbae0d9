"""How far a component is from those that it is connected to."""

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from reachbay.core.access.bands import Bands
from reachbay.core.access.criteria.occupied_volume import TENTHS
from reachbay.core.access.scoring.boxes import Array, Boxes, of_project
from reachbay.core.access.scoring.criterion import Criterion
from reachbay.core.access.scoring.move import Move, Pairs
from reachbay.core.model.geometry import (
    Floats,
    Ints,
    ticks,
)
from reachbay.core.model.project import Project
from reachbay.core.model.rules import connection_indices
from reachbay.core.results.sketch import Shape

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim, Span

ELECTRONIC_LENGTH_FACTOR = 1.5
"""The thesis's b: cables may be this much longer than pipes for the same score."""


@of_project
def _wiring(project: Project) -> tuple[Ints, Floats]:
    """The connections, and for each component the sum of their lengths, in half ticks, that is 100 %."""
    pairs, components = connection_indices(project), project.components
    partners = np.bincount(pairs.ravel(), minlength=len(components))
    factors = np.array([ELECTRONIC_LENGTH_FACTOR if c.system == "electronic" else 1 for c in components])
    return pairs, 2.0 * factors * ticks(project.space.size).sum() * np.maximum(partners, 1)


class _Lengths:
    """Each connection's length, in half ticks."""

    def __init__(self, boxes: Boxes) -> None:
        (pairs, self.full), count = _wiring(boxes), len(boxes.index)
        self._connected, self._pairs = np.zeros((count, count), bool), Pairs(count, np.int32)
        self._connected[tuple(pairs.T)] = self._connected[tuple(pairs.T[::-1])] = True

    def near(self, moving: Boxes, earlier: Array) -> bool:
        return False

    def follow(self, move: Move) -> None:
        members, linked = move.members, move.rows[: move.linked]
        centres = move.around.low[:, : move.linked] + move.around.high[:, : move.linked]
        apart = abs(centres[:, : len(members), None] - centres[:, None]).sum(axis=0, dtype=np.int32)
        self._lengths = apart * self._connected[members[:, None], linked, None]
        totals = move.each(self._pairs.without(members, linked, 0).sum(axis=2)) + self._lengths.sum(axis=0)
        totals[: len(members)] = self._lengths.sum(axis=1)
        self.shares: Floats = 100 * totals / self.full[linked, None]

    def accept(self, move: Move, picks: Ints) -> None:
        self._pairs.store(move.members, move.rows[: move.linked], picks, self._lengths)

    def keep(self, layouts: Ints) -> None:
        self._pairs.keep(layouts)


class ConnectionLength(Criterion):
    key, checklist, label = "connection_length", "geometry", "Connection length"
    help = "Mean distance to its connected components, as a share of the space's three sizes added up."
    unit, bands, sees_opening, reach, tracker = "%", TENTHS, False, 0, _Lengths

    def measure(self, boxes: Boxes) -> Floats:
        (pairs, full), centres = _wiring(boxes), boxes.low + boxes.high
        lengths = abs(centres[:, pairs[:, 0]] - centres[:, pairs[:, 1]]).sum(axis=0)
        return np.asarray(100 * np.bincount(pairs.ravel(), np.repeat(lengths, 2), len(full)) / full)

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        return amount if _partners(boxes, index) else f"{amount}, since it is connected to nothing in the bay"

    def sketch(self, boxes: Boxes, index: int) -> list[Shape]:
        """Along the axes, as they are measured."""
        shapes, start = [], boxes.centre(index)
        for end in map(boxes.centre, _partners(boxes, index)):
            route = [start, (end[0], start[1], start[2]), (end[0], end[1], start[2]), end]
            shapes += [Shape("line", a, b, "note") for a, b in pairwise(route) if a != b]
        return shapes

    def moved(self, move: Move) -> Array:
        return move.tracked(_Lengths).shares

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        def length(other: int) -> "Span":
            apart = (model.twice_centre(index, axis) - model.twice_centre(other, axis) for axis in range(3))
            return model.total(map(model.magnitude, apart))

        lengths = (
            model.once((self.key, *sorted((index, o))), partial(length, o)) for o in _partners(boxes, index)
        )
        full, parts = float(_wiring(boxes)[1][index]).as_integer_ratio()
        return model.under(model.total(lengths), bands.least_integers(full, 100 * parts * model.unit))


def _partners(boxes: Boxes, index: int) -> list[int]:
    pairs = _wiring(boxes)[0]
    return sorted(pairs[:, ::-1][pairs == index].tolist())

"""The part of the system's score that a move or a turn can change, from the method's own criteria.

It is counted in *points*: a component's points are its score, and the layout's are their weighted sum,
with weights that average 1.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reachbay.core.access.assessment import method_of
from reachbay.core.access.bands import Bands
from reachbay.core.access.scoring.boxes import Array, Boxes
from reachbay.core.access.scoring.criterion import Criterion, Placeless
from reachbay.core.model.geometry import Floats, Ints

_LONGEST_TABLE = 100_000


@dataclass(frozen=True, eq=False)
class Term:
    """A criterion's bands, and for each component the points that one of their score is worth."""

    criterion: Criterion
    bands: Bands
    worth: Floats

    @property
    def rising(self) -> bool:
        return bool((np.diff(self.bands.scores) >= 0).all())

    @property
    def falling(self) -> bool:
        return bool((np.diff(self.bands.scores) <= 0).all())

    def scores(self, values: Array) -> Floats:
        """For what the criterion's fast form gives. A table is faster than a search among the edges."""
        whole = values.dtype.kind != "f"
        table = self._tables[whole]
        if table is None:
            return self.bands.score(values / self.criterion.grain if whole else values).astype(float)
        return table.take(
            values if whole else (np.floor(values) + np.ceil(values)).astype(np.intp), mode="clip"
        )

    @cached_property
    def _tables(self) -> tuple[Floats | None, Floats | None]:
        """By halves, since floor plus ceiling tells the band if the edges are whole; and by grains."""
        last, grain = self.bands.bands[-1].edge, self.criterion.grain
        if (
            any(band.edge % 1 for band in self.bands.bands)
            or self.bands.index(0)
            or last * grain > _LONGEST_TABLE
        ):
            return None, None
        halves, grains = (self.bands.score(np.arange(last * parts + 2) / parts) for parts in (2, grain))
        return halves.astype(float), grains.astype(float)


def terms_of(boxes: Boxes) -> list[Term]:
    """Of the criteria that count in the project's score."""
    project, method = boxes.project, method_of(boxes.project)
    weights = np.array(method.weights(project), float)
    return [
        Term(criterion, bands, worth * whose * weights / weights.mean())
        for criterion, worth in zip(method.criteria, method.worths(project).tolist(), strict=True)
        for bands, whose in criterion.bands_in(project)
        if worth and np.any(whose)
    ]


@dataclass(frozen=True, eq=False)
class Objective:
    boxes: Boxes
    """The bay as it starts."""
    terms: tuple[Term, ...]
    """Of the criteria that a move changes."""
    by_turn: Floats
    """The points of the other criteria, by component and turn."""
    ceiling: float
    """The points of a layout in which every component has the best of everything."""

    @property
    def inexact(self) -> list[str]:
        """The labels of the criteria that have no exact form, or whose score both rises and falls."""
        return [
            term.criterion.label
            for term in self.terms
            if type(term.criterion).claims is Criterion.claims or not (term.rising or term.falling)
        ]

    def worths(self) -> tuple[float, float]:
        """The least and the greatest worth of a step in any score that a move changes."""
        worths = [float(term.worth[term.worth > 0].mean()) for term in self.terms] or [1.0]
        return min(worths), max(worths)


def objective_of(boxes: Boxes, sizes: Ints) -> Objective:
    """``sizes`` is by axis, component and turn."""
    turned = boxes.widened().posed(boxes.index[:, None], 0 * sizes, sizes)
    moving, by_turn, at_best = [], np.zeros(sizes.shape[1:]), np.zeros(sizes.shape[1:])
    for term in terms_of(boxes):
        if isinstance(term.criterion, Placeless):
            by_turn += term.worth[:, None] * term.bands.score(term.criterion.measure(turned))
        else:
            moving.append(term)
            at_best += term.worth[:, None] * term.criterion.best(turned, term.bands)
    by_turn -= by_turn[:, :1]
    return Objective(boxes, tuple(moving), by_turn, float((by_turn + at_best).max(axis=1).sum()))

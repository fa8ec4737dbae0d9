"""The part of the system's score that a move or a turn can change, from the method's own criteria.

It is counted in *points*: a component's points are its score, and the layout's are their weighted sum,
with weights that average 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reachbay.core.access.assessment import method_of
from reachbay.core.access.bands import Bands
from reachbay.core.access.measures import openings_in_use
from reachbay.core.access.scoring.boxes import Array, Boxes
from reachbay.core.access.scoring.criterion import Criterion, Placeless
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.project import Project

_LONGEST_TABLE = 100_000


@dataclass(frozen=True, eq=False)
class Term:
    """A criterion's bands, and for each component the points that one of their score is worth."""

    criterion: Criterion
    bands: Bands
    worth: Floats
    firm: bool = False
    """It is meant as a rule rather than a preference, and so has no say in how hot annealing is."""

    @property
    def rising(self) -> bool:
        return bool((np.diff(self.bands.scores) >= 0).all())

    @property
    def falling(self) -> bool:
        return bool((np.diff(self.bands.scores) <= 0).all())

    @cached_property
    def whole_worth(self) -> float:
        return float(self.worth.sum())

    @property
    def usual_step(self) -> float:
        """In points."""
        return float(self.worth[self.worth > 0].mean()) * self.criterion.usual_step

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


def terms_of(project: Project) -> list[Term]:
    """Of the criteria that count in the project's score."""
    method = method_of(project)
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
    at_best: Floats
    """The most points that a component can have, by component and turn."""
    rivals: tuple["Objective", ...] = ()
    """If each component counts through its best opening: for each opening, the part that depends on it."""

    @property
    def ceiling(self) -> float:
        """The points of a layout in which every component has the best of everything."""
        through = np.max([rival.at_best for rival in self.rivals], axis=0) if self.rivals else 0
        return float((self.at_best + through).max(axis=1).sum())

    @property
    def all_terms(self) -> list[Term]:
        return [term for part in (self, *self.rivals) for term in part.terms]

    @property
    def inexact(self) -> list[str]:
        """The labels of the criteria that have no exact form, or whose score both rises and falls."""
        return [
            term.criterion.label
            for term in self.all_terms
            if type(term.criterion).claims is Criterion.claims or not (term.rising or term.falling)
        ]

    def worths(self) -> tuple[float, float]:
        """The least and the greatest worth of a step in any score that a move changes."""
        worths = [term.usual_step for term in self.all_terms if not term.firm] or [1.0]
        return min(worths), max(worths)


def objective_of(project: Project, sizes: Ints, terms: Sequence[Term]) -> Objective:
    """``sizes`` is by axis, component and turn."""
    views = [Boxes.installed(project, opening) for opening in openings_in_use(project)]
    if len(views) == 1:
        return _part(views[0], terms, sizes)
    rivals = tuple(_part(boxes, [t for t in terms if t.criterion.sees_opening], sizes) for boxes in views)
    return replace(_part(views[0], [t for t in terms if not t.criterion.sees_opening], sizes), rivals=rivals)


def _part(boxes: Boxes, terms: Sequence[Term], sizes: Ints) -> Objective:
    turned = boxes.widened().posed(boxes.index[:, None], 0 * sizes, sizes)
    moving, by_turn, at_best = [], np.zeros(sizes.shape[1:]), np.zeros(sizes.shape[1:])
    for term in terms:
        if isinstance(term.criterion, Placeless):
            by_turn += term.worth[:, None] * term.bands.score(term.criterion.measure(turned))
        else:
            moving.append(term)
            at_best += term.worth[:, None] * term.criterion.best(turned, term.bands)
    return Objective(boxes, tuple(moving), by_turn, by_turn + at_best)

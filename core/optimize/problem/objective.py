"""The part of the system's score that a move or a turn can change, from the scorer's own tables.

It is counted in *points*: a component's points are its score, and the layout's are their weighted sum,
with weights that average 1. Criteria that no move changes are left out.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reachbay.core.access import procedure3
from reachbay.core.access.bands import Bands
from reachbay.core.access.criteria import CRITERIA, haptic_case
from reachbay.core.access.measures import STRAIGHT, fits
from reachbay.core.access.ortmann import component_weights, criterion_weights
from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening


@dataclass(frozen=True)
class Scale:
    """A band table, and the points that one of its score is worth."""

    bands: Bands
    worth: float

    @cached_property
    def by_band(self) -> Floats:
        return np.asarray(self.worth * self.bands.scores, dtype=float)

    def tabulated(self, parts: int) -> Floats:
        """The points of 0, 1 / parts, 2 / parts, … up to the first value beyond the last edge."""
        count = int(self.bands.bands[-1].edge * parts) + 2
        return self.by_band[self.bands.index(np.arange(count) / parts)]

    @cached_property
    def _by_half(self) -> Floats:
        assert all(band.edge % 1 == 0 for band in self.bands.bands)
        return self.tabulated(2)

    def points(self, values: Floats) -> Floats:
        """As edges are whole numbers, floor plus ceiling tells the band, and faster than a search does."""
        return self._by_half.take((np.floor(values) + np.ceil(values)).astype(np.intp), mode="clip")

    def least_integers(self, numerator: int, denominator: int = 1, power: int = 1) -> list[int]:
        """Where each band after the first begins, for the whole number value ** power × the ratio."""
        scaled = ((int(band.edge) ** power * numerator, band.inclusive) for band in self.bands.bands)
        return [
            edge // denominator + 1 if inclusive else -(-edge // denominator) for edge, inclusive in scaled
        ]


class Burden(NamedTuple):
    """Points by the sum of the ``loads`` of a component's blockers, plus its own ``base``."""

    scale: Scale
    loads: Ints
    base: Ints

    def points(self, carried: Ints | int) -> Floats:
        return self.scale.by_band[self.scale.bands.index(self.base + carried)]


@dataclass(frozen=True, eq=False)
class Objective:
    """A scale is None where its criterion does not count. Arrays are by component and, if two, by turn."""

    weights: Floats
    by_turn: Floats
    """The points that follow from the turn alone, a burden's included where the fit is not straight."""
    straight: Bools
    burdens: tuple[Burden, ...]
    by_free_sides: Floats
    """By whether it is hidden, partly or wholly visible, and by the free sides (0 to 2) on each axis."""
    visual: Scale | None = None
    clearance: Scale | None = None
    distance: Scale | None = None
    connection_length: Scale | None = None
    occupied_volume: Scale | None = None

    def ceiling(self) -> float:
        """The points of a layout in which every component has the best of everything."""
        scales = [self.visual, self.clearance, self.distance, self.connection_length, self.occupied_volume]
        best = self.by_free_sides.max() + sum(scale.by_band.max() for scale in scales if scale)
        unblocked = sum(burden.points(0) for burden in self.burdens)
        return float(self.weights @ (best + unblocked + self.by_turn.max(axis=1)))

    def worths(self) -> tuple[float, float]:
        """The least and the greatest worth of a step in any score that a move changes."""
        scales = [self.visual, self.clearance, self.distance, self.connection_length]
        worths = [scale.worth for scale in (*scales, *(burden.scale for burden in self.burdens)) if scale]
        return min(worths), max(worths)


_SIDES = np.indices((3, 3, 3))
_VISIBLE_SHARES = np.array([0.0, 50.0, 100.0]).reshape(3, 1, 1, 1)


def objective_of(project: Project, opening: Opening, sizes: Ints) -> Objective:
    """``sizes`` is by axis, component and turn."""
    fit = fits(sizes.reshape(3, -1).T, opening).reshape(sizes.shape[1:])
    return (_ortmann if project.settings.method == "ortmann" else _procedure3)(project, fit)


def _ortmann(project: Project, fit: Ints) -> Objective:
    scales = {
        criterion.key: Scale(criterion.bands, worth)
        for criterion, worth in zip(CRITERIA, criterion_weights(project).tolist(), strict=True)
        if isinstance(criterion.bands, Bands)
    }
    count = len(project.components)
    packaging = Burden(scales["packaging"], np.ones(count, np.int64), np.zeros(count, np.int64))
    haptic = scales["haptic"].by_band[haptic_case(_SIDES.sum(axis=0), (_SIDES > 0).sum(axis=0))]
    weights = np.array(component_weights(project), float)
    counting = ("visual", "clearance", "distance", "connection_length", "occupied_volume")
    return Objective(
        weights=weights / weights.mean(),
        by_turn=scales["fit"].by_band[fit] + _if_not_straight(packaging, packaging.points(count - 1), fit),
        straight=fit == STRAIGHT,
        burdens=(packaging,) if packaging.scale.worth else (),
        by_free_sides=np.stack([haptic] * 3),
        **{key: scales[key] for key in counting if scales[key].worth},
    )


def _procedure3(project: Project, fit: Ints) -> Objective:
    worth = {score.key: 100 * len(score.questions) / procedure3.FULL_MARKS for score in procedure3.AUTOMATIC}
    own_steps = np.array([answers.removal_steps for answers in procedure3.answered(project)])
    ones = np.ones_like(own_steps)
    packaging = Burden(Scale(procedure3.PACKAGING, worth["A5"]), ones, 0 * ones)
    steps = Burden(Scale(procedure3.STEPS, worth["steps"]), own_steps, own_steps)
    all_in_the_way = steps.points(own_steps.sum() - own_steps)
    return Objective(
        weights=ones.astype(float),
        by_turn=_if_not_straight(packaging, 0, fit) + _if_not_straight(steps, all_in_the_way, fit),
        straight=fit == STRAIGHT,
        burdens=(packaging, steps),
        by_free_sides=worth["A4"]
        * procedure3.internal_access(_VISIBLE_SHARES, _SIDES.sum(axis=0)).astype(float),
    )


def _if_not_straight(burden: Burden, points: Floats | float, fit: Ints) -> Floats:
    """Solvers count no blockers for such a component; this makes up the difference to its true points."""
    return np.where(fit == STRAIGHT, 0.0, (points - burden.points(0))[:, None])

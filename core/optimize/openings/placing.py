"""The best place in its wall for an opening of a given size."""

from collections.abc import Callable
from functools import reduce
from math import isqrt

import numpy as np
from numpy.typing import ArrayLike

from reachbay.core.access.measures import openings_in_use
from reachbay.core.access.scoring.boxes import Boxes
from reachbay.core.access.scoring.criterion import Criterion
from reachbay.core.model.editing.space_edits import update_opening
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    Floats,
    Ints,
    corners,
    lateral_axes,
    ticks,
)
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.optimize.problem.objective import terms_of

_MOST_LINES, _FEWEST_LINES = 160, 5
_SAME = 1e-9


def assessed_opening(project: Project) -> Opening:
    assert project.opening is not None
    return project.opening


def wall_size(project: Project) -> Ints:
    """Of the assessed opening's wall, in ticks."""
    return ticks(project.space.size)[list(lateral_axes(assessed_opening(project).face))]


def reshaped(opening: Opening, position: Ints, size: Ints) -> Opening:
    """With this position and size in ticks."""
    return opening.changed(position=(position / TICKS_PER_CM).tolist(), size=(size / TICKS_PER_CM).tolist())


def with_opening(project: Project, opening: Opening) -> Project:
    return update_opening(project, opening.id, {"position": opening.position, "size": opening.size})


def best_placed(project: Project, size: Ints, around_present: bool = False) -> Opening:
    """The assessed opening at this size in ticks, where the system scores best; of equals, the nearest.

    In a small bay every whole centimetre is tried, and every place flush with a component. In a large one,
    a coarse choice of those is tried, and then a finer one round the best. With ``around_present``, the
    new opening takes in the present one.
    """
    present = assessed_opening(project)
    start, present_size = ticks(present.position), ticks(present.size)
    least, most = 0 * size, wall_size(project) - size
    if around_present:
        least, most = np.maximum(least, start + present_size - size), np.minimum(most, start)
    best = wanted = np.clip(start + (present_size - size) // (2 * TICKS_PER_CM) * TICKS_PER_CM, least, most)
    low, high = (corner[:, list(lateral_axes(present.face))] for corner in corners(project.components))
    flush = np.vstack([low, high - size, least, most])
    places = [np.union1d(np.arange(0, most[a], TICKS_PER_CM), flush[:, a]) for a in (0, 1)]
    places = [line[(line >= least[a]) & (line <= most[a])] for a, line in enumerate(places)]
    lines = min(_MOST_LINES, max(_FEWEST_LINES, isqrt(300_000 // len(low)) * 100 // max(len(low), 100)))
    for _ in range(3):
        strides = [-(-len(line) // lines) for line in places]
        first, second = (np.union1d(places[a][:: strides[a]], [places[a][-1], best[a]]) for a in (0, 1))
        points = _points(project, reshaped(present, best, size), first, second)
        away = abs(first - wanted[0])[:, None] + abs(second - wanted[1])
        i, j = np.unravel_index(np.where(points >= points.max() - _SAME, away, np.inf).argmin(), away.shape)
        best = np.array([first[i], second[j]])
        if max(strides) == 1:
            break
        at = [int(places[a].searchsorted(best[a])) for a in (0, 1)]
        places = [places[a][max(at[a] - strides[a], 0) : at[a] + strides[a] + 1] for a in (0, 1)]
    return reshaped(present, best, size)


def _points(project: Project, opening: Opening, first: Ints, second: Ints) -> Floats:
    """The part of the score that the opening's position changes, for each pair of its two coordinates."""
    terms = [term for term in terms_of(project) if term.criterion.sees_opening]

    def points(values_of: Callable[[Criterion], ArrayLike]) -> Floats:
        each = (term.worth[:, None, None] * term.bands.score(values_of(term.criterion)) for term in terms)
        return sum(each, np.zeros((len(project.components), 1, 1)))

    def through(other: Opening) -> Floats:
        installed = Boxes.installed(project, other)
        return points(lambda criterion: np.reshape(criterion.measure(installed), (-1, 1, 1)))

    boxes = Boxes.installed(project, opening)
    here = points(lambda criterion: criterion.at_openings(boxes, first, second))
    best = reduce(np.maximum, map(through, openings_in_use(project)[1:]), here)
    return np.broadcast_to(best.sum(axis=0), (len(first), len(second)))

"""The best place in its wall for an opening of a given size."""

from math import isqrt

import numpy as np

from reachbay.core.access.criteria import CRITERIA, POSTURE
from reachbay.core.access.measures import FREE_SIDE_GAP, corridors
from reachbay.core.access.ortmann import criterion_weights
from reachbay.core.access.posture import posture_at
from reachbay.core.model.editing.space_edits import update_opening
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    Bools,
    Floats,
    Ints,
    corners,
    lateral_axes,
    normal_axis,
    ticks,
)
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.optimize.problem.objective import Objective, objective_of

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
    start, own_size = ticks(present.position), ticks(present.size)
    least, most = 0 * size, wall_size(project) - size
    if around_present:
        least, most = np.maximum(least, start + own_size - size), np.minimum(most, start)
    best = wanted = np.clip(start + (own_size - size) // (2 * TICKS_PER_CM) * TICKS_PER_CM, least, most)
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
    low, high = corners(project.components)
    objective = objective_of(project, opening, (high - low).T[:, :, None])
    (a, b), normal, size = lateral_axes(opening.face), normal_axis(opening.face), ticks(opening.size)
    hole = project.space.opening_corners(opening)[0]
    seen, to_corner = [], []
    for axis, line, extent in zip((a, b), (first, second), size, strict=True):
        start, end = low[:, axis, None], high[:, axis, None]
        seen.append(np.maximum(np.minimum(end, line + extent) - np.maximum(start, line), 0))
        to_corner.append(np.minimum(abs(start + end - 2 * line), abs(start + end - 2 * (line + extent))) ** 2)
    footprint = ((high - low)[:, a] * (high - low)[:, b])[:, None, None]
    share = 100 * seen[0][:, :, None] * seen[1][:, None] / footprint
    to_walls = np.stack([low, ticks(project.space.size) - high])
    x, y, z = (to_walls >= FREE_SIDE_GAP * TICKS_PER_CM).sum(axis=0).T[:, :, None, None]
    points = objective.by_free_sides[(share > 0).astype(int) + (share >= 100), x, y, z].astype(float)
    points += _blocker_points(project, opening, objective, first, second)
    if objective.visual:
        points += objective.visual.points(share)
    if objective.distance:
        squares = to_corner[0][:, :, None] + to_corner[1][:, None]
        squares += ((low + high - 2 * hole)[:, normal] ** 2)[:, None, None]
        points += objective.distance.points(np.sqrt(squares) / (2 * TICKS_PER_CM))
    if project.settings.method == "ortmann" and b == 2:
        points += _posture_points(project, opening, second)[:, None]
    return np.asarray(np.tensordot(objective.weights, points, 1))


def _blocker_points(
    project: Project, opening: Opening, objective: Objective, first: Ints, second: Ints
) -> Floats:
    """A corridor's extent along one axis depends on the opening's place along that axis alone."""
    low, high = corners(project.components)
    hole_low, hole_high = project.space.opening_corners(opening)

    def across(axis: int, place: int) -> Bools:
        shift = (place - hole_low[axis]) * (np.arange(3) == axis)
        start, end = corridors(low, high, hole_low + shift, hole_high + shift, opening)
        return np.asarray((start[:, axis, None] < high[:, axis]) & (end[:, axis, None] > low[:, axis]))

    (a, b), normal = lateral_axes(opening.face), normal_axis(opening.face)
    in_front = across(normal, hole_low[normal]) & objective.straight & ~np.eye(len(low), dtype=bool)
    along_first = np.stack([across(a, place) & in_front for place in first], axis=1).astype(np.float32)
    along_second = np.stack([across(b, place) for place in second], axis=1).astype(np.float32).swapaxes(1, 2)
    points = np.zeros((len(low), len(first), len(second)))
    for burden in objective.burdens:
        carried = (along_first * burden.loads.astype(np.float32)) @ along_second
        points += burden.points(carried.T.astype(np.int64)).T
    return points


def _posture_points(project: Project, opening: Opening, heights: Ints) -> Floats:
    """In a side wall, the opening's height sets the posture. By component and height."""
    worth = criterion_weights(project)[[criterion.key for criterion in CRITERIA].index("posture")]
    masses = np.array([component.mass for component in project.components])
    raised = (opening.model_copy(update={"position": (0, height / TICKS_PER_CM)}) for height in heights)
    scores = [POSTURE.score(posture_at(project.space, own).reba(masses)) for own in raised]
    return np.asarray(worth * np.array(scores).T)

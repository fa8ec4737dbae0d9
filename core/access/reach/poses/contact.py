"""Exact distances from line segments to boxes and to each other, many at once."""

from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Bools, Floats, Ints

_TINY, _HUGE = 1e-30, 1e30
_TOUCHING = 1e-9


def dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])


def cross(a: Floats, b: Floats) -> Floats:
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def length(a: Floats) -> Floats:
    return np.sqrt(dot(a, a))


def unit(a: Floats) -> Floats:
    return a / (length(a) + _TINY)


class Contacts(NamedTuple):
    """One entry a capsule that is near a box. ``gap`` is negative where it has entered the box.

    Moving the point at ``along`` (0 to 1) of its segment by ``normal`` widens the gap.
    """

    box: Ints
    capsule: Ints
    gap: Floats
    along: Floats
    normal: Floats


def contacts(
    start: Floats, end: Floats, radius: Floats, low: Floats, high: Floats, tested: Bools, within: float
) -> Contacts:
    """The pairs with a gap below ``within``, of those that ``tested[box, capsule]`` allows."""
    least, most = np.minimum(start, end) - (radius + within), np.maximum(start, end) + (radius + within)
    near = tested.copy()
    for axis in range(3):
        near &= least[axis] <= high[axis, :, None]
        near &= most[axis] >= low[axis, :, None]
    box, capsule = np.divmod(np.flatnonzero(near), near.shape[1])
    origin = start.take(capsule, axis=1)
    step = end.take(capsule, axis=1) - origin
    below, above = low.take(box, axis=1) - origin, high.take(box, axis=1) - origin
    along = _nearest(step, below, above)
    away = along * step
    away -= np.minimum(np.maximum(away, below), above)
    distance = length(away)
    normal = away / (distance + _TINY)
    if (met := np.flatnonzero(distance < _TOUCHING)).size:
        way_out = _way_out(step[:, met], below[:, met], above[:, met], along[met])
        distance[met], along[met], normal[:, met] = way_out
    gap = distance - radius[capsule]
    kept = np.flatnonzero(gap < within)
    return Contacts(box[kept], capsule[kept], gap[kept], along[kept], normal[:, kept])


def _nearest(step: Floats, low: Floats, high: Floats) -> Floats:
    """Where a segment from the origin is nearest to a box.

    The slope of the squared distance rises, and is straight between the planes of the box's faces.
    """
    safe = np.where(step == 0, _TINY, step)
    knots = np.concatenate([low / safe, high / safe, np.zeros_like(low[:1]), np.ones_like(low[:1])])
    np.clip(knots, 0, 1, out=knots)
    slope = np.zeros_like(knots)
    for axis in range(3):
        point = knots * step[axis]
        point -= np.minimum(np.maximum(point, low[axis]), high[axis])
        point *= step[axis]
        slope += point
    rising = (slope > 0).astype(np.float64)
    falling = 1 - rising
    before, after = (knots * falling).max(axis=0), np.maximum(knots, falling).min(axis=0)
    fall, rise = (slope - _HUGE * rising).max(axis=0), (slope + _HUGE * falling).min(axis=0)
    return np.asarray(before + (after - before) * (fall / (fall - rise)))


def _way_out(step: Floats, low: Floats, high: Floats, along: Floats) -> tuple[Floats, Floats, Floats]:
    """For segments from the origin that meet their boxes: the shortest push that parts them.

    It is along an axis, or square to both the segment and an axis.
    """
    axes = np.broadcast_to(np.eye(3)[:, :, None], (3, 3, len(along)))
    normals = np.concatenate([axes, unit(cross(axes, step[:, None]))], axis=1)
    normals = np.concatenate([normals, -normals], axis=1)
    ends = dot(normals, step[:, None])
    corner = np.where(normals > 0, high[:, None], low[:, None])
    depth = dot(normals, corner) - np.minimum(ends, 0) + _HUGE * (dot(normals, normals) < 0.5)
    best, each = depth.argmin(axis=0), np.arange(len(along))
    slant = ends[best, each]
    return -depth[best, each], np.where(np.abs(slant) < _TOUCHING, along, slant < 0), normals[:, best, each]


def segment_distances(start: Floats, end: Floats, other_start: Floats, other_end: Floats) -> Floats:
    """Between two sets of segments that broadcast. A segment may be a point."""
    step, other_step, offset = end - start, other_end - other_start, start - other_start
    squared, other_squared = dot(step, step) + _TINY, dot(other_step, other_step) + _TINY
    shared, ahead, other_ahead = dot(step, other_step), dot(step, offset), dot(other_step, offset)
    skew = np.maximum(squared * other_squared - shared * shared, _TINY)
    along = np.clip((shared * other_ahead - ahead * other_squared) / skew, 0, 1)
    other_along = np.clip((shared * along + other_ahead) / other_squared, 0, 1)
    along = np.clip((shared * other_along - ahead) / squared, 0, 1)
    return length(offset + along * step - other_along * other_step)

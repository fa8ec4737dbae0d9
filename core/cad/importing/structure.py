"""A few keep-out boxes that stand for a frame or a case. Boxes are pairs of corners in ticks."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from reachbay.core.cad.importing.solid import solid_boxes, triangles_of
from reachbay.core.model.geometry import Bools, Floats, Ints, ticks
from reachbay.core.model.shapes import Cad, RealShape, placed_meshes
from reachbay.core.model.space import Structure

FEW, MOST = 12, 48
_FINE = 160
_WORTH_A_BOX = 0.01
"""Beyond the first few, a box must save this share of the volume of the box round them all."""

_COVERS: WeakKeyDictionary[RealShape, tuple[bytes, Ints]] = WeakKeyDictionary()


class Fitted(NamedTuple):
    """``met`` numbers the components that reach into the solid. Unless ``whole``, boxes were dropped."""

    boxes: Ints
    met: list[int]
    whole: bool = True


def fitted_boxes(cad: Cad, structure: Structure, space: Ints, components: Ints, most: int = MOST) -> Fitted:
    """Within the space, and clear of the components where they now are, so that their layout is legal."""
    shape, corner = cad.shape(structure.shape), ticks(structure.position)
    within = np.array([np.maximum(corner, 0), np.minimum(corner + ticks(shape.size), space)])
    if (within[0] >= within[1]).any():
        return Fitted(components[:0], [])
    place = (within - corner).tobytes()
    if (cover := _COVERS.get(shape)) is None or cover[0] != place:
        exact = solid_boxes(triangles_of(placed_meshes(cad, structure, -corner / 100)), within - corner)
        cover = _COVERS[shape] = place, _merged(exact, components[:0], _FINE, _FINE)
    boxes = cover[1] + corner
    near = np.flatnonzero(_meeting(components, within[None])[:, 0])
    met = near[_meeting(components[near], boxes).any(axis=1)].tolist()
    for index in met:
        boxes = _without(boxes, components[index])
        boxes = boxes[np.argsort(-_volumes(boxes), kind="stable")[: 4 * _FINE]]
    corridors = _free_corridors(components, boxes, space, within)
    for avoided in (np.concatenate([components[near], corridors]), components[near]):
        if len(boxes := _merged(boxes, avoided, min(FEW, most), most)) <= most:
            break
    return Fitted(boxes[np.argsort(-_volumes(boxes), kind="stable")[:most]], met, len(boxes) <= most)


def _free_corridors(components: Ints, boxes: Ints, space: Ints, within: Ints) -> Ints:
    """The straight ways from components to walls that the solid leaves open, and that must stay so."""
    corridors = np.tile(components, (6, 1, 1, 1))
    for axis in range(3):
        corridors[2 * axis, :, 0, axis], corridors[2 * axis + 1, :, 1, axis] = 0, space[axis]
    corridors = corridors.reshape(-1, 2, 3)
    corridors = corridors[_meeting(corridors, within[None])[:, 0]]
    return np.asarray(corridors[~_meeting(corridors, boxes).any(axis=1)])


def _volumes(boxes: Ints) -> Floats:
    return np.asarray((boxes[..., 1, :] - boxes[..., 0, :]).clip(0).prod(axis=-1, dtype=float))


def _meeting(boxes: Ints, others: Ints) -> Bools:
    return np.asarray(((boxes[:, None, 0] < others[:, 1]) & (boxes[:, None, 1] > others[:, 0])).all(axis=2))


def _without(boxes: Ints, hole: Ints) -> Ints:
    hit = _meeting(boxes, hole[None])[:, 0]
    kept, rest = [boxes[~hit]], boxes[hit]
    for axis in range(3):
        for side in (0, 1):
            slab = rest.copy()
            slab[:, 1 - side, axis] = hole[side, axis]
            kept.append(slab[_volumes(slab) > 0])
        rest[:, :, axis] = rest[:, :, axis].clip(*hole[:, axis])
    return np.concatenate(kept)


def _merged(boxes: Ints, avoided: Ints, few: int, most: int) -> Ints:
    """Join the two whose common box adds the least empty volume, again and again."""
    if len(boxes) < 2:
        return boxes
    low, high, count = boxes[:, 0].astype(float), boxes[:, 1].astype(float), len(boxes)
    sizes, alive = _volumes(boxes), np.ones(count, bool)
    whole = float((high.max(axis=0) - low.min(axis=0)).prod())

    def waste(a: int) -> Floats:
        around = (np.maximum(high, high[a]) - np.minimum(low, low[a])).prod(axis=1)
        shared = (np.minimum(high, high[a]) - np.maximum(low, low[a])).clip(0).prod(axis=1)
        added = np.where(alive, around - sizes - sizes[a] + shared, np.inf)
        added[a] = np.inf
        return added

    costs = np.array([waste(a) for a in range(count)])
    partner = costs.argmin(axis=1)
    while np.isfinite(cost := (least := costs[np.arange(len(costs)), partner]).min()):
        a = int(least.argmin())
        b = int(partner[a])
        allowed = (
            np.inf if count > most else whole * _WORTH_A_BOX if count > few else (sizes[a] + sizes[b]) / 1000
        )
        if cost > allowed:
            break
        joint = np.array([np.minimum(low[a], low[b]), np.maximum(high[a], high[b])], np.int64)
        if _meeting(joint[None], avoided).any():
            costs[a, b] = costs[b, a] = np.inf
            stale = np.array([a, b])
        else:
            low[a], high[a], sizes[a], alive[b], count = *joint, _volumes(joint), False, count - 1
            costs[b] = costs[:, b] = np.inf
            costs[a] = costs[:, a] = waste(a)
            stale = np.flatnonzero((partner == a) | (partner == b) | (np.arange(len(costs)) == a))
            stale = stale[alive[stale]]
        partner[stale] = costs[stale].argmin(axis=1)
    return np.stack([low, high], axis=1)[alive].astype(np.int64)

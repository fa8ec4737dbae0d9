"""Regions as lists of boxes. The lists are short, so plain tuples and comparisons beat arrays."""

from collections.abc import Iterable

Triple = tuple[int, int, int]
Box = tuple[int, ...]
"""The least x, y and z, then the greatest."""


def at(point: Triple) -> Box:
    return point + point


def grown(box: Box, by: Triple) -> Box:
    x, y, z = by
    return box[0] - x, box[1] - y, box[2] - z, box[3] + x, box[4] + y, box[5] + z


def spanning(box: Box, axis: int, least: int, greatest: int) -> Box:
    """The box with another extent along one axis."""
    changed = list(box)
    changed[axis], changed[axis + 3] = least, greatest
    return tuple(changed)


def girth(box: Box) -> int:
    return box[3] + box[4] + box[5] - box[0] - box[1] - box[2]


def middle(box: Box) -> Triple:
    return (box[0] + box[3]) // 2, (box[1] + box[4]) // 2, (box[2] + box[5]) // 2


def nearest(box: Box, point: Triple) -> Triple:
    (a, b, c, d, e, f), (x, y, z) = box, point
    return (
        a if x < a else d if x > d else x,
        b if y < b else e if y > e else y,
        c if z < c else f if z > f else z,
    )


def gap(box: Box, other: Box) -> int:
    """The widest along any axis: 0 if they touch, and less if they overlap."""
    (a, b, c, d, e, f), (x0, y0, z0, x1, y1, z1) = box, other
    return max(a - x1, b - y1, c - z1, x0 - d, y0 - e, z0 - f)


def touching(boxes: Iterable[Box], other: Box) -> list[Box]:
    """Those that share a point with the other."""
    a, b, c, d, e, f = other
    return [
        x for x in boxes if x[0] <= d and x[3] >= a and x[1] <= e and x[4] >= b and x[2] <= f and x[5] >= c
    ]


def overlapping(boxes: Iterable[Box], other: Box) -> list[int]:
    """The places in the list of those that reach inside the other."""
    a, b, c, d, e, f = other
    return [
        place
        for place, (x0, y0, z0, x1, y1, z1) in enumerate(boxes)
        if x0 < d and x1 > a and y0 < e and y1 > b and z0 < f and z1 > c
    ]


def common(box: Box, other: Box) -> Box:
    """Of two that touch."""
    (a, b, c, d, e, f), (x0, y0, z0, x1, y1, z1) = box, other
    return (
        a if a > x0 else x0,
        b if b > y0 else y0,
        c if c > z0 else z0,
        d if d < x1 else x1,
        e if e < y1 else y1,
        f if f < z1 else z1,
    )


def is_within(box: Box, others: Iterable[Box]) -> bool:
    a, b, c, d, e, f = box
    for x0, y0, z0, x1, y1, z1 in others:
        if x0 <= a and x1 >= d and y0 <= b and y1 >= e and z0 <= c and z1 >= f:
            return True
    return False


def without(region: list[Box], cut: Box) -> list[Box]:
    """The region less the inside of ``cut``. Both lists hold all the largest boxes that fit the region.

    They overlap, so that whatever is convex and square to the axes lies within a single one of them.
    """
    places = overlapping(region, cut)
    if not places:
        return region
    kept = region[:]
    split = [kept.pop(place) for place in reversed(places)]
    beside = touching(kept, cut)
    for side, level in enumerate(cut):
        if side < 3:
            face, beyond = side + 3, [box for box in split if box[side] <= level]
        else:
            face, beyond = side - 3, [box for box in split if box[side] >= level]
        if not beyond:
            continue
        pieces = [(*box[:face], level, *box[face + 1 :]) for box in beyond]
        if len(pieces) > 1:
            pieces.sort(key=girth, reverse=True)
        larger = [box for box in beside if box[face] == level]
        for piece in pieces:
            if not is_within(piece, larger):
                larger.append(piece)
                kept.append(piece)
    return kept

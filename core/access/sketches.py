"""The geometry behind each criterion, as shapes to draw into the bay."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from reachbay.core.access.criteria import CLEARANCE
from reachbay.core.access.measures import FREE_SIDE_GAP, STRAIGHT, Measures, corridors
from reachbay.core.model.geometry import TICKS_PER_CM, Ints, Vector, centimetres, normal_axis, ticks
from reachbay.core.results.sketch import Shape, Tone


def sketch(measures: Measures, index: int, key: str) -> tuple[tuple[Shape, ...], tuple[str, ...]]:
    """The shapes for one criterion of one component, and the ids of the other components that it involves."""
    draw = _DRAWINGS.get(key)
    marked: tuple[str, ...] = ()
    if key == "packaging":
        marked = measures.blockers[index]
    elif key == "clearance":
        marked = measures.nearest(index)[0]
    return tuple(draw(measures, index)) if draw else (), marked


def _opening(measures: Measures) -> tuple[Ints, Ints]:
    return measures.bay.space.opening_corners(measures.opening)


def _centre(measures: Measures, index: int) -> Vector:
    return centimetres((measures.low[index] + measures.high[index]) / 2)


def _corridor(measures: Measures, index: int) -> list[Shape]:
    if measures.fit[index] != STRAIGHT:
        return _footprint(measures, index)
    start, end = corridors(measures.low[index], measures.high[index], *_opening(measures), measures.opening)
    return [Shape("box", centimetres(start), centimetres(end), "note", "removal corridor")]


def _footprint(measures: Measures, index: int) -> list[Shape]:
    """Its outline, laid in the middle of the opening."""
    middle, half = np.mean(_opening(measures), axis=0), (measures.high[index] - measures.low[index]) / 2
    half[normal_axis(measures.opening.face)] = 0
    tone: Tone = "good" if measures.fit[index] == STRAIGHT else "bad"
    return [Shape("box", centimetres(middle - half), centimetres(middle + half), tone, "its footprint")]


def _clearance(measures: Measures, index: int) -> list[Shape]:
    """The room that it has and, since that may be too thin to see, the room that the next score needs."""
    now = float(measures.clearance[index])
    wanted = [band.edge for band in CLEARANCE.bands if band.edge > now][:1]
    rooms: list[tuple[float, Tone, str]] = [
        (now, "good", "has"),
        *((edge, "note", "needs") for edge in wanted),
    ]
    return [
        Shape(
            "box",
            centimetres(measures.low[index] - ticks(room)),
            centimetres(measures.high[index] + ticks(room)),
            tone,
            f"{verb} {room:g} cm",
        )
        for room, tone, verb in rooms
    ]


def _visible_part(measures: Measures, index: int) -> list[Shape]:
    low, high, (opening_low, opening_high) = measures.low[index], measures.high[index], _opening(measures)
    if not measures.visible_share[index]:
        nearest = centimetres(np.clip((low + high) / 2, opening_low, opening_high))
        return [Shape("line", _centre(measures, index), nearest, "bad", "beside the opening")]
    start, end, normal = (
        np.maximum(low, opening_low),
        np.minimum(high, opening_high),
        normal_axis(measures.opening.face),
    )
    start[normal], end[normal] = min(low[normal], opening_low[normal]), max(high[normal], opening_low[normal])
    return [Shape("box", centimetres(start), centimetres(end), "good", "visible part")]


def _nearest_corner(measures: Measures, index: int) -> list[Shape]:
    centre, (low, high) = (measures.low[index] + measures.high[index]) / 2, _opening(measures)
    corner = np.where(abs(centre - low) <= abs(centre - high), low, high)
    return [
        Shape("arrow", centimetres(centre), centimetres(corner), "note", f"{measures.distance[index]:.1f} cm")
    ]


def _occupied(measures: Measures, index: int) -> list[Shape]:
    start, end = centimetres(measures.low.min(axis=0)), centimetres(measures.high.max(axis=0))
    return [Shape("box", start, end, "note", "occupied volume")]


def _sides(measures: Measures, index: int) -> list[Shape]:
    """A line from each face to its wall."""
    shapes, space = [], ticks(measures.bay.space.size)
    for axis in range(3):
        for face, wall in ((measures.low[index, axis], 0), (measures.high[index, axis], space[axis])):
            start = (measures.low[index] + measures.high[index]) / 2
            end = start.copy()
            start[axis], end[axis] = face, wall
            gap = abs(wall - face) / TICKS_PER_CM
            shapes.append(
                Shape(
                    "line",
                    centimetres(start),
                    centimetres(end),
                    "good" if gap >= FREE_SIDE_GAP else "bad",
                    f"{gap:g} cm",
                )
            )
    return shapes


def _connections(measures: Measures, index: int) -> list[Shape]:
    """Along the axes, as they are measured."""
    partners = measures.bay.connected_to(measures.bay.components[index].id)
    shapes, start = [], _centre(measures, index)
    for other, component in enumerate(measures.bay.components):
        if component.id in partners:
            end = _centre(measures, other)
            route = [start, (end[0], start[1], start[2]), (end[0], end[1], start[2]), end]
            shapes += [Shape("line", a, b, "note") for a, b in pairwise(route) if a != b]
    return shapes


_DRAWINGS: dict[str, Callable[[Measures, int], list[Shape]]] = {
    "fit": _footprint,
    "occupied_volume": _occupied,
    "connection_length": _connections,
    "haptic": _sides,
    "visual": _visible_part,
    "packaging": _corridor,
    "clearance": _clearance,
    "distance": _nearest_corner,
}

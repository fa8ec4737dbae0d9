"""One component in a scene, and the exact test of its moves."""

from itertools import pairwise
from math import ceil, sqrt
from typing import NamedTuple

from reachbay.core.access.removal.route.boxes import (
    Box,
    Triple,
    at,
    gap,
    grown,
    overlapping,
    spanning,
    without,
)
from reachbay.core.access.removal.route.scene import UNITS_PER_CM, Scene
from reachbay.core.access.removal.route.sweep import Sweep

_ROUND_STEPS = (UNITS_PER_CM, UNITS_PER_CM // 10, UNITS_PER_CM // 100)


class Waypoint(NamedTuple):
    """A pose by its centre and half sizes, and the turn that led to it, if it was no slide."""

    centre: Triple
    half: Triple
    sweep: Sweep | None = None


Route = tuple[Waypoint, ...]


class Mover:
    """``bounds`` holds every place that its centre may need."""

    def __init__(self, scene: Scene, index: int) -> None:
        self.scene, self.index = scene, index
        self.start = Waypoint(scene.centre(index), scene.half(index))
        least, most = min(self.start.half), max(self.start.half)
        inside = grown((0, 0, 0, *scene.size), (-least, -least, -least))
        far_side = inside[scene.normal + 3 * (scene.outwards < 0)]
        self.bounds = spanning(inside, scene.normal, *sorted((far_side, scene.outside((most, most, most)))))
        self._within_walls: dict[Triple, list[Box]] = {}

    def within_walls(self, half: Triple) -> list[Box]:
        """Where its centre can be in the empty bay."""
        if half not in self._within_walls:
            region = [self.bounds]
            for wall in self.scene.walls:
                for box in self.forbidden(half, wall):
                    region = without(region, box)
            self._within_walls[half] = region
        return self._within_walls[half]

    def forbidden(self, half: Triple, obstacle: int) -> list[Box]:
        """The open boxes in which an obstacle bars the centre while the component has these half sizes.

        It keeps the margin to everything. The exception is what is nearer than that in the installed
        position: this may stay as near, until the component is clear of its installed box by the margin.
        """
        margin, box, (x, y, z) = self.scene.margin, self.scene.boxes[obstacle], half
        reach = (x + margin, y + margin, z + margin)
        whole, installed = grown(box, reach), self.scene.boxes[self.index]
        if not margin or half != self.start.half or (near := max(gap(box, installed), 0)) >= margin:
            return [whole]
        parts, home = [grown(box, (x + near, y + near, z + near))], grown(installed, reach)
        for axis in range(3):
            low, high = whole[axis], whole[axis + 3]
            sides = (low, min(high, home[axis])), (max(low, home[axis + 3]), high)
            parts += [spanning(whole, axis, *side) for side in sides if side[0] < side[1]]
        return parts

    def struck(self, before: Waypoint, after: Waypoint) -> list[int]:
        """The obstacles that this move runs into, whether or not they are still there."""
        if after.sweep is not None:
            return self.struck_turning(after.sweep, after.centre)
        line = (*min(before.centre, after.centre), *max(before.centre, after.centre))
        met = self.scene.met_by(grown(line, after.half))
        if self.scene.margin:
            met = [other for other in met if overlapping(self.forbidden(after.half, other), line)]
        return [other for other in met if other != self.index]

    def struck_turning(self, sweep: Sweep, centre: Triple) -> list[int]:
        boxes = self.scene.with_margin
        near = self.scene.met_by(grown(at(centre), sweep.extent))
        return [other for other in near if other != self.index and sweep.meets(centre, boxes[other])]

    def in_the_way(self, route: Route) -> frozenset[int]:
        """The obstacles that must be gone for this route to be clear."""
        return frozenset(other for move in pairwise(route) for other in self.struck(*move))

    def rounded(self, route: Route, removed: frozenset[int]) -> Route:
        """With its stops moved to round distances from the start, wherever that stays clear."""
        ends = (self.scene.normal, route[-1].centre[self.scene.normal])
        stops = {(axis, stop.centre[axis]) for stop in route for axis in range(3)}
        for axis, value in sorted(stops - {ends}):
            offset = value - self.start.centre[axis]
            taken = {stop.centre[axis] for stop in route} - {value}
            for change in (c for step in _ROUND_STEPS for c in (-(offset % step), -offset % step)):
                moved = _shifted(route, axis, value, change)
                if value + change not in taken and self.in_the_way(moved) <= removed:
                    route = moved
                    break
        return route

    def drawn_in(self, route: Route, removed: frozenset[int]) -> Route:
        """With a turn that reaches through the opening made further inside, wherever there is room."""
        scene, axis = self.scene, self.scene.normal
        for place, sweep in enumerate(stop.sweep for stop in route):
            value = route[place].centre[axis]
            if (
                sweep is None
                or sweep.axis == axis
                or value in (self.start.centre[axis], route[-1].centre[axis])
            ):
                continue
            beyond = sqrt(sweep.radius_squared) - (scene.wall - value) * scene.outwards
            change = -scene.outwards * UNITS_PER_CM * ceil(beyond / UNITS_PER_CM)
            if beyond > 0 and all(stop.centre[axis] != value + change for stop in route):
                moved = _shifted(route, axis, value, change)
                route = moved if self.in_the_way(moved) <= removed else route
        return route


def _shifted(route: Route, axis: int, value: int, change: int) -> Route:
    def shifted(stop: Waypoint) -> Waypoint:
        x, y, z = (now + change * (along == axis and now == value) for along, now in enumerate(stop.centre))
        return stop._replace(centre=(x, y, z))

    return tuple(map(shifted, route))

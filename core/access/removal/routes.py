"""A way out for one component among those that are still installed, or a proof that there is none.

The search starts knowing only the walls. It finds the shortest route past what it knows, replays it exactly
against everything, learns what it ran into, and tries again. What it knows never forbids a legal move, so a
route that replays clean is short, and a dead end is a proof that names the few obstacles that make it.
"""

from collections.abc import Iterable
from functools import cache, partial
from itertools import pairwise, permutations
from math import ceil, inf, sqrt
from typing import NamedTuple

import numpy as np

from reachbay.core.access.removal.grid import Flood, Grid, Route, Waypoint, Window
from reachbay.core.access.removal.scene import UNITS_PER_CM, Boxes, Scene, joined
from reachbay.core.access.removal.sweep import EITHER_WAY, Sweep, Triple, plane
from reachbay.core.model.geometry import Bools, Ints
from reachbay.core.running import Stop, check

SLIDES_ONLY: tuple[int, ...] = ()
ROOMY_TURNS = (EITHER_WAY,)
ALL_TURNS = (1, -1)

MOST_MOVES = 1000
_ROUND_STEPS = (UNITS_PER_CM, UNITS_PER_CM // 10, UNITS_PER_CM // 100)
_MOST_NODES = 4_000_000
_PASS_OVERHEAD = 50_000
"""What one pass over a grid costs however small it is, in nodes."""


class Exhausted(Exception):
    """The search has used up its effort."""


class Effort:
    """Limits a search by the grid nodes that it visits, so that its answer is the same on every machine."""

    def __init__(self, stop: Stop) -> None:
        self._stop = stop
        self.left = self.for_one_route = 0.0

    def allow(self, nodes: float, share: float = 0.3) -> None:
        """The search for any one route gives up after ``share`` of them."""
        self.left, self.for_one_route = nodes, share * nodes

    def spend(self, nodes: float) -> None:
        check(self._stop)
        self.left -= nodes
        if self.left < 0:
            raise Exhausted


class DeadEnd(NamedTuple):
    """No route was found. If ``proven``, none exists while all of these obstacles are there."""

    obstacles: frozenset[int]
    proven: bool
    effort: float = inf
    """What was spent before giving up; with more, it is worth another try."""


class Mover:
    """One component in a scene, and the exact test of its moves. ``half`` puts a smaller box there."""

    def __init__(self, scene: Scene, index: int, half: Triple | None = None) -> None:
        self.scene, self.index = scene, index
        self.start = Waypoint(scene.centre(index), half or scene.half(index))
        self.shapes: list[Triple] = sorted({(x, y, z) for x, y, z in permutations(self.start.half)})
        self.forbidden = cache(partial(scene.forbidden, index))

    def struck(self, before: Waypoint, after: Waypoint) -> Ints:
        """The obstacles that this move runs into, whether or not they are still there; nearest first."""
        if after.sweep is not None:
            low, high = self.scene.low - after.centre, self.scene.high - after.centre
            met = after.sweep.meets(low - self.scene.margin, high + self.scene.margin)
            met[self.index] = False
            return np.flatnonzero(met)
        boxes = self.forbidden(after.half)
        first, last = np.minimum(before.centre, after.centre), np.maximum(before.centre, after.centre)
        met_boxes = boxes.where(np.asarray(((boxes.low < last) & (boxes.high > first)).all(axis=1)))
        distance = np.maximum(met_boxes.low - before.centre, before.centre - met_boxes.high).max(axis=1)
        return met_boxes.owner[np.argsort(distance, kind="stable")]

    def in_the_way(self, route: Route) -> frozenset[int]:
        """The obstacles that must be gone for this route to be clear."""
        return frozenset(int(other) for move in pairwise(route) for other in self.struck(*move))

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

    def goal(self, half: Triple, grid: Grid) -> Window:
        normal = self.scene.normal
        line = int(grid.lines[normal].searchsorted(self.scene.outside(half)))
        beyond = slice(line, None) if self.scene.outwards > 0 else slice(0, line + 1)
        return tuple(beyond if axis == normal else slice(None) for axis in range(3))


class RouteSearch:
    """``suspects`` are obstacles to know from the start. What one ``find`` learns, the next knows."""

    def __init__(
        self, mover: Mover, removed: Iterable[int], effort: Effort, suspects: Iterable[int] = ()
    ) -> None:
        self._mover, self._scene, self._effort = mover, mover.scene, effort
        self._present = np.ones(len(self._scene.low), bool)
        self._present[list(removed)] = False
        self._walls = np.arange(len(self._present)) >= self._scene.first_wall
        self._known = self._walls.copy()
        self._known[list(suspects)] = True
        self._shapes_used = {mover.start.half}
        """The others know only the walls until a route needs them, which keeps the grid small."""
        self._cuts: dict[Sweep, list[Boxes]] = {}
        """Centres at which a turn is known not to fit."""
        self._in_sweep: dict[Sweep, set[int]] = {}

    def find(self, turns: tuple[int, ...], most_moves: int = MOST_MOVES) -> Route | DeadEnd:
        give_up_at = self._effort.left - self._effort.for_one_route
        while self._effort.left > give_up_at:
            shapes = self._mover.shapes if turns else [self._mover.start.half]
            solid = {half: self._solid(half) for half in shapes}
            cuts = {sweep: joined(parts) for sweep, parts in self._cuts.items()}
            every_solid, every_cut = joined([*solid.values()]), joined([*cuts.values()])
            grid = Grid(self._marks(shapes), every_solid, every_cut)
            if grid.size > _MOST_NODES:
                break
            # An obstacle's edge bars turns within a circle, which the cuts only fill in part. First stay
            # out of the circles; failing that, try between them and the cuts, and learn closer cuts.
            for rounded in (True, False) if cuts else (False,):
                flood = Flood(
                    grid, partial(_clear, grid, solid), partial(self._room, grid, cuts, rounded), turns
                )
                route = flood.route(self._mover.start, partial(self._mover.goal, grid=grid), most_moves)
                self._effort.spend((flood.passes + 2) * (grid.size + _PASS_OVERHEAD))
                if route is not None:
                    break
            if route is None:
                return DeadEnd(_bordering(grid, flood.reached(), every_solid, every_cut), proven=True)
            if not self._learn_from(route, turns):
                return route
        met = frozenset(np.flatnonzero(self._known & self._present).tolist()).union(*self._in_sweep.values())
        return DeadEnd(met, proven=False, effort=self._effort.for_one_route)

    def _solid(self, half: Triple) -> Boxes:
        boxes = self._mover.forbidden(half)
        known = self._known & self._present if half in self._shapes_used else self._walls
        return boxes.where(known[boxes.owner])

    def _marks(self, shapes: list[Triple]) -> Ints:
        """The start, the ends, and the corners of the region in which the centre can be."""
        scene, start = self._scene, self._mover.start
        marks = np.array([start.centre] * (len(shapes) + 3))
        marks[:-3, scene.normal] = [scene.outside(half) for half in shapes]
        least = np.min(shapes, axis=0)
        marks[-2:] = least, scene.size - least
        return marks

    def _room(self, grid: Grid, cuts: dict[Sweep, Boxes], rounded: bool, sweep: Sweep) -> Bools:
        room = grid.clear_of(cuts.get(sweep, joined([])))
        u, v = plane(sweep.axis)
        lines = np.ix_(*grid.lines)
        for obstacle in self._in_sweep.get(sweep, ()) if rounded else ():
            low, high = self._grown(obstacle)
            first, second = ((low[axis] - lines[axis], high[axis] - lines[axis]) for axis in (u, v))
            level = grid.lines[sweep.axis].searchsorted(
                [low[sweep.axis] - sweep.along + 1, high[sweep.axis] + sweep.along]
            )
            window = tuple(slice(*level) if axis == sweep.axis else slice(None) for axis in range(3))
            room[window] &= ~sweep.meets_in_plane(first, second)
        return room

    def _grown(self, obstacle: int) -> tuple[Ints, Ints]:
        return self._scene.low[obstacle] - self._scene.margin, self._scene.high[obstacle] + self._scene.margin

    def _learn_from(self, route: Route, turns: tuple[int, ...]) -> bool:
        """Take note of what each move runs into first. False if the route is clear."""
        collided = False
        for before, after in pairwise(route):
            struck = self._mover.struck(before, after)
            struck = struck[self._present[struck]]
            collided |= len(struck) > 0
            if len(struck) and after.sweep is not None:
                self._learn_turn(after.sweep, np.array(after.centre), struck, turns)
            elif len(struck):
                self._known[struck[0]] = True
                self._shapes_used.add(after.half)
        return collided

    def _learn_turn(self, sweep: Sweep, centre: Ints, struck: Ints, turns: tuple[int, ...]) -> None:
        """Of the obstacle that reaches furthest into the sweep, since that rules out the most."""
        apart = np.maximum(np.maximum(self._scene.low - centre, centre - self._scene.high), 0)[struck]
        obstacle = int(struck[np.argmin((apart[:, list(plane(sweep.axis))] ** 2).sum(axis=1))])
        low, high = self._grown(obstacle)
        if obstacle in self._in_sweep.get(sweep, ()):
            self._add_cut(sweep, obstacle, *sweep.cut_around(centre, low, high))
            return
        for either in (sweep._replace(diagonal=diagonal) for diagonal in turns):
            self._in_sweep.setdefault(either, set()).add(obstacle)
            for cut in either.straight_cuts(low, high):
                self._add_cut(either, obstacle, *cut)

    def _add_cut(self, sweep: Sweep, obstacle: int, low: Ints, high: Ints) -> None:
        self._cuts.setdefault(sweep, []).append(Boxes(low[None], high[None], np.array([obstacle])))


def _shifted(route: Route, axis: int, value: int, change: int) -> Route:
    def shifted(stop: Waypoint) -> Waypoint:
        x, y, z = (at + change * (along == axis and at == value) for along, at in enumerate(stop.centre))
        return stop._replace(centre=(x, y, z))

    return tuple(map(shifted, route))


def _clear(grid: Grid, solid: dict[Triple, Boxes], half: Triple) -> Bools:
    return grid.clear_of(solid[half])


def _bordering(grid: Grid, reached: Bools, solid: Boxes, cuts: Boxes) -> frozenset[int]:
    """The obstacles that hem in the reached nodes; the others could go without opening a way."""
    windows = grid.windows(solid, closed=True) + grid.windows(cuts)
    owners = [*solid.owner.tolist(), *cuts.owner.tolist()]
    return frozenset(owner for owner, window in zip(owners, windows, strict=True) if reached[window].any())

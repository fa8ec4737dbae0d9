"""Whether a component can come out once certain others are gone, remembering every answer.

Taking components away never closes a route. So a route holds whenever those in its way are gone, and a dead
end holds until one of its components is.
"""

from collections import defaultdict
from functools import cache, partial
from itertools import permutations
from typing import NamedTuple

from reachbay.core.access.answered import answered
from reachbay.core.access.removal.route.effort import Effort
from reachbay.core.access.removal.route.fewest_moves import fewest_moves
from reachbay.core.access.removal.route.mover import Mover, Route
from reachbay.core.access.removal.route.room import Room
from reachbay.core.access.removal.route.scene import Scene
from reachbay.core.access.removal.route.search import ALL_TURNS, ROOMY_TURNS, SLIDES_ONLY, DeadEnd, find_route
from reachbay.core.model.geometry import ticks
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.running import Stop

Removed = frozenset[int]


class Way(NamedTuple):
    route: Route
    in_the_way: Removed

    @property
    def moves(self) -> int:
        return len(self.route) - 1

    @property
    def turns(self) -> int:
        return sum(waypoint.sweep is not None for waypoint in self.route)


class Ways:
    """For one opening. Any question may raise ``Exhausted`` or ``Stopped``."""

    def __init__(self, project: Project, opening: Opening, stop: Stop) -> None:
        margin = project.settings.handling_margin
        self.removal_steps = [answers.removal_steps for answers in answered(project)]
        self.scene = Scene(project, opening, margin)
        self.effort = Effort(stop)
        self.everything = frozenset(range(self.scene.count))
        self._shaft = Scene(project, opening, margin, thick_wall=True)
        self._mover = cache(partial(Mover, self.scene))
        self._ways: dict[int, list[Way]] = defaultdict(list)
        self._dead_ends: dict[tuple[int, bool], list[DeadEnd]] = defaultdict(list)
        self._alone: dict[int, Way | DeadEnd] = {}
        self._unfinished: dict[tuple[int, Removed], Room] = {}
        self._neatest: dict[tuple[int, Removed], Way] = {}

    def passes_opening(self, index: int, margin: int = 0) -> bool:
        """Whether any of its faces fits the opening. It has to, as its centre slides through the wall."""
        width, height = ticks(self.scene.opening.size).tolist()
        return any(
            a + margin <= width and b + margin <= height for a, b in permutations(self.scene.half(index), 2)
        )

    def alone(self, index: int) -> Way | DeadEnd:
        """In the otherwise empty bay."""
        if index not in self._alone:
            fits = self.passes_opening(index)
            self._alone[index] = self.find(index, self.everything) if fits else DeadEnd(frozenset(), True)
        return self._alone[index]

    def find(self, index: int, removed: Removed, turning: bool = True) -> Way | DeadEnd:
        self.effort.spend(2 * len(self._dead_ends[index, turning]))
        for way in self._ways[index]:
            if way.in_the_way <= removed:
                return way
        if known := self.dead_ends(index, removed, turning):
            return min(known, key=lambda end: (not end.proven, len(end.obstacles)))
        sliding = self.dead_ends(index, removed, turning=False)
        suspects = sliding[-1].obstacles if sliding else ()
        room = self._unfinished.pop((index, removed), None) or Room(
            self._mover(index), removed, self.effort, suspects
        )
        found = sliding[-1] if sliding else self._noted(index, False, find_route(room, SLIDES_ONLY))
        if turning and isinstance(found, DeadEnd):
            found = self._noted(index, True, find_route(room, ALL_TURNS))
        if isinstance(found, DeadEnd) and not found.proven:
            self._unfinished[index, removed] = room
        return found

    def dead_ends(self, index: int, removed: Removed, turning: bool = True) -> list[DeadEnd]:
        """Those met so far that still hold."""
        ends, effort = self._dead_ends[index, turning], self.effort.for_one_route
        return [end for end in ends if end.effort >= effort and end.obstacles.isdisjoint(removed)]

    def _noted(self, index: int, turning: bool, found: Route | DeadEnd) -> Way | DeadEnd:
        if isinstance(found, DeadEnd):
            self._dead_ends[index, turning].append(found)
            return found
        self._ways[index].append(Way(found, self._mover(index).in_the_way(found)))
        return self._ways[index][-1]

    def neatest(self, index: int, removed: Removed, known: Way) -> Way:
        """The route of fewest moves. A turn with room either way round is preferred to a tighter one."""
        if (index, removed) not in self._neatest:
            route = self._neat_route(index, removed, known) if known.moves > 1 else known.route
            self._neatest[index, removed] = Way(route, self._mover(index).in_the_way(route))
        return self._neatest[index, removed]

    def _neat_route(self, index: int, removed: Removed, known: Way) -> Route:
        room, turns, route = Room(Mover(self._shaft, index), removed, self.effort), ROOMY_TURNS, known.route
        roomy = find_route(room, ROOMY_TURNS) if known.turns else route
        if isinstance(roomy, DeadEnd):
            room, turns = Room(self._mover(index), removed, self.effort), ALL_TURNS
        else:
            route = roomy
        needed = sum(stop.sweep is not None for stop in route)
        if not needed:
            route = fewest_moves(room, SLIDES_ONLY, len(route) - 1, 0) or route
        route = fewest_moves(room, turns, len(route) - 1 - (not needed), needed or 1) or route
        if any(stop.sweep for stop in route):
            route = room.mover.drawn_in(room.mover.rounded(route, removed), removed)
        return route

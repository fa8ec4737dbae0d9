"""Whether a component can come out once certain others are gone, remembering every answer.

Taking components away never closes a route. So a route holds whenever those in its way are gone, and a dead
end holds until one of its components is.
"""

from collections import defaultdict
from functools import lru_cache, partial
from itertools import permutations
from typing import NamedTuple

import numpy as np

from reachbay.core.access.removal.grid import Route
from reachbay.core.access.removal.routes import (
    ALL_TURNS,
    MOST_MOVES,
    ROOMY_TURNS,
    SLIDES_ONLY,
    DeadEnd,
    Effort,
    Mover,
    RouteSearch,
)
from reachbay.core.access.removal.scene import Scene
from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import ticks
from reachbay.core.model.space import Opening
from reachbay.core.running import Stop

Removed = frozenset[int]

_MOVERS_KEPT = 64
_LOOK_UP = 3000
"""What an answer from memory costs, in grid nodes."""


class Way(NamedTuple):
    route: Route
    in_the_way: Removed

    @property
    def moves(self) -> int:
        return len(self.route) - 1

    @property
    def turns(self) -> bool:
        return any(waypoint.sweep is not None for waypoint in self.route)


class Ways:
    """For one opening. Any question may raise ``Exhausted`` or ``Stopped``."""

    def __init__(self, bay: Bay, opening: Opening, margin: float, stop: Stop) -> None:
        self.scene = Scene(bay, opening, margin)
        self.effort = Effort(stop)
        self.everything = frozenset(range(self.scene.count))
        self._shaft = Scene(bay, opening, margin, thick_wall=True)
        self._bare = Scene(bay, opening, 0)
        self._mover = lru_cache(_MOVERS_KEPT)(partial(Mover, self.scene))
        self._ways: dict[int, list[Way]] = defaultdict(list)
        self._dead_ends: dict[tuple[int, bool], list[DeadEnd]] = defaultdict(list)
        self._alone: dict[int, Way | DeadEnd] = {}
        self._neatest: dict[tuple[int, Removed], Way] = {}

    def passes_opening(self, index: int, margin: int = 0) -> bool:
        """Whether any of its faces fits the opening. It has to, as its centre slides through the wall."""
        faces = np.array(list(permutations(self.scene.half(index), 2)))
        return bool((faces + margin <= ticks(self.scene.opening.size)).all(axis=1).any())

    def alone(self, index: int) -> Way | DeadEnd:
        """In the otherwise empty bay."""
        if index not in self._alone:
            fits = self.passes_opening(index)
            self._alone[index] = self.find(index, self.everything) if fits else DeadEnd(frozenset(), True)
        return self._alone[index]

    def find(self, index: int, removed: Removed, turning: bool = True) -> Way | DeadEnd:
        self.effort.spend(_LOOK_UP * (1 + len(self._dead_ends[index, turning]) / 10))
        for way in self._ways[index]:
            if way.in_the_way <= removed:
                return way
        if known := self.dead_ends(index, removed, turning):
            return min(known, key=lambda end: (not end.proven, len(end.obstacles)))
        sliding = self.dead_ends(index, removed, turning=False)
        suspects = sliding[-1].obstacles if sliding else ()
        search = RouteSearch(self._mover(index), removed, self.effort, suspects)
        found = sliding[-1] if sliding else self._noted(index, False, search.find(SLIDES_ONLY))
        if turning and isinstance(found, DeadEnd):
            caged = self._caged(index, removed, found.obstacles)
            return self._noted(index, True, caged or search.find(ALL_TURNS))
        return found

    def _caged(self, index: int, removed: Removed, suspects: Removed) -> DeadEnd | None:
        """A quick proof: however it is turned, the box holds the cube of its shortest side."""
        least = min(self.scene.half(index))
        cube = Mover(self._bare, index, (least, least, least))
        found = RouteSearch(cube, removed, self.effort, suspects).find(SLIDES_ONLY)
        return found if isinstance(found, DeadEnd) and found.proven else None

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
            best = known
            mover = Mover(self._shaft, index)
            search = RouteSearch(mover, removed, self.effort)
            for turns in (SLIDES_ONLY, ROOMY_TURNS):
                most_moves = MOST_MOVES if best is known and best.turns else best.moves - 1
                if most_moves > bool(turns):
                    found = search.find(turns, most_moves)
                    if not isinstance(found, DeadEnd):
                        best = Way(found, mover.in_the_way(found))
            if best.turns:
                mover = self._mover(index) if best is known else mover
                route = mover.drawn_in(mover.rounded(best.route, removed), removed)
                best = Way(route, mover.in_the_way(route))
            self._neatest[index, removed] = best
        return self._neatest[index, removed]

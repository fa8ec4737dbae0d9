"""A way out for one component among those that are still installed, or a proof that there is none.

The search walks from box to box of the known room, replays its route against everything, learns what it ran
into, and tries again.
"""

from collections import defaultdict
from math import inf
from typing import NamedTuple

from reachbay.core.access.removal.route.boxes import Box, Triple, at, common, nearest, touching
from reachbay.core.access.removal.route.mover import Route, Waypoint
from reachbay.core.access.removal.route.room import Room
from reachbay.core.access.removal.route.sweep import EITHER_WAY, Sweep, sweeps, turned

Turns = tuple[int, ...]
"""The diagonals of the sweeps that may be used."""
SLIDES_ONLY: Turns = ()
ROOMY_TURNS: Turns = (EITHER_WAY,)
ALL_TURNS = (1, -1)


class DeadEnd(NamedTuple):
    """No route was found. If ``proven``, none exists while all of these obstacles are there."""

    obstacles: frozenset[int]
    proven: bool
    effort: float = inf
    """What was spent before giving up; with more, it is worth another try."""


def find_route(room: Room, turns: Turns) -> Route | DeadEnd:
    effort = room.effort
    give_up_at = effort.left - effort.for_one_route
    while effort.left > give_up_at:
        room.undecided = False
        walk = _Walk(room, turns)
        if (route := walk.out(give_up_at)) is not None:
            if not room.learn_from(route):
                return route
        elif room.undecided:
            room.patience *= 2
        else:
            return DeadEnd(room.hemming_in(walk.reached), proven=True)
    return DeadEnd(room.met(), proven=False, effort=effort.for_one_route)


class _Visit(NamedTuple):
    """A box of the room, which is entered at ``entry`` from the ``earlier`` one: by a turn, or by sliding."""

    box: Box
    half: Triple
    entry: Triple
    earlier: "_Visit | None" = None
    sweep: Sweep | None = None


class _Walk:
    """Breadth first, and with a turn only once sliding leads no further."""

    def __init__(self, room: Room, turns: Turns) -> None:
        self._room, self._turns, self._scene = room, turns, room.mover.scene
        self._visits: list[_Visit] = []
        self._unvisited: dict[Triple, list[Box]] = {}
        self.reached: dict[Triple, list[Box]] = defaultdict(list)

    def out(self, give_up_at: float) -> Route | None:
        start, visits = self._room.mover.start, self._visits
        self._slide_on(_Visit(at(start.centre), start.half, start.centre))
        slid = turned_from = 0
        while turned_from < len(visits):
            if slid < len(visits):
                if self._scene.leads_out(visits[slid].box, visits[slid].half):
                    return self._route_to(visits[slid])
                self._slide_on(visits[slid])
                slid += 1
            elif self._room.effort.left < give_up_at:
                self._room.undecided = True
                break
            elif not self._turn_from(visits[turned_from]):
                turned_from += 1
        return None

    def _beside(self, box: Box, half: Triple) -> list[Box]:
        if half not in self._unvisited:
            self._unvisited[half] = self._room.free(half)[:]
        return touching(self._unvisited[half], box)

    def _add(self, visit: _Visit) -> None:
        self._visits.append(visit)
        self._unvisited[visit.half].remove(visit.box)
        self.reached[visit.half].append(visit.box)

    def _slide_on(self, visit: _Visit) -> None:
        for box in self._beside(visit.box, visit.half):
            self._add(_Visit(box, visit.half, nearest(box, visit.entry), visit))
        self._room.effort.spend(len(self._unvisited[visit.half]) - 60)

    def _turn_from(self, visit: _Visit) -> bool:
        for sweep in sweeps(visit.half, self._turns):
            self._room.effort.spend(len(self._room.turning(sweep)) - 70)
            if touching(self._room.turning(sweep), visit.box):
                half = turned(visit.half, sweep.axis)
                for box in self._beside(visit.box, half):
                    if centre := self._room.turning_point(sweep, common(box, visit.box), visit.entry):
                        self._add(_Visit(box, half, centre, visit, sweep))
                        return True
        return False

    def _route_to(self, last: _Visit) -> Route:
        chain = [last]
        while (earlier := chain[-1].earlier) is not None:
            chain.append(earlier)
        route = [self._room.mover.start]
        for visit in reversed(chain):
            self._slide_to(route, visit.entry)
            if visit.sweep is not None:
                route.append(Waypoint(visit.entry, visit.half, visit.sweep))
        self._slide_to(route, self._scene.way_out(last.entry, last.half))
        return tuple(route)

    def _slide_to(self, route: list[Waypoint], target: Triple) -> None:
        """Within one box, so in any order: first on along the last slide, which saves a move."""
        sliding = len(route) > 1 and route[-1].sweep is None
        last_axis = [
            axis for axis in range(3) if sliding and route[-1].centre[axis] != route[-2].centre[axis]
        ]
        for axis in (*last_axis, 0, 1, 2):
            centre = list(route[-1].centre)
            if centre[axis] != target[axis]:
                centre[axis] = target[axis]
                if axis in last_axis:
                    route.pop()
                if (stop := (centre[0], centre[1], centre[2])) != route[-1].centre:
                    route.append(Waypoint(stop, route[-1].half))

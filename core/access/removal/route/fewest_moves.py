"""The route of fewest moves, in which a slide of any length, or a turn, is one move."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from reachbay.core.access.removal.route.boxes import (
    Box,
    Triple,
    at,
    common,
    girth,
    is_within,
    nearest,
    spanning,
    touching,
)
from reachbay.core.access.removal.route.mover import Route, Waypoint
from reachbay.core.access.removal.route.room import Room
from reachbay.core.access.removal.route.search import Turns
from reachbay.core.access.removal.route.sweep import Sweep, sweeps, turned


class _Reach(NamedTuple):
    """The centres that one more move reaches from ``source``, a part of the ``earlier`` ones."""

    box: Box
    half: Triple
    source: Box
    move: int | Sweep | None = None
    """The axis of a slide, or a turn."""
    earlier: "_Reach | None" = None
    turns: int = 0


def fewest_moves(room: Room, turns: Turns, most_moves: int, most_turns: int) -> Route | None:
    """None if there is none within the limits, or if the effort for one route is used up."""
    give_up_at = room.effort.left - room.effort.for_one_route
    while (last := _spread(room, turns, most_moves, most_turns, give_up_at)) is not None:
        if (route := _traced(room, last)) is not None and not room.learn_from(route):
            return route
    return None


def _spread(room: Room, turns: Turns, most_moves: int, most_turns: int, give_up_at: float) -> _Reach | None:
    """Breadth first through the known room, to the first place from which one slide leads out."""
    scene, start = room.mover.scene, room.mover.start
    front = [_Reach(at(start.centre), start.half, at(start.centre))]
    seen: dict[Triple, list[Box]] = defaultdict(list)
    for moves in range(1, most_moves + 1):
        exits = {
            half: [box for box in room.free(half) if scene.leads_out(box, half)]
            for half in dict.fromkeys(reach.half for reach in front)
        }
        for reach in sorted(front, key=lambda reach: reach.turns):
            for box in touching(exits[reach.half], reach.box):
                return _Reach(box, reach.half, common(box, reach.box), scene.normal, reach)
        further = []
        for reach in front if moves < most_moves else ():
            if room.effort.left < give_up_at:
                return None
            if not is_within(reach.box, seen[reach.half]):
                seen[reach.half].append(reach.box)
                found = list(_one_move_on(room, reach, turns if reach.turns < most_turns else ()))
                room.effort.spend(len(room.free(reach.half)) + len(found) * (25 + len(seen[reach.half]) / 6))
                further += found
        front = sorted(further, key=lambda reach: (reach.turns, -girth(reach.box)))
    return None


def _one_move_on(room: Room, reach: _Reach, turns: Turns) -> Iterator[_Reach]:
    for box in touching(room.free(reach.half), reach.box):
        source = common(box, reach.box)
        for axis in range(3):
            if axis != reach.move and (box[axis] < source[axis] or box[axis + 3] > source[axis + 3]):
                slid = spanning(source, axis, box[axis], box[axis + 3])
                yield _Reach(slid, reach.half, source, axis, reach, reach.turns)
    for sweep in sweeps(reach.half, turns):
        for box in touching(room.turning(sweep), reach.box):
            source = common(box, reach.box)
            yield _Reach(source, turned(reach.half, sweep.axis), source, sweep, reach, reach.turns + 1)


def _traced(room: Room, last: _Reach) -> Route | None:
    """None if a turn proves not to fit, which the room then knows."""
    start, reach, region = room.mover.start, last, last.source
    stages: list[tuple[Box, _Reach]] = []
    while (earlier := reach.earlier) is not None:
        reach = earlier
        if isinstance(reach.move, Sweep):
            if (centre := room.turning_point(reach.move, region, start.centre)) is None:
                return None
            region = at(centre)
        if reach.move is not None:
            stages.append((region, reach))
        if isinstance(reach.move, int):
            region = spanning(region, reach.move, reach.source[reach.move], reach.source[reach.move + 3])
    route = [start]
    for region, reach in reversed(stages):
        sweep = reach.move if isinstance(reach.move, Sweep) else None
        route.append(Waypoint(nearest(region, route[-1].centre), reach.half, sweep))
    route.append(Waypoint(room.mover.scene.way_out(route[-1].centre, last.half), last.half))
    return (start, *(stop for stop, before in zip(route[1:], route, strict=False) if stop[:2] != before[:2]))

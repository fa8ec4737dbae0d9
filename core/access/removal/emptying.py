"""Whether a bay can be emptied through an opening."""

from collections.abc import Sequence

from reachbay.core.access.removal.plan import EFFORT
from reachbay.core.access.removal.route.effort import Exhausted
from reachbay.core.access.removal.ways import Way, Ways
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.running import Stop

_EFFORT = EFFORT / 4


def left_inside(project: Project, opening: Opening, stop: Stop, suspects: Sequence[int] = ()) -> list[int]:
    """Nothing if every component can come out. Else, by index, one or more for which no way was found."""
    ways = Ways(project, opening, stop)
    inside = sorted(ways.everything, key=ways.scene.depth)
    if too_large := [index for index in inside if not ways.passes_opening(index)]:
        return too_large
    for index in dict.fromkeys([*suspects, *inside]):
        if not _comes_out(ways, index, ways.everything, turning=True):
            return [index]
    return never_out(ways)


def never_out(ways: Ways) -> list[int]:
    """Take out whatever is free until nothing is; those that are left, by index."""
    inside, removed, turning = sorted(ways.everything, key=ways.scene.depth), frozenset[int](), False
    while inside:
        for index in inside:
            if _comes_out(ways, index, removed, turning):
                removed |= {index}
        still_inside = [index for index in inside if index not in removed]
        if turning and still_inside == inside:
            break
        turning, inside = still_inside == inside, still_inside
    return inside


def _comes_out(ways: Ways, index: int, removed: frozenset[int], turning: bool) -> bool:
    ways.effort.allow(_EFFORT)
    try:
        return ways.passes_opening(index) and isinstance(ways.find(index, removed, turning), Way)
    except Exhausted:
        return False

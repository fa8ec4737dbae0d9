"""The smallest opening in a wall through which every component can still come out."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reachbay.core.access.removal.emptying import left_inside
from reachbay.core.model.geometry import TICKS_PER_CM, Ints, corners, lateral_axes, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.optimize.openings.placing import assessed_opening, best_placed, reshaped, wall_size
from reachbay.core.running import OnProgress, Progress, Stop

_MOST_SIDES = 8

Size = tuple[int, int]


class SmallestOpening(NamedTuple):
    """``opening`` is None if none was found, and ``stuck`` then has the ids of some that no opening lets out.

    No opening smaller than ``least_area`` (cm²) will do; ``proven`` says that this one has that area.
    """

    opening: Opening | None
    least_area: float
    proven: bool = False
    stuck: tuple[str, ...] = ()


def smallest_opening(project: Project, stop: Stop, on_progress: OnProgress) -> SmallestOpening:
    """In the wall of the assessed opening, with the handling margin kept."""
    low, high = corners(project.components)
    sides = np.sort(high - low, axis=1)
    # Each box passes with one of its faces, so the opening holds the smallest face of every one.
    narrow, wide = sides[:, :2].max(axis=0).tolist()
    least_area = narrow * wide / TICKS_PER_CM**2
    margin, wall = 2 * int(ticks(project.settings.handling_margin)), wall_size(project).tolist()
    trials = _Trials(project, stop, on_progress)
    bounds = [(narrow + margin, wide + margin), (wide + margin, narrow + margin)]
    if found := next(filter(None, map(trials.placed, bounds)), None):
        return SmallestOpening(found, least_area, proven=not margin)
    best = (wall[0], wall[1])
    if trials.placed(best) is None:
        return SmallestOpening(None, least_area, stuck=tuple(project.components[i].id for i in trials.stuck))
    present = ticks(assessed_opening(project).size).tolist()
    widths, heights = (_likely(sides + margin, narrow + margin, wall[a], present[a]) for a in (0, 1))
    for width in widths:
        best = trials.least([(width, h) for h in heights if width * h < best[0] * best[1]]) or best
    between = range(narrow + margin, max(wall), TICKS_PER_CM)
    best = trials.least([(width, best[1]) for width in between if width < best[0]]) or best
    best = trials.least([(best[0], height) for height in between if height < best[1]]) or best
    return SmallestOpening(trials.placed(best), least_area)


def _likely(sides: Ints, least: int, wall: int, present: int) -> list[int]:
    """Lengths worth trying for a side of the opening: those of the larger components."""
    lengths = np.unique(sides[(sides >= least) & (sides <= wall)])
    chosen = lengths[:: -max(1, -(-len(lengths) // _MOST_SIDES))]
    return sorted({*chosen.tolist(), *lengths[:1].tolist(), present, wall})


class _Trials:
    """Tries sizes in ticks, each in a few likely places."""

    def __init__(self, project: Project, stop: Stop, on_progress: OnProgress) -> None:
        self._project, self._stop, self._on_progress = project, stop, on_progress
        self._tried: dict[Size, Opening | None] = {}
        self._worked: list[Opening] = []
        self.stuck: list[int] = []
        """The components left inside by the last opening that failed, which are tried first next time."""

    def least(self, rising: Sequence[Size]) -> Size | None:
        """The first that will do. A larger opening is never worse, so most need not be tried."""
        if not rising or self.placed(rising[-1]) is None:
            return None
        return rising[bisect_left(rising, True, key=lambda size: self.placed(size) is not None)]

    def placed(self, size: Size) -> Opening | None:
        if size not in self._tried:
            self._tried[size] = next(filter(self._lets_all_out, self._places(np.array(size))), None)
        return self._tried[size]

    def _places(self, size: Ints) -> list[Opening]:
        """Where it scores best, then within the last that worked, the middle, and over what was stuck."""
        present, spare = assessed_opening(self._project), wall_size(self._project) - size
        if (spare < 0).any():
            return []
        low, high = corners([self._project.components[index] for index in self.stuck[:2]])
        over_stuck = ((low + high)[:, list(lateral_axes(present.face))] - size) // 2
        last = self._worked[-1] if self._worked else present
        start, room = ticks(last.position), ticks(last.size) - size
        places = [start + room // 2, start, start + room, spare // 2, *over_stuck]
        others = (reshaped(present, np.clip(place, 0, spare), size) for place in places)
        return list(dict.fromkeys([best_placed(self._project, size), *others]))

    def _lets_all_out(self, opening: Opening) -> bool:
        width, height = opening.size
        self._on_progress(Progress(None, f"Taking every component out through {width:g} × {height:g} cm"))
        stuck = left_inside(self._project, opening, self._stop, self.stuck)
        self.stuck = stuck or self.stuck
        if not stuck:
            self._worked.append(opening)
        return not stuck

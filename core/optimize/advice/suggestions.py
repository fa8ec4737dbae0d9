"""Single changes that raise the system's score, ranked by the gain that rescoring the changed bay gives."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from reachbay.core.access.assessment import system_score
from reachbay.core.access.criteria.opening import ACCESS_SIZE
from reachbay.core.access.criteria.posture import posture_cases
from reachbay.core.access.measures import measure
from reachbay.core.model.editing.edits import move_components
from reachbay.core.model.editing.space_edits import with_space
from reachbay.core.model.fields import LONGEST
from reachbay.core.model.geometry import Ints, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.optimize.advice.shifting import Shifting, lattice
from reachbay.core.optimize.openings.placing import assessed_opening, best_placed, wall_size, with_opening
from reachbay.core.running import OnProgress, Progress, Stop, Stopped, check, never, unreported

Change = Literal["move", "shift", "widen", "height"]

_MOST_MOVES = 20
_MOST_WIDENINGS = 3
_WIDER_BY = (0, 5, 10, 20)
"""In cm."""
_SAME = 1e-9


class Suggestion(NamedTuple):
    """``project`` is the bay with the change made, and ``score`` is its score."""

    kind: Change
    project: Project
    score: float
    components: tuple[str, ...] = ()


@dataclass(frozen=True)
class Advice:
    """``suggestions`` are best first. They are alternatives: their gains do not add up."""

    project: Project
    score: float
    suggestions: tuple[Suggestion, ...]
    complete: bool
    """False if the search was stopped before it had tried every component."""


def suggest(project: Project, stop: Stop = never, on_progress: OnProgress = unreported) -> Advice:
    """By the project's method and opening. Raises InputError if the bay cannot be scored."""
    score = system_score(project)
    on_progress(Progress(0, "Trying the opening and the working height"))
    shifted = with_opening(project, best_placed(project, ticks(assessed_opening(project).size)))
    found = [*_heights(project), _scored("shift", shifted), *_widenings(project, score, stop)]
    shifting = Shifting(project, stop)
    moves = []
    with suppress(Stopped):
        for done, group in enumerate(shifting.groups):
            on_progress(Progress(done / len(shifting.groups), f"Moving {project.components[group[0]].label}"))
            moves.append((*_best_shift(shifting, group, len(project.components)), group))
    best = sorted((move for move in moves if move[0] > score + _SAME), key=lambda move: -move[0])
    found += [_move(project, group, shift) for _, shift, group in best[:_MOST_MOVES]]
    gaining = sorted((change for change in found if change.score > score + _SAME), key=_rank)
    return Advice(project, score, tuple(gaining), complete=len(moves) == len(shifting.groups))


def _best_shift(shifting: Shifting, group: Ints, count: int) -> tuple[float, Ints]:
    """Over a lattice of its allowed shifts, then over finer ones round the best. Of equals, the shortest."""
    least, most = shifting.limits(group)
    per_axis = 41 if count <= 12 else 21 if count <= 40 else 11 if count <= 200 else 5
    low, high, best, score = least, most, 0 * least, shifting.score
    while True:
        strides = np.maximum(-((low - high) // (per_axis - 1)), 1)
        lines = [np.union1d(np.arange(low[a], high[a], strides[a]), [high[a], best[a]]) for a in range(3)]
        shifts = lattice(lines)
        scores = np.nan_to_num(shifting.scores(group, shifts), nan=-np.inf)
        chosen = np.where(scores >= scores.max() - _SAME, abs(shifts).sum(axis=1), np.inf).argmin()
        best, score = shifts[chosen], float(scores[chosen])
        if (strides == 1).all():
            return score, best
        low, high = np.maximum(best - strides + 1, least), np.minimum(best + strides - 1, most)


def _move(project: Project, group: Ints, shift: Ints) -> Suggestion:
    ids = tuple(project.components[index].id for index in group)
    return _scored("move", move_components(project, ids, shift.tolist()), ids)


def _scored(kind: Change, changed: Project, components: tuple[str, ...] = ()) -> Suggestion:
    return Suggestion(kind, changed, system_score(changed), components)


def _widenings(project: Project, score: float, stop: Stop) -> list[Suggestion]:
    """A few, from modest to generous, each of which gains more than any smaller one."""
    present = assessed_opening(project)
    worthwhile: list[Suggestion] = []
    for size in sorted(_wider_sizes(project, present), key=lambda size: size[0] * size[1])[1:]:
        check(stop)
        opening = best_placed(project, np.array(size), around_present=True)
        if (wider := _scored("widen", with_opening(project, opening))).score > score + _SAME:
            worthwhile.append(wider)
            score = wider.score
    spread = np.linspace(0, len(worthwhile) - 1, min(_MOST_WIDENINGS, len(worthwhile))).astype(int)
    return [worthwhile[index] for index in spread]


def _wider_sizes(project: Project, present: Opening) -> Iterator[tuple[int, ...]]:
    """In ticks, the present size among them: a little wider, and just into the next band of access size."""
    next_band = [band.edge + 1 for band in ACCESS_SIZE.bands if band.edge >= min(present.size)][:1]
    sides = (
        np.unique(
            np.clip(ticks([*(side + more for more in _WIDER_BY), *next_band]), ticks(side), wall)
        ).tolist()
        for side, wall in zip(present.size, wall_size(project), strict=True)
    )
    return product(*sides)


def _heights(project: Project) -> list[Suggestion]:
    """The nearest working height that gives the best posture."""
    opening, now = assessed_opening(project), project.space.working_height
    above_bottom = measure(project, opening).posture.height - now
    edges = [np.floor(round(case.above - above_bottom, 3)) for case in posture_cases(opening.face)]
    heights = sorted({float(edge + step) for edge in edges for step in (0, 1)}, key=lambda at: abs(at - now))
    options = [
        _scored("height", with_space(project, working_height=at)) for at in heights if 0 <= at <= LONGEST
    ]
    return sorted(options, key=_rank)[:1]


def _rank(suggestion: Suggestion) -> float:
    return -round(suggestion.score, 9)

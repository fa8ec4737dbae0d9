"""Single changes that raise the system's score, ranked by the gain that rescoring the changed bay gives."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from reachbay.core.access.assessment import system_score
from reachbay.core.access.criteria.opening import ACCESS_SIZE
from reachbay.core.access.criteria.posture import posture_cases
from reachbay.core.access.measures import measure, openings_in_use
from reachbay.core.access.removal.emptying import never_out
from reachbay.core.access.removal.survey import PlannedRepair, planned_repair
from reachbay.core.access.removal.ways import Ways
from reachbay.core.model.editing.edits import move_components
from reachbay.core.model.editing.space_edits import with_space
from reachbay.core.model.fields import LONGEST
from reachbay.core.model.geometry import Ints, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.optimize.advice.shifting import Shifting, lattice
from reachbay.core.optimize.merit import Merit
from reachbay.core.optimize.openings.placing import best_placed, wall_size, with_opening
from reachbay.core.running import OnProgress, Progress, Stop, Stopped, check, never, unreported

Change = Literal["move", "shift", "widen", "height", "other_opening", "all_openings"]

_MOST_MOVES = 20
_MOST_WIDENINGS = 3
_MOST_OTHER_OPENINGS = 5
_MOST_PLANS = 3000
"""Of single components, for all suggestions together; in a large bay only the best few are timed."""
_WIDER_BY = (0, 5, 10, 20)
"""In cm."""
_SAME = 1e-9


class Suggestion(NamedTuple):
    """``project`` is the bay with the change made, and ``score`` is its score.

    ``opening`` is the id of the one that is changed or chosen. ``repair`` is None until it has been planned.
    """

    kind: Change
    project: Project
    score: float
    components: tuple[str, ...] = ()
    opening: str = ""
    repair: PlannedRepair | None = None
    frees: int = 0
    """How many fewer components have no way out, if it changes the openings."""

    @property
    def merit(self) -> Merit:
        return Merit(self.project, self.score, self.repair)


@dataclass(frozen=True)
class Advice:
    """``suggestions`` are best first: by the ways out that they give back, then by score.

    They are alternatives: their gains do not add up."""

    project: Project
    score: float
    suggestions: tuple[Suggestion, ...]
    complete: bool
    """False if the search was stopped before it had tried every component."""
    repair: PlannedRepair | None = None

    @property
    def merit(self) -> Merit:
        return Merit(self.project, self.score, self.repair)


def suggest(
    project: Project, stop: Stop = never, on_progress: OnProgress = unreported, timed: int | None = None
) -> Advice:
    """By the project's method and openings; for ``timed``, see ``with_repairs``.

    Raises InputError if the bay cannot be scored.
    """
    score = system_score(project)
    on_progress(Progress(0, "Trying the opening and the working height"))
    heights = (height for opening in openings_in_use(project) for height in _heights(project, opening))
    found = _other_openings(project)
    for opening in openings_in_use(project):
        found += [
            _placed("shift", project, opening, ticks(opening.size)),
            *_widenings(project, opening, score, stop),
        ]
    found = [*sorted(heights, key=_rank)[:1], *_with_ways_out(project, found, stop)]
    shifting = Shifting(project, stop)
    moves = []
    with suppress(Stopped):
        for done, group in enumerate(shifting.groups):
            on_progress(Progress(done / len(shifting.groups), f"Moving {project.components[group[0]].label}"))
            moves.append((*_best_shift(shifting, group, len(project.components)), group))
    best = sorted((move for move in moves if move[0] > score + _SAME), key=lambda move: -move[0])
    found += [_move(project, group, shift) for _, shift, group in best[:_MOST_MOVES]]
    gaining = sorted((change for change in found if change.frees or change.score > score + _SAME), key=_rank)
    advice = Advice(project, score, tuple(gaining), complete=len(moves) == len(shifting.groups))
    return with_repairs(advice, stop, on_progress, timed)


def with_repairs(
    advice: Advice, stop: Stop = never, on_progress: OnProgress = unreported, timed: int | None = None
) -> Advice:
    """With the planned repair of the bay and of the ``timed`` best suggestions: by default all, in a bay of
    ordinary size. A Stop keeps those that are done."""
    suggestions = list(advice.suggestions)
    count = min(
        len(suggestions), max(1, _MOST_PLANS // len(advice.project.components)) if timed is None else timed
    )
    with suppress(Stopped):
        for done, change in enumerate(suggestions[:count]):
            on_progress(Progress(done / count, "Planning the repairs after each change"))
            advice = replace(advice, repair=advice.repair or planned_repair(advice.project, stop, neat=False))
            suggestions[done] = change._replace(repair=planned_repair(change.project, stop, neat=False))
    return replace(advice, suggestions=tuple(suggestions))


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


def _other_openings(project: Project) -> list[Suggestion]:
    """Working through each other opening, and through all of them unless one alone scores as much."""
    if project.settings.all_openings:
        return []
    others = (opening.id for opening in project.space.openings if opening != project.opening)
    single = [
        _scored("other_opening", project.with_settings(opening=key))._replace(opening=key) for key in others
    ]
    every = _scored("all_openings", project.with_settings(all_openings=True))
    worthwhile = single and all(every.score > other.score + _SAME for other in single)
    return sorted(single, key=_rank)[:_MOST_OTHER_OPENINGS] + [every] * bool(worthwhile)


def _with_ways_out(project: Project, changes: list[Suggestion], stop: Stop) -> list[Suggestion]:
    """While components are shut in, freeing them comes first, and an opening that stays sealed is no gain."""

    def shut_in(bay: Project) -> int:
        return len(
            set.intersection(*(set(never_out(Ways(bay, each, stop))) for each in openings_in_use(bay)))
        )

    if not (now := shut_in(project)):
        return changes
    counted = ((change, shut_in(change.project)) for change in changes)
    return [
        change._replace(frees=max(now - left, 0))
        for change, left in counted
        if left < len(project.components)
    ]


def _placed(kind: Change, project: Project, present: Opening, size: Ints) -> Suggestion:
    opening = best_placed(project.with_settings(opening=present.id), size, around_present=kind == "widen")
    return _scored(kind, with_opening(project, opening))._replace(opening=present.id)


def _widenings(project: Project, present: Opening, score: float, stop: Stop) -> list[Suggestion]:
    """A few, from modest to generous, each of which gains more than any smaller one."""
    worthwhile: list[Suggestion] = []
    for size in sorted(_wider_sizes(project, present), key=lambda size: size[0] * size[1])[1:]:
        check(stop)
        if (wider := _placed("widen", project, present, np.array(size))).score > score + _SAME:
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
        for side, wall in zip(present.size, wall_size(project.with_settings(opening=present.id)), strict=True)
    )
    return product(*sides)


def _heights(project: Project, opening: Opening) -> list[Suggestion]:
    """Those at which the posture changes, the nearest first."""
    now = project.space.working_height
    above_bottom = measure(project, opening).posture.height - now
    edges = [np.floor(round(case.above - above_bottom, 3)) for case in posture_cases(opening.face)]
    heights = sorted({float(edge + step) for edge in edges for step in (0, 1)}, key=lambda at: abs(at - now))
    return [_scored("height", with_space(project, working_height=at)) for at in heights if 0 <= at <= LONGEST]


def _rank(suggestion: Suggestion) -> tuple[int, float]:
    return -suggestion.frees, -round(suggestion.score, 9)

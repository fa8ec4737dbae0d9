"""Single changes that raise the system's score, ranked by the gain that rescoring the changed bay gives."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from reachbay.core.access.assessment import system_score
from reachbay.core.access.criteria import ACCESS_SIZE
from reachbay.core.access.posture import posture_at, posture_cases
from reachbay.core.model.editing.edits import move_components
from reachbay.core.model.editing.space_edits import with_space
from reachbay.core.model.fields import LONGEST
from reachbay.core.model.geometry import AXES, TICKS_PER_CM, Ints, lateral_axes, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.optimize.advice.shifting import Shifting, lattice
from reachbay.core.optimize.openings.placing import assessed_opening, best_placed, wall_size, with_opening
from reachbay.core.present.access.tables import SCORE_COLUMNS
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table
from reachbay.core.running import OnProgress, Progress, Stop, Stopped, check, never, unreported

NOTHING_FOUND = "No single change was found that raises the score."

_MOST_MOVES = 20
_MOST_WIDENINGS = 3
_WIDER_BY = (0, 5, 10, 20)
"""In cm."""
_SAME = 1e-9


class Suggestion(NamedTuple):
    """``project`` is the bay with the change made, and ``score`` is its score."""

    kind: Literal["move", "shift", "widen", "height"]
    text: str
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
    found = [*_heights(project), _shifted_opening(project), *_widenings(project, score, stop)]
    shifting = Shifting(project, stop)
    moves = []
    with suppress(Stopped):
        for done, group in enumerate(shifting.groups):
            on_progress(Progress(done / len(shifting.groups), f"Moving {project.components[group[0]].label}"))
            moves.append((*_best_shift(shifting, group, len(project.components)), group))
    best = sorted((move for move in moves if move[0] > score + _SAME), key=lambda move: -move[0])
    found += [_move(project, group, shift) for _, shift, group in best[:_MOST_MOVES]]
    gaining = sorted(
        (own for own in found if own.score > score + _SAME), key=lambda own: -round(own.score, 9)
    )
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
    members = [project.components[index] for index in group]
    ids = tuple(member.id for member in members)
    moved = move_components(project, ids, shift.tolist())
    tied = f", with {', '.join(ids[1:])}," if ids[1:] else ""
    text = f"Move {members[0].label}{tied} by {_offsets(dict(enumerate(shift.tolist())))}"
    return Suggestion("move", text, moved, system_score(moved), ids)


def _offsets(by_axis: dict[int, float]) -> str:
    parts = (f"{AXES[axis]} {offset:+g}" for axis, offset in by_axis.items() if offset)
    return f"{', '.join(parts)} cm".replace("-", "−")


def _shifted_opening(project: Project) -> Suggestion:
    present = assessed_opening(project)
    opening = best_placed(project, ticks(present.size))
    shift = (ticks(opening.position) - ticks(present.position)) / TICKS_PER_CM
    text = (
        f"Shift opening {present.id} by {_offsets(dict(zip(lateral_axes(present.face), shift, strict=True)))}"
    )
    changed = with_opening(project, opening)
    return Suggestion("shift", text, changed, system_score(changed))


def _widenings(project: Project, score: float, stop: Stop) -> list[Suggestion]:
    """A few, from modest to generous, each of which gains more than any smaller one."""
    present = assessed_opening(project)
    worthwhile: list[Suggestion] = []
    for size in sorted(_wider_sizes(project, present), key=lambda size: size[0] * size[1])[1:]:
        check(stop)
        opening = best_placed(project, np.array(size), around_present=True)
        changed = with_opening(project, opening)
        if (own := system_score(changed)) > score + _SAME:
            (width, height), more = opening.size, 100 * (np.prod(opening.size) / np.prod(present.size) - 1)
            text = f"Widen opening {present.id} to {width:g} × {height:g} cm ({more:.0f} % more area)"
            worthwhile.append(Suggestion("widen", text, changed, own))
            score = own
    spread = np.linspace(0, len(worthwhile) - 1, min(_MOST_WIDENINGS, len(worthwhile))).astype(int)
    return [worthwhile[index] for index in spread]


def _wider_sizes(project: Project, present: Opening) -> Iterator[tuple[int, ...]]:
    """In ticks, the present size among them: a little wider, and just into the next band of access size."""
    next_band = [band.edge + 1 for band in ACCESS_SIZE.bands if band.edge >= min(present.size)][:1]
    sides = (
        np.unique(
            np.clip(ticks([*(own + more for more in _WIDER_BY), *next_band]), ticks(own), wall)
        ).tolist()
        for own, wall in zip(present.size, wall_size(project), strict=True)
    )
    return product(*sides)


def _heights(project: Project) -> list[Suggestion]:
    """The nearest working height that gives the best posture."""
    opening, now = assessed_opening(project), project.space.working_height
    above_bottom = posture_at(project.space, opening).height - now
    edges = [np.floor(round(case.above - above_bottom, 3)) for case in posture_cases(opening)]
    heights = sorted(
        {float(edge + step) for edge in edges for step in (0, 1)}, key=lambda own: abs(own - now)
    )
    options = []
    for height in (height for height in heights if 0 <= height <= LONGEST):
        changed = with_space(project, working_height=height)
        text = f"{'Raise' if height > now else 'Lower'} the working height from {now:g} to {height:g} cm"
        options.append(Suggestion("height", text, changed, system_score(changed)))
    return sorted(options, key=lambda own: -round(own.score, 9))[:1]


def advice_table(advice: Advice) -> Table:
    score = SCORE_COLUMNS[advice.project.settings.method]
    columns = [
        Column("Rank"),
        score._replace(label="Gain", digits=3, help="In the system's score.", scale=None, signed=True),
        score._replace(label="Score", digits=3, help="The system's, after this change alone.", scale=None),
        Column("Change"),
    ]
    rows = [
        (rank, own.score - advice.score, own.score, own.text)
        for rank, own in enumerate(advice.suggestions, 1)
    ]
    notes = ["Each gain is for that change alone; gains do not add up."]
    notes += [] if advice.complete else ["Stopped before every component was tried."]
    return Table("What to do", columns, rows, notes=notes)


def advice_section(advice: Advice) -> Section:
    return Section("What to do", [advice_table(advice) if advice.suggestions else NOTHING_FOUND])

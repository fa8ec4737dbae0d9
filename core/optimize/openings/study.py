"""The system's score against the opening's area, and the smallest opening that lets everything out."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from reachbay.core.access.assessment import system_score
from reachbay.core.access.measures import STRAIGHT, fits
from reachbay.core.model.geometry import AXES, TICKS_PER_CM, WALLS, corners, lateral_axes, ticks
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.optimize.openings.placing import assessed_opening, best_placed, wall_size, with_opening
from reachbay.core.optimize.openings.smallest import SmallestOpening, smallest_opening
from reachbay.core.present.access.tables import SCORE_COLUMNS
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported

AREA_CAVEAT = "Area stands in for the structural cost of the cut-out; no structure is analysed."

_CM2_PER_M2 = 10_000
_MANY_COMPONENTS = 300


class StudiedOpening(NamedTuple):
    """``not_straight`` counts the components that would not pass it as they are installed."""

    opening: Opening
    score: float
    not_straight: int

    @property
    def area(self) -> float:
        """In m²."""
        return int(ticks(self.opening.size).prod()) / TICKS_PER_CM**2 / _CM2_PER_M2


@dataclass(frozen=True)
class OpeningStudy:
    """``openings`` are by rising area."""

    project: Project
    openings: tuple[StudiedOpening, ...]
    smallest: SmallestOpening


def study_opening(project: Project, stop: Stop = never, on_progress: OnProgress = unreported) -> OpeningStudy:
    """Vary the assessed opening within its wall; the components stay where they are."""
    require_scorable(project)
    present = assessed_opening(project)
    sizes = _sizes(project)
    placed = [present]
    for done, size in enumerate(sizes):
        check(stop)
        on_progress(Progress(done / len(sizes), "Placing openings of each size"))
        placed.append(best_placed(project, np.array(size)))
    smallest = smallest_opening(project, stop, on_progress)
    low, high = corners(project.components)
    studied = []
    for opening in dict.fromkeys([*placed, smallest.opening or present]):
        check(stop)
        not_straight = int((fits(high - low, opening) != STRAIGHT).sum())
        studied.append(StudiedOpening(opening, system_score(with_opening(project, opening)), not_straight))
    return OpeningStudy(project, tuple(sorted(studied, key=lambda own: (own.area, -own.score))), smallest)


def _sizes(project: Project) -> list[tuple[int, ...]]:
    """In ticks: even steps up to the whole wall along each axis, and the present lengths."""
    steps = 8 if len(project.components) <= _MANY_COMPONENTS else 4
    sides = []
    for wall, own in zip(
        wall_size(project).tolist(), ticks(assessed_opening(project).size).tolist(), strict=True
    ):
        even = (wall * step // steps // TICKS_PER_CM * TICKS_PER_CM for step in range(steps // 4, steps))
        sides.append(sorted({*even, own, wall} - {0}))
    return list(product(*sides))


def opening_words(opening: Opening) -> str:
    (width, height), (a, b) = opening.size, opening.position
    first, second = (AXES[axis] for axis in lateral_axes(opening.face))
    size = f"{width:g} × {height:g} cm ({width * height / _CM2_PER_M2:.4g} m²)"
    return f"{size} in the {WALLS[opening.face]}, at {first} = {a:g} cm and {second} = {b:g} cm"


def smallest_words(study: OpeningStudy) -> str:
    smallest = study.smallest
    if smallest.opening is None:
        return smallest.reason
    bound = f"nothing under {smallest.least_area / _CM2_PER_M2:.4g} m² can do"
    certainty = "proven smallest" if smallest.proven else f"the smallest found; {bound}"
    return (
        f"Every component can still come out through {opening_words(smallest.opening)}. That is {certainty}."
    )


def study_chart(study: OpeningStudy) -> Chart:
    """Its table has a row for each of the study's openings."""
    present, smallest = assessed_opening(study.project), study.smallest.opening
    axes = [AXES[axis] for axis in lateral_axes(present.face)]
    score = SCORE_COLUMNS[study.project.settings.method]._replace(label="Score")
    now = next(own.score for own in study.openings if own.opening == present)
    columns = [
        Column("Area", "m²", 3, AREA_CAVEAT),
        score,
        score._replace(label="Gain", help="Over the present opening.", scale=None, signed=True),
        *(Column(f"Size {axis}", "cm") for axis in axes),
        *(Column(f"Position {axis}", "cm", help="The best place found for this size.") for axis in axes),
        Column("Not straight", help="How many components would have to turn, or would not fit at all."),
        score._replace(label="Present", help="The score of the opening as it is."),
        score._replace(label="Smallest", help="The score of the smallest that lets every component out."),
    ]
    rows = [
        (
            *(own.area, own.score, own.score - now),
            *(*own.opening.size, *own.opening.position, own.not_straight),
            *(own.score if own.opening == special else None for special in (present, smallest)),
        )
        for own in study.openings
    ]
    table = Table(f"Score against the area of opening {present.id}", columns, rows, notes=[AREA_CAVEAT])
    return Chart("points", table, [1, len(columns) - 2, len(columns) - 1], score.header)


def study_section(study: OpeningStudy) -> Section:
    return Section("Opening study", [smallest_words(study), study_chart(study)])

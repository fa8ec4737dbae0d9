"""The system's score against the opening's area, and the smallest opening that lets everything out."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from reachbay.core.access.assessment import system_score
from reachbay.core.access.criteria.fit import STRAIGHT, fits
from reachbay.core.access.reach.needs import OpeningNeeds, opening_needs
from reachbay.core.model.geometry import TICKS_PER_CM, corners, ticks
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.optimize.openings.placing import assessed_opening, best_placed, wall_size, with_opening
from reachbay.core.optimize.openings.smallest import SmallestOpening, smallest_opening
from reachbay.core.running import OnProgress, Progress, Stop, check, never, unreported

CM2_PER_M2 = 10_000
_MANY_COMPONENTS = 300


class StudiedOpening(NamedTuple):
    """``not_straight`` counts the components that would not pass it as they are installed."""

    opening: Opening
    score: float
    not_straight: int

    @property
    def area(self) -> float:
        """In m²."""
        return int(ticks(self.opening.size).prod()) / TICKS_PER_CM**2 / CM2_PER_M2


@dataclass(frozen=True)
class OpeningStudy:
    """``openings`` are by rising area. ``needs`` says what the mechanics need beyond the smallest."""

    project: Project
    openings: tuple[StudiedOpening, ...]
    smallest: SmallestOpening
    needs: OpeningNeeds | None = None


def study_opening(
    project: Project, stop: Stop = never, on_progress: OnProgress = unreported, needs: bool = True
) -> OpeningStudy:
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
    study = OpeningStudy(project, _studied(project, [*placed, smallest.opening or present], stop), smallest)
    return with_needs(study, stop, on_progress) if needs else study


def with_needs(study: OpeningStudy, stop: Stop = never, on_progress: OnProgress = unreported) -> OpeningStudy:
    """The slower half of a study: what the mechanics need."""
    if study.smallest.opening is None:
        return study
    on_progress(Progress(None, "Trying the mechanics"))
    needs = opening_needs(study.project, study.smallest.opening, stop)
    openings = [*(each.opening for each in study.openings), needs.needed]
    return replace(study, openings=_studied(study.project, openings, stop), needs=needs)


def _studied(project: Project, openings: Iterable[Opening], stop: Stop) -> tuple[StudiedOpening, ...]:
    low, high = corners(project.components)
    studied = []
    for opening in dict.fromkeys(openings):
        check(stop)
        not_straight = int((fits(high - low, opening) != STRAIGHT).sum())
        studied.append(StudiedOpening(opening, system_score(with_opening(project, opening)), not_straight))
    return tuple(sorted(studied, key=lambda each: (each.area, -each.score)))


def _sizes(project: Project) -> list[tuple[int, ...]]:
    """In ticks: even steps up to the whole wall along each axis, and the present lengths."""
    steps = 8 if len(project.components) <= _MANY_COMPONENTS else 4
    sides = []
    for wall, present in zip(
        wall_size(project).tolist(), ticks(assessed_opening(project).size).tolist(), strict=True
    ):
        even = (wall * step // steps // TICKS_PER_CM * TICKS_PER_CM for step in range(steps // 4, steps))
        sides.append(sorted({*even, present, wall} - {0}))
    return list(product(*sides))

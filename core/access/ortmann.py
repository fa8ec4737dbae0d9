"""The 14-criterion method (Ortmann, 2021): from measures to scores, checklists and totals."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from reachbay.core.access.criteria.blockers import Packaging
from reachbay.core.access.criteria.clearance import Clearance
from reachbay.core.access.criteria.connection_length import ConnectionLength
from reachbay.core.access.criteria.distance import Distance
from reachbay.core.access.criteria.fit import Fit
from reachbay.core.access.criteria.free_sides import HapticAccess
from reachbay.core.access.criteria.handling import Connections, Mass, Size
from reachbay.core.access.criteria.occupied_volume import OccupiedVolume
from reachbay.core.access.criteria.opening import AccessSize, OverheadWork
from reachbay.core.access.criteria.posture import WorkingPosture
from reachbay.core.access.criteria.visibility import VisualAccess
from reachbay.core.access.measures import Measures, measure_assessed
from reachbay.core.access.method import Method, Scores, as_figures
from reachbay.core.access.scoring.boxes import Array
from reachbay.core.model.geometry import Floats
from reachbay.core.model.project import Project
from reachbay.core.model.record import FrozenDict

CHECKLISTS = {"geometry": "Geometry", "accessibility": "Accessibility", "human_factor": "Human factor"}


class OrtmannScore(NamedTuple):
    """One component. ``scores`` and the ``measures`` behind them are by criterion key."""

    total: float
    geometry: float
    accessibility: float
    human_factor: float
    weight: int
    blockers: tuple[str, ...]
    scores: Mapping[str, int]
    measures: Mapping[str, float]


@dataclass(frozen=True)
class OrtmannResult:
    """The system's figures, from 1 (worst) to 10, and each component's by id."""

    total: float
    geometry: float
    accessibility: float
    human_factor: float
    components: Mapping[str, OrtmannScore]
    criterion_means: Mapping[str, float]
    measures: Measures = field(repr=False, compare=False)


class Ortmann(Method):
    key, help, checklists = "ortmann", "14 criteria, from 1 (worst) to 10.", CHECKLISTS
    settings = ("weights", "failure_rate_weighting")
    criteria = (
        *(Fit(), OccupiedVolume(), ConnectionLength()),
        *(HapticAccess(), VisualAccess(), Packaging(), Clearance(), Connections()),
        *(OverheadWork(), Mass(), Size(), AccessSize(), Distance(), WorkingPosture()),
    )

    def totals(self, project: Project, scores: Array) -> Floats:
        return np.asarray(np.average(self.checklist_means(scores), axis=1, weights=project.settings.weights))

    def weights(self, project: Project) -> list[int]:
        """The thesis's W_i."""
        if not project.settings.failure_rate_weighting:
            return super().weights(project)
        return [max(1, math.floor(component.failure_rate / 10 + 0.5)) for component in project.components]

    def figures(self, scores: Scores) -> dict[str, Any]:
        return as_figures(_result(scores))


ORTMANN = Ortmann()


def score_ortmann(project: Project, measures: Measures | None = None) -> OrtmannResult:
    """Score the bay by the 14 criteria, with the project's settings."""
    return _result(ORTMANN.score(measures or measure_assessed(project)))


def _result(scores: Scores) -> OrtmannResult:
    figures = scores.totals.tolist(), *scores.checklists.T.tolist(), scores.weights, scores.blockers
    rows = zip(*figures, scores.by_key(scores.points), scores.by_key(scores.values), strict=True)
    components = FrozenDict(zip(scores.ids, map(OrtmannScore._make, rows), strict=True))
    geometry, accessibility, human_factor = scores.means(scores.checklists)
    means = FrozenDict(zip(scores.method.keys, scores.means(scores.points), strict=True))
    return OrtmannResult(
        scores.total, geometry, accessibility, human_factor, components, means, scores.measures
    )

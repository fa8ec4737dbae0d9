"""The 14-criterion method (Ortmann, 2021): from measures to scores, checklists and totals."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reachbay.core.access.criteria import CHECKLISTS, CRITERIA
from reachbay.core.access.measures import Measures, measure
from reachbay.core.model.geometry import Floats
from reachbay.core.model.project import Project
from reachbay.core.model.record import FrozenDict

_KEYS = [criterion.key for criterion in CRITERIA]
_MEMBERS = np.array([[criterion.checklist == name for name in CHECKLISTS] for criterion in CRITERIA], float)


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


def component_weights(project: Project) -> list[int]:
    """The thesis's W_i."""
    if not project.settings.failure_rate_weighting:
        return [1] * len(project.components)
    return [max(1, math.floor(component.failure_rate / 10 + 0.5)) for component in project.components]


def criterion_weights(project: Project) -> Floats:
    """What one point of each of ``CRITERIA`` adds to a component's total."""
    weights = np.array(project.settings.weights)
    return np.asarray(_MEMBERS @ (weights / weights.sum() / _MEMBERS.sum(axis=0)))


def score_ortmann(project: Project, measures: Measures | None = None) -> OrtmannResult:
    """Score the bay by the 14 criteria, with the project's settings."""
    measures = measures or measure(project, project.opening)
    values = [criterion.values(measures) for criterion in CRITERIA]
    scores = np.array([c.scores(measures, value) for c, value in zip(CRITERIA, values, strict=True)]).T
    checklists = scores @ _MEMBERS / _MEMBERS.sum(axis=0)
    figures = np.column_stack([np.average(checklists, axis=1, weights=project.settings.weights), checklists])
    weights = component_weights(project)
    components = FrozenDict(
        (
            component.id,
            OrtmannScore._make(
                (*own, weight, blockers, _by_criterion(own_scores), _by_criterion(own_values))
            ),
        )
        for component, own, weight, blockers, own_scores, own_values in zip(
            project.components,
            figures.tolist(),
            weights,
            measures.blockers,
            scores.tolist(),
            np.array(values).T.tolist(),
            strict=True,
        )
    )
    total, geometry, accessibility, human_factor = np.average(figures, axis=0, weights=weights).tolist()
    means = _by_criterion(np.average(scores, axis=0, weights=weights).tolist())
    return OrtmannResult(total, geometry, accessibility, human_factor, components, means, measures)


def _by_criterion(values: list[float]) -> Mapping[str, float]:
    return FrozenDict(zip(_KEYS, values, strict=True))

"""A method: criteria, and how their scores add up to a component's and the system's."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reachbay.core.access.measures import Measures
from reachbay.core.access.scoring.boxes import Array, Boxes
from reachbay.core.access.scoring.criterion import Criterion
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.project import Project
from reachbay.core.model.record import FrozenDict
from reachbay.core.model.settings import METHOD_LABELS


class Method:
    """With just ``key``, ``help`` and ``criteria``, a component's total is the mean of its scores."""

    key: str
    help: str
    criteria: tuple[Criterion, ...]
    checklists: Mapping[str, str] = {}
    """The labels, by key, of the checklists whose means are results."""
    settings: tuple[str, ...] = ()
    """The fields of ``Settings`` that its totals depend on."""
    timed = False
    """Whether its results are shown with Procedure III's repair times."""
    total_label = "Total"
    unit = ""
    scale = (1, 10)
    """The worst and the best score of a criterion."""
    usual_totals: tuple[float, float] = (5, 8.5)
    """Totals never reach their scale's ends, so their colours spread over less."""
    fine_digits = 3
    """The decimal in which optimizers differ."""
    warm_start = 8_000
    """The search's evaluations before the exact solver, times the cube of the number of components."""

    @property
    def label(self) -> str:
        return METHOD_LABELS[self.key]

    @property
    def keys(self) -> list[str]:
        return [criterion.key for criterion in self.criteria]

    def worths(self, project: Project) -> Floats:
        """What one point of each criterion adds to a component's total."""
        return self.totals(project, np.eye(len(self.criteria)))

    def totals(self, project: Project, scores: Array) -> Floats:
        """For rows of the criteria's scores. It must be a weighted sum of them."""
        return np.asarray(scores.mean(axis=1))

    def weights(self, project: Project) -> list[int]:
        """How often each component counts in the system's means."""
        return [1] * len(project.components)

    def checklist_means(self, scores: Array) -> Floats:
        return np.asarray(scores @ self._members / self._members.sum(axis=0))

    @cached_property
    def _members(self) -> Floats:
        return np.array([[c.checklist == key for key in self.checklists] for c in self.criteria], float)

    def figures(self, scores: "Scores") -> dict[str, Any]:
        """The result as ``reachbay score --json`` prints it."""
        rows = zip(scores.ids, scores.totals.tolist(), scores.by_key(scores.points), strict=True)
        return {"total": scores.total, "components": {key: {"total": t, "scores": s} for key, t, s in rows}}

    def score(self, measures: Measures) -> "Scores":
        """Each component through the opening at which its total is highest."""
        if not measures.alternatives:
            return Scores(self, measures, [measures] * len(measures.boxes.index), *self._at(measures.boxes))
        rivals = [measures, *measures.alternatives]
        values, points, totals = map(np.array, zip(*(self._at(rival.boxes) for rival in rivals), strict=True))
        best = (totals >= totals.max(axis=0) - 1e-9).argmax(axis=0), measures.boxes.index
        return Scores(self, measures, [rivals[n] for n in best[0]], values[best], points[best], totals[best])

    def _at(self, boxes: Boxes) -> tuple[Floats, Ints, Floats]:
        if self not in boxes.memory:
            values = np.empty((len(self.criteria), len(boxes.index)))
            for row, criterion in zip(values, self.criteria, strict=True):
                row[:] = criterion.measure(boxes)
            points = np.array(
                [c.scores(boxes.project, v) for c, v in zip(self.criteria, values, strict=True)]
            ).T
            boxes.memory[self] = values.T, points, self.totals(boxes.project, points)
        found: tuple[Floats, Ints, Floats] = boxes.memory[self]
        return found


@dataclass(frozen=True, eq=False)
class Scores:
    """``values`` are the measures, and ``points`` their scores, by component and criterion."""

    method: Method
    measures: Measures
    through: list[Measures]
    """For each component, the measures at the opening that it counts through."""
    values: Floats
    points: Ints
    totals: Floats

    @property
    def project(self) -> Project:
        return self.measures.boxes.project

    @cached_property
    def ids(self) -> list[str]:
        return [component.id for component in self.project.components]

    @property
    def blockers(self) -> list[tuple[str, ...]]:
        return [measures.blockers[index] for index, measures in enumerate(self.through)]

    @property
    def warnings(self) -> list[str]:
        return list(filter(None, (measures.posture.warning for measures in dict.fromkeys(self.through))))

    @cached_property
    def weights(self) -> list[int]:
        return self.method.weights(self.project)

    @cached_property
    def checklists(self) -> Floats:
        return self.method.checklist_means(self.points)

    @cached_property
    def total(self) -> float:
        return float(np.average(self.totals, weights=self.weights))

    def means(self, rows: Array) -> list[float]:
        """The system's figures for figures by component."""
        return list(np.average(rows, axis=0, weights=self.weights).tolist())

    def by_key(self, rows: Array) -> list[Mapping[str, Any]]:
        keys = self.method.keys
        return [FrozenDict(zip(keys, row, strict=True)) for row in rows.tolist()]


def as_figures(result: Any) -> dict[str, Any]:
    """Of a result whose ``components`` are named tuples."""
    figures = {name: value for name, value in vars(result).items() if isinstance(value, float)}
    return {**figures, "components": {key: score._asdict() for key, score in result.components.items()}}

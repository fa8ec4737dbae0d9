"""Both methods on one set of measures."""

from dataclasses import dataclass
from functools import cached_property

from reachbay.core.access.measures import Measures, measure_assessed
from reachbay.core.access.method import Method, Scores
from reachbay.core.access.ortmann import ORTMANN, OrtmannResult, score_ortmann
from reachbay.core.access.procedure3 import PROCEDURE3, Procedure3Result, score_procedure3
from reachbay.core.model.project import Project

METHODS: dict[str, Method] = {method.key: method for method in (ORTMANN, PROCEDURE3)}


def method_of(project: Project) -> Method:
    return METHODS[project.settings.method]


@dataclass(frozen=True)
class Assessment:
    project: Project
    ortmann: OrtmannResult
    procedure3: Procedure3Result

    @property
    def measures(self) -> Measures:
        return self.ortmann.measures

    @cached_property
    def scores(self) -> Scores:
        """By the project's method, as are ``score`` and ``component_scores``."""
        return method_of(self.project).score(self.measures)

    @property
    def score(self) -> float:
        return self.scores.total

    @property
    def component_scores(self) -> dict[str, float]:
        return dict(zip(self.scores.ids, self.scores.totals.tolist(), strict=True))


def assess(project: Project) -> Assessment:
    """Score the bay by both methods. Raises InputError, naming the cause, if it cannot be scored."""
    measures = measure_assessed(project)
    return Assessment(project, score_ortmann(project, measures), score_procedure3(project, measures))


def system_score(project: Project) -> float:
    """The figure that the optimizers maximize: the system's score by the project's method."""
    return method_of(project).score(measure_assessed(project)).total

"""Both methods on one set of measures."""

from dataclasses import dataclass

from reachbay.core.access.measures import Measures, measure
from reachbay.core.access.ortmann import OrtmannResult, score_ortmann
from reachbay.core.access.procedure3 import Procedure3Result, score_procedure3
from reachbay.core.model.project import Project


@dataclass(frozen=True)
class Assessment:
    project: Project
    ortmann: OrtmannResult
    procedure3: Procedure3Result

    @property
    def measures(self) -> Measures:
        return self.ortmann.measures

    @property
    def score(self) -> float:
        """The system's score by the project's method."""
        if self.project.settings.method == "ortmann":
            return self.ortmann.total
        return self.procedure3.accessibility_percent

    @property
    def component_scores(self) -> dict[str, float]:
        """Each component's score by the project's method."""
        if self.project.settings.method == "ortmann":
            return {key: score.total for key, score in self.ortmann.components.items()}
        return {key: score.accessibility_percent for key, score in self.procedure3.components.items()}


def assess(project: Project) -> Assessment:
    """Score the bay by both methods. Raises InputError, naming the cause, if it cannot be scored."""
    measures = measure(project, project.opening)
    return Assessment(project, score_ortmann(project, measures), score_procedure3(project, measures))


def system_score(project: Project) -> float:
    """The figure that the optimizers maximize: the system's score by the project's method."""
    if project.settings.method == "ortmann":
        return score_ortmann(project).total
    return score_procedure3(project.with_settings(mttr_source="mean")).accessibility_percent

"""The repair time that follows from what comes out first."""

from collections.abc import Mapping, Sequence

import numpy as np

from reachbay.core.access.measures import measure
from reachbay.core.access.procedure3 import times_with
from reachbay.core.model.project import Project


def planned_times(
    project: Project, opening: str, removed_first: Mapping[str, Sequence[str]]
) -> dict[str, float]:
    """Procedure III with these components as the blockers, and no penalty for having to turn."""
    index = {component.id: number for number, component in enumerate(project.components)}
    blocked_by = np.zeros((len(index), len(index)), bool)
    for component, others in removed_first.items():
        blocked_by[index[component], [index[other] for other in others]] = True
    times = times_with(measure(project, project.space.opening(opening)), blocked_by).tolist()
    return {component: times[index[component]] for component in removed_first}

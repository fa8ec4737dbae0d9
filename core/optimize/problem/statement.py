"""The one problem statement that every solver reads. Lengths are in ticks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reachbay.core.errors import Fault, InputError
from reachbay.core.model.editing.edits import with_poses
from reachbay.core.model.geometry import Bools, Ints, Pose, centimetres, corners, ticks
from reachbay.core.model.problems import opening_problems
from reachbay.core.model.project import Project
from reachbay.core.model.rules import connection_indices
from reachbay.core.optimize.problem.freedom import Freedom, Placement, freedom_of, with_overrides
from reachbay.core.optimize.problem.objective import Objective, objective_of, terms_of


@dataclass(frozen=True, eq=False)
class LayoutProblem:
    project: Project
    freedom: Freedom
    objective: Objective
    keep_outs: tuple[Ints, Ints]
    least_gaps: NDArray[np.int32]
    """By two components."""
    connected: Bools
    """By two components."""

    @property
    def count(self) -> int:
        return len(self.project.components)

    def posed(self, layout: Placement) -> Project:
        """The project with its components where the layout has them, and nothing else changed."""
        components = self.project.components
        (low, high), (old_low, old_high) = self.freedom.corners(layout), corners(components)
        moved = np.flatnonzero(((low != old_low) | (high != old_high)).any(axis=1))
        poses = {
            components[i].id: Pose(position=centimetres(low[i]), size=centimetres(high[i] - low[i]))
            for i in moved.tolist()
        }
        return with_poses(self.project, poses) if poses else self.project


def problem_of(project: Project) -> LayoutProblem:
    """Raises InputError for what no move can mend."""
    faults = [Fault("", problem.message) for problem in opening_problems(project.space)]
    if not project.components:
        faults.append(Fault("", "The bay has no component."))
    if faults:
        raise InputError(faults)
    freedom = freedom_of(with_overrides(project))
    connected = np.zeros((len(project.components),) * 2, bool)
    connected[tuple(connection_indices(project).T)] = True
    connected |= connected.T
    return LayoutProblem(
        project=project,
        freedom=freedom,
        objective=objective_of(project, freedom.size, terms_of(project)),
        keep_outs=corners(project.space.keep_outs),
        least_gaps=_least_gaps(project),
        connected=connected,
    )


def with_layout_of(project: Project, other: Project) -> Project:
    """The project with its components in the poses that they have in the other, and nothing else changed."""
    pairs = zip(project.components, other.components, strict=True)
    return with_poses(project, {old.id: new for old, new in pairs if old.pose != new.pose})


def _least_gaps(project: Project) -> NDArray[np.int32]:
    index = {component.id: number for number, component in enumerate(project.components)}
    least = np.full((len(index),) * 2, ticks(project.optimizer.gap), np.int32)
    np.fill_diagonal(least, 0)
    for rule in project.separations:
        a, b = index[rule.first], index[rule.second]
        least[a, b] = least[b, a] = max(least[a, b], ticks(rule.distance))
    return least

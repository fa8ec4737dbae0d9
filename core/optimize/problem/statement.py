"""The one problem statement that every solver reads. Lengths are in ticks."""

from dataclasses import dataclass
from math import prod

import numpy as np
from numpy.typing import NDArray

from reachbay.core.access.measures import ELECTRONIC_LENGTH_FACTOR, connection_indices, corridors
from reachbay.core.errors import Fault, InputError
from reachbay.core.model.editing.edits import with_poses
from reachbay.core.model.geometry import Bools, Floats, Ints, Pose, centimetres, corners, lateral_axes, ticks
from reachbay.core.model.problems import opening_problems
from reachbay.core.model.project import Project
from reachbay.core.optimize.problem.freedom import Freedom, Placement, freedom_of, with_overrides
from reachbay.core.optimize.problem.objective import Objective, objective_of


@dataclass(frozen=True, eq=False)
class LayoutProblem:
    project: Project
    freedom: Freedom
    objective: Objective
    space: Ints
    opening: tuple[Ints, Ints]
    lateral: tuple[int, int]
    corridor_limits: tuple[Ints, Ints]
    """By axis, component and turn: a corridor reaches down to the first at least, and up to the second."""
    keep_outs: tuple[Ints, Ints]
    least_gaps: NDArray[np.int32]
    """By two components."""
    connected: Bools
    """By two components."""
    full_lengths: Floats
    """The sum of a component's connection lengths, in half ticks, that counts as 100 %."""

    @property
    def count(self) -> int:
        return len(self.project.components)

    @property
    def volume(self) -> int:
        return prod(self.space.tolist())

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
    opening = project.opening
    if faults or opening is None:
        raise InputError(faults)
    freedom = freedom_of(with_overrides(project))
    space, hole = ticks(project.space.size), project.space.opening_corners(opening)
    sizes = freedom.size.transpose(1, 2, 0)
    at_far_end = corridors(space - sizes, space + 0 * sizes, *hole, opening)[0]
    at_origin = corridors(0 * sizes, sizes, *hole, opening)[1]
    connected = np.zeros((len(sizes),) * 2, bool)
    connected[tuple(connection_indices(project).T)] = True
    connected |= connected.T
    factors = [ELECTRONIC_LENGTH_FACTOR if c.system == "electronic" else 1 for c in project.components]
    return LayoutProblem(
        project=project,
        freedom=freedom,
        objective=objective_of(project, opening, freedom.size),
        space=space,
        opening=hole,
        lateral=lateral_axes(opening.face),
        corridor_limits=(at_far_end.transpose(2, 0, 1), at_origin.transpose(2, 0, 1)),
        keep_outs=corners(project.space.keep_outs),
        least_gaps=_least_gaps(project),
        connected=connected,
        full_lengths=2.0 * np.array(factors) * space.sum() * np.maximum(connected.sum(axis=1), 1),
    )


def with_layout_of(project: Project, other: Project) -> Project:
    """The project with its components in the poses that they have in the other, and nothing else changed."""
    pairs = zip(project.components, other.components, strict=True)
    return with_poses(project, {old.id: new for old, new in pairs if old.pose != new.pose})


def _least_gaps(project: Project) -> NDArray[np.int32]:
    index = {component.id: number for number, component in enumerate(project.components)}
    least = np.zeros((len(index),) * 2, np.int32)
    for rule in project.separations:
        a, b = index[rule.first], index[rule.second]
        least[a, b] = least[b, a] = max(least[a, b], ticks(rule.distance))
    return least

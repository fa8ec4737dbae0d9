"""The system's score for each position of one component in a plane."""

from math import ceil, sqrt

import numpy as np

from reachbay.core.access.assessment import method_of
from reachbay.core.model.component import Component
from reachbay.core.model.editing.edits import moved_together
from reachbay.core.model.project import Project
from reachbay.core.optimize.advice.shifting import Shifting, lattice
from reachbay.core.results.sketch import HeatGrid
from reachbay.core.running import Stop, never

_MOST_CELLS = 12_000


def heat_map(project: Project, component: str, axes: tuple[int, int], stop: Stop = never) -> HeatGrid:
    """By where the component's centre is along ``axes``; it keeps its place along the third axis.

    The map covers the whole space, whatever the component's own rules allow. What is tied to it goes along.
    It is blank where the layout would overlap, enter a keep-out box or break a least distance.
    """
    mapped = project.component(component)
    moving = {member.id for member in moved_together(project, [component])}
    shifting = Shifting(project, stop, roaming=moving)
    group = np.flatnonzero([other.id in moving for other in project.components])
    least, most = shifting.limits(group)
    stride = ceil(sqrt((most - least + 1)[list(axes)].prod() / _MOST_CELLS))
    lines = [
        np.arange(-(-least[axis] // stride) * stride, most[axis] + 1, stride)
        if axis in axes
        else np.array([0])
        for axis in range(3)
    ]
    first, second = (mapped.position[axis] + mapped.size[axis] / 2 + lines[axis] for axis in axes)
    values = shifting.scores(group, lattice(lines)).reshape(len(first), len(second))
    unit = method_of(project).unit
    return HeatGrid(
        axes, first, second, values.round(9), f"System's score [{unit}]" if unit else "System's score"
    )


def map_inputs(project: Project, component: str, axes: tuple[int, int]) -> object:
    """What a map depends on, which leaves out where in its plane an untied component is now."""

    def placeless(part: Component) -> Component:
        position = tuple(0 if axis in axes else at for axis, at in enumerate(part.position))
        return part.model_copy(update={"position": position})

    untied = len(moved_together(project, [component])) == 1
    components = tuple(
        placeless(part) if untied and part.id == component else part for part in project.components
    )
    return component, axes, project.model_copy(update={"components": components})

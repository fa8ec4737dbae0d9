"""What the rules for a buildable layout mean. The optimizers obey them; ``problems`` reports breaches."""

import numpy as np

from reachbay.core.model.bay import Bay
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import WALLS, Face, Ints, is_far, normal_axis, ticks
from reachbay.core.model.space import Space


def displacement(component: Component) -> Ints:
    """How far it is from its home, in half ticks: by its corner, or by its centre if it was turned."""
    home = component.home
    if home is None:
        return ticks((0, 0, 0))
    shift = 2 * (ticks(component.position) - ticks(home.position))
    return shift + ticks(component.size) - ticks(home.size) if is_turned(component) else shift


def is_turned(component: Component) -> bool:
    home = component.home
    if home is None or sorted(component.size) != sorted(home.size):
        return False
    return component.size != home.size or component.orientation != home.orientation


def wall_gap(component: Component, wall: Face, space: Space) -> int:
    """In ticks."""
    axis = normal_axis(wall)
    near = ticks(component.position[axis])
    return int(ticks(space.size[axis]) - near - ticks(component.size[axis]) if is_far(wall) else near)


def touched_walls(component: Component, space: Space) -> list[Face]:
    return [wall for wall in WALLS if wall_gap(component, wall, space) == 0]


def tied_groups(bay: Bay) -> list[list[int]]:
    """The components that move together, by index and in list order. An untied one is a group alone."""
    index = {component.id: number for number, component in enumerate(bay.components)}
    groups = [[number] for number in index.values()]
    for number, component in enumerate(bay.components):
        if component.moves_with is not None:
            joined = sorted({*groups[number], *groups[index[component.moves_with]]})
            for member in joined:
                groups[member] = joined
    return [group for number, group in enumerate(groups) if group[0] == number]


def connection_indices(bay: Bay) -> Ints:
    """The connections as rows of two component indices."""
    index = {component.id: number for number, component in enumerate(bay.components)}
    return np.array([(index[a], index[b]) for a, b in bay.connections], dtype=np.int64).reshape(-1, 2)

"""What is wrong with a layout. Such a layout can be opened, edited and saved, and is marked."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reachbay.core.errors import Fault, InputError, short_list
from reachbay.core.model.bay import Bay
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import AXES, WALLS, Ints, corners, gaps, ticks
from reachbay.core.model.rules import displacement, is_turned, tied_groups, wall_gap
from reachbay.core.model.space import Space

_NAMED_AT_MOST = 8


class Problem(NamedTuple):
    """``blocking`` problems keep the bay from being scored; the others are broken layout rules."""

    message: str
    components: tuple[str, ...] = ()
    opening: str | None = None
    blocking: bool = True


def find_problems(bay: Bay) -> list[Problem]:
    return blocking_problems(bay) + broken_rules(bay)


def blocking_problems(bay: Bay) -> list[Problem]:
    problems = [] if bay.components else [Problem("The bay has no component.")]
    problems += opening_problems(bay.space)
    low, high = corners(bay.components)
    outside = (low < 0) | (high > ticks(bay.space.size))
    for index in np.flatnonzero(outside.any(axis=1)):
        component = bay.components[index]
        axes = " and ".join(AXES[axis] for axis in np.flatnonzero(outside[index]))
        problems.append(Problem(f"{_named(component)} is outside the space along {axes}.", (component.id,)))
    overlapping = np.triu(gaps(low, high, low, high) < 0, k=1)
    for index in np.flatnonzero(overlapping.any(axis=1)):
        component = bay.components[index]
        others = [bay.components[other] for other in np.flatnonzero(overlapping[index]).tolist()]
        names = short_list([_named(other) for other in others], _NAMED_AT_MOST)
        ids = (component.id, *(other.id for other in others))
        problems.append(Problem(f"{_named(component)} overlaps {names}.", ids))
    return problems


def opening_problems(space: Space) -> list[Problem]:
    problems = [] if space.openings else [Problem("The space has no opening.")]
    for opening in space.openings:
        low, high = space.opening_corners(opening)
        if (low < 0).any() or (high > ticks(space.size)).any():
            message = f"Opening {opening.id} reaches beyond its wall, the {WALLS[opening.face]}."
            problems.append(Problem(message, opening=opening.id))
    return problems


def require_scorable(bay: Bay) -> None:
    if problems := blocking_problems(bay):
        raise InputError(Fault("", problem.message) for problem in problems)


def broken_rules(bay: Bay) -> list[Problem]:
    low, high = corners(bay.components)
    breaches = (*_in_keep_outs(bay, low, high), *_too_close(bay, low, high), *_torn_apart(bay))
    breaches += tuple(
        (message, (component.id,))
        for component in bay.components
        for message in _astray(component, bay.space)
    )
    return [Problem(message, ids, blocking=False) for message, ids in breaches]


_Breach = tuple[str, tuple[str, ...]]


def _named(component: Component) -> str:
    return f"{component.id} ({component.name})" if component.name else component.id


def _in_keep_outs(bay: Bay, low: Ints, high: Ints) -> Iterator[_Breach]:
    inside = gaps(low, high, *corners(bay.space.keep_outs)) < 0
    for index in np.flatnonzero(inside.any(axis=1)):
        component = bay.components[index]
        boxes = ", ".join(bay.space.keep_outs[box].label for box in np.flatnonzero(inside[index]))
        yield f"{_named(component)} reaches into the keep-out box {boxes}.", (component.id,)


def _too_close(bay: Bay, low: Ints, high: Ints) -> Iterator[_Breach]:
    index = {component.id: number for number, component in enumerate(bay.components)}
    for rule in bay.separations:
        a, b = index[rule.first], index[rule.second]
        gap = int(gaps(low[[a]], high[[a]], low[[b]], high[[b]])[0, 0])
        if gap < ticks(rule.distance):
            pair = f"{_named(bay.components[a])} and {_named(bay.components[b])}"
            message = f"{pair} are {max(gap, 0) / 100:g} cm apart, but must keep {rule.distance:g} cm."
            yield message, (rule.first, rule.second)


def _torn_apart(bay: Bay) -> Iterator[_Breach]:
    for group in tied_groups(bay):
        members = [bay.components[index] for index in group if bay.components[index].home is not None]
        if len({tuple(displacement(member)) for member in members}) > 1:
            names = ", ".join(map(_named, members))
            yield f"{names} must move together, but have moved apart.", tuple(m.id for m in members)


def _astray(component: Component, space: Space) -> Iterator[str]:
    if (wall := component.mounted_on) is not None and (gap := wall_gap(component, wall, space)) > 0:
        yield f"{_named(component)} is {gap / 100:g} cm off the {WALLS[wall]}, which it is mounted on."
    if component.home is None:
        return
    moved = np.abs(displacement(component))
    if component.locked and (moved.any() or is_turned(component)):
        yield f"{_named(component)} is locked, but is not where it was locked."
        return
    for axis in np.flatnonzero(moved > 2 * ticks(component.allowed_movement)).tolist():
        yield (
            f"{_named(component)} is {moved[axis] / 200:g} cm from its home along {AXES[axis]}, "
            f"but may move {component.allowed_movement[axis]:g} cm."
        )

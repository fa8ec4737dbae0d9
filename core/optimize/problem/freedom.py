"""Where each component may go by its own rules: movement, lock, wall, ties and turns.

A component's pose is a *turn*, which picks its size, and a number of position *steps* along each axis.
Components that are tied share their steps. Rules between two boxes are not decided here.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import NamedTuple, Self

import numpy as np

from reachbay.core.errors import Fault, InputError
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import AXES, WALLS, Bools, Face, Ints, is_far, normal_axis, ticks
from reachbay.core.model.project import Project
from reachbay.core.model.rules import displacement, is_turned, tied_groups, touched_walls


class Placement(NamedTuple):
    """``steps`` is by axis and component, ``turns`` by component. All zero is a legal start."""

    steps: Ints
    turns: Ints


class _Turn(NamedTuple):
    """One way round. In ticks: the corner at zero steps, and the least and greatest corner allowed."""

    size: Ints
    base: Ints
    least: Ints
    most: Ints


@dataclass(frozen=True, eq=False)
class Freedom:
    """``size``, ``base`` (ticks), ``first`` and ``last`` (steps) are by axis, component and turn."""

    step: int
    size: Ints
    base: Ints
    first: Ints
    last: Ints
    turn_counts: Ints
    groups: Sequence[Ints]
    """The components that move as one, for those that can move or turn at all."""
    held: Placement | None = None
    """Where those in no group are, if not at their start."""

    def corners(self, layout: Placement) -> tuple[Ints, Ints]:
        """The lower and upper corners in ticks, one row a component."""
        every = np.arange(len(layout.turns))
        low = self.base[:, every, layout.turns] + self.step * layout.steps
        return low.T, (low + self.size[:, every, layout.turns]).T

    def envelopes(self) -> tuple[Ints, Ints]:
        """The corners of the box around all of a component's poses, one row a component."""
        low, high = self.base + self.step * self.first, self.base + self.step * self.last + self.size
        return low.min(axis=2).T, high.max(axis=2).T

    def cores(self) -> tuple[Ints, Ints]:
        """The greatest lower and the least upper corner of its poses: what a component cannot get out of."""
        low, high = self.base + self.step * self.last, self.base + self.step * self.first + self.size
        return low.max(axis=2).T, high.min(axis=2).T

    def around(self, layout: Placement, held: Bools, steps: int) -> Self:
        """With the ``held`` components kept within so many steps of where the layout has them."""
        reach, now = np.where(held, steps, np.iinfo(np.int32).max)[:, None], layout.steps[..., None]
        return replace(
            self, first=np.maximum(self.first, now - reach), last=np.minimum(self.last, now + reach)
        )

    def holding(self, layout: Placement, held: Bools) -> Self:
        """With the ``held`` components, and those tied to them, just where and how the layout has them."""
        groups = [group for group in self.groups if not held[group].any()]
        return replace(self, groups=groups, held=layout)

    def limits(self, group: Ints, turns: Ints) -> tuple[Ints, Ints]:
        """The first and last steps that a group can share, by axis. ``turns`` is by member, and may go on."""
        poses = (turns.T + group * self.size.shape[2]).T
        first, last = self.first.reshape(3, -1).take(poses, 1), self.last.reshape(3, -1).take(poses, 1)
        return (first[:, 0], last[:, 0]) if len(group) == 1 else (first.max(axis=1), last.min(axis=1))

    def start(self) -> Placement:
        """The allowed poses nearest to where the components are."""
        turns = np.zeros(len(self.turn_counts), np.int64)
        steps = np.clip(0, self.first[..., 0], self.last[..., 0])
        for group in self.groups:
            if len(group) > 1:
                steps[:, group] = np.clip(0, *self.limits(group, turns[group]))[:, None]
        return self.held or Placement(steps, turns)


def with_overrides(project: Project) -> Project:
    """The project with the optimizer's movement and turns given to every component."""
    settings = project.optimizer
    changes: dict[str, object] = {"turns": AXES} if settings.rotate else {}
    if settings.movement is not None:
        changes["allowed_movement"] = (settings.movement,) * 3
    return project.model_copy(
        update={"components": tuple(component.model_copy(update=changes) for component in project.components)}
    )


def freedom_of(project: Project) -> Freedom:
    """Raises InputError, naming the components whose own rules leave them no place."""
    step, space = int(ticks(project.optimizer.step)), ticks(project.space.size)
    turns: dict[int, list[_Turn]] = {}
    faults = []
    groups = tied_groups(project)
    for group in groups:
        members = [project.components[index] for index in group]
        walls = [_held_walls(member, project) for member in members]
        if found := _group_turns(members, walls, space, step):
            turns.update(zip(group, found, strict=True))
        else:
            faults.append(Fault("", _no_place(members, any(walls[0]))))
    if faults:
        raise InputError(faults)
    counts = np.array([len(turns[index]) for index in range(len(turns))])
    most_turns = counts.max()
    padded = [(turns[index] * most_turns)[:most_turns] for index in range(len(turns))]
    size, base, least, most = np.ascontiguousarray(np.array(padded).transpose(2, 3, 0, 1))
    first, last = -((base - least) // step), (most - base) // step
    movable = []
    for group in groups:
        begin, end = first[:, group, 0].max(axis=1), last[:, group, 0].min(axis=1)
        if (begin < end).any() or counts[group].max() > 1:
            movable.append(np.array(group))
        else:
            first[:, group], last[:, group] = begin[:, None, None], end[:, None, None]
    return Freedom(step, size, base, first, last, counts, movable)


def _held_walls(component: Component, project: Project) -> list[Face]:
    touched = touched_walls(component, project.space) if project.optimizer.keep_mounted else []
    return [wall for wall in WALLS if wall == component.mounted_on or wall in touched]


def _no_place(members: Sequence[Component], mounted: bool) -> str:
    names = ", ".join(member.label for member in members)
    if len(members) > 1:
        return f"{names} must move together, but no common move takes them all to where their rules allow."
    reason = "it is locked" if members[0].locked else "its allowed movement is too small, or it is too large"
    wall = " and on its wall" if mounted else ""
    return f"{names} cannot be brought inside the space{wall}: {reason}."


def _group_turns(
    members: Sequence[Component], walls: Sequence[Sequence[Face]], space: Ints, step: int
) -> list[list[_Turn]] | None:
    """Each member's turns, or None if the group has no place."""
    moved = displacement(next((member for member in members if member.home is not None), members[0]))
    options = [
        _turns(member, held, space, step, moved if len(members) > 1 else None)
        for member, held in zip(members, walls, strict=True)
    ]
    if not all(options):
        return None
    least = np.max([member[0].least - member[0].base for member in options], axis=0)
    most = np.min([member[0].most - member[0].base for member in options], axis=0)
    if (least > most).any():
        return None
    # Where no whole number of steps leads to an allowed place, the steps are counted from the nearest one.
    offset = np.where(most // step * step < least, np.clip(0, least, most), 0)
    shifted = [[turn._replace(base=turn.base + offset) for turn in member] for member in options]
    return [
        [s for s in member if ((s.most - s.base) // step * step >= s.least - s.base).all()]
        for member in shifted
    ]


def _turns(
    component: Component, walls: Sequence[Face], space: Ints, step: int, tied_move: Ints | None
) -> list[_Turn]:
    """The ways round in which it has some place, its present one first.

    ``tied_move`` is how far its group is from home, in half ticks; None if it is tied to nothing.
    """
    position, present_size = ticks(component.position), ticks(component.size)
    twice_centre = 2 * position + present_size
    twice_home = twice_centre - displacement(component)
    if tied_move is not None and component.home is not None:
        twice_centre = twice_home + tied_move // 2 * 2 + (twice_centre - twice_home) % 2
    reach = 0 if component.locked else 2 * ticks(component.allowed_movement)
    turns = []
    for size in map(ticks, _sizes(component)):
        least = np.maximum(-((size + reach - twice_home) // 2), 0)
        most = np.minimum((twice_home + reach - size) // 2, space - size)
        if tied_move is None:
            base = position + (present_size - size + step) // (2 * step) * step
        elif ((twice_centre - size) % 2).any():
            continue  # its centre cannot stay where the tie holds it
        else:
            base = (twice_centre - size) // 2
        for wall in walls:
            axis = normal_axis(wall)
            at_wall = space[axis] - size[axis] if is_far(wall) else 0
            least[axis], most[axis] = max(least[axis], at_wall), min(most[axis], at_wall)
            if tied_move is None:
                base[axis] = at_wall
        if (least <= most).all():
            turns.append(_Turn(size, base, least, most))
    return turns


def _sizes(component: Component) -> list[tuple[float, ...]]:
    """The sizes that its allowed turns give. Turns about two axes combine to every orientation."""
    size, home = component.size, component.home
    if component.locked:
        return [home.size if home is not None and is_turned(component) else size]
    axes = {AXES.index(axis) for axis in component.turns}
    if not axes or (home is not None and sorted(home.size) != sorted(size)):
        return [size]
    orders = (order for order in permutations(range(3)) if len(axes) > 1 or all(order[a] == a for a in axes))
    return list(dict.fromkeys(tuple(size[axis] for axis in order) for order in orders))

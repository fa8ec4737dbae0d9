"""How many people lift a component, by MIL-STD-1472F Table XVII, and whether two can get to it at once."""

import math
from collections.abc import Collection
from itertools import product
from typing import NamedTuple

import numpy as np

from reachbay.core.access.reach.limits import distance_limit
from reachbay.core.access.reach.poses.body import ENDS, FOREARM, SIGHT, STARTS
from reachbay.core.access.reach.poses.contact import segment_distances
from reachbay.core.access.reach.poses.rules import Task
from reachbay.core.access.reach.poses.settling import settle
from reachbay.core.access.reach.poses.starts import guesses
from reachbay.core.access.reach.poses.worksite import ground_level
from reachbay.core.model.component import Component
from reachbay.core.model.geometry import Floats, normal_axis, ticks
from reachbay.core.model.mechanic import FACES
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening

LOW_LIFT, HIGHEST_LIFT = 91, 152
"""The table's two heights, in cm."""
_MEN, _WITH_WOMEN = (39.5, 25.4), (20.0, 16.8)
"""What one person may lift to each of them, in kg."""
_DEPTH_FACTORS = ((122, 0.34), (91, 0.50), (61, 0.67))
_EACH_FURTHER = 0.75


class Lift(NamedTuple):
    """``height`` is that of the centre above the ground, and ``limit`` what one person may lift, in kg.

    Above the table's end it ``needs_platform_or_hoist``; ``people`` then holds on a platform.
    """

    people: int
    height: float
    limit: float
    needs_platform_or_hoist: bool


def lift_of(project: Project, opening: Opening, component: Component) -> Lift:
    """Its depth is its size away from the lifter: into a side opening, else its shorter level side."""
    above_ground = ticks(component.position[2]) - ticks(ground_level(project.space, opening))
    height = float(2 * above_ground + ticks(component.size[2])) / 200
    axis = normal_axis(opening.face)
    depth = min(component.size[:2]) if axis == 2 else component.size[axis]
    limit = (_MEN if project.settings.crew == "male" else _WITH_WOMEN)[height > LOW_LIFT]
    limit = round(limit * next((factor for edge, factor in _DEPTH_FACTORS if depth > edge), 1), 9)
    loads = round(component.mass / limit, 9)
    people = 1 if loads <= 1 else 2 + max(0, math.ceil(round((loads - 2) / _EACH_FURTHER, 9)))
    return Lift(people, height, limit, height > HIGHEST_LIFT)


def room_for_two(task: Task, gone: Collection[int], seed: int) -> bool:
    """Whether two such mechanics were found a pose each, with a hand on it, clear of each other."""
    site, hand_radius = task.site, task.body.radii[FOREARM]
    present = np.ones(site.boxes, bool)
    present[list(gone)] = False
    spots, in_hand = site.spots(*_holds(task), hand_radius)
    grips = spots.work + hand_radius * spots.outwards
    usable = np.array([distance_limit(task, grip) is None for grip in grips.T]) & ~in_hand[present].any(
        axis=0
    )
    if usable.sum() < 2:
        return False
    lots, points = np.random.default_rng(seed), np.empty((3, len(task.body.levers), 0))
    for count in (64, 160):
        trials = guesses(task, spots.take(usable), present, False, count, lots, evenly=True)
        points = np.concatenate([points, task.points(settle(task, trials, 10, count // 2).sound)], axis=2)
        if _any_two_apart(points, task.body.radii):
            return True
    return False


def _holds(task: Task) -> tuple[Floats, Floats]:
    """The middle of each face, and places towards its edges, since two people may share a face."""
    centres, outwards = task.site.face_centres(task.component, list(FACES))
    size = task.site.high[:, task.component] - task.site.low[:, task.component]
    shifts = [np.zeros(3), *(sign * 0.4 * size * axis for axis, sign in product(np.eye(3), (1, -1)))]
    holds = [
        (centre + shift, way)
        for centre, way in zip(centres.T, outwards.T, strict=True)
        for shift in shifts
        if not (shift * way).any()
    ]
    return np.array([hold for hold, _ in holds]).T, np.array([way for _, way in holds]).T


def _any_two_apart(points: Floats, radii: Floats) -> bool:
    first, second = np.triu_indices(points.shape[2], 1)
    for one, other in sorted(product(range(SIGHT), repeat=2), key=lambda pair: -radii[list(pair)].sum()):
        ends = (
            points[:, joint][:, poses]
            for capsule, poses in ((one, first), (other, second))
            for joint in (STARTS[capsule], ENDS[capsule])
        )
        apart = segment_distances(*ends) >= radii[one] + radii[other]
        first, second = first[apart], second[apart]
    return bool(first.size)

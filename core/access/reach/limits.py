"""Proofs that no pose exists, from the body's lengths and the opening's width alone."""

import math
from typing import Literal, NamedTuple

import numpy as np

from reachbay.core.access.reach.poses.body import FOREARM, SHOULDERS, TRUNK, UPPER_ARM
from reachbay.core.access.reach.poses.contact import length
from reachbay.core.access.reach.poses.rules import Task
from reachbay.core.access.reach.poses.worksite import SLACK, Obstacle
from reachbay.core.model.geometry import Floats

Cause = Literal[
    "distance", "arm_only", "forearm_only", "opening", "hand_room", "tool_room", "search", "sight"
]


class Limit(NamedTuple):
    """Why there is no pose, or none that sees the work.

    - ``distance``, ``arm_only``, ``forearm_only``: the hand stays at least ``short_by`` cm away, with the
      trunk, only the arm, or only the forearm passing the opening. With ``opening`` not even the hand does.
    - ``hand_room``, ``tool_room``: what is ``in_the_way`` cannot go, and leaves no room at the face.
    - ``search``: nothing is proven. The nearest miss was ``short_by`` cm off, against those obstacles.
    - ``sight``: those obstacles hide the work; with none, the face looks away from the mechanic.
    """

    cause: Cause
    short_by: float = 0.0
    in_the_way: tuple[Obstacle, ...] = ()


def distance_limit(task: Task, grip: Floats) -> Limit | None:
    """The body is a chain from the hip outside to the grip, so one of its links crosses the opening.

    That link keeps its radius from the rim, and the joint behind it gets only as near as its girth lets it.
    """
    site, radii = task.site, task.body.radii
    forearm, upper_arm, shoulder, trunk, _ = task.body.lengths
    stretch = math.sqrt(trunk * trunk + shoulder * shoulder) + upper_arm + forearm
    straight = float(task.from_hip_room(grip)) - stretch
    if site.depth(grip) <= 0:
        return Limit("distance", straight) if straight > SLACK else None
    half = min(site.opening.size) / 2
    if radii[FOREARM] > half + SLACK:
        return Limit("opening")
    links: list[tuple[Cause, float, float, float]] = [
        ("forearm_only", radii[FOREARM], max(radii[FOREARM], radii[UPPER_ARM]), forearm),
        ("arm_only", radii[UPPER_ARM], max(radii[SHOULDERS], radii[TRUNK]), forearm + upper_arm + shoulder),
        ("distance", radii[TRUNK], radii[TRUNK], forearm + upper_arm + shoulder + trunk),
    ]
    limits = []
    for cause, radius, joint, chain in links:
        if radius <= half + SLACK:
            inset = np.where(site.outwards == 0, min(radius, half), 0)
            low, high = site.rim_low + inset, site.rim_high - inset
            stand_off = math.sqrt(max(joint * joint - half * half, 0))
            through = float(length(grip - np.clip(grip, low, high))) + stand_off - chain
            crossing = np.clip(np.minimum(grip, (np.inf, np.inf, task.highest_hip)), low, high)
            climb = max(crossing[2] - task.highest_hip, 0) + float(length(grip - crossing))
            from_ground = max(straight, climb - (chain if cause == "distance" else stretch))
            limits.append(
                Limit(cause if through > from_ground else "distance", float(max(through, from_ground)))
            )
    least = min(reversed(limits), key=lambda limit: limit.short_by)
    return least if least.short_by > SLACK else None

"""First guesses at a pose, grown from the hand outwards: at each joint many are drawn and the best kept."""

import numpy as np

from reachbay.core.access.reach.poses.body import (
    COS_LEAST_ELBOW,
    FOREARM,
    HEAD,
    SHOULDERS,
    SIGHT,
    TRUNK,
    UPPER_ARM,
)
from reachbay.core.access.reach.poses.contact import contacts, cross, dot, length, unit
from reachbay.core.access.reach.poses.rules import Task, Trials
from reachbay.core.access.reach.poses.worksite import SLACK, Spots
from reachbay.core.model.geometry import Bools, Floats, Ints

_DRAWN = 3
"""For each one that is kept."""
_SNUG = 0.5
"""In cm: with less to spare in the opening, some guesses thread the upper arm squarely through its middle."""
_CHANCE = 2.0
"""In cm: faults that differ by less are ranked by lot, which keeps the guesses varied."""


def guesses(
    task: Task,
    spots: Spots,
    present: Bools,
    looking: bool,
    count: int,
    lots: np.random.Generator,
    evenly: bool = False,
) -> Trials:
    """``present`` are the boxes in the way. The most promising spots get the most, unless ``evenly``."""
    site, body, drawn = task.site, task.body, _DRAWN * count
    forearm_length, upper_length, shoulder_length, trunk_length, eye_length = body.lengths
    others = present.copy()
    others[task.component] = False

    def entered(start: Floats, end: Floats, capsule: int) -> Floats:
        boxes = np.flatnonzero(others if capsule in (FOREARM, SIGHT) else present)
        radius, tested = np.full(drawn, body.radii[capsule]), np.ones((len(boxes), drawn), bool)
        found = contacts(start, end, radius, site.low[:, boxes], site.high[:, boxes], tested, 0)
        return np.bincount(found.capsule, -found.gap, drawn).astype(np.float64)

    def anywhere() -> Floats:
        return unit(lots.random((3, drawn)) + lots.random((3, drawn)) - 1)

    def leaning(towards: Floats) -> Floats:
        return unit(anywhere() + 2.5 * lots.random(drawn) * unit(towards))

    def best(faults: Floats) -> Ints:
        ranked = faults + _CHANCE * lots.random(drawn)
        if evenly:
            for number in range(spots.work.shape[1]):
                ranked[spot == number] = ranked[spot == number].argsort(kind="stable").argsort()
        return np.repeat(np.argsort(ranked, kind="stable")[:count], _DRAWN)

    spot = np.arange(drawn) % spots.work.shape[1]
    work, outwards = spots.work[:, spot], spots.outwards[:, spot]
    grip = work + body.radii[FOREARM] * outwards
    forearm = leaning(_way_out(task, grip, FOREARM))
    forearm = unit(forearm - np.minimum(dot(forearm, outwards), 0) * outwards)
    threaded = np.zeros(drawn, bool)
    if 0 <= min(site.opening.size) / 2 - body.radii[UPPER_ARM] + SLACK < _SNUG:
        aside = np.where(site.outwards[:, None], 0, _way_out(task, grip, UPPER_ARM)) / forearm_length
        threaded = (lots.random(drawn) < 0.5) & (dot(aside, aside) < 1)
        square = aside + np.sqrt(np.maximum(1 - dot(aside, aside), 0)) * site.outwards[:, None]
        forearm = np.where(threaded, square, forearm)
    elbow = grip + forearm_length * forearm
    faults = entered(grip, elbow, FOREARM)
    kept = best(faults + _too_far(task, elbow, upper_length))
    spot, forearm, elbow, faults = spot[kept], forearm[:, kept], elbow[:, kept], faults[kept]

    upper_arm = np.where(threaded[kept], site.outwards[:, None], leaning(_way_out(task, elbow, UPPER_ARM)))
    shoulder = elbow + upper_length * upper_arm
    faults += entered(elbow, shoulder, UPPER_ARM)
    faults += upper_length * np.maximum(-dot(forearm, upper_arm) - COS_LEAST_ELBOW, 0)
    kept = best(faults + _too_far(task, shoulder, 0))
    spot, forearm, upper_arm = spot[kept], forearm[:, kept], upper_arm[:, kept]
    shoulder, faults = shoulder[:, kept], faults[kept]

    trunk = leaning(_way_out(task, shoulder, TRUNK) * lots.random(drawn) - 10 * np.eye(3)[:, 2:])
    shoulders = unit(cross(trunk, cross(anywhere() + lots.random(drawn) * upper_arm, trunk)))
    head = unit(0.6 * anywhere() - trunk)
    neck = shoulder + shoulder_length * shoulders
    hip, eye = neck + trunk_length * trunk, neck + eye_length * head
    faults += entered(neck, hip, TRUNK) + entered(eye, eye, HEAD)
    faults += entered(shoulder, neck + shoulder_length * shoulders, SHOULDERS)
    faults += task.from_hip_room(hip)
    if looking:
        work, outwards = spots.work[:, spot], spots.outwards[:, spot]
        faults += entered(work, eye, SIGHT) + np.maximum(dot(work - eye, outwards), 0) / 2
    kept = best(faults)[::_DRAWN]
    bones = np.stack([forearm, upper_arm, shoulders, trunk, head], axis=1)[..., kept]
    return Trials(bones, spots.take(spot[kept]), np.tile(present[:, None], count), np.full(count, looking))


def _way_out(task: Task, points: Floats, capsule: int) -> Floats:
    """Towards a place outside the nearest part of the opening that this capsule fits."""
    site = task.site
    inset = np.minimum(task.body.radii[capsule], (site.rim_high - site.rim_low) / 2)
    nearest = np.clip(points, (site.rim_low + inset)[:, None], (site.rim_high - inset)[:, None])
    return np.asarray(np.where(site.depth(points) > 0, nearest - points, 0) + 10 * site.outwards[:, None])


def _too_far(task: Task, points: Floats, arm_left: float) -> Floats:
    """By how much the rest of the body would fall short of the hip's room."""
    torso = length(np.array([*task.body.lengths[[SHOULDERS, TRUNK]], 0]))
    return np.maximum(task.from_hip_room(points) - arm_left - 0.9 * torso, 0)

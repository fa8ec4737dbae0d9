"""Of the many sound poses, the one that looks most like work. No verdict depends on it."""

import numpy as np

from reachbay.core.access.reach.poses.body import EYE, FOREARM, HEAD, HIP, SHOULDERS, TRUNK, UPPER_ARM
from reachbay.core.access.reach.poses.contact import dot, length, unit
from reachbay.core.access.reach.poses.rules import (
    UP,
    Rows,
    Rule,
    Task,
    Trials,
    along_chain,
    broken_rules,
    cosine_slope,
    joined,
    rows_below,
    together,
)
from reachbay.core.access.reach.poses.settling import settle, stepped
from reachbay.core.model.geometry import Floats

_PULLS = (0.4, 0.4, 0.3, 0.3, 0.1)
"""How much comfort weighs against the rules, step by step."""
_MARGIN = 0.6
_READING_DISTANCE = 30.0


def eased(task: Task, trials: Trials) -> Trials:
    """Some of these sound poses, and such as can be had near them with less strain, the easiest first."""
    moved = trials = trials.take(np.argsort(_strain(task, trials), kind="stable")[:16])
    for pull in _PULLS:
        rows = together([broken_rules(task, moved, _MARGIN), _wishes(task, moved, pull)])
        moved = stepped(moved, rows, _MARGIN)
    trials = joined(trials, settle(task, moved, 3, len(moved) // 2).sound)
    return trials.take(np.argsort(_strain(task, trials), kind="stable"))


def _strain(task: Task, trials: Trials) -> Floats:
    wishes = _wishes(task, trials, 1)
    return np.bincount(wishes.pose, wishes.gap * wishes.gap, len(trials)).astype(np.float64)


def _wishes(task: Task, trials: Trials, weight: float) -> Rows:
    """Upright or leaning towards the work, the head straight, and the elbow low and clear of the chest.

    On top of the bay the mechanic would rather kneel than stand.
    """
    forearm, upper_arm, shoulders, trunk, head = trials.bones.swapaxes(0, 1)
    points, levers = task.points(trials), task.body.levers
    wished_hip = task.site.ground + task.body.mechanic.hip_height * (0.5 if task.site.on_top else 1)
    too_low = wished_hip - points[2, HIP]
    ahead, gaze = unit((trials.spots.work - points[:, HIP]) * (1 - UP)), points[:, EYE] - trials.spots.work
    wishes: list[Rule] = [
        (-20 * (1 + trunk[2]), {TRUNK: -20 * UP}),
        (-30 * dot(trunk, ahead), {TRUNK: -30 * ahead}),
        (-15 * np.abs(shoulders[2]), {SHOULDERS: -15 * np.sign(shoulders[2]) * UP}),
        (-25 * (1 + dot(trunk, head)), cosine_slope(TRUNK, HEAD, trials, -25)),
        (40 * (dot(upper_arm, shoulders) + 0.1), cosine_slope(UPPER_ARM, SHOULDERS, trials, 40)),
        (-8 * forearm[2], {FOREARM: -8 * UP}),
        (5 * (upper_arm[2] - 0.5), {UPPER_ARM: 5 * UP}),
        ((length(gaze) - _READING_DISTANCE) / 2, along_chain(levers[EYE], unit(gaze) / 2)),
        (-0.25 * np.abs(too_low), along_chain(levers[HIP], 0.25 * np.sign(too_low) * UP)),
    ]
    rows = rows_below(0, wishes)
    return Rows(rows.pose, weight * rows.gap, weight * rows.slope)

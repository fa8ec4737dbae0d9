"""Bends many poses at once until they break no rule, by damped Gauss-Newton steps."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reachbay.core.access.reach.poses.body import (
    FOREARM,
    HEAD,
    SHOULDERS,
    TRUNK,
    UPPER_ARM,
)
from reachbay.core.access.reach.poses.contact import cross, dot, length, unit
from reachbay.core.access.reach.poses.rules import UP, Rows, Task, Trials, broken_rules, joined, summed_faults
from reachbay.core.model.geometry import Floats

_LONGEST_TURN = 0.5
_MARGINS = (0.6, 0.6, 0.2, 0.04, 0.01)
"""The gap that steps aim for, in cm. A wide one is sooner passed; a narrow one gets through tight places."""
_HINGES = np.array([FOREARM, FOREARM, UPPER_ARM, UPPER_ARM, TRUNK, TRUNK, TRUNK, HEAD, HEAD])
_UPPER, _DIAGONAL = np.triu_indices(9, m=10), np.diag_indices(9)
_SYMMETRIC = np.zeros((10, 10), np.int64)
_SYMMETRIC[_UPPER] = _SYMMETRIC.T[_UPPER] = range(len(_UPPER[0]))
_SYMMETRIC = _SYMMETRIC[:9]
"""The normal equations, from the sums for their upper triangle and their right-hand side."""


class Settled(NamedTuple):
    """``stuck`` are those that still break a rule, the nearest misses first."""

    sound: Trials
    stuck: Trials


def settle(task: Task, trials: Trials, steps: int = 14, enough: int = 8) -> Settled:
    """Ends early once ``enough`` are sound, or the nearest misses stall. The most hopeless are given up."""
    sound, given_up, misses = [], [], []
    for step in range(steps + 1):
        margin = _MARGINS[min(step // 3, len(_MARGINS) - 1)]
        rows = broken_rules(task, trials, margin)
        faults = summed_faults(rows, len(trials))
        order = np.argsort(faults, kind="stable")
        done = int((faults == 0).sum())
        sound.append(trials.take(order[:done]))
        enough -= done
        misses.append(float(faults[order[:4]].sum()))
        stalled = step >= 4 and min(misses[-2:]) > max(0.85 * min(misses[:-2]), 2)
        if enough <= 0 or step == steps or done == len(trials) or stalled:
            given_up.append(trials.take(order[done:]))
            break
        kept = len(trials) if step % 3 or not step else max(done + 24, len(trials) * 3 // 5)
        given_up.append(trials.take(order[kept:]))
        trials = stepped(trials, rows, margin).take(order[done:kept])
    return Settled(joined(*sound), joined(*reversed(given_up)))


def stepped(trials: Trials, rows: Rows, margin: float) -> Trials:
    """Nine turns: two for each part of the arm and the head, three for trunk and shoulders as one."""
    bones, count = trials.bones, len(trials)
    across = unit(cross(bones, np.where(np.abs(bones[:1]) < 0.7, np.eye(3)[0, :, None, None], UP[:, None])))
    frames = np.stack([across, cross(bones, across), bones], axis=2)
    axes = frames[:, _HINGES, [0, 1, 0, 1, 0, 1, 2, 0, 1]]
    moments = cross(bones[..., rows.pose], rows.slope)
    moments[:, TRUNK] += moments[:, SHOULDERS]
    jacobian = dot(moments[:, _HINGES], axes[..., rows.pose])
    wanted = margin - rows.gap
    terms = np.concatenate([jacobian, wanted[None]])
    cells = np.arange(len(_UPPER[0]))[:, None] * count + rows.pose
    sums = np.bincount(cells.ravel(), (terms[_UPPER[0]] * terms[_UPPER[1]]).ravel(), len(cells) * count)
    system = sums.reshape(len(cells), count)[_SYMMETRIC].astype(np.float64)
    system[_DIAGONAL] += 4 + 12 * np.bincount(rows.pose, wanted, count)
    for pivot in range(9):
        row = system[pivot, pivot:] / system[pivot, pivot]
        system[:, pivot:] -= system[:, pivot, None] * row
        system[pivot, pivot:] = row
    turns = np.add.reduceat(axes * system[:, 9], [0, 2, 4, 7], axis=1)[:, [0, 1, 2, 2, 3]]
    turns *= _LONGEST_TURN / np.maximum(length(turns).max(axis=0), _LONGEST_TURN)
    bones = unit(bones + cross(turns, bones))
    shoulders, trunk = bones[:, SHOULDERS], bones[:, TRUNK]
    bones[:, SHOULDERS] = unit(shoulders - dot(shoulders, trunk) * trunk)
    bones[:, FOREARM] = _past_touched(bones[:, FOREARM], trials)
    return replace(trials, bones=bones)


def _past_touched(forearm: Floats, trials: Trials) -> Floats:
    """Tilted away from all that the hand touches: steps alone never hit a slot just as wide as the hand."""
    for box, away in zip(trials.spots.touched, trials.spots.away.swapaxes(0, 1), strict=True):
        if not away.any():
            break
        towards = np.minimum(dot(forearm, away), 0) * trials.present[box, np.arange(len(box))]
        forearm = unit(forearm - np.where(towards > -0.99, towards, 0) * away)
    return forearm

"""Bends many poses at once until they break no rule, by damped Gauss-Newton steps.

Each rule that a pose breaks is a row: by how much, and how that changes with each bone.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from reachbay.core.access.reach.poses.body import (
    COS_LEAST_ELBOW,
    COS_MOST_HEAD_LEAN,
    ENDS,
    EYE,
    FOREARM,
    HEAD,
    HIP,
    SHOULDERS,
    SIGHT,
    SIN_MOST_TRUNK_DROP,
    STARTS,
    TRUNK,
    UPPER_ARM,
    Body,
)
from reachbay.core.access.reach.poses.contact import Contacts, contacts, cross, dot, length, unit
from reachbay.core.access.reach.poses.worksite import SLACK, Spots, Worksite
from reachbay.core.model.geometry import Bools, Floats, Ints

_ARC = 30.0
"""Turns an angle's cosine into about the centimetres that it takes to mend it."""
_EYE_IN_FRONT = 1.0
"""A face that is seen exactly edge-on is not seen."""
_LONGEST_TURN = 0.5
_MARGINS = (0.6, 0.6, 0.2, 0.04, 0.01)
"""The gap that steps aim for, in cm. A wide one is sooner passed; a narrow one gets through tight places."""
_UP = np.array([0.0, 0.0, 1.0])[:, None]


@dataclass(frozen=True)
class Trials:
    """Poses by their unit ``bones[axis, bone, pose]``. ``present[box, pose]`` is in their way."""

    bones: Floats
    spots: Spots
    present: Bools
    looking: Bools
    """Whether it must also see the work."""

    def __len__(self) -> int:
        return len(self.looking)

    def take(self, chosen: Ints | Bools) -> "Trials":
        return Trials(
            self.bones[..., chosen], self.spots.take(chosen), self.present[:, chosen], self.looking[chosen]
        )

    def looking_too(self) -> Self:
        return replace(self, looking=np.ones(len(self), bool))


def joined(*parts: Trials) -> Trials:
    columns = zip(*((part.bones, *part.spots, part.present, part.looking) for part in parts), strict=True)
    bones, *spots, present, looking = (np.concatenate(column, axis=-1) for column in columns)
    return Trials(bones, Spots(*spots), present, looking)


class Task(NamedTuple):
    """One body at one component. ``highest_hip`` is a z; it is infinite where a platform may be used."""

    site: Worksite
    body: Body
    component: int
    highest_hip: float

    def on(self, platform: float) -> "Task":
        return self._replace(site=self.site.raised(platform), highest_hip=self.highest_hip + platform)

    def points(self, trials: Trials) -> Floats:
        return self.body.points(trials.bones, trials.spots.work, trials.spots.outwards)

    def from_hip_room(self, points: Floats) -> Floats:
        """The distance to where the hip may be."""
        inside, above = np.maximum(self.site.depth(points), 0), np.maximum(points[2] - self.highest_hip, 0)
        if self.site.axis == 2:
            return np.asarray(np.maximum(inside, above))
        return np.asarray(np.sqrt(inside * inside + above * above))

    def contacts(self, trials: Trials, within: float) -> Contacts:
        """Capsules count through all forearms, then all upper arms, and so on.

        The forearm and the line of sight start at the component, which other rules keep them out of.
        """
        points = self.points(trials)
        tested = np.repeat(trials.present[:, None], len(STARTS), axis=1)
        tested[:, SIGHT] &= trials.looking
        tested[self.component, [FOREARM, SIGHT]] = False
        start, end = points[:, STARTS].reshape(3, -1), points[:, ENDS].reshape(3, -1)
        radius = np.repeat(self.body.radii, len(trials))
        site = self.site
        return contacts(start, end, radius, site.low, site.high, tested.reshape(site.boxes, -1), within)

    def in_the_way(self, trials: Trials, deeper_than: float = SLACK) -> Bools:
        """``[box, pose]``: what each would enter, or look through, if everything were installed."""
        found = self.contacts(replace(trials, present=np.ones_like(trials.present)), -deeper_than)
        entered = np.zeros_like(trials.present)
        entered[found.box, found.capsule % max(len(trials), 1)] = True
        return entered

    def faults(self, trials: Trials) -> Floats:
        """By how much each breaks the rules, in about cm; 0 if it is sound."""
        return _faults(_rows(self, trials, 0), len(trials))


class Rows(NamedTuple):
    """``slope[axis, bone, row]`` is how the ``gap`` of ``pose`` changes with the bone's unit vector."""

    pose: Ints
    gap: Floats
    slope: Floats


class Settled(NamedTuple):
    """``stuck`` are those that still break a rule, the nearest misses first."""

    sound: Trials
    stuck: Trials


def settle(task: Task, trials: Trials, steps: int = 14, enough: int = 8) -> Settled:
    """Ends early once ``enough`` are sound, or the nearest misses stall. The most hopeless are given up."""
    sound, given_up, misses = [], [], []
    for step in range(steps + 1):
        margin = _MARGINS[min(step // 3, len(_MARGINS) - 1)]
        rows = _rows(task, trials, margin)
        faults = _faults(rows, len(trials))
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
        trials = _stepped(trials, rows, margin).take(order[done:kept])
    return Settled(joined(*sound), joined(*reversed(given_up)))


def eased(task: Task, trials: Trials, steps: int = 4) -> Trials:
    """These sound poses, and such as can be had near them with less strain, the easiest first."""
    moved = trials = trials.take(np.argsort(strain(task, trials), kind="stable")[:16])
    for step in range(steps):
        rows, wishes = _rows(task, moved, 0.6), _wishes(task, moved, 0.3 if step < steps - 1 else 0.1)
        moved = _stepped(moved, _together([rows, wishes]), 0.6)
    trials = joined(trials, settle(task, moved, 3, len(moved) // 2).sound)
    return trials.take(np.argsort(strain(task, trials), kind="stable"))


def strain(task: Task, trials: Trials) -> Floats:
    wishes = _wishes(task, trials, 1)
    return np.bincount(wishes.pose, wishes.gap * wishes.gap, len(trials)).astype(np.float64)


def _faults(rows: Rows, count: int) -> Floats:
    return np.bincount(rows.pose, np.where(rows.gap < -SLACK, -rows.gap, 0), count).astype(np.float64)


def _rows(task: Task, trials: Trials, margin: float) -> Rows:
    """The rules that are broken, or kept by less than ``margin``."""
    site, body, work, outwards = task.site, task.body, trials.spots.work, trials.spots.outwards
    found = task.contacts(trials, margin)
    capsule, pose = np.divmod(found.capsule, max(len(trials), 1))
    first, last = body.levers[STARTS].T[:, capsule], body.levers[ENDS].T[:, capsule]
    touching = Rows(pose, found.gap, found.normal[:, None] * (first + found.along * (last - first)))
    forearm, upper_arm, _, trunk, head = trials.bones.swapaxes(0, 1)
    points = task.points(trials)
    hip, to_hip = points[:, HIP], dict(enumerate(body.levers[HIP]))
    in_front = np.where(trials.looking, dot(points[:, EYE] - work, outwards) - _EYE_IN_FRONT, np.inf)
    rules: list[_Rule] = [
        (_ARC * dot(forearm, outwards), {FOREARM: _ARC * outwards}),
        (_ARC * (dot(forearm, upper_arm) + COS_LEAST_ELBOW), _both(FOREARM, UPPER_ARM, trials, _ARC)),
        (_ARC * (-dot(trunk, head) - COS_MOST_HEAD_LEAN), _both(TRUNK, HEAD, trials, -_ARC)),
        (_ARC * (SIN_MOST_TRUNK_DROP - trunk[2]), {TRUNK: -_ARC * _UP}),
        (-site.depth(hip), {bone: lever * site.outwards[:, None] for bone, lever in to_hip.items()}),
        (task.highest_hip - hip[2], {bone: -lever * _UP for bone, lever in to_hip.items()}),
        (in_front, {bone: lever * outwards for bone, lever in enumerate(body.levers[EYE])}),
    ]
    if (
        min(site.opening.size) < 2 * body.radii[HEAD]
    ):  # or the head could be inside a hole that it cannot pass
        to_eye = enumerate(body.levers[EYE])
        rules.append(
            (-site.depth(points[:, EYE]), {b: lever * site.outwards[:, None] for b, lever in to_eye})
        )
    if site.on_top:
        lowest = site.ground + body.radii[TRUNK]
        rules.append((hip[2] - lowest, {bone: lever * _UP for bone, lever in to_hip.items()}))
    return _together([touching, _below(margin, rules)])


def _wishes(task: Task, trials: Trials, weight: float) -> Rows:
    """What makes a pose look like work: upright, the head straight, and the arm clear of the chest."""
    _, upper_arm, shoulders, trunk, head = trials.bones.swapaxes(0, 1)
    above_standing = task.points(trials)[2, HIP] - task.site.ground - task.body.mechanic.hip_height
    climbing = np.where(above_standing > 0, 1.0, -0.15 * (not task.site.on_top))
    wishes: list[_Rule] = [
        (-20 * (1 + trunk[2]), {TRUNK: -20 * _UP}),
        (-15 * np.abs(shoulders[2]), {SHOULDERS: -15 * np.sign(shoulders[2]) * _UP}),
        (-25 * (1 + dot(trunk, head)), _both(TRUNK, HEAD, trials, -25)),
        (40 * (dot(upper_arm, shoulders) + 0.1), _both(UPPER_ARM, SHOULDERS, trials, 40)),
        (-climbing * above_standing, {b: -climbing * x * _UP for b, x in enumerate(task.body.levers[HIP])}),
    ]
    rows = _below(0, wishes)
    return Rows(rows.pose, weight * rows.gap, weight * rows.slope)


_Rule = tuple[Floats, dict[int, Floats]]
"""Its gap in each pose, and the slope by each bone that matters."""


def _both(first: int, second: int, trials: Trials, factor: float) -> dict[int, Floats]:
    """The slope of ``factor`` times the cosine between two bones."""
    return {first: factor * trials.bones[:, second], second: factor * trials.bones[:, first]}


def _below(margin: float, rules: list[_Rule]) -> Rows:
    gaps = np.array([gap for gap, _ in rules])
    slopes = np.zeros((3, 5, *gaps.shape))
    for number, (_, by_bone) in enumerate(rules):
        for bone, slope in by_bone.items():
            slopes[:, bone, number] = slope
    rule, pose = np.nonzero(gaps < margin)
    return Rows(pose, gaps[rule, pose], slopes[:, :, rule, pose])


def _together(parts: list[Rows]) -> Rows:
    return Rows(*(np.concatenate(column, axis=-1) for column in zip(*parts, strict=True)))


_HINGES = np.array([FOREARM, FOREARM, UPPER_ARM, UPPER_ARM, TRUNK, TRUNK, TRUNK, HEAD, HEAD])
_UPPER, _DIAGONAL = np.triu_indices(9, m=10), np.diag_indices(9)
_SYMMETRIC = np.zeros((10, 10), np.int64)
_SYMMETRIC[_UPPER] = _SYMMETRIC.T[_UPPER] = range(len(_UPPER[0]))
_SYMMETRIC = _SYMMETRIC[:9]
"""The normal equations, from the sums for their upper triangle and their right-hand side."""


def _stepped(trials: Trials, rows: Rows, margin: float) -> Trials:
    """Nine turns: two for each part of the arm and the head, three for trunk and shoulders as one."""
    bones, count = trials.bones, len(trials)
    across = unit(cross(bones, np.where(np.abs(bones[:1]) < 0.7, np.eye(3)[0, :, None, None], _UP[:, None])))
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

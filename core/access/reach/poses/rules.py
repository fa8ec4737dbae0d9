"""Many poses on trial, and the rules that they break.

Each broken rule is a row: by how much, and how that changes with each bone.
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
    SIGHT,
    SIN_MOST_TRUNK_DROP,
    STARTS,
    TRUNK,
    UPPER_ARM,
    Body,
)
from reachbay.core.access.reach.poses.contact import Contacts, contacts, dot
from reachbay.core.access.reach.poses.worksite import SLACK, Spots, Worksite
from reachbay.core.model.geometry import Bools, Floats, Ints

_ARC = 30.0
"""Turns an angle's cosine into about the centimetres that it takes to mend it."""
_EYE_IN_FRONT = 1.0
"""A face that is seen exactly edge-on is not seen."""
UP = np.array([0.0, 0.0, 1.0])[:, None]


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
        return summed_faults(broken_rules(self, trials, 0), len(trials))


class Rows(NamedTuple):
    """``slope[axis, bone, row]`` is how the ``gap`` of ``pose`` changes with the bone's unit vector."""

    pose: Ints
    gap: Floats
    slope: Floats


def summed_faults(rows: Rows, count: int) -> Floats:
    return np.bincount(rows.pose, np.where(rows.gap < -SLACK, -rows.gap, 0), count).astype(np.float64)


def broken_rules(task: Task, trials: Trials, margin: float) -> Rows:
    """The rules that are broken, or kept by less than ``margin``."""
    site, body, work, outwards = task.site, task.body, trials.spots.work, trials.spots.outwards
    found = task.contacts(trials, margin)
    capsule, pose = np.divmod(found.capsule, max(len(trials), 1))
    first, last = body.levers[STARTS].T[:, capsule], body.levers[ENDS].T[:, capsule]
    touching = Rows(pose, found.gap, found.normal[:, None] * (first + found.along * (last - first)))
    forearm, upper_arm, _, trunk, head = trials.bones.swapaxes(0, 1)
    points = task.points(trials)
    hip, to_hip, to_eye = points[:, HIP], body.levers[HIP], body.levers[EYE]
    in_front = np.where(trials.looking, dot(points[:, EYE] - work, outwards) - _EYE_IN_FRONT, np.inf)
    rules: list[Rule] = [
        (_ARC * dot(forearm, outwards), {FOREARM: _ARC * outwards}),
        (_ARC * (dot(forearm, upper_arm) + COS_LEAST_ELBOW), cosine_slope(FOREARM, UPPER_ARM, trials, _ARC)),
        (_ARC * (-dot(trunk, head) - COS_MOST_HEAD_LEAN), cosine_slope(TRUNK, HEAD, trials, -_ARC)),
        (_ARC * (SIN_MOST_TRUNK_DROP - trunk[2]), {TRUNK: -_ARC * UP}),
        (-site.depth(hip), along_chain(to_hip, site.outwards[:, None])),
        (task.highest_hip - hip[2], along_chain(to_hip, -UP)),
        (in_front, along_chain(to_eye, outwards)),
    ]
    if min(site.opening.size) < 2 * body.radii[HEAD]:  # else it could be inside a hole that it cannot pass
        rules.append((-site.depth(points[:, EYE]), along_chain(to_eye, site.outwards[:, None])))
    if site.on_top:
        rules.append((hip[2] - site.ground - body.radii[TRUNK], along_chain(to_hip, UP)))
    return together([touching, rows_below(margin, rules)])


Rule = tuple[Floats, dict[int, Floats]]
"""Its gap in each pose, and the slope by each bone that matters."""


def along_chain(levers: Floats, direction: Floats) -> dict[int, Floats]:
    """The slope of how far a point, given by its levers, lies in a direction."""
    return {bone: lever * direction for bone, lever in enumerate(levers) if lever}


def cosine_slope(first: int, second: int, trials: Trials, factor: float) -> dict[int, Floats]:
    """The slope of ``factor`` times the cosine between two bones."""
    return {first: factor * trials.bones[:, second], second: factor * trials.bones[:, first]}


def rows_below(margin: float, rules: list[Rule]) -> Rows:
    gaps = np.array([gap for gap, _ in rules])
    slopes = np.zeros((3, 5, *gaps.shape))
    for number, (_, by_bone) in enumerate(rules):
        for bone, slope in by_bone.items():
            slopes[:, bone, number] = slope
    rule, pose = np.nonzero(gaps < margin)
    return Rows(pose, gaps[rule, pose], slopes[:, :, rule, pose])


def together(parts: list[Rows]) -> Rows:
    return Rows(*(np.concatenate(column, axis=-1) for column in zip(*parts, strict=True)))

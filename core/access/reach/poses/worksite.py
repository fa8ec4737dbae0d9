"""Where the mechanic works: the ground, the opening, and all that is in the way, as boxes in cm."""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import Literal, NamedTuple

import numpy as np

from reachbay.core.access.reach.poses.contact import contacts
from reachbay.core.access.removal.route.scene import UNITS_PER_CM, Scene
from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import TICKS_PER_CM, WALLS, Bools, Face, Floats, Ints, is_far, normal_axis
from reachbay.core.model.space import Opening, Space

SLACK = 1e-8
"""What rounding may take from a gap, in cm."""
_FAR = 1e5
_TOUCHING = 0.1
_MOST_TOUCHED = 5


class Spots(NamedTuple):
    """Points on a component's faces, and the directions in which those face.

    ``touched[:, spot]`` are boxes that the hand just touches there, and ``away`` leads from each, or is 0.
    """

    work: Floats
    outwards: Floats
    touched: Ints
    away: Floats

    def take(self, chosen: Ints | Bools) -> "Spots":
        return Spots(
            self.work[:, chosen], self.outwards[:, chosen], self.touched[:, chosen], self.away[..., chosen]
        )


class Obstacle(NamedTuple):
    """``id`` is that of a component or a keep-out box, or the face of a wall."""

    kind: Literal["component", "keep_out", "wall", "rim", "ground"]
    id: str = ""


def ground_level(space: Space, opening: Opening) -> float:
    """The z of what the mechanic stands on: the ceiling, for an opening in it."""
    return space.size[2] if opening.face == "z_max" else 0.0 - space.working_height


class Worksite:
    """The boxes, as ``low[axis, box]`` and ``high``: components, keep-out boxes, walls, the ground."""

    def __init__(self, bay: Bay, opening: Opening) -> None:
        scene = Scene(bay, opening, 0)
        self.bay, self.opening = bay, opening
        self.count = scene.count
        self.axis, self.sign, self.wall = scene.normal, scene.outwards, scene.wall / UNITS_PER_CM
        self.outwards = np.eye(3)[self.axis] * self.sign
        self.ground = ground_level(bay.space, opening)
        self.on_top = opening.face == "z_max"
        under_the_floor = (-_FAR, -_FAR, -_FAR, _FAR, _FAR, -bay.space.working_height)
        boxes = np.vstack([np.array(scene.boxes) / UNITS_PER_CM, under_the_floor]).T.copy()
        self.low, self.high = boxes[:3], boxes[3:]
        self.rim_low, self.rim_high = (end / TICKS_PER_CM for end in bay.space.opening_corners(opening))

    @property
    def rim(self) -> tuple[Floats, Floats]:
        """The four sheets that make the opening's wall."""
        return self.low[:, -5:-1], self.high[:, -5:-1]

    @property
    def boxes(self) -> int:
        return int(self.low.shape[1])

    def obstacles(self, boxes: Iterable[int]) -> tuple[Obstacle, ...]:
        """What these boxes are, each thing once."""
        everything = [
            *(Obstacle("component", component.id) for component in self.bay.components),
            *(Obstacle("keep_out", box.id) for box in self.bay.space.keep_outs),
            *(Obstacle("wall", face) for face in WALLS if face != self.opening.face),
            *[Obstacle("rim")] * 4,
            Obstacle("ground"),
        ]
        found = dict.fromkeys(everything[box] for box in sorted(boxes))
        if Obstacle("wall", "z_min") in found:  # the ground is behind it
            found.pop(Obstacle("ground"), None)
        return tuple(found)

    def raised(self, platform: float) -> "Worksite":
        """With a platform of this height in the place of the ground."""
        site = copy(self)
        site.ground, site.high = self.ground + platform, self.high.copy()
        site.high[2, -1] += platform
        return site

    def depth(self, points: Floats) -> Floats:
        """How far inside the opening's wall; negative outside."""
        return np.asarray((self.wall - points[self.axis]) * self.sign)

    def face_centres(self, index: int, faces: Sequence[Face]) -> tuple[Floats, Floats]:
        """Of a component, and the directions in which they face."""
        outwards = np.array([np.eye(3)[normal_axis(f)] * (1 if is_far(f) else -1) for f in faces]).T
        low, high = self.low[:, [index]], self.high[:, [index]]
        return np.where(outwards > 0, high, np.where(outwards < 0, low, (low + high) / 2)), outwards

    def spots(self, work: Floats, outwards: Floats, hand_radius: float) -> tuple[Spots, Bools]:
        """And ``[box, spot]``: what leaves no room for the hand there."""
        grip, count = work + hand_radius * outwards, work.shape[1]
        tested = np.ones((self.boxes, count), bool)
        near = contacts(grip, grip, np.full(count, hand_radius), self.low, self.high, tested, _TOUCHING)
        entered = np.zeros_like(tested)
        entered[near.box, near.capsule] = near.gap < -SLACK
        touched, away = np.zeros((_MOST_TOUCHED, count), np.int64), np.zeros((3, _MOST_TOUCHED, count))
        for spot in range(count):
            met = np.flatnonzero((near.capsule == spot) & (near.gap >= -SLACK))[:_MOST_TOUCHED]
            touched[: len(met), spot], away[:, : len(met), spot] = near.box[met], near.normal[:, met]
        return Spots(work, outwards, touched, away), entered

    def entered_by(self, low: Floats, high: Floats) -> list[int]:
        """The boxes that this one overlaps or, if they have no thickness, crosses. Touching is allowed."""
        inside = (low[:, None] < self.high - SLACK) & (high[:, None] > self.low + SLACK)
        return [int(box) for box in np.flatnonzero(inside.all(axis=0))]

"""A pose as a person: the checked body, with legs, the other arm and a face added to suit it."""

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np

from reachbay.core.access.reach.poses.body import Body, BodyPose
from reachbay.core.access.reach.poses.contact import contacts
from reachbay.core.access.reach.poses.worksite import Worksite
from reachbay.core.model.geometry import Floats
from reachbay.core.results.sketch import Capsule, FigureTone

Footing = Literal["standing", "crouching", "kneeling", "sitting", "lying"]

_UP = np.array([0.0, 0.0, 1.0])
_HEADINGS = np.radians([0, 30, -30, 60, -60, 90, -90, 135, -135, 180])
_THIGH, _SHIN, _ANKLE, _FOOT = 0.47, 0.47, 0.06, 0.17
"""As shares of the hip's standing height."""


def _unit(vector: Floats) -> Floats:
    return vector / (float(np.linalg.norm(vector)) + 1e-12)


def _rod(start: Floats, end: Floats, radius: float, tone: FigureTone = "clothes") -> Capsule:
    (a, b, c), (x, y, z) = start.tolist(), end.tolist()
    return Capsule((a, b, c), (x, y, z), float(radius), tone)


class Figure:
    """``site`` has the ground that the mechanic is on, and what the added limbs should keep out of."""

    def __init__(self, site: Worksite, body: Body, pose: BodyPose, work: Floats) -> None:
        self._site, self._body, self._work = site, body, work
        self._hip, self._neck, self._shoulder, self._elbow, self._grip, self._eye = np.array(pose)
        self._spine, self._side = _unit(self._neck - self._hip), _unit(self._shoulder - self._neck)
        front = np.cross(self._spine, self._side)
        self._front = front if front @ (self._grip + self._elbow - 2 * self._neck) >= 0 else -front
        self._leg, self._height = body.mechanic.hip_height, float(self._hip[2] - site.ground)

    @property
    def footing(self) -> Footing:
        share = self._height / self._leg
        if share > 0.58:
            return "standing" if share > 0.82 else "crouching"
        return "kneeling" if share > 0.3 else "sitting" if self._spine[2] > 0.6 else "lying"

    def capsules(self) -> list[Capsule]:
        return [*self._torso(), *self._head(), *self._working_arm(), *self._other_arm(), *self._legs()]

    def _torso(self) -> list[Capsule]:
        _, arm, _, trunk, _, _ = self._body.radii
        chest, across = self._neck - 0.75 * trunk * self._spine, self._shoulder - self._neck
        flanks = [
            _rod(self._hip + sign * 0.3 * trunk * self._side, chest + sign * 0.45 * across, 0.68 * trunk)
            for sign in (1, -1)
        ]
        return [_rod(self._hip, chest, 0.85 * trunk), *flanks, _rod(self._shoulder, self._neck - across, arm)]

    def _head(self) -> list[Capsule]:
        radius, eye = self._body.radii[4], self._eye
        gaze, crown = _unit(self._work - eye), _unit(eye - self._neck)
        face = _unit(gaze - 0.6 * (gaze @ crown) * crown)
        cap = eye + radius * (0.2 * crown - 0.15 * face)
        eyes = [eye + radius * (0.78 * face + sign * 0.33 * _unit(np.cross(face, crown))) for sign in (1, -1)]
        return [
            _rod(self._neck, eye, 0.48 * radius, "skin"),
            _rod(eye - 0.15 * radius * crown, eye, 0.88 * radius, "skin"),
            _rod(cap, cap, 0.84 * radius, "boots"),
            _rod(eye, eye + radius * (0.88 * face - 0.25 * crown), 0.15 * radius, "skin"),
            *(_rod(point, point, 0.1 * radius, "boots") for point in eyes),
        ]

    def _working_arm(self) -> list[Capsule]:
        return self._arm(self._shoulder, self._elbow, self._grip)

    def _arm(self, shoulder: Floats, elbow: Floats, grip: Floats) -> list[Capsule]:
        hand, arm = self._body.radii[:2]
        cuff = elbow + 0.65 * (grip - elbow)
        return [
            _rod(shoulder, elbow, arm),
            _rod(elbow, cuff, hand),
            _rod(cuff, grip, 0.65 * hand, "skin"),
            _rod(grip, grip, hand, "skin"),
        ]

    def _other_arm(self) -> list[Capsule]:
        forearm, upper_arm = self._body.lengths[:2]
        shoulder, down, front = 2 * self._neck - self._shoulder, -self._spine, self._front

        def hanging(swing: float, out: float, bend: float) -> list[Capsule]:
            elbow = shoulder + upper_arm * _unit(down + swing * front - out * self._side)
            return self._arm(shoulder, elbow, elbow + forearm * _unit(down + bend * front + 0.1 * self._side))

        ways = ((0, 0.1, 0.4), (0, 0, 0), (-0.4, 0.1, -0.1), (0.4, 0, 1.5), (0, -0.3, 0.2), (-1, 0.3, -1))
        return self._clearest(hanging(*way) for way in ways)

    def _legs(self) -> list[Capsule]:
        level = self._front + self._spine * math.copysign(1, -self._front[2] or 1)
        if self.footing != "lying":
            level = self._front + 0.6 * _unit((self._work - self._hip) * (1 - _UP))
        facing = math.atan2(level[1], level[0])
        headings = (np.array([math.cos(angle), math.sin(angle), 0]) for angle in facing + _HEADINGS)
        return self._clearest(
            [rod for sign in (1, -1) for rod in self._one_leg(ahead, sign)] for ahead in headings
        )

    def _one_leg(self, ahead: Floats, sign: int) -> list[Capsule]:
        girth, leg, ground = 0.55 * self._body.radii[3], self._leg, self._site.ground
        aside = sign * np.cross(_UP, ahead)
        top = self._hip + 0.95 * girth * aside
        below = np.array([top[0], top[1], ground]) + 0.04 * leg * aside
        toes = ahead
        if self.footing in ("standing", "crouching"):
            ankle = below + _ANKLE * leg * _UP - 0.4 * (leg - self._height) * ahead
            slack = math.sqrt(max((_THIGH * leg) ** 2 - float((top - ankle) @ (top - ankle)) / 4, 0))
            knee = (top + ankle) / 2 + slack * _unit(np.cross(aside * sign, top - ankle))
        else:
            drop = min(self._height - girth, _THIGH * leg)
            run = math.sqrt((_THIGH * leg) ** 2 - drop**2)
            prone = self.footing == "lying" and self._front[2] < 0
            knee = below + girth * _UP + run * (-ahead if prone else ahead)
            folded = prone or self.footing == "kneeling"
            ankle = knee + _SHIN * leg * (-ahead if folded else ahead)
            toes = -ahead if folded else _UP
        heel = ankle - (ankle[2] - ground - 0.6 * girth) * _UP
        return [
            _rod(top, knee, girth),
            _rod(knee, ankle + 0.1 * (knee - ankle), 0.78 * girth),
            _rod(heel, ankle + 0.15 * (knee - ankle), 0.6 * girth, "boots"),
            _rod(heel, heel + _FOOT * leg * toes, 0.6 * girth, "boots"),
        ]

    def _clearest(self, choices: Iterable[list[Capsule]]) -> list[Capsule]:
        """The first that stays out of everything, or else the one that enters least."""

        def entered(rods: list[Capsule]) -> int:
            start, end = (np.array([rod[side] for rod in rods]).T for side in (0, 1))
            radius, tested = (
                np.array([rod.radius for rod in rods]),
                np.ones((self._site.boxes, len(rods)), bool),
            )
            return int(
                -contacts(start, end, radius, self._site.low, self._site.high, tested, -1).gap.sum() / 3
            )

        return min(choices, key=entered)

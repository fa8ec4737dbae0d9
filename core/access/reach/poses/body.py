"""The stick figure: a chain of five bones from the grip, and the capsules round them. Lengths are in cm."""

from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Floats, Vector
from reachbay.core.model.mechanic import Clothing, Mechanic

FOREARM, UPPER_ARM, SHOULDERS, TRUNK, HEAD, SIGHT = range(6)
"""The capsules. The first five also name the bones, which point away from the grip."""
GRIP, ELBOW, SHOULDER, NECK, OTHER_SHOULDER, HIP, EYE, WORK = range(8)
STARTS = np.array([GRIP, ELBOW, SHOULDER, NECK, EYE, WORK])
ENDS = np.array([ELBOW, SHOULDER, OTHER_SHOULDER, HIP, EYE, EYE])

COS_LEAST_ELBOW = 0.6691306063588582
"""Of 48°."""
COS_MOST_HEAD_LEAN = 0.7071067811865476
"""Of 45°."""
SIN_MOST_TRUNK_DROP = 0.5
"""Of 30°."""

_PADDING: dict[Clothing, tuple[float, float]] = {"bare": (0, 0), "gloved": (2.5, 0), "arctic": (4, 4.5)}
"""Added to the radius of the hand, and to the others. From the least openings of MIL-STD-1472F Figure 39,
which are for the arm: that arctic clothing thickens the trunk and the head alike is assumed."""
_SIGHT_RADIUS = 0.01
"""So that a line that only grazes an edge does not count as free."""


class BodyPose(NamedTuple):
    """Six points in the bay's axes, in cm."""

    hip: Vector
    neck: Vector
    shoulder: Vector
    elbow: Vector
    grip: Vector
    eye: Vector


class Body:
    """As dressed. ``radii`` go by capsule; ``levers[point, bone]`` leads from the grip to a point."""

    def __init__(self, mechanic: Mechanic, clothing: Clothing) -> None:
        self.mechanic = mechanic
        on_hand, on_body = _PADDING[clothing]
        clad = (mechanic.arm_radius, mechanic.arm_radius, mechanic.trunk_radius, mechanic.head_radius)
        self.radii = np.array([mechanic.hand_radius + on_hand, *np.add(clad, on_body), _SIGHT_RADIUS])
        self.lengths = np.array(
            [mechanic.forearm, mechanic.upper_arm, mechanic.shoulder, mechanic.trunk, mechanic.eye]
        )
        chains = ["00000", "10000", "11000", "11100", "11200", "11110", "11101", "00000"]
        self.levers = np.array([list(map(int, chain)) for chain in chains]) * self.lengths

    def points(self, bones: Floats, work: Floats, outwards: Floats) -> Floats:
        """``[axis, point, pose]``, from unit ``bones[axis, bone, pose]`` and the spot that is worked on."""
        forearm, upper_arm, shoulder, trunk, head = (bones * self.lengths[:, None]).swapaxes(0, 1)
        grip = work + self.radii[FOREARM] * outwards
        elbow = grip + forearm
        joint = elbow + upper_arm
        neck = joint + shoulder
        points = [grip, elbow, joint, neck, neck + shoulder, neck + trunk, neck + head, work]
        return np.array(points).swapaxes(0, 1)


def body_pose(points: Floats) -> BodyPose:
    """From ``[axis, point]``."""
    return BodyPose(*map(tuple, points.T[[HIP, NECK, SHOULDER, ELBOW, GRIP, EYE]].tolist()))

"""What a layout's removal plans teach: the boxes that each component's real way out sweeps."""

import math
from itertools import pairwise

import numpy as np

from reachbay.core.access.scoring.boxes import Boxes
from reachbay.core.model.geometry import Floats, Ints, corners, gaps
from reachbay.core.optimize.goals.front import Candidate


class Routes:
    """A component's route includes those of the others that come out first."""

    def __init__(self, candidate: Candidate) -> None:
        index = {component.id: number for number, component in enumerate(candidate.project.components)}
        swept = [
            (index[key], index[step.id], *_swept(*corners(poses)))
            for key, plan in candidate.repair.plans.items()
            for step in plan.steps
            for poses in pairwise(step.path)
        ]
        table = np.array(swept, np.int64).reshape(-1, 8)
        self._targets, self._movers = table[:, 0], table[:, 1]
        self._low, self._high = table[:, 2:5], table[:, 5:]

    def of(self, target: int) -> tuple[Ints, Ints, Ints]:
        """The corners of one route's boxes, and the components that move along it."""
        whose = self._targets == target
        return self._low[whose], self._high[whose], self._movers[whose]

    def charge(self, moving: Boxes, stakes: Floats) -> Floats:
        """For each candidate: the stakes of those in whose routes the members stand."""
        charge = np.zeros(moving.low.shape[2])
        for row, member in enumerate(moving.index.ravel()):
            others = (self._targets != member) & (self._movers != member)
            apart = gaps(self._low[others], self._high[others], moving.low[:, row].T, moving.high[:, row].T)
            targets, firsts = np.unique(self._targets[others], return_index=True)
            if len(targets):
                charge += stakes[targets] @ np.logical_or.reduceat(apart < 0, firsts)
        return charge


def _swept(low: Ints, high: Ints) -> list[int]:
    """The corners of the box around a slide or a quarter turn between two poses."""
    start, end, size = low.min(axis=0), high.max(axis=0), high[0] - low[0]
    if (turning := size != high[1] - low[1]).any():
        spare = (math.ceil(math.hypot(*size[turning])) - (end - start)) // 2 * turning
        start, end = start - spare, end + spare
    return [*start, *end]

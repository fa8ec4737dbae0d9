"""Many layouts at once, and what moving a few of their components would do to each.

A *trial* scores several candidate poses of the same components in every layout. It looks only at the
components near them, and takes what those owe to all the others from tables that are kept for each pair.
Arrays of a trial end in one axis that runs over layouts and, within each, over candidates.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachbay.core.access.measures import FREE_SIDE_GAP
from reachbay.core.model.geometry import TICKS_PER_CM, Bools, Floats, Ints
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.statement import LayoutProblem

Ticks = NDArray[np.int32]

_LOW, _HIGH, _START, _END = range(4)
"""A box is kept as its corners and those of its corridor."""
_FAR = 2**24
_FREE = FREE_SIDE_GAP * TICKS_PER_CM


class Trial(NamedTuple):
    """``points``, ``breach`` and ``volume`` are by layout and candidate; the rest is for ``accept``."""

    points: Floats
    breach: Ints
    """How deep boxes reach into each other, keep-outs and least distances, in ticks. 0 is legal."""
    volume: Ints
    members: Ints
    rows: Ints
    """The members, then the components linked to them, then the others that are near."""
    steps: Ints
    turns: Ints
    boxes: Ticks
    gaps: Ticks
    blocked: Bools
    blocking: Bools
    lengths: Ticks


class Population:
    """``steps`` is by axis, component and layout; ``turns`` by component and layout."""

    def __init__(self, problem: LayoutProblem, layout: Placement) -> None:
        self.problem = problem
        freedom, objective, count = problem.freedom, problem.objective, problem.count
        start, end = problem.corridor_limits
        self._poses = np.array([freedom.base, freedom.size, start, end], np.int32).reshape(4, 3, -1)
        self._space, self._hole_low, self._hole_high = (
            corner.astype(np.int32)[:, None, None] for corner in (problem.space, *problem.opening)
        )
        self._keep_outs = np.array(problem.keep_outs, np.int32).transpose(0, 2, 1)
        self._linked = problem.connected | (problem.least_gaps > 0)
        self._clearance = objective.clearance.tabulated(TICKS_PER_CM) if objective.clearance else np.zeros(1)
        self._burdens = [(b.loads.astype(np.float32), b.scale.tabulated(1)) for b in objective.burdens]
        volume = objective.occupied_volume
        self.volume_edges = np.array(volume.least_integers(problem.volume, 100) if volume else [], np.int64)
        self._by_volume = count * volume.by_band if volume else np.zeros(1)

        self.steps, self.turns = layout.steps[..., None].copy(), layout.turns[..., None].copy()
        self.points, self.breach, self.volume = np.zeros(1), np.zeros(1, np.int64), np.zeros(1, np.int64)
        self._boxes = np.zeros((4, 3, 1, count), np.int32)
        self._gaps = np.zeros((1, count, count), np.int32)  # the diagonal holds the gap to the walls
        self._blockers = np.zeros((1, count, count), np.float32)
        self._lengths = np.zeros((1, count, count), np.int32)
        whole = self._score(np.arange(count), self.steps[..., None], self.turns[..., None])
        self.accept(whole, np.zeros(1, np.int64))

    def __len__(self) -> int:
        return len(self.points)

    def layout(self, index: int = 0) -> Placement:
        return Placement(self.steps[..., index].copy(), self.turns[..., index].copy())

    def keep(self, chosen: Ints) -> None:
        """Go on with these layouts; one that is named twice is copied."""
        self.steps, self.turns = self.steps.take(chosen, 2), self.turns.take(chosen, 1)
        self.points, self.breach, self.volume = self.points[chosen], self.breach[chosen], self.volume[chosen]
        self._boxes = self._boxes.take(chosen, 2)
        self._gaps, self._blockers = self._gaps[chosen], self._blockers[chosen]
        self._lengths = self._lengths[chosen]

    def gaps_from(self, component: int) -> Ticks:
        """To each other component in the first layout. Beyond the widest clearance they are not kept up."""
        return np.asarray(self._gaps[0, component])

    def in_breach(self, index: int = 0) -> Bools:
        """Which components of one layout break a rule."""
        low, high = self._boxes[:2, :, index, :, None]
        in_keep_outs = _gaps(low, high, *self._keep_outs[:, :, None]) < 0
        return np.asarray(
            (self._gaps[index] < self.problem.least_gaps).any(axis=1) | in_keep_outs.any(axis=1)
        )

    def trial(self, members: Ints, steps: Ints, turns: Ints) -> Trial:
        """Score each layout with the members in other poses, given by (axis,) member, layout and candidate.

        The first candidate must be the pose that they have.
        """
        trial = self._score(members, steps, turns)
        trial.points[:] += self.points[:, None] - trial.points[:, :1]
        trial.breach[:] += self.breach[:, None] - trial.breach[:, :1]
        return trial

    def accept(self, trial: Trial, chosen: Ints) -> None:
        """Give each layout its chosen candidate."""
        picks = chosen + np.arange(0, trial.points.size, trial.points.shape[1])
        members, rows, down = trial.members, trial.rows, trial.members[:, None]
        self.points, self.breach = trial.points.take(picks), trial.breach.take(picks)
        self.volume = trial.volume.take(picks)
        self.steps[:, members] = trial.steps.take(picks, 2)
        self.turns[members] = trial.turns.take(picks, 1)
        self._boxes[..., members] = trial.boxes.take(picks, 3).swapaxes(2, 3)
        gaps, lengths = (pairs.take(picks, 2).transpose(2, 0, 1) for pairs in (trial.gaps, trial.lengths))
        self._gaps[:, down, rows] = self._gaps[:, rows, down] = gaps
        self._blockers[:, rows, down] = trial.blocking.take(picks, 2).transpose(2, 0, 1)
        self._blockers[:, down, rows] = trial.blocked.take(picks, 2).transpose(2, 0, 1)
        linked = rows[: lengths.shape[2]]
        self._lengths[:, down, linked] = self._lengths[:, linked, down] = lengths

    def _score(self, members: Ints, steps: Ints, turns: Ints) -> Trial:
        """Points and breach leave out what is the same for all of a layout's candidates."""
        objective, (count, *shape) = self.problem.objective, turns.shape
        steps, turns = steps.reshape(3, count, -1), turns.reshape(count, -1)
        poses = turns + members[:, None] * objective.straight.shape[1]
        own = self._own_boxes(poses, steps)
        resting = np.ones(self.problem.count, bool)
        resting[members] = False
        rows, linked = self._neighbours(members, resting, own)
        boxes = self._boxes.take(rows, 3).swapaxes(2, 3).repeat(shape[1], 3)
        boxes[:, :, :count] = own

        moved, around = own[:, :, :, None], boxes[:, :, None]
        gaps = _gaps(moved[_LOW], moved[_HIGH], around[_LOW], around[_HIGH])
        blocked, blocking = _in_corridor(moved, around), _in_corridor(around, moved)
        diagonal = np.arange(count)
        gaps[diagonal, diagonal] = np.minimum(own[_LOW], self._space - own[_HIGH]).min(axis=0)
        blocked[diagonal, diagonal] = False
        blocking[:, :count] = False
        lengths = self._connection_lengths(members, rows[:linked], boxes)
        volume = self._volume(resting, own, shape[1])

        points = objective.weights[members] @ self._own_points(poses, own)
        points += objective.weights[rows] @ self._shared_points(members, rows, gaps, blocked, blocking)
        points += self._connection_points(members, rows[:linked], lengths)
        points += self._by_volume.take(self.volume_edges.searchsorted(volume, "right"))
        totals = points.reshape(shape), self._breach(members, rows, gaps, own).reshape(shape)
        return Trial(
            *totals, volume.reshape(shape), members, rows, steps, turns, own, gaps, blocked, blocking, lengths
        )

    def _own_boxes(self, poses: Ints, steps: Ints) -> Ticks:
        """A component that does not fit straight gets an empty corridor: see ``Objective.by_turn``."""
        boxes = self._poses.take(poses, 2)
        low, high, start, end = boxes
        low += (steps * self.problem.freedom.step).astype(np.int32)
        high += low
        np.minimum(start, low, out=start)
        np.maximum(end, high, out=end)
        np.copyto(end[0], 0, where=~self.problem.objective.straight.take(poses))
        return boxes

    def _neighbours(self, members: Ints, resting: Bools, own: Ticks) -> tuple[Ints, int]:
        """The rows of a trial, and how many of them are members or linked to one."""
        linked = self._linked[members].any(axis=0) & resting
        least, most = own.min(axis=(2, 3), keepdims=True), own.max(axis=(2, 3), keepdims=True)
        boxes, reach = self._boxes, len(self._clearance)
        near = (boxes[_LOW] < np.maximum(most[_HIGH] + reach, most[_END])) & (
            boxes[_HIGH] > np.minimum(least[_LOW] - reach, least[_START])
        )
        in_the_way = (boxes[_START] < most[_HIGH]) & (boxes[_END] > least[_LOW])
        others = (near.all(axis=0) | in_the_way.all(axis=0)).any(axis=0) & (resting ^ linked)
        partners = linked.nonzero()[0]
        return np.concatenate([members, partners, others.nonzero()[0]]), len(members) + len(partners)

    def _own_points(self, poses: Ints, own: Ticks) -> Floats:
        """What each member earns wherever the others are."""
        objective, (a, b) = self.problem.objective, self.problem.lateral
        low, high = own[_LOW], own[_HIGH]
        size = high - low
        seen = np.maximum(np.minimum(high, self._hole_high) - np.maximum(low, self._hole_low), 0)
        share = 100.0 * seen[a] * seen[b] / np.multiply(size[a], size[b], dtype=float)
        free = (low >= _FREE).view(np.int8) + (high <= self._space - _FREE)
        case = (share > 0).view(np.int8) + (share >= 100)
        for sides in free:
            case = 3 * case + sides
        points: Floats = objective.by_turn.take(poses) + objective.by_free_sides.take(case)
        if objective.visual:
            points += objective.visual.points(share)
        if objective.distance:
            twice = low + high
            to_corner = np.minimum(abs(twice - 2 * self._hole_low), abs(twice - 2 * self._hole_high))
            squares = np.square(to_corner, dtype=float).sum(axis=0)
            points += objective.distance.points(np.sqrt(squares) / (2 * TICKS_PER_CM))
        return points

    def _shared_points(
        self, members: Ints, rows: Ints, gaps: Ticks, blocked: Bools, blocking: Bools
    ) -> Floats:
        """Each row's points for its clearance and its blockers."""
        count, candidates = len(members), gaps.shape[2] // len(self)
        resting_gaps = self._gaps.take(rows, 1)
        resting_gaps[..., members] = _FAR
        room = np.minimum(resting_gaps.min(axis=2).T.repeat(candidates, 1), gaps.min(axis=0))
        room[:count] = gaps.min(axis=1)
        points: Floats = self._clearance.take(room, mode="clip")
        blockers = self._blockers.take(rows, 1)
        blockers[..., members] = 0
        for burden, (loads, table) in zip(self.problem.objective.burdens, self._burdens, strict=True):
            carried = (blockers @ loads).T.repeat(candidates, 1)
            carried += np.dot(loads[members], blocking.reshape(count, -1)).reshape(carried.shape)
            carried[:count] = loads[rows] @ blocked
            points += table.take(carried.astype(np.intp) + burden.base[rows, None], mode="clip")
        return points

    def _connection_lengths(self, members: Ints, linked: Ints, boxes: Ticks) -> Ticks:
        """In half ticks, by member and linked row."""
        centres = boxes[_LOW, :, : len(linked)] + boxes[_HIGH, :, : len(linked)]
        apart = abs(centres[:, : len(members), None] - centres[:, None]).sum(axis=0, dtype=np.int32)
        return np.asarray(apart * self.problem.connected[members[:, None], linked, None])

    def _connection_points(self, members: Ints, linked: Ints, lengths: Ticks) -> Floats | float:
        objective = self.problem.objective
        if objective.connection_length is None:
            return 0.0
        resting = self._lengths.take(linked, 1)
        resting[..., members] = 0
        totals = resting.sum(axis=2).T.repeat(lengths.shape[2] // len(self), 1) + lengths.sum(axis=0)
        totals[: len(members)] = lengths.sum(axis=1)
        shares = 100 * totals / self.problem.full_lengths[linked, None]
        return objective.weights[linked] @ objective.connection_length.points(shares)

    def _volume(self, resting: Bools, own: Ticks, candidates: int) -> Ints:
        low, high = self._boxes[:2].compress(resting, 3)
        least = np.minimum(low.min(axis=2, initial=_FAR).repeat(candidates, 1), own[_LOW].min(axis=1))
        most = np.maximum(high.max(axis=2, initial=0).repeat(candidates, 1), own[_HIGH].max(axis=1))
        return np.asarray((most - least).prod(axis=0, dtype=np.int64))

    def _breach(self, members: Ints, rows: Ints, gaps: Ticks, own: Ticks) -> Ints:
        depths = np.maximum(self.problem.least_gaps[members[:, None], rows, None] - gaps, 0)
        count = len(members)
        breach = depths[:, count:].sum(axis=(0, 1), dtype=np.int64)
        if count > 1:
            breach += depths[:, :count].sum(axis=(0, 1), dtype=np.int64) // 2
        if self._keep_outs.size:
            least, most = own[_LOW].min(axis=(1, 2))[:, None], own[_HIGH].max(axis=(1, 2))[:, None]
            low, high = self._keep_outs.compress(_gaps(least, most, *self._keep_outs) < 0, 2)[
                :, :, None, :, None
            ]
            inside = _gaps(own[_LOW, :, :, None], own[_HIGH, :, :, None], low, high)
            breach -= np.minimum(inside, 0).sum(axis=(0, 1), dtype=np.int64)
        return np.asarray(breach)


def _gaps(low: Ticks, high: Ticks, other_low: Ticks, other_high: Ticks) -> Ticks:
    """As ``geometry.gaps``, for arrays that begin with the axis and broadcast."""
    widest = low - other_high
    return np.asarray(np.maximum(widest, other_low - high, out=widest).max(axis=0))


def _in_corridor(owners: Ticks, others: Ticks) -> Bools:
    return np.asarray(((others[_LOW] < owners[_END]) & (others[_HIGH] > owners[_START])).all(axis=0))

"""Many layouts at once, and what moving a few of their components would do to each.

A *trial* scores several candidate poses of the same components in every layout. It looks only at the
components near them; what those owe to all the others comes from tables that are kept for each pair.
"""

from typing import NamedTuple

import numpy as np

from reachbay.core.access.scoring.boxes import Array, Boxes
from reachbay.core.access.scoring.move import FAR, Move, Pairs, Tracker
from reachbay.core.model.geometry import Bools, Floats, Ints, ticks
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.objective import Objective
from reachbay.core.optimize.problem.statement import LayoutProblem

_ALL_NEAR = 12
"""With no more components, picking the near ones takes longer than it saves."""


class Trial(NamedTuple):
    """``points``, ``breach`` and ``slack`` are by layout and candidate; the rest is for ``accept``."""

    points: Floats
    breach: Ints
    """How deep boxes reach into each other, keep-outs and least distances, in ticks. 0 is legal."""
    slack: Floats
    """In points: see ``Criterion.slack``."""
    steps: Ints
    turns: Ints
    move: Move


class _View:
    """A part of the objective, with its opening and what its criteria keep track of."""

    def __init__(self, part: Objective) -> None:
        self.part, self.boxes = part, part.boxes.widened()
        kinds = dict.fromkeys(term.criterion.tracker for term in part.terms)
        self.trackers: dict[type, Tracker] = {kind: kind(part.boxes) for kind in kinds if kind}


class Population:
    """``steps`` is by axis, component and layout; ``turns`` by component and layout."""

    def __init__(self, problem: LayoutProblem, layout: Placement) -> None:
        self.problem = problem
        freedom, objective, count = problem.freedom, problem.objective, problem.count
        criteria = [term.criterion for term in objective.all_terms]
        self._poses = np.array([freedom.base, freedom.size], np.int32).reshape(2, 3, -1)
        self._views = [_View(part) for part in (objective, *objective.rivals)]
        self._everyone = np.ones(count, bool)
        self._keep_outs = np.array(problem.keep_outs, np.int32).transpose(0, 2, 1)
        self._reach = max((FAR if c.reach is None else c.reach for c in criteria), default=0)
        self._reach = max(self._reach, int(ticks(problem.project.optimizer.gap)))
        self._linked = problem.connected | (problem.least_gaps > self._reach)
        self._trackers = [tracker for view in self._views for tracker in view.trackers.values()]

        self.steps, self.turns = layout.steps[..., None].copy(), layout.turns[..., None].copy()
        self.points, self.breach = np.zeros(1), np.zeros(1, np.int64)
        self._corners, self._gaps = np.zeros((2, 3, 1, count), np.int32), Pairs(count, np.int32)
        whole = self._score(np.arange(count), self.steps[..., None], self.turns[..., None])
        self.accept(whole, np.zeros(1, np.int64))

    def __len__(self) -> int:
        return len(self.points)

    def layout(self, index: int = 0) -> Placement:
        return Placement(self.steps[..., index].copy(), self.turns[..., index].copy())

    def keep(self, chosen: Ints) -> None:
        """Go on with these layouts; one that is named twice is copied."""
        self.steps, self.turns = self.steps.take(chosen, 2), self.turns.take(chosen, 1)
        self.points, self.breach = self.points[chosen], self.breach[chosen]
        self._corners = self._corners.take(chosen, 2)
        self._gaps.keep(chosen)
        for tracker in self._trackers:
            tracker.keep(chosen)

    def gaps_from(self, component: int) -> Array:
        """To each other component in the first layout. Beyond the criteria's reach they are not kept up."""
        return np.asarray(self._gaps.table[0, component])

    def in_breach(self, index: int = 0) -> Bools:
        """Which components of one layout break a rule."""
        in_keep_outs = _gaps(*self._corners[:, :, index, :, None], *self._keep_outs[:, :, None]) < 0
        too_close = self._gaps.table[index] < self.problem.least_gaps
        return np.asarray(too_close.any(axis=1) | in_keep_outs.any(axis=1))

    def trial(self, members: Ints, steps: Ints, turns: Ints) -> Trial:
        """Score each layout with the members in other poses, given by (axis,) member, layout and candidate.

        The first candidate must be the pose that they have. Only the latest trial can be accepted.
        """
        trial = self._score(members, steps, turns)
        trial.points[:] += self.points[:, None] - trial.points[:, :1]
        trial.breach[:] += self.breach[:, None] - trial.breach[:, :1]
        return trial

    def accept(self, trial: Trial, chosen: Ints) -> None:
        """Give each layout its chosen candidate."""
        picks, move = chosen + np.arange(0, trial.points.size, trial.points.shape[1]), trial.move
        self.points, self.breach = trial.points.take(picks), trial.breach.take(picks)
        self.steps[:, move.members] = trial.steps.take(picks, 2)
        self.turns[move.members] = trial.turns.take(picks, 1)
        for kept, tried in zip(self._corners, (move.moving.low, move.moving.high), strict=True):
            kept[..., move.members] = tried.take(picks, 2).swapaxes(1, 2)
        self._gaps.store(move.members, move.rows, picks, move.gaps)
        for tracker in self._trackers:
            tracker.accept(move, picks)

    def _score(self, members: Ints, steps: Ints, turns: Ints) -> Trial:
        """Points and breach leave out what is the same for all of a layout's candidates."""
        objective, (count, *shape) = self.problem.objective, turns.shape
        steps, turns = steps.reshape(3, count, -1), turns.reshape(count, -1)
        poses = turns + members[:, None] * objective.by_turn.shape[1]
        move, *rivals = self._moves(members, poses, steps, shape[1])
        points = objective.by_turn.take(poses).sum(axis=0)
        slack = np.zeros(len(points))
        for term in objective.terms:
            values = term.criterion.moved(move)
            if term.criterion.common:
                points += term.whole_worth * term.scores(values)
                slack += term.whole_worth * term.criterion.slack(values)
            else:
                points += term.worth[move.rows[: len(values)]] @ term.scores(values)
        if objective.rivals:
            points += self._through_best(rivals, turns)
        return Trial(
            points.reshape(shape), self._breach(move).reshape(shape), slack.reshape(shape), steps, turns, move
        )

    def _through_best(self, moves: list[Move], turns: Ints) -> Floats:
        """The points that depend on the opening, with each row at the one that gives it most."""
        rows, best = moves[0].rows, np.array(-np.inf)
        all_turns = moves[0].each(self.turns[rows].T)
        all_turns[: len(turns)] = turns
        for move, view in zip(moves, self._views[1:], strict=True):
            points = view.part.by_turn[rows[:, None], all_turns]
            for term in view.part.terms:
                points += term.worth[rows, None] * term.scores(term.criterion.moved(move))
            best = np.maximum(best, points)
        return np.asarray(np.sum(best, axis=0))

    def _moves(self, members: Ints, poses: Ints, steps: Ints, candidates: int) -> list[Move]:
        """The same move, as each view sees it."""
        low, high = corners = self._poses.take(poses, 2)
        low += (steps * self.problem.freedom.step).astype(np.int32)
        high += low
        seen = [view.boxes.posed(members[:, None], low, high) for view in self._views]
        resting = self._everyone.copy()
        resting[members] = False
        rows, linked = self._neighbours(members, resting, seen)
        others = self._corners.take(rows, 3).swapaxes(2, 3).repeat(candidates, 3)
        others[:, :, : len(members)] = corners
        gaps = _gaps(low[:, :, None], high[:, :, None], others[0, :, None], others[1, :, None])
        each = np.arange(len(members))
        gaps[each, each] = np.minimum(low, seen[0].space - high).min(axis=0)
        who, moves = (members, resting, rows, linked, candidates, (each, each)), list[Move]()
        for view, moving in zip(self._views, seen, strict=True):
            around = moving.posed(rows[:, None], others[0], others[1])
            boxes = moving, around, around if moves else moving
            moves.append(Move(*who, *boxes, gaps, self._gaps, self._corners, view.trackers))
            for tracker in view.trackers.values():
                tracker.follow(moves[-1])
        return moves

    def _neighbours(self, members: Ints, resting: Bools, seen: list[Boxes]) -> tuple[Ints, int]:
        """The rows of a trial, and how many of them are members or linked to one."""
        linked = self._linked[members].any(axis=0) & resting
        others = resting ^ linked
        if self.problem.count > _ALL_NEAR:
            (least, most), (low, high) = seen[0].hull, self._corners
            near = ((low < most + self._reach) & (high > least - self._reach)).all(axis=0).any(axis=0)
            for view, moving in zip(self._views, seen, strict=True):
                for tracker in view.trackers.values():
                    near |= tracker.near(moving, self._corners)
            others &= near
        partners = linked.nonzero()[0]
        return np.concatenate([members, partners, others.nonzero()[0]]), len(members) + len(partners)

    def _breach(self, move: Move) -> Ints:
        members, moving, count = move.members, move.moving, len(move.members)
        depths = np.maximum(self.problem.least_gaps[members[:, None], move.rows, None] - move.gaps, 0)
        breach = depths[:, count:].sum(axis=(0, 1), dtype=np.int64)
        if count > 1:
            breach += depths[:, :count].sum(axis=(0, 1), dtype=np.int64) // 2
        if self._keep_outs.size:
            near = self._keep_outs.compress(
                _gaps(*(end[:, 0] for end in moving.hull), *self._keep_outs) < 0, 2
            )
            inside = _gaps(moving.low[:, :, None], moving.high[:, :, None], *near[:, :, None, :, None])
            breach -= np.minimum(inside, 0).sum(axis=(0, 1), dtype=np.int64)
        return np.asarray(breach)


def _gaps(low: Array, high: Array, other_low: Array, other_high: Array) -> Array:
    """As ``geometry.gaps``, for arrays that begin with the axis and broadcast."""
    widest = low - other_high
    return np.asarray(np.maximum(widest, other_low - high, out=widest).max(axis=0))

"""The fewest components that must come out to make room for a pose."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from reachbay.core.access.reach.poses.rules import Task, Trials, joined
from reachbay.core.access.reach.poses.settling import settle
from reachbay.core.model.geometry import Bools

OrderOf = Callable[[int], tuple[int, ...] | None]
"""By index: what comes out to get a component out, in order and itself last. None if it has no way out."""

_SETS_TRIED, _POSES_A_SET, _MOST_ROUNDS = 5, 6, 6


class Clearing:
    """For one component. The planner is slow, so it is asked only about those that a good pose needs out."""

    def __init__(self, task: Task, order_of: OrderOf) -> None:
        self._component, self._order_of = task.component, order_of
        self._orders: dict[int, tuple[int, ...]] = {}
        self.fixed: Bools = np.arange(task.site.boxes) >= task.site.count
        """What cannot go before the component does, as far as is known."""
        self.fixed[task.component] = True

    def can_go(self, box: int) -> bool:
        if not self.fixed[box] and box not in self._orders:
            order = self._order_of(box)
            if order is None or self._component in order:
                self.fixed[box] = True
            else:
                self._orders[box] = order
        return not self.fixed[box]

    def anyway(self) -> tuple[int, ...]:
        """What the component's way out needs gone, and so is had for nothing."""
        return (self._order_of(self._component) or ())[:-1]

    def order(self, boxes: Iterable[int]) -> tuple[int, ...]:
        """These and all that they need out first. Taking a component out never closes another's way."""
        orders = sorted(
            (self._orders.get(box, (box,)) for box in boxes), key=lambda order: (len(order), order)
        )
        return tuple(dict.fromkeys(box for order in orders for box in order))

    def fewest(
        self, task: Task, sound: Trials, needed: frozenset[int]
    ) -> tuple[tuple[int, ...], Trials] | None:
        """From poses that are sound with some components gone: the best order, and the poses that it allows.

        Each round puts one component back, in every way, and sees which poses can bend round it.
        """
        poses: dict[frozenset[int], Trials] = {}
        tried: set[frozenset[int]] = set()
        best = None
        for _ in range(_MOST_ROUNDS):
            poses = self._by_need(task, sound, needed) | poses
            if (leader := self._cheapest(poses)) is None or leader == best:
                break
            best = leader
            ranked = sorted((gone for gone in poses if gone not in tried), key=self._cost)[:_SETS_TRIED]
            tried.update(ranked)
            fewer = [
                self._without(poses[gone], gone - {box}) for gone in ranked for box in sorted(gone - needed)
            ]
            if best == needed or not fewer:
                break
            sound = settle(task, joined(*fewer), 9, 48).sound
        best = self._cheapest(poses)
        return None if best is None else (self.order(best), self._without(poses[best], self.order(best)))

    def _by_need(self, task: Task, sound: Trials, needed: frozenset[int]) -> dict[frozenset[int], Trials]:
        members: dict[frozenset[int], list[int]] = {}
        for pose, entered in enumerate(task.in_the_way(sound).T):
            members.setdefault(needed.union(np.flatnonzero(entered).tolist()), []).append(pose)
        return {gone: sound.take(np.array(poses[:_POSES_A_SET])) for gone, poses in members.items()}

    def _cheapest(self, sets: Iterable[frozenset[int]]) -> frozenset[int] | None:
        while possible := [gone for gone in sets if not self.fixed[list(gone)].any()]:
            best = min(possible, key=self._cost)
            if best <= self._orders.keys():
                return best
            self.can_go(min(best - self._orders.keys()))
        return None

    def _cost(self, gone: frozenset[int]) -> tuple[int, int, int, tuple[int, ...]]:
        order = self.order(gone)
        return len(set(order).difference(self.anyway())), len(order), len(gone), order

    def _without(self, trials: Trials, gone: Iterable[int]) -> Trials:
        present = np.ones_like(trials.present)
        present[list(gone)] = False
        return replace(trials, present=present)

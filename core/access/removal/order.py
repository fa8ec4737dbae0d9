"""Which other components to take out first: a quick answer, then a search for the fewest."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import permutations
from typing import NamedTuple

from reachbay.core.access.removal.routes import DeadEnd, Exhausted
from reachbay.core.access.removal.ways import Removed, Way, Ways

Removals = list[tuple[int, Way]]
"""Components and their ways out, in order of removal."""

_REORDERED_UP_TO = 3
_MOST_RIVALS = 24


class Solved(NamedTuple):
    """``at_least`` is a proven lower bound on the number of other components."""

    removals: Removals
    at_least: int


class Stuck(NamedTuple):
    """``obstacles`` hold the component in, and none of them can be taken out."""

    obstacles: frozenset[int]
    proven: bool


class OrderSearch:
    """For one component. ``effort`` is allowed for each stage of the search, in grid nodes."""

    def __init__(self, ways: Ways, target: int, effort: float) -> None:
        self._ways, self._target, self._effort = ways, target, effort
        self._certain = True
        """Whether every dead end met since this was last set was a proven one."""

    def run(self) -> Solved | Stuck:
        self._ways.effort.allow(4 * self._effort)
        try:
            best = self._any_order()
        except Exhausted:
            return Stuck(frozenset(), proven=False)
        if isinstance(best, Stuck):
            return best
        self._ways.effort.allow(self._effort)
        with suppress(Exhausted):
            for shorter in self._shortened(best):
                best = shorter
        self._ways.effort.allow(self._effort)
        at_least, rivals = self._fewest(best)
        return Solved(self._with_fewest_moves(rivals), at_least)

    def _any_order(self) -> Removals | Stuck:
        """Taking a component out never harms, so take out whatever helps until the target is free."""
        if isinstance(alone := self._ways.alone(self._target), DeadEnd):
            return Stuck(*alone)
        taken: dict[int, Way] = {}
        while self._target not in taken:
            removed = frozenset(taken)
            step = self._next_out(removed, turning=False) or self._next_out(removed, turning=True)
            if step is None:
                dead_end = self._ways.find(self._target, removed)
                assert isinstance(dead_end, DeadEnd)
                return Stuck(dead_end.obstacles, self._certain)
            taken[step[0]] = step[1]
        return _needed(list(taken.items()))

    def _next_out(self, removed: Removed, turning: bool) -> tuple[int, Way] | None:
        """Follow what blocks what, along each one's way out of the empty bay, to one that is free."""
        pending, seen = [self._target], set()
        self._certain = True
        while pending:
            if (index := pending.pop()) in seen:
                continue
            seen.add(index)
            alone = self._ways.alone(index)
            if isinstance(alone, DeadEnd):
                self._certain &= alone.proven
                continue
            found = self._ways.find(index, removed, turning)
            if isinstance(found, Way):
                return index, found
            self._certain &= found.proven
            blockers = (found.obstacles | alone.in_the_way) & self._ways.everything - removed
            pending += sorted(blockers, key=lambda b: (b in alone.in_the_way, -self._ways.scene.depth(b), b))
        return None

    def _shortened(self, removals: Removals) -> Iterator[Removals]:
        """Ever shorter orders, by leaving one component in at a time."""
        for turning in (False, True):
            for spared, _ in reversed(removals[:-1]):
                order = [index for index, _ in removals if index != spared]
                if len(order) < len(removals) and (shorter := self._in_order(order, turning)):
                    removals = _needed(shorter)
                    yield removals

    def _in_order(self, order: Sequence[int], turning: bool = True) -> Removals | None:
        removals = []
        for position, index in enumerate(order):
            way = self._ways.find(index, frozenset(order[:position]), turning)
            if isinstance(way, DeadEnd):
                return None
            removals.append((index, way))
        return removals

    def _fewest(self, best: Removals) -> tuple[int, list[Removals]]:
        """Try every count from 0 upwards. Returns a lower bound, and the shortest orders found."""
        at_least, rivals = 0, []
        self._certain = True
        with suppress(Exhausted):
            for count in range(len(best)):
                for order in self._orders([], count, set()):
                    rivals.append(order)
                    if len(rivals) == _MOST_RIVALS:
                        break
                if rivals:
                    break
                at_least += self._certain
        return at_least, rivals or [best]

    def _orders(self, taken: Removals, more: int, tried: set[Removed]) -> Iterator[Removals]:
        """The orders that start so and free the target with at most ``more`` further components."""
        removed = frozenset(index for index, _ in taken)
        if removed in tried or self._needs_at_least(removed) > more:
            return
        tried.add(removed)
        for index, way in self._worth_taking(removed, more):
            if index == self._target:
                yield [*taken, (index, way)]
            else:
                yield from self._orders([*taken, (index, way)], more - 1, tried)

    def _needs_at_least(self, removed: Removed) -> int:
        """Dead ends that share no component each cost a removal."""
        count, used = 0, set[int]()
        for end in sorted(self._ways.dead_ends(self._target, removed), key=lambda end: len(end.obstacles)):
            components = end.obstacles & self._ways.everything
            if end.proven and used.isdisjoint(components):
                count += 1
                used |= components
        return count

    def _worth_taking(self, removed: Removed, more: int) -> Iterator[tuple[int, Way]]:
        """The free components at the end of a chain of blockers from the target, of at most ``more`` links.

        Any order must hold one of them, and may as well start with it.
        """
        level, seen = [self._target], {self._target}
        for _ in range(more + 1):
            blockers: set[int] = set()
            for index in level:
                found = self._ways.alone(index)
                if isinstance(found, Way) or not found.proven:
                    found = self._ways.find(index, removed)
                if isinstance(found, Way):
                    yield index, found
                else:
                    self._certain &= found.proven
                    blockers |= found.obstacles & self._ways.everything
            level = sorted(blockers - seen)
            seen |= blockers

    def _with_fewest_moves(self, rivals: list[Removals]) -> Removals:
        best = min(rivals, key=_moves)
        self._ways.effort.allow(self._effort)
        with suppress(Exhausted):
            for step in range(len(best)):
                best = [*best[:step], self._neat(best, step), *best[step + 1 :]]
            for rival in self._reordered(rivals):
                if _moves(best) == len(best):
                    break
                best = min(best, [self._neat(rival, step) for step in range(len(rival))], key=_moves)
        return best

    def _neat(self, removals: Removals, step: int) -> tuple[int, Way]:
        index, way = removals[step]
        return index, self._ways.neatest(index, frozenset(other for other, _ in removals[:step]), way)

    def _reordered(self, rivals: list[Removals]) -> Iterator[Removals]:
        yield from rivals
        for rival in rivals:
            others = [index for index, _ in rival[:-1]]
            for order in list(permutations(others))[1:] if len(others) <= _REORDERED_UP_TO else ():
                if removals := self._in_order([*order, self._target]):
                    yield removals


def _moves(removals: Removals) -> int:
    return sum(way.moves for _, way in removals)


def _needed(removals: Removals) -> Removals:
    """Without the components that are in the way of no later one."""
    needed = {removals[-1][0]}
    for index, way in reversed(removals):
        if index in needed:
            needed |= way.in_the_way
    return [(index, way) for index, way in removals if index in needed]

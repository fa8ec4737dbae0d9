"""Which other components to take out first: any order, then the fewest, then the neatest of those."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, permutations, product
from typing import NamedTuple

from reachbay.core.access.removal.route.effort import Exhausted
from reachbay.core.access.removal.route.search import DeadEnd
from reachbay.core.access.removal.route.sweep import EITHER_WAY
from reachbay.core.access.removal.ways import Removed, Way, Ways

Removals = list[tuple[int, Way]]
"""Components and their ways out, in order of removal."""

_REORDERED_UP_TO = 3
_MOST_RIVALS = 12
_QUICK_SHARE = 0.02
_MOST_FOR_ANY_ORDER = 8e8
"""What a quick search may spend until it has any order at all."""
_DEEPEST = 200
"""The most removals that a proof is tried for, as its search recurses once for each."""

_ONE_ROUTE = (0.05, 0.4)
"""The shares of the effort for one route. A way out is found much sooner than a dead end is proven, so the
smaller share brings the count down first."""


class Solved(NamedTuple):
    """``at_least`` is a proven lower bound on the number of other components."""

    removals: Removals
    at_least: int

    @property
    def proven(self) -> bool:
        return self.at_least == len(self.removals) - 1


class Stuck(NamedTuple):
    """``obstacles`` hold the component in, and none of them can be taken out."""

    obstacles: frozenset[int]
    proven: bool


class OrderSearch:
    """For one component. ``effort`` is what each stage may spend."""

    def __init__(self, ways: Ways, target: int, effort: float) -> None:
        self._ways, self._target, self._effort = ways, target, effort
        self._certain = True
        """Whether every dead end met since this was last set was a proven one."""

    def quick(self) -> Solved | Stuck:
        """Without hard proofs."""
        first = self._first(min(20 * self._effort, _MOST_FOR_ANY_ORDER))
        return first if isinstance(first, Stuck) else self._improved(first, _QUICK_SHARE * self._effort)

    def full(self, quick: Solved | Stuck) -> Solved | Stuck:
        """Goes on from the quick answer, and so is never worse."""
        first = self._first(4 * self._effort) if isinstance(quick, Stuck) and not quick.proven else quick
        return first if isinstance(first, Stuck) else self._improved(first, self._effort)

    def _improved(self, best: Solved, effort: float) -> Solved:
        for share, stage in product(_ONE_ROUTE, (self._fewest, self._shortened)):
            if not best.proven:
                self._ways.effort.allow(effort, share)
                best = stage(best)
        return best

    def _first(self, effort: float) -> Solved | Stuck:
        self._ways.effort.allow(effort)
        try:
            order = self._any_order()
        except Exhausted:
            return Stuck(frozenset(), proven=False)
        return order if isinstance(order, Stuck) else Solved(order, 0)

    def _any_order(self) -> Removals | Stuck:
        """Taking a component out never harms, so take out whatever helps until the target is free."""
        if isinstance(alone := self._ways.alone(self._target), DeadEnd):
            return Stuck(alone.obstacles, alone.proven)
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

    def _shortened(self, best: Solved) -> Solved:
        """Try leaving one component in at a time."""
        removals = best.removals
        with suppress(Exhausted):
            for spared, _ in reversed(removals[:-1]):
                order = [index for index, _ in removals if index != spared]
                if len(order) < len(removals) and (shorter := self._in_order(order)):
                    removals = _needed(shorter)
        return Solved(removals, best.at_least)

    def _in_order(self, order: Sequence[int]) -> Removals | None:
        removals = []
        for position, index in enumerate(order):
            way = self._ways.find(index, frozenset(order[:position]))
            if isinstance(way, DeadEnd):
                return None
            removals.append((index, way))
        return removals

    def _fewest(self, best: Solved) -> Solved:
        """Try every smaller count, from the proven bound upwards."""
        at_least, self._certain = best.at_least, True
        with suppress(Exhausted):
            for count in range(at_least, min(len(best.removals) - 1, _DEEPEST)):
                for order in self._orders([], count, set()):
                    return Solved(order, at_least)
                at_least += self._certain
        return Solved(best.removals, at_least)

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
        ends = self._ways.dead_ends(self._target, removed)
        for end in sorted(ends, key=lambda end: len(end.obstacles)):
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

    def neatest(self, solved: Solved | Stuck) -> Solved | Stuck:
        """Of the orders that are as short, that with the fewest removal steps, then the least trouble."""
        if isinstance(solved, Stuck):
            return solved
        best = solved.removals
        self._ways.effort.allow(self._effort / 2, 0.05)
        with suppress(Exhausted):
            for step in range(min(len(best), _DEEPEST)):
                best = [*best[:step], self._neat(best, step), *best[step + 1 :]]
        self._ways.effort.allow(self._effort / 20)
        lightest = min(self._ways.removal_steps) * (len(best) - 1)
        with suppress(Exhausted):
            for rival in self._rivals(len(best) - 1) if 1 < len(best) <= _DEEPEST else ():
                if self._trouble(best) == (len(best), lightest, 0, len(best)):
                    break
                best = min(best, [self._neat(rival, step) for step in range(len(rival))], key=self._trouble)
        return Solved(best, solved.at_least)

    def _neat(self, removals: Removals, step: int) -> tuple[int, Way]:
        index, way = removals[step]
        return index, self._ways.neatest(index, frozenset(other for other, _ in removals[:step]), way)

    def _rivals(self, count: int) -> Iterator[Removals]:
        rivals = []
        for rival in islice(self._orders([], count, set()), _MOST_RIVALS):
            rivals.append([index for index, _ in rival[:-1]])
            yield rival
        for others in rivals if count <= _REORDERED_UP_TO else ():
            for order in list(permutations(others))[1:]:
                if removals := self._in_order([*order, self._target]):
                    yield removals

    def _trouble(self, removals: Removals) -> tuple[int, ...]:
        """The count, the others' removal steps, the turns only known to fit one way round, and the moves."""
        sweeps = [stop.sweep for _, way in removals for stop in way.route[1:]]
        steps = sum(self._ways.removal_steps[index] for index, _ in removals[:-1])
        tight = sum(sweep is not None and sweep.diagonal != EITHER_WAY for sweep in sweeps)
        return len(removals), steps, tight, len(sweeps)


def _needed(removals: Removals) -> Removals:
    """Without the components that are in the way of no later one."""
    needed = {removals[-1][0]}
    for index, way in reversed(removals):
        if index in needed:
            needed |= way.in_the_way
    return [(index, way) for index, way in removals if index in needed]

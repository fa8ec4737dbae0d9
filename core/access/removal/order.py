"""Which other components to take out first: a quick answer, then a search for the fewest."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import permutations
from typing import NamedTuple

from reachbay.core.access.removal.routes import DeadEnd, Exhausted
from reachbay.core.access.removal.sweep import EITHER_WAY
from reachbay.core.access.removal.ways import Removed, Way, Ways

Removals = list[tuple[int, Way]]
"""Components and their ways out, in order of removal."""

_REORDERED_UP_TO = 3
_MOST_RIVALS = 24
_DEEPEST = 200
"""The most removals that a proof is tried for, as its search recurses once for each."""


class _Stage(NamedTuple):
    """``effort`` is a share of the plan's, and ``one_route`` a share of that."""

    turning: bool
    effort: float
    one_route: float


# A way out is found much sooner than a dead end is proven, so the quick stages bring the count down first.
_STAGES = (_Stage(False, 0.3, 0.3), _Stage(True, 0.8, 0.03), _Stage(True, 1, 0.4))


class Solved(NamedTuple):
    """``at_least`` is a proven lower bound on the number of other components."""

    removals: Removals
    at_least: int


class Stuck(NamedTuple):
    """``obstacles`` hold the component in, and none of them can be taken out."""

    obstacles: frozenset[int]
    proven: bool


class OrderSearch:
    """For one component. ``effort`` is the measure, in grid nodes, of what each stage may spend."""

    def __init__(self, ways: Ways, target: int, effort: float) -> None:
        self._ways, self._target, self._effort = ways, target, effort
        self._stage = _STAGES[0]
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
        at_least, rivals = 0, [best]
        for stage in _STAGES:
            self._stage = stage
            bound, rivals = self._fewest(self._shortened(rivals[0]))
            at_least = max(at_least, bound * stage.turning)
            if stage.turning and at_least == len(rivals[0]) - 1:
                break
        return Solved(self._with_fewest_moves(rivals), at_least)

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

    def _shortened(self, removals: Removals) -> Removals:
        """Try leaving one component in at a time."""
        self._ways.effort.allow(self._effort * self._stage.effort / 2, 2 * self._stage.one_route)
        with suppress(Exhausted):
            for spared, _ in reversed(removals[:-1]):
                order = [index for index, _ in removals if index != spared]
                if len(order) < len(removals) and (shorter := self._in_order(order)):
                    removals = _needed(shorter)
        return removals

    def _in_order(self, order: Sequence[int]) -> Removals | None:
        removals = []
        for position, index in enumerate(order):
            way = self._ways.find(index, frozenset(order[:position]), self._stage.turning)
            if isinstance(way, DeadEnd):
                return None
            removals.append((index, way))
        return removals

    def _fewest(self, best: Removals) -> tuple[int, list[Removals]]:
        """Try every count from 0 upwards. Returns a lower bound, and the shortest orders found."""
        self._ways.effort.allow(self._effort * self._stage.effort, self._stage.one_route)
        at_least, rivals = 0, []
        self._certain = True
        with suppress(Exhausted):
            for count in range(min(len(best), _DEEPEST)):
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
        ends = self._ways.dead_ends(self._target, removed, self._stage.turning)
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
                    found = self._ways.find(index, removed, self._stage.turning)
                if isinstance(found, Way):
                    yield index, found
                else:
                    self._certain &= found.proven
                    blockers |= found.obstacles & self._ways.everything
            level = sorted(blockers - seen)
            seen |= blockers

    def _with_fewest_moves(self, rivals: list[Removals]) -> Removals:
        best = min(rivals, key=_trouble)
        self._ways.effort.allow(self._effort)
        with suppress(Exhausted):
            for step in range(min(len(best), _DEEPEST)):
                best = [*best[:step], self._neat(best, step), *best[step + 1 :]]
            for rival in self._reordered(rivals):
                if _trouble(best) == (0, len(best)):
                    break
                best = min(best, [self._neat(rival, step) for step in range(len(rival))], key=_trouble)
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


def _trouble(removals: Removals) -> tuple[int, int]:
    """The turns that are only known to fit one way round, and the moves."""
    sweeps = [stop.sweep for _, way in removals for stop in way.route[1:]]
    return sum(sweep is not None and sweep.diagonal != EITHER_WAY for sweep in sweeps), len(sweeps)


def _needed(removals: Removals) -> Removals:
    """Without the components that are in the way of no later one."""
    needed = {removals[-1][0]}
    for index, way in reversed(removals):
        if index in needed:
            needed |= way.in_the_way
    return [(index, way) for index, way in removals if index in needed]

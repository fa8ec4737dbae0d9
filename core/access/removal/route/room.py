"""What is known of where a component's centre can be, and where it can turn.

At first only the walls are known. An obstacle is learnt when a move runs into it. What is known never forbids
a legal move, so a dead end is a proof, and it names the few obstacles that make it.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise

from reachbay.core.access.removal.route.boxes import (
    Box,
    Triple,
    at,
    common,
    gap,
    girth,
    grown,
    middle,
    nearest,
    overlapping,
    touching,
    without,
)
from reachbay.core.access.removal.route.effort import Effort
from reachbay.core.access.removal.route.mover import Mover, Route
from reachbay.core.access.removal.route.sweep import Sweep, turned

_FIRST_PATIENCE = 6


class Room:
    """``suspects`` are obstacles to know from the start."""

    def __init__(
        self, mover: Mover, removed: frozenset[int], effort: Effort, suspects: Iterable[int] = ()
    ) -> None:
        self.mover, self.effort = mover, effort
        self.patience = _FIRST_PATIENCE
        """How many places ``turning_point`` tries beside a rounded edge before it sets ``undecided``."""
        self.undecided = False
        self._scene, self._removed = mover.scene, removed
        self._known = sorted(other for other in suspects if other not in mover.scene.walls)
        self._free: dict[Triple, tuple[int, list[Box]]] = {}
        """By half sizes: how many of the known obstacles are cut out, and what is left."""
        anywhere = [mover.bounds]
        self._turning: dict[Sweep, list[Box]] = defaultdict(lambda: anywhere)
        self._cuts: dict[Sweep, dict[int, list[Box]]] = defaultdict(dict)
        """By obstacle: centres at which the turn is known not to fit."""

    def free(self, half: Triple) -> list[Box]:
        """Where the centre may be."""
        done, region = self._free.get(half) or (0, self.mover.within_walls(half))
        for obstacle in self._known[done:]:
            for box in self.mover.forbidden(half, obstacle):
                self.effort.spend(4 * len(region))
                region = without(region, box)
        self._free[half] = len(self._known), region
        return region

    def turning(self, sweep: Sweep) -> list[Box]:
        """Where the turn may fit."""
        return self._turning[sweep]

    def learn_from(self, route: Route) -> bool:
        """Take note of what each slide runs into first. False if they are all clear."""
        known = len(self._known)
        self.effort.spend(len(route) * (self._scene.scan + 60))
        for before, after in pairwise(route):
            if after.sweep is None and (struck := self._present(self.mover.struck(before, after))):
                start = grown(at(before.centre), before.half)
                first = min((gap(start, self._scene.boxes[other]), other) for other in struck)[1]
                if first not in self._known:
                    self._known.append(first)
        return len(self._known) > known

    def turning_point(self, sweep: Sweep, within: Box, near: Triple) -> Triple | None:
        """A centre in this box at which the turn is clear of everything, known or not."""
        tries = 0
        while spots := touching(self._turning[sweep], within):
            self.effort.spend(self._scene.scan + 12 * len(spots) + 200)
            spot = max((common(spot, within) for spot in spots), key=girth)
            for centre in (nearest(spot, near), middle(spot)):
                if not (struck := self._present(self.mover.struck_turning(sweep, centre))):
                    return centre
                obstacle = self._deepest(sweep, centre, struck)
                if obstacle not in self._cuts[sweep]:
                    self._cut_both_ways(sweep, obstacle)
                    break
            else:
                self._cut(sweep, obstacle, [sweep.cut_around(centre, self._scene.with_margin[obstacle])])
                if (tries := tries + 1) > self.patience:
                    self.undecided = True
                    break
        return None

    def hemming_in(self, reached: Mapping[Triple, list[Box]]) -> frozenset[int]:
        """The obstacles that bound what was reached; the others could go without opening a way."""
        found: set[int] = set()
        for half, region in reached.items():
            self.effort.spend(len(region) * len(self._known) + 20 * len(self._known))
            turns = [sweep for sweep in self._cuts if sweep.starts_from(half)]
            for shape in {half, *(turned(half, axis) for axis in range(3))} & self._free.keys():
                for obstacle in set(self._known) - found:
                    if any(touching(region, box) for box in self.mover.forbidden(shape, obstacle)):
                        found.add(obstacle)
            for sweep in turns:
                for obstacle, cuts in self._cuts[sweep].items():
                    if obstacle not in found and any(overlapping(region, cut) for cut in cuts):
                        found.add(obstacle)
        return frozenset(found)

    def met(self) -> frozenset[int]:
        return frozenset(self._known).union(*self._cuts.values())

    def _present(self, obstacles: list[int]) -> list[int]:
        return [other for other in obstacles if other not in self._removed]

    def _deepest(self, sweep: Sweep, centre: Triple, struck: list[int]) -> int:
        """The obstacle that reaches furthest into the sweep, since that rules out the most."""

        def distance(obstacle: int) -> int:
            u, v = sweep.offset(centre, self._scene.boxes[obstacle])
            return u * u + v * v

        return min(struck, key=distance)

    def _cut_both_ways(self, sweep: Sweep, obstacle: int) -> None:
        """An obstacle's faces bar both directions alike, so they share the work until an edge parts them."""
        cuts, reverse = sweep.straight_cuts(self._scene.with_margin[obstacle]), sweep.reversed
        alike = self._turning[sweep] is self._turning[reverse]
        self._cut(sweep, obstacle, cuts)
        if alike:
            self._turning[reverse], self._cuts[reverse][obstacle] = self._turning[sweep], cuts[:]
        else:
            self._cut(reverse, obstacle, cuts)

    def _cut(self, sweep: Sweep, obstacle: int, cuts: list[Box]) -> None:
        self._cuts[sweep].setdefault(obstacle, []).extend(cuts)
        for cut in cuts:
            self.effort.spend(3 * len(self._turning[sweep]))
            self._turning[sweep] = without(self._turning[sweep], cut)

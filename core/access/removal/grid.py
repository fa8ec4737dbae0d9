"""The fewest moves for a point among open boxes.

Only the boxes' own coordinates can matter, so a grid of them loses no way through, however tight.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache, reduce
from itertools import count
from math import prod
from operator import or_
from typing import NamedTuple

import numpy as np

from reachbay.core.access.removal.scene import Boxes
from reachbay.core.access.removal.sweep import Sweep, Triple, sweeps, turned
from reachbay.core.model.geometry import Bools, Ints

Window = tuple[slice, ...]
Nodes = int
"""A set of a grid's nodes, one bit each."""


class Waypoint(NamedTuple):
    """A pose by its centre and half sizes, and the turn that led to it, if it was no slide."""

    centre: Triple
    half: Triple
    sweep: Sweep | None = None


Route = tuple[Waypoint, ...]


class Grid:
    """Spans ``marks``, with a line through each of them and along every face of the boxes.

    Each of the ``solid`` boxes also has a line through it, so that no step between nodes can jump it.
    """

    def __init__(self, marks: Ints, solid: Boxes, others: Boxes) -> None:
        points = np.vstack([marks, solid.low, solid.high, others.low, others.high])
        points = np.clip(points, marks.min(axis=0), marks.max(axis=0))
        self.lines: list[Ints] = []
        for axis in range(3):
            line, low, high = np.unique(points[:, axis]), solid.low[:, axis], solid.high[:, axis]
            empty = (line.searchsorted(low, "right") == line.searchsorted(high)) & (low >= line[0])
            empty &= high <= line[-1]
            self.lines.append(np.union1d(line, (low + high)[empty] // 2) if empty.any() else line)
        self.shape = tuple(len(line) for line in self.lines)
        # A spare node at the end of each row keeps a shift from running on into the next.
        self._padded = (self.shape[0], self.shape[1] + 1, self.shape[2] + 1)
        self.size = prod(self._padded)
        self.strides = (self._padded[1] * self._padded[2], self._padded[2], 1)

    def node(self, point: Triple) -> int:
        indices = [line.searchsorted(value) for line, value in zip(self.lines, point, strict=True)]
        return int(np.dot(indices, self.strides))

    def point(self, node: int) -> Triple:
        indices = np.unravel_index(node, self._padded)
        x, y, z = (int(line[index]) for line, index in zip(self.lines, indices, strict=True))
        return x, y, z

    def nearest(self, nodes: Nodes, point: Triple) -> int:
        found = np.flatnonzero(self._bits(nodes))
        by_axis = zip(self.lines, np.unravel_index(found, self._padded), point, strict=True)
        return int(found[np.argmin(sum(abs(line[indices] - value) for line, indices, value in by_axis))])

    def pack(self, marked: Bools) -> Nodes:
        padded = np.zeros(self._padded, bool)
        padded[:, :-1, :-1] = marked
        return int.from_bytes(np.packbits(padded, bitorder="little").tobytes(), "little")

    def unpack(self, nodes: Nodes) -> Bools:
        return self._bits(nodes).reshape(self._padded)[:, :-1, :-1]

    def _bits(self, nodes: Nodes) -> Bools:
        packed = np.frombuffer(nodes.to_bytes(self.size // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, count=self.size, bitorder="little").view(bool)

    def within(self, window: Window) -> Bools:
        marked = np.zeros(self.shape, bool)
        marked[window] = True
        return marked

    def windows(self, boxes: Boxes, closed: bool = False) -> list[Window]:
        """The nodes inside each box; if ``closed``, also those on its faces."""
        starts = (line.searchsorted(boxes.low[:, a] + (not closed)) for a, line in enumerate(self.lines))
        ends = (line.searchsorted(boxes.high[:, a] + closed) for a, line in enumerate(self.lines))
        by_axis = (map(slice, start.tolist(), end.tolist()) for start, end in zip(starts, ends, strict=True))
        return list(zip(*by_axis, strict=True))

    def clear_of(self, boxes: Boxes) -> Bools:
        clear = np.ones(self.shape, bool)
        for window in self.windows(boxes):
            clear[window] = False
        return clear


class Flood:
    """Breadth-first search in which a slide of any length, or a turn, is one move.

    ``free`` gives the nodes that a box of some half sizes may be at, and ``room`` those where a turn fits.
    A set of nodes is kept as the bits of one integer, so that a shift moves all of them at once.
    """

    def __init__(
        self,
        grid: Grid,
        free: Callable[[Triple], Bools],
        room: Callable[[Sweep], Bools],
        diagonals: tuple[int, ...],
    ) -> None:
        self._grid, self._diagonals = grid, diagonals
        self._free = cache(lambda half: grid.pack(free(half)))
        self._room = cache(lambda sweep: grid.pack(room(sweep)))
        self._links: dict[tuple[Triple, int], list[Nodes]] = {}
        self._fronts: list[dict[Triple, Nodes]] = []
        self._seen: dict[Triple, Nodes] = defaultdict(int)
        self.passes = 0
        """How often the whole grid was gone through: a measure of the work done."""

    def route(self, start: Waypoint, goal: Callable[[Triple], Window], most_moves: int) -> Route | None:
        self._advance({start.half: 1 << self._grid.node(start.centre)})
        goals = cache(lambda half: self._grid.pack(self._grid.within(goal(half))))
        while self._fronts[-1] and len(self._fronts) <= most_moves:
            self._advance(self._one_move_on())
            for half in sorted(self._fronts[-1], key=lambda half: half != start.half):
                if ends := self._fronts[-1][half] & goals(half):
                    return self._back_from(self._grid.nearest(ends, start.centre), half)
        return None

    def reached(self) -> Bools:
        """The nodes that it got to, turned in any way."""
        return self._grid.unpack(reduce(or_, self._seen.values(), 0))

    def _advance(self, reached: Mapping[Triple, Nodes]) -> None:
        front = {}
        for half, nodes in reached.items():
            if nodes and (new := nodes & (self._free(half) ^ self._seen[half])):
                front[half] = new
                self._seen[half] |= new
        self._fronts.append(front)

    def _one_move_on(self) -> dict[Triple, Nodes]:
        reached: dict[Triple, Nodes] = defaultdict(int)
        for half, nodes in self._fronts[-1].items():
            self.passes += 1
            for axis in range(3):
                reached[half] |= self._slid(nodes, half, axis)
            for sweep in sweeps(half, self._diagonals):
                reached[turned(half, sweep.axis)] |= nodes & self._room(sweep)
        return reached

    def _slid(self, nodes: Nodes, half: Triple, axis: int) -> Nodes:
        """Spread along an axis in strides of 1, 2, 4, … nodes (a Kogge-Stone fill)."""
        stride, free = self._grid.strides[axis], self._free(half)
        if (half, axis) not in self._links:
            self._links[half, axis] = [free & free >> stride]
        links = self._links[half, axis]
        for level in count():
            if level == len(links):
                links.append(links[-1] & links[-1] >> (stride >> 1))
            spread = nodes | (nodes & links[level]) << stride | nodes >> stride & links[level]
            if spread == nodes:
                break
            nodes, stride = spread, 2 * stride
        return nodes

    def _back_from(self, node: int, half: Triple) -> Route:
        route = []
        for front in reversed(self._fronts[:-1]):
            centre = self._grid.point(node)
            in_line = reduce(or_, (self._slid(1 << node, half, axis) for axis in range(3)))
            if origins := in_line & front.get(half, 0):
                route.append(Waypoint(centre, half))
                node = self._grid.nearest(origins, centre)
                continue
            for sweep in sweeps(half, self._diagonals):
                if front.get(turned(half, sweep.axis), 0) >> node & 1 and self._room(sweep) >> node & 1:
                    route.append(Waypoint(centre, half, sweep))
                    half = turned(half, sweep.axis)
                    break
        return (Waypoint(self._grid.point(node), half), *reversed(route))

"""Random candidate poses for the layouts of a population."""

import numpy as np
from numpy.typing import ArrayLike

from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.optimize.problem.freedom import Freedom
from reachbay.core.optimize.problem.population import Population, Trial

_STORED = 2**14
_ALONG_ONE_AXIS = 0.6
_TURNING = 0.25
_BLUR = 1200


class Moves:
    """Random numbers are drawn once and then read from random places, which is much faster."""

    def __init__(self, freedom: Freedom, rng: np.random.Generator) -> None:
        self._freedom, self._rng = freedom, rng
        self._spans = (freedom.last - freedom.first).max(axis=(0, 2))
        self._offsets: dict[int, Ints] = {}
        self._noise = rng.gumbel(size=_STORED)

    def choose(self, merit: Floats, temperature: float) -> Ints:
        """For each layout a candidate, with a chance in proportion to exp(merit / temperature)."""
        begin = self._place(merit.size)
        noise = self._noise[begin : begin + merit.size].reshape(merit.shape)
        return np.asarray((merit + temperature * noise).argmax(axis=1))

    def of_group(self, population: Population, group: Ints, candidates: int) -> Trial:
        """Nudges and jumps of one group, some of them with a member turned."""
        turns = population.turns[group, :, None].repeat(candidates, 2)
        member = int(self._rng.random() * len(group))
        if (choices := self._freedom.turn_counts[group[member]]) > 1:
            turned = turns[member, :, -max(1, int(candidates * _TURNING)) :]
            turned[:] = self._rng.integers(choices, size=turned.shape)
        first, last = self._freedom.limits(group, turns)
        if len(group) > 1:
            turns = np.where((first <= last).all(axis=0), turns, turns[..., :1])
            first, last = self._freedom.limits(group, turns)
        wanted = population.steps[:, group[0], :, None] + self._shifts(group, len(population), candidates)
        steps = np.minimum(np.maximum(wanted, first), last)[:, None]
        return population.trial(group, steps.repeat(len(group), 1), turns)

    def of_cluster(self, population: Population, groups: list[Ints], candidates: int) -> Trial:
        """Several groups shifted alike, each as far as it may go, so that the gaps between them survive."""
        members = np.concatenate(groups)
        shifts = self._shifts(members, len(population), candidates)
        steps = []
        for group in groups:
            first, last = self._freedom.limits(group, population.turns[group, :, None])
            wanted = population.steps[:, group[0], :, None] + shifts
            steps += [np.minimum(np.maximum(wanted, first), last)] * len(group)
        turns = population.turns[members, :, None].repeat(candidates, 2)
        return population.trial(members, np.stack(steps, axis=1), turns)

    def _shifts(self, members: Ints, layouts: int, candidates: int) -> Ints:
        """In steps, by axis, layout and candidate. The first candidate stays where it is."""
        bits = int(self._spans[members[0]]).bit_length()
        if bits not in self._offsets:
            self._offsets[bits] = self._draw_offsets(2**bits)
        begin = self._place(layouts * candidates)
        shifts = self._offsets[bits][:, begin : begin + layouts * candidates].reshape(3, layouts, -1).copy()
        shifts[..., 0] = 0
        return shifts

    def _draw_offsets(self, span: int) -> Ints:
        """Short and long shifts are equally likely on a logarithmic scale."""
        rng = self._rng
        lengths = (span ** rng.random((3, _STORED))).astype(np.int64) * rng.choice([-1, 1], (3, _STORED))
        main_axis = rng.integers(3, size=_STORED) == np.arange(3)[:, None]
        other_axes = (rng.random((3, _STORED)) < 0.6) & (rng.random(_STORED) > _ALONG_ONE_AXIS)
        return np.asarray(lengths * (main_axis | other_axes))

    def _place(self, count: int) -> int:
        return int(self._rng.random() * (_STORED - count))


def neighbourhood(distances: ArrayLike, centre: int, count: int, rng: np.random.Generator) -> list[int]:
    """The centre and others, ``count`` in all, that tend to be near it. Distances are in ticks."""
    blurred = rng.exponential(_BLUR, np.shape(distances)) + np.asarray(distances)
    blurred[centre] = -np.inf
    return [int(index) for index in blurred.argsort()[:count]]

"""What is measured of each component at one opening, before any scoring."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod

import numpy as np

from reachbay.core.access.posture import Posture, posture_at
from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    WALLS,
    Bools,
    Face,
    Floats,
    Ints,
    corners,
    gaps,
    lateral_axes,
    normal_axis,
    ticks,
)
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.space import Opening

NO_FIT, TURNED, STRAIGHT = 0, 1, 2

FREE_SIDE_GAP = 6
"""A side is free if it is at least this far from its wall, in cm: room for a flat hand."""
ELECTRONIC_LENGTH_FACTOR = 1.5
"""The thesis's b: cables may be this much longer than pipes for the same score."""


@dataclass(frozen=True, eq=False)
class Measures:
    """One entry a component, in list order. Corners are in ticks, lengths in cm, shares in %."""

    bay: Bay
    opening: Opening
    low: Ints
    high: Ints
    fit: Ints
    visible_share: Floats
    free_sides: Ints
    directions: Ints
    blocked_by: Bools
    """Row i marks the blockers of component i."""
    clearance: Floats
    occupied_volume: Fraction
    connection_length: Floats
    distance: Floats
    mass: Floats
    posture: Posture

    @cached_property
    def blocker_count(self) -> Ints:
        return np.asarray(self.blocked_by.sum(axis=1))

    @cached_property
    def blockers(self) -> list[tuple[str, ...]]:
        """The ids of each component's blockers."""
        ids = np.array([component.id for component in self.bay.components], dtype=object)
        return [tuple(ids[row].tolist()) for row in self.blocked_by]

    def nearest(self, index: int) -> tuple[tuple[str, ...], tuple[Face, ...]]:
        """The components and the walls that limit a component's clearance."""
        low, high, least = self.low[[index]], self.high[[index]], ticks(self.clearance[index])
        to_others = gaps(low, high, self.low, self.high)[0]
        to_walls = np.stack([low, ticks(self.bay.space.size) - high], axis=2).ravel()
        components = (c.id for c, gap in zip(self.bay.components, to_others, strict=True) if gap == least)
        return tuple(components), tuple(
            wall for wall, gap in zip(WALLS, to_walls, strict=True) if gap == least
        )


def measure(bay: Bay, opening: Opening | None) -> Measures:
    """Raises InputError, naming the components, if the layout cannot be scored."""
    require_scorable(bay)
    assert opening is not None
    low, high = corners(bay.components)
    space = ticks(bay.space.size)
    opening_low, opening_high = bay.space.opening_corners(opening)
    lateral = list(lateral_axes(opening.face))

    fit = fits(high - low, opening)
    blocked_by = gaps(*corridors(low, high, opening_low, opening_high, opening), low, high) < 0
    blocked_by[fit != STRAIGHT] = True
    np.fill_diagonal(blocked_by, False)

    seen = np.clip(np.minimum(high, opening_high) - np.maximum(low, opening_low), 0, None)
    to_walls = np.stack([low, space - high], axis=2)
    free = to_walls >= FREE_SIDE_GAP * TICKS_PER_CM
    to_others = gaps(low, high, low, high)
    np.fill_diagonal(to_others, np.iinfo(np.int64).max)
    twice_to_corner = np.minimum(abs(low + high - 2 * opening_low), abs(low + high - 2 * opening_high))
    return Measures(
        bay=bay,
        opening=opening,
        low=low,
        high=high,
        fit=fit,
        visible_share=100 * seen[:, lateral].prod(axis=1) / (high - low)[:, lateral].prod(axis=1),
        free_sides=free.sum(axis=(1, 2)),
        directions=free.any(axis=2).sum(axis=1),
        blocked_by=blocked_by,
        clearance=np.minimum(to_others.min(axis=1), to_walls.min(axis=(1, 2))) / TICKS_PER_CM,
        occupied_volume=Fraction(
            100 * prod((high.max(axis=0) - low.min(axis=0)).tolist()), prod(space.tolist())
        ),
        connection_length=_connection_lengths(bay, low + high, int(space.sum())),
        distance=np.sqrt((twice_to_corner**2).sum(axis=1)) / (2 * TICKS_PER_CM),
        mass=np.array([component.mass for component in bay.components]),
        posture=posture_at(bay.space, opening),
    )


def fits(sizes: Ints, opening: Opening) -> Ints:
    """STRAIGHT, TURNED or NO_FIT for each row of sizes in ticks."""
    hole = ticks(opening.size)
    fit = np.where((sizes[:, list(lateral_axes(opening.face))] <= hole).all(axis=1), STRAIGHT, NO_FIT)
    narrow, wide = sorted(hole.tolist())
    for index in np.flatnonzero(fit == NO_FIT):
        short, long, _ = sorted(sizes[index].tolist())
        if _fits_at_some_angle(long, short, wide, narrow):
            fit[index] = TURNED
    return fit


def _fits_at_some_angle(p: int, q: int, a: int, b: int) -> bool:
    """Whether p × q (p ≥ q) fits in a × b (a ≥ b): Carver's condition (1957), squared to stay exact."""
    if q > b or p <= a:
        return q <= b
    spare = b * (p * p + q * q) - 2 * p * q * a
    return spare >= 0 and spare**2 >= (p * p - q * q) ** 2 * (p * p + q * q - a * a)


def corridors(
    low: Ints, high: Ints, opening_low: Ints, opening_high: Ints, opening: Opening
) -> tuple[Ints, Ints]:
    """The box that each component sweeps: sideways until it is over the opening, then out to the wall."""
    shift = np.clip(opening_low - low, 0, None) - np.clip(high - opening_high, 0, None)
    start, end = low + np.minimum(shift, 0), high + np.maximum(shift, 0)
    normal = normal_axis(opening.face)
    start[..., normal] = np.minimum(low[..., normal], opening_low[normal])
    end[..., normal] = np.maximum(high[..., normal], opening_low[normal])
    return start, end


def connection_indices(bay: Bay) -> Ints:
    """The connections as rows of two component indices."""
    index = {component.id: number for number, component in enumerate(bay.components)}
    return np.array([(index[a], index[b]) for a, b in bay.connections], dtype=np.int64).reshape(-1, 2)


def _connection_lengths(bay: Bay, twice_centres: Ints, size_sum: int) -> Floats:
    pairs = connection_indices(bay)
    twice_lengths = abs(twice_centres[pairs[:, 0]] - twice_centres[pairs[:, 1]]).sum(axis=1)
    count = len(bay.components)
    totals = np.bincount(pairs.ravel(), np.repeat(twice_lengths, 2), minlength=count)
    partners = np.bincount(pairs.ravel(), minlength=count)
    factor = np.array([ELECTRONIC_LENGTH_FACTOR if c.system == "electronic" else 1 for c in bay.components])
    return np.asarray(100 * totals / (2 * factor * size_sum * np.maximum(partners, 1)))

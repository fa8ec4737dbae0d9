"""The exact sweep of a turn, and the cuts on which every proof of a dead end rests."""

from itertools import product

import numpy as np
import pytest

from reachbay.core.access.removal.route.boxes import without
from reachbay.core.access.removal.route.sweep import sweeps
from support.removal import turn_collides


def as_box(low, high):
    return (*low.tolist(), *high.tolist())


def cases(seed):
    rng = np.random.default_rng(seed)
    for _ in range(40):
        half = tuple(rng.integers(1, 15, 3).tolist())
        low = rng.integers(-18, 15, 3)
        for sweep in sweeps(half, (1, -1)):
            yield half, sweep, low, low + rng.integers(0, 9, 3)


@pytest.mark.parametrize("seed", range(3))
def test_the_sweep_is_what_turning_in_small_steps_covers(seed):
    met = []
    for half, sweep, low, high in cases(seed):
        pose, obstacle = np.array([np.negative(half), half], float), np.array([[low, high]], float)
        met.append(sweep.meets((0, 0, 0), as_box(low, high)))
        assert met[-1] == turn_collides(pose, sweep.axis, 90 * sweep.direction(half), obstacle, 5001)
    assert 0 < sum(met) < len(met)


@pytest.mark.parametrize("either_way", [False, True])
def test_a_cut_holds_only_centres_that_collide(either_way):
    for _, sweep, low, high in cases(7):
        sweep = sweep._replace(diagonal=0) if either_way else sweep
        box = as_box(low, high)
        cuts = sweep.straight_cuts(box)
        if sweep.meets((0, 0, 0), box):
            cuts.append(sweep.cut_around((0, 0, 0), box))
            assert max(cuts[-1][:3]) < 0 < min(cuts[-1][3:])
        for cut in cuts:
            inside = [range(cut[axis] + 1, cut[axis + 3]) for axis in range(3)]
            inside[sweep.axis] = (inside[sweep.axis][0], inside[sweep.axis][-1])
            assert all(sweep.meets(centre, box) for centre in product(*inside))


@pytest.mark.parametrize("seed", range(5))
def test_a_region_is_kept_as_exactly_its_largest_boxes(seed):
    rng, region, free = np.random.default_rng(seed), [(0, 0, 0, 12, 12, 12)], np.ones((13,) * 3, bool)
    for _ in range(8):
        low = 2 * rng.integers(-1, 6, 3)
        high = low + 2 * rng.integers(1, 5, 3)
        region = without(region, as_box(low, high))
        free[tuple(slice(max(a + 1, 0), b) for a, b in zip(low, high, strict=True))] = False
    covered = np.zeros_like(free)
    for box in region:
        window = [slice(box[axis], box[axis + 3] + 1) for axis in range(3)]
        covered[tuple(window)] = True
        for axis, outwards in product(range(3), (-1, 1)):
            beyond = box[axis + 3 * (outwards > 0)] + outwards
            assert not (0 <= beyond <= 12 and free[*window[:axis], beyond, *window[axis + 1 :]].all())
    assert (covered == free).all() and len(set(region)) == len(region)

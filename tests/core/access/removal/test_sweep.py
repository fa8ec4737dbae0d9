"""The exact sweep of a turn, and the cuts on which every proof of a dead end rests."""

import numpy as np
import pytest

from reachbay.core.access.removal.sweep import sweeps
from support.removal import turn_collides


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
        met.append(sweep.meets(low[None], high[None])[0])
        assert met[-1] == turn_collides(pose, sweep.axis, 90 * sweep.direction(half), obstacle, 5001)
    assert 0 < sum(met) < len(met)


@pytest.mark.parametrize("either_way", [False, True])
def test_a_cut_holds_only_centres_that_collide(either_way):
    for _, sweep, low, high in cases(7):
        sweep = sweep._replace(diagonal=0) if either_way else sweep
        cuts = sweep.straight_cuts(low, high)
        if sweep.meets(low[None], high[None])[0]:
            cuts.append(sweep.cut_around(np.zeros(3, int), low, high))
            assert (cuts[-1][0] < 0).all() and (cuts[-1][1] > 0).all()
        for first, last in cuts:
            centres = np.indices(last - first - 1).reshape(3, -1).T + first + 1
            assert sweep.meets(low - centres, high - centres).all()

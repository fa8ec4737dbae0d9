"""The ``surrogate`` solver: Ortmann's scheme of one component at a time, with scikit-optimize.

A forest of extra trees learns the score from the poses tried so far, and the poses with the greatest
expected improvement are tried next. They come in batches, as fitting the trees takes most of the time.
"""

import numpy as np
from skopt.acquisition import gaussian_ei
from skopt.learning import ExtraTreesRegressor

from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Run

_TREES = 10
_POOL = 1000
"""Random poses that the trees choose from."""
_BATCH = 4
_RANDOM_SHARE = 0.1


def surrogate(problem: LayoutProblem, run: Run) -> None:
    """In list order, each group gets e_max evaluations, or its even share of the limits if that is less."""
    population, limits, groups = Population(problem, run.best), run.limits, problem.freedom.groups
    e_max = problem.project.optimizer.evaluations_per_component
    for number, group in enumerate(groups):
        waiting = len(groups) - number
        allowed = int(min(e_max, np.ceil((limits.evaluations - limits.spent) / waiting)))
        if limits.interrupted() or allowed < 1:
            return
        deadline = limits.elapsed + (limits.seconds - limits.elapsed) / waiting
        tried, values = _pose(population, group)[None], population.points.copy()
        while len(tried) <= allowed:
            poses = _promising(population, group, tried, values, allowed, run.rng)
            if not len(poses):
                break
            tried, values = np.vstack([tried, poses]), np.append(values, _try(population, group, poses, run))
            run.report(f"Moving {problem.project.components[group[0]].label}", number / len(groups))
            if limits.stopped() or limits.elapsed > deadline:
                break


def _pose(population: Population, group: Ints) -> Ints:
    """The variables of a group: its three steps, then each member's turn."""
    return np.concatenate([population.steps[:, group[0], 0], population.turns[group, 0]])


def _promising(
    population: Population, group: Ints, tried: Ints, values: Floats, allowed: int, rng: np.random.Generator
) -> Ints:
    """The next poses to try, none of them twice. ``values`` is NaN where a pose broke a rule."""
    pool = _untried(population, group, tried, rng)
    left = allowed + 1 - len(tried)
    if len(tried) == 1 or len(pool) <= left:
        return pool[: min(left, max(_BATCH, int(allowed * _RANDOM_SHARE)))]
    losses = -np.where(np.isnan(values), np.nanmin(values), values)
    trees = ExtraTreesRegressor(
        n_estimators=_TREES, min_samples_leaf=2, random_state=int(rng.integers(2**31))
    )
    trees.fit(tried, losses)
    promise = gaussian_ei(pool, trees, y_opt=losses.min(), xi=0.0)
    return pool[np.argsort(-promise, kind="stable")[: min(left, _BATCH)]]


def _untried(population: Population, group: Ints, tried: Ints, rng: np.random.Generator) -> Ints:
    """Random poses; in half of them, some of the steps are those of the best pose so far."""
    freedom = population.problem.freedom
    turns = rng.integers(freedom.turn_counts[group, None], size=(len(group), _POOL))
    first, last = freedom.limits(group, turns)
    steps = rng.integers(first, np.maximum(first, last) + 1)
    if len(tried) > 1:
        kept = (rng.random(steps.shape) < 0.5) & (np.arange(_POOL) % 2 == 0)
        steps = np.where(kept, population.steps[:, group[0]], steps)
    poses = np.vstack([steps, turns]).T[((first <= steps) & (steps <= last)).all(axis=0)]
    known = set(map(tuple, tried.tolist()))
    fresh = [pose for pose in dict.fromkeys(map(tuple, poses.tolist())) if pose not in known]
    return np.array(fresh, np.int64).reshape(-1, tried.shape[1])


def _try(population: Population, group: Ints, poses: Ints, run: Run) -> Floats:
    """The points of each pose. The group stays in the best legal one."""
    variables = np.vstack([_pose(population, group), poses]).T[:, None]
    trial = population.trial(group, variables[:3, None].repeat(len(group), 1), variables[3:])
    run.limits.spent += len(poses)
    values = np.where(trial.breach[0] > 0, np.nan, trial.points[0])
    if run.improves(np.nanmax(values)):
        population.accept(trial, np.nanargmax(values, keepdims=True))
        run.offer(population.layout(), population.points[0])
    return values[1:]

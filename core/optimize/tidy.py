"""Nothing moves or turns without gain: put back what can be, and shorten the other moves."""

from collections.abc import Callable

import numpy as np

from reachbay.core.model.geometry import Ints
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import SAME, Limits

_SHORTENING_PASSES = 6
_VISITS, _VISITS_AFTER_STOP = 1000, 80
"""How many components may have their move shortened, all passes counted. Putting back has no such limit."""
_SHARES_TRIED = np.linspace(0, 1, 24, endpoint=False)


def tidy(
    problem: LayoutProblem,
    layout: Placement,
    limits: Limits,
    approves: Callable[[Placement], bool] | None = None,
) -> Placement:
    """A layout that scores no less and in which no group can be put back.

    Each change must pass ``approves``. As that is slow, moves are then shortened only within the limits.
    """
    population, passes, changed = Population(problem, layout), 0, True
    while changed:
        passes, changed = passes + 1, False
        affordable = _VISITS_AFTER_STOP if limits.stopped() else _VISITS
        shortening = passes <= _SHORTENING_PASSES and problem.count * passes <= affordable
        for group in problem.freedom.groups:
            if limits.long_stopped():
                return population.layout()
            if population.steps[:, group].any() or population.turns[group].any():
                if approves is None:
                    changed |= _bring_back(population, group, shortening, None)
                else:
                    shortened = (
                        passes == 1
                        and limits.fraction() < 1
                        and _bring_back(population, group, True, approves)
                    )
                    changed |= shortened or _bring_back(population, group, False, approves)
    return population.layout()


def _bring_back(
    population: Population, group: Ints, shortening: bool, approves: Callable[[Placement], bool] | None
) -> bool:
    """Take the best legal candidate and, of equals, the one nearest the start. Says whether that is new."""
    steps, turns = _candidates(population.steps[:, group[0], 0], population.turns[group, 0], shortening)
    first, last = population.problem.freedom.limits(group, turns)
    allowed = ((first <= steps) & (steps <= last)).all(axis=0)
    steps, turns = steps[:, allowed], turns[:, allowed]
    trial = population.trial(group, steps[:, None, None].repeat(len(group), 1), turns[:, None])
    points = np.where(trial.breach[0] > 0, -np.inf, trial.points[0])
    change = abs(steps).sum(axis=0) + (turns > 0).sum(axis=0)
    chosen = np.where(points >= points.max() - SAME, change, np.inf).argmin(0, keepdims=True)
    layout = population.layout()
    layout.steps[:, group], layout.turns[group] = steps[:, chosen], turns[:, chosen[0]]
    if not chosen[0] or (approves and not approves(layout)):
        return False
    population.accept(trial, chosen)
    return True


def _candidates(steps: Ints, turns: Ints, shortening: bool) -> tuple[Ints, Ints]:
    """As it is; put back; each member turned back; and, if shortening, part of the way along each axis."""
    all_steps = [steps, 0 * steps]
    all_turns = [turns, 0 * turns]
    for member in np.flatnonzero(turns):
        all_steps.append(steps)
        all_turns.append(np.where(np.arange(len(turns)) == member, 0, turns))
    shifts = np.array(all_steps).T
    if shortening:
        nearer = (steps[:, None] * _SHARES_TRIED).astype(np.int64)
        along = (np.where(axis[:, None], nearer, steps[:, None]) for axis in np.eye(3, dtype=bool))
        shifts = np.hstack([shifts, nearer, *along])
    return shifts, np.array(all_turns + [turns] * (shifts.shape[1] - len(all_turns))).T

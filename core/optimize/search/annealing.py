"""The ``search`` solver: population annealing and then, in a small bay with time to spare, ``refine``.

Many layouts cool together. Each visit to a component scores a handful of candidate poses in every layout and
picks one by its Boltzmann weight; as they cool, better layouts replace worse ones. Short rounds come first,
so that there soon is a good layout to keep.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.optimize.problem.population import Population, Trial
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Run, loaded
from reachbay.core.optimize.search.moves import Moves, neighbourhood

# These figures are tuned on the example bays.
_SWEEPS = 1000
"""A longer run gets more layouts rather than more sweeps."""
_MOST_LAYOUTS = 96
_FEWEST_CANDIDATES = 12
_CHEAP_TRIAL = 64
"""A trial with fewer candidates in all takes no less time."""
_SWEEPS_FOR_FULL_HEAT = 100
_COLDEST = 0.2
"""As a share of the least that a step in a score is worth. The hottest is the most that one is worth."""
_SELECTION = 0.6
"""How hard better layouts are favoured; 1 would be by their Boltzmann weights."""
_CLUSTER_MOVES = 0.3
_QUICK_SWEEPS = (3, 12, 48)
_QUICK_SHARE = 0.1
_WORTH_REFINING = 5_000_000
"""Evaluations, or about three seconds: with fewer, loading OR-Tools does not pay."""
_MOST_REFINED = 40
_ANNEALING_SHARE = 0.3
_ENOUGH_ANNEALING = 10_000
"""Evaluations before refining, to be multiplied by the cube of the number of components."""


class _Round(NamedTuple):
    layouts: int
    candidates: int
    sweeps: float
    until: float
    """The share of the limits at which it has cooled down, if its sweeps are not done sooner."""
    heat: float
    """How hot it starts, up to 1. With few sweeps, much heat would only lose what has been found."""


def search(problem: LayoutProblem, run: Run, until: float = 1.0) -> None:
    """Improve the run's best layout until that share of its limits is used up."""
    if not problem.freedom.groups:
        return
    limits, begin = run.limits, run.limits.fraction()
    evaluations = (until - begin) * limits.expected_evaluations
    exact = not problem.objective.inexact
    refining = exact and problem.count <= _MOST_REFINED and evaluations >= _WORTH_REFINING
    share = min(_ANNEALING_SHARE, _ENOUGH_ANNEALING * problem.count**3 / evaluations) if refining else 1.0
    annealer = _Annealer(problem, run)
    for plan in _rounds(problem, share * evaluations, begin, begin + share * (until - begin)):
        if limits.fraction() < plan.until and not run.proven:
            annealer.cool(plan)
    if refining and not run.proven and (refine := loaded(_import_refine, limits.interrupted)):
        refine(problem, run, until)


def _import_refine() -> Callable[[LayoutProblem, Run, float], None]:
    from reachbay.core.optimize.search.refine import refine

    return refine


def _rounds(problem: LayoutProblem, evaluations: float, begin: float, until: float) -> list[_Round]:
    """In a large bay, one layout that cools slowly beats many that cool fast."""
    per_group = evaluations / len(problem.freedom.groups)
    crowding = min(1.0, (20 / problem.count) ** 2)
    layouts = int(np.clip(crowding * per_group / _SWEEPS / _FEWEST_CANDIDATES, 1, _MOST_LAYOUTS))
    cheap = int(np.clip(per_group / 25, 4, _CHEAP_TRIAL))
    candidates = max(cheap // layouts, min(cheap, _FEWEST_CANDIDATES))
    quick_end = begin + _QUICK_SHARE * (until - begin)
    sweeps = per_group / (layouts * candidates) * min(1.0, layouts * candidates / 500 + 0.1)
    quick = [_Round(1, 2 * cheap, few, quick_end, _heat(min(few, sweeps / 10))) for few in _QUICK_SWEEPS]
    return [*quick, _Round(layouts, candidates, math.inf, until, _heat(sweeps))]


def _heat(sweeps: float) -> float:
    return min(1.0, math.sqrt(sweeps / _SWEEPS_FOR_FULL_HEAT))


class _Annealer:
    def __init__(self, problem: LayoutProblem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._groups = problem.freedom.groups
        self._leaders = np.array([group[0] for group in self._groups])
        self._moves = Moves(problem.freedom, run.rng)
        least, self._hottest = problem.objective.worths()
        self._coldest = max(_COLDEST * least, self._hottest / 200)

    def cool(self, plan: _Round) -> None:
        run, count = self._run, len(self._groups)
        population = Population(self._problem, run.best)
        population.keep(np.zeros(plan.layouts, np.int64))
        begin, visits = run.limits.fraction(), 0
        hottest = temperature = resampled_at = self._coldest * (self._hottest / self._coldest) ** plan.heat
        while begin < plan.until:
            for index in run.rng.permutation(count).tolist():
                by_limits = (run.limits.fraction() - begin) / (plan.until - begin)
                done = max(by_limits, visits / count / plan.sweeps)
                if done >= 1 or run.proven:
                    return
                temperature = hottest * (self._coldest / hottest) ** done
                self._visit(
                    population, self._trial(population, index, plan.candidates), temperature, 1 - done
                )
                visits += 1
            fitness = _SELECTION * (1 / temperature - 1 / resampled_at) * population.points
            if fitness.std() > 0.3:
                population.keep(self._survivors(fitness))
                resampled_at = temperature

    def _trial(self, population: Population, index: int, candidates: int) -> Trial:
        rng = self._run.rng
        if len(self._groups) == 1 or rng.random() >= _CLUSTER_MOVES:
            return self._moves.of_group(population, self._groups[index], candidates)
        distances = population.gaps_from(self._leaders[index])[self._leaders]
        cluster = neighbourhood(distances, index, int(rng.integers(2, 5)), rng)
        return self._moves.of_cluster(population, [self._groups[other] for other in cluster], candidates)

    def _visit(self, population: Population, trial: Trial, temperature: float, squeeze: float) -> None:
        """A fading charge for slack leads across a wide band to the next."""
        run, merit = self._run, np.where(trial.breach > 0, -np.inf, trial.points - squeeze * trial.slack)
        population.accept(trial, self._moves.choose(merit, temperature))
        run.limits.spent += trial.points.size - len(population)
        best = int(population.points.argmax())
        if run.improves(population.points[best]):
            run.offer(population.layout(best), population.points[best])
        run.report("Searching")

    def _survivors(self, fitness: Floats) -> Ints:
        """Systematic resampling, in proportion to exp(fitness)."""
        shares = np.cumsum(np.exp(fitness - fitness.max()))
        marks = (np.arange(len(shares)) + self._run.rng.random()) / len(shares) * shares[-1]
        return np.asarray(np.minimum(shares.searchsorted(marks), len(shares) - 1))

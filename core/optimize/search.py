"""The ``search`` solver: population annealing.

Many layouts cool together. Each visit to a component scores a handful of candidate poses in every layout and
picks one by its Boltzmann weight; as they cool, better layouts replace worse ones. Short rounds come first,
so that there soon is a good layout to keep.
"""

import math
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.optimize.moves import Moves
from reachbay.core.optimize.population import Population, Trial
from reachbay.core.optimize.problem import LayoutProblem
from reachbay.core.optimize.run import Run

K = dict(hot=1.2, cold=0.15, clu=0.3, res=1.0, press=1.0, sweeps=600, most=96, cand=12, soft=0, cmax=4, quick=0.08, rmax=1e9)



class _Round(NamedTuple):
    layouts: int
    candidates: int
    sweeps: float
    until: float
    """The share of the limits at which it has cooled down, if its sweeps are not done sooner."""


def search(problem: LayoutProblem, run: Run, until: float = 1.0) -> None:
    """Improve the run's best layout until that share of its limits is used up."""
    if not problem.freedom.groups:
        return
    annealer = _Annealer(problem, run)
    for plan in _rounds(problem, run, until):
        if run.limits.fraction() < plan.until:
            annealer.cool(plan)


def _rounds(problem: LayoutProblem, run: Run, until: float) -> list[_Round]:
    limits, begin = run.limits, run.limits.fraction()
    share = until - begin
    evaluations = share * limits.expected_evaluations
    per_visit = evaluations / len(problem.freedom.groups) / K["sweeps"]
    layouts = int(np.clip(per_visit / K["cand"], 1, K["most"]))
    if problem.count > 20:
        layouts = max(1, layouts * 400 // problem.count**2)
    fewest = 64 if limits.evaluations == math.inf else min(64, max(4, per_visit * 20))
    candidates = int(max(K["cand"] if layouts > 1 else 4, fewest / layouts))
    quick = [_Round(min(layouts, 4), candidates if layouts == 1 else 24, sweeps, begin + K["quick"] * share) for sweeps in (6, 40)]
    count = max(1, int(per_visit / (layouts * candidates) / K["rmax"]))
    ends = np.linspace(quick[-1].until, until, count + 1)[1:].tolist()
    return [*quick, *(_Round(layouts, candidates, math.inf, end) for end in ends)]


class _Annealer:
    def __init__(self, problem: LayoutProblem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._moves = Moves(problem.freedom, run.rng)
        self._leaders = np.array([group[0] for group in problem.freedom.groups])
        objective = problem.objective
        least, most = objective.worths()
        self._hottest = K["hot"] * most
        self._coldest = max(K["cold"] * least, self._hottest / 200)
        volume = objective.occupied_volume
        self._pressure = K["press"] * (10 * volume.worth * problem.count / problem.volume if volume else 0.0)

    def cool(self, plan: _Round) -> None:
        run, groups = self._run, self._problem.freedom.groups
        population = Population(self._problem, run.best)
        population.keep(np.zeros(plan.layouts, np.int64))
        begin, visits, resampled_at = run.limits.fraction(), 0, self._hottest
        while begin < plan.until:
            for index in run.rng.permutation(len(groups)).tolist():
                by_limits = (run.limits.fraction() - begin) / (plan.until - begin)
                done = max(by_limits, visits / len(groups) / plan.sweeps)
                if done >= 1 or run.proven:
                    return
                temperature = self._hottest * (self._coldest / self._hottest) ** done
                self._visit(population, index, plan.candidates, temperature, done)
                visits += 1
            cooling = K["res"] * (1 / temperature - 1 / resampled_at)
            if cooling * population.points.std() > 0.3:
                population.keep(self._survivors(cooling * population.points))
                resampled_at = temperature

    def _visit(self, population: Population, index: int, candidates: int, temperature: float, done: float) -> None:
        run, groups = self._run, self._problem.freedom.groups
        if len(groups) > 1 and run.rng.random() < K["clu"]:
            trial = self._moves.of_cluster(population, self._cluster(population, index), candidates)
        else:
            trial = self._moves.of_group(population, groups[index], candidates)
        merit = trial.points - (1 - done) * self._pressure * self._excess(population, trial)
        if K["soft"]:
            merit -= (trial.breach > 0) * (1 + trial.breach / 600) * K["soft"] * self._hottest**2 / temperature
        else:
            merit[trial.breach > 0] = -np.inf
        population.accept(trial, self._moves.choose(merit, temperature))
        run.limits.spent += trial.points.size - len(population)
        best = int(np.where(population.breach > 0, -np.inf, population.points).argmax())
        if run.improves(population.points[best]) and not population.breach[best]:
            run.offer(population.layout(best), population.points[best])
        run.report("Searching")

    def _excess(self, population: Population, trial: Trial) -> Ints:
        """The occupied volume above the start of its band. A pull on it leads over the plateau to the next."""
        edges = np.append(0, population.volume_edges)
        return trial.volume - edges.take(population.volume_edges.searchsorted(trial.volume, "right"))

    def _cluster(self, population: Population, index: int) -> list[Ints]:
        """A group and a few that tend to be near it."""
        rng, groups = self._run.rng, self._problem.freedom.groups
        distances = population._gaps[0, self._leaders[index], self._leaders] + rng.exponential(1000, len(groups))
        distances[index] = -np.inf
        return [groups[other] for other in distances.argsort()[: rng.integers(2, K["cmax"] + 1)]]

    def _survivors(self, fitness: Floats) -> Ints:
        """Systematic resampling, in proportion to exp(fitness)."""
        shares = np.cumsum(np.exp(fitness - fitness.max()))
        marks = (np.arange(len(shares)) + self._run.rng.random()) / len(shares) * shares[-1]
        return np.minimum(shares.searchsorted(marks), len(shares) - 1)

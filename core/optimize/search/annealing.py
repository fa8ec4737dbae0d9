"""The ``search`` solver: population annealing and then, in a small bay with time to spare, ``refine``.

Many layouts cool together. Each visit to a component scores a handful of candidate poses in every layout and
picks one by its Boltzmann weight; as they cool, better layouts replace worse ones. While they are hot,
components may overlap at a price. Short rounds come first, so that there soon is a good layout to keep.
"""

import math
from collections.abc import Callable
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population, Trial
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Run, loaded
from reachbay.core.optimize.search.moves import Moves, neighbourhood

# These figures are tuned on the example bays.
_SWEEPS = 200
"""A longer run gets more layouts rather than more sweeps."""
_ENOUGH_LAYOUTS, _MOST_LAYOUTS = 34, 96
_FEWEST_CANDIDATES = 12
_CHEAP_TRIAL = 64
"""A trial with fewer candidates in all takes no less time."""
_SWEEPS_FOR_FULL_HEAT = 100
_COLDEST = 0.25
"""As a share of the least that a step in a score is worth. The hottest is the most that one is worth."""
_SELECTION = 0.6
"""How hard better layouts are favoured; 1 would be by their Boltzmann weights."""
_FEWEST_FOR_OVERLAP = 3
"""Layouts. With fewer, the round may end with none that has come apart again."""
_SOFTEST, _HARDEST = 2.0, 400.0
"""What an overlap as deep as a typical component costs, at first and at last, in steps of a score."""
_STRICT_FROM = 0.85
_FORBIDDING = 1e3
_SQUEEZES = (1.6, 1.0, 1.3)
"""What slack is charged at first, for one try after another."""
_CLUSTER_MOVES = 0.3
_QUICK_SWEEPS = (3, 12, 48)
_QUICK_SHARE = 0.1
_WORTH_REFINING = 3_500_000
"""Evaluations, or about three seconds: with fewer, loading OR-Tools does not pay."""
_WORTH_POLISHING = 1_000_000
_POLISHING_HEAT = 0.35
_REHEATING = 0.65
"""The last of several tries warms the best of them, just enough to settle it anew."""
_MOST_TRIES = 8
_MOST_REFINED = 40
_ANNEALING_SHARE = 0.7
_ENOUGH_ANNEALING = 3_000
"""Evaluations before refining, to be multiplied by the cube of the number of components."""


class _Round(NamedTuple):
    layouts: int
    candidates: int
    sweeps: float
    until: float
    """The share of the limits at which it has cooled down, if its sweeps are not done sooner."""
    heat: float
    """How hot it starts, up to 1. With few sweeps, much heat would only lose what has been found."""
    squeeze: float = 1.0
    retry: bool = False
    """It starts afresh, so as not to fall into the same hollow as the round before."""


def search(problem: LayoutProblem, run: Run, until: float = 1.0) -> None:
    """Improve the run's best layout until that share of its limits is used up."""
    begin = run.limits.fraction()
    evaluations = (until - begin) * run.limits.expected_evaluations
    if _can_refine(problem) and evaluations >= _WORTH_REFINING:
        anneal(problem, run, begin + annealing_share(problem, evaluations) * (until - begin))
        _refine(problem, run, until)
    else:
        anneal(problem, run, until)


def annealing_share(problem: LayoutProblem, evaluations: float) -> float:
    """Of so many evaluations, before refining. The larger the bay, the less refining does for it."""
    return min(_ANNEALING_SHARE, _ENOUGH_ANNEALING * problem.count**3 / max(evaluations, 1))


def anneal(problem: LayoutProblem, run: Run, until: float = 1.0) -> None:
    if problem.freedom.groups and (begin := run.limits.fraction()) < until:
        annealer, start = _Annealer(problem, run), run.best
        for plan in _rounds(problem, (until - begin) * run.limits.expected_evaluations, begin, until):
            if run.limits.fraction() < plan.until and not run.proven:
                annealer.cool(plan, start if plan.retry else run.best)


def anneal_and_polish(problem: LayoutProblem, run: Run, share: float) -> None:
    """After that share of the limits, improve the run's best layout without leaving its neighbourhood."""
    anneal(problem, run, share)
    if share >= 1:
        return
    if _can_refine(problem) and run.limits.expected_evaluations >= _WORTH_POLISHING:
        _refine(problem, run, 1.0)
    elif problem.freedom.groups:
        plan = _rounds(problem, (1 - share) * run.limits.expected_evaluations, share, 1.0)[-1]
        _Annealer(problem, run).cool(plan._replace(heat=min(plan.heat, _POLISHING_HEAT)), run.best)


def _can_refine(problem: LayoutProblem) -> bool:
    return bool(problem.freedom.groups) and problem.count <= _MOST_REFINED and not problem.objective.inexact


def _refine(problem: LayoutProblem, run: Run, until: float) -> None:
    if not run.proven and (refine := loaded(_import_refine, run.limits.interrupted)):
        refine(problem, run, until)


def _import_refine() -> Callable[[LayoutProblem, Run, float], None]:
    from reachbay.core.optimize.search.refine import refine

    return refine


def _rounds(problem: LayoutProblem, evaluations: float, begin: float, until: float) -> list[_Round]:
    """In a large bay, one layout that cools slowly beats many that cool fast. A small one gets retries."""
    per_group = evaluations / len(problem.freedom.groups)
    wanted = min(1.0, (20 / problem.count) ** 2) * per_group / _SWEEPS / _FEWEST_CANDIDATES
    tries = int(np.clip(wanted // _ENOUGH_LAYOUTS, 1, _MOST_TRIES))
    per_group, layouts = per_group / tries, int(np.clip(wanted / tries, 1, _MOST_LAYOUTS))
    cheap = int(np.clip(per_group / 25, 4, _CHEAP_TRIAL))
    candidates = max(cheap // layouts, min(cheap, _FEWEST_CANDIDATES))
    quick_end = begin + _QUICK_SHARE * (until - begin)
    sweeps = per_group / (layouts * candidates) * min(1.0, layouts * candidates / 500 + 0.1)
    quick = [_Round(1, 2 * cheap, few, quick_end, _heat(min(few, sweeps / 10))) for few in _QUICK_SWEEPS]
    full = _Round(layouts, candidates, math.inf, until, _heat(sweeps))
    squeezes = islice(cycle(_SQUEEZES), tries)
    rounds = [full._replace(squeeze=squeeze, retry=number > 0) for number, squeeze in enumerate(squeezes)]
    if tries > 2:
        rounds[-1] = full._replace(heat=_REHEATING)
    ends = np.linspace(begin, until, tries + 1)[1:].tolist()
    return [*quick, *(plan._replace(until=end) for plan, end in zip(rounds, ends, strict=True))]


def _heat(sweeps: float) -> float:
    return min(1.0, math.sqrt(sweeps / _SWEEPS_FOR_FULL_HEAT))


class _Annealer:
    def __init__(self, problem: LayoutProblem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._groups = problem.freedom.groups
        self._leaders = np.array([group[0] for group in self._groups])
        self._moves = Moves(problem.freedom, run.rng)
        least, self._hottest = problem.objective.worths()
        self._typical_size = float(np.median(problem.freedom.size))
        self._coldest = max(_COLDEST * least, self._hottest / 200)

    def cool(self, plan: _Round, start: Placement) -> None:
        population = Population(self._problem, start)
        population.keep(np.zeros(plan.layouts, np.int64))
        self._sweep(population, plan)
        worst_first = population.points.argsort().tolist()
        self._run.finalists.extendleft(population.layout(n) for n in worst_first if not population.breach[n])

    def _sweep(self, population: Population, plan: _Round) -> None:
        run, count = self._run, len(self._groups)
        begin, visits = run.limits.fraction(), 0
        hottest = temperature = resampled_at = self._coldest * (self._hottest / self._coldest) ** plan.heat
        while begin < plan.until:
            for index in run.rng.permutation(count).tolist():
                by_limits = (run.limits.fraction() - begin) / (plan.until - begin)
                done = max(by_limits, visits / count / plan.sweeps)
                if done >= 1 or run.proven:
                    return
                temperature = hottest * (self._coldest / hottest) ** done
                strictness = self._strictness(plan, done)
                self._visit(
                    population,
                    self._trial(population, index, plan.candidates),
                    temperature,
                    strictness,
                    plan.squeeze * (1 - done),
                )
                visits += 1
            fitness = (
                _SELECTION
                * (1 / temperature - 1 / resampled_at)
                * (population.points - strictness * population.breach)
            )
            if fitness.std() > 0.3:
                population.keep(self._survivors(fitness))
                resampled_at = temperature

    def _strictness(self, plan: _Round, done: float) -> float:
        """The points that a tick of overlap costs. While it is low, components can pass each other."""
        if plan.heat < 1 or plan.layouts < _FEWEST_FOR_OVERLAP or done > _STRICT_FROM:
            return _FORBIDDING
        growth = math.pow(_HARDEST / _SOFTEST, done / _STRICT_FROM)
        return _SOFTEST * growth * self._hottest / self._typical_size

    def _trial(self, population: Population, index: int, candidates: int) -> Trial:
        rng = self._run.rng
        if len(self._groups) == 1 or rng.random() >= _CLUSTER_MOVES:
            return self._moves.of_group(population, self._groups[index], candidates)
        distances = population.gaps_from(self._leaders[index])[self._leaders]
        cluster = neighbourhood(distances, index, int(rng.integers(2, 5)), rng)
        return self._moves.of_cluster(population, [self._groups[other] for other in cluster], candidates)

    def _visit(
        self, population: Population, trial: Trial, temperature: float, strictness: float, squeeze: float
    ) -> None:
        """A fading charge for slack leads across a wide band to the next."""
        run, merit = self._run, trial.points - squeeze * trial.slack - strictness * trial.breach
        population.accept(trial, self._moves.choose(merit, temperature))
        run.limits.spent += trial.points.size - len(population)
        legal = np.where(population.breach > 0, -np.inf, population.points)
        best = int(legal.argmax())
        if run.improves(legal[best]):
            run.offer(population.layout(best), population.points[best])
        run.report("Searching")

    def _survivors(self, fitness: Floats) -> Ints:
        """Systematic resampling, in proportion to exp(fitness)."""
        shares = np.cumsum(np.exp(fitness - fitness.max()))
        marks = (np.arange(len(shares)) + self._run.rng.random()) / len(shares) * shares[-1]
        return np.asarray(np.minimum(shares.searchsorted(marks), len(shares) - 1))

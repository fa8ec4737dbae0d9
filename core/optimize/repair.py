"""From a start that breaks rules to a legal layout."""

from collections.abc import Callable

import numpy as np

from reachbay.core.errors import InputError, short_list
from reachbay.core.model.geometry import gaps
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import LayoutProblem
from reachbay.core.optimize.run import Limits, loaded
from reachbay.core.optimize.search.moves import Moves
from reachbay.core.running import OnProgress, Progress, check

_CANDIDATES = 96
_SWEEPS = (4, 16, 64, 256, 1024)
_FIRST_ATTEMPTS = 3
"""How many of the attempts come before CP-SAT is asked, which alone can prove that there is no layout."""
_NAMED_AT_MOST = 30


def legal_start(
    problem: LayoutProblem, limits: Limits, rng: np.random.Generator, on_progress: OnProgress
) -> Population:
    """One legal layout: the start if it is. Raises InputError, naming the components, if none is found."""
    population = Population(problem, problem.freedom.start())
    if not population.breach[0]:
        return population
    if stuck := _stuck(problem):
        raise _impossible(problem, stuck)
    on_progress(Progress(None, "Repairing the start"))
    moves = Moves(problem.freedom, rng)
    closest, involved = population.breach[0], population.in_breach()
    for attempt, sweeps in enumerate(_SWEEPS):
        if attempt == _FIRST_ATTEMPTS and (found := _by_proof(problem, limits)) is not None:
            return Population(problem, found)
        _shake_apart(population, moves, limits, rng, sweeps)
        if not population.breach[0]:
            return population
        if population.breach[0] < closest:
            closest, involved = population.breach[0], population.in_breach()
    check(limits.stopped)
    within = " within the time limit" if limits.interrupted() else ""
    conflict = _conflict(problem, np.flatnonzero(involved).tolist())
    raise InputError(f"No layout that meets all rules was found{within}. {conflict}")


def _stuck(problem: LayoutProblem) -> list[int]:
    """The components that cannot get clear of some other one, or of a keep-out box, wherever the rest go."""
    low, high = problem.freedom.cores()
    too_close = gaps(low, high, low, high) < problem.least_gaps
    np.fill_diagonal(too_close, False)
    stuck = too_close.any(axis=1) | (gaps(low, high, *problem.keep_outs) < 0).any(axis=1)
    return [int(index) for index in np.flatnonzero(stuck)]


def _shake_apart(
    population: Population, moves: Moves, limits: Limits, rng: np.random.Generator, sweeps: int
) -> None:
    """Anneal the depth of the breaches. The groups in breach move, and some neighbours to make room."""
    freedom = population.problem.freedom
    typical_size = float(np.median(freedom.size))
    hottest = typical_size * min(0.3, sweeps / 200)
    for sweep in range(sweeps):
        if limits.interrupted():
            return
        temperature = hottest * 0.01 ** (sweep / sweeps)
        restless = population.in_breach()
        if sweep >= _SWEEPS[0]:
            low, high = freedom.corners(population.layout())
            near = (gaps(low, high, low[restless], high[restless]) < typical_size).any(axis=1)
            restless |= near & (rng.random(len(low)) < 0.5)
        for group in freedom.groups:
            if not population.breach[0] or limits.interrupted():
                return
            if restless[group].any():
                trial = moves.of_group(population, group, _CANDIDATES)
                population.accept(trial, moves.choose(-trial.breach.astype(float), temperature))


def _by_proof(problem: LayoutProblem, limits: Limits) -> Placement | None:
    prover = None if limits.interrupted() else loaded(_import_prover, limits.interrupted)
    found = prover(problem, limits) if prover else None
    if isinstance(found, Placement):
        return found
    if found:
        raise _impossible(problem, found)
    return None


def _import_prover() -> Callable[[LayoutProblem, Limits], Placement | list[int]]:
    from reachbay.core.optimize.exact.solver import legal_or_conflict

    return legal_or_conflict


def _impossible(problem: LayoutProblem, indices: list[int]) -> InputError:
    grid = f"with moves in steps of {problem.project.optimizer.step:g} cm"
    return InputError(f"The rules cannot all be met {grid}. {_conflict(problem, indices)}")


def _conflict(problem: LayoutProblem, indices: list[int]) -> str:
    names = short_list([problem.project.components[index].label for index in indices], _NAMED_AT_MOST)
    gap = (
        f" with a least gap of {problem.project.optimizer.gap:g} cm" if problem.project.optimizer.gap else ""
    )
    return f"There is no room for {names}{gap}: allow more movement or turns, or ease a rule."

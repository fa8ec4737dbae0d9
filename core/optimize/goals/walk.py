"""Small changes to the most promising layout, each judged by the planner.

The changes learn from that layout's plans: a component is charged for standing in another's real route, so it
leaves the routes that it blocks and keeps out of those that are free.
"""

import math
from collections.abc import Callable

import numpy as np

from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.optimizer import Goal
from reachbay.core.optimize.goals.front import ONE_REMOVAL, Candidate, Front
from reachbay.core.optimize.goals.routes import Routes
from reachbay.core.optimize.goals.steering import Steering
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.run import Limits
from reachbay.core.optimize.search.moves import Moves, neighbourhood

_CANDIDATES = 192
_PRESSURES: dict[Goal, tuple[float, ...]] = {
    "score": (1e-3,),
    "balanced": (0.03, 0.3, 2),
    "repair": (0.05, 0.5, 5, 50),
}
_CORRIDOR_SHARE = 0.15
"""Of the pressure. Corridors matter here only since a component that moves leaves its own route behind."""
_FROM_THE_NEW = 0.65
_STRIDES = (0.08, 4)
"""How much of its freedom a component may use. A short step can gain where the best place is shut in."""
_PENALTIES = {"score": (1, 1), "balanced": (0.3, 10), "repair": (1, 1000)}
"""What a factor of e in excess time costs when choosing where to go on from, in tenths of the scale."""
_PATIENCE: dict[Goal, int] = {"score": 60, "balanced": 200, "repair": 200}


def walk(
    front: Front,
    steering: Steering,
    goal: Goal,
    limits: Limits,
    rng: np.random.Generator,
    report: Callable[[], None],
    since: int = 0,
) -> None:
    """``since`` is where the front's new candidates begin, which it mostly goes on from."""
    start = front.most_promising(goal, steering.score_unit, since)
    problems = [(p, steering.problem(_CORRIDOR_SHARE * p, start)) for p in _PRESSURES[goal]]
    stakes = steering.stakes(start)
    freedom, fruitless = problems[0][1].freedom, 0
    moves, rank = Moves(freedom, rng), front.best(goal).rank(goal)
    while freedom.groups and limits.fraction() < 1 and fruitless < _PATIENCE[goal]:
        best = front.best(goal)
        if goal == "score" or rng.random() < _FROM_THE_NEW:
            penalty = steering.score_unit * _log_uniform(*_PENALTIES[goal], rng)
            best = front.most_promising(goal, penalty, since)
        if goal == "score" and not best.repair.removals and not best.repair.no_way_out:
            return
        earlier, rank = rank, front.best(goal).rank(goal)
        fruitless = fruitless + 1 if rank == earlier else 0
        routes = Routes(best)
        pressure, problem = problems[rng.integers(len(problems))]
        population, stride = Population(problem, best.layout), _log_uniform(*_STRIDES, rng)
        for group in _to_visit(best, population, stakes, rng):
            trial = moves.of_group(population, group, _CANDIDATES)
            merit = trial.points - routes.charge(trial.move.moving, pressure * ONE_REMOVAL * stakes)
            noise = steering.score_unit * (1e-6 if goal == "score" else 0.004 * max(1, pressure) ** 0.5)
            shifts = abs(trial.steps - trial.steps[..., :1]).max(axis=(0, 1))
            allowed = (trial.breach == 0) & (shifts <= shifts.max() * stride)
            population.accept(trial, moves.choose(np.where(allowed, merit, -np.inf), noise))
            limits.spent += _CANDIDATES
        to_beat = front.best(goal).score if goal == "score" or front.best(goal).balanced else -math.inf
        if goal == "repair" or front.score(population.layout()) >= to_beat:
            front.judge(population.layout(), limits)
        report()


def _log_uniform(least: float, most: float, rng: np.random.Generator) -> float:
    return least * math.pow(most / least, rng.random())


def _to_visit(
    here: Candidate, population: Population, stakes: Floats, rng: np.random.Generator
) -> list[Ints]:
    """A component that is slow to repair, those in its way, and some neighbours, which may make room."""
    groups, ids = population.problem.freedom.groups, [component.id for component in here.project.components]
    plans = [here.repair.plans[key] for key in ids]
    trouble = stakes * [len(plan.removed_first) if plan.removable else 3 for plan in plans]
    chances = trouble + 0.3 * (trouble.mean() or 1)
    slow = int(rng.choice(len(ids), p=chances / chances.sum()))
    involved = [ids.index(key) for key in plans[slow].removed_first] + [slow] * (rng.random() < 0.5)
    centre = involved[rng.integers(len(involved))] if involved else slow
    near = neighbourhood(population.gaps_from(centre), centre, int(rng.integers(1, 7)), rng)
    group_of = {member: group for group in groups for member in group.tolist()}
    order = [*involved, *near[1:], *involved]
    return [group_of[index] for index in order or [slow] if index in group_of]

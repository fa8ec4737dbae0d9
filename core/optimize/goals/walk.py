"""Small changes to the most promising layout, each judged by the planner.

The changes learn from that layout's plans: a component is charged for standing in another's real route, so it
leaves the routes that it blocks and keeps out of those that are free.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from reachbay.core.access.scoring.boxes import Boxes
from reachbay.core.model.geometry import Floats, Ints, corners, gaps
from reachbay.core.model.optimizer import Goal
from reachbay.core.optimize.goals.front import Candidate, Front
from reachbay.core.optimize.goals.steering import ONE_REMOVAL, Steering
from reachbay.core.optimize.problem.freedom import Placement
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.run import Limits
from reachbay.core.optimize.search.moves import Moves, neighbourhood

_CANDIDATES = 192
_PRESSURES: dict[Goal, tuple[float, ...]] = {
    "score": (1e-3,),
    "balanced": (0.03, 0.3, 2),
    "repair": (0.3, 5, 50),
}
_CORRIDOR_SHARE = 0.15
"""Of the pressure. Corridors matter here only since a component that moves leaves its own route behind."""
_PATIENCE: dict[Goal, int] = {"score": 60, "balanced": 400, "repair": 400}


class _Routes:
    """The boxes that each component's removal sweeps, those of the others that come out first included."""

    def __init__(self, candidate: Candidate) -> None:
        index = {component.id: number for number, component in enumerate(candidate.project.components)}
        swept = [
            (index[key], index[step.id], *_swept(*corners(poses)))
            for key, plan in candidate.repair.plans.items()
            for step in plan.steps
            for poses in pairwise(step.path)
        ]
        table = np.array(swept, np.int64).reshape(-1, 8)
        self._targets, self._movers, self._low, self._high = (
            table[:, 0],
            table[:, 1],
            table[:, 2:5],
            table[:, 5:],
        )

    def charge(self, moving: Boxes, stakes: Floats) -> Floats:
        """For each candidate: the stakes of those in whose routes the members stand."""
        charge = np.zeros(moving.low.shape[2])
        for row, member in enumerate(moving.index.ravel()):
            others = (self._targets != member) & (self._movers != member)
            inside = (
                gaps(self._low[others], self._high[others], moving.low[:, row].T, moving.high[:, row].T) < 0
            )
            targets, firsts = np.unique(self._targets[others], return_index=True)
            if len(targets):
                charge += stakes[targets] @ np.logical_or.reduceat(inside, firsts)
        return charge


def _swept(low: Ints, high: Ints) -> list[int]:
    """The corners of the box around a slide or a quarter turn between two poses."""
    start, end, size = low.min(axis=0), high.max(axis=0), high[0] - low[0]
    if (turning := size != high[1] - low[1]).any():
        spare = (math.ceil(math.hypot(*size[turning])) - (end - start)) // 2 * turning
        start, end = start - spare, end + spare
    return [*start, *end]


def walk(
    front: Front,
    steering: Steering,
    goal: Goal,
    limits: Limits,
    rng: np.random.Generator,
    report: Callable[[], None],
) -> None:
    problems = [(pressure, steering.problem(_CORRIDOR_SHARE * pressure)) for pressure in _PRESSURES[goal]]
    freedom, fruitless = problems[0][1].freedom, 0
    moves, here, routes = Moves(freedom, rng), None, None
    while freedom.groups and limits.fraction() < 1 and fruitless < _PATIENCE[goal]:
        best = _most_promising(front, goal, steering.score_unit * 40 ** limits.fraction())
        if goal == "score" and not best.repair.removals and not best.repair.no_way_out:
            return
        fruitless = fruitless + 1 if here and here.rank(goal) == best.rank(goal) else 0
        if routes is None or best is not here:
            here, routes = best, _Routes(best)
        pressure, problem = problems[rng.integers(len(problems))]
        population = Population(problem, best.layout)
        for group in _to_visit(best, population, steering.stakes, rng):
            trial = moves.of_group(population, group, _CANDIDATES)
            merit = trial.points - routes.charge(trial.move.moving, pressure * ONE_REMOVAL * steering.stakes)
            noise = steering.score_unit * (1e-6 if goal == "score" else 0.004 * max(1, pressure) ** 0.5)
            population.accept(trial, moves.choose(np.where(trial.breach > 0, -np.inf, merit), noise))
            limits.spent += _CANDIDATES
        _judge_if_hopeful(front, population.layout(), goal, limits)
        report()


def _most_promising(front: Front, goal: Goal, penalty: float) -> Candidate:
    """Of equals, the latest. For ``balanced``, a layout that is a little too slow may be worth mending."""
    latest_first = front.candidates[::-1]
    if goal != "balanced":
        return min(latest_first, key=lambda candidate: candidate.rank(goal))
    return min(
        latest_first,
        key=lambda c: (
            penalty * (max(c.delay, 0) + 0.05 * c.shut_in + 0.005 * (not c.balanced)) - c.score,
            c.delay,
        ),
    )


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


def _judge_if_hopeful(front: Front, layout: Placement, goal: Goal, limits: Limits) -> None:
    best = front.best(goal)
    if goal == "repair" or (goal == "balanced" and not best.balanced) or front.score(layout) >= best.score:
        front.judge(layout, limits)

"""The optimizers' own arithmetic must agree with the scorer, move after move."""

import numpy as np
import pytest

from reachbay.core.access.assessment import system_score
from reachbay.core.model.geometry import WALLS
from reachbay.core.model.problems import find_problems
from reachbay.core.optimize.problem.population import Population
from reachbay.core.optimize.problem.statement import problem_of
from reachbay.core.optimize.search.moves import Moves
from support.bays import random_bay, with_more_openings


def varied_bay(seed, method):
    project = random_bay(
        seed,
        20 if seed % 4 == 1 else 9,
        list(WALLS)[seed % 6],
        size=(190, 60, 70),
        largest=40,
        decimals=seed % 3,
    )
    answers = [{"id": c.id, "removal_steps": (seed + n) % 7} for n, c in enumerate(project.components)]
    project = project.changed(
        optimizer={"rotate": seed % 2 == 0, "step": (1, 0.01, 2.5)[seed % 3]}, answers=answers
    )
    if seed >= 8:
        project = with_more_openings(project, seed).with_settings(all_openings=True)
    return project.with_settings(
        method=method, approach="complete", weights=(seed % 3, 1.7, seed % 4), failure_rate_weighting=seed > 5
    )


def wander(population, rng, breach_cost):
    """Random moves of single components and of clusters; yields after each."""
    groups, moves = population.problem.freedom.groups, Moves(population.problem.freedom, rng)
    for count in rng.integers(1, 4, size=25):
        chosen = [groups[index] for index in rng.permutation(len(groups))[:count]]
        trial = (
            moves.of_cluster(population, chosen, 6) if count > 1 else moves.of_group(population, *chosen, 6)
        )
        population.accept(trial, moves.choose(-breach_cost * trial.breach, 1.0))
        population.keep(rng.integers(len(population), size=3))
        yield


@pytest.mark.parametrize("method", ["ortmann", "procedure3"])
@pytest.mark.parametrize("seed", range(12))
def test_points_follow_the_scorer_on_random_layouts(seed, method):
    project = varied_bay(seed, method)
    problem = problem_of(project)
    population = Population(problem, problem.freedom.start())
    unchanging = system_score(project) - population.points[0] / problem.count
    for _ in wander(population, np.random.default_rng(seed), breach_cost=1e3):
        expected = system_score(problem.posed(population.layout(1)))
        assert unchanging + population.points[1] / problem.count == pytest.approx(expected, abs=1e-10)
        assert population.points[1] <= problem.objective.ceiling + 1e-10


def test_breach_is_zero_exactly_for_layouts_without_problems():
    verdicts = set()
    for seed in range(8):
        project = random_bay(seed, 4, decimals=2)
        duct = {"id": "duct", "position": (30, 20, 30), "size": (10.5, 15, 8)}
        project = project.changed(
            space=project.space.changed(keep_outs=[duct]),
            separations=[{"first": "1", "second": "2", "distance": 12.34}],
        )
        problem = problem_of(project)
        population = Population(problem, problem.freedom.start())
        for _ in wander(population, np.random.default_rng(seed), breach_cost=0.003):
            legal = not find_problems(problem.posed(population.layout()))
            assert legal == (population.breach[0] == 0) == (not population.in_breach().any())
            verdicts.add(legal)
    assert verdicts == {True, False}

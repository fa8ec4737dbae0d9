"""On bays small enough to try every layout, the exact solver equals brute force."""

from functools import cache

import pytest

from reachbay.core.model.geometry import WALLS
from support.bays import bay, box, example, random_bay, with_more_openings
from support.optimizer import assert_sound, best_by_brute_force, optimized


def assert_equals_brute_force(project):
    best = best_by_brute_force(project)
    # So few evaluations that the warm start cannot have done CP-SAT's work.
    hurried = optimized(project, solver="exact", evaluations=3)
    assert hurried.after - 1e-9 <= best <= hurried.bound + 1e-9
    proven = optimized(project, solver="exact", evaluations=10**8)
    assert proven.optimal and proven.bound == proven.after == pytest.approx(best, abs=1e-9)
    assert_sound(proven)
    return best


@pytest.fixture(autouse=True)
def no_warm_start(monkeypatch):
    monkeypatch.setattr("reachbay.core.optimize.solve.search", lambda *arguments, **options: None)


@pytest.mark.parametrize("method", ["ortmann", "procedure3"])
@pytest.mark.parametrize("face", WALLS)
def test_with_an_opening_in_each_wall(face, method):
    seed = list(WALLS).index(face)
    project = random_bay(seed, 3, face, size=(55, 48, 50), largest=22, decimals=seed % 3)
    movements = [(7, 7, 0), (0, 7, 7), (7, 0, 7)]
    components = [c.changed(allowed_movement=m) for c, m in zip(project.components, movements, strict=True)]
    project = project.changed(components=components, optimizer={"step": 7})
    weights = (1 + seed / 7, 2, 1)
    assert_equals_brute_force(
        project.with_settings(method=method, weights=weights, failure_rate_weighting=seed > 2)
    )


@pytest.mark.parametrize("method", ["ortmann", "procedure3"])
@pytest.mark.parametrize("seed", range(3))
def test_with_each_component_through_its_best_opening(seed, method):
    project = with_more_openings(random_bay(seed, 2, size=(55, 48, 50), largest=30, decimals=seed), seed)
    components = [c.changed(allowed_movement=(7, 7 * (seed % 2), 7)) for c in project.components]
    project = project.changed(components=components, optimizer={"step": 7})
    assert_equals_brute_force(project.with_settings(method=method, all_openings=True))


def test_a_bay_that_stalled_the_presolve_is_proven():
    result = optimized(example("slow-presolve"), seconds=None, evaluations=10**8)
    assert result.optimal and round(result.after, 4) == 7.2948


def pair(first=(), second=(), **fields):
    """Two boxes that would both like to be over the opening, clear of the walls and of each other."""
    one = box(1, (0, 5, 5), (20, 10, 30), allowed_movement=(10, 5, 0)).changed(**dict(first))
    other = box(2, (35, 10, 0), allowed_movement=(10, 0, 5)).changed(**dict(second))
    fields = {"connections": [("1", "2")], "optimizer": {"step": 5}} | fields
    return bay(one, other, size=(60, 40, 50), opening=((10, 10), (35, 18)), **fields)


RULES = {
    "locked": pair({"locked": True}),
    "mounted": pair({"mounted_on": "x_min"}, {"mounted_on": "z_min"}),
    "off its wall": pair({"mounted_on": "y_min"}),
    "tied": pair(second={"moves_with": "1"}),
    "keep-out": pair(keep_outs=[{"id": "duct", "position": (25.01, 0, 20), "size": (3, 40, 3)}]),
    "least distance": pair(separations=[{"first": "1", "second": "2", "distance": 20.01}]),
    "home": pair({"home": {"position": (-5, 0, 5), "size": (20, 10, 30)}}),
    "turn about one axis": pair({"turns": ("z",), "size": (10, 20, 30)}),
    "all turns": pair({"turns": ("x", "z"), "allowed_movement": (5, 5, 0)}, {"allowed_movement": (5, 0, 0)}),
    "tied and turning": pair({"turns": ("y",)}, {"moves_with": "1"}),
    "overlapping start": pair({"position": (20, 5, 5)}, {"allowed_movement": (10, 0, 0)}),
}


@cache
def best_without_rules():
    return best_by_brute_force(pair())


@pytest.mark.parametrize("rule", RULES)
def test_with_each_kind_of_rule(rule):
    project = RULES[rule]
    best = assert_equals_brute_force(project)
    assert best != pytest.approx(best_without_rules()), "the rule must matter for the test to mean anything"
    for solver in ("search", "surrogate"):
        result = optimized(project, solver=solver, evaluations=12 if solver == "surrogate" else 1000)
        assert_sound(result)
        assert result.after <= best + 1e-9


@pytest.mark.parametrize(
    ("name", "rotate", "best"),
    [("b777", False, 78.85), ("b777-condensed", False, 78.85), ("b777", True, 83.65)],
)
def test_proves_the_best_procedure3_layout_of_the_published_bays(name, rotate, best):
    project = example(name).with_settings(method="procedure3")
    result = optimized(project, solver="exact", rotate=rotate, seconds=1000)
    assert result.optimal and round(result.after, 2) == best
    assert_sound(result)


def test_an_unfinished_proof_keeps_its_bound_above_the_known_best_and_repeats():
    one, two = (optimized(example(), solver="exact", evaluations=300_000) for _ in range(2))
    assert not one.optimal and one.bound >= 7.6822
    assert (one.project, one.bound) == (two.project, two.bound)


def test_the_largest_space_in_the_finest_steps_does_not_overflow():
    boxes = box(1, (0.01, 0, 0), (1000.01, 900, 800)), box(2, (4000, 4000, 4000), (999.99, 1000, 1000))
    result = optimized(bay(*boxes, size=(5000, 5000, 5000)), solver="exact", step=0.01, evaluations=10**7)
    assert result.optimal and result.after > result.before
    assert_sound(result)

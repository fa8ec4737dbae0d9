"""The three goals, held against the removal planner run afresh on each result."""

import pytest

from reachbay.core.access.assessment import assess, system_score
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.errors import InputError
from reachbay.core.model.geometry import corners, gaps
from reachbay.core.model.problems import find_problems
from reachbay.core.model.rules import touched_walls
from reachbay.core.optimize.solve import optimize, optimize_goals
from reachbay.core.present.optimize.result import UNPLANNED, remarks
from support.bays import bay, box, crowded_bay, example
from support.optimizer import assert_no_slower, assert_sound, optimized


def test_one_run_gives_three_goals_that_each_beat_the_others_at_their_own():
    project = example("crowded-10").changed(optimizer={"evaluations": 300_000})
    found = optimize_goals(project)
    score, balanced, repair = found["score"], found["balanced"], found["repair"]
    assert score.after > balanced.after > balanced.before and balanced.after >= repair.after
    assert repair.repair_after <= balanced.repair_after <= score.repair_before < score.repair_after
    assert round(score.repair_before, 1) == 28.5 and repair.repair_after < 24
    for goal, result in found.items():
        assert result.goal == goal and result.evaluations <= 305_000
        assert result.repair_after == planned_repair(result.project).minutes
        assert_sound(result)


@pytest.mark.parametrize("seed", range(6))
def test_balanced_is_never_slower_and_shuts_nothing_in(seed):
    result = optimized(crowded_bay(seed, 7), goal="balanced", evaluations=40_000, seed=seed)
    assert_no_slower(result)
    assert_sound(result)


def test_a_goal_repeats_exactly_with_its_seed():
    one, two = (optimized(example(), goal="repair", evaluations=60_000) for _ in range(2))
    assert one.project == two.project and one.repair_after < one.repair_before


def test_the_score_alone_would_shut_a_component_in_behind_a_keep_out_box():
    """Left of the shelf it can come out. Over the opening it scores higher, but is shut in."""
    shelf = [
        {"id": "shelf", "position": (30, 0, 20), "size": (70, 100, 2)},
        {"id": "web", "position": (30, 0, 22), "size": (2, 100, 78)},
    ]
    part = box(1, (0, 0, 45), allowed_movement=(60, 0, 0))
    project = bay(part, opening=((32, 0), (60, 40)), keep_outs=shelf)
    greedy, balanced = (optimized(project, goal=goal, evaluations=30_000) for goal in ("score", "balanced"))
    assert greedy.repair_before is not None and greedy.repair_after is None
    assert greedy.after > balanced.after > balanced.before
    assert_no_slower(balanced)


def test_of_equal_scores_the_faster_repair_wins():
    """With no weight on accessibility, a blocker costs no score, and no move here gains any."""
    hidden = box(1, (0, 0, 20), (20, 20, 10), allowed_movement=(0, 0, 0), failure_rate=100)
    blocker = box(2, (14, 0, 0), (10, 20, 19), allowed_movement=(6, 0, 0))
    project = bay(hidden, blocker, size=(30, 20, 30)).with_settings(weights=(0, 0, 1))
    result = optimized(project, evaluations=200_000)
    assert result.after == result.before and result.repair_after < result.repair_before
    assert result.project.component("2").position == (20, 0, 0)


@pytest.mark.parametrize("goal", ["balanced", "repair"])
def test_a_stop_keeps_the_goals_promise(goal):
    calls = iter(range(10**9))
    project = example("crowded-10").changed(optimizer={"goal": goal, "evaluations": 10**7})
    result = optimize(project, lambda: next(calls) > 3000)
    assert result.stopped and not find_problems(result.project)
    assert_no_slower(result)


def test_two_doors_together_beat_either_alone():
    """Each box can get in front of the door at its own end, but not of the other."""
    project = bay(box(1, (20, 0, 40)), box(2, (270, 0, 40)), size=(300, 100, 100))
    doors = [
        {"id": face, "face": face, "position": (20, 30), "size": (40, 40)} for face in ("x_min", "x_max")
    ]
    project = project.changed(space=project.space.changed(openings=doors))
    both = optimized(project.with_settings(all_openings=True))
    assert_sound(both)
    assert [through.opening.id for through in assess(both.project).scores.through] == ["x_min", "x_max"]
    assert both.after > max(optimized(project.with_settings(opening=door["id"])).after for door in doors)
    assert both.repair_after == planned_repair(both.project).minutes


@pytest.mark.parametrize("solver", ["search", "exact", "surrogate"])
def test_components_stay_on_their_walls_and_keep_the_gap(solver):
    project = example("crowded-10")
    rules = {"keep_mounted": True, "gap": 1.5, "rotate": True}
    result = optimized(project, solver=solver, evaluations=40 if solver == "surrogate" else 4000, **rules)
    walls = [set(touched_walls(component, project.space)) for component in project.components]
    assert any(walls)
    for component, touched in zip(result.project.components, walls, strict=True):
        assert touched <= set(touched_walls(component, project.space))
    apart = gaps(*corners(result.project.components) * 2)
    assert (apart < 150).sum() == len(apart), "each box is near to itself alone"
    assert result.after > result.before == system_score(project)


def test_a_gap_that_cannot_be_kept_is_named():
    with pytest.raises(InputError, match="with a least gap of 60 cm"):
        optimized(example(), gap=60)


def test_a_bay_too_slow_to_plan_keeps_its_start_and_says_so(monkeypatch):
    monkeypatch.setattr("reachbay.core.optimize.solve._GRACE_FOR_PLANS", -1e9)
    result = optimized(example(), goal="balanced", seconds=5)
    assert result.project == result.start and result.repair_after is None
    assert UNPLANNED in remarks(result)

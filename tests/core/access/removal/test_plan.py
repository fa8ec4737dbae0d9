"""Removal plans, each replayed by a checker that shares no code with the planner."""

import numpy as np
import pytest

from reachbay.core.access.removal.plan import plan_removal
from reachbay.core.errors import InputError
from reachbay.core.model.geometry import WALLS
from reachbay.core.present.removal.words import moves_table, summary
from reachbay.core.running import Stopped
from support.bays import bay, box, example
from support.removal import as_steps, cluttered_bay, fewest_by_brute_force, packed_bay, replay, tiny_bay


def checked_plan(project, component, **options):
    plan = plan_removal(project, str(component), **options)
    replay(project, as_steps(plan))
    assert not plan.removable or plan.steps[-1].id == str(component)
    return plan


def kinds(plan):
    return [move.kind for move in plan.steps[-1].moves]


@pytest.mark.parametrize(("component", "others"), [("9", 0), ("10003", 0), ("12", 1)])
def test_the_reference_bay_needs_fewer_removals_than_the_published_rule(component, others):
    plan = checked_plan(example(), component)
    assert (len(plan.removed_first), plan.verdict) == (others, "proven_least")


def test_a_turn_is_made_inside_the_bay_where_there_is_room():
    """The pump's corners run on a circle of radius √(11.5² + 24.5²) = 27.06 cm."""
    step = checked_plan(example(), 12).steps[-1]
    turned = step.path[[move.kind for move in step.moves].index("turn") + 1]
    assert turned.position[2] + turned.size[2] / 2 > 27.06


@pytest.mark.parametrize("face", WALLS)
@pytest.mark.parametrize("margin", [0, 1.25])
def test_no_path_collides_in_random_bays(face, margin):
    seed = 100 + 10 * list(WALLS).index(face) + bool(margin)
    project = cluttered_bay(seed, face, margin=margin)
    plans = [checked_plan(project, component.id, effort=5e7) for component in project.components]
    assert sum(plan.removable for plan in plans) >= 3


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 7])
def test_the_count_is_what_trying_every_order_gives(seed):
    project = tiny_bay(seed)
    for component in project.components:
        plan, fewest = checked_plan(project, component.id), fewest_by_brute_force(project, component.id)
        assert plan.verdict == ("impossible" if fewest is None else "proven_least")
        assert len(plan.removed_first) == (fewest or 0)


def test_what_blocks_the_blockers_comes_out_first():
    plan = checked_plan(packed_bay(across=3, deep=4), "1-1-3")
    assert (plan.removed_first, plan.verdict) == (("1-1-0", "1-1-1", "1-1-2"), "proven_least")
    assert plan.move_count == 4


def test_of_two_equal_counts_the_fewer_moves_win():
    project = bay(box(1, (0, 0, 10)), box(2, (10, 0, 0)), box(3, (0, 0, 0)), size=(20, 10, 20))
    plan = checked_plan(project, 1)
    assert (plan.removed_first, plan.move_count) == (("3",), 2)


@pytest.mark.parametrize(("width", "removable"), [(10.01, True), (10, False)])
def test_a_fit_is_decided_to_the_hundredth(width, removable):
    project = bay(box(1, (0.07, 0, 50), (10.01, 10.01, 10.01)), opening=((33.33, 20), (width, 30)))
    plan = checked_plan(project, 1)
    assert plan.removable == removable
    assert removable or "does not pass the 10 × 30 cm opening" in plan.reason


def test_a_turn_may_graze_the_walls():
    """The box's diagonal is exactly the bay's 50 cm."""
    project = bay(box(1, (0, 0, 0), (40, 35, 30)), size=(50, 35, 50), opening=((10, 0), (30, 35)))
    assert "turn" in kinds(checked_plan(project, 1))


def test_a_keep_out_box_that_bars_the_way_is_named():
    shelf = {"id": "shelf", "position": (0, 0, 20), "size": (100, 91, 1)}
    plan = checked_plan(bay(box(1, (0, 0, 50)), keep_outs=[shelf]), 1)
    assert (plan.verdict, "keep-out box shelf" in plan.reason) == ("impossible", True)


def test_no_room_to_turn_is_impossible():
    project = bay(box(1, (0, 0, 0), (40, 35, 30)), size=(49.99, 35, 200), opening=((10, 0), (30, 35)))
    plan = checked_plan(project, 1)
    assert (plan.verdict, plan.steps) == ("impossible", ())
    assert "no room to turn" in plan.reason


def test_a_turn_may_reach_through_the_opening():
    """The bay is lower than the rod is long, so it can only be stood up half outside."""
    project = bay(box(1, (0, 0, 0), (40, 5, 2)), size=(100, 5, 22), opening=((50, 0), (30, 5)))
    plan = checked_plan(project, 1)
    turn = kinds(plan).index("turn")
    assert plan.steps[0].path[turn + 1].position[2] < 0


def test_a_turn_that_fits_only_one_way_round_goes_that_way():
    corners = [
        {"id": "a", "position": (0, 0, 28), "size": (22, 5, 22)},
        {"id": "b", "position": (28, 0, 0), "size": (22, 5, 22)},
    ]
    project = bay(
        box(1, (5, 0, 23), (40, 5, 4)), size=(50, 5, 50), opening=((23, 0), (4, 5)), keep_outs=corners
    )
    plan = checked_plan(project, 1)
    assert kinds(plan) == ["turn", "slide"]
    steps = as_steps(plan)
    steps[0]["moves"][0]["amount"] *= -1
    with pytest.raises(AssertionError, match="turn collides"):
        replay(project, steps)


def test_a_turn_keeps_its_centre_on_half_a_hundredth():
    project = bay(box(1, (30, 0, 40), (40.01, 11, 10)), size=(100, 11, 100), opening=((40, 0), (20, 11)))
    before, after, _ = checked_plan(project, 1).steps[0].path
    assert (before.position, after.position) == ((30, 0, 40), (45.005, 0, 24.995))


def test_a_component_that_cannot_leave_holds_in_the_one_behind_it():
    project = bay(
        box(1, (0, 0, 30)), box(2, (0, 0, 0), (30, 30, 30)), size=(30, 30, 40), opening=((0, 0), (20, 20))
    )
    plan = checked_plan(project, 1)
    assert (plan.verdict, plan.stopped_by) == ("impossible", ("2",))
    assert summary(project, plan).startswith("Impossible: 1 Box 1 cannot come out through opening 1.")


def test_a_component_inside_a_keep_out_box_is_told_so():
    project = bay(box(1, (0, 0, 30)), keep_outs=[{"id": "duct", "position": (5, 5, 35), "size": (9, 9, 9)}])
    assert "partly inside the keep-out box duct" in plan_removal(project, "1").reason


def test_a_search_that_is_cut_short_claims_no_proof():
    verdicts = [checked_plan(example(), "12", effort=effort) for effort in np.geomspace(1e4, 1e9, 16)]
    assert list(dict.fromkeys(plan.verdict for plan in verdicts)) == [
        "none_found",
        "least_found",
        "proven_least",
    ]
    assert all(plan.at_least <= 1 for plan in verdicts)
    assert "may still exist" in verdicts[0].reason


def test_the_margin_closes_a_gap_that_only_just_fits():
    gate = [box(2, (0, 0, 0), (40, 100, 5)), box(3, (52, 0, 0), (48, 100, 5))]
    project = bay(box(1, (41, 40, 60)), *gate)
    counts = [len(checked_plan(project.with_settings(handling_margin=m), 1).steps) for m in (0, 1, 1.01)]
    assert counts == [1, 1, 2]


def test_a_component_on_a_wall_leaves_it_by_the_margin():
    plan = checked_plan(bay(box(1, (0, 40, 60))).with_settings(handling_margin=3), 1)
    assert [tuple(move) for move in plan.steps[0].moves] == [("slide", 0, 3), ("slide", 2, -73)]


def test_an_opening_too_tight_for_the_margin_is_named():
    project = bay(box(1, (0, 40, 60)), opening=((40, 40), (11, 11))).with_settings(handling_margin=1)
    assert "but not with the handling margin of 1 cm" in plan_removal(project, "1").reason


def test_the_steps_in_words():
    project = bay(box(1, (0, 40, 60)), opening=((25, 0), (50, 100)))
    table = moves_table(project, plan_removal(project, "1"))
    assert [row[2] for row in table.rows] == [
        "Slide 25 cm right (+x)",
        "Slide 70 cm down (−z), out of the bay",
    ]


def test_it_stops_when_asked():
    with pytest.raises(Stopped):
        plan_removal(example(), "12", stop=lambda: True)


def test_an_overlapping_layout_is_refused():
    with pytest.raises(InputError, match="overlaps"):
        plan_removal(bay(box(1, (0, 0, 0)), box(2, (5, 5, 5))), "1")


@pytest.mark.parametrize(
    ("end", "fault"),
    [((0, 0, -10), "slide collides"), ((0, 0, 45), "ends inside"), ((1, 0, -10), "one axis")],
)
def test_the_checker_itself_notices_a_bad_path(end, fault):
    path = [{"position": position, "size": (10, 10, 10)} for position in ((0, 0, 50), end)]
    with pytest.raises(AssertionError, match=fault):
        replay(bay(box(1, (0, 0, 50)), box(2, (0, 0, 20))), [{"id": "1", "path": path, "moves": [{}]}])

"""A bay's planned repair time, in its full and its quick form, and the warnings about ways out."""

import pytest

from reachbay.core.access.removal import order
from reachbay.core.access.removal.plan import plan_removal
from reachbay.core.access.removal.survey import planned_repair, survey_removal
from reachbay.core.access.removal.warnings import way_out_problems
from reachbay.core.running import Stopped
from support.bays import bay, box, example
from support.removal import as_steps, cluttered_bay, replay

PLATE = {"id": "plate", "position": (0, 0, 0), "size": (100, 100, 1)}


def with_top_door(project):
    top = project.opening.changed(id="top", face="z_max")
    return project.changed(space=project.space.changed(openings=(project.opening, top)))


def stack():
    return bay(box(1, (0, 0, 0)), box(2, (0, 0, 10)), size=(10, 10, 20))


def test_the_times_are_weighted_by_failure_rate():
    repair = planned_repair(example())
    weighted = sum(c.failure_rate * repair.times[c.id] for c in example().components)
    assert repair.minutes == pytest.approx(weighted / sum(c.failure_rate for c in example().components))
    assert (round(repair.minutes, 1), repair.removals, repair.no_way_out) == (24.7, 1, ())
    assert repair == survey_removal(example()).repair


def test_one_component_with_no_way_out_leaves_the_bay_without_a_time():
    project = bay(box(1, (0, 0, 0), (30, 30, 30)), box(2, (50, 50, 0)), opening=((45, 45), (20, 20)))
    repair = planned_repair(project)
    assert (repair.minutes, repair.no_way_out, list(repair.times)) == (None, ("1",), ["2"])


def test_with_all_openings_each_component_takes_its_best():
    project = with_top_door(stack())
    through_one, through_all = (
        planned_repair(project),
        planned_repair(project.with_settings(all_openings=True)),
    )
    assert (through_one.removals, through_all.removals) == (
        1,
        0,
    ) and through_all.minutes < through_one.minutes
    assert [plan.opening for plan in through_all.plans.values()] == ["1", "top"]
    assert plan_removal(project.with_settings(all_openings=True), "2") == through_all.plans["2"]


@pytest.mark.parametrize("seed", [1, 5, 10, 13])
def test_quick_plans_are_valid_and_never_faster(seed, monkeypatch):
    monkeypatch.setattr(order, "_QUICK_SHARE", 0)
    project = cluttered_bay(seed, None, count=12)
    answers = [{"id": c.id, "removal_steps": 1 + 7 * n % 11} for n, c in enumerate(project.components)]
    project = project.changed(answers=answers).with_settings(approach="complete")
    quick, full = planned_repair(project, quick=True), planned_repair(project)
    assert quick.removals > full.removals and planned_repair(project, neat=False).times == full.times
    for key, minutes in quick.times.items():
        replay(project, as_steps(quick.plans[key]))
        assert minutes >= full.times[key]


@pytest.mark.parametrize("light", ["2", "3"])
def test_of_two_equal_counts_the_fewer_removal_steps_win(light):
    project = bay(box(1, (0, 0, 10)), box(2, (10, 0, 0)), box(3, (0, 0, 0)), size=(20, 10, 20))
    project = project.changed(answers=[{"id": light, "removal_steps": 1}]).with_settings(approach="complete")
    assert planned_repair(project).plans["1"].removed_first == (light,)


def test_it_stops_when_asked():
    with pytest.raises(Stopped):
        planned_repair(example(), lambda: True, quick=True)


def test_a_sound_or_unscorable_bay_has_no_warning():
    assert way_out_problems(example()) == way_out_problems(bay(box(1, (0, 0, 0)), box(2, (5, 5, 5)))) == []


def test_a_sealed_opening_is_named_with_its_keep_out_box():
    sealed, stuck = way_out_problems(bay(box(1, (0, 0, 50)), box(2, (50, 0, 50)), keep_outs=[PLATE]))
    assert (
        sealed.message.startswith("Opening 1 is sealed by the keep-out box plate") and sealed.opening == "1"
    )
    assert stuck.components == ("1", "2") and not (sealed.blocking or stuck.blocking)


def test_a_keep_out_box_that_lets_one_component_by_seals_nothing():
    plate = PLATE | {"size": (88, 100, 1)}
    [stuck] = way_out_problems(bay(box(1, (0, 0, 50)), box(2, (50, 0, 50), (20, 20, 20)), keep_outs=[plate]))
    assert stuck.message.startswith("2 Box 2 has no way out through opening 1.") and "plate" in stuck.message


def test_another_opening_is_pointed_out_or_counts():
    project = with_top_door(bay(box(1, (0, 0, 50), (30, 30, 30))))
    small = project.opening.changed(size=(20, 20))
    project = project.changed(space=project.space.changed(openings=(small, project.space.openings[1])))
    [stuck] = way_out_problems(project)
    assert stuck.message.endswith("It can come out through opening top.")
    assert not way_out_problems(project.with_settings(all_openings=True))

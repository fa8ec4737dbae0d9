"""The stored orientation, and what follows a component when it turns."""

import numpy as np
import pytest

from reachbay.core import InputError, load_example
from reachbay.core.model.component import assumed_summary
from reachbay.core.model.editing import edits
from reachbay.core.model.editing.modules import installed_parts
from reachbay.core.model.geometry import Pose, corners
from reachbay.core.model.mechanic import WorkFace
from reachbay.core.model.orientation import TURNS, UPRIGHT, in_words, matrix, quarter_turn

B777 = load_example()
MODULE = next(component for component in B777.components if component.parts)
PLAIN = next(component for component in B777.components if not component.parts).changed(size=(10, 20, 30.01))
BAY = edits.with_components(B777, [PLAIN])


def test_there_are_24_turns_each_with_its_words():
    assert len({in_words(turn) for turn in TURNS}) == 24
    assert in_words(quarter_turn(2, -1)) == "−90° about z"
    for axis in range(3):
        unit = np.roll(np.eye(3), -axis, axis=0)
        assert (matrix(quarter_turn(axis)) @ unit[1] == unit[2]).all()


def test_a_mirror_image_is_refused():
    with pytest.raises(InputError, match="must not mirror"):
        PLAIN.changed(orientation=("+y", "+x", "+z"))


def test_left_and_right_turns_differ_and_four_quarters_change_nothing():
    left, right = (PLAIN.turned(quarter_turn(0, quarters)) for quarters in (1, -1))
    assert left.size == right.size == (10, 30.01, 20)
    assert left.orientation != right.orientation
    assert left.turned(quarter_turn(0)).turned(quarter_turn(0)).turned(quarter_turn(0)) == PLAIN


@pytest.mark.parametrize("turn", TURNS)
def test_a_module_turns_as_a_rigid_body(turn):
    def offsets(module):
        return (sum(corners(installed_parts(module))) - sum(corners([module]))).T

    turned = MODULE.turned(turn)
    assert (offsets(turned) == matrix(turn) @ offsets(MODULE)).all()
    assert {part.orientation for part in turned.parts} == {turn}


def test_work_faces_turn_with_it():
    marked = PLAIN.changed(work_faces=[WorkFace(face="x_max", tool_room=(15, 4, 5))])
    assert marked.turned(quarter_turn(2)).work_faces == (WorkFace(face="y_max", tool_room=(4, 15, 5)),)


def test_a_new_size_is_reached_by_the_least_turn_and_undone_by_the_old_size():
    there = edits.with_poses(BAY, {PLAIN.id: Pose(position=(0, 0, 0), size=(20, 10, 30.01))})
    assert there.component(PLAIN.id).orientation == quarter_turn(2)
    assert edits.with_poses(there, {PLAIN.id: PLAIN.pose}).component(PLAIN.id).orientation == UPRIGHT


def test_a_mounted_component_stays_on_its_wall_and_a_locked_one_refuses():
    mounted = edits.with_components(BAY, [PLAIN.changed(mounted_on="z_min", position=(20, 20, 0))])
    assert edits.turn_components(mounted, [PLAIN.id], 0).component(PLAIN.id).position == (20, 15, 0)
    with pytest.raises(InputError, match="locked"):
        edits.turn_components(edits.with_components(BAY, [PLAIN.changed(locked=True)]), [PLAIN.id], 0)


def test_a_value_is_assumed_until_it_is_given():
    guessed = PLAIN.changed(assumed=("mass", "failure_rate"))
    assert assumed_summary([guessed]) == "Assumed until edited: mass, failure rate of 1 component."
    assert guessed.changed(mass=99).assumed == ("failure_rate",)
    confirmed = edits.update_components(
        edits.with_components(BAY, [guessed]), {PLAIN.id: {"mass": PLAIN.mass}}
    )
    assert confirmed.component(PLAIN.id).assumed == ("failure_rate",)


def test_a_module_follows_a_change_to_its_part():
    part = MODULE.parts[0]
    module = edits.update_components(B777, {part.id: {"mass": part.mass + 2, "failure_rate": 1e5}}).component(
        MODULE.id
    )
    assert (module.mass, module.failure_rate) == (pytest.approx(MODULE.mass + 2), 1e5)

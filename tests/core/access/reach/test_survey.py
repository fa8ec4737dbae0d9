"""Verdicts and poses: on the reference bay, at hand holes worked out by hand, and replayed on random bays."""

import hashlib
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from reachbay.core.access.reach.poses.contact import contacts, segment_distances
from reachbay.core.access.reach.survey import check_reach
from reachbay.core.access.removal.plan import plan_removal
from reachbay.core.errors import InputError
from reachbay.core.model.editing.edits import turn_components
from reachbay.core.model.geometry import WALLS
from reachbay.core.model.mechanic import WorkFace
from reachbay.core.present.reach.words import reach_sentences, why
from reachbay.core.present.reach.work import work_shapes
from reachbay.core.running import Stopped
from support.bays import bay, box, example, random_bay
from support.reach import SIZES, distance, reach_faults


@cache
def reference(mechanic):
    return check_reach(example(), mechanic)


def checked(project, mechanic="small", component="1", sizes=None):
    reach = check_reach(project, mechanic, components=[component])[component]
    assert not reach_faults(project, reach, sizes)
    return reach


def at_a_hole(width, depth, *others, **fields):
    """A square hole in the front, 100 cm up. The front of a 10 cm cube is ``depth`` behind its middle."""
    corner = 50 - width / 2
    cube = box(1, (45, depth, 45), **fields)
    return bay(
        cube,
        *others,
        size=(100, 150, 100),
        face="y_min",
        opening=((corner, corner), (width, width)),
        height=50,
    )


def dressed(project, **reach):
    return project.changed(reach=project.reach.changed(**reach))


@pytest.mark.parametrize("mechanic", SIZES)
def test_the_reference_bay(mechanic):
    reaches = reference(mechanic)
    assert all(
        reaches[key].verdict == "reached" for key in ("10001", "10002", "10003", "1", "7", "9", "10", "11")
    )
    assert reaches["8"].verdict == "after_removal", "every face has a neighbour within a hand's radius"
    assert {key for key, reach in reaches.items() if reach.people > 1} == {"9"}
    assert reaches["9"].people == 2 and reaches["9"].room_for_two
    assert not [fault for reach in reaches.values() for fault in reach_faults(example(), reach)]


def test_the_checker_finds_a_pose_that_is_moved_stretched_or_blocked():
    reach = reference("small")["8"]
    [found] = reach.faces
    x, y, z = found.pose.elbow
    for wrong, fault in (
        (replace(found, pose=found.pose._replace(elbow=(x, y, z - 0.1))), "length"),
        (replace(found, removed_first=()), "forearm in part"),
        (replace(found, platform=99), "in ground"),
        (replace(found, sees=False), "called blind"),
    ):
        assert fault in " ".join(reach_faults(example(), replace(reach, faces=(wrong,))))


def test_every_pose_on_random_bays_passes_the_checker():
    seen = Counter()
    for seed, face in enumerate([*WALLS, *WALLS]):
        project = random_bay(seed, 6, face, size=(70, 50, 60), largest=30, decimals=seed % 3)
        project = project.changed(components=[part.changed(mass=1) for part in project.components])
        *kept, duct, frame = project.components
        keep_outs = [{"id": part.id, "position": part.position, "size": part.size} for part in (duct, frame)]
        space = project.space.changed(keep_outs=keep_outs, working_height=40 + 35 * (seed % 5))
        project = project.changed(components=kept, connections=(), space=space)
        for reach in check_reach(project, ("small", "large")[seed // 6], seed=seed).values():
            assert not reach_faults(project, reach)
            assert (reach.pose is None) == (reach.verdict in ("none_found", "out_of_reach"))
            assert bool(reach.removed_first) == (reach.verdict == "after_removal")
            assert all(plan_removal(project, key).removable for key in reach.removed_first)
            seen.update([reach.verdict, face * bool(reach.pose), "platform" * bool(reach.platform)])
    assert seen.keys() >= {*WALLS, "reached", "after_removal", "out_of_reach", "platform"}


def test_distances_agree_with_the_checkers():
    rng = np.random.default_rng(0)
    start, end, low = rng.integers(-6, 7, (3, 3, 150)).astype(float)
    high = low + rng.integers(0, 6, (3, 150))
    found = contacts(start, end, np.zeros(150), low, high, np.eye(150, dtype=bool), 99)
    expected = [distance(start[:, k], end[:, k], (low[:, k], high[:, k])) for k in range(150)]
    assert np.maximum(found.gap, 0) == pytest.approx(expected, abs=1e-6)
    edge_end = np.vstack([high[0], low[1:]])
    expected = [distance(start[:, k], end[:, k], (low[:, k], edge_end[:, k])) for k in range(150)]
    assert segment_distances(start, end, low, edge_end) == pytest.approx(expected, abs=1e-6)


def test_within_and_beyond_arms_length():
    """At a 15 cm hole the small neck stays √(10.25² − 7.5²) = 6.99 cm outside.

    Shoulder and arm are 72.85 cm and the hand's radius 3.7, so no face deeper than 69.56 cm is reached.
    With the trunk flat against the wall, 10.25 cm out, one at 66.3 cm is.
    """
    assert checked(at_a_hole(15, 30)).verdict == "reached"
    assert checked(at_a_hole(15, 66)).pose
    beyond = checked(at_a_hole(15, 80))
    assert (beyond.verdict, beyond.pose, beyond.platform) == ("out_of_reach", None, None)
    assert beyond.worst.limit[:2] == ("arm_only", pytest.approx(80 - 69.56, abs=0.01))
    assert checked(at_a_hole(15, 80), "large").pose


def test_what_is_not_proven_is_only_none_found():
    project = at_a_hole(15, 69.4)
    reach = checked(project)
    assert reach.verdict == "none_found" and "the rim of the opening" in why(project, reach)


def test_a_hole_too_narrow_for_the_large_arm():
    """The large forearm is 10 cm thick and the upper arm 12.5; the small one's is 8.2."""
    assert checked(at_a_hole(9, 20)).pose
    assert checked(at_a_hole(9, 20), "large").worst.limit.cause == "opening"
    assert checked(at_a_hole(11, 30), "large").pose
    past_the_elbow = checked(at_a_hole(11, 50), "large")
    assert past_the_elbow.verdict == "out_of_reach"
    stand_off = (6.25**2 - 5.5**2) ** 0.5
    assert past_the_elbow.worst.limit[:2] == ("forearm_only", pytest.approx(50 - 5 - 35.5 + stand_off))
    assert checked(at_a_hole(13, 50), "large").pose


@pytest.mark.parametrize(("width", "depth"), [(10, 25), (12.5, 55)])
def test_the_standards_least_openings_pass_the_large_arm(width, depth):
    assert checked(at_a_hole(width, depth), "large").pose


def test_blind_round_a_corner():
    """The 16 cm hole, which no head passes, spans x = 42 to 58. The work is at x = 75, y = 25, facing left.

    The forearm gets to it from an elbow at (50, 25). A baffle from the wall at x = 60 to y = 15 hides it: the
    nearest line of sight, from the hole's far edge, passes x = 60 at y = 25 × 18 / 33 = 13.6.
    """
    project = at_a_hole(16, 20, work_faces=[{"face": "x_min"}])
    project = project.changed(components=[project.components[0].changed(position=(75, 20, 45))])
    assert checked(project).verdict == "reached"
    baffle = {"id": "baffle", "position": (60, 0, 0), "size": (1, 15, 100)}
    project = project.changed(space=project.space.changed(keep_outs=[baffle]))
    reach = checked(project)
    assert (reach.verdict, reach.sees) == ("blind", False) and "hidden by" in why(project, reach)


@pytest.mark.parametrize(
    ("clothing", "least", "padding"), [("gloved", 15, (0, 0, 2.5, 0)), ("arctic", 18, (4.5, 4.5, 4, 4.5))]
)
def test_clothing_needs_the_standards_wider_hole(clothing, least, padding):
    sizes = (*SIZES["large"][:6], *np.add(SIZES["large"][6:], padding))
    assert checked(dressed(at_a_hole(least + 0.5, 25), clothing=clothing), "large", sizes=sizes).pose
    assert checked(dressed(at_a_hole(least - 0.1, 25), clothing=clothing), "large").verdict == "out_of_reach"


def test_a_further_mechanic_has_the_given_sizes():
    project = dressed(at_a_hole(15, 100), mechanics=[{"name": "Kim", "upper_arm": 50, "forearm": 50}])
    assert checked(project, "large").verdict == "out_of_reach"
    assert checked(project, "Kim", sizes=(98.5, 56.1, 22.35, 50, 50, *SIZES["large"][5:])).pose
    with pytest.raises(InputError, match="small, large, Kim"):
        check_reach(project, "kim")
    with pytest.raises(InputError, match="built-in"):
        dressed(project, mechanics=[{"name": "small"}])


def behind_a_screen(*others, **fields):
    screen = box("screen", (0, 10, 0), (60, 5, 60))
    return bay(box(1, (25, 30, 25), **fields), screen, *others, size=(60, 60, 60), face="y_min", height=70)


def test_what_is_in_the_way_comes_out_first_with_its_own_blockers():
    assert checked(behind_a_screen()).removed_first == ("screen",)
    project = behind_a_screen(box("pin", (0, 2, 0), (4, 4, 4)))
    reach = checked(project)
    assert (reach.verdict, reach.removed_first, reach.sees) == ("after_removal", ("pin", "screen"), True)


def test_what_cannot_come_out_is_not_taken_out():
    project = behind_a_screen()
    hole = project.opening.changed(position=(10, 10), size=(40, 40))
    project = project.changed(space=project.space.changed(openings=[hole]))
    reach = checked(project)
    assert (reach.verdict, reach.removed_first) == ("none_found", ())


def test_a_platform_helps_at_a_high_bay():
    """The small grip gets 77.4 + √(46.8² + 16.75²) + 56.1 = 183.2 cm high; the underside is at 220."""
    project = bay(box(1, (45, 45, 20)), height=200)
    reach = checked(project)
    assert (reach.verdict, reach.platform) == ("out_of_reach", 40)
    assert reach.worst.limit.short_by == pytest.approx(220 - 3.7 - 183.2, abs=0.01)
    assert "at least 33 cm short. From a platform 40 cm high" in reach_sentences(project, [reach])[0]


def test_each_named_face_needs_a_pose_and_its_tool_room():
    def named(*faces, others=()):
        return bay(box(1, (0, 20, 45), work_faces=faces), *others, face="y_min", height=70)

    both = checked(named({"face": "y_min"}, {"face": "x_max"}))
    assert both.verdict == "reached" and [face.face for face in both.faces] == ["y_min", "x_max"]
    on_the_wall = checked(named({"face": "y_min"}, {"face": "x_min"}))
    assert (on_the_wall.verdict, on_the_wall.worst.limit.cause) == ("out_of_reach", "hand_room")
    neighbour = [box(2, (40, 20, 45))]
    assert checked(named({"face": "x_max", "tool_room": (30, 8, 8)}, others=neighbour)).verdict == "reached"
    assert checked(named({"face": "x_max", "tool_room": (30.01, 8, 8)}, others=neighbour)).removed_first == (
        "2",
    )
    assert checked(named({"face": "y_min", "tool_room": (12, 5, 5)})).worst.limit.cause == "tool_room"


def test_a_face_on_the_floor_names_the_floor_and_not_the_ground_beneath():
    project = bay(box(1, (45, 45, 0), work_faces=[{"face": "z_min"}]), face="z_max", height=0)
    assert why(project, checked(project)).endswith("because of the floor (z min).")


def test_work_faces_turn_with_the_component():
    project = bay(box(1, (40, 40, 40), work_faces=[{"face": "x_max", "tool_room": (30, 8, 6)}]))
    for quarters, face in ((1, "y_max"), (-1, "y_min")):
        [turned] = turn_components(project, ["1"], 2, quarters).components
        assert turned.work_faces == (WorkFace(face=face, tool_room=(8, 30, 6)),)
    with pytest.raises(InputError, match="repeated face"):
        box(1, (0, 0, 0), work_faces=[{"face": "x_max"}] * 2)


def test_each_component_takes_its_best_opening_if_all_count():
    project = at_a_hole(15, 120)
    door = {"id": "back", "face": "y_max", "position": (20, 20), "size": (60, 60)}
    project = project.changed(space=project.space.changed(openings=[project.opening, door]))
    assert checked(project).verdict == "out_of_reach"
    assert checked(project.with_settings(all_openings=True)).opening == "back"


def test_a_seed_gives_the_same_digits_alone_as_in_the_bay_and_on_every_machine():
    assert checked(example(), "large", "10") == reference("large")["10"]
    assert (
        check_reach(example(), "large", components=["10"], seed=1)["10"].pose != reference("large")["10"].pose
    )
    poses = repr([reference(mechanic)[key].pose for mechanic in SIZES for key in ("10001", "9", "10")])
    assert hashlib.sha256(poses.encode()).hexdigest()[:12] == "920b62236e37"


def test_it_stops_when_asked():
    with pytest.raises(Stopped):
        check_reach(example(), stop=lambda: True)


def test_a_work_face_is_drawn_flat_and_its_tool_room_in_front_of_it():
    part = box(1, (10, 20, 30), work_faces=[{"face": "x_max"}, {"face": "z_min", "tool_room": (4, 6, 25)}])
    corners = [(shape.start, shape.end) for shape in work_shapes(part)]
    assert corners == [((20, 20, 30), (20, 30, 40)), ((13, 22, 5), (17, 28, 30))]

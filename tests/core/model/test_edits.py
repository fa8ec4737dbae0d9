import pytest

from reachbay.core.access.assessment import assess
from reachbay.core.errors import InputError
from reachbay.core.files.examples import load_example
from reachbay.core.model.answers import Answers
from reachbay.core.model.editing import edits, layout_edits, modules, space_edits, type_edits
from reachbay.core.model.editing.placement import free_spots
from reachbay.core.model.geometry import Pose
from reachbay.core.model.numbers import parse_number
from reachbay.core.model.problems import find_problems
from support.bays import bay, box, example


def links(project):
    return {frozenset(pair) for pair in project.connections}


def messages(project):
    return " ".join(problem.message for problem in find_problems(project))


@pytest.mark.parametrize("name", ["b777", "b777-condensed"])
def test_the_built_in_examples_carry_their_parts_and_score_as_published(name):
    built_in, published = load_example(name), example(name)
    assert [(len(c.parts), c.housing_mass) for c in built_in.components[:3]] == [(5, 5), (4, 5), (4, 5)]
    assert [component.changed(parts=()) for component in built_in.components] == list(published.components)
    assert assess(built_in).procedure3 == assess(published).procedure3
    for module in built_in.components[:3]:
        assert not find_problems(modules.dissolve(built_in, module.id))


def test_a_module_takes_its_values_from_its_parts():
    light = box(1, (10, 10, 10), mass=1.1, failure_rate=40, system="pneumatic", allowed_movement=(5, 20, 20))
    heavy = box(2, (25, 10, 15), mass=2.2, type="filter", allowed_movement=(20, 20, 0))
    project = modules.group(
        bay(light, heavy, box(3, (60, 60, 60)), connections=[("1", "2"), ("2", "3")]), ["1", "2"], 6.7, 3
    )
    module = project.component("10001")
    assert (module.position, module.size, module.mass, module.failure_rate) == (
        (10, 10, 10),
        (25, 10, 15),
        10,
        40,
    )
    assert (module.system, module.allowed_movement, project.kj1_values()[-1]) == ("hydraulic", (5, 20, 0), 4)
    assert links(project) == {frozenset({"10001", "3"})}


@pytest.mark.parametrize("order", [("10004", "10005"), ("10005", "10004")])
def test_dissolving_brings_back_the_parts_and_their_connections(order):
    project = modules.group(modules.group(example(), ["7", "8"], 1, 2), ["9", "10", "11"], 1, 2)
    for key in order:
        project = modules.dissolve(project, key)
    assert set(project.components) == set(example().components)
    assert links(project) == links(example())


def test_a_module_moves_as_one_and_its_parts_turn_with_it():
    project = modules.group(
        bay(box(1, (0, 0, 0), (10, 5, 5)), box(2, (20, 0, 0), (10, 10, 5))), ["1", "2"], 0, 1
    )
    turned = edits.with_poses(project, {"10001": Pose(position=(50, 50, 50), size=(10, 30, 5))})
    parts = modules.dissolve(turned, "10001").components
    assert [(part.position, part.size) for part in parts] == [
        ((55, 50, 50), (5, 10, 5)),
        ((50, 70, 50), (10, 10, 5)),
    ]


def test_deleting_takes_connections_rules_and_answers_along():
    project = edits.update_components(example(), {"10": {"moves_with": "9"}}).changed(
        separations=[{"first": "9", "second": "12", "distance": 1}], answers=[Answers(id="9")]
    )
    project = edits.delete_components(project, ["9"])
    assert len(project.connections) == 4
    assert (project.separations, project.answers, project.component("10").moves_with) == ((), (), None)


def test_a_new_id_takes_connections_and_answers_along():
    project = edits.update_components(example().changed(answers=[Answers(id="9")]), {"9": {"id": "tank"}})
    assert set(project.connected_to("tank")) == {"10002", "8", "10", "11", "12"}
    assert [answers.id for answers in project.answers] == ["tank"]
    with pytest.raises(InputError, match="already has the id '12'"):
        edits.update_components(project, {"tank": {"id": "12"}})


def test_new_and_duplicated_components_land_on_free_spots():
    project = edits.duplicate_components(space_edits.add_keep_out(load_example()), ["10001", "10002"])
    for _ in range(20):
        project = edits.new_component(project)
    assert len(project.components) == 32
    assert not find_problems(project)


def test_a_space_is_filled_to_the_last_spot():
    spots = free_spots((20, 20, 20), [], [(10, 10, 10)] * 9)
    assert spots.count(None) == 1
    assert len(set(spots)) == 9


@pytest.mark.parametrize(
    ("rule", "typed", "complaint"),
    [
        ({"locked": True}, (1, 0, 0), "is locked, but is not where it was locked"),
        ({"moves_with": "2"}, (1, 0, 0), "must move together"),
        ({"mounted_on": "z_min"}, (0, 0, 0.01), "0.01 cm off the floor"),
        (
            {"home": {"position": (0, 0, 0), "size": (10, 10, 10)}},
            (0, 20.5, 0),
            "20.5 cm from its home along y",
        ),
    ],
)
def test_a_rule_broken_by_hand_is_a_problem_but_the_bay_is_still_scored(rule, typed, complaint):
    project = edits.update_components(bay(box(1, (0, 0, 0)), box(2, (50, 50, 50))), {"1": rule})
    assert not find_problems(project)
    broken = edits.update_components(project, {"1": {"position": typed}})
    assert complaint in messages(broken)
    assert assess(broken).score > 0


def test_keep_out_boxes_and_least_distances_allow_their_exact_limit():
    duct = {"id": "1", "name": "Duct", "position": (0, 10.3, 0), "size": (5, 5, 5)}
    apart = [{"first": "1", "second": "2", "distance": 9.9}]
    project = bay(box(1, (0.1, 0.3, 0)), box(2, (20, 0, 0)), keep_outs=[duct], separations=apart)
    assert not find_problems(project)
    assert "keep-out box 1 Duct" in messages(edits.move_components(project, ["1"], (0, 0.01, 0)))
    assert "9.89 cm apart, but must keep 9.9 cm" in messages(
        edits.move_components(project, ["1"], (0.01, 0, 0))
    )


def test_tied_components_move_together_and_a_lock_holds_them_all():
    project = edits.update_components(
        bay(box(1, (0, 0, 0)), box(2, (50, 50, 50))), {"1": {"moves_with": "2"}}
    )
    assert edits.move_components(project, ["2"], (3, 0, 0)).component("1").position == (3, 0, 0)
    with pytest.raises(InputError, match="1 Box 1 is locked"):
        edits.move_components(edits.update_components(project, {"1": {"locked": True}}), ["2"], (3, 0, 0))


def test_a_renamed_type_takes_its_components_along_and_a_used_one_stays():
    project = edits.update_components(type_edits.add_type(example()), {"9": {"type": "type_1"}})
    project = type_edits.update_type(
        layout_edits.save_layout(project, "A"), "type_1", {"name": "tank", "kj1": 7}
    )
    assert (project.component("9").type, project.layout("A").component("9").type) == ("tank", "tank")
    assert project.kj1_values()[6] == 7
    with pytest.raises(InputError, match="is the type of 9 Reservoir"):
        type_edits.delete_types(project, ["tank"])


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("0,5", 0.5),
        ("0.5", 0.5),
        (",5", 0.5),
        (" −1,25 ", -1.25),
        ("0,113", 0.113),
        ("1,2e-3", 0.0012),
        ("1.500", 1.5),
    ],
)
def test_numbers_are_read_with_either_decimal_sign(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["1,500", "1.500,5", "1 500", "1_0", "nan", "inf", "1e999", "", "5 cm"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(InputError):
        parse_number(text)

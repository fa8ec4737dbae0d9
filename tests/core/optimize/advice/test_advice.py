"""Suggestions and the heat map, held against the scorer itself."""

from itertools import product

import numpy as np
import pytest

from reachbay.core.access.assessment import system_score
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.errors import InputError
from reachbay.core.model.editing.edits import move_components, update_components
from reachbay.core.model.problems import blocking_problems, find_problems
from reachbay.core.optimize.advice.heat_map import heat_map
from reachbay.core.optimize.advice.suggestions import suggest
from reachbay.core.present.optimize.advice import advice_table, best_change, change_words
from support.bays import bay, box, example, random_bay


def moves(project):
    return {each.components: each for each in suggest(project, timed=0).suggestions if each.kind == "move"}


@pytest.mark.parametrize("method", ["ortmann", "procedure3"])
@pytest.mark.parametrize("seed", range(4))
def test_each_suggestion_gives_exactly_its_promised_gain(seed, method):
    project = (random_bay(seed, 8, decimals=2) if seed else example()).with_settings(method=method)
    advice = suggest(project, timed=0)
    gains = [row[0] for row in advice_table(advice).rows]
    by_score = gains[sum(each.frees > 0 for each in advice.suggestions) :]
    assert by_score and min(by_score) > 0 and (np.diff(by_score) < 1e-8).all()
    for suggestion, gain in zip(advice.suggestions, gains, strict=True):
        assert system_score(suggestion.project) - system_score(project) == gain
        assert not find_problems(suggestion.project)


def test_a_move_is_the_best_within_the_allowed_movement():
    project = update_components(example(), {"1": {"allowed_movement": (6, 7, 0)}})
    moved = (move_components(project, ["1"], (x, y, 0)) for x, y in product(range(-6, 7), range(-7, 8)))
    best = max(system_score(each) for each in moved if not blocking_problems(each))
    assert moves(project)["1",].score == pytest.approx(best)


def test_moves_keep_every_rule():
    changes = {
        "10001": {"locked": True},
        "10002": {"mounted_on": "y_min"},
        "8": {"moves_with": "7"},
        "9": {"home": {"position": (100, 20, 25), "size": (37, 37, 37)}},
    }
    project = update_components(example(), changes)
    duct = {"id": "duct", "position": (0, 20, 30), "size": (40, 28, 50)}
    project = project.changed(
        space=project.space.changed(keep_outs=[duct]),
        separations=[{"first": "7", "second": "10002", "distance": 28}],
        optimizer={"movement": 100, "rotate": True},
    )
    assert not find_problems(project)
    found = moves(project)
    assert ("7", "8") in found and ("10001",) not in found
    for (key, *_), suggestion in found.items():
        assert not find_problems(suggestion.project)
        shift = np.subtract(suggestion.project.component(key).position, project.component(key).position)
        assert abs(shift).max() <= 20


def test_moves_keep_components_on_their_walls_if_asked():
    project = bay(box(1, (0, 40, 40)))
    assert moves(project)["1",].project.components[0].position[0] > 0
    kept = moves(project.changed(optimizer={"keep_mounted": True}))
    assert kept["1",].project.components[0].position[0] == 0


def test_a_rule_that_is_already_broken_does_not_stop_the_advice():
    project = update_components(example(), {"9": {"mounted_on": "x_min"}})
    found = moves(project)
    assert found and all(find_problems(each.project) == find_problems(project) for each in found.values())


def test_the_working_height_changes_as_little_as_gives_the_best_posture():
    project = bay(box(1, (40, 40, 40)), face="z_max", height=60.5)
    [text] = [
        change_words(project, each) for each in suggest(project, timed=0).suggestions if each.kind == "height"
    ]
    assert text == "Lower the working height from 60.5 to 44 cm"


def test_the_opening_is_shifted_over_a_locked_component():
    project = bay(box(1, (70, 70, 40), locked=True), opening=((0, 0), (30, 30)))
    best = {each.kind: each for each in reversed(suggest(project, timed=0).suggestions)}
    assert best.keys() == {"shift", "widen"}
    assert all(50 <= at <= 70 for at in best["shift"].project.opening.position)


def test_each_gain_has_its_cost_beside_it():
    advice, now = suggest(example()), planned_repair(example())
    table = advice_table(advice)
    for suggestion, row in zip(advice.suggestions, table.rows, strict=True):
        after = planned_repair(suggestion.project)
        assert row[1:3] == (after.minutes - now.minutes, after.removals - now.removals)
    slower = {place for place, row in enumerate(table.rows) if row[1] > 1e-9}
    assert slower and slower == {
        row for (row, column), mark in table.marks.items() if (column, mark) == (1, "bad")
    }
    assert "the planned repair time" in best_change(advice)


def test_another_opening_is_offered_when_that_is_the_best_move():
    project = bay(
        box(1, (10, 10, 80), locked=True), box(2, (80, 80, 80), locked=True), opening=((0, 0), (8, 8))
    )
    top = project.opening.changed(id="top", face="z_max", size=(100, 100))
    project = project.changed(space=project.space.changed(openings=(project.opening, top)))
    advice = suggest(project)
    assert best_change(advice).startswith(
        "Work through opening top in the top (z max) instead. That gives 2 more"
    )
    assert advice_table(advice).rows[0][1] == "frees 1 and 2"
    assert not {"other_opening", "all_openings"} & {
        each.kind for each in suggest(project.with_settings(all_openings=True)).suggestions
    }


def test_a_way_out_comes_before_any_gain_and_a_sealed_opening_is_left_alone():
    deck = {"id": "deck", "position": (0, 0, 0), "size": (100, 100, 1)}
    project = bay(box(1, (40, 40, 10)), opening=((35, 35), (20, 20)), keep_outs=[deck])
    top = project.opening.changed(id="top", face="z_max", position=(0, 0), size=(12, 12))
    project = project.changed(space=project.space.changed(openings=(project.opening, top)))
    advice = suggest(project)
    assert advice.suggestions[0].repair.minutes is not None
    assert not {"widen", "shift"} & {each.kind for each in advice.suggestions}
    assert any(each.frees and each.score < advice.score for each in advice.suggestions)


def test_a_stopped_search_keeps_what_it_has():
    seen = []
    advice = suggest(example(), lambda: len(seen) > 3, seen.append)
    assert not advice.complete and any(each.kind == "move" for each in advice.suggestions)


@pytest.mark.parametrize(
    ("method", "axes"), [("ortmann", (0, 1)), ("ortmann", (1, 2)), ("procedure3", (0, 2))]
)
def test_the_heat_map_is_the_score_at_each_position(method, axes):
    project = update_components(example(), {"8": {"moves_with": "7"}}).with_settings(method=method)
    grid, each = heat_map(project, "8", axes), project.component("8")
    assert np.isnan(grid.values).any() or axes == (1, 2)
    for i, j in np.random.default_rng(0).integers(0, grid.values.shape, (60, 2)):
        shift = np.zeros(3)
        shift[list(axes)] = grid.first[i], grid.second[j]
        shift[list(axes)] -= (np.add(each.position, np.divide(each.size, 2)))[list(axes)]
        moved = move_components(project, ["8"], shift)
        expected = np.nan if blocking_problems(moved) else system_score(moved)
        assert grid.values[i, j] == pytest.approx(expected, nan_ok=True)


def test_a_locked_component_that_fills_the_bay_has_a_map_of_one_cell():
    project = bay(box(1, (0, 0, 0), (100, 100, 100), locked=True))
    assert heat_map(project, "1", (0, 1)).values.tolist() == [[pytest.approx(system_score(project))]]


def test_an_overlapping_layout_is_refused():
    with pytest.raises(InputError, match="overlaps"):
        suggest(bay(box(1, (0, 0, 0)), box(2, (5, 5, 5))))

"""Placing and sizing the opening."""

from itertools import product

import pytest

from reachbay.core.access.assessment import system_score
from reachbay.core.access.removal.survey import survey_removal
from reachbay.core.model.geometry import WALLS, ticks
from reachbay.core.optimize.openings.placing import best_placed, wall_size, with_opening
from reachbay.core.optimize.openings.study import study_opening
from reachbay.core.present.optimize.opening_study import smallest_words, study_chart
from support.bays import bay, box, example, random_bay
from support.removal import as_steps, replay


@pytest.mark.parametrize("method", ["ortmann", "procedure3"])
@pytest.mark.parametrize("face", WALLS)
def test_no_whole_centimetre_scores_better_than_the_best_place(face, method):
    project = random_bay(list(WALLS).index(face), 7, face, size=(30, 28, 29), largest=14, decimals=1)
    project = project.changed(space=project.space.changed(working_height=130))
    project = project.with_settings(method=method, failure_rate_weighting=True)
    size = wall_size(project) - (1100, 1200)
    best = best_placed(project, size)
    scores = [
        system_score(with_opening(project, best.changed(position=at))) for at in product(range(12), range(13))
    ]
    assert system_score(with_opening(project, best)) >= max(scores) - 1e-9


def test_a_widened_opening_takes_in_the_present_one():
    opening = best_placed(example(), ticks((125, 40)), around_present=True)
    assert 10 <= opening.position[0] <= 15 and opening.position[1] == 10


def assert_all_come_out(project, opening):
    changed = with_opening(project, opening)
    for plan in survey_removal(changed).plans["1"].values():
        assert plan.removable
        replay(changed, as_steps(plan))


def test_the_reservoir_sets_the_smallest_opening_of_the_reference_bay():
    study = study_opening(example())
    assert (study.smallest.opening.size, study.smallest.proven) == ((37, 37), True)
    assert_all_come_out(example(), study.smallest.opening)
    table = study_chart(study).table
    present = [column.label for column in table.columns].index("Present")
    assert "The mechanics need" in smallest_words(study) and study.needs.needed.size > (37, 37)
    assert "structural cost" in table.notes[0]
    assert [row[0] for row in table.rows] == sorted(row[0] for row in table.rows)
    assert [(row[0], row[2]) for row in table.rows if row[present] is not None] == [(0.48, 0)]
    for studied in study.openings[::9]:
        assert studied.score == system_score(with_opening(example(), studied.opening))


def test_a_component_with_no_room_to_turn_needs_its_own_footprint():
    project = bay(box(1, (0, 0, 0), (40, 20, 10)), size=(41, 21, 11), face="z_max")
    study = study_opening(project)
    assert (study.smallest.opening.size, study.smallest.proven) == ((40, 20), False)
    assert "the smallest found; nothing under 0.02 m² can do" in smallest_words(study)
    assert_all_come_out(project, study.smallest.opening)


def test_the_margin_widens_the_smallest_opening():
    study = study_opening(bay(box(1, (40, 40, 40))).with_settings(handling_margin=1.5))
    assert study.smallest.opening.size == (13, 13)


def test_a_wall_that_nothing_can_reach_has_no_smallest_opening():
    deck = {"id": "deck", "position": (0, 0, 20), "size": (100, 100, 1)}
    study = study_opening(bay(box(1, (40, 40, 40)), keep_outs=[deck]))
    assert study.smallest.opening is None
    assert smallest_words(study) == "Even with the whole wall open, no way out was found for 1 Box 1."

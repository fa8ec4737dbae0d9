"""The table for the whole bay."""

import pytest

from reachbay.core.access.removal.survey import survey_removal
from reachbay.core.present.removal.survey import survey_table
from support.bays import bay, box, example
from support.removal import as_steps, replay


def by_id(table):
    labels = [column.label for column in table.columns]
    return {row[0]: dict(zip(labels, row, strict=True)) for row in table.rows}


def test_the_reference_bay_beside_the_published_rule():
    rows = by_id(survey_table(survey_removal(example())))
    counts = [(rows[key]["Planned"], rows[key]["Published"]) for key in ("9", "10003", "12")]
    assert counts == [(0, 1), (0, 2), (1, 9)]
    assert rows["10"]["MCT, planned"] == rows["10"]["MCT, published"]
    # With one blocker, A5 rises from 0 to 2, and 8 steps in place of 40 score 2 on seven questions.
    saved = 10 ** -(0.02512 * 2 + 0.01093 * 7 * 2)
    assert rows["12"]["MCT, planned"] == pytest.approx(rows["12"]["MCT, published"] * saved)


@pytest.mark.parametrize("name", ["b777-condensed", "synthetic-30", "synthetic-100"])
def test_every_plan_of_the_examples_replays(name):
    for plan in survey_removal(example(name)).plans["1"].values():
        assert plan.verdict == "proven_least"
        replay(example(name), as_steps(plan))


def test_each_component_gets_its_best_opening():
    project = bay(box(1, (0, 0, 0)), box(2, (0, 0, 10)), size=(10, 10, 20))
    top = project.opening.changed(id="top", face="z_max")
    project = project.changed(space=project.space.changed(openings=(project.opening, top)))
    rows = by_id(survey_table(survey_removal(project)))
    assert [(row["Planned"], row["Best opening"]) for row in rows.values()] == [(0, "1"), (1, "top")]


def test_a_component_with_no_way_out_has_no_time():
    table = survey_table(survey_removal(bay(box(1, (0, 0, 0)), opening=((0, 0), (5, 5)))))
    row = by_id(table)["1"]
    assert (row["Certainty"], row["MCT, planned"], row["Best opening"]) == ("impossible", None, "none")

import pytest

from reachbay.core.access.assessment import assess
from reachbay.core.model.editing.edits import delete_components, move_components
from reachbay.core.present.access.comparison import changes_by_component, changes_by_criterion
from reachbay.core.present.access.explain import explain
from reachbay.core.present.access.openings import opening_table
from support.bays import bay, box, example, random_bay


def reasons(project, key):
    return {reason.key: reason for reason in explain(assess(project), key)}


def test_clearance_names_the_neighbour_and_what_the_next_score_needs():
    reason = reasons(example(), "10")["clearance"]
    assert (reason.measure, reason.band, reason.needs) == (
        "1 cm, to 10003 ACMP filter module and 9 Reservoir",
        "under 6 cm",
        "6 cm scores 3",
    )
    assert reason.marked == ("10003", "9")


def test_the_corridor_runs_from_the_component_over_the_opening_to_the_wall():
    reason = reasons(example(), "10003")["packaging"]
    assert [(shape.start, shape.end) for shape in reason.shapes] == [((115, 15, 0), (150, 45, 40))]
    assert (reason.marked, reason.band, reason.needs) == (("9", "10"), "2 blockers", "1 blocker scores 9")


def test_posture_is_put_into_words():
    assert reasons(example(), "12")["posture"].measure.startswith("REBA 8, high risk: reaching up")


def test_a_measure_is_never_rounded_into_another_band():
    project = bay(box(1, (0, 0, 0), (100, 100, 10)), opening=((0, 0), (99.99, 100)))
    assert reasons(project, "1")["visual"].measure == "99.99 %"


@pytest.mark.parametrize("method", ["ortmann", "procedure3"])
@pytest.mark.parametrize("seed", range(8))
def test_reasons_carry_the_scorers_scores_and_advise_only_below_the_best(method, seed):
    assessment = assess(random_bay(seed, decimals=2).with_settings(method=method))
    for key, score in getattr(assessment, method).components.items():
        found = explain(assessment, key)
        assert {reason.key: reason.score for reason in found} == score.scores
        # No mass gives full marks for strength.
        assert all(bool(r.needs) == (r.score < (3 if r.key == "C1" else r.scale[1])) for r in found)


def test_the_best_opening_is_named_for_each_component():
    project = bay(box(1, (20, 20, 50)), box(2, (20, 20, 10))).with_settings(method="procedure3")
    top = project.opening.changed(id="lid", face="z_max")
    project = project.changed(space=project.space.changed(openings=[project.opening, top]))
    assert [row[2] for row in opening_table(assess(project)).all_rows] == ["lid", "1", "1, lid"]


def test_two_layouts_are_matched_by_id():
    after = delete_components(move_components(example(), ["10002"], (5, 20, 0)), ["7"])
    rows = {row[0]: row for row in changes_by_component(example(), after).rows}
    assert rows["10002"][5:8] == (5, 20, 0)
    assert (rows["7"][3], rows["7"][-1]) == (None, "removed")
    total = changes_by_criterion(example(), after).rows[0]
    assert total[3] == pytest.approx(assess(after).ortmann.total - assess(example()).ortmann.total)


def test_a_layout_that_cannot_be_scored_compares_with_empty_cells():
    overlapping = move_components(example(), ["10"], (-10, 0, 0))
    assert changes_by_criterion(overlapping, example()).rows[0][1:] == (
        None,
        pytest.approx(6.68, abs=0.005),
        None,
    )

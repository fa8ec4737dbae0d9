import pytest

from reachbay.core.access.assessment import assess
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.files.examples import load_example
from reachbay.core.model.editing.edits import delete_components, move_components, update_components
from reachbay.core.model.editing.space_edits import update_opening
from reachbay.core.present.access.comparison import comparison_charts, gain_sentence
from reachbay.core.present.access.findings import verdict, worst_findings
from reachbay.core.present.access.tables import procedure3_table
from reachbay.core.present.access.yardsticks import yardstick_sentence

BAY = load_example("b777")


def test_the_verdict_weights_the_times_and_sets_the_planner_s_beside_them():
    text = " ".join(verdict(assess(BAY), planned_repair(BAY)))
    for figure in ("6.68 of 10", "71.73 %", "32.9 min", "52.5 min", "24.7 min"):
        assert figure in text


@pytest.mark.parametrize(("percent", "word"), [(20, "below"), (50, "between"), (71.73, "above")])
def test_a_percentage_is_placed_among_the_yardsticks(percent, word):
    assert f" {word} " in yardstick_sentence(percent)


def test_the_worst_findings_are_the_pump_and_then_the_criteria_that_cost_most():
    """Occupied volume scores 4, so 6 points of one in 3 criteria of one in 3 checklists: 6 / 9.

    Clearance scores 1 everywhere, and its checklist has 5 criteria: 9 / 15.
    """
    pump, volume, clearance = (finding.text for finding in worst_findings(assess(BAY), 3))
    assert pump.startswith("12 AC motor pump takes 45 % of all repair time") and "46.3 min" in pump
    assert volume.startswith("The score loses 0.67 points on occupied volume")
    assert clearance.startswith("The score loses 0.60 points on clearance. All 10 components score 1")


@pytest.mark.parametrize(("method", "full"), [("ortmann", 10), ("procedure3", 100)])
def test_the_costs_of_all_criteria_add_up_to_what_the_score_lacks(method, full):
    assessment = assess(BAY.with_settings(method=method, weights=(1, 2, 5), failure_rate_weighting=True))
    texts = [finding.text for finding in worst_findings(assessment, 99) if " loses " in finding.text]
    costs = [float(text.split(" loses ")[1].split()[0]) for text in texts]
    assert sum(costs) == pytest.approx(full - assessment.score, abs=0.04)


def test_what_does_not_pass_the_opening_comes_first():
    first = worst_findings(assess(update_opening(BAY, "1", {"size": (25, 25)})))[0]
    assert first.tone == "bad" and "9" in first.components and "11" not in first.components


@pytest.mark.parametrize(("allowed", "word"), [(20, "exceeded"), (60, "met")])
def test_the_system_row_agrees_with_rows_that_all_say_the_same(allowed, word):
    table = procedure3_table(assess(BAY.with_settings(mttr_source="given", given_mttr=allowed)))
    place = [column.label for column in table.columns].index("Allocation")
    assert {row[place] for row in table.all_rows} == {word}
    assert table.totals[place - 2 : place] == pytest.approx((32.9, allowed), abs=0.05)


def test_bars_give_the_gain_in_per_cent():
    after = move_components(BAY, ["10002"], (5, 20, 0))
    by_component, by_criterion = comparison_charts(BAY, after)
    _, old, new, gain = by_component.table.rows[1]
    assert (round(old, 2), gain) == (6.39, pytest.approx(100 * (new / old - 1))) and gain > 10
    assert len(by_criterion.table.rows) == 14
    assert gain_sentence(BAY, after).endswith("a gain of 2.9 %.")
    assert gain_sentence(after, BAY).endswith("a loss of 2.8 %.")


def test_a_layout_that_cannot_be_scored_has_no_bars_and_is_named():
    broken = update_components(BAY, {"9": {"position": (500, 0, 0)}})
    chart = comparison_charts(BAY, broken, ("Old", "New"))[0]
    assert chart.table.rows[0][2:] == (None, None) and chart.table.notes == ["“New” cannot be scored."]


def test_a_gain_from_leaving_a_component_out_says_so():
    fewer = delete_components(BAY, ["12"])
    assert gain_sentence(BAY, fewer).endswith("the same components: 12 AC motor pump removed.")
    assert "12 AC motor pump added" in comparison_charts(fewer, BAY)[0].table.notes[0]


def test_a_component_that_fails_often_but_is_quick_to_replace_is_no_finding():
    findings = worst_findings(assess(update_components(BAY, {"11": {"failure_rate": 1e5}})))
    assert not [finding for finding in findings if "all repair time" in finding.text]

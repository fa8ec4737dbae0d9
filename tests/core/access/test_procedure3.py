import math
import statistics

import pytest

from reachbay.core.access.assessment import assess
from reachbay.core.errors import InputError
from reachbay.core.model.answers import Answers
from reachbay.core.present.access.tables import incomplete_note
from support.answers import PUBLISHED_SUMS
from support.bays import bay, box, example


@pytest.mark.parametrize(
    ("crew", "mass", "b3_b6_c1_c2"),
    [
        ("male", 7.99, (4, 4, 3, 4)),
        ("male", 8, (4, 4, 3, 3)),
        ("male", 23, (4, 4, 3, 1)),
        ("male", 30, (4, 4, 2, 1)),
        ("male", 30.01, (4, 2, 2, 1)),
        ("male", 40, (4, 2, 0, 0)),
        ("male", 60, (4, 2, 0, 0)),
        ("male", 60.01, (0, 0, 0, 0)),
        ("mixed", 40, (4, 2, 0, 0)),
        ("mixed", 40.01, (0, 0, 0, 0)),
        ("female", 4, (4, 4, 3, 3)),
        ("female", 10, (4, 4, 3, 2)),
        ("female", 15, (4, 2, 2, 1)),
        ("female", 20, (4, 2, 2, 0)),
        ("female", 25, (0, 0, 0, 0)),
    ],
)
def test_what_each_crew_can_lift(crew, mass, b3_b6_c1_c2):
    scores = (
        assess(bay(box(1, (0, 0, 0), mass=mass)).with_settings(crew=crew)).procedure3.components["1"].scores
    )
    assert tuple(scores[key] for key in ("B3", "B6", "C1", "C2")) == b3_b6_c1_c2


def test_a_lone_component_that_must_turn_scores_nothing_for_packaging():
    project = bay(box(1, (0, 0, 0), (50, 10, 10)), opening=((0, 0), (20, 20)))
    assert assess(project).procedure3.components["1"].scores["A5"] == 0


def test_complete_answers_with_the_published_sums_give_the_published_times():
    project = example()
    answers = [Answers(id=c.id, removal_steps=4, choices=PUBLISHED_SUMS) for c in project.components]
    # Other sums for the simple approach, to show that they no longer count.
    complete = assess(
        project.changed(answers=answers).with_settings(approach="complete", sum_a=0, sum_b=0, removal_steps=9)
    )
    assert [round(score.mct, 2) for score in complete.procedure3.components.values()] == [
        23.69, 23.69, 38.8, 23.69, 23.69, 23.69, 30.47, 21.11, 21.11, 46.27,
    ]  # fmt: skip
    assert incomplete_note(complete) == ""


def test_an_open_question_is_named_and_counts_as_its_share_of_the_simple_sum():
    answers = [Answers(id="1", choices={"A1": "neither"})]
    assessment = assess(bay(box(1, (20, 20, 20)), answers=answers).with_settings(approach="complete"))
    score = assessment.procedure3.components["1"]
    assert score.checklist_sums[0] == 8 + 0 + 12 * 3
    assert len(score.unanswered) == 19
    assert "Incomplete answers for 1" in incomplete_note(assessment)


def test_a_blockers_own_steps_are_added():
    answers = [Answers(id="1", removal_steps=2), Answers(id="2", removal_steps=9)]
    project = bay(box(1, (20, 20, 50)), box(2, (20, 20, 10)), answers=answers).with_settings(
        approach="complete"
    )
    assert [(s.removal_steps, s.scores["steps"]) for s in assess(project).procedure3.components.values()] == [
        (11, 1),
        (9, 2),
    ]


def two_unlike_components(rates=(30, 10)):
    """k = 3 + 2 + 0 = 5 for the valve, and 3.5 + 2 + 4 = 9.5 for the pump, which needs a jig."""
    pump = box(2, (60, 60, 0), type="pump", mass=70, failure_rate=rates[1])
    return bay(box(1, (20, 20, 0), failure_rate=rates[0]), pump)


def allocated(project):
    return [score.allocated_time for score in assess(project).procedure3.components.values()]


def test_allocation_of_a_given_time():
    """k_system = (30·5 + 10·9.5) / 40 = 6.125."""
    assert allocated(
        two_unlike_components().with_settings(mttr_source="given", given_mttr=61.25)
    ) == pytest.approx([50, 95])


def test_allocation_from_an_availability():
    """MTBF = 10⁶ / 40 = 25,000 h; × 0.0002 / 0.9998 = 5.001 h = 300.06 min."""
    assert assess(
        two_unlike_components().with_settings(mttr_source="availability")
    ).procedure3.mttr == pytest.approx(300.060012)


def test_with_no_failures_the_plain_mean_is_used_and_an_availability_is_refused():
    project = two_unlike_components(rates=(0, 0))
    assert allocated(project.with_settings(mttr_source="given", given_mttr=72.5)) == pytest.approx([50, 95])
    with pytest.raises(InputError, match="every failure rate is 0"):
        assess(project.with_settings(mttr_source="availability"))


def test_weighted_mttr_and_95th_percentile():
    result = assess(two_unlike_components()).procedure3
    times = [score.mct for score in result.components.values()]
    logs = [math.log(time) for time in times]
    assert result.weighted_mttr == pytest.approx(0.75 * times[0] + 0.25 * times[1])
    assert result.percentile_95 == pytest.approx(
        math.exp(statistics.mean(logs) + 1.644854 * statistics.stdev(logs))
    )

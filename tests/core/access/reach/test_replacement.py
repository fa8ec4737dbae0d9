"""Lifting, the really visible share, the joined answer, and what a change of layout or opening does to it."""

from dataclasses import replace
from functools import cache

import pytest

from reachbay.core.access.reach.changes import verdict_changes, verdicts_of
from reachbay.core.access.reach.lifting import lift_of
from reachbay.core.access.reach.needs import opening_needs
from reachbay.core.access.reach.replacement import survey_replacement
from reachbay.core.access.reach.sight import really_visible
from reachbay.core.access.reach.survey import check_reach
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.model.editing.edits import move_components
from reachbay.core.present.reach.changes import changes_sentence
from reachbay.core.present.reach.needs import needs_sentence
from reachbay.core.present.reach.sight import visible_sentence
from reachbay.core.present.reach.sketches import pose_sketch
from reachbay.core.present.removal.answer import answer_sentences, answer_table
from reachbay.core.present.removal.findings import answer_sections, troublesome
from reachbay.core.results.section import Card
from support.bays import bay, box, example


@cache
def reference():
    return survey_replacement(example())


@pytest.mark.parametrize(
    ("crew", "centre", "depth", "mass", "people"),
    [
        ("male", 91, 10, 39.5, 1),
        ("male", 91, 10, 39.51, 2),
        ("male", 91.01, 10, 25.4, 1),
        ("male", 91.01, 10, 25.41, 2),
        ("mixed", 91, 10, 20.01, 2),
        ("female", 152, 10, 33.6, 2),
        ("female", 152, 10, 33.61, 3),
        ("female", 152, 10, 46.2, 3),
        ("female", 152, 10, 46.21, 4),
        ("mixed", 50, 61, 20, 1),
        ("mixed", 50, 61.01, 13.4, 1),
        ("mixed", 50, 61.01, 13.41, 2),
        ("mixed", 50, 92, 10.01, 2),
        ("mixed", 50, 123, 6.8, 1),
        ("mixed", 50, 123, 6.81, 2),
        ("male", 152.01, 10, 0, 1),
    ],
)
def test_table_xvii(crew, centre, depth, mass, people):
    part = box(1, (0, 0, 0), (10, depth, 10), mass=mass)
    project = bay(part, size=(50, 150, 50), face="y_min", height=round(centre - 5, 2)).with_settings(
        crew=crew
    )
    lift = lift_of(project, project.opening, part)
    assert (lift.people, lift.height, lift.needs_platform_or_hoist) == (people, centre, centre > 152)


@pytest.mark.parametrize(("width", "room"), [(80, True), (13, False)])
def test_two_people_need_room(width, room):
    opening = ((50 - width / 2, 43.5), (width, 13))
    project = bay(box(1, (44, 40, 44), (12, 12, 12), mass=45), face="y_min", opening=opening, height=60)
    reach = check_reach(project, "large")["1"]
    assert reach.pose and (reach.people, reach.room_for_two) == (2, room)


def test_the_visible_share_counts_what_is_in_front_once():
    hidden = box(1, (20, 20, 50), (20, 20, 10))
    others = [
        box(2, (10, 20, 10), (20, 20, 5)),
        box(3, (25, 30, 30), (10, 30, 5)),
        box(4, (20, 20, 70), (20, 20, 5)),
    ]
    duct = {"id": "duct", "position": (38, 0, 0), "size": (5, 100, 5)}
    project = bay(hidden, *others, keep_outs=[duct])
    assert really_visible(project, project.opening, "1") == (
        100 * (400 - 200 - 50 - 40) / 400,
        ("2 Box 2", "3 Box 3", "duct"),
    )
    assert "0 %; it is behind 1 Box 1" in visible_sentence(project, project.opening, "4")
    from_above = project.opening.changed(face="z_max", position=(30, 0), size=(70, 100))
    assert really_visible(project, from_above, "4") == (50, ())


def test_the_answer_joins_way_out_reach_lift_and_time():
    survey, planned = reference(), planned_repair(example())
    way_out, reach, lift = answer_sentences(survey, "9")
    assert way_out == "9 Reservoir comes out through opening 1 with nothing else removed."
    assert reach == "Both mechanics reach and see it with everything installed."
    assert lift.startswith("Two people lift its 28.57 kg (one may lift 25.4 kg there).")
    assert survey.planned_minutes == planned.minutes
    for key, answer in survey.answers.items():
        assert (survey.minutes(answer) > planned.times[key]) == bool(answer.for_the_arm)
    assert survey.answers["8"].for_the_arm and survey.mean_minutes > planned.minutes
    assert "after 7 Reservoir pressure switch, which must go for the arm" in answer_sentences(survey, "8")[0]
    table = answer_table(survey)
    pump = dict(zip((column.label for column in table.columns), table.rows[-1], strict=True))
    assert (pump["Out first"], pump["Blockers by the scoring rule"], pump["Large mechanic"]) == (
        "9",
        9,
        "reached and seen",
    )
    assert "platform or a hoist" in pump["Remark"]


def test_the_report_has_a_card_for_each_troublesome_component():
    assert troublesome(reference()) == ["9", "8", "12"]
    [section] = answer_sections(reference())
    cards = [block for block in section.blocks if isinstance(block, Card)]
    assert [card.blocks[0].sketch.subject for card in cards] == ["9", "8", "12"]
    assert section.finding.startswith("Both mechanics reach and see 8 of 10")


def test_blind_work_gets_its_card_before_a_mere_removal():
    answers = dict(reference().answers)

    def with_verdict(key, verdict):
        reaches = answers[key].reaches.items()
        faces = {name: (replace(reach.worst, verdict=verdict, removed_first=()),) for name, reach in reaches}
        return replace(
            answers[key], reaches={name: replace(reach, faces=faces[name]) for name, reach in reaches}
        )

    answers |= {"12": with_verdict("12", "reached"), "11": with_verdict("11", "blind")}
    assert troublesome(replace(reference(), through={"1": answers})) == ["9", "8", "11", "12"]


def test_the_figure_stands_on_the_ground_with_its_hand_at_the_work():
    for answer in reference().answers.values():
        for reach in answer.reaches.values():
            _, sketch = pose_sketch(example(), reach)
            lowest = min(min(rod.start[2], rod.end[2]) - rod.radius for rod in sketch.capsules)
            assert sketch.ground == -100 and lowest == pytest.approx(-100, abs=1)
            assert reach.pose.grip in [rod.end for rod in sketch.capsules]
            assert sketch.eyes.position == reach.pose.eye and sketch.hidden == reach.removed_first


def test_a_stopped_proof_leaves_the_draft():
    drafts = []
    survey = survey_replacement(example(), lambda: len(drafts) == 2, component="12", on_draft=drafts.append)
    assert [list(draft.answers["12"].reaches) for draft in drafts] == [[], ["small", "large"]]
    assert survey.answers["12"].removed_first == ("9",)
    assert answer_table(drafts[0]).rows[0][5] == "…"


def test_a_better_opening_is_named_and_taken_if_all_count():
    project = bay(box(1, (45, 180, 45)), size=(100, 200, 100), face="y_min", height=60)
    door = project.opening.changed(id="back", face="y_max")
    project = project.changed(space=project.space.changed(openings=[project.opening, door]))
    assert answer_sentences(survey_replacement(project), "1")[-1].startswith("Opening back is better")
    assert survey_replacement(project.with_settings(all_openings=True)).answers["1"].plan.opening == "back"


def test_a_move_gains_and_loses_verdicts():
    before = bay(box(1, (20, 20, 45)), box(2, (60, 180, 45)), size=(100, 200, 100), face="y_min", height=60)
    after = move_components(move_components(before, ["1"], (0, 160, 0)), ["2"], (0, -160, 0))
    changes = verdict_changes(before, after)
    assert [(change.component, change.lost) for change in changes] == [("1", True)] * 2 + [("2", False)] * 2
    assert changes_sentence(changes) == (
        "Reach gets worse at 1 (both mechanics: out of reach). "
        "It gets better at 2 (both mechanics: reached and seen)."
    )
    assert verdict_changes(before, before) == []


def test_the_mechanics_need_more_than_the_part():
    """An 8 cm cube leaves by an 8 cm hole, which no large arm passes."""
    project = bay(box(1, (46, 50, 46), (8, 8, 8)), face="y_min", opening=((20, 20), (60, 60)), height=60)
    needs = opening_needs(project, project.opening.changed(position=(46, 46), size=(8, 8)))
    assert {change.mechanic for change in needs.lost} == {"small", "large"}
    assert min(needs.needed.size) >= 12.5 and max(needs.needed.size) < 45
    through_it = project.changed(space=project.space.changed(openings=[needs.needed]))
    assert set(verdicts_of(through_it).values()) == {"reached"}
    assert needs_sentence(needs).startswith("The mechanics need ")
    assert not opening_needs(project, project.opening).lost

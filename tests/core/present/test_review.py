import pytest

from reachbay.core.model.editing.edits import move_components
from reachbay.core.present.report.appendix import appendix
from reachbay.core.present.report.review import design_review
from reachbay.core.present.report.topics import TOPICS, earlier_layout, usual_topics
from reachbay.core.results.section import Card, Picture, Section, Topic
from reachbay.core.running import Stopped
from support.bays import example


def test_every_topic_is_offered():
    assert list(TOPICS) == list(Topic.__args__)


def test_a_result_that_is_ready_is_taken_and_its_answer_leads_to_its_section():
    held = Section("What to do", ["Move the pump."], "advice", "Move the pump.")
    unchosen = Section("Opening study", ["Small."], "openings", "Small.")
    report = design_review(example(), ["scores", "advice"], [held, unchosen])
    assert [section.title for section in report.sections] == ["What to do", "Scores", "Limits of the methods"]
    assert ("What to do", "Move the pump.", 0) in report.findings
    assert report.left_out == ["Reach and removal of each component", "Appendix: the inputs"]


def test_only_the_worst_of_very_many_cards_are_shown_and_that_is_said():
    cards = [Card(str(number), []) for number in range(45)]
    held = Section("Reach and removal", ["First.", *cards, "Last."], "replacement", "First.")
    blocks = design_review(example(), ["replacement"], [held]).sections[0].blocks
    assert blocks[1:31] == cards[:30] and "worst 30 of 45" in blocks[31] and blocks[32:] == ["Last."]


def test_a_sealed_opening_is_the_first_finding():
    bay = example()
    plate = {"id": "k", "name": "Plate", "position": (0, 0, 0), "size": (150, 60, 0.5)}
    sealed = move_components(bay, ["10002"], (0, 0, 1)).changed(space=bay.space.changed(keep_outs=[plate]))
    assert "is sealed" in design_review(sealed, ["replacement"]).findings[0].text


def test_overlapping_components_are_named_and_nothing_is_scored():
    bay = move_components(example(), ["12"], (-20, 0, 0))
    report = design_review(bay, usual_topics(bay))
    assert "AC motor pump" in report.findings[0].text and not report.figures


def test_the_chosen_layouts_are_compared_in_their_order():
    bay = example().changed(layouts=[example("b777-condensed").as_layout("Condensed")])
    assert (
        "from 24.7 to 27.4 min"
        in design_review(bay, ["comparison"], layouts=(None, "Condensed")).sections[0].finding
    )


def test_a_saved_copy_of_the_open_bay_is_not_the_first_choice():
    saved = [example().as_layout("Same"), example("b777-condensed").as_layout("Condensed")]
    assert earlier_layout(example().changed(layouts=saved)) == "Condensed"


@pytest.mark.parametrize(("start", "topics"), [(0, ["optimization"]), (1, ["comparison", "optimization"])])
def test_an_applied_proposal_is_not_compared_twice(start, topics):
    before = example("b777-condensed")
    bay = example().changed(layouts=[before.as_layout("Before optimizing")])
    picture = Picture("After", bay, move_components(before, ["1"], (start, 0, 0)))
    held = Section("Optimized", [picture], "optimization", "Better.", one_page=True)
    report = design_review(bay, ["comparison", "optimization"], [held])
    assert [section.topic for section in report.sections if section.one_page] == topics


def test_stopped_work_gives_no_report():
    with pytest.raises(Stopped):
        design_review(example(), ["replacement"], stop=lambda: True)


def test_the_appendix_marks_what_is_assumed():
    bay = example()
    components = [bay.components[0], bay.components[6].changed(assumed=["mass"])]
    section = appendix(bay.changed(components=components, connections=[]))
    table = next(table for table in section.tables() if table.title == "Components")
    assert [table.rows[row][column] for row, column in table.marks] == [28.57]
    assert "assumed" in table.notes[0]

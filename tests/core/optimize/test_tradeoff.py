"""No loss goes unsaid, and no earlier layout is lost."""

from reachbay.core.model.editing.edits import move_components
from reachbay.core.model.editing.layout_edits import keep_layout
from reachbay.core.optimize.merit import Merit, merit_of
from reachbay.core.present.optimize.tradeoff import losses, tradeoff, tradeoff_sections, tradeoff_table
from support.bays import bay, box


def shaft(*heights, **options):
    return bay(*(box(number, (0, 0, z)) for number, z in enumerate(heights, 1)), size=(10, 10, 40), **options)


def test_a_slower_repair_and_more_removals_are_named():
    apart = bay(box(1, (0, 0, 0)), box(2, (10, 0, 0)), size=(20, 10, 40))
    before, after = merit_of(apart), merit_of(shaft(0, 10))
    slower = after.minutes - before.minutes
    assert losses(before, after)[:2] == [f"Repair gets {slower:.1f} min slower.", "It takes 1 more removal."]
    assert not losses(after, after)
    assert list(tradeoff_table(after, before).marks.values())[-2:] == ["good", "good"]


def test_a_lost_way_out_comes_first_and_leaves_no_figure():
    before, after = merit_of(shaft(0)), merit_of(shaft(0, opening=((0, 0), (5, 5))))
    assert losses(before, after)[0] == "This leaves no way out for 1 Box 1."
    assert losses(after, after) == ["There is still no way out for 1 Box 1, and so no repair time."]
    assert [(each.texts[1], each.mark) for each in tradeoff(before, after)[1:]] == [("–", "bad")] * 2


def test_a_small_loss_does_not_read_as_none():
    before = merit_of(shaft(0))._replace(score=7)
    after = Merit(before.project, before.score - 0.0002, before.repair)
    assert losses(before, after) == ["The score falls by 0.0002."]


def test_a_gain_that_comes_from_a_deleted_component_says_so():
    page, _ = tradeoff_sections("Two layouts", "comparison", merit_of(shaft(0, 10)), merit_of(shaft(0)))
    assert "2 Box 2" in page.finding


def test_a_layout_is_kept_once_and_replaces_no_other():
    project, name = keep_layout(shaft(0), "Before")
    assert name == "Before" and keep_layout(project, "Other") == (project, "Before")
    moved, name = keep_layout(move_components(project, ["1"], (0, 0, 5)), "Before")
    assert name == "Before 2" and moved.layouts[0] == project.layouts[0]

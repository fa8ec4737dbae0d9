"""Selecting, dragging, nudging and turning, with the mouse and the keys."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from reachbay.app.views.scene import Overlay
from reachbay.core.model.editing.edits import move_components, update_components
from reachbay.core.model.editing.space_edits import add_keep_out
from support.bays import bay, box, example
from support.views import LEFT, PLAIN, drag, grip, on_screen, wedge, with_shapes
from support.window import menu_entries

SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
FILTER_CENTRE = (60, 5, 30)


def position(stage, key="10002"):
    return stage.document.project.component(key).position


def steps(stage):
    stack = stage.document.undo_stack
    return [stack.text(index) for index in range(stack.count())]


def pull(view, handle, start, end, **options):
    """Drags a handle as far on the screen as these two points of the bay lie apart."""
    drag(view, handle, handle + on_screen(view, end) - on_screen(view, start), **options)


def test_a_click_in_either_view_selects_and_another_reaches_what_lies_behind(make_stage):
    stage = make_stage(panes="both")
    stage.commands.labels.trigger()
    spatial, flat, document = stage.views_3d[0], stage.projections[0], stage.document
    QTest.mouseClick(spatial, LEFT, pos=on_screen(spatial, (92, 20, 54)))
    assert document.selected_ids == ("9",)
    QTest.mouseClick(flat, LEFT, CONTROL, on_screen(flat, (55, 3, 0)))
    assert document.selected_ids == ("9", "10002")
    for expected in ("10003", "12"):
        QTest.mouseClick(flat, LEFT, pos=on_screen(flat, (140, 25, 0)))
        assert document.selected_ids == (expected,)
    QTest.keyClick(flat, Qt.Key.Key_Escape)
    assert document.selected_ids == ()


def test_a_click_passes_through_the_empty_part_of_a_real_shape(make_stage):
    project = bay(box("front", (10, 10, 10), (60, 20, 60)), box("back", (10, 50, 10), (60, 20, 60)))
    stage = make_stage(with_shapes(project, {"front": wedge()}))
    stage.commands.labels.trigger()
    stage.commands.orthographic.trigger()
    stage.look_from("y_min")
    for point, expected in (((20, 0, 60), "back"), ((60, 0, 20), "front")):
        stage.document.select()
        QTest.mouseClick(stage.view, LEFT, pos=on_screen(stage.view, point))
        assert stage.document.selected_ids == (expected,)


def test_a_drag_in_the_projection_snaps_shows_live_scores_and_is_one_step(make_stage):
    stage = make_stage(panes="2d")
    drag(stage.view, (55, 3, 0), (52, 8, 0), (20.6, 13.6, 0), release=False)
    assert position(stage) == (15, 10, 20)  # the opening's corner
    score = stage.document.assessment.score
    assert stage.view.readout()[:2] == ["x 15 cm (−35), y 10 cm (+10)", f"Bay: 6.68 → {score:.2f}"]
    assert round(score, 2) != 6.68
    QTest.mouseRelease(stage.view, LEFT)
    assert steps(stage) == ["Move 10002 Return filter module"]
    stage.document.undo_stack.undo()
    assert stage.document.project == example()


@pytest.mark.parametrize("orthographic", [False, True])
def test_an_arrow_moves_along_its_axis_alone_and_a_square_in_its_plane(stage, orthographic):
    stage.commands.orthographic.setChecked(orthographic)
    stage.commands.snap.choose(5)
    stage.document.select("component", ["10002"])
    pull(stage.view, grip(stage.view, "move", (2,)), FILTER_CENTRE, (64, 5, 15))
    assert position(stage) == (50, 0, 5)
    pull(stage.view, grip(stage.view, "move", (0, 2)), (60, 5, 15), (30, 5, 10))
    assert position(stage) == (20, 0, 0)
    assert len(steps(stage)) == 2


def test_a_drag_stops_where_any_of_the_selection_meets_a_wall(make_stage):
    stage = make_stage(bay(box(1, (40, 40, 0)), box(2, (60.25, 10.5, 0))), "2d")
    stage.document.select("component", ["1", "2"])
    drag(stage.view, (45, 45, 0), (98, 2, 0))
    assert (position(stage, "1"), position(stage, "2")) == ((69.75, 29.5, 0), (90, 0, 0))


def test_a_drag_beside_the_handles_orbits_and_moves_nothing(stage):
    stage.document.select("component", ["10002"])
    drag(stage.view, (92, 20, 54), on_screen(stage.view, (92, 20, 54)) + QPoint(50, 0))
    assert stage.view.camera.angles == (-82, 22)
    assert steps(stage) == []


@pytest.mark.parametrize("interruption", ["escape", "undo", "right button"])
def test_an_interrupted_drag_leaves_nothing(stage, interruption):
    stage.document.select("component", ["10002"])
    view, start = stage.view, grip(stage.view, "move", (0,))
    drag(view, start, start - QPoint(40, 0), release=False)
    assert position(stage) != (50, 0, 20)
    {
        "escape": lambda: QTest.keyClick(view, Qt.Key.Key_Escape),
        "undo": stage.document.undo_stack.undo,
        "right button": lambda: QTest.mousePress(view, Qt.MouseButton.RightButton),
    }[interruption]()
    QTest.mouseMove(view, start - QPoint(80, 0))
    QTest.mouseRelease(view, Qt.MouseButton.RightButton)
    QTest.mouseRelease(view, LEFT)
    assert (stage.document.project, stage.document.undo_stack.index()) == (example(), 0)


def test_a_button_and_a_key_each_make_a_quarter_turn(stage):
    stage.document.select("component", ["10002"])
    QTest.mouseClick(stage.view, LEFT, pos=grip(stage.view, "turn", (2,)))
    turned = stage.document.project.component("10002")
    assert (turned.position, turned.size, turned.orientation) == (
        (55, -5, 20),
        (10, 20, 20),
        ("+y", "-x", "+z"),
    )
    QTest.keyClick(stage.view, Qt.Key.Key_Z, SHIFT)
    assert stage.document.project == example()
    assert steps(stage) == ["Turn 10002 Return filter module"] * 2


@pytest.mark.parametrize("panes", ["3d", "2d"])
def test_an_openings_edges_can_be_dragged_and_stop_at_the_wall(make_stage, panes):
    stage = make_stage(panes=panes)
    stage.document.select("opening", ["1"])
    pull(stage.view, grip(stage.view, "edge", (0,), -1), (15, 30, 0), (50, 30, 0))
    pull(stage.view, grip(stage.view, "edge", (1,), 1), (92.5, 50, 0), (92.5, 70, 0))
    opening = stage.document.project.opening
    assert (opening.position, opening.size) == ((50, 10), (85, 50))
    pull(stage.view, grip(stage.view, "move", (0, 1)), (92.5, 35, 0), (20, 35, 0))
    assert stage.document.project.opening.position == (0, 10)
    assert steps(stage) == ["Resize opening 1", "Resize opening 1", "Move opening 1"]


def test_an_edge_cannot_pass_the_other(make_stage):
    stage = make_stage(panes="2d")
    stage.document.select("opening", ["1"])
    drag(stage.view, grip(stage.view, "edge", (0,), 1), (5, 30, 0))
    assert stage.document.project.opening.size == (1, 40)


def test_a_keep_out_box_has_handles_too(make_stage):
    stage = make_stage(add_keep_out(bay(box(1, (80, 80, 80)))))
    stage.commands.snap.choose(5)
    stage.document.select("keep_out", ["1"])
    [before] = stage.document.project.space.keep_outs
    x, y, z = before.position
    pull(stage.view, grip(stage.view, "move", (2,)), (x, y, z), (x, y, 40))
    assert stage.document.project.space.keep_outs[0].position == (x, y, 40)


@pytest.mark.parametrize(
    ("panes", "face", "expected"),
    [
        ("2d", None, (84, 10, 26)),
        ("2d", "y_max", (82, 19, 35)),
        ("2d", "x_max", (82, 21, 35)),
        ("3d", None, (84, 21, 35)),
    ],
)
def test_keys_nudge_the_way_they_point(make_stage, panes, face, expected):
    stage = make_stage(panes=panes)
    stage.document.select("component", ["9"])
    stage.look_from(face)
    for key, held in ((Qt.Key.Key_Right, PLAIN), (Qt.Key.Key_Up, SHIFT), (Qt.Key.Key_PageUp, PLAIN)):
        QTest.keyClick(stage.view, key, held)
    assert position(stage, "9") == expected


def test_a_locked_component_has_no_handles_stays_and_says_why(make_stage, qtbot):
    stage = make_stage(update_components(example(), {"10002": {"locked": True}}), "2d")
    with qtbot.waitSignal(stage.document.refused) as refusal:
        drag(stage.view, (55, 3, 0), (40, 30, 0))
    assert "is locked" in refusal.args[0]
    assert (position(stage), stage.view.handles) == ((50, 0, 20), [])


def test_a_proposal_cannot_be_edited_through_its_picture(make_stage):
    stage = make_stage(panes="2d")
    stage.document.select("component", ["10002"])
    stage.present(stage.legend, Overlay(project=move_components(example(), ["10002"], (0, 5, 0))))
    drag(stage.view, (55, 8, 0), (40, 30, 0))
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Z):
        QTest.keyClick(stage.view, key)
    assert steps(stage) == []


def test_a_right_click_selects_and_offers_the_windows_commands_too(window):
    view = window.stage.view
    QTest.mouseClick(view, Qt.MouseButton.RightButton, pos=on_screen(view, (92, 20, 54)))
    menu = QApplication.activePopupWidget()
    entries = {entry.text().replace("&", ""): entry for entry in menu_entries(menu)}
    assert {"Hide", "Isolate", "+90° about z", "From above"} <= entries.keys()
    entries["Delete"].trigger()
    menu.close()
    assert "9" not in window.document.ids_of("component")

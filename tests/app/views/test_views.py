import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from reachbay.app.views.scene import Overlay
from reachbay.core.model.editing.edits import delete_components, move_components, update_components
from reachbay.core.model.editing.space_edits import add_keep_out
from support.window import click, pick, trigger

LEFT = Qt.MouseButton.LeftButton


def on_screen(mapping, point):
    return QPoint(*mapping.to_screen(np.array(point, float)).round().astype(int).tolist())


def hue_at(view, point):
    """Of the 3D view's pixel at this point of the bay; -1 for grey."""
    color = view.grabFramebuffer().pixelColor(on_screen(view, point) * view.devicePixelRatioF())
    return color.hue() if color.saturation() > 60 else -1


def test_the_3d_view_really_draws_the_boxes(window):
    stage, [view] = window.stage, window.stage.views_3d
    pick(stage.coloring, "Colour by type")
    pick(stage.camera, "3D: from the front")
    stage.labels.setChecked(False)
    reservoir, pump = (92, 20, 54), (144, 5, 63)
    assert hue_at(view, reservoir) == pytest.approx(QColor("#56b4e9").hue(), abs=6)
    assert hue_at(view, pump) == pytest.approx(QColor("#d55e00").hue(), abs=6)
    window.document.edit("Delete", delete_components(window.document.project, ["9"]))
    assert hue_at(view, reservoir) == -1


def test_a_click_in_either_view_selects_everywhere(window):
    [view], projection = window.stage.views_3d, window.stage.projections[0]
    window.stage.labels.setChecked(False)
    view.grabFramebuffer()
    QTest.mouseClick(view, LEFT, pos=on_screen(view, (92, 20, 54)))
    assert window.document.selected_ids == ("9",)
    assert [item.text(0) for item in window.outline.tree.selectedItems()] == ["9 Reservoir"]
    QTest.mouseClick(
        projection, LEFT, Qt.KeyboardModifier.ControlModifier, on_screen(projection.mapping, (55, 3, 0))
    )
    assert window.document.selected_ids == ("9", "10002")


def drag(projection, start, *stops, release=True):
    QTest.mousePress(projection, LEFT, pos=on_screen(projection.mapping, start))
    for stop in stops:
        QTest.mouseMove(projection, on_screen(projection.mapping, stop))
    if release:
        QTest.mouseRelease(projection, LEFT, pos=on_screen(projection.mapping, stops[-1]))


def test_scores_follow_a_drag_which_snaps_and_is_one_step(window):
    projection, before = window.stage.projections[0], window.document.project
    drag(projection, (55, 3, 0), (52, 8, 0), (21, 14, 0), release=False)
    assert window.document.project.component("10002").position == (15, 10, 20)  # the opening's corner
    assert window.status.ortmann.text() != "14 criteria 6.68"
    QTest.mouseRelease(projection, LEFT)
    assert (window.document.undo_stack.count(), window.document.undo_stack.undoText()) == (
        1,
        "Move 10002 Return filter module",
    )
    trigger(window, "Undo")
    assert window.document.project == before


def test_escape_takes_a_drag_back(window):
    projection, before = window.stage.projections[0], window.document.project
    drag(projection, (55, 3, 0), (40, 30, 0), release=False)
    QTest.keyClick(projection, Qt.Key.Key_Escape)
    QTest.mouseRelease(projection, LEFT)
    assert (window.document.project, window.document.undo_stack.count()) == (before, 0)


@pytest.mark.parametrize(
    ("direction", "expected"),
    [
        ("2D: through", (84, 10, 25)),
        ("2D: from the back", (82, 20, 35)),
        ("2D: from the right", (83, 21, 35)),
    ],
)
def test_arrow_keys_nudge_the_way_they_point(window, direction, expected):
    window.document.select("component", ["9"])
    pick(window.stage.direction, direction)
    QTest.keyClick(window.stage.projections[0], Qt.Key.Key_Right)
    QTest.keyClick(window.stage.projections[0], Qt.Key.Key_Up, Qt.KeyboardModifier.ShiftModifier)
    assert window.document.project.component("9").position == expected


def test_a_locked_component_stays_and_says_why(window):
    window.document.edit("Lock", update_components(window.document.project, {"10002": {"locked": True}}))
    drag(window.stage.projections[0], (55, 3, 0), (40, 30, 0))
    assert window.document.project.component("10002").position == (50, 0, 20)
    assert "is locked" in window.notice.message.text()


def test_before_and_after_side_by_side_are_linked_and_overlaid_have_arrows(window):
    stage, before = window.stage, window.document.project
    stage.present(
        window.outline, Overlay(project=move_components(before, ["10002"], (5, 20, 0)), before=before)
    )
    stage.labels.setChecked(False)
    after_view, before_view = stage.views_3d
    assert (before_view.heading, after_view.heading) == ("Before: 6.68", "After: 6.87")
    QTest.keyClick(before_view, Qt.Key.Key_Left)
    QTest.keyClick(stage.projections[0], Qt.Key.Key_Plus)
    assert after_view.opts["azimuth"] == before_view.opts["azimuth"] == -56
    assert stage.projections[1].zoom == 1.25
    assert hue_at(before_view, (92, 20, 54)) > 0  # a second OpenGL view draws too
    pick(stage.comparison, "Overlaid")
    assert not before_view.isVisible()
    assert [(line.start, line.end) for line in after_view.scene.lines if line.arrow] == [
        ((60, 5, 30), (65, 25, 30))
    ]


def test_without_opengl_the_panel_says_why_and_the_rest_works(make_window):
    window = make_window(use_opengl=False)
    window.files.open_example("b777")
    assert window.stage.no_3d.isVisible()
    assert "--no-opengl" in window.stage.no_3d.text()
    drag(window.stage.projections[0], (55, 3, 0), (21, 14, 0))
    assert window.document.project.component("10002").position == (15, 10, 20)
    assert not window.stage.image().isNull()


def test_every_kind_of_rule_is_drawn(window):
    rules = {
        "9": {"locked": True},
        "11": {"moves_with": "10"},
        "10002": {"mounted_on": "y_min", "turns": ["z"]},
    }
    project = add_keep_out(update_components(window.document.project, rules))
    window.document.edit(
        "Rules", project.changed(separations=[{"first": "1", "second": "12", "distance": 20}])
    )
    window.document.select("component", ["10002"])
    click(window, "Rules for the optimizer")
    scene = window.stage.projections[0].scene
    outlined = {box.name: (box.start, box.end) for box in scene.boxes if box.bold}
    assert outlined[""] == ((48, 0, 18), (72, 0, 42))  # the plate on its wall
    assert "9 Reservoir (locked)" in outlined
    assert {"Keep out: Structure", "allowed movement, turns z"} <= {box.name for box in scene.boxes}
    assert {line.label for line in scene.lines} == {"", "together", "≥ 20 cm"}

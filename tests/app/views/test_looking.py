"""Moving the camera, and choosing what is shown."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest

from reachbay.app.views.preview import Part, Preview
from reachbay.app.views.scene import Overlay
from reachbay.core.model.editing.edits import delete_components, move_components, update_components
from reachbay.core.model.editing.space_edits import add_keep_out
from reachbay.core.results.sketch import Capsule, Eyes, Verdicts
from support.bays import bay, box, example
from support.views import LEFT, drag, on_screen, wedge


def click_cube(view, point):
    at = view.cube.mapping.to_screen(point)
    QTest.mouseClick(view, LEFT, pos=QPoint(*at.round().astype(int).tolist()))


def keys(stage):
    return {box.key for box in stage.scene.boxes if box.key}


def labelled(stage):
    stage.view.sheet.picture()
    return {stage.scene.boxes[owner].key for _, owner in stage.view.sheet.labels} - {""}


def test_the_cube_turns_the_3d_view_to_a_face_or_a_corner_and_home(stage, qtbot):
    click_cube(stage.view, (0.8, -1, 0.8))
    qtbot.waitUntil(lambda: stage.view.camera.angles == pytest.approx((-45, 35.26438968), abs=1e-8))
    click_cube(stage.view, (1, 0, 0))
    qtbot.waitUntil(lambda: stage.view.camera.angles == (0, 0))
    QTest.keyClick(stage.view, Qt.Key.Key_Home)
    assert stage.view.camera.angles == (-62, 22)


def test_an_edge_of_the_projections_cube_leads_to_the_next_wall(make_stage):
    stage = make_stage(panes="2d")
    assert stage.view.heading == "Through opening 1, from below"
    click_cube(stage.view, (0, -0.8, -1))
    assert (stage.face, stage.view.heading) == ("y_min", "Seen from the front")


def test_only_an_orthographic_view_draws_near_and_far_edges_equally_long(stage):
    def lengths():
        ends = stage.view.mapping.to_screen([[(0, y, 0), (150, y, 0)] for y in (0, 60)])
        return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)

    near, far = lengths()
    assert near > 1.05 * far
    QTest.keyClick(stage.view, Qt.Key.Key_O)
    near, far = lengths()
    assert near == pytest.approx(far)


def test_the_wheel_zooms_towards_the_pointer_and_a_double_click_to_the_bay_or_a_component(stage):
    view, fitted, at = stage.view, stage.view.camera, QPointF(150, 120)
    spot = view.mapping.to_bay(at)
    nothing = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    view.wheelEvent(QWheelEvent(at, at, QPoint(), QPoint(0, 480), *nothing))
    assert view.camera.span < fitted.span / 2
    assert view.mapping.to_screen(spot) == pytest.approx((150, 120))
    QTest.mouseDClick(view, LEFT, pos=QPoint(3, 3))
    assert view.camera == fitted
    QTest.mouseDClick(view, LEFT, pos=on_screen(view, (55, 0, 25)))
    assert view.camera.span < fitted.span / 2
    assert view.mapping.to_screen((60, 5, 30)) == pytest.approx((view.width() / 2, view.height() / 2), abs=6)


def test_hovering_reads_out_the_component(stage):
    QTest.mouseMove(stage.view, QPoint(3, 3))
    stage.view.hover(QPointF(on_screen(stage.view, (92, 20, 54))))
    assert stage.view.readout() == ["9 Reservoir", "37 × 37 × 37 cm at 83, 20, 25 cm; 28.57 kg", "Score 6.28"]


def test_hiding_and_isolating_change_the_picture_alone(stage):
    document, everything = stage.document, keys(stage)
    document.select("component", ["9"])
    QTest.keyClick(stage.view, Qt.Key.Key_H)
    assert (keys(stage), stage.view.handles) == (everything - {"9"}, [])
    QTest.keyClick(stage.view, Qt.Key.Key_I)
    assert keys(stage) == {"9"}
    assert (document.project, document.undo_stack.count()) == (example(), 0)
    document.edit("Delete", delete_components(example(), ["1"]))
    assert stage.visibility.hidden == everything - {"9", "1"}
    QTest.keyClick(stage.view, Qt.Key.Key_H, Qt.KeyboardModifier.ShiftModifier)
    assert keys(stage) == everything - {"1"}


def test_a_section_starts_at_the_selection_from_the_viewers_side(stage):
    stage.document.select("component", ["9"])
    QTest.keyClick(stage.view, Qt.Key.Key_S)
    assert stage.section_bar.place.text() == "y = 38.4 cm"
    [reservoir] = [box for box in stage.scene.boxes if box.key == "9"]
    assert (reservoir.start[1], reservoir.end[1]) == (38.4, 57)
    assert "10002" not in keys(stage)
    stage.section_bar.slider.setValue(0)
    assert len(keys(stage)) == 10


def test_a_crowd_has_few_labels_and_only_the_selections_connections(make_stage):
    stage = make_stage(example("synthetic-100"))
    stage.document.select("component", ["1"])
    scores = stage.document.assessment.component_scores
    assert labelled(stage) == {"1", *sorted(scores, key=scores.get)[:3]}
    assert len(stage.scene.lines) == len(stage.document.project.connected_to("1"))
    QTest.keyClick(stage.view, Qt.Key.Key_C)
    assert len(stage.scene.lines) == len(stage.document.project.connections)
    stage.document.open(example())
    assert len(labelled(stage)) == 10


@pytest.mark.parametrize("panes", ["3d", "2d"])
def test_no_label_covers_a_tiny_component(make_stage, panes):
    stage = make_stage(bay(box("tiny", (50, 50, 0), (1, 1, 1)), box("near", (52, 48, 0), (8, 8, 2))), panes)
    assert labelled(stage) == {"tiny", "near"}
    spot = QPointF(on_screen(stage.view, (50.5, 50.5, 0.5)))
    assert not any(rect.contains(spot) for rect, _ in stage.view.sheet.labels)


def test_two_layouts_are_overlaid_until_there_is_room_for_both(stage):
    before = example()
    stage.present(
        stage.legend, Overlay(project=move_components(before, ["10002"], (5, 20, 0)), before=before)
    )
    after_view, before_view = stage.views_3d
    assert (before_view.isVisible(), after_view.heading) == (False, "Before: 6.68 → After: 6.87")
    assert [line[:2] for line in stage.scene.lines if line.arrow] == [((60, 5, 30), (65, 25, 30))]
    stage.resize(1200, 440)
    assert before_view.isVisible()
    assert (before_view.heading, after_view.heading) == ("Before: 6.68", "After: 6.87")
    QTest.keyClick(before_view, Qt.Key.Key_Left)
    assert after_view.camera.angles == before_view.camera.angles == (-56, 22)
    stage.commands.beside.trigger()
    assert not before_view.isVisible()


def test_both_views_stand_one_above_the_other_in_a_tall_place(make_stage, qtbot):
    stage = make_stage(panes="both")
    spatial, flat = stage.views_3d[0], stage.projections[0]
    assert flat.x() > spatial.x() and flat.y() == spatial.y()
    stage.resize(640, 600)
    qtbot.waitUntil(lambda: flat.y() > spatial.y() and flat.x() == spatial.x())
    assert stage.image().width() == flat.width() < 1.2 * stage.image().height()


def test_of_many_moves_only_the_longest_and_the_selected_get_arrows(make_stage):
    before = bay(*(box(row, (0, 5 * row, 0), (4, 4, 4)) for row in range(1, 16)))
    after = before.changed(
        components=[c.changed(position=(c.position[1], c.position[1], 0)) for c in before.components]
    )
    stage = make_stage(before)
    stage.document.select("component", ["1"])
    stage.present(stage.legend, Overlay(project=after, before=before))
    assert sorted(line.end[0] - line.start[0] for line in stage.scene.lines if line.arrow) == [
        5,
        *range(20, 80, 5),
    ]
    assert stage.legend.legend.swatches[-1][0] == "earlier place (12 longest of 15 moves)"


def test_the_camera_frames_a_mechanic_and_lends_itself_to_the_eyes(stage):
    view, eyes = stage.view, Eyes((60, 30, -20), (60, 10, 30))
    figure = [Capsule((60, 30, -160), (60, 30, -45), 12), Capsule(eyes.position, eyes.position, 9)]
    stage.present(stage.legend, Overlay(capsules=figure, ground=-172, eyes=eyes))
    outside = view.camera
    assert all(view.rect().contains(on_screen(view, point)) for point in ((60, 30, -172), (0, 60, 80)))
    QTest.keyClick(view, Qt.Key.Key_E)
    assert len(stage.scene.limbs) == 1  # the head would block the view
    assert view.mapping.to_screen(eyes.target) == pytest.approx((view.width() / 2, view.height() / 2))
    drag(view, QPoint(50, 50), QPoint(150, 80))
    assert view.camera.angles != outside.angles
    assert view.camera.target + view.camera.axes[2] / view.camera.convergence == pytest.approx(eyes.position)
    stage.present(stage.legend, None)
    assert view.camera.angles == outside.angles and view.camera.span < outside.span
    assert not stage.commands.eyes.isEnabled()


def test_verdicts_colour_the_bay_and_its_legend(stage):
    verdicts = Verdicts(
        "Small mechanic",
        {"reached": "good", "blind": "note", "too far": "bad"},
        {"9": "too far", "1": "reached"},
    )
    stage.present(stage.legend, Overlay(verdicts=verdicts))
    fills, swatches = {box.key: box.fill for box in stage.scene.boxes}, dict(stage.legend.legend.swatches)
    assert list(swatches) == ["reached", "too far", "not checked"]
    assert (fills["1"], fills["9"]) == (swatches["reached"], swatches["too far"])
    assert fills["12"] == swatches["not checked"]
    stage.view.hover(QPointF(on_screen(stage.view, (92, 20, 54))))
    assert stage.view.readout()[-1] == "Small mechanic: too far"


def test_every_kind_of_rule_is_drawn(make_stage):
    rules = {
        "9": {"locked": True},
        "11": {"moves_with": "10"},
        "10002": {"mounted_on": "y_min", "turns": ["z"]},
    }
    project = add_keep_out(update_components(example(), rules))
    stage = make_stage(project.changed(separations=[{"first": "1", "second": "12", "distance": 20}]))
    stage.document.select("component", ["10002"])
    stage.present(stage.legend, Overlay(show_rules=True))
    outlined = {box.name: (box.start, box.end) for box in stage.scene.boxes if box.bold}
    assert outlined[""] == ((48, 0, 18), (72, 0, 42))  # the plate on its wall
    assert "9 Reservoir (locked)" in outlined
    assert {"Keep out: Structure", "allowed movement, turns z"} <= {box.name for box in stage.scene.boxes}
    assert {line.label for line in stage.scene.lines} == {"", "together", "≥ 20 cm"}


def test_the_preview_frames_and_picks_parts_far_from_the_origin(qtbot):
    preview, low = Preview(), np.array([1e7, -3e6, 5e5])
    qtbot.addWidget(preview)
    preview.resize(400, 300)
    preview.show()
    placement = np.diag([4.0, 4, 4, 1])
    placement[:3, 3] = low
    preview.show_parts(
        [
            Part("wedge", "Wedge", low, low + 4, [(wedge(), placement)]),
            Part("box", "Box", low + 6, low + 8, tone="bad"),
        ]
    )
    spot = on_screen(preview.view, low + np.array([3, 0, 1]))
    assert preview.view.sheet.picture().pixelColor(spot).hue() == pytest.approx(204, abs=6)
    with qtbot.waitSignal(preview.picked) as picked:
        QTest.mouseClick(preview.view, LEFT, pos=spot)
    assert picked.args == ["wedge"]

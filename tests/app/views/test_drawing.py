"""What really reaches the pixels, with OpenGL, without it, and in the report."""

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage

from reachbay.app.theme import LIGHT
from reachbay.app.views.pictures import picture_image
from reachbay.app.views.rendering.camera import SQUARE_TO, Camera, Mapping
from reachbay.app.views.rendering.software import render
from reachbay.app.views.scene import Overlay
from reachbay.app.views.scene.things import CLEAR, Body, Box, Scene
from reachbay.app.views.solids import bodies
from reachbay.app.views.solids.clipping import clipped, cut_face, cut_outline
from reachbay.app.views.solids.gathering import solids_of
from reachbay.app.views.solids.meshes import mesh_of
from reachbay.app.widgets.icons import icon
from reachbay.core.model.editing.edits import delete_components, turn_components
from reachbay.core.results.section import Picture
from reachbay.core.results.sketch import Capsule, Eyes, HeatGrid, Moving, Sketch, Verdicts
from support.bays import bay, box, example
from support.views import on_screen, ring, wedge, with_shapes

RESERVOIR, PUMP, VALVE = (QColor(color).hue() for color in ("#56b4e9", "#d55e00", "#0072b2"))
KINDS = {"OpenGL": ("3d", True), "software": ("3d", False), "projection": ("2d", False)}


@pytest.fixture(params=KINDS)
def from_the_front(request, make_stage):
    def make(project):
        stage = make_stage(project, *KINDS[request.param])
        assert (stage.view.sheet.canvas is not None) == (request.param == "OpenGL")
        stage.commands.labels.setChecked(False)
        stage.commands.coloring.choose("type")
        stage.commands.orthographic.setChecked(True)
        stage.look_from("y_min")
        return stage

    return make


def hues(stage, *points):
    """Of the pixels at these points of the bay; −1 for grey."""
    picture = stage.view.sheet.picture()
    colors = [
        picture.pixelColor(on_screen(stage.view, point) * picture.devicePixelRatio()) for point in points
    ]
    return pytest.approx([color.hue() if color.saturation() > 60 else -1 for color in colors], abs=8)


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.frombuffer(image.bits(), np.uint8).reshape(image.height(), image.width(), 4).astype(int)


def test_boxes_are_drawn_in_their_colours(from_the_front):
    stage = from_the_front(example())
    assert hues(stage, (92, 20, 54), (144, 5, 63)) == [RESERVOIR, PUMP]
    stage.document.edit("Delete", delete_components(example(), ["9"]))
    assert hues(stage, (92, 20, 54)) == [-1]


def test_a_real_shape_is_drawn_turned_cut_and_on_its_way_out(from_the_front):
    project = with_shapes(bay(box(1, (20, 20, 20), (60, 60, 60))), {"1": wedge()})
    stage, quarters = from_the_front(project), [(50, 0, 30), (70, 0, 50), (50, 0, 70), (30, 0, 50)]
    assert hues(stage, *quarters) == [VALVE, VALVE, -1, -1]
    assert "Scores use the boxes" in stage.legend.legend.note
    stage.document.edit("Turn", turn_components(project, ["1"], 1, 1))
    assert hues(stage, *quarters) == [VALVE, -1, -1, VALVE]
    stage.document.edit("Turn", turn_components(project, ["1"], 1, -1))
    assert hues(stage, *quarters) == [-1, VALVE, VALVE, -1]
    moving = Moving("1", (20, 20, 30), (60, 60, 60), 1, -90, turned=((1, -90),))
    stage.present(stage.legend, Overlay(moving=moving))
    assert hues(stage, *np.add(quarters, (0, 0, 10))) == [VALVE, -1, -1, VALVE]
    stage.present(stage.legend, None)
    stage.commands.section.trigger()
    stage.section_bar.begin("z_max", 0.6)
    assert hues(stage, *quarters) == [-1, VALVE, -1, -1]


def test_the_scored_box_shows_on_request(make_stage):
    stage = make_stage(with_shapes(example(), {"9": ring()}))

    def edge_opacity():
        return next(box.edge[3] for box in stage.scene.boxes if box.key == "9")

    assert edge_opacity() == 0
    stage.commands.scored_boxes.trigger()
    assert edge_opacity() == 1
    stage.document.open(example())
    assert not stage.commands.scored_boxes.isVisible() and not stage.legend.legend.note


def test_a_capsule_is_solid_and_round(from_the_front):
    stage = from_the_front(bay(box(1, (0, 0, 0))))
    stage.present(stage.legend, Overlay(capsules=[Capsule((40, 50, 50), (60, 50, 50), 20, "bad")]))
    orange = QColor("#d9571e").hue()
    assert hues(stage, (23, 50, 50), (50, 50, 67), (23, 50, 67), (50, 50, 73)) == [orange, orange, -1, -1]


@pytest.mark.parametrize("opengl", [True, False])
def test_a_hand_shines_through_the_box_that_hides_it(make_stage, opengl):
    stage = make_stage(bay(box(1, (10, 10, 10), (40, 10, 80))), opengl=opengl)
    stage.commands.coloring.choose("type")
    stage.commands.orthographic.setChecked(True)
    stage.commands.labels.setChecked(False)
    stage.look_from("y_min")
    stage.present(stage.legend, Overlay(capsules=[Capsule((30, 60, 50), (70, 60, 50), 8, "skin")]))
    picture = stage.view.sheet.picture()
    alone, behind, beside = (
        picture.pixelColor(on_screen(stage.view, (x, 0, z))).red() for x, z in ((40, 80), (40, 50), (60, 50))
    )
    assert alone + 50 < behind < beside - 50


def test_a_heat_map_lies_where_its_values_hold(from_the_front):
    stage = from_the_front(bay(box(1, (0, 0, 0))))
    values = np.array([(0, np.nan), (np.nan, 1)])
    stage.present(
        stage.legend, Overlay(heat=HeatGrid((0, 2), np.array([40, 60]), np.array([30, 70]), values, "Score"))
    )
    assert hues(stage, (40, 50, 30), (60, 50, 70), (40, 50, 70)) == [21, 210, -1]


@pytest.mark.parametrize("opengl", [True, False])
def test_the_eyes_see_only_what_the_opening_shows(make_stage, opengl):
    project = bay(box(1, (10, 40, 10), (80, 10, 80)), face="y_min", opening=((40, 40), (20, 20)))
    stage = make_stage(project, opengl=opengl)
    stage.commands.coloring.choose("type")
    stage.commands.labels.setChecked(False)
    stage.present(stage.legend, Overlay(eyes=Eyes((50, -40, 50), (50, 40, 50))))
    stage.commands.eyes.trigger()
    assert hues(stage, (66, 40, 50), (74, 40, 50)) == [VALVE, -1]


def test_opengl_and_software_draw_the_same_picture(make_stage):
    project = with_shapes(example(), {"9": ring(200), "10002": ring(), "12": wedge()}, structure=wedge())
    pictures = []
    for opengl in (True, False):
        stage = make_stage(project, opengl=opengl)
        stage.present(stage.legend, Overlay(capsules=[Capsule((60, 30, -60), (60, 30, 9), 9)], ground=-70))
        pictures.append(pixels(stage.view.sheet.picture()))
    difference = abs(pictures[0] - pictures[1]).max(axis=2)
    assert (pictures[0].min(axis=2) < 200).mean() > 0.05
    assert (difference > 12).mean() < 0.03 and (difference > 90).mean() < 0.002


def test_small_shapes_look_the_same_joined_as_alone(qapp, monkeypatch):
    placements = [np.diag([3.0, 2, 1, 1]), np.diag([-2.0, 3, 2, 1])]  # stretched, and mirrored
    placements[0][:3, 3], placements[1][:3, 3] = (1, 0, 2), (0, 1, -1)
    scene = Scene(
        None, LIGHT, bodies=[Body(ring(), matrix, (0.9, 0.5, 0.2, 1), CLEAR) for matrix in placements]
    )
    mapping = Mapping(Camera(target=(1, 1, 1), span=8), QRectF(0, 0, 120, 120))
    joined = pixels(render(solids_of(scene), mapping, 1, False))
    monkeypatch.setattr(bodies, "_SMALL", 0)
    assert (joined[..., 2] < 100).sum() > 1500
    assert (abs(pixels(render(solids_of(scene), mapping, 1, False)) - joined) > 2).sum() < 20


def test_the_nearer_box_wins_and_glass_tints_in_any_order(qapp):
    boxes = [
        Box((0, 0, 0), (6, 1, 10), (1, 0, 0, 1), CLEAR),
        Box((4, 5, 0), (10, 6, 10), (0, 1, 0, 1), CLEAR),
        Box((0, 3, 0), (10, 4, 5), (0, 0, 1, 0.5), CLEAR),
    ]
    mapping = Mapping(Camera(SQUARE_TO["y_min"], (5, 0, 5), 10, 0), QRectF(0, 0, 10, 10))
    for order in (boxes, boxes[::-1]):
        shown = pixels(render(solids_of(Scene(None, LIGHT, order)), mapping, 1, False))[..., :3] > 60
        expected = np.zeros((10, 10, 3), bool)
        expected[:, :6, 0] = expected[:, 6:, 1] = expected[5:, 6:, 2] = True
        assert shown.tolist() == expected.tolist()


def test_clipping_keeps_exactly_the_area_on_one_side():
    def area(triangles):
        return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])[:, 2].sum() / 2

    triangle = np.array([[(0, 0, 0), (4, 0, 0), (0, 4, 0)]], float)
    assert area(clipped(triangle, triangle[..., 0] - 1)[0]) == 4.5
    assert area(clipped(triangle, 1 - triangle[..., 0])[0]) == 3.5


@pytest.mark.parametrize(
    ("surface", "axis", "at", "area"),
    [
        (wedge(), 1, 0.3, 0.5),
        (wedge(), 2, 0.25, 0.75),
        (ring(24, 8), 2, 0.4, 12 * np.sin(np.pi / 12) * 3 / 16),
        (wedge(), 0, 2, 0),
    ],
)
def test_the_face_of_a_cut_has_the_solids_area_without_its_holes(surface, axis, at, area):
    face = cut_face(cut_outline(surface.vertices[surface.triangles], axis, at), axis)
    assert face[..., axis] == pytest.approx(np.full((len(face), 3), at))
    assert abs(np.cross(face[:, 1] - face[:, 0], face[:, 2] - face[:, 0])).sum() / 2 == pytest.approx(
        area, abs=1e-5
    )


def test_only_sharp_edges_of_a_real_shape_are_drawn():
    assert len(mesh_of(wedge()).creases) == 9
    assert len(mesh_of(ring(24, 8)).creases) == 4 * 24


@pytest.mark.parametrize("view", ["3d", "projection", "both"])
def test_a_report_picture_has_the_real_shapes_and_the_mechanic(qapp, view):
    def count(project, sketch, hue):
        """The pixels of about this hue, above the legend."""
        image = picture_image(Picture("", project, sketch=sketch, view=view), 400, scale=1, height=240)
        assert image.width() == 400
        colors = (image.pixelColor(x, y) for x in range(0, 400, 3) for y in range(0, 240, 3))
        return sum(abs(color.hue() - hue) < 5 and color.saturation() > 80 for color in colors)

    plain, yellow = (
        bay(box(1, (0, 0, 0), (100, 100, 100))),
        Sketch(verdicts=Verdicts("", {"a": "note"}, {"1": "a"})),
    )
    assert count(plain, yellow, 45) > 1.1 * count(with_shapes(plain, {"1": ring()}), yellow, 45) > 300
    figure = Sketch(capsules=[Capsule((60, 30, -90), (60, 30, -20), 15, "clothes")], ground=-105)
    assert count(example(), figure, 224) > 20 > 10 * count(example(), Sketch(), 224)


def test_without_opengl_the_window_says_why_and_exports_its_view(make_window):
    window = make_window(use_opengl=False)
    window.files.open_example("b777")
    stage = window.stage
    assert stage.no_opengl.isVisible() and "--no-opengl" in stage.no_opengl.toolTip()
    image = stage.image()
    assert image.width() == stage.view.width() * stage.devicePixelRatioF()
    assert image.pixelColor(on_screen(stage.view, (144, 5, 63))).saturation() > 100


def test_a_driver_that_refuses_the_shader_leaves_the_software_picture(make_stage, monkeypatch, qtbot):
    from reachbay.app.views.rendering import canvas

    monkeypatch.setattr(
        canvas, "_SHADER", canvas.shaders.ShaderProgram("faulty", [canvas.shaders.VertexShader("?")])
    )
    stage = make_stage(opengl=True)
    stage.commands.labels.trigger()
    qtbot.waitUntil(lambda: stage.view.sheet.canvas is None)
    assert stage.view.grab().toImage().pixelColor(on_screen(stage.view, (144, 5, 63))).saturation() > 100


def test_an_icon_is_drawn_and_a_wrong_name_fails_at_once(qapp):
    opacity = pixels(icon("mdi6.square").pixmap(24, 24).toImage())[..., 3]
    assert opacity[12, 12] > 200 and opacity[0, 0] == opacity[-1, -1] == 0
    with pytest.raises(KeyError):
        icon("mdi6.no-such-icon")

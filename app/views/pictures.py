"""Pictures of a bay for the report. They need neither a screen nor OpenGL."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from reachbay.app.document import Appraisal, Selection
from reachbay.app.theme import LIGHT
from reachbay.app.views.painting.legend import with_legend
from reachbay.app.views.painting.projection import draw_projection, opening_of, telling_faces, view_heading
from reachbay.app.views.painting.rulers import inside_rulers
from reachbay.app.views.painting.spatial import draw_spatial
from reachbay.app.views.rendering.camera import SQUARE_TO, Camera, Mapping, oblique
from reachbay.app.views.rendering.software import render
from reachbay.app.views.scene.build import CONNECTIONS_AT_MOST, build_scene
from reachbay.app.views.scene.choices import Display, Overlay
from reachbay.app.views.scene.things import Scene
from reachbay.app.views.solids.gathering import solids_of
from reachbay.core.results.section import Picture

_MARGIN = 14


def picture_image(picture: Picture, width: int = 900, scale: int = 2, height: int | None = None) -> QImage:
    """``scale`` times the size given, and its legend. With no height given, the bay's shape decides it."""
    project, sketch = picture.project, picture.sketch
    display = Display(connections=len(project.connections) <= CONNECTIONS_AT_MOST)
    scene = build_scene(
        Appraisal(project), LIGHT, Selection(), Overlay.of(sketch, before=picture.before), display
    )
    scene.focused |= bool(sketch.subject)
    if sketch.faded and sketch.verdicts is None:
        scene.legend = scene.legend._replace(title="", ends=None)
    opening = opening_of(project, sketch)
    faces, spatial = telling_faces(opening, sketch), (Camera(oblique(opening)), "")
    flat = [(Camera(SQUARE_TO[face], field_of_view=0), view_heading(face, opening)) for face in faces]
    views = {"3d": [spatial], "projection": flat, "both": [spatial, flat[0]]}[picture.view]
    width //= len(views)
    if height is None:
        sizes = (np.ptp(camera.to_view(scene.outline), axis=0) for camera, _ in views)
        height = int(np.clip(max(size[1] / size[0] for size in sizes) * (width - 60) + 60, 200, 460))
    frame = QRectF(0, 0, width, height)
    return with_legend(
        [_drawn(scene, camera, heading, frame, scale) for camera, heading in views], scene.legend, LIGHT
    )


def _drawn(scene: Scene, camera: Camera, heading: str, frame: QRectF, scale: int) -> QImage:
    flat = not camera.field_of_view
    area = inside_rulers(frame) if flat else frame
    mapping = Mapping(camera.framing(scene.outline, area, _MARGIN), area)
    image = QImage(frame.size().toSize() * scale, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    with QPainter(image) as painter:
        if flat:
            draw_projection(painter, scene, mapping, heading, labels=True)
        else:
            painter.drawImage(area, render(solids_of(scene), mapping, scale, smooth=True))
            draw_spatial(painter, scene, mapping, labels=True)
    return image

"""Projections as images, which need no screen."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from reachbay.app.document import Findings, Selection
from reachbay.app.theme import LIGHT
from reachbay.app.views.lettering import draw_legend, small_font
from reachbay.app.views.projection_drawing import SEEN_FROM, Mapping, draw_projection
from reachbay.app.views.scene import Overlay, build_scene
from reachbay.core.model.geometry import Face, lateral_axes
from reachbay.core.model.space import Opening
from reachbay.core.results.section import Picture

_LEGEND_HEIGHT = 24


def view_heading(face: Face, opening: Opening | None) -> str:
    through = f"Through opening {opening.id}, " if opening is not None and opening.face == face else "Seen "
    return through + SEEN_FROM[face]


def picture_image(picture: Picture, width: int = 900, scale: int = 2) -> QImage:
    """Two views side by side: through the opening, and at a right angle to that."""
    opening = picture.project.opening
    scene = build_scene(
        Findings(picture.project), LIGHT, Selection(), "score", Overlay(before=picture.before)
    )
    first: Face = opening.face if opening else "z_max"
    faces: tuple[Face, Face] = (first, "y_min" if first[0] == "z" else "z_max")
    extent = np.ptp(scene.bounds, axis=0)
    aspect = max(extent[up] / extent[across] for across, up in map(lateral_axes, faces))
    height = int(np.clip(aspect * (width / 2 - 60) + 70, 200, 460))
    image = QImage(width * scale, (height + _LEGEND_HEIGHT) * scale, QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.base))
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        for place, face in enumerate(faces):
            frame = QRectF(place * width / 2, 0, width / 2 - 6, height)
            draw_projection(
                painter, scene, Mapping.fitting(scene.bounds, face, frame), view_heading(face, opening)
            )
        painter.setFont(small_font(painter.font()))
        draw_legend(painter, QRectF(0, height, width, _LEGEND_HEIGHT), scene.legend, LIGHT)
    return image

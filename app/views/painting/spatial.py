"""The flat part of a 3D picture: what lies over the solids, since they must never hide it."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from reachbay.app.theme import tint
from reachbay.app.views.painting.labels import box_tags
from reachbay.app.views.painting.lettering import (
    Labels,
    arrow_rooms,
    draw_bold_lines,
    draw_tags,
    qcolor,
    segments,
    small_font,
)
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.scene.choices import Cut
from reachbay.app.views.scene.things import EDGES, FACES, Scene, corners_of
from reachbay.app.views.solids.clipping import clipped
from reachbay.core.model.geometry import Floats, normal_axis

_OUTLINED_AT_MOST = 60
_EDGES_OF_WALLS = np.array([np.isin(EDGES, face).all(axis=1) for face in FACES])


def draw_spatial(
    painter: QPainter, scene: Scene, mapping: Mapping, labels: bool, reserved: Sequence[QRectF] = ()
) -> Labels:
    painter.save()
    painter.setClipRect(mapping.area)
    painter.setFont(small_font(painter.font()))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if scene.space is not None and not scene.from_eyes:
        _draw_near_edges(painter, scene, mapping, scene.space)
    _draw_outlines(painter, scene, mapping)
    tags = box_tags(scene, mapping, mapping.rectangles(scene.corners), flat=False) if labels else []
    covered = [tag.owner for tag in tags if tag.covered and not scene.boxes[tag.owner].bold]
    if scene.looked_at is not None and np.isfinite(at := mapping.to_screen(scene.looked_at)).all():
        reserved = [*reserved, _draw_crosshair(painter, scene, QPointF(*at.tolist()))]
    dashes = QPen(tint(scene.theme.text, 0.4), 1, Qt.PenStyle.DashLine)
    draw_edges(painter, mapping, scene.corners[covered][:, EDGES].reshape(-1, 2, 3), dashes)
    tags += draw_bold_lines(painter, scene.lines, mapping)[: None if labels else 0]
    placed = draw_tags(
        painter,
        mapping.area.adjusted(2, 2, -2, -2),
        tags,
        scene.theme,
        [*reserved, *arrow_rooms(scene.lines, mapping)],
    )
    painter.restore()
    return placed


def _draw_crosshair(painter: QPainter, scene: Scene, at: QPointF) -> QRectF:
    ring = QRectF(at.x() - 7, at.y() - 7, 14, 14)
    for tone, width in ((scene.theme.base, 3.5), (scene.theme.text, 1.5)):
        painter.setPen(QPen(QColor(tone), width))
        painter.drawEllipse(ring)
    return ring


def draw_edges(painter: QPainter, mapping: Mapping, edges: Floats, pen: QPen) -> None:
    in_front, _ = clipped(edges, mapping.remoteness(edges) - 0.02)
    painter.setPen(pen)
    painter.drawLines(segments(mapping.to_screen(in_front)))


def _draw_near_edges(painter: QPainter, scene: Scene, mapping: Mapping, space: Floats) -> None:
    """Those of the space that lie between two walls which are seen from outside."""
    from_outside = (mapping.camera.towards_viewer(space) * [[-1], [1]] > 0).T.ravel()
    walls_met = _EDGES_OF_WALLS[from_outside].sum(axis=0)
    draw_edges(
        painter, mapping, corners_of(space)[EDGES[walls_met == 2]], QPen(tint(scene.theme.muted, 0.3), 1)
    )
    if scene.cut is not None:
        draw_cut(painter, scene, mapping, scene.cut, space)


def draw_cut(painter: QPainter, scene: Scene, mapping: Mapping, cut: Cut, space: Floats) -> None:
    plane = np.where(np.arange(3) == normal_axis(cut.face), cut.at, space)
    rim = corners_of(plane)[FACES[2 * normal_axis(cut.face)]]
    pen = QPen(QColor(scene.theme.note), 1.3, Qt.PenStyle.DashDotLine)
    draw_edges(painter, mapping, np.stack([rim, np.roll(rim, 1, axis=0)], axis=1), pen)


def _draw_outlines(painter: QPainter, scene: Scene, mapping: Mapping) -> None:
    """Of what is pointed out, even where something stands in front of it. An opening's may be hidden."""
    outlined = [
        index
        for index, box in enumerate(scene.boxes)
        if box.bold and (box.key or box.stands_for is None or qcolor(box.edge) == QColor(scene.theme.accent))
    ]
    for index in outlined if len(outlined) <= _OUTLINED_AT_MOST else ():
        pen = QPen(qcolor(scene.boxes[index].edge), 1 if scene.from_eyes else 1.8)
        draw_edges(painter, mapping, scene.corners[index][EDGES], pen)


def draw_heading(painter: QPainter, area: QRectF, scene: Scene, heading: str, caption: str = "") -> None:
    """In the upper left corner, over the picture."""
    painter.save()
    font, top = painter.font(), area.top() + 5
    font.setBold(True)
    painter.setFont(font)
    for text, tone in ((heading, scene.theme.text), (caption, scene.theme.accent)):
        if text:
            flags = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignLeft
            room = QRectF(area.left() + 8, top, area.width() - 16, 2 * painter.fontMetrics().height())
            text = painter.fontMetrics().elidedText(
                " ".join(text.split()), Qt.TextElideMode.ElideRight, int(1.7 * room.width())
            )
            used = painter.boundingRect(room, flags, text)
            painter.fillRect(used.adjusted(-3, 0, 3, 0), tint(scene.theme.base, 0.8))
            painter.setPen(QColor(tone))
            painter.drawText(room, flags, text)
            top = used.bottom()
    painter.restore()

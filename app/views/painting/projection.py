"""Painting a scene as seen through one wall, with rulers and with everything a little see-through."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPen, QTransform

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
from reachbay.app.views.painting.rulers import draw_rulers
from reachbay.app.views.painting.spatial import draw_cut
from reachbay.app.views.painting.sprites import sprites
from reachbay.app.views.rendering.camera import SEEN_FROM, Mapping
from reachbay.app.views.scene.things import FACES, Limb, Rgba, Scene, crease_color
from reachbay.app.views.solids.gathering import heat_cell, heat_colors
from reachbay.core.model.geometry import Face, Floats
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.results.sketch import HeatGrid, Sketch

_SMOOTHED_AT_MOST = 60


def opening_of(project: Project, sketch: Sketch) -> Opening | None:
    """The sketch's, else the one being assessed."""
    return next((o for o in project.space.openings if o.id == sketch.opening), project.opening)


def telling_faces(opening: Opening | None, sketch: Sketch) -> tuple[Face, Face]:
    """The wall of the opening, and one across it. That comes first if a mechanic stands in the way."""
    through: Face = opening.face if opening else "z_max"
    if sketch.capsules:
        return "x_max" if through[0] == "y" else "y_min", through
    return through, "y_min" if through[0] == "z" else "z_max"


def view_heading(face: Face, opening: Opening | None) -> str:
    through = f"Through opening {opening.id}, " if opening is not None and opening.face == face else "Seen "
    return through + SEEN_FROM[face]


def draw_projection(
    painter: QPainter,
    scene: Scene,
    mapping: Mapping,
    heading: str,
    labels: bool,
    reserved: Sequence[QRectF] = (),
) -> Labels:
    theme = scene.theme
    painter.save()
    painter.setFont(small_font(painter.font()))
    draw_rulers(painter, theme, mapping, heading)
    painter.setClipRect(mapping.area)
    if scene.floor is not None:
        _draw_ground(painter, scene, mapping, scene.floor)
    if scene.space is not None:
        outline = QRectF(*mapping.rectangles(scene.space[None])[0].tolist())
        painter.fillRect(outline, tint(theme.muted, 0.07))
        painter.setPen(QPen(QColor(theme.muted), 2))
        painter.drawRect(outline)
    if scene.heat is not None and not mapping.camera.axes[2, scene.heat.axes].any():
        _draw_heat(painter, scene.heat, mapping)
    rectangles = mapping.rectangles(scene.corners)
    _draw_in_depth(painter, scene, mapping, rectangles.tolist())
    _draw_thin_lines(painter, scene, mapping)
    if scene.cut is not None and scene.space is not None:
        draw_cut(painter, scene, mapping, scene.cut, scene.space)
    tags = draw_bold_lines(painter, scene.lines, mapping)
    tags = [*box_tags(scene, mapping, rectangles, flat=True), *tags] if labels else []
    placed = draw_tags(painter, mapping.area, tags, theme, [*reserved, *arrow_rooms(scene.lines, mapping)])
    painter.restore()
    return placed


def _draw_ground(painter: QPainter, scene: Scene, mapping: Mapping, floor: Floats) -> None:
    """A hatched band, from the side."""
    left, top, width, height = mapping.rectangles(floor[None])[0].tolist()
    if height < 1:
        painter.fillRect(
            QRectF(left, top, width, 7), QBrush(QColor(scene.theme.muted), Qt.BrushStyle.BDiagPattern)
        )
        painter.setPen(QPen(QColor(scene.theme.muted), 1.5))
        painter.drawLine(QLineF(left, top, left + width, top))


def _draw_in_depth(painter: QPainter, scene: Scene, mapping: Mapping, rectangles: list[list[float]]) -> None:
    """The farthest first, then the outlines that must not be hidden."""
    towards, boxes = mapping.camera.axes[2], scene.boxes
    nearness = (scene.corners @ towards).max(axis=1).tolist()
    nearness += [float(np.add(limb.start, limb.end) @ towards) / 2 for limb in scene.limbs]
    shapes = list(sprites(scene, mapping, painter.device().devicePixelRatioF()))
    for index in np.argsort(nearness + [shape.nearness for shape in shapes], kind="stable").tolist():
        if index >= len(nearness):
            painter.setOpacity(0.9)
            painter.drawImage(shapes[index - len(nearness)].place, shapes[index - len(nearness)].image)
            painter.setOpacity(1)
        elif index >= len(boxes):
            _draw_limb(painter, scene.limbs[index - len(boxes)], mapping)
        elif (box := boxes[index]).edge[3] or box.fill[3]:
            is_opening = box.stands_for is not None and box.stands_for.kind == "opening"
            opacity = 0.4 if is_opening else 0.85 if scene.heat is None else 0.4
            painter.setPen(qcolor(box.edge))
            painter.setBrush(qcolor((*box.fill[:3], box.fill[3] * opacity)))
            if box.turn is None:
                painter.drawRect(QRectF(*rectangles[index]))
            else:
                for face in mapping.to_screen(scene.corners[index][FACES]).tolist():
                    painter.drawPolygon([QPointF(*point) for point in face])
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for box, rectangle in zip(boxes, rectangles, strict=True):
        if box.bold and not (box.turn and box.turn.angle):
            dashed = box.stands_for is not None and box.stands_for.kind == "opening"
            painter.setPen(
                QPen(qcolor(box.edge), 2, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
            )
            painter.drawRect(QRectF(*rectangle))


def _draw_limb(painter: QPainter, limb: Limb, mapping: Mapping) -> None:
    """Its rim, then its inside, as strokes with round ends."""
    [line] = segments(mapping.to_screen([limb.start, limb.end]) + np.array([(0, 0), (0.01, 0)]))
    width = 2 * limb.radius * mapping.scale
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for color, rim in ((crease_color(limb.fill), 0), (limb.fill, 1.6)):
        painter.setPen(QPen(qcolor(color), max(width - rim, 0.5), c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(line)
    painter.restore()


def _draw_thin_lines(painter: QPainter, scene: Scene, mapping: Mapping) -> None:
    """In one call a colour. Many are not smoothed, since smoothing is their main cost."""
    thin: dict[Rgba, list[object]] = defaultdict(list)
    for line in scene.lines:
        if not line.bold:
            thin[line.color].append((line.start, line.end))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(scene.lines) <= _SMOOTHED_AT_MOST)
    for color, ends in thin.items():
        painter.setPen(qcolor((*color[:3], 0.6 if len(ends) <= _SMOOTHED_AT_MOST else 0.3)))
        painter.drawLines(segments(mapping.to_screen(np.array(ends))))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _draw_heat(painter: QPainter, heat: HeatGrid, mapping: Mapping) -> None:
    columns, rows = heat.values.shape
    pixels = np.ascontiguousarray((255 * heat_colors(heat)).astype(np.uint8).transpose(1, 0, 2))
    image = QImage(pixels.tobytes(), columns, rows, 4 * columns, QImage.Format.Format_RGBA8888).copy()
    first_cell = np.zeros((2, 3))
    first_cell[:, heat.axes] = np.array([heat.first[0], heat.second[0]]) + np.outer(
        (-0.5, 0.5), heat_cell(heat)
    )
    (left, top), (right, bottom) = mapping.to_screen(first_cell).tolist()
    painter.save()
    painter.setTransform(QTransform(right - left, 0, 0, bottom - top, left, top), combine=True)
    painter.drawImage(0, 0, image)
    painter.restore()

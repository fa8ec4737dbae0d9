"""Painting a scene as seen through one wall, with rulers: for the window and for the report."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QTransform

from reachbay.app.theme import score_colors, tint
from reachbay.app.views.lettering import Tag, draw_arrow, draw_tags, qcolor, shortened, small_font
from reachbay.app.views.scene import FACES, Rgba, Scene
from reachbay.core.model.geometry import AXES, Face, Floats, is_far, lateral_axes, normal_axis
from reachbay.core.results.sketch import HeatGrid

SEEN_FROM: dict[Face, str] = {
    "y_min": "from the front",
    "y_max": "from the back",
    "x_min": "from the left",
    "x_max": "from the right",
    "z_max": "from above",
    "z_min": "from below",
}
# Whether the wall's first axis runs right on the screen and its second down, for someone standing outside.
_SIGNS: dict[Face, tuple[int, int]] = {
    "y_min": (1, -1),
    "y_max": (-1, -1),
    "x_min": (-1, -1),
    "x_max": (1, -1),
    "z_max": (1, -1),
    "z_min": (1, 1),
}
_SMOOTHED_AT_MOST = 60
_RULER_WIDTH, _RULER_HEIGHT, _HEADING, _PADDING = 38, 22, 20, 12


@dataclass(frozen=True)
class Mapping:
    """From the bay's centimetres to the picture's pixels."""

    face: Face
    frame: QRectF
    area: QRectF
    scale: Floats
    offset: Floats

    @classmethod
    def fitting(
        cls, bounds: Floats, face: Face, frame: QRectF, zoom: float = 1, pan: ArrayLike = (0, 0)
    ) -> "Mapping":
        area = frame.adjusted(_RULER_WIDTH, _HEADING, 0, -_RULER_HEIGHT)
        low, high = bounds[:, list(lateral_axes(face))]
        room = np.maximum(np.array([area.width(), area.height()]) - 2 * _PADDING, 1)
        scale = np.array(_SIGNS[face]) * (room / (high - low)).min() * zoom
        middle = np.array([area.center().x(), area.center().y()])
        return cls(face, frame, area, scale, middle + np.asarray(pan) - scale * (low + high) / 2)

    def to_screen(self, points: ArrayLike) -> Floats:
        return np.asarray(np.asarray(points)[..., list(lateral_axes(self.face))] * self.scale + self.offset)

    def to_bay(self, point: QPointF) -> Floats:
        return np.asarray((np.array([point.x(), point.y()]) - self.offset) / self.scale)

    def rectangles(self, corners: Floats) -> Floats:
        """Left, top, width and height of each box."""
        points = self.to_screen(corners)
        return np.concatenate([points.min(axis=1), np.ptp(points, axis=1)], axis=1)


def draw_projection(
    painter: QPainter, scene: Scene, mapping: Mapping, heading: str, labels: bool = True
) -> list[tuple[QRectF, int]]:
    """Returns where each label went, with the index of its box."""
    theme = scene.theme
    painter.save()
    painter.setFont(small_font(painter.font()))
    painter.fillRect(mapping.frame, QColor(theme.base))
    _draw_rulers(painter, scene, mapping, heading)
    painter.setClipRect(mapping.area)
    outline = QRectF(*mapping.rectangles(np.array([[(0, 0, 0), scene.space]]))[0].tolist())
    painter.fillRect(outline, tint(theme.muted, 0.07))
    if scene.heat is not None and scene.heat.axes == lateral_axes(mapping.face):
        _draw_heat(painter, scene.heat, mapping)
    painter.setPen(QPen(QColor(theme.muted), 2))
    painter.drawRect(outline)
    rectangles = mapping.rectangles(scene.corners).tolist()
    ends = mapping.to_screen(np.array([(line.start, line.end) for line in scene.lines]).reshape(-1, 2, 3))
    lines = [QLineF(*points) for points in ends.reshape(-1, 4).tolist()]
    _draw_boxes(painter, scene, mapping, rectangles)
    _draw_lines(painter, scene, lines)
    placed = draw_tags(painter, mapping.area, _tags(scene, rectangles, lines), theme) if labels else []
    painter.restore()
    return placed


def _draw_boxes(painter: QPainter, scene: Scene, mapping: Mapping, rectangles: list[list[float]]) -> None:
    """The farthest first and all a little see-through, then the outlines that must not be hidden."""
    depths = scene.corners[:, :, normal_axis(mapping.face)]
    nearness = depths.max(axis=1) if is_far(mapping.face) else -depths.min(axis=1)
    opacity = 0.3 if scene.heat is not None else 0.85
    for index in np.argsort(nearness, kind="stable").tolist():
        box = scene.boxes[index]
        is_opening = box.stands_for is not None and box.stands_for.kind == "opening"
        painter.setPen(qcolor(box.edge))
        painter.setBrush(qcolor((*box.fill[:3], box.fill[3] * opacity * (0.4 if is_opening else 1))))
        if box.turn is None:
            painter.drawRect(QRectF(*rectangles[index]))
            continue
        for face in mapping.to_screen(scene.corners[index][FACES]).tolist():
            painter.drawPolygon([QPointF(*point) for point in face])
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for box, rectangle in zip(scene.boxes, rectangles, strict=True):
        if box.bold and not (box.turn and box.turn.angle):
            dashed = box.stands_for is not None and box.stands_for.kind == "opening"
            painter.setPen(
                QPen(qcolor(box.edge), 2, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
            )
            painter.drawRect(QRectF(*rectangle))


def _draw_lines(painter: QPainter, scene: Scene, lines: list[QLineF]) -> None:
    """Many thin lines are drawn in one call a colour, and unsmoothed, since smoothing is their main cost."""
    thin: dict[Rgba, list[QLineF]] = defaultdict(list)
    for line, drawn in zip(scene.lines, lines, strict=True):
        if not line.bold:
            thin[line.color].append(drawn)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(lines) <= _SMOOTHED_AT_MOST)
    for color, alike in thin.items():
        painter.setPen(qcolor((*color[:3], 0.6 if len(alike) <= _SMOOTHED_AT_MOST else 0.3)))
        painter.drawLines(alike)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for line, drawn in zip(scene.lines, lines, strict=True):
        if line.bold:
            draw_arrow(painter, drawn, qcolor(line.color), line.arrow)


def _tags(scene: Scene, rectangles: list[list[float]], lines: list[QLineF]) -> list[Tag]:
    ranked = []
    for index, (box, (left, top, width, height)) in enumerate(zip(scene.boxes, rectangles, strict=True)):
        if box.key:
            text = f"{shortened(box.key, 10)}: {box.score}" if box.score else shortened(box.key, 10)
            crowded = len(scene.boxes) > 60 and box.score and not box.bold
            tag = Tag(
                box.score if crowded else text,
                left + width / 2,
                top + height / 2,
                (1, 1) if scene.has_arrows else (width / 2, height / 2),
                box.edge if box.bold else None,
                index,
            )
            ranked.append((not box.bold, width * height, tag))
        elif box.name:
            tag = Tag(
                shortened(box.name),
                left + min(width / 2, 36),
                top + min(height / 2, 10),
                color=(*box.edge[:3], 1),
                owner=index,
            )
            ranked.append((True, math.inf if box.stands_for or not box.bold else 0, tag))
    tags = [tag for *_, tag in sorted(ranked, key=lambda entry: entry[:2])]
    named = ((line, drawn.center()) for line, drawn in zip(scene.lines, lines, strict=True) if line.label)
    return tags + [Tag(line.label, at.x(), at.y(), color=line.color) for line, at in named]


def _draw_heat(painter: QPainter, heat: HeatGrid, mapping: Mapping) -> None:
    known = np.isfinite(heat.values)
    if not known.any():
        return
    values = np.where(known, heat.values, heat.values[known].min())
    shades = score_colors(
        (values - values.min()) / np.ptp(values) if np.ptp(values) else np.full(values.shape, 0.5)
    )
    shades[..., 3] = known * 0.9
    columns, rows = values.shape
    pixels = np.ascontiguousarray((255 * shades).astype(np.uint8).transpose(1, 0, 2))
    image = QImage(pixels.tobytes(), columns, rows, 4 * columns, QImage.Format.Format_RGBA8888).copy()
    steps = np.array([axis[1] - axis[0] if len(axis) > 1 else 1 for axis in (heat.first, heat.second)])
    origin = (np.array([heat.first[0], heat.second[0]]) - steps / 2) * mapping.scale + mapping.offset
    across, down = steps * mapping.scale
    painter.save()
    painter.setTransform(QTransform(across, 0, 0, down, *origin.tolist()), combine=True)
    painter.drawImage(0, 0, image)
    painter.restore()


def _draw_rulers(painter: QPainter, scene: Scene, mapping: Mapping, heading: str) -> None:
    area, frame, theme, align = mapping.area, mapping.frame, scene.theme, Qt.AlignmentFlag
    wanted = 44 / abs(mapping.scale[0])
    step = next(s for s in (10 ** math.floor(math.log10(wanted)) * n for n in (1, 2, 5, 10)) if s >= wanted)
    least, most = np.sort([mapping.to_bay(area.topLeft()), mapping.to_bay(area.bottomRight())], axis=0)
    across, down = (f"{AXES[axis]} [cm]" for axis in lateral_axes(mapping.face))
    name_width = painter.fontMetrics().horizontalAdvance(across) + 4
    grid, marks = [], []
    painter.setPen(QColor(theme.muted))
    for side in (0, 1):
        for count in range(math.ceil(least[side] / step), math.floor(most[side] / step) + 1):
            at, text = float(count * step * mapping.scale[side] + mapping.offset[side]), f"{count * step:g}"
            if side == 0:
                grid.append(QLineF(at, area.top(), at, area.bottom()))
                marks.append(QLineF(at, area.bottom(), at, area.bottom() + 4))
                if at + 12 < area.right() - name_width:
                    painter.drawText(QRectF(at - 30, area.bottom() + 4, 60, 16), align.AlignCenter, text)
            else:
                grid.append(QLineF(area.left(), at, area.right(), at))
                marks.append(QLineF(area.left() - 4, at, area.left(), at))
                if at > area.top() + 6:
                    painter.drawText(
                        QRectF(frame.left(), at - 8, _RULER_WIDTH - 6, 16),
                        align.AlignRight | align.AlignVCenter,
                        text,
                    )
    painter.drawLines(
        [*marks, QLineF(area.topLeft(), area.bottomLeft()), QLineF(area.bottomLeft(), area.bottomRight())]
    )
    painter.drawText(
        QRectF(area.left(), area.bottom() + 4, area.width() - 3, 16),
        align.AlignRight | align.AlignVCenter,
        across,
    )
    top = QRectF(frame.left() + 3, frame.top(), frame.width() - 6, _HEADING)
    painter.drawText(top, align.AlignVCenter, down)
    painter.setPen(QColor(theme.text))
    heading = painter.fontMetrics().elidedText(
        heading, Qt.TextElideMode.ElideRight, int(top.width()) - name_width - 6
    )
    painter.drawText(top.adjusted(name_width, 0, 0, 0), align.AlignCenter, heading)
    painter.setPen(tint(theme.line, 0.45))
    painter.drawLines(grid)

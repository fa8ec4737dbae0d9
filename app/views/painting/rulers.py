"""The scales and the grid of a projection."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from reachbay.app.theme import Colors, tint
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.solids.backdrop import round_step
from reachbay.core.model.geometry import AXES

_WIDTH, _HEIGHT, _HEADING = 38, 22, 20


def inside_rulers(frame: QRectF) -> QRectF:
    return frame.adjusted(_WIDTH, _HEADING, 0, -_HEIGHT)


def draw_rulers(painter: QPainter, theme: Colors, mapping: Mapping, heading: str) -> None:
    """Round the mapping's area, whose camera is square to a wall."""
    area, align = mapping.area, Qt.AlignmentFlag
    frame = area.adjusted(-_WIDTH, -_HEADING, 0, _HEIGHT)
    painter.fillRect(frame, QColor(theme.base))
    step, axes = round_step(44 / mapping.scale), abs(mapping.camera.axes[:2]).argmax(axis=1).tolist()
    least, most = np.sort([mapping.to_bay(area.topLeft()), mapping.to_bay(area.bottomRight())], axis=0)
    across, down = (f"{AXES[axis]} [cm]" for axis in axes)
    name_width = painter.fontMetrics().horizontalAdvance(across) + 4
    grid, marks = [], []
    painter.setPen(QColor(theme.muted))
    for side, axis in enumerate(axes):
        values = step * np.arange(math.ceil(least[axis] / step), math.floor(most[axis] / step) + 1)
        places = mapping.to_screen(np.outer(values, np.eye(3)[axis]))[:, side]
        for value, at in zip(values.tolist(), places.tolist(), strict=True):
            if side == 0:
                grid.append(QLineF(at, area.top(), at, area.bottom()))
                marks.append(QLineF(at, area.bottom(), at, area.bottom() + 4))
                if at + 12 < area.right() - name_width:
                    painter.drawText(
                        QRectF(at - 30, area.bottom() + 4, 60, 16), align.AlignCenter, f"{value:g}"
                    )
            else:
                grid.append(QLineF(area.left(), at, area.right(), at))
                marks.append(QLineF(area.left() - 4, at, area.left(), at))
                if at > area.top() + 6:
                    room = QRectF(frame.left(), at - 8, _WIDTH - 6, 16)
                    painter.drawText(room, align.AlignRight | align.AlignVCenter, f"{value:g}")
    painter.drawLines(
        [*marks, QLineF(area.topLeft(), area.bottomLeft()), QLineF(area.bottomLeft(), area.bottomRight())]
    )
    below = QRectF(area.left(), area.bottom() + 4, area.width() - 3, 16)
    painter.drawText(below, align.AlignRight | align.AlignVCenter, across)
    top = QRectF(frame.left() + 3, frame.top(), frame.width() - 6, _HEADING)
    painter.drawText(top, align.AlignVCenter, down)
    painter.setPen(QColor(theme.text))
    heading = painter.fontMetrics().elidedText(
        heading, Qt.TextElideMode.ElideRight, int(top.width()) - name_width - 6
    )
    painter.drawText(top.adjusted(name_width, 0, 0, 0), align.AlignCenter, heading)
    painter.setPen(tint(theme.line, 0.45))
    painter.drawLines(grid)

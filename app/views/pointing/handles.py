"""The selection's handles: arrows and squares that move it, buttons that turn it, an opening's grips."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from reachbay.app.document import Selection
from reachbay.app.theme import Colors, tint
from reachbay.app.views.painting.lettering import draw_arrow
from reachbay.app.views.pointing.cube import AXIS_COLORS
from reachbay.app.views.rendering.camera import Mapping, pixel
from reachbay.app.widgets.icons import draw_icon
from reachbay.core.model.geometry import AXES, Boxed, Floats, corners, lateral_axes
from reachbay.core.model.project import Project

_ARM, _BUTTON, _GRIP, _CLEAR = (52, 90), 10, 5, 17
"""Pixels."""
_SQUARE = np.array([(0.24, 0.24), (0.5, 0.24), (0.5, 0.5), (0.24, 0.5)])
_QUADRANTS = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1)])
_END_ON = 0.96
"""The cosine from which an axis points too nearly at the viewer to be dragged along."""


class Handle(NamedTuple):
    kind: Literal["move", "turn", "edge"]
    axes: tuple[int, ...]
    anchor: Floats
    """The point of the bay that follows the pointer."""
    pixels: Floats
    """A point, the two ends of an arrow, or the four corners of a square."""
    sign: int = 1
    """Which of an opening's two edges, or the sense of a turn."""

    @property
    def room(self) -> QRectF:
        (across, down), rim = self.pixels.T.tolist(), _BUTTON if len(self.pixels) == 1 else 3
        return QRectF(
            QPointF(min(across) - rim, min(down) - rim), QPointF(max(across) + rim, max(down) + rim)
        )

    @property
    def hint(self) -> list[str]:
        axes = " and ".join(AXES[axis] for axis in self.axes)
        if self.kind == "turn":
            return [f"Click to turn a quarter about {axes}", "With Shift, the other way."]
        return [f"Drag {'this edge ' * (self.kind == 'edge')}along {axes}", "With Shift, it moves freely."]


def extent(project: Project, selection: Selection) -> Floats | None:
    """Two corners round the selected things."""
    space, ids = project.space, set(selection.ids)
    if selection.kind == "opening":
        ends = [
            end for opening in space.openings if opening.id in ids for end in space.opening_corners(opening)
        ]
    else:
        boxes: list[Boxed] = [
            box
            for box in (project.components if selection.kind == "component" else space.keep_outs)
            if box.id in ids
        ]
        ends = list(np.vstack(corners(boxes)))
    return np.array([np.min(ends, axis=0), np.max(ends, axis=0)]) / 100 if ends else None


def handles_of(project: Project, selection: Selection, mapping: Mapping, flat: bool) -> list[Handle]:
    """Those that lie on top come last. In a projection a component is dragged by its body."""
    ends, axes = extent(project, selection), (0, 1, 2)
    if ends is None or (selection.kind != "component" and len(selection.ids) > 1):
        return []
    centre = ends.mean(axis=0)
    if not np.isfinite(mapping.to_screen(centre)).all():
        return []
    towards = mapping.camera.towards_viewer(centre)
    towards /= np.linalg.norm(towards)
    if selection.kind == "opening":
        lateral = lateral_axes(project.space.opening(selection.ids[0]).face)
        grips = _grips(ends, [axis for axis in lateral if abs(towards[axis]) < _END_ON], mapping)
        mover = _movers(centre, lateral, towards, mapping)[0]  # its square, unless it is seen edge on
        if len(mover.axes) == 2:
            mover = mover._replace(
                pixels=1.4 * (mover.pixels - mover.pixels.mean(axis=0)) + mapping.to_screen(centre)
            )
        return [mover, *grips]
    if selection.kind == "keep_out":
        fitted = any(box.fitted_to for box in project.space.keep_outs if box.id in selection.ids)
        return [] if fitted else _movers(centre, axes, towards, mapping)
    if any(component.locked for component in project.components if component.id in selection.ids):
        return []
    movers = [] if flat else _movers(centre, axes, towards, mapping)
    return movers + list(_turners(ends, movers, towards, mapping))


def _movers(centre: Floats, axes: Sequence[int], towards: Floats, mapping: Mapping) -> list[Handle]:
    """A square for each plane and an arrow for each axis. A square takes a quadrant that is clear."""
    arm = float(np.clip(min(mapping.area.width(), mapping.area.height()) / 6.5, *_ARM))
    arms = np.eye(3) * arm / mapping.scale * mapping.remoteness(centre)
    movers = []
    for axis in (axis for axis in axes if abs(towards[axis]) < _END_ON):
        start, end = mapping.to_screen([centre, centre + arms[axis]])
        along = (end - start) * max(1, 0.7 * arm / float(np.linalg.norm(end - start)))
        if not mapping.area.contains(QPointF(*(start + 1.35 * along).tolist())):  # it would be out of reach
            along = -along
        movers.append(Handle("move", (axis,), centre, start + np.outer((0.14, 1), along)))
    for plane in ((a, b) for a, b in combinations(axes, 2) if abs(towards[3 - a - b]) > 0.28):
        squares = mapping.to_screen(centre + _QUADRANTS[:, None] * _SQUARE @ arms[list(plane)])
        gaps = [min([_gap(other, middle) for other in movers] + [_CLEAR]) for middle in squares.mean(axis=1)]
        movers.insert(0, Handle("move", plane, centre, squares[np.argmax(gaps)]))
    return movers


def _gap(handle: Handle, point: Floats) -> float:
    """In pixels, from its point, its line or its diagonal."""
    corners = [complex(*corner) for corner in handle.pixels.tolist()]
    offset, along = complex(*point.tolist()) - corners[0], corners[len(corners) // 2] - corners[0]
    return abs(offset - min(max((offset / along).real, 0), 1) * along if along else offset)


def _turners(ends: Floats, movers: list[Handle], towards: Floats, mapping: Mapping) -> Iterator[Handle]:
    """Beyond each arrow's tip; for an axis that is seen end on, beside the upper right corner."""
    arrows = {handle.axes[0]: handle.pixels for handle in movers if len(handle.axes) == 1}
    for axis in range(3):
        if axis in arrows:
            start, tip = arrows[axis]
            at = tip + (tip - start) / np.linalg.norm(tip - start) * (_BUTTON + 5)
        elif abs(towards[axis]) >= _END_ON:
            left, top, width, _ = mapping.rectangles(ends[None])[0]
            at = np.array([left + width + _BUTTON + 2, top - _BUTTON - 2])
        else:
            continue
        yield Handle("turn", (axis,), ends.mean(axis=0), at[None], 1 if towards[axis] > 0 else -1)


def _grips(ends: Floats, axes: Sequence[int], mapping: Mapping) -> Iterator[Handle]:
    for axis in axes:
        for sign, end in zip((-1, 1), ends, strict=True):
            middle = np.where(np.arange(3) == axis, end, ends.mean(axis=0))
            yield Handle("edge", (axis,), middle, mapping.to_screen(middle[None]), sign)


def _polygon(pixels: Floats) -> QPolygonF:
    return QPolygonF([QPointF(*point) for point in pixels.tolist()])


def handle_at(handles: Sequence[Handle], point: QPointF) -> Handle | None:
    for handle in reversed(handles):
        if len(handle.pixels) == 4:
            if _polygon(handle.pixels).containsPoint(point, Qt.FillRule.OddEvenFill):
                return handle
        elif _gap(handle, pixel(point)) <= (7 if len(handle.pixels) == 2 else _BUTTON):
            return handle
    return None


def draw_handles(painter: QPainter, theme: Colors, handles: Sequence[Handle], active: Handle | None) -> None:
    for handle in handles:
        lit = active is not None and (handle.kind, handle.axes, handle.sign) == (
            active.kind,
            active.axes,
            active.sign,
        )
        color = QColor(AXIS_COLORS[handle.axes[0] if len(handle.axes) == 1 else 3 - sum(handle.axes)])
        middle = QPointF(*handle.pixels[0].tolist())
        if len(handle.pixels) == 4:
            painter.setPen(QPen(color, 1.2))
            painter.setBrush(tint(color, 0.9 if lit else 0.4))
            painter.drawPolygon(_polygon(handle.pixels))
        elif len(handle.pixels) == 2:
            line = QLineF(*handle.pixels.ravel().tolist())
            draw_arrow(painter, line, tint(theme.base, 0.85), 5.5 if lit else 4.5, 12)
            draw_arrow(painter, line, color.lighter(115) if lit else color, 3.5 if lit else 2.2, 12)
        elif handle.kind == "edge":
            painter.setPen(QPen(QColor(theme.accent), 1.8))
            painter.setBrush(QColor(theme.accent if lit else theme.base))
            painter.drawRect(QRectF(middle.x() - _GRIP, middle.y() - _GRIP, 2 * _GRIP, 2 * _GRIP))
        else:
            painter.setPen(QPen(color, 1.2))
            painter.setBrush(color if lit else tint(theme.base, 0.92))
            painter.drawEllipse(middle, _BUTTON, _BUTTON)
            draw_icon(
                painter,
                "mdi6.restore",
                QRectF(middle.x() - 8, middle.y() - 8, 16, 16),
                QColor(theme.base) if lit else color,
            )

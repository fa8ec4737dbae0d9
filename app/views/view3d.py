"""The 3D view: all boxes as two meshes, a camera that orbits, and picking by a ray-box test."""

from typing import Any

import numpy as np
import pyqtgraph.opengl as gl
from OpenGL import GL
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QResizeEvent,
    QVector3D,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from reachbay.app.document import Document, Selection
from reachbay.app.theme import SERIES
from reachbay.app.views.lettering import Tag, draw_arrow, draw_tags, qcolor, shortened, small_font
from reachbay.app.views.picking import click, hover_text
from reachbay.app.views.scene import CORNERS, EDGES, FACES, Scene, rgba
from reachbay.core.model.geometry import AXES, Face, Floats

_ANGLES: dict[Face | None, tuple[float, float]] = {
    None: (22, -62),
    "y_min": (0, -90),
    "y_max": (0, 90),
    "x_min": (0, 180),
    "x_max": (0, 0),
    "z_max": (90, -90),
    "z_min": (-90, -90),
}
_TRIANGLES = FACES[:, [0, 1, 2, 0, 2, 3]].ravel()
_LIGHT = np.array([0.35, -0.55, 0.76])
_FIELD_OF_VIEW = 28
_PIXELS_A_NAME = 26_000
_ORBIT: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (6, 0),
    Qt.Key.Key_Right: (-6, 0),
    Qt.Key.Key_Up: (0, -6),
    Qt.Key.Key_Down: (0, 6),
}


def _gl_state(writes_depth: bool, culls: bool = False) -> dict[Any, Any]:
    """Faces lie a little behind their edges, and blending leaves the picture itself opaque."""
    blend = (GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
    switches = {
        GL.GL_DEPTH_TEST: True,
        GL.GL_BLEND: True,
        GL.GL_CULL_FACE: culls,
        GL.GL_POLYGON_OFFSET_FILL: True,
    }
    return switches | {
        "glBlendFuncSeparate": blend,
        "glPolygonOffset": (1.0, 1.0),
        "glDepthMask": (writes_depth,),
    }


class View3D(gl.GLViewWidget):  # type: ignore[misc]
    """Left button: orbit, or click to select. Right or middle button: pan. Wheel: zoom."""

    camera_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        surface = self.format()
        surface.setSamples(4)
        self.setFormat(surface)
        self._document = document
        self.scene: Scene | None = None
        self.heading, self.labels = "", True
        self._bounds = np.array([(0.0, 0, 0), (1, 1, 1)])
        self._fitted = True
        self._pressed_at = self._last_at = QPointF()
        self._tags: list[tuple[QRectF, int]] = []
        self._solid, self._glass = (
            gl.GLMeshItem(smooth=False, computeNormals=False, glOptions=_gl_state(solid))
            for solid in (True, False)
        )
        self._edges = gl.GLLinePlotItem(mode="lines", glOptions=_gl_state(True))
        for order, item in enumerate((self._solid, self._edges, self._glass)):
            item.setDepthValue(order)
            self.addItem(item)
        self.opts["fov"] = _FIELD_OF_VIEW
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(150, 100)
        self.setAccessibleName("3D view")
        self.look_from(None)

    def show_scene(self, scene: Scene, heading: str, bounds: Floats) -> None:
        self.scene, self.heading, self._bounds = scene, heading, bounds
        self.setBackgroundColor(scene.theme.base)
        corners = np.concatenate([scene.corners, [CORNERS * scene.space]])
        fills = np.array([*(box.fill for box in scene.boxes), rgba(scene.theme.muted, 0.045)])
        solid = fills[:, 3] == 1
        for item, chosen in ((self._solid, solid), (self._glass, ~solid)):
            item.setVisible(bool(chosen.any()))
            if chosen.any():
                item.setMeshData(
                    **_lit_mesh(corners[chosen], fills[chosen]), smooth=False, computeNormals=False
                )
        thin = [line for line in scene.lines if not line.bold]
        ends = np.array([(line.start, line.end) for line in thin]).reshape(-1, 3)
        edges = np.array([*(box.edge for box in scene.boxes), rgba(scene.theme.muted)]).repeat(
            EDGES.size, axis=0
        )
        tones = np.array([line.color for line in thin]).reshape(-1, 4).repeat(2, axis=0)
        self._edges.setData(
            pos=np.vstack([corners[:, EDGES.ravel()].reshape(-1, 3), ends]), color=np.vstack([edges, tones])
        )
        if self._fitted:
            self._frame_bay()

    def look_from(self, face: Face | None) -> None:
        """A standard view: straight at a wall, or from the front right and above."""
        self.opts["elevation"], self.opts["azimuth"] = _ANGLES[face]
        self.fit()

    def fit(self) -> None:
        self._fitted = True
        self._frame_bay()
        self.camera_changed.emit()

    def follow(self, other: "View3D") -> None:
        self._fitted = other._fitted
        self.opts.update({key: other.opts[key] for key in ("elevation", "azimuth", "distance", "center")})
        self.update()

    def _frame_bay(self) -> None:
        """The least distance at which all corners are in the picture."""
        centre = self._bounds.mean(axis=0)
        self.opts["center"], self.opts["distance"] = QVector3D(*centre.tolist()), 0.0
        corners = np.where(CORNERS, self._bounds[1], self._bounds[0])
        x, y, z = (_matrix(self.viewMatrix()) @ np.column_stack([corners, np.ones(8)]).T)[:3]
        half = np.tan(np.radians(_FIELD_OF_VIEW / 2))
        needed = np.maximum(abs(x), abs(y) * self.width() / max(self.height() - 24, 1)) * 1.1 / half
        self.opts["distance"] = float((needed + z).max())
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._fitted:
            self._frame_bay()

    def _projection(self) -> Floats:
        viewport = (0, 0, max(self.width(), 1), max(self.height(), 1))
        return _matrix(self.projectionMatrix(viewport, viewport)) @ _matrix(self.viewMatrix())

    def to_screen(self, points: Floats) -> Floats:
        """Pixels; NaN for a point behind the camera."""
        clip = np.concatenate([points, np.ones((*points.shape[:-1], 1))], axis=-1) @ self._projection().T
        flat = clip[..., :2] / np.where(clip[..., 3:] > 0, clip[..., 3:], np.nan)
        return np.asarray((flat * (1, -1) + 1) / 2 * (self.width(), self.height()))

    def paintGL(self) -> None:
        GL.glDepthMask(True)
        super().paintGL()
        GL.glDepthMask(True)
        for switch in (GL.GL_DEPTH_TEST, GL.GL_POLYGON_OFFSET_FILL):
            GL.glDisable(switch)
        if self.scene is not None:
            sheet = self._lettering(self.scene)
            with QPainter(self) as painter:
                painter.drawImage(0, 0, sheet)

    def _lettering(self, scene: Scene) -> QImage:
        """Drawn apart from OpenGL, since Mesa's software renderer can hang in Qt's cache of letters."""
        ratio = self.devicePixelRatioF()
        sheet = QImage(self.size() * ratio, QImage.Format.Format_RGBA8888_Premultiplied)
        sheet.setDevicePixelRatio(ratio)
        sheet.fill(Qt.GlobalColor.transparent)
        with QPainter(sheet) as painter:
            self._letter(painter, scene)
        return sheet

    def _letter(self, painter: QPainter, scene: Scene) -> None:
        """What lies on top of the boxes: bold outlines, arrows, axes, labels and the heading."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(small_font(self.font()))
        corners, chosen = self.to_screen(scene.corners), rgba(scene.theme.accent)
        for box, points in zip(scene.boxes, corners, strict=True):
            in_front = box.key or box.stands_for is None or box.edge == chosen
            if box.bold and in_front and np.isfinite(points).all():
                painter.setPen(QPen(qcolor(box.edge), 1.8))
                painter.drawLines([QLineF(*ends) for ends in points[EDGES].reshape(-1, 4).tolist()])
        tags = self._box_tags(scene, corners)
        for line in scene.lines:
            if line.bold and np.isfinite(ends := self.to_screen(np.array([line.start, line.end]))).all():
                drawn = QLineF(*ends.ravel().tolist())
                draw_arrow(painter, drawn, qcolor(line.color), line.arrow)
                if line.label:
                    tags.append(Tag(line.label, drawn.center().x(), drawn.center().y(), color=line.color))
        self._draw_axes(painter)
        painter.setPen(QColor(scene.theme.text))
        painter.drawText(QRectF(0, 0, self.width(), 20), Qt.AlignmentFlag.AlignCenter, self.heading)
        area = QRectF(self.rect()).adjusted(2, 18, -2, -2)
        self._tags = draw_tags(painter, area, tags if self.labels else [], scene.theme)

    def _box_tags(self, scene: Scene, corners: Floats) -> list[Tag]:
        """Names while there is room for them, else ids."""
        count, pixels = sum(bool(box.key) for box in scene.boxes), self.width() * self.height()
        centres, halves = corners.mean(axis=1).tolist(), (np.ptp(corners, axis=1) / 2).tolist()
        tags = []
        for index, (box, (x, y), (across, down)) in enumerate(zip(scene.boxes, centres, halves, strict=True)):
            in_full = not box.key or pixels > _PIXELS_A_NAME * (4 if box.bold else count)
            color = (*box.edge[:3], 1) if box.bold or not box.key else None
            room = (1, 1) if scene.has_arrows else (across, down)
            if box.name:
                tags.append(Tag(shortened(box.name if in_full else box.key), x, y, room, color, index))
        return sorted(tags, key=lambda tag: (not scene.boxes[tag.owner].key, tag.color is None, -tag.room[0]))

    def _draw_axes(self, painter: QPainter) -> None:
        origin = QPointF(30, self.height() - 30)
        for name, color, (x, y, _) in zip(
            AXES,
            (SERIES[5], SERIES[2], SERIES[4]),
            _matrix(self.viewMatrix())[:3, :3].T.tolist(),
            strict=True,
        ):
            direction = QPointF(x, -y)
            if direction.manhattanLength() > 0.1:
                draw_arrow(painter, QLineF(origin, origin + direction * 19), QColor(color), head=False)
                painter.drawText(
                    QRectF(origin + direction * 25 - QPointF(8, 8), QSizeF(16, 16)),
                    Qt.AlignmentFlag.AlignCenter,
                    name,
                )

    def pick(self, point: QPointF) -> Selection | None:
        """The label at this pixel, else the nearest component on its ray, else the nearest other thing."""
        if self.scene is None:
            return None
        boxes = self.scene.boxes
        for rect, owner in self._tags:
            if rect.contains(point) and 0 <= owner < len(boxes) and boxes[owner].stands_for is not None:
                return boxes[owner].stands_for
        flat = (2 * point.x() / self.width() - 1, 1 - 2 * point.y() / self.height())
        near, far = (
            end[:3] / end[3]
            for end in np.linalg.solve(self._projection(), np.array([(*flat, -1, 1), (*flat, 0.9, 1)]).T).T
        )
        crossings = (self.scene.corners - near) / np.where(far == near, 1e-12, far - near)
        enters, leaves = crossings.min(axis=1).max(axis=1), crossings.max(axis=1).min(axis=1)
        hits = [i for i in np.flatnonzero((enters <= leaves) & (leaves > 0)).tolist() if boxes[i].stands_for]
        return boxes[min(hits, key=lambda i: (not boxes[i].key, enters[i]))].stands_for if hits else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._last_at = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        moved, self._last_at = event.position() - self._last_at, event.position()
        if event.buttons() == Qt.MouseButton.LeftButton and not event.modifiers():
            self.orbit(-moved.x() / 2, moved.y() / 2)
        else:
            self.pan(moved.x(), moved.y(), 0, relative="view")
        self._moved_camera()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (
            event.button() == Qt.MouseButton.LeftButton
            and (event.position() - self._pressed_at).manhattanLength() < 4
        ):
            click(self._document, self.pick(event.position()), event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self.pick(event.position()) is None:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(0.999 ** event.angleDelta().y())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ORBIT:
            self.orbit(*_ORBIT[event.key()])
            self._moved_camera()
        elif event.key() in (Qt.Key.Key_Plus, Qt.Key.Key_Minus):
            self._zoom(0.8 if event.key() == Qt.Key.Key_Plus else 1.25)
        else:
            event.ignore()

    def _zoom(self, factor: float) -> None:
        extent = float(np.ptp(self._bounds, axis=0).max())
        self.opts["distance"] = float(np.clip(self.opts["distance"] * factor, extent / 20, extent * 50))
        self._moved_camera()

    def _moved_camera(self) -> None:
        self._fitted = False
        self.update()
        self.camera_changed.emit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self.scene is not None:
            QToolTip.showText(
                event.globalPos(), hover_text(self.scene, self.pick(QPointF(event.pos()))), self
            )
            return True
        return bool(super().event(event))


def _matrix(matrix: Any) -> Floats:
    return np.array(matrix.data()).reshape(4, 4).T


def _lit_mesh(corners: Floats, fills: Floats) -> dict[str, Floats]:
    """Coloured triangles, shaded by a fixed light so that a face keeps its tone as the camera turns."""
    normals = corners[:, FACES].mean(axis=2) - corners.mean(axis=1, keepdims=True)
    normals /= np.maximum(np.linalg.norm(normals, axis=2, keepdims=True), 1e-9)
    shades = np.repeat(fills[:, None], 6, axis=1)
    shades[..., :3] *= (0.8 + 0.26 * normals @ _LIGHT)[..., None]
    colors = shades.repeat(6, axis=1).reshape(-1, 3, 4)
    return {
        "vertexes": corners[:, _TRIANGLES].reshape(-1, 3, 3).astype(np.float32),
        "vertexColors": colors.astype(np.float32),
    }

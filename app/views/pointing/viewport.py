"""A widget that shows a scene through a camera, which the mouse, the keys and a view cube move."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEasingCurve, QEvent, QPointF, QRectF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from reachbay.app.document import Selection
from reachbay.app.views.painting.rulers import inside_rulers
from reachbay.app.views.painting.sheet import Sheet, Shot
from reachbay.app.views.pointing.cube import HOME, Cube, Side
from reachbay.app.views.pointing.picking import things_at
from reachbay.app.views.pointing.readout import draw_hovered, draw_readout
from reachbay.app.views.rendering.camera import FIELD_OF_VIEW, Angles, Camera, Mapping, angles_of, oblique
from reachbay.app.views.scene.things import Scene
from reachbay.core.model.geometry import Floats

ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_SWING_MS = 220
_ZOOMS: dict[int, float] = {Qt.Key.Key_Plus: 1.25, Qt.Key.Key_Equal: 1.25, Qt.Key.Key_Minus: 0.8}


class Viewport(QWidget):
    """Left button: orbit, or click. Right or middle button: pan. A ``flat`` one is a projection."""

    camera_changed = Signal()
    clicked = Signal(object)
    """With the mouse event, when a button was pressed and released in one place off the cube."""
    side_chosen = Signal(object)
    """The cube of a projection was clicked, which cannot turn by itself."""

    def __init__(self, flat: bool, use_opengl: bool) -> None:
        super().__init__()
        self.flat, self.sheet = flat, Sheet(self, flat, use_opengl, self._paint_pointing)
        self.scene: Scene | None = None
        self.camera = Camera(field_of_view=0 if flat else FIELD_OF_VIEW)
        self.home = oblique()
        self.heading = self.caption = ""
        self.labels = True
        self.fitted = True
        """The camera follows what is shown, until the user pans or zooms."""
        self.hovered: Selection | None = None
        self._framed = np.zeros((1, 3))
        self._hovered_side: Side | None = None
        self._pressed_at: QPointF | None = None
        self._last_at, self._dragged = QPointF(), False
        self._swing = QVariantAnimation(
            self, duration=_SWING_MS, easingCurve=QEasingCurve(QEasingCurve.Type.OutCubic)
        )
        self._swing.valueChanged.connect(self._swung)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)  # the right button also pans
        self.setMouseTracking(True)
        self.setMinimumSize(150, 80)
        self.setAccessibleName("Projection" if flat else "3D view")

    def show_scene(self, scene: Scene, framed: Floats | None = None) -> None:
        """``framed`` are the points to keep in view, if not the scene's."""
        self.scene = scene
        framed = scene.outline if framed is None else framed
        if self._pressed_at is None and not np.array_equal(framed, self._framed):  # not under the pointer
            self._framed = framed
            self._keep_fitted()
        self._redraw()

    @property
    def mapping(self) -> Mapping:
        return Mapping(self.camera, inside_rulers(QRectF(self.rect())) if self.flat else QRectF(self.rect()))

    @property
    def from_eyes(self) -> bool:
        return self.scene is not None and self.scene.from_eyes

    def look(self, camera: Camera, fitted: bool = False) -> None:
        self.camera, self.fitted = camera, fitted
        self._redraw()
        self.camera_changed.emit()

    def follow(self, other: "Viewport") -> None:
        self.camera, self.fitted = other.camera, other.fitted
        self._redraw()

    def fit(self, points: Floats | None = None) -> None:
        """Frame these points, or everything."""
        if self.from_eyes:
            return
        area, cube, framed = self.mapping.area, self.cube.room, self._framed if points is None else points
        margin = min(area.width(), area.height()) * (0.06 if points is None else 0.25)
        margin = max(margin, 24 * bool(self.caption or (self.heading and not self.flat)))
        camera = self.camera.framing(framed, area, margin)
        if self.flat and cube.intersects(QRectF(*Mapping(camera, area).rectangles(framed[None])[0].tolist())):
            spared = max(cube.width() - margin, 0)
            camera = camera.framing(framed, area.adjusted(0, 0, -spared, 0), margin)
            camera = camera.shifted(spared / 2 / Mapping(camera, area).scale, 0)
        self.look(camera, points is None)

    def look_from(self, angles: Angles) -> None:
        if not self.from_eyes:
            self.camera = replace(self.camera, angles=angles)
            self.fit()

    def _keep_fitted(self) -> None:
        if self.fitted:
            self.fit()

    def _redraw(self) -> None:
        if self.scene is not None:
            self.sheet.show_shot(
                Shot(self.scene, self.mapping, self.heading, self.caption, self.labels, self.reserved)
            )

    @property
    def cube(self) -> Cube:
        return Cube.in_corner(self.camera.angles, self.mapping.area)

    def _paint_pointing(self, painter: QPainter, scene: Scene) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.hasFocus() and self.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange):
            painter.setPen(QColor(scene.theme.accent))
            painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))
        painter.setClipRect(self.mapping.area)
        if self.hovered is not None:
            draw_hovered(painter, scene, self.mapping, self.hovered)
        self.paint_tools(painter)
        if not scene.from_eyes:
            self.cube.draw(painter, scene.theme, self._hovered_side)
        draw_readout(painter, self.mapping.area, scene.theme, self.readout())

    def paint_tools(self, painter: QPainter) -> None:
        """For what a subclass lays over the scene."""

    def reserved(self) -> list[QRectF]:
        """Where the tools are."""
        return [self.cube.room]

    def readout(self) -> list[str]:
        """A few lines on what the pointer is over, or is doing."""
        boxes = self.scene.boxes if self.scene and self.hovered else []
        return [box.name for box in boxes if box.stands_for == self.hovered][:1]

    def under(self, point: QPointF) -> list[Selection]:
        return things_at(self.scene, self.mapping, self.sheet.labels, point, self.flat) if self.scene else []

    def _side_at(self, point: QPointF) -> Side | None:
        return None if self.from_eyes else self.cube.side_at(point)

    def hover(self, point: QPointF | None) -> None:
        side = None if point is None else self._side_at(point)
        thing = None if point is None or side is not None else next(iter(self.under(point)), None)
        if (thing, side) != (self.hovered, self._hovered_side):
            self.hovered, self._hovered_side = thing, side
            self.sheet.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at, self._last_at, self._dragged = event.position(), event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            self.hover(event.position())
            return
        far = (event.position() - self._pressed_at).manhattanLength() >= QApplication.startDragDistance() / 2
        if far or self._dragged:
            self._dragged = True
            self.hover(None)
            self.drag(event, event.position() - self._last_at)
            self._last_at = event.position()

    def drag(self, event: QMouseEvent, moved: QPointF) -> None:
        if self.from_eyes:
            degrees = self.camera.field_of_view / self.height()
            self.look(self.camera.orbited(moved.x() * degrees, -moved.y() * degrees, about_viewer=True))
        elif (
            self.flat
            or event.modifiers()
            or event.buttons() & (Qt.MouseButton.RightButton | Qt.MouseButton.MiddleButton)
        ):
            self._pan(-moved.x(), moved.y())
        else:
            self.look(self.camera.orbited(-0.4 * moved.x(), 0.4 * moved.y()), self.fitted)

    def _pan(self, right: float, up: float) -> None:
        self.look(self.camera.shifted(right / self.mapping.scale, up / self.mapping.scale))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed_at = self._pressed_at is not None, None
        if not pressed or self._dragged:
            return
        if (side := self._side_at(event.position())) is None:
            self.clicked.emit(event)
        elif self.flat:
            self.side_chosen.emit(side)
        else:
            self._swing_to(self.home if side == HOME else angles_of(side))

    def _swing_to(self, angles: Angles) -> None:
        """In a moment rather than at once, so that the eye can follow."""
        self._swing.stop()
        azimuth, elevation = self.camera.angles
        start = QPointF(angles[0] + (azimuth - angles[0] + 180) % 360 - 180, elevation)
        self._swing.setKeyValues([(0, start), (1, QPointF(*angles))])
        self._swing.start()

    def _swung(self, angles: QPointF) -> None:
        if self._swing.state() == QVariantAnimation.State.Running:
            self.look_from((round(angles.x(), 9), round(angles.y(), 9)))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Zooms to a component, or to everything. In a projection it is just another click on a component."""
        components = [thing for thing in self.under(event.position()) if thing.kind == "component"]
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if self.scene is None or not plain or self._side_at(event.position()) or (components and self.flat):
            self.mousePressEvent(event)
        elif components:
            self.fit(self.scene.corners[[box.stands_for for box in self.scene.boxes].index(components[0])])
        else:
            self.fit()

    def leaveEvent(self, event: QEvent) -> None:
        self.hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._pressed_at is None:
            self._zoom(1.0015 ** event.angleDelta().y(), event.position())

    def _zoom(self, factor: float, towards: QPointF) -> None:
        """What is under the pointer stays there. The eyes stay where they are, and see less."""
        camera = self.camera
        if self.from_eyes:
            field = min(max(camera.field_of_view / factor, 20), 110)
            span = 2 * math.tan(math.radians(field / 2)) / camera.convergence
            self.look(replace(camera, field_of_view=field, span=span))
            return
        extent = max(float(np.ptp(self._framed, axis=0).max()), 1e-3)
        span = min(max(camera.span / factor, extent / 300), extent * 20)
        offset = camera.to_view(self.mapping.to_bay(towards)) * (1 - span / camera.span)
        self.look(replace(camera.shifted(*offset), span=span))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ZOOMS:
            self._zoom(_ZOOMS[event.key()], self.mapping.area.center())
        elif event.key() not in ARROWS:
            super().keyPressEvent(event)
        elif self.flat:
            self._pan(*(20 * step for step in ARROWS[event.key()]))
        else:
            across, up = ARROWS[event.key()]
            self.look(self.camera.orbited(-6 * across, -6 * up, self.from_eyes), self.fitted)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.sheet.resize(self.size())
        self._keep_fitted()
        self._redraw()

"""The 2D projection panel: click to select, drag or nudge to move, wheel to zoom."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from reachbay.app.document import Document, Selection
from reachbay.app.views.picking import click, hover_text
from reachbay.app.views.projection_drawing import Mapping, draw_projection
from reachbay.app.views.scene import Scene
from reachbay.core.model.editing.edits import move_components, moved_together
from reachbay.core.model.editing.snapping import Snapping
from reachbay.core.model.geometry import Face, Floats, lateral_axes
from reachbay.core.model.project import Project

_SNAP_PIXELS = 5
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


@dataclass
class _Drag:
    """``held`` is the component under the pointer, or empty while the view is being panned."""

    pressed_at: QPointF
    held: str
    pan: Floats
    start: Project
    latest: Project
    snapping: Snapping | None = None
    begun: bool = False


class Projection(QWidget):
    viewport_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.scene: Scene | None = None
        self.face: Face = "z_min"
        self.heading = ""
        self.editable = self.labels = True
        self.step = 1.0
        self.zoom, self.pan = 1.0, np.zeros(2)
        self._bounds = np.array([(0.0, 0, 0), (1, 1, 1)])
        self._drag: _Drag | None = None
        self._nudge = (object(), Selection())
        self._tags: list[tuple[QRectF, int]] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(150, 100)
        self.setAccessibleName("2D projection")

    def show_scene(self, scene: Scene, face: Face, heading: str, bounds: Floats) -> None:
        if face != self.face:
            self.fit()
        self.scene, self.face, self.heading = scene, face, heading
        if self._drag is None:  # the scale must not change under the pointer
            self._bounds = bounds
        self.update()

    def fit(self) -> None:
        self._look(1.0, np.zeros(2))

    def follow(self, other: "Projection") -> None:
        self.zoom, self.pan = other.zoom, other.pan
        self.update()

    def _look(self, zoom: float, pan: Floats) -> None:
        self.zoom, self.pan = zoom, pan
        self.update()
        self.viewport_changed.emit()

    @property
    def mapping(self) -> Mapping:
        return Mapping.fitting(self._bounds, self.face, QRectF(self.rect()), self.zoom, self.pan)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.scene is not None:
            with QPainter(self) as painter:
                self._tags = draw_projection(painter, self.scene, self.mapping, self.heading, self.labels)
                if self.hasFocus():
                    painter.setPen(self.palette().highlight().color())
                    painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def _under(self, point: QPointF) -> list[Selection]:
        """What can be selected here, the smallest first, so that nothing is out of reach behind another."""
        if self.scene is None:
            return []
        boxes = self.scene.boxes
        rectangles, at = self.mapping.rectangles(self.scene.corners), np.array([point.x(), point.y()])
        hit = ((rectangles[:, :2] - 2 <= at) & (at <= rectangles[:, :2] + rectangles[:, 2:] + 2)).all(axis=1)
        indices = sorted(
            np.flatnonzero(hit).tolist(), key=lambda i: (not boxes[i].key, rectangles[i, 2:].prod())
        )
        labelled = [owner for rect, owner in self._tags if rect.contains(point) and 0 <= owner < len(boxes)]
        found = (boxes[index].stands_for for index in (*labelled, *indices))
        return [thing for thing in dict.fromkeys(found) if thing is not None]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        keys = [thing.ids[0] for thing in self._under(event.position()) if thing.kind == "component"]
        keys.sort(key=lambda key: key not in self._document.selected_ids)
        can_hold = keys and self.editable and event.button() == Qt.MouseButton.LeftButton
        project = self._document.project
        self._drag = _Drag(event.position(), keys[0] if can_hold else "", self.pan, project, project)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (drag := self._drag) is None:
            return
        moved = event.position() - drag.pressed_at
        drag.begun = drag.begun or moved.manhattanLength() >= QApplication.startDragDistance() / 2
        if drag.begun and drag.held:
            free = bool(
                event.modifiers() & (Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.ShiftModifier)
            )
            self._move(drag, np.array([moved.x(), moved.y()]), free)
        elif drag.begun:
            self._look(self.zoom, drag.pan + np.array([moved.x(), moved.y()]))

    def _move(self, drag: _Drag, pixels: Floats, free: bool) -> None:
        document, scale = self._document, self.mapping.scale
        if document.project is not drag.latest:  # undone or replaced in mid-drag
            self._drag = None
            return
        if drag.held not in document.selected_ids:
            document.select("component", [drag.held])
        ids, held = document.selected_ids, drag.start.component(drag.held)
        drag.snapping = drag.snapping or Snapping(drag.start, {c.id for c in moved_together(drag.start, ids)})
        step, reach = (0.01, 0) if free else (self.step, _SNAP_PIXELS / abs(scale[0]))
        shift = [0.0, 0.0, 0.0]
        for axis, on_screen, wanted in zip(lateral_axes(self.face), pixels, pixels / scale, strict=True):
            if abs(on_screen) > 2:
                start = held.position[axis]
                shift[axis] = (
                    drag.snapping.position(axis, start + wanted, held.size[axis], step, reach) - start
                )
        if document.attempt(
            f"Move {document.selection_name}", lambda _: move_components(drag.start, ids, shift), drag
        ):
            drag.latest = document.project

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        if drag is not None and not drag.begun and event.button() == Qt.MouseButton.LeftButton:
            under = self._under(event.position())
            components = [thing for thing in under if thing.kind == "component"] or under
            current = self._document.selection
            if current in components and not event.modifiers():  # another click reaches what lies behind
                components = components[components.index(current) + 1 :] or components
            click(self._document, components[0] if components else None, event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if any(thing.kind == "component" for thing in self._under(event.position())):
            self.mousePressEvent(event)
        else:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        zoom = float(np.clip(self.zoom * 1.0015 ** event.angleDelta().y(), 0.3, 200))
        pointer = event.position() - self.mapping.area.center()
        anchor = np.array([pointer.x(), pointer.y()])
        if self._drag is None:
            self._look(zoom, anchor - (anchor - self.pan) * zoom / self.zoom)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        document, key = self._document, event.key()
        if key == Qt.Key.Key_Escape and (drag := self._drag) is not None:
            self._drag = None
            if document.project is drag.latest:
                document.edit("Move", drag.start, drag)
        elif key in _ARROWS and document.selected_ids and self.editable and self._drag is None:
            self._nudge_by(np.array(_ARROWS[key]), event)
        elif key in _ARROWS:
            self._look(self.zoom, self.pan - 20 * np.array(_ARROWS[key]))
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Minus):
            factor = 1.25 if key == Qt.Key.Key_Plus else 0.8
            self._look(float(np.clip(self.zoom * factor, 0.3, 200)), self.pan * factor)
        else:
            super().keyPressEvent(event)

    def _nudge_by(self, direction: Floats, event: QKeyEvent) -> None:
        """One step of the grid, or ten with Shift. A held key is one undo step."""
        document, shift = self._document, np.zeros(3)
        if not event.isAutoRepeat() or self._nudge[1] != document.selection:
            self._nudge = (object(), document.selection)
        steps = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
        shift[list(lateral_axes(self.face))] = direction * np.sign(self.mapping.scale) * self.step * steps
        name, ids = f"Nudge {document.selection_name}", document.selected_ids
        document.attempt(name, lambda project: move_components(project, ids, shift.tolist()), self._nudge[0])

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self.scene is not None:
            under = self._under(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), hover_text(self.scene, under[0] if under else None), self)
            return True
        return super().event(event)

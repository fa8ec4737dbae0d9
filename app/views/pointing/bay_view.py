"""A view of the document's bay: click to select, and drag, nudge or turn the selection."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from reachbay.app.document import Appraisal, Document, Selection
from reachbay.app.views.pointing.dragging import Drag, move_name
from reachbay.app.views.pointing.handles import Handle, draw_handles, extent, handle_at, handles_of
from reachbay.app.views.pointing.picking import click
from reachbay.app.views.pointing.readout import describe
from reachbay.app.views.pointing.viewport import Viewport
from reachbay.core.model.editing.edits import turn_components
from reachbay.core.model.editing.snapping import move_things
from reachbay.core.results.sketch import Verdicts

_Keys, _Held = Qt.Key, Qt.KeyboardModifier
_NUDGES: dict[int, tuple[int, int]] = {
    _Keys.Key_Left: (0, -1),
    _Keys.Key_Right: (0, 1),
    _Keys.Key_Down: (1, -1),
    _Keys.Key_Up: (1, 1),
    _Keys.Key_PageUp: (2, -1),
    _Keys.Key_PageDown: (2, 1),
}
"""Along which of the camera's axes, and which way."""


def turn_selection(document: Document, axis: int, quarters: int) -> None:
    ids = document.selected_ids
    document.attempt(
        move_name(document, "Turn"), lambda project: turn_components(project, ids, axis, quarters)
    )


class BayView(Viewport):
    menu_wanted = Signal(QPoint)

    def __init__(self, document: Document, flat: bool, use_opengl: bool) -> None:
        super().__init__(flat, use_opengl)
        self.clicked.connect(self._click)
        self._document = document
        self.appraisal: Appraisal = document.appraisal
        """Of the layout that is shown."""
        self.verdicts: Verdicts | None = None
        self.editable = self.has_handles = True
        self.step = 1.0
        self._drag: Drag | None = None
        self._handles: tuple[object, object, list[Handle]] = (None, None, [])
        self._handle: Handle | None = None
        """Under the pointer."""
        self._grabbed: Handle | None = None
        """Pressed."""
        self._body = ""
        """The component that was pressed in a projection, until it is dragged."""
        self._given_up = False
        self._nudge = (object(), Selection())

    @property
    def handles(self) -> list[Handle]:
        """Worked out once for each scene and camera."""
        scene, mapping, selection = self.scene, self.mapping, self._document.selection
        if scene is None or not (self.editable and self.has_handles):
            return []
        if self._handles[0] is not scene or self._handles[1] != mapping:
            things = (box.stands_for for box in scene.boxes if box.stands_for)
            shown = any(kind == selection.kind and ids[0] in selection.ids for kind, ids in things)
            handles = handles_of(self._document.project, selection, mapping, self.flat) if shown else []
            self._handles = (scene, mapping, [h for h in handles if np.isfinite(h.pixels).all()])
        return self._handles[2]

    def paint_tools(self, painter: QPainter) -> None:
        if self.scene is not None:
            handles = self.handles
            if self._drag is not None:
                held = self._drag.handle
                handles = [h for h in handles if h.kind == held.kind and {*h.axes} <= {*held.axes}]
            draw_handles(
                painter, self.scene.theme, handles, self._drag.handle if self._drag else self._handle
            )

    def reserved(self) -> list[QRectF]:
        return [*super().reserved(), *(handle.room for handle in self.handles)]

    def readout(self) -> list[str]:
        if self._drag is not None and self._drag.is_current:
            return self._drag.readout()
        if self._handle is not None:
            return self._handle.hint
        return describe(self.appraisal, self.hovered, self.verdicts) if self.hovered else []

    def hover(self, point: QPointF | None) -> None:
        handle = None if point is None else handle_at(self.handles, point)
        if handle is not None or self._handle is not None:
            self._handle = handle
            self.setCursor(
                Qt.CursorShape.ArrowCursor
                if handle is None
                else Qt.CursorShape.PointingHandCursor
                if handle.kind == "turn"
                else Qt.CursorShape.SizeAllCursor
            )
            self.sheet.update()
        super().hover(point if handle is None else None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._give_up()
        if self._pressed_at is not None and event.buttons() != event.button():  # a second button
            return
        super().mousePressEvent(event)
        self._body, self._given_up, self._grabbed = "", False, None
        if (
            event.button() == Qt.MouseButton.LeftButton
            and self.editable
            and self._side_at(event.position()) is None
        ):
            self._grabbed = handle_at(self.handles, event.position())
            if self.flat and self._grabbed is None:
                keys = [thing.ids[0] for thing in self.under(event.position()) if thing.kind == "component"]
                self._body = min(keys, key=lambda key: key not in self._document.selected_ids, default="")

    def drag(self, event: QMouseEvent, moved: QPointF) -> None:
        if self._given_up:
            return
        self._drag = self._drag or self._begin_drag()
        if self._drag is None:
            super().drag(event, moved)
        elif self._drag.is_current:
            self._drag.move_to(
                event.position(),
                self.step,
                bool(event.modifiers() & (_Held.AltModifier | _Held.ShiftModifier)),
            )
        else:
            self._give_up()

    def _begin_drag(self) -> Drag | None:
        document, handle = self._document, self._grabbed
        if self._body and self._body not in document.selected_ids:
            document.select("component", [self._body])
        held = extent(
            document.project, Selection("component", (self._body,)) if self._body else document.selection
        )
        if held is None or self._pressed_at is None:
            return None
        if self._body:
            lateral = tuple(np.flatnonzero(self.camera.axes[2] == 0).tolist())
            handle = Handle("move", lateral, held.mean(axis=0), np.zeros((1, 2)))
        if handle is None or handle.kind == "turn":
            return None
        return Drag(document, self.mapping, handle, self._pressed_at, held)

    def _give_up(self) -> None:
        drag, self._drag = self._drag, None
        if drag is not None:
            self._given_up = True
            drag.take_back()
            self.sheet.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None
        super().mouseReleaseEvent(event)
        self.sheet.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if handle_at(self.handles, event.position()) is None:
            super().mouseDoubleClickEvent(event)
        else:
            self.mousePressEvent(event)

    def _click(self, event: QMouseEvent) -> None:
        document, handle = self._document, self._grabbed
        if event.button() == Qt.MouseButton.RightButton:
            under, (kind, ids) = self.under(event.position()), document.selection
            if under and not any(
                thing.kind == kind and thing.ids[0] in ids for thing in under[: None if self.flat else 1]
            ):
                document.select(*under[0])
            self.menu_wanted.emit(event.globalPosition().toPoint())
        elif handle is not None and handle.kind == "turn":
            turn_selection(
                document, handle.axes[0], handle.sign * (-1 if event.modifiers() & _Held.ShiftModifier else 1)
            )
        elif event.button() == Qt.MouseButton.LeftButton:
            click(document, self.under(event.position()), event.modifiers())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, steering = event.key(), event.modifiers() & (_Held.ControlModifier | _Held.AltModifier)
        if key == _Keys.Key_Escape and self._drag is not None:
            self._give_up()
        elif key == _Keys.Key_Escape and self._document.selection.ids:
            self._document.select()
        elif key == _Keys.Key_Menu or (key == _Keys.Key_F10 and event.modifiers() & _Held.ShiftModifier):
            self.menu_wanted.emit(self.mapToGlobal(self.rect().center()))
        elif self._drag is not None:
            event.accept()
        elif key in _NUDGES and self._document.selection.ids and self.editable and not steering:
            self._nudge_by(*_NUDGES[key], event)
        else:
            super().keyPressEvent(event)

    def _nudge_by(self, along: int, sign: int, event: QKeyEvent) -> None:
        """One step along the nearest axis, or ten with Shift. A held key is one undo step."""
        document, free, shift = self._document, [0, 1, 2], [0.0, 0.0, 0.0]
        if not event.isAutoRepeat() or self._nudge[1] != document.selection:
            self._nudge = (object(), document.selection)
        for direction in self.camera.axes[: along + 1]:
            axis = max(free, key=abs(direction).__getitem__)
            free.remove(axis)
        steps = 10 if event.modifiers() & _Held.ShiftModifier else 1
        shift[axis] = sign * float(np.sign(direction[axis])) * self.step * steps
        kind, ids = document.selection
        document.attempt(
            move_name(document, "Nudge"),
            lambda project: move_things(project, kind, ids, shift),
            self._nudge[0],
        )

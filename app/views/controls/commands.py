"""The views' commands, each once, for the toolbar, the right-click menu and the window's menus."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from reachbay.app.document import Document
from reachbay.app.views.controls.visibility import Visibility
from reachbay.app.views.pointing.bay_view import turn_selection
from reachbay.app.views.rendering.camera import SEEN_FROM
from reachbay.app.widgets.icons import icon
from reachbay.app.widgets.text import tooltip
from reachbay.core.model.geometry import AXES

Entries = Sequence[QAction | None]
"""None is a separator."""


def fill(holder: QMenu | QToolBar, entries: Entries) -> None:
    for entry in entries:
        holder.addSeparator() if entry is None else holder.addAction(entry)


class Options(QActionGroup):
    """Actions of which one is checked, each standing for a value."""

    def __init__(self, parent: QObject, actions: Mapping[Any, QAction], chosen: object) -> None:
        super().__init__(parent)
        self.by_value = dict(actions)
        for action in actions.values():
            action.setCheckable(True)
            self.addAction(action)
        self.choose(chosen)

    @property
    def value(self) -> Any:
        return next(value for value, action in self.by_value.items() if action.isChecked())

    def choose(self, value: object) -> None:
        self.by_value[value].setChecked(True)


class Commands(QObject):
    switched = Signal()
    """Something was chosen that changes what is drawn."""
    side_chosen = Signal(object)
    """A wall to look through, or None for the usual direction."""

    def __init__(self, stage: QWidget, document: Document, visibility: Visibility) -> None:
        super().__init__(stage)
        self._stage, self._document, self._visibility = stage, document, visibility
        self._make_viewing()
        self._make_editing()
        self.viewing: Entries = [
            *self.panes.actions(), None,
            self.sides, self.fit, self.zoom, self.orthographic, self.section, self.eyes, self.beside, None,
            self.colors, self.labels, self.connections, self.scored_boxes,
        ]  # fmt: skip
        self.hiding = [self.hide, self.isolate, self.show_all]
        self.turning = [self.turns, self.snaps]

    def _action(
        self,
        text: str,
        symbol: str = "",
        keys: str = "",
        help: str = "",
        run: Callable[[], object] | None = None,
    ) -> QAction:
        """A plain key works only while a view has the focus."""
        action = QAction(text, self)
        if symbol:
            action.setIcon(icon(f"mdi6.{symbol}"))
        if keys:
            action.setShortcut(QKeySequence(keys))
            if not keys.startswith("Ctrl"):
                action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            self._stage.addAction(action)
        written = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(tooltip(action.iconText() + f" ({written})" * bool(keys), help))
        action.triggered.connect(lambda: self.switched.emit() if run is None else run())
        return action

    def _switch(self, text: str, symbol: str, keys: str, help: str, on: bool = False) -> QAction:
        action = self._action(text, symbol, keys, help)
        action.setCheckable(True)
        action.setChecked(on)
        return action

    def _submenu(self, text: str, symbol: str, help: str, entries: Entries) -> QAction:
        menu = QMenu(text, self._stage)
        fill(menu, entries)
        action = self._action(text, symbol, help=help, run=lambda: None)
        action.setMenu(menu)
        return action

    def _make_viewing(self) -> None:
        action, switch = self._action, self._switch
        panes = {
            "3d": action(
                "3D view", "video-3d", "3", "Drag to orbit, right-drag to pan, and turn the wheel to zoom."
            ),
            "2d": action(
                "Projection",
                "video-2d",
                "2",
                "Through the opening, with rulers. Drag a component to move it.",
            ),
            "both": action("3D view and projection", "view-split-vertical", "4"),
        }
        self.panes = Options(self, panes, "3d")
        sides = {None: "As at first"} | {face: words.capitalize() for face, words in SEEN_FROM.items()}
        looks = [
            action(words, keys="Home" * (face is None), run=partial(self.side_chosen.emit, face))
            for face, words in sides.items()
        ]
        self.sides = self._submenu(
            "Look", "cube-outline", "From any side. You can also click the cube.", looks
        )
        self.fit = action("Fit the bay into view", "fit-to-screen-outline", "Ctrl+0")
        self.zoom = action("Zoom to the selection", "magnify-scan", "F")
        self.orthographic = switch("Orthographic", "perspective-less", "O", "Parallel edges stay parallel.")
        self.section = switch("Section", "content-cut", "S", "Cut the bay open along a plane.")
        self.eyes = switch(
            "Mechanic's view", "account-eye-outline", "E", "From the mechanic's eyes. Drag to look round."
        )
        self.beside = switch(
            "Side by side", "compare", "", "The two layouts next to each other, or one over the other."
        )
        self.labels = switch(
            "Labels", "label-outline", "L", "In a crowd, only the selected and the worst have one.", True
        )
        self.connections = switch(
            "Connections", "vector-polyline", "C", "Those of the selection are always drawn.", True
        )
        self.scored_boxes = switch(
            "Scored boxes", "cube-scan", "B", "The boxes that stand for the real shapes in every result."
        )
        self.coloring = Options(self, {"score": action("By score"), "type": action("By type")}, "score")
        self.colors = self._submenu("Colour", "palette-outline", "", self.coloring.actions())

    def _make_editing(self) -> None:
        action, document, visibility = self._action, self._document, self._visibility
        self.hide = action(
            "Hide", "eye-off-outline", "H", "It still counts in every result.", self._toggle_hidden
        )
        self.isolate = action(
            "Isolate",
            "image-filter-center-focus",
            "I",
            "Hide all other components.",
            lambda: visibility.isolate(document.selected_ids),
        )
        self.show_all = action("Show all", "eye-outline", "Shift+H", "", visibility.show_all)
        self._turns = [
            action(
                f"{sign}90° about {name}",
                keys=f"{held}{name.upper()}",
                run=partial(turn_selection, document, axis, quarters),
            )
            for axis, name in enumerate(AXES)
            for sign, held, quarters in (("+", "", 1), ("−", "Shift+", -1))
        ]
        self.turns = self._submenu(
            "Turn", "rotate-3d-variant", "A quarter turn of each selected component.", self._turns
        )
        self.snap = Options(self, {step: action(f"{step:g} cm") for step in (0.1, 0.5, 1, 2, 5)}, 1)
        self.snaps = self._submenu(
            "Snap to",
            "magnet",
            "The step of a drag or an arrow key. Nearby faces attract too.",
            self.snap.actions(),
        )

    def _toggle_hidden(self) -> None:
        ids, visibility = self._document.selected_ids, self._visibility
        (visibility.show if visibility.hidden.issuperset(ids) else visibility.hide)(ids)

    def enable(self, in_sight: bool, editable: bool) -> None:
        ids, hidden = self._document.selected_ids if in_sight else (), self._visibility.hidden
        for action in (self.hide, self.isolate):
            action.setEnabled(bool(ids))
        self.hide.setText("Show" if ids and hidden.issuperset(ids) else "Hide")
        self.show_all.setEnabled(in_sight and bool(hidden))
        self.show_all.setIconText(f"Show {len(hidden)} hidden")
        self.zoom.setEnabled(in_sight and bool(self._document.selection.ids))
        for action in (self.turns, *self._turns):
            action.setEnabled(bool(ids) and editable)

    def toolbar(self) -> QToolBar:
        bar = QToolBar("Views")
        bar.setIconSize(QSize(20, 20))
        if (layout := bar.layout()) is not None:
            layout.setSpacing(0)
            layout.setContentsMargins(0, 0, 0, 0)
        fill(bar, [*self.panes.actions(), None, self.fit, self.orthographic, self.section, None])
        fill(bar, [self.colors, self.labels, self.connections, self.scored_boxes, None])
        fill(bar, [self.hide, self.isolate, self.turns, self.snaps])
        for action in bar.actions():
            if isinstance(button := bar.widgetForAction(action), QToolButton):
                button.setAccessibleName(action.iconText())
                button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return bar

    def context_menu(self) -> QMenu:
        """What can be done to the selection, the window's commands among it, and then to the view."""
        others = [action for action in self._stage.actions() if action.parent() is not self]
        groups = [
            [*self.hiding, self.zoom],
            [self.turns, *others],
            [self.fit, self.sides, self.section, self.labels, self.connections],
        ]
        menu = QMenu(self._stage)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in groups:
            fill(menu, [*(action for action in group if action.isEnabled()), None])
        return menu

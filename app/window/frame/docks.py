"""The three panels around the centre, which keep their size and state while workspaces come and go."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QIcon, QPainter
from PySide6.QtWidgets import QAbstractButton, QDockWidget, QMainWindow, QWidget

from reachbay.app.theme import colors

_Area = Qt.DockWidgetArea
_HOMES = {
    "Bay": _Area.LeftDockWidgetArea,
    "Details": _Area.RightDockWidgetArea,
    "Results": _Area.BottomDockWidgetArea,
}


class Dock(QDockWidget):
    """``wanted`` says whether the workspace has something for it. If the user closes it, it stays closed."""

    def __init__(self, title: str, content: QWidget, window: QMainWindow) -> None:
        super().__init__(title, window)
        self.wanted, self._closed, self._window = True, False, window
        self.setObjectName(title)
        self.setWidget(content)
        window.addDockWidget(_HOMES[title], self)
        self.topLevelChanged.connect(self._ink_buttons)
        self._ink_buttons()

    def want(self, wanted: bool) -> None:
        if self.wanted and self._window.isVisible():
            self._closed = self.isHidden()
        self.wanted = wanted
        self.setVisible(wanted and not self._closed)
        self.toggleViewAction().setEnabled(wanted)

    def go_home(self) -> None:
        self._closed = False
        self.setFloating(False)
        self._window.addDockWidget(_HOMES[self.objectName()], self)
        self.setVisible(self.wanted)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._ink_buttons()

    def _ink_buttons(self) -> None:
        """Fusion's float and close icons are dark grey in any theme."""
        for button in self.children():
            if isinstance(button, QAbstractButton):
                glyph = button.icon().pixmap(32)
                with QPainter(glyph) as painter:
                    painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
                    painter.fillRect(glyph.rect(), QColor(colors().muted))
                button.setIcon(QIcon(glyph))


def size_docks(window: QMainWindow, docks: Sequence[Dock]) -> None:
    character = window.fontMetrics().averageCharWidth()
    widths = [max(35 * character, window.width() // 6), max(48 * character, window.width() // 4)]
    window.resizeDocks(docks[:2], widths, Qt.Orientation.Horizontal)
    window.resizeDocks(docks[2:], [round(window.height() * 0.38)], Qt.Orientation.Vertical)

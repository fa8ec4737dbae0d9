"""The three panels around the centre, which keep their size and state while workspaces come and go."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

_Area = Qt.DockWidgetArea
_HOMES = {
    "Tree": _Area.LeftDockWidgetArea,
    "Details": _Area.RightDockWidgetArea,
    "Results": _Area.BottomDockWidgetArea,
}


class Dock(QDockWidget):
    """``wanted`` says whether the workspace has something for it. If the user closes it, it stays closed."""

    def __init__(self, title: str, content: QWidget, window: QMainWindow) -> None:
        super().__init__(title, window)
        self.wanted, self._closed, self._window = True, False, window
        self.setObjectName(title)
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self.setTitleBarWidget(QWidget())  # a title would take its room from the view
        self.setWidget(content)
        window.addDockWidget(_HOMES[title], self)

    def want(self, wanted: bool) -> None:
        if self.wanted and self._window.isVisible():
            self._closed = self.isHidden()
        self.wanted = wanted
        self.setVisible(wanted and not self._closed)
        self.toggleViewAction().setEnabled(wanted)

    def reopen(self) -> None:
        self._closed = False
        self.setVisible(self.wanted)


def size_sides(window: QMainWindow, docks: Sequence[Dock]) -> None:
    character, width = window.fontMetrics().averageCharWidth(), window.width()
    widths = [min(max(26 * character, width // 6), 44 * character), max(44 * character, width * 2 // 9)]
    window.resizeDocks(docks, widths, Qt.Orientation.Horizontal)

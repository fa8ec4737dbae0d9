"""The results under the centre: a strip of tabs that opens when one is chosen."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QToolButton, QWidget

from reachbay.app.widgets.layout import Fitting, Tabs
from reachbay.app.widgets.text import tooltip


class Drawer(Tabs):
    """While it is shut its pages are out of sight, and so do no work."""

    toggled = Signal()

    def __init__(self, pages: Sequence[tuple[str, QWidget]], is_open: bool) -> None:
        super().__init__("Results")
        for title, page in pages:
            self.addTab(page if isinstance(page, Tabs) else Fitting(page, margin=4), title)
        [self._pages] = [child for child in self.children() if isinstance(child, QStackedWidget)]
        self.handle = QToolButton(autoRaise=True)
        self.handle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.handle.setToolTip(tooltip("Open or shut the results (Ctrl+J)."))
        self.handle.clicked.connect(self.toggle)
        self.setCornerWidget(self.handle)
        self.tabBarClicked.connect(lambda index: self.set_open(True))
        self.set_open(is_open)

    @property
    def is_open(self) -> bool:
        return not self._pages.isHidden()

    def set_open(self, is_open: bool) -> None:
        self._pages.setHidden(not is_open)
        self.handle.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.UpArrow)
        self.handle.setText("Hide" if is_open else "Show")
        self.updateGeometry()
        self.toggled.emit()

    def toggle(self) -> None:
        self.set_open(not self.is_open)

    def bring_up(self, page: QWidget) -> None:
        super().bring_up(page)
        self.set_open(True)

    def minimumSizeHint(self) -> QSize:
        least = super().minimumSizeHint()
        return least if self.is_open else QSize(least.width(), self.tabBar().sizeHint().height())

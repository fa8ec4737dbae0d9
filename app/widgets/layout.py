"""Rows, columns, tabs and groups with the same spacing everywhere."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

MARGIN = 8

Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""A widget or layout, one with its stretch factor, or None for empty space that stretches."""


def row(*items: Item, on: QWidget | None = None, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(on) if on else QHBoxLayout(), items, margin)


def column(*items: Item, on: QWidget | None = None, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(on) if on else QVBoxLayout(), items, margin)


def _filled(layout: QBoxLayout, items: tuple[Item, ...], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(6)
    for item in items:
        content, stretch = item if isinstance(item, tuple) else (item, 0)
        if content is None:
            layout.addStretch(1)
        elif isinstance(content, QLayout):
            layout.addLayout(content, stretch)
        else:
            layout.addWidget(content, stretch)
    return layout


def stacked(*items: Item, margin: int = 0) -> QWidget:
    """A widget that holds a column."""
    widget = QWidget()
    column(*items, on=widget, margin=margin)
    return widget


class Tabs(QTabWidget):
    """With no pane of their own, which Fusion would paint too pale for the dark theme's text."""

    def __init__(self, name: str) -> None:
        super().__init__(documentMode=True)
        self.tabBar().setAccessibleName(name)


class Scrolling(QScrollArea):
    """A column that scrolls up and down, and is never narrower than what it holds."""

    def __init__(self, *items: Item) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._content = stacked(*items, None, margin=MARGIN)
        self.setWidget(self._content)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Show) and watched is self._content:
            bar = self.verticalScrollBar().sizeHint().width()
            self.setMinimumWidth(self._content.minimumSizeHint().width() + bar)
        return super().eventFilter(watched, event)


class Group(QWidget):
    """A heading that folds away what is under it."""

    def __init__(self, title: str, *items: Item, folded: bool = False) -> None:
        super().__init__()
        self.heading = QToolButton()
        self.heading.setText(title)
        self.heading.setAutoRaise(True)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        font = self.heading.font()
        font.setBold(True)
        self.heading.setFont(font)
        self._body = stacked(*items)
        self.heading.clicked.connect(lambda: self.fold(not self._body.isHidden()))
        column(self.heading, self._body, on=self).setSpacing(2)
        self.fold(folded)

    def fold(self, folded: bool) -> None:
        self._body.setHidden(folded)
        self.heading.setArrowType(Qt.ArrowType.RightArrow if folded else Qt.ArrowType.DownArrow)

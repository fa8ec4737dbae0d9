"""Rows, columns, tabs and groups with the same spacing everywhere."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QTabBar,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from reachbay.app.theme import colors, tint
from reachbay.app.widgets.text import named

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

    def bring_up(self, page: QWidget) -> None:
        self.setCurrentWidget(page)


class _Upright(QTabBar):
    """Tabs under each other that read from left to right."""

    def tabSizeHint(self, index: int) -> QSize:
        widest = max(self.fontMetrics().horizontalAdvance(self.tabText(i)) for i in range(self.count()))
        return QSize(widest + 22, self.fontMetrics().height() + 12)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self.tabSizeHint(index)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for index in range(self.count()):
                rect, theme = self.tabRect(index), colors()
                if index == self.currentIndex():
                    painter.fillRect(rect, tint(theme.accent, 0.3 if self.hasFocus() else 0.14))
                    painter.fillRect(rect.x(), rect.y(), 3, rect.height(), tint(theme.accent, 1))
                painter.drawText(
                    rect.adjusted(11, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, self.tabText(index)
                )


class Pages(Tabs):
    """The pages under one tab, listed at their left."""

    def __init__(self, name: str, *pages: tuple[str, QWidget]) -> None:
        super().__init__(name)
        self.setTabBar(named(_Upright(expanding=False), name))
        self.setDocumentMode(True)
        self.tabBar().setDrawBase(False)
        self.setTabPosition(QTabWidget.TabPosition.West)
        for title, page in pages:
            self.addTab(Fitting(page, margin=4), title)


def tabs_round(widget: QWidget) -> Iterator[tuple[Tabs, QWidget]]:
    """From the inside out, each set of tabs that holds the widget, with the page that it is on."""
    while (holder := widget.parentWidget()) is not None:
        if isinstance(tabs := holder.parentWidget(), Tabs) and tabs.indexOf(widget) >= 0:
            yield tabs, widget
        widget = holder


class Fitting(QScrollArea):
    """Gives a panel all the room there is. If that is too little it scrolls, so that no window outgrows
    its screen."""

    def __init__(
        self, panel: QWidget, parent: QWidget | None = None, margin: int = 0, width: int = 30
    ) -> None:
        """``width`` is the most that it insists on, in characters."""
        self._content, self._width = stacked(panel, margin=margin), width
        super().__init__(parent)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(self._content)

    def minimumSizeHint(self) -> QSize:
        text = self.fontMetrics()
        return self._content.minimumSizeHint().boundedTo(
            QSize(self._width * text.averageCharWidth(), 4 * text.height())
        )

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest, QEvent.Type.Show):
            self._content.resize(self.viewport().size().expandedTo(self._content.minimumSizeHint()))
            self.updateGeometry()
        return super().viewportEvent(event)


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

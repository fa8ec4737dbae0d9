"""The row under the views: the legend, and the few buttons that only matter now and then."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QAction, QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from reachbay.app.theme import colors
from reachbay.app.views.painting.legend import draw_legend, legend_height
from reachbay.app.views.painting.lettering import small_font
from reachbay.app.views.scene.things import Legend

_LINES = 2


class LegendStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.legend = Legend()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)

    def show_legend(self, legend: Legend) -> None:
        if legend != self.legend:
            self.legend = legend
            self._make_room()
            self.update()

    def _make_room(self) -> None:
        self.setMinimumHeight(
            legend_height(self.legend, QFontMetricsF(small_font(self.font())), self.width(), _LINES)
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(small_font(self.font()))
            draw_legend(painter, QRectF(self.rect()), self.legend, colors(), _LINES)


def text_button(action: QAction) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.hide()
    return button

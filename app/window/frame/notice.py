"""A line across the top of the window for what has no field to stand beside."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from reachbay.app.theme import colors, tint
from reachbay.app.widgets.layout import row
from reachbay.app.widgets.text import Message, Tone, button

_SHOWN_MS = 8000


class Notice(QWidget):
    """It floats over its parent, so that nothing shifts under the pointer when it appears."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.message = Message(tone="text")
        self._tone: Tone = "note"
        self._timer = QTimer(self, singleShot=True, interval=_SHOWN_MS)
        self._timer.timeout.connect(self.hide)
        row((self.message, 1), button("Close", self.hide), on=self, margin=8)
        self.setAutoFillBackground(True)
        self.hide()

    def say(self, text: str, tone: Tone = "note", lasting: bool = False) -> None:
        self._tone = tone
        self.message.say(text)
        self._timer.stop() if lasting else self._timer.start()
        self.place()
        self.show()
        self.raise_()

    def place(self) -> None:
        """Over the centre, where it hides no control."""
        if isinstance(window := self.parentWidget(), QMainWindow) and (centre := window.centralWidget()):
            room = centre.geometry()
            width = min(max(room.width() - 24, 420), 760)
            top = room.top() + 3 * self.fontMetrics().height()
            self.setGeometry(room.center().x() - width // 2, top, width, max(self.heightForWidth(width), 40))

    def paintEvent(self, event: QPaintEvent) -> None:
        color = getattr(colors(), self._tone)
        with QPainter(self) as painter:
            painter.setPen(tint(color, 1))
            painter.setBrush(tint(color, 0.14))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

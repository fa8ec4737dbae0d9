"""Labels, buttons and tooltips in which a user's text stays text."""

import re
from collections.abc import Callable, Mapping
from html import escape
from typing import Any, Literal, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPalette, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLabel, QPushButton, QSizePolicy, QToolButton, QWidget

from reachbay.app.storage import to_qt
from reachbay.app.theme import colors
from reachbay.app.widgets.icons import icon

W = TypeVar("W", bound=QWidget)
Tone = Literal["text", "muted", "good", "bad", "note", "accent"]


def tooltip(*lines: str) -> str:
    """Qt would guess whether a tooltip is markup. This escapes it, and makes it wrap."""
    shown = [escape(line).replace("\n", "<br>") for line in lines if line]
    return f"<qt>{'<br>'.join(shown)}</qt>" if shown else ""


def named(widget: W, name: str) -> W:
    """Give a widget that has no label of its own a name for screen readers."""
    widget.setAccessibleName(name)
    return widget


def no_mnemonic(text: str) -> str:
    """For a user's text in a menu, tab or button, where ``&`` would mark a shortcut."""
    return text.replace("&", "&&")


def unbroken(text: str) -> str:
    """So that no line ends between a number and its unit."""
    return re.sub(r"(?<=\d) (?=%|cm\b|kg\b|min\b)|(?<=scores) (?=\d)", "\u00a0", text)


class Label(QLabel):
    """Plain text in one of the theme's tones."""

    def __init__(
        self, text: str = "", tone: Tone = "text", *, wrap: bool = False, bold: bool = False
    ) -> None:
        super().__init__(text)
        self._tone = tone
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        if wrap:  # so that one long word cannot widen the window
            self.setMinimumWidth(1)
        if bold:
            font = self.font()
            font.setBold(True)
            self.setFont(font)
        self.set_tone(tone)

    def set_tone(self, tone: Tone) -> None:
        self._tone = tone
        color = QColor(getattr(colors(), tone))
        if self.palette().color(QPalette.ColorRole.WindowText) != color:
            palette = QPalette()
            for group in (QPalette.ColorGroup.Active, QPalette.ColorGroup.Inactive):
                palette.setColor(group, QPalette.ColorRole.WindowText, color)
            self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.set_tone(self._tone)
        super().changeEvent(event)


class Message(Label):
    """A wrapped remark that takes no room while it has nothing to say."""

    def __init__(self, text: str = "", tone: Tone = "bad") -> None:
        super().__init__(text, tone, wrap=True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        if not text:
            self.hide()

    def say(self, text: str, tone: Tone | None = None) -> None:
        self.setText(to_qt(text))
        self.set_tone(tone or self._tone)
        if self.parent() is not None or not text:  # with no parent yet, showing it would open a window
            self.setVisible(bool(text))


class Line(Label):
    """One line that ends in … where it runs out of room, with the whole as its tooltip."""

    def __init__(self, text: str = "", tone: Tone = "text", *, bold: bool = False) -> None:
        super().__init__(text, tone, bold=bold)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            self.setToolTip(tooltip(self.text()))
        return super().event(event)

    def paintEvent(self, event: QEvent) -> None:
        text = self.fontMetrics().elidedText(
            " ".join(self.text().split()), Qt.TextElideMode.ElideRight, self.width()
        )
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), text)


class Note(Message):
    """A remark of at most ``lines`` lines that ends in … beyond them, with the whole as its tooltip."""

    def __init__(self, lines: int = 2) -> None:
        super().__init__(tone="muted")
        self.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        self.lines = lines

    def say(self, text: str, tone: Tone | None = None) -> None:
        super().say(text, tone)
        self.setToolTip(tooltip(self.text()))

    def heightForWidth(self, width: int) -> int:
        return min(super().heightForWidth(width), self.lines * self.fontMetrics().lineSpacing() + 2)

    def paintEvent(self, event: QEvent) -> None:
        metrics, words, lines = self.fontMetrics(), self.text().split(), [""]
        room = max(min(self.lines, self.height() // metrics.lineSpacing()), 1)
        for word in words:
            if len(lines) < room and lines[-1] and metrics.horizontalAdvance(lines[-1] + word) > self.width():
                lines.append("")
            lines[-1] += f"{word} "
        shown = (
            metrics.elidedText(line.rstrip(), Qt.TextElideMode.ElideRight, self.width()) for line in lines
        )
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), "\n".join(shown))


def placeholder(text: str = "") -> Label:
    """The sentence that an empty panel shows."""
    label = Label(text, "muted", wrap=True)
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    label.setMargin(12)
    return label


def button(text: str, action: Callable[[], object], help: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tooltip(help))
    made.setAutoDefault(False)
    made.clicked.connect(lambda: action())
    return made


def small_button(text: str, action: Callable[[], object], help: str = "") -> QPushButton:
    """No wider than its text."""
    made = button(text, action, help)
    made.setFixedWidth(made.fontMetrics().horizontalAdvance(text) + 18)
    return made


def icon_button(text: str, symbol: str, action: Callable[[], object], help: str) -> QToolButton:
    """``symbol`` names a Material Design icon; the text goes into the tooltip."""
    made = named(QToolButton(), text)
    made.setText(text)
    made.setIcon(icon(f"mdi6.{symbol}"))
    made.setToolTip(tooltip(text, help))
    made.clicked.connect(lambda: action())
    return made


def action(parent: QObject, text: str, run: Callable[[], object], keys: str = "") -> QAction:
    made = QAction(text, parent)
    made.setShortcut(keys)
    made.triggered.connect(lambda: run())
    return made


class Choice(QComboBox):
    """A drop-down that long entries cannot widen, and that the wheel scrolls past unless it has the focus."""

    def __init__(self, name: str, options: Mapping[Any, str] | None = None, width: int = 10) -> None:
        super().__init__()
        self._options: dict[object, str] = {}
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(width)
        self.setMinimumWidth(min(width + 4, 9) * self.fontMetrics().averageCharWidth() + 12)  # when crowded
        self.setMaxVisibleItems(25)
        self.offer(options or {})

    def offer(self, options: Mapping[Any, str]) -> None:
        """Set the entries, as value: label, keeping the chosen one if it is still there."""
        if list(options.items()) == list(self._options.items()):
            return
        chosen, had_any = self.value, bool(self._options)
        self._options = dict(options)
        self.clear()
        self.addItems(list(options.values()))
        self.setCurrentIndex(list(options).index(chosen) if had_any and chosen in options else 0)

    @property
    def value(self) -> Any:
        return list(self._options)[self.currentIndex()] if self.currentIndex() >= 0 else None

    def choose(self, value: object) -> None:
        """Show this value, or nothing if it is not offered. Only a user's choice emits ``activated``."""
        self.setCurrentIndex(list(self._options).index(value) if value in self._options else -1)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

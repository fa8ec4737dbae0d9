"""Play, pause and a slider over the moves of a plan."""

from PySide6.QtCore import QElapsedTimer, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from reachbay.app.widgets.layout import row
from reachbay.app.widgets.text import button, tooltip

_NOTCHES_PER_MOVE = 100
_MS_PER_MOVE = 1000
_FRAME_MS = 30


class Player(QWidget):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.play_button = button("Play", self.toggle, "Animate the removal in the views.")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Progress of the removal")
        self.slider.setToolTip(tooltip("Drag through the removal. Page Up and Page Down step a whole move."))
        self.slider.setSingleStep(_NOTCHES_PER_MOVE // 10)
        self.slider.setPageStep(_NOTCHES_PER_MOVE)
        self.slider.setTickInterval(_NOTCHES_PER_MOVE)
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.valueChanged.connect(self.moved)
        self.slider.sliderPressed.connect(self.pause)
        self.slider.actionTriggered.connect(self.pause)
        self._clock, self._timer = QElapsedTimer(), QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._advance)
        row(self.play_button, (self.slider, 1), on=self)
        self.load(0)

    @property
    def time(self) -> float:
        """In moves from the start."""
        return self.slider.value() / _NOTCHES_PER_MOVE

    def load(self, moves: int) -> None:
        self.go_to(0)
        self.slider.setMaximum(moves * _NOTCHES_PER_MOVE)
        self.setEnabled(moves > 0)

    def go_to(self, time: float) -> None:
        self.pause()
        self.slider.setValue(round(time * _NOTCHES_PER_MOVE))

    def toggle(self) -> None:
        if self._timer.isActive():
            self.pause()
            return
        if self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self.play_button.setText("Pause")
        self._clock.start()
        self._timer.start()

    def pause(self) -> None:
        self._timer.stop()
        self.play_button.setText("Play")

    def _advance(self) -> None:
        """By the clock, so that a bay that is slow to draw plays at the same pace."""
        notches = round(self._clock.restart() * _NOTCHES_PER_MOVE / _MS_PER_MOVE)
        self.slider.setValue(self.slider.value() + notches)
        if self.slider.value() == self.slider.maximum():
            self.pause()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.pause()

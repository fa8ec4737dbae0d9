"""Smooth edges at once where they are cheap, and else as soon as the picture comes to rest."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, QTimer, Signal

_CHEAP_SECONDS, _REST_MS = 0.008, 150


class Pacing(QObject):
    smoothing_due = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._is_dear = self._is_rough = False
        self._unrest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._unrest.timeout.connect(self.come_to_rest)

    @contextmanager
    def frame(self) -> Iterator[bool]:
        """Gives whether to draw this one smoothly."""
        self._is_rough, start = self._is_dear and self._unrest.isActive(), time.perf_counter()
        yield not self._is_rough
        if not self._is_rough:
            self._is_dear = time.perf_counter() - start > _CHEAP_SECONDS
        self._unrest.start()

    def come_to_rest(self) -> None:
        self._unrest.stop()
        if self._is_rough:
            self.smoothing_due.emit()

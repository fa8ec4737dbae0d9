"""A chart's axis, of numbers or of names."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QApplication

from reachbay.app.theme import Colors
from reachbay.core.results.table import Column


class Axis(pg.AxisItem):  # type: ignore[misc]
    """Numbers written out in full or, given ``names``, one name a unit, shortened to the room there is."""

    def __init__(self, side: str, names: list[str] | None, theme: Colors) -> None:
        super().__init__(side, pen=theme.line, textPen=theme.text)
        self._names, self._room = names, 100.0
        metrics = QFontMetrics(QApplication.font())
        longest = max(("".join(name.split()[:1])[:6] for name in names or ()), key=len, default="")
        self._least_room = metrics.horizontalAdvance(longest) + 12 if side == "bottom" else metrics.height()
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0 if names else 1, hideOverlappingLabels=False)
        if names and side == "bottom":
            self.setStyle(
                autoExpandTextSpace=False, tickTextHeight=2 * QFontMetrics(QApplication.font()).height()
            )

    def tickValues(self, least: float, most: float, size: float) -> Any:
        if self._names is None:
            return super().tickValues(least, most, size)[:1]
        each = size / max(abs(most - least), 1e-9)
        step = max(1, int(np.ceil(self._least_room / max(each, 1e-9))))
        self._room = each * step - 6 if self.orientation == "bottom" else 150
        return [(step, list(range(0, len(self._names), step)))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self._names is None:
            digits = max(0, -int(np.floor(np.log10(spacing) + 1e-9)))
            digits += round(spacing, digits) != round(spacing, digits + 1)
            return [Column("", digits=digits).text(value) for value in values]
        return [self._shortened(self._names[int(value)]) for value in values]

    def _shortened(self, name: str) -> str:
        metrics, words = QFontMetrics(self.style["tickFont"] or QApplication.font()), name.split()
        if self._room < 6 * metrics.averageCharWidth():  # all names alike are cut to their first word
            words = words[:1]
        fitting = (
            n
            for n in range(len(words), 0, -1)
            if metrics.horizontalAdvance(" ".join(words[:n])) < int(self._room)
        )
        first = next(fitting, 1) if self.orientation == "bottom" else len(words)
        lines = (" ".join(words[:first]), " ".join(words[first:]))
        shown = (metrics.elidedText(line, Qt.TextElideMode.ElideRight, int(self._room)) for line in lines)
        return "\n".join(line for line in shown if len(line) > 2 or (line and "…" not in line))

    def _fitting_font(self, names: list[str]) -> QFont:
        """Smaller, down to three quarters, if that saves the longest word from being cut."""
        font, room = QApplication.font(), self.geometry().width() / (len(names) + 0.2) - 7
        needed = max(
            QFontMetrics(font).horizontalAdvance(word) for name in names for word in name.split() or [""]
        )
        if 0.5 * needed < room < needed:
            font.setPointSizeF(font.pointSizeF() * max(0.95 * room / needed, 0.75))
        return font

    def generateDrawSpecs(self, painter: QPainter) -> Any:
        if self._names and self.orientation == "bottom":
            self.style["tickFont"] = self._fitting_font(self._names)
        specs = super().generateDrawSpecs(painter)
        if specs is not None and self._names and self.orientation == "bottom":
            top = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextDontClip
            specs[2][:] = [(rect, top, text) for rect, _, text in specs[2]]
        return specs

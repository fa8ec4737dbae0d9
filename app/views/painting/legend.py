"""The legend: a colour scale and swatches that flow over a few lines."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QLinearGradient, QPainter

from reachbay.app.theme import Colors, score_colors
from reachbay.app.views.painting.lettering import qcolor, shortened, small_font
from reachbay.app.views.scene.things import Legend, Rgba

_SCALE, _SWATCH, _GAP = 96, 14, 12


class _Entry(NamedTuple):
    """Text, then a swatch or the scale, then more text."""

    before: str = ""
    mark: int = 0
    after: str = ""
    color: Rgba = ()

    def width(self, metrics: QFontMetricsF) -> float:
        return metrics.horizontalAdvance(self.before + self.after) + self.mark + _GAP


def _flow(entries: list[_Entry], metrics: QFontMetricsF, width: float) -> Iterator[tuple[float, int, _Entry]]:
    x, line = 0.0, 0
    for entry in entries:
        if x and x + entry.width(metrics) - _GAP > width:
            x, line = 0, line + 1
        yield x, line, entry
        x += entry.width(metrics)


def _laid_out(
    legend: Legend, metrics: QFontMetricsF, width: float, lines: int
) -> list[tuple[float, int, _Entry]]:
    """Swatches that do not fit are counted."""
    title = f"{legend.title}: " if legend.title else ""
    first = (
        [_Entry(f"{title}{legend.ends[0]} ", _SCALE, f" {legend.ends[1]}")]
        if legend.ends
        else [_Entry(title.strip())] * bool(title)
    )
    swatches = [_Entry("", _SWATCH, shortened(name, 44), color) for name, color in legend.swatches]
    for count in range(min(len(swatches), 40), -1, -1):
        more = [_Entry(f"and {len(swatches) - count} more")] * (count < len(swatches))
        entries = [*first, *swatches[:count], *more, *[_Entry(after=legend.note)] * bool(legend.note)]
        placed = list(_flow(entries, metrics, width - 8))
        if not placed or placed[-1][1] < lines:
            break
    return placed


def legend_height(legend: Legend, metrics: QFontMetricsF, width: float, lines: int) -> int:
    placed = _laid_out(legend, metrics, width, lines)
    return round((placed[-1][1] + 1 if placed else 1) * metrics.height()) + 6


def draw_legend(painter: QPainter, area: QRectF, legend: Legend, theme: Colors, lines: int) -> None:
    metrics = QFontMetricsF(painter.font(), painter.device())
    height, middle = metrics.height(), Qt.AlignmentFlag.AlignVCenter
    placed = _laid_out(legend, metrics, area.width(), lines)
    for x, line, entry in placed:
        top = area.center().y() + (line - (placed[-1][1] + 1) / 2) * height
        room = QRectF(area.left() + 4 + x, top, entry.width(metrics), height)
        mark = QRectF(
            room.left() + metrics.horizontalAdvance(entry.before), room.center().y() - 5, entry.mark, 10
        )
        painter.setPen(QColor(theme.text if entry.mark or entry.before else theme.muted))
        painter.drawText(room, middle, entry.before)
        painter.drawText(room.adjusted(mark.right() - room.left(), 0, 0, 0), middle, entry.after)
        if entry.mark == _SCALE:
            shades = QLinearGradient(mark.topLeft(), mark.topRight())
            for share in np.linspace(0, 1, 5):
                shades.setColorAt(share, QColor.fromRgbF(*score_colors(share)))
            painter.fillRect(mark, shades)
        elif entry.mark:
            painter.setPen(QColor(theme.muted))
            painter.setBrush(qcolor(entry.color))
            painter.drawRect(mark.adjusted(0, 0, -4, 0))


def with_legend(pictures: Sequence[QImage], legend: Legend, theme: Colors, stacked: bool = False) -> QImage:
    """The pictures in a row or a column, and the legend under them."""
    ratio, font = pictures[0].devicePixelRatio(), small_font(QFont())
    sizes = np.array([(picture.width(), picture.height()) for picture in pictures]) / ratio
    corners = (sizes.cumsum(axis=0) - sizes) * (not stacked, stacked)
    width, height = (corners + sizes).max(axis=0).tolist()
    strip = QRectF(0, height, width, legend_height(legend, QFontMetricsF(font), width, 4) + 4)
    image = QImage(round(width * ratio), round(strip.bottom() * ratio), QImage.Format.Format_RGB32)
    image.fill(QColor(theme.base))
    image.setDevicePixelRatio(ratio)
    with QPainter(image) as painter:
        for picture, corner in zip(pictures, corners.tolist(), strict=True):
            painter.drawImage(QPointF(*corner), picture)
        painter.setFont(font)
        draw_legend(painter, strip, legend, theme, 4)
    image.setDevicePixelRatio(1)
    return image

"""Labels that keep clear of each other, arrows, and the legend: the flat parts of both views."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QLinearGradient, QPainter, QPen

from reachbay.app.theme import Colors, score_colors, tint
from reachbay.app.views.scene import Legend, Rgba

_CELL = 4
_AROUND = ((0, 0), (0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1), (0, -2), (0, 2))
_LABELS_AT_LEAST, _PIXELS_A_LABEL = 36, 2500


class Tag(NamedTuple):
    """A label for a point. ``room`` is the half-size of what it names; it avoids covering a small thing."""

    text: str
    x: float
    y: float
    room: tuple[float, float] = (0, 0)
    color: Rgba | None = None
    owner: int = -1


@lru_cache(maxsize=4096)
def qcolor(color: Rgba) -> QColor:
    return QColor.fromRgbF(*color)


def small_font(font: QFont) -> QFont:
    small = QFont(font)
    small.setPointSizeF(max(font.pointSizeF() * 0.88, 7))
    return small


def _places(tag: Tag, width: float, height: float) -> Iterator[tuple[float, float, bool]]:
    """Upper left corners to try, nearest first, and whether each lies aside of the tag's point."""
    covers = width * height > 2.6 * tag.room[0] * tag.room[1] > 0
    reach_x = width / 2 + 2 + (min(tag.room[0], 14) if covers else 0)
    reach_y = min(tag.room[1], 14) - height / 2 if covers else 0
    for across, down in _AROUND[covers:]:
        lift = down * (height + 2) + (reach_y if down > 0 else -reach_y if down else 0)
        yield tag.x + across * reach_x - width / 2, tag.y + lift - height / 2, bool(across or down)


def _placed(tags: Sequence[Tag], area: QRectF, metrics: QFontMetricsF) -> Iterator[tuple[QRectF, Tag, bool]]:
    height, left, top, right, bottom = metrics.height(), area.left(), area.top(), area.right(), area.bottom()
    taken = [0] * (int(bottom) // _CELL + 2)  # one bit for each small cell of the picture
    inside = [tag for tag in tags if left <= tag.x <= right and top <= tag.y <= bottom]
    for tag in inside[: max(_LABELS_AT_LEAST, int(area.width() * area.height() / _PIXELS_A_LABEL))]:
        width = metrics.horizontalAdvance(tag.text) + 5
        for wanted, y, aside in _places(tag, width, height):
            x = max(min(wanted, right - width), left)
            rows = slice(int(y) // _CELL, int(y + height) // _CELL + 1)
            mask = (2 << int(width) // _CELL) - 1 << int(x) // _CELL
            if top <= y <= bottom - height and not reduce(or_, taken[rows]) & mask:
                taken[rows] = [row | mask for row in taken[rows]]
                yield QRectF(x, y, width, height), tag, aside
                break


def draw_tags(
    painter: QPainter, area: QRectF, tags: Sequence[Tag], theme: Colors
) -> list[tuple[QRectF, int]]:
    """Earlier tags get the better places; the rest appear on zooming in. Returns each place and owner."""
    placed = list(_placed(tags, area, QFontMetricsF(painter.font(), painter.device())))
    painter.setPen(QPen(tint(theme.text, 0.6), 1))
    painter.drawLines([QLineF(QPointF(tag.x, tag.y), rect.center()) for rect, tag, aside in placed if aside])
    backing, ink, centred = tint(theme.base, 0.82), QColor(theme.text), Qt.AlignmentFlag.AlignCenter
    for rect, tag, _ in placed:
        painter.fillRect(rect, backing)
        painter.setPen(qcolor(tag.color) if tag.color else ink)
        painter.drawText(rect, centred, tag.text)
    return [(rect, tag.owner) for rect, tag, _ in placed]


def shortened(text: str, length: int = 30) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"


def draw_arrow(painter: QPainter, line: QLineF, color: QColor, head: bool) -> None:
    painter.setPen(QPen(color, 1.8))
    painter.drawLine(line)
    if head and line.length() > 3:
        wings = (QLineF.fromPolar(min(9.0, line.length()), line.angle() + turn) for turn in (157, -157))
        painter.setBrush(color)
        painter.drawPolygon([line.p2(), *(line.p2() + wing.p2() for wing in wings)])


def draw_legend(painter: QPainter, area: QRectF, legend: Legend, theme: Colors) -> None:
    """On one line; swatches that do not fit are counted."""
    metrics, x = QFontMetricsF(painter.font(), painter.device()), area.left() + 4

    def write(texts: Iterable[str]) -> None:
        nonlocal x
        painter.setPen(QColor(theme.text))
        for text in filter(None, texts):
            width = metrics.horizontalAdvance(text) + 7
            painter.drawText(QRectF(x, area.top(), width, area.height()), Qt.AlignmentFlag.AlignVCenter, text)
            x += width

    if legend.ends is not None:
        write([f"{legend.title}:", legend.ends[0]])
        shades = QLinearGradient(x, 0, x + 120, 0)
        for share in np.linspace(0, 1, 5):
            shades.setColorAt(share, QColor.fromRgbF(*score_colors(share)))
        painter.fillRect(QRectF(x, area.center().y() - 5, 120, 10), shades)
        x += 126
        write([legend.ends[1], " "])
    for number, (name, color) in enumerate(legend.swatches):
        if x + metrics.horizontalAdvance(f"{shortened(name)} and 99 more") + 20 > area.right():
            write([f"and {len(legend.swatches) - number} more"])
            break
        painter.setPen(QColor(theme.muted))
        painter.setBrush(qcolor(color))
        painter.drawRect(QRectF(x, area.center().y() - 5, 10, 10))
        x += 14
        write([shortened(name) + " "])

"""Labels that keep clear of each other, and arrows."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from reachbay.app.theme import Colors, tint
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.scene.things import Line, Rgba
from reachbay.core.model.geometry import Floats

_CELL = 4
_AROUND = ((0, 0), (0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1), (0, -2), (0, 2))
_FARTHER = ((-1, 2), (0, 3), (-2, 0), (-1, 3), (0, 4), (-1, -4), (2, 0), (0, 5), (0, -8))
_LABELS_AT_LEAST, _PIXELS_A_LABEL = 36, 2500


Labels = list[tuple[QRectF, int]]
"""Where each label went, with the index of its box or −1."""


class Tag(NamedTuple):
    """A label for a point. ``room`` is the half-size of what it names; it avoids covering a small thing."""

    text: str
    x: float
    y: float
    room: tuple[float, float] = (0, 0)
    color: Rgba | None = None
    owner: int = -1
    brief: str = ""
    """Written instead, if there is no room for the text."""
    covered: bool = False
    """What it names lies behind something else."""
    needed: bool = False
    """It stands farther off rather than be left out."""


@lru_cache(maxsize=4096)
def qcolor(color: Rgba) -> QColor:
    return QColor.fromRgbF(*color)


def small_font(font: QFont) -> QFont:
    small = QFont(font)
    small.setPointSizeF(max(font.pointSizeF() * 0.88, 7))
    return small


def _places(tag: Tag, width: float, height: float) -> Iterator[tuple[float, float, bool]]:
    """Upper left corners to try, nearest first, and whether each lies aside of the tag's point."""
    covers = width * height > 1.5 * tag.room[0] * tag.room[1] > 0
    reach_x = width / 2 + 2 + (min(tag.room[0], 14) if covers else 0)
    reach_y = max(min(tag.room[1], 14) - height / 2, 0) if covers else 0
    for across, down in _AROUND[covers:] + _FARTHER * tag.needed:
        lift = down * (height + 2) + (reach_y if down > 0 else -reach_y if down else 0)
        yield tag.x + across * reach_x - width / 2, tag.y + lift - height / 2, bool(across or down)


def _placed(
    tags: Sequence[Tag], area: QRectF, metrics: QFontMetricsF, reserved: Sequence[QRectF]
) -> Iterator[tuple[QRectF, Tag, bool]]:
    height, left, top, right, bottom = metrics.height(), area.left(), area.top(), area.right(), area.bottom()
    taken = [0] * (int(bottom) // _CELL + 2)  # one bit for each small cell of the picture

    def take(x: float, y: float, width: float, height: float, anyway: bool = False) -> bool:
        rows = slice(int(y) // _CELL, int(y + height) // _CELL + 1)
        mask = (2 << int(width) // _CELL) - 1 << int(x) // _CELL
        if free := anyway or not reduce(or_, taken[rows]) & mask:
            taken[rows] = [row | mask for row in taken[rows]]
        return free

    for rect in filter(area.intersects, reserved):
        rect = rect & area
        take(rect.x(), rect.y(), rect.width(), rect.height(), anyway=True)

    for tag in tags:  # no label may cover a thing that is smaller than its letters
        if 0 < max(tag.room) < height / 2 and area.adjusted(8, 8, -8, -8).contains(tag.x, tag.y):
            take(tag.x - 2, tag.y - 2, 3, 3, anyway=True)

    def place(tag: Tag) -> tuple[QRectF, Tag, bool] | None:
        width = metrics.horizontalAdvance(tag.text) + 7
        for wanted, y, aside in _places(tag, width, height):
            x = max(min(wanted, right - width), left)
            if top <= y <= bottom - height and take(x, y, width, height):
                return QRectF(x, y, width, height), tag, aside
        return place(tag._replace(text=tag.brief, brief="")) if tag.brief else None

    inside = [tag for tag in tags if left <= tag.x <= right and top <= tag.y <= bottom]
    return filter(
        None, map(place, inside[: max(_LABELS_AT_LEAST, int(area.width() * area.height() / _PIXELS_A_LABEL))])
    )


def draw_tags(
    painter: QPainter, area: QRectF, tags: Sequence[Tag], theme: Colors, reserved: Sequence[QRectF]
) -> Labels:
    """Earlier tags get the better places; the rest appear on zooming in."""
    placed = list(_placed(tags, area, QFontMetricsF(painter.font(), painter.device()), reserved))
    painter.setPen(QPen(tint(theme.text, 0.6), 1))
    painter.drawLines([QLineF(QPointF(tag.x, tag.y), rect.center()) for rect, tag, aside in placed if aside])
    ink, centred = QColor(theme.text), Qt.AlignmentFlag.AlignCenter
    painter.setBrush(tint(theme.base, 0.84))
    for rect, tag, _ in placed:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.drawRoundedRect(rect, 3, 3)
        painter.setPen(qcolor(tag.color) if tag.color else ink)
        painter.drawText(rect, centred, tag.text)
    return [(rect, tag.owner) for rect, tag, _ in placed]


def shortened(text: str, length: int = 30) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"


def segments(ends: Floats) -> list[QLineF]:
    """From pairs of pixels, leaving out those that reach behind the viewer."""
    rows = ends.reshape(-1, 4)
    return [QLineF(*row) for row in rows[np.isfinite(rows).all(axis=1)].tolist()]


def draw_arrow(painter: QPainter, line: QLineF, color: QColor, width: float = 1.8, head: float = 9) -> None:
    painter.setPen(QPen(color, width))
    painter.drawLine(line)
    if line.length() > 3:
        wings = (QLineF.fromPolar(min(head, line.length()), line.angle() + turn) for turn in (157, -157))
        painter.setBrush(color)
        painter.drawPolygon([line.p2(), *(line.p2() + wing.p2() for wing in wings)])


def arrow_rooms(lines: Sequence[Line], mapping: Mapping) -> list[QRectF]:
    """Places along the arrows and the line of sight that labels should leave free."""
    ends = mapping.to_screen(
        np.reshape([line[:2] for line in lines if line.arrow or line.dashed], (-1, 2, 3))
    )
    points = (line.pointAt(share) for line in segments(ends) for share in (0.5, 0.8, 1))
    return [QRectF(point.x() - 3, point.y() - 3, 6, 6) for point in points]


def draw_bold_lines(painter: QPainter, lines: Sequence[Line], mapping: Mapping) -> list[Tag]:
    """Returns their labels."""
    tags, bold = [], [line for line in lines if line.bold]
    for line, ends in zip(
        bold, mapping.to_screen(np.reshape([b[:2] for b in bold], (-1, 2, 3))), strict=True
    ):
        for drawn in segments(ends):
            if line.arrow:
                draw_arrow(painter, drawn, qcolor(line.color))
            else:
                style = Qt.PenStyle.DashLine if line.dashed else Qt.PenStyle.SolidLine
                painter.setPen(QPen(qcolor(line.color), 1.8, style))
                painter.drawLine(drawn)
            if line.label:
                tags.append(Tag(line.label, drawn.center().x(), drawn.center().y(), color=line.color))
    return tags

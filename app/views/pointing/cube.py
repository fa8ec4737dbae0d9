"""The view cube: it turns with the camera, and a click on a face, edge or corner looks from there."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF, QTransform

from reachbay.app.theme import Colors, tint
from reachbay.app.views.painting.lettering import segments
from reachbay.app.views.rendering.camera import SQUARE_TO, Angles, Camera, Mapping
from reachbay.app.widgets.icons import draw_icon
from reachbay.core.model.geometry import AXES, Face

Side = tuple[int, int, int]
"""The direction of a face, an edge or a corner."""

HOME: Side = (0, 0, 0)
AXIS_COLORS = ("#d9571e", "#0f9d74", "#2f86d6")

_NAMES: dict[Face, str] = {
    "y_min": "Front",
    "y_max": "Back",
    "x_min": "Left",
    "x_max": "Right",
    "z_max": "Top",
    "z_min": "Bottom",
}
_HOME = 10
"""Pixels at its left, for the button that leads back to the first view."""
_SEAMS = (-1, -0.6, 0.6, 1)


@dataclass(frozen=True)
class Cube:
    angles: Angles
    room: QRectF

    @classmethod
    def in_corner(cls, angles: Angles, frame: QRectF) -> "Cube":
        side = round(min(max(min(frame.width(), frame.height()) / 4.5, 68), 100))
        return cls(angles, QRectF(frame.right() - side - _HOME, frame.top(), side + _HOME, side))

    @cached_property
    def camera(self) -> Camera:
        return Camera(self.angles, span=4.7, field_of_view=0)

    @cached_property
    def mapping(self) -> Mapping:
        return Mapping(self.camera, self.room.adjusted(_HOME, 0, 0, 0))

    @property
    def _home(self) -> QRectF:
        return QRectF(self.room.left(), self.room.top() + 3, 18, 18)

    @property
    def _faces(self) -> list[tuple[Face, np.ndarray]]:
        """Those in sight, each with its right, up and outward direction."""
        faces = ((face, Camera(angles).axes) for face, angles in SQUARE_TO.items())
        return [(face, axes) for face, axes in faces if axes[2] @ self.camera.axes[2] > 0.02]

    def _patch(self, axes: np.ndarray, across: tuple[float, ...], up: tuple[float, ...]) -> QPolygonF:
        corners = [(across[a], up[b], 1) for a, b in ((0, 0), (-1, 0), (-1, -1), (0, -1))]
        return QPolygonF([QPointF(*point) for point in self.mapping.to_screen(corners @ axes).tolist()])

    def _patches(self) -> list[tuple[Side, QPolygonF]]:
        patches = []
        for (_, axes), across, up in product(self._faces, range(3), range(3)):
            x, y, z = np.rint((across - 1, up - 1, 1) @ axes).astype(int).tolist()
            patches.append(((x, y, z), self._patch(axes, _SEAMS[across : across + 2], _SEAMS[up : up + 2])))
        return patches

    def side_at(self, point: QPointF) -> Side | None:
        if self._home.contains(point):
            return HOME
        patches = self._patches() if self.mapping.area.contains(point) else []
        return next(
            (side for side, patch in patches if patch.containsPoint(point, Qt.FillRule.OddEvenFill)), None
        )

    def draw(self, painter: QPainter, theme: Colors, hovered: Side | None) -> None:
        ratio, corner = painter.device().devicePixelRatioF(), self.room.topLeft()
        painter.drawImage(
            corner, _picture(self.camera.angles, self.mapping.area.width(), theme, hovered, ratio)
        )

    def paint(self, painter: QPainter, theme: Colors, hovered: Side | None) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw_icon(
            painter, "mdi6.home-outline", self._home, QColor(theme.accent if hovered == HOME else theme.muted)
        )
        self._draw_axes(painter)
        for _, axes in self._faces:
            painter.setPen(QPen(QColor(theme.muted), 1))
            painter.setBrush(QColor(theme.button).darker(round(112 - 12 * (axes[2] @ self.camera.axes[2]))))
            painter.drawPolygon(self._patch(axes, _SEAMS, _SEAMS))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(theme.accent, 0.45))
        for side, patch in self._patches() if hovered else ():
            if side == hovered:
                painter.drawPolygon(patch)
        font = painter.font()
        font.setPixelSize(24)
        painter.setFont(font)
        painter.setPen(QColor(theme.text))
        for face, axes in self._faces:
            middle, right, up = self.mapping.to_screen(np.array([(0, 0, 1), (1, 0, 1), (0, 1, 1)]) @ axes)
            painter.save()
            painter.setTransform(
                QTransform(*(right - middle) / 50, *(middle - up) / 44, *middle), combine=True
            )
            painter.drawText(QRectF(-50, -50, 100, 100), Qt.AlignmentFlag.AlignCenter, _NAMES[face])
            painter.restore()

    def _draw_axes(self, painter: QPainter) -> None:
        """From the corner that stands for the origin, along the edges."""
        font = painter.font()
        font.setPixelSize(11)
        painter.setFont(font)
        for name, color, along in zip(AXES, AXIS_COLORS, np.eye(3), strict=True):
            if abs(along @ self.camera.axes[2]) < 0.95:
                origin, end, letter = self.mapping.to_screen(np.outer((0, 2.45, 2.8), along) - 1.08)
                painter.setPen(QPen(QColor(color), 1.6))
                painter.drawLines(segments(np.array([origin, end])))
                painter.drawText(
                    QRectF(letter[0] - 8, letter[1] - 8, 16, 16), Qt.AlignmentFlag.AlignCenter, name
                )


@lru_cache(maxsize=8)
def _picture(angles: Angles, side: float, theme: Colors, hovered: Side | None, ratio: float) -> QImage:
    cube = Cube(angles, QRectF(0, 0, side + _HOME, side))
    image = QImage((cube.room.size() * ratio).toSize(), QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        cube.paint(painter, theme, hovered)
    return image

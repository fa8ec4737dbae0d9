"""Material Design Icons, in the colour of the theme's text.

The font is read from QtAwesome's folder. Importing that package would take a quarter of a second and, on
Windows, install all its fonts for the user.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPainterPath, QPixmap, QRawFont

from reachbay.app.theme import colors, tint

_EM = 96


@cache
def _font() -> tuple[QRawFont, dict[str, str]]:
    package = find_spec("qtawesome")
    if package is None or not package.submodule_search_locations:
        raise ModuleNotFoundError("No module named 'qtawesome'", name="qtawesome")
    files = Path(package.submodule_search_locations[0], "fonts").glob("materialdesignicons6-*")
    contents = {file.suffix: file.read_bytes() for file in files}
    return QRawFont(contents[".ttf"], _EM), json.loads(contents[".json"])


@cache
def _outline(name: str) -> QPainterPath:
    font, codes = _font()
    [glyph] = font.glyphIndexesForString(chr(int(codes[name.removeprefix("mdi6.")], 16)))
    return font.pathForGlyph(glyph).translated(-_EM / 2, font.ascent() - _EM / 2)


def draw_icon(painter: QPainter, name: str, area: QRectF, color: QColor) -> None:
    scale = min(area.width(), area.height()) / _EM
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(area.center())
    painter.scale(scale, scale)
    painter.fillPath(_outline(name), color)
    painter.restore()


class _Engine(QIconEngine):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        theme = colors()
        tone = theme.accent if state == QIcon.State.On else theme.text
        color = tint(theme.muted, 0.5) if mode == QIcon.Mode.Disabled else tint(tone, 0.88)
        draw_icon(painter, self._name, QRectF(rect), color)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        if not pixmap.isNull():
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                self.paint(painter, pixmap.rect(), mode, state)
        return pixmap

    def clone(self) -> QIconEngine:
        return _Engine(self._name)


@cache
def icon(name: str) -> QIcon:
    """By QtAwesome's name, such as ``mdi6.cube-outline``."""
    _outline(name)  # a wrong name fails here, not in the middle of painting
    return QIcon(_Engine(name))

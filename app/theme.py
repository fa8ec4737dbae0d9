"""Light and dark palettes, and the colours that carry meaning. All are told apart by the colour-blind."""

from functools import cache, lru_cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from reachbay.core.model.geometry import Floats
from reachbay.core.results.table import Cell, Table

Theme = Literal["system", "light", "dark"]


class Colors(NamedTuple):
    window: str
    base: str
    stripe: str
    button: str
    text: str
    muted: str
    line: str
    accent: str
    good: str
    bad: str
    note: str


LIGHT = Colors(
    "#f2f3f5", "#ffffff", "#f7f8fa", "#fafbfc", "#1c2128", "#5b6470", "#c9ced6",
    "#0b66b3", "#00795a", "#c4251c", "#8f5f00",
)  # fmt: skip
DARK = Colors(
    "#2a2d32", "#1d1f23", "#23262b", "#3a3e45", "#e6e8eb", "#a3abb6", "#4b515a",
    "#4aa3ee", "#4cc9a0", "#ff7b70", "#e6b450",
)  # fmt: skip

SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8c8c8c", "#b8a800")
"""After Okabe and Ito."""
_SCORE_STOPS = np.array(
    [QColor(stop).getRgbF() for stop in ("#d95f1e", "#f7b562", "#f3eebc", "#8fc0dd", "#2f6fb0")]
)


def colors() -> Colors:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def score_colors(shares: ArrayLike) -> Floats:
    """RGBA rows from orange (0, worst) to blue (1, best)."""
    stops = np.linspace(0, 1, len(_SCORE_STOPS))
    return np.stack([np.interp(np.asarray(shares, float), stops, channel) for channel in _SCORE_STOPS.T], -1)


def tint(color: str | QColor, opacity: float) -> QColor:
    tinted = QColor(color)
    tinted.setAlphaF(opacity)
    return tinted


def cell_color(table: Table, cell: Cell, place: tuple[int, int], theme: Colors) -> QColor | None:
    """What a result cell is tinted with: its mark, else its score, else the shade of the totals."""
    if mark := table.marks.get(place):
        return tint(getattr(theme, mark), 0.2)
    if (scale := table.columns[place[1]].scale) and isinstance(cell, int | float):
        return score_tint(round((cell - scale[0]) / (scale[1] - scale[0]), 2))
    return QColor(theme.window) if place[0] == len(table.rows) else None


@lru_cache(maxsize=512)
def score_tint(share: float) -> QColor:
    """Pale enough to write on."""
    return tint(QColor.fromRgbF(*score_colors(share)), 0.42)


@cache
def _system_was_dark() -> bool:
    """For desktops that set a dark palette without naming a colour scheme. Read before ours is set."""
    return colors() is DARK


def apply_theme(theme: Theme) -> None:
    scheme = QApplication.styleHints().colorScheme()
    system_is_dark = _system_was_dark() if scheme == Qt.ColorScheme.Unknown else scheme == Qt.ColorScheme.Dark
    chosen = DARK if theme == "dark" or (theme == "system" and system_is_dark) else LIGHT
    palette = QPalette(QColor(chosen.button), QColor(chosen.window))
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for color, roles in (
        (chosen.base, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (chosen.stripe, (role.AlternateBase,)),
        (chosen.text, texts),
        (chosen.muted, (role.PlaceholderText,)),
        (chosen.accent, (role.Highlight, role.Accent, role.Link)),
        (chosen.line, (role.Mid,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(color))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, tint(chosen.muted, 0.7))
    palette.setColor(QPalette.ColorGroup.Disabled, role.Base, QColor(chosen.window))
    QApplication.setPalette(palette)
    if chosen is DARK:  # Fusion outlines a tick box in a darker shade of the window, which would vanish
        palette.setColor(role.Window, QColor(chosen.muted))
    for widget_class in ("QCheckBox", "QRadioButton"):
        QApplication.setPalette(palette, widget_class)  # type: ignore[arg-type]  # the stub wants bytes

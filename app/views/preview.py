"""A 3D view of parts that are not yet a bay, such as those of a CAD file that is being imported."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

from reachbay.app.document import Selection
from reachbay.app.theme import colors
from reachbay.app.views.controls.footer import LegendStrip
from reachbay.app.views.opengl import why_no_opengl
from reachbay.app.views.pointing.viewport import Viewport
from reachbay.app.views.scene.things import (
    CLEAR,
    FILLS,
    Body,
    Box,
    Legend,
    Placed,
    Scene,
    crease_color,
    rgba,
    vector,
)
from reachbay.app.widgets.layout import column
from reachbay.core.results.sketch import Tone


class Part(NamedTuple):
    """Drawn as its box if it has no meshes. ``outlined`` draws the box round them too."""

    key: str
    name: str
    low: ArrayLike
    high: ArrayLike
    meshes: Sequence[Placed] = ()
    tone: Tone = "accent"
    pale: bool = False
    outlined: bool = False


class Preview(QWidget):
    picked = Signal(str)
    """The key of the part that was clicked, or "" for none."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._parts: Sequence[Part] = ()
        self._space: tuple[ArrayLike, ArrayLike] | None = None
        self._selected: Collection[str] = ()
        self.view, self._legend = Viewport(False, _may_use_opengl()), LegendStrip()
        self.view.labels = False
        self.view.clicked.connect(self._pick)
        column((self.view, 1), self._legend, on=self).setSpacing(2)

    def show_parts(
        self,
        parts: Sequence[Part],
        space: tuple[ArrayLike, ArrayLike] | None = None,
        legend: Mapping[str, Tone] | None = None,
    ) -> None:
        """The camera stays, unless the parts now take up another place."""
        old = None if self.view.scene is None else _span(self._parts)
        self._parts, self._space = parts, space
        self._legend.show_legend(
            Legend(swatches=[(name, rgba(FILLS[tone])) for name, tone in (legend or {}).items()])
        )
        self._draw()
        if old is None or not np.allclose(old, _span(parts)):
            self.fit()

    def select(self, keys: Collection[str]) -> None:
        self._selected = set(keys)
        self._draw()

    def fit(self) -> None:
        self.view.fit()

    def _draw(self) -> None:
        theme = colors()
        scene = Scene(None if self._space is None else np.array(self._space, float), theme)
        for part in self._parts:
            selected, thing = (
                part.key in self._selected,
                Selection("keep_out" if part.pale else "component", (part.key,)),
            )
            fill = rgba(FILLS[part.tone], (0.4 if selected else 0.13) if part.pale else 1)
            edge = (
                rgba(theme.accent)
                if selected
                else rgba(theme.muted, 0.45)
                if part.pale
                else crease_color(fill)
            )
            scene.bodies += [Body(mesh, matrix, fill, edge, thing) for mesh, matrix in part.meshes]
            if part.meshes and not selected:
                edge = rgba(getattr(theme, part.tone)) if part.outlined else CLEAR
            scene.boxes.append(
                Box(
                    vector(part.low),
                    vector(part.high),
                    CLEAR if part.meshes else fill,
                    edge,
                    selected,
                    thing,
                    part.name,
                )
            )
        self.view.show_scene(scene)

    def _pick(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(next((thing.ids[0] for thing in self.view.under(event.position())), ""))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()


def _may_use_opengl() -> bool:
    """Not if the window was told to do without."""
    views = (view for window in QApplication.topLevelWidgets() for view in window.findChildren(Viewport))
    return all(view.sheet.use_opengl or view.flat for view in views) and not why_no_opengl()


def _span(parts: Sequence[Part]) -> np.ndarray:
    ends = np.array([end for part in parts for end in (part.low, part.high)] or [(0, 0, 0)], float)
    return np.array([ends.min(axis=0), ends.max(axis=0)])

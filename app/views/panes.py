"""The 3D views and the projections: which of them show, and where their cameras look."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from reachbay.app.document import Appraisal, Document
from reachbay.app.views.painting.projection import view_heading
from reachbay.app.views.pointing.bay_view import BayView
from reachbay.app.views.rendering.camera import FIELD_OF_VIEW, SEEN_FROM, SQUARE_TO, Camera, oblique
from reachbay.app.views.scene.things import Scene
from reachbay.app.widgets.layout import row
from reachbay.core.model.geometry import Face, Floats
from reachbay.core.model.space import Opening
from reachbay.core.results.sketch import Eyes

Arrangement = Literal["3d", "2d", "both"]

_STACKED_BELOW = 1.5


class Shown(NamedTuple):
    appraisal: Appraisal
    scene: Scene
    heading: str


class Panes(QWidget):
    """Each list has the view of the shown layout, then that of the one it is compared with."""

    def __init__(self, document: Document, use_opengl: bool) -> None:
        super().__init__()
        self.spatial = [BayView(document, False, use_opengl) for _ in range(2)]
        self.flat = [BayView(document, True, use_opengl) for _ in range(2)]
        self.all = [*self.spatial[::-1], *self.flat[::-1]]
        """From left to right."""
        self._eyes: tuple[Eyes, Camera, bool] | None = None
        """Those that are looked through, and the camera to return to."""
        self._row = row(*((view, 1) for view in self.all), on=self)
        self._row.setSpacing(3)
        for one, other in (self.spatial, self.spatial[::-1], self.flat, self.flat[::-1]):
            one.hide()
            one.camera_changed.connect(lambda one=one, other=other: one.isHidden() or other.follow(one))

    @property
    def main(self) -> BayView:
        """The 3D view, unless only the projection is shown."""
        return self.flat[0] if self.spatial[0].isHidden() else self.spatial[0]

    def arrange(self, arrangement: Arrangement, beside: bool) -> None:
        """Never more than two, which would be thumbnails."""
        kinds = {"3d": [self.spatial], "2d": [self.flat], "both": [self.spatial, self.flat]}[arrangement]
        wanted = kinds[0] if beside else [views[0] for views in kinds]
        if any(view.isHidden() == (view in wanted) for view in self.all):
            had_focus = any(view.hasFocus() for view in self.all)
            for view in sorted(self.all, key=wanted.__contains__):
                view.setVisible(view in wanted)
            self._stack_if_tall()
            self.setFocusProxy(self.main)
            if had_focus:
                self.main.setFocus()

    @property
    def is_stacked(self) -> bool:
        """The 3D view above the projection, since most bays are wider than high."""
        both = not (self.spatial[0].isHidden() or self.flat[0].isHidden())
        return both and self.width() < _STACKED_BELOW * self.height()

    def _stack_if_tall(self) -> None:
        ways = QBoxLayout.Direction
        self._row.setDirection(ways.TopToBottom if self.is_stacked else ways.LeftToRight)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._stack_if_tall()

    def show_layouts(self, layouts: Sequence[Shown], face: Face, opening: Opening | None) -> None:
        """Both are framed alike, so that they can be compared."""
        framed = np.vstack([layout.scene.outline for layout in layouts])
        for (appraisal, scene, heading), spatial, flat in zip(layouts, self.spatial, self.flat, strict=False):
            spatial.heading, spatial.home = heading, oblique(opening)
            flat.heading = f"{heading} ({SEEN_FROM[face]})" if heading else view_heading(face, opening)
            for view in (spatial, flat):
                view.appraisal = appraisal
                view.show_scene(scene, framed)
            if flat.camera.angles != SQUARE_TO[face]:
                flat.look_from(SQUARE_TO[face])

    def fit(self, points: Floats | None = None) -> None:
        for view in (self.spatial[0], self.flat[0]):
            view.fit(points)

    def set_orthographic(self, on: bool) -> None:
        view = self.spatial[0]
        self._return_to(replace(view.camera, field_of_view=0 if on else FIELD_OF_VIEW), view.fitted)

    def use_eyes(self, eyes: Eyes | None) -> None:
        view, used = self.spatial[0], self._eyes
        if eyes is None and used is not None:
            self._eyes = None
            self._return_to(*used[1:])
        elif eyes is not None and (used is None or used[0] != eyes):
            self._eyes = (eyes, *(used[1:] if used else (view.camera, view.fitted)))
            view.look(Camera.of_eyes(eyes))

    def _return_to(self, camera: Camera, fitted: bool) -> None:
        self.spatial[0].look(camera, fitted)
        if fitted:
            self.spatial[0].fit()

"""The middle of the window: the 3D view and the projection, twice over when two layouts are compared."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QObject, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from reachbay.app.document import Document, Findings, Selection
from reachbay.app.theme import LIGHT, colors
from reachbay.app.views.lettering import draw_legend, small_font
from reachbay.app.views.pictures import view_heading
from reachbay.app.views.projection import Projection
from reachbay.app.views.projection_drawing import SEEN_FROM
from reachbay.app.views.scene import Legend, Overlay, Scene, build_scene, titled
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Choice, Line, button, placeholder, tooltip
from reachbay.core.model.geometry import Face
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening

if TYPE_CHECKING:
    from reachbay.app.views.view3d import View3D

_SNAPSHOT_SIZE = (1100, 560)


class _LegendStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.legend = Legend()
        self.setMinimumHeight(self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(small_font(self.font()))
            draw_legend(painter, QRectF(self.rect()), self.legend, colors())


class Stage(Panel):
    """Shows the open project, with the overlay of whichever panel last asked for one and is in sight."""

    face_changed = Signal()
    """The projection now looks through another wall."""

    def __init__(self, document: Document, why_no_3d: str) -> None:
        super().__init__(document, follows_selection=True)
        self.face: Face = "z_min"
        self._overlays: dict[QWidget, Overlay] = {}
        self._known: list[Findings] = []
        self._arrangement: tuple[str, bool] | None = None
        self.projections = [Projection(document), Projection(document)]
        self.views_3d: list[View3D] = []
        self.no_3d = placeholder(f"No 3D view: {why_no_3d}. The projection and all results work without it.")
        self._has_3d = not why_no_3d
        for one, other in (self.projections, self.projections[::-1]):
            one.viewport_changed.connect(lambda one=one, other=other: other.follow(one))
        self._make_controls()
        self._grid, self._legend, self._caption = (
            QGridLayout(),
            _LegendStrip(),
            Line(tone="accent", bold=True),
        )
        self._grid.setSpacing(3)
        top = row(self.panes, self.camera, self.direction, self.fit_button, None, self.comparison)
        bottom = row((self._legend, 1), self.coloring, self.snap, self.labels)
        top.insertWidget(4, self._caption, 100)
        column(top, self.no_3d, (self._grid, 1), bottom, on=self, margin=4).setSpacing(3)
        self.no_3d.setMargin(2)
        self.no_3d.setVisible(bool(why_no_3d))
        document.opened.connect(self._start_afresh)

    def _make_controls(self) -> None:
        self.panes = Choice("Views", {"both": "3D and 2D", "3d": "3D only", "2d": "2D only"}, 7)
        self.camera = Choice(
            "3D view", {None: "3D: oblique"} | {f: f"3D: {s}" for f, s in SEEN_FROM.items()}, 11
        )
        self.direction = Choice(
            "Projection", {None: "2D: through opening"} | {f: f"2D: {s}" for f, s in SEEN_FROM.items()}, 15
        )
        self.comparison = Choice("Comparison", {"beside": "Side by side", "over": "Overlaid"}, 8)
        self.coloring = Choice("Colour", {"score": "Colour by score", "type": "Colour by type"}, 11)
        self.snap = Choice("Snap", {step: f"Snap {step:g} cm" for step in (0.1, 0.5, 1, 2, 5)}, 8)
        self.snap.choose(1)
        self.snap.setToolTip(
            tooltip(
                "The grid for dragging in the projection and for the arrow keys.",
                "Hold Shift to drag freely, or to nudge ten steps.",
            )
        )
        self.camera.setToolTip(
            tooltip("Drag to orbit, drag with the right button to pan, and turn the wheel to zoom.")
        )
        self.labels = QCheckBox("Labels")
        self.labels.setChecked(True)
        self.labels.toggled.connect(self.invalidate)
        self.fit_button = button("Fit", self.fit, "Bring the whole bay into view.")
        self.fit_button.setMaximumWidth(5 * self.fontMetrics().averageCharWidth() + 16)
        for choice in (self.panes, self.direction, self.comparison, self.coloring, self.snap):
            choice.activated.connect(self.invalidate)
        self.camera.activated.connect(lambda: self.views_3d[0].look_from(self.camera.value))
        if not self._has_3d:
            self.panes.choose("2d")
            self.panes.hide()

    def present(self, owner: QWidget, overlay: Overlay | None) -> None:
        """Show this overlay for as long as ``owner`` can be seen; None takes it away."""
        had_one = self._overlays.pop(owner, None) is not None
        if overlay is not None:
            self._overlays[owner] = overlay
            owner.installEventFilter(self)
        if owner.isVisible() and (had_one or overlay is not None):
            self.invalidate()

    @property
    def overlay(self) -> Overlay:
        shown = (overlay for owner, overlay in reversed(self._overlays.items()) if owner.isVisible())
        return next(shown, Overlay())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide) and watched in self._overlays:
            self.invalidate()
        return False

    def fit(self) -> None:
        self.projections[0].fit()
        if self.views_3d:
            self.views_3d[0].fit()

    def _start_afresh(self) -> None:
        self._overlays = {owner: o for owner, o in self._overlays.items() if o == Overlay(show_rules=True)}
        self.fit()

    def refresh(self) -> None:
        overlay = self.overlay
        shown = self._findings(overlay.project or self.document.project)
        beside = overlay.before is not None and self.comparison.value == "beside"
        self._arrange(self.panes.value, beside)
        scenes, names = [self._scene(shown, replace(overlay, before=None) if beside else overlay)], [""]
        layouts = [shown]
        if overlay.before is not None:
            layouts.append(self._findings(overlay.before))
            names = [titled(overlay.names[1], shown), titled(overlay.names[0], layouts[1])]
            scenes += [self._scene(layouts[1], Overlay())] if beside else []
            names = names if beside else [f"{names[1]} → {names[0]}"]
        opening = self._opening(shown.project, overlay)
        face = self.direction.value or (opening.face if opening else "z_max")
        bounds = np.array(
            [np.min([s.bounds[0] for s in scenes], axis=0), np.max([s.bounds[1] for s in scenes], axis=0)]
        )
        for index, (scene, name) in enumerate(zip(scenes, names, strict=True)):
            projection, seen = self.projections[index], view_heading(face, opening)
            projection.labels, projection.step = self.labels.isChecked(), self.snap.value
            projection.editable = not index and overlay.project is None and overlay.moving is None
            projection.show_scene(scene, face, f"{name} ({SEEN_FROM[face]})" if name else seen, bounds)
            if self.panes.value != "2d":
                self.views_3d[index].labels = self.labels.isChecked()
                self.views_3d[index].show_scene(scene, name, bounds)
        self._caption.setText(overlay.caption)
        self.comparison.setVisible(overlay.before is not None)
        if self._legend.legend != scenes[0].legend:
            self._legend.legend = scenes[0].legend
            self._legend.update()
        if face != self.face:
            self.face = face
            self.face_changed.emit()

    def _scene(self, findings: Findings, overlay: Overlay) -> Scene:
        return build_scene(findings, colors(), self.document.selection, self.coloring.value, overlay)

    def _opening(self, project: Project, overlay: Overlay) -> Opening | None:
        """The overlay's, else the one being assessed."""
        return next((o for o in project.space.openings if o.id == overlay.opening), project.opening)

    def _findings(self, project: Project) -> Findings:
        """The last few are kept, since an animation redraws the same layout many times a second."""
        found = next((f for f in (self.document.findings, *self._known) if f.project is project), None)
        if found is None:
            found = Findings(project)
            self._known = [found, *self._known[:2]]
        return found

    def _arrange(self, panes: str, beside: bool) -> None:
        """One layout has its views in a row. Two have a column each, the earlier on the left."""
        if (panes, beside) == self._arrangement:
            return
        self._arrangement = (panes, beside)
        while panes != "2d" and len(self.views_3d) <= beside:
            self._add_3d_view()
        for view in self._views():
            self._grid.removeWidget(view)
            view.hide()
        kinds = [
            views
            for views, left_out in ((self.views_3d, "2d"), (self.projections, "3d"))
            if panes != left_out
        ]
        for place, views in enumerate(kinds):
            for index in range(1 + beside):
                self._grid.addWidget(views[index], *((place, 1 - index) if beside else (0, place)))
                views[index].show()
        rows, columns = (len(kinds), 2) if beside else (1, len(kinds))
        for index in (0, 1):
            self._grid.setRowStretch(index, index < rows)
            self._grid.setColumnStretch(index, index < columns)
        self.camera.setVisible(panes != "2d")
        self.direction.setVisible(panes != "3d")

    def _views(self) -> "list[View3D | Projection]":
        return [*self.views_3d, *self.projections]

    def _add_3d_view(self) -> None:
        from reachbay.app.views.view3d import View3D  # loads OpenGL, which may be missing

        view = View3D(self.document)
        for other in self.views_3d:
            view.follow(other)
            view.camera_changed.connect(lambda other=other: other.follow(view))
            other.camera_changed.connect(lambda other=other: view.follow(other))
        self.views_3d.append(view)

    def snapshot_3d(self) -> QImage | None:
        """The open project in 3D on white, from the present angle, whatever the window shows."""
        if not self._has_3d:
            return None
        from reachbay.app.views.view3d import View3D

        scene = build_scene(self.document.findings, LIGHT, Selection(), "score", Overlay())
        view = View3D(self.document)
        view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        view.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        view.resize(*_SNAPSHOT_SIZE)
        view.show()
        if self.views_3d:
            view.follow(self.views_3d[0])
        view.show_scene(scene, "", scene.bounds)
        view.fit()
        image: QImage = view.grabFramebuffer()
        view.close()
        return image

    def image(self) -> QImage:
        """The views and the legend as they stand, at the screen's full resolution."""
        area, ratio = self._grid.geometry(), self.devicePixelRatioF()
        strip = self._legend.height()
        image = QImage(
            round(area.width() * ratio), round((area.height() + strip) * ratio), QImage.Format.Format_RGB32
        )
        image.fill(QColor(colors().base))
        with QPainter(image) as painter:
            painter.scale(ratio, ratio)
            for view in self._views():
                if view.isVisible():  # grab() would lose the 3D view's text
                    shot = view.grab().toImage() if isinstance(view, Projection) else view.grabFramebuffer()
                    painter.drawImage(QRectF(view.geometry().translated(-area.topLeft())), shot)
            painter.setFont(small_font(self.font()))
            draw_legend(painter, QRectF(0, area.height(), area.width(), strip), self._legend.legend, colors())
        return image

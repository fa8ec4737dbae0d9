"""The middle of the window: one large view of the bay, or two when they are asked for or there is room."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, Signal
from PySide6.QtGui import QHideEvent, QImage, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget
from shiboken6 import isValid

from reachbay.app.document import Document, Findings
from reachbay.app.theme import colors
from reachbay.app.views.controls.commands import Commands
from reachbay.app.views.controls.footer import LegendStrip, text_button
from reachbay.app.views.controls.section_bar import SectionBar
from reachbay.app.views.controls.visibility import Visibility
from reachbay.app.views.painting.legend import with_legend
from reachbay.app.views.painting.projection import opening_of, telling_faces, view_heading
from reachbay.app.views.pointing.bay_view import BayView
from reachbay.app.views.pointing.cube import HOME, Side
from reachbay.app.views.pointing.handles import extent
from reachbay.app.views.rendering.camera import (
    FIELD_OF_VIEW,
    SEEN_FROM,
    SQUARE_TO,
    Camera,
    oblique,
    wall_towards,
)
from reachbay.app.views.scene.build import CONNECTIONS_AT_MOST, build_scene, titled
from reachbay.app.views.scene.choices import Display, Overlay
from reachbay.app.views.scene.things import Scene, corners_of
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, tooltip
from reachbay.core.model.geometry import Face, normal_axis
from reachbay.core.model.project import Project
from reachbay.core.results.sketch import Eyes

_ROOM_FOR_TWO = 1100
"""Pixels of width from which two layouts start side by side."""
_NO_OVERLAY = Overlay()


class Stage(Panel):
    """Shows the open project, with the overlay of whichever panel last asked for one and is in sight."""

    face_changed = Signal()
    """The projection now looks through another wall."""
    overlay_changed = Signal()

    def __init__(self, document: Document, why_no_opengl: str) -> None:
        self.visibility = Visibility(document)
        super().__init__(document, follows_selection=True)
        self.visibility.setParent(self)
        self.face: Face = "z_min"
        self._chosen_face: Face | None = None
        self._chosen_beside: bool | None = None
        self._overlays: dict[QWidget, Overlay] = {}
        self._announced = _NO_OVERLAY
        self._known: list[Findings] = []
        self._eyes: tuple[Eyes, Camera, bool] | None = None
        """Those that are looked through, and the camera to return to."""
        self.views_3d, self.projections = (
            [BayView(document, flat, not why_no_opengl) for _ in range(2)] for flat in (False, True)
        )
        """Of the shown layout, and of the one that it is compared with."""
        self.commands, self.section_bar, self.legend = (
            Commands(self, document, self.visibility),
            SectionBar(),
            LegendStrip(),
        )
        self.no_opengl = Label("No OpenGL", "muted")
        self.no_opengl.setToolTip(
            tooltip(f"The views are drawn in software, which is slower: {why_no_opengl}.")
        )
        self._lay_out()
        self.no_opengl.setVisible(bool(why_no_opengl))
        self._connect()

    def _lay_out(self) -> None:
        commands, views = self.commands, QHBoxLayout()
        for view in (self.views_3d[1], self.views_3d[0], self.projections[1], self.projections[0]):
            views.addWidget(view, 1)
            view.hide()
        views.setSpacing(3)
        self._buttons = [
            text_button(action) for action in (commands.show_all, commands.beside, commands.eyes)
        ]
        top = row((commands.toolbar(), 1), self.no_opengl)
        bottom = row((self.legend, 1), *self._buttons)
        column(top, self.section_bar, (views, 1), bottom, on=self, margin=2).setSpacing(2)
        self.section_bar.hide()

    def _connect(self) -> None:
        commands = self.commands
        for one, other in (self.views_3d, self.views_3d[::-1], self.projections, self.projections[::-1]):
            one.camera_changed.connect(lambda one=one, other=other: one.isHidden() or other.follow(one))
            one.menu_wanted.connect(self._show_menu)
            one.side_chosen.connect(self._turn_projection)
        for signal in (commands.switched, self.section_bar.changed, self.visibility.changed):
            signal.connect(self.invalidate)
        commands.side_chosen.connect(self.look_from)
        commands.fit.triggered.connect(self.fit)
        commands.zoom.triggered.connect(self._zoom_to_selection)
        commands.orthographic.toggled.connect(self._set_orthographic)
        commands.section.toggled.connect(self._begin_section)
        commands.beside.triggered.connect(self._choose_beside)
        self.document.opened.connect(self._start_afresh)

    def present(self, owner: QWidget, overlay: Overlay | None) -> None:
        """Show this overlay for as long as ``owner`` can be seen; None takes it away."""
        self._overlays.pop(owner, None)
        if overlay is not None:
            self._overlays[owner] = overlay
            owner.installEventFilter(self)
        self._follow_overlay()

    def _follow_overlay(self) -> None:
        if self.overlay is not self._announced:
            self._announced = self.overlay
            self.invalidate()
            self.overlay_changed.emit()

    @property
    def overlay(self) -> Overlay:
        shown = (overlay for owner, overlay in reversed(self._overlays.items()) if owner.isVisible())
        return next(shown, _NO_OVERLAY)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide) and watched in self._overlays:
            self._follow_overlay()
        return False

    @property
    def view(self) -> BayView:
        """The 3D view, unless only the projection is shown."""
        return self.projections[0] if self.views_3d[0].isHidden() else self.views_3d[0]

    @property
    def scene(self) -> Scene | None:
        return self.view.scene

    def fit(self) -> None:
        for view in (self.views_3d[0], self.projections[0]):
            view.fit()

    def look_from(self, face: Face | None) -> None:
        """Square to this wall; or obliquely in 3D, and through the opening in the projection."""
        self._chosen_face = face
        self.commands.eyes.setChecked(False)
        self.invalidate()
        self.views_3d[0].look_from(self.views_3d[0].home if face is None else SQUARE_TO[face])

    def look_through_eyes(self, on: bool) -> None:
        self.commands.eyes.setChecked(on)
        self.invalidate()

    def _turn_projection(self, side: Side) -> None:
        """An edge of the cube leads to the wall beyond it."""
        beyond = side - self.projections[0].camera.axes[2]
        self._chosen_face = None if side == HOME else wall_towards(beyond) if beyond.any() else self.face
        self.invalidate()

    def _zoom_to_selection(self) -> None:
        if (ends := extent(self.view.findings.project, self.document.selection)) is not None:
            for view in (self.views_3d[0], self.projections[0]):
                view.fit(corners_of(ends))

    def _set_orthographic(self, on: bool) -> None:
        view = self.views_3d[0]
        view.look(replace(view.camera, field_of_view=0 if on else FIELD_OF_VIEW), view.fitted)
        if view.fitted:
            view.fit()

    def _begin_section(self, on: bool) -> None:
        """From the side of the viewer, through the selection or else through the middle."""
        self.section_bar.setVisible(on)
        face, project = wall_towards(self.view.camera.axes[2]), self.document.project
        ends, axis = extent(project, self.document.selection), normal_axis(face)
        self.section_bar.begin(face, 0.5 if ends is None else ends[:, axis].mean() / project.space.size[axis])

    def _choose_beside(self, on: bool) -> None:
        self._chosen_beside = on
        self.invalidate()

    def _show_menu(self, at: QPoint) -> None:
        self.commands.context_menu().popup(at)

    def _start_afresh(self) -> None:
        self._overlays = {owner: o for owner, o in self._overlays.items() if o == Overlay(show_rules=True)}
        self._follow_overlay()
        project = self.document.project
        self.commands.section.setChecked(False)
        self.commands.connections.setChecked(len(project.connections) <= CONNECTIONS_AT_MOST)
        self.look_from(None)
        self.fit()

    def refresh(self) -> None:
        overlay, commands = self.overlay, self.commands
        shown = self._findings(overlay.project or self.document.project)
        earlier = None if overlay.before is None else self._findings(overlay.before)
        eyes = overlay.eyes if commands.eyes.isChecked() else None
        beside = earlier is not None and eyes is None and self._wants_beside
        layouts, names = [shown], ["From the mechanic's eyes" if eyes else ""]
        scenes = [self._scene(shown, replace(overlay, before=None) if beside else overlay, eyes is not None)]
        if earlier is not None:
            names = [titled(overlay.names[1], shown), titled(overlay.names[0], earlier)]
            if beside:
                layouts.append(earlier)
                scenes.append(self._scene(earlier, Overlay(), False))
            else:
                names = [f"{names[1]} → {names[0]}"]
        opening = opening_of(shown.project, overlay)
        face = self._chosen_face or telling_faces(opening, overlay)[0]
        self._arrange(
            "3d" if eyes or (beside and commands.panes.value == "both") else commands.panes.value, beside
        )
        framed, editable = (
            np.vstack([scene.outline for scene in scenes]),
            overlay.project is None and not (overlay.moving or eyes),
        )
        for index, (findings, scene, name) in enumerate(zip(layouts, scenes, names, strict=True)):
            spatial, flat = self.views_3d[index], self.projections[index]
            spatial.heading, spatial.home = name, oblique(opening)
            flat.heading = f"{name} ({SEEN_FROM[face]})" if name else view_heading(face, opening)
            for view in (spatial, flat):
                view.findings, view.verdicts, view.step = findings, overlay.verdicts, commands.snap.value
                view.labels, view.editable = commands.labels.isChecked(), editable and not index
                view.has_handles = not (overlay.shapes or overlay.capsules)
                view.caption = overlay.caption if view is self.view else ""
                view.show_scene(scene, framed)
            if flat.camera.angles != SQUARE_TO[face]:
                flat.look_from(SQUARE_TO[face])
        self._use_eyes(eyes)
        self.legend.show_legend(scenes[0].legend)
        self._enable(overlay, shown.project, beside)
        if face != self.face:
            self.face = face
            self.face_changed.emit()

    @property
    def _wants_beside(self) -> bool:
        return self.width() >= _ROOM_FOR_TWO if self._chosen_beside is None else self._chosen_beside

    def _scene(self, findings: Findings, overlay: Overlay, from_eyes: bool) -> Scene:
        commands = self.commands
        cut = self.section_bar.cut(findings.project.space.size) if commands.section.isChecked() else None
        display = Display(
            commands.coloring.value,
            self.visibility.hidden,
            commands.connections.isChecked(),
            commands.scored_boxes.isChecked(),
            cut,
            from_eyes,
        )
        return build_scene(findings, colors(), self.document.selection, overlay, display)

    def _findings(self, project: Project) -> Findings:
        """The last few are kept, since an animation redraws the same layout many times a second."""
        found = next((f for f in (self.document.findings, *self._known) if f.project is project), None)
        if found is None:
            found = Findings(project)
            self._known = [found, *self._known[:2]]
        return found

    def _arrange(self, panes: str, beside: bool) -> None:
        had_focus = any(view.hasFocus() for view in (*self.views_3d, *self.projections))
        wanted = {
            view: panes != left_out and (beside or view is views[0])
            for views, left_out in ((self.views_3d, "2d"), (self.projections, "3d"))
            for view in views
        }
        if any(view.isHidden() == shown for view, shown in wanted.items()):
            for view, shown in wanted.items():
                view.setVisible(shown)
            self.setFocusProxy(self.view)
            if had_focus:
                self.view.setFocus()

    def _use_eyes(self, eyes: Eyes | None) -> None:
        view = self.views_3d[0]
        if eyes is None and self._eyes is not None:
            view.look(*self._eyes[1:])
            self._eyes = None
            if view.fitted:
                view.fit()
        elif eyes is not None and (self._eyes is None or self._eyes[0] != eyes):
            self._eyes = (eyes, *(self._eyes[1:] if self._eyes else (view.camera, view.fitted)))
            view.look(Camera.of_eyes(eyes))

    def _enable(self, overlay: Overlay, project: Project, beside: bool) -> None:
        commands = self.commands
        commands.enable(True, self.view.editable)
        commands.eyes.setEnabled(overlay.eyes is not None)
        commands.beside.setEnabled(overlay.before is not None)
        commands.beside.setChecked(beside)
        commands.orthographic.setEnabled(not self.view.flat and self._eyes is None)
        commands.scored_boxes.setVisible(bool(project.cad.shapes))
        for button in self._buttons:
            button.setVisible(button.defaultAction().isEnabled())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.commands.beside.isEnabled() and self.commands.beside.isChecked() != self._wants_beside:
            self.invalidate()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.commands.enable(True, self.view.editable)

    def hideEvent(self, event: QHideEvent) -> None:
        if isValid(self.commands):  # not while the window is being destroyed
            self.commands.enable(False, False)

    def image(self) -> QImage:
        """The views and the legend as they stand, at the screen's full resolution and without their tools."""
        if not self.isVisible():
            self.refresh()
        shown = [view for view in (*self.views_3d[::-1], *self.projections[::-1]) if not view.isHidden()]
        return with_legend([view.sheet.picture() for view in shown], self.legend.legend, colors())

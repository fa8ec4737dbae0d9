"""The middle of the window: one large view of the bay, or two when they are asked for or there is room."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QPoint, Signal
from PySide6.QtGui import QHideEvent, QImage, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from reachbay.app.document import Appraisal, Document
from reachbay.app.theme import colors
from reachbay.app.views.controls.commands import Commands
from reachbay.app.views.controls.footer import LegendStrip, text_button
from reachbay.app.views.controls.section_bar import SectionBar
from reachbay.app.views.controls.visibility import Visibility
from reachbay.app.views.painting.legend import with_legend
from reachbay.app.views.painting.projection import opening_of, telling_faces
from reachbay.app.views.panes import Panes, Shown
from reachbay.app.views.pointing.bay_view import BayView
from reachbay.app.views.pointing.cube import HOME, Side
from reachbay.app.views.pointing.handles import extent
from reachbay.app.views.rendering.camera import (
    SQUARE_TO,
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

_ROOM_FOR_TWO = 1100
"""Pixels of width from which two layouts start side by side."""
_SMALL_BAY = 40
"""cm, below which steps of a whole one are too coarse."""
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
        self._known: list[Appraisal] = []
        self.panes, self.commands = (
            Panes(document, not why_no_opengl),
            Commands(self, document, self.visibility),
        )
        self.views_3d, self.projections = self.panes.spatial, self.panes.flat
        self.section_bar, self.legend = SectionBar(), LegendStrip()
        self.no_opengl = Label("No OpenGL", "muted")
        self.no_opengl.setToolTip(
            tooltip(f"The views are drawn in software, which is slower: {why_no_opengl}.")
        )
        self._lay_out()
        self.no_opengl.setVisible(bool(why_no_opengl))
        self._connect()

    def _lay_out(self) -> None:
        commands = self.commands
        self._buttons = [
            text_button(action) for action in (commands.show_all, commands.beside, commands.eyes)
        ]
        top = row((commands.toolbar(), 1), self.no_opengl)
        bottom = row((self.legend, 1), *self._buttons)
        column(top, self.section_bar, (self.panes, 1), bottom, on=self, margin=2).setSpacing(2)
        self.section_bar.hide()
        self.setFocusProxy(self.panes)

    def _connect(self) -> None:
        commands = self.commands
        for view in self.panes.all:
            view.menu_wanted.connect(self._show_menu)
            view.side_chosen.connect(self._turn_projection)
        for signal in (commands.switched, self.section_bar.changed, self.visibility.changed):
            signal.connect(self.invalidate)
        commands.side_chosen.connect(self.look_from)
        commands.fit.triggered.connect(self.fit)
        commands.zoom.triggered.connect(self._zoom_to_selection)
        commands.orthographic.toggled.connect(self.panes.set_orthographic)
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
        shows_or_hides = event.type() in (QEvent.Type.Show, QEvent.Type.Hide)
        if shows_or_hides and watched in self._overlays and self._is_alive():
            self._follow_overlay()
        return False

    @property
    def view(self) -> BayView:
        return self.panes.main

    @property
    def scene(self) -> Scene | None:
        return self.view.scene

    def fit(self) -> None:
        self.panes.fit()

    def look_from(self, face: Face | None) -> None:
        """Square to this wall; or obliquely in 3D, and through the opening in the projection."""
        self._chosen_face = face
        self.commands.eyes.setChecked(False)
        self.invalidate()
        self.views_3d[0].look_from(self.views_3d[0].home if face is None else SQUARE_TO[face])

    def _turn_projection(self, side: Side) -> None:
        """An edge of the cube leads to the wall beyond it."""
        beyond = side - self.projections[0].camera.axes[2]
        self._chosen_face = None if side == HOME else wall_towards(beyond) if beyond.any() else self.face
        self.invalidate()

    def _zoom_to_selection(self) -> None:
        if (ends := extent(self.view.appraisal.project, self.document.selection)) is not None:
            self.panes.fit(corners_of(ends))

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
        self.commands.snap.choose(0.1 if max(project.space.size) < _SMALL_BAY else 1)
        self.commands.connections.setChecked(len(project.connections) <= CONNECTIONS_AT_MOST)
        self.look_from(None)
        self.fit()

    def refresh(self) -> None:
        overlay, commands, panes = self.overlay, self.commands, self.panes
        eyes = overlay.eyes if commands.eyes.isChecked() else None
        layouts = self._layouts(overlay, from_eyes=eyes is not None)
        project, beside = layouts[0].appraisal.project, len(layouts) > 1
        opening = opening_of(project, overlay)
        face = self._chosen_face or telling_faces(opening, overlay)[0]
        panes.arrange("3d" if eyes else commands.panes.value, beside)
        for view in panes.all:
            view.verdicts, view.step = overlay.verdicts, commands.snap.value
            view.labels, view.caption = commands.labels.isChecked(), overlay.caption * (view is panes.main)
            view.has_handles = not (overlay.shapes or overlay.capsules)
            is_earlier = view in (panes.spatial[1], panes.flat[1])
            view.editable = overlay.project is None and not (is_earlier or overlay.moving or eyes)
        panes.show_layouts(layouts, face, opening)
        panes.use_eyes(eyes)
        self.legend.show_legend(layouts[0].scene.legend)
        self._enable(overlay, project, beside)
        if face != self.face:
            self.face = face
            self.face_changed.emit()

    @property
    def _wants_beside(self) -> bool:
        return self.width() >= _ROOM_FOR_TWO if self._chosen_beside is None else self._chosen_beside

    def _layouts(self, overlay: Overlay, from_eyes: bool) -> list[Shown]:
        """The one that is shown and, if it stands beside that, the earlier one."""
        commands, appraisal = self.commands, self._appraisal(overlay.project or self.document.project)
        display = Display(
            coloring=commands.coloring.value,
            hidden=self.visibility.hidden,
            connections=commands.connections.isChecked(),
            scored_boxes=commands.scored_boxes.isChecked(),
            cut=self.section_bar.cut(appraisal.project.space.size) if commands.section.isChecked() else None,
            from_eyes=from_eyes,
        )

        def shown(layout: Appraisal, over: Overlay, heading: str) -> Shown:
            return Shown(
                layout, build_scene(layout, colors(), self.document.selection, over, display), heading
            )

        if overlay.before is None or from_eyes:
            return [shown(appraisal, overlay, "From the mechanic's eyes" * from_eyes)]
        earlier = self._appraisal(overlay.before)
        before, after = titled(overlay.names[0], earlier), titled(overlay.names[1], appraisal)
        if self._wants_beside:
            return [
                shown(appraisal, replace(overlay, before=None), after),
                shown(earlier, _NO_OVERLAY, before),
            ]
        return [shown(appraisal, overlay, f"{before} → {after}")]

    def _appraisal(self, project: Project) -> Appraisal:
        """The last few are kept, since an animation redraws the same layout many times a second."""
        found = next((f for f in (self.document.appraisal, *self._known) if f.project is project), None)
        if found is None:
            found = Appraisal(project)
            self._known = [found, *self._known[:2]]
        return found

    def _enable(self, overlay: Overlay, project: Project, beside: bool) -> None:
        commands = self.commands
        commands.enable(True, self.view.editable)
        commands.eyes.setEnabled(overlay.eyes is not None)
        commands.beside.setEnabled(overlay.before is not None)
        commands.beside.setChecked(beside)
        commands.orthographic.setEnabled(not (self.view.flat or self.view.from_eyes))
        commands.scored_boxes.setVisible(bool(project.cad.shapes))
        for button in self._buttons:
            button.setVisible(button.defaultAction().isEnabled())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.commands.beside.isEnabled() and self.commands.beside.isChecked() != self._wants_beside:
            self.invalidate()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.commands.enable(True, self.view.editable)

    def _is_alive(self) -> bool:
        """Widgets are still told that they are hidden while an open window is being destroyed."""
        return all(map(isValid, (self.commands, *self._overlays)))

    def hideEvent(self, event: QHideEvent) -> None:
        if self._is_alive():
            self.commands.enable(False, False)

    def image(self) -> QImage:
        """The views and the legend as they stand, at the screen's full resolution and without their tools."""
        if not self.isVisible():
            self.refresh()
        shown = [view for view in self.panes.all if not view.isHidden()]
        return with_legend(
            [view.sheet.picture() for view in shown], self.legend.legend, colors(), self.panes.is_stacked
        )

"""The widget that a picture is painted on: all of it, or only what lies over the OpenGL canvas."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from reachbay.app.views.painting.lettering import Labels
from reachbay.app.views.painting.projection import draw_projection
from reachbay.app.views.painting.spatial import draw_heading, draw_spatial
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.rendering.pacing import Pacing
from reachbay.app.views.rendering.software import render
from reachbay.app.views.scene.things import Scene
from reachbay.app.views.solids.batch import Solids
from reachbay.app.views.solids.gathering import solids_of

if TYPE_CHECKING:
    from reachbay.app.views.rendering.canvas import Canvas

_CUBE_ROOM = 110


class Shot(NamedTuple):
    scene: Scene
    mapping: Mapping
    heading: str
    caption: str
    labels: bool
    reserved: Callable[[], list[QRectF]]
    """Where no label may go."""


class Sheet(QWidget):
    """``on_top`` follows the pointer, and is painted without the solids being rendered again."""

    def __init__(
        self, view: QWidget, flat: bool, use_opengl: bool, on_top: Callable[[QPainter, Scene], None]
    ) -> None:
        super().__init__(view)
        self._view, self._flat, self._on_top = view, flat, on_top
        self.use_opengl = use_opengl and not flat
        self.canvas: Canvas | None = None
        self.labels: Labels = []
        self._shot: Shot | None = None
        self._solids: Solids | None = None
        self._rendered: QImage | None = None
        self._pacing = Pacing(self)
        self._pacing.smoothing_due.connect(self._redraw)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def show_shot(self, shot: Shot) -> None:
        if self._shot is None or shot.scene is not self._shot.scene:
            self._solids, self.labels = None, []
        self._shot = shot
        self._redraw()

    def _redraw(self) -> None:
        self._rendered = None
        if self.canvas is not None and self._shot is not None and self.isVisible():
            self.canvas.show_solids(self._solids_of(self._shot), self._shot.mapping.camera)
        self.update()

    def _solids_of(self, shot: Shot) -> Solids:
        self._solids = self._solids or solids_of(shot.scene)
        return self._solids

    def showEvent(self, event: QShowEvent) -> None:
        if self.use_opengl and self.canvas is None:
            from reachbay.app.views.rendering.canvas import Canvas  # slow to load, and OpenGL may be missing

            self.canvas = Canvas(self._view, self._pacing)
            self.canvas.failed.connect(self._do_without_canvas, Qt.ConnectionType.QueuedConnection)
            self.canvas.resize(self.size())
            self.canvas.stackUnder(self)
            self.canvas.show()
        self._redraw()

    def _do_without_canvas(self) -> None:
        if self.canvas is not None:
            self.canvas.deleteLater()
        self.canvas, self.use_opengl = None, False
        self._redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.canvas is not None:
            self.canvas.resize(self.size())

    def _paint(self, painter: QPainter, shot: Shot, with_solids: bool) -> None:
        scene, mapping = shot.scene, shot.mapping
        if self._flat:
            self.labels = draw_projection(painter, scene, mapping, shot.heading, shot.labels, shot.reserved())
        else:
            if with_solids:
                painter.drawImage(mapping.area, self._in_software(shot))
            self.labels = draw_spatial(painter, scene, mapping, shot.labels, shot.reserved())
        heading = "" if self._flat else shot.heading
        draw_heading(painter, mapping.area.adjusted(0, 0, -_CUBE_ROOM, 0), scene, heading, shot.caption)

    def _in_software(self, shot: Shot) -> QImage:
        ratio = self.devicePixelRatioF()
        if self._rendered is None or self._rendered.size() != (shot.mapping.area.size() * ratio).toSize():
            with self._pacing.frame() as smooth:
                self._rendered = render(self._solids_of(shot), shot.mapping, ratio, smooth)
        return self._rendered

    def paintEvent(self, event: QPaintEvent) -> None:
        if (shot := self._shot) is not None:
            with QPainter(self) as painter:
                self._paint(painter, shot, with_solids=self.canvas is None)
                self._on_top(painter, shot.scene)

    def picture(self) -> QImage:
        """As it stands, with smooth edges and without what follows the pointer."""
        self._pacing.come_to_rest()
        canvas, ratio = self.canvas if self.isVisible() else None, self.devicePixelRatioF()
        image: QImage = (
            canvas.grabFramebuffer() if canvas else QImage(self.size() * ratio, QImage.Format.Format_RGB32)
        )
        image.setDevicePixelRatio(ratio)
        with QPainter(image) as painter:
            painter.setFont(self.font())
            if self._shot is None:
                painter.fillRect(self.rect(), self.palette().base())
            else:
                self._paint(painter, self._shot, with_solids=canvas is None)
        return image

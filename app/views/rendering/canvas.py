"""The renderer that uses OpenGL: pyqtgraph's widget, with our camera and one item that draws all batches."""

from ctypes import c_void_p
from typing import Any

import numpy as np
import pyqtgraph.opengl as gl
from OpenGL import GL
from pyqtgraph.opengl import shaders
from pyqtgraph.opengl.GLGraphicsItem import GLGraphicsItem
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMatrix4x4
from PySide6.QtOpenGL import QOpenGLBuffer, QOpenGLFramebufferObject, QOpenGLFramebufferObjectFormat
from PySide6.QtWidgets import QWidget

from reachbay.app.views.rendering.camera import Camera, Mapping
from reachbay.app.views.rendering.pacing import Pacing
from reachbay.app.views.solids.batch import (
    AMBIENT,
    DIFFUSE,
    LIGHT_FROM,
    Batch,
    Layer,
    Solids,
)
from reachbay.app.views.solids.clipping import Points
from reachbay.core.model.geometry import Floats

_VERTEX_SHADER = f"""
attribute vec3 a_position;
attribute vec3 a_normal;
attribute vec4 a_color;
uniform mat4 u_to_clip;
uniform mat3 u_to_view;
uniform vec2 u_spread;
varying vec4 v_shade;
void main() {{
    gl_Position = u_to_clip * vec4(a_position, 1.0);
    vec3 normal = u_to_view * a_normal;
    float light = 1.0;
    if (dot(normal, normal) > 0.0) {{
        float facing = dot(normal, vec3(-u_spread * gl_Position.xy, gl_Position.w));
        float lit = dot(normalize(normal), vec3{tuple(LIGHT_FROM.tolist())});
        light = {AMBIENT} + {DIFFUSE} * sign(facing) * lit;
    }}
    v_shade = vec4(min(a_color.rgb * light, 1.0) * a_color.a, a_color.a);
}}"""
_FRAGMENT_SHADER = """
#ifdef GL_ES
precision mediump float;
#endif
varying vec4 v_shade;
void main() { gl_FragColor = v_shade; }"""
_SHADER = shaders.ShaderProgram(
    "reachbay", [shaders.VertexShader(_VERTEX_SHADER), shaders.FragmentShader(_FRAGMENT_SHADER)]
)


class _Batches(GLGraphicsItem):  # type: ignore[misc]
    """A batch stays in its buffer for as long as its points are drawn, so a real shape is sent once."""

    def __init__(self) -> None:
        super().__init__()
        self._buffers: dict[int, tuple[Points, QOpenGLBuffer]] = {}

    def paint(self) -> None:
        canvas: Canvas = self.view()
        program = _SHADER.program()
        places = [GL.glGetAttribLocation(program, f"a_{name}") for name in ("position", "normal", "color")]
        to_clip, to_view, spread = (
            GL.glGetUniformLocation(program, f"u_{name}") for name in ("to_clip", "to_view", "spread")
        )
        matrix, mapping = np.reshape(self.mvpMatrix().data(), (4, 4)).T, canvas.mapping
        used = {id(batch.points) for batch in canvas.solids.batches}
        for key in self._buffers.keys() - used:
            self._buffers.pop(key)[1].destroy()
        with _SHADER:
            GL.glUniform2f(spread, *mapping.spread)
            GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
            GL.glEnable(GL.GL_POLYGON_OFFSET_FILL)
            GL.glLineWidth(max(canvas.devicePixelRatioF(), 1))
            state = None
            for batch in canvas.solids.batches:
                if state != (state := (batch.layer, batch.closed)):
                    _set_state(*state)
                GL.glUniformMatrix4fv(to_clip, 1, False, np.float32((matrix @ batch.matrix).T.ravel()))
                if batch.normals is not None:
                    GL.glUniformMatrix3fv(
                        to_view, 1, False, np.float32((mapping.camera.axes @ batch.normal_matrix).T.ravel())
                    )
                self._draw(batch, places)
        for place in places:
            GL.glDisableVertexAttribArray(place)
        GL.glDepthMask(True)

    def _draw(self, batch: Batch, places: list[int]) -> None:
        count, corners = batch.points.shape[:2]
        arrays = [batch.points, batch.normals, batch.colors if len(batch.colors) > 1 else None]
        if id(batch.points) not in self._buffers:
            rest = (values.repeat(corners, axis=0) for values in arrays[1:] if values is not None)
            data = b"".join(np.asarray(values, np.float32).tobytes() for values in (batch.points, *rest))
            buffer = QOpenGLBuffer()
            buffer.create()
            buffer.bind()
            buffer.allocate(data, len(data))
            self._buffers[id(batch.points)] = (batch.points, buffer)
        buffer, offset = self._buffers[id(batch.points)][1], 0
        buffer.bind()
        for place, values, constant in zip(places, arrays, [(), (0, 0, 0, 0), batch.colors[0]], strict=True):
            if values is None:
                GL.glDisableVertexAttribArray(place)
                GL.glVertexAttrib4f(place, *constant)
            else:
                GL.glEnableVertexAttribArray(place)
                GL.glVertexAttribPointer(place, values.shape[-1], GL.GL_FLOAT, False, 0, c_void_p(offset))
                offset += 4 * count * corners * values.shape[-1]
        buffer.release()
        GL.glDrawArrays(GL.GL_LINES if corners == 2 else GL.GL_TRIANGLES, 0, count * corners)


def _set_state(layer: Layer, closed: bool) -> None:
    switches = {
        GL.GL_CULL_FACE: closed,
        GL.GL_BLEND: not layer.is_opaque,
        GL.GL_DEPTH_TEST: layer.can_be_hidden,
    }
    for switch, on in switches.items():
        (GL.glEnable if on else GL.glDisable)(switch)
    GL.glDepthMask(layer.is_opaque)
    GL.glPolygonOffset(*((1, 4) if layer.is_opaque else (0.5, 1)))  # faces lie behind their edges


class Canvas(gl.GLViewWidget):  # type: ignore[misc]
    """It only draws; the mouse and the keys go to its parent."""

    failed = Signal()
    """The driver cannot run the shader."""

    def __init__(self, parent: QWidget, pacing: Pacing) -> None:
        super().__init__(parent)
        self.solids, self.camera, self._pacing = Solids([], np.eye(3)), Camera(), pacing
        self._multisampled: QOpenGLFramebufferObject | None = None
        self.addItem(_Batches())
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def show_solids(self, solids: Solids, camera: Camera) -> None:
        self.solids, self.camera, self.opts["bgcolor"] = solids, camera, solids.background
        self.update()

    @property
    def mapping(self) -> Mapping:
        return Mapping(self.camera, QRectF(self.rect()))

    def viewMatrix(self) -> QMatrix4x4:
        return _for_qt(self.camera.view_matrix)

    def projectionMatrix(self, region: Any, viewport: Any) -> QMatrix4x4:
        return _for_qt(self.mapping.projection_matrix(self.solids.bounds))

    def paintGL(self) -> None:
        """Smooth edges come from a buffer of ours, since the widget's cannot be switched."""
        with self._pacing.frame() as smooth:
            size = self.size() * self.devicePixelRatioF()
            target = self._target(size) if smooth else None
            drawn_aside = target is not None and target.bind()
            super().paintGL()
            if drawn_aside:
                QOpenGLFramebufferObject.blitFramebuffer(None, target)  # type: ignore[call-overload]
                QOpenGLFramebufferObject.bindDefault()
                GL.glFinish()  # or the time that it took would not show

    def _target(self, size: QSize) -> QOpenGLFramebufferObject | None:
        if not QOpenGLFramebufferObject.hasOpenGLFramebufferBlit():
            return None
        if self._multisampled is None or self._multisampled.size() != size:
            kind = QOpenGLFramebufferObjectFormat()
            kind.setAttachment(QOpenGLFramebufferObject.Attachment.CombinedDepthStencil)
            kind.setSamples(4)
            self._multisampled = QOpenGLFramebufferObject(size, kind)
        return self._multisampled

    def initializeGL(self) -> None:
        self._multisampled = None  # of an earlier context
        try:
            super().initializeGL()
            compiled = (
                _SHADER.program(es2_compat=self.context().hasExtension(b"GL_ARB_ES2_compatibility")) != -1
            )
        except Exception:  # pyqtgraph and PyOpenGL have no narrower class in common
            compiled = False
        if not compiled:
            self.clear()
            self.failed.emit()


def _for_qt(matrix: Floats) -> QMatrix4x4:
    return QMatrix4x4(*matrix.ravel().tolist())

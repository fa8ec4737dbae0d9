"""Finding out whether OpenGL works, before a 3D view can turn the whole window black."""

from functools import cache

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext


def share_contexts() -> None:
    """Must come before the application exists, or a second 3D view draws nothing."""
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)


@cache
def why_no_opengl() -> str:
    """Empty if the 3D view can be used."""
    if QGuiApplication.platformName() in ("offscreen", "minimal"):  # may pass the probe, and then crash
        return "this display has no OpenGL"
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not context.create() or not context.makeCurrent(surface):
        return "this display has no OpenGL, which is common on a remote desktop"
    try:
        version = (context.format().majorVersion(), context.format().minorVersion())
        if version < (2, 1):
            return f"this display has OpenGL {version[0]}.{version[1]}, and 2.1 is needed"
        return _why_no_calls()
    finally:
        context.doneCurrent()


def _why_no_calls() -> str:
    """On Windows with no driver, Qt makes its context in an OpenGL of its own, which PyOpenGL cannot see."""
    try:
        from OpenGL import GL

        answers = GL.glGetString(GL.GL_VERSION) and bool(GL.glCreateShader)
    except (ImportError, AttributeError, OSError) as error:
        return f"the OpenGL library could not be loaded ({error})"
    except Exception:  # PyOpenGL's own errors, which cannot be named before it has loaded
        answers = False
    return "" if answers else "the system has no graphics driver with OpenGL 2.1"

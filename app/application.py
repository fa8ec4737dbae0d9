"""The one QApplication, for the window and for PDF export without one."""

import sys

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from reachbay import resources
from reachbay.app.storage import to_qt
from reachbay.app.views.opengl import share_contexts
from reachbay.core import __version__


def application(headless: bool = False) -> QApplication:
    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    share_contexts()
    # Only on Linux can a display be missing; elsewhere the offscreen platform would find no fonts.
    app = QApplication(
        ["reachbay", *(["-platform", "offscreen"] if headless and sys.platform == "linux" else [])]
    )
    app.setApplicationName("Reachbay")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("reachbay")
    app.setStyle("Fusion")
    app.setWindowIcon(QIcon(to_qt(resources.FOLDER / "icons" / "reachbay.svg")))
    return app

"""The one QApplication, for the window and for PDF export without one."""

import sys
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from reachbay import resources
from reachbay.app.storage import from_qt, to_qt
from reachbay.app.views.opengl import share_contexts
from reachbay.core import __version__


class Application(QApplication):
    file_opened = Signal(str)
    """macOS hands over a double-clicked file as an event, and not as an argument."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_opened.emit(event.file())
            return True
        return super().event(event)


def when_a_file_is_handed_over(open_file: Callable[[Path], None], given: Path | None = None) -> None:
    """macOS also hands over the file that was ``given`` on the command line, which must not open twice."""
    echoes = {given.absolute()} if given else set()

    def take(name: str) -> None:
        if QApplication.activeModalWidget() is not None:  # the dialog belongs to the open project
            QTimer.singleShot(250, lambda: take(name))
        elif (path := from_qt(name).absolute()) in echoes:
            echoes.clear()
        else:
            open_file(path)

    if isinstance(app := application(), Application):
        app.file_opened.connect(take)


def application(headless: bool = False) -> QApplication:
    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    share_contexts()
    # Only on Linux can a display be missing; elsewhere the offscreen platform would find no fonts.
    app = Application(
        ["reachbay", *(["-platform", "offscreen"] if headless and sys.platform == "linux" else [])]
    )
    app.setApplicationName("Reachbay")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("reachbay")
    app.setStyle("Fusion")
    app.setWindowIcon(QIcon(to_qt(resources.FOLDER / "icons" / "reachbay.svg")))
    return app

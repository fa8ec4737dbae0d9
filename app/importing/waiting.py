"""Reading in a worker, so that a long table does not freeze the window."""

import sys
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt
from PySide6.QtGui import QGuiApplication

from reachbay.app.jobs import Jobs

T = TypeVar("T")

_TURN = 2e-5
"""In seconds.

To draw a table Qt calls Python thousands of times, and each call waits for the worker's turn.
"""


def awaited(near: QObject, work: Callable[[], T], *, take_input: bool) -> T:
    """What the work returns or raises. Meanwhile the window is drawn and, if wanted, takes input."""
    results: list[T] = []
    errors: list[Exception] = []

    def run(*_: object) -> None:
        try:
            results.append(work())
        except Exception as error:
            errors.append(error)

    jobs, loop = _jobs(near), QEventLoop()
    job = jobs.start("Reading the table", run)

    def check() -> None:
        if (results or errors) and job not in jobs.running:
            loop.quit()

    flags = QEventLoop.ProcessEventsFlag
    jobs.changed.connect(check)
    QGuiApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
    usual_turn = sys.getswitchinterval()
    sys.setswitchinterval(_TURN)
    try:
        loop.exec(flags.AllEvents if take_input else flags.ExcludeUserInputEvents)
    finally:
        sys.setswitchinterval(usual_turn)
        QGuiApplication.restoreOverrideCursor()
        jobs.changed.disconnect(check)
    if errors:
        raise errors[0]
    return results[0] if results else work()  # the application is quitting, which ends every loop


def _jobs(near: QObject) -> Jobs:
    """The window's, since only one may be in charge of collecting garbage."""
    top = near
    while (parent := top.parent()) is not None:
        top = parent
    found = getattr(top, "jobs", None) or top.findChild(Jobs)
    return found if isinstance(found, Jobs) else Jobs(top)

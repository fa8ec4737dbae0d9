"""Starting the window, or saying in the terminal why it cannot start."""

import gc
import os
import signal
import subprocess
import sys
from pathlib import Path

_PROBE = "from PySide6.QtGui import QGuiApplication; QGuiApplication([])"


def run_window(file: str | None, use_opengl: bool = True) -> int:
    if _needs_display() and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return _refuse("there is no display")
    probe = _start_probe()
    try:
        from PySide6.QtCore import QTimer

        from reachbay.app.application import application, when_a_file_is_handed_over
        from reachbay.app.window.errors import report_errors_in
        from reachbay.app.window.main_window import MainWindow
    except ImportError as error:  # one of Qt's system libraries is missing
        _complaint(probe)
        return _refuse(f"Qt cannot be loaded ({error})")
    if complaint := _complaint(probe):
        return _refuse(f"the display cannot be used ({complaint})")

    app = application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C
    sys.setswitchinterval(0.0005)  # each call into Qt waits this long for a busy worker
    window = MainWindow(use_opengl)
    report_errors_in(window)
    window.show()
    gc.freeze()  # what is loaded by now stays, and need not be looked through in the middle of a drag
    given = Path(file) if file else None
    QTimer.singleShot(0, lambda: window.files.begin(given))
    when_a_file_is_handed_over(window.files.open, given)
    return app.exec()


def _refuse(cause: str) -> int:
    print(
        f"reachbay: {cause}, so the window cannot open.\n"
        "The commands work without one. To score an example in the terminal:\n"
        f"  {os.environ.get('REACHBAY_COMMAND', 'reachbay')} score b777",
        file=sys.stderr,
    )
    return 1


def _needs_display() -> bool:
    return sys.platform == "linux" and os.environ.get("QT_QPA_PLATFORM", "") in ("", "xcb", "wayland")


def _start_probe() -> subprocess.Popen[bytes] | None:
    """Qt aborts the process if it cannot reach the display, so another one tries while this one loads."""
    if not _needs_display() or getattr(sys, "frozen", False):  # a bundle has no interpreter to ask
        return None
    return subprocess.Popen([sys.executable, "-P", "-c", _PROBE], stderr=subprocess.PIPE)


def _complaint(probe: subprocess.Popen[bytes] | None) -> str:
    said = probe.communicate()[1].decode(errors="replace").strip() if probe else ""
    return (said.partition("\n")[0] or "Qt did not start") if probe and probe.returncode else ""

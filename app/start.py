"""Starting the window, or saying in the terminal why it cannot start."""

import os
import signal
import subprocess
import sys
from pathlib import Path

_WITHOUT_WINDOW = "The commands work without one. To score an example in the terminal:\n  {} score b777"
_PROBE = "from PySide6.QtGui import QGuiApplication; QGuiApplication([])"


def run_window(file: str | None, use_opengl: bool = True) -> int:
    if cause := _why_no_window():
        command = os.environ.get("REACHBAY_COMMAND", "reachbay")
        print(f"reachbay: {cause}\n{_WITHOUT_WINDOW.format(command)}", file=sys.stderr)
        return 1

    from PySide6.QtCore import QTimer

    from reachbay.app.application import application
    from reachbay.app.window.errors import report_errors_in
    from reachbay.app.window.main_window import MainWindow

    app = application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C
    sys.setswitchinterval(0.0005)  # each call into Qt waits this long for a busy worker
    window = MainWindow(use_opengl)
    report_errors_in(window)
    window.show()
    QTimer.singleShot(0, lambda: window.files.begin(Path(file) if file else None))
    return app.exec()


def _why_no_window() -> str:
    """Qt aborts the process if it finds no display, so look first."""
    if sys.platform in ("win32", "darwin") or os.environ.get("QT_QPA_PLATFORM", "xcb") not in (
        "",
        "xcb",
        "wayland",
    ):
        return ""
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return "there is no display, so the window cannot open."
    if getattr(sys, "frozen", False):  # a bundle has no interpreter to ask
        return ""
    probe = subprocess.run([sys.executable, "-c", _PROBE], capture_output=True, text=True, errors="replace")
    if probe.returncode:
        said = next((line for line in probe.stderr.splitlines() if "qt.qpa" in line or "Error" in line), "")
        return f"the display cannot be used, so the window cannot open ({said or 'Qt did not start'})."
    return ""

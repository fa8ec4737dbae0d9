"""An unexpected error is logged and shown, and the program goes on, so that the project can be saved."""

import contextlib
import sys
import traceback
from datetime import datetime
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from reachbay.app.storage import home
from reachbay.core import __version__

if TYPE_CHECKING:
    from reachbay.app.window.main_window import MainWindow

_LARGEST_LOG = 1_000_000


def log_path() -> Path:
    return home() / "errors.log"


def report_errors_in(window: "MainWindow") -> None:
    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        with contextlib.suppress(OSError):
            _log(details)
        window.notice.say(
            f"Something went wrong inside Reachbay ({kind.__name__}: "
            f"{str(error)[:200]}). Your project is intact "
            f"and can be saved. The details are in {log_path()}.",
            "bad",
            lasting=True,
        )

    sys.excepthook = report


def _log(details: str) -> None:
    path = log_path()
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists() and path.stat().st_size > _LARGEST_LOG:
        path.replace(path.with_suffix(".old"))
    with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
        log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} Reachbay {__version__}\n{details}\n")

"""Times scoring, the score command and the window's start. Exits with 1 if a target is missed.

The window needs a display: on Linux without one, run it under ``xvfb-run -a -s "-screen 0 1920x1080x24"``.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc

from reachbay.core.access.assessment import assess
from support.bays import example, example_path
from support.benchmark import NotDone, at_most, require, run
from support.removal import scattered_bay

_UNTIL_DRAWN = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from reachbay.app import cli
from reachbay.app.window.main_window import MainWindow

def drawn():
    print("drawn", flush=True)
    os._exit(0)

def watch(window):
    views = [view for view in window.findChildren(QOpenGLWidget) if view.isVisible()]
    if views and window.document.assessment:
        views[0].frameSwapped.connect(drawn)
        views[0].update()
    else:
        QTimer.singleShot(5, lambda: watch(window))

show = MainWindow.show
MainWindow.show = lambda window: (show(window), watch(window))
sys.exit(cli.main(["b777"]))
"""


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median(work, repeats):
    return statistics.median(seconds(work) for _ in range(repeats))


def process(expected, *words):
    """The median time of a new process, which must print ``expected``."""

    def once():
        try:
            done = subprocess.run([sys.executable, "-P", *words], capture_output=True, text=True, timeout=60)
        except subprocess.TimeoutExpired:
            raise NotDone(f"no '{expected}' within a minute") from None
        require(expected in done.stdout, done.stderr.strip().partition("\n")[0] or f"no '{expected}'")

    return median(once, 5)


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def scoring():
    hundred, thousand = example("synthetic-100"), scattered_bay(1000)
    for bay, count in ((hundred, 100), (thousand, 1000)):
        scored = assess(bay)
        require(
            len(scored.ortmann.components) == len(scored.procedure3.components) == count, "not all scored"
        )
    yield at_most("both methods, 100 components", 1000 * median(lambda: assess(hundred), 200), 10, "ms")
    yield at_most("both methods, 1,000 components", 1000 * median(lambda: assess(thousand), 9), 500, "ms")
    yield at_most("memory that this allocates", peak_megabytes(lambda: assess(thousand)), 500, "MB")


def command_start():
    command = process("6.68", "-m", "reachbay.app", "score", example_path("b777"))
    yield at_most("reachbay score", command, 1, "s")


def window_start():
    yield at_most("window until the example is drawn", process("drawn", "-c", _UNTIL_DRAWN), 3, "s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["REACHBAY_HOME"] = home
        run(__doc__, {case.__name__: case for case in (scoring, command_start, window_start)})

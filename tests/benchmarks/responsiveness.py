"""Times scoring, the score command, the window's start and a drag. Exits with 1 if a target is missed.

The window needs a display: on Linux without one, run it under ``xvfb-run -a -s "-screen 0 1920x1080x24"``.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from functools import partial

import numpy as np

from reachbay.core.access.assessment import assess
from support.bays import example, example_path
from support.benchmark import NotDone, at_most, require, run
from support.removal import scattered_bay

_UNTIL_DRAWN = """
import os, sys
from reachbay.app import cli
from reachbay.app.views import stage
show = stage.Stage._add_3d_view
def watched(self):
    show(self)
    self.views_3d[0].frameSwapped.connect(lambda: drawn(self.document.assessment))
def drawn(assessment):
    if assessment:
        print("drawn", flush=True)
        os._exit(0)
stage.Stage._add_3d_view = watched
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


def drag_steps(use_opengl):
    """The median time of a step that is scored, and of the 3D view's own Python in it: meshes and labels."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    from reachbay.app.application import application
    from support.window import open_window

    app, view_times = application(), []

    def noting_time(work, *given):
        start = time.perf_counter()
        result = work(*given)
        view_times.append(time.perf_counter() - start)
        return result

    window = open_window(use_opengl=use_opengl)
    window.document.open(example("synthetic-100"))
    window.document.select("component", ["1"])
    QTest.qWait(300)
    require(window.stage.views_3d or not use_opengl, "there is no 3D view")
    for view in window.stage.views_3d:
        for name in ("show_scene", "_lettering"):
            plain = getattr(view, name)
            setattr(view, name, partial(noting_time, plain))
    projection, held = window.stage.projections[0], window.document.project.component("1")
    start = QPoint(
        *projection.mapping.to_screen(np.add(held.position, np.divide(held.size, 2))).astype(int).tolist()
    )
    QTest.mousePress(projection, Qt.MouseButton.LeftButton, pos=start)

    def step(point):
        QTest.mouseMove(projection, point)
        app.processEvents()
        app.processEvents()

    steps = []
    for count in range(120):
        before, view_times[:] = window.document.project, []
        took = seconds(lambda count=count: step(start - QPoint(6 + 7 * (count % 20), 7 * (count // 20))))
        if window.document.project is not before and window.document.assessment is not None:
            steps.append((took, sum(view_times)))
    window.files.drop_backup()
    window.hide()
    require(len(steps) >= 20, f"only {len(steps)} of 120 steps moved the component and were scored")
    return np.median(steps, axis=0) * 1000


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


def dragging():
    require(sys.platform != "linux" or os.environ.get("DISPLAY"), "there is no display")
    (flat, _), (whole, meshes) = drag_steps(False), drag_steps(True)
    yield at_most("one step, apart from OpenGL's drawing", flat + meshes, 30, "ms")
    yield at_most("one step, with it", whole, None, "ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["REACHBAY_HOME"] = home
        run(__doc__, {case.__name__: case for case in (scoring, command_start, window_start, dragging)})

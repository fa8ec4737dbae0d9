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
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

from reachbay.core.access.assessment import assess
from support.bays import example, example_path
from support.removal import scattered_bay

_UNTIL_DRAWN = """
import os
from reachbay.app import cli
from reachbay.app.views import stage
show = stage.Stage._add_3d_view
def watched(self):
    show(self)
    self.views_3d[0].frameSwapped.connect(lambda: self.document.assessment and os._exit(0))
stage.Stage._add_3d_view = watched
cli.main(["b777"])
"""


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median(work, repeats):
    return statistics.median(seconds(work) for _ in range(repeats))


def process(*words):
    return median(
        lambda: subprocess.run([sys.executable, "-P", *words], check=True, stdout=subprocess.DEVNULL), 5
    )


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

    app, own = application(), []
    window = open_window(use_opengl=use_opengl)
    window.document.open(example("synthetic-100"))
    window.document.select("component", ["1"])
    QTest.qWait(300)
    for view in window.stage.views_3d:
        for name in ("show_scene", "_letter"):
            plain = getattr(view, name)
            setattr(view, name, lambda *given, plain=plain: own.append(seconds(lambda: plain(*given))))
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
        before, own[:] = window.document.project, []
        took = seconds(lambda count=count: step(start - QPoint(6 + 7 * (count % 20), 7 * (count // 20))))
        if window.document.project is not before and window.document.assessment is not None:
            steps.append((took, sum(own)))
    window.files.drop_backup()
    window.hide()
    return np.median(steps, axis=0) * 1000


def figures():
    hundred, thousand = example("synthetic-100"), scattered_bay(1000)
    yield "both methods, 100 components", 1000 * median(lambda: assess(hundred), 200), "ms", 10
    yield "both methods, 1,000 components", 1000 * median(lambda: assess(thousand), 9), "ms", 500
    yield "memory that this allocates", peak_megabytes(lambda: assess(thousand)), "MB", 500
    yield "reachbay score", process("-m", "reachbay.app", "score", example_path("b777")), "s", 1
    yield "window until the example is drawn", process("-c", _UNTIL_DRAWN), "s", 3
    (flat, _), (whole, own_3d) = drag_steps(False), drag_steps(True)
    yield "drag step apart from OpenGL's drawing", flat + own_3d, "ms", 30
    yield "drag step with it", whole, "ms", None


def main():
    missed = False
    with tempfile.TemporaryDirectory() as home:
        os.environ["REACHBAY_HOME"] = home
        for name, value, unit, target in figures():
            late = target is not None and value > target
            verdict = f"target {target} {unit}: {'MISSED' if late else 'met'}" if target else "no target"
            print(f"{name:<40}{value:8.2f} {unit:<4}{verdict}", flush=True)
            missed |= late
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

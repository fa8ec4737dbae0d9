"""Times a drag with live scores, and an orbit of 200,000 triangles. Exits with 1 if a target is missed.

The window needs a display: on Linux without one, run it under ``xvfb-run -a -s "-screen 0 1920x1080x24"``.
"""

import os
import statistics
import tempfile
import time

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from reachbay.app.application import application
from support.bays import example
from support.benchmark import at_most, require, run
from support.removal import scattered_bay
from support.views import LEFT, grip, on_screen, ring, with_shapes
from support.window import open_window


def opened(project, use_opengl, panes):
    application()
    window = open_window(use_opengl=use_opengl)
    window.document.open(project)
    window.stage.commands.panes.by_value[panes].trigger()
    QTest.qWait(500)
    require((window.stage.view.sheet.canvas is not None) == use_opengl, "OpenGL was not available")
    return window


def shut(window):
    window.files.drop_backup()
    window.hide()


def step(window, point):
    """The seconds from a move of the pointer until the screen shows its effect, or None if it shows none."""
    view = window.stage.view
    corner = view.mapTo(window, QPoint())

    def on_the_screen():
        return (
            window.screen()
            .grabWindow(window.winId(), corner.x(), corner.y(), view.width(), view.height())
            .toImage()
        )

    before, start = on_the_screen(), time.perf_counter()
    QTest.mouseMove(view, point)
    application().processEvents()
    application().processEvents()
    took = time.perf_counter() - start
    return took if on_the_screen() != before else None


def drag_step(use_opengl, panes):
    """The median in ms of the steps that are scored, with 100 components."""
    window = opened(example("synthetic-100"), use_opengl, panes)
    document, view = window.document, window.stage.view
    document.select("component", ["1"])
    held = document.project.component("1")
    centre = np.add(held.position, np.divide(held.size, 2))
    start = on_screen(view, centre) if view.flat else grip(view, "move", (0, 2))
    QTest.mousePress(view, LEFT, pos=start)
    steps = []
    for count in range(120):
        before = document.project
        took = step(window, start - QPoint(6 + 7 * (count % 20), 7 * (count // 20)))
        if took and document.project is not before and document.assessment is not None:
            steps.append(took)
    shut(window)
    require(len(steps) >= 10, "hardly any step of the drag was scored and drawn")
    return 1000 * statistics.median(steps)


def dragging():
    yield at_most("one step in the projection", drag_step(False, "2d"), 30, "ms")
    yield at_most("one step in 3D, with OpenGL", drag_step(True, "3d"), None, "ms")
    yield at_most("one step in 3D, without", drag_step(False, "3d"), None, "ms")


def orbit_frame(use_opengl, parts):
    """The median in ms, with 200,000 triangles in so many distinct shapes."""
    bay = example() if parts == 10 else scattered_bay(parts)
    shapes = {c.id: ring(12_500 // parts, 8, twist=index / 1000) for index, c in enumerate(bay.components)}
    window = opened(with_shapes(bay, shapes), use_opengl, "3d")
    view = window.stage.view
    require(sum(len(body.surface.triangles) for body in view.scene.bodies) == 200_000, "shapes are missing")
    QTest.mousePress(view, LEFT, pos=QPoint(5, 40))
    frames = [step(window, QPoint(20 + 10 * count, 40)) for count in range(24)]
    shut(window)
    require(all(frames), "the picture did not turn")
    return 1000 * statistics.median(frames)


def orbiting():
    for parts in (10, 500):
        yield at_most(f"a frame of {parts} parts, with OpenGL", orbit_frame(True, parts), 100, "ms")
        yield at_most("the same without", orbit_frame(False, parts), 100, "ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["REACHBAY_HOME"] = home
        run(__doc__, {case.__name__: case for case in (dragging, orbiting)})

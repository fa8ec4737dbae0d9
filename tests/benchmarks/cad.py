"""Times imports from STEP. Exits with 1 if a target is missed. ``benchmarks.views`` times the orbit.

The window needs a display: on Linux without one, run it under ``xvfb-run -a -s "-screen 0 1920x1080x24"``.
"""

import os
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from reachbay.app.application import application
from reachbay.app.cad.dialog import ImportDialog
from reachbay.core.cad.import_file import import_cad
from reachbay.core.model.editing.space_edits import new_project
from support.benchmark import at_most, require, run
from support.step import box, cut, cylinder, write_step
from support.window import find, open_window


def rack(count):
    """A STEP file of distinct drilled blocks on a shelf."""

    def drilled(number):
        holes = (cylinder(3 + hole / 2, 60, (10 + 13 * hole, 20, -5)) for hole in range(4))
        return f"Unit {number}", cut(box((60, 40, 20 + number / 50)), *holes)

    parts = [(drilled(number), (80 * (number % 30), 60 * (number // 30), 5)) for number in range(count)]
    shelf = ("Shelf", box((2400, 60 * (count // 30 + 1), 5))), (0, 0, 0)
    return write_step(Path(os.environ["REACHBAY_HOME"]) / f"rack-{count}.step", ("Rack", [shelf, *parts]))


def window():
    path = rack(count := 290)
    require(path.stat().st_size >= 4e6, "the file is smaller than 4 MB")
    application()
    main, loop, beats = open_window(), QEventLoop(), []
    main.files.open_example("b777")
    main.files.new()
    QTimer.singleShot(1500, loop.quit)
    loop.exec()

    def run_until(done):
        timer = QTimer(interval=5)
        timer.timeout.connect(lambda: beats.append(time.perf_counter()))
        timer.timeout.connect(lambda: (done() or beats[-1] - beats[0] > 60) and loop.quit())
        timer.start()
        loop.exec()
        timer.stop()

    beats.append(time.perf_counter())
    main.transfers.take(path)
    dialog = find(main, ImportDialog)
    run_until(lambda: dialog.trial is not None)
    ready = beats[-1] - beats[0]
    require(dialog.trial and dialog.trial.draft, "the file was not read")
    run_until(lambda: beats[-1] - beats[0] > ready + 0.5)
    stall = max(after - before for before, after in pairwise(beats))
    beats[:] = [time.perf_counter()]
    dialog.import_button.click()
    run_until(lambda: beats[-1] - beats[0] > 1)
    require(
        len(main.document.project.components) == count and main.document.assessment, "the bay is not scored"
    )
    main.jobs.shut_down()
    main.files.drop_backup()
    yield at_most(f"{path.stat().st_size / 1e6:.1f} MB, {count} parts: ready", ready, 10, "s")
    yield at_most("longest stall until then", stall, 0.2, "s")
    yield at_most("longest stall on Import", max(b - a for a, b in pairwise(beats)), 0.2, "s")


def scaling():
    def seconds(count):
        path, start = rack(count), time.perf_counter()
        project = import_cad(new_project(), path, suggest=True, fit="parts").project
        require(len(project.components) == count and project.space.keep_outs, "parts are missing")
        return time.perf_counter() - start

    one, few, many = map(seconds, (1, 60, 600))
    yield at_most("60 parts", few, None, "s")
    yield at_most("600 parts", many, None, "s")
    yield at_most("600 against 60", many / few, 12, "times")
    yield at_most("the same, less the time for one part", (many - one) / (few - one), None, "times")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["REACHBAY_HOME"] = home
        run(__doc__, {case.__name__: case for case in (window, scaling)})

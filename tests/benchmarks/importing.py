"""Times the import of 2,000 rows, and the window's longest stall meanwhile.

Exits with 1 if a target is missed.

The window needs a display: on Linux without one, run it under ``xvfb-run -a -s "-screen 0 1920x1080x24"``.
"""

import os
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from reachbay.core.files.importing.bay.importer import import_components
from support.bays import bay
from support.benchmark import at_most, require, run
from support.tables import importing, text, workbook

ROWS = 2000
HEADER = [
    "Item",
    "Description",
    "Type",
    "System",
    "L",
    "W",
    "H",
    "X",
    "Y",
    "Z",
    "Weight (lb)",
    "MTBF (h)",
    "Remarks",
]


def saved(folder, name, count=ROWS, placed=True):
    rows = [["All dimensions in mm"], HEADER]
    for n in range(count):
        size = 100 + n % 90, 100 + n % 70, 100 + n % 50
        position = (200 * (n % 20), 200 * (n // 20 % 10), 200 * (n // 200)) if placed else (None,) * 3
        rows.append(
            [f"A{n}", f"Valve {n}", "valve", "H", *size, *position, 1 + n / 100, 9000 + n, f"see sheet {n}"]
        )
    path = Path(folder) / name
    workbook(List=rows).save(path) if path.suffix == ".xlsx" else path.write_text(text(rows))
    return path


def room():
    return bay(size=(500, 300, 300))


def require_all(project, count=ROWS):
    require(project and len(project.components) == count, "the rows were not imported")
    require(project.components[1].size == (10.1, 10.1, 10.1), "the title's unit was not applied")


def reading():
    with tempfile.TemporaryDirectory() as folder:
        for what, name, count, placed in (
            ("200 rows, CSV", "list.csv", 200, True),
            ("2,000 rows, CSV", "list.csv", ROWS, True),
            ("2,000 rows, XLSX", "list.xlsx", ROWS, True),
            ("2,000 rows with no positions, CSV", "list.csv", ROWS, False),
        ):
            path = saved(folder, name, count, placed)
            start = time.perf_counter()
            project, _ = import_components(room(), path)
            seconds = time.perf_counter() - start
            require_all(project, count)
            yield at_most(what, seconds, None, "s")


def dialog():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["REACHBAY_HOME"] = folder
        from PySide6.QtCore import QTimer
        from PySide6.QtTest import QTest

        from reachbay.app.application import application
        from reachbay.app.importing.dialog import run_bay_import
        from support.window import click, open_window, pick

        application()
        path, ticks, shown = saved(folder, "list.xlsx"), [], []
        window = open_window()
        QTest.qWait(1500)  # until the window has drawn its first page
        clock = QTimer(interval=5, timeout=lambda: ticks.append(time.perf_counter()))

        def drive(dialog):
            shown.append(time.perf_counter())
            pick(dialog.preview.pickers(10).unit, "kg")
            click(dialog.import_button)

        clock.start()
        ticks.append(time.perf_counter())
        with importing(drive):
            project = run_bay_import(window, room(), path)
        ticks.append(time.perf_counter())
        window.close()
        require_all(project)
        require(project.components[0].mass == 1, "the chosen unit was not applied")
        yield at_most("2,000 rows of XLSX, until the preview", shown[0] - ticks[0], None, "s")
        yield at_most(
            "longest stall, from opening to importing", max(b - a for a, b in pairwise(ticks)), 0.2, "s"
        )


if __name__ == "__main__":
    run(__doc__, {"reading": reading, "dialog": dialog})

"""The Boeing 777 component table as rows of text, to be rewritten and imported."""

import csv
import io
from contextlib import contextmanager
from functools import cache

import pytest
from openpyxl import Workbook

from reachbay.core.cost.importing import cost_importer
from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.importer import bay_importers
from reachbay.core.files.importing.formats.source import open_source, pasted
from reachbay.core.files.importing.table.reader import Choices, attempt
from reachbay.core.lifecycle.importers import failure_time_importer, subsystem_importer, task_importer
from support import DATA
from support.bays import example

COMPONENTS = DATA / "examples" / "b777-components.csv"
PARTS = DATA / "examples" / "b777-parts.csv"
SAMPLES = DATA / "tables"
PUMP, VALVE, FILTER = ((22, 14, 12), 4.2, 80), ((9, 7, 6), 0.6, 25), ((8, 8, 15), 0.9, 5)
"""The size, mass and failure rate of the components in the samples."""


@cache
def empty_bay():
    return example().changed(components=(), connections=())


def table(path=COMPONENTS):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8"))))


def with_column(rows, name, header=None, change=str):
    """The rows with one column renamed and its cells rewritten."""
    index = rows[0].index(name)
    cells = [header or name, *(change(row[index]) for row in rows[1:])]
    return [[*row[:index], cell, *row[index + 1 :]] for row, cell in zip(rows, cells, strict=True)]


def text(rows, separator=",", line_end="\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=line_end).writerows(rows)
    return out.getvalue()


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def tried(content, project=None, **choices):
    source = pasted(content if isinstance(content, str) else text(content))
    return attempt(bay_importers(project or empty_bay(), source)[0], source, Choices(**choices))


def import_text(importer, content):
    done = attempt(importer, pasted(content))
    return done.result(), done.notes


def refusal(content, project=None, **choices):
    with pytest.raises(InputError) as caught:
        tried(content, project, **choices).result()
    return str(caught.value)


@contextmanager
def importing(drive):
    """Run ``drive(dialog)`` on the import dialog that opens inside the block. Left open, it is cancelled."""
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    outcome = []

    def run():
        if (dialog := QApplication.activeModalWidget()) is None:
            return
        timer.stop()
        try:
            outcome.append(drive(dialog))
        except BaseException as error:
            outcome.append(error)
        if dialog.isVisible():
            dialog.reject()

    timer = QTimer(interval=1)
    timer.timeout.connect(run)
    timer.start()
    try:
        yield
    finally:
        timer.stop()
    assert outcome, "no dialog opened"
    if isinstance(outcome[0], BaseException):
        raise outcome[0]


def read(kind, content, project=None, **choices):
    """An attempt at a text, a sample's name or a path, as the kind of table that is named."""
    if isinstance(content, str) and "\n" not in content:
        content = SAMPLES / content
    source = pasted(content) if isinstance(content, str) else open_source(content)
    project = project or empty_bay()
    importer = {
        "components": lambda: bay_importers(project, source)[0],
        "cost": lambda: cost_importer(project),
        "tasks": lambda: task_importer(project.lifecycle),
        "subsystems": lambda: subsystem_importer(project.lifecycle),
        "times": lambda: failure_time_importer(project.lifecycle),
    }[kind]()
    if kind == "times":
        choices.setdefault("answers", {"subsystem": "Subsystem 1"})
    return attempt(importer, source, Choices(**choices))


def figures(kind, content, project=None, **choices):
    """What an import gives, in short."""
    value = read(kind, content, project, **choices).result()
    if kind == "components":
        return [(c.size, c.mass, c.failure_rate) for c in value.components]
    if kind == "cost":
        return [(s.on_aircraft_mh, s.workshop_mh, s.material_cost) for s in value.cost.systems]
    if kind == "times":
        return [(failure.hours, failure.running) for failure in value.observed_failures]
    return [row.model_dump(exclude_defaults=True, exclude={"name"}) for row in getattr(value, kind)]


def faults(kind, content, project=None, **choices):
    done = read(kind, content, project, **choices)
    assert done.value is None
    return "\n".join(map(str, done.rows.faults))

"""The Boeing 777 component table as rows of text, to be rewritten and imported."""

import csv
import io
from contextlib import contextmanager

import pytest
from openpyxl import Workbook

from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.importer import bay_importers
from reachbay.core.files.importing.formats.source import pasted
from reachbay.core.files.importing.table.reader import Choices, attempt
from support import DATA
from support.bays import example

COMPONENTS = DATA / "examples" / "b777-components.csv"
PARTS = DATA / "examples" / "b777-parts.csv"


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

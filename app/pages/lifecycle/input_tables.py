"""The inputs' tables and forms, with assumed and unused values and problems marked."""

from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from reachbay.app.document import Document
from reachbay.app.importing.dialog import run_import
from reachbay.app.pages.lifecycle.runs import Runs
from reachbay.app.widgets.forms.binding import Binding, Changes, Options, at
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.tables.record_table import Look, RecordTable, rows_at
from reachbay.app.widgets.text import button
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.lifecycle.review.unused import why_unused
from reachbay.core.model.fields import describe, plain_fields
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.a320 import CALIBRATED
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record
from reachbay.core.present.lifecycle.report import is_assumed
from reachbay.core.present.lifecycle.words import CALIBRATION


class InputTable(RecordTable):
    """The table ``name`` of the inputs. ``new`` gives a new row's values; a name is made up for it."""

    def __init__(
        self,
        runs: Runs,
        name: str,
        record: type[Record],
        noun: str,
        new: Callable[[LifecycleInputs], dict[str, Any]],
        empty: str,
        tools: Sequence[QPushButton] = (),
        options: Options | None = None,
    ) -> None:
        self._runs, self._name, self._specs = runs, name, describe(record)

        def new_row(project: Project) -> Record:
            values = new(project.lifecycle)
            if "name" in self._specs:
                taken = [row.name for row in getattr(project.lifecycle, name)]
                names = (f"{noun.capitalize()} {number}" for number in count(len(taken) + 1))
                values["name"] = next(free for free in names if free not in taken)
            return record.checked(values)

        path = "lifecycle", name
        super().__init__(
            runs.document,
            record,
            _keeping_references(name),
            rows=rows_at(noun, path, new_row),
            options=options,
            look=self._look,
            empty=empty,
            tools=tools,
        )

    def _look(self, row: int, field: str) -> Look | None:
        review, path, blank = self._runs.review, (self._name, row, field), self._specs[field].blank
        if fault := review.problems.get(path):
            return Look("bad", f"{fault}.", blank)
        if (reason := why_unused(review.unused, path)) and field != "name":
            return Look(help=f"Not used: {reason}.", unused=True)
        if fault := review.cautions.get(path):
            return Look("bad", f"{fault}.", blank)
        records = getattr(review.inputs, self._name)
        if row < len(records) and is_assumed(self._name, records[row], field):
            fitted = self._name == "subsystems" and field in CALIBRATED
            return Look(
                "note", f"Calibrated for the example. {CALIBRATION}" if fitted else "Assumed, not published."
            )
        return Look(text=blank)

    def point_at(self, row: int, field: str) -> None:
        self.grid.setCurrentIndex(self.grid.model().index(row, self.column_of(field)))
        self.grid.setFocus()


class InputForm(RecordForm):
    """Fields of the ``part`` of the inputs, or of the inputs themselves. One that has no effect says so."""

    def __init__(
        self, runs: Runs, record: type[Record], *part: str, fields: Sequence[str] | None = None
    ) -> None:
        super().__init__(runs.document, record, at("lifecycle", *part), fields)
        self._runs, self._paths = (
            runs,
            {spec.name: (*part, spec.name) for spec in plain_fields(record, fields)},
        )

    def refresh(self) -> None:
        super().refresh()
        for name, path in self._paths.items():
            reason = why_unused(self._runs.review.unused, path)
            self.set_remark(name, reason and f"Not used: {reason}.", "muted")


def give_lines(widget: QWidget, lines: int) -> None:
    """In a column that scrolls, it asks for no more than this height, and takes what is left over."""
    widget.setMinimumHeight(lines * widget.fontMetrics().height())
    widget.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)


def _keeping_references(table: str) -> Binding:
    """What refers to a row by its name follows when the row is renamed."""
    plain = at("lifecycle", table)

    def write(project: Project, changes: Sequence[Changes]) -> Project:
        changed = plain.write(project, changes)
        return changed.changed(lifecycle=changed.lifecycle.following_renames(project.lifecycle))

    return Binding(plain.read, write)


ImporterOf = Callable[[LifecycleInputs], Importer[LifecycleInputs]]


def import_table(
    parent: QWidget, document: Document, importer_of: ImporterOf, path: Path | None = None
) -> None:
    importer = importer_of(document.project.lifecycle)
    if (inputs := run_import(parent, importer, path)) is not None:
        document.attempt(f"Import {importer.what}", lambda project: project.changed(lifecycle=inputs))


def import_button(runs: Runs, importer_of: ImporterOf) -> QPushButton:
    hint = importer_of(runs.document.project.lifecycle).hint
    made: QPushButton = button("Import…", lambda: import_table(made, runs.document, importer_of), hint)
    return made

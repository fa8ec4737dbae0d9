"""The import dialog: a preview, what each column holds, open questions, and every fault at once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtWidgets import (
    QBoxLayout,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QWidget,
)

from reachbay.app.importing.preview import Preview
from reachbay.app.importing.questions import QuestionForm
from reachbay.app.storage import to_qt
from reachbay.app.theme import colors
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.layout import MARGIN, Scrolling, column, row
from reachbay.app.widgets.text import Choice, Label, Line, Message
from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.importer import bay_importers
from reachbay.core.files.importing.formats.source import SUFFIXES, Source, open_source, pasted
from reachbay.core.files.importing.table.mapping import LEAVE_OUT
from reachbay.core.files.importing.table.reader import Choices, Importer, attempt
from reachbay.core.files.storage import PathLike
from reachbay.core.model.project import Project

T = TypeVar("T")

_FAULTS_LISTED = 1000


def run_import(
    parent: QWidget, importer: Importer[T], path: PathLike | None = None, text: str | None = None
) -> T | None:
    """Import a file, or pasted text, or else a file that is asked for. None if the user cancels."""
    return _run(parent, importer.what, lambda source: [importer], path, text)


def run_bay_import(
    parent: QWidget, project: Project, path: PathLike | None = None, text: str | None = None
) -> Project | None:
    """As ``run_import``, for a component table, a parts list, a connection sheet or a MATLAB file."""
    return _run(parent, "components", lambda source: bay_importers(project, source), path, text)


def _run(
    parent: QWidget,
    what: str,
    importers: Callable[[Source], Sequence[Importer[T]]],
    path: PathLike | None,
    text: str | None,
) -> T | None:
    if path is None and text is None:
        kinds = f"Tables ({' '.join(f'*{suffix}' for suffix in SUFFIXES)})"
        path = dialogs.choose_to_open(parent, f"Import {what}", kinds)
    try:
        source = open_source(path) if path is not None else pasted(text) if text is not None else None
        if source is None:
            return None
        dialog = ImportDialog(parent, importers(source), source)
    except InputError as error:
        dialogs.ask(parent, "Not imported", str(error), warning=True)
        return None
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return dialog.tried.value if accepted else None


class ImportDialog(QDialog, Generic[T]):
    """Reads the table again after every choice. Of several ``importers``, the first is the likeliest."""

    def __init__(self, parent: QWidget | None, importers: Sequence[Importer[T]], source: Source) -> None:
        self.tried = attempt(importers[0], source)
        super().__init__(parent)
        self._importer, self._source, self._choices = importers[0], source, Choices()
        self.preview, self.questions = Preview(self.tried), QuestionForm()
        self.preview.meaning_chosen.connect(self._choose_meaning)
        self.preview.unit_chosen.connect(self._choose_unit)
        self.questions.answered.connect(self._answer)
        self._asking = Scrolling(self.questions)
        self.findings = QListWidget()
        self.findings.setAccessibleName("Faults and notes")
        self.findings.setWordWrap(True)
        self.findings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.findings.currentRowChanged.connect(self._go_to_fault)
        self._hint, self.status = Message(tone="muted"), Label(wrap=True, bold=True)
        buttons = QDialogButtonBox()
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        below, last = row((self.findings, 2), (self._asking, 1)), row((self.status, 1), buttons)
        column(
            self._top_bar(importers), self._hint, (self.preview, 5), (below, 2), last, on=self, margin=MARGIN
        )
        self.import_button.setDefault(True)
        self.resize(self.screen().availableSize().boundedTo(QSize(1280, 760)) * 0.9)
        self._show()

    def _top_bar(self, importers: Sequence[Importer[T]]) -> QBoxLayout:
        self.kind = Choice("What the table holds", dict(enumerate(each.what for each in importers)), 12)
        self.kind.activated.connect(lambda index: self._choose_importer(importers[index]))
        self.sheet = Choice("Sheet", {s.name: s.name for s in self._source.sheets if s.name}, 16)
        self.sheet.setPlaceholderText("choose…")
        self.sheet.activated.connect(lambda: self._start_again(sheet=self.sheet.value))
        self.header_row = QSpinBox()
        self.header_row.setAccessibleName("Header row")
        self.header_row.setSpecialValueText("none")
        self.header_row.setKeyboardTracking(False)
        self.header_row.valueChanged.connect(lambda row: self._start_again(self._choices.sheet, row))
        bar = row((Line(to_qt(Path(self._source.name).name), bold=True), 1))
        for caption, widget, wanted in (
            ("Holds", self.kind, len(importers) > 1),
            ("Sheet", self.sheet, self.sheet.count() > 1 and not self._source.is_matlab),
            ("Header row", self.header_row, not self._source.is_matlab),
        ):
            if wanted:
                bar.addWidget(Label(caption))
                bar.addWidget(widget)
        return bar

    def _choose_importer(self, importer: Importer[T]) -> None:
        self._importer = importer
        self._start_again(self._choices.sheet)

    def _start_again(self, sheet: str | None, header_row: int | None = None) -> None:
        self._read(sheet=sheet, header_row=header_row, columns={}, units={})

    def _choose_meaning(self, index: int, key: str) -> None:
        chosen = dict(self._choices.columns)
        if self._importer.positional:  # the others have no header to be found by again
            chosen |= {place: held for held, place in self.tried.rows.places.items()}
        columns = {place: held for place, held in chosen.items() if held != key or key == LEAVE_OUT}
        units = {place: unit for place, unit in self._choices.units.items() if place != index}
        self._read(columns=columns | {index: key}, units=units)

    def _choose_unit(self, index: int, unit: str) -> None:
        """The other numbers of a vector follow, unless their headers state a unit."""
        rows = self.tried.rows
        fields = {place: rows.columns[key].field_name for key, place in rows.places.items()}
        stated = {place for place, match in enumerate(self.tried.header.matches) if match.unit} - {index}
        alike = {place for place, name in fields.items() if name == fields[index]} - stated
        self._read(units={**self._choices.units, **dict.fromkeys(alike, unit)})

    def _answer(self, key: str, answer: str) -> None:
        if key == "encoding":
            try:
                self._source = open_source(self._source.name, answer)
            except InputError as error:
                self._show()
                self.status.setText(f"The file {error.faults[0].cause}.")
                return
        self._read(answers={**self._choices.answers, key: answer})

    def _read(self, **changes: Any) -> None:
        self._choices = replace(self._choices, **changes)
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            self.tried = attempt(self._importer, self._source, self._choices)
        finally:
            QGuiApplication.restoreOverrideCursor()
        self._show()

    def _show(self) -> None:
        rows, header, what = self.tried.rows, self.tried.header, self._importer.what
        self.setWindowTitle(f"Import {what}")
        self._hint.say(self._importer.hint)
        self.sheet.choose(None if "sheet" in rows.questions else rows.sheet.name)
        with QSignalBlocker(self.header_row):
            self.header_row.setMaximum(len(rows.sheet.rows))
            found = rows.sheet.lines[header.first] if header.first >= 0 else 0
            self.header_row.setValue(found if self._choices.header_row is None else self._choices.header_row)
        self.preview.show_attempt(self.tried)
        questions = [question for key, question in rows.questions.items() if key != "sheet"]
        self.questions.show_questions(questions)
        self._asking.setVisible(bool(questions))
        self._list_findings()
        self.import_button.setEnabled(not rows.faults)
        self.status.set_tone("bad" if rows.faults else "good")
        faults = f"{_counted(len(rows.faults), 'fault')}. Answer here, or mend the table."
        self.status.setText(faults if rows.faults else f"Ready to import {_counted(len(rows), 'row')}.")

    def _list_findings(self) -> None:
        rows, theme = self.tried.rows, colors()
        self.findings.clear()
        lines = [(str(fault), theme.bad) for fault in rows.faults[:_FAULTS_LISTED]]
        lines += [(note, theme.text) for note in rows.notes]
        for text, color in lines or [("Every row and column was read as it stands.", theme.muted)]:
            item = QListWidgetItem(text[:1].upper() + text[1:], self.findings)
            item.setForeground(QColor(color))

    def _go_to_fault(self, index: int) -> None:
        faults = self.tried.rows.faults[:_FAULTS_LISTED]
        if 0 <= index < len(faults) and faults[index].path:
            self.preview.go_to(*map(int, faults[index].path))


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"

"""The import dialog: a preview, what each column holds, open questions, and every fault at once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QCoreApplication, QEvent, QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QDialog, QDialogButtonBox, QSpinBox, QWidget

from reachbay.app.importing import memory
from reachbay.app.importing.preview import Preview
from reachbay.app.importing.questions import QuestionForm
from reachbay.app.importing.remarks import RemarkList, verdict
from reachbay.app.importing.waiting import awaited
from reachbay.app.storage import to_qt
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.layout import MARGIN, Scrolling, column, row
from reachbay.app.widgets.text import Choice, Label, Line, Message, button
from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.importer import bay_importers
from reachbay.core.files.importing.formats.source import SUFFIXES, Source, open_source, pasted
from reachbay.core.files.importing.table.existing import EXISTING
from reachbay.core.files.importing.table.reader import Attempt, Choices, Importer, attempt
from reachbay.core.files.importing.table.rows import ASSUMED
from reachbay.core.files.importing.table.units.verdict import CHOSEN
from reachbay.core.files.storage import PathLike
from reachbay.core.model.project import Project

T = TypeVar("T")

_AT_FIRST = Choices(previewed=True)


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

    def read() -> tuple[Sequence[Importer[T]], Attempt[T]]:
        source = pasted(text or "") if path is None else open_source(path)
        found = importers(source)
        return found, attempt(found[0], source, _AT_FIRST)

    if path is None and text is None:
        return None
    try:
        dialog = ImportDialog(parent, *awaited(parent, read, take_input=False))
    except InputError as error:
        dialogs.ask(parent, "Not imported", str(error), warning=True)
        return None
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return dialog.tried.value if accepted else None


class ImportDialog(QDialog, Generic[T]):
    """Reads the table again after every choice.

    ``tried`` is the reading with the first of the ``importers``.
    """

    def __init__(self, parent: QWidget | None, importers: Sequence[Importer[T]], tried: Attempt[T]) -> None:
        self.tried = tried
        super().__init__(parent)
        self._importer, self._source, self._choices = importers[0], tried.rows.source, _AT_FIRST
        self._reading = self._accept_when_read = False
        self.preview, self.questions, self.remarks = Preview(tried), QuestionForm(), RemarkList()
        self.preview.meaning_chosen.connect(self._choose_meaning)
        self.preview.unit_chosen.connect(self._choose_unit)
        self.preview.sheet.edited.connect(
            self._edit, Qt.ConnectionType.QueuedConnection
        )  # once the editor is shut
        self.preview.delete_asked.connect(self._skip_chosen)
        self.preview.rows_chosen.connect(self._name_skip_button)
        self.questions.answered.connect(self._answer)
        self.remarks.fault_chosen.connect(self.preview.go_to)
        self._asking, self._hint = Scrolling(self.questions), Message(tone="muted")
        below = row((self.remarks, 1), (self._asking, 1))
        parts = self._top_bar(importers), self._hint, (self.preview, 2), self._row_tools(), (below, 1)
        column(*parts, self._bottom_bar(), on=self, margin=MARGIN)
        self.import_button.setDefault(True)
        self.resize((self.screen().availableSize() * 0.92).boundedTo(QSize(1280, 720)))
        self._recall()
        (self.preview if self.tried.value is None else self.import_button).setFocus()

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

    def _row_tools(self) -> QBoxLayout:
        self.skip_button = button(
            "Skip row", self._skip_chosen, "Leave the selected rows out, or take them back."
        )
        self.skip_faulty_button = button("Skip faulty rows", self._skip_faulty)
        self.forget_button = button("Forget last choices", self._forget, "Read the columns afresh.")
        advice = Line("Double-click a cell to change it. The file stays as it is.", "muted")
        return row(self.skip_button, self.skip_faulty_button, (advice, 1), self.forget_button)

    def _bottom_bar(self) -> QBoxLayout:
        self.mode, self._mode_label = Choice("What happens to the project's own", width=28), Label()
        self.mode.activated.connect(lambda: self._answer(EXISTING, self.mode.value))
        self.status = Label(wrap=True, bold=True)
        buttons = QDialogButtonBox()
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        return row(self._mode_label, self.mode, (self.status, 1), buttons)

    def accept(self) -> None:
        """Only what the latest choices give is imported."""
        QCoreApplication.sendPostedEvents(self, QEvent.Type.MetaCall)
        self._accept_when_read = self._reading
        if not self._reading and self.tried.value is not None:
            memory.remember(self._importer.what, self.tried, self._choices)
            super().accept()

    def reject(self) -> None:
        self._accept_when_read = False
        super().reject()

    def _recall(self) -> None:
        earlier = memory.recalled(self._importer.what, self.tried, self._choices)
        self.forget_button.setHidden(earlier is None)
        if earlier is None:
            self._show()
        else:
            self._choices = earlier
            self._read()

    def _forget(self) -> None:
        memory.forget(self._importer.what, self.tried)
        self._start_again(self._choices.sheet, self._choices.header_row)

    def _choose_importer(self, importer: Importer[T]) -> None:
        self._importer = importer
        self._start_again(self._choices.sheet)

    def _start_again(self, sheet: str | None, header_row: int | None = None) -> None:
        of_the_file = {
            key: text for key, text in self._choices.answers.items() if key in ("encoding", "decimal")
        }
        self._choices = replace(_AT_FIRST, sheet=sheet, header_row=header_row, answers=of_the_file)
        self._read()
        self._recall()

    def _choose_meaning(self, index: int, key: str) -> None:
        chosen, columns = dict(self._choices.columns), self.tried.rows.columns
        if self._importer.positional:  # the others have no header to be found by again
            chosen |= {place: held for held, place in self.tried.rows.places.items()}
        is_single = key in columns and not columns[key].repeats
        chosen = {place: held for place, held in chosen.items() if held != key or not is_single}
        units, remembered = (
            {p: u for p, u in given.items() if p != index}
            for given in (self._choices.units, self._choices.remembered)
        )
        self._read(columns=chosen | {index: key}, units=units, remembered=remembered)

    def _choose_unit(self, index: int, unit: str) -> None:
        """The other numbers of a vector follow, unless the file states their unit."""
        rows = self.tried.rows
        families = {rows.places[key]: rows.columns[key].family_name for key in rows.units}
        unstated = {
            rows.places[key] for key, used in rows.units.items() if used.origin in ("", ASSUMED, CHOSEN)
        }
        alike = {place for place in unstated if families[place] == families[index]}
        self._read(units={**self._choices.units, **dict.fromkeys({index, *alike}, unit)})

    def _edit(self, line: int, key: str, text: str) -> None:
        self._read(edits={**self._choices.edits, (line, key): text})

    def _skip_chosen(self) -> None:
        lines, skipped = self.preview.chosen_lines(), set(self._choices.skipped)
        self._read(
            skipped=skipped - lines if lines <= skipped else skipped | (lines & self.preview.sheet.imported)
        )

    def _faulty_lines(self) -> set[int]:
        return {int(fault.path[0]) for fault in self.tried.rows.faults if fault.path} - {-1}

    def _skip_faulty(self) -> None:
        self._read(skipped={*self._choices.skipped, *self._faulty_lines()})

    def _name_skip_button(self) -> None:
        lines, skipped = self.preview.chosen_lines(), set(self._choices.skipped)
        self.skip_button.setText(
            "Take back" if lines and lines <= skipped else "Skip row" + "s" * (len(lines) > 1)
        )
        self.skip_button.setEnabled(bool(lines & (skipped | self.preview.sheet.imported)))

    def _answer(self, key: str, answer: str) -> None:
        if key == "encoding":
            try:
                self._source = awaited(self, lambda: open_source(self._source.name, answer), take_input=False)
            except InputError as error:
                self._show()
                self.status.setText(f"The file {error.faults[0].cause}.")
                return
        self._read(answers={**self._choices.answers, key: answer})

    def _read(self, **changes: Any) -> None:
        """A choice that is made while the table is being read is taken up when that ends."""
        self._choices = replace(self._choices, **changes)
        if self._reading:
            return
        self._reading, read = True, None
        try:
            while read is not self._choices:
                read = self._choices
                work = partial(attempt, self._importer, self._source, read)
                self.tried = awaited(self, work, take_input=self.isVisible())
        finally:
            self._reading = False
        self._show()
        if self._accept_when_read and not self.tried.rows.removed:  # a removal must have been seen
            self.accept()
        self._accept_when_read = False

    def _show(self) -> None:
        rows, header, what = self.tried.rows, self.tried.header, self._importer.what
        self.setWindowTitle(f"Import {what}")
        self._hint.say(self._importer.hint)
        self.sheet.choose(None if "sheet" in rows.questions else rows.sheet.name)
        with QSignalBlocker(self.header_row):
            self.header_row.setMaximum(len(rows.sheet.rows))
            found = rows.sheet.lines[header.first] if header.first >= 0 else 0
            self.header_row.setValue(found if self._choices.header_row is None else self._choices.header_row)
        self.preview.show_attempt(self.tried, self._choices)
        questions = [question for key, question in rows.questions.items() if key not in ("sheet", EXISTING)]
        self.questions.show_questions(questions)
        self._asking.setVisible(bool(questions))
        self.remarks.show_attempt(self.tried, recalled=not self.forget_button.isHidden())
        self._name_skip_button()
        self.skip_faulty_button.setEnabled(bool(self._faulty_lines()))
        for widget in (self.mode, self._mode_label):
            widget.setVisible(EXISTING in rows.questions)
        if existing := rows.questions.get(EXISTING):
            self._mode_label.setText(existing.text)
            self.mode.offer(existing.options)
            self.mode.choose(existing.answer)
        self.import_button.setEnabled(not rows.faults)
        self.import_button.setText("Replace" if rows.removed and not rows.faults else "Import")
        text, tone = verdict(self.tried)
        self.status.setText(text)
        self.status.set_tone(tone)

"""The input widget for each kind of field."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from reachbay.app.widgets.forms.cells import Cell
from reachbay.app.widgets.layout import row
from reachbay.app.widgets.text import Choice
from reachbay.core.errors import InputError

_MIXED = "mixed"
_JUST_BEGUN = re.compile(
    r"\s*[-+]?0*[.,]?0*|\s*[-+]?[\d.,]+(\s*[^\W\d]{1,2}|[ -]\d{1,2}(/\d{0,2})?\s*i?|:\d?)"
)
"""Also a unit, a fraction or a time that is half typed."""


class Editor(QObject):
    """Shows one cell of one or more records, and says what the user makes of it."""

    chosen = Signal(object)
    """A one-element list with the new value, since Qt would convert a bare tuple."""
    refused = Signal(object)
    """The InputError for text that gives no value."""
    finished = Signal()
    """The user is done with this edit; the next one is another undo step."""
    abandoned = Signal()

    widget: QWidget

    def __init__(self, cell: Cell) -> None:
        super().__init__()
        self.cell = cell

    @property
    def just_begun(self) -> bool:
        """Whether the text is only the start of a value, and too early to complain about."""
        return False

    def show(self, values: Sequence[Any], options: Mapping[Any, str] | None) -> None:
        raise NotImplementedError

    def _decide(self, value: object) -> None:
        self.chosen.emit([value])
        self.finished.emit()


class _Entry(QLineEdit):
    """Leaves Undo and Redo to the project, since every keystroke is already an edit of it."""

    escaped = Signal()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Qt would select only the digits on one side of a decimal point."""
        super().mouseDoubleClickEvent(event)
        if " " not in self.text():
            self.selectAll()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            if any(
                event.matches(key) for key in (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            ):
                event.ignore()
                return False
            if (
                event.type() == QEvent.Type.KeyPress
                and event.key() == Qt.Key.Key_Escape
                and self.isModified()
            ):
                self.escaped.emit()
                return True
        return super().event(event)


class TextEditor(Editor):
    """Numbers and text. Each keystroke counts, except in an id, where a half-typed one could clash."""

    def __init__(self, cell: Cell) -> None:
        super().__init__(cell)
        self.widget = self._entry = _Entry()
        self._finishing = False
        self._entry.setMinimumWidth(44)
        if cell.is_number:
            self._entry.setAlignment(Qt.AlignmentFlag.AlignRight)
        if cell.spec.name != "id":
            self._entry.textEdited.connect(self._read)
        self._entry.editingFinished.connect(self._finish)
        self._entry.escaped.connect(self.abandoned)

    @property
    def just_begun(self) -> bool:
        return not self._finishing and _JUST_BEGUN.fullmatch(self._entry.text()) is not None

    def show(self, values: Sequence[Any], options: Mapping[Any, str] | None) -> None:
        texts = {self.cell.text(value) for value in values}
        self._entry.setPlaceholderText(_MIXED if len(texts) > 1 else self.cell.spec.blank)
        text = texts.pop() if len(texts) == 1 else ""
        if text != self._entry.text():
            self._entry.setText(text)
            if not self._entry.hasFocus():
                self._entry.setCursorPosition(0)
        self._entry.setModified(False)

    def _read(self) -> None:
        try:
            value = self.cell.parse(self._entry.text())
        except InputError as error:
            self.refused.emit(error)
        else:
            self.chosen.emit([value])

    def _finish(self) -> None:
        if self._entry.isModified():
            self._finishing = True
            self._read()
            self._finishing = False
        self.finished.emit()


class ChoiceEditor(Editor):
    def __init__(self, cell: Cell) -> None:
        super().__init__(cell)
        self.widget = self._choice = Choice(cell.label)
        self._choice.setPlaceholderText(_MIXED)
        self._choice.activated.connect(lambda: self._decide(self._choice.value))

    def show(self, values: Sequence[Any], options: Mapping[Any, str] | None) -> None:
        spec = self.cell.spec
        blank = {None: spec.blank or "none"} if spec.optional else {}
        self._choice.offer(blank | dict(self.cell.labels(options)))
        self._choice.choose(values[0] if len(set(values)) == 1 else _MIXED.encode())


class FlagEditor(Editor):
    def __init__(self, cell: Cell) -> None:
        super().__init__(cell)
        self.widget = self._box = QCheckBox(cell.label)
        self._box.clicked.connect(lambda: self._decide(self._box.isChecked()))

    def show(self, values: Sequence[Any], options: Mapping[Any, str] | None) -> None:
        _tick(self._box, values)


class ChoicesEditor(Editor):
    """Any number of a few values."""

    def __init__(self, cell: Cell) -> None:
        super().__init__(cell)
        self.widget = QWidget()
        self._boxes = {value: QCheckBox(label) for value, label in cell.spec.choices.items()}
        row(*self._boxes.values(), None, on=self.widget)
        for box in self._boxes.values():
            box.clicked.connect(self._read)

    def show(self, values: Sequence[Any], options: Mapping[Any, str] | None) -> None:
        for value, box in self._boxes.items():
            _tick(box, [value in ticked for ticked in values])

    def _read(self) -> None:
        ticked = (value for value, box in self._boxes.items() if box.checkState() == Qt.CheckState.Checked)
        self._decide(tuple(ticked))


def _tick(box: QCheckBox, values: Sequence[bool]) -> None:
    states = Qt.CheckState
    mixed = any(values) and not all(values)
    box.setCheckState(
        states.PartiallyChecked if mixed else states.Checked if any(values) else states.Unchecked
    )
    box.setTristate(mixed)


def editor_for(cell: Cell, has_options: bool) -> Editor:
    if has_options or cell.spec.kind == "choice":
        return ChoiceEditor(cell)
    kinds: dict[str, type[Editor]] = {"flag": FlagEditor, "choices": ChoicesEditor}
    return kinds.get(cell.spec.kind, TextEditor)(cell)

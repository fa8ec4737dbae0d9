"""A form made from a record's field declarations, which edits the project as it is typed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from reachbay.app.document import Document
from reachbay.app.widgets.forms.binding import Binding, Options
from reachbay.app.widgets.forms.cells import cause_of, cells_of, field_help, with_currency
from reachbay.app.widgets.forms.editors import Editor, editor_for
from reachbay.app.widgets.layout import row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, Message, Tone
from reachbay.core.errors import InputError
from reachbay.core.model.fields import FieldSpec, plain_fields
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record

_SINGLE_NUMBERS = ("number", "integer")


def label_width(widget: QWidget) -> int:
    """Of the column of labels, so that forms under each other line up."""
    return 16 * widget.fontMetrics().averageCharWidth()


@dataclass
class _Row:
    spec: FieldSpec
    label: Label
    holder: QWidget
    editors: list[Editor]
    message: Message
    entry_labels: list[Label] = field(default_factory=list)
    unit: Label | None = None
    remark: tuple[str, Tone] = ("", "muted")


@dataclass
class _Gesture:
    """One stay in one editor: a single undo step, from ``start`` to ``latest``."""

    editor: Editor
    start: Project
    latest: Project


class RecordForm(Panel):
    """Edits the named fields of all records that ``binding`` reads; several at once show ``mixed``.

    A value that is refused leaves the project as it was before the user began to type, and says why under
    the field. ``subject`` ends the undo step's name. A ``wide`` form has room for each label on one line.
    """

    def __init__(
        self,
        document: Document,
        record: type[Record],
        binding: Binding,
        fields: Sequence[str] | None = None,
        *,
        options: Options | None = None,
        subject: str = "",
        wide: bool = False,
    ) -> None:
        super().__init__(document, follows_selection=True)
        self.subject = subject
        self._binding, self._options = binding, options or {}
        self._gesture: _Gesture | None = None
        self._writing, self._wide = False, wide
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(1, 1)
        self._grid.setColumnMinimumWidth(0, label_width(self) * (2 if wide else 1))
        specs = plain_fields(record, fields)
        units = (spec.unit for spec in specs if spec.kind in _SINGLE_NUMBERS)
        self._unit_width = max(map(self.fontMetrics().horizontalAdvance, units), default=0)
        self._rows = {spec.name: self._add_row(spec, 2 * index) for index, spec in enumerate(specs)}

    def editor(self, name: str, entry: int = 0) -> QWidget:
        return self._rows[name].editors[entry].widget

    def message(self, name: str) -> str:
        """What is shown under the field."""
        return self._rows[name].message.text()

    def set_remark(self, name: str, text: str, tone: Tone = "note") -> None:
        """Show a standing warning or hint under a field; an empty text takes it away."""
        form_row = self._rows[name]
        if form_row.remark != (text, tone):
            form_row.remark = (text, tone)
            form_row.message.say(text, tone)

    def show_field(self, name: str, shown: bool) -> None:
        form_row = self._rows[name]
        form_row.holder.setVisible(shown)
        form_row.label.setVisible(shown and form_row.spec.kind != "flag")

    def enable_field(self, name: str, enabled: bool) -> None:
        self._rows[name].holder.setEnabled(enabled)

    def name_entries(self, name: str, entries: Sequence[str]) -> None:
        """Rename the numbers of a vector."""
        for label, entry in zip(self._rows[name].entry_labels, entries, strict=True):
            label.setText(entry)

    def refresh(self) -> None:
        project = self.document.project
        records = self._binding.read(project)
        if not self._writing:
            self._gesture = None
        self.setEnabled(bool(records))
        for name, form_row in self._rows.items():
            options = self._options[name](project) if name in self._options else None
            for editor in form_row.editors:
                if self._gesture is None or editor is not self._gesture.editor:
                    editor.show([editor.cell.read(record) for record in records], options)
            form_row.message.say(*form_row.remark)
            if form_row.unit is not None:
                form_row.unit.setText(with_currency(form_row.spec.unit, project.cost.currency))
            if form_row.spec.assumed:
                assumed = all(getattr(record, name) == form_row.spec.default for record in records)
            else:
                assumed = any(name in getattr(record, "assumed", ()) for record in records)
            form_row.label.setText(_caption(form_row.spec) + " (assumed)" * assumed)

    def _add_row(self, spec: FieldSpec, line: int) -> _Row:
        editors = [editor_for(cell, spec.name in self._options) for cell in cells_of(spec)]
        form_row = _Row(spec, Label(_caption(spec), wrap=not self._wide), QWidget(), editors, Message())
        inner = row(on=form_row.holder)
        inner.setSpacing(3)
        for editor in editors:
            if editor.cell.entry is not None:
                form_row.entry_labels.append(Label(spec.entries[editor.cell.entry], "muted"))
                inner.addWidget(form_row.entry_labels[-1])
            inner.addWidget(editor.widget, 1)
            editor.setParent(self)
            editor.widget.setAccessibleName(editor.cell.label)
            editor.chosen.connect(partial(self._write, editor))
            editor.refused.connect(partial(self._refuse, editor))
            editor.finished.connect(partial(self._finish, editor))
            editor.abandoned.connect(partial(self._abandon, editor))
        if spec.kind in _SINGLE_NUMBERS and self._unit_width:
            form_row.unit = Label(spec.unit, "muted")
            form_row.unit.setMinimumWidth(self._unit_width)
            inner.addWidget(form_row.unit)
        for widget in (form_row.label, form_row.holder):
            widget.setToolTip(field_help(spec))
        self._grid.addWidget(form_row.label, line, 0, Qt.AlignmentFlag.AlignVCenter)
        spans = spec.kind == "flag"
        self._grid.addWidget(form_row.holder, line, 0 if spans else 1, 1, 2 if spans else 1)
        self._grid.addWidget(form_row.message, line + 1, 0, 1, 2)
        if spans:
            form_row.label.hide()
        return form_row

    def _begin(self, editor: Editor) -> _Gesture:
        project = self.document.project
        if self._gesture is None or self._gesture.editor is not editor or self._gesture.latest is not project:
            self._gesture = _Gesture(editor, project, project)
        return self._gesture

    def _write(self, editor: Editor, boxed: list[Any]) -> None:
        gesture, cell = self._begin(editor), editor.cell
        name = cell.spec.name
        records = self._binding.read(self.document.project)
        changes = [{name: cell.written(getattr(record, name), boxed[0])} for record in records]
        try:
            project = self._binding.write(self.document.project, changes) if records else gesture.start
        except InputError as error:
            self._refuse(editor, error)
        else:
            self._apply(gesture, project)

    def _apply(self, gesture: _Gesture, project: Project) -> None:
        label = gesture.editor.cell.spec.label
        what = label[0].lower() + label[1:] if label[1:2].islower() else label
        form_row = self._rows[gesture.editor.cell.spec.name]
        form_row.message.say(*form_row.remark)
        self._writing = True
        try:
            self.document.edit(f"Change {what} of {self.subject}".removesuffix(" of "), project, gesture)
        finally:
            self._writing = False
        gesture.latest = self.document.project

    def _refuse(self, editor: Editor, error: InputError) -> None:
        gesture = self._begin(editor)
        self._apply(gesture, gesture.start)
        if not editor.just_begun:
            self._rows[editor.cell.spec.name].message.say(cause_of(error), "bad")

    def _finish(self, editor: Editor) -> None:
        form_row = self._rows[editor.cell.spec.name]
        complaint = form_row.message.text() if form_row.message.text() != form_row.remark[0] else ""
        self._gesture = None
        self.refresh()
        if complaint:
            kept = "The value was not changed."
            form_row.message.say(f"{complaint.removesuffix(kept).rstrip('. ')}. {kept}", "bad")

    def _abandon(self, editor: Editor) -> None:
        gesture = self._begin(editor)
        self._apply(gesture, gesture.start)
        self.refresh()


def _caption(spec: FieldSpec) -> str:
    return f"{spec.label} [{spec.unit}]" if spec.unit and spec.kind == "vector" else spec.label

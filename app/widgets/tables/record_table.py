"""An editable table of records, with copy and paste from a spreadsheet."""

from collections.abc import Callable, Mapping, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont, QGuiApplication
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from reachbay.app.document import Document
from reachbay.app.theme import colors, tint
from reachbay.app.widgets.forms.binding import Binding, Options
from reachbay.app.widgets.forms.cells import Cell, cells_of, field_help, with_currency
from reachbay.app.widgets.layout import Item, column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.tables.grid import Grid, copy_table, two_lines
from reachbay.app.widgets.tables.pasting import Typed, pasted_block, written
from reachbay.app.widgets.tables.table_view import Index
from reachbay.app.widgets.text import Choice, Message, button, placeholder, tooltip
from reachbay.core.errors import InputError
from reachbay.core.model.fields import plain_fields
from reachbay.core.model.paths import value_at, with_value
from reachbay.core.model.project import Project
from reachbay.core.model.record import Record
from reachbay.core.results.table import Column, Mark, Table

_Role = Qt.ItemDataRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Rows(NamedTuple):
    """How rows are added and removed. ``add`` appends one record that is valid as it stands."""

    noun: str
    add: Callable[[Project], Project]
    remove: Callable[[Project, Sequence[int]], Project]


def rows_at(noun: str, path: Sequence[str | int], new: Callable[[Project], Record]) -> Rows:
    """For a plain tuple of records at ``path``."""
    return Rows(
        noun,
        lambda project: with_value(project, path, (*value_at(project, path), new(project))),
        lambda project, rows: with_value(
            project, path, [record for row, record in enumerate(value_at(project, path)) if row not in rows]
        ),
    )


class Look(NamedTuple):
    """How one cell stands out. ``text`` is shown, greyed, in place of an empty value.

    The value of an ``unused`` input is greyed and struck out.
    """

    mark: Mark | None = None
    help: str = ""
    text: str = ""
    swatch: str = ""
    unused: bool = False


class _Model(QAbstractTableModel):
    typed = Signal(int, int, str)

    def __init__(
        self, parent: QWidget, cells: Sequence[Cell], look: Callable[[int, str], Look | None]
    ) -> None:
        super().__init__(parent)
        self.cells, self._look = cells, look
        self.columns = [
            Column(cell.label + (" *" if cell.spec.assumed else ""), cell.spec.unit) for cell in cells
        ]
        self.headers: list[str] = []
        self.name_currency("currency")
        self.records: Sequence[Record] = ()
        self.options: Mapping[str, Mapping[Any, str]] = {}

    def name_currency(self, currency: str) -> None:
        headers = [two_lines(with_currency(column.header, currency)) for column in self.columns]
        if headers != self.headers:
            self.headers = headers
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headers) - 1)

    def show(self, records: Sequence[Record]) -> None:
        if len(records) != len(self.records):
            self.beginResetModel()
            self.records = records
            self.endResetModel()
        elif records:
            self.records = records
            self.dataChanged.emit(self.index(0, 0), self.index(len(records) - 1, len(self.cells) - 1))

    def text(self, record: Record, cell: Cell) -> str:
        return cell.text(cell.read(record), self.options.get(cell.spec.name))

    def shown(self, record: Record, cell: Cell) -> str:
        """A computed value, such as a rate from an MTBF, has more digits than anyone reads."""
        value = cell.read(record)
        return (
            cell.text(float(f"{value:.6g}"))
            if isinstance(value, float) and abs(value) < 1e4
            else self.text(record, cell)
        )

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.records)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.cells)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in _ANSWERED:
            return None
        cell = self.cells[index.column()]
        if role == _Role.TextAlignmentRole:
            return _RIGHT if cell.is_number else None
        look = self._look(index.row(), cell.spec.name) or Look()
        if role == _Role.BackgroundRole:
            return tint(getattr(colors(), look.mark), 0.22) if look.mark else None
        if role == _Role.ForegroundRole:
            empty = look.text and cell.read(self.records[index.row()]) is None
            return QColor(colors().muted) if empty or look.unused else None
        if role == _Role.FontRole:
            return _struck_out() if look.unused else None
        if role == _Role.DecorationRole:
            return QColor(look.swatch) if look.swatch else None
        if role == _Role.ToolTipRole:
            return tooltip(look.help)
        record = self.records[index.row()]
        return self.shown(record, cell) or look.text if role == _Role.DisplayRole else self.text(record, cell)

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if value != self.data(index, _Role.EditRole):
            self.typed.emit(index.row(), index.column(), value)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == _Role.DisplayRole else None
        if role == _Role.ToolTipRole:
            return field_help(self.cells[section].spec)
        return self.headers[section] if role == _Role.DisplayRole else None


_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_ANSWERED = frozenset(
    (
        _Role.DisplayRole,
        _Role.EditRole,
        _Role.ToolTipRole,
        _Role.TextAlignmentRole,
        _Role.BackgroundRole,
        _Role.ForegroundRole,
        _Role.DecorationRole,
        _Role.FontRole,
    )
)


def _struck_out() -> QFont:
    font = QFont()
    font.setStrikeOut(True)
    return font


class _Editors(QStyledItemDelegate):
    def __init__(self, model: _Model) -> None:
        super().__init__(model)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        cell = self._model.cells[index.column()]
        labels = cell.labels(self._model.options.get(cell.spec.name))
        if not labels or cell.spec.kind == "choices":
            return QLineEdit(parent)
        blank = {"": cell.spec.blank or "none"} if cell.spec.optional else {}
        choice = Choice(cell.label, blank | {label: label for label in labels.values()})
        choice.setParent(parent)
        choice.activated.connect(lambda: self.commitData.emit(choice))
        return choice

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, Choice):
            editor.choose(index.data(_Role.EditRole))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, Choice):
            model.setData(index, editor.value or "")
        else:
            super().setModelData(editor, model, index)


class RecordTable(Panel):
    """One row a record. Typing and pasting are single undo steps, and a paste is taken whole or not at all.

    ``look`` is asked, by row and field name, how a cell stands out. ``tools`` go beside Add and Delete.
    """

    def __init__(
        self,
        document: Document,
        record: type[Record],
        binding: Binding,
        fields: Sequence[str] | None = None,
        *,
        rows: Rows | None = None,
        options: Options | None = None,
        look: Callable[[int, str], Look | None] = lambda row, field: None,
        empty: str = "",
        tools: Sequence[Item] = (),
    ) -> None:
        super().__init__(document)
        self._binding, self._rows, self._options = binding, rows, options or {}
        specs = plain_fields(record, fields)
        self._model = _Model(self, [cell for spec in specs for cell in cells_of(spec)], look)
        self._model.typed.connect(lambda row, column, text: self._enter("Change", {(row, column): text}))
        self.grid = Grid(f"Table of {rows.noun}s" if rows else "Table")
        self.grid.setModel(self._model)
        self.grid.naming_columns = len([*takewhile(lambda cell: not cell.is_number, self._model.cells[:2])])
        self.grid.setItemDelegate(_Editors(self._model))
        self.grid.setAlternatingRowColors(True)
        self.grid.verticalHeader().show()
        self.grid.copy_asked.connect(self.copy)
        self.grid.paste_asked.connect(self.paste)
        self.grid.delete_asked.connect(self._delete_selection)
        self.message, self._empty = Message(), placeholder(empty)
        self.add_button = button(f"Add {rows.noun}" if rows else "", self.add_row)
        self.delete_button = button("Delete", self.delete_rows, "Delete the selected rows.")
        self.paste_button = button(
            "Paste", self.paste, "Paste cells from a spreadsheet, at the selected cell."
        )
        assumed = Message("* built-in values are assumed" * any(spec.assumed for spec in specs), "muted")
        assumed.setWordWrap(False)
        buttons = (self.add_button, self.delete_button) if rows else ()
        bar = row(*buttons, self.paste_button, *tools, None, assumed)
        column((self.grid, 1), (self._empty, 1), self.message, bar, on=self).setSpacing(4)
        self.grid.rows_chosen.connect(self._enable_buttons)

    def column_of(self, name: str, entry: int = 0) -> int:
        return [cell.spec.name for cell in self._model.cells].index(name) + entry

    def refresh(self) -> None:
        project, model = self.document.project, self._model
        records, known = self._binding.read(project), set(map(id, model.records))
        fresh = [record for record in records if id(record) not in known]
        model.options = {name: offer(project) for name, offer in self._options.items()}
        model.name_currency(project.cost.currency)
        model.show(records)
        texts = [[model.shown(record, cell) for cell in model.cells] for record in fresh[:200]]
        self.grid.fit_columns(model.headers, texts, grow_only=len(fresh) < len(records))
        show_sentence = not records and bool(self._empty.text())
        self.grid.setVisible(not show_sentence)
        self._empty.setVisible(show_sentence)
        self.message.say("")
        self._enable_buttons()

    def choose_rows(self, rows: Sequence[int]) -> None:
        self.grid.choose_rows(rows)
        self._enable_buttons()

    def add_row(self) -> None:
        if self._rows and self._attempt(f"Add {self._rows.noun}", self._rows.add):
            self.grid.setCurrentIndex(self._model.index(len(self._model.records) - 1, 0))
            self.grid.setFocus()

    def delete_rows(self) -> None:
        if (rows := self._rows) and (chosen := self.grid.chosen_rows()):
            name = f"Delete {rows.noun}" if len(chosen) == 1 else f"Delete {len(chosen)} rows"
            self._attempt(name, lambda project: rows.remove(project, chosen))

    def _delete_selection(self) -> None:
        """Whole rows go. Single cells are emptied, as in a spreadsheet."""
        chosen = [(index.row(), index.column()) for index in self.grid.selectedIndexes()]
        if len(chosen) == len(self.grid.chosen_rows()) * len(self._model.cells):
            self.delete_rows()
        else:
            self._enter("Clear", dict.fromkeys(chosen, ""))

    def copy(self) -> None:
        """The selected cells, with the headers if they are the whole table."""
        model, rows = self._model, self.grid.chosen_rows()
        columns = sorted({index.column() for index in self.grid.selectedIndexes()})
        cells = [model.cells[index] for index in columns]
        values = [
            [cell.read(record) if cell.is_number else model.text(record, cell) for cell in cells]
            for record in (model.records[row] for row in rows)
        ]
        whole = len(columns) == len(model.cells) and len(rows) == len(model.records)
        copy_table(Table("", [model.columns[index] for index in columns], values), header=whole)

    def paste(self) -> None:
        """At the selection's corner, adding rows as needed; one value fills all selected cells."""
        chosen = [(index.row(), index.column()) for index in self.grid.selectedIndexes()]
        headers = [column.header for column in self._model.columns]
        try:
            typed = pasted_block(
                QGuiApplication.clipboard().text(), headers, chosen, len(self._model.records)
            )
        except InputError as error:
            self.message.say(str(error))
        else:
            self._enter("Paste", typed)

    def _enter(self, verb: str, typed: Typed) -> None:
        cells = self._model.cells
        labels = {cells[column].spec.label for _, column in typed}
        add = self._rows.add if self._rows else None
        name = f"{verb} {labels.pop() if len(labels) == 1 else f'{len(typed)} cells'}"
        self._attempt(name, lambda project: written(project, typed, cells, self._binding, self._options, add))

    def _attempt(self, name: str, change: Callable[[Project], Project]) -> bool:
        try:
            self.document.edit(name, change(self.document.project))
        except InputError as error:
            faults = [str(fault) for fault in error.faults]
            more = [f"and {len(faults) - 4} more"] if len(faults) > 4 else []
            self.message.say(f"Nothing was changed. {'; '.join(faults[:4] + more)}")
            return False
        self.message.say("")
        return True

    def _enable_buttons(self) -> None:
        self.delete_button.setEnabled(bool(self.grid.chosen_rows()))

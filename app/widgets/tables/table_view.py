"""A result table on screen: sortable, with its totals and notes, a copy button and export."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from reachbay.app.document import Document
from reachbay.app.theme import cell_color, colors, tint
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.forms.cells import uses_decimal_comma
from reachbay.app.widgets.layout import Item, column, row
from reachbay.app.widgets.tables.grid import Grid, copy_table, two_lines
from reachbay.app.widgets.text import Note, placeholder, small_button, tooltip
from reachbay.core.files.table_export import TABLE_FORMATS, export_table
from reachbay.core.results.table import Cell, Column, Row, Table

Index = QModelIndex | QPersistentModelIndex

_DISPLAY, _TOOLTIP = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole
_REPAINTED_SINGLY = 30
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _sort_key(cell: Cell) -> tuple[Any, ...]:
    """Numbers, then text with its digits in numeric order (2 before 10), then empty cells."""
    if isinstance(cell, str):
        pieces = re.split(r"([0-9]{1,30})", cell.casefold())
        return 1, [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]
    return (2,) if cell is None else (0, cell)


def export_dialog(parent: QWidget, table: Table) -> None:
    decimal = "," if uses_decimal_comma() else "."
    dialogs.export(parent, table.title, TABLE_FORMATS, lambda path: export_table(table, path, decimal))


class _Model(QAbstractTableModel):
    """``order`` gives the table's row for each row on screen. Totals stay last."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = Table("", (), ())
        self.order: list[int] = []
        self.headers: list[str] = []
        self._rows = self.table.all_rows
        self._sorting = (-1, False)

    def show(self, table: Table) -> list[Row]:
        """Returns the rows that look different now. Only they are painted again, which keeps a drag quick."""
        old, old_rows, old_order, rows = self.table, self._rows, self.order, table.all_rows
        reshaped = (table.columns, len(rows)) != (old.columns, len(old_rows))
        if reshaped:
            self.beginResetModel()
            self.headers = [two_lines(column.header) for column in table.columns]
        self.table, self._rows = table, rows
        self._arrange()
        if reshaped:
            self.endResetModel()
            return rows
        remarked = {row for (row, _), _ in table.marks.items() ^ old.marks.items()}
        differing = [
            shown
            for shown, (now, was) in enumerate(zip(self.order, old_order, strict=True))
            if now != was or rows[now] != old_rows[was] or now in remarked
        ]
        few = len(differing) <= _REPAINTED_SINGLY
        for first, last in (
            [(shown, shown) for shown in differing] if few else [(differing[0], differing[-1])]
        ):
            self.dataChanged.emit(self.index(first, 0), self.index(last, len(self.headers) - 1))
        return [rows[self.order[shown]] for shown in differing]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order == Qt.SortOrder.DescendingOrder)
        self.show(self.table)

    def _arrange(self) -> None:
        (by, descending), rows = self._sorting, self.table.rows
        self.order = list(range(len(rows)))
        if 0 <= by < len(self.table.columns):
            self.order.sort(key=lambda index: _sort_key(rows[index][by]), reverse=descending)
        self.order += range(len(rows), len(self._rows))

    def cell(self, index: Index) -> Cell:
        return self._rows[self.order[index.row()]][index.column()]

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.order)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.headers)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.table.columns[index.column()].text(self.cell(index))
        if role == _TOOLTIP and isinstance(cell := self.cell(index), str) and len(cell) > 20:
            return tooltip(cell[:1500])
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TOOLTIP) or orientation != Qt.Orientation.Horizontal:
            return None
        if section >= len(self.headers):
            return None
        return self.headers[section] if role == _DISPLAY else tooltip(self.table.columns[section].help)


class _Painter(QStyledItemDelegate):
    """Paints a cell in one call; Qt's own delegate asks the model seven times for each."""

    def __init__(self, model: _Model) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        table, cell, theme = self._model.table, self._model.cell(index), colors()
        place = (self._model.order[index.row()], index.column())
        spec, rect, state = table.columns[place[1]], option.rect, option.state
        painter.fillRect(rect, QColor(theme.base))
        if (fill := cell_color(table, cell, place, theme)) is not None:
            painter.fillRect(rect, fill)
        if state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, tint(theme.accent, 0.2))
            painter.setPen(QColor(theme.accent))
            painter.drawLine(rect.topLeft(), rect.topRight())
            painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(theme.accent))
            painter.drawRect(rect.adjusted(0, 0, -1, -1))
        font, text = QFont(option.font), spec.text(cell)
        font.setBold(place[0] == len(table.rows))
        painter.setFont(font)
        painter.setPen(QColor(theme.text))
        if isinstance(cell, str):
            text = painter.fontMetrics().elidedText(
                " ".join(text.split()), Qt.TextElideMode.ElideRight, rect.width() - 8
            )
        painter.drawText(rect.adjusted(4, 0, -4, 0), _LEFT if isinstance(cell, str) else _RIGHT, text)


class TableView(QWidget):
    """Shows a Table, or a sentence while there is none.

    Given a document, rows whose keys are component ids share its selection. ``tools`` go at the left of the
    bar under the table, before Copy and Export.
    """

    rows_chosen = Signal(list)
    """The user selected these rows, as indices into the table's own order."""

    def __init__(self, document: Document | None = None, *tools: Item) -> None:
        super().__init__()
        self.table: Table | None = None
        self._document = document
        self._model = _Model(self)
        self.grid = Grid("Results")
        self.grid.setModel(self._model)
        self.grid.setItemDelegate(_Painter(self._model))
        self.grid.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        header = self.grid.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.grid.setSortingEnabled(True)
        header.sortIndicatorChanged.connect(self._follow_selection)
        self.grid.rows_chosen.connect(self._announce_rows)
        self.grid.copy_asked.connect(lambda: self.copy(self.chosen_rows()))
        self.empty, self.notes = placeholder(), Note()
        self.copy_button = small_button(
            "Copy", self.copy, "Copy the whole table, to paste into a spreadsheet."
        )
        self.export_button = small_button("Export…", self.export, "Save as CSV, Excel, Markdown or LaTeX.")
        self._bar = row(*tools, (self.notes, 100), None, self.copy_button, self.export_button)
        column((self.grid, 1), (self.empty, 1), self._bar, on=self).setSpacing(4)
        self.show_nothing("")
        if document is not None:
            document.selection_changed.connect(self._follow_selection)

    def show_table(self, table: Table) -> None:
        self.table, differing = table, self._model.show(table)
        self.grid.naming_columns = len(
            [*takewhile(lambda cell: isinstance(cell, str), next(iter(table.rows), ())[:2])]
        )
        texts = _widest_texts(table.columns, differing)
        self.grid.fit_columns(self._model.headers, texts, grow_only=len(differing) < len(table.all_rows))
        self.grid.setAccessibleName(table.title)
        self.notes.say(" ".join(table.notes))
        self._show_grid(True)
        self._follow_selection()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The notes must leave the rows their room."""
        super().resizeEvent(event)
        self.notes.lines = max(self.height() // self.fontMetrics().lineSpacing() // 6, 2)
        self.notes.updateGeometry()

    def show_nothing(self, why: str) -> None:
        """``why`` says what to do to get a table here."""
        self.table = None
        self.empty.setText(why)
        self.notes.say("")
        self._show_grid(False)

    def _show_grid(self, shown: bool) -> None:
        self.grid.setVisible(shown)
        self.empty.setVisible(not shown)
        self.copy_button.setEnabled(shown)
        self.export_button.setEnabled(shown)

    def chosen_rows(self) -> list[int]:
        rows = (self._model.order[shown] for shown in self.grid.chosen_rows())
        return [index for index in rows if index < len(self._model.table.rows)]

    def choose_rows(self, rows: list[int]) -> None:
        wanted = set(rows)
        self.grid.choose_rows([shown for shown, index in enumerate(self._model.order) if index in wanted])

    def copy(self, rows: list[int] | None = None) -> None:
        if self.table is not None:
            copy_table(self._as_shown(rows))

    def export(self) -> None:
        if self.table is not None:
            export_dialog(self, self._as_shown(None))

    def _as_shown(self, rows: list[int] | None) -> Table:
        table = self._model.table
        order = rows or self._model.order[: len(table.rows)]
        moved = {index: shown for shown, index in enumerate(order)}
        marks = {(moved[r], c): mark for (r, c), mark in table.marks.items() if r in moved}
        shown = [table.rows[index] for index in order]
        return replace(table, rows=shown, totals=None if rows else table.totals, keys=(), marks=marks)

    def _announce_rows(self) -> None:
        rows, keys = self.chosen_rows(), self._model.table.keys
        if self._document is not None and keys:
            self._document.select("component", [keys[index] for index in rows])
        self.rows_chosen.emit(rows)

    def _follow_selection(self) -> None:
        keys = self._model.table.keys
        if self._document is not None and keys:
            selected = set(self._document.selected_ids)
            if selected != {keys[index] for index in self.chosen_rows()}:
                self.choose_rows([index for index, key in enumerate(keys) if key in selected])


def _widest_texts(columns: Sequence[Column], rows: Sequence[Row]) -> list[list[str]]:
    """For each column its longest text, and its least and greatest number, without formatting every cell."""
    widest = []
    for spec, cells in zip(columns, zip(*rows, strict=True), strict=False):
        texts = [cell for cell in cells if isinstance(cell, str)]
        numbers = {cell for cell in cells if cell is not None and not isinstance(cell, str)}
        extremes = numbers if spec.digits is None or not numbers else (min(numbers), max(numbers))
        widest.append(max([*texts, *map(spec.text, extremes)], key=len, default=""))
    return [widest] if widest else []

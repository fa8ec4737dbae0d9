"""What result tables and editable tables have in common: their look, copying, and the shared selection."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QTableView

from reachbay.app.widgets.cells import uses_decimal_comma
from reachbay.core.files.table_export import delimited
from reachbay.core.results.table import Table

_WIDEST = 300
_ROWS_MEASURED = 2000


def copy_table(table: Table, header: bool = True) -> None:
    """With the decimal sign that the user's spreadsheet expects."""
    QGuiApplication.clipboard().setText(delimited(table, "\t", "," if uses_decimal_comma() else ".", header))


def two_lines(header: str) -> str:
    """A column header broken where its longer line is shortest, and before its unit if that costs little."""
    breaks = [
        i
        for i, letter in enumerate(header)
        if letter == " " and header.count("[", 0, i) == header.count("]", 0, i)
    ]
    if not breaks or len(header) < 9:
        return header
    best = min(breaks, key=lambda i: max(i, len(header) - i) - 3 * (header[i + 1 : i + 2] == "["))
    return f"{header[:best]}\n{header[best + 1 :]}"


class Grid(QTableView):
    copy_asked = Signal()
    paste_asked = Signal()
    delete_asked = Signal()
    rows_chosen = Signal()
    """The user, not the program, changed the selection."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._choosing = False
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(24)

    def fit_columns(self, headers: Sequence[str], texts: Sequence[Sequence[str]], grow_only: bool) -> None:
        """Qt's own fitting asks the model for every role of every cell, which is too slow for a drag."""
        metrics = self.fontMetrics()
        for index, header in enumerate(headers):
            longest = max((row[index] for row in texts[:_ROWS_MEASURED]), key=len, default="")
            content = min(round(metrics.horizontalAdvance(longest) * 1.08) + 16, _WIDEST)
            width = max(content, *(metrics.horizontalAdvance(line) + 18 for line in header.split("\n")))
            if not grow_only or width > self.columnWidth(index):
                self.setColumnWidth(index, width)

    def chosen_rows(self) -> list[int]:
        selection = self.selectionModel().selection()
        spans = (selection.at(index) for index in range(selection.count()))
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def choose_rows(self, rows: Collection[int]) -> None:
        if sorted(rows) == self.chosen_rows():
            return
        model, selection = self.model(), QItemSelection()
        for row in rows:
            selection.select(model.index(row, 0), model.index(row, model.columnCount() - 1))
        self._choosing = True
        flag = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(selection, flag.ClearAndSelect)
        if rows:
            first = model.index(min(rows), max(self.columnAt(0), 0))
            self.selectionModel().setCurrentIndex(first, flag.NoUpdate)
            self.scrollTo(first)
        self._choosing = False

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._choosing:
            self.rows_chosen.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_asked.emit()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste_asked.emit()
        elif event.matches(QKeySequence.StandardKey.Delete):
            self.delete_asked.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._can_begin_editing():
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _can_begin_editing(self) -> bool:
        editable = bool(self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable)
        return editable and self.state() != QAbstractItemView.State.EditingState

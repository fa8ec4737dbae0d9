"""What result tables and editable tables have in common: their look, copying, and the shared selection."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QHeaderView, QTableView

from reachbay.app.widgets.forms.cells import uses_decimal_comma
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


def _plain_look(view: QTableView) -> None:
    view.setWordWrap(False)
    view.verticalHeader().hide()
    view.verticalHeader().setMinimumSectionSize(1)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 6)
    view.horizontalHeader().setHighlightSections(False)
    view.horizontalHeader().setMinimumSectionSize(24)


class _Pinned(QTableView):
    """A second view of a grid's first columns, which lies over it while it is scrolled sideways."""

    def __init__(self, grid: QTableView) -> None:
        super().__init__(grid)
        self._grid = grid
        _plain_look(self)
        self.setModel(grid.model())
        self.setSelectionModel(grid.selectionModel())
        if not grid.model().index(0, 0).flags() & Qt.ItemFlag.ItemIsEditable:  # editors cannot be shared
            self.setItemDelegate(grid.itemDelegate())
        self.setSelectionBehavior(grid.selectionBehavior())
        self.setAlternatingRowColors(grid.alternatingRowColors())
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAutoScroll(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName("First columns")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().sectionClicked.connect(self._sort)
        self.doubleClicked.connect(self._edit)
        grid.verticalScrollBar().valueChanged.connect(self.verticalScrollBar().setValue)

    def cover(self, widths: Sequence[int]) -> None:
        grid, header = self._grid, self._grid.horizontalHeader()
        for index in range(header.count()):
            self.setColumnHidden(index, index >= len(widths))
        for index, width in enumerate(widths):
            self.setColumnWidth(index, width)
        self.horizontalHeader().setFixedHeight(header.height())
        self.setGeometry(header.x(), header.y(), sum(widths), header.height() + grid.viewport().height())
        self.show()
        self.updateGeometries()
        self.verticalScrollBar().setValue(grid.verticalScrollBar().value())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._grid.wheelEvent(event)

    def _sort(self, column: int) -> None:
        header = self._grid.horizontalHeader()
        if self._grid.isSortingEnabled():
            rising = Qt.SortOrder.AscendingOrder
            again = (header.sortIndicatorSection(), header.sortIndicatorOrder()) == (column, rising)
            header.setSortIndicator(column, Qt.SortOrder.DescendingOrder if again else rising)

    def _edit(self, index: QModelIndex) -> None:
        if index.flags() & Qt.ItemFlag.ItemIsEditable:
            self._grid.horizontalScrollBar().setValue(0)
            self._grid.edit(index)


class Grid(QTableView):
    """Its first ``naming_columns``, such as Id and Name, stay in sight while it scrolls."""

    copy_asked = Signal()
    paste_asked = Signal()
    delete_asked = Signal()
    rows_chosen = Signal()
    """The user, not the program, changed the selection."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._choosing = False
        self.naming_columns = 0
        self.pinned: _Pinned | None = None
        self.setAccessibleName(name)
        _plain_look(self)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.horizontalScrollBar().valueChanged.connect(self._pin)
        self.horizontalHeader().sectionResized.connect(self._pin)

    def _pinned_widths(self) -> list[int]:
        """They leave at least half the room to the other columns."""
        widths, room = [], self.viewport().width() // 2
        for index in range(self.naming_columns):
            if (width := min(self.columnWidth(index), room)) >= 24:
                widths.append(width)
                room -= width
        return widths

    def _pin(self) -> None:
        if self.horizontalScrollBar().value() and (widths := self._pinned_widths()):
            self.pinned = self.pinned or _Pinned(self)
            self.pinned.cover(widths)
        elif self.pinned is not None:
            self.pinned.hide()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._pin()

    def scrollTo(
        self,
        index: QModelIndex | QPersistentModelIndex,
        hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible,
    ) -> None:
        """Not to a place under the pinned columns."""
        bar = self.horizontalScrollBar()
        before = bar.value()
        super().scrollTo(index, hint)
        if index.column() >= self.naming_columns:
            covered = sum(self._pinned_widths()) - self.columnViewportPosition(index.column())
            bar.setValue(bar.value() - max(covered, 0))
        elif self._choosing or not index.flags() & Qt.ItemFlag.ItemIsEditable:
            bar.setValue(before)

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
            first = model.index(min(rows), 0)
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
        elif event.matches(QKeySequence.StandardKey.Delete) or event.key() == Qt.Key.Key_Backspace:
            self.delete_asked.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._can_begin_editing():
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _can_begin_editing(self) -> bool:
        editable = bool(self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable)
        return editable and self.state() != QAbstractItemView.State.EditingState

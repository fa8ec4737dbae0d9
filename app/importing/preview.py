"""The preview of a table, with each column's meaning, its unit and where that came from above it."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal, SignalInstance
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHeaderView, QWidget

from reachbay.app.importing.sheet_model import SheetModel
from reachbay.app.widgets.tables.grid import Grid
from reachbay.app.widgets.text import Choice, Line, tooltip
from reachbay.core.files.importing.formats.sheet import column_letter
from reachbay.core.files.importing.table.mapping import LEAVE_OUT, UNITS
from reachbay.core.files.importing.table.reader import Attempt, Choices
from reachbay.core.files.importing.table.rows import ASSUMED, Rows, UnitInUse

_ROWS_MEASURED = 50


class Pickers(NamedTuple):
    meaning: Choice
    unit: Choice
    origin: Line


class _Head(QHeaderView):
    """A header that holds the pickers under each column's letter."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.columns: list[Pickers] = []
        self._picker_height = Choice("").sizeHint().height()
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.sectionResized.connect(self.arrange)

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 2 * self._picker_height + 12)

    def arrange(self) -> None:
        line = self.fontMetrics().height()
        for index, pickers in enumerate(self.columns):
            left, width = self.sectionViewportPosition(index) + 2, self.sectionSize(index) - 5
            for level, picker in enumerate(pickers):
                height = line if picker is pickers.origin else self._picker_height
                picker.setGeometry(left, line + 6 + level * (self._picker_height + 2), width, height)


class Preview(Grid):
    meaning_chosen = Signal(int, str)
    unit_chosen = Signal(int, str)

    def __init__(self, tried: Attempt[object]) -> None:
        super().__init__("Preview of the table")
        self.sheet, self._head = SheetModel(self, tried), _Head(self)
        self.setHorizontalHeader(self._head)
        self.setModel(self.sheet)
        self.verticalHeader().show()
        self.horizontalScrollBar().valueChanged.connect(self._head.arrange)

    def pickers(self, column: int) -> Pickers:
        return self._head.columns[column]

    def show_attempt(self, tried: Attempt[object], choices: Choices) -> None:
        sheet, current = self.sheet, (self.currentIndex().row(), self.currentIndex().column())
        bars = [(bar, bar.value()) for bar in (self.horizontalScrollBar(), self.verticalScrollBar())]
        sheet.load(tried, choices)
        while len(self._head.columns) < sheet.width:
            self._add_pickers(len(self._head.columns))
        for index, pickers in enumerate(self._head.columns):
            self._offer(tried.rows, index, pickers)
        beside = tried.rows.places.get("name", -1) + 1  # what the file lacks is shown next to the names
        for index in range(sheet.columnCount()):
            self._fit(index, max(tried.header.first, 0))
            self._head.moveSection(self._head.visualIndex(index), index)
        for index in range(sheet.width, sheet.columnCount()):
            self._head.moveSection(index, beside + index - sheet.width)
        self.clearSpans()
        for row in range(
            max(tried.header.first, 0) if sheet.columnCount() > 1 else 0
        ):  # titles need the room
            if sheet.is_title(row):
                self.setSpan(row, 0, 1, sheet.columnCount())
        self.setCurrentIndex(sheet.index(*current))
        self.updateGeometries()
        for bar, scrolled in bars:
            bar.setValue(scrolled)
        self._head.arrange()

    def go_to(self, line: int, column: int) -> None:
        lines = self.sheet.rows.sheet.lines
        self.setCurrentIndex(self.sheet.index(lines.index(line) if line in lines else 0, max(column, 0)))

    def chosen_lines(self) -> set[int]:
        return {self.sheet.rows.sheet.lines[row] for row in self.chosen_rows()}

    def _add_pickers(self, index: int) -> None:
        letter = column_letter(index)
        pickers = Pickers(Choice(f"What column {letter} holds"), Choice(f"Unit of column {letter}"), Line())
        for picker, chosen in ((pickers.meaning, self.meaning_chosen), (pickers.unit, self.unit_chosen)):
            picker.setPlaceholderText("unit?")
            picker.setMinimumWidth(1)
            picker.activated.connect(partial(_announce, chosen, index, picker))
            picker.installEventFilter(self)
        for widget in pickers:
            widget.setParent(self._head.viewport())
        pickers.origin.setAlignment(Qt.AlignmentFlag.AlignCenter)
        pickers.origin.setForegroundRole(QPalette.ColorRole.WindowText)
        self._head.columns.append(pickers)

    def _offer(self, rows: Rows, index: int, pickers: Pickers) -> None:
        key = self.sheet.keys.get(index, UNITS if index in rows.unit_columns else LEAVE_OUT)
        labels = {name: column.label for name, column in rows.columns.items() if "#" not in name}
        pickers.meaning.offer({LEAVE_OUT: "(leave out)"} | labels | {UNITS: "Units"})
        pickers.meaning.choose(key.partition("#")[0])
        column, used = rows.columns.get(key), rows.units.get(key, UnitInUse("", ""))
        pickers.meaning.setToolTip(
            tooltip(column.help or column.label if column else "Choose what it holds.")
        )
        pickers.meaning.setVisible(index < self.sheet.width)
        for widget in (pickers.unit, pickers.origin):
            widget.setVisible(index < self.sheet.width and any(used.options))
        if column is not None and any(used.options):
            pickers.unit.offer({name: name for name in (*used.options, used.unit) if name})
            pickers.unit.choose(used.unit if used.origin else None)
            pickers.unit.setToolTip(
                tooltip(f"The unit in the file. It is stored in {' or '.join(column.all_measures)}.")
            )
            is_told = used.origin and not used.origin.endswith(ASSUMED)
            pickers.origin.setText(f"from {used.origin}" if is_told else used.origin or "in doubt")
            pickers.origin.set_tone("muted" if is_told else "note" if used.origin else "bad")

    def _fit(self, index: int, first_row: int) -> None:
        rows = range(first_row, min(self.sheet.rowCount(), first_row + _ROWS_MEASURED))
        read = (
            row for row in rows if row == first_row or self.sheet.rows.sheet.lines[row] in self.sheet.imported
        )
        longest = max(
            (self.sheet.text(row, index) for row in (read if self.sheet.imported else rows)),
            key=len,
            default="",
        )
        width = self.fontMetrics().horizontalAdvance
        widths = [min(round(width(longest) * 1.15) + 14, 240)]
        if index < self.sheet.width:
            meaning, unit, origin = self.pickers(index)
            widths += [
                width(picker.currentText()) + 38 for picker in (meaning, unit) if not picker.isHidden()
            ]
            widths += [min(width(origin.text()) + 10, 160)] * (not origin.isHidden())
        else:
            widths.append(width(self.sheet.headerData(index, Qt.Orientation.Horizontal)) + 16)
        self.setColumnWidth(index, max(widths))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A drop-down that the Tab key reaches scrolls into view."""
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, Choice):
            beyond = max(watched.geometry().right() + 4 - self.viewport().width(), 0)
            bar = self.horizontalScrollBar()
            bar.setValue(bar.value() + min(watched.x() - 2, beyond))
        return super().eventFilter(watched, event)


def _announce(chosen: SignalInstance, index: int, picker: Choice, _position: int) -> None:
    chosen.emit(index, picker.value)

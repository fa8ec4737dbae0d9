"""The sheet as the file holds it, with each column's meaning and unit above it and its faults marked."""

from collections import defaultdict
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QObject, QSize, Qt, Signal, SignalInstance
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QHeaderView, QWidget

from reachbay.app.theme import colors, tint
from reachbay.app.widgets.grid import Grid
from reachbay.app.widgets.table_view import Index
from reachbay.app.widgets.text import Choice, tooltip
from reachbay.core.files.importing.cells import units
from reachbay.core.files.importing.formats.sheet import column_letter
from reachbay.core.files.importing.table.mapping import LEAVE_OUT
from reachbay.core.files.importing.table.reader import Attempt
from reachbay.core.files.importing.table.rows import Rows
from reachbay.core.model.numbers import format_number

_Role = Qt.ItemDataRole
_MOST_COLUMNS = 150
_ROWS_MEASURED = 200


class _Model(QAbstractTableModel):
    def __init__(self, parent: QWidget, tried: Attempt[object]) -> None:
        super().__init__(parent)
        self.load(tried)

    def load(self, tried: Attempt[object]) -> None:
        rows = self.rows = tried.rows
        self._header = range(tried.header.first, tried.header.last + 1)
        self._width = min(max(map(len, rows.sheet.rows), default=0), _MOST_COLUMNS)
        self._values = {row.number: row.values for row in rows}
        self.keys = {index: key for key, index in rows.places.items()}
        for index, key in list(self.keys.items()):
            if rows.columns[key].spreads:
                self.keys = dict.fromkeys(range(index, self._width), key) | self.keys
        self._faults: dict[tuple[str | int, ...], list[str]] = defaultdict(list)
        for fault in rows.faults:
            self._faults[fault.path].append(fault.cause)

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows.sheet.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return self._width

    def text(self, row: int, column: int) -> str:
        """A number in another unit is followed by what it becomes."""
        rows, key = self.rows, self.keys.get(column, "")
        text = " ".join(str(rows.sheet.cell(row, column))[:200].split())
        value = self._values.get(rows.sheet.lines[row], {}).get(key)
        if isinstance(value, float) and units.factor(rows.units[key], rows.columns[key].unit) != 1:
            return f"{text} → {format_number(value)}"
        return text

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        line, in_header = self.rows.sheet.lines[row], row in self._header
        if role == _Role.DisplayRole:
            return self.text(row, column)
        if role == _Role.FontRole and in_header:
            font = QFont()
            font.setBold(True)
            return font
        if role == _Role.ForegroundRole:
            is_read = column in self.keys and (in_header or line in self._values or not self._values)
            return QColor(colors().text) if is_read else tint(colors().muted, 0.7)
        if role in (_Role.BackgroundRole, _Role.ToolTipRole):
            places = ((-1, column),) if in_header else ((line, column), (line, -1))
            causes = [cause for place in places for cause in self._faults.get(place, ())]
            if role == _Role.ToolTipRole:
                return tooltip(*causes)
            return tint(colors().bad, 0.25) if causes else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        return (
            self.rows.sheet.lines[section]
            if orientation == Qt.Orientation.Vertical
            else column_letter(section)
        )


class _Pickers(QHeaderView):
    """A header that holds two drop-downs under each column's letter."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.pairs: list[tuple[Choice, Choice]] = []
        self._picker_height = Choice("").sizeHint().height()
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.sectionResized.connect(self.arrange)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 2 * self._picker_height + 12)

    def arrange(self) -> None:
        for index, pair in enumerate(self.pairs):
            left, width = self.sectionViewportPosition(index) + 2, self.sectionSize(index) - 5
            for level, picker in enumerate(pair):
                top = self.fontMetrics().height() + 6 + level * (self._picker_height + 2)
                picker.setGeometry(left, top, width, self._picker_height)


class Preview(Grid):
    meaning_chosen = Signal(int, str)
    unit_chosen = Signal(int, str)

    def __init__(self, tried: Attempt[object]) -> None:
        super().__init__("Preview of the table")
        self._model, self._pickers = _Model(self, tried), _Pickers(self)
        self.setHorizontalHeader(self._pickers)
        self.setModel(self._model)
        self.verticalHeader().show()
        self.horizontalScrollBar().valueChanged.connect(self._pickers.arrange)

    def pickers(self, column: int) -> tuple[Choice, Choice]:
        """The drop-downs for a column's meaning and for its unit."""
        return self._pickers.pairs[column]

    def show_attempt(self, tried: Attempt[object]) -> None:
        model, scrolled = self._model, self.horizontalScrollBar().value()
        model.beginResetModel()
        model.load(tried)
        model.endResetModel()
        while len(self._pickers.pairs) < model.columnCount():
            self._add_pickers(len(self._pickers.pairs))
        for index, (meaning, unit) in enumerate(self._pickers.pairs):
            meaning.setVisible(index < model.columnCount())
            self._offer(tried.rows, model.keys.get(index, LEAVE_OUT), meaning, unit)
            if index < model.columnCount():
                self._fit(index, max(tried.header.first, 0))
        self.updateGeometries()
        self.horizontalScrollBar().setValue(scrolled)
        self._pickers.arrange()

    def go_to(self, line: int, column: int) -> None:
        lines = self._model.rows.sheet.lines
        self.setCurrentIndex(self._model.index(lines.index(line) if line in lines else 0, max(column, 0)))

    def _add_pickers(self, index: int) -> None:
        letter = column_letter(index)
        pair = Choice(f"What column {letter} holds"), Choice(f"Unit of column {letter}")
        for picker, chosen in zip(pair, (self.meaning_chosen, self.unit_chosen), strict=True):
            picker.setParent(self._pickers.viewport())
            picker.setPlaceholderText("unit?")
            picker.activated.connect(partial(_announce, chosen, index, picker))
            picker.installEventFilter(self)
        self._pickers.pairs.append(pair)

    def _offer(self, rows: Rows, key: str, meaning: Choice, unit: Choice) -> None:
        meaning.offer({LEAVE_OUT: "(leave out)"} | {each.key: each.label for each in rows.columns.values()})
        meaning.choose(key)
        column = rows.columns.get(key)
        meaning.setToolTip(
            tooltip(column.help or column.label if column else "Choose what this column holds.")
        )
        unit.setVisible(column is not None and column.is_numeric and bool(column.unit))
        if column is not None:
            used = rows.units.get(key, column.unit)
            unit.offer({name: name for name in (*units.offered(column.unit), used)})
            unit.choose(None if key in rows.doubtful_units else used)
            unit.setToolTip(tooltip(f"The unit in the file. Reachbay works in {column.unit}."))

    def _fit(self, index: int, first_row: int) -> None:
        rows = range(first_row, min(self._model.rowCount(), first_row + _ROWS_MEASURED))
        longest = max((self._model.text(row, index) for row in rows), key=len, default="")
        width = self.fontMetrics().horizontalAdvance
        picked = (width(picker.currentText()) + 40 for picker in self.pickers(index) if not picker.isHidden())
        self.setColumnWidth(index, max(min(round(width(longest) * 1.15) + 14, 240), *picked))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A drop-down that the Tab key reaches scrolls into view."""
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, Choice):
            beyond = max(watched.geometry().right() + 4 - self.viewport().width(), 0)
            bar = self.horizontalScrollBar()
            bar.setValue(bar.value() + min(watched.x() - 2, beyond))
        return super().eventFilter(watched, event)


def _announce(chosen: SignalInstance, index: int, picker: Choice, _position: int) -> None:
    chosen.emit(index, picker.value)

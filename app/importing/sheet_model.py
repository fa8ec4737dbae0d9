"""The sheet as the file holds it, what each value becomes, and a column for each field that it lacks."""

import math
from collections import defaultdict
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont

from reachbay.app.theme import colors, tint
from reachbay.app.widgets.tables.table_view import Index
from reachbay.app.widgets.text import tooltip
from reachbay.core.files.importing.cells.numerals import numeral
from reachbay.core.files.importing.formats.sheet import column_letter
from reachbay.core.files.importing.table.reader import Attempt, Choices

_Role = Qt.ItemDataRole
_ANSWERED = frozenset(
    (
        _Role.DisplayRole,
        _Role.EditRole,
        _Role.FontRole,
        _Role.ForegroundRole,
        _Role.BackgroundRole,
        _Role.ToolTipRole,
    )
)
_MOST_COLUMNS = 150


class SheetModel(QAbstractTableModel):
    """``keys`` says what each column holds. Those from ``width`` on are not in the file."""

    edited = Signal(int, str, str)
    """A row's number, a key, and the text for that cell."""

    def __init__(self, parent: QObject, tried: Attempt[object]) -> None:
        super().__init__(parent)
        self.load(tried, Choices())

    def load(self, tried: Attempt[object], choices: Choices) -> None:
        self.beginResetModel()
        rows = self.rows = tried.rows
        self._choices, self._header = choices, range(tried.header.first, tried.header.last + 1)
        self.width = min(max(map(len, rows.sheet.rows), default=0), _MOST_COLUMNS)
        self.imported = {row.number for row in rows}
        self.keys = {index: key for key, index in rows.places.items() if index < self.width}
        for index, key in list(self.keys.items()):
            if rows.columns[key].spreads:
                self.keys = dict.fromkeys(range(index, self.width), key) | self.keys
        absent = {key for _, key in (*rows.supplied, *rows.lacking, *choices.edits)} - rows.provided
        self._added = [key for key in rows.columns if key in absent]
        self.keys |= dict(enumerate(self._added, self.width))
        self._faults: dict[tuple[str | int, ...], list[str]] = defaultdict(list)
        for fault in rows.faults:
            self._faults[fault.path].append(fault.cause)
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows.sheet.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return self.width + len(self._added)

    def _place(self, row: int, column: int) -> tuple[int, str]:
        return self.rows.sheet.lines[row], self.keys.get(column, "")

    def _written(self, row: int, column: int) -> str:
        place = self._place(row, column)
        in_file = (
            self.rows.sheet.cell(row, column) if column < self.width else self.rows.stored.get(place, "")
        )
        return self._choices.edits.get(place, str(in_file))

    def text(self, row: int, column: int) -> str:
        """A value that is stored as something else is followed by that."""
        if column >= self.width and row == self._header.start:
            return self.rows.columns[self.keys[column]].label
        if column == 0 and self.is_title(row):
            return ", ".join(str(cell)[:200] for cell in self.rows.sheet.rows[row] if cell)
        place = self._place(row, column)
        text = " ".join(self._written(row, column)[:200].split())
        stored = self.rows.stored.get(place, text)
        if stored.casefold() == text.casefold().replace("_", " ") or _is_same_number(text, stored):
            return text
        unit = self.rows.columns[place[1]].unit if stored[-1:].isdigit() else ""
        return f"{text} → {stored} {unit}".strip()

    def is_title(self, row: int) -> bool:
        """Whether a row above the header is one text from the first column on, though commas may split it."""
        cells = self.rows.sheet.rows[row]
        count = sum(map(bool, cells))
        return row < self._header.start and 0 < 2 * count <= self.width and all(cells[:count])

    def flags(self, index: Index) -> Qt.ItemFlag:
        line, key = self._place(index.row(), index.column())
        editable = (
            key and line in self.imported and self.rows.places.get(key, index.column()) == index.column()
        )
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag.NoItemFlags)

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if str(value).strip() != self._written(index.row(), index.column()):
            self.edited.emit(*self._place(index.row(), index.column()), str(value).strip())
        return True

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in _ANSWERED:
            return None
        row, column = index.row(), index.column()
        place, in_header = self._place(row, column), row in self._header
        line, not_from_file = place[0], place in self._choices.edits or place in self.rows.supplied
        if role == _Role.DisplayRole:
            return self.text(row, column)
        if role == _Role.EditRole:
            return self._written(row, column)
        if role == _Role.FontRole:
            if not (in_header or not_from_file or line in self._choices.skipped):
                return None
            font = QFont()
            font.setBold(in_header)
            font.setItalic(not_from_file)
            font.setStrikeOut(line in self._choices.skipped)
            return font
        if role == _Role.ForegroundRole:
            is_used = column in self.keys or column in self.rows.unit_columns
            if is_used and (in_header or line in self.imported or not self.imported):
                return QColor(colors().accent if not_from_file else colors().text)
            return tint(colors().muted, 0.7)
        if role in (_Role.BackgroundRole, _Role.ToolTipRole):
            places = ((-1, column),) if in_header else ((line, column), (line, -1))
            causes = [cause for where in places for cause in self._faults.get(where, ())]
            if column >= self.width:
                causes = ["needs a value"] * (place in self.rows.lacking)
            if role == _Role.ToolTipRole:
                return tooltip(*causes) or tooltip(self.text(row, column))
            return tint(colors().bad, 0.25) if causes else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self.rows.sheet.lines[section]
        return column_letter(section) if section < self.width else "not in the file"


def _is_same_number(text: str, stored: str) -> bool:
    written, read = numeral(text), numeral(stored)
    if written is None or read is None or written.mark == ",":
        return False
    return written.unit == read.unit and math.isclose(written.value("."), read.value("."), rel_tol=1e-6)

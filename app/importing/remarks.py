"""What stands in the way of an import, what it will remove, and what was assumed."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from reachbay.app.theme import colors
from reachbay.app.widgets.text import Tone
from reachbay.core.errors import Fault
from reachbay.core.files.importing.table.existing import counted
from reachbay.core.files.importing.table.reader import Attempt

_FAULTS_LISTED = 200
_RECALLED = "The columns are read as you chose the last time for a file with these headers."


def verdict(tried: Attempt[object]) -> tuple[str, Tone]:
    """The import in one sentence. It is green only if nothing is lost."""
    rows = tried.rows
    if rows.faults:
        asked = any(question.answer is None for question in rows.questions.values())
        in_cells = any(fault.path and fault.path[0] != -1 for fault in rows.faults)
        ways = ["answer the questions in red"] * asked + ["change or skip what is marked"] * in_cells
        advice = ", or ".join(ways) or "choose above what each column holds"
        return f"{counted(len(rows.faults), 'faults')}: {advice}.", "bad"
    outcome = rows.outcome or f"Ready to import {counted(len(rows), 'rows')}."
    if rows.removed:
        return f"{outcome} Removes {', '.join(what.partition(' (')[0] for what in rows.removed)}.", "note"
    return outcome + " Nothing is removed." * bool(rows.outcome), "good"


class RemarkList(QListWidget):
    fault_chosen = Signal(int, int)
    """The row's number and the sheet's column."""

    def __init__(self) -> None:
        super().__init__()
        self._faults: list[Fault] = []
        self.setAccessibleName("Faults and notes")
        self.setWordWrap(True)
        self.setMinimumHeight(6 * self.fontMetrics().height())
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(self._point)

    def show_attempt(self, tried: Attempt[object], recalled: bool) -> None:
        rows, theme = tried.rows, colors()
        self._faults = []
        self.clear()
        self._faults = rows.faults[:_FAULTS_LISTED]
        lines = [(str(fault), theme.bad) for fault in self._faults]
        lines += [(note, theme.note) for note in tried.notes[len(rows.notes) :]]
        lines += [(note, theme.text) for note in [_RECALLED] * recalled + rows.notes]
        for text, color in lines or [("Every row and column was read as it stands.", theme.muted)]:
            QListWidgetItem(text[:1].upper() + text[1:], self).setForeground(QColor(color))

    def _point(self, index: int) -> None:
        if 0 <= index < len(self._faults) and self._faults[index].path:
            self.fault_chosen.emit(*self._faults[index].path)

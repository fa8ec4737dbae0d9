"""The list of what is wrong with the layout. Choosing a problem selects what it is about."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from reachbay.app.document import Document
from reachbay.app.theme import colors
from reachbay.app.widgets.layout import column, tabs_round
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import named, placeholder


class ProblemList(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.list = named(QListWidget(), "Problems")
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.currentRowChanged.connect(self._select)
        self.list.clicked.connect(lambda index: self._select(index.row()))
        self._empty = placeholder(
            "No problems: nothing overlaps, everything is inside, and every rule is kept."
        )
        column(self.list, self._empty, on=self)
        document.changed.connect(self.count_in_tabs)
        document.checked.connect(self.count_in_tabs)
        document.checked.connect(self.invalidate)

    def count_in_tabs(self) -> None:
        """Each tab that leads here says how many there are."""
        count = len(self.document.problems)
        for tabs, page in tabs_round(self):
            old = tabs.tabText(tabs.indexOf(page))
            if (title := old.partition(" (")[0] + f" ({count})" * bool(count)) != old:
                tabs.setTabText(tabs.indexOf(page), title)

    def refresh(self) -> None:
        problems = self.document.problems
        self.list.blockSignals(True)
        self.list.clear()
        for problem in problems:
            item = QListWidgetItem(
                f"{'Error' if problem.blocking else 'Warning'}: {problem.message}", self.list
            )
            item.setForeground(QColor(colors().bad if problem.blocking else colors().note))
        self.list.blockSignals(False)
        self.list.setVisible(bool(problems))
        self._empty.setVisible(not problems)

    def _select(self, row: int) -> None:
        if 0 <= row < len(self.document.problems):
            problem = self.document.problems[row]
            if problem.opening is not None:
                self.document.select("opening", [problem.opening])
            else:
                self.document.select("component", problem.components)

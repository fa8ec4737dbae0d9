"""The list of what is wrong with the layout. Choosing a problem selects what it is about."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from reachbay.app.document import Document
from reachbay.app.theme import colors
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import named, placeholder


class ProblemList(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.list = named(QListWidget(), "Problems")
        self.list.currentRowChanged.connect(self._select)
        self.list.clicked.connect(lambda index: self._select(index.row()))
        self._empty = placeholder(
            "No problems: nothing overlaps, everything is inside, and every rule is kept."
        )
        column(self.list, self._empty, on=self)

    def refresh(self) -> None:
        problems = self.document.findings.problems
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
        if 0 <= row < len(self.document.findings.problems):
            problem = self.document.findings.problems[row]
            if problem.opening is not None:
                self.document.select("opening", [problem.opening])
            else:
                self.document.select("component", problem.components)

"""A result table that follows every edit."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from reachbay.app.document import Document
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.core.access.assessment import Assessment
from reachbay.core.results.table import Table


def why_no_scores(document: Document) -> str:
    if document.project.components:
        remedy = "" if document.project.space.openings else " Use Edit > Add opening."
        return document.appraisal.why_unscored + remedy
    return (
        "Scores appear here once the bay has a component. Click Add component, "
        "or drop a CAD file or a parts table on the window."
    )


class ScoreTable(Panel):
    def __init__(self, document: Document, make: Callable[[Assessment], Table], *tools: QWidget) -> None:
        super().__init__(document)
        self._make, self._tools = make, tools
        self.view = TableView(document, *tools)
        column(self.view, on=self)

    def refresh(self) -> None:
        for tool in self._tools:
            tool.setEnabled(bool(self.document.project.components))
        if (assessment := self.document.assessment) is None:
            self.view.show_nothing(why_no_scores(self.document))
        else:
            self.view.show_table(self._make(assessment))

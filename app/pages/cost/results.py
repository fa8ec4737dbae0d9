"""The estimate's tables and charts, which follow every edit."""

from collections.abc import Callable

from reachbay.app.pages.cost.study import Study
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.chart_view import ChartView
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.table_view import TableView
from reachbay.app.widgets.text import button
from reachbay.core.cost.charts import cost_charts
from reachbay.core.cost.estimate import CostEstimate
from reachbay.core.cost.tables import TITLE, cost_sections
from reachbay.core.files.table_export import TABLE_FORMATS, export_workbook
from reachbay.core.results.table import Table

_ALL_ONE = "Every factor is 1. Those that differ are listed here with their notes."


class CostTable(Panel):
    def __init__(self, study: Study, make: Callable[[CostEstimate], Table]) -> None:
        super().__init__(study.document)
        self._study, self._make = study, make
        self.workbook_button = button(
            "Export all…", self._export_all, "Save every cost table in one workbook."
        )
        self.view = TableView(None, self.workbook_button)
        self.view.rows_chosen.connect(self._choose_chapter)
        column(self.view, on=self)

    def refresh(self) -> None:
        estimate = self._study.estimate
        self.workbook_button.setEnabled(not isinstance(estimate, str))
        if isinstance(estimate, str):
            self.view.show_nothing(estimate)
        elif (table := self._make(estimate)).rows:
            self.view.show_table(table)
        else:
            self.view.show_nothing(_ALL_ONE)

    def _choose_chapter(self, rows: list[int]) -> None:
        if rows and self.view.table is not None and self.view.table.keys:
            self._study.choose(rows[0])

    def _export_all(self) -> None:
        tables = [table for section in cost_sections(self.document.project) for table in section.tables()]
        dialogs.export(
            self, TITLE, {".xlsx": TABLE_FORMATS[".xlsx"]}, lambda path: export_workbook(tables, path)
        )


class CostCharts(Panel):
    def __init__(self, study: Study) -> None:
        super().__init__(study.document)
        self._study = study
        self.view = ChartView()
        column(self.view, on=self)

    def refresh(self) -> None:
        estimate = self._study.estimate
        if isinstance(estimate, str):
            self.view.show_nothing(estimate)
        else:
            self.view.show_charts(*cost_charts(estimate))

"""The estimate's tables and charts, which follow every edit."""

from collections.abc import Callable

from reachbay.app.pages.cost.case import CostCase
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.core.cost.estimate import CostEstimate
from reachbay.core.present.cost.charts import cost_charts
from reachbay.core.results.table import Table

_ALL_ONE = "Every factor is 1. Those that differ are listed here with their notes."


class CostTable(Panel):
    def __init__(self, case: CostCase, make: Callable[[CostEstimate], Table]) -> None:
        super().__init__(case.document)
        self._case, self._make = case, make
        self.view = TableView()
        self.view.rows_chosen.connect(self._choose_chapter)
        column(self.view, on=self)

    def refresh(self) -> None:
        estimate = self._case.estimate
        if isinstance(estimate, str):
            self.view.show_nothing(estimate)
        elif (table := self._make(estimate)).rows:
            self.view.show_table(table)
        else:
            self.view.show_nothing(_ALL_ONE)

    def _choose_chapter(self, rows: list[int]) -> None:
        if rows and self.view.table is not None and self.view.table.keys:
            self._case.choose(rows[0])


class CostCharts(Panel):
    def __init__(self, case: CostCase) -> None:
        super().__init__(case.document)
        self._case = case
        self.view = ChartView()
        column(self.view, on=self)

    def refresh(self) -> None:
        estimate = self._case.estimate
        if isinstance(estimate, str):
            self.view.show_nothing(estimate)
        else:
            self.view.show_charts(*cost_charts(estimate))

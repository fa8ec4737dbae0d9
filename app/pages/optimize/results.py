"""The tabs that follow a run: its best score against time, and what it changed."""

from collections.abc import Callable
from time import monotonic

from reachbay.app.document import Document
from reachbay.app.widgets.chart_view import ChartView
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.table_view import TableView
from reachbay.core.model.project import Project
from reachbay.core.optimize.solve import Optimization
from reachbay.core.present.optimize.result import history_chart, result_history
from reachbay.core.results.table import Table
from reachbay.core.running import Progress

_REDRAW_SECONDS = 0.4


class ProgressChart(Panel):
    def __init__(self, document: Document, bar: RunBar[Optimization]) -> None:
        super().__init__(document)
        self._bar = bar
        self._history: list[tuple[float, float]] = []
        self._began: float | None = None
        self.chart = ChartView()
        column(self.chart, on=self)
        bar.changed.connect(self._follow_run)
        bar.progressed.connect(self._extend)

    def refresh(self) -> None:
        bar = self._bar
        if bar.result is not None:
            self.chart.show_charts(result_history(bar.result))
        elif bar.basis is not None and self._history:
            self.chart.show_charts(history_chart(bar.basis.settings.method, self._history))
        else:
            self.chart.show_nothing(
                "Starting…" if bar.running else "Click Optimize to see the best score rise here."
            )

    def _follow_run(self) -> None:
        if not self._bar.running:
            self._history, self._began = [], None
        self.invalidate()

    def _extend(self, reports: list[Progress]) -> None:
        """Drawing takes time from the solver, so the curve grows a few times a second."""
        for best in (report.best for report in reports if report.best is not None):
            self._began = self._began or monotonic()
            now = monotonic() - self._began
            if len(self._history) < 2 or now - self._history[-1][0] >= max(_REDRAW_SECONDS, now / 100):
                self._history = [*self._history, (now, best)]
                self.invalidate()


class ChangeTable(Panel):
    def __init__(
        self, document: Document, bar: RunBar[Optimization], compare: Callable[[Project, Project], Table]
    ) -> None:
        super().__init__(document)
        self._bar, self._compare = bar, compare
        self._shown: Optimization | None = None
        self.view = TableView(document)
        column(self.view, on=self)
        bar.changed.connect(self.invalidate)

    def refresh(self) -> None:
        result = self._bar.result
        if result is None:
            waiting = "The changes appear here when the run ends."
            self.view.show_nothing(waiting if self._bar.running else "Click Optimize to see what it changes.")
        elif result is not self._shown:
            self.view.show_table(self._compare(result.start, result.project))
        self._shown = result

"""The tabs that follow a run: the three goals on one chart, and what the chosen layout changes."""

from time import monotonic

from reachbay.app.pages.optimize.controls import Controls
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.core.optimize.solve import Optimization
from reachbay.core.present.access.comparison import changes_by_component, comparison_charts
from reachbay.core.present.optimize.result import Results, goals_chart, history_chart
from reachbay.core.running import Progress

_REDRAW_SECONDS = 0.4


class GoalsChart(Panel):
    """While the run lasts, it draws the best score so far."""

    def __init__(self, controls: Controls) -> None:
        super().__init__(controls.document)
        self._controls, self._bar = controls, controls.bar
        self._history: list[tuple[float, float]] = []
        self._began: float | None = None
        self._drawn: tuple[Results | None, int] = (None, 0)
        self.chart = ChartView()
        column(self.chart, on=self)
        controls.changed.connect(self._follow_run)
        self._bar.progressed.connect(self._extend)
        self.chart.row_chosen.connect(self._choose)

    def refresh(self) -> None:
        bar, (drawn, marked) = self._bar, self._drawn
        if (results := bar.result) is not None:
            row = list(results).index(self._controls.goal.value)
            self._drawn = results, row
            if results is not drawn:
                self.chart.show_charts(goals_chart(results))
            if results is not drawn or row != marked:
                self.chart.choose_row(row)
        elif bar.basis is not None and self._history:
            self.chart.show_charts(history_chart(bar.basis, self._history))
        else:
            self.chart.show_nothing(
                "Starting…" if bar.running else "Click Optimize to weigh score against repair time."
            )

    def _choose(self, row: int) -> None:
        goals = list(self._bar.result or ())
        self._drawn = self._drawn[0], row
        if row >= len(goals):  # the start, which is no choice
            self.invalidate()
        elif goals[row] != self._controls.goal.value:
            self._controls.choose(goals[row])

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
                self._history = [
                    *self._history,
                    (now, max([best, *(score for _, score in self._history[-1:])])),
                ]
                self.invalidate()


class Changes(Panel):
    """The chosen layout against the start: as bars in a ChartView, or with each move in a TableView."""

    def __init__(self, controls: Controls, view: ChartView | TableView) -> None:
        super().__init__(controls.document)
        self._controls, self.view = controls, view
        self._shown: Optimization | None = None
        column(self.view, on=self)
        controls.changed.connect(self.invalidate)

    def refresh(self) -> None:
        result = self._controls.chosen
        if result is None:
            waiting = "The changes appear here when the run ends."
            self.view.show_nothing(
                waiting if self._controls.bar.running else "Click Optimize to see what it changes."
            )
        elif result is not self._shown and isinstance(self.view, ChartView):
            self.view.show_charts(*comparison_charts(result.start, result.project))
        elif result is not self._shown and isinstance(self.view, TableView):
            self.view.show_table(changes_by_component(result.start, result.project))
        self._shown = result

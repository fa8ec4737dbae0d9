"""A stretch of a plan: due dates packed into maintenance events."""

from PySide6.QtWidgets import QSpinBox, QWidget

from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.tables.table_view import export_dialog
from reachbay.app.widgets.text import Choice, Label, button
from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.present.lifecycle.plans import plan_table, timeline_chart


class TimelineView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._timeline: Timeline | None = None
        self.chart = ChartView()
        self.first_day = QSpinBox(minimum=1)
        self.first_day.setKeyboardTracking(False)
        self.first_day.setAccessibleName("From day")
        self.span = Choice("Span", {28: "4 weeks", 56: "8 weeks", 182: "6 months", 365: "1 year"})
        self.span.choose(56)
        self.first_day.valueChanged.connect(self._draw)
        self.span.activated.connect(self._draw)
        self._tools = QWidget()
        row(
            Label("From day"),
            self.first_day,
            self.span,
            button("Earlier", lambda: self._turn(-1)),
            button("Later", lambda: self._turn(1)),
            None,
            button("Export the whole plan…", self._export, "Every task of the plan, as a table."),
            on=self._tools,
        )
        column((self.chart, 1), self._tools, on=self)

    def show_timeline(self, timeline: Timeline | None, why_not: str) -> None:
        is_new = timeline is not self._timeline
        self._timeline = timeline if timeline and timeline.entries else None
        self._tools.setEnabled(self._timeline is not None)
        if self._timeline is None:
            self.chart.show_nothing("No task or predicted failure was planned." if timeline else why_not)
        elif is_new:
            self.first_day.setMaximum(self._timeline.days)
            self.first_day.setValue(self._timeline.all_in_service)
            self._draw()

    def _turn(self, pages: int) -> None:
        self.first_day.setValue(self.first_day.value() + pages * self.span.value)

    def _draw(self) -> None:
        if self._timeline is not None:
            self.chart.show_charts(timeline_chart(self._timeline, self.first_day.value(), self.span.value))

    def _export(self) -> None:
        if self._timeline is not None:
            export_dialog(self, plan_table(self._timeline))

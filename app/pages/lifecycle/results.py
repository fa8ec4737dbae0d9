"""The tabs of results."""

from PySide6.QtWidgets import QWidget

from reachbay.app.pages.lifecycle.runs import Runs
from reachbay.app.pages.lifecycle.study import StudyView
from reachbay.app.pages.lifecycle.timeline import TimelineView
from reachbay.app.pages.lifecycle.worth import LayoutsView
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.forms.binding import at
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import MARGIN, Tabs, row, stacked
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.core.model.lifecycle.programme import Fleet
from reachbay.core.present.lifecycle.tables import cash_charts, cost_charts, driver_charts, summary_table


class ResultTabs(Tabs):
    def __init__(self, runs: Runs) -> None:
        super().__init__("Results")
        self._runs = runs
        self.summary, self.costs, self.cash = TableView(), ChartView(), ChartView()
        self.timeline, self.fleet = TimelineView(), TimelineView()
        of_setting = {
            "Summary": self.summary,
            "Costs": self.costs,
            "Cash flow": self.cash,
            "Timeline": self.timeline,
        }
        for title, view in of_setting.items():
            self.addTab(stacked(view, margin=MARGIN), title)
        self._tabs_of_setting = self.count()
        self.addTab(StudyView(runs.study), "Study")
        self.addTab(LayoutsView(runs), "Layouts")
        self.addTab(self._fleet_page(), "Fleet plan")
        runs.setting.changed.connect(self._show_result)
        runs.fleet.changed.connect(self._show_fleet)
        self._show_result()
        self._show_fleet()

    def show_setting(self) -> None:
        """Bring a tab of the simulated setting to the front, unless one is there."""
        if self.currentIndex() >= self._tabs_of_setting:
            self.setCurrentIndex(0)

    def _fleet_page(self) -> QWidget:
        binding = at("lifecycle", "fleet")
        forms = row(
            *((RecordForm(self._runs.document, Fleet, binding, [name]), 1) for name in Fleet.model_fields)
        )
        forms.setSpacing(3 * MARGIN)
        return stacked(forms, self._runs.fleet, (self.fleet, 1), margin=MARGIN)

    def _show_result(self) -> None:
        bar = self._runs.setting
        why_not = "Simulating…" if bar.running else "Set the prognostics at the right and click Simulate."
        self.timeline.show_timeline(bar.result.timeline if bar.result else None, why_not)
        if bar.result is None:
            for view in (self.summary, self.costs, self.cash):
                view.show_nothing(why_not)
        else:
            self.summary.show_table(summary_table(bar.result))
            self.costs.show_charts(*driver_charts(bar.result), *cost_charts(bar.result))
            self.cash.show_charts(*cash_charts(bar.result))

    def _show_fleet(self) -> None:
        why_not = "Plan the fleet to see several aircraft share the locations' slots and man-hours."
        bar = self._runs.fleet
        self.fleet.show_timeline(bar.result, "Planning…" if bar.running else why_not)

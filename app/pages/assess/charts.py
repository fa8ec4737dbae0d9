"""The charts of the scores."""

from reachbay.app.document import Document
from reachbay.app.pages.scores import why_no_scores
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.layout import column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Choice
from reachbay.core.present.access.charts import system_charts, two_components


class ScoreCharts(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.pair = (Choice("First component", width=18), Choice("Second component", width=18))
        self.view = ChartView(*self.pair)
        column(self.view, on=self)
        self.view.chooser.activated.connect(self._offer_pair)
        document.selection_changed.connect(self._follow_selection)
        for choice in self.pair:
            choice.activated.connect(self.invalidate)

    def refresh(self) -> None:
        assessment, (first, second) = self.document.assessment, self.pair
        if assessment is None:
            self.view.show_nothing(why_no_scores(self.document))
        else:
            for choice in self.pair:
                choice.offer(assessment.project.labels())
            if first.value == second.value:
                second.setCurrentIndex((first.currentIndex() + 1) % second.count())
            self.view.show_charts(
                *system_charts(assessment), two_components(assessment, first.value, second.value)
            )
        self._offer_pair()

    def _offer_pair(self) -> None:
        for choice in self.pair:
            choice.setVisible(bool(self.view.charts) and self.view.chart is self.view.charts[-1])

    def _follow_selection(self) -> None:
        if len(ids := self.document.selected_ids) == 2 and self.pair[0].isVisible():
            for choice, key in zip(self.pair, ids, strict=True):
                choice.choose(key)
            self.invalidate()

"""The study: any figure over two of the three parameters, as a heat map or curves."""

from PySide6.QtWidgets import QWidget

from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.layout import MARGIN, column, row
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.tables.table_view import export_dialog
from reachbay.app.widgets.text import Choice, Label, Message, button
from reachbay.core.lifecycle.simulation import PAPER_GRID, Study
from reachbay.core.present.lifecycle.study_tables import (
    MEASURES,
    PARAMETERS,
    best_text,
    study_charts,
    study_table,
)


class StudyView(QWidget):
    def __init__(self, bar: RunBar[Study]) -> None:
        super().__init__()
        self._bar = bar
        self.chart, self.best = ChartView(), Message(tone="text")
        self.figure = Choice("Figure", {key: measure.column.label for key, measure in MEASURES.items()}, 14)
        self.held = Choice("Parameter held", {axis: PARAMETERS[axis].label.lower() for axis in (2, 1, 0)}, 16)
        self.value = Choice("Value held", width=4)
        self._tools = QWidget()
        export = button(
            "Export all settings…", self._export, "Every setting's figures and intervals, as a table."
        )
        row(
            Label("Show"),
            self.figure,
            Label("with"),
            self.held,
            Label("at"),
            self.value,
            None,
            export,
            on=self._tools,
        )
        column(bar, self.best, (self.chart, 1), self._tools, on=self, margin=MARGIN)
        for signal in (bar.changed, self.figure.activated, self.held.activated, self.value.activated):
            signal.connect(self._draw)
        self._draw()

    def _draw(self) -> None:
        study = self._bar.result
        self._tools.setEnabled(study is not None)
        self.best.say(best_text(study) if study else "")
        self.value.offer(
            {value: f"{value:g}" for value in (study.grid if study else PAPER_GRID)[self.held.value]}
        )
        if self._bar.running:
            self.chart.show_nothing("The study is running. You can go on working meanwhile.")
        elif study is None:
            self.chart.show_nothing(
                f"Click Run study to simulate {len(PAPER_GRID.settings)} combinations of coverage, task "
                "redundancy and interval escalation. With 100 runs each, it takes a few minutes."
            )
        else:
            self.chart.show_charts(*study_charts(study, self.figure.value, self.held.value, self.value.value))

    def _export(self) -> None:
        if self._bar.result is not None:
            export_dialog(self, study_table(self._bar.result))

"""A chart on screen, with its table one click away and an image export."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from reachbay.app.theme import colors
from reachbay.app.widgets.images import export_image
from reachbay.app.widgets.layout import Item, column, row
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.app.widgets.text import Choice, Line, placeholder, small_button, tooltip
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Table

if TYPE_CHECKING:
    from reachbay.app.widgets.charts.drawing import Plot


class ChartView(QWidget):
    """Shows one Chart or, given several, the one chosen in a drop-down. ``tools`` go in its top bar."""

    row_chosen = Signal(int)
    """The user clicked a point, or chose a row of the table."""

    def __init__(self, *tools: Item) -> None:
        super().__init__()
        self.charts: Sequence[Chart] = ()
        self._plot: Plot | None = None
        self._chosen: int | None = None
        self._undrawn = False
        self.chooser, self._title = Choice("Chart", width=26), Line(bold=True)
        self.chooser.activated.connect(self._choose_chart)
        self.table_button = QPushButton("Table")
        self.table_button.setCheckable(True)
        self.table_button.setFixedWidth(self.fontMetrics().horizontalAdvance("Table") + 18)
        self.table_button.setToolTip(tooltip("Show the numbers behind the chart, to copy or export."))
        self.table_button.toggled.connect(self._redraw)
        self.image_button = small_button("Image…", self.export_image, "Save the chart as a PNG image.")
        self.table_view, self.empty, self._notes = TableView(), placeholder(), Line(tone="muted")
        self.table_view.rows_chosen.connect(lambda rows: self.choose_row(rows[0]) if rows else None)
        self._pages = QStackedWidget()
        self._pages.setMinimumHeight(110)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self.table_view)
        bar = row(self.chooser, (self._title, 100), *tools, None, self.table_button, self.image_button)
        column(bar, (self._pages, 1), self._notes, on=self).setSpacing(4)
        self.show_nothing("")

    @property
    def chart(self) -> Chart | None:
        return self.charts[max(self.chooser.currentIndex(), 0)] if self.charts else None

    def show_charts(self, *charts: Chart, tables: Sequence[Table] = ()) -> None:
        """``tables``, one a chart, say more than the charts' own and are shown in their place."""
        self.charts, self._chosen = charts, None
        self._tables = tables or [chart.table for chart in charts]
        if charts:
            self.chooser.offer({index: chart.title for index, chart in enumerate(charts)})
        self.chooser.setVisible(len(charts) > 1)
        self._title.setVisible(len(charts) < 2)
        self.table_button.setEnabled(bool(charts))
        self.image_button.setEnabled(bool(charts))
        self._redraw()

    def show_nothing(self, why: str) -> None:
        """``why`` says what to do to get a chart here."""
        self.empty.setText(why)
        self.show_charts()

    def choose_row(self, row: int) -> None:
        """As if its point were clicked."""
        self._chosen = row
        self.row_chosen.emit(row)
        if not self.table_button.isChecked():
            self._redraw()

    def export_image(self) -> None:
        from reachbay.app.widgets.charts.drawing import chart_image

        if (chart := self.chart) is not None:
            export_image(self, chart.title, chart_image(chart))

    def _choose_chart(self) -> None:
        self._chosen = None
        self._redraw()

    def _redraw(self) -> None:
        chart, as_table = self.chart, self.table_button.isChecked()
        self._title.setText(chart.title if chart else "")
        self._notes.setText(" ".join(chart.table.notes) if chart and not as_table else "")
        self._notes.setVisible(bool(self._notes.text()))
        self._undrawn = not self.isVisible()
        if chart is None:
            self._pages.setCurrentWidget(self.empty)
        elif as_table:
            self.table_view.show_table(self._tables[self.chooser.currentIndex()])
            self._pages.setCurrentWidget(self.table_view)
        elif not self._undrawn:
            plot = self._made_plot()
            self._pages.setCurrentWidget(plot)
            plot.resize(self._pages.size())
            plot.draw(chart, colors(), chosen=self._chosen)

    def _made_plot(self) -> "Plot":
        if self._plot is None:
            from reachbay.app.widgets.charts.drawing import Plot  # pyqtgraph is slow to load

            self._plot = Plot()
            # Queued, since the answer redraws the plot whose click is still being handled.
            self._plot.clicked.connect(self.choose_row, Qt.ConnectionType.QueuedConnection)
            self._pages.addWidget(self._plot)
        return self._plot

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._undrawn:
            self._redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The captions and the key are set to fit."""
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width() and not self.table_button.isChecked():
            self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._redraw()

"""Drawing a Chart with pyqtgraph, for the screen, an image file and the report alike."""

from html import escape
from itertools import accumulate, cycle
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter

from reachbay.app.theme import LIGHT, SERIES, Colors, score_colors, tint
from reachbay.app.widgets.charts.axis import Axis
from reachbay.core.model.geometry import Floats
from reachbay.core.results.chart import Chart
from reachbay.core.results.table import Column

_SYMBOLS = "osdt+xph"
_LEAST_SLOTS = 5
"""So that one or two bars do not fill the chart's whole width."""


def _spellings(column: Column, value: float) -> list[str]:
    """From the longest to the shortest."""
    whole = column._replace(digits=0).text(value)
    return [f"{column.text(value)} {column.unit}", f"{whole} {column.unit}", f"{whole}{column.unit}"]


class Plot(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    clicked = Signal(int)
    """The row of a clicked point."""

    def __init__(self, scale: int = 1) -> None:
        """``scale`` is how much larger than on screen it will be painted, which lines do not follow."""
        super().__init__()
        self._line_width = 2 * scale
        self.setAntialiasing(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.ci.setContentsMargins(4, 4, 14, 2)
        self.ci.setSpacing(0)

    def draw(self, chart: Chart, theme: Colors, titled: bool = False, chosen: int | None = None) -> None:
        self.ci.clear()
        self.setBackground(theme.base)
        self._chart, self._theme, self._chosen = chart, theme, chosen
        self._key: list[tuple[str, str]] = []
        if titled:
            self.ci.addLabel(escape(chart.title), row=0, col=0, color=theme.text, bold=True)
        self._plot = self._axes()
        drawings = {"waterfall": self._waterfall, "heatmap": self._heat_map, "spans": self._spans}
        drawings |= dict.fromkeys(("bars", "stacked"), self._bars)
        if chart.table.rows:
            drawings.get(chart.kind, self._curves)()
        if len(self._key) > 1 and not (chart.kind == "points" and chart.captions):
            widest = max(self.fontMetrics().horizontalAdvance(label) for label, _ in self._key) + 36
            across = max((self.width() - 30) // widest, 1)
            entries = [f'<span style="color:{color}">■</span> {escape(label)}' for label, color in self._key]
            lines = [entries[start : start + across] for start in range(0, len(entries), across)]
            text = "<br>".join("&nbsp;&nbsp;&nbsp;&nbsp;".join(line) for line in lines)
            self.ci.addLabel(text, row=1, col=0, color=theme.text, justify="right").setMinimumWidth(1)

    def _axes(self) -> Any:
        chart, columns = self._chart, self._chart.table.columns
        names = [columns[chart.x_place].text(row[chart.x_place]) for row in chart.table.rows]
        bottom: tuple[list[str] | None, str] = (None, columns[chart.x_place].header)
        left: tuple[list[str] | None, str] = (None, chart.value_label)
        if chart.kind in ("bars", "stacked", "waterfall"):
            bottom = (names, columns[chart.x_place].header if chart.table.is_numeric(chart.x_place) else "")
        elif chart.kind == "heatmap":
            bottom, left = ([columns[i].label for i in chart.places], chart.series_label), (names, bottom[1])
        elif chart.kind == "spans":
            lanes = None if chart.table.is_numeric(chart.x_place) else list(dict.fromkeys(names))
            bottom, left = (None, chart.value_label), (lanes, bottom[1])
        sides = {"bottom": bottom, "left": left}
        axes = {side: Axis(side, shown, self._theme) for side, (shown, _) in sides.items()}
        plot = self.ci.addPlot(row=2, col=0, axisItems=axes, enableMenu=False)
        for side, (_, label) in sides.items():
            if label:
                axes[side].setLabel(escape(label), color=self._theme.text)
        plot.hideButtons()
        plot.setMouseEnabled(False, False)
        plot.showGrid(x=bottom[0] is None, y=left[0] is None, alpha=0.45)
        for axis in axes.values():
            axis.setZValue(-1000)
        return plot

    def _values(self, column: int) -> Floats:
        cells = (row[column] for row in self._chart.table.rows)
        return np.array([cell if isinstance(cell, int | float) else np.nan for cell in cells], float)

    def _name(self, label: str, color: str) -> None:
        self._key.append((label, color))

    def _whiskers(self, number: int, x: Floats, y: Floats, color: str) -> None:
        if self._chart.errors:
            heights = 2 * np.nan_to_num(self._values(self._chart.table.index(self._chart.errors[number])))
            self._plot.addItem(
                pg.ErrorBarItem(
                    x=x,
                    y=np.nan_to_num(y),
                    height=heights,
                    pen=pg.mkPen(color, width=0.75 * self._line_width),
                )
            )

    def _bars(self) -> None:
        chart, table = self._chart, self._chart.table
        places = np.arange(len(table.rows), dtype=float)
        width = 0.76 if chart.kind == "stacked" else 0.76 / len(chart.places)
        above, beneath = np.zeros(len(places)), np.zeros(len(places))
        for number, (index, color) in enumerate(zip(chart.places, cycle(SERIES), strict=False)):
            heights = np.nan_to_num(self._values(index))
            base, x = np.where(heights >= 0, above, beneath), places
            if chart.kind == "stacked":
                above, beneath = above + heights.clip(min=0), beneath + heights.clip(max=0)
            else:
                x = places + width * (number - (len(chart.places) - 1) / 2)
            self._plot.addItem(
                pg.BarGraphItem(x=x, y0=base, height=heights, width=width, brush=color, pen=pg.mkPen(None))
            )
            self._whiskers(number, x, base + heights, self._theme.text)
            self._name(table.columns[index].label, color)
            flagged = [row for row in range(len(places)) if table.marks.get((row, index)) == "bad"]
            for row in flagged:
                flag = pg.TextItem("▼", color=self._theme.bad, anchor=(0.5, 0.85))
                flag.setPos(x[row], base[row] + heights[row])
                self._plot.addItem(flag)
        if chart.captions is not None:
            self._captions(chart.captions)
        spare = 0.6 + max(_LEAST_SLOTS - len(places), 0) / 2
        self._plot.setXRange(-spare, len(places) - 1 + spare, padding=0)
        self._plot.vb.setDefaultPadding(0.07)

    def _captions(self, column: Column) -> None:
        """A change of nothing goes without saying."""
        chart, width_of = self._chart, self.fontMetrics().horizontalAdvance
        room = (self.width() - 60) / max(len(chart.table.rows), _LEAST_SLOTS)
        tops = np.nan_to_num([self._values(index) for index in chart.places]).max(axis=0)
        for place, value in enumerate(self._values(chart.table.index(column)).tolist()):
            if np.isfinite(value) and (round(value, 1) or not column.signed):
                ink = self._theme.bad if column.signed and value < 0 else self._theme.text
                text = next((text for text in _spellings(column, value) if width_of(text) <= room), "")
                label = pg.TextItem(text, color=ink, anchor=(0.5, 0.85))
                label.setPos(place, tops[place])
                self._plot.addItem(label)
        self._plot.setYRange(0, 1.2 * (tops.max() or 1), padding=0)

    def _waterfall(self) -> None:
        column = self._chart.table.columns[self._chart.places[0]]
        values = np.nan_to_num(self._values(self._chart.places[0]))
        bases = np.array([0, *accumulate(values[:-2]), 0][: len(values)])
        level, rise, fall = SERIES[6], SERIES[5], SERIES[0]
        brushes = [level, *(rise if value > 0 else fall for value in values[1:-1]), level]
        places = np.arange(len(values))
        self._plot.addItem(
            pg.BarGraphItem(x=places, y0=bases, height=values, width=0.7, brushes=brushes, pen=pg.mkPen(None))
        )
        for place, base, value in zip(places.tolist(), bases, values, strict=True):
            text = column._replace(signed=0 < place < len(values) - 1).text(float(value))
            label = pg.TextItem(text, color=self._theme.text, anchor=(0.5, 0.9))
            label.setPos(place, max(base, base + value))
            self._plot.addItem(label)
            if place < len(values) - 1:
                self._plot.plot(
                    [place - 0.35, place + 1.35], [base + value] * 2, pen=pg.mkPen(self._theme.muted)
                )
        ends = np.concatenate([bases, bases + values])
        self._plot.setYRange(ends.min(), ends.max() + 0.14 * (np.ptp(ends) or 1), padding=0.01)
        for label, color in (("Total", level), ("Increase", rise), ("Decrease", fall)):
            self._name(label, color)

    def _curves(self) -> None:
        chart, x = self._chart, self._values(self._chart.x_place)
        for number, (index, color) in enumerate(zip(chart.places, cycle(SERIES), strict=False)):
            y = self._values(index)
            if chart.kind != "points":
                steps = {"stepMode": "right"} if chart.kind == "steps" else {}
                self._plot.plot(x, y, pen=pg.mkPen(color, width=self._line_width), connect="finite", **steps)
            self._whiskers(number, x, y, color)
            if chart.kind == "points" or (chart.kind == "lines" and len(x) <= 60):
                rows = np.flatnonzero(np.isfinite(x + y))
                sizes = [15 if row == self._chosen else 10 if chart.kind == "points" else 7 for row in rows]
                symbol = _SYMBOLS[number % len(_SYMBOLS)]
                dots = pg.ScatterPlotItem(
                    x[rows], y[rows], data=rows, size=sizes, symbol=symbol, brush=color, pen=self._theme.base
                )
                dots.sigClicked.connect(
                    lambda _item, points, _event: self.clicked.emit(int(points[0].data()))
                )
                self._plot.addItem(dots)
            self._name(chart.table.columns[index].label, color)
        if chart.captions is not None:
            self._name_points(chart.table.index(chart.captions))

    def _name_points(self, column: int) -> None:
        """Points that all but coincide share one text."""
        chart = self._chart
        heights = np.fmax.reduce([self._values(index) for index in chart.places])
        points = np.column_stack([self._values(chart.x_place), heights])
        rows = np.flatnonzero(np.isfinite(points).all(axis=1))
        if not len(rows):
            return
        least, most = points[rows].min(axis=0), points[rows].max(axis=0)
        span = np.maximum(most - least, 0.02 * np.abs(most) + 1e-6)
        least = (least + most - span) / 2
        groups: dict[int, list[str]] = {}
        for row in (row for row in rows.tolist() if chart.table.rows[row][column]):
            near = (
                first for first in groups if (abs(points[row] - points[first]) < span * (0.2, 0.12)).all()
            )
            groups.setdefault(next(near, row), []).append(str(chart.table.rows[row][column]))
        for row, texts in groups.items():
            across = (points[row, 0] - least[0]) / span[0]
            label = pg.TextItem(", ".join(texts), self._theme.text, anchor=(0.15 + 0.7 * across, 1.2))
            label.setPos(*points[row])
            self._plot.addItem(label)
        self._plot.setXRange(least[0] - 0.12 * span[0], least[0] + 1.12 * span[0], padding=0)
        self._plot.setYRange(least[1] - 0.15 * span[1], least[1] + 1.45 * span[1], padding=0)

    def _heat_map(self) -> None:
        """Each cell shows its number, so the colours need no key."""
        chart = self._chart
        values = np.array([self._values(index) for index in chart.places])
        known = values[np.isfinite(values)]
        shades = (
            score_colors((values - known.min()) / (np.ptp(known) or 1))
            if known.size
            else np.zeros((*values.shape, 4))
        )
        shades[..., 3] = 0.75
        self._plot.addItem(
            pg.ImageItem(
                np.nan_to_num(shades * 255).astype(np.uint8),
                levels=(0, 255),
                rect=QRectF(-0.5, -0.5, *values.shape),
            )
        )
        for (x, y), value in np.ndenumerate(values):
            if np.isfinite(value):
                label = pg.TextItem(
                    chart.table.columns[chart.places[x]].text(float(value)), LIGHT.text, anchor=(0.5, 0.5)
                )
                label.setPos(x, y)
                self._plot.addItem(label)
        self._plot.setRange(QRectF(-0.5, -0.5, *values.shape), padding=0)
        self.ci.addLabel(escape(chart.value_label), row=1, col=0, color=self._theme.text)

    def _spans(self) -> None:
        chart = self._chart
        starts, ends = (self._values(index) for index in chart.places[:2])
        heights = self._values(chart.x_place)
        if not chart.table.is_numeric(chart.x_place):
            order = {
                name: place
                for place, name in enumerate(dict.fromkeys(r[chart.x_place] for r in chart.table.rows))
            }
            heights = np.array([order[row[chart.x_place]] for row in chart.table.rows], float)
        line = pg.mkPen(tint(SERIES[1], 0.8), width=self._line_width)
        self._plot.plot(np.column_stack([starts, ends]).ravel(), heights.repeat(2), connect="pairs", pen=line)
        for x, index, color, size in zip((starts, ends), chart.places, SERIES[1::-1], (5, 7), strict=False):
            self._plot.addItem(pg.ScatterPlotItem(x, heights, size=size, brush=color, pen=None))
            self._name(chart.table.columns[index].label, color)


def chart_image(
    chart: Chart, width: int = 900, height: int = 420, scale: int = 2, titled: bool = True
) -> QImage:
    """The whole chart on white, of the same size whatever the window's size and the screen's scaling."""
    plot = Plot(scale)
    plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    plot.resize(width, height)
    plot.show()
    plot.draw(chart, LIGHT, titled)
    image = QImage(width * scale, height * scale, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    for _ in range(3):  # the axes learn how wide their labels are by painting them
        plot.ci.layout.activate()
        plot._plot.layout.activate()
        plot.scene().prepareForPaint()
        image.fill(QColor(LIGHT.base))
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            plot.scene().render(painter, QRectF(0, 0, width, height), plot.sceneRect())
    image.setDevicePixelRatio(1)
    plot.close()
    plot.deleteLater()
    return image

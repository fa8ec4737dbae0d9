"""The studies by name, each with the chart that has a row for each of its layouts."""

from collections.abc import Callable
from typing import NamedTuple

from reachbay.core.access.assessment import system_score
from reachbay.core.access.ortmann import score_ortmann
from reachbay.core.model.problems import blocking_problems
from reachbay.core.model.project import Project
from reachbay.core.optimize.studies import MOVEMENTS, TRIES, Series, study_front, study_movement, study_tries
from reachbay.core.present.optimize.tradeoff import gain_column, score_column
from reachbay.core.results.chart import Chart
from reachbay.core.results.section import Section
from reachbay.core.results.table import Column, Table
from reachbay.core.running import OnProgress, Stop


class StudyKind(NamedTuple):
    """``varied`` is None for the front, which is drawn by its scores alone."""

    label: str
    help: str
    run: Callable[[Project, Stop, OnProgress], Series]
    note: str
    varied: Column | None = None

    def chart(self, series: Series) -> Chart:
        if self.varied is None:
            return self._front(series)
        score, before = score_column(series.start), series.before
        gain = gain_column(series.start)._replace(help="Over the start.")
        points = zip(series.values, map(system_score, series.layouts), strict=True)
        rows = [(value, after, None if before is None else after - before) for value, after in points]
        drawn = score if before is None else gain
        table = Table(self.label, [self.varied, score, gain], rows, notes=[self.note])
        return Chart("lines", table, [drawn], drawn.header)

    def _front(self, series: Series) -> Chart:
        note = self.note
        if not blocking_problems(series.start):
            now = score_ortmann(series.start)
            note += f" Now: geometry {now.geometry:.2f}, accessibility {now.accessibility:.2f}."
        drawn = Column("Accessibility", digits=3)
        columns = [
            Column("Geometry", digits=3),
            drawn,
            Column("Human factor", digits=3),
            Column("Total", digits=3),
        ]
        rows = [
            (s.geometry, s.accessibility, s.human_factor, s.total) for s in map(score_ortmann, series.layouts)
        ]
        return Chart("lines", Table(self.label, columns, rows, notes=[note]), [drawn], drawn.header)

    def section(self, series: Series) -> Section:
        chart = self.chart(series)
        return Section(f"Study: {self.label.lower()}", [chart, chart.table], "studies")


STUDIES = (
    StudyKind(
        "Geometry against accessibility",
        "Finds layouts from the most compact to the most open, none beaten in both by another.",
        study_front,
        "Checklist means by the 14 criteria; the total uses the project's weights.",
    ),
    StudyKind(
        "Gain against allowed movement",
        f"Searches with {MOVEMENTS[0]} to {MOVEMENTS[-1]} cm of movement for every component.",
        study_movement,
        "Every component that is not locked may move this far along each axis, whatever its own limit.",
        Column("Allowed movement", "cm"),
    ),
    StudyKind(
        "Gain against tries per component",
        f"Moves one component at a time, trying {TRIES[0]} to {TRIES[-1]} places for each.",
        study_tries,
        "Moving one component at a time. One run a point, so more tries do not always score higher.",
        Column("Tries per component", help="The most layouts that are scored for each component."),
    ),
)

"""The Studies tab: a series of runs as a chart, in which a click shows that layout."""

from functools import partial

from reachbay.app.pages.optimize.controls import EARLIER_LAYOUT, rules_of
from reachbay.app.pages.proposal import Proposal, inputs, is_among, proposals_of
from reachbay.app.pages.workspace import Context
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Choice, Label
from reachbay.core.model.project import Project
from reachbay.core.optimize.studies import Series
from reachbay.core.present.optimize.studies import STUDIES, StudyKind
from reachbay.core.results.section import Section


class StudiesPanel(Panel):
    """Each kind of study keeps its own run and result."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._proposals = proposals_of(context)
        self._shown: Series | None = None
        self._chosen: int | None = None
        self.kind = Choice("Study", {kind: kind.label for kind in STUDIES}, 26)
        self.bars: dict[StudyKind, RunBar[Series]] = {
            kind: RunBar(
                self.document,
                context.jobs,
                "Run study",
                partial(partial, kind.run),
                partial(self._inputs, kind),
            )
            for kind in STUDIES
        }
        self.chart, self.remark = ChartView(), Label(tone="muted", wrap=True)
        side = column(self.kind, *self.bars.values(), self.remark, None)
        row((side, 1), (self.chart, 2), on=self)
        for bar in self.bars.values():
            bar.changed.connect(self.invalidate)
        self.kind.activated.connect(self.invalidate)
        self.chart.row_chosen.connect(self._choose)

    @property
    def bar(self) -> RunBar[Series]:
        return self.bars[self.kind.value]

    def refresh(self) -> None:
        for bar in self.bars.values():
            bar.setVisible(bar is self.bar)
        self.bar.run_button.setEnabled(bool(self.document.project.components))
        study = self.bar.result
        if study is None:
            self.chart.show_nothing(
                "Studying…" if self.bar.running else "Choose a study and click Run study."
            )
        elif study is not self._shown:
            self.chart.show_charts(self.kind.value.chart(study))
        if study is not self._shown:
            self._shown, self._chosen = study, None
        self._show_choice()

    def sections(self) -> list[Section]:
        return [kind.section(study) for kind, bar in self.bars.items() if (study := bar.current)]

    def _choose(self, row: int) -> None:
        self._chosen = row
        self._show_choice()

    def _show_choice(self) -> None:
        study, proposal = self.bar.current, None
        self.remark.setText(
            "Click a point to see its layout; Apply is at the right." if study else self.kind.value.help
        )
        if study is not None and self._chosen is not None:
            proposal = Proposal(
                f"Layout {self._chosen + 1} of the study", study.layouts[self._chosen], (), EARLIER_LAYOUT
            )
        self._proposals.offer(self, proposal)

    def _inputs(self, kind: StudyKind, project: Project) -> object:
        """Applying one of a study's layouts does not put the study out of date."""
        study = self.bars[kind].result
        return inputs(study.start if study and is_among(project, study.layouts) else project), rules_of(
            project
        )

"""The Studies tab: a series of runs as a chart, in which a click shows that layout."""

from functools import partial

from reachbay.app.pages.optimize.proposal import apply, inputs, is_among
from reachbay.app.pages.workspace import Context
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.chart_view import ChartView
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Choice, Label, button
from reachbay.core.model.project import Project
from reachbay.core.optimize.studies import STUDIES, Series
from reachbay.core.results.section import Section


class StudiesPanel(Panel):
    """Each kind of study keeps its own run and result."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._stage = context.stage
        self._shown: Series | None = None
        self._chosen: int | None = None
        self.kind = Choice("Study", {key: kind.label for key, kind in STUDIES.items()}, 26)
        self.bars: dict[str, RunBar[Series]] = {
            key: RunBar(
                self.document,
                context.jobs,
                "Run study",
                partial(partial, kind.run),
                partial(self._inputs, key),
            )
            for key, kind in STUDIES.items()
        }
        self.chart, self.remark = ChartView(), Label(tone="muted", wrap=True)
        self.apply_button = button("Apply this layout", self._apply, "Move the components there.")
        side = column(self.kind, *self.bars.values(), self.remark, row(self.apply_button, None), None)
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
            self.chart.show_charts(study.chart)
        if study is not self._shown:
            self._shown, self._chosen = study, None
        self._show_choice()

    def sections(self) -> list[Section]:
        return [study.section() for bar in self.bars.values() if (study := bar.current)]

    def _choose(self, row: int) -> None:
        self._chosen = row
        self._show_choice()

    def _show_choice(self) -> None:
        study, overlay = self.bar.current, None
        if study is None or self._chosen is None:
            self.remark.setText(
                "Click a point to see its layout." if study else STUDIES[self.kind.value].help
            )
        elif is_among(self.document.project, [layout := study.layouts[self._chosen]]):
            self.remark.setText(f"The open layout is the one for {study.captions[self._chosen]}.")
        else:
            self.remark.setText(f"Shown: {study.captions[self._chosen]}.")
            overlay = Overlay("Study", layout, self.document.project, ("Now", "Chosen"))
        self.apply_button.setVisible(overlay is not None)
        self._stage.present(self, overlay)

    def _inputs(self, key: str, project: Project) -> object:
        """Applying one of a study's layouts does not put the study out of date."""
        study = self.bars[key].result
        return inputs(study.start if study and is_among(project, study.layouts) else project)

    def _apply(self) -> None:
        if (study := self.bar.current) is not None and self._chosen is not None:
            apply(self.document, study.layouts[self._chosen])

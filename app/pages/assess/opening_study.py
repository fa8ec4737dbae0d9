"""The Opening study tab: the score against the opening's area, and the smallest opening that will do."""

from functools import partial

from reachbay.app.jobs import Work
from reachbay.app.pages.proposal import Proposal, inputs, proposals_of
from reachbay.app.pages.proposal_card import ProposalCard
from reachbay.app.pages.scores import why_no_scores
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.layout import Scrolling, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Label, button
from reachbay.core.model.project import Project
from reachbay.core.optimize.openings.placing import with_opening
from reachbay.core.optimize.openings.study import OpeningStudy, StudiedOpening, study_opening, with_needs
from reachbay.core.present.optimize.opening_study import (
    opening_words,
    smallest_words,
    study_chart,
    study_section,
)
from reachbay.core.results.section import Section


class OpeningStudyPanel(Panel):
    """The chart comes first, from ``bar``; what the mechanics need follows, from ``needs``."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._proposals = proposals_of(context)
        self._shown: OpeningStudy | None = None
        self._chosen: StudiedOpening | None = None
        self.smallest_button = button("Show smallest", self._choose_smallest, "Preview it in the views.")
        self.bar: RunBar[OpeningStudy] = RunBar(
            self.document,
            context.jobs,
            "Run study",
            lambda p: partial(study_opening, p, needs=False),
            lambda p: (inputs(p), p.reach),
            self.smallest_button,
        )
        self.needs: RunBar[OpeningStudy] = RunBar(
            self.document,
            context.jobs,
            "Try the mechanics",
            self._prepare_needs,
            lambda _: self.bar.current,
            automatic=True,
        )
        self.chart, self.smallest, self.choice = ChartView(), Label(wrap=True), Label(tone="muted", wrap=True)
        self.card = ProposalCard(context)
        self.card.apply_button.clicked.connect(self.bar.start)
        side = Scrolling(self.bar, self.choice, self.card, self.smallest, self.needs)
        row((side, 2), (self.chart, 3), on=self)
        for bar in (self.bar, self.needs):
            bar.changed.connect(self.invalidate)
        self.bar.changed.connect(self.needs.invalidate)
        self.chart.row_chosen.connect(self._choose)

    @property
    def study(self) -> OpeningStudy | None:
        return self.needs.current or self.bar.current

    def refresh(self) -> None:
        scorable, study = self.document.assessment is not None, self.study or self.bar.result
        self.needs.setVisible(self.bar.current is not None and self.needs.current is None)
        self.bar.run_button.setEnabled(scorable)
        if scorable and self.bar.basis is None:
            self.bar.start()
            return
        if study is None:
            waiting = "Studying…" if self.bar.running else "Click Run study to see what its size is worth."
            self.chart.show_nothing(waiting if scorable else why_no_scores(self.document))
        elif study is not self._shown:
            self.chart.show_charts(study_chart(study))
        if study is not self._shown or self.bar.stale:
            chosen, self._shown, self._chosen = self._chosen, study, None
            if study and study is self.needs.current and chosen:
                self.chart.choose_row(study.openings.index(chosen))
        self.smallest.setText(smallest_words(study) if study else "")
        self._show_choice()

    def _prepare_needs(self, project: Project) -> Work[OpeningStudy]:
        assert self.bar.current is not None
        return partial(with_needs, self.bar.current)

    def _choose(self, row: int) -> None:
        study = self.study
        self._chosen = study.openings[row] if study else None
        self._show_choice()

    def _choose_smallest(self) -> None:
        if (study := self.study) is not None and study.smallest.opening is not None:
            self.chart.choose_row([each.opening for each in study.openings].index(study.smallest.opening))

    def _show_choice(self) -> None:
        study, chosen, project = self.study, self._chosen, self.document.project
        self.smallest_button.setEnabled(study is not None and study.smallest.opening is not None)
        self.card.setVisible(chosen is not None)
        if chosen is None:
            self.choice.setText("Click a point to preview that opening." if study else "")
            self._proposals.offer(self, None)
        else:
            self.choice.setText(f"Chosen: {opening_words(chosen.opening)}.")
            name = f"Resize opening {chosen.opening.id}"
            self._proposals.offer(self, Proposal(name, with_opening(project, chosen.opening)))

    def sections(self) -> list[Section]:
        return [study_section(study)] if (study := self.needs.current) else []


def build(context: Context) -> Workspace:
    panel = OpeningStudyPanel(context)
    return Workspace(results=[("Opening study", panel)], sections=panel.sections)

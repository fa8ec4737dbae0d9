"""The What to do tab: single changes ranked by their gain, and the heat map of the selected component."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from reachbay.app.jobs import Work
from reachbay.app.pages.proposal import Proposal, proposals_of
from reachbay.app.pages.proposal_card import ProposalCard
from reachbay.app.pages.scores import why_no_scores
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.app.widgets.text import Line, tooltip
from reachbay.core.model.geometry import lateral_axes
from reachbay.core.model.project import Project
from reachbay.core.optimize.advice.heat_map import heat_map, map_inputs
from reachbay.core.optimize.advice.suggestions import Advice, suggest, with_repairs
from reachbay.core.present.optimize.advice import NOTHING_FOUND, advice_section, advice_table, change_words
from reachbay.core.results.section import Section
from reachbay.core.results.sketch import HeatGrid


class HeatMap(Panel):
    """While it is shown, keeps the map in the projection up to date."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document, follows_selection=True)
        self._stage, self.hint = context.stage, Line(tone="muted")
        self._shown: HeatGrid | None = None
        self.bar: RunBar[HeatGrid] = RunBar(
            self.document, context.jobs, "Map", self._prepare, self._inputs, automatic=True
        )
        row(self.bar, (self.hint, 1), on=self)
        self.bar.changed.connect(self.invalidate)
        self._stage.face_changed.connect(self.bar.invalidate)

    def _subject(self) -> tuple[str, tuple[int, int]]:
        return next(iter(self.document.selected_ids), ""), lateral_axes(self._stage.face)

    def _inputs(self, project: Project) -> object:
        return map_inputs(project, *self._subject())

    def _prepare(self, project: Project) -> Work[HeatGrid]:
        component, axes = self._subject()
        return lambda stop, on_progress: heat_map(project, component, axes, stop)

    def refresh(self) -> None:
        one = len(self.document.selected_ids) == 1
        grid = self.bar.current if one else None
        self.bar.setVisible(one and self.document.assessment is not None)
        self.bar.run_button.setVisible(grid is None and self.bar.basis is not None and not self.bar.running)
        legend = "The score with its centre at each place; blank where it has no room. Drag it there to try."
        self.hint.setText(legend if one else "Select one component to map.")
        if grid is not self._shown:
            self._shown = grid
            self._stage.present(self, None if grid is None else Overlay(heat=grid, show_rules=True))


class AdvicePanel(Panel):
    """The list comes first, from ``bar``; what each change does to the repair follows, from ``timing``."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._proposals = proposals_of(context)
        self._shown: Advice | None = None
        self.card, self.heat_switch = ProposalCard(context, figures=False), QCheckBox("Heat map")
        self.heat_switch.setToolTip(
            tooltip(
                "Colour the projection by the system's score for each position of the selected component."
            )
        )
        self.bar: RunBar[Advice] = RunBar(
            self.document,
            context.jobs,
            "Suggest",
            lambda project: partial(suggest, project, timed=0),
            automatic=True,
        )
        self.timing: RunBar[Advice] = RunBar(
            self.document,
            context.jobs,
            "Plan repairs",
            self._prepare_timing,
            lambda _: self.bar.current,
            automatic=True,
        )
        self.view, self.heat = TableView(None, self.heat_switch), HeatMap(context)
        self.view.grid.horizontalHeader().setStretchLastSection(True)
        column(self.bar, self.timing, (self.view, 1), self.card, self.heat, on=self).setSpacing(4)
        self.heat.hide()
        self.heat_switch.toggled.connect(self._switch_heat)
        self.view.rows_chosen.connect(self._show_choice)
        self.bar.changed.connect(self.timing.invalidate)
        for bar in (self.bar, self.timing):
            bar.changed.connect(self.invalidate)

    @property
    def advice(self) -> Advice | None:
        return self.timing.current or self.bar.current

    def refresh(self) -> None:
        advice, scorable = self.advice, self.document.assessment is not None
        self.bar.setVisible(scorable and not (advice and advice.complete))
        self.timing.setVisible(bool(advice and advice.suggestions) and self.timing.current is None)
        self.timing.run_button.hide()
        stopped = self.bar.basis is not None and not self.bar.running
        self.bar.run_button.setVisible(stopped)
        if advice is None or not advice.suggestions:
            waiting = "Click Suggest to try single changes." if stopped else "Trying single changes…"
            found = NOTHING_FOUND if advice and advice.complete else waiting
            self.view.show_nothing(found if scorable else why_no_scores(self.document))
        elif advice is not self._shown:
            chosen = self.view.chosen_rows() if self._shown is self.bar.current else []
            self._proposals.remember(advice.merit, *(each.merit for each in advice.suggestions))
            self.view.show_table(advice_table(advice))
            self.view.choose_rows(chosen)
        self._shown = advice if advice and advice.suggestions else None
        self._show_choice()

    def _prepare_timing(self, project: Project) -> Work[Advice]:
        assert self.bar.current is not None
        return partial(with_repairs, self.bar.current)

    def _switch_heat(self, on: bool) -> None:
        self.view.choose_rows([])
        self.heat.setVisible(on)
        self._show_choice()

    def _show_choice(self) -> None:
        advice, rows, proposal = self.advice, self.view.chosen_rows(), None
        if advice and advice is self._shown and len(rows) == 1:
            chosen = advice.suggestions[rows[0]]
            proposal = Proposal(change_words(advice.project, chosen), chosen.project, chosen.components)
        self.card.setVisible(proposal is not None)
        self._proposals.offer(self, proposal)

    def sections(self) -> list[Section]:
        return [advice_section(advice)] if (advice := self.timing.current) else []


def build(context: Context) -> Workspace:
    panel = AdvicePanel(context)
    return Workspace(results=[("What to do", panel)], sections=panel.sections)

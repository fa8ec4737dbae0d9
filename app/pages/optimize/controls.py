"""The inspector: run and Stop, the choice of goal, what it gains and loses, Apply, and the settings."""

from PySide6.QtCore import Signal

from reachbay.app.pages.proposal import Proposal, inputs, is_among, proposals_of
from reachbay.app.pages.proposal_card import ProposalCard
from reachbay.app.pages.workspace import Context
from reachbay.app.widgets.forms.binding import at
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import Group, Scrolling, column
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Choice, Label, Line, Message, button
from reachbay.core.access.assessment import METHODS, method_of
from reachbay.core.model.optimizer import GOALS, Goal, OptimizerSettings
from reachbay.core.model.project import Project
from reachbay.core.model.settings import Settings
from reachbay.core.optimize.solve import Optimization, optimize_goals
from reachbay.core.present.optimize.result import Results, merits, optimization_sections, remarks
from reachbay.core.results.section import Section

EARLIER_LAYOUT = "Before optimizing"

_RULES = ["keep_mounted", "gap", "movement", "rotate"]
_METHOD_SETTINGS = list(dict.fromkeys(name for method in METHODS.values() for name in method.settings))


class Controls(Panel):
    changed = Signal()
    """There are other results, or another goal is chosen."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        document, self._proposals = context.document, proposals_of(context)
        self.discard_button = button("Discard", self._discard, "Forget these layouts.")
        self.bar: RunBar[Results] = RunBar(
            document,
            context.jobs,
            "Optimize",
            lambda project: lambda stop, on_progress: optimize_goals(project, stop, on_progress=on_progress),
            self._inputs,
            self.discard_button,
        )
        self.goal, self.title = Choice("Goal", GOALS), Line(bold=True)
        self.card, self.remarks = ProposalCard(context), Message(tone="muted")
        self.rules = RecordForm(document, OptimizerSettings, at("optimizer"), _RULES)
        self.openings = RecordForm(document, Settings, at("settings"), ["all_openings"])
        self.score = RecordForm(document, Settings, at("settings"), ["method", *_METHOD_SETTINGS])
        solving = ["solver", "seconds", "evaluations", "evaluations_per_component", "step", "seed"]
        self.solver = RecordForm(document, OptimizerSettings, at("optimizer"), solving)
        elsewhere = Label("Each component's own rules are set in Design.", "muted", wrap=True)
        content = Scrolling(
            self.bar,
            self.goal,
            self.title,
            self.card,
            self.remarks,
            Group("Rules", self.openings, self.rules, elsewhere),
            Group("Score", self.score, folded=True),
            Group("Solver", self.solver, folded=True),
        )
        column(content, on=self)
        self.bar.changed.connect(self._follow_run)
        self.goal.activated.connect(lambda: self.choose(self.goal.value))
        self._proposals.changed.connect(self._show_outcome)

    @property
    def chosen(self) -> Optimization | None:
        """Of the chosen goal, even if it is out of date."""
        return self.bar.result[self.goal.value] if self.bar.result else None

    def choose(self, goal: Goal) -> None:
        self.goal.choose(goal)
        self.invalidate()
        self.changed.emit()

    def refresh(self) -> None:
        project, result = self.document.project, self._current()
        for name in _METHOD_SETTINGS:
            self.score.show_field(name, name in method_of(project).settings)
        self.solver.show_field("evaluations_per_component", project.optimizer.solver == "surrogate")
        self.openings.setVisible(len(project.space.openings) > 1)
        self.bar.run_button.setEnabled(bool(project.components))
        proposal = None
        if result is not None:
            self._proposals.remember(*merits(result))
            proposal = Proposal(
                f"Optimized: {GOALS[result.goal].lower()}", result.project, (), EARLIER_LAYOUT
            )
        self.card.settled = (result.start, result.project) if result else None
        self._proposals.offer(self, proposal)

    def sections(self) -> list[Section]:
        return optimization_sections(result, self.bar.result) if (result := self._current()) else []

    def _current(self) -> Optimization | None:
        return None if self.bar.stale else self.chosen

    def _follow_run(self) -> None:
        self.choose(self.goal.value if self.bar.result else "balanced")

    def _discard(self) -> None:
        self.bar.clear()

    def _show_outcome(self) -> None:
        result, shown = self._current(), self._proposals.shown
        of_a_study = shown is not None and (result is None or shown.project is not result.project)
        self.discard_button.setVisible(self.bar.result is not None)
        self.goal.setVisible(self.bar.result is not None and not of_a_study)
        self.title.setVisible(of_a_study)
        self.title.setText(shown.name if shown else "")
        self.card.setVisible(self.card.pair is not None)
        if of_a_study:
            self.remarks.say("")
        elif result is None:
            self.remarks.say("" if self.bar.basis else self._invitation())
        else:
            self.remarks.say(" ".join([*self._applied(result), *remarks(result)]))

    def _applied(self, result: Optimization) -> list[str]:
        project, name = self.document.project, self._proposals.saved_as
        if not is_among(project, [result.project]) or is_among(project, [result.start]):
            return []
        kept = any(layout.name == name for layout in project.layouts)
        return [f"Applied. The earlier layout is saved as “{name}”." if kept else "Applied."]

    def _invitation(self) -> str:
        if not self.document.project.components:
            return "There is nothing to move yet. Add components in Design."
        if self.document.assessment is None:
            return "The layout has problems. Optimize removes overlaps if the allowed movement is enough."
        return (
            "Optimize proposes three layouts: the best score, the fastest repair, and the best score with "
            "repair no slower than now. Nothing changes until you apply one."
        )

    def _inputs(self, project: Project) -> object:
        """Applying a result does not put it out of date, so that it stays in the tables and the report."""
        results = (self.bar.result or {}).values()
        start = next((each.start for each in results if is_among(project, [each.project])), project)
        return inputs(start), rules_of(project)


def rules_of(project: Project) -> object:
    """The optimizer's settings that a proposed layout must keep."""
    return [getattr(project.optimizer, name) for name in _RULES]

"""The inspector: run and Stop, what came of it, Apply or Discard, and the goal and the solver."""

from reachbay.app.pages.proposal import Proposal, inputs, is_among, proposals_of
from reachbay.app.pages.workspace import Context
from reachbay.app.widgets.binding import at
from reachbay.app.widgets.form import RecordForm
from reachbay.app.widgets.layout import MARGIN, Group, Scrolling, column, row, stacked
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.text import Label, Message, button
from reachbay.core.access.assessment import METHODS, method_of
from reachbay.core.model.optimizer import OptimizerSettings
from reachbay.core.model.project import Project
from reachbay.core.model.settings import Settings
from reachbay.core.optimize.solve import Optimization, optimize
from reachbay.core.present.optimize.result import gain_in_words, optimization_sections, remarks
from reachbay.core.results.section import Section


class Controls(Panel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        document, self._proposals = context.document, proposals_of(context)
        self.bar: RunBar[Optimization] = RunBar(
            document,
            context.jobs,
            "Optimize",
            lambda project: lambda stop, on_progress: optimize(project, stop, on_progress=on_progress),
            self._inputs,
        )
        self.gain, self.remarks = Label(bold=True, wrap=True), Message(tone="text")
        self.apply_button = self._proposals.apply_button()
        self.discard_button = button("Discard", self.bar.clear, "Forget this result.")
        self._outcome = stacked(self.gain, row(self.apply_button, self.discard_button, None))
        self.goal = RecordForm(
            document, Settings, at("settings"), ["method", "weights", "failure_rate_weighting", "crew"]
        )
        self.freedom = RecordForm(
            document, OptimizerSettings, at("optimizer"), ["movement", "step", "rotate"]
        )
        self.solver = RecordForm(
            document,
            OptimizerSettings,
            at("optimizer"),
            ["solver", "seconds", "evaluations", "evaluations_per_component", "seed"],
        )
        rules = Label(
            "Locks, mounts, ties, keep-outs and least distances are set in Design.", "muted", wrap=True
        )
        settings = Scrolling(
            Group("Goal", self.goal), Group("Solver", self.solver), Group("Freedom", self.freedom, rules)
        )
        column(
            column(self.bar, self._outcome, self.remarks, margin=MARGIN), (settings, 1), on=self
        ).setSpacing(0)
        self.bar.changed.connect(self.invalidate)
        self._proposals.changed.connect(self._show_outcome)

    @property
    def applied(self) -> bool:
        """Whether the open project has the result's layout."""
        result = self.bar.result
        return result is not None and is_among(self.document.project, [result.project])

    def refresh(self) -> None:
        project = self.document.project
        for name in {name for method in METHODS.values() for name in method.settings}:
            self.goal.show_field(name, name in method_of(project).settings)
        self.solver.show_field("evaluations_per_component", project.optimizer.solver == "surrogate")
        self.bar.run_button.setEnabled(bool(project.components))
        result = self.bar.current
        self._proposals.offer(self, Proposal("Optimized layout", result.project) if result else None)

    def sections(self) -> list[Section]:
        return optimization_sections(result) if (result := self.bar.current) else []

    def _show_outcome(self) -> None:
        result, shown = self.bar.result, self._proposals.shown
        self._outcome.setVisible(result is not None or shown is not None)
        if shown is not None and (result is None or shown.project is not result.project):
            self.gain.setText(shown.name)
            self.remarks.say("")
        elif result is None:
            self.remarks.say("" if self.bar.basis else self._invitation(), "muted")
        else:
            done = self.applied and result.project != result.start
            self.gain.setText(gain_in_words(result) + (", applied" if done else ""))
            self.remarks.say(" ".join(remarks(result)), "good" if result.optimal else "text")

    def _invitation(self) -> str:
        if not self.document.project.components:
            return "There is nothing to move yet. Add components in Design."
        if self.document.assessment is None:
            return "The layout has problems. Optimize repairs overlaps if the allowed movement is enough."
        return "Optimize proposes a better layout. Nothing changes until you apply it."

    def _inputs(self, project: Project) -> object:
        """Applying a result does not put it out of date, so that it stays in the tables and the report."""
        result = self.bar.result
        return inputs(result.start if result and is_among(project, [result.project]) else project)

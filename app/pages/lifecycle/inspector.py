"""The prognostics to try, the button that simulates them, and the answer."""

from collections.abc import Callable

from reachbay.app.pages.lifecycle.runs import Runs
from reachbay.app.widgets.binding import at
from reachbay.app.widgets.form import RecordForm
from reachbay.app.widgets.layout import MARGIN, Group, Scrolling, column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, Message, button, tooltip
from reachbay.core.errors import Fault
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.reliability import Prognostics
from reachbay.core.present.lifecycle.tables import NPV_HELP, npv_change, verdict

_PARAMETERS = ("coverage", "redundancy", "escalation")


class LifecycleInspector(Panel):
    def __init__(self, runs: Runs, show_problem: Callable[[Fault], None]) -> None:
        document = runs.document
        super().__init__(document)
        self._runs = runs
        system = at("lifecycle", "prognostics")
        self.parameters = RecordForm(document, Prognostics, system, _PARAMETERS)
        details = [name for name in Prognostics.model_fields if name not in _PARAMETERS]
        self.problem, self.verdict = Message(), Label(wrap=True)
        self._show_problem = button(
            "Show the field", lambda: show_problem(next(iter(runs.problems.values())))
        )
        self.change, self._caption = Label(bold=True), Label(tone="muted", wrap=True)
        font = self.change.font()
        font.setPointSizeF(1.6 * font.pointSizeF())
        self.change.setFont(font)
        self.change.setToolTip(tooltip(NPV_HELP))
        outcome = self.problem, row(self._show_problem, None), self._caption, self.change, self.verdict
        settings = Scrolling(
            Group("Prognostics (PHM)", self.parameters),
            Group("Errors and cost of the system", RecordForm(document, Prognostics, system, details)),
            Group("Simulation", RecordForm(document, LifecycleInputs, at("lifecycle"), ("runs", "seed"))),
        )
        column(column(runs.setting, *outcome, margin=MARGIN), (settings, 1), on=self).setSpacing(0)
        runs.setting.changed.connect(self.invalidate)

    def refresh(self) -> None:
        faults, bar = list(self._runs.problems.values()), self._runs.setting
        more = f" (and {len(faults) - 1} more)" if len(faults) > 1 else ""
        self.problem.say(f"{faults[0]}{more}." if faults else "")
        self._show_problem.setVisible(bool(faults))
        bar.run_button.setEnabled(not faults)
        self.parameters.set_remark("coverage", _coverage_remark(self.document.project.lifecycle))
        result = bar.result
        self.change.setVisible(result is not None)
        self.verdict.setVisible(result is not None)
        if result is None:
            self._caption.setText(
                "Set the three shares below, each from 0 to 1. Simulate says what they are worth."
            )
            return
        difference = result.comparison.difference
        interval = ", with its 95 % interval" if difference.margin else ""
        self._caption.setText(f"Net present value against the aircraft without prognostics{interval}:")
        self.change.setText(npv_change(difference))
        gain = difference.mean.npv
        self.change.set_tone("muted" if bar.stale or not gain else "good" if gain > 0 else "bad")
        self.verdict.setText(verdict(result))


def _coverage_remark(inputs: LifecycleInputs) -> str:
    monitored = [part for part in inputs.subsystems if part.monitored]
    if not monitored:
        return "No subsystem is monitored, so this changes nothing."
    count = sum(part.coverage is not None for part in monitored)
    return f"Subsystems with a coverage of their own: {count}." if count else ""

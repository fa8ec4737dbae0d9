"""The prognostics to try, the button that simulates them, and the answer."""

from collections.abc import Callable

from reachbay.app.document import Document
from reachbay.app.pages.lifecycle.input_tables import InputForm
from reachbay.app.pages.lifecycle.runs import Runs
from reachbay.app.widgets.layout import MARGIN, Group, Scrolling, column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, Message, button, tooltip
from reachbay.core.errors import Fault
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.reliability import Prognostics
from reachbay.core.present.lifecycle.tables import NPV_HELP
from reachbay.core.present.lifecycle.words import (
    CALIBRATION,
    example_notice,
    npv_change,
    strongest_drivers,
    verdict,
)

_PARAMETERS = ("coverage", "redundancy", "escalation")


class LifecycleInspector(Panel):
    def __init__(self, runs: Runs, show_problem: Callable[[Fault], None]) -> None:
        super().__init__(runs.document)
        self._runs = runs
        self.parameters = InputForm(runs, Prognostics, "prognostics", fields=_PARAMETERS)
        details = [name for name in Prognostics.model_fields if name not in _PARAMETERS]
        self.problem, self.verdict, self._drivers = Message(), Message(tone="text"), Message(tone="muted")
        self._show_problem = button("Show the field", lambda: show_problem(self._faults[0]))
        self.change, self._caption = Label(bold=True), Label(tone="muted", wrap=True)
        font = self.change.font()
        font.setPointSizeF(1.6 * font.pointSizeF())
        self.change.setFont(font)
        self.change.setToolTip(tooltip(NPV_HELP))
        content = Scrolling(
            self._caption,
            self.change,
            self.verdict,
            self.problem,
            row(self._show_problem, None),
            Group("Prognostics", self.parameters),
            self._drivers,
            Group(
                "Warning, errors and cost",
                InputForm(runs, Prognostics, "prognostics", fields=details),
                folded=True,
            ),
            Group("Simulation", InputForm(runs, LifecycleInputs, fields=("runs", "seed"))),
        )
        column(column(runs.setting, margin=MARGIN), (content, 1), on=self).setSpacing(0)
        runs.setting.changed.connect(self.invalidate)

    @property
    def _faults(self) -> list[Fault]:
        review = self._runs.review
        return list((review.problems or review.cautions).values())

    def refresh(self) -> None:
        faults, bar, stopped = self._faults, self._runs.setting, bool(self._runs.review.problems)
        more = f" (and {len(faults) - 1} more)" if len(faults) > 1 else ""
        self.problem.say(f"{faults[0]}{more}." if faults else "", "bad" if stopped else "note")
        self.problem.setToolTip(tooltip("\n".join(f"{fault}." for fault in faults[:10])))
        self._show_problem.setVisible(bool(faults))
        bar.run_button.setEnabled(not stopped)
        result = bar.result
        self.change.setVisible(result is not None)
        self.verdict.say(verdict(result) if result else "")
        self._drivers.say(strongest_drivers(result) if result else "")
        if result is None:
            self._caption.setText(
                "Set the three shares below, each from 0 to 1. Simulate says what they are worth."
            )
            return
        difference = result.comparison.difference
        self._caption.setText(f"Gain in net present value{', ± 95 %' * bool(difference.margin)}:")
        self.change.setText(npv_change(difference))
        gain = difference.mean.npv
        self.change.set_tone("muted" if bar.stale or not gain else "good" if gain > 0 else "bad")


class ExampleNotice(Panel):
    """Stays above inputs and results for as long as they are the example's."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.line = Message(tone="note")
        self.line.setContentsMargins(MARGIN, 4, MARGIN, 4)
        self.line.setToolTip(tooltip(f"Change it under Lifecycle > Inputs. {CALIBRATION}"))
        column(self.line, on=self)

    def refresh(self) -> None:
        project = self.document.project
        self.line.say(example_notice(project.lifecycle, project.name))

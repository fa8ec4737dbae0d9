"""The settings of both methods, and the way into the wizard."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout

from reachbay.app.document import Document
from reachbay.app.pages.assess.removal.mechanics import MechanicsEditor
from reachbay.app.widgets.forms.binding import at
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import Group, Scrolling, column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Label, Message, button
from reachbay.app.wizard.wizard import WIZARD_HELP, run_wizard
from reachbay.core.access.procedure3 import TIME_CAVEAT
from reachbay.core.model.settings import METHOD_LABELS, Settings
from reachbay.core.present.access.tables import incomplete_note


class SettingsPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.ortmann, self.procedure3, self.allocation = (
            RecordForm(document, Settings, at("settings"), fields)
            for fields in (
                ["weights", "failure_rate_weighting"],
                ["crew", "approach", "sum_a", "sum_b", "sum_c", "removal_steps"],
                ["fault_isolation", "mttr_source", "given_mttr", "availability"],
            )
        )
        self.wizard_button = button("", lambda: run_wizard(self, document), WIZARD_HELP)
        self._incomplete, self._times = Message(tone="note"), Label(wrap=True)
        groups = (
            Group(METHOD_LABELS["ortmann"], self.ortmann),
            Group(
                METHOD_LABELS["procedure3"], self.procedure3, self._incomplete, row(self.wizard_button, None)
            ),
            Group(
                "Repair time by the published rule",
                self.allocation,
                self._times,
                Label(TIME_CAVEAT, "muted", wrap=True),
            ),
            Group("Mechanics", MechanicsEditor(document)),
        )
        self._sides = sides = row(
            (column(groups[0], groups[2], None), 1), (column(groups[1], groups[3], None), 1)
        )
        sides.setSpacing(24)
        column(Scrolling(sides), on=self)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the two columns go under each other."""
        super().resizeEvent(event)
        wide, way = self.window().width() > 180 * self.fontMetrics().averageCharWidth(), QBoxLayout.Direction
        self._sides.setDirection(way.LeftToRight if wide else way.TopToBottom)

    def refresh(self) -> None:
        project, assessment = self.document.project, self.document.assessment
        self.allocation.show_field("given_mttr", project.settings.mttr_source == "given")
        self.allocation.show_field("availability", project.settings.mttr_source == "availability")
        begun = any(answers.unanswered for answers in project.answers)
        self.wizard_button.setText("Resume the wizard…" if begun else "Answer in the wizard…")
        self.wizard_button.setEnabled(bool(project.components))
        self._incomplete.say(incomplete_note(assessment) if assessment else "")
        self._times.setText(
            f"Weighted by failure rate: {assessment.procedure3.weighted_mttr:.1f} min\n"
            f"95 % of repairs take up to {assessment.procedure3.weighted_percentile_95:.1f} min"
            if assessment
            else self.document.appraisal.why_unscored
        )

"""The status bar: the system's totals, and the running job."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QStatusBar

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.widgets.run_bar import show_progress
from reachbay.app.widgets.text import Label, Line, button, tooltip
from reachbay.core.access.assessment import Assessment
from reachbay.core.access.procedure3 import TIME_CAVEAT
from reachbay.core.model.settings import METHOD_LABELS, MethodKey
from reachbay.core.present.access.tables import incomplete_note, score_text

_SINCE = "In brackets: the change since the project was opened, while it has the same components."


class StatusBar(QStatusBar):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__()
        self._document, self._jobs = document, jobs
        self._baseline: Assessment | None = None
        self.ortmann, self.procedure3, self.repair = Label(bold=True), Label(bold=True), Label(bold=True)
        self.remark, self._job, self._progress = Line(), Line(tone="muted"), QProgressBar(textVisible=False)
        self._progress.setFixedSize(120, 12)
        self._job.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.stop_button = button("Stop", self._stop)
        self.stop_button.setFixedHeight(self.fontMetrics().height() + 4)
        self.ortmann.setToolTip(tooltip("The system's total, from 1 (worst) to 10.", _SINCE))
        self.procedure3.setToolTip(
            tooltip("The system's accessibility by MIL-HDBK-472 Procedure III.", _SINCE)
        )
        self.repair.setToolTip(
            tooltip(
                "The planned repair time: the mean over all failures, with each way out planned.", TIME_CAVEAT
            )
        )
        for label in (self.ortmann, self.procedure3, self.repair):
            label.setContentsMargins(6, 2, 12, 2)
            self.addPermanentWidget(label)
        self.addPermanentWidget(self.remark, 1)
        self.addPermanentWidget(self._job, 1)
        for widget in (self._progress, self.stop_button):
            self.addPermanentWidget(widget)
        document.opened.connect(self._forget_baseline)
        document.changed.connect(self._show_totals)
        document.checked.connect(self._show_totals)
        jobs.changed.connect(self._show_job)
        self._show_totals()
        self._show_job()

    def _forget_baseline(self) -> None:
        self._baseline = self._document.assessment
        self.repair.setText("Repair –")

    def _show_totals(self) -> None:
        appraisal, now = self._document.appraisal, self._document.assessment
        if now is None:
            for label, name in (
                (self.ortmann, METHOD_LABELS["ortmann"]),
                (self.procedure3, METHOD_LABELS["procedure3"]),
                (self.repair, "Repair"),
            ):
                label.setText(f"{name} –")
            self.remark.setText(appraisal.why_unscored)
            self.remark.set_tone("bad" if appraisal.project.components else "muted")
            return
        then = self._baseline
        if then is None or then.component_scores.keys() != now.component_scores.keys():
            then = now  # a mean over other components is no measure of progress
        self.ortmann.setText(_total("ortmann", now.ortmann.total, then.ortmann.total))
        self.procedure3.setText(
            _total("procedure3", now.procedure3.accessibility_percent, then.procedure3.accessibility_percent)
        )
        if (repair := appraisal.repair) is not None:
            self.repair.setText(
                "No way out" if repair.minutes is None else f"Repair {repair.minutes:.1f} min"
            )
        self.repair.set_tone("muted" if repair is None else "bad" if repair.minutes is None else "text")
        problems = self._document.problems
        self.remark.setText(problems[0].message if problems else incomplete_note(now))
        self.remark.set_tone("note")

    def _show_job(self) -> None:
        running = self._jobs.running
        for widget in (self._job, self._progress, self.stop_button):
            widget.setVisible(bool(running))
        if running:
            self._job.setText(running[-1].status)
            show_progress(self._progress, running[-1])

    def _stop(self) -> None:
        for job in self._jobs.running[-1:]:
            job.stop()


def _total(method: MethodKey, score: float, baseline: float) -> str:
    change = f" ({score - baseline:+.2f})" if abs(score - baseline) >= 0.005 else ""
    return f"{METHOD_LABELS[method]} {score_text(method, score)}{change}"

"""Export report: its title, author and revision, the sections, and the work with progress and Stop."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QProgressBar,
    QWidget,
)

from reachbay.app.document import Document
from reachbay.app.jobs import Job, Jobs
from reachbay.app.report.pdf import write_pdf
from reachbay.app.storage import preferences
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.layout import column, row, stacked
from reachbay.app.widgets.text import Choice, Label, Line, Message, button, tooltip
from reachbay.core.errors import InputError
from reachbay.core.files.storage import require_writable
from reachbay.core.model.project import Project
from reachbay.core.present.report.document import Report
from reachbay.core.present.report.review import design_review
from reachbay.core.present.report.topics import OPEN_BAY, TOPICS, earlier_layout, is_ready
from reachbay.core.results.section import Section, Topic
from reachbay.core.running import Progress, Stopped

_COMPUTING = 0.8
"""Its share of the progress bar; the rest is writing."""


def export_report(
    parent: QWidget,
    document: Document,
    jobs: Jobs,
    sections: Callable[[], Sequence[Section]],
    on_written: Callable[[Path], None],
) -> "ReportDialog":
    """``sections`` gives the results that the window holds and that are up to date."""
    dialog = ReportDialog(parent, document, jobs, sections())
    dialog.written.connect(on_written)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
    return dialog


class ReportDialog(QDialog):
    written = Signal(object)
    """The path."""

    def __init__(self, parent: QWidget, document: Document, jobs: Jobs, ready: Sequence[Section]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export report")
        self._document, self._jobs, self._ready = document, jobs, ready
        self._job: Job | None = None
        self._writing = self._stopped = self._closing = False
        project = document.project
        author = project.author or str(preferences().value("author", ""))
        self.title, self.author, self.revision = (
            QLineEdit(text, maxLength=2000, cursorPosition=0)
            for text in (project.name, author, project.revision)
        )
        details = QFormLayout()
        for label, field in (("Title", self.title), ("Author", self.author), ("Revision", self.revision)):
            field.setAccessibleName(label)
            field.setToolTip(tooltip("Saved with the project."))
            details.addRow(label, field)
        layouts = {layout.name: layout.name for layout in project.layouts} | {None: OPEN_BAY}
        self.before, self.after = Choice("Before", layouts, 14), Choice("After", layouts, 14)
        self.before.choose(earlier_layout(project))
        self.after.choose(None)
        self.boxes: dict[Topic, QCheckBox] = {}
        self._choices = stacked(details, Label("Sections", bold=True), self._topic_grid(project))
        self.message, self._status, self._bar = Message(), Line(tone="muted"), QProgressBar(textVisible=False)
        self._bar.setMaximumHeight(6)
        self._bar.setRange(0, 1000)
        self._export, self._stop = button("Export…", self._start), button("Stop", self._end_work)
        self._export.setDefault(True)
        buttons = row((self._status, 1), self._export, self._stop, button("Cancel", self.reject))
        column(self._choices, None, self.message, self._bar, buttons, on=self, margin=12)
        self.setMinimumWidth(560)
        self._show_state()

    def _topic_grid(self, project: Project) -> QGridLayout:
        grid = QGridLayout()
        grid.setColumnStretch(0, 1)
        grid.setVerticalSpacing(4)
        for topic, offer in TOPICS.items():
            ready = is_ready(topic, self._ready)
            obstacle = "" if ready else offer.obstacle(project)
            box = self.boxes[topic] = QCheckBox(offer.label)
            box.setToolTip(tooltip(offer.help))
            box.setEnabled(not obstacle)
            box.setChecked(not obstacle and (ready or offer.is_usual(project)))
            state = obstacle or ("ready" if ready or not offer.effort else "will be computed")
            line = grid.rowCount()
            grid.addWidget(box, line, 0)
            if topic == "comparison" and not obstacle:
                grid.addLayout(row(self.before, Label("against", "muted"), self.after), line, 1)
            else:
                grid.addWidget(Label(state, "muted"), line, 1, Qt.AlignmentFlag.AlignRight)
        return grid

    def reject(self) -> None:
        if (
            self._writing
        ):  # its loop is further up the stack, and needs this dialog until it has seen the stop
            self._stopped = self._closing = True
        else:
            self._end_work()
            super().reject()

    def _start(self) -> None:
        self.message.say("")
        topics = [topic for topic, box in self.boxes.items() if box.isChecked()]
        if "comparison" in topics and self.before.value == self.after.value:
            self.message.say("Choose two different layouts to compare.")
            return
        path = dialogs.choose_to_save(self, "Export report", self.title.text(), {".pdf": "PDF report"})
        if path is None:
            return
        try:
            require_writable(path)
            self._keep_details()
        except InputError as error:
            self.message.say(str(error))
            return
        layouts = (self.before.value, self.after.value)
        work = partial(design_review, self._document.project, topics, self._ready, layouts)

        def finish() -> None:
            if job is self._job:
                self._write(reports[0], path) if reports else self._end_work()

        self._stopped = False
        job = self._job = self._jobs.start("Computing the report", work)
        job.progressed.connect(
            lambda: self._show_progress(_COMPUTING * (job.progress.fraction or 0), job.progress.text)
        )
        reports: list[Report] = []
        job.succeeded.connect(reports.append)
        job.failed.connect(self.message.say)
        job.ended.connect(lambda: QTimer.singleShot(0, self, finish))
        self._show_state()

    def _keep_details(self) -> None:
        """A field shows a line break as a space, which is no reason to change the project."""
        fields = {"name": self.title, "author": self.author, "revision": self.revision}
        project = self._document.project
        texts = {name: field.text() for name, field in fields.items()}
        typed = {name: text for name, text in texts.items() if text.split() != getattr(project, name).split()}
        self._document.edit("Change the report's details", project.changed(**typed))
        preferences().setValue("author", self.author.text())

    def _write(self, report: Report, path: Path) -> None:
        """Charts are drawn by widgets, which no worker may touch. So this keeps the window alive itself."""

        def show(progress: Progress) -> None:
            self._show_progress(_COMPUTING + (1 - _COMPUTING) * (progress.fraction or 0), progress.text)
            QApplication.processEvents()

        self._writing = True
        try:
            with suppress(Stopped):
                write_pdf(report, path, lambda: self._stopped, show)
                self.written.emit(path)
                self.accept()
        except InputError as error:
            self.message.say(str(error))
            made = {section.topic for section in report.sections}  # kept for the next try
            self._ready = [*report.sections, *(s for s in self._ready if s.topic not in made)]
        finally:
            self._writing = False
            self.reject() if self._closing else self._end_work()

    def _end_work(self) -> None:
        self._stopped = True
        if self._job is not None and not self._writing:
            self._job.cancel()
            self._job = None
            self._show_state()

    def _show_progress(self, fraction: float, text: str) -> None:
        self._bar.setValue(round(1000 * fraction))
        self._status.setText(text)

    def _show_state(self) -> None:
        busy = self._job is not None
        self._choices.setEnabled(not busy)
        self._export.setVisible(not busy)
        for widget in (self._stop, self._bar):
            widget.setVisible(busy)
        self._show_progress(0, "")
        (self._stop if busy else self._export).setFocus()

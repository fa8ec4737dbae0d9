"""The dialog that turns a CAD, mesh or CPACS file into a bay."""

from collections import Counter
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QProgressBar, QWidget

from reachbay.app.cad.trial import Trial, try_answers
from reachbay.app.cad.workbench import Workbench
from reachbay.app.jobs import Job, Jobs
from reachbay.app.storage import to_qt
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.run_bar import show_progress
from reachbay.app.widgets.text import Label, Tone, button, named
from reachbay.core.cad.assembly import Assembly
from reachbay.core.cad.importing.revision import Revision, earlier_model, earlier_source, revision_of
from reachbay.core.cad.reading import read_assembly
from reachbay.core.cad.upright import Upright
from reachbay.core.errors import InputError
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Source
from reachbay.core.present.cad.tables import counted, size_text
from reachbay.core.running import OnProgress, Stop

_SCORES_USE_BOXES = "Real shapes are drawn. Scores use the box round each component."


class ImportDialog(QDialog):
    """Reads the file, then shows what each answer would give. Once accepted, ``trial`` has the project."""

    def __init__(self, parent: QWidget | None, jobs: Jobs, project: Project, path: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {to_qt(Path(path.name))}")
        self._jobs, self._project, self._path = jobs, project, path
        self._job: Job | None = None
        self.workbench: Workbench | None = None
        self._outdated = False
        self.trial: Trial | None = None
        self.headline, self._bar = (
            Label(wrap=True, bold=True),
            named(QProgressBar(textVisible=False), "Progress"),
        )
        self.notes = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "Notes")
        self.notes.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 12)
        self.import_button, self._cancel = button("Import", self.accept), button("Stop", self.reject)
        self.import_button.setDefault(True)
        buttons = row(self.import_button, self._cancel)
        self._body = column()
        foot = row((self.notes, 1), column(None, buttons))
        foot.insertStretch(0)
        column(self.headline, self._bar, (self._body, 1), foot, on=self, margin=10)
        self.resize(520, 120)
        self.finished.connect(self._drop_job)
        self._read(earlier_model(project, path))

    def _drop_job(self) -> None:
        if self._job is not None:
            self._job.cancel()
        self._job = None

    def _read(self, model: str) -> None:
        def work(stop: Stop, on_progress: OnProgress) -> tuple[Assembly, Source | None, Revision | None]:
            assembly = read_assembly(path, model, stop, on_progress)
            source = earlier_source(project, assembly)
            if source is None:
                return assembly, None, None
            return assembly, source, revision_of(project, Upright(assembly, source.unit, source.up), source)

        path, project = self._path, self._project
        self._drop_job()
        if self.workbench is not None:
            self.workbench.deleteLater()
        self.workbench = self.trial = None
        self._say(f"Reading {to_qt(Path(path.name))}…", "text")
        self._cancel.setText("Stop")
        self._bar.setRange(0, 0)
        for widget in (self._bar, self.notes, self.import_button):
            widget.setVisible(widget is self._bar)
        job = self._job = self._jobs.start("Reading the CAD file", work)
        job.progressed.connect(lambda: show_progress(self._bar, job))
        job.progressed.connect(lambda: self._say(job.status, "text"))
        job.failed.connect(self._refuse)
        job.succeeded.connect(lambda found: self._begin(*found))

    def _say(self, text: str, tone: Tone) -> None:
        self.headline.setText(to_qt(text))
        self.headline.set_tone(tone)

    def _refuse(self, why: str) -> None:
        self._say(f"Nothing was imported. {why.replace(str(self._path), self._path.name, 1)}", "bad")
        self.headline.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._bar.hide()
        self.resize(520, 120)
        self._cancel.setText("Close")

    def _begin(self, assembly: Assembly, source: Source | None, revision: Revision | None) -> None:
        self._job = None
        self.workbench = bench = Workbench(self._project, assembly, source, revision)
        bench.changed.connect(self._try)
        bench.questions.model.activated.connect(lambda: self._read(bench.questions.model.value))
        self._body.addWidget(bench)
        self._say("Preparing the parts…", "text")
        self._cancel.setText("Cancel")
        for widget in (self._bar, self.notes, self.import_button):
            widget.setVisible(widget is not self._bar)
        room = self.screen().availableGeometry()
        self.resize(min(1180, room.width() - 20), min(680, room.height() - 40))
        parent = self.parentWidget()
        self.move((parent.frameGeometry() if parent else room).center() - self.rect().center())
        bench.tree.view.setFocus()
        self._try()

    def _try(self) -> None:
        """One trial at a time, since they share what they have worked out about the meshes."""
        assert self.workbench is not None
        self.import_button.setEnabled(False)
        self._outdated = self._job is not None
        if self._job is not None:
            self._job.stop()
            return
        try:
            answers, project = self.workbench.answers(), self._project
        except InputError as error:
            self._say(f"{str(error)[0].upper()}{str(error)[1:]}".replace("_", " "), "bad")
            return
        job = self._job = self._jobs.start(
            "Trying the import", lambda stop, _: try_answers(project, answers, stop)
        )
        job.succeeded.connect(self._show)
        job.failed.connect(lambda why: self._say(why, "bad"))
        job.ended.connect(self._ended)

    def _ended(self) -> None:
        self._job = None
        if self._outdated:
            self._try()

    def _show(self, trial: Trial) -> None:
        if self._outdated or self.workbench is None:
            return
        self.trial = trial
        self.workbench.show_trial(trial)
        self.import_button.setEnabled(trial.draft is not None)
        self.notes.setPlainText(
            to_qt("\n".join([*(trial.draft.notes if trial.draft else ()), _SCORES_USE_BOXES]))
        )
        self._say(*_verdict(trial))


def _verdict(trial: Trial) -> tuple[str, Tone]:
    if trial.draft is None:
        return f"Not ready: {trial.refusal.replace(' (--fit parts)', '')}.", "bad"
    roles, project = Counter(trial.choices.roles.values()), trial.draft.project
    found = (
        f"{counted(len(project.components), 'component')} in a space of {size_text(project.space.size)} cm"
    )
    found += f"; {counted(roles['structure'], 'part')} as structure" * bool(roles["structure"])
    found += f"; {roles['ignored']} ignored" * bool(roles["ignored"])
    found += f"; {counted(trial.unread, 'shape')} not read" * bool(trial.unread)
    if overlaps := trial.draft.overlap_count:
        return f"{counted(overlaps, 'overlap')} to settle before the bay can be scored. {found}.", "bad"
    if trial.problems:
        return f"No overlaps, but it cannot be scored yet. {trial.problems[0].message} {found}.", "note"
    return f"No overlaps: ready to score. {found}.", "note" if trial.unread else "good"

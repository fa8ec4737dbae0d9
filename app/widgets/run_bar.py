"""Run, Stop, progress and the result of one kind of long work, which knows when it is out of date."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QProgressBar

from reachbay.app.document import Document
from reachbay.app.jobs import Job, Jobs, Work
from reachbay.app.widgets.layout import Item, column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Line, Message, button
from reachbay.core.errors import InputError
from reachbay.core.model.project import Project

T = TypeVar("T")

_SETTLE_MS = 300


def show_progress(bar: QProgressBar, job: Job) -> None:
    fraction = job.progress.fraction
    bar.setRange(0, 0 if fraction is None else 1000)
    bar.setValue(round(1000 * (fraction or 0)))


class RunBar(Panel, Generic[T]):
    """``prepare`` turns the project into work for a thread, or refuses with InputError.

    ``inputs`` picks what the result depends on: when that differs, the result is ``stale`` and the bar says
    so. An ``automatic`` bar runs by itself while it is shown, and drops a result as soon as it is stale.
    Opening another project drops both the job and the result.
    """

    changed = Signal()
    """A run began or ended, the result was dropped, or it became stale or current again."""
    progressed = Signal(object)
    """A list of Progress."""

    def __init__(
        self,
        document: Document,
        jobs: Jobs,
        name: str,
        prepare: Callable[[Project], Work[T]],
        inputs: Callable[[Project], object] = lambda project: project,
        *tools: Item,
        automatic: bool = False,
    ) -> None:
        super().__init__(document, follows_selection=True)
        self.result: T | None = None
        self.basis: Project | None = None
        """The project that the running or finished work started from."""
        self._jobs, self._name, self._prepare, self._inputs = jobs, name, prepare, inputs
        self._automatic = automatic
        self._job: Job | None = None
        self._used: object = None
        self._was_stale = False
        self._refusal = ""
        self.run_button, self.stop_button = button(name, self.start), button("Stop", self.stop)
        self.message, self._status, self._bar = Message(), Line(tone="muted"), QProgressBar(textVisible=False)
        self._bar.setMaximumHeight(6)
        column(
            row(self.run_button, self.stop_button, *tools, (self._status, 1)),
            self._bar,
            self.message,
            on=self,
        ).setSpacing(3)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._start_if_shown)
        document.opened.connect(self.clear)
        self._show_state()

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def stale(self) -> bool:
        return self.basis is not None and self._inputs(self.document.project) != self._used

    @property
    def current(self) -> T | None:
        """The result, unless it is stale."""
        return None if self.stale else self.result

    @property
    def outdated_result(self) -> bool:
        """Whether the user has asked for a result that no longer holds."""
        return not self._automatic and self.result is not None and self.stale

    def start(self) -> None:
        self._drop()
        self.basis = self.document.project
        self._used = self._inputs(self.basis)
        try:
            self._job = self._jobs.start(self._name, self._prepare(self.basis), not self._automatic)
        except InputError as error:
            self._keep_refusal(str(error))
        else:
            self._job.progressed.connect(self._show_progress)
            self._job.succeeded.connect(self._keep)
            self._job.failed.connect(self._keep_refusal)
            self._job.ended.connect(self._end)
        self._announce()

    def stop(self) -> None:
        if self._job is not None:
            self._job.stop()
            self._show_state()

    def clear(self) -> None:
        """Cancel the job and forget the result."""
        self._drop()
        self._announce()

    def refresh(self) -> None:
        if self.stale and (self._automatic or self._refusal):
            self.clear()
        if self._automatic and self.basis is None:
            self._settle.start()
        if self.stale != self._was_stale:
            self._announce()

    def hideEvent(self, event: QHideEvent) -> None:
        """Work that nobody asked for must not slow down what the user turns to next."""
        super().hideEvent(event)
        if self._automatic and self.running and not event.spontaneous():
            self.clear()
            self.invalidate()

    def _start_if_shown(self) -> None:
        if not self.isVisible():
            self.invalidate()
        elif self.basis is None:
            self.start()

    def _drop(self) -> None:
        if self._job is not None:
            self._job.cancel()
        self._job, self.result, self.basis, self._refusal = None, None, None, ""

    def _keep(self, result: T) -> None:
        self.result = result

    def _keep_refusal(self, message: str) -> None:
        lines = message.splitlines()
        self._refusal = "\n".join(lines[:4] + ([f"and {len(lines) - 4} more"] if len(lines) > 4 else []))

    def _end(self) -> None:
        self._job = None
        self._announce()

    def _announce(self) -> None:
        self._was_stale = self.stale
        self._show_state()
        self.changed.emit()

    def _show_progress(self, reports: object) -> None:
        self._show_state()
        self.progressed.emit(reports)

    def _show_state(self) -> None:
        job = self._job
        had_focus = self.run_button.hasFocus() or self.stop_button.hasFocus()
        self.run_button.setVisible(job is None)
        self.stop_button.setVisible(job is not None)
        if had_focus:
            (self.stop_button if job else self.run_button).setFocus()
        self._bar.setVisible(job is not None)
        self._status.setText(job.status if job else "")
        if job is not None:
            show_progress(self._bar, job)
        if self._was_stale and (job or self.result is not None):
            self.message.say("Out of date: the project has changed since this was started.", "note")
        else:
            self.message.say(self._refusal, "bad")

"""Work that follows the edits unseen: it starts once they pause, and is dropped at the next."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from reachbay.app.document import Document
from reachbay.app.jobs import Job, Jobs
from reachbay.core.model.project import Project
from reachbay.core.running import Stop

T = TypeVar("T")

_SETTLE_MS = 500


class Background(QObject, Generic[T]):
    """``result`` is None, or that of the open project. Only a bay that can be scored is worked on."""

    done = Signal()

    def __init__(
        self, document: Document, jobs: Jobs, work: Callable[[Project, Stop], T], parent: QObject
    ) -> None:
        super().__init__(parent)
        self._found: tuple[Project, T] | None = None
        self._document, self._jobs, self._work = document, jobs, work
        self._job: Job | None = None
        self._wanted = False
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._start)
        document.changed.connect(self._start_again)

    @property
    def result(self) -> T | None:
        return self._found[1] if self._found and self._found[0] is self._document.project else None

    def want(self, wanted: bool) -> None:
        self._wanted = wanted
        if self._job is not None:
            self._job.cancel()
        self._settle.start() if wanted and self.result is None else self._settle.stop()

    def _start_again(self) -> None:
        self.want(self._wanted)

    def _start(self) -> None:
        project = self._document.project
        if self._document.assessment is not None and not self._jobs.closed:
            self._job = self._jobs.start("", lambda stop, on_progress: self._work(project, stop), asked=False)
            self._job.succeeded.connect(self._keep)

    def _keep(self, result: T) -> None:
        self._found = self._document.project, result
        self.done.emit()

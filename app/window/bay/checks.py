"""What the removal planner says of the open bay, which follows each edit a moment after the scores."""

from PySide6.QtCore import QObject

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.pages.background import Background
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.access.removal.warnings import way_out_problems


def keep_checking(document: Document, jobs: Jobs, parent: QObject) -> None:
    ways_out = Background(document, jobs, way_out_problems, parent)
    repair = Background(document, jobs, planned_repair, parent)

    def announce() -> None:
        document.appraisal.way_out_problems = ways_out.result or []
        document.appraisal.repair = repair.result
        document.checked.emit()

    for work in (ways_out, repair):
        work.done.connect(announce)
        work.want(True)

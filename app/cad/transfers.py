"""The File menu's entries for CAD, and geometry files that are dropped on the window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from reachbay.app.cad.dialog import ImportDialog
from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.widgets import dialogs
from reachbay.app.widgets.text import Tone
from reachbay.core.cad.export_file import CadExport, OriginalUnavailable, export_cad, main_source
from reachbay.core.cad.exporting.moves import part_moves
from reachbay.core.cad.formats import SUFFIXES
from reachbay.core.errors import InputError
from reachbay.core.files.table_export import export_table
from reachbay.core.present.cad.tables import export_sentence, moves_table
from reachbay.core.running import OnProgress, Stop

_KINDS = f"CAD, meshes and CPACS ({' '.join(f'*{suffix} *{suffix.upper()}' for suffix in SUFFIXES)})"
_GEOMETRY = {".step": "STEP", ".xml": "CPACS", ".glb": "GLB", ".stp": "STEP"}
_TABLES = {".xlsx": "Table of moves, Excel", ".csv": "Table of moves, CSV"}
_BOXES, _FIND = "Export boxes", "Find the original…"

Say = Callable[[str, Tone, bool], None]
"""Takes a sentence, its tone, and whether it should stay until it is closed."""


def import_geometry(
    parent: QWidget, document: Document, jobs: Jobs, path: Path | None, on_imported: Callable[[], object]
) -> None:
    """Asks for a file if none is given. The import is one undo step."""
    if (path := path or dialogs.choose_to_open(parent, "Import CAD or CPACS", _KINDS)) is None:
        return
    if waiting := [dialog for dialog in parent.findChildren(ImportDialog) if dialog.isVisible()]:
        again = partial(import_geometry, parent, document, jobs, path, on_imported)
        waiting[0].finished.connect(lambda: QTimer.singleShot(0, parent, again))  # files dropped together
        return
    dialog = ImportDialog(parent, jobs, document.project, path)

    def take() -> None:
        assert dialog.trial is not None and dialog.trial.draft is not None
        document.edit("Import from CAD", dialog.trial.draft.project)
        on_imported()

    dialog.accepted.connect(take)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def export_geometry(parent: QWidget, document: Document, jobs: Jobs, folder: Path | None, say: Say) -> None:
    """``folder`` is the project file's, where the original is also looked for."""
    project = document.project

    def start(path: Path, boxes: bool = False, original: Path | None = None) -> None:
        def work(stop: Stop, on_progress: OnProgress) -> CadExport | OriginalUnavailable:
            try:
                return export_cad(
                    project,
                    path,
                    boxes=boxes,
                    original=original,
                    folder=folder,
                    stop=stop,
                    on_progress=on_progress,
                )
            except OriginalUnavailable as error:
                return error

        job = jobs.start("Exporting to CAD", work)
        job.succeeded.connect(lambda result: finish(path, result))
        job.failed.connect(lambda why: say(f"Not exported. {why}", "bad", True))

    def finish(path: Path, result: CadExport | InputError) -> None:
        if isinstance(result, CadExport):
            said = " ".join([export_sentence(path.name, result), *result.notes])
            say(said, "note" if result.notes else "good", bool(result.notes))
        elif (
            answer := dialogs.ask(parent, "Export to CAD", f"{result}.", _BOXES, _FIND, warning=True)
        ) == _BOXES:
            start(path, boxes=True)
        elif answer and (found := dialogs.choose_to_open(parent, "Find the original", _KINDS)):
            start(path, original=found)

    def write(path: Path) -> None:
        if path.suffix.lower() in _TABLES:
            export_table(moves_table(part_moves(project)), path)
            say(f"Exported {path.name}.", "good", False)
        else:
            start(path)

    first = {".xml": "CPACS"} if main_source(project, "cpacs") else {}
    dialogs.export(parent, project.name, first | _GEOMETRY | _TABLES, write)

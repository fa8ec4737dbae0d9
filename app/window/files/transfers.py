"""The File menu's imports and exports, and files that are dropped on the window."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from reachbay.app.widgets import dialogs
from reachbay.app.widgets.images import export_image
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.window.files.project_files import ProjectFiles
from reachbay.app.window.frame.notice import Notice
from reachbay.app.window.workspaces import Workspaces
from reachbay.core.cad.formats import is_geometry
from reachbay.core.files.project_file import SUFFIX
from reachbay.core.files.table_export import export_workbook


class Transfers:
    def __init__(self, window: QWidget, workspaces: Workspaces, notice: Notice, files: ProjectFiles) -> None:
        self._window, self._workspaces, self._notice, self._files = window, workspaces, notice, files
        self.document, self._jobs, self._stage, *_ = workspaces.context

    def take(self, *paths: Path) -> None:
        """One after the other: a project, then geometry, then the tables that fill it in."""
        if not paths:
            return
        path, *rest = sorted(paths, key=lambda path: (path.suffix.lower() != SUFFIX, not is_geometry(path)))
        if path.suffix.lower() == SUFFIX:
            self._files.open(path)
        elif is_geometry(path):
            self.import_cad(path)
        else:
            (self._workspaces[self._workspaces.current or "Design"].take_table or self.import_bay)(path)
        if rest and isinstance(dialog := QApplication.activeModalWidget(), QDialog):
            dialog.finished.connect(lambda: QTimer.singleShot(0, self._window, lambda: self.take(*rest)))
        else:
            self.take(*rest)

    def import_cad(self, path: Path | None = None) -> None:
        from reachbay.app.cad.transfers import import_geometry

        def show() -> None:
            self._workspaces.show("Design")
            self._stage.fit()

        self._workspaces["Design"]  # built now, and not in the click on Import
        import_geometry(self._window, self.document, self._jobs, path, show)

    def export_cad(self) -> None:
        from reachbay.app.cad.transfers import export_geometry

        folder = self._files.path.parent if self._files.path else None
        export_geometry(self._window, self.document, self._jobs, folder, self._notice.say)

    def import_bay(self, path: Path | None = None) -> None:
        from reachbay.app.importing.dialog import run_bay_import

        if (project := run_bay_import(self._window, self.document.project, path)) is not None:
            self.document.edit("Import components", project)
            self._workspaces.show("Design")

    def export_everything(self) -> None:
        def write(path: Path) -> None:
            tables = [table for section in self._workspaces.sections() for table in section.tables()]
            job = self._jobs.start("Writing the workbook", lambda stop, _: export_workbook(tables, path))
            job.succeeded.connect(lambda: self._confirm(path))
            job.failed.connect(lambda why: self._notice.say(f"Not exported. {why}", "bad", lasting=True))

        dialogs.export(self._window, self.document.project.name, {".xlsx": "Excel workbook"}, write)

    def export_report(self) -> None:
        from reachbay.app.report.dialog import export_report

        def confirm(path: Path) -> None:
            self._notice.say(f"Exported {path.name}.", "good")

        export_report(self._window, self.document, self._jobs, self._workspaces.sections, confirm)

    def export_views(self) -> None:
        if not self._workspaces.shows_bay:
            self._workspaces.show("Design")
        export_image(self._window, self.document.project.name, self._stage.image())

    def _confirm(self, path: Path) -> None:
        if any(bar.outdated_result for bar in self._window.findChildren(RunBar)):
            left_out = "Results that are out of date were left out: run them again to include them."
            self._notice.say(f"Exported {path.name}. {left_out}")
        else:
            self._notice.say(f"Exported {path.name}.", "good")

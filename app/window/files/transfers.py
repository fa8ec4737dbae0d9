"""The File menu's imports and exports, and files that are dropped on the window."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from reachbay.app.widgets import dialogs
from reachbay.app.widgets.images import export_image
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.window.frame.notice import Notice
from reachbay.app.window.workspaces import Workspaces
from reachbay.core.files.table_export import export_workbook
from reachbay.core.running import Progress, Stopped


class Transfers:
    def __init__(self, window: QWidget, workspaces: Workspaces, notice: Notice) -> None:
        self._window, self._workspaces, self._notice = window, workspaces, notice
        self.document, self._jobs, self._stage, *_ = workspaces.context

    def take(self, path: Path) -> None:
        name = self._workspaces.current or "Design"
        (self._workspaces[name].take_table or self.import_bay)(path)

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
        dialogs.export(self._window, self.document.project.name, {".pdf": "PDF report"}, self._write_report)

    def _write_report(self, path: Path) -> None:
        """Charts are drawn by widgets, which no worker may touch. The dialog keeps the window alive."""
        from reachbay.app.report.pdf import export_pdf

        cover, sections = self._stage.snapshot_3d(), self._workspaces.sections()
        dialog = QProgressDialog("Writing the report…", "Stop", 0, 101, self._window, minimumDuration=600)
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.setWindowTitle("Export")

        def show(progress: Progress) -> None:
            dialog.setValue(round(100 * (progress.fraction or 0)))
            if dialog.isVisible():
                QApplication.processEvents()

        try:
            with suppress(Stopped):
                export_pdf(self.document.project.name, sections, path, cover, dialog.wasCanceled, show)
                self._confirm(path)
        finally:
            dialog.reset()
            dialog.deleteLater()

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

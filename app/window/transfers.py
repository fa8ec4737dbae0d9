"""The File menu's imports and exports."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QProgressDialog

from reachbay.app.widgets import dialogs
from reachbay.app.widgets.images import export_image
from reachbay.app.widgets.run_bar import RunBar
from reachbay.core.files.table_export import export_workbook
from reachbay.core.running import Progress, Stopped

if TYPE_CHECKING:
    from reachbay.app.window.main_window import MainWindow


def import_bay(window: "MainWindow", path: Path | None = None) -> None:
    from reachbay.app.importing.dialog import run_bay_import

    if (project := run_bay_import(window, window.document.project, path)) is not None:
        window.document.edit("Import components", project)
        window.workspaces.show("Design")


def _confirm(window: "MainWindow", path: Path) -> None:
    if any(bar.outdated_result for bar in window.findChildren(RunBar)):
        left_out = "Results that are out of date were left out: run them again to include them."
        window.notice.say(f"Exported {path.name}. {left_out}")
    else:
        window.notice.say(f"Exported {path.name}.", "good")


def export_everything(window: "MainWindow") -> None:
    def write(path: Path) -> None:
        tables = [table for section in window.workspaces.sections() for table in section.tables()]
        job = window.jobs.start(
            "Writing the workbook", lambda stop, on_progress: export_workbook(tables, path)
        )
        job.succeeded.connect(lambda: _confirm(window, path))
        job.failed.connect(lambda message: window.notice.say(f"Not exported. {message}", "bad", lasting=True))

    dialogs.export(window, window.document.project.name, {".xlsx": "Excel workbook"}, write)


def export_report(window: "MainWindow") -> None:
    from reachbay.app.report.pdf import export_pdf

    def write(path: Path) -> None:
        # Charts are drawn by widgets, which no worker may touch. The dialog keeps the window alive instead.
        cover, sections = window.stage.snapshot_3d(), window.workspaces.sections()
        dialog = QProgressDialog("Writing the report…", "Stop", 0, 101, window, minimumDuration=600)
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.setWindowTitle("Export")

        def show(progress: Progress) -> None:
            dialog.setValue(round(100 * (progress.fraction or 0)))
            if dialog.isVisible():
                QApplication.processEvents()

        try:
            with suppress(Stopped):
                export_pdf(window.document.project.name, sections, path, cover, dialog.wasCanceled, show)
                _confirm(window, path)
        finally:
            dialog.reset()
            dialog.deleteLater()

    dialogs.export(window, window.document.project.name, {".pdf": "PDF report"}, write)


def export_views(window: "MainWindow") -> None:
    if not window.workspaces.shows_bay:
        window.workspaces.show("Design")
    export_image(window, window.document.project.name, window.stage.image())

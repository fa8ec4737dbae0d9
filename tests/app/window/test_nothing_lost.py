import errno
import os
import random
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from reachbay.app.importing.dialog import ImportDialog
from reachbay.app.window.errors import log_path, report_errors_in
from reachbay.app.window.files.project_files import recent_files
from reachbay.core.files.project_file import load_project, save_project
from support.bays import example
from support.edits import random_edit
from support.window import trigger


@pytest.fixture
def file(tmp_path):
    save_project(example(), tmp_path / "Kühler 20°.reachbay")
    return tmp_path / "Kühler 20°.reachbay"


@pytest.fixture
def edited(window, file):
    window.files.open(file)
    window.document.edit("Rename", window.document.project.changed(name="Edited"))
    return window


@pytest.mark.parametrize("command", ["New", "Quit", "Boeing 777"])
def test_unsaved_work_is_asked_about(edited, asked, file, command):
    trigger(edited, command)
    assert edited.isVisible()
    assert (edited.document.project.name, load_project(file)) == ("Edited", example())
    asked.answers.append("Save")
    trigger(edited, command)
    assert load_project(file).name == "Edited"


def test_undoing_back_to_the_saved_project_leaves_nothing_to_save(edited):
    assert edited.isWindowModified()
    trigger(edited, "Undo")
    assert not edited.isWindowModified()


def test_a_failed_save_says_so_and_keeps_the_window_open(edited, asked, file, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    asked.answers.append("Save")
    assert not edited.close()
    assert "No space left" in asked.questions[-1]
    assert load_project(file) == example()


def test_a_file_changed_on_disk_is_not_overwritten_unasked(edited, asked, file):
    save_project(example().changed(name="Theirs"), file)
    trigger(edited, "Save")
    assert "changed on disk" in asked.questions[-1]
    assert load_project(file).name == "Theirs"
    asked.answers.append("Overwrite")
    trigger(edited, "Save")
    assert load_project(file).name == "Edited"


def test_a_damaged_file_is_refused_and_the_open_project_stays(edited, asked, tmp_path):
    (tmp_path / "bad.reachbay").write_text("{")
    edited.files.open(tmp_path / "bad.reachbay")
    assert "bad.reachbay: line 1" in asked.questions[-1]
    assert edited.document.project.name == "Edited"


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    held = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *held))


def test_a_dropped_project_opens(window, file, qtbot):
    drop(window, file)
    qtbot.waitUntil(lambda: window.files.path == file)


@pytest.mark.parametrize(
    ("workspace", "table", "step"),
    [
        (
            "Design",
            "id,type,system,size_x,size_y,size_z,mass,failure_rate\n50,pump,H,9,9,9,2,30\n",
            "Import components",
        ),
        ("Cost", "ata,on_aircraft_mh,workshop_mh,material_cost\n29,0.1,0.2,9\n", "Import ATA chapters"),
        ("Lifecycle", "Name,MTBF [FH]\nPump,900\n", "Import subsystems"),
    ],
)
def test_a_dropped_table_goes_to_the_workspace_in_sight(
    window, asked, tmp_path, qtbot, workspace, table, step
):
    (tmp_path / "table.csv").write_text(table)
    window.workspaces.show(workspace)
    asked.answers.append("Subsystems")

    def import_or_give_up():
        if isinstance(dialog := QApplication.activeModalWidget(), ImportDialog):
            dialog.import_button.click()
            dialog.reject() if dialog.isVisible() else None

    user = QTimer(window, interval=50)
    user.timeout.connect(import_or_give_up)
    user.start()
    drop(window, tmp_path / "table.csv")
    qtbot.waitUntil(window.document.undo_stack.canUndo)
    user.stop()
    assert window.document.undo_stack.undoText() == step


_WORK_UNTIL_KILLED = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from reachbay.app.application import application
from reachbay.app.storage import home
from reachbay.app.window.main_window import MainWindow
app = application()
window = MainWindow(use_opengl=False)
window.files.open(Path(sys.argv[1]))
window.document.edit("Rename", window.document.project.changed(name="Not yet saved"))
watch = QTimer(interval=50)
watch.timeout.connect(lambda: any(home().glob("unsaved/*.reachbay")) and print("kept", flush=True))
watch.start()
QTimer.singleShot(60_000, app.quit)
app.exec()
"""


def test_unsaved_work_is_offered_again_after_the_process_is_killed(make_window, asked, file):
    with subprocess.Popen(
        [sys.executable, "-P", "-c", _WORK_UNTIL_KILLED, file], stdout=subprocess.PIPE
    ) as other:
        try:
            assert other.stdout.readline().strip() == b"kept"
            window = make_window()
            window.files.begin(None)
            assert not asked.questions  # its window is still running
        finally:
            other.kill()
    asked.answers.append("Restore")
    window.files.begin(None)
    assert (window.document.project.name, window.files.path, window.files.modified) == (
        "Not yet saved",
        file,
        True,
    )
    assert window.files.save()
    make_window().files.begin(None)
    assert (len(asked.questions), load_project(file).name) == (1, "Not yet saved")


def test_recent_files_and_the_layout_are_remembered(window, make_window, file):
    window.files.open(file)
    window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, window.workspaces.docks[0])
    window.close()
    again = make_window()
    assert recent_files() == [file]
    assert again.dockWidgetArea(again.workspaces.docks[0]) == Qt.DockWidgetArea.RightDockWidgetArea


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_and_logged_and_the_project_can_be_saved(
    edited, file, qtbot, monkeypatch
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_errors_in(edited)
    edited.jobs.start("Dividing", lambda stop, on_progress: 1 / 0)
    qtbot.waitUntil(edited.notice.isVisible)
    assert "ZeroDivisionError" in edited.notice.message.text()
    assert "Traceback" in log_path().read_text(encoding="utf-8")
    trigger(edited, "Save")
    assert load_project(file).name == "Edited"


@pytest.mark.parametrize("leave", ["New", "Quit"])
def test_leaving_during_a_job_stops_it_and_drops_its_result(window, qtbot, asked, leave):
    ended, results = threading.Event(), []

    def work(stop, on_progress):
        while not stop():
            ended.wait(0.01)
        ended.set()
        return "late"

    window.jobs.start("Waiting", work).succeeded.connect(results.append)
    asked.answers.append("Discard")
    trigger(window, leave)
    qtbot.waitUntil(ended.is_set)
    qtbot.wait(120)
    assert results == []


@pytest.mark.parametrize("seed", range(4))
def test_any_sequence_of_edits_undoes_to_the_start(window, seed):
    document, rng = window.document, random.Random(seed)
    history = [document.project]
    for _ in range(40):
        document.select("component", rng.sample(document.ids_of("component"), 1))
        document.edit(*random_edit(document.project, rng))
        history += [document.project] if document.project != history[-1] else []
    for project in reversed(history[:-1]):
        document.undo_stack.undo()
        assert document.project == project
    assert not document.undo_stack.canUndo()
    document.undo_stack.setIndex(document.undo_stack.count())
    assert document.project == history[-1]

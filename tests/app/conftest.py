import gc
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from reachbay.app.widgets import dialogs
from support.window import Dialogs, open_window


@pytest.fixture
def asked(monkeypatch):
    """Stands in for the user at file dialogs and questions; see ``Dialogs``."""
    user = Dialogs()
    monkeypatch.setattr(dialogs, "ask", user.ask)
    monkeypatch.setattr(dialogs.QFileDialog, "getSaveFileName", user.choose_file)
    monkeypatch.setattr(dialogs.QFileDialog, "getOpenFileName", user.choose_file)
    return user


@pytest.fixture
def make_window(qtbot, asked):
    """Opens windows at 1366 × 768, and fails the test if closing them leaves a worker behind."""
    windows = []

    def make(**options):
        windows.append(open_window(**options))
        return windows[-1]

    yield make
    for window in windows:
        asked.answers[:] = ["Discard"]
        assert window.close()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("reachbay")]


@pytest.fixture
def window(make_window):
    """The reference bay in the Design workspace."""
    window = make_window()
    window.files.open_example("b777")
    return window

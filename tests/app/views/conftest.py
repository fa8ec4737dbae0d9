import pytest
from PySide6.QtTest import QTest

from reachbay.app.document import Document
from reachbay.app.theme import apply_theme
from reachbay.app.views.stage import Stage
from support.bays import example


@pytest.fixture
def make_stage(qtbot):
    """The views alone, which open far sooner than the window."""

    def make(project=None, panes="3d", opengl=False):
        apply_theme("light")
        document = Document()
        stage = Stage(document, "" if opengl else "the test says so")
        qtbot.addWidget(stage)
        stage.resize(640, 440)
        stage.commands.panes.choose(panes)
        stage.show()
        document.open(project or example())
        assert QTest.qWaitForWindowExposed(stage)
        stage.activateWindow()
        stage.setFocus()
        qtbot.waitUntil(stage.view.hasFocus)
        return stage

    return make


@pytest.fixture
def stage(make_stage):
    return make_stage()

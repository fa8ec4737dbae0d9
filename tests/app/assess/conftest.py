import pytest


@pytest.fixture
def until(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=120_000)


@pytest.fixture
def show(window):
    window.workspaces.show("Assess")

    def show(kind):
        panel = window.findChild(kind)
        window.workspaces.reveal(panel)
        assert panel.isVisible()
        return panel

    return show

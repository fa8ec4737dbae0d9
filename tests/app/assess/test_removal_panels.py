"""The Removal, Opening study and What to do tabs, as a user drives them."""

import numpy as np
import pytest
from PySide6.QtCore import Qt

from reachbay.app.pages.assess.advice import AdvicePanel
from reachbay.app.pages.assess.opening_study import OpeningStudyPanel
from reachbay.app.pages.assess.removal.steps import StepsPanel
from reachbay.app.pages.assess.removal.survey import SurveyPanel
from reachbay.core.model.editing.edits import move_components
from reachbay.core.model.editing.space_edits import new_project
from support.window import click, pick, type_into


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


def click_row(qtbot, view, row):
    cell = view.grid.model().index(row, 1)
    view.grid.scrollTo(cell)
    qtbot.mouseClick(view.grid.viewport(), Qt.MouseButton.LeftButton, pos=view.grid.visualRect(cell).center())


def reported(window):
    return [section.title for section in window.workspaces["Assess"].sections()]


def nudge(window, component="10002", shift=(0, 1, 0)):
    window.document.edit("Move", move_components(window.document.project, [component], shift))


def test_the_table_goes_stale_and_leaves_the_report_until_planned_again(window, show, until):
    panel = show(SurveyPanel)
    until(lambda: panel.view.table)
    assert panel.view.table.rows[-1][:5] == ("12", "AC motor pump", 1, 9, "proven least")
    assert "Removal" in reported(window)
    nudge(window)
    assert panel.bar.message.isVisible() and "Out of date" in panel.bar.message.text()
    assert "Removal" not in reported(window)
    click(panel, "Plan all")
    until(lambda: panel.bar.current)
    assert not panel.bar.message.isVisible() and "Removal" in reported(window)


def test_a_row_shows_its_steps_which_play_and_pause(window, show, until, qtbot):
    panel, steps = show(SurveyPanel), window.findChild(StepsPanel)
    until(lambda: panel.view.table)
    click_row(qtbot, panel.view, 9)
    until(steps.moves.count)
    assert "after 1 other: 9 Reservoir. That count is proven least." in steps.summary.text()
    click(steps, "Play")
    until(lambda: window.stage.overlay.moving)
    click(steps, "Pause")
    [turn] = [row for row in range(steps.moves.count()) if "Turn" in steps.moves.item(row).text()]
    steps.player.slider.setValue(100 * turn + 50)
    overlay = window.stage.overlay
    assert (overlay.moving.id, abs(overlay.moving.angle), overlay.hidden) == ("12", 45, ("9",))
    assert steps.moves.currentRow() == turn
    qtbot.keyClick(steps.player.slider, Qt.Key.Key_End)
    assert window.stage.overlay.moving.position[2] == -49
    nudge(window)
    assert window.stage.overlay.moving is None and not steps.moves.count()


def test_a_margin_that_leaves_no_way_out_says_so(window, show, until):
    window.document.select("component", ["9"])
    steps = show(StepsPanel)
    type_into(steps.margin.editor("handling_margin"), 2)
    until(lambda: steps.summary.text().startswith("Impossible"))
    assert "handling margin of 2 cm" in steps.summary.text() and not steps.player.isVisible()


def test_the_smallest_opening_is_previewed_and_applied(window, show, until):
    panel = show(OpeningStudyPanel)
    until(lambda: panel.bar.current)
    click(panel, "Show smallest")
    assert window.stage.overlay.project.opening.size == (37, 37)
    click(panel, "Apply")
    assert window.document.project.opening.size == (37, 37) and window.stage.overlay.project is None
    window.document.undo_stack.undo()
    assert window.document.project.opening.size == (120, 40)


@pytest.mark.parametrize("row", [0, 3])
def test_applying_a_suggestion_gives_its_promised_gain(window, show, until, qtbot, row):
    panel, before = show(AdvicePanel), window.document.assessment.score
    until(lambda: panel.view.table)
    assert not panel.apply_button.isEnabled()
    gain = panel.view.table.rows[row][1]
    click_row(qtbot, panel.view, row)
    assert window.stage.overlay.before is window.document.project
    click(panel, "Apply")
    assert window.document.assessment.score - before == gain
    assert window.stage.overlay.project is None and not panel.apply_button.isEnabled()
    assert window.document.undo_stack.count() == 1


def test_the_heat_map_follows_the_view_and_outlasts_a_drag(window, show, until):
    panel = show(AdvicePanel)
    window.document.select("component", ["10002"])
    click(panel, "Heat map")
    until(lambda: window.stage.overlay.heat)
    grid = window.stage.overlay.heat
    nudge(window, shift=(-11, 20, 0))
    assert window.stage.overlay.heat is grid
    promised = grid.values[np.searchsorted(grid.first, 49), np.searchsorted(grid.second, 25)]
    assert window.document.assessment.score == pytest.approx(promised)
    pick(window.stage.direction, "2D: from the front")
    until(lambda: window.stage.overlay.heat and window.stage.overlay.heat.axes == (0, 2))
    click(panel, "Heat map")
    assert window.stage.overlay.heat is None


def test_an_empty_bay_says_what_to_do(window, show, until):
    survey = show(SurveyPanel)
    until(lambda: survey.view.table)
    window.document.open(new_project())
    hints = [show(SurveyPanel).view.empty, show(AdvicePanel).view.empty, show(OpeningStudyPanel).chart.empty]
    assert all("Add component" in hint.text() for hint in [*hints, show(StepsPanel).empty])
    assert not window.jobs.running

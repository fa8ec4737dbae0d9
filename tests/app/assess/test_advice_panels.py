"""The Opening study and What to do tabs, as a user drives them."""

import numpy as np
import pytest
from PySide6.QtCore import Qt

from reachbay.app.pages.assess.advice import AdvicePanel
from reachbay.app.pages.assess.opening_study import OpeningStudyPanel
from reachbay.app.views.scene import Overlay
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.model.editing.edits import move_components
from reachbay.core.model.editing.space_edits import new_project
from support.bays import bay, box
from support.window import click


def click_row(qtbot, view, row):
    cell = view.grid.model().index(row, 1)
    view.grid.scrollTo(cell)
    qtbot.mouseClick(view.grid.viewport(), Qt.MouseButton.LeftButton, pos=view.grid.visualRect(cell).center())


def nudge(window, component="10002", shift=(0, 1, 0)):
    window.document.edit("Move", move_components(window.document.project, [component], shift))


def test_the_smallest_opening_is_previewed_with_its_cost_and_applied(window, show, until):
    panel = show(OpeningStudyPanel)
    until(lambda: panel.bar.current)
    click(panel, "Show smallest")
    until(lambda: "The mechanics need" in panel.smallest.text())
    assert window.stage.overlay.project.opening.size == (37, 37)
    until(lambda: "The score falls" in panel.card.losses.text())
    click(panel, "Apply")
    assert window.document.project.opening.size == (37, 37) and window.stage.overlay.project is None
    window.document.undo_stack.undo()
    assert window.document.project.opening.size == (120, 40)


@pytest.mark.parametrize("row", [0, 3])
def test_applying_a_suggestion_gives_its_promised_gain_and_cost(window, show, until, qtbot, row):
    panel, start, before = show(AdvicePanel), window.document.project, window.document.assessment.score
    until(lambda: panel.view.table)
    assert not panel.card.isVisible()
    click_row(qtbot, panel.view, row)
    until(lambda: panel.timing.current)
    gain, minutes = panel.view.table.rows[row][:2]
    assert window.stage.overlay.before is start
    click(panel, "Apply")
    assert window.document.assessment.score - before == gain
    assert planned_repair(window.document.project).minutes - planned_repair(start).minutes == minutes
    assert window.stage.overlay.project is None and not panel.card.isVisible()
    assert window.document.undo_stack.count() == 1


def test_another_opening_is_applied_only_while_the_views_show_it(window, show, until, qtbot):
    project = bay(box(1, (10, 10, 80), locked=True), opening=((0, 0), (8, 8)))
    top = project.opening.changed(id="top", face="z_max", size=(100, 100))
    window.document.open(project.changed(space=project.space.changed(openings=(project.opening, top))))
    panel = show(AdvicePanel)
    until(lambda: panel.view.table)
    click_row(qtbot, panel.view, 0)
    window.stage.present(window.stage, Overlay(marked=["1"]))
    assert not panel.card.apply_button.isEnabled()
    window.stage.present(window.stage, None)
    click(panel, "Apply")
    assert window.document.project.opening == top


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
    window.stage.look_from("y_min")
    until(lambda: window.stage.overlay.heat and window.stage.overlay.heat.axes == (0, 2))
    click(panel, "Heat map")
    assert window.stage.overlay.heat is None


def test_an_empty_bay_says_what_to_do(window, show):
    window.document.open(new_project())
    assert "Add component" in show(AdvicePanel).view.empty.text()
    assert "Add component" in show(OpeningStudyPanel).chart.empty.text()

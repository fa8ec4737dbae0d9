"""The reach and removal panels and their editors, as a user drives them."""

import pytest
from PySide6.QtCore import Qt

from reachbay.app.document import Document
from reachbay.app.pages.assess.removal.mechanics import MechanicsEditor
from reachbay.app.pages.assess.removal.steps import StepsPanel
from reachbay.app.pages.assess.removal.survey import SurveyPanel
from reachbay.app.pages.design.work_faces import WorkFacesEditor
from reachbay.core.files.project_file import load_project, save_project
from reachbay.core.model.editing.edits import move_components
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.mechanic import WorkFace
from support.bays import example
from support.window import click, pick, type_into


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
    until(lambda: panel.bar.current)
    assert panel.view.table.rows[-1][:8] == (
        "12",
        "AC motor pump",
        "1",
        pytest.approx(28.98, abs=0.01),
        "9",
        "after 9; seen",
        "reached and seen",
        1,
    )
    assert window.stage.overlay.verdicts.by_id["8"] == "after removals"
    assert "Reach and removal" in reported(window)
    nudge(window)
    assert panel.bar.message.isVisible() and "Out of date" in panel.bar.message.text()
    assert "Reach and removal" not in reported(window)
    assert window.stage.overlay.verdicts is None
    click(panel, "Check all")
    until(lambda: panel.bar.current)
    assert not panel.bar.message.isVisible() and "Reach and removal" in reported(window)


def test_a_row_shows_its_steps_which_play_and_pause(window, show, until, qtbot):
    panel, steps = show(SurveyPanel), window.findChild(StepsPanel)
    until(lambda: panel.bar.current)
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


def test_the_selected_component_shows_each_mechanic_at_work(window, show, until):
    window.document.select("component", ["12"])
    steps = show(StepsPanel)
    until(lambda: steps.bar.current)
    small = window.stage.overlay
    assert small.caption.startswith("The small mechanic") and small.hidden == ("9",) and small.ground == -100
    pick(steps.shown, "The large mechanic")
    large = window.stage.overlay
    assert large.capsules != small.capsules and large.eyes and not large.hidden
    assert large.verdicts.by_id == {"12": "reached and seen"}
    pick(steps.shown, "The way out")
    assert not window.stage.overlay.capsules and window.stage.overlay.marked == ("9",)


def test_an_empty_bay_says_what_to_do(window, show):
    window.document.open(new_project())
    assert all(
        "Add component" in hint.text() for hint in (show(SurveyPanel).view.empty, show(StepsPanel).empty)
    )
    assert not window.jobs.running


def shown(qtbot, kind):
    document = Document(example())
    editor = kind(document)
    qtbot.addWidget(editor)
    editor.show()
    return document, editor


def test_work_faces_are_ticked_saved_and_undone(qtbot, tmp_path):
    document, editor = shown(qtbot, WorkFacesEditor)
    document.select("component", ["9"])
    click(editor.faces["x_min"])
    click(editor.tools["x_min"])
    type_into(editor.rooms["x_min"].editor("tool_room"), 25)
    save_project(document.project, tmp_path / "bay.reachbay")
    saved = load_project(tmp_path / "bay.reachbay").component("9")
    assert saved.work_faces == (WorkFace(face="x_min", tool_room=(25, 10, 10)),)
    document.undo_stack.setIndex(0)
    assert document.project == example() and not editor.faces["x_min"].isChecked()


def test_a_mechanic_is_copied_resized_and_removed(qtbot):
    document, editor = shown(qtbot, MechanicsEditor)
    click(editor, "Add a copy")
    type_into(editor.sizes.editor("forearm"), 31.5)
    [mechanic] = document.project.reach.mechanics
    assert (mechanic.name, mechanic.forearm, mechanic.hip_height) == ("Mechanic 3", 31.5, 77.4)
    type_into(editor.sizes.editor("name"), "large")
    assert "built-in" in editor.sizes.message("name")
    click(editor, "Remove")
    assert document.project == example() and not editor.sizes.isVisible()

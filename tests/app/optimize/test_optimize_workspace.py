import pytest

from reachbay.app.pages.optimize.results import ChangeTable, ProgressChart
from reachbay.app.pages.optimize.studies import StudiesPanel
from reachbay.core.model.editing.edits import move_components
from support.bays import bay, box
from support.window import click, find, open_tab, pick, trigger, type_into

PATIENCE = 120_000


@pytest.fixture
def controls(window):
    window.workspaces.show("Optimize")
    controls = window.workspaces["Optimize"].inspector
    type_into(controls.solver.editor("evaluations"), 3000)
    return controls


@pytest.fixture
def presented(window, monkeypatch):
    """The overlays that the workspace has asked the views for."""
    overlays, present = [], window.stage.present
    monkeypatch.setattr(window.stage, "present", lambda *asked: (overlays.append(asked[1]), present(*asked)))
    return overlays


def finish(qtbot, bar):
    click(bar.run_button)
    qtbot.waitUntil(lambda: not bar.running, timeout=PATIENCE)


def section_titles(window):
    return [section.title for section in window.workspaces["Optimize"].sections()]


def test_optimize_apply_undo_and_export(window, controls, presented, qtbot, asked, tmp_path):
    document, start = window.document, window.document.project
    finish(qtbot, controls.bar)
    assert document.project == start and controls.gain.text().startswith("6.676 → 7.")
    assert (presented[-1].before, presented[-1].project) == (start, controls.bar.result.project)

    click(controls, "Apply")
    assert document.assessment.score == controls.bar.result.after > 7
    assert presented[-1] is None and not controls.apply_button.isEnabled()
    assert section_titles(window) == ["Optimization", "Before and after optimization"]
    trigger(window, "Undo")
    assert document.project == start and controls.apply_button.isEnabled()

    asked.files.append(tmp_path / "changes.csv")
    click(find(open_tab(window, "Changes by component"), ChangeTable), "Export…")
    assert "Reservoir" in (tmp_path / "changes.csv").read_text("utf-8-sig")
    click(controls, "Discard")
    assert document.project == start and presented[-1] is None and not section_titles(window)


def test_the_curve_is_live_and_stop_keeps_the_best(window, controls, qtbot):
    type_into(controls.solver.editor("evaluations"), 10**9)
    click(controls, "Optimize")
    view = find(window, ProgressChart).chart
    qtbot.waitUntil(lambda: view.chart is not None and view.chart.table.rows[-1][1] > 7, timeout=PATIENCE)
    click(controls, "Stop")
    qtbot.waitUntil(lambda: not controls.bar.running, timeout=PATIENCE)
    assert controls.bar.result.after > 7 and "stopped early" in controls.remarks.text()


def test_a_result_cannot_be_applied_to_a_bay_that_has_changed(window, controls, qtbot):
    finish(qtbot, controls.bar)
    type_into(controls.solver.editor("seed"), 5)
    assert controls.apply_button.isEnabled()
    window.document.edit("Move", move_components(window.document.project, ["1"], (1, 0, 0)))
    assert not controls.apply_button.isEnabled() and "Out of date" in controls.bar.message.text()
    assert not section_titles(window)


def test_the_exact_solver_says_that_the_layout_is_the_best(controls, qtbot):
    pick(controls.goal.editor("method"), "Procedure III")
    pick(controls.solver.editor("solver"), "exact")
    type_into(controls.solver.editor("evaluations"), 10**8)
    finish(qtbot, controls.bar)
    assert controls.gain.text() == "71.73 → 78.85 % (+7.12)"
    assert controls.remarks.text() == "This is the best possible layout for moves in steps of 1 cm."


def test_overlaps_are_repaired_or_named(window, controls, qtbot):
    window.document.open(bay(box(1, (0, 0, 0)), box(2, (5, 5, 5)), optimizer={"evaluations": 500}))
    finish(qtbot, controls.bar)
    assert controls.gain.text().startswith("Repaired")
    type_into(controls.freedom.editor("movement"), 0)
    finish(qtbot, controls.bar)
    assert "1 Box 1, 2 Box 2" in controls.bar.message.text() and not controls.apply_button.isVisible()


def test_a_click_on_the_front_shows_that_layout_which_can_be_applied(window, controls, presented, qtbot):
    panel = find(open_tab(window, "Studies"), StudiesPanel)
    finish(qtbot, panel.bar)
    study = panel.bar.result
    panel.chart.choose_row(1)
    assert presented[-1].project == study.layouts[1]
    click(controls, "Apply")
    assert window.document.assessment.ortmann.geometry == panel.chart.chart.table.rows[1][0]
    assert section_titles(window) == ["Study: geometry against accessibility"]
    pick(panel.kind, "Gain against allowed movement")
    assert panel.chart.chart is None


@pytest.mark.parametrize("tab", ["Studies", "Progress"])
def test_apply_applies_what_the_views_show(window, controls, qtbot, tab):
    finish(qtbot, controls.bar)
    panel = find(open_tab(window, "Studies"), StudiesPanel)
    finish(qtbot, panel.bar)
    panel.chart.choose_row(0)
    open_tab(window, tab)
    shown = window.stage.overlay.project
    assert shown is (panel.bar.result.layouts[0] if tab == "Studies" else controls.bar.result.project)
    click(controls, "Apply")
    assert window.document.project.components == shown.components and window.stage.overlay.project is None


def test_an_empty_project_says_what_to_do(window, controls):
    window.document.open(bay())
    assert not controls.bar.run_button.isEnabled() and "Add components" in controls.remarks.text()

import pytest

from reachbay.app.pages.optimize.results import Changes, GoalsChart
from reachbay.app.pages.optimize.studies import StudiesPanel
from reachbay.app.widgets.layout import Group
from reachbay.core.access.reach.changes import verdict_changes
from reachbay.core.access.removal.survey import planned_repair
from reachbay.core.model.editing.edits import move_components
from reachbay.core.optimize import studies
from support.bays import bay, box
from support.window import click, find, open_tab, pick, trigger, type_into

PATIENCE = 120_000


@pytest.fixture
def controls(window):
    window.workspaces.show("Optimize")
    controls = window.workspaces["Optimize"].inspector
    for group in controls.findChildren(Group):
        group.fold(False)
    type_into(controls.solver.editor("evaluations"), 3000)
    return controls


def finish(qtbot, bar):
    click(bar.run_button)
    qtbot.waitUntil(lambda: not bar.running, timeout=PATIENCE)


def section_titles(window):
    return [section.title for section in window.workspaces["Optimize"].sections()]


def figures(controls):
    return [[label.text() for label in labels[1:3]] for labels in controls.card.figures.rows]


def test_one_click_gives_three_goals_and_apply_keeps_the_earlier_layout(window, controls, qtbot):
    document, start = window.document, window.document.project
    finish(qtbot, controls.bar)
    balanced, table = controls.bar.result["balanced"], find(window, GoalsChart).chart.chart.table
    assert {row[0] for row in table.rows} == {"Best score", "Balanced", "Fastest repair", "Start"}
    assert document.project == start and window.stage.overlay.project is balanced.project
    assert "with repair no slower than at the start" in controls.remarks.text()
    promised = figures(controls)

    click(controls, "Apply")
    repair = planned_repair(document.project)
    score = f"{document.assessment.score:.3f}"
    assert promised == [["6.676", score], ["24.7", f"{repair.minutes:.1f}"], ["1", str(repair.removals)]]
    assert document.project.layouts == (start.as_layout("Before optimizing"),)
    assert "saved as “Before optimizing”" in controls.remarks.text() and figures(controls) == promised
    assert window.stage.overlay.project is None and not controls.card.apply_button.isEnabled()
    assert section_titles(window)[0] == "Before and after optimization"
    trigger(window, "Undo")
    assert document.project == start and controls.card.apply_button.isEnabled()


def test_a_goal_is_chosen_on_the_chart_or_in_the_list_and_exported(window, controls, qtbot, asked, tmp_path):
    finish(qtbot, controls.bar)
    results, chart = controls.bar.result, find(window, GoalsChart).chart
    chart.choose_row(list(results).index("repair"))
    assert (
        controls.goal.currentText() == "Fastest repair" and "shortest repair time" in controls.remarks.text()
    )
    assert window.stage.overlay.project == results["repair"].project
    pick(controls.goal, "Best score")
    assert window.stage.overlay.project == results["score"].project
    assert figures(controls)[0][1] == f"{results['score'].after:.3f}"
    qtbot.waitUntil(lambda: "Checking" not in controls.card.reach.text(), timeout=PATIENCE)
    assert controls.card.reach.text().startswith("Reach gets worse")
    gained = [c for c in verdict_changes(results["score"].start, results["score"].project) if not c.lost]
    assert controls.card.reach_gained.isVisible() == bool(gained)

    assert len(find(open_tab(window, "Before and after"), Changes).view.charts) == 2
    asked.files.append(tmp_path / "changes.csv")
    click(find(open_tab(window, "Moves"), Changes), "Export…")
    assert "Reservoir" in (tmp_path / "changes.csv").read_text("utf-8-sig")
    click(controls, "Discard")
    assert window.stage.overlay.project is None and not section_titles(window)


def test_one_click_asks_what_the_proposal_is_worth(window, controls, qtbot, monkeypatch):
    priced = []
    monkeypatch.setattr(
        "reachbay.app.pages.lifecycle.worth.show_worth", lambda *given: priced.append(given[3:5])
    )
    finish(qtbot, controls.bar)
    click(controls, "What is it worth?")
    assert priced == [(window.document.project, window.stage.overlay.project)]


def test_the_curve_is_live_and_stop_keeps_the_best(window, controls, qtbot):
    type_into(controls.solver.editor("evaluations"), 10**9)
    click(controls, "Optimize")
    view = find(window, GoalsChart).chart
    qtbot.waitUntil(lambda: view.chart is not None and view.chart.table.rows[-1][1] > 7, timeout=PATIENCE)
    click(controls, "Stop")
    qtbot.waitUntil(lambda: not controls.bar.running, timeout=PATIENCE)
    assert controls.bar.result["score"].after > 7 and "stopped early" in controls.remarks.text()


def test_a_result_cannot_be_applied_once_the_bay_or_a_rule_has_changed(window, controls, qtbot):
    finish(qtbot, controls.bar)
    type_into(controls.solver.editor("seed"), 5)
    assert controls.card.isVisible()
    click(controls.rules.editor("keep_mounted"))
    assert not controls.card.isVisible() and window.stage.overlay.project is None
    trigger(window, "Undo")
    assert controls.card.isVisible()
    window.document.edit("Move", move_components(window.document.project, ["1"], (1, 0, 0)))
    assert not controls.card.isVisible() and "Out of date" in controls.bar.message.text()
    assert not section_titles(window)


def test_the_exact_solver_names_what_the_layout_is_best_at(window, controls, qtbot):
    window.document.open(bay(box(1, (0, 0, 0)), optimizer={"seconds": 1.5}))
    pick(controls.score.editor("method"), "Procedure III")
    pick(controls.solver.editor("solver"), "exact")
    finish(qtbot, controls.bar)
    pick(controls.goal, "Best score")
    assert controls.remarks.text().endswith("This has the best possible score for moves in steps of 1 cm.")


def test_overlaps_are_removed_or_named(window, controls, qtbot):
    window.document.open(bay(box(1, (0, 0, 0)), box(2, (5, 5, 5)), optimizer={"evaluations": 500}))
    finish(qtbot, controls.bar)
    assert controls.remarks.text().startswith("The start broke a rule") and figures(controls)[0][0] == "–"
    type_into(controls.rules.editor("movement"), 0)
    finish(qtbot, controls.bar)
    assert "1 Box 1, 2 Box 2" in controls.bar.message.text() and not controls.card.isVisible()


def test_with_no_way_out_the_goals_are_drawn_by_score_alone(window, controls, qtbot):
    window.document.open(bay(box(1, (0, 0, 0)), opening=((0, 0), (5, 5)), optimizer={"evaluations": 300}))
    finish(qtbot, controls.bar)
    assert find(window, GoalsChart).chart.chart.kind == "stacked"
    assert "still no way out for 1 Box 1" in controls.card.losses.text() and figures(controls)[1] == [
        "–",
        "–",
    ]


def test_apply_applies_what_the_views_show(window, controls, qtbot, monkeypatch):
    monkeypatch.setattr(studies, "GEOMETRY_SHARES", (0.02, 0.98))
    finish(qtbot, controls.bar)
    panel = find(open_tab(window, "Studies"), StudiesPanel)
    finish(qtbot, panel.bar)
    panel.chart.choose_row(0)
    for tab, layout in (("Studies", panel.bar.result.layouts[0]), ("Goals", controls.chosen.project)):
        open_tab(window, tab)
        qtbot.waitUntil(controls.card.figures.isVisible, timeout=PATIENCE)
        assert window.stage.overlay.project is layout
        promised = figures(controls)[0][1]
        click(controls, "Apply")
        assert window.document.project.components == layout.components
        assert promised == f"{window.document.assessment.score:.3f}"
        trigger(window, "Undo")
    assert section_titles(window)[-1] == "Study: geometry against accessibility"
    open_tab(window, "Studies")
    pick(panel.kind, "Gain against allowed movement")
    assert panel.chart.chart is None


def test_an_empty_project_says_what_to_do(window, controls):
    window.document.open(bay())
    assert not controls.bar.run_button.isEnabled() and "Add components" in controls.remarks.text()

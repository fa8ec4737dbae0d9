import csv
import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QToolButton

from reachbay.app.pages.lifecycle import runs
from reachbay.app.pages.lifecycle.input_tables import InputTable
from reachbay.app.pages.lifecycle.timeline import TimelineView
from reachbay.app.pages.lifecycle.worth import WorthView, show_worth
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.app.widgets.text import Label
from reachbay.core.lifecycle.simulation import simulate_lifecycle
from reachbay.core.model.lifecycle import a320_case
from reachbay.core.present.lifecycle.words import npv_change
from support.lifecycle import case, with_rival
from support.report import export_report
from support.tables import importing
from support.window import click, find, open_tab, pick, trigger, type_into

SMALL = case(tasks=case().tasks[6:9], subsystems=case().subsystems[10:14])


@pytest.fixture
def window(window):
    window.document.open(with_rival(SMALL))
    window.workspaces.show("Lifecycle")
    return window


@pytest.fixture
def in_threads(monkeypatch):
    """Spares the tests that are not about worker processes the time to start them."""
    monkeypatch.setattr(runs, "worker_pool", partial(ThreadPoolExecutor, 1))


@pytest.fixture
def finish(window, qtbot):
    def press(text):
        click(window, text)
        qtbot.waitUntil(lambda: not window.jobs.running, timeout=300_000)

    return press


def inputs_of(window):
    return window.document.project.lifecycle


def field(window, name):
    return find(window, QLineEdit, accessibleName=name)


def texts(window):
    return " ".join(label.text() for label in window.findChildren(Label) if label.isVisible())


def enter(table, row, name, text):
    model = table.grid.model()
    model.setData(model.index(row, table.column_of(name)), text)


def shading(table, row, name):
    return table.grid.model().index(row, table.column_of(name)).data(Qt.ItemDataRole.ToolTipRole)


def results(window, title):
    open_tab(window, "Results")
    return open_tab(window.workspaces["Lifecycle"].centre, title)


def test_simulating_in_worker_processes_shows_the_gain_until_an_input_changes(window, finish):
    type_into(field(window, "Coverage"), "1")
    type_into(field(window, "Seed"), "5")
    finish("Simulate")
    expected = simulate_lifecycle(SMALL.with_prognostics(coverage=1), seed=5).comparison.difference
    assert npv_change(expected) in texts(window) and "may cost at most" in texts(window)
    assert find(window, TableView).table.rows[0][4] == expected.mean.npv
    assert not multiprocessing.active_children()
    type_into(field(window, "Runs"), "3")
    assert "Out of date" in texts(window)
    assert [section.title for section in window.workspaces["Lifecycle"].sections()] == ["Lifecycle inputs"]
    trigger(window, "Undo")
    assert "Out of date" not in texts(window)


@pytest.mark.parametrize("ending", ["stop", "open"])
def test_a_study_can_be_abandoned_and_leaves_no_process(window, qtbot, ending):
    window.document.open(with_rival(a320_case()))
    study = results(window, "Study")
    click(window, "Run study")
    qtbot.waitUntil(lambda: bool(multiprocessing.active_children()), timeout=60_000)
    click(study, "Stop") if ending == "stop" else window.document.open(with_rival(SMALL))
    qtbot.waitUntil(lambda: not window.jobs.running and not multiprocessing.active_children(), timeout=60_000)
    assert study.chart.chart is None


def test_every_result_is_drawn_exported_and_reported(window, finish, in_threads, asked, qtbot, tmp_path):
    type_into(field(window, "Coverage"), "1")
    finish("Simulate")
    for title in ("Costs", "Cash flow"):
        view = find(results(window, title), ChartView)
        for chart in view.charts:
            pick(view.chooser, chart.title)
            assert view.chart.table.rows
    timeline = find(results(window, "Timeline"), TimelineView)
    first = timeline.first_day.value()
    click(timeline, "Later")
    assert f"days {first + 56} to" in timeline.chart.chart.title

    study = results(window, "Study")
    finish("Run study")
    pick(study.figure, "Flights")
    pick(study.held, "coverage")
    pick(study.value, "0.5")
    assert [(chart.kind, chart.title[-12:]) for chart in study.chart.charts] == [
        ("heatmap", "coverage 0.5"),
        ("lines", "coverage 0.5"),
    ]
    asked.files.append(tmp_path / "study.csv")
    click(study, "Export all settings…")
    assert (
        len(
            [
                row
                for row in csv.reader((tmp_path / "study.csv").read_text("utf-8-sig").splitlines())
                if row[1:]
            ]
        )
        == 276
    )

    results(window, "Layouts")
    finish("What is it worth?")
    assert "Against Condensed" in find(window, WorthView).headline.text()
    fleet = results(window, "Fleet plan")
    finish("Plan the fleet")
    assert "the fleet" in find(fleet, ChartView).chart.title

    text = " ".join(export_report(window, asked, qtbot, tmp_path / "report.pdf", "lifecycle", "inputs"))
    for words in (
        "may cost at most",
        "Cash flow by year",
        "The largest gain",
        "Against Condensed",
        "Fleet plan",
        "assumed",
    ):
        assert words in text


def test_a_probability_above_one_and_a_flight_that_cannot_land_are_refused_at_the_field(window):
    type_into(field(window, "Coverage"), "1.5")
    assert "Must be at most 1, not 1.5" in texts(window)
    type_into(field(window, "Night curfew"), "23")
    assert "cannot both leave and land" in texts(window)
    assert inputs_of(window) == SMALL


def test_a_task_longer_than_any_ground_time_is_named_and_found(window):
    table = find(open_tab(window, "Tasks"), InputTable)
    enter(table, 1, "duration", "20")
    open_tab(window, "Operation")
    assert "by grounding the aircraft: Short 8" in texts(window)
    click(window, "Show the field")
    assert table.isVisible() and (table.grid.currentIndex().row(), table.grid.currentIndex().column()) == (
        1,
        table.column_of("duration"),
    )
    assert "too long or too large" in shading(table, 1, "duration")
    trigger(window, "Undo")
    assert "by grounding" not in texts(window)


def test_a_value_is_marked_as_assumed_until_it_is_changed(window):
    assert "Load factor (assumed)" in texts(window)
    table = find(open_tab(window, "Subsystems"), InputTable)
    assert "Eight of its values" in shading(table, 0, "mean_life")
    enter(table, 0, "mean_life", "900")
    assert not shading(table, 0, "mean_life") and "Assumed" in shading(table, 0, "shape")


def test_unused_inputs_and_the_example_aircraft_are_marked(window):
    assert "Still as in the built-in A320-type example" in texts(window)
    click(find(window, QToolButton, text="Warning, errors and cost"))
    assert "Not used: coverage is 0" in texts(window)
    type_into(field(window, "Coverage"), "1")
    assert "Not used: coverage is 0" not in texts(window)
    assert "Not used: single tasks replace" in shading(
        find(open_tab(window, "Checks"), InputTable), 3, "man_hours"
    )


def test_one_call_values_a_layout_and_closing_it_ends_the_work(window, qtbot, in_threads):
    project = window.document.project
    arguments = window, window.document, window.jobs, project.layouts[0], project, ("<b>old", "the proposal")
    dialog = show_worth(*arguments)
    qtbot.waitUntil(lambda: not window.jobs.running, timeout=60_000)
    assert dialog.view.headline.text().startswith("Against <b>old, the proposal gains")
    pick(dialog.view.shown, "each repair")
    assert len(dialog.view.table.table.rows) == 10
    dialog.close()
    show_worth(*arguments).close()
    assert not window.jobs.running


def test_rows_can_be_added_to_every_table_and_all_reset(window):
    for title, nouns in {
        "Operation": ["route"],
        "Programme": ["point", "location"],
        "Checks": ["check"],
        "Tasks": ["task"],
        "Subsystems": ["subsystem"],
        "Failure times": ["failure"],
    }.items():
        open_tab(window, title)
        for noun in nouns:
            before = inputs_of(window)
            click(window, f"Add {noun}")
            assert inputs_of(window) != before, noun
    click(window, "Reset")
    assert inputs_of(window) == a320_case()
    assert window.workspaces["Lifecycle"].sections() == []


def test_imported_failure_times_stay_with_their_subsystem_and_undo(window, asked, tmp_path):
    (tmp_path / "times.txt").write_text("410\n520\n")
    asked.files.append(tmp_path / "times.txt")
    open_tab(window, "Failure times")

    def choose(dialog):
        pick(dialog.questions.editors["subsystem"], "Subsystem 12")
        click(dialog.import_button)

    with importing(choose):
        click(window, "Import…")
    enter(find(open_tab(window, "Subsystems"), InputTable), 1, "name", "Pack")
    assert [(row.subsystem, row.hours) for row in inputs_of(window).observed_failures] == [
        ("Pack", 410),
        ("Pack", 520),
    ]
    trigger(window, "Undo")
    trigger(window, "Undo")
    assert inputs_of(window) == SMALL


def test_tasks_are_imported_and_the_bay_is_added(window, finish, asked, tmp_path):
    (tmp_path / "tasks.csv").write_text("Task,Interval [FH],MH\n<b>Seal,500,2\n")
    asked.files.append(tmp_path / "tasks.csv")
    open_tab(window, "Tasks")
    with importing(lambda dialog: (pick(dialog.mode, "Replace"), click(dialog.import_button))):
        click(window, "Import…")
    open_tab(window, "Subsystems")
    finish("Add the bay's components")
    assert [task.name for task in inputs_of(window).tasks] == ["<b>Seal"]
    assert len(inputs_of(window).subsystems) == 4 + len(window.document.project.components)

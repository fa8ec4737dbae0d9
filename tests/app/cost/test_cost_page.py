"""The Cost workspace, clicked through."""

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit
from pytest import approx

from reachbay.app.pages.cost.from_layouts import FromLayoutsPanel
from reachbay.app.pages.cost.results import CostCharts
from reachbay.core.files.examples import load_example
from support.cost import CHAPTERS, study, system
from support.tables import importing
from support.window import click, export_workbook, find, open_tab, pick, type_into


@pytest.fixture
def page(window):
    window.workspaces.show("Cost")
    return window.workspaces["Cost"]


def shown(table, row, field, role=Qt.ItemDataRole.DisplayRole):
    return table.grid.model().index(row, table.column_of(field)).data(role)


def enter(table, row, field, text):
    index = table.grid.model().index(row, table.column_of(field))
    table.grid.setCurrentIndex(index)
    table.grid.edit(index)
    type_into(find(table.grid, QLineEdit), text)
    QTest.qWait(1)


def editor_of(page, key):
    pick(page.inspector.factor, key)
    return page.inspector.editor


def test_from_import_to_export(window, page, asked, tmp_path):
    (tmp_path / "known.csv").write_text(CHAPTERS)
    asked.files += [tmp_path / "known.csv", tmp_path / "cost.xlsx"]
    with importing(lambda dialog: click(dialog.import_button)):
        click(page.centre.import_button)
    assert "50.00 USD/FH, against 40.00" in page.centre.headline.text()

    open_tab(window, "Factors")
    enter(page.centre.factors, 0, "S1", "2")
    assert page.inspector.factor.value == "S1"
    editor = editor_of(page, "M3")
    pick(editor.working.forms[0].editor("project"), "indicated in flight")
    type_into(editor.note.editor("note"), "=built-in test")
    assert shown(page.centre.factors, 0, "M3") == "0.900"
    assert "=built-in test" in shown(page.centre.factors, 0, "M3", Qt.ItemDataRole.ToolTipRole)
    type_into(page.inspector.settings.editor("labour_rate"), "100")

    export_workbook(window)
    book = load_workbook(tmp_path / "cost.xlsx")
    costs = {row[1]: row[2] for row in book["Direct maintenance cost"].iter_rows(min_row=2, values_only=True)}
    assert costs == approx({"Air conditioning": 0.9 * 30 + 18, "Hydraulic power": 26, "Aircraft": 71})
    assert "=built-in test" in [row[4] for row in book["Reasons for the factors"].values]

    assert window.document.undo_stack.count() == 5
    window.document.undo_stack.setIndex(0)
    assert window.document.project.cost.systems == ()


def test_chapters_are_pasted_and_a_missing_time_share_is_marked(window, page):
    QGuiApplication.clipboard().setText("29\t\t0,1\t0,2\t9\n46\tCabin network\t0\t0\t1\n")
    click(page.centre.data.paste_button)
    assert shown(page.centre.data, 0, "name") == "Hydraulic power"
    assert shown(page.centre.data, 1, "time_share") == "needed"
    assert "No time share is known for chapter 46" in page.centre.remark.text()
    enter(page.centre.data, 1, "time_share", "0.5")
    assert "31.00 USD/FH" in page.centre.headline.text()


def test_bad_inputs_get_a_message_at_the_field(window, page):
    window.document.open(study(system()))
    window.workspaces.show("Cost")
    [form] = editor_of(page, "S1").working.forms
    type_into(form.editor("known"), "0")
    type_into(form.editor("project"), "-3")
    assert form.message("project").startswith("Must be at least 0")
    type_into(form.editor("known"), "0")
    assert form.message("known").startswith("Must be more than 0")
    assert window.document.undo_stack.count() == 0

    editor = editor_of(page, "S2")
    click(editor.working.table.add_button)
    enter(editor.working.table, 0, "share", "0.6")
    assert editor.problem.text() == "The mass shares must sum to 1, not 0.6."
    click(editor.working.table.add_button)
    type_into(editor.working.forms[0].editor("project"), "2")
    assert (editor.problem.text(), editor.value.text()) == ("", "S2 = 1.4 (worked out)")
    click(editor.clear_button)
    assert editor.value.text() == "S2 = 1 (not set)"


def test_every_factor_and_chart_of_the_example_shows(window, page):
    window.document.open(load_example("illustrative-cost"))
    window.workspaces.show("Cost")
    assert "Illustrative" in page.centre.remark.text()
    pick(page.inspector.chapter, "32")
    texts = [editor_of(page, label).value.text() for label in map(page.inspector.factor.itemText, range(15))]
    assert {"D4 = 0.775 (worked out)", "M4 = 1.111 (worked out)", "S2 = 1.18 (worked out)"} <= set(texts)
    view = find(open_tab(window, "Charts"), CostCharts).view
    for chart in view.charts:
        pick(view.chooser, chart.title)
        assert view.chart.title == chart.title
    assert len(view.charts) == 5


def test_factors_from_layouts_go_stale_and_are_filled_in_again(window, page, qtbot):
    document = window.document
    document.open(study(system(), project=load_example("illustrative-cost")))
    window.workspaces.show("Cost")
    panel = find(open_tab(window, "From layouts"), FromLayoutsPanel)
    qtbot.waitUntil(panel.fill_button.isEnabled, timeout=60_000)
    click(panel.fill_button)
    assert "'Published bay' and 'Condensed bay', and up to date" in panel.status.text()
    pick(panel.shown, "each repair")
    assert len(panel.view.table.rows) == 10

    known, planned = document.project.layouts
    lighter = planned.changed(components=planned.components[:5], connections=())
    document.edit("Save layout", document.project.changed(layouts=[known, lighter]))
    assert "stale" in panel.status.text() and "stale" in page.centre.remark.text()
    qtbot.waitUntil(panel.fill_button.isEnabled, timeout=60_000)
    click(panel.fill_button)
    assert "stale" not in page.centre.remark.text()
    type_into(panel.share.editor("bay_share"), "0.2")
    assert editor_of(page, "D1").value.text() == "D1 = 0.9 (from layouts)"

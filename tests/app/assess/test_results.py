import csv

import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QApplication, QLineEdit

from reachbay.app.pages.assess.layouts import LayoutPanel
from reachbay.app.pages.assess.settings import SettingsPanel
from reachbay.app.pages.assess.why import WhyPanel
from reachbay.app.widgets.charts.chart_view import ChartView
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.core.model.editing.edits import move_components, update_components
from support.window import click, export_workbook, find, open_tab, pick, type_into


def shown(view, column):
    model = view.grid.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def test_a_table_sorts_follows_the_settings_and_exports_as_shown(window, asked, tmp_path):
    window.workspaces.show("Assess")
    view = find(open_tab(window, "14 criteria"), TableView)
    view.grid.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert shown(view, 0) == ["1", "7", "8", "9", "10", "11", "12", "10001", "10002", "10003", ""]
    view.grid.selectRow(3)
    assert window.document.selected_ids == ("9",)
    settings = find(open_tab(window, "Settings"), SettingsPanel)
    for entry in (1, 2):
        type_into(settings.ortmann.editor("weights", entry), "0")
    open_tab(window, "14 criteria")
    assert (shown(view, 2)[-1], window.status.ortmann.text()) == ("7.63", "14 criteria 7.63 (+0.96)")
    asked.files.append(tmp_path / "scores.csv")
    click(view.export_button)
    rows = list(csv.reader((tmp_path / "scores.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[0] for row in rows[1:]] == shown(view, 0)
    click(view.copy_button)
    assert QGuiApplication.clipboard().text().startswith("Id\tComponent\tTotal")


def test_choosing_a_criterion_draws_it_until_the_panel_is_left(window):
    window.workspaces.show("Assess")
    window.document.select("component", ["10003"])
    why = find(window, WhyPanel)
    why.list.setCurrentRow([reason.key for reason in why.reasons].index("packaging"))
    assert "removal corridor" in [box.name for box in window.stage.scene.boxes]
    window.workspaces.show("Design")
    assert "removal corridor" not in [box.name for box in window.stage.scene.boxes]


def test_every_chart_has_its_table_and_an_image(window, asked, tmp_path):
    window.workspaces.show("Assess")
    view = find(open_tab(window, "Charts"), ChartView)
    assert len(view.charts) == 6
    for chart in view.charts:
        pick(view.chooser, chart.title)
        asked.files.append(tmp_path / "chart.png")
        click(view.image_button)
        image = QImage(str(tmp_path / "chart.png"))
        bars = sum(image.pixelColor(x, 700).name() == "#0072b2" for x in range(image.width()))
        assert (image.width(), image.height(), bars > 100) == (1800, 840, True)
    click(view.table_button)
    assert view.table_view.table.columns[2].label == "10002 Return filter module"


def test_layouts_are_kept_named_compared_and_opened(window, qtbot):
    window.workspaces.show("Assess")
    panel, start = find(open_tab(window, "Layouts"), LayoutPanel), window.document.project
    click(panel, "Keep the open bay")
    type_into(find(panel, QLineEdit), "<b>As built")
    qtbot.waitUntil(lambda: window.document.project.layouts[0].name == "<b>As built")
    window.document.edit("Move", move_components(window.document.project, ["10002"], (5, 20, 0)))
    assert [column.label for column in panel.view.chart.series] == ["<b>As built", "Open bay"]
    click(panel.view.table_button)
    assert shown(panel.view.table_view, 4)[-1] == "+0.20"
    assert window.stage.view.heading.startswith("<b>As built: 6.68")
    click(panel, "Open")
    assert window.document.project.components == start.components


def test_the_workbook_holds_inputs_settings_and_results(window, asked, tmp_path):
    asked.files.append(tmp_path / "all")
    export_workbook(window)
    QApplication.processEvents()
    book = openpyxl.load_workbook(tmp_path / "all.xlsx")
    assert {
        "Space and settings",
        "Openings",
        "Components",
        "Connections",
        "14 criteria",
        "Procedure III",
    } <= set(book.sheetnames)
    assert (book["Components"]["K1"].value, book["Components"]["K8"].value) == ("Mass [kg]", 28.57)


def test_only_rows_that_change_are_painted_again(window):
    view, repainted = find(open_tab(window, "Scores"), TableView), []
    view.grid.model().dataChanged.connect(
        lambda first, last: repainted.extend(range(first.row(), last.row() + 1))
    )
    window.document.edit("Heavier", update_components(window.document.project, {"11": {"mass": 40}}))
    assert [shown(view, 1)[row] for row in repainted] == ["Drain valve", "System"]


def test_why_sets_the_really_visible_share_beside_the_published_one(window):
    window.workspaces.show("Assess")
    window.document.select("component", ["9"])
    [visual] = [reason for reason in find(window, WhyPanel).reasons if reason.key == "visual"]
    assert "Really visible" in visual.measure and "11 Drain valve" in visual.measure

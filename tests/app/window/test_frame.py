"""What holds in every workspace: the panels, the keyboard, the status bar and the exports."""

import time

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from reachbay.app.document import Selection
from reachbay.app.pages.workspace import WORKSPACES
from reachbay.app.theme import colors
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.widgets.tables.record_table import RecordTable
from reachbay.app.widgets.tables.table_view import TableView
from reachbay.app.window.main_window import MainWindow
from support.window import click, export_workbook, find, open_tab, trigger, type_into


def press(key):
    QTest.keyClick(QApplication.focusWidget(), key)
    return QApplication.focusWidget()


def focus(qtbot, widget):
    widget.activateWindow()
    widget.setFocus()
    qtbot.waitUntil(widget.hasFocus)


def endless(stop, on_progress):
    while not stop():
        time.sleep(0.005)


def show(window, name):
    window.workspaces.show(name)
    QTest.qWait(20)


def test_the_first_window_leaves_room_for_its_title_bar(qtbot):
    window = MainWindow()
    qtbot.addWidget(window)
    assert window.height() <= window.screen().availableSize().height() - 30


def test_every_workspace_fits_a_full_hd_screen_at_200_percent_and_keeps_the_panels(make_window):
    window = make_window(use_opengl=False)  # which takes room to say so
    window.files.open_example("illustrative-shapes")
    outline, _, results = window.workspaces.docks
    show(window, "Design")
    sizes = outline.width(), results.height()
    for name in (*WORKSPACES, "Design", "Lifecycle", "Assess"):
        show(window, name)
    assert (outline.width(), results.height()) == sizes
    window.document.select("component", window.document.ids_of("component")[:1])
    window.jobs.start("Work with a long name " * 5, endless, asked=False)
    for name in WORKSPACES:
        show(window, name)
        window.workspaces.drawer.set_open(True)
        QApplication.processEvents()
        assert window.minimumSizeHint().width() <= 960 and window.minimumSizeHint().height() <= 470, name


def test_the_view_has_most_of_the_window_until_the_results_are_opened(window):
    def share():
        QTest.qWait(20)
        return window.stage.width() * window.stage.height() / (window.width() * window.height())

    assert share() > 0.5
    bar = window.workspaces.drawer.tabBar()
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(0).center())
    assert share() < 0.4 and find(window, TableView).table.title == "14 criteria"
    click(window.workspaces.drawer, "Hide")
    assert share() > 0.5


def test_a_closed_panel_stays_closed_until_the_panels_are_reset(window):
    outline, details, _ = window.workspaces.docks
    trigger(window, "Tree")
    for name in ("Lifecycle", "Cost", "Assess"):
        show(window, name)
    assert details.isVisible() and not outline.isVisible()
    trigger(window, "Reset the panels")
    assert outline.isVisible()


def test_the_tree_is_searched_and_what_is_found_is_selected(qtbot, window):
    focus(qtbot, window.outline.tree)
    trigger(window, "Find in the tree")
    type_into(QApplication.focusWidget(), "VALVE reservoir")
    assert window.document.selected_ids == ("10001", "1", "8")  # the module has such a part
    assert window.outline.item(Selection("component", ("9",))).isHidden()
    assert window.outline.item(Selection("component")).text(0) == "Components (3 of 10)"


def test_id_and_name_stay_in_sight_while_a_table_scrolls(window):
    window.resize(960, 540)
    grid = find(open_tab(window, "Scores"), TableView).grid
    QTest.qWait(20)
    grid.horizontalScrollBar().setValue(grid.horizontalScrollBar().maximum())
    grid.verticalScrollBar().setValue(3)
    spot = grid.viewport().mapTo(grid, QPoint(grid.columnWidth(0) + 5, 5))
    assert grid.childAt(spot) is grid.pinned.viewport()
    spot = grid.pinned.viewport().mapFrom(grid, spot)
    assert grid.pinned.indexAt(spot).data() == "Reservoir shut-off valve"
    QTest.mouseClick(grid.pinned.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert window.document.selected_ids == ("1",) and grid.pinned.isVisible()


def test_quitting_asks_about_a_job_that_the_user_started(window, asked):
    window.jobs.start("Suggest", endless, asked=False)
    window.jobs.start("Optimize", endless)
    assert not window.close() and "“Optimize” is still running" in asked.questions.pop()
    window.jobs.running[1].cancel()
    assert window.close() and not asked.questions


@pytest.mark.parametrize("name", ["Design", "Assess", "Optimize"])
def test_tab_goes_through_the_panels_from_left_to_right_and_back(qtbot, window, name):
    show(window, name)
    window.document.select("component", ["9"])
    QApplication.processEvents()
    outline, details, results = window.workspaces.docks
    panels = [outline, window.stage, details, results, window.top_bar]
    focus(qtbot, window.outline.tree)
    visited = [window.outline.tree]
    while (reached := press(Qt.Key.Key_Tab)) not in visited:
        visited.append(reached)
    holders = [next(panel for panel in panels if panel.isAncestorOf(widget)) for widget in visited]
    assert reached is window.outline.tree and list(dict.fromkeys(holders)) == panels
    assert press(Qt.Key.Key_Backtab) is visited[-1]


@pytest.mark.parametrize("key", [Qt.Key.Key_Delete, Qt.Key.Key_Backspace])
def test_delete_acts_on_what_has_the_focus(qtbot, window, key):
    document = window.document
    document.select("component", ["9"])
    types = find(open_tab(window, "Types"), RecordTable)
    click(types.add_button)
    count = len(document.project.type_library())
    focus(qtbot, types.grid)
    types.grid.selectRow(count - 1)
    press(key)
    assert (len(document.project.type_library()), len(document.project.components)) == (count - 1, 10)

    table = find(open_tab(window, "Components"), RecordTable)
    focus(qtbot, table.grid)
    table.grid.setCurrentIndex(table.grid.model().index(0, table.column_of("kj1")))
    press(key)
    assert document.project.components[0].kj1 is None and len(document.project.components) == 10

    focus(qtbot, window.outline.tree)
    press(key)
    assert len(document.project.components) == 9


def test_the_status_bar_compares_only_the_same_components(window):
    document = window.document
    document.edit("Weigh", document.project.with_settings(weights=(1, 10, 10)))
    assert "(" in window.status.ortmann.text()
    trigger(window, "Add component")
    assert "(" not in window.status.ortmann.text()


def test_work_that_began_by_itself_ends_when_its_tab_is_left(qtbot, window):
    bar = RunBar(window.document, window.jobs, "Wait", lambda project: endless, automatic=True)
    qtbot.addWidget(bar)
    for _ in range(2):
        bar.show()
        qtbot.waitUntil(lambda: bar.running)
        bar.hide()
        assert not window.jobs.running


def test_an_export_says_when_it_leaves_out_a_result(qtbot, window, asked, tmp_path):
    asked.files += [tmp_path / "first.xlsx", tmp_path / "second.xlsx"]
    show(window, "Assess")
    bar = find(open_tab(window, "Opening study"), RunBar)
    qtbot.waitUntil(lambda: bar.current is not None, timeout=60_000)
    export_workbook(window)
    assert window.notice.message.text() == "Exported first.xlsx."
    trigger(window, "Add component")
    export_workbook(window)
    assert "out of date were left out" in window.notice.message.text()


def test_units_name_the_currency(window):
    window.files.open_example("illustrative-cost")
    page = window.workspaces["Cost"]
    QApplication.processEvents()
    type_into(page.inspector.settings.editor("currency"), "EUR")
    table = page.centre.data
    assert "[EUR/FH]" in table.grid.model().headerData(
        table.column_of("material_cost"), Qt.Orientation.Horizontal
    )


def test_a_double_click_selects_the_whole_number(window):
    window.document.select("component", ["9"])
    mass = window.workspaces["Design"].inspector.component_form.main.editor("mass")
    QTest.mouseDClick(mass, Qt.MouseButton.LeftButton)
    assert mass.selectedText() == "28.57"


def test_the_tree_hides_and_isolates_from_the_keyboard(qtbot, window):
    window.document.select("component", ["9"])
    focus(qtbot, window.outline.tree)
    press(Qt.Key.Key_I)
    assert len(window.stage.visibility.hidden) == 9
    item = window.outline.item(Selection("component", ("12",)))
    assert item.foreground(0).color().name() == colors().muted
    trigger(window, "Show all")
    assert not window.stage.visibility.hidden and item.data(0, Qt.ItemDataRole.ForegroundRole) is None


def test_the_drawer_fills_its_room_when_a_workspace_opens_it(make_window):
    window = make_window()
    window.files.open_example("illustrative-cost")
    QTest.qWait(20)
    assert window.workspaces.drawer.height() > 0.3 * window.height()


def test_a_pinned_name_is_edited_by_a_double_click(qtbot, window):
    window.resize(960, 540)
    grid = find(open_tab(window, "Components"), RecordTable).grid
    focus(qtbot, grid)
    grid.setCurrentIndex(grid.model().index(0, 12))
    spot = grid.pinned.visualRect(grid.model().index(1, 1)).center()
    for clicking in (QTest.mouseClick, QTest.mouseDClick):
        clicking(grid.pinned.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    type_into(find(grid, QLineEdit), "Filter")
    qtbot.waitUntil(lambda: window.document.project.components[1].name == "Filter")

"""What holds in every workspace: the panels, the keyboard, the status bar and the exports."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from reachbay.app.theme import DARK
from reachbay.app.widgets.record_table import RecordTable
from reachbay.app.widgets.run_bar import RunBar
from reachbay.app.window.main_window import MainWindow
from reachbay.app.window.workspaces import WORKSPACES
from support.window import click, export_workbook, find, open_tab, trigger, type_into


def press(key):
    QTest.keyClick(QApplication.focusWidget(), key)
    return QApplication.focusWidget()


def focus(qtbot, widget):
    widget.activateWindow()
    widget.setFocus()
    qtbot.waitUntil(widget.hasFocus)


def show(window, name):
    window.workspaces.show(name)
    QTest.qWait(20)


def test_the_first_window_leaves_room_for_its_title_bar(qtbot):
    window = MainWindow()
    qtbot.addWidget(window)
    assert window.height() <= window.screen().availableSize().height() - 30


def test_every_workspace_fits_a_full_hd_screen_at_150_percent_and_keeps_the_panels(window):
    outline, _, results = window.workspaces.docks
    show(window, "Design")
    sizes = outline.width(), results.height()
    for name in (*WORKSPACES, "Design", "Lifecycle", "Assess"):
        show(window, name)
        assert window.minimumSizeHint().width() <= 1280 and window.minimumSizeHint().height() <= 650
    assert (outline.width(), results.height()) == sizes


def test_a_closed_panel_stays_closed_until_the_panels_are_reset(window):
    outline, details, results = window.workspaces.docks
    results.close()
    details.setFloating(True)
    for name in ("Lifecycle", "Cost", "Assess"):
        show(window, name)
    assert outline.isVisible() and details.isVisible() and not results.isVisible()
    trigger(window, "Reset the panels")
    assert results.isVisible() and not details.isFloating()


def test_the_panels_buttons_can_be_seen_in_the_dark_theme(window):
    window.set_theme("dark")
    QApplication.processEvents()
    image = (
        window.workspaces.docks[0].findChild(QAbstractButton, "qt_dockwidget_closebutton").grab().toImage()
    )
    window.set_theme("light")
    pixels = (image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height()))
    assert max(pixel.lightness() for pixel in pixels) > QColor(DARK.window).lightness() + 60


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


def test_delete_acts_on_what_has_the_focus(qtbot, window):
    document = window.document
    document.select("component", ["9"])
    types = find(open_tab(window, "Types"), RecordTable)
    click(types.add_button)
    count = len(document.project.type_library())
    focus(qtbot, types.grid)
    types.grid.selectRow(count - 1)
    press(Qt.Key.Key_Delete)
    assert (len(document.project.type_library()), len(document.project.components)) == (count - 1, 10)

    table = find(open_tab(window, "Components"), RecordTable)
    focus(qtbot, table.grid)
    table.grid.setCurrentIndex(table.grid.model().index(0, table.column_of("kj1")))
    press(Qt.Key.Key_Delete)
    assert document.project.components[0].kj1 is None and len(document.project.components) == 10

    focus(qtbot, window.outline.tree)
    press(Qt.Key.Key_Delete)
    assert len(document.project.components) == 9


def test_the_status_bar_compares_only_the_same_components(window):
    document = window.document
    document.edit("Weigh", document.project.with_settings(weights=(1, 10, 10)))
    assert "(" in window.status.ortmann.text()
    trigger(window, "Add component")
    assert "(" not in window.status.ortmann.text()


def test_work_that_began_by_itself_ends_when_its_tab_is_left(qtbot, window):
    def endless(stop, on_progress):
        while not stop():
            QTest.qSleep(5)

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

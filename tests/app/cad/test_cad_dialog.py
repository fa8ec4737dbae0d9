"""Importing from CAD and exporting to it, by clicks."""

import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from reachbay.app.cad import dialog as dialog_module
from reachbay.app.cad.dialog import ImportDialog
from reachbay.core.model.editing import edits
from reachbay.core.running import check
from support.meshes import block, blocks, boxes, open_case, write_cpacs, write_glb
from support.window import click, find, pick, trigger, type_into


@pytest.fixture
def window(make_window):
    return make_window(use_opengl=False)


@pytest.fixture
def device(tmp_path):
    parts = {
        "Case": open_case((60, 40, 30)),
        "Unit/Pump": block((20, 20, 20), (2, 2, 2)),
        "Unit/Valve": block((10, 10, 10), (21, 5, 2)),
        "Filter": block((10, 10, 10), (40, 20, 2)),
        "Sensor": block((8, 8, 8), (41, 21, 7)),
        "Screw <b>": block((0.5, 0.5, 2), (3, 3, 3)),
    }
    return write_glb(tmp_path / "device.glb", parts)


def opened(window, asked, path):
    asked.files.append(path)
    trigger(window, "Import CAD")
    return find(window, ImportDialog)


def settled(qtbot, dialog):
    qtbot.waitUntil(
        lambda: dialog.import_button.isVisible() and dialog.import_button.isEnabled(), timeout=20_000
    )
    return dialog.headline.text()


def row(dialog, key):
    index = dialog.workbench.tree.model.index_of(key)
    return [index.siblingAtColumn(column).data() for column in range(3)]


def click_row(dialog, key):
    tree = dialog.workbench.tree
    at = tree.view.visualRect(tree.model.index_of(key)).center()
    QTest.mouseClick(tree.view.viewport(), Qt.MouseButton.LeftButton, pos=at)


def test_roles_branches_and_remedies_lead_to_a_scored_bay(qtbot, window, asked, device):
    dialog = opened(window, asked, device)
    assert settled(qtbot, dialog).startswith("1 overlap to settle")
    assert row(dialog, "/Screw <b>") == ["Screw <b>", "Ignored ▾", "a fastener by its name (screw)"]
    assert row(dialog, "/Unit")[1:] == ["Component ▾", "2 parts as one"]

    click_row(dialog, "/Unit")
    QTest.keyClick(dialog.workbench.tree.view, Qt.Key.Key_Right)
    assert settled(qtbot, dialog).startswith("2 overlaps")
    click(dialog, "Trim second")
    assert settled(qtbot, dialog).startswith("1 overlap")
    click_row(dialog, "/Sensor")
    click(dialog, "Ignored")
    assert settled(qtbot, dialog).startswith("No overlaps: ready to score. 3 components")
    click(dialog, "Component")
    settled(qtbot, dialog)
    click(dialog, "All as suggested")
    assert settled(qtbot, dialog).startswith("No overlaps")
    click(dialog, "Undo the last merge or trim")
    assert settled(qtbot, dialog).startswith("1 overlap")
    click(dialog, "Merge")
    settled(qtbot, dialog)
    type_into(dialog.workbench.questions.entries["mass"], "600 g")
    settled(qtbot, dialog)
    click(dialog, "Import")

    project = window.document.project
    assert list(boxes(project)) == ["Pump", "Valve", "Filter + Sensor"] and boxes(project)["Valve"][1] == (
        9,
        10,
        10,
    )
    assert project.components[0].mass == 0.6 and project.space.size == (58, 38, 29)
    assert window.document.assessment is not None
    window.document.undo_stack.undo()
    assert not window.document.project.components


def test_a_file_without_a_unit_asks_for_it(qtbot, window, asked, tmp_path):
    blocks(((100, 200, 300), (0, 0, 0)), ((50, 50, 50), (400, 0, 0))).export(path := tmp_path / "bay.stl")
    dialog = opened(window, asked, path)
    settled(qtbot, dialog)
    questions = dialog.workbench.questions
    assert questions.unit.currentText() == "mm: 45 cm long"
    pick(questions.unit, "m:")
    qtbot.waitUntil(lambda: "check the unit" in dialog.headline.text())
    assert not dialog.import_button.isEnabled()
    pick(questions.unit, "cm")
    pick(questions.up, "y")
    settled(qtbot, dialog)
    click(dialog, "Import")
    assert window.document.project.components[0].size == (100, 300, 200)


def test_a_damaged_file_or_stop_changes_nothing(qtbot, window, asked, device, monkeypatch):
    before = window.document.project
    device.write_bytes(device.read_bytes()[:-100])
    dialog = opened(window, asked, device)
    qtbot.waitUntil(lambda: "device.glb: is cut off" in dialog.headline.text())
    click(dialog, "Close")

    def endless(path, model, stop, on_progress):
        while True:
            check(stop)
            time.sleep(0.005)

    monkeypatch.setattr(dialog_module, "read_assembly", endless)
    click(opened(window, asked, device), "Stop")
    assert window.document.project is before and not window.jobs.running


def test_export_offers_boxes_when_the_original_is_gone(qtbot, window, asked, tmp_path):
    ball = "<geometry><sphere><radius>0.1</radius></sphere></geometry>"
    original = write_cpacs(tmp_path / "plane.xml", {"e": ball}, [("tank", "e", "<transformation/>")])
    dialog = opened(window, asked, original)
    settled(qtbot, dialog)
    click(dialog, "Import")
    window.document.edit("Move", edits.move_components(window.document.project, ["tank"], (1, 0, 0)))

    def exported(name):
        asked.files.append(tmp_path / name)
        trigger(window, "Export to CAD")
        qtbot.waitUntil(lambda: name in window.notice.message.text(), timeout=20_000)
        return (tmp_path / name).read_text(encoding="utf-8")

    assert "<sphere>" in exported("moved.xml") and "with 1 part moved" in window.notice.message.text()
    assert "tank,Tank,1" in exported("moves.csv")
    original.unlink()
    asked.answers.append("Export boxes")
    assert "<parallelepiped>" in exported("boxes.xml") and "original is missing" in asked.questions[-1]


def test_adding_to_a_bay_starts_with_its_space_unchanged(qtbot, window, asked, tmp_path):
    window.files.open_example("b777")
    dialog = opened(window, asked, write_glb(tmp_path / "a.glb", {"Tank": block((9, 9, 9), (290, 0, 0))}))
    assert "(Tank) is outside the space" in settled(qtbot, dialog)
    pick(dialog.workbench.questions.fit, "round the parts")
    settled(qtbot, dialog)
    assert dialog.notes.toPlainText().startswith("The space changes from 150 × 60 × 80 to")
    dialog.reject()

"""The import dialog, clicked through."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from reachbay.app.importing.dialog import run_bay_import
from support.bays import example
from support.tables import PARTS, SAMPLES, empty_bay, importing, table, text, with_column, workbook
from support.window import click, pick, type_into


@pytest.fixture
def run(qtbot, asked):
    parent = QWidget()
    qtbot.addWidget(parent)

    def run(drive, project=None, **source):
        with importing(drive):
            return run_bay_import(parent, project or empty_bay(), **source)

    return run


def remarks(dialog):
    return [dialog.remarks.item(row).text() for row in range(dialog.remarks.count())]


def test_a_column_is_mapped_and_its_unit_chosen(run):
    def drive(dialog):
        assert not dialog.import_button.isEnabled()
        assert remarks(dialog)[0] == "There is no column for mass"
        meaning, unit, _ = dialog.preview.pickers(13)
        pick(meaning, "Mass")
        pick(unit, "g")
        assert dialog.preview.model().index(1, 13).data() == "6660 → 6.66 kg"
        click(dialog.import_button)

    rows = with_column(table(), "mass", "Poids", lambda cell: f"{float(cell) * 1000:g}")
    assert run(drive, text=text(rows)) == example()


def test_faults_are_marked_and_a_question_settles_one(run):
    rows = table()
    rows[10][2], rows[3][4] = "pmup", "wide"

    def drive(dialog):
        assert dialog.status.text().startswith("2 faults")
        dialog.remarks.setCurrentRow(0)
        cell = dialog.preview.currentIndex()
        assert (cell.data(), cell.data(Qt.ItemDataRole.BackgroundRole) is None) == ("wide", False)
        pick(dialog.questions.editors["type:pmup"], "pump")
        assert remarks(dialog) == ["Row 4, column E (size_x): 'wide' is not a number"]
        assert not dialog.import_button.isEnabled()

    assert run(drive, text=text(rows)) is None


def test_a_sheet_is_chosen(run, asked, tmp_path):
    workbook(Parts=table(PARTS), Bay=[["Title"], *table()]).save(tmp_path / "bay.xlsx")
    asked.files.append(tmp_path / "bay.xlsx")

    def drive(dialog):
        assert not dialog.import_button.isEnabled()
        pick(dialog.sheet, "Bay")
        assert dialog.header_row.value() == 2
        click(dialog.import_button)

    assert run(drive) == example()


def test_a_parts_list_takes_a_housing_mass_and_enter_imports(run):
    def drive(dialog):
        assert any("Placed at free spots" in line for line in remarks(dialog))
        type_into(dialog.questions.editors["housing_mass"], "5,5")

    assert run(drive, path=PARTS).component("10003").mass == 9.7


def test_an_encoding_is_chosen(run, tmp_path):
    path = tmp_path / "bay.csv"
    path.write_bytes(text(with_column(table(), "name", change=lambda _: "Насос")).encode("cp1251"))

    def drive(dialog):
        pick(dialog.questions.editors["encoding"], "Unicode")
        assert "not valid utf-8" in dialog.status.text()
        pick(dialog.questions.editors["encoding"], "Cyrillic")
        click(dialog.import_button)

    assert run(drive, path=path).components[0].name == "Насос"


def test_a_connection_sheet_is_recognized(run):
    def drive(dialog):
        assert dialog.kind.currentText() == "connections"
        assert dialog.status.text() == "Adds 2 connections. Nothing is removed."
        pick(dialog.mode, "Replace")
        assert dialog.status.text() == "Adds 2 connections. Removes 9 connections."
        click(dialog.import_button)

    assert run(drive, example(), text="9\t1\t7").connections == (("9", "1"), ("9", "7"))


def test_a_file_that_cannot_be_read_gets_a_message(qtbot, asked, tmp_path):
    assert run_bay_import(QWidget(), example(), tmp_path / "missing.csv") is None
    assert "missing.csv: cannot be read" in asked.questions[0]


def test_an_equipment_list_is_completed_in_the_preview(run):
    def drive(dialog):
        preview, sheet = dialog.preview, dialog.preview.model()
        assert (preview.pickers(11).unit.currentText(), preview.pickers(11).origin.text()) == (
            "lb",
            "from header",
        )
        assert (sheet.index(3, 12).data(), sheet.index(3, 14).data()) == ("25000 → 40 per 10⁶ FH", "computer")
        preview.setCurrentIndex(sheet.index(6, 0))
        click(dialog.skip_button)
        preview.setCurrentIndex(sheet.index(5, 11))
        QTest.keyClick(preview, Qt.Key.Key_Return)
        type_into(preview.findChild(QLineEdit), "10")
        QApplication.processEvents()
        QApplication.processEvents()
        assert (sheet.index(5, 11).data(), dialog.isVisible()) == ("10 → 4.535924 kg", True)
        assert dialog.status.text() == "Adds 3 components. Nothing is removed."
        click(dialog.import_button)

    project = run(drive, example(), path=SAMPLES / "equipment-list.xlsx")
    assert project.components[:10] == example().components
    assert [(c.id, c.type) for c in project.components[10:]] == [
        ("A1", "computer"),
        ("A2", "computer"),
        ("A3", "digital"),
    ]


def test_one_value_is_given_for_all_rows(run):
    def drive(dialog):
        pick(dialog.questions.editors["suggest"], "Do not")
        pick(dialog.questions.editors["value:type"], "filter")
        pick(dialog.questions.editors["value:system"], "pneumatic")
        type_into(dialog.questions.editors["value:failure_rate"], "5")

    project = run(drive, path=SAMPLES / "cad-no-type.csv")
    assert {(c.type, c.system, c.failure_rate) for c in project.components} == {("filter", "pneumatic", 5)}


def test_the_mapping_is_remembered_unless_the_next_file_says_otherwise(run):
    rows = text(with_column(table(), "mass", "Poids", lambda cell: f"{float(cell) * 1000:g}"))

    def choose(dialog):
        pick(dialog.preview.pickers(13).meaning, "Mass")
        pick(dialog.preview.pickers(13).unit, "g")
        click(dialog.import_button)

    def doubt(dialog):
        assert "by the last import, but row 1 speaks of lb" in remarks(dialog)[0]
        click(dialog.forget_button)
        assert "There is no column for mass" in remarks(dialog)

    run(choose, text=rows)
    assert run(lambda dialog: click(dialog.import_button), text=rows) == example()
    assert run(doubt, text="Masses in lb\n" + rows) is None

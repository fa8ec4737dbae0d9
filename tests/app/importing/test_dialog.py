"""The import dialog, clicked through."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from reachbay.app.importing.dialog import run_bay_import
from support.bays import example
from support.tables import PARTS, empty_bay, importing, table, text, with_column, workbook
from support.window import click, pick, type_into


@pytest.fixture
def run(qtbot, asked):
    parent = QWidget()
    qtbot.addWidget(parent)

    def run(drive, project=None, **source):
        with importing(drive):
            return run_bay_import(parent, project or empty_bay(), **source)

    return run


def findings(dialog):
    return [dialog.findings.item(row).text() for row in range(dialog.findings.count())]


def test_a_column_is_mapped_and_its_unit_chosen(run):
    def drive(dialog):
        assert not dialog.import_button.isEnabled()
        assert findings(dialog)[0] == "There is no column for mass"
        meaning, unit = dialog.preview.pickers(13)
        pick(meaning, "Mass")
        pick(unit, "g")
        assert dialog.preview.model().index(1, 13).data() == "6660 → 6.66"
        click(dialog.import_button)

    rows = with_column(table(), "mass", "Poids", lambda cell: f"{float(cell) * 1000:g}")
    assert run(drive, text=text(rows)) == example()


def test_faults_are_marked_and_a_question_settles_one(run):
    rows = table()
    rows[10][2], rows[3][4] = "pmup", "wide"

    def drive(dialog):
        assert dialog.status.text().startswith("2 faults")
        dialog.findings.setCurrentRow(0)
        cell = dialog.preview.currentIndex()
        assert (cell.data(), cell.data(Qt.ItemDataRole.BackgroundRole) is None) == ("wide", False)
        pick(dialog.questions.editors["type:pmup"], "pump")
        assert findings(dialog) == ["Row 4, column E (size_x): 'wide' is not a number"]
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
        assert any("Placed at free spots" in line for line in findings(dialog))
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
        click(dialog.import_button)

    assert run(drive, example(), text="9\t1\t7").connections == (("9", "1"), ("9", "7"))


def test_a_file_that_cannot_be_read_gets_a_message(qtbot, asked, tmp_path):
    assert run_bay_import(QWidget(), example(), tmp_path / "missing.csv") is None
    assert "missing.csv: cannot be read" in asked.questions[0]

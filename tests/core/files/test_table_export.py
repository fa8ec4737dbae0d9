import ast
import csv
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

from reachbay.core.errors import InputError
from reachbay.core.files.answer_table import answer_importer, answer_table
from reachbay.core.files.importing.formats.source import open_source
from reachbay.core.files.importing.table.reader import attempt
from reachbay.core.files.table_export import (
    export_table,
    export_workbook,
    latex,
    markdown,
    plain_text,
    unguard_text,
)
from reachbay.core.model.answers import Answers
from reachbay.core.results.table import Column, Table
from support.answers import PUBLISHED_SUMS
from support.bays import example
from support.tables import import_text

NAMES = ["=1+1", "<b>", "50%_a", "@SUM(A1)", "-2+3", "'=x", "a|b", "Kühler 20°"]
TABLE = Table(
    "R&D [1/2]", [Column("Name"), Column("Mass", "kg", 1)], [(name, 1 / 3) for name in NAMES], ("Sum", -2.5)
)


def test_csv_keeps_text_from_becoming_a_formula_and_numbers_unrounded(tmp_path):
    export_table(TABLE, tmp_path / "t.csv")
    header, *rows, totals = csv.reader((tmp_path / "t.csv").read_text(encoding="utf-8-sig").splitlines())
    assert header == ["Name", "Mass [kg]"]
    assert not any(name[0] in "=+-@" for name, _ in rows)
    assert [(unguard_text(name), float(mass)) for name, mass in rows] == TABLE.rows
    assert totals == ["Sum", "-2.5"]


def test_a_workbook_has_text_as_text_numbers_as_numbers_and_room_for_them(tmp_path):
    export_workbook([TABLE, TABLE], tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert book.sheetnames == ["R&D 1 2", "R&D 1 2 (2)"]
    rows = list(book.active.iter_rows(min_row=2, max_row=len(NAMES) + 1))
    assert [(name.value, name.data_type, mass.data_type) for name, mass in rows] == [
        (n, "s", "n") for n in NAMES
    ]
    assert book.active.column_dimensions["A"].width > len("Kühler 20°")


def test_markdown_and_latex_escape_what_they_would_act_on():
    assert all(text in markdown(TABLE) for text in (r"| \<b\> |", r"| 50%\_a |", r"| a\|b |"))
    assert all(
        text in latex(TABLE) for text in (r"\textless{}b\textgreater{} &", r"50\%\_a & 0.3 \\", r"R\&D")
    )


def test_csv_for_a_decimal_comma_keeps_names_as_text_and_drops_noise(tmp_path):
    names = ["29-01", "1.2", "007", "1E5", "Mar 3", "=1+1", "Pump; left", "12"]
    table = Table("T", [Column("Name"), Column("Mass", "kg")], [(name, 1.1 * 7) for name in names])
    export_table(table, tmp_path / "t.csv", decimal=",")
    lines = (tmp_path / "t.csv").read_text(encoding="utf-8-sig").splitlines()
    assert lines == ["Name;Mass [kg]", *(f"'{name};7,7" for name in names[:6]), '"Pump; left";7,7', "12;7,7"]
    assert [unguard_text(name) for name, _ in csv.reader(lines[1:], delimiter=";")] == names


def symbols_in_use():
    """Every character beyond ASCII in the texts that tables are made of."""
    root = Path(__file__).parents[3]
    files = (path for path in (root / "core").rglob("*.py") if "files" not in path.relative_to(root).parts)
    sources = (text for path in files if not (text := path.read_text(encoding="utf-8")).isascii())
    nodes = (
        node for source in sources for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Constant)
    )
    texts = [
        *(str(node.value) for node in nodes),
        *(path.read_text(encoding="utf-8") for path in (root / "resources").glob("*.json")),
    ]
    return sorted({character for text in texts for character in text if not character.isascii()})


def test_latex_has_every_symbol_in_use_and_compiles(tmp_path):
    symbols = symbols_in_use()
    rows = [(text, 12345.0) for text in ("▼ 3", *symbols, *NAMES, r"\{~^$#}", "Łódź č é")]
    table = Table("10⁶ ± 5 %", [Column("λ"), Column("Δ", "cm³", 1)], rows, notes=["Grün ≤ 20 °C"])
    assert "×" in symbols and latex(table).isascii()
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    foreign = latex(Table("Насос 泵", table.columns, rows[:1]))
    document = rf"\documentclass{{article}}\begin{{document}}{latex(table)}{foreign}\end{{document}}"
    (tmp_path / "t.tex").write_text(document, encoding="utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=batchmode", "t.tex"], cwd=tmp_path, capture_output=True
    )
    log = (tmp_path / "t.log").read_text(errors="replace")
    assert (done.returncode, "Missing character" in log) == (0, False), log[-800:]


def test_a_terminal_gets_no_control_characters():
    assert "\x1b" not in plain_text(Table("T", [Column("Name")], [("\x1b[2J",)]))


def test_an_unknown_ending_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.csv"):
        export_table(TABLE, tmp_path / "t.doc")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_answers_export_and_import_unchanged(tmp_path, suffix):
    given = [
        Answers(id="9", removal_steps=6, choices=PUBLISHED_SUMS),
        Answers(id="12", choices={"A6": "soldered"}),
    ]
    export_table(answer_table(example().changed(answers=given)), tmp_path / f"answers{suffix}")
    imported = attempt(answer_importer(example()), open_source(tmp_path / f"answers{suffix}")).result()
    assert [answers for answers in imported if answers.choices] == given


def test_all_faulty_answers_are_reported_at_once():
    with pytest.raises(InputError) as caught:
        import_text(answer_importer(example()), "id;A1;B1\n9;3;4\n99;4;4\n12;4;lots\n")
    assert [fault.place for fault in caught.value.faults] == [
        "row 2, column B (A1)",
        "row 3, column A (id)",
        "row 4, column C (B1)",
    ]

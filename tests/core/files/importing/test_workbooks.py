"""Workbooks as they come. The XLS and ODS samples were saved by LibreOffice."""

from decimal import Decimal

import pytest

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.source import open_source
from reachbay.core.files.importing.formats.workbooks.number_format import formatted
from support.tables import PUMP, VALVE, faults, figures, read, table, workbook


@pytest.mark.parametrize("name", ["formats.xls", "formats.ods"])
def test_formats_merged_cells_errors_and_comments_count_in_every_kind(name):
    assert figures("components", name) == [PUMP, VALVE]
    assert figures("tasks", name) == [
        {"interval_hours": 6000, "man_hours": 1.5},
        {"interval_months": 24, "man_hours": 0.75},
        {"interval_months": 24, "man_hours": 26},
    ]
    said = faults("cost", name)
    assert "spreadsheet error #DIV/0!" in said and "the comment on B2 speaks of per 1000 fh" in said


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("General", "1500"),
        ("0.00E+00", "1500"),
        (r"0\ \m\m", "1500 mm"),
        ('General" g"', "1500 g"),
        (r"#,##0.00\ [$€-407];[Red]\-#,##0.00\ [$€-407]", "1500 €"),
        ('_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)', "1500 $"),
        ('[<1000]0" g";0.0," kg"', "1.5 kg"),
        ('"$"0.0,"k"', "1.5 thousand $"),
        ("0%", "150000 %"),
        ('0" %"', "1500 %"),
    ],
)
def test_a_number_is_read_as_its_format_shows_it(code, shown):
    assert str(formatted(Decimal(1500), code)) == shown


def test_hidden_rows_are_pointed_out(tmp_path):
    book = workbook(Bay=table())
    book["Bay"].row_dimensions[3].hidden = True
    book.save(tmp_path / "bay.xlsx")
    assert (
        "Rows that the workbook hides are imported too: 3." in read("components", tmp_path / "bay.xlsx").notes
    )


def test_a_format_counts_for_text_too_and_one_that_stops_short_is_asked_about(tmp_path):
    book = workbook(
        Bay=[
            ["type", "system", "size_x", "size_y", "size_z", "mass", "λ"],
            ["pump", "H", 220, "140", 120, 4.2, 80],
        ]
    )
    for cell in ("C2", "D2"):
        book["Bay"][cell].number_format = '0" mm"'
    book.save(tmp_path / "bay.xlsx")
    assert "column E (size_z): it has no unit, but column C" in faults("components", tmp_path / "bay.xlsx")
    assert figures("components", tmp_path / "bay.xlsx", answers={"unit:size": "mm"}) == [PUMP]


def test_one_far_cell_does_not_fill_the_memory(tmp_path):
    book = workbook(Bay=table())
    book["Bay"]["XFD1048576"] = 1
    book.save(tmp_path / "bay.xlsx")
    with pytest.raises(InputError, match="too many"):
        open_source(tmp_path / "bay.xlsx")


PAGE = """<html><head><meta charset="windows-1251"><style>td {margin: 2mm}</style></head>
<body><p>Masses in g</p>
<table><tr><th rowspan=2>Name<th rowspan=2>Type<th rowspan=2>System<th colspan=3>Size [mm]<th rowspan=2>Mass
<th rowspan=2>Failure rate [10<sup>-9</sup>/h]<tr><th>x<th>y<th>z
<tr><td>Насос &amp; Co<td>pump<td>H<td>220<td>140<td>120<td>4200&nbsp;<td>80000</table>"""


def test_a_web_page_is_read_with_its_spans_its_text_and_its_encoding(tmp_path):
    (tmp_path / "bay.xls").write_bytes(PAGE.encode("cp1251"))
    assert figures("components", tmp_path / "bay.xls") == [PUMP]
    assert read("components", tmp_path / "bay.xls").result().components[0].name == "Насос & Co"
    (tmp_path / "bay.xls").write_bytes(PAGE[:-12].encode("cp1251"))
    with pytest.raises(InputError, match="cut off"):
        open_source(tmp_path / "bay.xls")


def test_a_gap_in_columns_of_spaces_does_not_shift_the_row():
    report = """Name    Type   System  Size      kj1   Mass  Failure rate
Pump    pump   H       22x14x12        4.2   80
Valve   valve  P       9x7x6     2     0.6   25
"""
    assert figures("components", report) == [PUMP, VALVE]

"""A table as people save it reads like the clean one, or is refused with its place and cause."""

import datetime
from decimal import Decimal

import pytest

from reachbay.core.errors import InputError
from reachbay.core.files.importing.bay.components import component_importer
from reachbay.core.files.importing.bay.importer import import_components
from reachbay.core.files.importing.formats.source import open_source
from reachbay.core.files.importing.table.reader import Choices, attempt
from support import DATA
from support.bays import example
from support.tables import COMPONENTS, empty_bay, refusal, table, text, tried, with_column, workbook


def times(factor):
    return lambda cell: str(Decimal(cell) * Decimal(factor))


def imported(tmp_path, content):
    path = tmp_path / "Kühler 20°.csv"
    path.write_bytes(content)
    return import_components(empty_bay(), path)


@pytest.mark.parametrize("path", [COMPONENTS, *sorted((DATA / "messy").iterdir())], ids=lambda p: p.name)
def test_every_sample_gives_the_published_bay(path):
    project, _ = import_components(empty_bay(), path)
    expected = example()
    if "german" in path.name:
        renamed = [c.changed(name="Hydraulikbehälter 20°") if c.id == "9" else c for c in expected.components]
        expected = expected.changed(components=renamed)
    assert project == expected


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252", "cp850", "mac_roman"],
)
@pytest.mark.parametrize(("separator", "line_end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")])
def test_encodings_separators_and_line_ends(tmp_path, encoding, separator, line_end):
    rows = with_column(table(), "name", change=lambda name: f"{name}, Kühlergröße 20°")
    project, _ = imported(tmp_path, text(rows, separator, line_end).encode(encoding))
    assert project.component("9").name == "Reservoir, Kühlergröße 20°"
    assert project.component("12").failure_rate == 121.4419


@pytest.mark.parametrize(("name", "encoding"), [("Насос", "cp1251"), ("林問表ケザィザ", "cp932")])
def test_a_foreign_code_page_is_asked_for(tmp_path, name, encoding):
    with pytest.raises(InputError, match="encoding is unclear"):
        imported(tmp_path, text(with_column(table(), "name", change=lambda _: name)).encode(encoding))
    source = open_source(next(tmp_path.iterdir()), encoding)
    assert attempt(component_importer(empty_bay()), source).result().components[0].name == name


HEADER, *BODY = table()
GROUPS = ["", "", "", "", "Size [cm]", "", "", "Position", "", "", "Movement", "", "", "", "", "", "", ""]


def with_axes(vector, pattern, change=str):
    rows = table()
    for axis in "xyz":
        rows = with_column(rows, f"{vector}_{axis}", pattern.format(axis), change)
    return rows


def one_id_a_column(*headers):
    return [[*HEADER[:-1], *headers], *([*row[:-1], *[*row[-1].split(), *[""] * 4][:5]] for row in BODY)]


def under(label, mass):
    return [*table(), [label, *[""] * 12, mass]]


SAME = {
    "words in another order": with_axes("size", "Component size in {} direction [mm]", times(10)),
    "plus or minus": with_axes("movement", "Allowed {} movement [± mm]", "±{}0".format),
    "numbered connections": one_id_a_column(*(f"Connected {number}" for number in range(1, 6))),
    "connections that run on": one_id_a_column("connected", *[""] * 4),
    "a remark beside the connections": [[*HEADER, ""], *([*row, "checked"] for row in BODY)],
    "connections with and": with_column(table(), "connected", change=lambda ids: ids.replace(" ", " and ")),
    "a remark on the mass": [[*HEADER, "Mass (source)"], *([*row, "weighed"] for row in BODY)],
    "one unit for all": [["All masses in g"], *with_column(table(), "mass", change=times(1000))],
    "a title with no unit": [["Rev: G", "Author: M Weber", "Status: in work", "(in progress)"], *table()],
    "a named total": under("Total mass", "62.4"),
    "a bare total": under("", "62.4"),
    "a signature": [*table(), ["Checked by", "Design office"]],
    "every line in quotes": text([[line] for line in text(table()).splitlines()], ","),
    "one line in quotes": text([*table()[:-1], [",".join(BODY[-1])]]),
    "sep line": "sep=~\n" + text(table(), "~"),
    "titles": [["Hydraulic bay; name, type"], [], ["Mass", "in total 62"], *table()],
    "reversed columns": [row[::-1] for row in table()],
    "upper case and spaces": [[f" {name.upper().replace('_', ' ')} " for name in HEADER], *BODY],
    "capitalized": [[name.capitalize() for name in HEADER], *BODY],
    "extra columns": [["", "Description", *HEADER, "Cost"], *(["", "a", *row, "1,234"] for row in BODY)],
    "totals and footnote": [*table(), ["Total", *[""] * 12, "62.4"], ["Source: the thesis"]],
    "repeated header": [HEADER, *BODY[:3], [], HEADER, *BODY[3:]],
    "units row": [HEADER, [*[""] * 4, *["cm"] * 9, "kg", "1e-6/FH", "-", "-", ""], *BODY],
    "two header rows": [GROUPS, [*HEADER[:4], *"xyz" * 3, *HEADER[13:]], *BODY],
    "markdown": "\n".join(f"| {' | '.join(row)} |" for row in [HEADER, ["---"] * 18, *BODY]),
    "ids with decimals": with_column(table(), "id", change="{}.0".format),
    "dashes for nothing": with_column(table(), "kj1", change=lambda cell: cell or "-"),
    "metres": with_column(table(), "size_x", "size_x (m)", times("0.01")),
    "unit as a suffix": with_column(table(), "size_y", "size_y_mm", times(10)),
    "unit in words": with_column(table(), "mass", "Weight in g", times(1000)),
    "unit in the cells": with_column(table(), "size_z", change=lambda cell: f"{cell}0 mm"),
    "inches": with_column(table(), "position_x", "x Pos [in]", lambda cell: f"{float(cell) / 2.54:.6f}"),
    "inch marks": with_column(table(), "size_x", 'size_x ["]', lambda cell: f"{float(cell) / 2.54:.6f}"),
    "remarks in headers": [[*HEADER, "Name (German)", "Type count"], *([*row, "a", "2"] for row in BODY)],
    "headers in quotation marks": [[f'"{name}"' for name in HEADER], *BODY],
    "commented header": "# " + text(table()),
    "thousands": with_column(table(), "position_x", "position_x [mm]", lambda cell: f"{int(cell) * 10:,}"),
    **{
        header: with_column(table(), "failure_rate", header, times(factor))
        for header, factor in [
            ("Failure_rate", "1e-6"),
            ("failure rate per FH", "1e-6"),
            ("λ [h⁻¹]", "1e-6"),
            ("Failure rate (1/1000 FH)", "1e-3"),
            ("Failure rate [per 10⁶ FH]", 1),
            ("Failure rate [1/10^6 FH]", 1),
            ("Failure rate (per million flight hours)", 1),
            ("failure_rate [10⁻⁶/FH]", 1),
            ("failure_rate_fpmh", 1),
            ("Failure rate [10^-6 1/h]", 1),
            ("Failure rate [E-6/FH]", 1),
            ("Failure rate per 1M flying hours", 1),
        ]
    },
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_other_forms_give_the_same_bay(content):
    assert tried(content).result() == example()


def test_a_short_row_is_pointed_out():
    assert "Row 11 has fewer cells" in tried([*table()[:-1], BODY[-1][:-2]]).notes[0]


def test_units_convert_exactly():
    rows = with_column(table(), "failure_rate", "failure_rate [1/FH]", lambda _: "1.5e-5")
    first = tried(with_column(rows, "mass", "mass [lb]", lambda _: "10")).result().components[0]
    assert (first.failure_rate, first.mass) == (15, 4.5359237)


def one_cell(row, name, cell, rows=None):
    rows = rows or table()
    rows[row - 1][rows[0].index(name)] = cell
    return rows


AMBIGUOUS = {
    "a comma among points": (one_cell(3, "mass", "7,304"), "7.304 or 7304", "decimal", "comma"),
    "small rates": (
        with_column(table(), "failure_rate", change=times("1e-6")),
        "column O (failure_rate): it has no unit",
        "unit:failure_rate",
        "per FH",
    ),
    "unknown unit": (
        with_column(table(), "mass", "mass [stone]"),
        "'stone' is not a known",
        "unit:mass",
        "kg",
    ),
    "wrong kind of unit": (
        with_column(table(), "mass", "mass [mm]"),
        "'mm' is not a known",
        "unit:mass",
        "kg",
    ),
    "unit in the title": ([["Weighed in lb"], *table()], "speaks of lb", "unit:mass", "kg"),
    "two units in the title": (
        [["All masses in g, except those in kg"], *table()],
        "speaks of g",
        "unit:mass",
        "kg",
    ),
    "an unknown position": (
        with_column(table(), "position_x", "Datum x"),
        "looks like position_x",
        "header:Datum x",
        "position_x",
    ),
    "two masses": (
        [[*HEADER, "Weight"], *([*row, "1"] for row in BODY)],
        "column N (mass) and column S (Weight) both give mass",
        "column:mass",
        "14",
    ),
    "misspelt header": (
        with_column(table(), "connected", "conected"),
        "looks like connected",
        "header:conected",
        "connected",
    ),
    "unknown type": (one_cell(11, "type", "pmup"), "row 11, column C (type): unknown", "type:pmup", "pump"),
}


@pytest.mark.parametrize(("rows", "message", "key", "answer"), AMBIGUOUS.values(), ids=AMBIGUOUS)
def test_what_is_ambiguous_is_refused_until_it_is_answered(rows, message, key, answer):
    assert message in refusal(rows)
    assert answer in tried(rows).rows.questions[key].options
    assert tried(rows, answers={key: answer}).result() == example()


def test_three_decimals_with_nothing_to_go_by_are_asked():
    rows = with_column(
        with_column(table(), "mass", change=lambda _: "1.200"), "failure_rate", change=lambda _: "5"
    )
    assert "1.200 or 1200" in refusal(text(rows, ";"))
    assert tried(text(rows, ";"), answers={"decimal": "comma"}).result().components[0].mass == 1200
    assert tried(text(rows, ",")).result().components[0].mass == 1.2


def test_all_faults_come_at_once_by_row_and_column():
    rows = table()
    for place in [(2, "mass", "heavy"), (2, "size_y", "-6"), (4, "position_z", ""), (5, "connected", "99")]:
        one_cell(*place, rows)
    one_cell(7, "connection_count", "1.5", one_cell(9, "failure_rate", "1e999", rows))
    assert refusal([*rows, rows[6][:15]]).splitlines()[1:] == [
        "  row 2, column F (size_y): must be more than 0, not -6",
        "  row 2, column N (mass): 'heavy' is not a number",
        "  row 4, column J (position_z): is empty",
        "  row 5, column R (connected): unknown component id '99'",
        "  row 7, column P (connection_count): must be a whole number, not 1.5",
        "  row 9, column O (failure_rate): '1e999' is too large",
        "  row 12, column A (id): repeated id '8', as in row 7",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text(table()).replace("6.66", "6,66"), "row 2: has 19 cells, but the header has 18"),
        (text(table()).replace(",Reservoir,", ',"Reservoir,'), "row 8: a quotation mark is not closed"),
        ([row[:13] + row[14:] for row in table()], "there is no column for mass"),
        ([row[:9] + row[10:] for row in table()], "there is no column for position_z"),
        (text(table()).replace("7.304", "7,304"), "row 3: has 19 cells"),
        (text(table()) + "P13;New valve" + ";1" * 16, "row 12"),
        (under("", "12"), r"row 12, column A (id): is empty"),
        ([HEADER], "there are no components under the header"),
        (BODY, "no header row was found"),
    ],
)
def test_a_broken_table_is_refused(content, message):
    assert message in refusal(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\x89PNG\0\1", "is not a table"),
        (b"PK\3\4x", "damaged"),
        (b"\xd0\xcf\x11\xe0", "xls"),
    ],
)
def test_a_file_that_is_no_table_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, content)


def typed_rows():
    return [HEADER, *([float(c) if c.replace(".", "").isdigit() else c or None for c in row] for row in BODY)]


def test_a_workbook_gives_the_sheet_that_holds_the_table(tmp_path):
    book = workbook(Cover=[["Name", "A bay"]], Parts=typed_rows())
    book["Parts"].merge_cells("D8:D11")
    book.save(tmp_path / "bay.xlsx")
    assert import_components(empty_bay(), tmp_path / "bay.xlsx")[0] == example()
    assert "Read the sheet Parts, and not Cover." in import_components(empty_bay(), tmp_path / "bay.xlsx")[1]


def test_two_such_sheets_need_a_choice(tmp_path):
    workbook(Old=with_column(table(), "mass", change=times(2)), New=typed_rows()).save(tmp_path / "bay.xlsx")
    with pytest.raises(InputError, match="the sheets Old, New all hold such a table"):
        import_components(empty_bay(), tmp_path / "bay.xlsx")
    source = open_source(tmp_path / "bay.xlsx")
    assert attempt(component_importer(empty_bay()), source, Choices(sheet="new")).result() == example()


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (datetime.date(2024, 5, 1), "made a date"),
        ("=1+1", "formula with no stored"),
        ("#REF!", "error #REF!"),
    ],
)
def test_a_cell_that_the_spreadsheet_spoilt_is_named(tmp_path, cell, message):
    workbook(Parts=one_cell(3, "kj1", cell)).save(tmp_path / "bay.xlsx")
    with pytest.raises(InputError, match=rf"row 3, column Q \(kj1\): .*{message}"):
        import_components(empty_bay(), tmp_path / "bay.xlsx")

"""Result tables as an XLSX workbook: numbers as numbers, text as text, units in the headers."""

import io
import re
from collections.abc import Sequence
from itertools import chain, count

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from reachbay.core.model.numbers import without_noise
from reachbay.core.results.table import Column, Table

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_FILLS = {"good": "D5ECE3", "bad": "F8DCC8", "note": "FBF0C4"}
_WIDEST = 100


def workbook_bytes(tables: Sequence[Table]) -> bytes:
    """Notes get a last sheet of their own, so that each other sheet is a clean table."""
    notes = [(table.title, note) for table in tables for note in table.notes]
    sheets = [*tables, Table("Notes", [Column("Table"), Column("Note")], notes)] if notes else tables
    book = Workbook()
    book.remove(book.worksheets[0])
    for table in sheets:
        _fill(book.create_sheet(_sheet_name(table.title, book.sheetnames)), table)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _sheet_name(title: str, taken: Sequence[str]) -> str:
    """Excel wants at most 31 characters, unique whatever their case, and none of ``[]:*?/\\``."""
    clean = " ".join(re.sub(r"[\[\]:*?/\\']", " ", _NOT_IN_XML.sub(" ", title)).split()) or "Table"
    names = chain([clean[:31].strip()], (f"{clean[:26].strip()} ({number})" for number in count(2)))
    return next(name for name in names if name.lower() not in map(str.lower, taken))


def _fill(sheet: Worksheet, table: Table) -> None:
    headers = [column.header for column in table.columns]
    bold = Font(bold=True)
    for row, values in enumerate([headers, *table.all_rows], 1):
        for index, (column, value) in enumerate(zip(table.columns, values, strict=True), 1):
            if value is None or value == "":
                continue
            if isinstance(value, str):
                cell = sheet.cell(row, index, _NOT_IN_XML.sub("\ufffd", value))
                cell.data_type = "s"  # openpyxl would make a formula of "=1+1"
                cell.number_format = "@"
                if len(value) > _WIDEST:
                    cell.alignment = Alignment(wrap_text=True, vertical="top")
            else:
                cell = sheet.cell(row, index, without_noise(value))
                if column.digits is not None:
                    cell.number_format = f"#,##{0:.{column.digits}f}"
            if row == 1 or row > len(table.rows) + 1:
                cell.font = bold
            if mark := table.marks.get((row - 2, index - 1)):
                cell.fill = PatternFill("solid", fgColor=_FILLS[mark])
    for index, texts in enumerate(zip(headers, *table.texts(), strict=True), 1):
        sheet.column_dimensions[get_column_letter(index)].width = min(1.1 * max(map(len, texts)), _WIDEST) + 3
    sheet.freeze_panes = "A2"

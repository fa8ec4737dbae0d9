"""The sheets of an XLSX workbook."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import iterparse

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.sheet import (
    MOST_CELLS,
    TOO_LARGE,
    Cell,
    Numeric,
    Sheet,
    Unreadable,
    trimmed,
)

_LARGEST_UNPACKED = 200_000_000


def workbook_sheets(content: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles and extensions that it drops
            if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_UNPACKED:
                raise InputError(TOO_LARGE)
            if "content.xml" in archive.namelist():
                raise InputError("is an OpenDocument file; save it as XLSX or CSV")
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [_sheet(sheet, archive) for sheet in book.worksheets]
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip, XML and number parsers raise
        raise InputError("is damaged or no XLSX workbook; save it again as XLSX or CSV") from None


def _sheet(sheet: Any, archive: zipfile.ZipFile) -> Sheet:
    sheet.reset_dimensions()  # some writers state a wrong size
    rows: list[list[Cell]] = []
    count = 0
    for row in sheet.iter_rows():
        rows.append([_cell(cell) for cell in row])
        count += len(row)
        if count > MOST_CELLS:
            raise InputError(f"sheet '{sheet.title}' {TOO_LARGE}")
    for reference, merged in _special_ranges(archive, sheet._worksheet_path):
        left, top, _, bottom = (bound or 1 for bound in range_boundaries(reference))
        if top > len(rows) or left > len(rows[top - 1]):
            continue
        if not merged:
            cause = "is a formula with no stored result; open the workbook in a spreadsheet and save it"
            rows[top - 1][left - 1] = Unreadable("=…", cause)
        for below in rows[top:bottom]:  # a cell merged downwards holds for each of its rows
            below.extend([""] * (left - len(below)))
            below[left - 1] = rows[top - 1][left - 1]
    return Sheet(sheet.title, rows, range(1, len(rows) + 1), hidden=sheet.sheet_state != "visible")


def _special_ranges(archive: zipfile.ZipFile, path: str) -> Iterator[tuple[str, bool]]:
    """Uncalculated formulas (False) and merged cells (True), which openpyxl's quick mode shows as empty."""
    with archive.open(path) as file:
        for _, element in iterparse(file):
            tag = element.tag.rpartition("}")[2]
            if tag == "mergeCell":
                yield element.attrib["ref"], True
            elif tag == "c" and "r" in element.attrib and element.find("{*}f") is not None:
                if not element.findtext("{*}v") and element.get("t") != "str":
                    yield element.attrib["r"], False
            elif tag == "row":
                element.clear()


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(str(value), f"holds the spreadsheet error {value}")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        number = Decimal(repr(value))
        if "%" in cell.number_format.replace("\\%", "").replace('"%"', "").replace('" %"', ""):
            return Numeric(number.scaleb(2), "%")
        return Numeric(number)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        shown = str(value).removesuffix(" 00:00:00")
        return Unreadable(shown, f"the spreadsheet made a date or time of it ({shown}); type it again")
    return trimmed(str(value))

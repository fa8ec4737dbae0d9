"""The sheets of an XLSX, XLS or ODS workbook."""

import datetime
import io
import math
import re
import zipfile
from decimal import Decimal

from python_calamine import CalamineWorkbook, PasswordError, SheetVisibleEnum

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.sheet import TOO_LARGE, Cell, Sheet, Unreadable, indent, trimmed
from reachbay.core.files.importing.formats.workbooks.layer import Layer
from reachbay.core.files.importing.formats.workbooks.number_format import formatted
from reachbay.core.files.importing.formats.workbooks.ods import ods_layers
from reachbay.core.files.importing.formats.workbooks.xlsx import xlsx_layers

_LARGEST_UNPACKED = 200_000_000
_DURATION = re.compile(r"PT(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
"""How ODS gives a time of a day or more."""


def workbook_sheets(content: bytes) -> list[Sheet]:
    try:
        layers = _layers(content)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            shown = {s.name: s.visible == SheetVisibleEnum.Visible for s in book.sheets_metadata}
            return [_sheet(book, name, layer, not shown[name]) for name, layer in layers.items()]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except (
        BaseException
    ) as error:  # the parsers raise what they like, and a panic of calamine is no Exception
        locked = isinstance(error, PasswordError) or "encrypted" in str(error)
        if locked or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError("is protected by a password; save a copy without it") from None
        raise InputError(
            "is damaged or no workbook (.xlsx, .xls, .ods); save it again as XLSX or CSV"
        ) from None


def _layers(content: bytes) -> dict[str, Layer]:
    if not content.startswith(b"PK"):
        from reachbay.core.files.importing.formats.workbooks.xls import xls_layers

        return xls_layers(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_UNPACKED:
            raise InputError(TOO_LARGE)
        if "xl/workbook.bin" in archive.namelist():
            raise InputError("is a binary workbook (.xlsb), whose units cannot be read; save it as XLSX")
        if "content.xml" not in archive.namelist():
            return xlsx_layers(archive)
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise PasswordError
        return ods_layers(archive)


def _sheet(book: CalamineWorkbook, name: str, layer: Layer, hidden: bool) -> Sheet:
    rows: list[list[Cell]] = [[""] * layer.width for _ in range(layer.height)]
    indents = dict(layer.indents)
    values = book.get_sheet_by_name(name).to_python(skip_empty_area=False) if rows else []
    for row, cells in enumerate(values):
        for column, value in enumerate(cells):
            if value != "":
                rows[row][column] = _cell(value, layer.formats.get((row, column), ""))
                if isinstance(value, str) and (depth := indent(value)):
                    indents[row, column] = depth
    for (row, column), cell in layer.spoilt.items():
        rows[row][column] = cell
    spans = {}
    for (top, left), (bottom, right) in layer.merged:
        for row in range(top, min(bottom + 1, layer.height) if left < layer.width else top):
            rows[row][left] = rows[top][left]  # a cell merged downwards holds for each of its rows
            spans[row, left] = right - left + 1
    return Sheet(
        name,
        rows,
        range(1, len(rows) + 1),
        hidden=hidden,
        spans=spans,
        indents=indents,
        asides=layer.asides,
        hidden_rows=layer.hidden_rows,
    )


def _cell(value: object, code: str) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float) and math.isfinite(value):
        return formatted(Decimal(repr(value)), code)
    if isinstance(value, str) and ":" in code and (parts := _DURATION.fullmatch(value)):
        value = datetime.timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
    if isinstance(value, datetime.time) and ":" in code:
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta) and ":" in code:
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (
            f":{seconds:02}" if seconds or "s" in code.lower() else ""
        )
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        shown = str(value).removesuffix(" 00:00:00")
        return Unreadable(shown, f"the spreadsheet made a date or time of it ({shown}); type it again")
    text = trimmed(str(value))
    if code and re.fullmatch(r"-?[\d.,]+", text) and (shown_one := formatted(Decimal(1), code)).value == 1:
        return f"{text} {shown_one.unit}".rstrip()  # a number that is kept as text
    return text

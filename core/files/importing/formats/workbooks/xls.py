"""XLS, the binary format of Excel 97 to 2003."""

import io
from typing import Any

import xlrd

from reachbay.core.files.importing.formats.sheet import Aside
from reachbay.core.files.importing.formats.workbooks.layer import Layer, spreadsheet_error


def xls_layers(content: bytes) -> dict[str, Layer]:
    """By sheet name."""
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,  # it takes the files of several export programs for damaged
        logfile=io.StringIO(),
    )
    return {sheet.name: _layer(book, sheet) for sheet in book.sheets()}


def _layer(book: Any, sheet: Any) -> Layer:
    layer = Layer(
        merged=[((top, left), (below - 1, beyond - 1)) for top, below, left, beyond in sheet.merged_cells],
        asides=[Aside(note.text, place) for place, note in sheet.cell_note_map.items()],
        hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
    )
    for row, cells in enumerate(sheet.get_rows()):
        for column, cell in enumerate(cells):
            if cell.value == "":
                continue
            layer.reach(row, column)
            style = book.xf_list[cell.xf_index]
            layer.formats[row, column] = book.format_map[style.format_key].format_str or ""
            if style.alignment.indent_level:
                layer.indents[row, column] = 2 * style.alignment.indent_level
            if cell.ctype == xlrd.XL_CELL_ERROR:
                layer.spoilt[row, column] = spreadsheet_error(xlrd.error_text_from_code.get(cell.value, "#?"))
    return layer

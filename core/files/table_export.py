"""Result tables as CSV, XLSX, Markdown, LaTeX and plain text. A user's text stays text in all of them."""

import csv
import io
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from reachbay.core.errors import InputError
from reachbay.core.files.latex_text import in_latex
from reachbay.core.files.storage import PathLike, write_bytes
from reachbay.core.model.numbers import without_noise
from reachbay.core.results.table import Cell, Table, column_blocks

TABLE_FORMATS = {".csv": "CSV", ".xlsx": "Excel workbook", ".md": "Markdown", ".tex": "LaTeX"}

_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@])")
_MONTH = "(jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
_LIKE_A_NUMBER = re.compile(
    r"'*(0\d+|\d{12,}|\d+([-./:,]\d+)+\.?|[\d.,]+ ?([eE][-+]?\d+|[%€])"
    rf"|(\d+[-. ]*)?{_MONTH}[-. ]*\d+|\d+[-. ]+{_MONTH})",
    re.IGNORECASE,
)
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_TERMINAL_WIDTH = 110


def export_table(table: Table, path: PathLike, decimal: str = ".") -> None:
    """Write a table in the format that the name's ending asks for: .csv, .xlsx, .md or .tex.

    With "," as ``decimal``, a CSV file has the semicolons and decimal commas that Excel expects in such a
    locale.
    """
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        export_workbook([table], path)
    elif suffix == ".csv":  # without the byte-order mark, Excel takes UTF-8 for its own code page
        write_bytes(path, delimited(table, ";" if decimal == "," else ",", decimal).encode("utf-8-sig"))
    elif suffix in TABLE_FORMATS:
        write_bytes(path, (markdown(table) if suffix == ".md" else latex(table)).encode())
    else:
        raise InputError(f"cannot be exported: the name must end in {', '.join(TABLE_FORMATS)}", str(path))


def export_workbook(tables: Sequence[Table], path: PathLike) -> None:
    """Write an XLSX file with one sheet a table."""
    from reachbay.core.files.workbook import workbook_bytes

    write_bytes(path, workbook_bytes(tables))


def guard_text(text: str, strictly: bool = False) -> str:
    """Put an apostrophe before text that a spreadsheet would run or, ``strictly``, make a number of."""
    altered = (strictly or text.startswith("'")) and _LIKE_A_NUMBER.fullmatch(text)
    return f"'{text}" if altered or _FORMULA.match(text) else text


def unguard_text(text: str) -> str:
    """Undo ``guard_text``."""
    return text[1:] if text.startswith("'") and guard_text(text[1:], strictly=True) == text else text


def delimited(table: Table, separator: str, decimal: str = ".", header: bool = True) -> str:
    """Unrounded, for CSV files and the clipboard. With semicolons it is for a spreadsheet, not a script."""

    def field(cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return guard_text(cell or "", strictly=separator == ";")
        return str(without_noise(cell)).removesuffix(".0").replace(".", decimal)

    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator)
    if header:
        writer.writerow(guard_text(column.header) for column in table.columns)
    writer.writerows(map(field, row) for row in table.all_rows)
    return out.getvalue()


def markdown(table: Table) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|~&$#])", r"\\\1", _CONTROL.sub(" ", text))

    rule = ["---:" if table.is_numeric(index) else "---" for index in range(len(table.columns))]
    rows = [[escaped(text) for text in row] for row in (_headers(table), *table.texts())]
    lines = [f"| {' | '.join(row)} |" for row in (rows[0], rule, *rows[1:])]
    return "\n\n".join([f"**{escaped(table.title)}**", "\n".join(lines), *map(escaped, table.notes)]) + "\n"


def latex(table: Table) -> str:
    """A ``table`` float that needs no package."""

    def escaped(text: str) -> str:
        return in_latex(_CONTROL.sub(" ", text))

    head, *body = (" & ".join(map(escaped, row)) + r" \\" for row in (_headers(table), *table.texts()))
    if table.totals is not None:
        body.insert(len(table.rows), r"\hline")
    alignment = "".join("r" if table.is_numeric(index) else "l" for index in range(len(table.columns)))
    lines = [r"\begin{table}", r"\centering", rf"\caption{{{escaped(table.title)}}}"]
    lines += [
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\hline",
        head,
        r"\hline",
        *body,
        r"\hline",
        r"\end{tabular}",
    ]
    lines += [rf"\par{{\footnotesize {escaped(note)}}}" for note in table.notes]
    return "\n".join([*lines, r"\end{table}", ""])


def plain_text(table: Table) -> str:
    """For a terminal. A wide table is cut into blocks that each repeat its first column."""
    rows = [[_CONTROL.sub(" ", text) for text in row] for row in (_headers(table), *table.texts())]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    if table.totals is not None:
        rows.insert(-1, rows[1])
    blocks = column_blocks([width + 2 for width in widths], _TERMINAL_WIDTH + 2)  # two spaces part them
    numeric = [table.is_numeric(index) for index in range(len(widths))]

    def padded(row: list[str], index: int) -> str:
        padding = " " * (widths[index] - _width(row[index]))
        return padding + row[index] if numeric[index] else row[index] + padding

    texts = ["\n".join("  ".join(padded(row, i) for i in block).rstrip() for row in rows) for block in blocks]
    notes = [textwrap.fill(_CONTROL.sub(" ", note), _TERMINAL_WIDTH) for note in table.notes]
    return "\n\n".join([_CONTROL.sub(" ", table.title), *texts, *notes])


def _headers(table: Table) -> list[str]:
    return [column.header for column in table.columns]


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else not unicodedata.combining(c) for c in text)

"""Telling a table's data from the headings, footnotes and totals among them."""

import math
import re

from reachbay.core.errors import short_list
from reachbay.core.files.importing.cells.numerals import numeral
from reachbay.core.files.importing.formats.sheet import Cell
from reachbay.core.files.importing.table.columns import plain
from reachbay.core.files.importing.table.headers import Header
from reachbay.core.files.importing.table.rows import Rows, brief

_TOTAL = re.compile(
    r"((grand |sub)?totals?|sum(me)?|gesamt(summe|masse|gewicht)?)( (mass|weight|cost|aircraft))?"
    r"\s*([(\[].*)?:?|σ|aircraft( total)?",
    re.IGNORECASE,
)
_SIGNATURE = re.compile(r"(created|exported|prepared|checked|approved|erstellt)\b.*|\D.*:", re.IGNORECASE)
_RULE = re.compile(r"[-–—=_:*]+|```\w*")
_REMARK = re.compile(r"[^\W\d_]+|\D.*[\s:].*", re.DOTALL)


def split_body(rows: Rows, header: Header, filled: list[int]) -> tuple[list[int], list[int]]:
    """The rows of data, and those that are remarks: headings, footnotes, totals and repeats of the header."""
    sheet = rows.sheet
    repeats = [[plain(str(cell)) for cell in sheet.rows[row] if cell] for row in {header.first, header.last}]
    body: list[int] = []
    remarks: list[int] = []
    for index in filled:
        cells = [cell for cell in sheet.rows[index] if cell]
        if all(_RULE.fullmatch(str(cell)) for cell in cells):
            continue
        if header.first >= 0 and numeral(cells[-1]) is None and [plain(str(c)) for c in cells] in repeats:
            continue
        unheaded = header.first < 0 and not body and not any(map(numeral, cells)) and _has_numbers(rows)
        (remarks if unheaded or _is_remark(rows, index, cells) else body).append(index)
    if len(body) > 2 and _is_bare_total(rows, body[-1], body[:-1]):
        remarks.append(body.pop())
    if remarks:
        shown = [
            f"{sheet.lines[row]} ('{brief(str(next(filter(None, sheet.rows[row]))))}')" for row in remarks
        ]
        rows.note(f"Skipped as headings, remarks or totals: row {short_list(shown)}.")
    return body, remarks


def _has_numbers(rows: Rows) -> bool:
    return any(rows.columns[key].is_numeric for key in rows.places)


def _cells(rows: Rows, index: int, *, numeric: bool) -> list[Cell]:
    places = (place for key, place in rows.places.items() if rows.columns[key].is_numeric == numeric)
    return [rows.sheet.cell(index, place) for place in places]


def _is_remark(rows: Rows, index: int, cells: list[Cell]) -> bool:
    first = str(cells[0])
    worded = sum(any(map(str.isalpha, str(cell))) for cell in _cells(rows, index, numeric=False))
    if _TOTAL.fullmatch(first) and worded <= 1 and _has_numbers(rows):
        return True
    if first.startswith(("# ", "// ", "% ")) and not any(map(numeral, cells[1:])):
        return True
    if len(rows.places) <= 2:
        return False
    if len(cells) == 1:  # with a separator for each column, it is a row of data that was not split
        return bool(_REMARK.fullmatch(first)) and max(map(first.count, ",;\t")) < len(rows.places) - 1
    return len(cells) == 2 and bool(_SIGNATURE.fullmatch(first))


def _is_bare_total(rows: Rows, index: int, above: list[int]) -> bool:
    """A row with no label, whose numbers are the sums of their columns."""

    def is_sum(place: int, mark: str) -> bool:
        found = [numeral(rows.sheet.cell(row, place)) for row in (index, *above)]
        total, *terms = (float(number.value(mark)) if number else 0.0 for number in found)
        return found[0] is not None and math.isclose(total, sum(terms), rel_tol=0.01)

    filled = [place for place in rows.places.values() if rows.sheet.cell(index, place)]
    if not filled or any(_cells(rows, index, numeric=False)):
        return False
    labelled_above = any(_cells(rows, above[-1], numeric=False))
    return labelled_above and any(all(is_sum(place, mark) for place in filled) for mark in ".,")

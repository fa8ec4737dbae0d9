"""Telling a table's data from the headings, footnotes and totals among them."""

import math
import re
from itertools import accumulate

from reachbay.core.errors import short_list
from reachbay.core.files.importing.cells.numerals import is_number, numeral
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.formats.sheet import Cell, is_ruling
from reachbay.core.files.importing.table.columns import plain
from reachbay.core.files.importing.table.headers import Header
from reachbay.core.files.importing.table.rows import Rows, brief

_TOTAL = re.compile(
    r"((grand )?totals?|sum(me)?|gesamt(summe|masse|gewicht)?)( (mass|weight|cost|aircraft))?"
    r"\s*([(\[].*)?:?|σ|aircraft( total)?|.*\b(sub[ -]?totals?|zwischensumme)\b.*",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    r"\b(totals?|sum|summe|gesamt\w*|ergebnis)\b"
    r"|\b(margin|contingency|allowance|reserve|average|mean)\W*([\d.,]+ ?%)?\W*$",
    re.IGNORECASE,
)
"""Such a word may also be in a name: a total air temperature probe."""
_SIGNATURE = re.compile(r"(created|exported|prepared|checked|approved|erstellt)\b.*|\D.*:", re.IGNORECASE)
_REMARK = re.compile(r"[^\W\d_]+|(\D|\d\W? +\w+ ).*[\s:].*|[(\[].*", re.DOTALL)
_DELETED = re.compile(
    r"deleted|obsolete|superseded|cancell?ed|suppressed|void|not (fitted|installed)|entfällt|gelöscht",
    re.IGNORECASE,
)
_ROWS_SUMMED = 2000


def split_body(rows: Rows, header: Header, filled: list[int]) -> tuple[list[int], list[int]]:
    """The rows of data, and those that are remarks: headings, footnotes, totals and repeats of the header."""
    sheet = rows.sheet
    repeats = [
        [plain(str(cell)) for cell in sheet.rows[row] if cell] for row in range(header.first, header.last + 1)
    ]
    body: list[int] = []
    remarks: list[int] = []
    for index in filled:
        cells = [cell for cell in sheet.rows[index] if cell]
        if is_ruling(cells):
            continue
        if header.first >= 0 and numeral(cells[-1]) is None and [plain(str(c)) for c in cells] in repeats:
            continue
        unheaded = header.first < 0 and not body and not any(map(numeral, cells)) and _has_numbers(rows)
        skipped = unheaded or _is_remark(rows, index, cells) or _is_total(rows, index, body)
        (remarks if skipped else body).append(index)
    if remarks:
        shown = [
            f"{sheet.lines[row]} ('{brief(str(next(filter(None, sheet.rows[row]))))}')" for row in remarks
        ]
        rows.note(f"Skipped as headings, remarks or totals: row {short_list(shown)}.")
    return _without_deleted(rows, body), remarks


def _without_deleted(rows: Rows, body: list[int]) -> list[int]:
    """A column that is left out, such as a status, may say that a row no longer counts."""
    used, sheet = rows.used_columns, rows.sheet
    marked = {
        index: (place, cell)
        for index in body
        for place, cell in enumerate(sheet.rows[index])
        if place not in used and isinstance(cell, str) and _DELETED.fullmatch(cell)
    }
    if not marked:
        return body
    (place, word), numbers = next(iter(marked.values())), short_list([sheet.lines[index] for index in marked])
    answer = rows.ask("deleted", f"Rows that say '{word}' are", {"skip": "left out", "keep": "imported"})
    if answer is None:
        rows.fault(
            None, None, f"{rows.column_name(place)} says '{word}' in row {numbers}; say whether they count"
        )
    elif answer == "skip":
        rows.note(f"Left out as {word.lower()}: row {numbers}.")
    return [index for index in body if answer != "skip" or index not in marked]


def _has_numbers(rows: Rows) -> bool:
    return any(rows.columns[key].is_numeric for key in rows.places)


def _cells(rows: Rows, index: int, *, numeric: bool) -> list[Cell]:
    places = (place for key, place in rows.places.items() if rows.columns[key].is_numeric == numeric)
    return [cell for place in places if (cell := rows.sheet.cell(index, place))]


def _is_remark(rows: Rows, index: int, cells: list[Cell]) -> bool:
    first = str(cells[0])
    if first.startswith(("# ", "// ", "% ")) and not any(map(numeral, cells[1:])):
        return True
    if len(rows.places) <= 2:
        is_sentence = len(first.split()) > 2 and not first[0].isdigit()
        return len(cells) == 1 and is_sentence and _has_numbers(rows)
    if len(cells) == 1:  # with a separator for each column, it is a row of data that was not split
        return bool(_REMARK.fullmatch(first)) and max(map(first.count, ",;\t")) < len(rows.places) - 1
    if len(cells) == 2 and _SIGNATURE.fullmatch(first):
        return True
    is_cut_short = bool(rows.sheet.separator) and 2 * len(rows.sheet.rows[index]) <= len(rows.headers)
    if is_cut_short and len(first.split()) > 2 and not any(map(is_number, cells)):  # a sentence with commas
        return True
    units = _cells(rows, index, numeric=True)
    return len(units) + 1 >= len(cells) and all(
        parse_unit(str(cell)) and not numeral(cell) for cell in units or ["?"]
    )


def _is_total(rows: Rows, index: int, above: list[int]) -> bool:
    labels = [str(cell) for cell in _cells(rows, index, numeric=False)]
    worded = sum(any(map(str.isalpha, label)) for label in labels)
    if worded > 2 or not _has_numbers(rows):
        return False
    first = str(next(filter(None, rows.sheet.rows[index])))
    is_sparse = bool(above) and 2 * len(_cells(rows, index, numeric=True)) <= len(
        _cells(rows, above[-1], numeric=True)
    )
    if _TOTAL.fullmatch(first) and worded <= 1:
        return True
    if any(map(_SUMMARY.search, [first, *labels])) or any(map(_TOTAL.fullmatch, labels)):
        fewer_labels = bool(above) and len(labels) < len(_cells(rows, above[-1], numeric=False))
        return (is_sparse and (fewer_labels or worded <= 1)) or _is_sum(rows, index, above)
    return (
        not labels
        and len(above) > 1
        and bool(_cells(rows, above[-1], numeric=False))
        and _is_sum(rows, index, above)
    )


def _is_sum(rows: Rows, index: int, above: list[int]) -> bool:
    """Whether the row's numbers are the sums of their columns over the last few rows, or over all."""

    def counts(place: int, mark: str) -> set[int]:
        found = [numeral(rows.sheet.cell(row, place)) for row in (index, *above[: -_ROWS_SUMMED - 1 : -1])]
        total, *terms = (float(number.value(mark)) if number else 0.0 for number in found)
        sums = enumerate(accumulate(terms), 1) if found[0] else ()
        return {count for count, part in sums if count > 1 and math.isclose(total, part, rel_tol=0.01)}

    filled = [
        p for key, p in rows.places.items() if rows.columns[key].is_numeric and rows.sheet.cell(index, p)
    ]
    return bool(filled) and any(set.intersection(*(counts(place, mark) for place in filled)) for mark in ".,")

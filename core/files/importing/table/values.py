"""Cells into values: numbers in their column's unit, text, flags and choices."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any
from unicodedata import is_normalized

from reachbay.core.errors import InputError
from reachbay.core.files.importing.cells.compounds import limits, vector
from reachbay.core.files.importing.cells.numerals import Numeral, decimal_mark, marks_shown, numeral
from reachbay.core.files.importing.cells.scale import Scale, factor, scale_of
from reachbay.core.files.importing.cells.typed import converted, in_units, suits_form
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.formats.sheet import Cell, Numeric, Unreadable, trimmed
from reachbay.core.files.importing.table.columns import PLACEHOLDER, ImportColumn, plain
from reachbay.core.files.importing.table.rows import Row, Rows, brief, shortly
from reachbay.core.files.importing.table.units.by_row import UnitColumns
from reachbay.core.files.importing.table.units.doubts import IN_CELLS, IN_COLUMN, IN_FORMAT, Numbers
from reachbay.core.files.importing.table.units.subjects import Mention, Weight
from reachbay.core.files.importing.table.units.verdict import settle_units
from reachbay.core.files.table_export import unguard_text

Edits = Mapping[tuple[int, str], str]
"""What the user has typed over cells, by the row's number and the column's key."""

DECIMAL_MARKS = {"point": "a point (1,234 is over a thousand)", "comma": "a comma (1.234 is over a thousand)"}
NOTHING = frozenset(("", "-", "–", "—", "n/a", "na", "n.a.", "nan", "none", "null", "[]"))

_FLAGS = dict.fromkeys(("true", "yes", "y", "1", "x", "ja", "wahr", "oui"), True) | dict.fromkeys(
    ("false", "no", "n", "0", "nein", "falsch", "non"), False
)
_WHOLE = re.compile(r"[0-9]+[.,]0{1,2}")
"""How scripts and number formats write an id."""
_FORMS = {
    "vector": "three numbers such as 22 x 14 x 12",
    "limits": "an interval such as 600 FH or 750 FH / 4 MO",
}
_MISFITS = {"fraction": "is a fraction, which is read only in inches", "clock": "is not a number"}


def read_values(
    rows: Rows,
    body: Sequence[int],
    mentions: Sequence[Mention],
    by_row: UnitColumns,
    chosen: Mapping[str, str],
    edits: Edits,
) -> None:
    """Fill each row's values. ``chosen`` has the units that the user has set."""
    cells = {key: _column(rows, body, key, edits) for key in sorted(rows.places, key=rows.places.__getitem__)}
    numerals = {
        key: _numerals(rows, key, cells[key], body, by_row) for key in cells if rows.columns[key].is_numeric
    }
    flat = {  # a unit that the user types into one cell says nothing about the others
        key: [
            n
            for row, found in zip(rows, column, strict=True)
            for n in found or ()
            if not (n.unit and (row.number, key) in edits)
        ]
        for key, column in numerals.items()
    }
    in_table = marks_shown(n for column in flat.values() for n in column)
    marks = {key: _mark(rows, key, column, in_table) for key, column in flat.items()}
    numbers = {
        key: Numbers(
            [n.value(marks[key] or ".") for n in column],
            [n.unit for n in column],
            _origin(key, cells[key], by_row),
        )
        for key, column in flat.items()
    }
    fractions = [
        key for key, column in flat.items() if any(n.form == "fraction" and not n.unit for n in column)
    ]
    hints = [Mention("in", Weight.PASSING, "fraction in a cell", [key]) for key in fractions]
    scales = settle_units(rows, [*mentions, *by_row.mentions, *hints], numbers, chosen)
    for key, column in cells.items():
        for place, (row, cell) in enumerate(zip(rows, column, strict=True)):
            if key not in numerals:
                _read_cell(rows, row, key, cell)
            elif scales[key] is None and numerals[key][place]:
                rows.excuse(row, key)
            else:
                _read_cell(rows, row, key, cell, numerals[key][place], marks[key], scales[key] or Scale())


def _origin(key: str, cells: Sequence[Cell], by_row: UnitColumns) -> str:
    if any(isinstance(cell, Numeric) and cell.unit for cell in cells):
        return IN_FORMAT
    return IN_COLUMN if by_row.serves(key) else IN_CELLS


def read_typed(rows: Rows, row: Row, key: str, text: str) -> None:
    """A value that the user has typed where the table has no cell: a bare number is in the column's unit."""
    numbers = _split(rows.columns[key], text.strip(), "") if rows.columns[key].is_numeric else None
    doubtful = {number.mark for number in numbers or ()}
    mark = {"point": ".", "comma": ","}.get(rows.answers.get("decimal", ""), None if "," in doubtful else ".")
    _read_cell(rows, row, key, text.strip(), numbers, mark, Scale())


def _column(rows: Rows, body: Sequence[int], key: str, edits: Edits) -> list[Cell]:
    cells = [
        edits.get((row.number, key), _cell(rows, index, key)) for row, index in zip(rows, body, strict=True)
    ]
    if rows.columns[key].kind == "text" and all(_WHOLE.fullmatch(str(cell)) for cell in cells if cell):
        return [re.split("[.,]", str(cell))[0] for cell in cells]
    return cells


def _cell(rows: Rows, row: int, key: str) -> Cell:
    index, column = rows.places[key], rows.columns[key]
    if column.spreads:
        return "; ".join(str(cell) for cell in rows.sheet.rows[row][index:] if cell)
    if further := rows.continued.get(key):
        return "; ".join(str(cell) for place in (index, *further) if (cell := rows.sheet.cell(row, place)))
    cell = rows.sheet.cell(row, index)
    if isinstance(cell, Numeric):  # the format "No. 0" puts no unit on an id
        return cell if column.is_numeric or parse_unit(cell.unit) else Numeric(cell.value)
    if isinstance(cell, Unreadable):
        return cell
    if column.either_way:
        return re.sub(r"^(±|\+/?-)\s*", "", cell)
    kept_as_text = re.fullmatch(r'="([^"]*)"', cell)  # how exports protect 007
    return kept_as_text[1] if kept_as_text and rows.sheet.separator else cell


def _split(column: ImportColumn, cell: Cell, header: str) -> list[Numeral] | None:
    if column.kind == "vector":
        return vector(cell, header)
    if column.kind == "limits":
        return limits(cell)
    return [number] if (number := numeral(cell)) else None


def _numerals(
    rows: Rows, key: str, cells: Sequence[Cell], body: Sequence[int], by_row: UnitColumns
) -> list[list[Numeral] | None]:
    """Each cell's numbers, with their own unit and that which a column of units gives their row."""
    split = (_split(rows.columns[key], cell, rows.header(rows.places[key])) for cell in cells)
    return [
        numbers and (by_row.applied(row, index, key, numbers) or None)
        for row, index, numbers in zip(rows, body, split, strict=True)
    ]


def _mark(rows: Rows, key: str, numerals: list[Numeral], in_table: set[str]) -> str | None:
    mark = decimal_mark(numerals, in_table, rows.sheet.separator)
    if mark is None or "decimal" in rows.answers:
        answer = rows.ask("decimal", "The decimal mark is", DECIMAL_MARKS)
        return None if answer is None else {"point": ".", "comma": ","}[answer]
    if grouping := {number.mark for number in numerals} - {"", mark}:
        rows.note(
            f"Read '{grouping.pop()}' in {rows.column_name(rows.places[key])} as a thousands separator."
        )
    return mark


def _read_cell(
    rows: Rows,
    row: Row,
    key: str,
    cell: Cell,
    numbers: list[Numeral] | None = None,
    mark: str | None = ".",
    scale: Scale | None = None,
) -> None:
    column, text = rows.columns[key], str(cell)
    is_free_text = column.kind == "text" and not column.choices
    if isinstance(cell, Unreadable):
        rows.fault(row, key, cell.cause)
    elif not text or (not is_free_text and _says_nothing(column, text)):
        return
    elif not is_free_text and text not in column.choices and PLACEHOLDER.fullmatch(text):
        rows.fault(row, key, f"'{text}' is no value yet; give one, or skip the row")
        rows.lacking.add((row.number, key))
    elif not column.is_numeric:
        _read_words(rows, row, key, text)
    elif not any(column.all_measures) and re.fullmatch(r"[+±].*%", text):
        rows.fault(row, key, f"'{brief(text)}' is a change; give the value itself, such as 1.2 for +20 %")
    elif numbers is None:
        rows.fault(row, key, f"'{brief(text)}' is not {_FORMS.get(column.kind, 'a number')}")
    else:
        try:
            _store(
                rows,
                row,
                column,
                [_amount(rows, column, number, mark, scale or Scale()) for number in numbers],
            )
        except InputError as error:
            rows.fault(row, key, f"'{brief(text)}' {error}")


def _says_nothing(column: ImportColumn, text: str) -> bool:
    """A dash or n/a stands for an empty cell. NaN is a failed calculation, unless nothing is needed."""
    word = text.lower()
    return word in NOTHING and text not in column.choices and not (word == "nan" and column.required)


def _amount(
    rows: Rows, column: ImportColumn, number: Numeral, mark: str | None, bare: Scale
) -> tuple[str, float]:
    """The measure that a number is in, and how much of it."""
    scale, ratio = _in_all(number.unit, column.all_measures, bare)
    if scale is None:
        raise InputError(f"is not a number{in_units(*column.all_measures)}")
    measure = scale.measure or column.unit
    if not measure and column.measures:
        raise InputError(f"needs a unit: {', '.join(column.measures)}")
    if not suits_form(number, ratio, measure):
        raise InputError(_MISFITS[number.form])
    if number.mark and mark is None:
        either = f"{number.value(number.mark)} or {number.value('.' if number.mark == ',' else ',')}"
        raise InputError(f"is ambiguous: it may be {either}; say which the decimal mark is")
    if not math.isfinite(value := converted(number.value(mark or "."), ratio, measure)):
        raise InputError("is too large")
    if scale.currency:
        rows.currencies.add(scale.currency)
    return measure, value


@lru_cache(maxsize=256)
def _in_all(unit: str, measures: tuple[str, ...], bare: Scale) -> tuple[Scale | None, Fraction]:
    """A cell's own unit, completed by that of its column."""
    if (said := scale_of(unit, *measures)) is None:
        return None, Fraction(1)
    scale = said.over(bare._replace(multiple=None) if said.top is not None and not said.currency else bare)
    return scale, scale.factor


def _store(rows: Rows, row: Row, column: ImportColumn, amounts: list[tuple[str, float]]) -> None:
    value: Any = amounts[0][1]
    if column.kind == "limits":
        value = dict(amounts)
        shown = " or ".join(f"{shortly(amount)} {measure}" for measure, amount in value.items())
    else:
        shown = " × ".join(shortly(amount) for _, amount in amounts)
    if column.kind == "vector":
        for key, (_, amount) in zip(column.stands_for, amounts, strict=True):
            row.values.setdefault(key, amount)
    else:
        row.values[column.key] = int(value) if column.kind == "integer" and value.is_integer() else value
    rows.stored[row.number, column.key] = shown


def _read_words(rows: Rows, row: Row, key: str, text: str) -> None:
    column = rows.columns[key]
    if column.kind == "text":
        if not (column.continues or column.spreads):  # in a list, a new line parts two entries
            text = re.sub(r"\s*(?:(?:_x000[AD]_|[\r\n])\s*)+", " ", text).strip()
        row.values[key] = unquoted(unguard_text(text) if rows.sheet.separator else text)
    elif column.kind == "flag":
        if plain(text) in _FLAGS:
            row.values[key] = _FLAGS[plain(text)]
        else:
            rows.fault(row, key, f"must be yes or no, not '{brief(text)}'")
    else:
        words = [text] if column.kind == "choice" else _words(text, column)
        picked = [rows.pick(row, key, word, column.choices) for word in words]
        if None not in picked:
            row.values[key] = picked[0] if column.kind == "choice" else tuple(picked)
            rows.stored[row.number, key] = " ".join(column.choices[choice] for choice in picked)


def _words(text: str, column: ImportColumn) -> list[str]:
    if all(len(str(value)) == 1 for value in column.choices):
        return list(plain(text))
    return [word.strip() for word in re.split("[,;|]", text) if word.strip()]


def require_unit_of_text(rows: Rows, key: str, units: Sequence[str]) -> None:
    """Numbers inside a text, such as least distances, are not converted."""
    needed = rows.columns[key].unit
    if needed and any(factor(unit, needed) != 1 for unit in units):
        rows.fault(None, key, f"must be in {needed}")


def quoted(text: str) -> str:
    """Text in a form that survives a table: as a JSON string, if trimming or a spreadsheet would alter it."""
    fragile = (
        text != trimmed(text) or not text.isprintable() or not is_normalized("NFC", text) or "_x000" in text
    )
    return (
        json.dumps(text).replace("_x000", r"\u005fx000")
        if fragile or _WHOLE.fullmatch(text) or unquoted(text) != text
        else text
    )


def unquoted(text: str) -> str:
    """Undo ``quoted``. Ordinary text keeps its quotation marks."""
    if text.startswith('"'):
        with suppress(ValueError):
            inner: str = json.loads(text)
            if quoted(inner) == text:
                return inner
    return text

"""Cells into values: numbers in their column's unit, text, flags and choices."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from unicodedata import is_normalized

from reachbay.core.files.importing.cells import units
from reachbay.core.files.importing.cells.numerals import Numeral, decimal_mark, marks_shown, numeral
from reachbay.core.files.importing.formats.sheet import Cell, Unreadable, trimmed
from reachbay.core.files.importing.table.columns import ImportColumn, plain
from reachbay.core.files.importing.table.rows import Row, Rows, brief
from reachbay.core.files.table_export import unguard_text

DECIMAL_MARKS = {"point": "a point (1,234 is over a thousand)", "comma": "a comma (1.234 is over a thousand)"}
NOTHING = frozenset(("", "-", "–", "—", "n/a", "na", "n.a.", "nan", "none", "null", "[]"))

_FLAGS = dict.fromkeys(("true", "yes", "y", "1", "x", "ja", "wahr", "oui"), True) | dict.fromkeys(
    ("false", "no", "n", "0", "nein", "falsch", "non"), False
)
_UNIT_IN_TITLE = re.compile(
    r"(?:\bin\s+|[:=(\[]\s*(?=(?-i:m|g|in)\b(?![ .]*\w)|(?!in\b)\w\w))"  # not "Rev: G" or "(in work)"
    r"(mm|cm|m|inch|inches|in|ft|kg|g|lbs?)\b(?![-/])",
    re.IGNORECASE,
)
_UNIT_FOR_ALL = re.compile(
    r"\balle? (?:dimensions|lengths|masses|weights|maße|längen|massen) (?:are )?in (\w+)", re.IGNORECASE
)
_WHOLE = re.compile(r"[0-9]+[.,]0{1,2}")
"""How scripts and number formats write an id."""
_SPREADSHEET_DIGITS = Context(prec=15)


def read_values(rows: Rows, body: Sequence[int], stated: Mapping[str, str], around: str) -> None:
    """Fill each row's values. ``stated`` has the units from the headers, ``around`` the table's titles."""
    cells = {key: [_cell(rows, row, key) for row in body] for key in rows.places}
    for key, texts in cells.items():
        if rows.columns[key].kind == "text" and all(_WHOLE.fullmatch(str(cell)) for cell in texts if cell):
            cells[key] = [re.split("[.,]", str(cell))[0] for cell in texts]
    numerals = {key: list(map(numeral, cells[key])) for key in cells if rows.columns[key].is_numeric}
    in_table = marks_shown(number for column in numerals.values() for number in column if number)
    for key in sorted(cells, key=rows.places.__getitem__):
        if key in numerals:
            found = [number for number in numerals[key] if number]
            mark = _mark(rows, key, found, in_table)
            unit = _unit(rows, key, [n.value(mark or ".") for n in found if not n.unit], stated, around)
        elif (needed := rows.columns[key].unit) and units.factor(stated[key] or needed, needed) != 1:
            rows.fault(None, key, f"must be in {needed}")
        for place, (row, cell) in enumerate(zip(rows, cells[key], strict=True)):
            if isinstance(cell, Unreadable):
                rows.fault(row, key, cell.cause)
            elif cell == "" or (rows.columns[key].kind != "text" and _says_nothing(rows.columns[key], cell)):
                continue
            elif key in numerals:
                _read_number(rows, row, key, str(cell), numerals[key][place], mark, unit)
            else:
                _read_words(rows, row, key, str(cell))


def _cell(rows: Rows, row: int, key: str) -> Cell:
    index = rows.places[key]
    if rows.columns[key].spreads:
        return "; ".join(str(cell) for cell in rows.sheet.rows[row][index:] if cell)
    if further := rows.continued.get(key):
        return "; ".join(str(cell) for place in (index, *further) if (cell := rows.sheet.cell(row, place)))
    cell = rows.sheet.cell(row, index)
    if rows.columns[key].either_way and isinstance(cell, str):
        return re.sub(r"^(±|\+/?-)\s*", "", cell)
    kept_as_text = isinstance(cell, str) and re.fullmatch(r'="([^"]*)"', cell)  # how exports protect 007
    return kept_as_text[1] if kept_as_text and rows.sheet.separator else cell


def _says_nothing(column: ImportColumn, cell: Cell) -> bool:
    """A dash or n/a stands for an empty cell. NaN is a failed calculation, unless nothing is needed."""
    word = str(cell).lower()
    return word in NOTHING and word not in column.choices and not (word == "nan" and column.required)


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


def _unit(rows: Rows, key: str, numbers: list[Decimal], stated: Mapping[str, str], around: str) -> str:
    """The unit of a column's bare numbers. While that is in doubt, its own stands in."""
    column = rows.columns[key]
    unit, doubt = stated.get(key, ""), ""
    if unit and units.factor(unit, column.unit) is None:
        remark = not column.unit and units.parse_unit(unit) is None  # such as "D1 (complexity)"
        doubt = "" if remark else f"'{brief(unit)}' is not a known unit of {column.label.lower()}"
        unit = ""
    elif not unit and numbers and column.unit:
        unit, doubt = _unstated_unit(rows, column, numbers, stated, around)
    if doubt:
        offered = units.offered(column.unit)
        name = column.label.rpartition(" ")[0] if column.entry else column.label
        options = {option: option or "no unit" for option in offered}
        answer = rows.ask(f"unit:{column.field_name}", f"The unit of {name.lower()} is", options)
        if answer is None:
            rows.doubtful_units.add(key)
            rows.fault(None, key, f"{doubt}; state one in the header ({', '.join(options.values())})")
        unit = answer or ""
    rows.units[key] = unit or column.unit
    return rows.units[key]


def _unstated_unit(
    rows: Rows, column: ImportColumn, numbers: list[Decimal], stated: Mapping[str, str], around: str
) -> tuple[str, str]:
    header = rows.header(rows.places[column.key])
    name = rows.column_name(rows.places[column.key])
    if column.unit_rule is not None:
        unit = column.unit_rule(header, rows.headers, numbers)
        if unit is None:
            return "", f"it has no unit, and its values (up to {max(numbers):g}) leave the unit in doubt"
        if header != column.key:
            rows.note(f"Read {name} as {unit}.")
        return unit, ""

    def differs(unit: str) -> bool:
        return bool(unit) and units.factor(unit, column.unit) not in (None, 1)

    for_all = _UNIT_FOR_ALL.findall(around)
    mentioned = [*for_all, *_UNIT_IN_TITLE.findall(around)]
    if other := next(filter(differs, mentioned), None):
        if other in for_all and len({units.factor(unit, column.unit) for unit in mentioned} - {None}) == 1:
            rows.note(f"Columns that state no unit were read in {other}, as the text around the table says.")
            return other, ""
        return "", f"it has no unit, but the text around the table speaks of {other}"
    others = {key: unit for key, unit in stated.items() if differs(unit)}
    for key, unit in others.items():
        if rows.columns[key].field_name == column.field_name and header != column.key:
            return "", f"it has no unit, but {rows.column_name(rows.places[key])} is in {unit}"
    if others:
        rows.note(f"Columns that state no unit were read in {column.unit}, though others state another.")
    return "", ""


def _read_number(
    rows: Rows, row: Row, key: str, text: str, number: Numeral | None, mark: str | None, unit: str
) -> None:
    column = rows.columns[key]
    given = number.unit if number and number.unit else unit
    factor = units.factor(given, column.unit)
    if number is None or factor is None:
        wanted = f" in {' or '.join(units.offered(column.unit))}" if number and column.unit else ""
        rows.fault(row, key, f"'{brief(text)}' is not a number{wanted}")
    elif number.mark and mark is None:
        either = f"{number.value(number.mark)} or {number.value('.' if number.mark == ',' else ',')}"
        rows.fault(row, key, f"'{text}' is ambiguous: it may be {either}; say which the decimal mark is")
    elif not math.isfinite(value := _converted(number.value(mark or "."), factor)):
        rows.fault(row, key, f"'{brief(text)}' is too large")
    else:
        row.values[key] = int(value) if column.kind == "integer" and value.is_integer() else value
        if (parsed := units.parse_unit(given)) and parsed.currency:
            rows.currencies.add(parsed.currency)


def _converted(number: Decimal, factor: Fraction) -> float:
    """In decimal arithmetic, so that 1.5e-5 per FH is exactly 15 per 10⁶ FH."""
    if factor != 1:
        number = _SPREADSHEET_DIGITS.plus(number * factor.numerator / factor.denominator)
    return float(number) + 0.0


def _read_words(rows: Rows, row: Row, key: str, text: str) -> None:
    column = rows.columns[key]
    if column.kind == "text":
        text = unquoted(unguard_text(text) if rows.sheet.separator else text)
        row.values[key] = text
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


def _words(text: str, column: ImportColumn) -> list[str]:
    if all(len(str(value)) == 1 for value in column.choices):
        return list(plain(text))
    return [word.strip() for word in re.split("[,;|]", text) if word.strip()]


def quoted(text: str) -> str:
    """Text in a form that survives a table: as a JSON string, if trimming or a spreadsheet would alter it."""
    fragile = text != trimmed(text) or not text.isprintable() or not is_normalized("NFC", text)
    return json.dumps(text) if fragile or _WHOLE.fullmatch(text) or unquoted(text) != text else text


def unquoted(text: str) -> str:
    """Undo ``quoted``. Ordinary text keeps its quotation marks."""
    if text.startswith('"'):
        with suppress(ValueError):
            inner: str = json.loads(text)
            if quoted(inner) == text:
                return inner
    return text

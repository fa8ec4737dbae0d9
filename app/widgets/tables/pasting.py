"""Turning typed or pasted cells into an edit of the project."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from reachbay.app.widgets.forms.binding import Binding, Options
from reachbay.app.widgets.forms.cells import Cell
from reachbay.core.errors import Fault, InputError
from reachbay.core.files.table_export import unguard_text
from reachbay.core.model.project import Project

Typed = Mapping[tuple[int, int], str]
"""Text by (row, column)."""

_COMMA_DECIMAL = re.compile(r"[+-]?(0,[0-9]+|[0-9]+,([0-9]{1,2}|[0-9]{4,}))([eE][+-]?[0-9]+)?")
_UNIT = re.compile(r"\s*[^\d.,]+$")
_POINT_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")


def pasted_block(
    text: str, headers: Sequence[str], chosen: Sequence[tuple[int, int]], row_count: int
) -> Typed:
    """Where the clipboard's cells go: from the selection's corner, or after the last row if there is none.

    A first row that repeats the table's headers, in any order, says which column each cell goes to.
    """
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error as error:
        raise InputError(f"The clipboard does not hold a table ({error}).") from None
    while lines and not any(lines[-1]):
        lines.pop()
    if not lines:
        raise InputError("The clipboard holds no text. Copy some cells in a spreadsheet first.")
    lines = [[unguard_text(cell) for cell in line] or [""] for line in lines]
    if chosen and len(lines) == len(lines[0]) == 1:
        return dict.fromkeys(chosen, lines[0][0])
    top, left = min(chosen, default=(row_count, 0))
    columns: Sequence[int] = range(left, len(headers))
    if len(lines) > 1 and all(cell in headers for cell in lines[0]):
        columns = [headers.index(cell) for cell in lines.pop(0)]
    if (width := max(map(len, lines))) > len(columns):
        raise InputError(
            f"The clipboard has {width} columns, but there is room for {len(columns)}. "
            "To match columns by their names, import the table."
        )
    return {(top + row, columns[i]): cell for row, line in enumerate(lines) for i, cell in enumerate(line)}


def written(
    project: Project,
    typed: Typed,
    cells: Sequence[Cell],
    binding: Binding,
    options: Options,
    add_row: Callable[[Project], Project] | None,
) -> Project:
    """The project with the cells filled in. Raises InputError with every fault, by row and column."""
    values = _parsed(typed, cells, {name: offer(project) for name, offer in options.items()})
    for _ in range(max(row for row, _ in typed) + 1 - len(binding.read(project))):
        if add_row is None:
            raise InputError("there are more rows than the table has")
        project = add_row(project)
    records = binding.read(project)
    changes: list[dict[str, Any]] = [{} for _ in records]
    for (row, column), value in values.items():
        name = cells[column].spec.name
        changes[row][name] = cells[column].written(changes[row].get(name, getattr(records[row], name)), value)
    labels = {cell.spec.name: cell.spec.label for cell in cells}
    faults = []
    for row, (record, fields) in enumerate(zip(records, changes, strict=True)):
        try:
            if fields:
                record.changed(**fields)
        except InputError as error:
            for fault in error.faults:
                label = labels.get(str(fault.path[0]), fault.place) if fault.path else ""
                faults.append(Fault(f"Row {row + 1}, {label}".rstrip(", "), fault.cause))
    if faults:
        raise InputError(faults)
    return binding.write(project, changes)


def _parsed(
    typed: Typed, cells: Sequence[Cell], options: Mapping[str, Mapping[Any, str]]
) -> dict[tuple[int, int], Any]:
    numbers = {
        place: _UNIT.sub("", text.strip()) for place, text in typed.items() if cells[place[1]].is_number
    }
    decimal_comma = any(map(_COMMA_DECIMAL.fullmatch, numbers.values()))
    values, faults = {}, []
    for (row, column), text in typed.items():
        cell = cells[column]
        try:
            if decimal_comma and _POINT_GROUPED.fullmatch(numbers.get((row, column), "")):
                raise InputError(
                    f"'{text}' is ambiguous beside decimal commas; leave out thousands separators"
                )
            values[row, column] = cell.parse(text, options.get(cell.spec.name), decimal_comma)
        except InputError as error:
            faults.append(Fault(f"Row {row + 1}, {cell.label}", str(error)))
    if faults:
        raise InputError(faults)
    return values

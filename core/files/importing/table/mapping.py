"""Which column of a sheet holds what, where the headers leave room for doubt."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import count, islice, product, takewhile

from reachbay.core.errors import Fault, short_list
from reachbay.core.files.importing.cells.compounds import vector
from reachbay.core.files.importing.cells.numerals import numeral
from reachbay.core.files.importing.cells.units import parse_unit
from reachbay.core.files.importing.table.columns import PLACEHOLDER, ImportColumn, plain, words
from reachbay.core.files.importing.table.headers import UNIT_LABEL, Header, Match, Vocabulary
from reachbay.core.files.importing.table.rows import Rows, brief

LEAVE_OUT = "ignore"
UNITS = "unit"
"""What a column holds that gives the unit of another, row by row."""

_NEARLY = 0.88
_CELLS_SAMPLED = 200
_OF_UNITS = re.compile(
    r"(units?|uom|einheit|currency|währung|basis|^per|multiplier|scale)\W*\d?$|^(units?|uom)\b", re.IGNORECASE
)
_MULTIPLIERS = re.compile(r"(basis|^per|multiplier|scale)$", re.IGNORECASE)


def place_columns(
    rows: Rows, vocabulary: Vocabulary, header: Header, body: Sequence[int], chosen: Mapping[int, str]
) -> None:
    """Fill ``rows.places``. What the user has ``chosen`` for a column wins over its header."""
    width = max((len(rows.sheet.rows[row]) for row in body), default=0)
    filled = {i: [str(c) for row in body if (c := rows.sheet.cell(row, i))] for i in range(width)}
    cells = defaultdict(list, {index: texts[:_CELLS_SAMPLED] for index, texts in filled.items()})
    for index, key in chosen.items():
        if key in rows.columns:
            _place(rows, key, index)
    matches = {index: match for index, match in enumerate(header.matches) if index not in chosen}
    rows.unit_columns += [index for index, key in chosen.items() if key == UNITS]
    rows.unit_columns += [i for i, match in matches.items() if _holds_units(rows, i, match, cells[i])]
    matches = {index: match for index, match in matches.items() if index not in rows.unit_columns}
    naming: dict[str, list[int]] = defaultdict(list)
    for index, match in matches.items():
        if len(match.keys) == 1 and not match.loose:
            naming[match.keys[0]].append(index)
    for key, indices in naming.items():
        if rows.columns[key].repeats:
            for index in indices:
                _place(rows, key, index)
        elif key not in rows.places:
            _settle_rivals(rows, key, indices, body)
    _place_the_rest(rows, {i: m for i, m in matches.items() if i not in rows.used_columns}, cells)
    for key in rows.places:
        if rows.columns[key].continues:
            rows.continued[key] = _continuation(rows, rows.places[key], body)
    for index, match in matches.items():
        if not match.keys and index not in rows.used_columns:
            _ask_if_it_matters(rows, vocabulary, index, cells[index])
    spread = [index for key, index in rows.places.items() if rows.columns[key].spreads]
    used = {*rows.used_columns, *(fault.path[1] for fault in rows.faults if fault.path)}
    if unused := [
        index for index in range(min(spread, default=width)) if index not in used and filled[index]
    ]:
        rows.note(f"Not imported: {short_list([rows.column_name(index) for index in unused])}.")


def _place(rows: Rows, key: str, index: int) -> None:
    """A column that repeats gets a key of its own each time: ``interval``, ``interval#2``."""
    column = rows.columns[key]
    if column.repeats and key in rows.places:
        number = next(number for number in count(2) if f"{key}#{number}" not in rows.places)
        key = f"{key}#{number}"
        rows.columns[key] = replace(
            column, key=key, required=False, stands_for=(column.key, *column.stands_for)
        )
    rows.places[key] = index


def _holds_units(rows: Rows, index: int, match: Match, cells: Sequence[str]) -> bool:
    """ "Unit" may as well head serial numbers, and "Price per unit" prices."""
    header = re.sub(r"[\s_]+", " ", rows.header(index))
    is_text = any(not rows.columns[key].is_numeric for key in match.keys) and not match.loose
    if not cells or is_text or (header and not _OF_UNITS.search(header)):
        return False
    if _MULTIPLIERS.search(header):
        return all(map(parse_unit, {cell for cell in cells if not UNIT_LABEL.fullmatch(cell)}))
    if any((numeral(cell) and not parse_unit(cell)) or cell.isdigit() for cell in cells):
        return False
    units = [unit for cell in cells for unit in [parse_unit(cell)] if unit and any(unit.dimension)]
    names_a_column = any(
        words(name) < words(header)
        for c in rows.columns.values()
        if c.is_numeric
        for name in (c.field_label, *c.aliases)
    )
    return (names_a_column and not any(map(PLACEHOLDER.fullmatch, cells))) or (
        bool(units) if header else 2 * len(units) > len(cells)
    )


def _suits(column: ImportColumn, cells: Sequence[str]) -> bool:
    if column.kind == "vector":
        return any(map(vector, cells))
    pattern = column.suits or (r".*\d.*" if column.is_numeric else ".*")
    return not cells or any(re.fullmatch(pattern, cell, re.IGNORECASE | re.DOTALL) for cell in cells)


def _settle_rivals(rows: Rows, key: str, indices: list[int], body: Sequence[int]) -> None:
    """Several headers name one column. That is harmless only if the others are empty or say the same."""
    contents = {index: [rows.sheet.cell(row, index) for row in body] for index in indices}
    filled = [index for index in indices if any(contents[index])] or indices
    rows.places[key] = first = filled[0]
    if rows.columns[key].spreads:
        return
    if all((contents[i], rows.headers[i]) == (contents[first], rows.headers[first]) for i in filled):
        return
    names = {str(index + 1): rows.column_name(index) for index in filled}
    answer = rows.ask(f"column:{key}", f"{rows.columns[key].label} is in", names)
    if answer is None:
        rows.fault(None, None, f"{' and '.join(names.values())} both give {key}; choose or remove one")
    else:
        rows.places[key] = int(answer) - 1


def _place_the_rest(rows: Rows, matches: Mapping[int, Match], cells: Mapping[int, Sequence[str]]) -> None:
    """Loose matches, and headers with several meanings."""
    sides: dict[int, list[str]] = {}
    for index, match in sorted(matches.items(), key=lambda pair: pair[1].loose and len(pair[1].keys) > 1):
        columns = [rows.columns[key] for key in match.keys]
        if len(columns) > 1 and all(c.entry and c.field_name == columns[0].field_name for c in columns):
            sides[index] = list(match.keys)
            continue
        free = [c.key for c in columns if c.key not in rows.places or c.repeats]
        free = [key for key in free if not match.loose or _suits(rows.columns[key], cells[index])]
        if len(free) > 1 and not match.loose:
            _ask_meaning(rows, index, free, "may mean")
        elif free:
            _place(rows, free[0], index)
    _share_axes(rows, dict(islice(sides.items(), 6)))
    placed = {index: key for key, index in rows.places.items()}
    guessed = [index for index, match in matches.items() if match.loose and index in placed]
    if guessed and not rows.previewed:  # a preview shows it above each column
        readings = (f"{rows.column_name(index)} as {rows.columns[placed[index]].label}" for index in guessed)
        rows.note(f"Read {', '.join(readings)}.")


def _share_axes(rows: Rows, sides: Mapping[int, Sequence[str]]) -> None:
    """A width is along y beside a length, and along x beside a depth: each takes the first free axis."""
    choices = [[*(key for key in keys if key not in rows.places), ""] for keys in sides.values()]
    ways = (way for way in product(*choices) if len(set(way) - {""}) == len(way) - way.count(""))
    best = min(ways, key=lambda way: way.count(""))
    rows.places |= {key: index for index, key in zip(sides, best, strict=True) if key}


def _continuation(rows: Rows, first: int, body: Sequence[int]) -> list[int]:
    """The columns in which a list goes on: "Connected 2" after "Connected 1", or more ids with no header."""

    def stem(index: int) -> str:
        return re.sub(r"\d+$", "", plain(rows.header(index)))

    def holds_more_ids(index: int) -> bool:
        pairs = [(rows.sheet.cell(row, index - 1), rows.sheet.cell(row, index)) for row in body]
        filled = [pair for pair in pairs if pair[1]]
        return bool(filled) and all(str(cell).isdigit() for pair in filled for cell in pair)

    following = takewhile(
        lambda index: stem(index) == stem(first) if rows.header(index) else holds_more_ids(index),
        count(first + 1),
    )
    return list(following)


def _ask_if_it_matters(rows: Rows, vocabulary: Vocabulary, index: int, cells: Sequence[str]) -> None:
    """Left out, such a column would be made up for, or change what a row means: "Origin x", "Qty fitted"."""
    header, provided = rows.headers[index], rows.provided
    wanted = {key: c for key, c in rows.columns.items() if not provided.issuperset(c.stands_for or [key])}
    free = [name for name, keys in vocabulary.names.items() if wanted.keys() >= set(keys)]
    close = {
        key
        for name in get_close_matches(plain(header), free, cutoff=_NEARLY)
        for key in vocabulary.names[name]
    }
    spaced = " ".join(re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", header)).lower()
    suited = {key: c for key, c in rows.columns.items() if cells and "#" not in key and _suits(c, cells)}
    cued = {
        k
        for k, c in suited.items()
        if c.cues and (c.repeats or k not in provided) and re.search(c.cues, spaced)
    }
    alike = {
        key
        for key, column in suited.items()
        if key in wanted and column.is_numeric and (column.entry or column.required)
        for name in (column.label, *column.aliases, *column.loose)
        if words(name) and words(name) <= words(header)
    }
    if keys := close or cued or alike:
        others = [key for key, c in wanted.items() if c.entry and not c.family and keys & set(c.stands_for)]
        _ask_meaning(
            rows, index, [*sorted(keys), *sorted(set(others) - keys)], "is not known, but looks like"
        )


def _ask_meaning(rows: Rows, index: int, keys: Sequence[str], doubt: str) -> None:
    options = {key: rows.columns[key].label for key in keys} | {LEAVE_OUT: "nothing to import"}
    answer = rows.ask(f"header:{rows.headers[index]}", f"'{brief(rows.headers[index])}' holds", options)
    if answer is None:
        cause = f"{doubt} {' or '.join(keys)}; say what it holds, or rename it"
        rows.faults.append(Fault(rows.column_name(index), cause, (-1, index)))
    elif answer != LEAVE_OUT:
        _place(rows, answer, index)

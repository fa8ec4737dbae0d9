"""Which column of a sheet holds what, where the headers leave room for doubt."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from itertools import count, takewhile

from reachbay.core.errors import Fault, short_list
from reachbay.core.files.importing.table.columns import plain, words
from reachbay.core.files.importing.table.headers import Header, Vocabulary
from reachbay.core.files.importing.table.rows import Rows, brief

LEAVE_OUT = "ignore"
_NEARLY = 0.88


def place_columns(
    rows: Rows, vocabulary: Vocabulary, header: Header, body: Sequence[int], chosen: Mapping[int, str]
) -> None:
    """Fill ``rows.places``. What the user has ``chosen`` for a column wins over its header."""
    rows.places.update({key: index for index, key in chosen.items() if key in rows.columns})
    matches = {index: match for index, match in enumerate(header.matches) if index not in chosen}
    naming: dict[str, list[int]] = defaultdict(list)
    for index, match in matches.items():
        if len(match.keys) == 1 and not match.loose:
            naming[match.keys[0]].append(index)
    for key, indices in naming.items():
        if key not in rows.places:
            _settle_rivals(rows, key, indices, body)
    for index, match in matches.items():
        free = [key for key in match.keys if key not in rows.places]
        if len(free) > 1:
            _ask_meaning(rows, index, free, "may mean")
        elif free:
            rows.places[free[0]] = index
            if match.loose:
                rows.note(f"Read {rows.column_name(index)} as {rows.columns[free[0]].label}.")
    for key in rows.places:
        if rows.columns[key].continues:
            rows.continued[key] = _continuation(rows, rows.places[key], body)
    for index, match in matches.items():
        if not match.keys and index not in rows.used_columns:
            _ask_if_misspelt(rows, vocabulary, index)
    _note_left_out(rows, body)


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


def _ask_if_misspelt(rows: Rows, vocabulary: Vocabulary, index: int) -> None:
    """Left out, such a column would be made up for: "Origin x" would give way to a free spot."""
    header = rows.headers[index]
    free = [name for name, keys in vocabulary.names.items() if not rows.places.keys() & set(keys)]
    close = get_close_matches(plain(header), free, cutoff=_NEARLY)
    keys = {key for name in close for key in vocabulary.names[name]} or {
        key
        for key, column in rows.columns.items()
        if column.entry
        and key not in rows.places
        and any(words(name) <= words(header) for name in (*column.aliases, *column.loose))
    }
    if keys:
        _ask_meaning(rows, index, sorted(keys), "is not known, but looks like")


def _ask_meaning(rows: Rows, index: int, keys: Sequence[str], doubt: str) -> None:
    options = {key: rows.columns[key].label for key in keys} | {LEAVE_OUT: "nothing to import"}
    answer = rows.ask(f"header:{rows.headers[index]}", f"'{brief(rows.headers[index])}' holds", options)
    if answer is None:
        cause = f"{doubt} {' or '.join(keys)}; say what it holds, or rename it"
        rows.faults.append(Fault(rows.column_name(index), cause, (-1, index)))
    elif answer != LEAVE_OUT:
        rows.places[answer] = index


def _note_left_out(rows: Rows, body: Sequence[int]) -> None:
    spread = [index for key, index in rows.places.items() if rows.columns[key].spreads]
    width = min(spread, default=max((len(rows.sheet.rows[row]) for row in body), default=0))
    used = {*rows.used_columns, *(fault.path[1] for fault in rows.faults if fault.path)}
    unused = [i for i in range(width) if i not in used and any(rows.sheet.cell(row, i) for row in body)]
    if unused:
        rows.note(f"Not imported: {short_list([rows.column_name(index) for index in unused])}.")


def require_columns(rows: Rows) -> bool:
    """Whether every required column, and the rest of every vector that is begun, is there."""
    begun = {rows.columns[key].field_name for key in rows.places}
    missing = [
        key
        for key, column in rows.columns.items()
        if key not in rows.places and (column.required or column.field_name in begun)
    ]
    if len(missing) > 1 and not any(rows.columns[key].required for key in rows.places):
        rows.fault(None, None, f"no header row was found; it must name the columns {', '.join(missing)}")
    elif missing:
        rows.fault(None, None, f"there is no column for {', '.join(missing)}")
    return not missing

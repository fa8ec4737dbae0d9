"""What a table lacks: values that the user gives for all rows or for one, suggestions, and the rest."""

from collections.abc import Sequence

from reachbay.core.errors import Fault, InputError, short_list
from reachbay.core.files.importing.table.columns import ImportColumn
from reachbay.core.files.importing.table.headers import Vocabulary
from reachbay.core.files.importing.table.rows import Question, Row, Rows, brief
from reachbay.core.files.importing.table.values import Edits, read_typed

FOR_ALL = "value:"
"""With a key or a field's name, the key of the answer that gives it for every row that lacks it."""


def supply(rows: Rows, edits: Edits) -> None:
    """The closest wins: what is typed for a row, then a suggestion, then the value for all."""
    by_number = {row.number: row for row in rows}
    for (number, key), text in edits.items():
        if key not in rows.places and key in rows.columns and number in by_number:
            read_typed(rows, by_number[number], key, text)
            rows.stored.setdefault((number, key), text)
    for column in rows.columns.values():
        if column.suggest is not None:
            _suggest(rows, column)
    for answer, text in rows.answers.items():
        if answer.startswith(FOR_ALL) and text.strip():
            _give_to_all(rows, answer.removeprefix(FOR_ALL), text)
    _weigh_stand_ins(rows)


def _lacks(rows: Rows, row: Row, key: str) -> bool:
    """Whether the row has no value for it, nor for what stands for it, or for what it stands for."""
    columns = rows.columns
    related = {key, *columns[key].stands_for}
    related |= {
        other
        for other in rows.places
        if related & set(columns[other].stands_for) and not columns[other].family
    }
    related |= {other for other in row.values if other in columns and key in columns[other].stands_for}
    return not any(
        k in row.values or (rows.is_faulty(row, k) and (row.number, k) not in rows.lacking) for k in related
    )


def _suggest(rows: Rows, column: ImportColumn) -> None:
    key, suggest = column.key, column.suggest or (lambda values: None)
    guesses = [(row, guess) for row in rows if _lacks(rows, row, key) and (guess := suggest(row.values))]
    if guesses and rows.suggests():
        rows.forgive([(row.number, key) for row, _ in guesses])
        for row, guess in guesses:
            row.values[key], rows.stored[row.number, key] = guess, column.choices[guess]
            rows.supplied.add((row.number, key))
            rows.suggested[row.number, key] = f"{brief(row.values.get('name', ''))} ({column.choices[guess]})"


def tell_suggestions(rows: Rows) -> None:
    """Those that the import has used."""
    imported = {row.number for row in rows}
    for key, column in rows.columns.items() if rows.suggested else ():
        if used := [
            text for (number, of), text in rows.suggested.items() if of == key and number in imported
        ]:
            rows.note(f"Suggested the {column.label.lower()} of {short_list(used, most=6)}.")


def field_named(columns: Sequence[ImportColumn], name: str) -> str:
    """The key or the field that a user means, by any name that its header could have."""
    if name in {known for column in columns for known in (column.key, column.field_name)}:
        return name
    match = Vocabulary(columns).match(name)
    if len(match.keys) != 1 or match.units:
        fields = list(dict.fromkeys(column.field_name for column in columns if column.kind != "vector"))
        raise InputError(f"'{brief(name)}' is none of the fields {short_list(fields, most=20)}")
    return match.keys[0]


def typed_for_all(rows: Rows, name: str, text: str) -> Row | None:
    """The values that a text gives for a key or a field, or None and a fault."""
    keys = rows.keys_of(name)
    whole = [key for key, c in rows.columns.items() if c.kind == "vector" and list(c.stands_for) == keys]
    trial, row = rows.scratch(), Row(0, {})
    for key in whole:
        read_typed(rows.scratch(), row, key, text)
    for key in () if row.values else keys:
        read_typed(trial, row, key, text)
        if key in row.values and rows.columns[key].kind == "text" and rows.columns[key].choices:
            row.values[key] = trial.pick(row, key, row.values[key], rows.columns[key].choices)
    label = rows.columns[keys[0]].field_label.lower()
    rows.faults += [Fault(f"the {label} for all rows", fault.cause) for fault in trial.faults[:1]]
    return None if trial.faults else row


def _give_to_all(rows: Rows, name: str, text: str) -> None:
    if not rows.keys_of(name):
        return
    _offer(rows, name)
    given = typed_for_all(rows, name, text)
    reached: dict[int, None] = {}
    for key, value in given.values.items() if given else ():
        lacking = [row for row in rows if _lacks(rows, row, key)]
        rows.forgive([(row.number, key) for row in lacking])
        for row in lacking:
            row.values[key] = value
            rows.stored[row.number, key] = f"{value:g}" if isinstance(value, float) else str(value)
            rows.supplied.add((row.number, key))
            reached[row.number] = None
    if reached:
        where = "every row" if len(reached) == len(rows) else f"row {short_list(list(reached))}"
        rows.note(f"Set the {rows.columns[rows.keys_of(name)[0]].field_label.lower()} to {text} for {where}.")
    elif given and not rows.previewed:
        rows.note(f"No row lacks {name}, so '{text}' was not used.")


def _weigh_stand_ins(rows: Rows) -> None:
    """A faulty MTBF does not matter beside a sound rate, and explains why there is none otherwise."""
    needless = []
    for key in rows.places:
        targets = rows.columns[key].stands_for
        for row in rows if targets else ():
            if key in row.values or not rows.is_faulty(row, key):
                continue
            if not rows.columns[key].repeats and all(target in row.values for target in targets):
                needless.append((row.number, key))
            else:
                for target in targets:
                    rows.excuse(row, target)
    for key in dict.fromkeys(key for _, key in needless if key in rows.places):
        numbers = short_list([number for number, other in needless if other == key])
        rows.note(f"Not readable, and not needed: {rows.column_name(rows.places[key])} in row {numbers}.")
    rows.forgive(needless)


def missing_columns(rows: Rows, needing: Sequence[Row]) -> list[str]:
    """The required columns, and the rest of each vector that is begun, for which these rows have nothing."""
    provided = rows.provided
    begun = {rows.columns[key].field_name for key in rows.places}
    wanted = [
        k for k, c in rows.columns.items() if k not in provided and (c.required or c.field_name in begun)
    ]
    return [key for key in wanted if any(_lacks(rows, row, key) for row in needing)]


def require_columns(rows: Rows, needing: Sequence[Row], updating: bool = False) -> None:
    """One fault for a column that is missing; or, beside rows that are ``updating``, one for each new row."""
    missing = missing_columns(rows, needing)
    wanting = {key: [row for row in needing if _lacks(rows, row, key)] for key in missing}
    bare = [key for key in missing if not any(key in row.values for row in needing)]
    if updating:
        keys_of_row = [(row, [key for key in missing if _lacks(rows, row, key)]) for row in needing]
        for row, keys in (pair for pair in keys_of_row if pair[1]):
            rows.fault(
                row, None, f"matches nothing in the project, and to be added it needs {', '.join(keys)}"
            )
    elif bare:
        rows.fault(None, None, f"there is no column for {', '.join(bare)}")
    for key, lacking in wanting.items():
        if key not in bare and not updating:
            numbers = short_list([row.number for row in lacking])
            rows.fault(None, None, f"there is no column for {key}, and no value for row {numbers}")
        for row in lacking:
            rows.excuse(row, key)
            rows.lacking.add((row.number, key))


def offer_values(rows: Rows) -> None:
    """Ask for one value wherever rows lack one that they could share."""
    lacking = {key for _, key in rows.lacking}
    for key, column in rows.columns.items():
        if key in lacking and "#" not in key and (column.kind != "text" or column.choices):
            whole = lacking.issuperset(rows.keys_of(column.field_name))
            _offer(rows, column.field_name if whole else key)


def _offer(rows: Rows, name: str) -> None:
    keys = rows.keys_of(name)
    column = rows.columns[keys[0]]
    label = column.field_label if len(keys) > 1 else column.label
    form = " as 22 x 14 x 12" if len(keys) > 1 else ""
    text = label + (f" [{column.unit}]" if column.unit else "") + f"{form}, for rows that lack it"
    options = {str(value): label for value, label in column.choices.items()}
    rows.questions[FOR_ALL + name] = Question(
        FOR_ALL + name, text, options, rows.answers.get(FOR_ALL + name) or None
    )

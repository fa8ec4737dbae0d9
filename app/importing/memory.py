"""What the user said of a table's columns, kept for the next file with the same headers."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from reachbay.app.storage import preferences
from reachbay.core.files.importing.table.columns import plain
from reachbay.core.files.importing.table.reader import Attempt, Choices

_OF_THE_COLUMNS = ("header", "column", "type", "system", "status")
"""The kinds of answer that hold for another file. Values, modes and decimal marks may not."""


def remember(what: str, tried: Attempt[object], choices: Choices) -> None:
    rows = tried.rows
    units = {**choices.remembered, **choices.units}
    for key, index in rows.places.items():
        for name in (key, rows.columns[key].family_name):
            units |= {index: unit} if (unit := choices.answers.get(f"unit:{name}")) else {}
    answers = {
        k: v for k, v in choices.answers.items() if ":" in k and k.partition(":")[0] in _OF_THE_COLUMNS
    }
    if any(rows.headers) and (choices.columns or units or answers):
        kept = {"columns": dict(choices.columns), "units": units, "answers": answers}
        preferences().setValue(_key(what, tried), json.dumps(kept).encode().hex())


def forget(what: str, tried: Attempt[object]) -> None:
    preferences().remove(_key(what, tried))


def recalled(what: str, tried: Attempt[object], choices: Choices) -> Choices | None:
    """The choices with those from the last time, if there was one."""
    with suppress(ValueError, KeyError, TypeError, AttributeError):
        kept = json.loads(bytes.fromhex(str(preferences().value(_key(what, tried), ""))))
        columns, units = _by_column(kept["columns"]), _by_column(kept["units"])
        return replace(
            choices, columns=columns, remembered=units, answers=kept["answers"] | dict(choices.answers)
        )
    return None


def _by_column(kept: Mapping[str, object]) -> dict[int, str]:
    return {int(index): str(value) for index, value in kept.items()}


def _key(what: str, tried: Attempt[object]) -> str:
    names = "\n".join([what, *map(plain, tried.rows.headers)]).rstrip()
    return f"imports/{hashlib.sha256(names.encode(errors='replace')).hexdigest()[:16]}"

"""A table of observed lifetimes."""

from dataclasses import replace
from typing import Any

from reachbay.core.errors import short_list
from reachbay.core.files.importing.table.columns import ImportColumn, columns_of, names
from reachbay.core.files.importing.table.equivalents import (
    QUANTITY,
    quantities,
)
from reachbay.core.files.importing.table.existing import announce, choose_mode, counted
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import EMPTY, Row, Rows
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.reliability import ObservedFailure

_MOST_FAILURE_TIMES = 100_000
_STATES = {
    "failed": "F, fail, failure, failed, defective, confirmed, ausgefallen",
    "running": "S, running, still running, suspended, suspension, censored, right censored, survived, in "
    "service, "
    "on wing, installed, operating, working, active, not failed, OK, läuft",
}
_FAILURE_COLUMNS = (
    ImportColumn(
        "status",
        "Status",
        "choice",
        aliases=names("status, state, outcome, condition, F/S, F or S, state F or S, Zustand"),
        choices={"failed": "failed", "running": "still running"},
        synonyms={word: state for state, words in _STATES.items() for word in names(words)},
        cues=".",
        suits="|".join(word for words in _STATES.values() for word in names(words)),
    ),
    ImportColumn(
        "failed",
        "Has failed",
        "flag",
        aliases=("failure",),
        cues="fail|event|observed",
        suits="[01yn]|yes|no|true|false",
    ),
    replace(
        QUANTITY,
        aliases=(*QUANTITY.aliases, *names("number in state, frequency, failures, number of failures, n")),
    ),
)


def failure_time_importer(inputs: LifecycleInputs) -> Importer[LifecycleInputs]:
    """The subsystems that the table names get its times, and become empirical."""
    aliases = {
        "subsystem": ("name", "system"),
        "hours": names(
            "failure time, time, lifetime, life, age, FH, flight hours, TTF, TSN, TSI, time on wing, "
            "operating hours"
        ),
        "running": names("censored, right censored, suspended, suspension, survived"),
    }
    more: dict[str, dict[str, Any]] = {
        "subsystem": {"required": False},
        "running": {"cues": "censor|suspen|surviv|running"},
    }
    columns = [replace(column, **more.get(column.key, {})) for column in columns_of(ObservedFailure, aliases)]

    def build(rows: Rows) -> LifecycleInputs:
        _assign_subsystems(rows, {subsystem.name: subsystem.name for subsystem in inputs.subsystems})
        for row in rows:
            _settle_state(rows, row)
        counts = quantities(rows, rows.rows)
        if sum(counts) > _MOST_FAILURE_TIMES:
            rows.fault(
                None,
                "quantity",
                f"makes {sum(counts):,} times, and at most {_MOST_FAILURE_TIMES:,} can be imported",
            )
        failures = [
            f for f, count in zip(rows.records(ObservedFailure), counts, strict=True) for _ in range(count)
        ]
        named = dict.fromkeys(failure.subsystem for failure in failures)
        earlier = sum(old.subsystem in named for old in inputs.observed_failures)
        mode = choose_mode(
            rows, "times of these subsystems", present=earlier > 0, matching=False, modes=("add", "replace")
        )
        if mode == "replace" and earlier:
            rows.removed.append(f"{counted(earlier, 'earlier times')} of {short_list(list(named))}")
        announce(rows, "times", len(failures))
        if running := sum(failure.running for failure in failures):
            rows.note(
                f"{counted(len(failures) - running, 'failures')}, and {counted(running, 'units')} still "
                "running."
            )
        rows.note(f"These now draw their lifetimes from the table: {short_list(list(named))}.")
        return inputs.changed(
            subsystems=[
                s.changed(distribution="empirical") if s.name in named else s for s in inputs.subsystems
            ],
            observed_failures=[
                *(old for old in inputs.observed_failures if mode == "add" or old.subsystem not in named),
                *failures,
            ],
        )

    hint = (
        "One row a unit: the flight hours from fitting to failure, and the subsystem's name. Optional: "
        "whether it "
        "is still running, and a quantity. A plain list of times will do for one subsystem."
    )
    return Importer(
        "failure times", [*columns, *_FAILURE_COLUMNS], build, hint, positional=("hours", "subsystem")
    )


def _settle_state(rows: Rows, row: Row) -> None:
    """Whichever column says that a unit still runs, ``running`` then does."""
    said = {row.values.pop("running")} if "running" in row.values else set()
    said |= {row.values.pop("status") == "running"} if "status" in row.values else set()
    said |= {not row.values.pop("failed")} if "failed" in row.values else set()
    if len(said) > 1:
        rows.fault(row, None, "says both that the unit has failed and that it is still running")
    for key in {"status", "failed"} & rows.places.keys() if not said else ():
        rows.fault(row, key, EMPTY)
    row.values["running"] = True in said


def _assign_subsystems(rows: Rows, known: dict[str, str]) -> None:
    """Each row's subsystem comes from its cell or, if the table has no such column, is asked for."""
    if any("subsystem" in row.values for row in rows):
        for row in rows:
            if "subsystem" in row.values:
                row.values["subsystem"] = rows.pick(row, "subsystem", row.values["subsystem"], known)
        return
    answer = rows.ask("subsystem", "The times are of the subsystem", known) if known else None
    if answer is None:
        rows.fault(None, None, "the table names no subsystem: choose one, or add the column 'subsystem'")
        rows.require_sound()
    for row in rows:
        row.values["subsystem"] = answer

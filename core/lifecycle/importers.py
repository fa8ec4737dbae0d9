"""Tables of tasks, subsystems and observed failure times, read into the lifecycle inputs."""

import math
from dataclasses import replace
from typing import get_args

from reachbay.core.errors import short_list
from reachbay.core.files.importing.table.columns import ImportColumn, columns_of
from reachbay.core.files.importing.table.reader import Importer
from reachbay.core.files.importing.table.rows import R, Row, Rows
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import Task, TaskType
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Subsystem
from reachbay.core.model.numbers import format_number

_MAN_HOURS = "MH", "man hours", "labor", "effort"
_MATERIAL = "material cost", "materials"

_LIMITS = {
    "FH": ("interval_hours", 1),
    "FC": ("interval_cycles", 1),
    "days": ("interval_days", 1),
    "weeks": ("interval_days", 7),
    "months": ("interval_months", 1),
    "years": ("interval_months", 12),
}
_UNITS = {unit: unit for unit in _LIMITS}
_UNIT_WORDS = {
    "FH": "h hours",
    "FC": "cycles",
    "days": "d DY day",
    "weeks": "week",
    "months": "MO month",
    "years": "YE YR year",
}
_INTERVAL_COLUMNS = (
    ImportColumn("interval", "Interval", help="In the unit that another column gives."),
    ImportColumn(
        "unit",
        "Interval unit",
        "choice",
        choices=_UNITS,
        synonyms={word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()},
    ),
)


def task_importer(inputs: LifecycleInputs) -> Importer[LifecycleInputs]:
    """The table replaces all tasks."""
    aliases = {
        "name": ("task", "task name", "task id", "id"),
        "interval_hours": ("interval FH", "FH", "interval flight hours", "interval h"),
        "interval_cycles": ("interval FC", "FC", "flight cycles", "interval flight cycles"),
        "interval_days": ("calendar days",),
        "interval_months": ("calendar months",),
        "man_hours": _MAN_HOURS,
        "material": _MATERIAL,
        "duration": ("elapsed time", "ground time"),
        "group": ("task group",),
        "type": ("task type", "code", "task code"),
    }

    def build(rows: Rows) -> LifecycleInputs:
        for row in rows:
            _assign_interval(rows, row)
        tasks = _records(rows, Task)
        if ungrouped := [task.name for task in tasks if task.group is None and task.type is None]:
            rows.note(
                "With no group or type, so in group 0, which prognostics leave alone: "
                f"{short_list(ungrouped)}."
            )
        return inputs.changed(tasks=tasks)

    hint = (
        "One row a task: its name, its man-hours, and an interval in flight hours, cycles, days or months. "
        "Optional: material, duration, and the group (0 to 5) or the type "
        f"({', '.join(get_args(TaskType))}). The table replaces all tasks."
    )
    return Importer("tasks", [*columns_of(Task, aliases), *_INTERVAL_COLUMNS], build, hint, most_rows=5000)


def _assign_interval(rows: Rows, row: Row) -> None:
    """Moves a plain interval to the limit that its unit names. With no column of units, that is asked."""
    amount, unit = row.values.pop("interval", None), row.values.pop("unit", None)
    if amount is None:
        return
    if "unit" not in rows.places:
        unit = rows.ask("unit", "The intervals are in", _UNITS)
        if unit is None:
            rows.fault(None, "interval", "needs a unit: FH, FC, days or months, as in 'Interval [FH]'")
            rows.require_sound()
    if unit is None:
        rows.fault(row, "unit", "is empty")
        rows.fault(row, "interval", "has no unit")
        return
    field, size = _LIMITS[unit]
    row.values[field] = min(amount * size, row.values.get(field, math.inf))


def subsystem_importer(inputs: LifecycleInputs) -> Importer[LifecycleInputs]:
    """The table replaces all subsystems. Failure times are kept for the names that remain."""
    aliases = {
        "name": ("subsystem", "system", "subsystem name"),
        "mean_life": ("MTBF", "MTTF", "MTBUR", "mean", "mean lifetime"),
        "shape": ("Weibull shape", "beta"),
        "repair_time": ("MTTR", "MCT"),
        "man_hours": _MAN_HOURS,
        "material": _MATERIAL,
        "no_fault_rate": ("NFF", "NFF rate"),
        "quantity": ("QPA", "quantity per aircraft"),
        "monitored": ("PHM",),
    }

    def build(rows: Rows) -> LifecycleInputs:
        for row in rows:
            if "mean_life" not in row.values and row.values.get("distribution") != "empirical":
                rows.fault(row, "mean_life", "is empty, and the distribution is not empirical")
        subsystems = _records(rows, Subsystem)
        _note_defaults(rows)
        names = {subsystem.name for subsystem in subsystems}
        kept = [failure for failure in inputs.observed_failures if failure.subsystem in names]
        if dropped := len(inputs.observed_failures) - len(kept):
            rows.note(f"Failure times of subsystems that are not in the table are removed: {dropped}.")
        return inputs.changed(subsystems=subsystems, observed_failures=kept)

    hint = (
        "One row a subsystem: its name and its mean life in flight hours. Optional: every other column of "
        "the table of subsystems. The table replaces all subsystems."
    )
    return Importer("subsystems", columns_of(Subsystem, aliases), build, hint, most_rows=5000)


def _note_defaults(rows: Rows) -> None:
    assumed = []
    for key in ("distribution", "shape", "repair_time", "man_hours", "material"):
        if any(key not in row.values for row in rows):
            spec = describe(Subsystem)[key]
            value = spec.choices.get(spec.default) or format_number(spec.default)
            assumed.append(f"{spec.label.lower()} {value} {spec.unit}".strip())
    if assumed:
        rows.note(f"Assumed where the table gives none: {', '.join(assumed)}.")
    if not any(row.values.get("monitored") for row in rows):
        rows.note("None is marked as monitored, so coverage will change nothing until you mark some.")


def failure_time_importer(inputs: LifecycleInputs) -> Importer[LifecycleInputs]:
    """The subsystems that the table names get its times in place of their own, and become empirical."""
    aliases = {
        "subsystem": ("name", "system"),
        "hours": ("failure time", "time", "lifetime", "FH", "flight hours"),
    }
    owner, hours, *_ = columns_of(ObservedFailure, aliases)
    names = {subsystem.name: subsystem.name for subsystem in inputs.subsystems}

    def build(rows: Rows) -> LifecycleInputs:
        _assign_subsystems(rows, names)
        failures = rows.records(ObservedFailure)
        named = dict.fromkeys(failure.subsystem for failure in failures)
        rows.note(f"These now draw their lifetimes from the table: {short_list(list(named))}.")
        return inputs.changed(
            subsystems=[
                s.changed(distribution="empirical") if s.name in named else s for s in inputs.subsystems
            ],
            observed_failures=[
                *(old for old in inputs.observed_failures if old.subsystem not in named),
                *failures,
            ],
        )

    hint = (
        "One row a failure: the flight hours from fitting to failure, and the subsystem's name. A plain list "
        "of times will do for one subsystem."
    )
    return Importer("failure times", [hours, replace(owner, required=False)], build, hint, positional=True)


def _assign_subsystems(rows: Rows, names: dict[str, str]) -> None:
    """Each row's subsystem comes from its cell or, if the table has no such column, is asked for."""
    if any("subsystem" in row.values for row in rows):
        for row in rows:
            if "subsystem" in row.values:
                row.values["subsystem"] = rows.pick(row, "subsystem", row.values["subsystem"], names)
        return
    answer = rows.ask("subsystem", "The times are of the subsystem", names) if names else None
    if answer is None:
        rows.fault(None, None, "the table names no subsystem: choose one, or add the column 'subsystem'")
        rows.require_sound()
    for row in rows:
        row.values["subsystem"] = answer


def _records(rows: Rows, kind: type[R]) -> list[R]:
    rows.require_unique("name")
    return rows.records(kind)

"""Tables of tasks, subsystems and observed failure times, read into the lifecycle inputs."""

from collections.abc import Callable
from dataclasses import replace
from typing import get_args

from reachbay.core.files.importing.columns import columns_of
from reachbay.core.files.importing.reader import Importer
from reachbay.core.files.importing.rows import R, Row, Rows, listed
from reachbay.core.model.fields import describe
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import Task, TaskType
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Subsystem

_MAN_HOURS = "MH", "man hours", "labor", "effort"
_MATERIAL = "material cost", "materials"


def task_importer(inputs: LifecycleInputs) -> Importer[LifecycleInputs]:
    """The table replaces all tasks."""
    aliases = {
        "name": ("task", "task name", "task id", "id"),
        "interval_hours": ("interval FH", "FH", "interval flight hours", "interval"),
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
        tasks = _records(rows, Task)
        if ungrouped := [task.name for task in tasks if task.group is None and task.type is None]:
            rows.note(
                f"With no group or type, so in group 0, which prognostics leave alone: {listed(ungrouped)}."
            )
        return inputs.changed(tasks=tasks)

    hint = (
        "One row a task: its name, its man-hours, and an interval in flight hours, cycles, days or months. "
        "Optional: material, duration, and the group (0 to 5) or the type "
        f"({', '.join(get_args(TaskType))}). The table replaces all tasks."
    )
    return Importer("tasks", columns_of(Task, aliases), build, hint, most_rows=5000)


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
        specs = describe(Subsystem)
        guessed = [
            specs[key]
            for key in ("distribution", "shape", "repair_time", "man_hours", "material")
            if key not in rows.places
        ]
        if guessed:
            defaults = (f"{spec.label.lower()} {spec.default} {spec.unit}".strip() for spec in guessed)
            rows.note(f"Not in the table, so assumed for all: {', '.join(defaults)}.")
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


def failure_time_importer(inputs: LifecycleInputs) -> Importer[LifecycleInputs]:
    """The subsystems that the table names get its times in place of their own, and become empirical."""
    aliases = {
        "subsystem": ("name", "system"),
        "hours": ("failure time", "time", "lifetime", "FH", "flight hours"),
    }
    owner, hours = columns_of(ObservedFailure, aliases)
    names = {subsystem.name: subsystem.name for subsystem in inputs.subsystems}

    def build(rows: Rows) -> LifecycleInputs:
        owner_of = _owners(rows, names)
        made = [rows.record(row, ObservedFailure, row.values | {"subsystem": owner_of(row)}) for row in rows]
        rows.require_sound()
        failures = [failure for failure in made if failure is not None]
        named = dict.fromkeys(failure.subsystem for failure in failures)
        rows.note(f"These now draw their lifetimes from the table: {listed(list(named))}.")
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


def _owners(rows: Rows, names: dict[str, str]) -> Callable[[Row], str | None]:
    """How to find a row's subsystem: from its cell or, if the table has no such column, by asking."""
    if "subsystem" in rows.places:
        return lambda row: (
            rows.pick(row, "subsystem", row.values["subsystem"], names) if "subsystem" in row.values else None
        )
    answer = rows.ask("subsystem", "The times are of the subsystem", names) if names else None
    if answer is None:
        rows.fault(None, None, "the table names no subsystem: choose one, or add the column 'subsystem'")
        rows.require_sound()
    return lambda row: answer


def _records(rows: Rows, kind: type[R]) -> list[R]:
    rows.require_unique("name")
    return rows.records(kind)

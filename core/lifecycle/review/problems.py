"""Inputs that are each in range, but impossible together."""

from collections.abc import Iterator

import numpy as np

from reachbay.core.errors import Fault, InputError
from reachbay.core.lifecycle.life.failures import removal_rates
from reachbay.core.lifecycle.schedule.groundings import included
from reachbay.core.lifecycle.schedule.jobs import Workplaces, programme_jobs
from reachbay.core.lifecycle.schedule.timetable import SLACK, Timetable, rotation
from reachbay.core.model.geometry import Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import REPAIRS, Usage

MOST_EVENTS = 500_000
"""Removals in one life; more would take too long to simulate."""


def require_sound(inputs: LifecycleInputs) -> None:
    if faults := problems(inputs):
        raise InputError(faults)


def problems(inputs: LifecycleInputs) -> list[Fault]:
    """All that keeps the inputs from being simulated. Each path leads from the inputs to a field."""
    workplaces = Workplaces(inputs)
    faults = [
        *_check_faults(inputs),
        *_task_faults(inputs, workplaces),
        *_subsystem_faults(inputs, workplaces),
    ]
    return faults or list(_too_many_events(inputs))


def row_fault(table: str, row: int, name: str, field: str, cause: str) -> Fault:
    return Fault(f"{table[:-1].capitalize()} '{name}'", cause, (table, row, field))


def _too_soon(limits: Usage, prefix: str, flying: Usage, between: str) -> tuple[str, str] | None:
    """The field and the cause, if the work is due before this much flying is over."""
    for limit, used, field, unit in zip(
        limits, flying, ("hours", "cycles", "days"), ("FH", "FC", "days"), strict=True
    ):
        if limit < used - SLACK:
            return f"{prefix}_{field}", f"its {limit:g} {unit} are less than the {used:g} {unit} {between}"
    return None


def _flying(inputs: LifecycleInputs, nights_count: bool) -> Usage:
    """The most of a whole rotation, or of the flights between two of its nights."""
    legs = rotation(inputs)
    if not nights_count:
        return float(legs.flight_time.sum()), len(legs.night), legs.days
    stretch: Ints = np.cumsum(legs.night) - legs.night
    return float(np.bincount(stretch, legs.flight_time).max()), int(np.bincount(stretch).max()), 1


def _check_faults(inputs: LifecycleInputs) -> Iterator[Fault]:
    names, active = {check.name for check in inputs.checks}, inputs.active_checks
    for row, check in enumerate(inputs.checks):
        found = None
        if check.replaces is not None and check.replaces not in names:
            found = "replaces", f"replaces '{check.replaces}', but no check has that name"
        elif check.name in included(check, inputs.checks):
            found = "replaces", "replaces itself, directly or through other checks"
        elif check.downtime and check in active:
            found = _too_soon(
                check.interval, "interval", _flying(inputs, False), "of a rotation, and it has downtime"
            )
            if check.downtime >= 24 * check.interval[2]:
                found = "downtime", f"its {check.downtime:g} h of downtime outlast its own interval"
        if found:
            yield row_fault("checks", row, check.name, *found)


def _task_faults(inputs: LifecycleInputs, workplaces: Workplaces) -> Iterator[Fault]:
    short: tuple[Usage, str]
    if any(location.open_by_day for location in inputs.locations):
        short = (max(route.flight_time for route in inputs.routes), 1, 1), "of one flight"
    else:
        short = _flying(inputs, nights_count=True), "between two nights"
    long = _flying(inputs, nights_count=False), "of a rotation, and it grounds the aircraft"
    downtimes = {job.name: job.duration for job in programme_jobs(inputs).hangar}
    for row, task in enumerate(inputs.active_tasks):
        downtime = downtimes.get(task.name, 0.0)
        flying = long if downtime else short
        found = _too_soon(task.interval, "interval", *flying)
        found = found or _too_soon(task.threshold or task.interval, "threshold", *flying)
        if not workplaces.can_do(str(task.task_group)):
            found = "group", f"no location is capable of group {task.task_group}"
        elif downtime >= 24 * task.interval[2]:
            field = "duration" if downtime == task.ground_time else "man_hours"
            found = field, f"would ground the aircraft for {downtime:g} h, which outlasts its own interval"
        if found:
            yield row_fault("tasks", row, task.name, *found)


def _subsystem_faults(inputs: LifecycleInputs, workplaces: Workplaces) -> Iterator[Fault]:
    observed = {
        failure.subsystem: row for row, failure in reversed(list(enumerate(inputs.observed_failures)))
    }
    failed = {unit.subsystem for unit in inputs.observed_failures if not unit.running}
    for row, subsystem in enumerate(inputs.subsystems):
        name = subsystem.name
        if subsystem.distribution == "empirical" and name not in failed:
            cause = "none of its units has failed" if name in observed else "has no failure times"
            yield row_fault("subsystems", row, name, "distribution", f"is empirical, but {cause}")
        if subsystem.distribution != "empirical" and subsystem.mean_life is None:
            yield row_fault(
                "subsystems", row, name, "mean_life", "needs a mean life, or an empirical distribution"
            )
        if subsystem.monitored and not workplaces.can_do(REPAIRS):
            yield row_fault(
                "subsystems", row, name, "monitored", "is monitored, but no location is capable of repairs"
            )
    for name in sorted(observed.keys() - {subsystem.name for subsystem in inputs.subsystems}):
        path = "observed_failures", observed[name], "subsystem"
        yield Fault("Failure times", f"no subsystem has the name '{name}'", path)


def _too_many_events(inputs: LifecycleInputs) -> Iterator[Fault]:
    """Counts every event that is drawn: no-fault-founds and false alarms too, whatever the coverage."""
    hours = Timetable(inputs).usage[0]
    alarms = [
        inputs.prognostics.false_alarm_rate * part.quantity * part.monitored for part in inputs.subsystems
    ]
    counts = hours * (removal_rates(inputs, np.zeros(len(alarms)))[1] + alarms)
    if counts.sum() > MOST_EVENTS:
        row = int(counts.argmax())
        cause = (
            f"would be removed about {counts[row]:,.0f} times in a life, and at most {MOST_EVENTS:,} "
            "removals can be simulated in all; check its mean life, quantity and rates per flight hour"
        )
        yield row_fault("subsystems", row, inputs.subsystems[row].name, "mean_life", cause)

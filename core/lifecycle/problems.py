"""Inputs that are each in range, but impossible together."""

from collections.abc import Iterator

import numpy as np

from reachbay.core.errors import Fault, InputError
from reachbay.core.lifecycle.life.failures import removal_rates
from reachbay.core.lifecycle.schedule import SLACK, included, rotation
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.operation import WEEK
from reachbay.core.model.lifecycle.programme import REPAIRS, Location, Recurring

MOST_EVENTS = 500_000
"""Removals in one life; more would take too long to simulate."""


def require_sound(inputs: LifecycleInputs) -> None:
    if faults := problems(inputs):
        raise InputError(faults)


def problems(inputs: LifecycleInputs) -> list[Fault]:
    """All that keeps the inputs from being simulated. Each path leads from the inputs to a field."""
    longest = {location.name: _longest_ground_time(inputs, location) for location in inputs.locations}
    faults = [*_check_faults(inputs), *_task_faults(inputs, longest), *_subsystem_faults(inputs, longest)]
    return faults or list(_too_many_events(inputs))


def _fault(table: str, row: int, name: str, field: str, cause: str) -> Fault:
    return Fault(f"{table[:-1].capitalize()} '{name}'", cause, (table, row, field))


def _longest_ground_time(inputs: LifecycleInputs, location: Location) -> float:
    """In the timetable's week, of those that start while the location is open."""
    legs = rotation(inputs)
    flying_days = [WEEK.index(day) + week for week in (0, 7) for day in inputs.operation.operating_days]
    departures = (24 * np.array(flying_days)[:, None] + legs.departure).ravel()
    landings = legs.arrival if location.open_by_day else legs.arrival[-1:]
    starts = (24 * np.array([WEEK.index(day) for day in location.open_days])[:, None] + landings).ravel()
    return float((departures[np.searchsorted(departures, starts - SLACK)] - starts).max())


def _short_interval(work: Recurring, hours: float, cycles: int, between: str) -> tuple[str, str] | None:
    """The field and the cause, if the work is due again before this much flying is over."""
    if work.interval[0] < hours - SLACK:
        return "interval_hours", f"its {work.interval[0]:g} FH are less than the {hours:g} FH {between}"
    if work.interval[1] < cycles:
        return "interval_cycles", f"its {work.interval[1]:g} FC are less than the {cycles} FC {between}"
    return None


def _daily_flying(inputs: LifecycleInputs) -> tuple[float, int]:
    return sum(route.flight_time for route in inputs.daily_flights), len(inputs.daily_flights)


def _check_faults(inputs: LifecycleInputs) -> Iterator[Fault]:
    names, active = {check.name for check in inputs.checks}, inputs.active_checks
    for row, check in enumerate(inputs.checks):
        found = None
        if check.replaces is not None and check.replaces not in names:
            found = "replaces", f"replaces '{check.replaces}', but no check has that name"
        elif check.name in included(check, inputs.checks):
            found = "replaces", "replaces itself, directly or through other checks"
        elif check.downtime and check in active:
            found = _short_interval(check, *_daily_flying(inputs), "of a day, and it has downtime")
            if check.downtime >= 24 * check.interval[2]:
                found = "downtime", f"its {check.downtime:g} h of downtime outlast its own interval"
        if found:
            yield _fault("checks", row, check.name, *found)


def _no_place(
    inputs: LifecycleInputs, longest: dict[str, float], work: str, duration: float, man_hours: float
) -> tuple[int, str] | None:
    """Why no location can ever take this work: 0 for its kind, 1 for its duration, 2 for its man-hours."""
    capable = [location for location in inputs.locations if work in location.work]
    if not capable:
        return 0, f"no location is capable of {work if work == REPAIRS else f'group {work}'}"
    in_time = [location for location in capable if longest[location.name] >= duration - SLACK]
    if not in_time:
        most = max(longest[location.name] for location in capable)
        return 1, f"takes {duration:g} h, longer than any ground time at a location for it ({most:.4g} h)"
    capacity = max(location.man_hours for location in in_time)
    if man_hours > capacity + SLACK:
        return (
            2,
            f"needs {man_hours:g} MH, more than any location for it has in one ground time ({capacity:g} MH)",
        )
    return None


def _task_faults(inputs: LifecycleInputs, longest: dict[str, float]) -> Iterator[Fault]:
    if any(location.open_by_day for location in inputs.locations):
        flying = max(route.flight_time for route in inputs.routes), 1, "of one flight"
    else:
        flying = *_daily_flying(inputs), "between two nights"
    for row, task in enumerate(inputs.active_tasks):
        if found := _no_place(inputs, longest, str(task.task_group), task.ground_time, task.man_hours):
            yield _fault("tasks", row, task.name, ("group", "duration", "man_hours")[found[0]], found[1])
        elif short := _short_interval(task, *flying):
            yield _fault("tasks", row, task.name, *short)


def _subsystem_faults(inputs: LifecycleInputs, longest: dict[str, float]) -> Iterator[Fault]:
    observed = {
        failure.subsystem: row for row, failure in reversed(list(enumerate(inputs.observed_failures)))
    }
    for row, subsystem in enumerate(inputs.subsystems):
        name = subsystem.name
        if subsystem.distribution == "empirical" and name not in observed:
            yield _fault("subsystems", row, name, "distribution", "is empirical, but has no failure times")
        if subsystem.distribution != "empirical" and subsystem.mean_life is None:
            yield _fault(
                "subsystems", row, name, "mean_life", "needs a mean life, or an empirical distribution"
            )
        found = _no_place(inputs, longest, REPAIRS, subsystem.repair_time, subsystem.man_hours)
        if found and subsystem.monitored:
            field = ("monitored", "repair_time", "man_hours")[found[0]]
            yield _fault(
                "subsystems", row, name, field, f"is monitored, but its repair cannot be planned: {found[1]}"
            )
    for name in sorted(observed.keys() - {subsystem.name for subsystem in inputs.subsystems}):
        path = "observed_failures", observed[name], "subsystem"
        yield Fault("Failure times", f"no subsystem has the name '{name}'", path)


def _too_many_events(inputs: LifecycleInputs) -> Iterator[Fault]:
    """Counts every event that is drawn: no-fault-founds and false alarms too, whatever the coverage."""
    operation = inputs.operation
    hours = _daily_flying(inputs)[0] * len(operation.operating_days) / 7 * 365.25 * operation.years
    alarms = [
        inputs.prognostics.false_alarm_rate * part.quantity * part.monitored for part in inputs.subsystems
    ]
    counts = hours * (removal_rates(inputs, np.zeros(len(alarms))) + alarms)
    if counts.sum() > MOST_EVENTS:
        row = int(counts.argmax())
        cause = (
            f"would be removed about {counts[row]:,.0f} times in a life, and at most {MOST_EVENTS:,} "
            "removals can be simulated in all; check its mean life, quantity and rates per flight hour"
        )
        yield _fault("subsystems", row, inputs.subsystems[row].name, "mean_life", cause)

"""Inputs that can be simulated, but may not mean what their user thinks."""

import math
from collections.abc import Iterator

from reachbay.core.errors import Fault, short_list
from reachbay.core.lifecycle.review.problems import row_fault
from reachbay.core.lifecycle.schedule.jobs import programme_jobs
from reachbay.core.lifecycle.schedule.timetable import Timetable, rotation
from reachbay.core.model.lifecycle import LifecycleInputs, a320_case

_SAME_INTERVAL = 0.1
_SAME_LENGTH = 1.5
"""Flights within this factor of each other may well have the same fares."""

AIRCRAFT_PARTS = ("operation", "routes", "checks", "tasks", "subsystems", "prices")


def cautions(inputs: LifecycleInputs) -> list[Fault]:
    """Each path leads from the inputs to a field."""
    return [*_route_cautions(inputs), *doubled_checks(inputs), *_hangar_cautions(inputs)]


def example_parts(inputs: LifecycleInputs) -> list[str]:
    """Those parts of the aircraft's description that are in use, and still as in the built-in example."""
    parts = [part for part in AIRCRAFT_PARTS if part != "tasks" or inputs.active_tasks]
    return [part for part in parts if getattr(inputs, part) == getattr(a320_case(), part)]


def doubled_checks(inputs: LifecycleInputs) -> Iterator[Fault]:
    """A planning document lists the tasks that a check is made of, so both together count that work twice."""
    timetable = Timetable(inputs)
    built_in = set(a320_case().tasks)  # they were made so as to leave the checks' work out
    intervals = {
        task: timetable.days_to(task.interval) for task in inputs.active_tasks if task not in built_in
    }
    for row, check in enumerate(inputs.checks):
        days = timetable.days_to(check.interval)
        if check.kind == "block" or not check.labour(task_based=True) or days > timetable.calendar.days:
            continue
        tasks = [
            task
            for task, interval in intervals.items()
            if math.isclose(interval, days, rel_tol=_SAME_INTERVAL)
        ]
        if tasks:
            which = f"the task '{tasks[0].name}' has" if len(tasks) == 1 else f"{len(tasks)} tasks have"
            cause = (
                f"is still active, and {which} the same interval "
                f"({sum(t.man_hours for t in tasks):,.0f} MH). If "
                "that is the check's work, it counts twice: take it off the check's labour and groups"
            )
            yield row_fault("checks", row, check.name, "man_hours", cause)


def _route_cautions(inputs: LifecycleInputs) -> Iterator[Fault]:
    if (days := rotation(inputs).days) > 1:
        hours = sum(route.flight_time for route in inputs.daily_flights)
        cause = (
            f"they outlast a day, so a rotation takes {days} days: {inputs.flying_day:.4g} h to "
            "the last "
            f"landing, and {hours / days:.3g} FH a day"
        )
        yield Fault("Routes", cause, ("routes", 0, "flights_per_day"))
    general = [
        (route.flight_time, row) for row, route in enumerate(inputs.routes) if route.economy_ticket is None
    ]
    if general and max(general)[0] > _SAME_LENGTH * min(general)[0]:
        (short, _), (long, row) = min(general), max(general)
        cause = f"has no fares of its own, so its {long:g} h flight earns what a {short:g} h flight does"
        yield row_fault("routes", row, inputs.routes[row].name, "economy_ticket", cause)


def _hangar_cautions(inputs: LifecycleInputs) -> Iterator[Fault]:
    if names := [job.name for job in programme_jobs(inputs).hangar]:
        row = [task.name for task in inputs.tasks].index(names[0])
        cause = (
            "too long or too large for any ground time, so done in a check or by grounding the aircraft: "
            f"{short_list(names)}"
        )
        yield Fault("Tasks", cause, ("tasks", row, "duration"))

"""Inputs that have no effect while the others are as they are, each with the reason."""

import math
from collections.abc import Iterator, Mapping

from reachbay.core.lifecycle.life.failures import coverages
from reachbay.core.lifecycle.schedule.timetable import Timetable
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import (
    DAYS_PER_MONTH,
    ESCALATED_GROUPS,
    REDUNDANT_GROUPS,
    Recurring,
    Usage,
)

_SURELY_LATER = 21
"""In days. Weekends and rotations can change the order of limits that are closer."""

Path = tuple[str | int, ...]
Found = Iterator[tuple[Path, str]]


def unused_inputs(inputs: LifecycleInputs) -> dict[Path, str]:
    """By the path from the inputs to a field, a row or a whole part. It is not of the study."""
    covered = bool(coverages(inputs, inputs.prognostics.coverage).any())
    return dict(
        (*_prices(inputs), *_programme(inputs, covered), *_subsystems(inputs), *_prognostics(inputs, covered))
    )


def why_unused(unused: Mapping[Path, str], path: Path) -> str:
    """Nothing if the field is used."""
    return next((unused[path[:end]] for end in range(1, len(path) + 1) if path[:end] in unused), "")


def _when(condition: object, reason: str, parent: Path, fields: str = "") -> Found:
    if condition:
        yield from ((path, reason) for path in [(*parent, field) for field in fields.split()] or [parent])


def _prices(inputs: LifecycleInputs) -> Found:
    prices, operation, at = inputs.prices, inputs.operation, ("prices",)
    for cabin in ("economy", "business"):
        field, seats = f"{cabin}_ticket", getattr(operation, f"{cabin}_seats")
        by_route = all(getattr(route, field) is not None for route in inputs.routes)
        yield from _when(by_route, "every route has its own fare", at, field)
        for parent in (at, *(("routes", row) for row in range(len(inputs.routes)))):
            yield from _when(not seats, f"there are no {cabin} seats", parent, field)
    years = "aircraft_year ticket_year labour_year material_year delay_year"
    yield from _when(not prices.inflation, "inflation is 0", at, years)
    trend = prices.inflation if prices.fuel_trend is None else prices.fuel_trend
    yield from _when(not trend, "the fuel price does not change", at, "fuel_year")
    for price, fields in (
        ("aircraft", "aircraft_year"),
        ("delay", "delay_year"),
        ("labour_rate", "labour_year"),
    ):
        yield from _when(not getattr(prices, price), "that price is 0", at, fields)
    yield from _when(not prices.fuel, "fuel costs nothing", at, "fuel_year fuel_trend fuel_density")
    for row in range(len(inputs.routes)):
        yield from _when(not prices.fuel, "fuel costs nothing", ("routes", row), "block_fuel")


def _programme(inputs: LifecycleInputs, covered: bool) -> Found:
    task_based, timetable = inputs.programme.kind == "tasks", Timetable(inputs)
    for row, check in enumerate(inputs.checks):
        at, groups = ("checks", row), sum(check.group_man_hours)
        yield from _limits(check, "interval", at, timetable)
        reason = (
            f"in the task-based programme its groups' {groups:,.0f} MH count, unless this is clearly more"
        )
        yield from _when(check.labour(task_based) != check.man_hours, reason, at, "man_hours")
        shares_only = groups and check.labour(task_based) != groups and not inputs.prognostics.redundancy
        yield from _when(shares_only, "Labour counts, and task redundancy is 0", at, "group_man_hours")
        yield from _when(task_based and check.kind == "block", "single tasks replace the block checks", at)
    for row, task in enumerate(inputs.active_tasks):
        yield from _limits(task, "interval", ("tasks", row), timetable)
        yield from _limits(task, "threshold", ("tasks", row), timetable)
        yield from _when(task.type and task.group is not None, "the group is given", ("tasks", row), "type")
    yield from _when(not task_based, "the block programme has no single tasks", ("tasks",))
    yield from _when(not inputs.active_tasks, "no tasks are planned", ("programme",), "buffer")
    idle = not inputs.active_tasks and not covered
    for parent, fields in ((("programme",), "period least_used event_cost"), (("locations",), "")):
        yield from _when(idle, "there are no tasks and no predicted repairs to plan", parent, fields)
    yield from _when(
        not inputs.active_tasks and not inputs.active_checks, "nothing is scheduled", ("maturity",)
    )
    yield from _when(len(inputs.maturity) == 1, "one point holds for every age", ("maturity", 0), "age")


def _limits(work: Recurring, kind: str, at: Path, timetable: Timetable) -> Found:
    """Those that can never come first. The calendar always can, since it runs on during a check."""
    limits: Usage | None = getattr(work, kind)
    if limits is None:
        return
    days, months = getattr(work, f"{kind}_days"), getattr(work, f"{kind}_months")
    reason = "another limit always comes first"
    yield from _when(days and days > limits[2], reason, at, f"{kind}_days")
    yield from _when(months and months * DAYS_PER_MONTH > limits[2], reason, at, f"{kind}_months")
    first = timetable.days_to(limits)
    for field, alone in (
        ("hours", (limits[0], math.inf, math.inf)),
        ("cycles", (math.inf, limits[1], math.inf)),
    ):
        yield from _when(
            first + _SURELY_LATER < timetable.days_to(alone) < math.inf, reason, at, f"{kind}_{field}"
        )
    if first > timetable.calendar.days and (kind == "threshold" or not getattr(work, "threshold", None)):
        yield from _when(True, "it does not fall due within the life", at, "man_hours material")


def _subsystems(inputs: LifecycleInputs) -> Found:
    empirical = {part.name for part in inputs.subsystems if part.distribution == "empirical"}
    for row, part in enumerate(inputs.subsystems):
        at = "subsystems", row
        yield from _when(part.name in empirical, "its lifetimes come from its failure times", at, "mean_life")
        yield from _when(
            part.distribution != "weibull", "only a Weibull distribution has a shape", at, "shape"
        )
        yield from _when(not part.monitored, "it is not monitored", at, "coverage warning_time")
        yield from _when(not part.repair_time, "its repair takes no time", at, "repair_spread deferrable")
    for row, unit in enumerate(inputs.observed_failures):
        yield from _when(
            unit.subsystem not in empirical, "its subsystem is not empirical", ("observed_failures", row)
        )
    for parent, fields in (
        (("operation",), "cancellation_threshold"),
        (("prices",), "delay delay_year"),
        (("spares",), "turnaround service_level carrying_rate"),
        (("seed",), ""),
    ):
        yield from _when(not inputs.subsystems, "nothing fails", parent, fields)


def _prognostics(inputs: LifecycleInputs, covered: bool) -> Found:
    system, at = inputs.prognostics, ("prognostics",)
    monitored = [part for part in inputs.subsystems if part.monitored]
    for field in ("coverage", "warning_time"):
        general = any(getattr(part, field) is None for part in monitored)
        reason = "every monitored subsystem has its own" if monitored else "no subsystem is monitored"
        yield from _when(not general, reason, at, field)
    yield from _when(
        not covered, "coverage is 0 (the study uses it)", at, "warning_time missed false_alarm_rate"
    )
    acts = covered or system.redundancy or system.escalation
    yield from _when(not acts, "no prognostics act (the study uses it)", at, "price yearly_cost")
    groups = {task.task_group for task in inputs.active_tasks}
    in_checks = any(check.kept_share(1) < 1 for check in inputs.active_checks)
    yield from _when(
        groups.isdisjoint(REDUNDANT_GROUPS) and not in_checks, "no work is in groups 1 to 3", at, "redundancy"
    )
    yield from _when(
        groups.isdisjoint(ESCALATED_GROUPS), "no planned task is in group 4 or 5", at, "escalation"
    )

"""The tables of the A320-type case of Hölzel, Schilling and Gollnick (DLR).

The route, the checks and the man-hours by task group are published. Single tasks and subsystems are not:
they are assumed here so as to give the published totals. Every project holds these tables, so they are
built once and without validation, which a test does instead.
"""

from functools import cache

from reachbay.core.model.lifecycle.operation import Route
from reachbay.core.model.lifecycle.programme import Check, Location, Task
from reachbay.core.model.lifecycle.reliability import Subsystem

_LIFE_HOURS = 67_852
"""25 years of the route, less the heavy checks."""

CALIBRATED = ("mean_life", "man_hours", "repair_time", "repair_spread", "deferrable", "warning_time")
"""Of a subsystem. There are two mean lives, so with the cancellation threshold eight values are fitted."""

_DEALING_ORDER = (4, 0, 5, 2, 1, 3)
_SHORT_MAN_HOURS = {1: 1902, 2: 2454, 3: 1193, 4: 8881, 5: 3588, 0: 4612}
_MEDIUM_MAN_HOURS = {1: 3298, 2: 2355, 3: 2453, 4: 3773, 5: 8250, 0: 9871}


@cache
def routes() -> tuple[Route, ...]:
    return (Route.model_construct(name="Short haul", flights_per_day=6, flight_time=1.25),)


@cache
def checks() -> tuple[Check, ...]:
    check = Check.model_construct
    return (
        check(name="Transit", kind="line", interval_cycles=1.0, man_hours=2.6, material=7.0),
        check(name="Ramp", kind="line", interval_days=2.0, man_hours=4.0, material=500.0),
        check(name="Service", interval_days=7.0, man_hours=10.0, material=700.0),
        check(name="A", downtime=24.0, interval_hours=600.0, man_hours=80.0, material=5500.0),
        check(name="C", downtime=138.0, interval_months=18.0, man_hours=2000.0, material=38_000.0),
        check(
            name="IL",
            kind="heavy",
            downtime=336.0,
            interval_months=72.0,
            man_hours=14_300.0,
            material=380_000.0,
            group_man_hours=(941.0, 1092.0, 5963.0, 821.0, 2500.0, 2683.0),
        ),
        check(
            name="D",
            kind="heavy",
            replaces="IL",
            downtime=672.0,
            interval_months=144.0,
            man_hours=20_000.0,
            material=1_500_000.0,
            group_man_hours=(1568.0, 1820.0, 9938.0, 1368.0, 4250.0, 4555.0),
        ),
    )


@cache
def tasks() -> tuple[Task, ...]:
    short = [round(80 * (1000 / 80) ** (step / 11)) for step in range(12)]
    medium = [round(4500 + 9000 * step / 70) for step in range(71)]
    return (*_dealt("Short", short, _SHORT_MAN_HOURS, 69.5), *_dealt("Medium", medium, _MEDIUM_MAN_HOURS, 19))


def _dealt(family: str, intervals: list[int], life_man_hours: dict[int, int], material: float) -> list[Task]:
    """Each group's man-hours for the whole life, split evenly over its tasks and then their occurrences."""
    groups = [_DEALING_ORDER[index % len(_DEALING_ORDER)] for index in range(len(intervals))]
    dealt = []
    for number, (interval, group) in enumerate(zip(intervals, groups, strict=True), start=1):
        man_hours = round(life_man_hours[group] / groups.count(group) / (_LIFE_HOURS // interval), 2)
        dealt.append(
            Task.model_construct(
                name=f"{family} {number}",
                interval_hours=float(interval),
                man_hours=man_hours,
                material=float(round(material * man_hours)),
                group=group,
            )
        )
    return dealt


@cache
def locations() -> tuple[Location, ...]:
    return (Location.model_construct(name="Home base"),)


@cache
def subsystems() -> tuple[Subsystem, ...]:
    """The fields in ``CALIBRATED`` and the cancellation threshold were fitted to four figures."""
    return tuple(
        Subsystem.model_construct(
            name=f"Subsystem {number}",
            monitored=number <= 12,
            mean_life=815.0 if number <= 12 else 1325.0,
            repair_time=3.0,
            repair_spread=0.5,
            deferrable=0.59,
            warning_time=75.0 if number <= 12 else None,
        )
        for number in range(1, 26)
    )

"""Scheduled maintenance: checks, single tasks, and where and how the tasks are planned."""

import math
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from reachbay.core.model.fields import Count, Flag, Id, NonNegative, Positive, Share, declare
from reachbay.core.model.lifecycle.operation import WEEK, Weekdays
from reachbay.core.model.record import FieldError, Record

Usage = tuple[float, float, float]
"""Flight hours, flight cycles and calendar days."""

DAYS_PER_MONTH = 365.25 / 12

TaskType = Literal["CHK", "OP", "FC", "GVI", "DI", "SDI", "SV", "DS", "RS", "BSI", "LU", "TPS", "VC"]
GROUP_OF_TYPE = {"CHK": 1, "OP": 1, "FC": 1, "GVI": 2, "DI": 3, "SDI": 3, "SV": 4, "DS": 4, "RS": 4}
REDUNDANT_GROUPS = (1, 2, 3)
ESCALATED_GROUPS = (4, 5)

Work = Literal["1", "2", "3", "4", "5", "0", "repairs"]
REPAIRS: Work = "repairs"


_ROUNDING = 1.05
"""The published checks' labour and the sums of their groups differ by 2 %, for the same work."""


def _usage(hours: float | None, cycles: float | None, days: float | None, months: float | None) -> Usage:
    return hours or math.inf, cycles or math.inf, min(days or math.inf, (months or math.inf) * DAYS_PER_MONTH)


def _threshold(unit: str) -> Any:
    help = "If any threshold is given, the task is first due at the first of them, and then by its intervals."
    return declare(f"Threshold, {unit}", help, unit=unit, default=None)


class Recurring(Record):
    """Work that falls due by the first of its limits."""

    name: Id = declare("Name")
    interval_hours: Positive | None = declare(
        "Flight hours", "Due after this many flight hours (FH).", unit="FH", default=None
    )
    interval_cycles: Annotated[Positive, Field(ge=1)] | None = declare(
        "Cycles", "Due after this many flight cycles (FC).", unit="FC", default=None
    )
    interval_days: Annotated[Positive, Field(ge=1)] | None = declare(
        "Days", "Due after this many calendar days.", unit="days", default=None
    )
    interval_months: Annotated[Positive, Field(ge=0.1)] | None = declare(
        "Months", "Due after this many calendar months.", unit="months", default=None
    )
    man_hours: NonNegative = declare("Labour", "Man-hours (MH) each time.", unit="MH")
    material: NonNegative = declare("Material", "Its cost each time.", unit="USD", default=0.0)

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        if min(self.interval) == math.inf:
            raise FieldError("needs an interval in flight hours, cycles, days or months", "interval_hours")
        return self

    @property
    def interval(self) -> Usage:
        """Infinite where there is no limit."""
        return _usage(self.interval_hours, self.interval_cycles, self.interval_days, self.interval_months)


class Check(Recurring):
    downtime: NonNegative = declare(
        "Downtime",
        "How long it grounds the aircraft, from the day's last landing. 0: it fits the normal ground time.",
        unit="h",
        default=0.0,
    )
    kind: Literal["line", "block", "heavy"] = declare(
        "Kind",
        "Line and heavy checks run in both programmes. Single tasks replace the block checks.",
        default="block",
    )
    replaces: Id | None = declare("Replaces", "Another check whose work this one includes.", default=None)
    group_man_hours: tuple[NonNegative, NonNegative, NonNegative, NonNegative, NonNegative, NonNegative] = (
        declare(
            "Group",
            "Man-hours by task group. They set the share that task redundancy removes, and in the "
            "task-based programme their sum is the check's labour, unless Labour is clearly more.",
            unit="MH",
            default=(0.0,) * 6,
            entries=("1", "2", "3", "4", "5", "0"),
        )
    )

    def labour(self, task_based: bool) -> float:
        """The man-hours that count. Groups that fall short of the labour are only a part of it."""
        by_groups = sum(self.group_man_hours)
        return by_groups if task_based and self.man_hours <= _ROUNDING * by_groups else self.man_hours

    def kept_share(self, redundancy: float) -> float:
        """What task redundancy (P_TR) leaves of the man-hours and the downtime."""
        total = sum(self.group_man_hours)
        return 1 - redundancy * sum(self.group_man_hours[: len(REDUNDANT_GROUPS)]) / total if total else 1.0


class Task(Recurring):
    duration: NonNegative | None = declare(
        "Duration",
        "The ground time that it needs. If empty, a tenth of its man-hours and at most 8 h. A task that fits "
        "no ground time goes into a check, or grounds the aircraft.",
        unit="h",
        default=None,
        blank="MH / 10",
    )
    group: Annotated[Count, Field(le=5)] | None = declare(
        "Group",
        "1 checks and tests, 2 general visual inspections, 3 detailed inspections, 4 servicing, discard and "
        "restoration, 5 deferrable non-routine work, 0 all else. Prognostics can remove 1 to 3, and "
        "lengthen the intervals of 4 and 5.",
        default=None,
        blank="from type",
    )
    type: TaskType | None = declare(
        "Type",
        "The task's code, which gives the group if that is empty: CHK, OP, FC 1; GVI 2; DI, SDI 3; "
        "SV, DS, RS 4; BSI, LU, TPS, VC 0.",
        default=None,
    )

    threshold_hours: Positive | None = _threshold("FH")
    threshold_cycles: Annotated[Positive, Field(ge=1)] | None = _threshold("FC")
    threshold_days: Annotated[Positive, Field(ge=1)] | None = _threshold("days")
    threshold_months: Annotated[Positive, Field(ge=0.1)] | None = _threshold("months")

    @property
    def threshold(self) -> Usage | None:
        """When it is first due, if not after one interval."""
        limits = _usage(
            self.threshold_hours, self.threshold_cycles, self.threshold_days, self.threshold_months
        )
        return limits if min(limits) < math.inf else None

    @property
    def task_group(self) -> int:
        return GROUP_OF_TYPE.get(self.type or "", 0) if self.group is None else self.group

    @property
    def ground_time(self) -> float:
        return min(self.man_hours / 10, 8.0) if self.duration is None else self.duration


class Location(Record):
    name: Id = declare("Location")
    man_hours: Positive = declare(
        "Capacity", "Man-hours (MH) in one ground time, for all aircraft together.", unit="MH", default=250.0
    )
    slots: Annotated[Count, Field(ge=1)] = declare(
        "Slots", "Aircraft at one time, in the fleet plan.", default=1
    )
    fixed_cost: NonNegative = declare(
        "Fixed cost", "Paid for each planning period in which it is used.", unit="USD", default=0.0
    )
    open_by_day: Flag = declare(
        "By day", "It also works during turnarounds, not only at night.", default=False
    )
    open_days: Weekdays = declare("Open on", "A night belongs to the day on which it starts.", default=WEEK)
    work: tuple[Work, ...] = declare(
        "Capable of",
        "The task groups that it can do; repairs are predicted failures.",
        default=get_args(Work),
    )


class MaturityPoint(Record):
    age: Annotated[NonNegative, Field(le=100)] = declare("Age", "Of the aircraft.", unit="years")
    factor: Annotated[Positive, Field(le=100)] = declare(
        "Factor", "Multiplies the man-hours of checks and tasks at that age.", default=1.0
    )


class Programme(Record):
    kind: Literal["tasks", "blocks"] = declare(
        "Programme",
        "Task-based: single tasks are planned into ground times, and replace the block checks.",
        default="tasks",
        choices={"tasks": "task-based", "blocks": "block checks"},
    )
    period: Annotated[Count, Field(ge=1, le=120)] = declare(
        "Planning period", "Tasks are planned this far at a time.", unit="days", default=28
    )
    buffer: Annotated[Count, Field(le=60)] = declare(
        "Buffer", "A task due this soon after a period's end is planned in it.", unit="nights", default=2
    )
    least_used: Share = declare(
        "Least share used",
        "No task is done before this share of its interval has passed (u).",
        default=0.5,
        assumed=True,
    )
    event_cost: NonNegative = declare(
        "Cost of an event",
        "Paid for each ground time in which tasks are done.",
        unit="USD",
        default=500.0,
        assumed=True,
    )
    joint_planning: Flag = declare(
        "Plan every run jointly",
        "Plan the tasks anew with each run's predicted failures, instead of fitting those into one plan of "
        "the tasks. Slightly cheaper plans, and far slower. The study never does this.",
        default=False,
    )


class Fleet(Record):
    """Aircraft of one type that share the locations. It is planned, but not simulated."""

    aircraft: Annotated[Count, Field(ge=1, le=30)] = declare(
        "Aircraft", "How many are planned together.", default=3
    )
    spacing: Annotated[Count, Field(le=3650)] = declare(
        "Delivered every", "Between one entry into service and the next.", unit="days", default=30
    )
    years: Annotated[Count, Field(ge=1, le=60)] = declare(
        "Plan for", "From the first entry into service.", unit="years", default=2
    )

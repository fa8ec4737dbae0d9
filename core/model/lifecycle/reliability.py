"""What fails, what prognostics foresee of it, and the spares kept for it."""

from typing import Annotated, Literal

from pydantic import Field

from reachbay.core.model.fields import Count, Flag, Id, NonNegative, Number, Positive, Share, declare
from reachbay.core.model.record import Record

Rate = Annotated[NonNegative, Field(le=1)]


class Subsystem(Record):
    name: Id = declare("Name")
    monitored: Flag = declare("Monitored", "Prognostics watch it.", default=False)
    distribution: Literal["weibull", "exponential", "empirical"] = declare(
        "Distribution",
        "Of its lifetimes. Empirical: they are drawn from its observed failure times.",
        default="weibull",
        choices={"weibull": "Weibull"},
    )
    mean_life: Positive | None = declare(
        "Mean life",
        "Mean flight hours (FH) between failures of one unit. Not used by an empirical distribution.",
        unit="FH",
        default=None,
    )
    shape: Annotated[Number, Field(ge=0.2, le=100)] = declare(
        "Shape", "Of the Weibull distribution; above 1, failures come with wear.", default=2.0
    )
    repair_time: Annotated[NonNegative, Field(le=10_000)] = declare(
        "Repair time", "The mean time that a repair keeps the aircraft on the ground.", unit="h", default=1.0
    )
    repair_spread: Annotated[NonNegative, Field(le=3)] = declare(
        "Spread",
        "Repair times are lognormal, with this standard deviation of their logarithm. 0: all are equal.",
        default=0.0,
    )
    deferrable: Share = declare(
        "Deferrable",
        "The share of its events that the minimum equipment list lets wait for the night.",
        default=0.0,
    )
    man_hours: NonNegative = declare("Labour", "Man-hours (MH) for each event.", unit="MH", default=8.0)
    material: NonNegative = declare("Material", "Its cost for each event.", unit="USD", default=5000.0)
    no_fault_rate: Rate = declare(
        "No fault found", "Removals of a sound unit, per flight hour and unit.", unit="per FH", default=0.0
    )
    coverage: Share | None = declare(
        "Coverage",
        "If it is monitored, this replaces the general coverage.",
        default=None,
        blank="general",
    )
    warning_time: NonNegative | None = declare(
        "Warning time",
        "If it is monitored, this replaces the general warning time.",
        unit="FH",
        default=None,
        blank="general",
    )
    quantity: Annotated[Count, Field(ge=1, le=1000)] = declare(
        "Quantity", "Units on one aircraft; each fails on its own.", default=1
    )
    unit_price: NonNegative = declare("Unit price", "Of one spare.", unit="USD", default=20_000.0)
    bay_component: Id | None = declare(
        "Bay component", "The id of the bay's component that it stands for, if any.", default=None
    )


class ObservedFailure(Record):
    subsystem: Id = declare("Subsystem", "The name of a subsystem with an empirical distribution.")
    hours: Positive = declare("Time to failure", "Flight hours (FH) from fitting to failure.", unit="FH")
    running: Flag = declare(
        "Still running", "The unit has not failed yet: it has lasted at least this long.", default=False
    )


class Prognostics(Record):
    """The prognostics and health management (PHM) system. With its defaults there is none."""

    coverage: Share = declare(
        "Coverage", "The share of a monitored subsystem's failures that is predicted (P_Cov).", default=0.0
    )
    redundancy: Share = declare(
        "Task redundancy", "The share of the work in task groups 1 to 3 that is dropped (P_TR).", default=0.0
    )
    escalation: Share = declare(
        "Interval escalation", "The share by which intervals in groups 4 and 5 grow (P_IE).", default=0.0
    )
    warning_time: NonNegative = declare(
        "Warning time",
        "How many flight hours (FH) before a failure it is predicted. The unit is replaced within them.",
        unit="FH",
        default=400.0,
        assumed=True,
    )
    missed: Share = declare(
        "Missed failures",
        "The probability that a covered failure comes unannounced.",
        default=0.0,
        assumed=True,
    )
    false_alarm_rate: Rate = declare(
        "False alarms",
        "Per flight hour (FH) and fully covered unit; less coverage brings fewer. Each is a needless "
        "removal.",
        unit="per FH",
        default=0.0,
        assumed=True,
    )
    ends_no_fault_found: Flag = declare(
        "Ends all no-fault-founds",
        "Any coverage removes all of a subsystem's no-fault-found removals, not just the covered share.",
        default=False,
    )
    price: NonNegative = declare(
        "Price", "Of the system, paid on entry into service.", unit="USD", default=0.0
    )
    yearly_cost: NonNegative = declare(
        "Yearly cost", "Of running the system, at the first year's prices.", unit="USD", default=0.0
    )


class Spares(Record):
    fleet_size: Annotated[Count, Field(ge=1, le=100_000)] = declare(
        "Fleet", "The aircraft that share the stock and its cost.", unit="aircraft", default=20, assumed=True
    )
    turnaround: Annotated[NonNegative, Field(le=3650)] = declare(
        "Repair turnaround", "Until a removed unit is back in stock.", unit="days", default=30.0, assumed=True
    )
    service_level: Annotated[Number, Field(ge=0, lt=1)] = declare(
        "Service level", "The probability that the stock meets the demand.", default=0.95, assumed=True
    )
    carrying_rate: Share = declare(
        "Carrying cost", "As a share of the stock's value.", unit="per year", default=0.2, assumed=True
    )

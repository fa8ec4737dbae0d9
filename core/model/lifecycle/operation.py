"""How the aircraft is flown."""

from collections.abc import Sequence
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field

from reachbay.core.model.fields import Count, Id, NonNegative, Positive, Share, declare
from reachbay.core.model.record import Record

Weekday = Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
WEEK: tuple[Weekday, ...] = get_args(Weekday)


def _in_order(days: tuple[Weekday, ...]) -> tuple[Weekday, ...]:
    if not days:
        raise ValueError("needs at least one day")
    return tuple(day for day in WEEK if day in days)


Weekdays = Annotated[tuple[Weekday, ...], AfterValidator(_in_order)]
Year = Annotated[Count, Field(ge=1950, le=2150)]
HoursOfDay = Annotated[NonNegative, Field(le=24)]


class Route(Record):
    """The routes in list order are one rotation, which starts at the end of the curfew."""

    name: Id = declare("Route")
    flights_per_day: Annotated[Count, Field(ge=1, le=48)] = declare(
        "Flights", "In one rotation, which is one day unless the routes need longer.", default=1
    )
    flight_time: Annotated[Positive, Field(le=24)] = declare(
        "Flight time", "In the air; it counts as flight hours (FH).", unit="h"
    )
    taxi_time: HoursOfDay = declare("Taxi", "Out and in together.", unit="h", default=0.3)
    turnaround: HoursOfDay = declare("Turnaround", "At the gate after the flight.", unit="h", default=0.75)
    block_fuel: NonNegative = declare("Block fuel", "From gate to gate.", unit="kg", default=4000.0)
    economy_ticket: NonNegative | None = declare(
        "Economy fare",
        "On this route, in place of the general one.",
        unit="USD",
        default=None,
        blank="general",
    )
    business_ticket: NonNegative | None = declare(
        "Business fare",
        "On this route, in place of the general one.",
        unit="USD",
        default=None,
        blank="general",
    )

    @property
    def block_time(self) -> float:
        return self.flight_time + self.taxi_time


def departures(flights: Sequence[Route], curfew: float) -> list[float]:
    """Hours from the rotation's start. Each flight leaves as soon as both its ends miss the curfew.

    The list ends before a flight for which that is never so.
    """

    def wait(time: float) -> float:
        return -time % 24 if 24 - curfew + 1e-9 < time % 24 < 24 - 1e-9 else 0.0

    found, time = [], 0.0
    for route in flights:
        for _ in range(2):
            time += wait(time)
            time += wait(time + route.block_time)
        if wait(time):
            break
        found.append(time)
        time += route.block_time + route.turnaround
    return found


class Operation(Record):
    years: Annotated[Count, Field(ge=1, le=60)] = declare("Life", unit="years", default=25)
    entry_year: Year = declare(
        "Entry into service", "The life starts on 1 January of this year.", default=2014, assumed=True
    )
    operating_days: Weekdays = declare("Operating days", "A rotation may start on these.", default=WEEK)
    curfew: Annotated[NonNegative, Field(lt=24)] = declare(
        "Night curfew", "No flight leaves or lands during it.", unit="h", default=7.0
    )
    cancellation_threshold: NonNegative = declare(
        "Cancel after",
        "A flight that would leave later than this is cancelled. The default is calibrated.",
        unit="h",
        default=1.5,
        assumed=True,
    )
    economy_seats: Count = declare("Economy seats", default=138, assumed=True)
    business_seats: Count = declare("Business seats", default=12, assumed=True)
    load_factor: Share = declare("Load factor", "The share of seats sold.", default=0.795, assumed=True)

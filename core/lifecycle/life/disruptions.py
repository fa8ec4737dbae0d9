"""What unscheduled repairs do to the planned flights: a discrete-event simulation of delays.

An event shows itself when its flight lands, or, if that flight is cancelled, at the next landing. Repairs on
one ground time run side by side.
"""

from array import array
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from reachbay.core.lifecycle.schedule import Schedule
from reachbay.core.lifecycle.schedule.timetable import SLACK
from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle.operation import Operation


class Disruptions(NamedTuple):
    """Flights by their index in the schedule; ``delays`` in hours, one for each delayed flight."""

    cancelled: Ints
    delayed: Ints
    delays: Floats

    def without(self, flights: Ints) -> "Disruptions":
        if not len(flights):
            return self
        kept = ~np.isin(self.delayed, flights)
        return Disruptions(np.setdiff1d(self.cancelled, flights), self.delayed[kept], self.delays[kept])


class FlightLine:
    """A schedule, ready to be flown many times."""

    def __init__(self, schedule: Schedule, operation: Operation) -> None:
        legs = schedule.rotation
        block, leeway = (
            legs.arrival - legs.departure,
            np.full(len(legs.night), operation.cancellation_threshold),
        )
        if operation.curfew:
            for time in (legs.departure, legs.arrival):
                leeway = np.minimum(leeway, 24 - operation.curfew - time % 24)
        columns = leeway + SLACK, block, legs.turnaround, legs.night
        self._legs: list[tuple[float, float, float, bool]] = list(
            zip(*(c.tolist() for c in columns), strict=True)
        )
        # Packed numbers, since a list of so many would be read from all over the memory.
        self._leg_of, self._departures = (
            array("H", schedule.leg.tolist()),
            array("d", schedule.departure.tolist()),
        )
        self._curfew = operation.curfew

    def taken_by(self, last_flown: Ints, downtimes: Floats) -> Ints:
        """The flights that would leave during groundings from these landings. They delay none."""
        taken: set[int] = set()
        for flight, hours in zip(last_flown.tolist(), downtimes.tolist(), strict=True):
            _, block, _, _ = self._legs[self._leg_of[flight]]
            released = self._departures[flight] + block + hours
            taken.update(range(flight + 1, bisect_left(self._departures, released - SLACK)))
        return np.array(sorted(taken), dtype=np.int64)

    def fly(self, flights: Ints, repair_times: Floats, deferrable: Bools) -> Disruptions:
        """Fly the life with events on these flights, which are in order."""
        matters = ~deferrable | (repair_times > self._curfew)  # the others end within any night
        struck = [*flights[matters].tolist(), len(self._leg_of)]
        hours, can_wait = repair_times[matters].tolist(), deferrable[matters].tolist()
        cancelled: list[int] = []
        delayed: list[int] = []
        delays: list[float] = []
        legs, leg_of, departures, count = self._legs, self._leg_of, self._departures, len(self._leg_of)
        event, flight, ready, landed, deferred = 0, struck[0], 0.0, 0.0, 0.0
        while flight < count:
            departure = departures[flight]
            delay = ready - departure
            if delay <= SLACK and not deferred and struck[event] > flight:
                flight = struck[event]  # on time again: jump to the next event
                continue
            leeway, block, turnaround, ends_day = legs[leg_of[flight]]
            if delay > leeway and delay > SLACK:
                cancelled.append(flight)
            else:
                if delay > SLACK:
                    delayed.append(flight)
                    delays.append(delay)
                    departure = ready
                landed = departure + block
                ready = landed + turnaround
                while struck[event] <= flight:
                    if can_wait[event]:
                        deferred = max(deferred, hours[event])
                    elif landed + hours[event] > ready:
                        ready = landed + hours[event]
                    event += 1
            if deferred and ends_day:
                ready, deferred = max(ready, landed + deferred), 0.0
            flight += 1
        return Disruptions(
            np.array(cancelled, dtype=np.int64), np.array(delayed, dtype=np.int64), np.array(delays)
        )

"""What unscheduled repairs do to the planned flights: a discrete-event simulation of delays.

An event shows itself when its flight lands, or, if that flight is cancelled, at the next landing. Repairs on
one ground time run side by side.
"""

import math
from typing import NamedTuple

import numpy as np

from reachbay.core.lifecycle.schedule import SLACK, Schedule
from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle.operation import Operation


class Disruptions(NamedTuple):
    """Flights by their index in the schedule; ``delays`` in hours, one for each delayed flight."""

    cancelled: Ints
    delayed: Ints
    delays: Floats


class FlightLine:
    """A schedule, ready to be flown many times."""

    def __init__(self, schedule: Schedule, operation: Operation) -> None:
        legs = schedule.rotation
        block = (legs.arrival - legs.departure)[schedule.leg]
        curfew_starts = 24 * (schedule.day + 1) - operation.curfew if operation.curfew else math.inf
        latest = np.minimum(schedule.departure + operation.cancellation_threshold, curfew_starts - block)
        self._flights: list[tuple[float, float, float, float, bool]] = list(
            zip(
                schedule.departure.tolist(),
                (latest + SLACK).tolist(),
                block.tolist(),
                legs.turnaround[schedule.leg].tolist(),
                (schedule.leg == len(legs.departure) - 1).tolist(),
                strict=True,
            )
        )
        self._curfew = operation.curfew

    def fly(self, flights: Ints, repair_times: Floats, deferrable: Bools) -> Disruptions:
        """Fly the life with events on these flights, which are in order."""
        matters = ~deferrable | (repair_times > self._curfew)  # the others end within any night
        events = list(
            zip(*(column[matters].tolist() for column in (flights, repair_times, deferrable)), strict=True)
        )
        events.reverse()
        cancelled: list[int] = []
        delays: dict[int, float] = {}
        while events and self._recover(events, cancelled, delays):
            pass
        return Disruptions(
            np.array(cancelled, dtype=np.int64),
            np.array(list(delays), dtype=np.int64),
            np.array(list(delays.values()), dtype=float),
        )

    def _recover(
        self, events: list[tuple[int, float, bool]], cancelled: list[int], delays: dict[int, float]
    ) -> bool:
        """Jump to the next event's flight, and follow the aircraft until it is on time with nothing deferred.

        Takes the events that it meets off the end of the list. Returns False once the life is over.
        """
        first = events[-1][0]
        ready = landed = deferred = 0.0
        for flight in range(first, len(self._flights)):
            departure, latest, block, turnaround, ends_day = self._flights[flight]
            late = ready > departure + SLACK
            if not (late or deferred or (events and events[-1][0] <= flight)):
                return True
            if late and ready > latest:
                cancelled.append(flight)
            else:
                if late:
                    delays[flight] = ready - departure
                landed = (ready if late else departure) + block
                ready = landed + turnaround
                while events and events[-1][0] <= flight:
                    _, repair_time, can_wait = events.pop()
                    if can_wait:
                        deferred = max(deferred, repair_time)
                    else:
                        ready = max(ready, landed + repair_time)
            if ends_day:
                ready, deferred = max(ready, landed + deferred), 0.0
        return False

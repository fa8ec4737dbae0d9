"""The programme's tasks as work to be done: in a ground time, or in the hangar if none can hold them."""

import math
from typing import NamedTuple

import numpy as np

from reachbay.core.lifecycle.schedule.timetable import SLACK, Timetable
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.programme import ESCALATED_GROUPS, REDUNDANT_GROUPS, Usage

_SHIFT = 8.0


class Job(NamedTuple):
    """A task, or with ``recurs`` false a predicted failure. ``last`` is the usage when it was last done.

    A ``threshold`` replaces the interval the first time. Nobody knows of the job before the flight hours
    ``known_from``.
    """

    name: str
    work: str
    man_hours: float
    material: float
    duration: float
    interval: Usage
    last: Usage = (0.0, 0.0, 0.0)
    recurs: bool = True
    threshold: Usage | None = None
    known_from: float = 0.0


class Workplaces:
    """What the locations can do in the timetable's ground times."""

    def __init__(self, inputs: LifecycleInputs) -> None:
        self._timetable = Timetable(
            inputs.model_copy(update={"operation": inputs.operation.changed(years=1)})
        )
        self._times = {location: self._timetable.ground_times_at(location) for location in inputs.locations}
        self._night = 24 - self._timetable.rotation.evening
        self._waits: dict[tuple[int, float], float] = {}

    def can_do(self, work: str) -> bool:
        return any(work in location.work for location in self._times)

    def downtime(
        self, work: str, duration: float, man_hours: float, interval: Usage | None = None
    ) -> float | None:
        """How long this work grounds the aircraft, or None if a ground time holds it in each ``interval``.

        It takes its duration, and at least a day for each time that it fills the largest location.
        """
        capable = [(index, place.man_hours) for index, place in enumerate(self._times) if work in place.work]
        waits = [self._longest_wait(index, duration) for index, room in capable if man_hours <= room + SLACK]
        wait, needs_day_off = min(waits, default=math.inf), duration > self._night + SLACK
        too_seldom = interval and needs_day_off and wait > 24 * self._timetable.days_to(interval) + SLACK
        if not capable or (wait < math.inf and not too_seldom):
            return None
        days = math.ceil(man_hours / max(room for _, room in capable) - SLACK)
        return max(duration, 24 * (days - 1) + min(duration, _SHIFT))

    def _longest_wait(self, location: int, duration: float) -> float:
        """In hours, from one ground time that is long enough to the next."""
        if (location, duration) not in self._waits:
            starts, lengths = list(self._times.values())[location]
            gaps = np.diff(starts[lengths >= duration - SLACK])
            self._waits[location, duration] = float(gaps.max()) if len(gaps) else math.inf
        return self._waits[location, duration]


class Jobs(NamedTuple):
    """A ``hangar`` job's duration is its downtime."""

    routine: list[Job]
    hangar: list[Job]


def programme_jobs(inputs: LifecycleInputs, redundancy: float = 0.0, escalation: float = 0.0) -> Jobs:
    """The tasks after task redundancy (P_TR) and interval escalation (P_IE). Thresholds stay."""
    jobs, workplaces = Jobs([], []), Workplaces(inputs)
    most_effort = float(maturity(inputs, np.arange(0, 366 * inputs.operation.years)).max())
    for task in inputs.active_tasks:
        kept = 1 - redundancy if task.task_group in REDUNDANT_GROUPS else 1
        stretch = 1 + escalation if task.task_group in ESCALATED_GROUPS else 1
        hours, cycles, days = (limit * stretch for limit in task.interval)
        if not kept:
            continue
        size = task.man_hours * kept, task.material * kept, task.ground_time * kept
        job = Job(task.name, str(task.task_group), *size, (hours, cycles, days), threshold=task.threshold)
        downtime = workplaces.downtime(job.work, job.duration, job.man_hours * most_effort, job.interval)
        if downtime is None:
            jobs.routine.append(job)
        else:
            jobs.hangar.append(job._replace(duration=downtime))
    return jobs


def maturity(inputs: LifecycleInputs, days: Floats | Ints) -> Floats:
    """The factor on scheduled man-hours at these ages: straight between the points, level beyond them."""
    points = sorted((point.age, point.factor) for point in inputs.maturity) or [(0.0, 1.0)]
    return np.asarray(np.interp(days / 365.25, *np.array(points).T))

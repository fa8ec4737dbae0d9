"""The task plan of a fleet whose aircraft share the locations' man-hours and slots."""

from concurrent.futures import Executor
from functools import partial

from reachbay.core.errors import InputError
from reachbay.core.lifecycle.life.timeline import Timeline, timeline
from reachbay.core.lifecycle.planning.planner import plan
from reachbay.core.lifecycle.planning.workload import planning_problem
from reachbay.core.lifecycle.review.problems import require_sound
from reachbay.core.lifecycle.schedule import Schedule, lay_out
from reachbay.core.lifecycle.workers import gather
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported


def plan_fleet(
    inputs: LifecycleInputs,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
    executor: Executor | None = None,
) -> Timeline:
    """Plan the tasks of ``inputs.fleet``, with the inputs' task redundancy and interval escalation."""
    require_sound(inputs)
    if not inputs.active_tasks:
        raise InputError("a fleet plan needs the task-based programme, and at least one task")
    inputs = inputs.changed(operation=inputs.operation.changed(years=inputs.fleet.years))

    def report(_: int, fraction: float) -> None:
        on_progress(Progress(fraction, "Planning the fleet"))

    report(0, 0)
    return gather([partial(_planned, inputs)], executor, stop, report)[0]


def fleet_schedules(inputs: LifecycleInputs) -> list[Schedule]:
    """The plan ends before the aircraft retire."""
    fleet, system = inputs.fleet, inputs.prognostics
    return [
        lay_out(inputs, system.redundancy, system.escalation, number * fleet.spacing, retiring=False)
        for number in range(fleet.aircraft)
    ]


def _planned(inputs: LifecycleInputs, stop: Stop, on_progress: OnProgress) -> Timeline:
    schedules = fleet_schedules(inputs)
    problem = planning_problem(inputs, schedules)
    planned = plan(problem, stop, on_progress)
    found = timeline(schedules[0].calendar, problem, planned.executions, [s.hangar_work for s in schedules])
    return found._replace(unproven_periods=planned.unproven, plan_gap=planned.gap)

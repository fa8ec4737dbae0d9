"""Plans the tasks and simulates the lives, in pieces that an executor can take.

The work is cut into pieces in a way that depends on the inputs alone, so that a seed gives the same results
with any executor or none.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

from reachbay.core.lifecycle.life.figures import Life, Setting
from reachbay.core.lifecycle.life.one_life import Simulator, plan_tasks
from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.lifecycle.outcome import Outcome
from reachbay.core.lifecycle.planning.problem import Plan
from reachbay.core.lifecycle.schedule.jobs import programme_jobs
from reachbay.core.lifecycle.workers import gather
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.running import OnProgress, Progress, Stop

_RUNS_A_PIECE = 25
_LIVES_A_PLAN = 400
"""About how many lives take as long as planning one; only the progress depends on it."""


Programme = tuple[float, float]
"""A task redundancy and an interval escalation."""


class _Batch(NamedTuple):
    """Some runs of one case, in the settings that share a schedule."""

    case: int
    inputs: LifecycleInputs
    settings: Sequence[Setting]
    runs: range
    with_timeline: bool = False


def simulate_cases(
    cases: Sequence[tuple[LifecycleInputs, Sequence[Setting]]],
    stop: Stop,
    on_progress: OnProgress,
    executor: Executor | None,
) -> tuple[list[dict[Setting, Outcome]], Timeline]:
    """Each case's lives in each of its settings, and the plan of the very first life.

    The cases must be sound and differ in nothing that the plan of the tasks depends on: they share it.
    """
    inputs = cases[0][0]
    programmes = list(dict.fromkeys(setting[1:] for _, settings in cases for setting in settings))
    batches = _batches(cases, {each: (each[0], *programme_jobs(inputs, *each).hangar) for each in programmes})
    weights = [
        len(batch.runs)
        * len(batch.settings)
        * (_LIVES_A_PLAN if batch.inputs.programme.joint_planning else 1)
        for batch in batches
    ]
    planning_effort = _LIVES_A_PLAN * len(programmes)
    planning_share = planning_effort / (planning_effort + sum(weights))

    planning = [partial(plan_tasks, inputs, *programme) for programme in programmes]
    stage = _stage(on_progress, "Planning the tasks", [1] * len(planning), 0, planning_share)
    plans = dict(zip(programmes, gather(planning, executor, stop, stage), strict=True))

    pieces = [
        partial(_run_batch, batch, {s.escalation: plans[s[1:]] for s in batch.settings}) for batch in batches
    ]
    results = gather(
        pieces, executor, stop, _stage(on_progress, "Simulating lives", weights, planning_share, 1)
    )
    parts: list[dict[Setting, list[Outcome]]] = [defaultdict(list) for _ in cases]
    for batch, (outcomes, _) in zip(batches, results, strict=True):
        for setting, outcome in outcomes.items():
            parts[batch.case][setting].append(outcome)
    timeline = next(timeline for _, timeline in results if timeline is not None)
    return [{setting: Outcome.joined(found) for setting, found in case.items()} for case in parts], timeline


def _batches(
    cases: Sequence[tuple[LifecycleInputs, Sequence[Setting]]], schedules: Mapping[Programme, object]
) -> list[_Batch]:
    batches = []
    for case, (inputs, settings) in enumerate(cases):
        size = 1 if inputs.programme.joint_planning else _RUNS_A_PIECE
        groups = defaultdict(list)
        for setting in dict.fromkeys(settings):
            groups[schedules[setting[1:]]].append(setting)
        batches += [
            _Batch(case, inputs, group, range(inputs.runs)[first : first + size])
            for group in groups.values()
            for first in range(0, inputs.runs, size)
        ]
    return [batches[0]._replace(with_timeline=True), *batches[1:]]


def _run_batch(
    batch: _Batch, plans: Mapping[float, Plan], stop: Stop, on_progress: OnProgress
) -> tuple[dict[Setting, Outcome], Timeline | None]:
    simulator = Simulator(batch.inputs, batch.settings[0].redundancy, plans)
    lives: dict[Setting, list[Life]] = defaultdict(list)
    for done, run in enumerate(batch.runs):
        on_progress(Progress(done / len(batch.runs)))
        for setting, life in simulator.lives(run, batch.settings, stop):
            lives[setting].append(life)
    timeline = simulator.timeline(batch.runs[0], batch.settings[0], stop) if batch.with_timeline else None
    return {setting: Outcome.of(lived) for setting, lived in lives.items()}, timeline


def _stage(
    on_progress: OnProgress, text: str, weights: Sequence[int], start: float, end: float
) -> Callable[[int, float], None]:
    """Announces a stage, and turns its pieces' fractions into the whole work's, from ``start`` to ``end``."""
    left = list(map(float, weights))
    total = sum(left)

    def advance(index: int, fraction: float) -> None:
        left[index] = weights[index] * (1 - fraction)
        on_progress(Progress(max(start, end - (end - start) * sum(left) / total), text))

    advance(0, 0)
    return advance

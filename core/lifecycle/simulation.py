"""Monte Carlo runs: one setting against the aircraft without prognostics, or the whole study.

The work is cut into pieces in a way that depends on the inputs alone, so that a seed gives the same results
with any executor or none.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import NamedTuple

from reachbay.core.lifecycle.life.failures import coverages
from reachbay.core.lifecycle.life.one_life import BASELINE, Life, Setting, Simulator, plan_tasks
from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.lifecycle.outcome import Comparison, Outcome
from reachbay.core.lifecycle.planning.problem import Plan
from reachbay.core.lifecycle.problems import require_sound
from reachbay.core.lifecycle.workers import gather
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported

_RUNS_A_PIECE = 25
_LIVES_A_PLAN = 400
"""About how many lives take as long as planning one; only the progress depends on it."""


class Grid(NamedTuple):
    """The values of P_Cov, P_TR and P_IE that a study combines. The defaults are the paper's."""

    coverages: Sequence[float] = (0.0, 0.25, 0.5, 0.75, 1.0)
    redundancies: Sequence[float] = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
    escalations: Sequence[float] = (0.0, 0.25, 0.5, 0.75, 1.0)

    @property
    def settings(self) -> list[Setting]:
        return [Setting(*values) for values in product(*self)]


PAPER_GRID = Grid()


@dataclass(frozen=True)
class LifecycleResult:
    """The inputs' setting against the aircraft without prognostics, and the plan of its first run."""

    inputs: LifecycleInputs
    comparison: Comparison
    timeline: Timeline

    @property
    def has_prognostics(self) -> bool:
        return chosen_setting(self.inputs) != BASELINE

    @property
    def break_even_price(self) -> float:
        """The most that the system may cost to buy, on top of its yearly cost."""
        return self.comparison.difference.mean.npv + self.inputs.prognostics.price * self.has_prognostics


@dataclass(frozen=True)
class Study:
    """``differences`` holds each setting of the grid against the aircraft without prognostics."""

    result: LifecycleResult
    grid: Grid
    differences: Mapping[Setting, Outcome]

    @property
    def best(self) -> Setting:
        return max(self.differences, key=lambda setting: self.differences[setting].mean.npv)


def simulate_lifecycle(
    inputs: LifecycleInputs,
    stop: Stop = never,
    seed: int | None = None,
    on_progress: OnProgress = unreported,
    executor: Executor | None = None,
) -> LifecycleResult:
    """Simulate ``inputs.runs`` lives with the inputs' prognostics, and the same lives without.

    With no executor all work is done in the calling thread. Raises InputError, or Stopped.
    """
    return _simulate(_seeded(inputs, seed), [], stop, on_progress, executor)[0]


def run_study(
    inputs: LifecycleInputs,
    stop: Stop = never,
    seed: int | None = None,
    on_progress: OnProgress = unreported,
    executor: Executor | None = None,
    grid: Grid = PAPER_GRID,
) -> Study:
    """Like ``simulate_lifecycle``, for every setting of the grid too. It never plans jointly."""
    inputs = _seeded(inputs, seed).changed(programme=inputs.programme.changed(joint_planning=False))
    for setting in grid.settings:
        inputs.prognostics.changed(**setting._asdict())  # refuses a value outside 0 to 1
    settings = {setting: _reduced(inputs, setting) for setting in grid.settings}
    result, outcomes = _simulate(inputs, list(settings.values()), stop, on_progress, executor)
    differences = {setting: outcomes[same].minus(outcomes[BASELINE]) for setting, same in settings.items()}
    return Study(result, grid, differences)


def chosen_setting(inputs: LifecycleInputs) -> Setting:
    prognostics = inputs.prognostics
    return _reduced(inputs, Setting(prognostics.coverage, prognostics.redundancy, prognostics.escalation))


def _reduced(inputs: LifecycleInputs, setting: Setting) -> Setting:
    """With a coverage of None if no subsystem is covered, so that all zeros is the baseline itself."""
    return setting if coverages(inputs, setting.coverage).any() else setting._replace(coverage=None)


def _seeded(inputs: LifecycleInputs, seed: int | None) -> LifecycleInputs:
    return inputs if seed is None else inputs.changed(seed=seed)


def _simulate(
    inputs: LifecycleInputs,
    more: Sequence[Setting],
    stop: Stop,
    on_progress: OnProgress,
    executor: Executor | None,
) -> tuple[LifecycleResult, dict[Setting, Outcome]]:
    chosen = chosen_setting(inputs)
    outcomes, timeline = simulate_settings(inputs, [chosen, BASELINE, *more], stop, on_progress, executor)
    return LifecycleResult(inputs, Comparison(outcomes[BASELINE], outcomes[chosen]), timeline), outcomes


class _Batch(NamedTuple):
    """Some runs of the settings that share a task redundancy."""

    settings: Sequence[Setting]
    runs: range
    shown: Setting | None


def simulate_settings(
    inputs: LifecycleInputs,
    settings: Sequence[Setting],
    stop: Stop,
    on_progress: OnProgress,
    executor: Executor | None,
) -> tuple[dict[Setting, Outcome], Timeline]:
    """Each setting's lives, and the plan of the first setting's first run."""
    require_sound(inputs)
    batches = _batches(inputs, list(dict.fromkeys(settings)))
    programmes = list(dict.fromkeys((setting.redundancy, setting.escalation) for setting in settings))
    effort = _LIVES_A_PLAN if inputs.programme.joint_planning else 1
    weights = [effort * len(batch.runs) * len(batch.settings) for batch in batches]
    planning_effort = _LIVES_A_PLAN * len(programmes)
    planning_share = planning_effort / (planning_effort + sum(weights))

    planning = [partial(plan_tasks, inputs, *programme) for programme in programmes]
    stage = _stage(on_progress, "Planning the tasks", [1] * len(planning), 0, planning_share)
    planned = gather(planning, executor, stop, stage)
    plans: dict[float, dict[float, Plan]] = defaultdict(dict)
    for (redundancy, escalation), plan in zip(programmes, planned, strict=True):
        plans[redundancy][escalation] = plan

    pieces = [partial(_run_batch, inputs, batch, plans[batch.settings[0].redundancy]) for batch in batches]
    results = gather(
        pieces, executor, stop, _stage(on_progress, "Simulating lives", weights, planning_share, 1)
    )
    parts = defaultdict(list)
    for outcomes, _ in results:
        for setting, outcome in outcomes.items():
            parts[setting].append(outcome)
    timeline = next(timeline for _, timeline in results if timeline is not None)
    return {setting: Outcome.joined(batched) for setting, batched in parts.items()}, timeline


def _batches(inputs: LifecycleInputs, settings: Sequence[Setting]) -> list[_Batch]:
    size = 1 if inputs.programme.joint_planning else _RUNS_A_PIECE
    groups = defaultdict(list)
    for setting in settings:
        groups[setting.redundancy].append(setting)
    batches = [
        _Batch(group, range(inputs.runs)[first : first + size], None)
        for group in groups.values()
        for first in range(0, inputs.runs, size)
    ]
    return [batches[0]._replace(shown=settings[0]), *batches[1:]]


def _run_batch(
    inputs: LifecycleInputs, batch: _Batch, plans: Mapping[float, Plan], stop: Stop, on_progress: OnProgress
) -> tuple[dict[Setting, Outcome], Timeline | None]:
    simulator = Simulator(inputs, batch.settings[0].redundancy, plans)
    lives: dict[Setting, list[Life]] = defaultdict(list)
    for done, run in enumerate(batch.runs):
        on_progress(Progress(done / len(batch.runs)))
        for setting, life in simulator.lives(run, batch.settings, stop):
            lives[setting].append(life)
    timeline = None if batch.shown is None else simulator.timeline(batch.runs[0], batch.shown, stop)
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

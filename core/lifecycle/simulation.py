"""Monte Carlo runs: one setting against the aircraft without prognostics, or the whole study."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from reachbay.core.lifecycle.batches import simulate_cases
from reachbay.core.lifecycle.drivers import Driver, price_drivers, simulated_driver, variants
from reachbay.core.lifecycle.life.failures import coverages
from reachbay.core.lifecycle.life.figures import BASELINE, Setting
from reachbay.core.lifecycle.life.timeline import Timeline
from reachbay.core.lifecycle.outcome import Comparison, Outcome
from reachbay.core.lifecycle.review.problems import require_sound
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.running import OnProgress, Stop, never, unreported

_DRIVER_RUNS = 10, 25
"""The fewest runs that can tell an input's effect from chance, and the most that are spent on it."""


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
    """The inputs' setting against the aircraft without prognostics, and the plan of its first run.

    ``drivers`` are the inputs that move the gain, the strongest first.
    """

    inputs: LifecycleInputs
    comparison: Comparison
    timeline: Timeline
    drivers: Sequence[Driver] = ()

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
    require_sound(inputs)
    chosen = chosen_setting(inputs)
    varied = {}
    if chosen.coverage is not None and inputs.runs >= _DRIVER_RUNS[0]:
        quick = inputs.changed(runs=min(inputs.runs, _DRIVER_RUNS[1]))
        varied = {} if inputs.programme.joint_planning else variants(quick)
    cases = [(inputs, [chosen, BASELINE, *more]), *((case, [chosen, BASELINE]) for case in varied.values())]
    outcomes, timeline = simulate_cases(cases, stop, on_progress, executor)
    comparison, *others = (Comparison(lives[BASELINE], lives[chosen]) for lives in outcomes)
    drivers = price_drivers(inputs, comparison)
    drivers += [simulated_driver(name, other, comparison) for name, other in zip(varied, others, strict=True)]
    drivers = sorted(
        (driver for driver in drivers if abs(driver.change) >= 0.5), key=lambda d: -abs(d.change)
    )
    return LifecycleResult(inputs, comparison, timeline, drivers), outcomes[0]

"""Two layouts, flown through the same failures and set beside the cost method's answer."""

import math
from collections import Counter
from concurrent.futures import Executor
from typing import NamedTuple

from reachbay.core.cost.estimate import SystemCost, estimate_cost
from reachbay.core.cost.layouts import filled
from reachbay.core.errors import InputError
from reachbay.core.lifecycle.batches import simulate_cases
from reachbay.core.lifecycle.outcome import Comparison
from reachbay.core.lifecycle.review.problems import require_sound
from reachbay.core.lifecycle.schedule.timetable import Timetable
from reachbay.core.lifecycle.simulation import chosen_setting
from reachbay.core.model.bay import Bay
from reachbay.core.model.cost import CostInputs, CostSystem
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.project import Project
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported
from reachbay.core.worth.repairs import BayRepairs, both_repairs, layout_factors
from reachbay.core.worth.subsystems import with_components

_FLIGHTS_A_FAILURE = 150
"""So far apart, few failures disturb the same flights."""

_CHAPTERS = {"hydraulic": "29", "pneumatic": "36", "electronic": "24"}


class ChapterChange(NamedTuple):
    """The bay's ATA chapter with the first layout and with the second."""

    inputs: CostInputs
    before: SystemCost
    after: SystemCost

    @property
    def per_flight_hour(self) -> float:
        return self.after.project.cost_per_fh - self.before.project.cost_per_fh


class LayoutWorth(NamedTuple):
    """``comparison`` has the lives with the layout ``before`` as its baseline.

    ``inputs`` are the project's, without the bay. There is a ``chapter`` if the project has cost data for it.
    """

    before: BayRepairs
    after: BayRepairs
    inputs: LifecycleInputs
    comparison: Comparison
    chapter: ChapterChange | None

    @property
    def flight_hours(self) -> float:
        return float(self.comparison.baseline.flying[1].sum())


def layout_worth(
    project: Project,
    before: Bay,
    after: Bay,
    names: tuple[str, str],
    stop: Stop = never,
    on_progress: OnProgress = unreported,
    executor: Executor | None = None,
) -> LayoutWorth:
    """Raises InputError for a layout that cannot be scored or inputs that cannot be flown, or Stopped."""

    def half(start: float) -> OnProgress:
        return lambda progress: on_progress(Progress(start + (progress.fraction or 0) / 2, progress.text))

    sides = both_repairs(project, (before, after), names, stop, half(0))
    if not any(side.figures.failure_rate for side in sides):
        raise InputError("No component has a failure rate, so none is ever repaired. Give them one.")
    cases = [with_components(project.lifecycle, side.repairs) for side in sides]
    for case in cases:
        require_sound(case)
    comparison = _flown(cases, stop, half(0.5), executor)
    return LayoutWorth(*sides, project.lifecycle, comparison, _chapter_change(project, *sides))


def _flown(
    cases: list[LifecycleInputs], stop: Stop, on_progress: OnProgress, executor: Executor | None
) -> Comparison:
    """A bay fails so seldom that chance would hide the difference, so it is made to fail more often for that.

    The difference is then scaled back, and added to the first layout's true lives.
    """
    times = _oftener(*cases)
    if times > 1:
        cases = [cases[0], *(_failing_oftener(case, times) for case in cases)]
    outcomes, _ = simulate_cases(
        [(case, [chosen_setting(case)]) for case in cases], stop, on_progress, executor
    )
    lives = [outcome for case in outcomes for outcome in case.values()]
    return Comparison(lives[0], lives[0].plus(lives[2].minus(lives[1]), 1 / times) if times > 1 else lives[1])


def _oftener(before: LifecycleInputs, after: LifecycleInputs) -> float:
    """1 unless the difference grows in proportion: both fail alike, at random and unforeseen."""
    old, new = ({p.bay_component: p for p in case.subsystems if p.bay_component} for case in (before, after))
    if {key: part.mean_life for key, part in old.items()} != {
        key: part.mean_life for key, part in new.items()
    }:
        return 1.0
    if any(
        part.distribution != "exponential" or part.monitored or part.no_fault_rate for part in old.values()
    ):
        return 1.0
    hours, flights, _ = Timetable(before).usage
    failures = hours * sum(part.quantity / (part.mean_life or math.inf) for part in old.values())
    return max(flights / _FLIGHTS_A_FAILURE / failures, 1.0)


def _failing_oftener(inputs: LifecycleInputs, times: float) -> LifecycleInputs:
    parts = [
        part.changed(mean_life=part.mean_life / times) if part.bay_component and part.mean_life else part
        for part in inputs.subsystems
    ]
    return inputs.changed(subsystems=parts)


def _chapter_change(project: Project, before: BayRepairs, after: BayRepairs) -> ChapterChange | None:
    if (system := _chapter_of(project.cost, before)) is None:
        return None

    def cost(side: BayRepairs) -> SystemCost:
        alone = project.cost.changed(systems=[filled(system, layout_factors(before, side))])
        return estimate_cost(project.model_copy(update={"cost": alone})).systems[system.ata]

    try:
        return ChapterChange(project.cost, cost(before), cost(after))
    except InputError:  # the Cost workspace says what keeps this chapter from an estimate
        return None


def _chapter_of(inputs: CostInputs, bay: BayRepairs) -> CostSystem | None:
    """The one that is filled in from layouts, or else that of the system which fails most in the bay."""
    rates: Counter[str] = Counter()
    for repair in bay.repairs:
        rates.update({_CHAPTERS[repair.component.system]: repair.component.failure_rate})
    [(usual, _)] = rates.most_common(1)
    candidates = [system for system in inputs.systems if system.from_layouts or system.ata == usual]
    return max(candidates, key=lambda system: (bool(system.from_layouts), system.ata == usual), default=None)

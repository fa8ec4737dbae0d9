"""The random side of one life: when each unit fails, is removed in vain, or raises a false alarm.

Every unit has random streams of its own, named by seed, run and subsystem. So all settings, and two layouts
of a bay, meet the same failures (common random numbers), and adding a subsystem changes no other.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from enum import IntEnum
from hashlib import sha256
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.reliability import ObservedFailure, Prognostics, Subsystem

_LEAST_USED = 0.1
"""No unit is replaced before this share of its life, whatever the programme allows its tasks."""


class Cause(IntEnum):
    FAILURE = 0
    NO_FAULT_FOUND = 1
    FALSE_ALARM = 2


class Events(NamedTuple):
    """All that could happen in one life, unit by unit and cause by cause.

    They come at these flight ``hours`` if no unit is replaced early. ``lifetime`` is the time since the
    unit's last such event, and ``first`` the index of its first. A failure that is predicted can be prevented
    within the ``notice`` before it. ``covering`` and ``missing`` are uniform numbers that a setting compares
    with its coverage and its probability of a miss.
    """

    hours: Floats
    lifetime: Floats
    notice: Floats
    first: Ints
    subsystem: Ints
    cause: Ints
    covering: Floats
    missing: Floats
    deferrable: Bools
    repair_time: Floats

    def brought_forward(self, unused: Floats) -> Floats:
        """The hours, if each event's unit is replaced with this much life left and the next starts then."""
        before = np.cumsum(unused) - unused
        return np.asarray(self.hours - (before - before[self.first]))


class Lifetimes(NamedTuple):
    """A distribution, as its mean and its inverse: from uniform numbers to flight hours."""

    mean: float
    quantile: Callable[[Floats], Floats]


def weibull(mean: float, shape: float = 1.0) -> Lifetimes:
    scale = mean / math.gamma(1 + 1 / shape)
    return Lifetimes(mean, lambda uniform: scale * (-np.log1p(-uniform)) ** (1 / shape))


def empirical(observed: Sequence[ObservedFailure]) -> Lifetimes:
    """Kaplan and Meier's estimate, in which a unit that is still running counts as far as it has come.

    If such a unit is the oldest, the share that outlives it goes on failing at the list's mean rate.
    """
    ordered = sorted(observed, key=lambda unit: (unit.hours, unit.running))
    times, failed = np.array([u.hours for u in ordered]), np.array([not u.running for u in ordered])
    surviving = np.cumprod(1 - failed / np.arange(len(times), 0, -1))
    left, tail = float(surviving[-1]), times.sum() / max(failed.sum(), 1)

    def quantile(uniform: Floats) -> Floats:
        index = np.searchsorted(1 - surviving, uniform, side="right")
        beyond = -tail * np.log(np.minimum((1 - uniform) / left, 1)) if left else 0
        return np.asarray(times[np.minimum(index, len(times) - 1)] + beyond)

    return Lifetimes(float(-np.diff(surviving, prepend=1) @ times + left * (times[-1] + tail)), quantile)


def failure_distributions(inputs: LifecycleInputs) -> list[Lifetimes]:
    """For each subsystem."""
    observed = defaultdict(list)
    for failure in inputs.observed_failures:
        observed[failure.subsystem].append(failure)
    return [
        empirical(observed[subsystem.name])
        if subsystem.distribution == "empirical"
        else weibull(
            subsystem.mean_life or math.inf, subsystem.shape if subsystem.distribution == "weibull" else 1
        )
        for subsystem in inputs.subsystems
    ]


def warning_times(inputs: LifecycleInputs) -> Floats:
    general = inputs.prognostics.warning_time
    return np.array(
        [general if part.warning_time is None else part.warning_time for part in inputs.subsystems]
    )


def draw_events(inputs: LifecycleInputs, run: int, horizon: float) -> Events:
    """One run's events that could come before ``horizon`` flight hours. A longer one adds later events."""
    from scipy.special import ndtri

    blocks, streams, count = [np.empty((0, 7))], [], 0
    early_share = 1 - max(inputs.programme.least_used, _LEAST_USED)
    for index, (subsystem, failures, warning) in enumerate(
        zip(inputs.subsystems, failure_distributions(inputs), warning_times(inputs), strict=True)
    ):
        rates = subsystem.no_fault_rate, inputs.prognostics.false_alarm_rate * subsystem.monitored
        sources = {Cause.FAILURE: failures} | {
            cause: weibull(1 / rate)
            for cause, rate in zip((Cause.NO_FAULT_FOUND, Cause.FALSE_ALARM), rates, strict=True)
            if rate
        }
        for cause, lifetimes in sources.items():
            foreseen = subsystem.monitored and cause == Cause.FAILURE
            for unit in range(subsystem.quantity):
                random = np.random.default_rng([_stream(subsystem), run, unit, cause, inputs.seed])
                blocks.append(_renewals(random, lifetimes, horizon, warning * foreseen, early_share))
                streams.append((count, index, cause))
                count += len(blocks[-1])
    hours, lifetime, notice, covering, missing, deferring, repairing = np.concatenate(blocks).T
    lengths = [len(block) for block in blocks[1:]]
    first, owner, causes = np.repeat(np.array(streams, dtype=np.int64).reshape(-1, 3), lengths, axis=0).T
    mean, spread, deferrable = (
        np.array([getattr(subsystem, name) for subsystem in inputs.subsystems])[owner]
        for name in ("repair_time", "repair_spread", "deferrable")
    )
    repair_time = mean * np.exp(spread * ndtri(np.maximum(repairing, 1e-16)) - spread**2 / 2)
    return Events(
        hours, lifetime, notice, first, owner, causes, covering, missing, deferring < deferrable, repair_time
    )


def _stream(subsystem: Subsystem) -> int:
    """A bay's component keeps its random numbers under any name."""
    name = (
        f"component {subsystem.bay_component}" if subsystem.bay_component else f"subsystem {subsystem.name}"
    )
    return int.from_bytes(sha256(name.encode()).digest()[:8])


def _renewals(
    random: np.random.Generator, lifetimes: Lifetimes, horizon: float, warning: float, early_share: float
) -> Floats:
    """A row for each event: its time, the lifetime that it ends, its notice, and four uniform numbers.

    There are enough to fill the horizon even if every unit is replaced as early as it may be.
    """
    uniform, spans, notice = np.empty((0, 5)), np.empty(0), np.empty(0)
    while spans.sum() - notice.sum() < horizon:
        more = max(len(uniform), round((2.3 if warning else 1.3) * horizon / lifetimes.mean) + 4)
        uniform = np.concatenate([uniform, random.random((more, 5))])
        spans = lifetimes.quantile(uniform[:, 0])
        notice = np.minimum(warning, early_share * spans)
    rows = np.column_stack([np.cumsum(spans), spans, notice, uniform[:, 1:]])
    return rows[: np.searchsorted(np.cumsum(spans - notice), horizon)]


def coverages(inputs: LifecycleInputs, general: float | None) -> Floats:
    """Each subsystem's coverage: its own or the general one if it is monitored. None is no prognostics."""
    if general is None:
        return np.zeros(len(inputs.subsystems))
    shares = [
        (general if part.coverage is None else part.coverage) * part.monitored for part in inputs.subsystems
    ]
    return np.array(shares, dtype=float)


def no_fault_share(coverage: Floats, prognostics: Prognostics) -> Floats:
    """The share of no-fault-found removals that disappears."""
    return np.ceil(coverage) if prognostics.ends_no_fault_found else coverage


def classify(events: Events, prognostics: Prognostics, coverage: Floats) -> tuple[Bools, Bools]:
    """Which events are predicted failures, and which come unscheduled. The others do not happen."""
    covered, cause = coverage[events.subsystem], events.cause
    failure = cause == Cause.FAILURE
    predicted = failure & (events.covering < covered) & (events.missing >= prognostics.missed)
    unscheduled = (
        (failure & ~predicted)
        | ((cause == Cause.NO_FAULT_FOUND) & (events.covering >= no_fault_share(covered, prognostics)))
        | ((cause == Cause.FALSE_ALARM) & (events.covering < covered))
    )
    return predicted, unscheduled


def removal_rates(inputs: LifecycleInputs, coverage: Floats) -> tuple[Floats, Floats]:
    """For each subsystem, the mean removals per flight hour of all its units: predicted, and unscheduled."""
    prognostics = inputs.prognostics
    failing = np.array([1 / lifetimes.mean for lifetimes in failure_distributions(inputs)])
    predicted = failing * coverage * (1 - prognostics.missed)
    in_vain = np.array([subsystem.no_fault_rate for subsystem in inputs.subsystems])
    needless = in_vain * (1 - no_fault_share(coverage, prognostics)) + prognostics.false_alarm_rate * coverage
    quantity = np.array([subsystem.quantity for subsystem in inputs.subsystems])
    return quantity * predicted, quantity * (failing - predicted + needless)

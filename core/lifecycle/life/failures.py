"""The random side of one life: when each unit fails, is removed in vain, or raises a false alarm.

Every unit has random streams of its own, named by seed, run and subsystem. So all settings, and two layouts
of a bay, meet the same failures (common random numbers), and adding a subsystem changes no other.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from enum import IntEnum
from hashlib import sha256
from statistics import fmean
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Bools, Floats, Ints
from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.reliability import Prognostics, Subsystem


class Cause(IntEnum):
    FAILURE = 0
    NO_FAULT_FOUND = 1
    FALSE_ALARM = 2


class Events(NamedTuple):
    """All that could happen in one life, in order of flight ``hours``.

    ``lifetime`` is the time since the unit's last such event. ``covering`` and ``missing`` are uniform
    numbers that a setting compares with its coverage and its probability of a miss.
    """

    hours: Floats
    lifetime: Floats
    subsystem: Ints
    cause: Ints
    covering: Floats
    missing: Floats
    deferrable: Bools
    repair_time: Floats


class Lifetimes(NamedTuple):
    """A distribution, as its mean and its inverse: from uniform numbers to flight hours."""

    mean: float
    quantile: Callable[[Floats], Floats]


def weibull(mean: float, shape: float = 1.0) -> Lifetimes:
    scale = mean / math.gamma(1 + 1 / shape)
    return Lifetimes(mean, lambda uniform: scale * (-np.log1p(-uniform)) ** (1 / shape))


def empirical(times: list[float]) -> Lifetimes:
    ordered = np.sort(times)
    return Lifetimes(fmean(times), lambda uniform: ordered[(uniform * len(ordered)).astype(np.int64)])


def failure_distributions(inputs: LifecycleInputs) -> list[Lifetimes]:
    """For each subsystem."""
    observed = defaultdict(list)
    for failure in inputs.observed_failures:
        observed[failure.subsystem].append(failure.hours)
    return [
        empirical(observed[subsystem.name])
        if subsystem.distribution == "empirical"
        else weibull(
            subsystem.mean_life or math.inf, subsystem.shape if subsystem.distribution == "weibull" else 1
        )
        for subsystem in inputs.subsystems
    ]


def draw_events(inputs: LifecycleInputs, run: int, horizon: float) -> Events:
    """One run's events before ``horizon`` flight hours. A longer horizon only adds later ones."""
    from scipy.special import ndtri

    blocks = [np.empty((0, 8))]
    for index, (subsystem, failures) in enumerate(
        zip(inputs.subsystems, failure_distributions(inputs), strict=True)
    ):
        rates = subsystem.no_fault_rate, inputs.prognostics.false_alarm_rate * subsystem.monitored
        sources = {Cause.FAILURE: failures} | {
            cause: weibull(1 / rate)
            for cause, rate in zip((Cause.NO_FAULT_FOUND, Cause.FALSE_ALARM), rates, strict=True)
            if rate
        }
        for cause, lifetimes in sources.items():
            for unit in range(subsystem.quantity):
                random = np.random.default_rng([_stream(subsystem), run, unit, cause, inputs.seed])
                rows = _renewals(random, lifetimes, horizon)
                blocks.append(np.column_stack([rows, np.full((len(rows), 2), (index, cause))]))
    table = np.concatenate(blocks)
    hours, lifetime, covering, missing, deferring, repairing, owners, causes = table[
        table[:, 0].argsort(kind="stable")
    ].T
    owner = owners.astype(np.int64)
    mean, spread, deferrable = (
        np.array([getattr(subsystem, name) for subsystem in inputs.subsystems])[owner]
        for name in ("repair_time", "repair_spread", "deferrable")
    )
    repair_time = mean * np.exp(spread * ndtri(np.maximum(repairing, 1e-16)) - spread**2 / 2)
    return Events(
        hours,
        lifetime,
        owner,
        causes.astype(np.int64),
        covering,
        missing,
        deferring < deferrable,
        repair_time,
    )


def _stream(subsystem: Subsystem) -> int:
    """A bay's component keeps its random numbers under any name."""
    name = (
        f"component {subsystem.bay_component}" if subsystem.bay_component else f"subsystem {subsystem.name}"
    )
    return int.from_bytes(sha256(name.encode()).digest()[:8])


def _renewals(random: np.random.Generator, lifetimes: Lifetimes, horizon: float) -> Floats:
    """A row for each event: its time, the lifetime that it ends, and four uniform numbers."""
    uniform, spans = np.empty((0, 5)), np.empty(0)
    while spans.sum() < horizon:
        more = max(len(uniform), round(1.3 * horizon / lifetimes.mean) + 4)
        uniform = np.concatenate([uniform, random.random((more, 5))])
        spans = lifetimes.quantile(uniform[:, 0])
    rows = np.column_stack([np.cumsum(spans), spans, uniform[:, 1:]])
    return rows[rows[:, 0] < horizon]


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
        | ((cause == Cause.FALSE_ALARM) & (covered > 0))
    )
    return predicted, unscheduled


def removal_rates(inputs: LifecycleInputs, coverage: Floats) -> Floats:
    """For each subsystem, the mean removals per flight hour of all its units, predicted ones included."""
    prognostics = inputs.prognostics
    failing = np.array([1 / lifetimes.mean for lifetimes in failure_distributions(inputs)])
    in_vain = np.array([subsystem.no_fault_rate for subsystem in inputs.subsystems])
    alarms = prognostics.false_alarm_rate * (coverage > 0)
    quantity = np.array([subsystem.quantity for subsystem in inputs.subsystems])
    return np.asarray(quantity * (failing + in_vain * (1 - no_fault_share(coverage, prognostics)) + alarms))

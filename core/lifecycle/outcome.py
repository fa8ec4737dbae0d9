"""The lives of one setting, and what they say against those of another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from reachbay.core.lifecycle.life.figures import Figures, Life
from reachbay.core.model.geometry import Floats

CONFIDENCE = 0.95


@dataclass(frozen=True, eq=False)
class Outcome:
    """A row a run: ``figures`` in the order of ``Figures``, and each account's total in ``accounts``.

    ``cash`` is the mean cash flow by account and year, and ``flying`` each year's mean flights and hours.
    ``plan_gap`` is the share by which the plan of the tasks may cost more than the cheapest.
    """

    figures: Floats
    accounts: Floats
    cash: Floats
    flying: Floats
    unproven_periods: int
    plan_gap: float

    @classmethod
    def of(cls, lives: Sequence[Life]) -> Self:
        figures, cash, flying, unproven, gaps = (
            np.array(column, dtype=float) for column in zip(*lives, strict=True)
        )
        means = cash.mean(axis=0), flying.mean(axis=0)
        return cls(figures, cash.sum(axis=2), *means, int(unproven.max()), float(gaps.max()))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        runs = [part.runs for part in parts]
        return cls(
            np.concatenate([part.figures for part in parts]),
            np.concatenate([part.accounts for part in parts]),
            np.average([part.cash for part in parts], axis=0, weights=runs),
            np.average([part.flying for part in parts], axis=0, weights=runs),
            max(part.unproven_periods for part in parts),
            max(part.plan_gap for part in parts),
        )

    @property
    def runs(self) -> int:
        return len(self.figures)

    @property
    def npvs(self) -> Floats:
        return self.figures[:, Figures._fields.index("npv")]

    @property
    def mean(self) -> Figures:
        return Figures._make(self.figures.mean(axis=0).tolist())

    @property
    def margin(self) -> Figures | None:
        """The half-widths of the means' 95 % confidence intervals; one run gives none."""
        return Figures._make(margins(self.figures)) if self.runs > 1 else None

    def minus(self, other: Self) -> Self:
        """Run by run, so that what the two runs share cancels."""
        return self.plus(other, -1)

    def plus(self, other: Self, times: float) -> Self:
        return type(self)(
            self.figures + times * other.figures,
            self.accounts + times * other.accounts,
            self.cash + times * other.cash,
            self.flying + times * other.flying,
            max(self.unproven_periods, other.unproven_periods),
            max(self.plan_gap, other.plan_gap),
        )


def margins(samples: Floats) -> list[float]:
    """Student's half-width for the mean of each column. Needs two rows or more."""
    from scipy.special import stdtrit

    count = len(samples)
    spread = (samples - samples[0]).std(axis=0, ddof=1)  # shifted, so that equal values give exactly 0
    return list((stdtrit(count - 1, (1 + CONFIDENCE) / 2) * spread / math.sqrt(count)).tolist())


class Comparison(NamedTuple):
    """Two sets of lives on the same random numbers."""

    baseline: Outcome
    scenario: Outcome

    @property
    def difference(self) -> Outcome:
        return self.scenario.minus(self.baseline)

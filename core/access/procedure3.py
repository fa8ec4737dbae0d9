"""MIL-HDBK-472 Procedure III: 13 questions answered from the bay, 19 by the user, and a repair time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from reachbay.core.access.allocation import allocate, failure_shares, failure_weighted_mean, system_mttr
from reachbay.core.access.answered import answered
from reachbay.core.access.criteria.blockers import HandbookPackaging, Steps
from reachbay.core.access.criteria.handling import LIFTING
from reachbay.core.access.criteria.visibility import InternalAccess
from reachbay.core.access.measures import Measures, measure_assessed
from reachbay.core.access.method import Method, Scores, as_figures
from reachbay.core.access.scoring.boxes import Array
from reachbay.core.access.scoring.criterion import Question
from reachbay.core.model.geometry import Bools, Floats
from reachbay.core.model.project import Project
from reachbay.core.model.record import FrozenDict

TIME_CAVEAT = (
    "The handbook fitted its equation to ground electronics, so times for mechanical parts show a tendency "
    "and no more."
)

INTERNAL_ACCESS, PACKAGING, STEPS = InternalAccess(), HandbookPackaging(), Steps()
AUTOMATIC = (INTERNAL_ACCESS, PACKAGING, *LIFTING, STEPS)
_DECADES = np.array([0.02512, 0.03055, 0.01093])
_COUNTS = np.array([[sum(q[0] == name for q in score.questions) for name in "ABC"] for score in AUTOMATIC])


class Procedure3Score(NamedTuple):
    """One component; times in minutes. ``unanswered`` lists the questions for which a value stands in."""

    accessibility_percent: float
    mct: float
    allocated_time: float
    blockers: tuple[str, ...]
    scores: Mapping[str, int]
    checklist_sums: tuple[float, float, float]
    removal_steps: int
    unanswered: tuple[str, ...]

    @property
    def over_allocation(self) -> bool:
        return self.mct > self.allocated_time * (1 + 1e-12)


@dataclass(frozen=True)
class Procedure3Result:
    """The system's figures, and each component's by id. Times are in minutes.

    ``mttr`` is the time that was allocated; ``weighted_mttr`` weights the MCTs by failure rate; and
    ``percentile_95`` is of a lognormal distribution fitted to them. In ``weighted_percentile_95`` each counts
    as often as its component fails, so that is the time within which 95 % of repairs are done.
    """

    accessibility_percent: float
    mttr: float
    weighted_mttr: float
    percentile_95: float
    components: Mapping[str, Procedure3Score]
    measures: Measures = field(repr=False, compare=False)
    weighted_percentile_95: float = math.nan


def corrective_time(checklist_sums: Floats) -> Floats:
    """The MCT in minutes, for rows of the sums of checklists A, B and C."""
    return np.asarray(10 ** (3.54651 - checklist_sums @ _DECADES))


def decades_per_point(question: Question) -> float:
    """How much one point lowers the MCT's logarithm to base 10."""
    return float(sum(_DECADES["ABC".index(key[0])] for key in question.questions))


class Procedure3(Method):
    key, help = "procedure3", "Share of full marks on Procedure III's 13 automatic questions."
    criteria, total_label, unit, settings = AUTOMATIC, "Accessibility", "%", ("crew",)
    scale, usual_totals, fine_digits, warm_start, timed = (0, 4), (30, 90), 2, 300, True

    def totals(self, project: Project, scores: Array) -> Floats:
        return np.asarray(100 * (scores @ _COUNTS).sum(axis=1) / (4 * _COUNTS.sum()))

    def figures(self, scores: Scores) -> dict[str, Any]:
        return as_figures(score_procedure3(scores.project, scores.measures))


PROCEDURE3 = Procedure3()


def score_procedure3(project: Project, measures: Measures | None = None) -> Procedure3Result:
    """Score the bay by Procedure III and allocate its repair time, with the project's settings."""
    scores, by_user = PROCEDURE3.score(measures or measure_assessed(project)), answered(project)
    sums = scores.points @ _COUNTS + np.array([answers.sums for answers in by_user])
    mcts, by_key = corrective_time(sums), dict(zip(PROCEDURE3.keys, scores.points.T, strict=True))
    mttr = system_mttr(project, mcts)
    rows = zip(
        scores.totals.tolist(),
        mcts.tolist(),
        allocate(project, mttr, by_key["A5"], by_key["B3"], by_key["B6"]).tolist(),
        scores.blockers,
        scores.by_key(scores.points),
        map(tuple, sums.tolist()),
        scores.values[:, AUTOMATIC.index(STEPS)].astype(int).tolist(),
        (answers.unanswered for answers in by_user),
        strict=True,
    )
    return Procedure3Result(
        accessibility_percent=scores.total,
        mttr=mttr,
        weighted_mttr=failure_weighted_mean(project, mcts),
        percentile_95=_lognormal_percentile(mcts, 0.95),
        components=FrozenDict(zip(scores.ids, map(Procedure3Score._make, rows), strict=True)),
        measures=scores.measures,
        weighted_percentile_95=_lognormal_percentile(mcts, 0.95, failure_shares(project)),
    )


def times_with(measures: Measures, blocked_by: Bools) -> Floats:
    """The MCTs with other blockers than the published rule's, and no penalty for having to turn."""
    points, steps = PROCEDURE3.score(measures).points.copy(), STEPS.loads(measures.boxes)
    points[:, AUTOMATIC.index(PACKAGING)] = PACKAGING.bands.score(blocked_by.sum(axis=1))
    points[:, AUTOMATIC.index(STEPS)] = STEPS.bands.score(steps + blocked_by @ steps)
    return corrective_time(points @ _COUNTS + np.array([a.sums for a in answered(measures.boxes.project)]))


def _lognormal_percentile(times: Floats, share: float, weights: Floats | None = None) -> float:
    """With the sample standard deviation of the logarithms, as the handbook estimates it.

    Weights that add up to 1 describe all repairs rather than a sample, so theirs is the plain deviation.
    """
    logs = np.log(times)
    mean = np.average(logs, weights=weights)
    if weights is None:
        spread = logs.std(ddof=1) if len(logs) > 1 else 0.0
    else:
        spread = np.sqrt(weights @ (logs - mean) ** 2)
    return float(np.exp(mean + NormalDist().inv_cdf(share) * spread))

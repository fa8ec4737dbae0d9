"""MIL-HDBK-472 Procedure III: 13 questions answered from the bay, 19 by the user, and a repair time."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from reachbay.core.access.allocation import allocate, failure_weighted_mean, system_mttr
from reachbay.core.access.bands import Bands, below, up_to
from reachbay.core.access.measures import STRAIGHT, Measures, measure
from reachbay.core.model.answers import Answers, questions
from reachbay.core.model.geometry import Floats, Ints
from reachbay.core.model.project import Project
from reachbay.core.model.record import FrozenDict
from reachbay.core.model.settings import Crew

TIME_CAVEAT = (
    "The handbook fitted its equation to ground electronics, so times for mechanical parts show a tendency "
    "and no more."
)


class Automatic(NamedTuple):
    """A score that follows from the bay, and the handbook's questions that it answers."""

    key: str
    label: str
    help: str
    questions: tuple[str, ...]


AUTOMATIC = (
    Automatic("A4", "Internal access", "2 if any of it is visible, and 2 if it can be handled.", ("A4",)),
    Automatic("A5", "Packaging", "4 with no blocker, 2 with one, else 0.", ("A5",)),
    Automatic("B3", "Jigs", "4 if two people can lift it.", ("B3",)),
    Automatic("B6", "Technicians", "4 if one person can lift it, 2 if two can.", ("B6",)),
    Automatic("C1", "Strength", "From its mass, by the load points of BGI 582.", ("C1",)),
    Automatic("C2", "Endurance", "From its mass.", ("C2",)),
    Automatic(
        "steps",
        "Steps",
        "From its own removal steps and its blockers'. Counts for C3 to C6 and C8 to C10.",
        ("C3", "C4", "C5", "C6", "C8", "C9", "C10"),
    ),
)
FULL_MARKS = 4 * sum(len(score.questions) for score in AUTOMATIC)

PACKAGING = Bands((up_to(0, 4), up_to(1, 2)), 0)
STRENGTH = Bands((below(10, 4), below(22, 3), below(35, 2), below(50, 1)), 0)
STEPS = Bands((below(4, 4), below(7, 3), below(10, 2), below(13, 1)), 0)


class CrewLimits(NamedTuple):
    """Each by mass in kg. ``technicians`` has the one-person and the two-person limit as its edges."""

    technicians: Bands
    load_factor: Bands
    endurance: Bands

    @property
    def jigs(self) -> Bands:
        return Bands((up_to(self.technicians.bands[-1].edge, 4),), 0)


def _crew(one: float, two: float, loads: tuple[float, ...], endurance_scale: float) -> CrewLimits:
    return CrewLimits(
        Bands((up_to(one, 4), up_to(two, 2)), 0),
        Bands(tuple(map(below, loads, (1, 2, 4, 7))), 25),
        Bands(tuple(below(edge * endurance_scale, 4 - step) for step, edge in enumerate((8, 15, 23, 40))), 0),
    )


CREWS: dict[Crew, CrewLimits] = {
    "male": _crew(30, 60, (10, 20, 30, 40), 1),
    "mixed": _crew(30, 40, (10, 20, 30, 40), 1),
    "female": _crew(10, 20, (5, 10, 15, 25), 0.5),
}

_KEYS = [score.key for score in AUTOMATIC]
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
    ``percentile_95`` is of a lognormal distribution fitted to them.
    """

    accessibility_percent: float
    mttr: float
    weighted_mttr: float
    percentile_95: float
    components: Mapping[str, Procedure3Score]
    measures: Measures = field(repr=False, compare=False)


def corrective_time(checklist_sums: Floats) -> Floats:
    """The MCT in minutes, for rows of the sums of checklists A, B and C."""
    return np.asarray(10 ** (3.54651 - checklist_sums @ np.array([0.02512, 0.03055, 0.01093])))


def internal_access(visible_share: Floats, free_sides: Ints) -> Ints:
    """A4: 2 for being seen, 2 for being handled."""
    return np.asarray(2 * (visible_share > 0) + 2 * ((visible_share >= 100) | (free_sides > 0)))


def strength_by_mass(crew: Crew) -> Bands:
    """C1, from the points of BGI 582: (load factor + posture 4 + execution 1) × time 2."""
    return CREWS[crew].load_factor.mapped(lambda load: int(STRENGTH.score((load + 4 + 1) * 2)))


def mass_scores(crew: Crew, masses: Floats) -> dict[str, Ints]:
    """The scores that no move can change."""
    limits = CREWS[crew]
    return {
        "B3": limits.jigs.score(masses),
        "B6": limits.technicians.score(masses),
        "C1": strength_by_mass(crew).score(masses),
        "C2": limits.endurance.score(masses),
    }


class Answered(NamedTuple):
    """The user's side of one component's checklists."""

    sums: tuple[float, float, float]
    removal_steps: int
    unanswered: tuple[str, ...]


def answered(project: Project) -> list[Answered]:
    """For each component. An open question counts as its even share of the simple approach's sum."""
    settings = project.settings
    simple = (settings.sum_a, settings.sum_b, settings.sum_c)
    if settings.approach == "simple":
        return [Answered(simple, settings.removal_steps, ())] * len(project.components)
    asked = questions()
    lengths = Counter(question.checklist for question in asked.values())

    def tally(answers: Answers) -> Answered:
        points, still_open = dict.fromkeys("ABC", 0), dict(lengths)
        for key, choice in answers.choices.items():
            points[key[0]] += asked[key].options[choice].score
            still_open[key[0]] -= 1
        a, b, c = (
            points[name] + total * still_open[name] / lengths[name]
            for name, total in zip("ABC", simple, strict=True)
        )
        steps = settings.removal_steps if answers.removal_steps is None else answers.removal_steps
        return Answered((a, b, c), steps, answers.unanswered)

    given = {answers.id: tally(answers) for answers in project.answers}
    blank = tally(Answers(id="-"))
    return [given.get(component.id, blank) for component in project.components]


def score_procedure3(project: Project, measures: Measures | None = None) -> Procedure3Result:
    """Score the bay by Procedure III and allocate its repair time, with the project's settings."""
    measures = measures or measure(project, project.opening)
    by_user = answered(project)
    own_steps = np.array([answers.removal_steps for answers in by_user])
    steps = own_steps + measures.blocked_by @ own_steps
    by_key = mass_scores(project.settings.crew, measures.mass) | {
        "A4": internal_access(measures.visible_share, measures.free_sides),
        "A5": np.where(measures.fit == STRAIGHT, PACKAGING.score(measures.blocker_count), 0),
        "steps": STEPS.score(steps),
    }
    scores = np.column_stack([by_key[key] for key in _KEYS])
    automatic_sums = scores @ _COUNTS
    sums = automatic_sums + np.array([answers.sums for answers in by_user])
    percents = 100 * automatic_sums.sum(axis=1) / FULL_MARKS
    mcts = corrective_time(sums)
    mttr = system_mttr(project, mcts)
    rows = zip(
        percents.tolist(),
        mcts.tolist(),
        allocate(project, mttr, by_key["A5"], by_key["B3"], by_key["B6"]).tolist(),
        measures.blockers,
        (FrozenDict(zip(_KEYS, own, strict=True)) for own in scores.tolist()),
        map(tuple, sums.tolist()),
        steps.tolist(),
        (answers.unanswered for answers in by_user),
        strict=True,
    )
    return Procedure3Result(
        accessibility_percent=float(percents.mean()),
        mttr=mttr,
        weighted_mttr=failure_weighted_mean(project, mcts),
        percentile_95=_lognormal_percentile(mcts, 0.95),
        components=FrozenDict(
            zip((c.id for c in project.components), map(Procedure3Score._make, rows), strict=True)
        ),
        measures=measures,
    )


def _lognormal_percentile(times: Floats, share: float) -> float:
    """With the sample standard deviation of the logarithms, as the handbook estimates it."""
    logs = np.log(times)
    spread = logs.std(ddof=1) if len(logs) > 1 else 0.0
    return float(np.exp(logs.mean() + NormalDist().inv_cdf(share) * spread))

"""How good a bay is and what is worst in it, in sentences: what the window and the report lead with."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from reachbay.core.access.allocation import failure_shares
from reachbay.core.access.assessment import Assessment
from reachbay.core.access.criteria.fit import NO_FIT, fit
from reachbay.core.access.removal.survey import PlannedRepair
from reachbay.core.access.scoring.criterion import Placeless
from reachbay.core.errors import short_list
from reachbay.core.model.geometry import Floats
from reachbay.core.model.problems import Problem
from reachbay.core.present.access.explain import explain
from reachbay.core.present.access.yardsticks import yardstick_sentence
from reachbay.core.results.table import Mark

_NAMED_AT_MOST = 3
_WELL_OVER = 1.5
"""Times an even share of the repair time, from which a component's share is worth a sentence."""
_LEAST_SHARE = 0.1


class Finding(NamedTuple):
    """``components`` are those that it is about, and ``criterion`` the key of the Reason that draws it."""

    text: str
    components: tuple[str, ...] = ()
    criterion: str = ""
    tone: Mark = "note"


def verdict(assessment: Assessment, repair: PlannedRepair | None = None) -> list[str]:
    """The scores, Procedure III against its yardsticks, and the repair times, with the planner's if given."""
    timed = assessment.procedure3
    sentences = [
        f"The bay scores {assessment.ortmann.total:.2f} of 10 by the 14 criteria, "
        f"and {timed.accessibility_percent:.2f} % by Procedure III.",
        yardstick_sentence(timed.accessibility_percent),
        f"By the published rule a repair takes {timed.weighted_mttr:.1f} min on average, "
        f"and 95 % of repairs take up to {timed.weighted_percentile_95:.1f} min.",
    ]
    if repair is not None and repair.minutes is not None:
        sentences.append(f"With each way out planned, the average is {repair.minutes:.1f} min.")
    return sentences


def leading_findings(most: int, *sources: Sequence[Finding]) -> list[Finding]:
    """The sources take turns, so that none crowds out another. What is bad comes first."""
    in_turn = [finding for turn in zip_longest(*sources) for finding in turn if finding]
    return sorted(in_turn[:most], key=lambda finding: finding.tone != "bad")


def problem_findings(problems: Sequence[Problem]) -> list[Finding]:
    return [
        Finding(p.message, p.components, "", "bad" if p.components or p.opening else "note") for p in problems
    ]


def worst_findings(
    assessment: Assessment, most: int = 4, repair: PlannedRepair | None = None
) -> list[Finding]:
    """What does not pass the opening, what takes most of the repair time, then the costliest criteria.

    The planner's times in ``repair`` replace those of the published rule.
    """
    scores, found = assessment.scores, [*_misfits(assessment), *_slowest(assessment, repair)]
    counts = np.divide(scores.weights, sum(scores.weights))
    losses = (
        (scores.method.scale[1] - scores.points) * scores.method.worths(assessment.project) * counts[:, None]
    )
    costliest = np.argsort(-losses.sum(axis=0).round(9), kind="stable")[: max(most - len(found), 0)]
    found += [_loss(assessment, int(n), losses[:, n]) for n in costliest if losses[:, n].sum() >= 0.005]
    return found[:most]


def _misfits(assessment: Assessment) -> Iterator[Finding]:
    pairs = enumerate(zip(assessment.project.components, assessment.scores.through, strict=True))
    if misfits := [c for index, (c, measures) in pairs if fit(measures.boxes)[index] == NO_FIT]:
        names = short_list([component.label for component in misfits], _NAMED_AT_MOST)
        text = f"{names} {'is' if len(misfits) == 1 else 'are'} too large for the opening, however turned."
        yield Finding(text, tuple(component.id for component in misfits), "fit", "bad")


def _slowest(assessment: Assessment, repair: PlannedRepair | None) -> Iterator[Finding]:
    project, planned = assessment.project, repair if repair and repair.minutes is not None else None
    times = planned.times if planned else {key: s.mct for key, s in assessment.procedure3.components.items()}
    failures = failure_shares(project)
    spent = failures * [times[component.id] for component in project.components]
    slow = spent > failures * spent.sum() * (
        1 + 1e-9
    )  # one that merely fails often is no fault of the layout
    index = int((spent * slow).argmax())
    share, component = spent[index] / spent.sum(), project.components[index]
    if slow[index] and share > max(_WELL_OVER / len(spent), _LEAST_SHARE):
        source = " by the published rule"
        if planned:
            first = [project.component(key).label for key in planned.plans[component.id].removed_first]
            source = f", with {short_list(first, _NAMED_AT_MOST)} out first" if first else ""
        text = (
            f"{component.label} takes {100 * share:.0f} % of all repair time: it has "
            f"{100 * failures[index]:.0f} % of the failures, at {times[component.id]:.1f} min each{source}."
        )
        yield Finding(text, (component.id,))


def _loss(assessment: Assessment, number: int, losses: Floats) -> Finding:
    """``losses`` are what each component's shortfall in one criterion takes off the system's score."""
    scores, components = assessment.scores, assessment.project.components
    criterion, points = scores.method.criteria[number], scores.points[:, number]
    lowest = np.flatnonzero(points == points.min())
    worst = components[lowest[failure_shares(assessment.project)[lowest].argmax()]]
    reason = explain(assessment, worst.id)[number]
    amount = f"{losses.sum():.2f} {'percentage ' * (scores.method.unit == '%')}points"
    cost = f"The score loses {amount} on {criterion.label[0].lower()}{criterion.label[1:]}"
    if criterion.common or (len(points) > 1 and not criterion.unit and len(lowest) == len(points)):
        text = f"{cost}: {reason.measure}."
    elif len(lowest) == 1:
        text = f"{cost}. Worst is {worst.label}: {reason.measure}."
    elif not np.ptp(scores.values[:, number]) and isinstance(criterion, Placeless):
        text = f"{cost}: {reason.measure}. That is {criterion.help[0].lower()}{criterion.help[1:]}"
    else:
        many = f"All {len(points)}" if len(lowest) == len(points) else f"{len(lowest)} of {len(points)}"
        text = f"{cost}. {many} components score {reason.score}, such as {worst.label}: {reason.measure}."
    return Finding(text, (worst.id,), criterion.key)

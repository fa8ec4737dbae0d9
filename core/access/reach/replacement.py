"""One answer for each component: its removal plan, the mechanics' reach, the lift and the time."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reachbay.core.access.allocation import failure_weighted_mean
from reachbay.core.access.reach.lifting import Lift, lift_of
from reachbay.core.access.reach.sight import really_visible
from reachbay.core.access.reach.survey import Doorway, Reach
from reachbay.core.access.removal.plan import RemovalPlan, plan_removal
from reachbay.core.access.removal.survey import RemovalSurvey, survey_removal
from reachbay.core.access.removal.times import planned_times
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.running import OnProgress, Progress, Stop, Stopped, never, unreported


@dataclass(frozen=True)
class Replacement:
    """A component through one opening. ``reaches`` go by mechanic, and are empty in the first draft."""

    plan: RemovalPlan
    lift: Lift
    visible_share: float
    reaches: Mapping[str, Reach]

    def extra_for(self, reach: Reach) -> tuple[str, ...]:
        """What this mechanic needs out beyond what the component's way out does."""
        return tuple(key for key in reach.removed_first if key not in self.plan.removed_first)

    @property
    def best_reach(self) -> Reach | None:
        """Of the mechanic who needs the least taken out, if any has a pose."""
        able = [reach for reach in self.reaches.values() if reach.pose]
        return min(able, key=lambda reach: (len(self.extra_for(reach)), reach.worst.rank), default=None)

    @property
    def for_the_arm(self) -> tuple[str, ...]:
        """What comes out only so that somebody can get at it."""
        return self.extra_for(best) if (best := self.best_reach) else ()

    @property
    def removed_first(self) -> tuple[str, ...]:
        """In an order that works."""
        return (*self.plan.removed_first, *self.for_the_arm)


@dataclass(frozen=True)
class ReplacementSurvey:
    """``through`` goes by opening id and then by component id."""

    project: Project
    through: Mapping[str, Mapping[str, Replacement]]

    @cached_property
    def answers(self) -> dict[str, Replacement]:
        """Through the project's opening, or each one's best if all openings count."""
        assert self.project.opening is not None
        assessed = self.through[self.project.opening.id]
        return {
            key: self.best(key) if self.project.settings.all_openings else assessed[key] for key in assessed
        }

    def best(self, component: str) -> Replacement:
        """The project's opening, unless another is better."""
        assert self.project.opening is not None
        assessed = self.through[self.project.opening.id][component]
        others = (answers[component] for answers in self.through.values())
        as_far_on = (other for other in others if len(other.reaches) == len(assessed.reaches))
        return min([assessed, *as_far_on], key=self._trouble)

    def minutes(self, answer: Replacement) -> float | None:
        """By Procedure III, with all that comes out first. None if it has no way out."""
        return self._times[answer.plan.opening].get(answer.plan.component)

    @cached_property
    def planned_minutes(self) -> float | None:
        """The bay's planned repair time, which counts only the ways out. For a survey of all components."""
        plans = {
            opening: {key: a.plan for key, a in answers.items()} for opening, answers in self.through.items()
        }
        return RemovalSurvey(self.project, plans).repair.minutes

    @cached_property
    def mean_minutes(self) -> float | None:
        """The same, with what comes out for the arm."""
        times = [self.minutes(answer) for answer in self.answers.values()]
        return None if None in times else failure_weighted_mean(self.project, np.array(times))

    def unreached_first(self, answer: Replacement) -> list[str]:
        """Those that must come out first, but for which no mechanic has a pose, even on a platform."""
        others = self.through[answer.plan.opening]
        reaches = {key: others[key].reaches.values() for key in answer.removed_first if key in others}
        return [
            key for key, tried in reaches.items() if tried and not any(r.pose or r.platform for r in tried)
        ]

    @cached_property
    def _times(self) -> dict[str, dict[str, float]]:
        return {
            opening: planned_times(
                self.project,
                opening,
                {key: a.removed_first for key, a in answers.items() if a.plan.removable},
            )
            for opening, answers in self.through.items()
        }

    def _trouble(self, answer: Replacement) -> tuple[float, ...]:
        reaches = answer.reaches.values()
        nobody = bool(reaches) and not any(reach.pose for reach in reaches)
        removals = (self.minutes(answer) or 0, len(answer.removed_first))
        return not answer.plan.removable, nobody, *removals, sum(reach.worst.rank[0] for reach in reaches)


def survey_replacement(
    project: Project,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
    component: str | None = None,
    on_draft: Callable[[ReplacementSurvey], None] | None = None,
) -> ReplacementSurvey:
    """Every component, or one, through every opening, for every mechanic.

    ``on_draft`` gets the quick plans, then the mechanics at each opening. The planner's proofs come last; if
    they are stopped, the draft is the result.
    """
    require_scorable(project)
    asked = [project.component(component)] if component is not None else project.components
    openings = sorted(project.space.openings, key=lambda opening: opening is not project.opening)
    doorways = [Doorway(project, opening.id, stop) for opening in openings]
    jobs = [(doorway, part) for doorway in doorways for part in asked]
    through: dict[str, dict[str, Replacement]] = {doorway.opening.id: {} for doorway in doorways}

    def drafted() -> ReplacementSurvey:
        draft = ReplacementSurvey(project, {opening: dict(answers) for opening, answers in through.items()})
        if on_draft is not None:
            on_draft(draft)
        return draft

    for done, (doorway, part) in enumerate(jobs):
        on_progress(Progress(0.2 * done / len(jobs), f"Planning the removal of {part.label}"))
        lift = lift_of(project, doorway.opening, part)
        share = really_visible(project, doorway.opening, part.id).share
        through[doorway.opening.id][part.id] = Replacement(doorway.plan(part.id), lift, share, {})
    survey = drafted()
    for done, (doorway, part) in enumerate(jobs):
        on_progress(Progress(0.2 + 0.4 * done / len(jobs), f"Reaching for {part.label}"))
        answers = through[doorway.opening.id]
        reaches = {name: doorway.reach(part.id, name) for name in project.reach.names}
        answers[part.id] = replace(answers[part.id], reaches=reaches)
        if part is asked[-1]:
            survey = drafted()
    with suppress(Stopped):
        for plan in _proven_plans(project, component, stop, on_progress):
            answers = through[plan.opening]
            if plan.removable or not answers[plan.component].plan.removable:
                answers[plan.component] = replace(answers[plan.component], plan=plan)
        survey = ReplacementSurvey(project, through)
    return survey


def _proven_plans(
    project: Project, component: str | None, stop: Stop, on_progress: OnProgress
) -> Sequence[RemovalPlan]:
    def report(progress: Progress) -> None:
        on_progress(Progress(0.6 + 0.4 * (progress.fraction or 0), "Proving that no fewer removals will do"))

    report(Progress(0))
    if component is not None:
        return [plan_removal(project, component, opening.id, stop) for opening in project.space.openings]
    return [plan for plans in survey_removal(project, stop, report).plans.values() for plan in plans.values()]

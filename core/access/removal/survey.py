"""Removal plans for the whole bay, and the repair times that follow from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from reachbay.core.access.allocation import failure_weighted_mean
from reachbay.core.access.answered import answered
from reachbay.core.access.measures import openings_in_use
from reachbay.core.access.removal.order import OrderSearch
from reachbay.core.access.removal.plan import EFFORT, RemovalPlan, as_plan, ways_out
from reachbay.core.access.removal.times import planned_times
from reachbay.core.model.problems import require_scorable
from reachbay.core.model.project import Project
from reachbay.core.model.space import Opening
from reachbay.core.running import OnProgress, Progress, Stop, never, unreported

_SHARED_EFFORT = 10 * EFFORT
_LEAST_EFFORT = EFFORT / 40


@dataclass(frozen=True)
class PlannedRepair:
    """Each component's plan, and its Procedure III time in minutes if it has a way out; by id."""

    plans: Mapping[str, RemovalPlan]
    times: Mapping[str, float]
    minutes: float | None
    """The planned repair time: the mean of the times by failure rate. None unless all have a way out."""

    @property
    def removals(self) -> int:
        """How many others come out first, summed over the components."""
        return sum(len(plan.removed_first) for plan in self.plans.values())

    @property
    def no_way_out(self) -> tuple[str, ...]:
        return tuple(key for key in self.plans if key not in self.times)


@dataclass(frozen=True)
class RemovalSurvey:
    """``plans`` holds every component's plan, by opening id and then by component id."""

    project: Project
    plans: Mapping[str, Mapping[str, RemovalPlan]]
    quick: bool = False

    @cached_property
    def times(self) -> dict[str, dict[str, float]]:
        """The Procedure III time in minutes that follows from each plan that succeeds, keyed as ``plans``."""
        return {opening: self._times(opening) for opening in self.plans}

    @cached_property
    def repair(self) -> PlannedRepair:
        """Through the project's opening or, if all count, through each component's best."""
        assert self.project.opening is not None
        assessed = self.project.opening.id
        chosen = {
            key: (self.best_opening(key) if self.project.settings.all_openings else None) or assessed
            for key in self.plans[assessed]
        }
        times = {
            key: self.times[opening][key] for key, opening in chosen.items() if key in self.times[opening]
        }
        complete = len(times) == len(chosen)
        minutes = failure_weighted_mean(self.project, np.array([*times.values()])) if complete else None
        return PlannedRepair(
            {key: self.plans[opening][key] for key, opening in chosen.items()}, times, minutes
        )

    def best_opening(self, component: str) -> str | None:
        usable = [plans[component] for plans in self.plans.values() if plans[component].removable]
        best = min(usable, key=lambda plan: plan.rank(self.times[plan.opening][component]), default=None)
        return best.opening if best else None

    def _times(self, opening: str) -> dict[str, float]:
        plans = [plan for plan in self.plans[opening].values() if plan.removable]
        times = planned_times(self.project, opening, {plan.component: plan.removed_first for plan in plans})
        if self.quick and (unproven := [plan for plan in plans if plan.verdict == "least_found"]):
            worst = planned_times(self.project, opening, _slowest_shorter(self.project, unproven))
            times |= {key: max(times[key], worst[key]) for key in worst}
        return times


def survey_removal(
    project: Project, stop: Stop = never, on_progress: OnProgress = unreported, quick: bool = False
) -> RemovalSurvey:
    """Plan every component through every opening. In a large bay each plan gets less effort than alone."""
    return _survey(project, project.space.openings, stop, on_progress, quick)


def planned_repair(
    project: Project,
    stop: Stop = never,
    on_progress: OnProgress = unreported,
    *,
    quick: bool = False,
    neat: bool = True,
) -> PlannedRepair:
    """The same as the survey's ``repair``, without planning through openings that do not count.

    The ``quick`` form leaves out hard proofs and the neatening of moves. None of its times is shorter than
    in the full form. Without ``neat``, times and counts are the full form's, but moves may be more.
    Raises InputError if the bay cannot be scored, and Stopped if stopped.
    """
    return _survey(project, openings_in_use(project), stop, on_progress, quick, neat).repair


def _survey(
    project: Project,
    openings: Sequence[Opening],
    stop: Stop,
    on_progress: OnProgress,
    quick: bool,
    neat: bool = True,
) -> RemovalSurvey:
    """The full plans start from the very quick ones, and so are never worse."""
    require_scorable(project)
    count = len(project.components)
    effort = min(EFFORT, max(_LEAST_EFFORT, _SHARED_EFFORT / count))
    plans: dict[str, dict[str, RemovalPlan]] = {}
    for number, opening in enumerate(openings):
        ways = ways_out(project, opening.id, stop)
        searches = {
            index: OrderSearch(ways, index, effort) for index in sorted(range(count), key=ways.scene.depth)
        }
        found = {index: search.quick() for index, search in searches.items()}
        # Neatening also chooses the blockers with the fewest steps, which changes times only if those differ.
        stages = [OrderSearch.full] + [OrderSearch.neatest] * (neat or len(set(ways.removal_steps)) > 1)
        for done, (stage, index) in enumerate([] if quick else product(stages, searches)):
            doing = f"Planning the removal of {project.components[index].label}"
            on_progress(Progress((number + done / count / len(stages)) / len(openings), doing))
            found[index] = stage(searches[index], found[index])
        plans[opening.id] = {project.components[i].id: as_plan(ways, i, found[i]) for i in range(count)}
    return RemovalSurvey(project, plans, quick)


def _slowest_shorter(project: Project, plans: Sequence[RemovalPlan]) -> dict[str, list[str]]:
    """For each plan, one component fewer, of those with the most steps: the worst of the shorter plans."""
    steps = {
        c.id: answers.removal_steps for c, answers in zip(project.components, answered(project), strict=True)
    }
    slowest = sorted(steps, key=steps.__getitem__, reverse=True)
    return {
        plan.component: [key for key in slowest if key != plan.component][: len(plan.removed_first) - 1]
        for plan in plans
    }
